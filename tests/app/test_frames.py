"""`run`, `cell_temperature` and `temperature_model` read a frame alike, and invent no dates."""

import datetime as dt
import warnings

import numpy as np
import pandas as pd
import pvlib
import pytest
from pvlib.location import Location
from pvlib.modelchain import ModelChain
from pvlib.pvsystem import PVSystem
from scipy.signal import lsim

import pvtherm

pytestmark = pytest.mark.filterwarnings("error:pvtherm")

# One square metre with no radiation: 12,000 dT/dt = 0.9 G - 20 (T - T_air).
LINEAR = {
    "module": {"emissivity_front": 0, "emissivity_back": 0, "power": 0}
    | {"length": 1, "width": 1, "heat_capacity": 12_000},
    "convection": {"model": "constant", "h_front": 10, "h_back": 10},
    "balance": {"laminate": "isothermal", "ground": "air", "reflection": False},
}
RADIATING = {"convection": {"model": "watmuff"}}
BERLIN = {"latitude": 52.5, "longitude": 13.4, "timezone": "Europe/Berlin"}
LAKE = {"site": {"water_temperature": [2, 2, 5, 10, 15, 25, 25, 25, 20, 12, 7, 3]}}

NAMES = {
    "poa_global": ["poa_global", "POA (W/m2)", "G(i)", "GTI"],
    "temp_air": ["temp_air", "T2m", "Ambient temperature [C]"],
    "wind_speed": ["wind_speed", "WS10m", "Wind Speed (m/s)"],
    "ir_down": ["ir_down", "IR(h)", "dw_ir", "longwave_down"],
    "temp_dew": ["temp_dew", "Dew point"],
}


def as_column(name, convert):
    return lambda frame: frame.assign(**{name: convert(frame.index)}).reset_index(drop=True)


def as_index(convert):
    return lambda frame: frame.set_axis(convert(frame.index))


def by_parts(frame):
    parts = ("year", "month", "day", "hour", "minute")
    return frame.assign(**{x: getattr(frame.index, x) for x in parts}).reset_index(drop=True)


LAYOUTS = {
    "times": lambda frame: frame,
    "zoned": as_index(lambda x: x.tz_localize("Asia/Kolkata")),
    "seconds": as_index(lambda x: x.as_unit("s")),
    "text": as_index(lambda x: x.astype(str)),
    "named text": as_index(lambda x: x.strftime("%d.%m.%Y %H:%M").rename("Logged")),
    "objects": as_index(lambda x: pd.Index(x.to_pydatetime(), dtype=object)),
    "periods": as_index(lambda x: x.to_period("min")),
    "categories": as_index(pd.CategoricalIndex),
    "elapsed": as_index(lambda x: x - x.min()),
    "clock": as_index(lambda x: pd.Index(x.time)),
    "levels": as_index(lambda x: pd.MultiIndex.from_arrays([["site A"] * len(x), x])),
    "date and clock levels": as_index(lambda x: pd.MultiIndex.from_arrays([x.date, x.time])),
    "column": as_column("time", lambda x: x),
    "zoned column": as_column("Timestamp", lambda x: x.tz_localize("America/Denver")),
    "text column": as_column("when", lambda x: x.strftime("%Y-%m-%dT%H:%M")),
    "period column": as_column("datetime", lambda x: x.to_period("min")),
    "unix column": as_column("time", lambda x: x.as_unit("s").asi8),
    "parts": by_parts,
}


def through_chain(frame, case, names=None):
    """A chain needs pvlib's names. The frame as it is goes beside it."""
    names = names or {name: name for name in NAMES}
    inputs = frame[[names[x] for x in ("poa_global", "temp_air", "wind_speed")]]
    inputs = inputs.set_axis(["effective_irradiance", "temp_air", "wind_speed"], axis=1)
    ratings = {"module_parameters": {"pdc0": 250, "gamma_pdc": -0.004}}
    chain = ModelChain(
        PVSystem(surface_tilt=25, albedo=0.2, inverter_parameters={"pdc0": 250}, **ratings),
        Location(0, 0, altitude=0),
        aoi_model="no_loss",
        spectral_model="no_loss",
        temperature_model=pvtherm.temperature_model(case, frame),
    )
    return chain.run_model_from_effective_irradiance(inputs).results.cell_temperature


def through_run(frame, case):
    return pvtherm.run(case, weather=frame, plots=False, jobs=1).timeseries["temp_cell"]


def rows(index, **columns):
    return pd.DataFrame({"poa_global": 800.0, "temp_air": 25, "wind_speed": 1} | columns, index)


