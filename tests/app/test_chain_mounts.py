"""pvlib's mounts, their racking and height, and the frame that goes beside a chain."""

import numpy as np
import pandas as pd
import pytest
from pvlib.location import Location
from pvlib.modelchain import ModelChain
from pvlib.pvsystem import AbstractMount, Array, FixedMount, PVSystem, SingleAxisTrackerMount
from pvlib.temperature import TEMPERATURE_MODEL_PARAMETERS

import pvtherm

pytestmark = pytest.mark.filterwarnings("error:pvtherm")

CASE = {"convection.model": "watmuff"}
STEADY = CASE | {"balance.mode": "steady"}
PLACE = Location(38, -4, "Etc/GMT-1", altitude=300)
TIMES = pd.date_range("2023-05-09", periods=24, freq="1h", tz=PLACE.tz)
WEATHER = PLACE.get_clearsky(TIMES, model="simplified_solis").assign(temp_air=22.0, wind_speed=2.0)
DAY = WEATHER["ghi"] > 0


def chain(mount, case=CASE, beside=None, **array):
    arrays = [Array(mount, module_parameters={"pdc0": 250, "gamma_pdc": -0.004}, **array)]
    return ModelChain(
        PVSystem(arrays, inverter_parameters={"pdc0": 250}),
        PLACE,
        aoi_model="physical",
        spectral_model="no_loss",
        temperature_model=pvtherm.temperature_model(case, beside),
    )


def cells(mount, case=CASE, beside=None, weather=WEATHER, **array):
    return chain(mount, case, beside, **array).run_model(weather).results.cell_temperature.values


class NightStow(SingleAxisTrackerMount):
    def get_orientation(self, solar_zenith, solar_azimuth):
        angles = super().get_orientation(solar_zenith, solar_azimuth)
        return angles.fillna({"surface_tilt": 60, "surface_azimuth": 270})


class DualAxis(AbstractMount):
    racking_model = None

    def get_orientation(self, solar_zenith, solar_azimuth):
        return {"surface_tilt": solar_zenith.clip(upper=70), "surface_azimuth": solar_azimuth}


def test_a_tracker_that_stows_is_the_tracker_by_day_and_a_steep_row_by_night():
    keys = {"axis_azimuth": 180, "max_angle": 60, "gcr": 0.335, "module_height": 1.5}
    stowing = cells(NightStow(**keys), STEADY)
    assert stowing[DAY] == pytest.approx(cells(SingleAxisTrackerMount(**keys), STEADY)[DAY])
    steep = cells(FixedMount(60, 270, module_height=1.5), STEADY | {"mounting.pitch": 5})
    assert stowing[~DAY] == pytest.approx(steep[~DAY], abs=0.01)


@pytest.mark.parametrize("form", [pd.Series, np.array, lambda tilt: tilt[::-1]])
def test_a_tilt_that_changes_gives_each_fixed_row_in_its_turn(form):
    tilt = pd.Series(np.where(TIMES.hour < 13, 15.0, 55.0), TIMES)
    expected = np.where(tilt == 15, *(cells(FixedMount(x, 180), STEADY) for x in (15, 55)))
    assert cells(FixedMount(form(tilt), 180), STEADY) == pytest.approx(expected)


def test_a_mount_that_turns_freely_is_at_each_hour_the_fixed_row_with_its_angles():
    weather = WEATHER.resample("30min").interpolate()
    sun = PLACE.get_solarposition(weather.index, temperature=22.0)
    turning = cells(DualAxis(), STEADY, weather=weather)
    for row in (18, 25, 35):
        fixed = FixedMount(sun["apparent_zenith"].iloc[row], sun["azimuth"].iloc[row])
        # It is interpolated between tilts 10 degrees apart.
        assert turning[row] == pytest.approx(cells(fixed, STEADY, weather=weather)[row], abs=0.1)


@pytest.mark.parametrize("racking", ["insulated_back", "insulated"])
@pytest.mark.parametrize("kind", [FixedMount, SingleAxisTrackerMount])
def test_an_insulated_racking_loses_heat_from_the_front_alone(kind, racking):
    linear = {
        "module": {"emissivity_front": 0, "emissivity_back": 0, "power": 0},
        "convection": {"model": "constant", "h_front": 15, "h_back": 15},
        "balance": {"laminate": "isothermal", "ground": "air", "mode": "steady"},
        "balance.reflection": False,
    }
    results = chain(kind(racking_model=racking), linear).run_model(WEATHER).results
    exact = 22 + 0.9 * results.total_irrad["poa_global"].fillna(0) / 15
    assert results.cell_temperature.values == pytest.approx(exact.values)


def test_a_close_mount_is_an_array_on_a_roof():
    with pytest.warns(UserWarning, match='Only "field" knows the gap'):
        close = cells(FixedMount(25, 180, "close_mount"))
        assert close == pytest.approx(cells(FixedMount(25, 180), CASE | {"mounting.type": "roof"}))


