"""Each provider's layout and time convention, from a clear day written in that layout.

The day's irradiance follows pvlib's sun at the middle of each hour, so a reader that misplaces
the clock gives the wrong zenith angle.
"""

import json

import numpy as np
import pandas as pd
import pvlib
import pytest

from pvtherm.weather.source import locate

LATITUDE, LONGITUDE = 40.5, -105.25
MIDDLES = pd.date_range("2021-06-21 00:30", periods=24, freq="h", tz="Etc/GMT+7")
SUN = pvlib.solarposition.get_solarposition(MIDDLES, LATITUDE, LONGITUDE)
COSINE = np.cos(np.radians(SUN["apparent_zenith"])).clip(lower=0).to_numpy()
DNI, DHI = np.round(900 * COSINE**0.3), np.round(120 * COSINE**0.5)
GHI = np.round(DNI * COSINE + DHI)
SITE = {"latitude": LATITUDE, "longitude": LONGITUDE}
STARTS, ENDS = MIDDLES - pd.Timedelta("30min"), MIDDLES + pd.Timedelta("30min")


def rows(form, times):
    """The day's rows. In `form`, t is the stamp and h the hour from 1 to 24."""
    fields = zip(times, range(1, 25), GHI, DNI, DHI, strict=True)
    return "\n".join(
        form.format(t=t, h=h, g=int(g), n=int(n), d=int(d), b=int(g - d), mj=g * 0.0036)
        for t, h, g, n, d in fields
    )


def utc(times):
    return times.tz_convert("UTC")


def epw(body, source="TMYx", comment=""):
    return (
        f'LOCATION,"Fort Collins, CO",CO,USA,{source},1,40.5,-105.25,-7.0,1500\n'
        f"COMMENTS 2,{comment}\nDATA PERIODS,1,1,Data,Sunday,1/1,12/31\n{body}"
    )


EPW_VALUES = "?9,21.5,5,30,85000,0,0,310,{g},{n},{d},0,0,0,0,270,2.5" + ",0" * 10 + ",999,0,0"
SAM_SITE = "Source,City,Latitude,Longitude,Time Zone,Elevation\n{},-,40.5,-105.25,{},1500\n"
PVGIS_SITE = "Latitude (decimal degrees):\t40.500\nLongitude (decimal degrees):\t-105.250\n"
NASA = """-BEGIN HEADER-
NASA/POWER Source Native Resolution Hourly Data
Dates (month/day/year): 06/21/2021 through 06/21/2021 in {}
Location: Latitude  40.5   Longitude -105.25
Elevation from MERRA-2: Average for 0.5 x 0.625 degree lat/lon region = 1500.0 meters
ALLSKY_SFC_SW_DWN     CERES SYN1deg All Sky Surface Shortwave Downward Irradiance ({})
T2M                   MERRA-2 Temperature at 2 Meters (C)
-END HEADER-
YEAR,MO,DY,HR,ALLSKY_SFC_SW_DWN,T2M,{}
"""


def nasa_json():
    hours = utc(STARTS).strftime("%Y%m%d%H")
    series = {"ALLSKY_SFC_SW_DWN": GHI, "T2M": [21.5] * 24, "WS2M": [2.5] * 24}
    return {
        "geometry": {"type": "Point", "coordinates": [LONGITUDE, LATITUDE, 1500]},
        "properties": {
            "parameter": {k: dict(zip(hours, v, strict=True)) for k, v in series.items()}
        },
        "header": {"title": "NASA/POWER Hourly Data", "time_standard": "UTC"},
        "parameters": {"ALLSKY_SFC_SW_DWN": {"units": "Wh/m^2"}, "T2M": {"units": "C"}},
    }


def open_meteo_json():
    hourly = {"time": list(ENDS.strftime("%Y-%m-%dT%H:%M")), "shortwave_radiation": list(GHI)}
    return SITE | {
        "utc_offset_seconds": -25200,
        "timezone": "America/Denver",
        "hourly_units": {"time": "iso8601", "temperature_2m": "°F", "wind_speed_10m": "km/h"},
        "hourly": hourly | {"temperature_2m": [70.7] * 24, "wind_speed_10m": [9] * 24},
    }


