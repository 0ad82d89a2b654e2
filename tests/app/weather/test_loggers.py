"""The files that operating plants write: several sensors, labels, and columns that are not used."""

import numpy as np
import openpyxl
import pandas as pd
import pytest

from pvtherm.errors import InputError
from pvtherm.weather.summary import summarise

SITE = {"latitude": 35, "longitude": 0, "timezone": 0}
HOURS = np.arange(24)
TIMES = pd.date_range("2022-05-09", periods=24, freq="h")
SUN = (900 * np.sin(np.pi * (HOURS - 6) / 12)).clip(min=0).round()
AIR = (18 + 5 * np.sin(np.pi * (HOURS - 9) / 12)).round(1)
MODULE = (AIR + SUN / 30).round(1)
WIND = 1.5 + HOURS % 4
REAR = (SUN / 8).round()
PLAIN = {"poa_global": SUN, "temp_air": AIR, "wind_speed": WIND}
AIR_AND_WIND = {"temp_air": AIR, "wind_speed": WIND}


def csv(columns, **options):
    return pd.DataFrame(columns, TIMES).to_csv(index_label="time", **options)


def assert_read(data, **expected):
    for quantity, values in expected.items():
        np.testing.assert_allclose(data.table[quantity], values, atol=0.01, err_msg=quantity)


def said(messages, *fragments):
    return any(all(fragment in message for fragment in fragments) for message in messages)


@pytest.mark.parametrize(
    ("front", "back"),
    [("poa_front", "poa_back"), ("poa_global", "poa_back"), ("G_front [W/m2]", "POA rear [W/m2]")],
)
def test_each_face_keeps_its_light(load, front, back):
    data = load(csv({back: REAR, front: SUN, **AIR_AND_WIND}))
    assert_read(data, poa_global=SUN, poa_back=REAR)
    assert summarise(data)["poa_back_mean"] == pytest.approx(REAR.mean(), abs=1e-3)
    assert not data.warnings


def test_pvlibs_bifacial_sum_is_not_the_front(load):
    data = load(csv({"poa_global": SUN + REAR, "poa_front": SUN, "poa_back": REAR, **AIR_AND_WIND}))
    assert_read(data, poa_global=SUN, poa_back=REAR)
    assert data.left_out == ["poa_global"]


def test_a_rear_sensor_alone_is_no_irradiance(load):
    with pytest.raises(InputError, match=r"no column of irradiance.*weather\.columns\.poa_global"):
        load(csv({"POA rear (W/m2)": REAR, **AIR_AND_WIND}))


def test_a_rear_sensor_that_only_its_values_betray(load):
    with pytest.raises(InputError, match=r'"POA 1".*may face the back'):
        load(csv({"POA 1": REAR, "POA 2": SUN, **AIR_AND_WIND}))
    data = load(csv({"POA 1": REAR, "GHI": SUN, **AIR_AND_WIND}))
    assert said(data.warnings, '"POA 1"', "may face the back")


def test_a_dim_sensor_with_the_better_name_is_used_with_a_warning(load):
    data = load(csv({"POA 1": REAR, "Irradiance": SUN, **AIR_AND_WIND}))
    assert said(data.warnings, '"POA 1"', "may face the back")


def test_a_stuck_sensor_is_passed_over_but_a_constant_under_the_quantitys_name_is_not(load):
    data = load(csv({"POA": SUN, "Tamb1": -40, "Tamb2": AIR, "wind_speed": 1, "Wind 2": WIND}))
    assert_read(data, temp_air=AIR, wind_speed=1)
    assert said(data.warnings, '"Tamb1" is stuck')


def test_a_dark_rear_sensor_is_told(load):
    assert said(load(csv({**PLAIN, "poa_back": 0})).warnings, "no light by day")
    assert "poa_back" not in load(csv({**PLAIN, "RPOA": 0})).table


def test_a_modules_sensor_that_only_its_values_betray(load):
    with pytest.raises(InputError, match=r'"Temp 1".*may be on a module'):
        load(csv({"POA": SUN, "Temp 1": MODULE, "Temp 2": AIR, "Wind": WIND}))
    data = load(csv({"POA": SUN, "Temp": MODULE, "Wind": WIND}))
    assert said(data.warnings, '"Temp"', "as a module does")