@pytest.mark.parametrize(
    ("mount", "keys", "words"),
    [
        (FixedMount(30, 180, "open_rack"), {"module.insulated_back": True}, "open_rack"),
        (FixedMount(30, 180, "insulated"), {"module.insulated_back": False}, "insulated"),
        (FixedMount(30, 180, "close_mount"), {"mounting.clearance": 1}, "close_mount"),
        (FixedMount(30, 180, "close_mount"), {"mounting.pitch": 4}, "no roof fits"),
        (FixedMount(30, 180, "carport"), {}, "is ignored"),
        (FixedMount(30, 180, module_height=4), {"mounting.clearance": 1}, "centre at 1.42 m"),
        (FixedMount(30, 180, module_height=0.2), {}, "module_height = 0.2 m is ignored"),
    ],
)
def test_the_case_outranks_a_mount_that_disagrees_with_a_warning(mount, keys, words):
    with pytest.warns(UserWarning, match=words):
        found = cells(mount, CASE | keys)
    assert found == pytest.approx(cells(FixedMount(30, 180), CASE | keys))


def test_a_trackers_two_heights_and_unused_coefficients_are_warned_of():
    with pytest.warns(UserWarning, match="mounting.hub_height"):
        cells(SingleAxisTrackerMount(module_height=3), CASE | {"mounting.hub_height": 2})
    coefficients = TEMPERATURE_MODEL_PARAMETERS["sapm"]["insulated_back_glass_polymer"]
    with pytest.warns(UserWarning, match="insulated_back_glass_polymer.*racking_model"):
        cells(FixedMount(30, 180), temperature_model_parameters=coefficients)


@pytest.mark.parametrize(
    ("keys", "placed"),
    [
        ({}, {"mounting.clearance": 7.5}),  # the centre of 2 m at 30 degrees is 0.5 m higher
        ({"mounting.type": "flat_roof"}, {"roof.height": 7.4}),  # and its clearance is 0.1 m
    ],
)
def test_module_height_is_that_of_the_tables_centre(keys, placed):
    case, mount = CASE | keys | {"mounting.chord": 2}, FixedMount(30, 180, "open_rack", 8)
    expected = cells(FixedMount(30, 180), case | placed)
    assert cells(mount, case) == pytest.approx(expected)
    assert cells(mount, case | placed) == pytest.approx(expected)
    assert abs(cells(FixedMount(30, 180), case) - expected).max() > 0.1


@pytest.mark.parametrize(
    "beside",
    [
        WEATHER.assign(longwave_down=420.0),
        WEATHER.assign(dw_ir=420.0).tz_convert("UTC")[::-1],
        pd.DataFrame({"time": TIMES.astype(str), "IR(h)": 420.0}),
        pd.DataFrame({"LW down (kW/m2)": 0.42}, TIMES.union(TIMES.shift(30, "min"))),
    ],
)
def test_the_frame_beside_a_chain_is_read_as_a_file_is(beside):
    mount = FixedMount(30, 180)
    expected = cells(mount, beside=WEATHER.assign(ir_down=420.0))
    assert cells(mount, beside=beside) == pytest.approx(expected)
    assert (expected - cells(mount)).min() > 1


def test_a_frame_beside_a_chain_must_have_its_times():
    beside = WEATHER.assign(ir_down=420.0)
    with pytest.raises(pvtherm.InputError, match="lacks some of the chain's times"):
        cells(FixedMount(30, 180), beside=beside[1:])
    with pytest.raises(pvtherm.InputError, match="only one has a time zone"):
        cells(FixedMount(30, 180), beside=beside.tz_localize(None))


def test_what_the_case_says_of_its_file_does_not_reach_the_chains_columns():
    file = {"columns": {"temp_air": "Screen", "time": "Logged"}, "units": {"temp_air": "F"}}
    found = cells(FixedMount(30, 180), CASE | {"weather": file | {"stamps": "end"}}, WEATHER)
    assert found == pytest.approx(cells(FixedMount(30, 180)))


def test_light_measured_on_the_front_outranks_effective_irradiance():
    inputs = WEATHER[["temp_air", "wind_speed"]].assign(effective_irradiance=900.0)
    found, expected = (
        chain(FixedMount(30, 180), beside=beside)
        .run_model_from_effective_irradiance(frame)
        .results.cell_temperature.values
        for frame, beside in (
            (inputs, inputs.assign(GTI=700.0)),
            (inputs.assign(poa_global=700.0), None),
        )
    )
    assert found == pytest.approx(expected)


def test_a_chain_may_go_through_the_same_times_twice():
    warmer, mount = WEATHER.assign(temp_air=35.0), FixedMount(30, 180)
    expected = np.append(cells(mount), cells(mount, weather=warmer))
    assert cells(mount, weather=pd.concat([WEATHER, warmer])) == pytest.approx(expected)


def test_a_chain_warns_that_a_bifacial_module_of_the_database_runs_as_monofacial():
    with pytest.warns(UserWarning, match="monofacial"):
        cells(FixedMount(30, 180), CASE | {"module.name": "Canadian Solar Inc. CS3U-350PB-AG"})
