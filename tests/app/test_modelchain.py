import pickle

import numpy as np
import pandas as pd
import pytest
from pvlib.location import Location
from pvlib.modelchain import ModelChain
from pvlib.pvsystem import Array, FixedMount, PVSystem, SingleAxisTrackerMount

import pvtherm

CASE = {"convection": {"model": "watmuff"}}
PLACE = Location(35, -106, "Etc/GMT+7", altitude=1600)


def chain(*mounts, case=CASE):
    arrays = [Array(m, module_parameters={"pdc0": 250, "gamma_pdc": -0.0045}) for m in mounts]
    return ModelChain(
        PVSystem(arrays, inverter_parameters={"pdc0": 1000}),
        PLACE,
        aoi_model="physical",
        spectral_model="no_loss",
        temperature_model=pvtherm.temperature_model(case),
    )


@pytest.fixture(scope="module")
def weather():
    times = pd.date_range("2024-06-21", periods=96, freq="15min", tz=PLACE.tz)
    return PLACE.get_clearsky(times, model="simplified_solis").assign(temp_air=30, wind_speed=2)


def test_the_chain_uses_the_balances_cell_temperature(small_case, weather):
    with (small_case / "case.toml").open("a") as file:
        file.write('mode = "steady"\n')
    results = chain(FixedMount(30, 180), case=small_case).run_model(weather).results
    noon = weather.index[48]
    exact = 30 + 0.9 * results.total_irrad["poa_global"][noon] / 20
    assert results.cell_temperature[noon] == pytest.approx(exact)
    assert results.dc[noon] == pytest.approx(
        0.25 * results.effective_irradiance[noon] * (1 - 0.0045 * (exact - 25)), rel=1e-3
    )


def test_each_array_has_its_own_temperature(weather):
    east, west = (
        chain(FixedMount(40, 90), FixedMount(40, 270)).run_model(weather).results.cell_temperature
    )
    assert east.idxmax().hour < 11 < 13 < west.idxmax().hour
    assert east.max() == pytest.approx(west.max(), abs=0.5)


def test_a_typical_years_jumps_and_a_missing_value_are_survived(weather):
    clean = chain(FixedMount(30, 180)).run_model(weather).results.cell_temperature
    earlier = weather.set_axis(weather.index - pd.DateOffset(years=4))
    joined = pd.concat([weather, earlier]).astype(float)
    joined.iloc[10, -1] = np.nan
    cells = chain(FixedMount(30, 180)).run_model(joined).results.cell_temperature
    assert cells.isna().sum() == 1
    assert cells.to_numpy()[96 + 30 :] == pytest.approx(clean.to_numpy()[30:], abs=0.1)


def test_effective_irradiance_alone_is_enough(small_case, weather):
    data = weather[["temp_air", "wind_speed"]].assign(effective_irradiance=800.0)
    model = chain(FixedMount(30, 180), case=small_case).run_model_from_effective_irradiance([data])
    assert model.results.cell_temperature[0].to_numpy() == pytest.approx(66)


def test_the_chains_albedo_lights_the_back(weather):
    given, own = (
        chain(FixedMount(30, 180), case=CASE | case).run_model(weather.assign(albedo=0.7)).results
        for case in ({}, {"weather": {"albedo": 0.7}})
    )
    assert given.cell_temperature.to_numpy() == pytest.approx(own.cell_temperature.to_numpy())


def test_a_law_out_of_its_range_is_a_python_warning(weather):
    model = chain(FixedMount(30, 180), case={"convection": {"model": "mcadams"}})
    with pytest.warns(UserWarning, match="mcadams is outside its range"):
        model.run_model(weather.assign(wind_speed=12))


def test_a_tracker_follows_the_sun_and_at_its_limit_is_the_fixed_row(weather):
    case = CASE | {"balance": {"mode": "steady"}, "mounting": {"chord": 2}}
    tracker = SingleAxisTrackerMount(0, 180, 30, backtrack=False, gcr=0.4, module_height=1.5)
    turning = chain(tracker, case=case).run_model(weather).results.cell_temperature
    assert turning.notna().all()
    case["mounting"] |= {"pitch": 5, "clearance": 1.0}
    for azimuth, hours in ((90, ("07:00", "09:00")), (270, ("15:00", "17:00"))):
        fixed = chain(FixedMount(30, azimuth), case=case).run_model(weather).results
        held = fixed.cell_temperature.between_time(*hours)
        assert turning[held.index].to_numpy() == pytest.approx(held.to_numpy(), abs=0.01)


def test_a_tilted_axis_is_refused(weather):
    with pytest.raises(pvtherm.InputError, match="axis_tilt"):
        chain(SingleAxisTrackerMount(axis_tilt=20)).run_model(weather)


def test_without_wind_the_cases_constant_is_used_or_else_a_warning_given(weather):
    still, windy = weather.drop(columns="wind_speed"), CASE | {"weather": {"wind_speed": 2}}
    given = chain(FixedMount(30, 180)).run_model(weather).results.cell_temperature
    found = chain(FixedMount(30, 180), case=windy).run_model(still).results.cell_temperature
    assert found.equals(given)
    with pytest.warns(UserWarning, match="weather.wind_speed"):
        chain(FixedMount(30, 180)).run_model(still)


def test_columns_that_the_chain_drops_can_be_passed_beside_it(weather):
    def noon(infrared):
        own = chain(FixedMount(30, 180))
        own.temperature_model = pvtherm.temperature_model(CASE, weather.assign(ir_down=infrared))
        return own.run_model(weather).results.cell_temperature.iloc[48]

    assert 3 < noon(450.0) - noon(300.0) < 8


@pytest.mark.parametrize("start", ["poa", "effective_irradiance"])
def test_a_chain_that_has_run_before_answers_as_a_fresh_one(weather, start):
    used = chain(FixedMount(30, 180)).run_model(weather.assign(albedo=0.8))
    plane = used.results.total_irrad.assign(temp_air=30, wind_speed=2)
    if start != "poa":
        plane = plane[["temp_air", "wind_speed"]].assign(effective_irradiance=plane["poa_global"])
    again, fresh = (
        getattr(own, f"run_model_from_{start}")(plane).results.cell_temperature
        for own in (used, chain(FixedMount(30, 180)))
    )
    assert again.equals(fresh)


def test_a_chain_can_be_pickled_and_takes_rows_without_times_or_values(weather):
    own = pickle.loads(pickle.dumps(chain(FixedMount(30, 180))))
    rows = pd.DataFrame({"effective_irradiance": [0, 900.0], "temp_air": 30, "wind_speed": 2})
    night, day = own.run_model_from_effective_irradiance(rows).results.cell_temperature
    assert night < 30 < 45 < day
    assert own.run_model(weather * np.nan).results.cell_temperature.isna().all()
    assert own.run_model_from_effective_irradiance(rows.iloc[:0]).results.cell_temperature.empty
