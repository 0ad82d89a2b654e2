import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from pvtherm.solvers.errors import ConvergenceError
from pvtherm.solvers.lumped.balance import simulate
from pvtherm.solvers.lumped.faces import BACK, FRONT, convection_coefficient, tabulate
from pvtherm.solvers.lumped.floor import Floor, FloorStep
from pvtherm.solvers.lumped.forcing import Conditions, Forcing, spans
from pvtherm.solvers.lumped.panel import Panel, loss_through

SIGMA = 5.670374419e-8
REAL = Panel(0.9, 0.3, 0.18, -0.004, False, 0.84, 0.9, 0.0045, 0.003, 9000.0, False)
LINEAR = Panel(1.0, 0.0, 0.0, 0.0, False, 0.0, 0.0, 0.0, 0.0, 9000.0, False)
NO_FLOOR = FloorStep(Floor(), 300.0)


def curved_h(speed, excess):
    return np.cbrt((4 * speed**0.8) ** 3 + 1.5**3 * np.abs(excess))


def table_of(law):
    return tabulate([law], 1e5, 240, 330, 25)


CONSTANT = table_of(lambda path, flow: 10.0)
CURVED = table_of(lambda path, flow: curved_h(flow.speed, flow.excess))


def forcing(seconds, sun, air=300.0, wind=1.0, means=False, step=None):
    seconds = np.asarray(seconds, dtype=float)
    ambient = SIGMA * np.asarray(air) ** 4
    columns = np.broadcast_arrays(
        seconds, *Conditions(sun, 0.0, air, wind, 90, 0.8 * ambient, ambient)
    )
    step = step or np.median(np.diff(seconds))
    return Forcing(np.column_stack(columns[1:]), *spans(seconds, step, means), means)


@pytest.mark.parametrize("step", [1, 30, 450, 3600])
def test_a_linear_panel_under_a_ramp_is_exact_at_any_step(step):
    t, tau = np.arange(0, 7201, step), 9000 / 20
    history = simulate(LINEAR, CONSTANT, forcing(t, 200 + 0.1 * t), initial_temperature=290)
    settled = 300 + (200 + 0.1 * (t - tau)) / 20
    exact = settled + (290 - settled[0]) * np.exp(-t / tau)
    assert history.series["temp_cell"] == pytest.approx(exact, abs=1e-4)


def test_interval_means_give_the_mean_temperature_and_count_every_interval():
    history = simulate(LINEAR, CONSTANT, forcing([0, 600], [0, 1000], means=True))
    assert history.series["temp_cell"] == pytest.approx(
        [300, 350 - 50 * 450 / 600 * (1 - np.exp(-600 / 450))], abs=1e-4
    )
    assert history.totals["absorbed"] == pytest.approx(1000 * 600)


def face_temperature(cell, resistance, emissivity, air, wind, infrared):
    def loss(face):
        radiation = emissivity * (SIGMA * face**4 - infrared)
        return curved_h(wind, face - air) * (face - air) + radiation

    return brentq(lambda face: cell - face - resistance * loss(face), cell - 30, cell + 30)


def test_uneven_steps_through_broken_cloud_agree_with_an_adaptive_integrator():
    rng = np.random.default_rng(3)
    t = np.cumsum([0, 1, 1, 10, 60, 60, 300, 7, 900, 3600, 2, 120, 1800])
    sun, wind = rng.uniform(0, 1100, t.size), rng.uniform(0, 8, t.size)
    air = 295 + rng.uniform(-1, 1, t.size)

    def rate(time, state):
        g, ta, v, cell = *(np.interp(time, t, x) for x in (sun, air, wind)), state[0]
        front = face_temperature(cell, 0.0045, 0.84, ta, v, 0.8 * SIGMA * ta**4)
        back = face_temperature(cell, 0.003, 0.9, ta, v, SIGMA * ta**4)
        power = 0.18 * g * (1 - 0.004 * (cell - 298.15))
        return [(0.9 * g - power - (cell - front) / 0.0045 - (cell - back) / 0.003) / 9000, power]

    exact = solve_ivp(rate, t[[0, -1]], [300, 0], t_eval=t, rtol=1e-8, first_step=0.5).y
    history = simulate(REAL, CURVED, forcing(t, sun, air, wind), initial_temperature=300)
    assert history.series["temp_cell"] == pytest.approx(exact[0], abs=0.05)
    assert history.totals["electrical"] == pytest.approx(exact[1, -1], rel=1e-3)


