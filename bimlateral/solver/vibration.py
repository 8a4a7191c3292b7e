"""Natural modes from the flexibility F and the mass M on the masters.

A mode satisfies F M φ = φ / ω². With M = R Rᵀ that is the symmetric problem (Rᵀ F R) y = y / ω², where y = Rᵀ φ.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from bimlateral.arrays import Floats, Ints, rows_by_group
from bimlateral.precision import ROUNDING

_NO_MASS = 1e-12
"""An eigenvalue of the mass matrix, scaled to a unit diagonal, that is no greater is a motion with no mass."""

_RIGID_MODE = 1e-12
"""A mode whose 1 / ω² is no more than this share of the first one's is a million times quicker. It is left out, since
its period would be rounding error."""


@dataclass(frozen=True, eq=False)
class Modes:
    """The periods and shapes of free vibration."""

    periods: Floats
    """(modes,), longest first."""
    shapes: Floats
    """(modes, masters), each with φᵀ M φ = 1."""


@dataclass(frozen=True, eq=False)
class _MassRoot:
    """R, (masters, independent masses), for which M = R Rᵀ. It has one dense block for each floor."""

    blocks: list[tuple[Ints, Floats]]
    """The masters of each, and its rows of R."""

    def transposed_times(self, matrix: Floats) -> Floats:
        """The product of Rᵀ and a matrix."""
        return np.vstack([matrix[:0], *(block.T @ matrix[masters] for masters, block in self.blocks)])


def modes(flexibility: Floats, mass: Floats, *, most: int | None = None) -> Modes:
    """One mode for each independent mass, or at `most` so many of the slowest. Massless masters follow statically."""
    if mass.shape != flexibility.shape or not (np.isfinite(mass).all() and np.isfinite(flexibility).all()):
        raise ValueError("the flexibility and the mass must be finite and of the same shape")
    # Masses and rotary inertias differ in unit, so they are compared after scaling to a unit diagonal.
    scale = np.sqrt(np.where(mass.diagonal() > 0, mass.diagonal(), 1))
    root = _mass_root(mass, scale)

    under_root = root.transposed_times(flexibility)
    symmetric, count = root.transposed_times(under_root.T), len(under_root)
    if most is None or most >= count:
        inverse_omega_squared, vectors = np.linalg.eigh(symmetric)
    else:
        inverse_omega_squared, vectors = eigh(symmetric, subset_by_index=(count - most, count - 1))
    largest = inverse_omega_squared.max(initial=0)
    if (inverse_omega_squared < -ROUNDING * largest).any():
        raise ValueError("the flexibility must be positive definite")
    slowest_first = np.flatnonzero(inverse_omega_squared > _RIGID_MODE * largest)[::-1]
    inverse_omega_squared, vectors = inverse_omega_squared[slowest_first], vectors[:, slowest_first]

    # φ = ω² F R y is the deflection under the mode's inertia forces.
    shapes = (vectors / inverse_omega_squared).T @ under_root
    shapes /= np.linalg.norm(root.transposed_times(shapes.T), axis=0)[:, None]
    if shapes.size:
        # A shape's sign is arbitrary, so its greatest component is made positive.
        greatest = np.abs(shapes * scale).argmax(axis=1)
        shapes *= np.sign(shapes[np.arange(len(shapes)), greatest])[:, None]
    return Modes(2 * np.pi * np.sqrt(inverse_omega_squared), shapes)


def _mass_root(mass: Floats, scale: Floats) -> _MassRoot:
    """The root of the mass matrix. Each floor is a block of M, and is taken by itself."""
    _, block = connected_components(csr_array(mass != 0), directed=False)
    roots = []
    for masters in rows_by_group(block).values():
        scaled = mass[np.ix_(masters, masters)] / np.outer(scale[masters], scale[masters])
        values, vectors = np.linalg.eigh(scaled)
        if (values < -ROUNDING).any() or not np.allclose(scaled, scaled.T):
            raise ValueError("the mass must be symmetric and positive semidefinite")
        has_mass = values > _NO_MASS
        roots.append((masters, scale[masters, None] * vectors[:, has_mass] * np.sqrt(values[has_mass])))
    return _MassRoot(roots)
