"""Flows that once had no answer. Each stands for a cause; `benchmarks/` samples them widely."""

from dataclasses import replace

import pytest

from pvtherm.case.file import parse_case
from pvtherm.geometry.panel import Panel
from pvtherm.geometry.section.shape import Section
from pvtherm.runtime.context import Context
from pvtherm.solvers.errors import ConvergenceError
from pvtherm.solvers.fields.control import Control
from pvtherm.solvers.problems.wind.atmosphere import SurfaceLayer
from pvtherm.solvers.problems.wind.exposure import Exposure
from pvtherm.solvers.problems.wind.tunnel import Tunnel
from pvtherm.solvers.properties.air import air_properties
from pvtherm.studies.channel.run import run

AIR = air_properties(300.0)
LOOSE = Control(residual=2e-4, drift=3e-3, swing=0.2)


def solved(panel, roughness, speed=20.0, control=LOOSE, refine=0.5, domain=None):
    exposure = Exposure(SurfaceLayer(speed, roughness), AIR, 300.0, 1.0, buoyancy=False)
    return Tunnel(Section((panel,)), [exposure], control, refine, domain).solve(exposure)


@pytest.mark.parametrize(
    ("tilt", "clearance", "roughness"),
    [(10, 0.1, 0.0002), (12, 0.2, 0.0002), (0, 0.05, 0.001), (90, 0.6, 0.03)],
)
def test_a_gale_over_a_low_or_upright_panel_has_about_a_plates_h(tilt, clearance, roughness):
    panel = Panel(tilt, 1.675, clearance)
    solution = solved(panel, roughness)
    reynolds = SurfaceLayer(20.0, roughness).at(panel.top) * 1.675 / AIR.kinematic_viscosity
    plate = 0.037 * reynolds**0.8 * AIR.prandtl ** (1 / 3) * AIR.conductivity / 1.675
    assert solution.regime != "averaged" and solution.fields.balance_error() < 1e-3
    assert 0.7 < solution.values["h_front"] / plate < 1.7


def test_the_mean_of_a_wavering_iteration_is_the_steady_answer():
    panel, unreachable = Panel(25, 2.48, 0.6), replace(LOOSE, residual=1e-30, iterations=4000)
    steady, wavering = (solved(panel, 0.03, 2.0, c, 0.3) for c in (Control(), unreachable))
    assert (steady.regime, wavering.regime) == ("steady", "wavering")
    assert wavering.values == pytest.approx(steady.values, rel=0.005)
    assert wavering.swing < 0.01 and wavering.fields.balance_error() < 1e-6


def test_a_failure_names_the_wind_and_a_remedy():
    with pytest.raises(ConvergenceError, match=r"20 m/s onto the front.*solver.max_iterations"):
        solved(Panel(25, 2, 0.6), 0.03, control=Control("steady", iterations=4), refine=0.25)


def channel(**keys):
    case = parse_case({"study": "channel", "channel": keys})
    return run(case, Context(".")).summary["points"][0]


def test_omega_does_not_drain_away_where_a_stable_layer_kills_the_eddies():
    plates = {"lower": {"temperature": 2}, "upper": {"heat_flux": 60}}
    point = channel(gap=0.063, length=1.2, tilt=30, flow="mixed", speed=0.24, **plates)
    assert point["model"] == "sst" and point["regime"] != "averaged"
    assert point["balance_error"] < 1e-3
    assert 0.7 < point["nusselt_field"] / 7.541 < 3  # near laminar, with no eddies to speak of


def test_air_that_is_blown_down_against_its_buoyancy_takes_away_the_plates_heat():
    plates = {"lower": {"heat_flux": 270}, "upper": {"heat_flux": 210}}
    point = channel(gap=0.054, length=1.4, tilt=-30, flow="mixed", speed=0.11, **plates)
    assert point["heat"] == pytest.approx(480 * 1.4 * parse_case({}).channel.width, rel=1e-6)
    assert point["regime"] != "averaged" and point["balance_error"] < 1e-3


def test_an_open_channel_between_a_hot_and_a_cold_plate_passes_more_than_conduction():
    plates = {"lower": {"temperature": 31}, "upper": {"temperature": -17}}
    point = channel(gap=0.035, length=0.59, tilt=60, **plates)
    assert point["regime"] != "averaged" and point["balance_error"] < 1e-3
    assert point["direction"] == "down" and point["nusselt_field"] > 2
