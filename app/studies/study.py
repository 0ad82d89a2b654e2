"""What every study declares. Each does so in the `study.py` of its folder."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from pvtherm.case.schema.case import Case
from pvtherm.outcome import Outcome
from pvtherm.runtime.context import Context

Entry = Mapping[str, Any]
Run = Callable[[Case, Context], Outcome]


@dataclass(frozen=True)
class Study:
    """One kind of study.

    `solver` and `checker` name its two functions as "module:function", so that a command loads
    only what it uses. A solver is a `Run`. A checker takes the same arguments and solves nothing:
    it returns warnings, or raises InputError.

    `reads` names its tables of the case, apart from those that every study reads, and `instead`
    what to write in place of a table that it ignores.

    The terminal shows `rows` of a summary, with the keys `labels` that tell them apart and the
    keys `results` that answer the question. A sweep keeps the summary's own numbers, and those
    of each of its `groups` under that group's name. `headings` replace the usual ones, and a
    `verdict` in words follows the table.
    """

    solver: str
    checker: str
    reads: tuple[str, ...]
    results: tuple[str, ...]
    labels: tuple[str, ...] = ()
    rows: Callable[[Entry], Sequence[Entry]] = lambda summary: [summary]
    groups: Callable[[Entry], Mapping[str, Entry]] = lambda summary: {}
    headings: Mapping[str, str] = field(default_factory=dict)
    verdict: Callable[[Entry], str] = lambda summary: ""
    instead: Mapping[str, str] = field(default_factory=dict)
