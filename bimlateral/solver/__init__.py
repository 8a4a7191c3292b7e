"""Linear finite elements on arrays: segments, shells and plates. The solver knows no IFC and no design code.

`structure` describes the input. `factorize` assembles it (`assembly`), makes sure that it stands (`mechanisms`) and
factors it (`superelements`, `factoring`). The `Stiffness` that results solves load cases, each set to a `Solution`.

A freedom is one of the six components of a node's motion. A coordinate is an unknown of the equations: a freedom that
is neither restrained nor tied, or a master of a diaphragm.
"""

from bimlateral.solver.geometric import BucklingError, Preload
from bimlateral.solver.mechanisms import MechanismError, Motion
from bimlateral.solver.solution import Solution
from bimlateral.solver.stiffness import Stiffness, factorize
from bimlateral.solver.structure import (
    LineLoads,
    Links,
    Loads,
    MasterSprings,
    Plates,
    Pretensions,
    Segments,
    Shells,
    Structure,
    Ties,
)
from bimlateral.solver.superelements.condensing import SuperelementStore
from bimlateral.solver.vibration import Modes, modes

__all__ = [
    "BucklingError",
    "LineLoads",
    "Links",
    "Loads",
    "MasterSprings",
    "MechanismError",
    "Modes",
    "Motion",
    "Plates",
    "Preload",
    "Pretensions",
    "Segments",
    "Shells",
    "Solution",
    "Stiffness",
    "Structure",
    "SuperelementStore",
    "Ties",
    "factorize",
    "modes",
]
