"""The floor's balance, against exact solutions."""

import numpy as np
import pytest

from pvtherm.solvers.lumped.balance import simulate
from pvtherm.solvers.lumped.faces import tabulate
from pvtherm.solvers.lumped.floor import Floor, FloorStep, floor_state
from pvtherm.solvers.lumped.forcing import Conditions, Forcing, spans
from pvtherm.solvers.lumped.panel import Panel
from pvtherm.solvers.surroundings.floors import Soil

SIGMA = 5.670374419e-8


def over(floor, seconds, h, **conditions):
    """A panel that does not radiate, close over a floor."""
    panel = Panel(1.0, 0.0, 0.0, 0.0, False, 0.0, 0.0, 0.0, 0.0, 9000.0, False, floor=floor)
    usual = Conditions(0.0, 0, 300, 1, 0, 0, 0, floor_view=1, floor_return=1, temp_below=300)
    values = np.column_stack(np.broadcast_arrays(seconds, *usual._replace(**conditions))[1:])
    table = tabulate([lambda path, *_: h[path]], 1e5, 290, 310, 5)
    return simulate(panel, table, Forcing(values, *spans(seconds, seconds[1], False), False))


@pytest.mark.parametrize(("back", "roof"), [(0.9, 0.9), (0.85, 0.2), (0.1, 1.0)])
def test_a_back_close_over_a_roof_radiates_as_parallel_grey_plates_do(back, roof):
    conditions = Conditions(0, 0, 300.0, 0, 0, 0, 0, 1, 0, 0, 0, 1.0, 1.0, 0.0, 0.0, 310.0)
    state = floor_state(FloorStep(Floor(roof, 1e9), 310.0), back, 340.0, conditions)
    exact = SIGMA * (340**4 - 310**4) / (1 / back + 1 / roof - 1)
    assert -state.radiation == pytest.approx(exact)
    assert back * SIGMA * 340**4 - state.radiation_returned == pytest.approx(exact)


def test_heat_crosses_a_closed_gap_and_the_roof_in_series():
    h = {"front": 10.0, "back": 0.0, "floor": 0.0, "across": 5.0}
    rows = over(Floor(0.0, 2.0), np.arange(2.0), h, irradiance=800.0).series
    excess = 800 / (10 + 1 / (1 / 5 + 1 / 2))
    assert rows["temp_cell"] == pytest.approx(300 + excess)
    assert rows["temp_floor"] == pytest.approx(300 + excess * 5 / 7)


def test_soil_answers_a_daily_wave_as_a_deep_solid_does():
    seconds, omega = np.arange(0, 5 * 86_400.0, 300), 2 * np.pi / 86_400
    h = {"front": 10.0, "back": 10.0, "floor": 0.0, "across": 0.0}
    soil = Soil(admittance=1000.0)
    ground = Floor(0.0, soil.conductance, soil.heat_capacity)
    history = over(ground, seconds, h, floor_sun=100 * np.sin(omega * seconds))
    # Carslaw and Jaeger: the surface swings by q / (admittance sqrt(omega)), an eighth behind.
    exact = 300 + 100 / (1000 * omega**0.5) * np.sin(omega * seconds - np.pi / 4)
    assert history.series["temp_floor"][-288:] == pytest.approx(exact[-288:], abs=0.05)
