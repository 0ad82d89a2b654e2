"""What a file states, what its provider implies, and what is guessed. The days are pvlib's."""

import re

import numpy as np
import pandas as pd
import pvlib
import pytest

from pvtherm.errors import InputError
from pvtherm.weather.summary import summarise

PLACE = pvlib.location.Location(40.5, -75.25, altitude=200)
SITE = {"latitude": 40.5, "longitude": -75.25}
ENDS = pd.date_range("2021-06-14 01:00", periods=48, freq="1h", tz="UTC")


def sky(ends=ENDS, minutes=60):
    """Means over the intervals that end at these times, in air at 21 C and a wind of 3 m/s."""
    middles = ends - pd.Timedelta(minutes=minutes / 2)
    table = PLACE.get_clearsky(middles, linke_turbidity=3).set_axis(ends)
    return table.assign(bhi=table.ghi - table.dhi, air=21.0, wind=3.0)


SKY = sky()


def rows(form, shift=0, table=SKY):
    """A line for each row: `t` is its stamp, so many hours from the end of its interval in UTC."""
    return "".join(
        form(time + pd.Timedelta(hours=shift), row) + "\n" for time, row in table.iterrows()
    )


def knmi(t, x):
    return f"  260,{t:%Y%m%d},{t.hour + 1:5},  990,   30,   99,  210,{x.ghi * 0.36:5.0f},   12"


def surfrad(t, x):
    flagged = [x.ghi, 0, x.dni, x.dhi, 330, *[0] * 10, 21, 40, 3, 180, 840]
    return f" {t:%Y %j %m %d %H %M} 0.0 50.0 " + " ".join(f"{value:.1f} 0" for value in flagged)


def inmet(t, x):
    light = f"{x.ghi * 3.6:.1f}".replace(".", ",") if x.ghi > 0 else ""
    return f"{t:%Y/%m/%d};{t:%H%M} UTC;0;{light};21;35;9,9;3;"


def accumulated():
    return SKY.assign(ghi=SKY.ghi.groupby((ENDS - pd.Timedelta("1h")).date).cumsum())


def era5(t, x):
    return f"{t:%F %T},1.8,-2.4,294.15,{x.ghi * 3600:.0f},40.5,-75.25"


ERA5 = "valid_time,u10,v10,t2m,ssrd,latitude,longitude\n"
OPEN_METEO = "time,temperature_2m,wind_speed_10m (km/h),direct_radiation,diffuse_radiation\n"
SOLARGIS = (
    "#File type: Solargis_TS60\n#Latitude: 40.5\n#Longitude: -75.25\n"
    "#Time - time reference UTC-5, time step 60 min\n#GHI - global [Wh/m2], no data value -9\n"
    "#GTI - tilted [Wh/m2] (fixed inclination: 33 deg. azimuth: 170 deg.)\n#TEMP - air [deg_C]\n"
)
FILES = {
    "Open-Meteo": "latitude,longitude,elevation,utc_offset_seconds\n40.5,-75.25,200,-14400\n\n"
    + f"{OPEN_METEO}2021-06-14T13:45,30,50,800,100\n\n{OPEN_METEO}"
    + rows(lambda t, x: f"{t:%FT%H:%M},21,10.8,{x.bhi:.1f},{x.dhi:.1f}", -4)
    + "\ntime,temperature_2m_max,shortwave_radiation_sum\n2021-06-14,30,25\n",
    "PVsyst": "#Meteo hourly data\n#Latitude;40.5\n#Longitude;-75.25\n#Time Zone;-5\n"
    + "date;GlobHor;T_Amb;WindVel\n"
    + rows(lambda t, x: f"{t:%d/%m/%y %H:%M};{x.ghi:.0f};21;3", -6),
    "PVWatts": 'PVWatts: Hourly PV Performance Data\nLocation:,"Lat, Lon: 40.5, -75.25"\n'
    + "Lat (deg N):,40.5\nLong (deg W):,75.25\n\nMonth,Day,Hour,Beam Irradiance (W/m^2),"
    + "Diffuse Irradiance (W/m^2),Ambient Temperature (C),Wind Speed (m/s)\n"
    + rows(lambda t, x: f"{t.month},{t.day},{t.hour},{x.dni:.0f},{x.dhi:.0f},21,3", -6),
    "Solargis": f"{SOLARGIS}#WS - wind at 10 m [km/h]\nDate;Time;GHI;TEMP;WS\n"
    + rows(lambda t, x: f"{t:%d.%m.%Y;%H:%M};{x.ghi:.0f};21;10.8", -5.5),
    "ERA5": ERA5 + rows(era5),
    "ERA5 Land": ERA5 + rows(era5, 0, accumulated()),
    "KNMI": "# STN  LON(east)  LAT(north)  ALT(m)  NAME\n# 260: -75.25 40.5 2.0 Elsewhere\n"
    + "# STN,YYYYMMDD,   HH,   DD,   FH,   FF,    T,    Q,   RH\n#\n"
    + rows(knmi, -1),
    "INMET": "REGIAO:;CO\nLATITUDE:;40,5\nLONGITUDE:;-75,25\nALTITUDE:;200\nData;Hora UTC;"
    + "PRECIPITAÇÃO TOTAL, HORÁRIO (mm);RADIACAO GLOBAL (Kj/m²);"
    + "TEMPERATURA DO AR - BULBO SECO, HORARIA (°C);TEMPERATURA MÁXIMA NA HORA ANT. (AUT) (°C);"
    + "VENTO, RAJADA MAXIMA (m/s);VENTO, VELOCIDADE HORARIA (m/s);\n"
    + rows(inmet),
    "SURFRAD": " Elsewhere\n   40.50   75.25 200 m version 1\n" + rows(surfrad),
    "CSV": "Latitude (N): 40.5\nLongitude West: 75.25\n"
    + "Times are in UTC+2, at the start of the interval\ntime,ghi,temp_air,wind_speed\n"
    + rows(lambda t, x: f"{t:%F %H:%M},{x.ghi:.1f},21,3", 1),
}