def test_of_several_sensors_the_one_used_is_named(load):
    data = load(csv({"POA_1": SUN, "POA_2": SUN * 0.98, "Inverter temp": MODULE, **AIR_AND_WIND}))
    assert_read(data, poa_global=SUN)
    assert said(data.warnings, '"POA_1" is used', '["POA_1", "POA_2"]')
    assert said(data.assumed, "left out", '"POA_2", "Inverter temp"')


def test_a_list_is_averaged_over_the_sensors_that_have_a_value(load):
    second = np.where(HOURS == 12, np.nan, SUN * 0.9 / 1000)
    text = csv({"A (W/m2)": SUN, "B (kW/m2)": second, "C": np.nan, **AIR_AND_WIND})
    data = load(text, columns={"poa_global": ["C", "A", "B"]})
    assert_read(data, poa_global=np.where(HOURS == 12, SUN, SUN * 0.95))
    assert data.columns["poa_global"] == "mean of A (W/m2) [W/m2], B (kW/m2) [kW/m2]"
    assert said(data.warnings, '"C" has no usable value')


def test_directions_are_averaged_round_the_compass(load):
    data = load(csv({**PLAIN, "V1": 340, "V2": 40}), columns={"wind_direction": ["V1", "V2"]})
    assert_read(data, wind_direction=10)


def test_a_list_of_unlike_sensors_is_warned_of(load):
    data = load(csv({"A": SUN, "B": REAR, **AIR_AND_WIND}), columns={"poa_global": ["A", "B"]})
    assert said(data.warnings, "disagree", '"B"')


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"temp_air": ["temp_air", "Screen"]}, r'temp_air names "Screen", but the columns are'),
        ({"temp_air": ["temp_air", "TEMP AIR"]}, "one column twice"),
        ({"time": ["time", "temp_air"]}, "time takes one column"),
        ({"poa_front": ["poa_global"]}, "the front is poa_global here"),
    ],
)
def test_a_faulty_list_is_refused(load, columns, message):
    with pytest.raises(InputError, match=message):
        load(csv(PLAIN), columns=columns)


def test_ids_after_the_names(load):
    columns = {"dc_power__70": SUN / 4, "module_temp_3__71": MODULE, "ambient_temp__72": AIR}
    data = load(csv(columns | {"wind_speed__73": WIND, "poa_irradiance__74": SUN}))
    assert_read(data, **PLAIN, temp_module=MODULE)
    assert not data.warnings and not data.left_out


def test_a_measured_plane_is_preferred_to_the_horizontal(load):
    columns = {"Global_Horizontal_Radiation": SUN * 0.8, "Radiation_Diffuse_Tilted": REAR}
    columns |= {"Radiation_Global_Tilted": SUN, "Weather_Temperature_Celsius": AIR}
    data = load(csv(columns | {"Wind_Speed": WIND}))
    assert_read(data, **PLAIN, ghi=SUN * 0.8)
    assert data.left_out == ["Radiation_Diffuse_Tilted"]


def test_a_sensor_box_with_an_input_that_is_not_connected(load):
    rows = pd.DataFrame({"a": 0, "b": SUN, "c": MODULE, "d": AIR, "e": WIND}, TIMES).to_csv(
        sep=";", decimal=",", header=False, date_format="%d.%m.%Y %H:%M"
    )
    head = ";Box;Box;Box;Box;Box\nTimeStamp;ExlSolIrr;IntSolIrr;TmpMdul C;TmpAmb C;WindVel km/h\n"
    text = f"{head}dd.MM.yyyy HH:mm;W/m^2;W/m^2;°C;°C;km/h\n{rows}"
    data = load(text.encode("cp1252"), date_order="dmy")
    assert_read(data, poa_global=SUN, temp_air=AIR, temp_module=MODULE, wind_speed=WIND / 3.6)
    assert said(data.warnings, '"IntSolIrr" is used', '"ExlSolIrr" is stuck')