@pytest.mark.parametrize(("seed", "layout"), list(enumerate(LAYOUTS)))
def test_any_index_and_names_give_one_answer_by_every_way_in(seed, layout):
    random, count = np.random.default_rng(seed), 12
    start = pd.Timestamp("2023-01-01 09:00") + pd.Timedelta(days=random.integers(365))
    times = pd.date_range(start, periods=count, freq=f"{random.choice([1, 2, 5])}min")
    ranges = [(100, 1000), (15, 25), (0.5, 4), (280, 380), (0, 10)]
    plain = pd.DataFrame(
        {x: random.uniform(*ends, count) for x, ends in zip(NAMES, ranges, strict=True)}, times
    )
    names = {quantity: str(random.choice(spellings)) for quantity, spellings in NAMES.items()}
    order = np.arange(count) if layout == "clock" else random.permutation(count)
    frame = LAYOUTS[layout](plain.rename(columns=names).iloc[order])
    frame = frame.iloc[:, random.permutation(frame.shape[1])]
    untouched = frame.copy()

    steady = (plain["temp_air"] + 0.9 * plain["poa_global"] / 20).to_numpy()
    seconds = (times - start).total_seconds().to_numpy()
    exact = steady[0] + lsim(([1], [12_000 / 20, 1]), steady - steady[0], seconds)[1]
    cells = pvtherm.cell_temperature(frame, LINEAR)
    assert cells.index.equals(frame.index)
    assert cells.to_numpy() == pytest.approx(exact[order], abs=0.3)  # the time steps' error

    expected = pvtherm.cell_temperature(plain, RADIATING).to_numpy()
    assert through_run(frame, RADIATING).to_numpy() == pytest.approx(expected, abs=1e-6)
    for found in (
        pvtherm.cell_temperature(frame, RADIATING),
        through_chain(frame, RADIATING, names),
    ):
        assert found.to_numpy() == pytest.approx(expected[order], abs=1e-6)
    pd.testing.assert_frame_equal(frame, untouched)


@pytest.mark.parametrize("layout", ["times", "text", "column"])
def test_a_row_without_a_time_has_no_result_and_leaves_the_others_theirs(layout):
    whole = rows(pd.date_range("2024-06-21 12:00", periods=3, freq="min"), poa_global=[0, 900, 0])
    frame = LAYOUTS[layout](pd.concat([whole[:1], rows(pd.DatetimeIndex([pd.NaT])), whole[1:]]))
    if layout == "text":  # pandas 2 writes "NaT"
        frame = frame.set_axis(frame.index.where([True, False, True, True]))
    first, *rest = pvtherm.cell_temperature(whole, LINEAR)
    for way in (pvtherm.cell_temperature, through_chain):
        with pytest.warns(UserWarning, match="1 of 4 rows have no time"):
            assert way(frame, LINEAR).tolist() == pytest.approx([first, np.nan, *rest], nan_ok=True)
    assert through_run(frame, LINEAR).tolist() == pytest.approx([first, *rest])


def test_daily_rows_keep_their_sun_across_a_change_of_the_clock():
    times = pd.date_range("2024-03-28 12:00", periods=6, tz="Europe/Berlin")
    sun = pvlib.solarposition.get_solarposition(times, 52.5, 13.4)
    angles = sun["apparent_zenith"], sun["azimuth"]
    ghi = 700 * np.cos(np.radians(angles[0])) + 100
    plane = pvlib.irradiance.get_total_irradiance(25, 180, *angles, 700, ghi, 100, albedo=0.2)
    frame = rows(times, dni=700, dhi=100).drop(columns="poa_global")
    case = LINEAR | {"site": BERLIN, "weather": {"transposition": "isotropic"}}
    for layout in (LAYOUTS["times"], LAYOUTS["column"], LAYOUTS["text"]):
        cells = pvtherm.cell_temperature(layout(frame), case)
        assert cells.tolist() == pytest.approx(25 + 0.045 * plane["poa_global"].values, abs=0.02)
    with pytest.raises(pvtherm.InputError, match="a day or more apart"):
        through_run(frame, case)


JULY = pd.date_range("2024-07-10", periods=3)


@pytest.mark.parametrize(
    "frame",
    [
        rows(JULY),
        rows(JULY + pd.Timedelta(hours=12)),
        rows(JULY.date),
        rows(JULY.to_period("D")),
        rows(JULY.strftime("%Y-%m-%d")),
        rows(range(3), date=dt.date(2024, 7, 10)),
        rows(range(3), date=[20240710, 20240711, 20240712]),
    ],
)
def test_rows_with_dates_keep_their_month(frame):
    summer = RADIATING | {"site": {"water_temperature": 25}}
    expected = pvtherm.cell_temperature(rows(range(3)), summer).tolist()
    for way in (pvtherm.cell_temperature, through_chain):
        assert way(frame, RADIATING | LAKE).tolist() == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("index", [range(3), list("abc"), ["1", "2", "3"], [0.5, 0.5, 0.1]])
