"""Nothing lost: results are replaced whole, and other people's files are left alone."""

import errno
import json
import multiprocessing
import os
import signal

import numpy as np
import pandas as pd
import pytest

from pvtherm import InputError, load_results
from pvtherm.outcome import Outcome
from pvtherm.results import render_results, save_results


def save(folder, value, tables=("a", "profiles/b")):
    outcome = Outcome({"value": value}, {name: pd.DataFrame({"x": [value]}) for name in tables})
    return save_results(outcome, folder, "case", "loop")


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def draw(name):
    def render(folder):
        (folder / name).write_text("picture")
        return []

    return render


def test_stale_files_go_and_foreign_files_stay(tmp_path, monkeypatch):
    monkeypatch.setattr("pvtherm.postprocess.render.render", draw("old.png"))
    render_results(save(tmp_path, 1, ["a", "profiles/b", "fields/c"]))
    (tmp_path / "notes.csv").write_text("mine")
    (tmp_path / "profiles/photo.png").write_text("mine")
    save(tmp_path, 2, ["a"])
    expected = {"summary.json", "manifest.json", "a.csv", "notes.csv", "profiles/photo.png"}
    assert set(contents(tmp_path)) == expected
    assert not (tmp_path / "fields").exists()


@pytest.mark.parametrize("name", ["summary.json", "manifest.json", "a.csv", "profiles"])
def test_a_foreign_file_is_not_overwritten(tmp_path, name):
    (tmp_path / name).write_text("mine")
    with pytest.raises(InputError, match=name):
        save(tmp_path, 1)
    assert contents(tmp_path) == {name: b"mine"}


def test_a_foreign_report_is_not_overwritten(tmp_path, monkeypatch):
    monkeypatch.setattr("pvtherm.postprocess.render.render", draw("report.html"))
    (tmp_path / "report.html").write_text("mine")
    with pytest.raises(InputError, match="report"):
        render_results(save(tmp_path, 1))
    assert (tmp_path / "report.html").read_text() == "mine"


def test_nothing_outside_the_folder_is_deleted_or_written(tmp_path):
    outside, folder = tmp_path / "outside.txt", tmp_path / "out"
    outside.write_text("mine")
    save(folder, 1)
    manifest = json.loads((folder / "manifest.json").read_text())
    manifest["pvtherm_files"] += ["../outside.txt", str(outside)]
    (folder / "manifest.json").write_text(json.dumps(manifest))
    save(folder, 2)
    with pytest.raises(InputError, match="name"):
        save(folder, 3, ["../escape"])
    assert {path.name for path in tmp_path.iterdir()} == {"outside.txt", "out"}


@pytest.mark.parametrize("fault", [KeyboardInterrupt(), OSError(errno.ENOSPC, "No space left")])
def test_an_interrupted_save_leaves_the_earlier_results(tmp_path, monkeypatch, fault):
    save(tmp_path, 1)
    before = contents(tmp_path)

    def fail(_):
        raise fault

    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(type(fault)):
        save(tmp_path, 2)
    assert contents(tmp_path) == before


def save_until_killed(folder, step):
    steps = iter(range(1000))

    def fatal(operation):
        def wrapped(*arguments, **options):
            if next(steps) == step:
                os.kill(os.getpid(), signal.SIGKILL)
            return operation(*arguments, **options)

        return wrapped

    for name in ("fsync", "rename", "replace", "unlink"):
        setattr(os, name, fatal(getattr(os, name)))
    save(folder, 2, ["a", "c"])


def test_a_kill_at_any_step_leaves_one_whole_set(tmp_path):
    seen = []
    for step in range(100):
        save(tmp_path, 1)
        fork = multiprocessing.get_context("fork")
        child = fork.Process(target=save_until_killed, args=(tmp_path, step))
        child.start()
        child.join()
        results = load_results(tmp_path)
        tables = {name for name in contents(tmp_path) if name.endswith(".csv") and name[0] != "."}
        assert tables == {"a.csv", "profiles/b.csv" if results["value"] == 1 else "c.csv"}
        assert {results.table(name[:-4]).x[0] for name in tables} == {results["value"]}
        seen.append(results["value"])
        if child.exitcode == 0:
            break
    assert seen == sorted(seen) and seen.count(1) > 2 and seen.count(2) > 2


def test_text_stays_text_in_a_spreadsheet(tmp_path):
    table = pd.DataFrame({"=name": ["=1+1", "@x", "plain"], "x": [-1.5, 0, None]})
    save_results(Outcome(tables={"t": table}), tmp_path, "case", "loop")
    assert (tmp_path / "t.csv").read_text() == "'=name,x\n'=1+1,-1.5\n'@x,0.0\nplain,\n"


def test_any_table_reads_back(tmp_path):
    rng = np.random.default_rng(0)
    rows = 20_001
    numbers = rng.normal(size=(rows, 3)) * 10.0 ** rng.integers(-30, 30, (rows, 3))
    table = pd.DataFrame(np.where(rng.random((rows, 3)) < 0.1, np.nan, numbers), columns=[*"abc"])
    table.insert(2, 'say, "what"', rng.choice(["a,b", 'a "b"', "a\nb", "null],[\u00e9"], rows))
    table["count"], table["flag"] = range(rows), rng.random(rows) < 0.5
    results = save_results(Outcome(tables={"t": table}), tmp_path, "case", "loop")
    pd.testing.assert_frame_equal(results.table("t"), table, rtol=1e-12, atol=0)


@pytest.mark.parametrize("zone", [None, "UTC", "America/St_Johns", "Europe/Berlin"])
def test_times_read_back_across_a_clock_change(tmp_path, zone):
    times = pd.date_range("2024-10-27", periods=5, freq="h", tz=zone)
    table = pd.DataFrame({"time": times, "x": range(5)})
    results = save_results(Outcome(tables={"timeseries": table}), tmp_path, "case", "energy")
    assert list(results.timeseries.index) == list(times)
    assert (tmp_path / "timeseries.csv").read_text().split()[1] == f"{times[0].isoformat()},0"


def test_the_summary_is_strict_json(tmp_path):
    assert save(tmp_path, float("nan"))["value"] is None


@pytest.mark.parametrize(
    ("text", "message"), [('{"format_version": 2}', "Upgrade"), ("{", "damaged"), ("[]", "damaged")]
)
def test_unreadable_summaries_are_refused(tmp_path, text, message):
    (tmp_path / "summary.json").write_text(text)
    with pytest.raises(InputError, match=message):
        load_results(tmp_path)
