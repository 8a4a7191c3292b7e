"""The forces in steel segments under each load case."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from bimlateral import solver
from bimlateral.arrays import Bools, Floats, Ints
from bimlateral.checks.analysis import Analysis
from bimlateral.checks.steel.demand.collectors import DragForces
from bimlateral.checks.steel.demand.torques import is_twisted
from bimlateral.checks.steel.layout.designs import SegmentDesigns
from bimlateral.checks.steel.layout.joints import SegmentJoints
from bimlateral.checks.steel.layout.restraints import SegmentRestraints
from bimlateral.response import Effects, Response
from bimlateral.solver.components import M_MAJOR, RX, UZ, V_MAJOR, N, T

STATIONS = np.linspace(0, 1, 5)
"""The fractions of a segment at which its forces are kept: the ends and the quarter points."""
START, MIDDLE, END = 0, 2, 4
"""Places in `STATIONS`."""
MOMENT_PLACES = np.linspace(0, 1, 41)
"""The fractions of a segment at which its moment is looked at. One of them is within 0.07 % of any smooth peak."""


@dataclass(frozen=True, eq=False, kw_only=True)
class SolvedSteel:
    """A solved building, with what the steel checks have worked out about all of its segments."""

    analysis: Analysis
    response: Response
    joints: SegmentJoints
    restraints: SegmentRestraints
    drag: DragForces
    base_overstrength: tuple[float, ...]
    """Along x and y: Ω0 / ρ if cantilever columns resist the earthquake, and otherwise 1."""


@dataclass(frozen=True, eq=False, kw_only=True)
class SegmentForces:
    """The unfactored forces in some segments, with a row for each and a member's rows together."""

    segment: Ints
    member: Ints
    bends_like: Ints
    """A member that is known to differ from its own in nothing but axial force. It may be its own."""
    design: Ints
    """The number of each row's design among the distinct ones."""
    values: Floats
    """(rows, cases, stations, 6): the internal forces. Tension and sagging are positive."""
    peaks: Floats
    """(rows, cases, places): what short loads add to the major moment that `between_stations` gives at the
    `MOMENT_PLACES`. There are no places if no row has such a load."""
    scales: Floats
    """(rows, cases): the live-load reduction or the overstrength by which each case is still to be multiplied."""
    base_reaction: Floats
    """(rows, cases, xyz): the ground's force on the foot of a column, and on the braces that land with it."""
    base_scales: Floats
    """(rows, cases): the further factor on the forces on a base, for the overstrength of cantilever columns."""
    axial_by_statics: Bools
    """A diaphragm ties its ends, so that its axial force is found by statics."""
    raised: Bools
    """(rows, cases): its axial force is raised to the design force of a collector."""
    slab_could_collect: Bools
    """The slab could be the collector in its place."""
    twisted: Bools
    """Its torsion is too great to neglect, and does not merely follow its joints."""
    connected: Bools
    """(rows, 2): the member ends here, on something."""
    fixed: Bools
    """(rows, 2): it is `connected` here, by a connection that carries moment."""

    def under(self, cases: Bools) -> "SegmentForces":
        """The forces under the chosen cases alone."""
        return replace(
            self,
            values=self.values[:, cases],
            peaks=self.peaks[:, cases],
            scales=self.scales[:, cases],
            base_reaction=self.base_reaction[:, cases],
            base_scales=self.base_scales[:, cases],
            raised=self.raised[:, cases],
        )


def forces_in(steel: SolvedSteel, designs: SegmentDesigns) -> SegmentForces:
    """The forces in the segments of `designs`: the solver's, with what it cannot see in collectors."""
    mesh, effects, drag = steel.analysis.framing.mesh, steel.response.reduced, steel.drag
    segments = designs.segments
    row_of_segment = rows_of_segments(segments, steel.joints)
    internal_forces = partial(solver.Solution.internal_forces, segments=segments, positions=STATIONS)
    values = effects.of(internal_forces).swapaxes(0, 1)

    is_here = row_of_segment[drag.segments] >= 0
    dragging = row_of_segment[drag.segments[is_here]]
    values[dragging, :, :, N] += drag.tension[is_here] @ [1 - STATIONS, STATIONS]
    raised = np.zeros(values.shape[:2], dtype=bool)
    raised[dragging] = drag.raised[is_here]

    peaks = _peaks(steel, segments, values)

    # Sagging is to be positive whichever way up the section is drawn.
    upside_down = np.flatnonzero(steel.joints.upside_down(segments))
    values[upside_down, :, :, V_MAJOR] *= -1
    values[upside_down, :, :, M_MAJOR] *= -1
    peaks[upside_down] *= -1

    # A tension-only brace hangs as a cable does, with no force but the axial one.
    ties = np.flatnonzero(np.isin(segments, steel.analysis.system.tension_only.segments))
    values[ties, :, :, V_MAJOR:] = 0.0
    values[ties, :, :, N] = values[ties, :, MIDDLE, N][..., None]

    scales = _scales(steel, segments)
    connected = steel.joints.connected[segments]
    return SegmentForces(
        segment=segments,
        member=mesh.segments.member[segments],
        bends_like=mesh.segments.member[segments],
        design=designs.which,
        values=values,
        peaks=peaks,
        scales=scales,
        base_reaction=_base_reactions(effects, steel.joints, segments),
        base_scales=_base_overstrength(steel, scales),
        axial_by_statics=np.isin(np.arange(len(segments)), dragging),
        raised=raised,
        slab_could_collect=np.isin(segments, drag.segments[drag.slab_could_collect]),
        twisted=is_twisted(steel.analysis, abs(values[..., T]).max(axis=2) * scales, effects.cases, designs),
        connected=connected,
        fixed=connected & (mesh.segments.end_stiffness[segments] > 0),
    )


