import numpy as np
import pytest

from pvtherm.solvers.properties.fluid import Fluid
from pvtherm.solvers.properties.liquids import (
    DENSITY_DEFICIT,
    constant_liquid,
    lookup,
    named_liquid,
)

C = 273.15


def test_water_matches_the_steam_tables():
    table = named_liquid("water")
    water = table.at(C + 20)
    assert (water.density, water.heat_capacity) == pytest.approx((998.2, 4184), rel=1e-3)
    assert (water.conductivity, water.viscosity) == pytest.approx((0.598, 1.002e-3), rel=2e-3)
    assert water.expansion == pytest.approx(2.07e-4, rel=0.01)
    assert table.at(C + 3).expansion < 0 < table.at(C + 5).expansion
    assert (table.freezing_point, table.boiling_point) == pytest.approx((C, C + 99.97), abs=0.02)


def test_water_boils_sooner_on_a_mountain():
    assert named_liquid("water", pressure=70e3).boiling_point == pytest.approx(C + 89.93, abs=0.05)


def test_glycol_freezes_and_boils_where_antifreeze_charts_say():
    table = named_liquid("ethylene_glycol", 0.5)
    assert table.freezing_point == pytest.approx(C - 35, abs=2)
    assert table.boiling_point == pytest.approx(C + 107, abs=1)
    assert named_liquid("propylene_glycol", 0.3).freezing_point == pytest.approx(C - 13, abs=1)


@pytest.mark.parametrize(
    ("name", "fraction"),
    [("water", 0), ("propylene_glycol", 0), ("propylene_glycol", 0.6), ("ethylene_glycol", 0.3)]
    + [(f"dynalene_hc{grade}", 0) for grade in (10, 20, 30, 40, 50)],
)
def test_lightness_is_the_density_lost_and_all_stays_finite(name, fraction):
    table = named_liquid(name, fraction)
    gained = lookup(table.values, DENSITY_DEFICIT, C + 80) - lookup(
        table.values, DENSITY_DEFICIT, C + 10
    )
    assert gained == pytest.approx(table.at(C + 10).density - table.at(C + 80).density, rel=1e-3)
    assert np.isfinite(table.values).all()
    assert table.at(C + 500).viscosity > 0
    assert C + 99 < table.boiling_point < C + 120


def test_constants_stay_constant_and_buoyant_beyond_the_table():
    fluid = Fluid(1281.4, 3051.0, 0.5599, 1.96e-3, 4.29e-4)
    table = constant_liquid(fluid, C, C + 100)
    assert table.at(900.0) == fluid
    gained = lookup(table.values, DENSITY_DEFICIT, 900.0) - lookup(
        table.values, DENSITY_DEFICIT, 300.0
    )
    assert gained == pytest.approx(1281.4 * 4.29e-4 * 600)
