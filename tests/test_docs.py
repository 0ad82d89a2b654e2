"""The manual's commands and Python run and print what it shows, and its links resolve.

Coolers and other mountings run with correlations, so their figures are not compared. Set
PVTHERM_FULL_DOCS=1 to run those steps as written too, and compare them.
"""

import os
import re
import shlex
import tomllib
from pathlib import Path

import pytest

import pvtherm
from pvtherm.case import file as casefile
from pvtherm.cli import COMMANDS

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FULL = bool(os.environ.get("PVTHERM_FULL_DOCS"))
FENCED = re.compile(r"^```(\w*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)
NUMBER = re.compile(r"-?\d+(?:\.\d+)?")
ONLY_IN_FULL = re.compile(r"(Report:|sized, fields).*")

every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page):
    return FENCED.findall((ROOT / page).read_text("utf-8"))


def prose(page):
    return FENCED.sub("", page.read_text("utf-8"))


def assert_printed(shown, printed, figures):
    """Each line shown was printed, with its figures within 2 %."""

    def wording(line):
        return NUMBER.sub("#", line).replace("─", "").replace(os.sep, "/").split()

    def numbers(line):
        return [float(number) for number in NUMBER.findall(line)]

    for line in filter(wording, shown.splitlines()):
        alike = [
            numbers(other) for other in printed.splitlines() if wording(other) == wording(line)
        ]
        assert alike, f"{line!r} is not in:\n{printed}"
        assert not figures or pytest.approx(numbers(line), rel=0.02) in alike, printed


@pytest.fixture
def follow(cli, capsys, tmp_path, monkeypatch):
    """Do as a page says in an empty folder, and return the names that its Python defines.

    The page's TOML blocks, joined, are `case`. A text block is the output of the block before.
    """
    monkeypatch.chdir(tmp_path)
    changed = []
    if not FULL:
        monkeypatch.setattr(casefile, "read_case", shortened(casefile.read_case, changed))

    def command(line):
        program, *words = shlex.split(line, comments=True)
        if program != "pvtherm":
            return ""
        done = cli(*words, *["--no-plots"] * (words[0] in ("run", "size") and not FULL))
        assert done.exit_code == 0, done.output
        return done.stdout

    def run(page, case=None):
        tables, printed, names = "", "", {}
        for language, text in blocks(page):
            if language == "toml":
                tables += text
                Path(case).write_text(tables, "utf-8")
            elif language == "sh":
                printed = "".join(map(command, text.splitlines()))
            elif language == "python":
                exec(text, names)
                printed = capsys.readouterr().out
            elif printed:
                shown = text if FULL else ONLY_IN_FULL.sub("", text)
                assert_printed(shown, printed, figures=not changed)
        return names

    return run


def shortened(read_case, changed):
    def read(path, overrides=None):
        tables = read_case(path, overrides)
        designs = tables.get("cooling", {})
        quick = {f"cooling.{name}.coefficients": "correlation" for name in designs}
        if "size" in tables:
            quick |= {"weather.start": "07-01", "weather.end": "07-02", "size.confirm": False}
        if {"type", "pitch"} & set(tables.get("mounting", {})):
            quick["convection.model"] = "watmuff"
        changed.extend(quick)
        return casefile.with_overrides(tables, quick)

    return read


def test_readme(follow):
    high, low = follow("README.md")["results"], pvtherm.load_results("day")
    assert high.timeseries["h_front"].mean() < low.timeseries["h_front"].mean()  # thinner air


def test_tutorial(follow):
    names = follow("docs/tutorial.md", case="site/case.toml")
    assert pvtherm.load_results("site/results-size")["search"]["mass"] <= 15
    assert names["pumped"]["cost_max"] > 0


def test_python_page(follow, cli):
    cli("new", "my-case")
    names = follow("docs/api.md")
    assert names["same"] == names["results"]


def test_architecture(follow):
    names = follow("docs/architecture.md")
    air, side = names["air"], names["side"]
    rayleigh = 9.81 * air.expansion * 10 * side**3 / (air.kinematic_viscosity * air.diffusivity)
    de_vahl_davis = 4.519 * (rayleigh / 1e5) ** 0.29  # between his values at Ra 1e5 and 1e6
    assert names["nusselt"] == pytest.approx(de_vahl_davis, rel=0.02)


@every_page
def test_toml_blocks_are_valid_cases(page):
    for language, text in blocks(page):
        if language == "toml":
            casefile.parse_case(tomllib.loads(text))


@every_page
def test_commands_and_make_targets_exist(page):
    text = page.read_text("utf-8")
    code = "\n".join([*(block for _, block in blocks(page)), *re.findall(r"`([^`\n]+)`", text)])
    targets = re.findall(r"^(\w+):", (ROOT / "Makefile").read_text("utf-8"), re.MULTILINE)
    assert set(re.findall(r"^pvtherm ([a-z]+)", code, re.MULTILINE)) <= set(COMMANDS)
    assert set(re.findall(r"^make ([a-z]+)", code, re.MULTILINE)) <= set(targets)


@every_page
def test_links_and_paths_resolve(page):
    text = prose(page)
    for link in re.findall(r'(?:\]\(|src=")(?!https?:)([^)"\s]+)', text):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", prose(target).lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings], link
    folders = "app|benchmarks|cases|docs|geometry|postprocess|solvers|tests"
    for path in re.findall(rf"`((?:{folders})/[\w./-]*)`", text):
        assert (ROOT / path).exists(), path


def test_the_readme_lists_every_page():
    readme = prose(ROOT / "README.md")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
