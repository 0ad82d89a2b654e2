"""Annual figures count each part of the year once. One year's plain sums are the reference."""

import numpy as np
import pandas as pd
import pytest

import pvtherm
from pvtherm.case.file import parse_case
from pvtherm.postprocess.pages import roof
from pvtherm.runtime.context import Context
from pvtherm.studies.energy.annual import YEAR, fold_onto_year
from pvtherm.studies.energy.period import level_warnings
from pvtherm.studies.size import gap

LINEAR = {
    "module": {"emissivity_front": 0, "emissivity_back": 0, "power": 0},
    "convection": {"model": "constant", "h_front": 10, "h_back": 10, "natural": False},
    "balance": {"laminate": "isothermal", "ground": "air", "mode": "steady"},
    "weather": {"stamps": "middle"},
}
PUMP = {"type": "channel", "coefficients": "correlation", "liquid": "ethylene_glycol"}
PRICED = {
    "convection": {"model": "watmuff"},
    "balance": {"mode": "steady"},
    "weather": {"stamps": "middle"},
    "economics": {"electricity_price": 0.2, "heat_price": 0.01},
    "cooling": {"pump": PUMP},
}


def weather(first, last, step="1h", zone=None):
    """Days that lengthen, brighten and warm towards midsummer, alike in every year."""
    times = pd.date_range(first, last, freq=step, inclusive="left", tz=zone)
    times += pd.Timedelta(step) / 2
    day = np.asarray(times.day_of_year - (times.is_leap_year & (times.month > 2)))
    summer = -np.cos(2 * np.pi * (day + 10) / 365)
    hour = np.asarray(times.hour + times.minute / 60)
    height = np.maximum(np.cos(np.pi * (hour - 12) / 12) + 0.4 * summer, 0)
    columns = {"poa_global": 700 * height, "temp_air": 15 + 12 * summer, "wind_speed": 2.0}
    return pd.DataFrame(columns, times)


def exact_cells(frame):
    return frame["temp_air"] + 0.9 * frame["poa_global"] / 20


def designs(case, frame):
    return pvtherm.run(case, weather=frame, plots=False, jobs=1)["designs"]


def weights_of(frame, step=3600.0):
    ends = (frame.index - frame.index[0]).total_seconds().to_numpy() + step / 2
    return fold_onto_year(frame.index[0], ends, np.full(len(frame), step))


ONE_YEAR = weather("2022", "2023")
RECORDS = {
    "two winters": weather("2021-10", "2023-04"),
    "two summers": weather("2021-04", "2022-10"),
    "with a leap day": weather("2022-06-11 07:00", "2024-08-03 15:00"),
    "a summer lost of two": weather("2021", "2023").drop(weather("2021-05", "2021-09").index),
    "daylight only": weather("2021-04", "2022-10").query("poa_global > 0"),
}


@pytest.mark.parametrize("name", RECORDS)
def test_t98_is_that_of_one_year(name):
    found = designs(LINEAR, RECORDS[name])["uncooled"]["t98"]
    assert found == pytest.approx(exact_cells(ONE_YEAR).quantile(0.98), abs=0.05)


def test_t98_of_rows_three_hours_apart_is_their_98th_percentile():
    frame = weather("2022", "2023", "3h")
    found = designs(LINEAR, frame)["uncooled"]["t98"]
    assert found == pytest.approx(exact_cells(frame).quantile(0.98), abs=0.1)


@pytest.fixture(scope="module")
def pump_in_one_year():
    return designs(PRICED, ONE_YEAR)["pump"]


@pytest.mark.parametrize("name", ["two winters", "two summers", "a summer lost of two"])
def test_money_and_ageing_are_those_of_one_year(name, pump_in_one_year):
    year, found = pump_in_one_year, designs(PRICED, RECORDS[name])["pump"]
    income = (0.2 * year["gain_wh"] + 0.01 * year["useful_heat_wh"]) / 1000
    assert (year["income"], found["income"]) == pytest.approx((income, income), rel=1e-4)
    assert found["ageing_rate"] == pytest.approx(year["ageing_rate"], rel=1e-4)
    ranges = [x["cost_max_high"] - x["cost_max_low"] for x in (found, year)]
    assert ranges[0] == pytest.approx(ranges[1], rel=0.15)  # each rests on a sample of 12 days


@pytest.mark.parametrize(("year", "hours"), [(2023, 8760), (2024, 8784)])
def test_the_rows_of_a_single_year_weigh_alike(year, hours):
    frame = weather(f"{year}-02-11 05:00", f"{year + 1}-02-11 05:00")
    assert weights_of(frame) == pytest.approx(np.full(hours, YEAR / hours))


def test_the_nights_that_a_record_of_daylight_lacks_are_not_filled_with_light():
    daylight = ONE_YEAR.query("poa_global > 0")
    sunlight = daylight["poa_global"] @ weights_of(daylight) / 3600
    assert sunlight == pytest.approx(ONE_YEAR["poa_global"].sum(), rel=1e-6)


def test_any_record_with_gaps_gives_a_years_sunlight():
    rng = np.random.default_rng(3)
    for _ in range(20):
        first = pd.Timestamp("2021") + pd.Timedelta(hours=rng.integers(4 * 8760))
        frame = weather(first, first + pd.Timedelta(hours=rng.integers(8640, 3 * 8760)))
        kept = rng.random(len(frame)) > 0.05
        for start in rng.integers(len(frame), size=3):
            kept[start : start + rng.integers(24 * 20)] = False
        weights = weights_of(frame[kept])
        assert weights.sum() == pytest.approx(YEAR)
        sunlight = frame["poa_global"][kept] @ weights / 3600
        assert sunlight == pytest.approx(ONE_YEAR["poa_global"].sum(), rel=0.005)


def test_a_gap_is_sized_alike_from_a_year_and_from_eighteen_months(tmp_path):
    found = []
    for frame in (ONE_YEAR, RECORDS["two summers"]):
        frame.rename_axis("time").to_csv(tmp_path / "weather.csv")
        tables = LINEAR | {"mounting": {"type": "roof"}, "size": {"bounds": {"gap": [0.1, 0.2]}}}
        tables["weather"] = {"file": "weather.csv", "stamps": "middle"}
        summary = gap.run(parse_case(tables), Context(tmp_path)).summary
        found.append([summary["trials"][0]["t98"], *summary["rules"]["sam_noct"]["t98"]])
    assert found[1] == pytest.approx(found[0], abs=0.05)


def test_above_90_c_there_is_no_level():
    case = LINEAR | {"convection": LINEAR["convection"] | {"h_back": 2}}
    results = pvtherm.run(case, weather=ONE_YEAR, plots=False)
    design = results["designs"]["uncooled"]
    assert design["t98"] > 90 and design["iec_level"] is None
    assert any("no level" in warning for warning in results["warnings"])
    assert roof.iec_level(design) == "above every level"


@pytest.mark.parametrize(
    ("top", "mean", "words"),
    [(91, 85, "no level"), (95, 92, "no level"), (81, 79, "needs level 2"), (79, 71, None)],
)
def test_the_hottest_module_is_warned_of(top, mean, words):
    found = level_warnings("Module 3", top, mean)
    assert words in found[0] if words else not found
