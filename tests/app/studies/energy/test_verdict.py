"""Which cooler wins: the wind that reaches it, its faults, range, money and evidence."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pvtherm.cases
from pvtherm.balance.setting import prepare
from pvtherm.case.file import load_case, parse_case
from pvtherm.errors import InputError
from pvtherm.runtime.context import Context
from pvtherm.solvers.log_law import wind_ratio
from pvtherm.studies.energy.run import run
from pvtherm.studies.size import run as size

HOT_DAY = Path(pvtherm.cases.__file__).parent / "hot-day"
CONTEXT = Context(HOT_DAY, jobs=2)
FINS = {"type": "fins", "coefficients": "correlation", "wind_exposure": 0.5}
PUMPED = {"type": "channel", "coefficients": "correlation", "absorber": "roll_bond"}
LOOP = {"type": "thermosiphon", "coefficients": "correlation"}


def case_of(designs, **keys):
    return load_case(HOT_DAY, {"convection.model": "flat_plate", "cooling": designs} | keys)[0]


def summary_of(designs, **keys):
    return run(case_of(designs, **keys), CONTEXT).summary


def test_the_field_gives_the_log_law_high_up_and_less_in_the_panels_lee():
    setting = prepare(load_case(HOT_DAY)[0], CONTEXT)
    mount, wind = setting.mount, setting.law.wind_near
    aloft, behind = wind(mount, "above", 9.0, 9.1), wind(mount, "behind", 0.0, 0.05)
    assert aloft[[0, 12]] == pytest.approx(wind_ratio(mount.top + 9, 0.03), rel=0.03)
    assert aloft[4] == pytest.approx(aloft[0] * np.cos(np.pi / 3), rel=0.05)
    assert behind[0] < behind[12] / 2 and behind[12] < 1.2 * setting.local_wind


def test_fins_and_coolers_take_the_fields_wind_unless_the_case_gives_one():
    designs = {"solved": FINS | {"wind_exposure": None}, "given": FINS, "loop": LOOP}
    found = summary_of(designs, **{"convection.model": "field"})["designs"]
    kinds = [
        next(own["kind"] for own in found[name]["sources"] if "reaches" in own["quantity"])
        for name in designs
    ]
    assert kinds == ["field", "constant", "field"]
    assert found["given"]["wind_exposure"] == pytest.approx(0.5)
    assert 0.1 < found["solved"]["wind_exposure"] < found["loop"]["wind_exposure"] < 1.2


def test_what_bursts_freezes_or_boils_is_ranked_but_never_the_best():
    designs = {
        "wet": PUMPED | {"absorber": None},
        "ice": PUMPED | {"liquid": "water", "temp_inlet": -5},
        "steam": PUMPED | {"liquid": "water", "temp_inlet": 100, "insulation": 9},
        "tied": PUMPED | {"absorber": None, "max_pressure": 2e4, "temp_inlet": 45},
        "fins": FINS,
    }
    summary = summary_of(designs, **{"site.altitude": 5000, "module.emissivity_front": 0.2})
    found = [summary["designs"][name]["faults"] for name in designs]
    assert found == [["bursts"], ["freezes"], ["boils"], [], []]
    assert summary["ranking"][0] == "ice" and summary["best"] in ("tied", "fins")


def test_a_range_is_what_reruns_at_its_ends_give():
    only_wind = dict.fromkeys(parse_case({}).uncertainty.model_dump(), 0) | {"wind": 1}
    designs = {
        name: FINS | {"wind_exposure": x} for name, x in zip("abc", (0.25, 0.5, 1), strict=True)
    }
    low, middle, high = list(summary_of(designs, uncertainty=only_wind)["designs"].values())[1:]
    assert middle["gain_low_wh"] == pytest.approx(low["gain_wh"], rel=0.01)
    assert middle["gain_high_wh"] == pytest.approx(high["gain_wh"], rel=0.01)


def test_near_rivals_are_too_close_to_call_and_a_clear_lead_is_not():
    assert summary_of({"a": FINS, "b": FINS | {"fin_height": 0.0501}})["too_close"] == ["a"]
    clear = summary_of({"a": FINS, "b": FINS | {"fin_height": 0.07}})
    assert clear["too_close"] == [] and '"b" gains most' in clear["verdict"]
    hungry = PUMPED | {"supply_pressure_drop": 3e5}
    assert "Too close to call" in summary_of({"a": hungry})["verdict"]


def test_money_and_ageing_by_hand():
    prices = {"electricity_price": 0.2, "heat_price": 0.01, "lifetime": 20, "discount_rate": 0.04}
    year = {"weather.file": "pvlib:12839.tm2", "economics": prices}
    outcome = run(case_of({"it": PUMPED | {"cost": 100}}, **year), CONTEXT)
    design, series = outcome.summary["designs"]["it"], outcome.tables["timeseries"]
    income = (0.2 * design["gain_wh"] + 0.01 * design["useful_heat_wh"]) / 1000
    assert design["cost_max"] == pytest.approx(13.590 * income, rel=1e-4)  # from annuity tables
    assert 100 / income < design["payback_years"] < 20 and design["pays"]
    cooled, plain = (
        np.exp(-8123.2 / (series[x] + 273.15)).sum() for x in ("it.temp_cell", "temp_cell")
    )
    assert design["ageing_rate"] == pytest.approx(cooled / plain, rel=1e-3)
    assert 20 < design["temp_useful_heat"] < series["it.temp_outlet"].max()


def test_a_day_gives_no_money():
    outcome = run(case_of({"it": FINS}, economics={"electricity_price": 0.2}), CONTEXT)
    assert "cost_max" not in outcome.summary["designs"]["it"]
    assert "whole year" in outcome.warnings[-1]


def test_a_prototypes_column_is_scored_in_its_own_unit_and_not_taken_for_the_bare_module(tmp_path):
    weather = pd.read_csv(HOT_DAY / "weather.csv")
    predicted = run(case_of({"it": FINS}), CONTEXT).tables["timeseries"]["it.temp_module"]
    weather["Module temp (F)"] = (predicted - 1) * 1.8 + 32
    weather.to_csv(tmp_path / "weather.csv", index=False)
    outcome = run(case_of({"it": FINS | {"measured": "Module temp"}}), Context(tmp_path))
    scores = outcome.summary["designs"]["it"]["measured"]["models"]["pvtherm"]
    assert scores == pytest.approx({"rmse": 1, "bias": 1}) and "measured" not in outcome.summary
    with pytest.raises(InputError, match=r'weather\.csv: cooling\.it\.measured names "Rig"'):
        run(case_of({"it": FINS | {"measured": "Rig"}}), Context(tmp_path))


def test_sizing_keeps_under_the_pressure_limit_or_says_that_nothing_can():
    bounds = {"size": {"confirm": False, "bounds": {"elevation": [0, 2]}}}
    tubes = size.run(
        case_of({"it": LOOP | {"absorber": {}, "max_pressure": 2e4}}, **bounds), CONTEXT
    )
    # 20 kPa of this glycol is 1.99 m, of which the module takes 0.84 and the cooler 0.5.
    assert tubes.summary["settings"]["cooling.it.elevation"] == pytest.approx(0.65, abs=0.03)
    wetted = size.run(case_of({"it": LOOP}, **bounds), CONTEXT).summary
    assert wetted["faults"] == ["bursts"] and wetted["verdict"].startswith("Nothing")


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"side": "front"}, 'side = "back"'),
        ({"absorber": {"pitch": 0.01}}, r"absorber.*raise pitch to 0\.0111"),
        ({"absorber": {"type": "roll_bond", "height": 0.01}}, r"lower it to 0\.005"),
        ({"absorber": "tubes"}, "sheet_and_tube, roll_bond"),
    ],
)
def test_an_absorber_that_cannot_be_made_is_refused(keys, message):
    with pytest.raises(InputError, match=message):
        case_of({"it": PUMPED | keys})