def test_the_step_is_second_order():
    weather = forcing([0, 960], [100, 1100], wind=np.array([4.0, 1.0]))
    ends = [
        simulate(REAL, CURVED, weather, False, 320, step).series["temp_cell"][-1]
        for step in (240, 120, 60, 1)
    ]
    errors = np.abs(np.array(ends[:-1]) - ends[-1])
    assert np.log2(errors[:-1] / errors[1:]).min() > 1.8


@pytest.mark.parametrize("seed", range(24))
def test_random_panels_close_their_balance_and_stay_within_the_steady_extremes(seed):
    rng = np.random.default_rng(seed)
    panel = REAL._replace(
        heat_capacity=10 ** rng.uniform(0, 6),
        resistance_back=10 ** rng.uniform(-4, 0),
        emissivity_front=rng.uniform(0, 1),
        insulated_back=seed % 3 == 0,
    )
    t = np.cumsum(10 ** rng.uniform(0, 4, 60))
    sun = rng.uniform(0, 1300, 60) * (rng.random(60) > 0.3)
    air, wind = rng.uniform(245, 325), rng.uniform(0, 24, 60) * (rng.random(60) > 0.3)
    history = simulate(panel, CURVED, forcing(t, sun, air, wind, means=seed % 2 == 0))
    calm = simulate(panel, CURVED, forcing([0, 1], [0, 1300], air, 0.0), steady=True)
    coldest, hottest = calm.series["temp_cell"]
    assert history.balance_error < 1e-6
    assert np.all(history.series["temp_cell"] >= coldest - 1e-3)
    assert np.all(history.series["temp_cell"] <= hottest + 1e-3)
    assert np.all(history.series["electrical"][sun == 0] == 0)


def test_a_long_gap_counts_nothing_and_is_forgotten():
    t = [0, 60, 120, 90_000, 90_060]
    history = simulate(LINEAR, CONSTANT, forcing(t, [1000, 1000, 1000, 200, 200]))
    assert history.series["temp_cell"] == pytest.approx([350, 350, 350, 310, 310])
    assert history.totals["absorbed"] == pytest.approx(1000 * 120 + 200 * 60)


def test_a_panel_that_cannot_lose_heat_has_no_steady_state():
    with pytest.raises(ConvergenceError, match="row 1"):
        simulate(LINEAR, table_of(lambda *_: 0.0), forcing([0, 60], 1000))


def test_the_table_reproduces_a_law_of_every_variable():
    def law(face, flow):
        heading, speed, excess, air = flow
        return (
            curved_h(speed, excess)
            * air.density
            * (1.3 + 0.3 * np.cos(np.radians(heading + 180 * (face == "back"))))
        )

    table, rng = table_of(law), np.random.default_rng(0)
    for air, wind, excess in rng.uniform([245, 0.3, -10], [325, 24, 70], (200, 3)):
        conditions = Conditions(0, 0, air, wind, 0.0, 0, 0)
        lee = curved_h(wind, excess) * 1e5 / (287.05 * (air + excess / 2))
        h = [convection_coefficient(table, f, air + excess, conditions) for f in (FRONT, BACK)]
        assert h == pytest.approx([1.6 * lee, lee], rel=5e-3)


def test_a_face_behind_a_resistance_is_two_resistances_in_series():
    conditions = Conditions(0, 0, 300.0, 1.0, 90.0, 0, 0)
    result = loss_through(CONSTANT, BACK, 0.0, 0.1, 340.0, conditions, NO_FLOOR)
    assert result[:3] == pytest.approx((200, 5, 320))


def test_the_table_blends_rotations_and_averages_a_wind_without_a_heading():
    laws = [lambda path, flow, h=h: h + flow.heading / 18 for h in (10.0, 20.0, 40.0)]
    table = tabulate(laws, 1e5, 290, 310, 5)
    for rotation, steadiness, h in [
        (0, 1, 12),
        (2, 1, 42),
        (1.25, 1, 27),
        (0, 0, 15),
        (1, 0.5, 23.5),
    ]:
        conditions = Conditions(0, 0, 300.0, 1.0, 36.0, 0, 0, float(steadiness), float(rotation))
        assert convection_coefficient(table, FRONT, 320.0, conditions) == pytest.approx(h)


def test_a_face_that_sees_only_its_like_radiates_nothing():
    conditions = Conditions(0, 0, 300.0, 1.0, 90.0, 0, 0, neighbour_return_back=1.0)
    assert loss_through(CONSTANT, BACK, 0.9, 0.0, 340.0, conditions, NO_FLOOR)[0] == pytest.approx(
        400
    )
