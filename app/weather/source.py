"""Find a weather file and get its text, within the limits on size."""

from __future__ import annotations

import importlib.util
from pathlib import Path

from pvtherm.case.schema.weather import Weather
from pvtherm.errors import InputError
from pvtherm.runtime.limits import MAX_WEATHER_ROWS, refuse_above
from pvtherm.storage.text import decode, read_bytes

PVLIB_SCHEME = "pvlib:"
TOO_LONG = "Split the file, or average it over longer steps."

_UNREADABLE = {
    b"\xd0\xcf\x11\xe0": "is an old or protected Excel file. Save it as xlsx or CSV.",
    b"\x1f\x8b": "is compressed. Unpack it first.",
    b"%PDF": "is a PDF. Export the table as CSV.",
    b"\x89HDF": "is a NetCDF or HDF file. Export the site's series as CSV.",
    b"CDF\x01": "is a NetCDF file. Export the site's series as CSV.",
    b"PAR1": "is a Parquet file. Export it as CSV.",
}


def locate(file: str | None, folder: Path) -> Path:
    """The file that weather.file names, forgiving backslashes and letter case as Windows does."""
    name = (file or "").strip().strip('"').replace("\\", "/")
    if not name:
        raise InputError('weather.file is not set. Add file = "weather.csv" under [weather].')
    if name.startswith(PVLIB_SCHEME):
        folder, name = _pvlib_data(), Path(name.removeprefix(PVLIB_SCHEME)).name
    try:
        path = _in_any_case(folder / Path(name).expanduser())
        if path.exists():
            return path
    except (OSError, ValueError, RuntimeError):
        raise InputError(f'weather.file: "{name[:200]}" is not a path that can be read.') from None
    if (folder / path.name).is_file():
        remedy = f'To use the one beside the case, set weather.file = "{path.name}".'
    else:
        remedy = "Paths in weather.file are relative to the case folder."
    raise InputError(f'The weather file "{name}" was not found from {folder}. {remedy}')


def weather_text(path: Path, options: Weather, first: int = -1) -> str:
    """The file as text, or the whole lines in its `first` bytes. A workbook gives tabbed text."""
    start = read_bytes(path, first=8)
    for mark, reason in _UNREADABLE.items():
        if start.startswith(mark):
            raise InputError(f"{path.name} {reason}")
    if start.startswith(b"PK\x03\x04"):
        from pvtherm.weather.workbook import workbook_text

        return workbook_text(path, options)
    if path.stat().st_size > MAX_WEATHER_ROWS:
        refuse_above(_count_lines(path), MAX_WEATHER_ROWS, f"rows in {path.name}", TOO_LONG)
    data = read_bytes(path, first=first)
    text = decode(data, path.name, options.encoding)
    return text[: text.rfind("\n") + 1] if len(data) == first else text


def _count_lines(path: Path) -> int:
    lines = 0
    with path.open("rb") as file:
        while lines <= MAX_WEATHER_ROWS and (block := file.read(1 << 22)):
            lines += block.count(b"\n") or block.count(b"\r")
    return lines


def _pvlib_data() -> Path:
    """pvlib's data folder, found without the cost of importing it."""
    spec = importlib.util.find_spec("pvlib")
    if spec is None or spec.origin is None:
        raise InputError("weather.file names a file of pvlib, which is not installed.")
    return Path(spec.origin).parent / "data"


def _in_any_case(path: Path) -> Path:
    if path.exists() or path.parent == path:
        return path
    parent = _in_any_case(path.parent)
    entries = parent.iterdir() if parent.is_dir() else ()
    matches = [entry for entry in entries if entry.name.casefold() == path.name.casefold()]
    return matches[0] if len(matches) == 1 else path
