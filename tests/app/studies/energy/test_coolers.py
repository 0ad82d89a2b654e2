import tomllib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pvtherm.cases
from pvtherm.balance.coolers.checks import check_designs
from pvtherm.balance.coolers.materials import gather_materials
from pvtherm.balance.coolers.rig import sun_on_cooler
from pvtherm.balance.coolers.run import run_cooled
from pvtherm.balance.setting import prepare
from pvtherm.case.file import parse_case
from pvtherm.errors import InputError
from pvtherm.runtime.context import Context
from pvtherm.solvers.correlations.pipe import heated_tube
from pvtherm.solvers.lumped.cooled_history import simulate_cooled
from pvtherm.studies.energy import run as energy
from pvtherm.studies.loop import run as loop
from pvtherm.weather.data import WeatherData

CASES = Path(pvtherm.cases.__file__).parent
CONTEXT = Context(CASES / "cooling-options")
WATER = {"density": 1000, "heat_capacity": 4000, "conductivity": 0.6, "viscosity": 1e-3}
WATER |= {"name": "custom", "expansion": 3e-4}


def read(example):
    return tomllib.loads((CASES / example / "case.toml").read_text())


def hot_day(designs=None, **tables):
    """The cooling-options case on correlations, with other designs or keys."""
    case = read("cooling-options") | {"convection": {"model": "flat_plate"}}
    designs = designs or case["cooling"]
    case["cooling"] = {name: d | {"coefficients": "correlation"} for name, d in designs.items()}
    return parse_case(case | {name: case.get(name, {}) | keys for name, keys in tables.items()})


def days(count, seconds=3600, stamps="instant", sun=900.0, temp_air=20.0):
    """Clear days that start at midnight."""
    hours = np.arange(0, 24 * count, seconds / 3600)
    table = {
        "poa_global": sun * np.maximum(-np.cos(hours / 12 * np.pi), 0).round(9),
        "temp_air": temp_air - 6 * np.cos((hours - 3) / 12 * np.pi),
        "wind_speed": 1.0,
    }
    index = pd.Timestamp("2024-06-21") + pd.to_timedelta(hours, unit="h")
    return WeatherData(pd.DataFrame(table, index=index), stamps=stamps, step=seconds)


def follow(design, rows=None, **tables):
    case = hot_day({"it": design}, **tables)
    setting, design = prepare(case, CONTEXT, rows), case.cooling["it"]
    return run_cooled(design, case, setting, gather_materials(design, case, CONTEXT, setting))


def test_every_cooler_is_ranked_by_net_gain_with_its_mass_and_sources():
    outcome = energy.run(hot_day(), CONTEXT)
    designs, series = outcome.summary["designs"], outcome.tables["timeseries"]
    gains = [designs[name]["gain_wh"] for name in outcome.summary["ranking"]]
    assert gains == sorted(gains, reverse=True)
    for name in designs.keys() - {"uncooled"}:
        assert designs[name]["balance_error"] < 1e-3
        assert designs[name]["mass"] > 9
        assert designs[name]["temp_cell_max"] < designs["uncooled"]["temp_cell_max"]
        assert np.trapezoid(series[f"{name}.power"]) == pytest.approx(
            designs[name]["energy_wh"], rel=5e-3
        )
        assert "field" not in {source["kind"] for source in designs[name]["sources"]}
    assert designs["front_loop"]["optical_loss_wh"] == pytest.approx(0.05 * 1512.5)
    assert designs["fins"]["mass"] == pytest.approx(2700 * 1.675 * (1.001e-3 + 40 * 75e-6))


@pytest.mark.parametrize(("mode", "expected"), [("transient", 1362), ("steady", 1348)])
def test_the_hand_calculations_day_with_its_loop(mode, expected):
    design = read("thermosiphon")["loop"] | {"type": "thermosiphon", "transmittance": 1}
    design = {k: v for k, v in design.items() if k not in ("heat", "temp_air")}
    run = follow(
        design | {"insulation": 100, "cover_thickness": 0.0005},
        balance={"mode": mode, "sky": "swinbank", "ground": "air", "laminate": "isothermal"},
        weather={"wind_height": hot_day().mount.mid_height},
    )
    assert run.watt_hours("power") == pytest.approx(expected, abs=3)
    if mode == "transient":
        assert run.history.series["temp_cell"].max() - 273.15 == pytest.approx(51.7, abs=0.3)


