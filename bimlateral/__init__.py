"""Lateral and gravity checks straight from an IFC building model."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from bimlateral.errors import InputError, OutOfRangeError

if TYPE_CHECKING:
    from bimlateral.criteria import Criteria
    from bimlateral.designing import design
    from bimlateral.pipeline import analyze, read
    from bimlateral.results import Results

__version__ = "0.5.0"
__all__ = ["Criteria", "InputError", "OutOfRangeError", "Results", "analyze", "design", "read"]

# Imported on first use, so that `bimlateral --help` answers at once.
_HOMES = {
    "Criteria": "criteria",
    "Results": "results",
    "analyze": "pipeline",
    "design": "designing",
    "read": "pipeline",
}


def __getattr__(name: str) -> Any:
    if name in _HOMES:
        return getattr(import_module(f"bimlateral.{_HOMES[name]}"), name)
    if name in ("codes", "records", "sections", "units"):
        return import_module(f"bimlateral.{name}")
    raise AttributeError(f"module 'bimlateral' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
