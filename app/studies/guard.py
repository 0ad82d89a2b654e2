"""The last look at a study's numbers, before they are saved or returned."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from pvtherm.outcome import Outcome
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.errors import ImpossibleResultError


def refuse_impossible(outcome: Outcome) -> None:
    """Raise if any temperature is below absolute zero, or any output negative, or either infinite.

    The balances have closer bounds of their own, in `solvers/lumped/bounds.py`.
    """
    found = list(_numbers(outcome.summary))
    for table in outcome.tables.values():
        found += table.select_dtypes("number").items()
    for mesh in outcome.fields.values():
        found += [("temperature", block) for block in mesh.cell_data.get("temperature", [])]
    for name, values in found:
        least = _least(name)
        if least is not None:
            numbers = np.atleast_1d(np.asarray(values, float))
            wrong = numbers[(numbers < least) | np.isinf(numbers)]
            if wrong.size:
                raise ImpossibleResultError(f"{name} comes out at {wrong[0]:.4g}")


def _least(name: str) -> float | None:
    """The least value that a quantity of this name can have; None if it has no bound.

    A cooled design's NAME.power has none, since it is net of any pump or fan.
    """
    quantity = name.rpartition(".")[2]
    if quantity.startswith(("temp_", "t98")) or quantity == "temperature":
        return -ZERO_CELSIUS
    return -1e-6 if name == "power" else None


def _numbers(value: Any, name: str = "") -> Iterator[tuple[str, Any]]:
    """Each number of a summary, under its key."""
    if isinstance(value, dict):
        for key, item in value.items():
            if key != "sensitivities":  # they are changes, under the names of the inputs
                yield from _numbers(item, str(key))
    elif isinstance(value, list):
        for item in value:
            yield from _numbers(item, name)
    elif isinstance(value, float):
        yield name, value
