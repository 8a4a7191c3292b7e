"""The shear and moment on each cut of a diaphragm, under every load that passes through it.

Wind and earthquake come from the hand method where the frames found can hold the diaphragm. All else comes from the
forces that the 3D model's ties pass at its joints: the thrust of leaning columns and braces, earth pressure, and wind
and earthquake that other members resist, such as lone columns.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from bimlateral.arrays import Floats, Ints, rows_by_group
from bimlateral.calculation import Calculation
from bimlateral.checks.diaphragms import tolerances as tol
from bimlateral.checks.diaphragms.deep_beam import DeepBeam
from bimlateral.checks.diaphragms.design_loads import DiaphragmDesignLoad
from bimlateral.checks.diaphragms.joint_forces import JointForces
from bimlateral.checks.diaphragms.reactions import LoadedDiaphragm
from bimlateral.checks.diaphragms.wings import Wing
from bimlateral.model.cases import GRAVITY_SYMBOLS, CaseId
from bimlateral.precision import TINY
from bimlateral.response import Combinations, Effects, Response
from bimlateral.response.combinations import has_lateral_load
from bimlateral.stiffness.diaphragm_constraints import TURN


@dataclass(frozen=True, eq=False, kw_only=True)
class CutForces:
    """The greatest forces on each cut of a deep beam under one design load."""

    name: str
    shear: Floats
    moment: Floats
    own_shear: Floats
    """Without the forces that pass from frame to frame, which a rigid diaphragm may overstate."""
    lateral_moment: Floats
    """The part of `moment` that is from wind or earthquake."""
    case: CaseId | None = None
    """The wind or earthquake; None for the standing loads alone."""
    working: tuple[Calculation, ...] = ()
    connection_factor: float = 1.0


@dataclass(frozen=True, eq=False, kw_only=True)
class TieForces:
    """The forces of the members on one diaphragm, in the load cases that have a loading of their own."""

    points: Floats
    forces: Floats
    """(cases, points, x y and moment about z). A spectrum case has none."""


def tie_forces_by_diaphragm(at_joints: JointForces, effects: Effects) -> dict[int, TieForces]:
    """The forces on each diaphragm that holds a node."""
    mesh, nodes = at_joints.joints.framing.mesh, at_joints.nodes
    forces = effects.of(lambda solution: -at_joints.on_nodes[solution])
    # A spectrum's values are not in equilibrium with each other.
    forces[[case.id.spectrum for case in effects.cases]] = 0.0
    return {
        diaphragm: TieForces(points=mesh.points[nodes[rows], :2], forces=forces[:, rows])
        for diaphragm, rows in rows_by_group(mesh.diaphragm[nodes]).items()
    }


def by_hand(loaded: LoadedDiaphragm, wings: Sequence[Wing]) -> CutForces:
    """The forces under a design load that the frames hold. A cut across wings has the unit shear of the worst."""
    alone = replace(loaded, transfer_shears=np.zeros_like(loaded.transfer_shears))
    shear, moment = loaded.greatest_forces()
    own_shear, _ = alone.greatest_forces()
    for wing in wings:
        cut, depth = wing.cut, loaded.beam.net_depths[wing.cut]
        shear[cut] = max(shear[cut], depth * wing.unit_shear(loaded))
        own_shear[cut] = max(own_shear[cut], depth * wing.unit_shear(alone))
    return CutForces(
        name=loaded.name,
        shear=shear,
        moment=moment,
        own_shear=np.minimum(own_shear, shear),
        lateral_moment=moment,
        case=loaded.load.case,
        working=loaded.load.working,
        connection_factor=loaded.load.connection_factor,
    )


def from_ties(ties: TieForces, effects: Effects, load: DiaphragmDesignLoad, beam: DeepBeam) -> CutForces:
    """The forces under a design load, from those that the members of the 3D model put on the diaphragm.

    The load is spread so that it balances them, and all are raised to the design load if that is greater.
    """
    forces = ties.forces[effects.index[load.case]]
    shear, moment, _ = _before_cuts(ties.points, forces[None], beam, beam.stations)[:, 0]
    resultant = forces[:, beam.axis].sum()
    if abs(resultant) > TINY:
        # The ties' moment about the last cut is that of their resultant, so it gives the place of that.
        beyond = beam.stations[-1:] + 1.0
        _, of_all, _ = _before_cuts(ties.points, forces[None], beam, beyond, cuts=np.array([-1]))[:, 0, 0]
        place = beyond - of_all / resultant
        strip_loads = -resultant * beam.unit_loads(place, by_area=load.is_earthquake)[0]
        load_shear, load_moment = strip_loads @ beam.strip_influence
        shear, moment = shear + load_shear, moment + load_moment
    scale = max(float(load.force.max()) / max(abs(resultant), tol.LEAST_JOINT_FORCE), 1.0)
    return CutForces(
        name=f"{load.name}, as the 3D model resists it",
        shear=scale * abs(shear),
        moment=scale * abs(moment),
        own_shear=np.zeros_like(shear),
        lateral_moment=scale * abs(moment),
        case=load.case,
        working=load.working,
        connection_factor=load.connection_factor,
    )


@dataclass(frozen=True, eq=False)
class StandingLoads:
    """The combinations of the loads that are always there: gravity and earth pressure."""

    cases: Ints
    alone: Combinations
    with_lateral: Floats
    """(combinations, `cases`): the factors on them in the combinations that have wind or earthquake."""

    @classmethod
    def of(cls, response: Response) -> "StandingLoads":
        """Those of the strength combinations."""
        strength = response.strength
        is_standing = np.array([case.symbol in (*GRAVITY_SYMBOLS, "H") for case in response.reduced.cases])
        sideways = [has_lateral_load(row) for row in strength.rows]
        with_lateral = np.unique(strength.factors[sideways][:, is_standing], axis=0)
        return cls(np.flatnonzero(is_standing), strength.distinct(is_standing), with_lateral)

    def added_to(self, lateral: Sequence[CutForces], ties: TieForces, beam: DeepBeam) -> list[CutForces]:
        """Some forces under wind and earthquake with those of the standing loads, and then those alone.

        Nothing is added if the standing loads hardly shear the diaphragm.
        """
        # Forces that balance along one line lie on both sides of a cut that runs beside it, and do not cross the floor.
        by_side = [
            _before_cuts(ties.points, ties.forces[self.cases], beam, beam.stations + shift)
            for shift in (-tol.ON_ONE_LINE, tol.ON_ONE_LINE)
        ]

        def under(factors: Floats) -> tuple[Floats, Floats]:
            """The shear and the moment, each (combinations, cuts)."""
            shear, moment, moment_of_shear = np.minimum(*(abs(factors @ side) for side in by_side))
            # A tie along the span has a moment about the middle of a cut, but its own beam or band carries that.
            return shear, np.minimum(moment, moment_of_shear)

        shear, moment = under(self.alone.factors[:, self.cases])
        greatest_lateral = max((float(each.shear.max()) for each in lateral), default=0.0)
        if shear.max() <= max(tol.NOTABLE_STANDING_FORCE * greatest_lateral, tol.LEAST_JOINT_FORCE):
            return list(lateral)
        nothing = np.zeros(shear.shape[1])
        alone = CutForces(
            name=self.alone.names[int((shear / beam.net_depths).max(axis=1).argmax())],
            shear=shear.max(axis=0),
            moment=moment.max(axis=0),
            own_shear=nothing,
            lateral_moment=nothing,
        )
        more_shear, more_moment = (part.max(axis=0, initial=0.0) for part in under(self.with_lateral))
        together = [
            replace(
                each, name=f"{each.name} with gravity", shear=each.shear + more_shear, moment=each.moment + more_moment
            )
            for each in lateral
        ]
        return [*together, alone]


def _before_cuts(
    points: Floats, forces: Floats, beam: DeepBeam, stations: Floats, cuts: Ints | slice = slice(None)
) -> Floats:
    """The statics of the (cases, points, 3) forces that lie before some stations, as (3, cases, stations).

    The three are the shear, the moment about the middle of the `cuts`, and the part of that moment which is from the
    forces along the load. Signs are those of the beam's own influences.
    """
    axis, span_axis = beam.axis, 1 - beam.axis
    along_load, along_span, torque = (forces[..., part] for part in (axis, span_axis, TURN))
    across, station = points[:, axis], points[:, span_axis]
    is_before = (station[:, None] < stations).astype(float)

    def before(values: Floats) -> Floats:
        """The sums of some (cases, points) values up to each station."""
        return np.asarray(values @ is_before)

    shear = before(along_load)
    moment_of_shear = shear * stations - before(along_load * station)
    off_middle = before(along_span * across) - before(along_span) * beam.cut_centers[cuts, axis]
    # A force along x that lies before a cut turns anticlockwise about it, and one along y clockwise.
    torque_sign = 1 if axis == 0 else -1
    return np.stack([shear, moment_of_shear + off_middle + torque_sign * before(torque), moment_of_shear])
