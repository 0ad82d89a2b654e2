import json
from pathlib import Path

import pytest

from pvtherm.solvers.errors import ConvergenceError
from pvtherm.verification import conduction
from pvtherm.verification.catalogue import BENCHMARKS, choose


def test_prints_a_verdict_and_leaves_no_files(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    done = cli("verify", "Slab", "slab", "--full")
    assert done.exit_code == 0
    assert "4597" in done.stdout  # 40 K over 8.701e-3 m2 K/W
    assert "2 passed, 0 missed" in done.stdout
    assert not list(tmp_path.iterdir())


def test_a_miss_exits_1_and_is_saved_with_a_report(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(conduction, "fin_efficiency", lambda *_: 0.5)
    done = cli("verify", "fin", "slab", "--jobs", 1, "--out", tmp_path)
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert done.exit_code == 1
    assert done.stdout.count("MISS") == 3
    assert summary["counts"] == {"pass": 2, "miss": 3, "info": 0}
    assert [entry["passed"] for entry in summary["benchmarks"]] == [False, True]
    assert len((tmp_path / "checks.csv").read_text().splitlines()) == 6
    assert "Straight fin" in (tmp_path / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("saved", [False, True])
def test_a_failed_solve_is_a_miss_and_stops_no_other(cli, tmp_path, monkeypatch, saved):
    def diverge(refine):
        raise ConvergenceError("the flow diverged")

    monkeypatch.setattr(conduction, "fin", diverge)
    done = cli("verify", "fin", "slab", "--jobs", 1, *(["--out", tmp_path] if saved else []))
    assert done.exit_code == 1
    assert "2 passed, 1 missed" in done.stdout
    assert done.stderr.count("fin: the flow diverged") == 1


def test_an_unknown_name_is_bad_input(cli):
    done = cli("verify", "slab", "greatz")
    assert done.exit_code == 2
    assert "Did you mean graetz?" in done.stderr


def test_the_slow_benchmarks_run_in_the_full_tier_or_by_name():
    assert choose([], full=True) == list(BENCHMARKS.values())
    assert BENCHMARKS["shedding"] not in choose([], full=False)
    assert choose(["shedding"], full=False) == [BENCHMARKS["shedding"]]


def test_the_manual_lists_every_benchmark():
    page = (Path(__file__).parents[3] / "docs" / "validation.md").read_text(encoding="utf-8")
    assert [name for name in BENCHMARKS if f"`{name}`" not in page] == []
