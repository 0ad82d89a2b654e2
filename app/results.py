"""Saving a study's outcome, and reading it back."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from pvtherm.errors import InputError, require
from pvtherm.outcome import Outcome
from pvtherm.storage.files import to_json
from pvtherm.storage.snapshot import Snapshot
from pvtherm.storage.staging import (
    MANIFEST,
    reading,
    recover,
    refuse_foreign,
    replacing,
    result_files,
)
from pvtherm.version import __version__

if TYPE_CHECKING:
    import pandas as pd

    from pvtherm.case.schema.case import Case

FORMAT_VERSION = 1
SUMMARY = "summary.json"
RESOLVED_CASE = "resolved-case.toml"
REPORT = "report.html"


class Results(Mapping[str, Any]):
    """Saved results. Index it like summary.json: `results["designs"]["uncooled"]`.

    It keeps its summary and its tables, whatever later happens to the folder.
    """

    def __init__(
        self, folder: Path, summary: dict[str, Any], tables: dict[str, Snapshot] | None = None
    ) -> None:
        self.folder = folder
        self.summary = summary
        self._tables = _tables_in(folder) if tables is None else tables

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle from version 0.1 has no tables. Its folder's serve, if the run is the same."""
        vars(self).update({"_tables": {}} | state)
        if "_tables" not in state:
            with suppress(InputError):
                if (saved := load_results(self.folder)) == self:
                    self._tables = saved._tables

    def __getitem__(self, name: str) -> Any:
        return self.summary[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.summary)

    def __len__(self) -> int:
        return len(self.summary)

    def __repr__(self) -> str:
        return f"<Results of the {self['study']} study in {self.folder}>"

    def _repr_html_(self) -> str:
        """The headline, for a notebook."""
        from pvtherm.studies.headline import as_html

        return as_html(self.summary, self.folder)

    def table(self, name: str) -> pd.DataFrame:
        """Read NAME.csv. Its `time` column, if any, becomes the index."""
        from pvtherm.storage.tables import read_csv

        with self._open(Path(f"{name}.csv").as_posix()) as stream:
            return read_csv(stream)

    @property
    def timeseries(self) -> pd.DataFrame:
        """An energy study's table, with a row for each row of weather."""
        return self.table("timeseries")

    def _open(self, file: str) -> IO[bytes]:
        if file in self._tables:
            if stream := self._tables[file].open():
                return stream
            raise InputError(
                f"{self.folder / file} has changed since these results were read, and was too "
                "large to keep a copy of. Run the case again, with a folder of its own as out."
            )
        # Any other table there is the user's, unless a later run has written it.
        if (self.folder / file).is_file() and file not in result_files(self.folder):
            return (self.folder / file).open("rb")
        raise InputError(f"The results in {self.folder} have no table {file}.")


def load_results(folder: str | os.PathLike[str]) -> Results:
    """Open a results folder, or the results of a case folder."""
    require("folder", folder, "a path", str, os.PathLike)
    given = Path(folder).expanduser()
    given = given.parent if given.name == SUMMARY else given
    for candidate in (given, given / "results"):
        recover(candidate)
        if (candidate / SUMMARY).is_file():
            with reading(candidate):
                return Results(candidate.absolute(), _read_summary(candidate / SUMMARY))
    raise InputError(f"{given} holds no {SUMMARY}. Name a folder that pvtherm wrote results to.")


def check_destination(folder: Path) -> None:
    """Refuse, before any work is done, a folder that results cannot be saved in."""
    recover(folder)
    refuse_foreign(folder, [SUMMARY, RESOLVED_CASE, MANIFEST])
    existing = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    if not os.access(existing, os.W_OK):
        raise InputError(f"{existing} cannot be written to. Choose another folder with --out.")


def save_results(
    outcome: Outcome, folder: Path, name: str, study: str, case: Case | None = None
) -> Results:
    """Replace the results in a folder, all together or not at all."""
    summary = {
        "format_version": FORMAT_VERSION,
        "pvtherm_version": __version__,
        "name": name,
        "study": study,
        "converged": outcome.converged,
        "warnings": list(dict.fromkeys(outcome.warnings)),
    } | outcome.summary
    with replacing(folder) as staging:
        (staging / SUMMARY).write_text(to_json(summary), encoding="utf-8")
        if case is not None:
            from pvtherm.case.file import dump_case

            (staging / RESOLVED_CASE).write_text(dump_case(case), "utf-8", errors="replace")
        for table_name, table in outcome.tables.items():
            from pvtherm.storage.tables import write_csv

            write_csv(table, _inside(staging, f"{table_name}.csv"))
        for field_name, mesh in outcome.fields.items():
            mesh.write(_inside(staging, f"{field_name}.vtu"), file_format="vtu")
        # Read before the folder is unlocked, since another run may be waiting to write to it.
        files, home = [f"{name}.csv" for name in outcome.tables], folder.absolute()
        tables = {file: Snapshot.take(staging / file, home / file) for file in files}
        return Results(home, _read_summary(staging / SUMMARY), tables)


def render_results(results: Results) -> list[str]:
    """Make the pictures and the report from saved numbers, and return any warnings."""
    from pvtherm.postprocess.render import render

    with replacing(results.folder, keep=True) as staging:
        if not (staging / SUMMARY).is_file():
            raise InputError(
                f"{results.folder} has lost its {MANIFEST}, which lists the files of the results. "
                "Restore it, or run the case again with another --out."
            )
        return list(render(staging))


def _tables_in(folder: Path) -> dict[str, Snapshot]:
    """Keep the tables that the manifest lists or, where that is lost, all that may be results."""
    paths = [folder / name for name in result_files(folder)]
    paths = paths or [*folder.glob("*.csv"), *folder.glob("*/*.csv")]
    return {
        path.relative_to(folder).as_posix(): Snapshot.take(path)
        for path in paths
        if path.suffix == ".csv" and path.is_file()
    }


def _inside(folder: Path, name: str) -> Path:
    path = folder / name
    if not path.resolve().is_relative_to(folder.resolve()):
        raise InputError(f"{name} cannot be the name of a results file.")
    path.parent.mkdir(parents=True, exist_ok=True)
    return path


def _read_summary(path: Path) -> dict[str, Any]:
    try:
        summary: dict[str, Any] = json.loads(path.read_bytes())
        newer = summary["format_version"] > FORMAT_VERSION
        complete = {"study", "converged", "warnings"} <= summary.keys()
    except (ValueError, KeyError, TypeError):
        newer = complete = False
    if newer:
        raise InputError(
            f"{path} has format_version {summary['format_version']}, and pvtherm {__version__} "
            f"reads up to {FORMAT_VERSION}. Upgrade pvtherm."
        )
    if not complete:
        raise InputError(f"{path} is damaged, or is not pvtherm's. Run the case again.")
    return summary


def render_or_excuse(results: Results) -> list[str]:
    """The numbers are safe by now, and no fault in drawing them should hide that."""
    try:
        return render_results(results)
    except Exception as error:
        return [
            f"The numbers are saved, but the report could not be made ({error}). "
            f"To try again: pvtherm plot {results.folder}"
        ]
