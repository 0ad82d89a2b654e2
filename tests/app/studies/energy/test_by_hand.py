"""The balance against hand calculations made with CoolProp's air, through ordinary case keys."""

from pathlib import Path

import numpy as np
import pytest

from pvtherm import cases
from pvtherm.case.file import load_case
from pvtherm.runtime.context import Context
from pvtherm.studies.energy import run as energy

CASES = Path(cases.__file__).parent

TEXTBOOK = {
    "convection.model": "flat_plate",
    "weather.wind_height": 0.6 + 1.675 / 4,  # the wind is that at the panel
    "balance.sky": "swinbank",
    "balance.ground": "air",
    "balance.laminate": "isothermal",
}
BARE_CELLS = {"module.absorptance": 1022.1 / 1676.675}
FRONT_ONLY = BARE_CELLS | {"module.insulated_back": True}


def run(name, overrides):
    case, folder = load_case(CASES / name, overrides)
    return energy.run(case, Context(folder))


@pytest.fixture
def steady(tmp_path):
    path = tmp_path / "noon.csv"
    rows = "".join(f"2024-06-21 {hour}:00,1000,35,1\n" for hour in (12, 13))
    path.write_text("time,poa_global,temp_air,wind_speed\n" + rows)
    noon = TEXTBOOK | {"weather.file": str(path), "balance.mode": "steady"}
    return lambda overrides: run("hot-day", noon | overrides).tables["timeseries"].iloc[0]


@pytest.mark.parametrize(
    "overrides, expected",
    [
        (FRONT_ONLY | {"balance.sky": "air", "convection.natural": False}, 82.4),
        (FRONT_ONLY | {"balance.sky": "air"}, 73.2),
        (FRONT_ONLY, 69.8),
        (BARE_CELLS, 54.6),
        ({}, 66.0),
        ({"module.insulated_back": True}, 88.3),
    ],
)
def test_each_correction_to_the_steady_temperature(steady, overrides, expected):
    assert steady(overrides)["temp_cell"] == pytest.approx(expected, abs=0.3)


def test_steady_output(steady):
    assert steady({})["power"] == pytest.approx(203.8, abs=0.35)


FORCED_5_8 = {"model": "constant", "h_front": 5.8, "h_back": 5.8, "natural": True}


@pytest.mark.parametrize(
    "overrides, peak, yield_wh, loss_wh",
    [
        ({}, 67.6, 1258, 255),
        ({f"convection.{key}": value for key, value in FORCED_5_8.items()}, 63.8, 1282, 231),
        (BARE_CELLS, 56.4, 1328, 184),
    ],
)
def test_the_hot_day(overrides, peak, yield_wh, loss_wh):
    summary = run("hot-day", TEXTBOOK | overrides).summary
    design = summary["designs"]["uncooled"]
    assert design["temp_cell_max"] == pytest.approx(peak, abs=0.3)
    assert design["energy_wh"] == pytest.approx(yield_wh, abs=3)
    assert design["thermal_loss_wh"] == pytest.approx(loss_wh, abs=3)
    assert design["balance_error"] < 1e-3
    assert summary["irradiation_wh_m2"] == pytest.approx(6050)


def test_the_hand_calculation_case_follows_its_table():
    table = [301.28]  # explicit Euler, as the table was made
    for t in range(0, 28_800, 30):
        cell, sun = table[-1], -3e-6 * t**2 + 0.073 * t + 599.17
        air = -2e-8 * t**2 + 9e-4 * t + 301.33 if t else cell
        loss = 5.165 * (cell - air) + 1.4454 * 5.67e-8 * (cell**4 - air**4)
        power = 230 * (1 - 0.0038 * (cell - 298))
        table.append(cell + 30 * (1.022112 * sun - power - loss) / 12834.7)
    assert np.take(table, [1, 80, 960]) == pytest.approx([302.181, 334.775, 316.486], abs=2e-3)

    outcome = run("hand-calculation", {})
    kelvin = outcome.tables["timeseries"]["temp_cell"].to_numpy() + 273.15
    assert kelvin == pytest.approx(table, abs=0.3)
    rated_at_298 = 230 * 0.0038 * 0.15 * 28.8  # kJ; the table's 25 C is 298 K
    loss_kj = outcome.summary["designs"]["uncooled"]["thermal_loss_wh"] * 3.6
    assert loss_kj + rated_at_298 == pytest.approx(1226.2, abs=1)
