"""The generated pages, the stated limits and the package's contents keep up with the code."""

import json
import re
import runpy
import tomllib
from pathlib import Path

from pvtherm.cli import COMMANDS
from pvtherm.commands.dispatch import build_app
from pvtherm.runtime import limits

ROOT = Path(__file__).parents[3]


def test_generated_pages_are_current():
    for name, text in runpy.run_path(str(ROOT / "docs/generate.py"))["pages"]().items():
        read = json.loads if name.endswith(".json") else str  # pydantic writes 70 or 70.0
        assert read((ROOT / "docs" / name).read_text("utf-8")) == read(text), "run `make docs`"


def test_every_key_is_described():
    assert "|  |\n" not in (ROOT / "docs/case-reference.md").read_text("utf-8")


def test_the_manual_states_every_command_and_limit():
    page = (ROOT / "docs/cli.md").read_text("utf-8")
    for command in build_app(COMMANDS).registered_commands:
        assert f"pvtherm {command.name}" in page
    for name, limit in vars(limits).items():
        assert not name.startswith("MAX_") or f"| {limit:,} |" in page


def test_the_wheel_would_carry_every_source_file():
    setuptools = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]
    assert "packages" not in setuptools  # so that every folder with an __init__.py is found
    folders = {top: ROOT / folder for top, folder in setuptools["package-dir"].items()}
    carried = set()
    for package, patterns in setuptools["package-data"].items():
        top = max((top for top in folders if package.startswith(top)), key=len)
        folder = folders[top].joinpath(*package.removeprefix(top).split("."))
        carried |= {path for pattern in patterns for path in folder.glob(pattern)}
    for path in (path for folder in folders.values() for path in folder.rglob("*")):
        inside = path.relative_to(ROOT).as_posix()
        if path.suffix == ".py":
            assert path.with_name("__init__.py").is_file(), path
        elif path.is_file() and not re.search(r"__pycache__|results[-\w]*/|/\.", inside):
            assert path in carried, path
