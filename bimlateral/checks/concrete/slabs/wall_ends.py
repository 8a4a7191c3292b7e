"""Punching of a flat slab at the free end or the corner of a wall, taken as an edge or corner column without moment."""

from typing import NamedTuple

import numpy as np
import shapely

from bimlateral.arrays import Bools, Floats, Ints
from bimlateral.checks.concrete.job import ConcreteJob
from bimlateral.checks.concrete.ratings import SIZE_DECIMALS
from bimlateral.checks.concrete.slabs import tolerances as tol
from bimlateral.checks.concrete.slabs.joints import NEEDS_STUDS, JointShape, SlabColumnJoint, governing_loads
from bimlateral.checks.concrete.slabs.openings import openings_near
from bimlateral.checks.concrete.slabs.plate_supports import section_of, thinnest_plates
from bimlateral.checks.status import Alternative
from bimlateral.codes.aci318.limits import OPENING_DISTANCE
from bimlateral.codes.aci318.punching import critical_perimeter
from bimlateral.geometry import dot, left_of, unit
from bimlateral.model.mesh import Mesh
from bimlateral.precision import ROUNDING

_NO_PERIMETER = "openings leave no slab round this part of the wall; move them, or put a beam or a column there"
_MAY_SHED = Alternative.could_pass(
    "the slab is overloaded here, but may shed its load along the wall as it cracks; thicken it"
)


class FreeWallEnds(NamedTuple):
    """Parallel arrays with a row for each node of the plates at which a wall beneath stops or turns a corner."""

    node: Ints
    thickness: Floats
    """Of the wall."""
    outward: Floats
    """(rows, 2, xy): the unit vector in plan that points out of the wall's end, and one square to it. At a corner,
    that points out of the other wall's end."""
    is_corner: Bools


def wall_ends_of(mesh: Mesh) -> FreeWallEnds:
    """The ends and the corners of walls under the plates that meet no other wall, beam or column."""
    top_edges = mesh.shells.nodes[:, 2:]
    is_free = mesh.diaphragm >= 0
    is_free[mesh.segments.nodes] = False
    shell, end = np.nonzero(is_free[top_edges] & np.isin(top_edges, mesh.plates.nodes))
    node, other_node = top_edges[shell, end], top_edges[shell, 1 - end]
    outward = unit(mesh.points[node, :2] - mesh.points[other_node, :2])
    _, first, count = np.unique(node, return_index=True, return_counts=True)
    last = len(node) - 1 - np.unique(node[::-1], return_index=True)[1]
    is_corner = (count == 2) & (dot(outward[first], outward[last]) > -tol.WALL_CORNER)
    kept = (count == 1) | is_corner
    first, last = first[kept], last[kept]
    across = left_of(outward[first])
    across[dot(across, outward[last]) < -ROUNDING] *= -1
    thickness = np.minimum(mesh.shells.thickness[shell[first]], mesh.shells.thickness[shell[last]])
    return FreeWallEnds(node[first], thickness, np.stack([outward[first], across], axis=1), is_corner[kept])


def check_wall_ends(job: ConcreteJob, ends: FreeWallEnds, forces: Floats) -> None:
    """Log the check of punching at each end or corner. `forces` are (cases, ends): upward, of wall on plates."""
    framing, mesh = job.framing, job.framing.mesh
    for n, plate in enumerate(thinnest_plates(mesh, ends.node)):
        node, member, section = ends.node[n], int(mesh.plates.member[plate]), section_of(job, plate)
        point, axes, is_corner = mesh.points[node, :2], ends.outward[n], bool(ends.is_corner[n])
        outline = framing.diaphragms[mesh.diaphragm[node]].outline
        # A wall that runs out to an edge of the slab, or to a shaft, has no slab beyond its end.
        beyond = point + tol.SLAB_BEYOND_WALL * section.h * (axes.sum(axis=0) if is_corner else axes[0])
        if member not in job.subjects or not shapely.contains_xy(outline, *beyond):
            continue
        subject, t = job.subjects[member], float(ends.thickness[n])
        if is_corner:
            sides = np.full(2, t + tol.WALL_CORNER_AS_COLUMN * section.d)
            center = point + (t - sides) / 2 @ axes
        else:
            sides = np.array([tol.WALL_END_AS_COLUMN * t, t])
            center = point - sides[0] / 2 * axes[0]
        openings = openings_near(
            outline,
            center=center,
            axes=axes,
            half_size=sides / 2,
            has_free_edge=(True, is_corner),
            d=section.d,
            within=OPENING_DISTANCE[subject.mix.edition] * section.h,
        )
        c_1, c_2 = sides.round(SIZE_DECIMALS).tolist()
        shape = JointShape(c_1=c_1, c_2=c_2, d=section.d, position="corner" if is_corner else "edge", openings=openings)
        location = f"{'corner' if is_corner else 'end'} of a wall at {job.place_in_plan(mesh.points[node])}"
        left = critical_perimeter(**shape)
        if not len(left.ends):
            job.log.skip(subject, "punching", _NO_PERIMETER, location=location)
            continue
        shears = abs(job.strength.apply(forces[:, n] * job.slab_scales(member).ravel())).round()
        # The wall takes the slab's moment along its length, so the shear acts at the centroid of the section.
        (loads,) = governing_loads(shape, shears[None], np.outer(left.centroid, shears)[:, None])
        joint = SlabColumnJoint(
            log=job.log, shape=shape, loads=loads, combinations=job.strength.names, studs=subject.steel.studs
        )
        job.log.judge(
            subject.allowing_for(_MAY_SHED), "punching", joint.rate_shear, location=location, unsettled=NEEDS_STUDS
        )