@pytest.mark.parametrize("stamps", ["instant", "end"])
def test_vanishing_fins_give_the_uncooled_panel(stamps):
    tiny = {"fin_count": 2, "fin_height": 0.001, "fin_thickness": 2e-4, "base_thickness": 2e-4}
    design = tiny | {"type": "fins", "contact_resistance": 0, "heat_capacity": 100}
    run = follow(design, days(2, stamps=stamps))
    bare = run.setting.simulate()
    assert run.watt_hours("power") == pytest.approx(run.setting.watt_hours(bare.electrical), 3e-4)
    assert run.history.series["temp_cell"][2:] == pytest.approx(
        bare.series["temp_cell"][2:], abs=0.15
    )
    assert run.history.series["temp_back"][2:] == pytest.approx(
        bare.series["temp_back"][2:], abs=0.15
    )


def test_a_block_of_plastic_fins_insulates_the_back():
    block = {"type": "fins", "conductivity": 0.2, "fin_height": 0.2, "fin_thickness": 0.005}
    steady = {"balance": {"mode": "steady"}}
    run = follow(block | {"fin_count": 160}, **steady)
    insulated = prepare(hot_day(module={"insulated_back": True}, **steady), CONTEXT).simulate()
    hottest = insulated.series["temp_cell"].max()
    assert hottest - 3 < run.history.series["temp_cell"].max() < hottest


def test_fins_on_a_taller_table_get_warmer_air():
    fins = {"type": "fins", "fin_count": 100, "wind_exposure": 0.5}
    one, two = (follow(fins, mounting={"chord": chord}) for chord in (1.675, 3.35))
    # So narrow a passage warms its air fully, and two modules share what one had.
    assert 0.5 < two.watt_hours("removed") / one.watt_hours("removed") < 0.8


def test_a_cooler_in_the_sun_takes_what_falls_on_its_box():
    loop = {"type": "thermosiphon", "absorber": {}}
    shaded, sunlit = (follow(loop | {"cooler": {"shaded": x}}, days(1)) for x in (True, False))
    # 1.6 m by 0.513 m on top and 0.513 m by 0.5 m in front, with the sun 30 degrees from overhead.
    top, front, ends = 1.6 * 0.513, 0.5 * 0.513, 1.6 * 0.5
    ghi = sunlit.setting.on_box[12, 0] / 1.2
    by_hand = 0.9 * ghi * (top + front * np.tan(np.pi / 6) + 0.2 * (top + front + ends))
    assert sun_on_cooler(sunlit.design, sunlit.setting)[12] == pytest.approx(by_hand)
    assert sunlit.history.series["temp_cooler"][13] > shaded.history.series["temp_cooler"][13] + 3


@pytest.mark.parametrize(
    "design",
    [
        {"type": "channel", "absorber": {}, "supply_pressure_drop": 8e4},
        {"type": "fins", "airflow": 0.15},
    ],
)
def test_a_control_for_gain_beats_always_and_never_running(design):
    always, paying = (follow(design | {"control": x}, days(2)) for x in ("daylight", "gain"))
    used = [run.watt_hours("parasitic") for run in (always, paying)]
    assert 0 < used[1] < 0.9 * used[0]
    assert paying.net_wh > always.net_wh + 5


def test_a_pumped_absorber_is_the_hottel_whillier_collector_with_its_back_loss():
    absorber = {"pitch": 0.1, "emissivity": 0}
    design = {"type": "channel", "liquid": WATER, "absorber": absorber, "mass_flow": 0.004}
    run = follow(
        design | {"temp_inlet": 10},
        module={"power": 0, "emissivity_front": 0},
        convection={"model": "constant", "h_front": 10, "h_back": 5, "natural": False},
        balance={"mode": "steady", "laminate": "isothermal", "ground": "air"},
    )
    # Duffie and Beckman, section 6.5, with the adhesive between the sunlight and the sheet.
    noon = {name: values[3] for name, values in run.history.series.items()}
    passed = 1 / (1 + 10 * 0.0025)
    loss, sun = 10 * passed + 5, 0.9 * 1040 * passed
    x = np.sqrt(loss / (390 * 2e-4)) * 0.045
    h = heated_tube(4 * 0.004 / 10.01 * 4000 / (np.pi * 0.6 * 1.675)) * 0.6 / 0.008
    factor = 1 / (
        loss * 0.1 * (1 / (loss * (0.01 + 0.09 * np.tanh(x) / x)) + 1 / (np.pi * 0.008 * h))
    )
    area, rate = 1.675 * 1.001, 0.004 * 4000
    removal = rate / (area * loss) * (1 - np.exp(-area * loss * factor / rate))
    assert noon["removed"] == pytest.approx(area * removal * (sun + loss * 24), rel=1e-3)


