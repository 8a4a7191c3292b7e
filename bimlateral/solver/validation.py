"""Refuses malformed input with a `ValueError` that names the first bad item."""

import numpy as np

from bimlateral.arrays import Bools, Floats
from bimlateral.precision import ROUNDING
from bimlateral.solver.components import FREEDOMS
from bimlateral.solver.structure import LineLoads, Loads, Structure


def require(valid: Bools, kind: str, fault: str) -> None:
    """Raise for the first item, counted along the first axis, that is not valid."""
    if not valid.all():
        raise ValueError(f"{kind} {np.argwhere(~valid)[0, 0]} {fault}")


def require_positive(kind: str, **properties: Floats) -> None:
    """Raise for the first item with a property that is not positive and finite."""
    for name, values in properties.items():
        require(np.isfinite(values) & (values > 0), kind, f"needs a positive, finite {name}")


def require_poisson(kind: str, poisson: Floats) -> None:
    """Raise for the first item with a Poisson's ratio that no isotropic material can have."""
    require((poisson > -1) & (poisson <= 1 / 2), kind, "needs a poisson between -1 and 0.5")


def is_fraction(values: Floats) -> Bools:
    """Whether each value lies from 0 to 1, but for rounding."""
    return (values >= -ROUNDING) & (values <= 1 + ROUNDING)


def check_structure(structure: Structure) -> None:
    """Raise for malformed nodes, restraints or ties. Each kind of element checks its own properties."""
    count, ties = len(structure.points), structure.ties
    require(np.isfinite(structure.points), "node", "needs finite coordinates")
    if structure.restrained.shape != (count, FREEDOMS):
        raise ValueError(f"restrained must have shape {(count, FREEDOMS)}, not {structure.restrained.shape}")
    of_elements = zip(("segment", "shell", "plate", "link"), structure.element_nodes, strict=True)
    for kind, nodes in (*of_elements, ("tie", ties.freedoms // FREEDOMS)):
        require((nodes >= 0) & (nodes < count), kind, "names a node that does not exist")
    if ties.matrix.shape[0] != len(ties.freedoms) or not np.isfinite(ties.matrix.data).all():
        raise ValueError("the matrix of the ties needs one finite row for each tied freedom")
    require(np.bincount(ties.freedoms)[ties.freedoms] == 1, "tie", "shares its freedom with another")
    require(~structure.restrained.ravel()[ties.freedoms], "tie", "is on a restrained freedom")


def check_loads(loads: Loads, structure: Structure) -> None:
    """Raise for loads that are not finite, or do not fit the structure."""
    cases = len(loads.nodal)
    for name, values, shape in (
        ("nodal", loads.nodal, (cases, len(structure.points), FREEDOMS)),
        ("master", loads.masters, (cases, structure.ties.matrix.shape[1])),
    ):
        if values.shape != shape:
            raise ValueError(f"{name} loads must have shape {shape}, not {values.shape}")
        if not np.isfinite(values).all():
            raise ValueError(f"{name} loads must be finite")
    _check_line_loads(loads.lines, cases, len(structure.segments.nodes))


def _check_line_loads(lines: LineLoads, cases: int, segments: int) -> None:
    """Raise for a malformed line load, given the numbers of cases and of segments."""
    require((lines.case >= 0) & (lines.case < cases), "line load", "names a case that does not exist")
    require((lines.segment >= 0) & (lines.segment < segments), "line load", "names a segment that does not exist")
    start, end = lines.extent.T
    ordered = (start >= -ROUNDING) & (start <= end + ROUNDING) & (end <= 1 + ROUNDING)
    require(ordered, "line load", "needs an extent that runs forwards within 0 to 1")
    require(np.isfinite(lines.intensity), "line load", "needs a finite intensity")
    if lines.torque is not None:
        require(np.isfinite(lines.torque), "line load", "needs a finite torque")
