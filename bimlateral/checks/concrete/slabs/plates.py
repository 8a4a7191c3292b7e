"""Slabs that are meshed as plates: bending in the column strips and the spans, and shear beside walls and beams."""

from collections.abc import Set
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, vstack

from bimlateral import solver
from bimlateral.arrays import Floats, Ints, portions, rows_by_group
from bimlateral.calculation import Calculation, Working
from bimlateral.checks.concrete.alternatives import MissingKey, Reason
from bimlateral.checks.concrete.cross_sections import UnitStrip
from bimlateral.checks.concrete.job import ConcreteJob
from bimlateral.checks.concrete.ratings import SIZE_DECIMALS, SteelKey, greatest
from bimlateral.checks.concrete.slabs.line_shear import LineShear
from bimlateral.checks.concrete.slabs.node_moments import governing_nodes, principal_moments
from bimlateral.checks.concrete.slabs.plate_cuts import BENDING_FORCES, PLATE_CORNERS, CutForces, forces_across
from bimlateral.checks.concrete.slabs.plate_deflection import BentFace, LowPoint, PlateDeflection, low_points
from bimlateral.checks.concrete.slabs.plate_supports import section_of, supports_of
from bimlateral.checks.concrete.slabs.punching import check_punching
from bimlateral.checks.concrete.slabs.wall_ends import check_wall_ends, wall_ends_of
from bimlateral.checks.concrete.subjects import ConcreteSubject
from bimlateral.codes import aci318
from bimlateral.model.mesh import Mesh
from bimlateral.solver.components import UZ
from bimlateral.units import Quantity, show_both

_VERTICAL = BENDING_FORCES.index(UZ)
_PLATES_AT_ONCE = 5000
"""The forces on all the plates of a wide slab, in every case, would take much memory."""
_SAGS_TOO_FAR = Reason(
    "it is thinner than §8.3.1 asks and sags too far once cracked, but more steel may be enough; set "
    "reinforcement.bottom_mat and top_mat, or thicken it"
)
_NO_LOW_POINT = "it is thinner than §8.3.1 asks, and its plates have no lowest point between supports"


class _SummedForces(NamedTuple):
    """Sums of the plates' nodal forces in each load case."""

    cut_moments: Floats
    """(cases, cuts)."""
    cut_shears: Floats
    at_joints: Floats
    """(cases, nodes, `BENDING_FORCES`): of the support on the slab."""


@dataclass(frozen=True, eq=False, kw_only=True)
class _FlatSlabPart:
    """One thickness of one slab. Its places are its cuts, and then the nodes that may govern."""

    subject: ConcreteSubject
    section: UnitStrip
    places: Floats
    """(places, xyz)."""
    cut_lengths: Floats
    cut_moments: Floats
    """(cases, cuts)."""
    node_moments: Floats
    """As in `NodeMoments`."""

    @property
    def location(self) -> str:
        """The words that tell it from the other parts of its slab."""
        return f"flat slab, {show_both(self.section.h, 'dimension')} thick"

    def face_moments(self, factors: Floats) -> tuple[Floats, Floats]:
        """The sagging and the hogging moments (combinations, places), under `factors` (combinations, cases)."""
        at_cuts = factors @ self.cut_moments
        sagging, hogging = principal_moments(self.node_moments, factors)
        return np.hstack([at_cuts, sagging]), np.hstack([-at_cuts, hogging])