def between_stations(moment: Floats, shear: Floats, length: Floats) -> Floats:
    """The moment at `MOMENT_PLACES`, on the cubics through the (rows, cases, stations) moments and their slopes."""
    return np.concatenate([moment, shear * length[:, None, None]], axis=2) @ _CUBICS_BETWEEN_STATIONS


def _peaks(steel: SolvedSteel, segments: Ints, values: Floats) -> Floats:
    """The true major moment less that on the cubics, in the segments that carry short loads. See `SegmentForces`."""
    carried = steel.analysis.gravity.carried
    rows = np.flatnonzero(np.isin(segments, list(carried.short_loads)))
    if not len(rows):
        return np.zeros((*values.shape[:2], 0))
    loaded = segments[rows]
    places = carried.stations_under_loads(loaded, np.tile(MOMENT_PLACES, (len(rows), 1)))
    exact = steel.response.reduced.of(lambda solution: solution.internal_forces(loaded, places)[..., M_MAJOR])
    smooth = between_stations(values[rows, :, :, M_MAJOR], values[rows, :, :, V_MAJOR], steel.joints.length[loaded])
    # A response spectrum's forces have no sign, and so do not lie on a curve. Only gravity cases have short loads.
    is_gravity = np.array([case.symbol in ("D", "L") for case in steel.response.reduced.cases])
    peaks = np.zeros((*values.shape[:2], len(MOMENT_PLACES)))
    peaks[rows] = np.where(is_gravity[:, None], exact.swapaxes(0, 1) - smooth, 0.0)
    return peaks


def rows_of_segments(segments: Ints, joints: SegmentJoints) -> Ints:
    """For each segment of the mesh, its place among `segments`, or -1."""
    rows = np.full(len(joints.length), -1)
    rows[segments] = np.arange(len(segments))
    return rows


def _base_reactions(effects: Effects, joints: SegmentJoints, segments: Ints) -> Floats:
    """(segments, cases, xyz): the ground's force on each segment that is the foot of a column, and zero on others."""
    mesh = joints.framing.mesh
    start_nodes = mesh.segments.nodes[segments, 0]
    feet = np.flatnonzero(mesh.restrained[start_nodes, UZ] & joints.is_column[segments])
    reactions = np.zeros((len(segments), len(effects.cases), 3))
    reactions[feet] = effects.of(lambda solution: solution.reactions_at(start_nodes[feet])[..., :RX]).swapaxes(0, 1)
    return reactions


def _scales(steel: SolvedSteel, segments: Ints) -> Floats:
    """(segments, cases): the reduction on each case of live load, and the overstrength on each earthquake."""
    reduction, drag = steel.analysis.gravity.live_reduction, steel.drag
    overstrength = steel.response.overstrength[steel.analysis.framing.mesh.segments.member]
    overstrength[drag.segments] = np.maximum(overstrength[drag.segments], drag.overstrength)
    floor, roof = reduction.segment_floor[segments], reduction.segment_roof[segments]
    return steel.response.reduced.scales(floor, roof, overstrength[segments]).T


def _base_overstrength(steel: SolvedSteel, scales: Floats) -> Floats:
    """(rows, cases): what raises the `scales` to Ω0 / ρ on the earthquakes that cantilever columns resist."""
    wanted = np.ones(scales.shape[1])
    for n, case in enumerate(steel.response.reduced.cases):
        if case.symbol == "E" and case.id.axis is not None:
            wanted[n] = steel.base_overstrength[case.id.axis]
    return np.asarray(np.where(wanted > 1, wanted / scales, 1.0).clip(1))


def _hermite_weights(places: Floats) -> Floats:
    """(2 × stations, places): the weights on the values, and then on the slopes, that give the cubics through them."""
    spacing = STATIONS[1] - STATIONS[0]
    offset = (places - STATIONS[:, None]) / spacing
    fade = (1 - abs(offset)).clip(0) ** 2
    on_values = fade * (1 + 2 * abs(offset))
    on_slopes = fade * offset * spacing
    return np.vstack([on_values, on_slopes])


_CUBICS_BETWEEN_STATIONS = _hermite_weights(MOMENT_PLACES)
