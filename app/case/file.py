"""From a case folder and overrides to a checked `Case`, and back to TOML."""

import copy
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from types import NoneType
from typing import Any

from pydantic import ValidationError

from pvtherm.case.examples import example_names
from pvtherm.case.faults import fault_in
from pvtherm.case.pan import pan_note, with_pan_values
from pvtherm.case.schema.case import Case
from pvtherm.case.schema.messages import explain
from pvtherm.case.typed_toml import DEEPEST, parse_toml, parse_value, too_deep
from pvtherm.errors import InputError, require
from pvtherm.runtime.limits import MAX_CASE_BYTES, refuse_above
from pvtherm.storage.files import plain
from pvtherm.storage.text import read_text

AnyCase = str | os.PathLike[str] | Mapping[str, Any]

CASE_FILE = "case.toml"
_MOST_FAULTS_SHOWN = 10
_WEATHER_SUFFIXES = (".csv", ".epw", ".tm2", ".xlsx")
_EITHER_OR = [
    ("surface.temperature", "surface.irradiance"),
    ("channel.speed", "channel.mass_flow"),
    ("fins.airflow", "fins.speed"),
    *(
        tuple(f"channel.{wall}.{name}" for name in ("temperature", "heat_flux", "irradiance"))
        for wall in ("lower", "upper")
    ),
]


def load_case(case: AnyCase, overrides: Mapping[str, Any] | None = None) -> tuple[Case, Path]:
    """Return the case in a folder, a TOML file or a dict, and where its paths start from."""
    require("case", case, "a path or a dict", str, os.PathLike, Mapping)
    require("overrides", overrides, "a dict", Mapping, NoneType)
    if isinstance(case, Mapping):
        tables = with_overrides(with_overrides({}, case), overrides or {})
        return parse_case(tables, folder=Path.cwd()), Path.cwd()
    path = find_case(case)
    source = f"{path}, with overrides" if overrides else str(path)
    return parse_case(read_case(path, overrides), source, path.parent), path.parent


def find_case(case: str | os.PathLike[str]) -> Path:
    """Return the TOML file that a user's path stands for."""
    path = Path(case).expanduser()
    if path.is_file() and path.suffix.lower() in _WEATHER_SUFFIXES:
        raise InputError(
            f"{path} is not a case. If it is weather, start a case with pvtherm new DIR, and name "
            "the file there in weather.file."
        )
    if path.is_file():
        return path
    if not path.is_dir():
        example = f" --from {path.name}" if path.name in example_names() else ""
        raise InputError(f"There is no case at {path}. Make one: pvtherm new {path}{example}")
    for name in (CASE_FILE, f"{CASE_FILE}.txt"):  # Notepad adds .txt, and Windows hides it
        for found in sorted(path.iterdir(), reverse=True):
            if found.name.lower() == name and found.is_file():
                return found
    raise InputError(f"{path} holds no {CASE_FILE}. Name the case's folder, or its TOML file.")


def case_name(path: Path) -> str:
    """Name a case after its folder, or after its file if that is not the usual one."""
    usual = path.name.lower().startswith(CASE_FILE)
    return (path.resolve().parent.name or "case") if usual else path.stem


def read_case(path: Path, overrides: Mapping[str, Any] | None = None) -> dict[str, Any]:
    """Return the file's tables with the overrides applied, not yet checked."""
    remedy = "Is this the case file?"
    refuse_above(path.stat().st_size, MAX_CASE_BYTES, f"bytes in {path}", remedy)
    return with_overrides(parse_toml(read_text(path), str(path)), overrides or {})


def parse_case(data: dict[str, Any], source: str = "case", folder: Path = Path()) -> Case:
    """Check a case's tables, whose paths start from `folder`. InputError names each faulty key."""
    tables = with_pan_values(data, folder)
    try:
        case = Case.model_validate(tables)
    except ValidationError as error:
        faults = explain(error, Case, tables)[:_MOST_FAULTS_SHOWN]
        if tables is not data and any(fault.lower().startswith("module") for fault in faults):
            faults.append(pan_note(data))
    else:
        if not (fault := fault_in(case)):
            return case
        faults = [fault]
    separator = "\n  " if len(faults) > 1 else " "
    raise InputError(separator.join([f"{source}:", *faults] if source else faults))


def parse_overrides(settings: Iterable[str] | None) -> dict[str, Any]:
    """Read the KEY=VALUE arguments of --set. The value `default` removes the key."""
    overrides = {}
    for setting in settings or []:
        name, _, value = setting.partition("=")
        if not name.strip() or not value.strip():
            raise InputError(f"--set {setting}: write KEY=VALUE, as in --set mounting.tilt=30")
        overrides[name.strip()] = None if value.strip() == "default" else parse_value(value)
    return overrides


def with_overrides(data: dict[str, Any], overrides: Mapping[str, Any]) -> dict[str, Any]:
    """Return a copy of a case's tables with dotted keys set. None restores a key's default."""
    data = copy.deepcopy(data)
    for name, value in overrides.items():
        require("a key", name, "text", str)
        if too_deep(value) or len(split_key(name)) > DEEPEST:
            raise InputError(f"{name[:60]} is nested too deeply to be a key of a case.")
    for dotted, value in _with_rivals_removed(overrides).items():
        *tables, last = split_key(dotted)
        node: Any = data
        for step in tables:
            slot = _slot(node, step, dotted)
            node = node.setdefault(slot, {}) if isinstance(node, dict) else node[slot]
        _assign(node, _slot(node, last, dotted), plain(value))
    return data


def split_key(dotted: str) -> list[str]:
    """Split at the dots, except those within a "quoted.name"."""
    steps = [""]
    for index, part in enumerate(dotted.split('"')):
        first, *rest = [part] if index % 2 else part.split(".")
        steps[-1] += first
        steps += rest
    return steps


def dump_case(case: Case) -> str:
    """Return the case as TOML, with every default filled in."""
    import tomli_w

    tables = case.model_dump(mode="json", exclude_none=True, by_alias=True)
    note = "# The case as it was run, with every default. Paths start from the case's folder.\n"
    return note + tomli_w.dumps(tables)


def _with_rivals_removed(overrides: Mapping[str, Any]) -> dict[str, Any]:
    """Where a table takes one of two keys, setting one of them removes the other."""
    given = {name.lower() for name, value in overrides.items() if value is not None}
    rivals = [name for pair in _EITHER_OR if given & set(pair) for name in pair]
    return dict.fromkeys(rivals) | dict(overrides)


def _slot(node: Any, step: str, dotted: str) -> Any:
    if isinstance(node, dict):
        alike = (name for name in node if name.lower() == step.lower())
        return step if step in node else next(alike, step)
    if isinstance(node, list) and step.isdecimal() and int(step) < len(node):
        return int(step)
    raise InputError(f"{dotted} cannot be set: what precedes {step} is not a table that has it.")


def _assign(node: Any, slot: Any, value: Any) -> None:
    if not isinstance(node, dict):
        node[slot] = value
    elif value is None:
        node.pop(slot, None)
    elif isinstance(value, dict) and isinstance(node.get(slot), dict):
        for name, item in value.items():
            _assign(node[slot], name, item)
    else:
        node[slot] = value
