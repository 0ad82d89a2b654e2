"""Measured light on the back replaces the modelled light."""

import numpy as np
import pandas as pd
import pytest

import pvtherm

# Without radiation, and at h = 10 on each face, the cells are absorbed / 20 over the air.
MODULE = {"emissivity_front": 0, "emissivity_back": 0, "absorptance": 0.9, "absorptance_back": 0.8}
CASE = {
    "module": MODULE | {"power": 0},
    "convection": {"model": "constant", "h_front": 10, "h_back": 10},
    "balance": {"laminate": "isothermal", "mode": "steady", "ground": "air"},
}


def frame(poa_back):
    columns = {"poa_global": 800.0, "poa_back": poa_back, "temp_air": 20.0, "wind_speed": 2.0}
    return pd.DataFrame(columns, pd.date_range("2024-06-21 10:00", periods=3, freq="1h"))


def test_it_warms_the_cells():
    cells = pvtherm.cell_temperature(frame([0.0, 100.0, 250.0]), CASE)
    assert cells.to_numpy() == pytest.approx([56, 60, 66], abs=1e-3)


def test_it_adds_to_a_bifacial_modules_output(tmp_path):
    module = MODULE | {"power": 300, "temperature_coefficient": 0, "bifaciality": 0.7}
    case = CASE | {"module": module}
    series = pvtherm.run(case, weather=frame(100.0), out=tmp_path, plots=False).timeseries
    assert series["power"].to_numpy() == pytest.approx(0.3 * (800 + 0.7 * 100))
    assert series["poa_back"].to_numpy() == pytest.approx(100)


def test_a_gap_in_it_is_modelled_and_named(tmp_path):
    case = CASE | {"balance": {"mode": "steady"}}
    weather = frame([300.0, np.nan, 300.0])
    modelled = pvtherm.run(case, weather=weather.drop(columns="poa_back"), plots=False).timeseries
    results = pvtherm.run(case, weather=weather, out=tmp_path, plots=False)
    expected = [300, modelled["poa_back"].iloc[1], 300]
    assert results.timeseries["poa_back"].to_numpy() == pytest.approx(expected)
    assert any("poa_back is missing in 1 " in warning for warning in results["warnings"])