def check_plates(job: ConcreteJob, too_thin: Set[int]) -> None:
    """Log the checks of the meshed slabs: punching, and then bending and shear in each thickness of each slab.

    The deflection of the slabs that are `too_thin` for §8.3.1 is computed.
    """
    framing, mesh, plates = job.framing, job.framing.mesh, job.framing.mesh.plates
    if not too_thin and not np.isin(plates.member, list(job.subjects)).any():
        return
    supports, wall_ends = supports_of(framing), wall_ends_of(mesh)
    across = forces_across(mesh, supports.cuts)
    joints = np.union1d(supports.columns.node, wall_ends.node)
    sums = _summed_forces(job, across, joints)
    check_punching(job, supports.columns, sums.at_joints[:, np.searchsorted(joints, supports.columns.node)])
    check_wall_ends(job, wall_ends, sums.at_joints[:, np.searchsorted(joints, wall_ends.node), _VERTICAL])

    # A part is one thickness of one slab, and each such pair is written as one number.
    _, thickness = np.unique(plates.thickness.round(SIZE_DECIMALS), return_inverse=True)
    part_of_plate = plates.member * len(thickness) + thickness
    # Shear beside a column is left to the check of punching.
    line_shears = np.where((framing.roles != "column")[across.cuts.member], sums.cut_shears, 0.0)
    not_computed = set(too_thin)
    for number, own_plates in rows_by_group(part_of_plate).items():
        member = int(plates.member[own_plates[0]])
        if member not in job.subjects:
            continue
        scales = job.slab_scales(member)
        strength = job.strength.factors * scales.T
        factors = [strength, job.strength.factors, _service_factors(job)] if member in too_thin else [strength]
        nodes = governing_nodes(mesh, job.effects, own_plates, is_singular=supports.is_singular, factors=factors)
        cuts = np.flatnonzero(part_of_plate[across.nearest_plate] == number)
        if not (len(cuts) or len(nodes.node)):
            continue
        part = _FlatSlabPart(
            subject=job.subjects[member],
            section=section_of(job, own_plates[0]),
            places=np.concatenate([across.cuts.center[cuts], mesh.points[nodes.node]]),
            cut_lengths=2 * across.cuts.half_length[cuts],
            cut_moments=sums.cut_moments[:, cuts],
            node_moments=nodes.moments,
        )
        hogging = _check_bending(job, part, strength)
        _check_shear(job, part, line_shears[:, cuts] * scales, hogging)
        if member in too_thin and (points := low_points(job, own_plates)):
            _check_deflection(job, part, points, framing.members[member].grade.modulus)
            not_computed.discard(member)
    for member in sorted(not_computed):
        job.log.skip(job.subjects[member], "deflection", _NO_LOW_POINT, location="flat slab")


def _summed_forces(job: ConcreteJob, across: CutForces, joints: Ints) -> _SummedForces:
    """The forces across the cuts, and those at the nodes `joints`, which are in rising order."""
    mesh = job.framing.mesh
    summing = vstack([across.sagging_moment, across.shear, _sum_at_nodes(mesh, joints)]).tocsc()
    per_plate = PLATE_CORNERS * len(BENDING_FORCES)
    plates = np.flatnonzero(np.diff(summing.indptr[::per_plate]))

    def sums_in(solution: solver.Solution) -> Floats:
        """The moments, the shears and the forces at joints side by side, (cases, sums)."""
        sums = np.zeros((summing.shape[0], len(solution.masters)))
        for some in portions(len(plates), _PLATES_AT_ONCE):
            forces = np.moveaxis(solution.plate_bending_forces(plates[some]), 0, -1)
            columns = np.add.outer(per_plate * plates[some], np.arange(per_plate)).ravel()
            sums += summing[:, columns] @ forces.reshape(len(columns), sums.shape[1])
        return sums.T

    cut_count = len(across.nearest_plate)
    cut_moments, cut_shears, at_joints = np.split(job.effects.of(sums_in), [cut_count, 2 * cut_count], axis=1)
    at_joints = at_joints.reshape(len(at_joints), len(joints), len(BENDING_FORCES))
    # The slab nearest a support loads its node directly, and most of that lies outside the critical section.
    for row, case in enumerate(job.effects.cases):
        if case.loading and len(case.loading.nodes.node):
            direct = case.loading.nodes
            at_joints[row, :, _VERTICAL] -= np.bincount(direct.node, direct.force[:, UZ], len(mesh.points))[joints]
    return _SummedForces(cut_moments, cut_shears, at_joints)


