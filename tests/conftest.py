"""Fixtures for every test: a private cache, the command line, and the optional data folder."""

import os
from pathlib import Path
from typing import NamedTuple

import pytest

from pvtherm.cli import main
from pvtherm.runtime.workers import THREAD_VARIABLES

for variable in THREAD_VARIABLES:
    os.environ.setdefault(variable, "1")


class Finished(NamedTuple):
    exit_code: int
    stdout: str
    stderr: str

    @property
    def output(self):
        return self.stdout + self.stderr


@pytest.fixture(scope="session", autouse=True)
def _private_cache(tmp_path_factory):
    """Keep tests out of the user's cache. They share this one, so a field is solved once."""
    folder = tmp_path_factory.getbasetemp()
    shared = folder.parent if "PYTEST_XDIST_WORKER" in os.environ else folder
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PVTHERM_CACHE", str(shared / "cache"))
        yield


@pytest.fixture
def empty_cache(tmp_path, monkeypatch):
    folder = tmp_path / "cache"
    monkeypatch.setenv("PVTHERM_CACHE", str(folder))
    return folder


@pytest.fixture
def cli(capsys):
    """Run `pvtherm ARGUMENTS` in this process."""

    def invoke(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as stopped:
            main([str(argument) for argument in arguments])
        return Finished(stopped.value.code or 0, *capsys.readouterr())

    return invoke


@pytest.fixture(scope="session")
def data_folder():
    """Measurements and providers' weather files, which are not ours to distribute."""
    folder = os.environ.get("PVTHERM_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("PVTHERM_DATA does not name a data folder")
    return Path(folder)


@pytest.fixture
def small_case(tmp_path):
    """A case folder that solves at once: three hours of steady sun, with constant coefficients."""
    folder = tmp_path / "small"
    folder.mkdir()
    rows = "".join(f"2024-06-21 {hour}:00,800,25,2\n" for hour in (10, 11, 12, 13))
    (folder / "weather.csv").write_text("time,poa_global,temp_air,wind_speed\n" + rows)
    (folder / "case.toml").write_text(
        "[module]\nemissivity_front = 0\nemissivity_back = 0\npower = 0\nabsorptance = 0.9\n"
        '[weather]\nfile = "weather.csv"\n'
        '[convection]\nmodel = "constant"\nh_front = 10\nh_back = 10\nnatural = false\n'
        '[balance]\nlaminate = "isothermal"\nground = "air"\nreflection = false\n'
    )
    return folder
