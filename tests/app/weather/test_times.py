"""Dates, clocks, zones and typical years."""

import datetime as dt

import numpy as np
import pandas as pd
import pytest

from pvtherm.errors import InputError

TIMES = pd.date_range("2024-03-21 11:00", periods=16, freq="h")


def text(stamps, header="time"):
    """Rows numbered by their irradiance, from 100 up."""
    rows = [f"{stamp};{100 + row % 900};20;1" for row, stamp in enumerate(stamps)]
    return "\n".join([f"{header};poa_global;temp_air;wind_speed", *rows])


def hours(data):
    return list((data.table.index - data.table.index[0].normalize()).total_seconds() / 3600)


@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("time", "%Y-%m-%dT%H:%M:%S.000"),
        ("time", "%Y/%m/%d %H:%M"),
        ("time", "%d.%m.%y %H.%M"),
        ("time", "%d/%m/%Y %H:%M"),
        ("time", "%m/%d/%Y %I:%M:%S %p"),
        ("time", "%m/%d/%y %I:%M\u202f%p"),
        ("time", "%d-%b-%Y %H:%M"),
        ("time", "%A, %B %d, %Y %I %p"),
        ("time", "%d. März %Y %H:%M"),
        ("time", "%Y年%m月%d日 %H:%M"),
        ("time", "%Y%m%d%H%M"),
        ("time", "%Y%m%d%H"),
        ("time", "%Y%m%d:%H%M"),
        ("date", "%Y-%m-%d %H:%M"),
        ("Date;Time", "%d.%m.%Y;%H:%M"),
        ("Date;Hour", "%Y%m%d;%H"),
        ("Year;Month;Day;Hour;Minute", "%Y;%m;%d;%H;%M"),
        ("Year;Month;Day;Time", "%Y;%b;%d;%I:%M %p"),
        ("YYYY;MM;DD;HH", "%Y;%m;%d;%H"),
        ("Year;DOY;HHMM", "%Y;%j;%H%M"),
    ],
)
def test_ways_to_write_a_time(load, header, form):
    assert list(load(text(TIMES.strftime(form), header)).table.index) == list(TIMES)


