"""The ties by which the nodes of a diaphragm follow its masters in plan."""

from collections.abc import Sequence

import numpy as np
from scipy.linalg import qr, solve_triangular
from scipy.sparse import csr_array, lil_array

from bimlateral import solver
from bimlateral.arrays import Bools, Floats, Ints, rows_by_group
from bimlateral.geometry import components, norm
from bimlateral.model.framing import Framing
from bimlateral.model.mesh import Mesh
from bimlateral.precision import ROUNDING
from bimlateral.solver.components import FREEDOMS, RZ, UX, UY
from bimlateral.stiffness import tolerances as tol
from bimlateral.stiffness.diaphragm_constraints import PLAN_FREEDOMS, TURN, DiaphragmConstraint
from bimlateral.stiffness.fastening import fastened_motion
from bimlateral.stiffness.rafter_lines import RafterLine

_Condition = dict[int, float]
"""The factors on some freedoms' movements relative to the deck, whose sum must be zero."""
_INDEPENDENT = 1e-6
"""A condition whose pivot is smaller only repeats the others."""


def ties_of(framing: Framing, constraints: Sequence[DiaphragmConstraint], lines: Sequence[RafterLine]) -> solver.Ties:
    """The ties in plan of every node in a diaphragm, less the sliding that its rafter lines need."""
    mesh = framing.mesh
    whole = _holding_every_node(framing, constraints, lines)
    if not lines:
        return whole
    sliding = np.unique(np.concatenate([line.nodes for line in lines]))
    is_tied = ~np.isin(whole.freedoms, np.add.outer(FREEDOMS * sliding, [UX, UY]))
    row_of = dict(zip(whole.freedoms.tolist(), range(len(whole.freedoms)), strict=True))
    follows = lil_array((len(row_of), mesh.restrained.size))
    for conditions in _coupled(_conditions(lines)):
        for freedom, factors in _solved(conditions).items():
            is_tied[row_of[freedom]] = True
            for other, factor in factors.items():
                follows[row_of[freedom], other] = factor
    # With T for the deck's motion, (u − T m) of a tied freedom is A (u − T m) of the free ones.
    on_free = csr_array(follows)
    on_masters = whole.matrix - on_free[:, whole.freedoms] @ whole.matrix
    return solver.Ties(whole.freedoms[is_tied], csr_array(on_masters[is_tied]), on_free[is_tied])


def held_directions(mesh: Mesh, lines: Sequence[RafterLine]) -> Floats:
    """For each node, the (2, 2) sum of a aᵀ over the plan directions a in which a deck holds it."""
    held = np.where((mesh.diaphragm >= 0)[:, None, None], np.eye(2), 0.0)
    for node, across in _held_across(lines).items():
        held[node] = np.outer(across, across)
    for line in lines:
        held[line.anchors] += np.outer(line.along, line.along)
    return held


def _holding_every_node(
    framing: Framing, constraints: Sequence[DiaphragmConstraint], lines: Sequence[RafterLine]
) -> solver.Ties:
    """The ties by which each node of a diaphragm follows its masters."""
    mesh = framing.mesh
    tied = np.flatnonzero(mesh.diaphragm >= 0)
    rows = [np.zeros(0, dtype=np.int64)]
    columns = [np.zeros(0, dtype=np.int64)]
    values = [np.zeros(0)]
    for n, own in rows_by_group(mesh.diaphragm[tied]).items():
        if membrane := constraints[n].membrane:
            rafters = [line for line in lines if mesh.diaphragm[line.anchors[0]] == n]
            motion = fastened_motion(mesh, membrane, tied[own], rafters)
        else:
            motion = constraints[n].motion_matrix(mesh.points[tied[own], :2])
        entries = motion.tocoo()
        (row, master), value = entries.coords, entries.data
        node, freedom = np.divmod(row, PLAN_FREEDOMS)
        rows.append(PLAN_FREEDOMS * own[node] + freedom)
        columns.append(constraints[n].masters.start + master)
        values.append(value)
    shape = (PLAN_FREEDOMS * len(tied), sum(constraint.master_count for constraint in constraints))
    matrix = csr_array((np.concatenate(values), (np.concatenate(rows), np.concatenate(columns))), shape=shape)
    matrix.eliminate_zeros()
    is_held = np.ones((len(tied), PLAN_FREEDOMS), dtype=bool)
    is_held[:, TURN] = _turns_with_its_deck(framing, constraints, tied)
    return solver.Ties(np.add.outer(FREEDOMS * tied, [UX, UY, RZ])[is_held], matrix[is_held.ravel()])


