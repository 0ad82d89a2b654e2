"""How hot a PV panel gets, what that costs, and what a cooler wins back."""

from pvtherm.version import __version__ as __version__

TYPE_CHECKING = False  # importing it from typing would delay the command's handling of Ctrl-C
if TYPE_CHECKING:
    from typing import Any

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


def __getattr__(name: str) -> "Any":
    """Import the public names on first use, so that the command line starts quickly."""
    from importlib import import_module

    if name not in _HOMES:
        raise AttributeError(f"module 'pvtherm' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)
