"""`pvtherm weather`, and providers' own files."""

import json

import numpy as np
import pandas as pd
import pytest


def test_real_files_give_their_totals(cli, data_folder):
    expected = pd.read_csv(data_folder / "weather/expected.csv")
    assert len(expected) >= 12
    for row in expected.itertuples():
        found = json.loads(cli("weather", data_folder / "weather" / row.file, "--json").stdout)
        assert (found["rows"], found["step_s"]) == (row.rows, 60 * row.step_min), row.file
        assert found["missing_rows"] == 0, row.file
        assert found["temp_air_mean"] == pytest.approx(row.mean_temp_air_c, abs=1e-3), row.file
        assert found["wind_speed_mean"] == pytest.approx(row.mean_wind_ms, abs=1e-3), row.file
        assert not any("off the clock" in warning for warning in found["warnings"]), row.file
        if not np.isnan(row.ghi_sum_kwh_m2):
            assert found["ghi_kwh_m2"] == pytest.approx(row.ghi_sum_kwh_m2, abs=0.01), row.file
        if not np.isnan(row.utc_offset_in_header):
            place = found["latitude"], found["longitude"]
            assert place == pytest.approx((row.lat, row.lon), abs=1e-3), row.file


def test_pvgis_gives_one_year_in_three_formats(load, data_folder):
    files = sorted((data_folder / "weather").glob("*/*tmy_45*"))
    first, *others = (load(file).table["poa_global"] for file in files)
    assert len(others) == 2
    for other in others:
        pd.testing.assert_series_equal(other, first, atol=0.01)


def test_report_for_people(cli):
    shown = cli("weather", "pvlib:723170TYA.CSV")
    assert shown.exit_code == 0
    for fact in ("TMY3", "8,760", "stamped at the end", "1566 kWh/m2", "Dry-bulb (C)"):
        assert fact in shown.stdout


def test_case_and_settings(cli, small_case):
    shown = cli("weather", small_case, "--json", "--set", "weather.units.wind_speed=km/h")
    found = json.loads(shown.stdout)
    assert found["wind_speed_mean"] == pytest.approx(2 / 3.6, abs=1e-4)
    assert (found["poa_kwh_m2"], found["ghi_kwh_m2"]) == (2.4, None)


def test_horizontal_irradiance_is_shown_without_a_site(cli, tmp_path):
    (tmp_path / "w.csv").write_text("time,ghi,temp,wind\n9:00,500,20,1\n10:00,700,22,1\n")
    shown = cli("weather", tmp_path / "w.csv")
    assert (shown.exit_code, "0.6 kWh/m2" in shown.stdout) == (0, True)
    assert "site.latitude" in shown.stderr


def test_absent_file_is_bad_input(cli, tmp_path):
    shown = cli("weather", tmp_path / "none.epw")
    assert (shown.exit_code, "none.epw" in shown.stderr) == (2, True)
