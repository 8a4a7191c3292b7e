"""The gravity load cases of a building."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from bimlateral.arrays import Floats, Ints, rows_by_group, take
from bimlateral.gravity import tolerances as tol
from bimlateral.gravity.compact import compacted
from bimlateral.gravity.overhangs.partial import overhangs_to_unload
from bimlateral.gravity.patches import Patches
from bimlateral.gravity.snow.loads import SnowLoads
from bimlateral.gravity.zones import Zone
from bimlateral.model.cases import DEAD, CaseId, Variant
from bimlateral.model.framing import Framing
from bimlateral.model.loading import Loading


@dataclass(frozen=True, eq=False)
class GravityCase:
    """One load case. Those of `L` add up to the whole floor live load; those of `Lr`, or of `S`, are alternatives."""

    id: CaseId
    loading: Loading
    reducible: bool = False
    """The factors of `LiveReduction` apply to it."""
    bays: tuple[int, int] | None = None
    """For a part of the live load: whether it lies on the even (0) or odd (1) bays, along x and along y."""


@dataclass(frozen=True, eq=False)
class OtherLive:
    """Live load that is not a pressure on a zone, as pieces. It is never reduced."""

    diaphragm: Ints
    point: Floats
    """(pieces, xy)."""
    weight: Floats
    loading: Callable[[Floats], Loading]
    """Gives the loads on the mesh from a weight for each piece."""


@dataclass(frozen=True, eq=False)
class ZonePressures:
    """The unfactored pressures on each zone."""

    dead: Floats
    floor_live: Floats
    """All of L, with partitions and with the load on occupied roofs."""
    reducible_floor_live: Floats
    roof_live: Floats
    rain: Floats

    @classmethod
    def of(cls, zones: Sequence[Zone]) -> "ZonePressures":
        """The pressures of some zones: those for roofs on the roofs, and those for floors elsewhere."""
        return cls(
            dead=np.array([zone.dead for zone in zones]),
            floor_live=np.array([zone.full_live for zone in zones]),
            reducible_floor_live=np.array([zone.live if zone.reducible else 0.0 for zone in zones]),
            roof_live=np.array([zone.roof_live if zone.ordinary_roof else 0.0 for zone in zones]),
            rain=np.array([zone.rain if zone.roof and zone.rain else 0.0 for zone in zones]),
        )


def gravity_cases(
    framing: Framing,
    zones: Sequence[Zone],
    patches: Patches,
    *,
    other_dead: Loading,
    other_live: OtherLive,
    snow: SnowLoads | None,
    pattern_live: bool,
) -> tuple[GravityCase, ...]:
    """The dead load case, and then every other gravity case that has any load.

    `patches` are the floors as they load the mesh, and `other_dead` is the dead load that is not a pressure on them.
    """
    pressures = ZonePressures.of(zones)
    mesh = framing.mesh

    dead = GravityCase(DEAD, Loading.together(other_dead, patches.zone_loading(mesh, pressures.dead)))
    others = _floor_live_cases(framing, patches, pressures, other_live, pattern=pattern_live)
    any_reduced = any(zone.reduce_live for zone in zones)
    roof_live = GravityCase(CaseId("Lr"), patches.zone_loading(mesh, pressures.roof_live), reducible=any_reduced)
    others.append(roof_live)
    if snow is not None:
        others += [GravityCase(case, loading) for case, loading in snow.cases.items()]
    if pattern_live:
        others += _partial_cases(framing, patches, plain=roof_live, absent=pressures.roof_live)
    if snow is not None and snow.cases:
        uniform = GravityCase(CaseId("S"), snow.cases[CaseId("S")])
        others += _partial_cases(framing, patches, plain=uniform, absent=tol.SNOW_OFF_OVERHANG * snow.pressure)
    others.append(GravityCase(CaseId("R"), patches.zone_loading(mesh, pressures.rain)))
    # Loads may cancel as they are compacted, as when a roof that is all overhang is unloaded.
    cases = (replace(case, loading=compacted(case.loading)) for case in (dead, *others))
    return tuple(case for case in cases if case.id == DEAD or not case.loading.is_empty)


def _partial_cases(framing: Framing, patches: Patches, *, plain: GravityCase, absent: Floats) -> list[GravityCase]:
    """A case of load on the roofs again, for each set of overhangs, without the pressure that may be `absent` there."""
    loaded = take(patches, absent[patches.zone] > 0)
    return [
        replace(
            plain,
            id=replace(plain.id, variant=Variant.PARTIAL, part=part),
            loading=Loading.together(plain.loading, overhangs.zone_loading(framing.mesh, -absent)),
        )
        for part, overhangs in enumerate(overhangs_to_unload(framing, loaded), start=1)
    ]


def _floor_live_cases(
    framing: Framing, patches: Patches, pressures: ZonePressures, other: OtherLive, *, pattern: bool
) -> list[GravityCase]:
    """The floor live load in parts, so that it can be reduced member by member and placed on alternate bays."""
    by_variant = {
        Variant.PLAIN: pressures.reducible_floor_live,
        Variant.UNREDUCED: pressures.floor_live - pressures.reducible_floor_live,
    }
    odd = _share_in_odd_bays(framing, patches.diaphragm, patches.centers())
    other_odd = _share_in_odd_bays(framing, other.diaphragm, other.point)
    every_part: Sequence[tuple[int, int] | None] = list(product((0, 1), (0, 1))) if pattern else [None]
    cases = []
    for variant, zone_pressure in by_variant.items():
        reducible = variant is Variant.PLAIN
        for part, bays in enumerate(every_part, start=1):
            loading = patches.loading(framing.mesh, _within(bays, odd, zone_pressure[patches.zone]))
            if not reducible and other.weight.any():
                loading = Loading.together(loading, other.loading(_within(bays, other_odd, other.weight)))
            cases.append(GravityCase(CaseId("L", variant=variant, part=part), loading, reducible, bays))
    return cases


def _within(bays: tuple[int, int] | None, in_odd_bays: Floats, load: Floats) -> Floats:
    """The part of each load that lies in some bays. None stands for all bays."""
    if bays is None:
        return load
    along_x, along_y = (odd if is_odd else 1 - odd for is_odd, odd in zip(bays, in_odd_bays, strict=True))
    return np.asarray(along_x * along_y * load)


def _share_in_odd_bays(framing: Framing, diaphragms: Ints, centers: Floats) -> Floats:
    """The share of the load at each point of a floor that lies in an odd bay, as (xy, n).

    Bays run between lines of columns. A load that is centred on a line lies half in each of its two bays.
    """
    mesh = framing.mesh
    is_column = (framing.roles == "column")[mesh.segments.member]
    heads = mesh.segments.nodes[is_column, 1]
    share = np.zeros((2, len(centers)))
    for diaphragm, rows in rows_by_group(diaphragms).items():
        columns = mesh.points[heads[mesh.diaphragm[heads] == diaphragm]]
        for axis in (0, 1):
            places = np.sort(columns[:, axis])
            column_lines = places[np.diff(places, prepend=-np.inf) > tol.BAY_LINE_SPACING]
            to_either_side = centers[rows, axis] + [[-tol.ON_BAY_LINE], [tol.ON_BAY_LINE]]
            share[axis, rows] = (np.searchsorted(column_lines, to_either_side) % 2).mean(axis=0)
    return share
