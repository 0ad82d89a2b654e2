"""The generated pages, the stated limits and the package's contents keep up with the code."""

import re
import runpy
import tomllib
from pathlib import Path, PurePosixPath

from pvtherm import limits
from pvtherm.cli import build_app

ROOT = Path(__file__).parents[2]


def test_generated_pages_are_current():
    for name, text in runpy.run_path(str(ROOT / "docs/generate.py"))["pages"]().items():
        assert (ROOT / "docs" / name).read_text("utf-8") == text, "run `make docs`"


def test_every_key_is_described():
    assert "|  |\n" not in (ROOT / "docs/case-reference.md").read_text("utf-8")


def test_the_manual_states_every_command_and_limit():
    page = (ROOT / "docs/cli.md").read_text("utf-8")
    for command in build_app().registered_commands:
        assert f"pvtherm {command.name}" in page
    for name, limit in vars(limits).items():
        assert not name.startswith("MAX_") or f"| {limit:,} |" in page


def test_the_wheel_would_carry_every_source_file():
    setuptools = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]
    for top, folder in setuptools["package-dir"].items():
        for path in (ROOT / folder).rglob("*"):
            inside = PurePosixPath(path.relative_to(ROOT / folder).as_posix())
            if path.is_dir() or re.search(r"__pycache__|results[-\w]*/|(^|/)\.", str(inside)):
                continue
            if path.suffix == ".py":
                assert ".".join([top, *inside.parent.parts]) in setuptools["packages"]
            else:
                patterns = setuptools["package-data"].get(top, [])
                assert any(path in (ROOT / folder).glob(pattern) for pattern in patterns), path
