"""Dicts, frames and notebooks."""

import numpy as np
import pandas as pd
import pvlib
import pytest

import pvtherm
from pvtherm.case.file import load_case

LINEAR = {
    "module": {"emissivity_front": 0, "emissivity_back": 0, "power": 0},
    "convection": {"model": "constant", "h_front": 10, "h_back": 10},
    "balance": {"laminate": "isothermal", "ground": "air"},
}
QUICK = {"convection.model": "watmuff"}
TIMES = pd.date_range("2024-06-21 10:00", periods=4, freq="1h", tz="Europe/Berlin")
FRAME = pd.DataFrame({"poa_global": 800.0, "temp_air": 25, "wind_speed": 2}, TIMES)


def test_a_dict_and_a_frame_run_and_leave_nothing_in_the_working_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    results = pvtherm.run(LINEAR, {"convection.h_back": 20}, weather=FRAME, plots=False)
    assert results.timeseries["temp_cell"].tolist() == pytest.approx([25 + 720 / 30] * 4)
    assert results.timeseries.index.tz_convert("UTC").equals(TIMES.tz_convert("UTC"))
    assert not any(tmp_path.iterdir())
    assert "<td>uncooled</td>" in results._repr_html_() and "<td>49</td>" in results._repr_html_()


def test_a_frame_from_pvlibs_reader_gives_what_its_file_does():
    path = pvlib.__path__[0] + "/data/723170TYA.CSV"
    frame, site = pvlib.iotools.read_tmy3(path, map_variables=True)
    case = QUICK | {"site": {key: site[key] for key in ("latitude", "longitude", "altitude")}}
    cells = pvtherm.cell_temperature(frame, case | {"weather.stamps": "end"})
    from_file = pvtherm.run(QUICK | {"weather.file": path}, plots=False).timeseries["temp_cell"]
    assert cells.index.equals(frame.index)
    assert cells.to_numpy() == pytest.approx(from_file.to_numpy(), abs=1e-6)


@pytest.mark.parametrize("index", [TIMES[::-1], pd.RangeIndex(4), pd.date_range("2024", periods=4)])
def test_cell_temperature_keeps_any_index_and_a_missing_row(index):
    frame = FRAME.set_axis(index).assign(temp_air=[25, 25, np.nan, 25])
    cells = pvtherm.cell_temperature(frame, LINEAR)
    assert cells.index.equals(index)
    assert cells.tolist() == pytest.approx([61, 61, np.nan, 61], nan_ok=True)


def test_no_weather_gives_no_temperatures():
    assert pvtherm.cell_temperature(FRAME.iloc[:0], LINEAR).empty
    assert pvtherm.cell_temperature(FRAME * np.nan, LINEAR).isna().tolist() == [True] * 4


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: pvtherm.run(7), "case must be a path or a dict, not int"),
        (lambda: pvtherm.run({}, ["a"]), "overrides must be a dict"),
        (lambda: pvtherm.run({3: 1}), "key must be text"),
        (lambda: pvtherm.run({}, weather="file.csv"), "DataFrame, not str"),
        (lambda: pvtherm.run({}, out=3), "out must be a path"),
        (lambda: pvtherm.run({}, jobs="2"), "jobs must be a whole number"),
        (lambda: pvtherm.run({"study": "wind"}, weather=FRAME), 'study = "energy"'),
        (lambda: pvtherm.load_results(None), "folder must be a path"),
        (lambda: pvtherm.temperature_model(FRAME), "case must be"),
        (lambda: pvtherm.cell_temperature(FRAME["poa_global"]), "DataFrame, not Series"),
        (lambda: pvtherm.cell_temperature(FRAME[["poa_global"]]), "frame: no column of air"),
    ],
)
def test_wrong_types_are_input_errors(call, words):
    with pytest.raises(pvtherm.InputError, match=words):
        call()


def test_a_design_named_like_a_formula_keeps_its_name():
    fins = {"type": "fins", "coefficients": "correlation"}
    results = pvtherm.run(QUICK | {"cooling": {"=1+1": fins}}, weather=FRAME, plots=False)
    assert "=1+1.temp_cell" in results.timeseries


def test_a_run_says_what_it_assumed_and_warns_of_an_air_that_cannot_be_right(cli, small_case):
    rows = [f"2024-06-21 {hour}:00,{800 * (hour > 3)},-5,2,21" for hour in range(1, 6)]
    header = "time,poa_global,temp_air,wind_speed,temp_module"
    (small_case / "weather.csv").write_text("\n".join([header, *rows]))
    done = cli("run", small_case, "--no-plots")
    error = pvtherm.load_results(small_case)["measured"]["models"]["pvtherm"]["rmse"]
    assert f"RMSE {error:.1f} K" in done.stdout
    assert "26 K above the air" in done.stderr and "(weather.wind_height)" in done.stdout


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("size.design=fnis", "size.design must name"),
        ("size.bounds.fin_hieght=[0.01,0.1]", "Try fin_height"),
        ("size.t98=70", "size.t98 sizes the gap"),
        ("sweep.outputs=['energy_wh']", "nothing to sweep"),
    ],
)
def test_check_refuses_what_a_sizing_or_sweep_would(cli, tmp_path, setting, words):
    cli("new", tmp_path / "own", "--from", "cooling-options")
    done = cli("check", tmp_path / "own", "--set", setting)
    assert done.exit_code == 2 and words in done.stderr


PAN = """PVObject_=pvModule
  Version=7.2
  PVObject_Commercial=pvCommercial
    Manufacturer=Exämple
    Width=1.134
    Height=2.278
  End of PVObject pvCommercial
  PNom=550.0
  BifacialityFactor=0.700
  muPmpReq=-0.340
End of PVObject pvModule
"""


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16"])
def test_a_module_from_a_pan_file_whose_results_need_it_no_more(tmp_path, encoding):
    (tmp_path / "own.PAN").write_text(PAN, encoding, newline="\r\n")
    (tmp_path / "case.toml").write_text('[module]\nfile = "own.PAN"\npower = 540\n')
    results = pvtherm.run(tmp_path, QUICK, weather=FRAME, plots=False)
    (tmp_path / "own.PAN").write_bytes(bytes(range(256)))
    module = load_case(results.folder / "resolved-case.toml")[0].module
    assert (module.length, module.width, module.power) == (2.278, 1.134, 540)
    assert (module.temperature_coefficient, module.bifaciality) == (-0.34, 0.7)
    with pytest.raises(pvtherm.InputError, match=r"module\.file: own\.PAN.*binary"):
        load_case(tmp_path)
