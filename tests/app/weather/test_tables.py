"""One table, saved and typed in many ways, gives one result or a message that names the cure."""

import datetime as dt
import subprocess
import sys

import numpy as np
import openpyxl
import pandas as pd
import pytest

from pvtherm.case.file import parse_case
from pvtherm.errors import InputError
from pvtherm.weather import load as loading
from pvtherm.weather import source

HEADER = "time,poa_global,temp_air,wind_speed"
TIMES = pd.date_range("2024-06-21 11:00", periods=4, freq="h")
VALUES = np.array([[812.5, -2.5, 0.5], [1020, 10, 1], [1004.5, 30.5, 2.5], [760, 35, 10]])
ROWS = [f"{t:%Y-%m-%d %H:%M},{g:g},{a:g},{v:g}" for t, (g, a, v) in zip(TIMES, VALUES, strict=True)]
CLEAN = "\n".join([HEADER, *ROWS, ""])
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")


def table(header, values=VALUES):
    rows = [f"{time},{','.join(map(str, row))}" for time, row in zip(TIMES, values, strict=True)]
    return "\n".join([header, *rows])


def assert_clean(data):
    assert list(data.table.index) == list(TIMES)
    np.testing.assert_allclose(data.table[["poa_global", "temp_air", "wind_speed"]], VALUES)


SAVED = {
    "clean": CLEAN,
    "utf-8 with mark": CLEAN.encode("utf-8-sig"),
    "utf-16 with tabs": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-be"),
    "windows-1252": table("Zeit,POA [W/m²],Außentemperatur [°C],Wind [m/s]").encode("cp1252"),
    "shift-jis title": ("気象\n" + CLEAN).encode("cp932"),
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "decimal commas": EUROPEAN,
    "decimal commas, grouped": EUROPEAN.replace(";1020", ";1.020").replace(";1004", ";1.004"),
    "grouped by comma": CLEAN.replace(",1020", ',"1,020"').replace(",1004.5", ',"1,004.5"'),
    "grouped by space": EUROPEAN.replace(";1020", ";1\u202f020"),
    "quoted commas": "\n".join('"' + r.replace(";", '","') + '"' for r in EUROPEAN.split("\n")),
    "lines in quotes": "".join(f'"{line}"\n' for line in [HEADER, *ROWS]),
    "separator line": "sep=;\n" + EUROPEAN,
    "title and units": "Roof, June\n\n" + CLEAN.replace("speed\n", "speed\n,W/m2,°C,m/s\n"),
    "blank rows": CLEAN.replace("\n", "\n\n,,,\n"),
    "upper case": CLEAN.upper(),
    "padded": CLEAN.replace(",", " , "),
    "spaces": CLEAN.replace(",", " "),
    "aligned": CLEAN.replace(",", "    "),
    "trailing separators": CLEAN.replace("\n", ",,\n"),
    "remark beyond the header": CLEAN.replace("30.5,2.5", "30.5,2.5,,cleaned"),
    "comment": CLEAN.replace(ROWS[2], "# sensor cleaned\n" + ROWS[2]),
    "totals": CLEAN + "Total,3597,73,14\n",
    "unsorted": "\n".join([HEADER, ROWS[2], ROWS[0], ROWS[3], ROWS[1]]),
    "repeated row": CLEAN + ROWS[1],
    "pasted twice": CLEAN + CLEAN,
    "typographic minus": CLEAN.replace("-2.5", "\u22122.5"),
    "minus in brackets": CLEAN.replace("-2.5", "(2.5)"),
    "full-width digits": CLEAN.replace("30.5", "\uff13\uff10\uff0e\uff15"),
    "units in cells": CLEAN.replace(",760,35,10", ",760 W/m²,35 °C,10 m/s"),
    "nameless index": CLEAN.removeprefix("time"),
    "logger padding": CLEAN + "\0" * 500,
}


@pytest.mark.parametrize("name", SAVED)
def test_file_as_saved(load, name):
    data = load(SAVED[name])
    assert_clean(data)
    assert data.warnings == []


@pytest.mark.parametrize(
    "header",
    [
        "Timestamp,POA Irradiance (W/m^2),Ambient Temperature (deg C),Wind Speed (m/s)",
        "Date/Time,G_POA,T_amb,WS",
        "DATETIME,GTI,AIRTEMP,WINDSPEED",
        "TIMESTAMP,POA_Wm2_Avg,AirTC_Avg,WS_ms_S_WVT",
        "time,In-plane irradiance W/m2,Air temperature / °C,Wind speed in m/s",
        "t,G(i),T (C),wind_speed_m_s",
    ],
)
def test_common_names(load, header):
    data = load(table(header))
    assert_clean(data)
    assert (data.warnings, data.wind_height) == ([], 10)