def pvgis_json(slope, mounting="fixed"):
    hourly = [
        {"time": f"{t:%Y%m%d:%H%M}", "G(i)": g, "H_sun": 0, "T2m": 21.5, "WS10m": 2.5}
        for t, g in zip(utc(MIDDLES), GHI, strict=True)
    ]
    plane = {mounting: {"slope": {"value": slope}, "azimuth": {"value": -20}}}
    inputs = {"location": SITE, "mounting_system": plane}
    return json.dumps({"inputs": inputs, "outputs": {"hourly": hourly}}, indent=1)


# name: format, wind height, what the case must add, content
FILES = {
    "EPW": ("EPW", 10, {}, epw(rows("2021,6,21,{h},60," + EPW_VALUES, ENDS))),
    "EPW from a spreadsheet": (
        *("EPW", 10, {}),
        epw(rows("2021,6,21,{h},0," + EPW_VALUES, ENDS)).replace(",", ";").replace(".", ","),
    ),
    "TMY2": (
        *("TMY2", 10, {}),
        " 12345 FORT COLLINS           CO  -7 N 40 30 W 105 15  1500\n"
        + rows(
            " 810621{h:02}00000000{g:04}?0{n:04}?0{d:04}?0" + "0" * 32 + "0215A70050A7030A70850A7"
            "270A7025A7",
            ENDS,
        ),
    ),
    "TMY3": (
        *("TMY3", 10, {}),
        '1,"FORT COLLINS",CO,-7.0,40.5,-105.25,1500\nDate (MM/DD/YYYY),Time (HH:MM),GHI (W/m^2),'
        "GHI source,DNI (W/m^2),DHI (W/m^2),Dry-bulb (C),Wspd (m/s)\n"
        + rows("06/21/2021,{h:02}:00,{g},1,{n},{d},21.5,2.5", ENDS),
    ),
    "SolarAnywhere": (
        *("SolarAnywhere", 10, {}),
        '0,Site,NA,-7,40.5,-105.25,1500,"Type: Timeseries / Averaging Method: Middle of Period"\n'
        "ObservationTime(LST),Global Horizontal Irradiance (GHI) W/m2,Direct Normal Irradiance "
        "(DNI) W/m2,AmbientTemperature (deg C),WindSpeed (m/s),Clear Sky GHI,"
        "Diffuse Horizontal Irradiance (DIF) W/m2,ObservationTime(GMT)\n"
        + rows("{t:%m/%d/%Y %H:%M},{g},{n},21.5,2.5,1,{d},x", MIDDLES),
    ),
    "SAM, beam and diffuse": (
        *("SAM CSV", 10, {}),
        SAM_SITE.format("IWEC", -7)
        + "Year,Month,Day,Hour,Beam,Diffuse,Tdry,Wspd\n"
        + rows("{t:%Y,%m,%d,%H},{n},{d},21.5,2.5", STARTS),
    ),
    "NSRDB in UTC": (
        *("NSRDB", 2, {}),
        SAM_SITE.format("NSRDB", 0)
        + "Year,Month,Day,Hour,Minute,GHI,DNI,DHI,Temperature,Wind Speed,,,\n"
        + rows("{t:%Y,%m,%d,%H,%M},{g},{n},{d},21.5,2.5,,,", utc(MIDDLES)),
    ),
    "PVGIS typical year": (
        *("PVGIS CSV", 10, {}),
        PVGIS_SITE
        + "Irradiance Time Offset (h): 0.5\nmonth,year\n6,2021\n"
        + "time(UTC),T2m,G(h),Gb(n),Gd(h),WS10m\n"
        + rows("{t:%Y%m%d:%H%M},21.5,{g},{n},{d},2.5", utc(STARTS))
        + "\n\nT2m: 2-m air temperature (degree Celsius)\nPVGIS (c) European Union, 2001-2025",
    ),
    "PVGIS level series": (
        *("PVGIS CSV", 10, {}),
        PVGIS_SITE
        + "Slope: 0 deg. \nAzimuth: 0 deg. \ntime,Gb(i),Gd(i),Gr(i),H_sun,T2m,WS10m,Int\n"
        + rows("{t:%Y%m%d:%H%M},{b},{d},0,0,21.5,2.5,0", utc(MIDDLES)),
    ),
    "PVGIS JSON": ("PVGIS JSON", 10, {}, pvgis_json(slope=0)),
    "NASA POWER": (
        *("NASA POWER", 10, {}),
        NASA.format("LST", "Wh/m^2", "WS2M,WS10M,WS50M")
        + rows("{t:%Y,%m,%d,%H},{g},21.5,1,2.5,4", STARTS),
    ),
    "NASA POWER in MJ": (
        *("NASA POWER", 50, {}),
        NASA.format("UTC", "MJ/hr", "WS50M") + rows("{t:%Y,%m,%d,%H},{mj},21.5,2.5", utc(STARTS)),
    ),
    "NASA POWER JSON": ("NASA POWER", 2, {}, json.dumps(nasa_json())),
    "Open-Meteo": (
        *("Open-Meteo", 10, {}),
        "latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation\n"
        "40.5,-105.25,1500.0,-25200,America/Denver,GMT-7\n\ntime,temperature_2m (°C),"
        "wind_speed_10m (km/h),direct_radiation (W/m²),diffuse_radiation (W/m²)\n"
        + rows("{t:%Y-%m-%dT%H:%M},21.5,9,{b},{d}", ENDS),
    ),
    "Open-Meteo JSON": ("Open-Meteo", 10, {}, json.dumps(open_meteo_json())),
    "Solcast": (
        *("Solcast", 10, SITE),
        "PeriodEnd,PeriodStart,Period,AirTemp,Dhi,Dni,Ebh,Ghi,WindSpeed10m\n"
        + rows("{t:%Y-%m-%dT%H:%M:%SZ},x,PT60M,21.5,{d},{n},{b},{g},2.5", utc(ENDS)),
    ),
    "Meteonorm": (
        *("Meteonorm", 10, SITE | {"timezone": -7}),
        "Fort Collins\n\ny\tm\tdm\tdy\th\tG_Gh\tG_Dh\tG_Bn\tTa\tFF\n"
        + rows("2021\t6\t21\t172\t{h}\t{g}\t{d}\t{n}\t21.5\t2.5", ENDS),
    ),
    "PVsyst": (
        *("PVsyst", 10, {}),
        "#Meteo hourly data;;\n#Latitude;40.5;\n#Longitude;-105.25;\n#Time Zone;-7;\n"
        "Year;Month;Day;Hour;Minute;GHI;DHI;Tamb;WindVel\n;;;;;W/m2;W/m2;deg.C;m/sec\n"
        + rows("{t:%Y;%m;%d;%H;%M};{g};{d};21.5;2.5", MIDDLES),
    ),
    "TOA5": (
        *("Campbell TOA5", 10, SITE | {"timezone": -7}),
        '"TOA5","Met","CR1000"\n"TIMESTAMP","RECORD","Panel_Temp_C","SlrW_Avg","AirTF_Avg",'
        '"WS_ms_Avg"\n"TS","RN","Deg C","W/m^2","Deg F","meters/second"\n'
        '"","","Smp","Avg","Avg","Avg"\n'
        + rows('"{t:%Y-%m-%d %H:%M:%S}",{h},30,{g},70.7,2.5', ENDS),
    ),
}


