"""The sun and the panel's plane, against pvlib called directly."""

import numpy as np
import pandas as pd
import pvlib
import pytest

from pvtherm.weather.source import locate
from pvtherm.weather.sun import sun_position

PARTS = ["poa_direct", "poa_sky_diffuse", "poa_ground_diffuse"]
SITE = {"latitude": 36.1, "longitude": -79.95}
MOUNTING = {"tilt": 35, "azimuth": 200}


@pytest.fixture(scope="module")
def month(tmp_path_factory):
    """Thirty days of Greensboro at the middle of each hour, with the sun's position."""
    path = locate("pvlib:723170TYA.CSV", tmp_path_factory.getbasetemp())
    table = pvlib.iotools.read_tmy3(path, coerce_year=2001, map_variables=True)[0][2160:2880]
    table = table[["ghi", "dni", "dhi", "temp_air", "wind_speed"]].shift(freq="-30min")
    return table.rename_axis("time"), pvlib.solarposition.get_solarposition(table.index, **SITE)


def transposed(table, sun, model="perez"):
    return pvlib.irradiance.get_total_irradiance(
        *(*MOUNTING.values(), sun["apparent_zenith"], sun["azimuth"]),
        *(table["dni"], table["ghi"], table["dhi"]),
        dni_extra=pvlib.irradiance.get_extra_radiation(table.index.day_of_year.to_numpy()),
        albedo=0.2,
        model=model,
    ).fillna(0)


def test_sun_position_follows_the_spa():
    rng = np.random.default_rng(0)
    for latitude, longitude in rng.uniform([-85, -180], [85, 180], (8, 2)):
        times = pd.to_datetime(np.sort(rng.integers(0, 2e9, 200)), unit="s", utc=True)
        ours = sun_position(times, latitude, longitude)
        spa = pvlib.solarposition.spa_python(times, latitude, longitude)
        apart = pvlib.irradiance.aoi(
            ours.zenith, ours.azimuth, spa["apparent_zenith"], spa["azimuth"]
        )
        assert apart[spa["elevation"] > 0].max() < 0.01


@pytest.mark.parametrize("model", ["perez", "haydavies", "isotropic"])
def test_transposition(load, month, model):
    table, sun = month
    ours = load(table.to_csv(), SITE, MOUNTING, transposition=model).table
    theirs = transposed(table, sun, model)
    high = (sun["apparent_zenith"] < 86).to_numpy()
    np.testing.assert_allclose(ours[PARTS][high], theirs[PARTS][high], atol=0.3)
    assert ours["poa_global"].sum() == pytest.approx(theirs["poa_global"].sum(), rel=1e-3)


def test_global_alone_is_split_by_erbs(load, month):
    table, sun = month
    ours = load(table.drop(columns=["dni", "dhi"]).to_csv(), SITE, MOUNTING).table
    days = table.index.day_of_year.to_numpy()
    theirs = pvlib.irradiance.erbs(table["ghi"], sun["apparent_zenith"], days)
    np.testing.assert_allclose(ours["dhi"], theirs["dhi"], atol=1)


@pytest.mark.parametrize("absent", [["ghi"], ["dni"], ["dhi"], ["dni", "dhi"]])
def test_any_components_give_nearly_the_same_total(load, month, absent):
    table, sun = month
    data = load(table.drop(columns=absent).to_csv(), SITE, MOUNTING)
    expected = transposed(table, sun)["poa_global"].sum()
    assert data.table["poa_global"].sum() == pytest.approx(expected, rel=0.01)
    assert data.warnings == []


def test_in_plane_irradiance_is_kept_and_split(load, month):
    table, sun = month
    true = transposed(table, sun)
    measured = table[["temp_air", "wind_speed"]].assign(poa_global=true["poa_global"])
    ours = load(measured.to_csv(), SITE, MOUNTING).table
    np.testing.assert_allclose(ours["poa_global"], true["poa_global"])
    np.testing.assert_allclose(ours[PARTS].sum(axis=1), true["poa_global"])
    # Erbs scatters by about a tenth of the global irradiance from hour to hour.
    assert ours["poa_direct"].sum() == pytest.approx(true["poa_direct"].sum(), rel=0.1)
    aoi = pvlib.irradiance.aoi(*MOUNTING.values(), sun["zenith"], sun["azimuth"])
    np.testing.assert_allclose(ours["aoi"], aoi, atol=0.65)  # refraction at the horizon


@pytest.mark.parametrize("column", ["ghi", "dni", "dhi"])
def test_missing_irradiance_flags_one_row(load, month, column):
    table = month[0].copy()
    table.loc[table.index[12], column] = -9900
    assert list(np.flatnonzero(load(table.to_csv(), SITE, MOUNTING).missing)) == [12]


@pytest.mark.parametrize(("shift", "word"), [("30min", "later"), ("-5h", "earlier")])
def test_a_wrong_clock_is_noticed(load, month, shift, word):
    warning = load(month[0].shift(freq=shift).to_csv(), SITE).warnings[0]
    assert warning.startswith("The sun is off the clock") and word in warning


def test_a_panel_facing_the_pole_is_noticed(load, month):
    assert "Set it to 180" in load(month[0].to_csv(), SITE, {"azimuth": 0}).warnings[0]
