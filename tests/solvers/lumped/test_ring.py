import runpy
from pathlib import Path

import numpy as np
import pytest

from pvtherm.solvers.lumped import ring
from pvtherm.solvers.properties.fluid import Fluid
from pvtherm.solvers.properties.liquids import constant_liquid

WATER = Fluid(1000.0, 4000.0, 0.6, 1e-3, 3e-4)
TABLE = constant_liquid(WATER, 273.0, 373.0).values


def uniform_loop(bore, rises, heat, conductance):
    """Four pipes of 2 m: a heater of uniform flux, a riser, a cooler and a downcomer."""
    loop = ring.new_ring(np.array([[2, rise, bore, np.pi * bore**2 / 4, 64, 0] for rise in rises]))
    loop.density[:], loop.viscosity[:] = WATER.density, WATER.viscosity
    loop.source[: ring.STRIPS] = heat / ring.STRIPS
    loop.uptake[ring.COOLER] = conductance / ring.cell_count(ring.COOLER)
    return loop


def steady_flow(loop):
    return ring.buoyant_flow(loop, TABLE, 300.0, WATER.heat_capacity, 0.0, 0.02, 0.0, 0.0)


@pytest.mark.parametrize(
    ("bore", "heat", "factor", "exponent"),
    [(0.01, 20, 0.1768, 0.5), (0.025, 200, 0.1768, 0.5), (0.08, 5e3, 1.956, 0.364)],
)
@pytest.mark.parametrize("rises", [(0, 2, 0, -2), (1, 1.5, -0.5, -2)])
def test_a_uniform_loop_follows_vijayans_law(bore, heat, factor, exponent, rises):
    area, height = np.pi * bore**2 / 4, rises[0] / 2 + rises[1] + rises[2] / 2
    grashof = (
        bore**3 * WATER.density**2 * WATER.expansion * 9.80665 * heat * height
        / (area * WATER.viscosity**3 * WATER.heat_capacity)
    )  # fmt: skip
    flow = steady_flow(uniform_loop(bore, rises, heat, conductance=heat / 40))
    expected = factor * (grashof * bore / 8) ** exponent
    assert flow * bore / (area * WATER.viscosity) == pytest.approx(expected, rel=0.01)


def test_a_steady_ring_has_the_exact_exchanger_temperatures_either_way_round():
    loop, rate = uniform_loop(0.025, (1, 1, -1, -1), 500.0, 80.0), 60.0
    hot = 500.0 / rate / (1 - np.exp(-80.0 / rate))
    for direction in (1, -1):
        ring.circulate(loop, direction * rate)
        assert loop.entering[ring.COOLER] == pytest.approx(hot)
        assert loop.entering[ring.PANEL] == pytest.approx(hot - 500.0 / rate)
        assert ring.part_mean(loop.excess, ring.COOLER) == pytest.approx(500.0 / 80.0)


def test_a_chilled_panel_under_its_exchanger_stalls():
    high = uniform_loop(0.025, (1, 1.5, -0.5, -2), -100.0, 50.0)
    high.uptake[ring.PANEL] = 1.0
    assert abs(steady_flow(high)) < 1e-7


def test_nine_measured_flows_are_met_within_8_percent(data_folder):
    benchmark = runpy.run_path(str(Path(__file__).parents[3] / "benchmarks" / "loop_flow.py"))
    errors = benchmark["errors"](data_folder / "measured" / "ciet_loop")
    assert len(errors) == 9 and errors.abs().max() < 0.08