def test_labels_in_brackets_tell_the_module_from_the_air(load):
    serial = "LGR S/N: 31, SEN S/N: 47"
    columns = {
        f"Temp, °F ({serial}, LBL: Panel)": MODULE * 1.8 + 32,
        f"Temp, °F ({serial}, LBL: Ambient)": AIR * 1.8 + 32,
        f"RH, % ({serial})": 100,
        f"Solar Radiation, W/m² ({serial}, LBL: POA)": SUN,
        f"Gust Speed, m/s ({serial})": WIND * 2,
        f"Wind Speed, m/s ({serial})": WIND,
        f"Wind Direction, ø ({serial})": 130,
    }
    data = load(csv(columns))
    assert_read(data, **PLAIN, temp_module=MODULE, temp_dew=AIR, wind_direction=130)
    assert not data.warnings


def test_an_offset_that_has_lost_its_sign_is_not_utc(load):
    data = load(csv(PLAIN).replace("time", "Time (GMT 05:00)"), site={"timezone": 5})
    assert data.table.index[0] == pd.Timestamp("2022-05-09 00:00+05:00")


def test_a_row_above_the_header_tells_repeated_names_apart(load):
    rows = csv({"a": REAR, "b": SUN, "c": MODULE, "d": AIR, "e": WIND}, header=False)
    head = ",Rear,Front,Module,Ambient,\ntime,Irradiance,Irradiance,Temperature,Temperature,Wind\n"
    assert_read(load(head + rows), **PLAIN, poa_back=REAR, temp_module=MODULE)


def test_a_radiation_station_from_pangaea(load):
    head = (
        "/* DATA DESCRIPTION:\nEvent(s):\tXYZ * LATITUDE: 35.250000 * LONGITUDE: -1.500000 * "
        "ELEVATION: 420.0 m\n*/\n"
    )
    columns = {"SWD [W/m**2]": SUN, "SWD max [W/m**2]": SUN + 9, "DIR [W/m**2]": SUN * 0.9}
    columns |= {"DIF [W/m**2]": REAR, "LWU [W/m**2]": 430, "LWD [W/m**2]": 310, "T2 [°C]": AIR}
    data = load(head + csv(columns, sep="\t").replace("time", "Date/Time"), wind_speed=2)
    assert_read(data, ghi=SUN, dni=SUN * 0.9, dhi=REAR, ir_down=310, temp_air=AIR)
    assert (data.latitude, data.longitude, data.altitude) == (35.25, -1.5, 420)
    assert data.table.index[0] == pd.Timestamp("2022-05-09", tz="UTC")


def test_meteocontrols_codes(load):
    data = load(csv({"G_M0": SUN, "T_M0": MODULE, "T_U0": AIR, "W_V0": WIND}))
    assert_read(data, **PLAIN, temp_module=MODULE)


def test_fusionsolars_line_is_the_irradiance_and_its_total_is_not(load):
    columns = {"radiant_total": SUN.cumsum() * 0.0036, "radiant_line": SUN, "temperature": AIR}
    data = load(csv(columns | {"pv_temperature": MODULE, "wind_speed": WIND}))
    assert_read(data, **PLAIN, temp_module=MODULE)


@pytest.mark.parametrize("name", ["longwave_down", "IR(h)", "dw_ir", "ghi_infrared"])
def test_pvlibs_names_for_the_skys_radiation(load, name):
    assert_read(load(csv({name: 325, **PLAIN})), ir_down=325, poa_global=SUN)


def test_albedo_in_per_cent(load):
    text = csv({**PLAIN, "albedo": 62})
    with pytest.raises(InputError, match=r'weather\.csv: "albedo".*weather\.units\.albedo = "%"'):
        load(text)
    assert_read(load(text, units={"albedo": "%"}), albedo=0.62)
    assert_read(load(csv({**PLAIN, "Albedo [%]": 62})), albedo=0.62)


def test_an_albedo_in_no_known_unit_is_told(load):
    assert said(load(csv({**PLAIN, "albedo": 620})).warnings, "no possible albedo", "0.2 is used")


def test_gaps_in_the_albedo_take_the_nearest_value(load):
    data = load(csv({**PLAIN, "albedo": np.where(HOURS % 6 == 3, -9999, 0.62)}))
    assert_read(data, albedo=0.62)
    assert said(data.warnings, "no usable albedo in 2 daylight rows")