@pytest.mark.parametrize("name", FILES)
def test_provider(load, name):
    found, wind_height, site, content = FILES[name]
    data = load(content, site)
    assert (data.format, data.wind_height, data.warnings) == (found, wind_height, [])
    assert (data.latitude, data.longitude) == (LATITUDE, LONGITUDE)
    assert "temp_module" not in data.table
    # TMY2 cannot write 2021, and 1981 has nearly the same calendar of the sun.
    np.testing.assert_allclose(data.table["solar_zenith"], SUN["apparent_zenith"], atol=0.05)
    np.testing.assert_allclose(data.table["ghi"], GHI, atol=1)
    np.testing.assert_allclose(data.table[["temp_air", "wind_speed"]], [[21.5, 2.5]] * 24)


def test_case_overrides_the_file(load):
    data = load(FILES["EPW"][3], {"altitude": 10, "timezone": "America/Denver"}, wind_height=3)
    assert (data.wind_height, data.altitude) == (3, 10)
    assert any("site.altitude is 10, but" in warning for warning in data.warnings)
    assert list(data.centres) == list(MIDDLES)
    assert (data.table[["ir_down", "wind_direction"]] == [310, 270]).all(axis=None)
    assert "albedo" not in data.table


@pytest.mark.parametrize("minutes", [(0, 30), (30, 60)])
def test_half_hourly_epw(load, minutes):
    values = EPW_VALUES.format(g=0, n=0, d=0)
    body = "\n".join(f"2021,6,21,{h},{m},{values}" for h in (1, 2) for m in minutes)
    assert list(load(epw(body)).centres.strftime("%H:%M")) == ["00:15", "00:45", "01:15", "01:45"]