@pytest.mark.parametrize("name", FILES)
def test_each_provider_gives_the_same_two_days(load, name):
    data = load(FILES[name])
    found, lit = summarise(data), data.table["ghi"].to_numpy()[1:]
    assert found["format"] == name.split()[0] and found["missing_rows"] <= (name == "ERA5 Land")
    assert (data.latitude, data.longitude) == (40.5, -75.25)
    assert data.centres[-1].strftime("%M") == "30"
    assert data.centres[-1].tz_convert("UTC").hour == 23
    assert lit == pytest.approx(SKY.ghi.to_numpy()[1:], abs=3)
    assert (found["temp_air_mean"], found["wind_speed_mean"]) == pytest.approx((21, 3))
    assert all("Another table" in warning for warning in data.warnings)


def test_surfrad_agrees_with_pvlibs_reader_and_drops_what_is_flagged(load, tmp_path):
    data = load(FILES["SURFRAD"].replace("21.0 0", "55.0 1", 1))
    theirs = pvlib.iotools.read_surfrad(tmp_path / "weather.csv")[0]
    assert list(data.table.index) == list(theirs.index)
    assert data.missing.tolist() == [True] + [False] * 47
    for name in ("ghi", "dni", "dhi", "wind_speed"):
        assert data.table[name].tolist() == theirs[name].tolist()


@pytest.mark.parametrize("names", ["", "Gh\tDh\tTa\tFF\n"])
def test_pvsol_counts_hours_from_new_year_and_longitude_to_the_west(load, names):
    year = sky(pd.date_range("2001-01-01 06:00", periods=8760, freq="1h", tz="UTC"))
    body = "".join(f"{x.ghi:.0f}\t{x.dhi:.0f}\t21.0\t3.0\n" for x in year.itertuples())
    data = load(f'"Elsewhere"\n40.500,75.250,200,5,-30\n\n{names}{body}')
    assert (data.longitude, data.warnings) == (-75.25, [])
    assert list(data.table.index) == list(year.index)


def test_wind_components_give_speed_and_direction(load):
    table = load(FILES["ERA5"]).table
    assert table["wind_direction"].iloc[0] == pytest.approx(323.13, abs=0.01)  # from the north-west
    assert "one component" in load(FILES["ERA5"], columns={"wind_speed": "u10"}).warnings[0]


def test_era5_every_third_hour_is_samples_of_one_hours_sums(load):
    data = load(ERA5 + rows(era5, 0, SKY.iloc[::3]))
    assert data.table["ghi"].to_numpy() == pytest.approx(SKY.ghi.to_numpy()[::3], abs=0.01)
    assert not data.means and data.offset == -1800 and "weather.interval" in data.assumed[0]


