"""Results keep their own tables, whatever later happens to their folder."""

import copy
import multiprocessing
import pickle
import shutil
import tempfile
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import psutil
import pytest

import pvtherm
from pvtherm.outcome import Outcome
from pvtherm.results import save_results
from pvtherm.storage import snapshot

TABLES = ("timeseries", "profiles/b")


def save(folder, value, tables=TABLES, rows=3):
    frames = {name: pd.DataFrame({"x": np.full(rows, float(value))}) for name in tables}
    return save_results(Outcome({"value": value}, frames), folder, "case", "loop")


def is_whole(results):
    return all((results.table(name)["x"] == results["value"]).all() for name in TABLES)


@pytest.fixture(params=["copied", "kept open"])
def either_size(request, monkeypatch):
    if request.param == "kept open":
        monkeypatch.setattr(snapshot, "LARGEST_COPIED", 0)


def test_runs_into_one_folder_each_keep_their_time_series(small_case):
    runs = [pvtherm.run(small_case, {"convection.h_back": h}, plots=False) for h in (10, 20)]
    found = [results.timeseries["temp_cell"].max() for results in runs]
    assert found == pytest.approx([25 + 720 / 20, 25 + 720 / 30])


def test_tables_outlive_a_later_run_and_their_folder(tmp_path, either_size):
    saved, loaded = save(tmp_path, 1), pvtherm.load_results(tmp_path)
    save(tmp_path, 2, ["timeseries", "new"])
    with pytest.raises(pvtherm.InputError, match=r"no table new\.csv"):
        saved.table("new")
    shutil.rmtree(tmp_path)
    copies = pickle.loads(pickle.dumps(saved)), copy.deepcopy(loaded), copy.copy(loaded)
    assert all(results["value"] == 1 and is_whole(results) for results in (saved, loaded, *copies))


def test_results_without_a_manifest_keep_their_tables(tmp_path):
    save(tmp_path, 1)
    (tmp_path / "manifest.json").unlink()
    loaded = pvtherm.load_results(tmp_path)
    shutil.rmtree(tmp_path)
    assert is_whole(loaded)


def test_a_users_table_in_the_folder_can_be_read(tmp_path):
    results = save(tmp_path, 1)
    (tmp_path / "notes.csv").write_text("a\n7\n")
    assert results.table("notes")["a"].tolist() == [7]


def test_many_results_need_few_open_files_and_give_them_back(tmp_path, either_size):
    before = psutil.Process().num_fds()
    save(tmp_path, 1)
    many = [pvtherm.load_results(tmp_path) for _ in range(600)]
    save(tmp_path, 2)
    assert psutil.Process().num_fds() - before <= 65
    assert all(map(is_whole, many[::50]))
    del many
    assert psutil.Process().num_fds() <= before


def test_tables_are_not_held_in_memory(tmp_path):
    save(tmp_path, np.pi, rows=300_000)  # 11 MB
    tracemalloc.start()
    results = pvtherm.load_results(tmp_path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 4e6 and len(results.timeseries) == 300_000


def test_tables_are_kept_where_no_temporary_file_can_be_made(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "absent"))
    monkeypatch.setattr(snapshot, "_spools", {})
    results = save(tmp_path, 1)
    save(tmp_path, 2)
    assert is_whole(results)


def test_a_large_table_that_is_lost_is_refused_and_never_exchanged(tmp_path, monkeypatch):
    monkeypatch.setattr(snapshot, "LARGEST_COPIED", 0)
    monkeypatch.setattr(snapshot, "LARGEST_PICKLED", 0)
    pickled = pickle.dumps(save(tmp_path, 1))
    assert is_whole(pickle.loads(pickled))
    edited = save(tmp_path, 22)
    (tmp_path / "timeseries.csv").write_text("x\n3\n")
    for results in (pickle.loads(pickled), edited):
        with pytest.raises(pvtherm.InputError, match="has changed"):
            results.table("timeseries")


def test_a_pickle_without_tables_takes_only_those_of_its_run(tmp_path):
    results = save(tmp_path, 1)
    del results._tables
    pickled = pickle.dumps(results)
    assert is_whole(pickle.loads(pickled))
    save(tmp_path, 2)
    with pytest.raises(pvtherm.InputError):
        pickle.loads(pickled).table("timeseries")


def test_threads_and_forked_workers_that_share_a_folder_get_whole_results(tmp_path):
    def save_and_load(value):
        return save(tmp_path, value), pvtherm.load_results(tmp_path)

    first = save(tmp_path, 0)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        forked = pool.starmap(save, [(tmp_path, value) for value in range(8)])
    with ThreadPoolExecutor(4) as threads:
        saved, loaded = zip(*threads.map(save_and_load, range(8)), strict=True)
    assert [x["value"] for x in forked] == [x["value"] for x in saved] == [*range(8)]
    assert all(map(is_whole, [first, *forked, *saved, *loaded]))
