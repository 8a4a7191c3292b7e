"""The equations of a takedown: what passes through a node, less what its neighbours hand it, is what is applied.

Load circles only within one meshed slab or one truss, and never comes back once it has left. So the building is solved
part by part in the order of the load, and slabs that are alike share one factor.
"""

from graphlib import TopologicalSorter
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, eye_array
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import SuperLU, splu

from bimlateral.arrays import Bools, Floats, Ints, rounded_key, rows_by_group

_WIDE_SLAB = 500
"""A slab with fewer nodes is as quickly solved together with what is round it."""
_SHARE_DECIMALS = 12
"""Two slabs are alike if their nodes hand on the same shares, to this many decimals."""


class _Part(NamedTuple):
    """Some nodes that are solved together."""

    nodes: Ints
    received: csr_array
    """(its nodes, all nodes): the shares that other parts hand them."""
    kind: int
    """Parts of one kind hand on the same shares within themselves."""


class FlowEquations:
    """The equations of some nodes. `handed_on` is (receivers, givers): the share of a giver's load.

    The factor of a wide slab is large, and most loadings never enter a slab. So it is made when needed, and not kept.
    """

    def __init__(self, handed_on: csr_array) -> None:
        part, in_wide_slab = _parts_of(handed_on)
        kinds: dict[tuple[bytes, ...], int] = {}
        self._slabs: dict[int, csr_array] = {}
        self._factors: dict[int, SuperLU] = {}
        parts, givers = {}, {}
        for number, nodes in rows_by_group(part).items():
            received = handed_on[nodes]
            within = received[:, nodes]
            key = (within.indptr.tobytes(), within.indices.tobytes(), rounded_key(within.data, _SHARE_DECIMALS))
            kind = kinds.setdefault(key, number)
            if kind == number and in_wide_slab[nodes[0]]:
                self._slabs[kind] = within
            elif kind == number:
                self._factors[kind] = _factored(within)
            received.data[part[received.indices] == number] = 0.0
            received.eliminate_zeros()
            parts[number] = _Part(nodes, received, kind)
            givers[number] = set(part[received.indices].tolist())
        self._parts = [parts[number] for number in TopologicalSorter(givers).static_order()]

    def passing(self, applied: Floats) -> Floats:
        """The load that passes through each node, from that which is applied there. Both are (nodes, loadings)."""
        passing, factors = np.zeros(applied.shape), dict(self._factors)
        for nodes, received, kind in self._parts:
            arriving = applied[nodes] + received @ passing
            loaded = np.flatnonzero(arriving.any(axis=0))
            if not len(loaded):
                continue
            if kind not in factors:
                factors[kind] = _factored(self._slabs[kind])
            passing[np.ix_(nodes, loaded)] = factors[kind].solve(arriving[:, loaded])
        return passing


def _parts_of(handed_on: csr_array) -> tuple[Ints, Bools]:
    """The part of each node, and whether that is a wide slab. All that load passes between two slabs is one part."""
    # A circuit is the nodes among which load circles, or a single node. SciPy numbers them in the order of the load.
    _, circuit = connected_components(handed_on, connection="strong")
    is_wide = np.bincount(circuit) >= _WIDE_SLAB
    follows_wide = np.append(False, is_wide[:-1])
    return np.cumsum(is_wide | follows_wide)[circuit], is_wide[circuit]


def _factored(handed_on: csr_array) -> SuperLU:
    """The factor of the equations of one part."""
    # No node hands on more than it receives, so the pivots can stay on the diagonal. That keeps the factor sparse.
    # Its columns have few entries, and gain nothing from being grouped.
    return splu(
        (eye_array(handed_on.shape[0]) - handed_on).tocsc(),
        permc_spec="MMD_AT_PLUS_A",
        diag_pivot_thresh=0.0,
        relax=1,
        panel_size=1,
        options={"SymmetricMode": True},
    )