def test_bare_irradiance_is_in_plane_and_says_so(load):
    data = load(table("Time,Irradiance,Temperature,Wind"))
    assert_clean(data)
    assert "weather.columns.ghi" in data.warnings[0]


def test_other_statistics_and_sensors_are_passed_over(load):
    header = "time,Wind Gust,WS_max,Dew Point,Clearsky GHI,Module Temp,poa,Temp,Wind Speed 3m"
    data = load(table(header, np.hstack([np.full((4, 5), 7), VALUES])))
    assert_clean(data)
    assert data.wind_height == 3
    assert list(data.table["temp_module"]) == [7] * 4


@pytest.mark.parametrize(
    ("header", "units"),
    [
        ("time,poa (kW/m2),temp (°F),wind (mph)", {}),
        ("time,poa_kW_m2,temp_air_F,wind_speed_mph", {}),
        (HEADER + "\n-,[kW/m²],[degF],[mph]", {}),
        (HEADER, {"poa_global": "kW/m2", "temp_air": "Fahrenheit", "wind_speed": "mph"}),
    ],
)
def test_units(load, header, units):
    values = VALUES * [1e-3, 1.8, 3600 / 1609.344] + [0, 32, 0]
    assert_clean(load(table(header, values), units=units))


def test_mapping_with_units(load):
    columns = {"time": "when", "poa_global": "Ch 1", "temp_air": "ch 2", "wind_speed": "Ch 3"}
    text = table("When,Ch 1,Ch 2 [K],Ch 3", VALUES * [1, 1, 3.6] + [0, 273.15, 0])
    assert_clean(load(text, columns=columns, units={"wind_speed": "km/h"}))


def test_energy_per_interval_is_a_mean_up_to_the_stamp(load):
    data = load(table("time,poa (MJ/m2),temp,wind", VALUES * [0.0036, 1, 1]))
    assert_clean(data)
    assert (data.stamps, data.offset) == ("end", -1800)


def test_compass_points_and_dew_point(load):
    extra = [["N", 100], ["ese", 50], ["SW", 50], ["calm", 50]]
    data = load(table(HEADER + ",Wind Dir,RH (%)", np.hstack([VALUES, extra])))
    np.testing.assert_equal(data.table["wind_direction"].to_numpy(), [0, 112.5, 225, np.nan])
    # Saturation pressure is 1228 Pa at 10 C, and half of it is reached just above 0 C.
    np.testing.assert_allclose(data.table["temp_dew"].iloc[:2], [-2.5, 0.06], atol=0.05)


@pytest.mark.parametrize("code", ["", "NaN", "NAN", "#N/A", "-9999", "9999", "-999", "99.9", "inf"])
def test_a_missing_value_flags_only_its_row(load, tmp_path, code):
    data = load(CLEAN.replace("1020,10", f"1020,{code}"))
    assert list(data.missing) == [False, True, False, False]
    np.testing.assert_allclose(data.table.iloc[2:], VALUES[2:])
    assert loading.check_weather(parse_case({"weather": {"file": "weather.csv"}}), tmp_path) == [
        "1 of 4 weather rows lack temp_air, the first at 2024-06-21 12:00."
    ]


def test_a_second_table_is_not_read_as_the_first(load):
    data = load(CLEAN + "\ntime,poa_global,wind_speed,temp_air\n2024-06-21 15:00,500,1,30\n")
    assert_clean(data)
    assert "line 7" in data.warnings[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (table(HEADER, np.add(VALUES, [0, 273.15, 0])), 'kelvin.*weather.units.temp_air = "K"'),
        (table(HEADER, VALUES * [1, 1.8, 1] + [0, 32, 0]), "Fahrenheit"),
        (table(HEADER, VALUES * [1e-3, 1, 1]), 'weather.units.poa_global = "kW/m2"'),
        (table(HEADER, VALUES * [3600, 1, 1]), "J/m2"),
        (table("time,poa_global,temp_air", VALUES[:, :2]), "weather.wind_speed"),
        (table("time,ghi,temp_air,wind_speed"), "site.latitude, site.longitude, site.timezone"),
        (table("time,a,b,c"), "weather.columns.poa_global"),
        (CLEAN.replace("30.5", "30,5"), "line 4 has more values"),
        (CLEAN.replace("06-21 13", "06-31 13"), 'line 4: "2024-06-31 13:00"'),
        (CLEAN.replace("13:00", "12:00"), "lines 3 and 4"),
        (f"{HEADER}\n9:00,980,30,1\n10:00,1.020,31,1", "weather.decimal"),
        ("time;poa;temp;wind\n9:00;980;30;1\n10:00;1,020;31;1", "weather.decimal"),
        ("\n".join(ROWS), "no weather columns"),
        (HEADER, "no rows"),
        ("", "empty"),
        ("<!DOCTYPE html>", "web page"),
        ('{"outputs": [', "JSON is damaged"),
        (b"\x1f\x8b\x08\x00", "Unpack"),
        (b"PK\x03\x04 and no more", "not a readable xlsx"),
        (bytes(range(256)) * 4, "not a text file"),
    ],
    ids=lambda value: value[-30:] if isinstance(value, str) else "bytes",
)
def test_refusal_names_file_and_cure(load, content, message):
    with pytest.raises(InputError, match=f"weather.csv.*{message}"):
        load(content)


