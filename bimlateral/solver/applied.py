"""Loads as the equations take them: on the nodes and masters alone."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from bimlateral.arrays import Floats
from bimlateral.solver.components import FREEDOMS, UX
from bimlateral.solver.spans import FixedEndForces, fixed_end_forces
from bimlateral.solver.structure import LineLoads, Loads, Pretensions
from bimlateral.solver.superelements.condensing import CondensedStructure, SuperelementLoads
from bimlateral.solver.validation import check_loads


class AppliedLoads(NamedTuple):
    """Some load cases, with the line loads replaced by equivalent nodal loads."""

    nodal: csr_array
    """(freedoms, cases): the loads on the nodes, less the fixed-end forces."""
    masters: Floats
    """(cases, masters)."""
    lines: LineLoads
    fixed_end: FixedEndForces
    in_superelements: SuperelementLoads


def applied_to(condensed: CondensedStructure, loads: Loads) -> AppliedLoads:
    """The loads in the form in which every stiffness state of a structure takes them."""
    assembly = condensed.whole
    check_loads(loads, assembly.structure)
    segments, cases, size = assembly.segments, len(loads.nodal), assembly.size
    fixed_end = fixed_end_forces(segments, loads.lines)
    if loads.pretensions:
        fields = zip(fixed_end, _held_tight(loads.pretensions), strict=True)
        fixed_end = FixedEndForces._make(np.concatenate(field) for field in fields)
    on_nodes = loads.nodal.reshape(cases, size)
    case, freedom = np.divmod(np.flatnonzero(on_nodes != 0), size)
    nodal = csr_array((on_nodes[case, freedom], (freedom, case)), shape=(size, cases))
    if len(fixed_end.segment):
        # The twelve forces are four vectors: a force and a moment at each end.
        in_global_axes = fixed_end.forces.reshape(-1, 4, 3) @ segments.axes[fixed_end.segment]
        forces, moments = in_global_axes[:, 0::2], in_global_axes[:, 1::2]
        moments += np.cross(assembly.structure.segments.arms[fixed_end.segment], forces)
        places = segments.elements.freedoms[fixed_end.segment].ravel(), fixed_end.case.repeat(2 * FREEDOMS)
        nodal = nodal - csr_array((in_global_axes.ravel(), places), shape=(size, cases))
    return AppliedLoads(nodal, loads.masters, loads.lines, fixed_end, condensed.loads_of(nodal))


def _held_tight(pretensions: Pretensions) -> FixedEndForces:
    """The forces on the ends of segments that are drawn tight between held nodes."""
    forces = np.zeros((len(pretensions.segment), 2 * FREEDOMS))
    forces[:, UX], forces[:, FREEDOMS + UX] = -pretensions.force, pretensions.force
    return FixedEndForces(pretensions.case, pretensions.segment, forces)