def test_a_pumped_channel_is_the_hottel_whillier_collector():
    design = {"type": "channel", "liquid": WATER, "gap": 0.002, "mass_flow": 0.004}
    run = follow(
        design | {"laminate_resistance": 0.02, "temp_inlet": 10, "supply_pressure_drop": 3e4},
        module={"power": 0, "emissivity_front": 0, "insulated_back": True},
        convection={"model": "constant", "h_front": 12, "natural": False},
        balance={"mode": "steady", "laminate": "isothermal"},
    )
    area, rate = 1.675 * 1.001, 0.004 * 4000
    factor = 1 / (1 + 12 * (0.02 + 0.004 / (5.385 * 0.6)))
    removal = rate / (area * 12) * (1 - np.exp(-area * 12 * factor / rate))
    noon = {name: values[3] for name, values in run.history.series.items()}
    assert noon["removed"] == pytest.approx(area * removal * (0.9 * 1040 + 12 * 24), rel=1e-3)
    assert noon["parasitic"] == pytest.approx(3e4 * 0.004 / 1000 / 0.3, rel=2e-3)


def test_a_still_sheet_of_liquid_conducts_like_a_solid():
    design = {"type": "channel", "liquid": WATER, "gap": 0.03, "temp_inlet": 100}  # never pumps
    run = follow(design, balance={"mode": "steady", "ground": "air"})
    noon = {name: values[3] for name, values in run.history.series.items()}
    flux = noon["crossing"] / run.rig.area
    assert noon["mass_flow"] == 0
    assert noon["temp_back"] - noon["temp_jacket"] == pytest.approx(flux * 0.015 / 0.6, rel=1e-3)


def test_the_pump_rests_at_night_and_follows_the_air_if_asked():
    rows = follow({"type": "channel", "temp_inlet": "air"}, days(1)).history.series
    assert rows["mass_flow"][[2, 12, 22]] == pytest.approx([0, 0.03, 0])
    assert rows["parasitic"][2] == rows["power"][2] == 0
    assert rows["temp_inlet"][12] == pytest.approx(rows["temp_air"][12])


def test_a_loop_starts_in_the_morning_and_stalls_at_night_unless_its_cooler_is_low():
    high, low = (
        follow({"type": "thermosiphon", "elevation": height}, days(2)).history.series["mass_flow"]
        for height in (1.0, -0.8)
    )
    assert abs(high[27]) < 8e-4
    assert 0.01 < high[32] < high[36]
    assert low[27] < -3e-3 < 0 < low[36]


def test_a_loop_in_constant_weather_settles_on_the_steady_study():
    weather = days(2)
    weather.table[["poa_global", "temp_air"]] = 1000.0, 35.0
    run = follow({"type": "thermosiphon"}, weather)
    steady = loop.run(hot_day(loop={"coefficients": "correlation"}), CONTEXT).summary
    rows = run.history.series
    assert rows["mass_flow"][-1] == pytest.approx(steady["mass_flow"], rel=5e-3)
    assert rows["temp_cell"][-1] - 273.15 == pytest.approx(steady["temp_cell_mean"], abs=0.1)


def test_the_yield_hardly_depends_on_the_time_step():
    run = follow({"type": "thermosiphon"})
    setting = run.setting
    fine = simulate_cooled(
        run.rig,
        setting.panel,
        setting.h_table,
        setting.forcing,
        initial_temperature=301.15,
        longest_step=10.0,
    )
    assert fine.means["power"][1:].sum() == pytest.approx(run.watt_hours("power"), abs=1)
    assert fine.series["temp_cell"] == pytest.approx(run.history.series["temp_cell"], abs=0.3)


