"""The computed deflection of a flat slab, from the plates' displacements under service loads."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import Delaunay, KDTree

from bimlateral.arrays import Bools, Floats, Ints
from bimlateral.calculation import Calculation, Working
from bimlateral.checks.concrete.cross_sections import UnitStrip
from bimlateral.checks.concrete.deflection import deflection_rating, worst_live
from bimlateral.checks.concrete.job import ConcreteJob
from bimlateral.checks.concrete.ratings import ConcreteRating, governing
from bimlateral.checks.concrete.subjects import Mix
from bimlateral.checks.spans.tolerances import SAME_STATION
from bimlateral.codes import aci318
from bimlateral.codes.aci318.limits import CREEP_FACTOR
from bimlateral.geometry import norm
from bimlateral.model.cases import DEAD
from bimlateral.solver.components import UZ, N


class BentFace(NamedTuple):
    """The greatest service moment that puts one face in tension, and the bars there, for a unit width."""

    moment: float
    steel: float


class LowPoint(NamedTuple):
    """The lowest point of a panel or an overhang, with its uncracked deflections from the supports."""

    place: str
    span: float
    is_overhang: bool
    dead: float
    live: float


@dataclass(frozen=True, eq=False, kw_only=True)
class PlateDeflection:
    """One thickness of a flat slab."""

    section: UnitStrip
    modulus: float
    sagging: BentFace
    hogging: BentFace
    low_points: list[LowPoint]

    def rate(self, mix: Mix) -> ConcreteRating:
        """The rating of the worst panel or overhang. Every one is taken to be as cracked as the worst."""
        return governing(
            deflection_rating(
                mix,
                self._inertia(mix, self.hogging) if point.is_overhang else self._mean_inertia(mix),
                span=point.span,
                dead=point.dead,
                live=point.live,
                most_stiffening=1.0,
                source=f"of the plates at {point.place}, scaled to I_g",
            )
            for point in self.low_points
        )

    def _inertia(self, mix: Mix, face: BentFace) -> Calculation:
        section = self.section
        return section.log.calculate(
            aci318.effective_inertia,
            b=1.0,
            h=section.h,
            d=section.d,
            a_s=face.steel,
            m_a=face.moment,
            e_c=self.modulus,
            **mix.for_shear,
        )

    def _mean_inertia(self, mix: Mix) -> Calculation:
        """The mean of Ie in the span and over the supports, or that in the span if it is less."""
        in_span, over_supports = self._inertia(mix, self.sagging), self._inertia(mix, self.hogging)
        w = Working()
        w("I_g", in_span["I_g"], "inertia", note="of a unit width")
        w("M_a+", in_span["M_a"], "moment", note="greatest service moment in a span")
        w("I_e+", in_span.value, "inertia")
        w("M_a−", over_supports["M_a"], "moment", note="greatest service moment over a support")
        w("I_e−", over_supports.value, "inertia")
        mean = (in_span.value + over_supports.value) / 2
        w("I_e", min(mean, in_span.value), "inertia", "min(({I_e+} + {I_e−}) / 2, {I_e+})")
        return w.result("Mean effective moment of inertia", f"{mix.edition} §24.2.3.6")


def low_points(job: ConcreteJob, plates: Ints) -> list[LowPoint]:
    """The panel and the overhang, among some plates of one slab, that sag most for their spans."""
    mesh, service = job.framing.mesh, job.response.nominal
    state, dead = service.solved[0], service.index[DEAD]
    symbols = [case.symbol for case in service.cases[: state.plain]]
    modulus = job.framing.members[mesh.plates.member[plates[0]]].grade.modulus
    to_gross = job.analysis.system.structure.plates.modulus[plates[0]] / modulus
    sinking = -state.solution.displacements_at(components=UZ)[: state.plain] * to_gross

    supports = _support_nodes(job, float(mesh.points[mesh.plates.nodes[plates[0], 0], 2]))
    loaded = sinking[dead] + sinking[np.isin(symbols, ["L", "Lr"])].sum(axis=0)
    nodes = np.setdiff1d(_lowest_among_neighbors(mesh.plates.nodes, plates, loaded), supports)
    if not len(nodes) or not len(supports):
        return []
    panels = _panels_around(mesh.points[nodes, :2], mesh.points[supports, :2])
    sag = sinking[:, nodes] - (sinking[:, supports[panels.corners]] * panels.weights).sum(axis=2)
    by_dead, by_live = sag[dead].clip(0), worst_live(sag, symbols)

    worst = set()
    for severity in ((CREEP_FACTOR * by_dead + by_live) / panels.span, by_live / panels.span):
        for rows in (np.flatnonzero(panels.is_overhang), np.flatnonzero(~panels.is_overhang)):
            worst.update(rows[np.argsort(severity[rows])[-1:]].tolist())
    return [
        LowPoint(
            place=job.place_in_plan(mesh.points[nodes[n]]),
            span=float(panels.span[n]),
            is_overhang=bool(panels.is_overhang[n]),
            dead=float(by_dead[n]),
            live=float(by_live[n]),
        )
        for n in sorted(worst)
    ]


def _support_nodes(job: ConcreteJob, elevation: float) -> Ints:
    """The nodes at an elevation that a column, a hanger or a wall holds up, and those of beams."""
    framing, mesh, service = job.framing, job.framing.mesh, job.response.nominal
    is_column = framing.roles[mesh.segments.member] == "column"
    columns = np.flatnonzero(is_column)
    tension = service.solved[0].solution.internal_forces(columns, [0.5], [service.index[DEAD]])[0, :, 0, N]
    # A column holds up its head, which is its end 1, and a hanger its foot.
    held = mesh.segments.nodes[columns, np.where(tension > 0, 0, 1)]
    candidates = [held, mesh.shells.nodes[:, 2:], mesh.segments.nodes[~is_column]]
    nodes = np.unique(np.concatenate([each.ravel() for each in candidates]))
    return np.asarray(nodes[abs(mesh.points[nodes, 2] - elevation) < SAME_STATION])


def _lowest_among_neighbors(corners: Ints, plates: Ints, sinking: Floats) -> Ints:
    """The nodes of some plates that sink no less than any node with which they share a plate."""
    lowest_nearby = np.full(len(sinking), -np.inf)
    np.maximum.at(lowest_nearby, corners, sinking[corners].max(axis=1, keepdims=True))
    nodes = np.unique(corners[plates])
    return np.asarray(nodes[sinking[nodes] >= lowest_nearby[nodes]])


class _Panels(NamedTuple):
    """For each of some points, the supports from which its sag is measured."""

    corners: Ints
    """(points, 3)."""
    weights: Floats
    """Those of the corners in the plane through them."""
    span: Floats
    is_overhang: Bools


def _panels_around(points: Floats, supports: Floats) -> _Panels:
    """The panel of each point: the triangle of supports round it, or beyond those the nearest support.

    A triangle's span is its second longest side, which is the long side of a rectangular panel, and never more than
    twice the way to the nearest support. Beyond the triangles it is the overhang, or the span along the edge.
    """
    distances, nearest = KDTree(supports).query(points, k=[1, min(2, len(supports))])
    hull = shapely.multipoints(supports).convex_hull
    overhang = shapely.distance(hull, shapely.points(points))
    along_edge = np.minimum(2 * distances[:, 0], norm(supports[nearest[:, 0]] - supports[nearest[:, 1]]))
    corners, weights = nearest[:, :1].repeat(3, axis=1), np.full((len(points), 3), 1 / 3)
    span = np.maximum(overhang, along_edge)
    if hull.area > SAME_STATION * hull.length:
        triangles = Delaunay(supports)
        found = triangles.find_simplex(points)
        inside = found >= 0
        corners[inside] = triangles.simplices[found[inside]]
        transform = triangles.transform[found[inside]]
        first_two = np.einsum("nij,nj->ni", transform[:, :2], points[inside] - transform[:, 2])
        weights[inside] = np.column_stack([first_two, 1 - first_two.sum(axis=1)])
        sides = norm(supports[corners[inside]] - supports[np.roll(corners[inside], 1, axis=1)])
        # At a free edge the longest side is no diagonal, but the span of that edge.
        at_edge = shapely.dwithin(hull.boundary, shapely.points(points[inside]), SAME_STATION)
        side = np.where(at_edge, sides.max(axis=1), np.median(sides, axis=1))
        span[inside] = np.minimum(side, 2 * distances[inside, 0])
    return _Panels(corners, weights, span.clip(SAME_STATION), overhang > along_edge / 2)
