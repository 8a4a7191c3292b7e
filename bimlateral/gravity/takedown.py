"""Follows load from slab to beam to girder to column by statics alone, as a takedown by hand does.

Each node hands all its load on to its neighbours, in shares that `paths` decides. One linear solution then gives the
load that passes through every node, and from that follows what each span, member, pier and support carries.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from scipy.sparse import csr_array

from bimlateral.arrays import Bools, Floats, Ints, rows_by_group, take
from bimlateral.gravity import tolerances as tol
from bimlateral.gravity.patches import Patches
from bimlateral.gravity.paths.beams import span_ends, spans_of, whole_spans
from bimlateral.gravity.paths.equations import FlowEquations
from bimlateral.gravity.paths.exits import load_exits
from bimlateral.gravity.paths.network import edges_before_plates, load_network, upright_shell_edges
from bimlateral.gravity.zones import Zone
from bimlateral.model.framing import Framing
from bimlateral.model.loading import Loading
from bimlateral.model.mesh import Mesh


class TakedownLoad(IntEnum):
    """The loads along the last axis of `Takedown.loads`."""

    DEAD = 0
    FLOOR_LIVE = 1
    """Unreduced, with partitions."""
    ROOF_LIVE = 2
    SNOW = 3
    """Uniform, without drifts."""


@dataclass(frozen=True, eq=False)
class Carried:
    """What each span, member, support and pier carries of several loads. The last axis is the load."""

    span: Floats
    member: Floats
    support: Floats
    pier: Floats

    def total(self) -> "Carried":
        """What each carries of all the loads together."""
        return Carried(*(part.sum(axis=1) for part in (self.span, self.member, self.support, self.pier)))

    def of(self, loads: slice | int) -> "Carried":
        """What each carries of some of the loads, or of one, which then has no axis."""
        return Carried(self.span[:, loads], self.member[:, loads], self.support[:, loads], self.pier[:, loads])


@dataclass(frozen=True, eq=False)
class _EndForces:
    """The loads along segments, each shared between the ends of its segment by the lever rule."""

    segment: Ints
    loading: Ints
    """Which of the loadings it is part of."""
    force: Floats
    """(loads, 2 ends), downward."""


@dataclass(frozen=True, eq=False)
class LoadPaths:
    """The ways by which vertical load reaches the ground."""

    framing: Framing
    span: Ints
    """For each segment, its span: one segment of a column, or those of a beam between the things that hold it up."""
    holds_up: Bools
    """(segments, 2): the segment carries what else meets it at this end, rather than being carried there."""
    overhangs: Bools
    """For each segment: nothing else holds up one end of its span."""
    edges: Ints
    """The first edges of the `LoadNetwork`: the segments, and then the sides of shells."""
    share: Floats
    """(edges, 2): the part of the load at each end that crosses to the other."""
    equations: FlowEquations

    def carry(self, loadings: Sequence[Loading]) -> Carried:
        """What everything carries when the vertical part of each loading is taken to the ground."""
        framing = self.framing
        applied, end_forces = _applied_at_nodes(framing.mesh, loadings)
        passing = self.equations.passing(applied) if applied.any() else applied
        on_spans = self._span_loads(passing, end_forces)
        rising, falling = upright_shell_edges(framing.mesh)
        down_shells = self._flow(falling, passing) - self._flow(rising, passing)
        return Carried(
            span=on_spans,
            member=self._member_loads(on_spans, down_shells),
            support=_sums_of_rows([support.nodes for support in framing.supports], passing),
            pier=_sums_of_rows([pier.bottom_shells for pier in framing.piers], down_shells),
        )

    def _flow(self, edges: Ints, passing: Floats, *, toward_start: bool = False) -> Floats:
        """The net load that crosses some edges toward their ends, or their starts, as (edges, loadings)."""
        signs = [-1, 1] if toward_start else [1, -1]
        shares = (self.share[edges] * signs).ravel()
        row = np.repeat(np.arange(len(edges)), 2)
        crossing = csr_array((shares, (row, self.edges[edges].ravel())), (len(edges), len(passing)))
        return np.ascontiguousarray(crossing @ passing)

    def _span_loads(self, passing: Floats, end_forces: _EndForces) -> Floats:
        """The load on each span, as (spans, loadings): the sum of the upward reactions at its two ends."""
        is_span_end = span_ends(self.span)
        at_start = self._flow(np.flatnonzero(is_span_end[:, 0]), passing, toward_start=True)
        at_end = self._flow(np.flatnonzero(is_span_end[:, 1]), passing)
        cell = self.span[end_forces.segment] * passing.shape[1] + end_forces.loading
        for end, reaction in enumerate((at_start, at_end)):
            # What is applied straight to the node at a span's end crosses no edge, and yet is part of its reaction.
            direct = np.where(is_span_end[:, end][end_forces.segment], end_forces.force[:, end], 0.0)
            np.add.at(reaction.ravel(), cell, direct)
            np.maximum(reaction, 0.0, out=reaction)
        return at_start + at_end

    def _member_loads(self, on_spans: Floats, down_shells: Floats) -> Floats:
        """The load on each member: the sum of a beam's spans, the most on a column's, and that at a wall's foot."""
        framing, mesh = self.framing, self.framing.mesh
        member = mesh.segments.member[span_ends(self.span)[:, 0]]
        is_column = (framing.roles == "column")[member]
        loads = _sums(member[~is_column], np.flatnonzero(~is_column), on_spans, len(framing.members))

        column = member[is_column]
        first_span = np.flatnonzero(np.diff(column, prepend=-1))
        loads[column[first_span]] = np.maximum.reduceat(on_spans[is_column], first_span)

        wall = mesh.shells.member
        bottom = mesh.points[mesh.shells.nodes[:, 0], 2]
        wall_bottom = np.full(len(framing.members), np.inf)
        np.minimum.at(wall_bottom, wall, bottom)
        bottom_row = np.flatnonzero(bottom < wall_bottom[wall] + tol.WALL_BOTTOM_ROW)
        np.add.at(loads, wall[bottom_row], down_shells[bottom_row])
        return loads


