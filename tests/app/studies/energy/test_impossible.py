"""No impossible temperature, power or view factor is ever reported."""

import numpy as np
import pandas as pd
import pytest

import pvtherm
from pvtherm.balance.setting import prepare
from pvtherm.case.file import parse_case
from pvtherm.case.schema.case import Case
from pvtherm.errors import InputError
from pvtherm.outcome import Outcome
from pvtherm.runtime.context import Context
from pvtherm.solvers.errors import ImpossibleResultError
from pvtherm.studies.guard import refuse_impossible
from pvtherm.weather.frame import frame_weather

SITE = {"latitude": 40, "longitude": -105, "timezone": "Etc/GMT+7"}
QUICK = {"convection": {"model": "watmuff"}, "site": SITE}
DAY = pd.DataFrame(
    {
        "ghi": [0, 300, 800, 1000, 800, 300, 0],
        "temp_air": 25.0,
        "wind_speed": [0, 0, 1, 0, 9, 2, 0],
    },
    index=pd.date_range("2024-06-21 03:00", periods=7, freq="3h"),
)
CORNERS = {  # the ends of each key's range, and values just inside them
    "type": ["ground", "tracker", "roof", "flat_roof"],
    "tilt": [0, 0.01, 25, 70, 75, 89.99, 90],
    "azimuth": [0, 90, 180, 360],
    "chord": [0.05, 1.7, 30],
    "clearance": [0.01, 0.6, 20],
    "gap": [0, 0.005, 2],
    "deflector": [False, True],
    "pitch": [None, None, 0.1, 1.71, 31, 1000],
    "rows": [None, None, 1, 2, 20],
    "hub_height": [None, 0.05, 20],
    "max_angle": [0, 60, 90],
}


def simulated(case):
    setting = prepare(case, Context("."), frame_weather(case, DAY))
    return setting, setting.simulate().series


def test_every_corner_of_the_mountings_keys_is_refused_by_key_or_is_possible():
    rng, ran = np.random.default_rng(19), 0
    while ran < 60:
        keys = {name: values[rng.integers(len(values))] for name, values in CORNERS.items()}
        mounting = {name: value for name, value in keys.items() if value is not None}
        try:
            case = parse_case(QUICK | {"mounting": mounting})
        except InputError as error:
            assert "mounting" in str(error) or "roof." in str(error)
            continue
        setting, series = simulated(case)
        ran += 1
        # A clear sky is some 20 K under the air, and 1200 W/m2 through the front's least h of
        # 2.8 W/(m2 K) and its radiation makes under 100 K.
        assert series["temp_cell"].min() - 298.15 > -20, mounting
        assert series["temp_cell"].max() - 298.15 < 100, mounting
        assert np.all((series["electrical"] >= 0) & (series["electrical"] <= series["absorbed"]))
        for view in ("floor_view", "floor_return", "neighbour_return_back"):
            assert np.all(np.abs(setting.condition(view) - 0.5) < 0.501), mounting


@pytest.mark.parametrize("tilt", [90, 89.99, 71])
def test_a_deflector_behind_steep_rows_is_refused(tilt):
    with pytest.raises(InputError, match=r"mounting.deflector .* mounting.tilt"):
        parse_case({"mounting": {"type": "flat_roof", "tilt": tilt, "deflector": True}})


@pytest.mark.parametrize("clearance", [0.1, 1.0])
def test_the_balance_catches_what_the_keys_let_through(clearance):
    upright = {"type": "flat_roof", "tilt": 90, "deflector": True, "clearance": clearance}
    with pytest.raises(ImpossibleResultError, match="the cells come out at"):
        simulated(Case.model_validate(QUICK | {"mounting": upright}))


def test_an_impossible_answer_exits_1_and_saves_nothing(cli, small_case, monkeypatch):
    monkeypatch.setattr("pvtherm.studies.energy.run.ZERO_CELSIUS", 1000.0)
    done = cli("run", small_case, "--no-plots")
    assert done.exit_code == 1 and "physically impossible" in done.output
    assert not (small_case / "results").exists()


@pytest.mark.parametrize(
    "outcome",
    [
        Outcome({"points": [{"temp_wall_max": -300.0}]}),
        Outcome({"designs": {"fins": {"t98": np.inf}}}),
        Outcome(tables={"timeseries": pd.DataFrame({"power": [1.0, np.nan, -5.0]})}),
    ],
)
def test_the_last_look_reaches_every_summary_and_table(outcome):
    with pytest.raises(ImpossibleResultError):
        refuse_impossible(outcome)


def test_a_pump_may_take_more_than_its_module_gives(tmp_path):
    pumped = {"type": "channel", "coefficients": "correlation", "pump_efficiency": 0.01}
    case = QUICK | {"cooling": {"pumped": pumped | {"supply_pressure_drop": 1e6}}}
    results = pvtherm.run(case, weather=DAY, out=tmp_path, plots=False)
    assert results.timeseries["pumped.power"].min() < 0


def test_a_module_must_fit_on_its_table_one_way_round(tmp_path):
    module = {"length": 1.722, "width": 1.134}
    assert parse_case({"module": module, "mounting": {"chord": 1.13}}).mount.chord == 1.13
    with pytest.raises(InputError, match=r"mounting.chord = 0.5 is too short"):
        parse_case({"module": module, "mounting": {"chord": 0.5}})
    unstated = QUICK | {"mounting": {"chord": 0.5}}
    results = pvtherm.run(unstated, weather=DAY, out=tmp_path, plots=False)
    assert any("too short" in warning for warning in results["warnings"])