def test_pvgis_epw_is_in_utc_whatever_its_header_says(load):
    body = "2021,6,21,1,0," + EPW_VALUES.format(g=300, n=600, d=80)
    data = load(epw(body, "ECMWF/ERA", "Irradiance Time Offset (h):-0.75"))
    assert data.centres[0] == pd.Timestamp("2021-06-21 00:15Z")


def test_pvgis_plane_is_compared_with_the_mounting(load):
    data = load(pvgis_json(slope=35), mounting={"tilt": 35, "azimuth": 160})
    assert (list(data.table["poa_global"]), data.warnings) == (list(GHI), [])
    assert "tilt 35 and azimuth 160" in load(pvgis_json(slope=35)).warnings[0]
    assert "tracker" in load(pvgis_json("-", "two_axis")).warnings[0]


def test_a_providers_unknown_plane_can_be_declined(load):
    content = FILES["Solcast"][3].replace("Ebh", "Gti")
    assert "weather.columns.poa_global" in load(content, SITE).warnings[0]
    level = load(content, SITE, {"tilt": 0}, columns={"poa_global": ""})
    assert level.warnings == []
    np.testing.assert_allclose(level.table["poa_global"], GHI, atol=3)


@pytest.mark.parametrize("name", ["723170TYA.CSV", "703165TY.csv"])
def test_tmy3_agrees_with_pvlib(load, tmp_path, name):
    path = locate(f"pvlib:{name}", tmp_path)
    theirs, _ = pvlib.iotools.read_tmy3(path, coerce_year=2001, map_variables=True)
    columns = ["ghi", "dni", "dhi", "temp_air", "temp_dew", "wind_speed", "wind_direction"]
    data = load(path)
    theirs["wind_direction"] = theirs.wind_direction.where(theirs.wind_speed > 0)
    np.testing.assert_array_equal(data.table[columns], theirs[columns])
    assert list(data.table.index) == list(theirs.index)


def test_tmy2_agrees_with_pvlib(load, tmp_path):
    path = locate("pvlib:12839.tm2", tmp_path)
    theirs = pvlib.iotools.read_tmy2(path)[0][["GHI", "DNI", "DHI", "DryBulb", "Wspd", "Wdir"]]
    ours = load(path).table[["ghi", "dni", "dhi", "temp_air", "wind_speed", "wind_direction"]]
    theirs["Wdir"] = theirs.Wdir.where(theirs.Wspd > 0)
    np.testing.assert_allclose(ours, theirs / [1, 1, 1, 10, 10, 1])