def _sum_at_nodes(mesh: Mesh, nodes: Ints) -> csr_array:
    """The matrix that adds up each of the `BENDING_FORCES` over the corners of plates at each of these nodes."""
    corner_nodes, count = mesh.plates.nodes.ravel(), len(BENDING_FORCES)
    corners = np.flatnonzero(np.isin(corner_nodes, nodes))
    rows = count * np.searchsorted(nodes, corner_nodes[corners])[:, None] + np.arange(count)
    columns = count * corners[:, None] + np.arange(count)
    shape = (count * len(nodes), count * len(corner_nodes))
    return csr_array((np.ones(rows.size), (rows.ravel(), columns.ravel())), shape=shape)


def _check_bending(job: ConcreteJob, part: _FlatSlabPart, factors: Floats) -> float:
    """Log the checks of sagging and hogging under the strength `factors`, and return the greatest hogging moment."""
    sagging, hogging = part.face_moments(factors)

    def check(sense: str, moments: Floats, key: SteelKey, given: float | None) -> float:
        """Log one of the two, and return its moment."""
        moment, combination = _greatest_force(job, part, moments, "M_u", "line_moment")
        rate = partial(
            part.section.rate_flexure,
            moment=moment.value,
            given=given,
            key=key,
            combination=combination,
            working=(moment,),
        )
        job.log.judge(part.subject, "flexure", rate, location=f"{sense}, {part.location}", unsettled=MissingKey(key))
        return moment.value

    check("sagging", sagging, "bottom_mat", part.subject.steel.bottom_mat)
    return check("hogging", hogging, "top_mat", part.subject.steel.top_mat)


def _service_factors(job: ConcreteJob) -> Floats:
    """The factors of the allowable-stress combinations of gravity load, under which a slab cracks."""
    sideways = [case.symbol in ("W", "E") for case in job.effects.cases]
    return job.allowable.factors[~job.allowable.factors[:, sideways].any(axis=1)]


def _check_deflection(job: ConcreteJob, part: _FlatSlabPart, points: list[LowPoint], modulus: float) -> None:
    """Log the computed deflection."""
    service, factored = part.face_moments(_service_factors(job)), part.face_moments(job.strength.factors)
    given = part.subject.steel.bottom_mat, part.subject.steel.top_mat
    sagging, hogging = (
        BentFace(
            moment=float(moments.max(initial=0.0)),
            steel=bars or part.section.design(part.subject.mix, float(for_strength.max(initial=0.0))).value,
        )
        for moments, for_strength, bars in zip(service, factored, given, strict=True)
    )
    slab = PlateDeflection(section=part.section, modulus=modulus, sagging=sagging, hogging=hogging, low_points=points)
    unsettled = None if all(given) else _SAGS_TOO_FAR
    job.log.judge(part.subject, "deflection", slab.rate, location=part.location, unsettled=unsettled)


def _check_shear(job: ConcreteJob, part: _FlatSlabPart, cut_shears: Floats, hogging: float) -> None:
    """Log the check of one-way shear beside walls and beams, if there are any."""
    if cut_shears.any():
        shear, combination = _greatest_force(job, part, abs(job.strength.apply(cut_shears)), "V_u", "line_load")
        loaded = LineShear(
            section=part.section, subject=part.subject, shear=shear, combination=combination, hogging=hogging
        )
        loaded.check(part.location)


def _greatest_force(
    job: ConcreteJob, part: _FlatSlabPart, values: Floats, symbol: str, quantity: Quantity
) -> tuple[Calculation, str]:
    """The greatest of forces (combinations, places) with a note of where it is, and the name of its combination."""
    worst = greatest(values)
    if worst.place < len(part.cut_lengths):
        how = f"mean over {show_both(part.cut_lengths[worst.place], 'length')} at a support's face"
    else:
        how = "principal value"
    force = job.log.calculate(
        _force_from_plates,
        symbol=symbol,
        value=max(worst.value, 0.0),
        quantity=quantity,
        note=f"{how}, at {job.place_in_plan(part.places[worst.place])}",
        edition=part.subject.mix.edition,
    )
    return force, job.strength.names[worst.combination]


def _force_from_plates(
    *, symbol: str, value: float, quantity: Quantity, note: str, edition: aci318.Edition
) -> Calculation:
    """A result of the analysis as a calculation of one line."""
    w = Working()
    w(symbol, value, quantity, note=note)
    return w.result("Force in the plate elements", f"{edition} §6.9")