def test_numbers_for_times(load):
    seconds = (TIMES - pd.Timestamp(0)).total_seconds()
    serial = seconds / 86400 + 25569
    assert list(load(text(serial.round(6))).table.index) == list(TIMES)
    split = [f"{day:.0f};{time:%H:%M}" for day, time in zip(serial // 1, TIMES, strict=True)]
    assert list(load(text(split, "date;time")).table.index) == list(TIMES)
    for scale in (1, 1000):
        index = load(text((seconds * scale).astype(int))).table.index
        assert list(index) == list(TIMES.tz_localize("UTC"))


@pytest.mark.parametrize(
    "midnight", ["2024-06-21 24:00", "2024-06-22 00:00", "2024-06-21 23:60", "2024-06-22"]
)
def test_midnight(load, midnight):
    assert hours(load(text(["2024-06-21 23:00", midnight, "2024-06-22 01:00"]))) == [23, 24, 25]


def test_hours_from_1_to_24_end_their_interval(load):
    data = load(text([f"6;21;{hour}" for hour in range(1, 25)], "month;day;hour"))
    assert list(data.centres.strftime("%d %H:%M")[[0, -1]]) == ["21 00:30", "21 23:30"]


def test_a_row_without_its_hour_is_refused(load):
    with pytest.raises(InputError, match="line 3"):
        load(text(["6;21;9", "6;21;", "6;21;11"], "month;day;hour"))


def test_day_or_month_first(load):
    stamps = ["01/02/2024 09:00", "01/02/2024 10:00"]
    with pytest.raises(InputError, match=r'line 2: "01/02/2024 09:00".*weather\.date_order'):
        load(text(stamps))
    assert load(text(stamps), date_order="dmy").table.index[0].month == 2
    assert load(text(stamps), date_order="mdy").table.index[0].month == 1
    assert load(text(stamps, "Time (DD/MM/YYYY)")).table.index[0].month == 2


@pytest.mark.parametrize(
    ("stamps", "expected"),
    [
        (["11:00 AM", "12:00 PM", "1:00 PM"], [11, 12, 13]),
        (["9 a.m.", "10am", "1 p.m."], [9, 10, 13]),
        (["11:00 PM", "12:00 AM", "1:00 AM"], [23, 24, 25]),
        (["11:00", "12:00", "1:00", "2:00"], [11, 12, 13, 14]),
        (["13:00", "9:00", "15:00", "11:00"], [9, 11, 13, 15]),
        (["12:00", "11:00", "10:00"], [10, 11, 12]),
        (["9:00", "12:00", "15:00"] * 2, [9, 12, 15, 33, 36, 39]),
        ([9, 9.5, 10], [9, 9.5, 10]),
        (["9.00", "9.30", "10.00"], [9, 9.5, 10]),
        ([930, 1000, 1030], [9.5, 10, 10.5]),
        ([0.375, 0.5], [9, 12]),
    ],
)
def test_clock_times_without_a_date(load, stamps, expected):
    data = load(text(stamps))
    assert hours(data) == expected
    assert not data.dated


def test_clock_times_pasted_twice_are_one_day(load):
    once = text(["9:00", "10:00", "11:00"])
    assert hours(load(once + "\n" + once)) == [9, 10, 11]


def test_elapsed_time_needs_its_unit(load):
    assert hours(load(text([0, 1800, 3600], "Time (s)"))) == [0, 0.5, 1]
    assert hours(load(text([0, 30, 60]), units={"time": "min"})) == [0, 0.5, 1]
    with pytest.raises(InputError, match=r"weather\.units\.time"):
        load(text([0, 30, 60]))


def test_the_sun_needs_a_date(load):
    site = {"latitude": 45, "longitude": 0, "timezone": 0}
    horizontal = text(["11:00", "12:00"]).replace("poa_global", "ghi")
    with pytest.raises(InputError, match=r"Set weather\.date\."):
        load(horizontal, site)
    zenith = load(horizontal, site, date=dt.date(2024, 6, 21)).table["solar_zenith"]
    assert zenith.iloc[1] == pytest.approx(45 - 23.44, abs=0.05)


def test_daily_rows_are_refused(load):
    for form in ("%Y-%m-%d", "%Y-%m-%d 00:00"):
        with pytest.raises(InputError, match=r"(?i)hourly or finer"):
            load(text(pd.date_range("2024-01-01", periods=5).strftime(form)))


@pytest.mark.parametrize("step", ["h", "10min"])
@pytest.mark.parametrize(
    ("zone", "day"),
    [
        ("Europe/Berlin", "2024-03-30"),
        ("Europe/Berlin", "2024-10-26"),
        ("America/Denver", "2024-11-02"),
        ("Australia/Sydney", "2024-04-06"),
    ],
)
def test_daylight_saving(load, zone, day, step):
    times = pd.date_range(f"{day} 22:00", periods=50, freq=step, tz=zone)
    local = text(times.strftime("%Y-%m-%d %H:%M"))
    header, *rows = local.split("\n")
    backwards = "\n".join([header, *rows[::-1]])
    for content, site in [
        (local, {"timezone": zone}),
        (backwards, {"timezone": zone}),
        (text(times.strftime("%Y-%m-%dT%H:%M%z")), {}),
    ]:
        data = load(content, site)
        assert list(data.table.index) == list(times)
        assert list(data.table["poa_global"]) == list(range(100, 150))


def test_daylight_saving_is_undone_without_a_zone(load):
    times = pd.date_range("2024-03-01", "2024-11-01", freq="h", tz="Europe/Berlin")
    data = load(text(times.strftime("%Y-%m-%d %H:%M")))
    assert list(data.table.index) == list(times.tz_convert("Etc/GMT-1").tz_localize(None))
    assert "daylight saving" in data.warnings[0]


def test_a_logger_on_standard_time_is_noticed(load):
    times = pd.date_range("2024-03-31", periods=6, freq="h", tz="Etc/GMT-1")
    data = load(text(times.strftime("%Y-%m-%d %H:%M")), {"timezone": "Europe/Berlin"})
    assert list(data.table.index) == list(times)
    assert "standard time" in data.warnings[0]


@pytest.mark.parametrize(
    ("header", "site", "weather", "utc_hour"),
    [
        ("time", {"timezone": 5.5}, {}, 5.5),
        ("time_utc", {"timezone": "Asia/Tokyo"}, {}, 11),
        ("Date Time, GMT-07:00", {}, {}, 18),
        ("Time (MST)", {}, {}, 18),
        ("time (UTC)", {}, {"timezone": "UTC+2"}, 9),
    ],
)
def test_which_zone_the_clock_keeps(load, header, site, weather, utc_hour):
    first = load(text(TIMES, header), site, **weather).table.index[0]
    assert first == pd.Timestamp("2024-03-21", tz="UTC") + pd.Timedelta(hours=utc_hour)


@pytest.mark.parametrize("stamps", ["start", "end"])
@pytest.mark.parametrize("leap_day", [False, True])
@pytest.mark.parametrize("years", [[2020] * 12, [1999, 1996, 1996, *range(1980, 1989)]])
def test_a_typical_year_is_continuous(load, years, leap_day, stamps):
    times = pd.date_range("2020-01-01", "2020-12-31 23:00", freq="h")
    times = times[leap_day | (times.strftime("%m%d") != "0229")]
    parts = {"month": times.month, "day": times.day, "hour": times.hour + (stamps == "end")}
    joined = pd.to_datetime({"year": np.take(years, times.month - 1), **parts})
    data = load(text(joined), stamps=stamps)
    assert len(data.table) == 8760 + 24 * leap_day
    assert set(data.table.index.diff()[1:]) == {pd.Timedelta(hours=1)}
    assert list(data.table["poa_global"]) == [100 + row % 900 for row in range(len(times))]


def test_real_years_keep_their_dates(load):
    stamps = ["2019-06-01 12:00", "2019-06-01 13:00", "2021-08-01 12:00", "2021-08-01 13:00"]
    assert list(load(text(stamps)).table.index.year) == [2019, 2019, 2021, 2021]


def test_date_range(load):
    content = text(pd.date_range("2023-12-29 01:00", periods=24 * 6, freq="h"))
    data = load(content, start=dt.date(2023, 12, 30), end="2023-12-31", stamps="end")
    assert [str(time) for time in data.table.index[[0, -1]]] == [
        "2023-12-30 01:00:00",
        "2024-01-01 00:00:00",
    ]
    assert len(load(content, start="12-31", end="01-02").table) == 72
    assert len(load(content, end="2023-12-29").table) == 23
    with pytest.raises(InputError, match="runs from 2023-12-29 to 2024-01-04"):
        load(content, start="2024-06-01")
    with pytest.raises(InputError, match=r"weather\.start"):
        load(content, start="1 June")