def _turns_with_its_deck(framing: Framing, constraints: Sequence[DiaphragmConstraint], nodes: Ints) -> Bools:
    """For each of some nodes of diaphragms, whether its deck holds its turning in plan.

    A deck that shears does not turn its joints, or it would borrow a stiffness from the weak axes of the beams. But it
    holds both ends of an arm to a member that is off the joint, and so holds that joint.
    """
    segments, deck = framing.mesh.segments, framing.mesh.diaphragm[nodes]
    is_rigid = np.array([constraint.rigid for constraint in constraints], dtype=bool)
    is_diaphragm = np.array([diaphragm.action != "none" for diaphragm in framing.diaphragms], dtype=bool)
    has_arm = np.isin(nodes, segments.nodes[norm(segments.arms[..., :2]) > ROUNDING])
    return np.asarray(is_rigid[deck] | (is_diaphragm[deck] & has_arm))


def _held_across(lines: Sequence[RafterLine]) -> dict[int, Floats]:
    """For each node of a rafter line, the plan direction square to it; zero where lines cross."""
    across: dict[int, Floats] = {}
    for line in lines:
        square = np.array([-line.along[1], line.along[0]])
        for node in line.nodes.tolist():
            crosses = node in across and abs(across[node] @ square) < tol.SAME_RAFTER_LINE
            across[node] = np.zeros(2) if crosses else square
    return across


def _conditions(lines: Sequence[RafterLine]) -> list[_Condition]:
    """No node moves across its line relative to the deck, and the anchors of a line do not move along it on average."""
    across = [
        _moving(np.array([node]), direction) for node, direction in _held_across(lines).items() if direction.any()
    ]
    return [*across, *(_moving(line.anchors, line.along) for line in lines)]


def _moving(nodes: Ints, direction: Floats) -> _Condition:
    """The sum of the movements of some nodes in one plan direction."""
    return {
        FREEDOMS * node + component: factor
        for node in nodes.tolist()
        for component, factor in zip((UX, UY), direction.tolist(), strict=True)
        if abs(factor) > ROUNDING
    }


def _coupled(conditions: Sequence[_Condition]) -> list[list[_Condition]]:
    """The conditions in groups that share no freedom."""
    first_with: dict[int, int] = {}
    pairs = [(n, first_with.setdefault(freedom, n)) for n, condition in enumerate(conditions) for freedom in condition]
    groups = rows_by_group(components(len(conditions), np.array(pairs)))
    return [[conditions[n] for n in group] for group in groups.values()]


def _solved(conditions: Sequence[_Condition]) -> dict[int, _Condition]:
    """One freedom for each independent condition, as factors on the freedoms that stay free."""
    freedoms = np.array(sorted({freedom for condition in conditions for freedom in condition}))
    matrix = np.array([[condition.get(freedom, 0.0) for freedom in freedoms.tolist()] for condition in conditions])
    upper, order = qr(matrix, mode="r", pivoting=True)
    rank = int((abs(upper.diagonal()) > _INDEPENDENT).sum())
    factors = -solve_triangular(upper[:rank, :rank], upper[:rank, rank:])
    tied, free = freedoms[order[:rank]].tolist(), freedoms[order[rank:]].tolist()
    return {
        freedom: {other: factor for other, factor in zip(free, row.tolist(), strict=True) if abs(factor) > ROUNDING}
        for freedom, row in zip(tied, factors, strict=True)
    }
