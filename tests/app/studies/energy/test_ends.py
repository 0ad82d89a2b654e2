"""Energy studies with their ends. Only square winds are solved, on the coarsest mesh."""

import numpy as np
import pandas as pd
import pytest

import pvtherm
from pvtherm.balance.checks import case_warnings
from pvtherm.case.file import parse_case
from pvtherm.coupling.wind.ends import module_counts
from pvtherm.coupling.wind.ends_law import PlannedLevel, ends_mount
from pvtherm.errors import InputError
from pvtherm.outcome import Outcome
from pvtherm.runtime.context import Context
from pvtherm.solvers.convection.law import ConvectionLaw
from pvtherm.studies.table import check_study

HOUSE = {
    "mounting": {"type": "roof", "tilt": 22, "gap": 0.04},
    "balance": {"mode": "steady"},
    "mesh": {"refine": 0.25},
}
NORTH, EAST, SOUTH, WEST = 0, 90, 180, 270


def weather(*directions, speed=8.0):
    table = pd.DataFrame({"wind_direction": np.array(directions, float)})
    table.index = pd.date_range("2024-06-21 10:00", periods=len(table), freq="h")
    return table.assign(poa_global=900.0, temp_air=25.0, wind_speed=speed)


@pytest.fixture(scope="module")
def house(tmp_path_factory):
    square = [PlannedLevel(0.5, (180.0, 0.0), (0.0, 180.0))]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("pvtherm.coupling.wind.ends_law.LEVELS", square)
        out = tmp_path_factory.mktemp("house")
        return pvtherm.run(HOUSE, weather=weather(NORTH, SOUTH), out=out, jobs=1)


def test_the_gables_cool_the_lee_and_change_little_to_windward(house, tmp_path):
    keys = {"solver.dimensions": 2}
    endless = pvtherm.run(HOUSE, keys, weather=weather(NORTH, SOUTH), out=tmp_path, plots=False)
    lee, windward = house.timeseries["h_front"] / endless.timeseries["h_front"]
    assert 1.4 < lee < 3 and 0.9 < windward < 1.3  # OpenFOAM, on a like house: 2.4 and 1.08
    assert any("taken as endless" in warning for warning in endless["warnings"])
    assert not any("taken as endless" in warning for warning in house["warnings"])


def test_every_module_is_reported_and_drawn_and_the_house_is_stated(house):
    peaks = [module["temp_cell_max"] for module in house["modules"]]
    assert [(m["row"], m["column"]) for m in house["modules"]] == [(1, n) for n in range(1, 7)]
    assert np.mean(peaks) == pytest.approx(house["designs"]["uncooled"]["temp_cell_max"], abs=0.3)
    assert peaks == pytest.approx(peaks[::-1]) and np.ptp(peaks) > 0.3
    assert any("6 m long" in guess and "10 m" in guess for guess in house["weather"]["assumed"])
    assert (house.folder / "pictures" / "modules.png").exists()
    assert "Of the 6 modules, the hottest" in (house.folder / "report.html").read_text("utf-8")


class CoolsUpwindEnd(ConvectionLaw):
    kind, description, resolves_ends = "constant", "", True

    def h(self, path, mount, flow):
        return 30.0 if mount.tile == (1, 1) else 10.0


@pytest.mark.parametrize(
    ("azimuth", "direction", "coolest"),
    [(180, WEST, [1]), (180, EAST, [3]), (0, EAST, [1]), (180, np.nan, [1, 3])],
)
def test_columns_count_from_the_left_whichever_end_the_wind_meets(
    azimuth, direction, coolest, monkeypatch, tmp_path
):
    law = CoolsUpwindEnd(), Outcome({"field_points": []})
    monkeypatch.setattr("pvtherm.balance.setting.choose_law", lambda *_: law)
    case = {"mounting": {"azimuth": azimuth, "length": 3}, "balance": {"thermals": False}}
    results = pvtherm.run(case, weather=weather(direction, direction), out=tmp_path, plots=False)
    peaks = np.array([module["temp_cell_max"] for module in results["modules"]])
    assert list(np.flatnonzero(peaks < peaks.max() - 1) + 1) == coolest


def test_every_gap_of_a_plain_roof_shares_its_ends_unless_3d_is_asked_for():
    def section(gap, **solver):
        case = parse_case({"mounting": {"type": "roof", "gap": gap}, "solver": solver})
        return ends_mount(case).finite_section()

    assert section(0) == section(0.3) == section(0.1, dimensions=3) != section(0.3, dimensions=3)
    assert section(0.5) == section(0.5, dimensions=3)
    assert (section(0).length, section(0).width) == (6, 10)


@pytest.mark.parametrize(
    ("tables", "solved"),
    [
        ({"mounting": {"type": "roof"}}, True),
        ({"mounting": {"type": "roof"}, "solver": {"dimensions": 2}}, False),
        ({"mounting": {"type": "roof"}, "convection": {"model": "watmuff"}}, False),
        ({"mounting": {"length": 5}}, False),
        ({"mounting": {"length": 5}, "solver": {"dimensions": 3}}, True),
    ],
)
def test_where_the_ends_are_solved(tables, solved):
    assert parse_case(tables).law_has_ends == solved


def test_short_rows_are_warned_of_the_correlation_and_a_lone_table_is_not():
    def warned(mounting, **tables):
        warnings = case_warnings(parse_case({"mounting": mounting} | tables))
        return any("short rows" in warning for warning in warnings)

    rows = {"pitch": 3, "rows": 3, "length": 5}
    assert warned(rows) and not warned(rows, solver={"dimensions": 3})
    assert warned(rows, solver={"dimensions": 3}, convection={"shelter": "canopy"})
    assert not warned({"length": 5}) and not warned(rows | {"length": 100})


def test_a_law_too_large_for_memory_is_refused_before_anything_is_solved():
    fine = HOUSE | {"mesh": {"refine": 6}, "weather": {"file": "pvlib:12839.tm2"}}
    assert check_study(parse_case(fine), Context(".")) == []  # its ends stay on the usual mesh
    with pytest.raises(InputError, match=r"GB of memory.*solver\.dimensions = 2"):
        check_study(parse_case(fine | {"solver": {"dimensions": 3}}), Context("."))


def test_a_cooler_on_a_house_is_told_that_its_wind_is_the_endless_one():
    def warned(kind):
        case = parse_case(HOUSE | {"cooling": {"a": {"type": kind}}})
        return any("endless building" in warning for warning in case_warnings(case))

    assert warned("fins") and not warned("channel")


@pytest.mark.parametrize(("chord", "counts"), [(5.0, (3, 6)), (5.05, (3, 6)), (4.0, (4, 4))])
def test_modules_are_in_portrait_unless_landscape_clearly_fits_better(chord, counts):
    assert module_counts(parse_case({"mounting": {"chord": chord, "length": 6}})) == counts