def test_a_stated_no_data_code_is_missing_by_day_and_only_in_its_column(load):
    lines = FILES["Solargis"].split("\n")
    lines[25] = re.sub(r";\d+;21;", ";-9;21;", lines[25])
    lines[26] = lines[26].replace(";21;", ";-9;")
    data = load("\n".join(lines))
    assert np.flatnonzero(data.missing).tolist() == [16] and data.table["temp_air"].min() == -9


def test_a_stated_plane_is_held_against_the_mounting(load):
    text = f"{SOLARGIS}Date;Time;GTI;TEMP;WS\n" + FILES["Solargis"].partition("WS\n")[2]
    assert "tilt 33 and azimuth 170" in load(text).warnings[0]
    assert load(text, mounting={"tilt": 33, "azimuth": 170}).warnings == []


def test_a_field_too_many_in_an_epw_location_moves_nothing(load):
    body = rows(
        lambda t, x: (
            f"2021,6,{t.day},{t.hour + 1},0,?,21,9,50,1e5,0,0,9999,{x.ghi:.0f},0,0,0,0,0,0,9,3"
        ),
        -6,
    )
    for place in (
        "Town,PA,USA,TMY,724080,40.5,-75.25,-5,200,Cfa",
        "A,B,PA,US,x,1,40.5,-75.25,-5,200",
    ):
        data = load(f"LOCATION,{place}\nDATA PERIODS,1\n{body}")
        assert (data.latitude, data.longitude, data.altitude) == (40.5, -75.25, 200)


@pytest.mark.parametrize(
    ("names", "form"),
    [
        ("time,utc", lambda t: f"{t:%F %H:%M},{t + pd.Timedelta('4h'):%FT%H:%M}Z"),
        ("date,hour", lambda t: f"{t:%F}T00:00-04:00,{t.hour}"),
        ("date,time", lambda t: f"{t:%F},{t:%H:%M}-04:00"),
        ("time,utc_offset", lambda t: f"{t:%F %H:%M},-04:00"),
    ],
)
def test_an_offset_counts_in_whichever_column_it_stands(load, names, form):
    text = f"{names},ghi,temp_air,wind_speed\n" + rows(lambda t, x: f"{form(t)},{x.ghi},21,3", -4)
    assert list(load(text, SITE | {"timezone": 3}).table.index) == list(ENDS)


@pytest.mark.parametrize("stamps", ["start", "middle", "end"])
def test_each_row_keeps_its_own_interval_and_a_gap_stays_a_gap(load, stamps):
    fine = sky(pd.date_range("2021-06-15 14:15", periods=30, freq="15min", tz="UTC"), 15)
    back, text = {"start": 1, "middle": 0.5, "end": 0}[stamps], "time,POA (Wh/m2),temp_air,wind\n"
    for part, hours in ((SKY.iloc[:24], 1), (fine, 0.25)):
        text += rows(lambda t, x, h=hours: f"{t:%F %T},{x.ghi * h:.3f},21,3", -back * hours, part)
    data = load(text, stamps=stamps)
    assert data.table["poa_global"].tolist() == pytest.approx([*SKY.ghi[:24], *fine.ghi], abs=0.01)
    assert np.diff(data.ends)[22:26].tolist() == [3600, 14.25 * 3600, 900, 900]
    exact = (SKY.ghi.iloc[:24].sum() + fine.ghi.sum() / 4) / 1000
    assert summarise(data)["poa_kwh_m2"] == pytest.approx(exact, abs=1e-3)


@pytest.mark.parametrize("site", [{}, SITE | {"timezone": -5}])
def test_an_offset_is_calm_and_blank_light_is_dark_only_at_night(load, site):
    def line(t, x):
        blank = x.ghi == 0 or t.hour == 12
        return f"{t:%F %H:%M},{'' if blank else x.ghi},21,-0.01,0"

    data = load("time,poa_global,temp_air,wind_speed,wind_direction\n" + rows(line, -5.5), site)
    assert data.table.index[data.missing].hour.tolist() == [12, 12]
    assert not data.table["wind_speed"].any() and data.table["wind_direction"].isna().all()


def plain(air=21, wind=3, light=1, names="time,poa_global,Temp,Wind"):
    def line(t, x):
        return f"{t:%F %H:%M},{x.ghi * light:.6g},{air(t) if callable(air) else air},{wind}"

    return f"{names}\n{rows(line, -5)}"