@dataclass(frozen=True, eq=False)
class Takedown:
    """The areas and the unfactored loads that everything carries, by statics."""

    paths: LoadPaths
    floor_area: Carried
    """The last axis is the level that the area belongs to."""
    roof_area: Carried
    """That of the roofs whose live load is Lr."""
    occupied_roof_area: Carried
    """The part of `floor_area`, on all levels together, that is occupied roof."""
    loads: Carried
    """The last axis is a `TakedownLoad`."""
    area: Carried
    """The area of all floors and roofs together."""


def load_paths(framing: Framing) -> LoadPaths:
    """The load paths of one building."""
    network = load_network(framing)
    exits = load_exits(framing, network)
    span = spans_of(framing.mesh, exits.holds_up)
    kept = edges_before_plates(framing.mesh)
    return LoadPaths(
        framing=framing,
        span=span,
        holds_up=exits.holds_up,
        overhangs=whole_spans(span, exits.unheld),
        edges=network.edges[:kept].copy(),
        share=exits.share[:kept].copy(),
        equations=FlowEquations(network.handed_on(exits.share)),
    )


def take_down(paths: LoadPaths, patches: Patches, zones: Sequence[Zone], loads: Sequence[Loading]) -> Takedown:
    """The takedown of the patches' areas, and of one loading for each `TakedownLoad`."""
    is_roof = np.array([zone.ordinary_roof for zone in zones], dtype=bool)[patches.zone]
    on_occupied_roofs = np.array([zone.roof and not zone.ordinary_roof for zone in zones], dtype=float)
    # An area is taken down as a unit pressure. There is one loading for each level's floors, and then one for roofs.
    level_count = len(paths.framing.levels)
    roofs = level_count
    unit_pressures = [Loading()] * (level_count + 1)
    for number, rows in rows_by_group(np.where(is_roof, roofs, patches.level)).items():
        unit_pressures[number] = take(patches, rows).loading(paths.framing.mesh, 1.0)
    all_areas = paths.carry([*unit_pressures, patches.zone_loading(paths.framing.mesh, on_occupied_roofs)])
    areas = all_areas.of(slice(-1))
    return Takedown(
        paths=paths,
        floor_area=areas.of(slice(level_count)),
        roof_area=areas.of(roofs),
        occupied_roof_area=all_areas.of(-1),
        loads=paths.carry(loads),
        area=areas.total(),
    )


def _applied_at_nodes(mesh: Mesh, loadings: Sequence[Loading]) -> tuple[Floats, _EndForces]:
    """The downward load that is applied at each node, as (nodes, loadings), and the part that comes from segments."""
    together = Loading.together(*loadings)
    numbers = np.arange(len(loadings))
    end_forces = _EndForces(
        segment=together.spans.segment,
        loading=np.repeat(numbers, [len(loading.spans.segment) for loading in loadings]),
        force=-together.spans.at_ends(mesh, axis=2),
    )

    def totals(node: Ints, loading: Ints, force: Floats) -> Floats:
        """The sum of the forces at each node in each loading."""
        cells = np.bincount(node * len(loadings) + loading, force, len(mesh.points) * len(loadings))
        return np.asarray(cells, dtype=float).reshape(len(mesh.points), len(loadings))

    end_nodes = mesh.segments.nodes.take(end_forces.segment, axis=0)
    from_segments = totals(end_nodes.ravel(), np.repeat(end_forces.loading, 2), end_forces.force.ravel())
    loading_of_node_load = np.repeat(numbers, [len(loading.nodes.node) for loading in loadings])
    upward_on_nodes = totals(together.nodes.node, loading_of_node_load, together.nodes.force[:, 2])
    return from_segments - upward_on_nodes, end_forces


def _sums(group: Ints, rows: Ints, values: Floats, group_count: int) -> Floats:
    """The sum, for each group, of the rows of `values` that are listed beside its number."""
    membership = csr_array((np.ones(len(group)), (group, rows)), shape=(group_count, len(values)))
    return np.asarray(membership @ values)


def _sums_of_rows(groups: Sequence[Ints], values: Floats) -> Floats:
    """The sum of each group of rows of `values`."""
    group = np.repeat(np.arange(len(groups)), [len(rows) for rows in groups])
    return _sums(group, np.concatenate([np.zeros(0, dtype=np.int64), *groups]), values, len(groups))
