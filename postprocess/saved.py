"""Reading a results folder."""

from __future__ import annotations

import io
import json
import tomllib
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

Entry = dict[str, Any]
"""A point, design or other object of summary.json."""

PICTURES = "pictures"


class Saved:
    """The summary, the resolved case (empty if there is none) and the tables of one run."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder.absolute()
        self.summary: Entry = json.loads((folder / "summary.json").read_bytes())
        case = folder / "resolved-case.toml"
        self.case: Entry = tomllib.loads(case.read_text("utf-8")) if case.is_file() else {}

    def path(self, name: str) -> Path:
        """The file that the summary calls `name`, which must lie in the folder."""
        path = self.folder / name
        if not path.resolve().is_relative_to(self.folder.resolve()):
            raise ValueError(f"{name} is outside the results folder")
        return path

    def table(self, name: str, rows: slice = slice(None)) -> pd.DataFrame:
        """Read a CSV file, or a slice of its rows if it holds only numbers and times.

        Skipping lines before they are parsed is what keeps years of minutes quick.
        """
        import pandas as pd

        from pvtherm.storage.tables import unguarded

        if not self.path(name).is_file():
            raise ValueError(f"{name} is missing")
        with self.path(name).open("rb", buffering=1 << 20) as stream:
            text = b"".join([next(stream), *islice(stream, rows.start, rows.stop, rows.step)])
        table = pd.read_csv(io.BytesIO(text), keep_default_na=False, na_values=[""])
        return table.rename(columns=unguarded)

    def runs(self) -> list[Entry]:
        """The summary's entries that stand for a field solution each."""
        points = self.summary.get("points")  # a sweep's is their number
        return [
            *self.summary.get("field_points", []),
            *(points if isinstance(points, list) else []),
        ]