@pytest.mark.parametrize("seed", range(24))
def test_random_designs_in_broken_weather_conserve_energy(seed):
    rng = np.random.default_rng(seed)
    gap = {"side": str(rng.choice(["front", "back"])), "gap": rng.uniform(0.001, 0.02)}
    if seed > 11:
        gap = {"absorber": str(rng.choice(["sheet_and_tube", "roll_bond"]))}
    cooler = {"shaded": seed % 2 == 0, "wind_exposure": rng.random()}
    design = [
        gap | {"type": "thermosiphon", "elevation": rng.uniform(-1.5, 2), "cooler": cooler},
        gap | {"type": "channel", "mass_flow": 10 ** rng.uniform(-3, 0.4)},
        {"type": "fins", "fin_count": int(rng.integers(5, 150)), "airflow": rng.choice([0, 0.1])},
    ][seed % 3]
    weather = days(2, int(rng.choice([120, 3600])), str(rng.choice(["instant", "end"])))
    count = len(weather.table)
    weather.table["poa_global"] *= rng.random(count)
    weather.table["wind_speed"] = np.where(rng.random(count) < 0.1, np.nan, rng.gamma(2, 2, count))
    run = follow(design, weather, mounting={"tilt": rng.uniform(0, 90)})
    assert run.history.balance_error(run.weights) < 1e-3
    assert np.isfinite(list(run.history.series.values())).all()
    assert not run.history.series["power"][run.setting.condition("irradiance") == 0].any()


@pytest.mark.parametrize(
    ("design", "tables", "words"),
    [
        ({"type": "thermosiphon", "transmittance": 0.8}, {}, "loses energy"),
        ({"type": "channel", "mass_flow": 1}, {}, "loses energy"),
        ({"type": "channel", "liquid": "water", "temp_inlet": -5}, {}, "cooling.it: .* freezes"),
        ({"type": "thermosiphon", "elevation": -1}, {}, "cooling.it: The cooler is too low"),
        ({"type": "fins", "fin_count": 4, "wind_exposure": 1}, {}, "out of range: Re"),
        ({"type": "fins"}, {"mounting": {"tilt": 10}}, "out of range at a tilt"),
        ({"type": "thermosiphon", "insulation": 1}, {}, "lies on the front"),
        ({"type": "channel"}, {}, "best case"),
        ({"type": "thermosiphon", "side": "back"}, {}, "best case"),
        ({"type": "thermosiphon"}, {}, "No wind reaches"),
        ({"type": "fins"}, {}, "No wind reaches"),
        ({"type": "fins", "fin_count": 400, "fin_height": 0.4}, {}, "still stored"),
        # 12 mu L Q/(W D^3) is 48.4 kPa in the gap, and Blasius gives 0.4 kPa in the pipe.
        (
            {"type": "channel", "liquid": "water", "gap": 0.0005, "mass_flow": 0.3},
            {"mounting": {"tilt": 0}},
            r"presses .* 48\.8 kPa",
        ),
    ],
)
def test_warnings(design, tables, words):
    warnings = pd.Series(energy.run(hot_day({"it": design}, **tables), CONTEXT).warnings)
    assert warnings.str.contains(words).any()


def test_sound_designs_get_no_warning():
    designs = {
        "loop": {"type": "thermosiphon", "absorber": {}, "cooler": {"wind_exposure": 0}},
        "fins": {"type": "fins", "wind_exposure": 0.5},
        "tubes": {"type": "channel", "absorber": "roll_bond"},
    }
    assert energy.run(hot_day(designs), CONTEXT).warnings == []


@pytest.mark.parametrize(
    ("keys", "tables", "words"),
    [
        ({"fin_count": 300, "fin_thickness": 0.004}, {}, "do not fit on a width"),
        ({"fin_height": 0.3}, {"mounting": {"clearance": 0.2}}, "do not fit under"),
        ({}, {"module": {"insulated_back": True}}, "insulated_back"),
    ],
)
def test_fins_that_do_not_fit_are_refused_by_the_quick_check(keys, tables, words):
    with pytest.raises(InputError, match=f"cooling.it: .*{words}"):
        check_designs(hot_day({"it": {"type": "fins"} | keys}, **tables))


@pytest.mark.parametrize("inlet", [293, "cold"])
def test_an_inlet_must_be_in_celsius_or_the_air(inlet):
    with pytest.raises(InputError, match=r'cooling.it.temp_inlet.* 100 C, or "air"'):
        hot_day({"it": {"type": "channel", "temp_inlet": inlet}})