def test_rows_without_times_are_steady_and_have_neither_sun_nor_month(index):
    frame = rows(index, poa_global=[0, 1000, 400])
    placed = LINEAR | {"site": BERLIN, "weather": {"timezone": 1, "start": "06-01"}}
    placed["balance"] = LINEAR["balance"] | {"reflection": True}
    for way in (pvtherm.cell_temperature, through_chain):
        assert way(frame, placed).tolist() == pytest.approx([25, 70, 43])
        with pytest.raises(pvtherm.InputError, match="no dates"):
            way(frame, RADIATING | LAKE)
    with pytest.raises(pvtherm.InputError, match="needs the sun's position"):
        pvtherm.cell_temperature(frame.rename(columns={"poa_global": "ghi"}), placed)
    with pytest.raises(pvtherm.InputError, match="no times were found"):
        through_run(frame, LINEAR)


def test_dates_alone_do_not_place_the_sun_at_midnight():
    case = LINEAR | {"site": BERLIN}
    assert pvtherm.cell_temperature(rows(JULY), case).tolist() == pytest.approx([61] * 3)
    with pytest.raises(pvtherm.InputError, match="needs the sun's position"):
        pvtherm.cell_temperature(rows(JULY).rename(columns={"poa_global": "ghi"}), case)


def test_a_blank_among_rows_without_times_is_not_taken_for_a_night():
    light = np.tile([np.nan] * 8 + [100] + [500] * 10 + [100] + [np.nan] * 4, 2)
    cells = pvtherm.cell_temperature(rows(range(48), poa_global=light), LINEAR)
    assert cells.tolist() == pytest.approx(25 + 0.045 * light, nan_ok=True)


@pytest.mark.parametrize(
    ("frame", "words"),
    [
        (rows(range(4), month=[1, 1, 7, 7], hour=[9, 12, 9, 12]), "cannot be read"),
        (rows(range(4), time=[f"01/02/2024 12:0{x}" for x in range(4)]), "weather.date_order"),
        (rows(range(4), time=pd.Timestamp("2024-06-21 12:00")), "not one series"),
        (rows(pd.date_range("2300-06-21", periods=4, freq="h", unit="s")), "1678 to 2261"),
    ],
)
def test_times_that_make_no_series_give_steady_rows_with_a_warning_and_no_study(frame, words):
    frame = frame.assign(poa_global=[0, 1000, 400, 800])
    with pytest.warns(UserWarning, match=f"steady state.*{words}"):
        assert pvtherm.cell_temperature(frame, LINEAR).tolist() == pytest.approx([25, 70, 43, 61])
    with pytest.raises(pvtherm.InputError):
        through_run(frame, LINEAR)


def test_rows_a_microsecond_apart_are_refused():
    frame = rows(pd.date_range("2024-06-21", periods=3, freq="us"))
    for way in (pvtherm.cell_temperature, through_chain, through_run):
        with pytest.raises(pvtherm.InputError, match="millisecond"):
            way(frame, LINEAR)


def test_a_column_twice_and_columns_of_several_levels_are_read():
    frame = rows(pd.date_range("2024-06-21 12:00", periods=2, freq="h"))
    twice = pd.concat([frame, frame["temp_air"]], axis=1)
    with warnings.catch_warnings(action="ignore"):  # it may say which of the two is used
        assert pvtherm.cell_temperature(twice, LINEAR).tolist() == pytest.approx([61, 61])
    frame = frame.assign(temp_air=77).astype("Float64")
    frame.columns = pd.MultiIndex.from_arrays([frame.columns, ["W/m2", "F", "m/s"]])
    assert pvtherm.cell_temperature(frame, LINEAR).tolist() == pytest.approx([61, 61])


def test_the_cases_wind_replaces_a_blank_column():
    frame = rows(pd.date_range("2024-06-21 12:00", periods=2, freq="h"), wind_speed=np.nan)
    for way in (pvtherm.cell_temperature, through_chain, through_run):
        cells = way(frame, LINEAR | {"weather": {"wind_speed": 1}})
        assert cells.tolist() == pytest.approx([61, 61])


def test_an_index_says_what_a_stamp_marks_as_a_column_does():
    ends = pd.date_range("2024-06-21 08:00", periods=4, freq="h", name="period_end")
    frame = rows(ends, ghi=[300, 450, 600, 700]).drop(columns="poa_global")
    case = LINEAR | {"site": BERLIN}
    stated = through_run(frame.rename_axis(None), case | {"weather": {"stamps": "end"}}).tolist()
    spans = pd.IntervalIndex.from_arrays(ends - pd.Timedelta(hours=1), ends)
    for same in (frame, frame.reset_index(), frame.set_axis(spans)):
        assert pvtherm.cell_temperature(same, case).tolist() == pytest.approx(stated)