@pytest.mark.parametrize(
    "text",
    [
        plain(air=294.15),
        plain(air=69.8),
        plain(air=lambda t: 140 if t.hour % 2 else 280),
        plain(light=1e-3),
        plain(light=3.6),
        plain(light=3600),
        plain(light=0.0036),
        plain(light=3.6, names="time,poa_global (J/m2),Temp,Wind"),
    ],
)
def test_following_a_refusals_advice_on_units_gives_the_right_weather(load, text):
    with pytest.raises(InputError) as refusal:
        load(text)
    advice = re.findall(r'weather\.units\.(\w+) = "(.+?)"', str(refusal.value))[0]
    table = load(text, units=dict([advice])).table
    assert table["poa_global"].to_numpy() == pytest.approx(SKY.ghi.to_numpy(), abs=0.01)
    assert table["temp_air"].mean() == pytest.approx(21)


def test_values_that_fit_two_units_are_offered_both_and_those_that_fit_none_are_not_guessed(load):
    with pytest.raises(InputError, match=r'"km/h" or weather\.units\.wind_speed = "0\.1 m/s"'):
        load(plain(wind=90))
    with pytest.raises(InputError, match=r"fits no usual unit.*weather\.columns\.temp_air"):
        load(plain(air=1013.2))
    with pytest.raises(InputError, match=r'"Temp" is possible in F\. Correct weather\.units'):
        load(plain(air=290), units={"temp_air": "F"})


HORIZONTAL = plain(names="time,ghi,Temp,Wind")
LOCAL = SITE | {"timezone": -5}


@pytest.mark.parametrize(
    ("text", "site", "keys"),
    [
        (plain(names="time,Pyr,Temp,Wind"), {}, {"columns": {"poa_global": "Pyr"}}),
        (plain(names="time,poa_global,Screen,Wind"), {}, {"columns": {"temp_air": "Screen"}}),
        (plain(names="time,poa_global,Temp,Cup"), {}, {"columns": {"wind_speed": "Cup"}}),
        (re.sub(r"2021-06-1(\d)", r"0\1/06/2021", plain()), {}, {"date_order": "dmy"}),
        (re.sub(r"2021-06-1\d ", "", HORIZONTAL), LOCAL, {"date": "2021-06-13"}),
        (HORIZONTAL, {}, {"site": LOCAL}),
    ],
)
def test_following_a_refusals_advice_on_other_keys_gives_the_right_weather(load, text, site, keys):
    with pytest.raises(InputError) as refusal:
        load(text, site)
    ((key, value),) = keys.items()
    named = f"{key}.{next(iter(value))}" if isinstance(value, dict) else key
    assert named in str(refusal.value)
    data = load(text, **{"site": site} | keys)
    assert data.table.get("ghi", data.table["poa_global"]).sum() == pytest.approx(
        SKY.ghi.sum(), 1e-4
    )
    assert data.table.index[0].month == 6 and data.warnings == []


def test_two_sites_are_blamed_on_the_column_that_tells_them_apart(load):
    lines = plain().split("\n")
    text = f"Place,{lines[0]}\n" + "".join(
        f"{x},{row}{n}\n" for row in lines[1:-1] for n, x in enumerate("AB")
    )
    with pytest.raises(InputError, match='each value of "Place": "A", "B"'):
        load(text)


def test_long_names_in_a_comma_file_are_not_split_at_their_spaces(load):
    names = (
        "Date Time,POA 30-South CMP11 [W/m^2],Roof Dry Bulb Temp [deg C],Avg Wind Speed @ 6m [m/s]"
    )
    data = load(plain(names=names))
    assert data.wind_height == 6 and "weather.columns.poa_global" in data.warnings[0]


def test_every_guess_names_the_key_that_settles_it(load):
    keys = re.findall(r"\(weather\.([\w.]+)\)", " ".join(load(plain()).assumed))
    assert keys == ["stamps", "wind_height", "units.wind_speed", "units.temp_air"]
    settled = {"stamps": "end", "wind_height": 3, "units": {"wind_speed": "m/s", "temp_air": "C"}}
    assert load(plain(), **settled).assumed == []
    client = load(
        plain(wind=10.8, names="date,shortwave_radiation,temperature_2m,wind_speed_10m"), LOCAL
    )
    assert client.table["wind_speed"].mean() == pytest.approx(3)
    assert "weather.units.wind_speed" in client.warnings[0]
    beam = "time,direct,diffuse,temp_air,wind_speed\n" + rows(
        lambda t, x: f"{t},{x.bhi},{x.dhi},21,3"
    )
    assert 'weather.columns.bhi = "direct"' in load(beam, SITE).warnings[0]
