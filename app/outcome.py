"""What a study hands back, before anything is written."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import meshio
    import pandas as pd


@dataclass
class Outcome:
    """A study's numbers, in the units of the result files (SI, degrees Celsius).

    `summary` joins the common keys in summary.json. A table is saved as `NAME.csv`, without its
    index, and a field as `NAME.vtu`. A name may hold a folder, as in "fields/front-5".
    """

    summary: dict[str, Any] = field(default_factory=dict)
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    fields: dict[str, meshio.Mesh] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    converged: bool = True
