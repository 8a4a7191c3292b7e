"""Piers: their forces, and the checks in their plane."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from bimlateral.arrays import Floats, Ints, rows_by_group
from bimlateral.checks.concrete.alternatives import MissingKey
from bimlateral.checks.concrete.interaction import rates_of
from bimlateral.checks.concrete.job import ConcreteJob
from bimlateral.checks.concrete.ratings import SIZE_DECIMALS
from bimlateral.checks.concrete.subjects import ConcreteSubject
from bimlateral.checks.concrete.walls.face_loads import FaceLoads, WallFaces
from bimlateral.checks.concrete.walls.face_spans import FaceSpans
from bimlateral.checks.concrete.walls.in_plane import InPlaneWall
from bimlateral.checks.concrete.walls.out_of_plane import (
    LoadedPier,
    WallStripLoads,
    check_out_of_plane,
    earth_on_shells,
)
from bimlateral.model.framing import Pier
from bimlateral.progress import counted
from bimlateral.response import pier_forces
from bimlateral.response.sums import (
    COMPRESSION,
    IN_PLANE_MOMENT,
    IN_PLANE_SHEAR,
    OUT_OF_PLANE_MOMENT,
    OUT_OF_PLANE_SHEAR,
    TOP,
)

_NO_PIER = "no part of it is a concrete pier: it lies only over or under openings, or within another wall's pier"


def check_piers(job: ConcreteJob) -> dict[int, WallStripLoads]:
    """Log the checks of every concrete pier, and a reason for each concrete wall that is in none.

    Return the loads on a unit length of each of those piers, by its index.
    """
    framing, shells = job.framing, job.framing.mesh.shells
    chosen = [n for n, pier in enumerate(framing.piers) if pier.member in job.subjects]
    piers = [framing.piers[n] for n in chosen]
    labels = shells.pier[[pier.bottom_shells[0] for pier in piers]]
    in_a_pier = set(shells.member[np.isin(shells.pier, labels)].tolist())
    for member in sorted(set(job.of_role("wall")) - in_a_pier):
        job.log.skip(job.subjects[member], "strength", _NO_PIER)
    if not chosen:
        return {}
    forces = _forces_on(job, chosen)
    shells_of = rows_by_group(shells.pier)
    earth = earth_on_shells(job)
    turned = np.concatenate([case.loading.couples.node for case in job.analysis.gravity.cases])
    is_turned = np.isin(shells.nodes, turned)
    spans, faces = FaceSpans(framing), WallFaces(job)
    with job.log.in_order_of(pier.id for pier in piers):
        loaded, in_plane = [], []
        for n, pier in enumerate(counted(piers, "piers")):
            subject = replace(job.subjects[pier.member], id=pier.id, level=framing.levels[pier.level].id)
            face = faces.on(pier, spans.of(chosen[n]))
            faces.require_anchorage(pier, face)
            # With the combinations next to each other in memory, the greater of base and top is quickly found.
            combined = np.rint(job.strength.apply(forces[:, n]), order="F")
            loads = _strip_loads(
                job,
                pier,
                combined,
                face,
                dead=forces[job.dead_case, n, :, COMPRESSION],
                earth_thrust=float(earth[shells_of[labels[n]]].sum()),
                under_overhang=bool(is_turned[pier.top_shells].any()),
            )
            loaded.append(LoadedPier(subject, pier, loads))
            in_plane.append(_in_plane(job, pier, combined))
        _check_in_plane(job, [each.subject for each in loaded], in_plane)
        check_out_of_plane(job, loaded)
    _share_with_prolonging_walls(job, {pier.id: shells_of[label] for pier, label in zip(piers, labels, strict=True)})
    return {number: each.loads for number, each in zip(chosen, loaded, strict=True)}


def _share_with_prolonging_walls(job: ConcreteJob, shells_by_pier: Mapping[str, Ints]) -> None:
    """Log the checks of each pier again for any wall that has no pier of its own, and only prolongs that one."""
    without_own_pier = job.subjects.keys() - {pier.member for pier in job.framing.piers}
    walls = {
        pier: sorted(without_own_pier.intersection(job.framing.mesh.shells.member[shells].tolist()))
        for pier, shells in shells_by_pier.items()
    }
    job.log.checks += [
        replace(check, subject=job.subjects[wall].id, location=f"{check.location}, in pier {check.subject}")
        for check in job.log.checks
        for wall in walls.get(check.subject, ())
    ]


def _forces_on(job: ConcreteJob, chosen: Sequence[int]) -> Floats:
    """The forces of `pier_forces` on the chosen piers, with live-load reduction and overstrength."""
    reduction = job.analysis.gravity.live_reduction
    piers = tuple(job.framing.piers[n] for n in chosen)
    overstrength = job.response.overstrength[[pier.member for pier in piers]]
    scales = job.effects.scales(reduction.pier_floor[chosen], reduction.pier_roof[chosen], overstrength)
    forces = job.effects.of(partial(pier_forces, replace(job.framing, piers=piers)))
    return np.asarray(forces * scales[..., None, None])


def _length_of(pier: Pier) -> float:
    return round(math.dist(pier.start, pier.end), SIZE_DECIMALS)


def _strip_loads(
    job: ConcreteJob,
    pier: Pier,
    combined: Floats,
    face: FaceLoads,
    *,
    dead: Floats,
    earth_thrust: float,
    under_overhang: bool,
) -> WallStripLoads:
    """The loads on a unit length of a pier, from those on the whole. `combined` are (combinations, base and top, 5)."""
    length = _length_of(pier)
    moments = combined[..., OUT_OF_PLANE_MOMENT] / length
    if under_overhang:
        moments[:, TOP] = _greatest_moment_at_top(job, pier)
    return WallStripLoads(
        dead=dead / length,
        compressions=combined[..., COMPRESSION] / length,
        shears=combined[..., OUT_OF_PLANE_SHEAR] / length,
        moments=moments,
        earth_thrust=earth_thrust / length,
        face=face,
    )


def _greatest_moment_at_top(job: ConcreteJob, pier: Pier) -> Floats:
    """The greatest moment per length out of a pier's plane among its top shells, in each combination.

    A balcony that is narrower than its wall bends the part at its root far more than the mean.
    """
    cells = [shell[None] for shell in pier.top_shells]
    alone = tuple(replace(pier, top_shells=cell, bottom_shells=cell) for cell in cells)
    forces = job.effects.of(partial(pier_forces, replace(job.framing, piers=alone)))[:, :, TOP, OUT_OF_PLANE_MOMENT]
    widths, _ = job.framing.mesh.shell_sizes()
    per_length = job.strength.apply(forces * job.slab_scales(pier.member)) / widths[pier.top_shells]
    return np.asarray(abs(per_length).max(axis=1))


def _in_plane(job: ConcreteJob, pier: Pier, combined: Floats) -> InPlaneWall:
    """A pier under the forces in its plane. In shear it is taken to be as tall as the building."""
    building_height = job.framing.levels[-1].elevation - job.framing.levels[0].elevation
    return InPlaneWall(
        log=job.log,
        is_lintel=False,
        length=_length_of(pier),
        thickness=pier.thickness,
        height=max(building_height, pier.top - pier.bottom),
        compressions=combined[..., COMPRESSION],
        shears=combined[..., IN_PLANE_SHEAR],
        moments=combined[..., IN_PLANE_MOMENT],
        combinations=job.strength.names,
    )


def _check_in_plane(job: ConcreteJob, subjects: Sequence[ConcreteSubject], walls: Sequence[InPlaneWall]) -> None:
    """Log axial load with moment, and shear, of each pier."""
    interactions = [
        wall.interaction(subject.steel.vertical * wall.length if subject.steel.vertical else None)
        for subject, wall in zip(subjects, walls, strict=True)
    ]
    rates = rates_of(interactions, [subject.mix for subject in subjects])
    for subject, wall, rate in zip(subjects, walls, rates, strict=True):
        job.log.judge(subject, "interaction", rate, location="in plane", unsettled=MissingKey("vertical"))
        rate_shear = partial(wall.rate_shear, given=subject.steel.horizontal)
        job.log.judge(subject, "shear", rate_shear, location="in plane", unsettled=MissingKey("horizontal"))
