"""How hot a PV panel gets, what that costs, and what a cooler wins back."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from pvtherm.version import __version__ as __version__

if TYPE_CHECKING:
    from pvtherm.api import run
    from pvtherm.cells import cell_temperature
    from pvtherm.errors import InputError
    from pvtherm.modelchain import temperature_model
    from pvtherm.results import Results, load_results
    from pvtherm.solvers.errors import ConvergenceError

__all__ = [
    "ConvergenceError",
    "InputError",
    "Results",
    "cell_temperature",
    "load_results",
    "run",
    "temperature_model",
]

_HOMES = {
    "ConvergenceError": "pvtherm.solvers.errors",
    "InputError": "pvtherm.errors",
    "Results": "pvtherm.results",
    "cell_temperature": "pvtherm.cells",
    "load_results": "pvtherm.results",
    "run": "pvtherm.api",
    "temperature_model": "pvtherm.modelchain",
}


def __getattr__(name: str) -> Any:
    """Import the public names on first use, so that the command line starts quickly."""
    if name not in _HOMES:
        raise AttributeError(f"module 'pvtherm' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)