def test_directions_in_sectors_are_not_degrees(load):
    text = csv({**PLAIN, "WD": HOURS % 16})
    data = load(text)
    assert "wind_direction" not in data.table
    assert said(data.warnings, "weather.units.wind_direction", '"16 sectors"')
    data = load(text, units={"wind_direction": "16 sectors"})
    assert_read(data, wind_direction=HOURS % 16 * 22.5)


def test_weeks_of_sectors_outweigh_a_heading_that_says_degrees(load):
    times = pd.date_range("2022-05-09", periods=336, freq="h", name="time")
    columns = {"POA": 300, "Tamb": 20, "Wind": 2, "Wind direction (deg)": np.arange(336) % 8}
    assert said(load(pd.DataFrame(columns, times).to_csv()).warnings, '"8 sectors"')


def test_long_names_are_shown_whole_and_can_be_typed(load):
    names = [f"Compound beside the eastern substation, instrument {letter}" for letter in "PQR"]
    text = csv(dict(zip(names, PLAIN.values(), strict=True)))
    with pytest.raises(InputError) as refusal:
        load(text)
    assert all(f'"{name}"' in str(refusal.value) for name in names)
    assert_read(load(text, columns=dict(zip(PLAIN, names, strict=True))), **PLAIN)


@pytest.mark.parametrize(
    "notes", [{"F3": "cleaned", "G3": 14}, {"E4": "cleaned"}, {"E4": 14}, {"G1": "Tilt", "H1": 25}]
)
def test_a_note_beside_a_worksheets_table(load, tmp_path, notes):
    book = openpyxl.Workbook()
    book.active.append(["time", *PLAIN])
    for row in zip(TIMES, *PLAIN.values(), strict=True):
        book.active.append(row)
    for cell, note in notes.items():
        book.active[cell] = note
    book.save(tmp_path / "plant.xlsx")
    assert_read(load(tmp_path / "plant.xlsx"), **PLAIN)


@pytest.mark.parametrize("days", [1, 3])
@pytest.mark.parametrize("minutes", [10, 60])
@pytest.mark.parametrize("order", [1, -1])
def test_a_midnight_under_the_date_of_the_day_that_ends(load, days, minutes, order):
    times = pd.date_range("2022-05-14", f"2022-05-{14 + days}", freq=f"{minutes}min")[1:]
    dates = (times - pd.Timedelta(seconds=1)).strftime("%Y-%m-%d")
    columns = {"date": dates, "time": times.strftime("%H:%M"), "poa_global": range(len(times))}
    frame = pd.DataFrame(columns | {"temp_air": 20, "wind_speed": 2})
    data = load(frame[::order].to_csv(index=False))
    assert list(data.table.index) == list(times)
    assert_read(data, poa_global=range(len(times)))


def test_swapped_beam_and_diffuse_are_told_though_the_clock_is_wrong_too(load):
    text = csv({"ghi": SUN, "dni": REAR, "dhi": np.where(SUN > 0, 800, 0), **AIR_AND_WIND})
    data = load(text, site=SITE | {"timezone": 2})
    assert said(data.warnings, "off the clock") and said(data.warnings, "exceeds the global")


@pytest.mark.parametrize(("source", "height"), [("NSRDB", 2), ("(TMY2) SOMEWHERE, NM", 10)])
def test_pvwatts_has_the_wind_height_of_its_source(load, source, height):
    head = f'PVWatts Hourly PV Performance Data\nWeather Data Source,"{source}"\n'
    columns = {"Month": 5, "Day": 9, "Hour": HOURS, "Ambient Temperature (C)": AIR}
    columns |= {"Wind Speed (m/s)": WIND, "Plane of Array Irradiance (W/m2)": SUN}
    data = load(head + pd.DataFrame(columns).to_csv(index=False))
    assert data.wind_height == height and said(data.assumed, f"is at {height} m")


def test_a_wind_from_below_the_roughness_is_refused(load):
    message = r"0\.5 m, is not above site\.roughness = 0\.8 m.*weather\.wind_height"
    with pytest.raises(InputError, match=message):
        load(csv(PLAIN), site={"roughness": 0.8}, wind_height=0.5)
    with pytest.raises(InputError, match=rf"weather\.csv.*{message}"):
        load(csv({"POA": SUN, "Tamb": AIR, "Wind 0.5m": WIND}), site={"roughness": 0.8})