@pytest.mark.parametrize(("written", "decimal"), [("1.020", ","), ("1,020", ".")])
def test_decimal_key_settles_grouping(load, written, decimal):
    data = load(f"time;poa;temp;wind\n9:00;980;30;1\n10:00;{written};31;1", decimal=decimal)
    assert list(data.table["poa_global"]) == [980, 1020]


def test_code_page_key(load):
    text = table("time,poa,Воздух,wind").encode("cp1251")
    assert_clean(load(text, encoding="cp1251", columns={"temp_air": "воздух"}))


def test_constant_wind(load):
    data = load(table("time,poa,temp", VALUES[:, :2]), wind_speed=2)
    assert list(data.table["wind_speed"]) == [2] * 4


def test_workbook(load, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("Data")
    for row in (["Roof"], [], ["Date", "Time", "POA", "Air\ntemperature", "Wind speed"]):
        sheet.append(row)
    for time, values in zip(TIMES, VALUES, strict=True):
        sheet.append([time.date(), dt.time(time.hour), *values])
    book.save(tmp_path / "book.xlsx")
    assert_clean(load(tmp_path / "book.xlsx"))
    with pytest.raises(InputError, match="only Sheet, Data"):
        load(tmp_path / "book.xlsx", sheet="June")


def test_windows_paths(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data/june.csv").touch()
    assert source.locate(".\\Data\\June.CSV", tmp_path).samefile(tmp_path / "data/june.csv")
    with pytest.raises(InputError, match=r'set weather\.file = "june\.csv"'):
        source.locate("C:\\Weather\\june.csv", tmp_path / "data")


def test_limits_are_enforced_before_parsing(load, tmp_path, monkeypatch):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(3_000_000_000)  # sparse
    with pytest.raises(InputError, match="limit is 2,000 MB"):
        load(tmp_path / "huge.csv")
    monkeypatch.setattr(source, "MAX_WEATHER_ROWS", 3)
    with pytest.raises(InputError, match=r"rows in weather\.csv: the limit is 3"):
        load(CLEAN)


def test_check_reads_only_the_start_of_a_large_file(tmp_path, monkeypatch):
    monkeypatch.setattr(loading, "_CHECKED_BYTES", 100)
    case = parse_case({"weather": {"file": "w.csv"}})
    (tmp_path / "w.csv").write_text(CLEAN * 3 + "noon,1,2,3\n")
    assert loading.check_weather(case, tmp_path) == []
    (tmp_path / "w.csv").write_text(CLEAN.replace("temp_air", "x") * 3)
    with pytest.raises(InputError, match="air temperature"):
        loading.check_weather(case, tmp_path)


def test_pvlib_is_not_imported_without_need(tmp_path):
    (tmp_path / "w.csv").write_text(CLEAN)
    program = """
import pathlib, sys
from pvtherm.case.file import parse_case
from pvtherm.weather.load import check_weather, load_weather
load_weather(parse_case({"weather": {"file": "w.csv"}}), pathlib.Path())
check_weather(parse_case({"weather": {"file": "pvlib:723170TYA.CSV"}}), pathlib.Path())
sys.exit("pvlib" in sys.modules)
"""
    assert subprocess.run([sys.executable, "-c", program], cwd=tmp_path).returncode == 0


def test_damaged_files_load_or_are_refused(load):
    rng = np.random.default_rng(1)
    for _ in range(60):
        text = list(EUROPEAN if rng.random() < 0.5 else CLEAN)
        for place in rng.integers(len(text), size=3):
            text[place] = rng.choice(["", *'",;\n\t .:-/9e'])
        try:
            index = load("".join(text)).table.index
        except InputError as error:
            assert str(error).startswith("weather.csv")
        else:
            assert index.is_unique and index.is_monotonic_increasing
