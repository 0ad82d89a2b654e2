"""Heat-transfer liquids, tabulated against temperature from CoolProp."""

from dataclasses import astuple
from typing import NamedTuple

import numpy as np
from numba.extending import register_jitable

from pvtherm.solvers.constants import STANDARD_PRESSURE, ZERO_CELSIUS
from pvtherm.solvers.properties.fluid import Array, Fluid

DENSITY, HEAT_CAPACITY, CONDUCTIVITY, VISCOSITY, EXPANSION, DENSITY_DEFICIT = range(6)

TEMPERATURES = ZERO_CELSIUS + np.arange(-60.0, 201.0)
_FIRST = float(TEMPERATURES[0])
_GLYCOLS = {"propylene_glycol": ("MPG", 76.094), "ethylene_glycol": ("MEG", 62.068)}  # g/mol
_WATER_MOLAR_MASS = 18.015
_HOTTEST = ZERO_CELSIUS + 130.0
_KEEPS_LIQUID = 4e5  # Pa, above every vapour pressure up to _HOTTEST


class LiquidTable(NamedTuple):
    """A liquid's properties at every kelvin from -60 to 200 C.

    The columns are those of `Fluid`, then the density deficit: what the liquid loses by warming
    from -60 C, in kg/m3. Beyond the liquid's data the properties keep their last values.
    """

    values: Array
    freezing_point: float  # K
    boiling_point: float  # K

    def at(self, temperature: float) -> Fluid:
        """Return the properties at a temperature in kelvin."""
        columns = DENSITY, HEAT_CAPACITY, CONDUCTIVITY, VISCOSITY, EXPANSION
        return Fluid(*(float(lookup(self.values, column, temperature)) for column in columns))


@register_jitable
def lookup(values: Array, column: int, temperature: float) -> float:
    """Interpolate a column of a liquid's table, and extrapolate it beyond its ends."""
    place = temperature - _FIRST
    node = int(min(max(place, 0.0), values.shape[0] - 2.0))
    below = values[node, column]
    return below + (place - node) * (values[node + 1, column] - below)


def constant_liquid(fluid: Fluid, freezing_point: float, boiling_point: float) -> LiquidTable:
    """Tabulate a liquid of constant properties, with Boussinesq buoyancy."""
    columns = np.tile(astuple(fluid), (TEMPERATURES.size, 1))
    return liquid_table(columns, freezing_point, boiling_point)


def named_liquid(
    name: str, fraction: float = 0.3, pressure: float = STANDARD_PRESSURE
) -> LiquidTable:
    """Tabulate water, a glycol of a mass `fraction` up to 0.6, or a Dynalene HC brine.

    Water is the IAPWS-95 fluid, with its density maximum at 4 C. The others are CoolProp's
    incompressible fits: the glycols hold from freezing to 100 C. A brine's "freezing point" is
    its lowest rated temperature. The boiling point is that at `pressure`, in Pa.
    """
    from CoolProp.CoolProp import PropsSI

    hottest = _HOTTEST
    if name == "water":
        fluid, freezing_point = "Water", ZERO_CELSIUS
    elif name in _GLYCOLS:
        fluid = f"INCOMP::{_GLYCOLS[name][0]}[{fraction:.6f}]"
        freezing_point = PropsSI("T_freeze", "T", 300.0, "P", _KEEPS_LIQUID, fluid)
        hottest = PropsSI("Tmax", fluid)
    else:
        fluid = f"INCOMP::{name.removeprefix('dynalene_').upper()}"
        freezing_point = PropsSI("Tmin", fluid)

    step = 0.02
    known = np.clip(TEMPERATURES, freezing_point + 2 * step, hottest - 2 * step)
    columns = [PropsSI(output, "T", known, "P", _KEEPS_LIQUID, fluid) for output in "DCLV"]
    colder, warmer = (
        PropsSI("D", "T", known + shift, "P", _KEEPS_LIQUID, fluid) for shift in (-step, step)
    )
    columns.append((colder - warmer) / (2 * step * columns[DENSITY]))
    boiling_point = _boiling_point(name, fluid, fraction, pressure)
    return liquid_table(np.column_stack(columns), freezing_point, boiling_point)


def _boiling_point(name: str, fluid: str, fraction: float, pressure: float) -> float:
    """Raoult's law for a glycol, which hardly evaporates; the vapour pressure for the others."""
    from CoolProp.CoolProp import PropsSI

    if name in _GLYCOLS:
        water, glycol = (1 - fraction) / _WATER_MOLAR_MASS, fraction / _GLYCOLS[name][1]
        pressure, fluid = pressure * (water + glycol) / water, "Water"
    temperatures = np.arange(ZERO_CELSIUS + 50.0, _HOTTEST)
    vapour = PropsSI("P", "T", temperatures, "Q", 0, fluid)
    known = np.isfinite(vapour)
    return float(np.interp(np.log(pressure), np.log(vapour[known]), temperatures[known]))


def liquid_table(columns: Array, freezing: float, boiling: float) -> LiquidTable:
    """From the properties of `Fluid`, as columns, at each of TEMPERATURES."""
    loss = columns[:, DENSITY] * columns[:, EXPANSION]
    deficit = np.cumsum(loss) - (loss[0] + loss) / 2  # the trapezoidal rule, in steps of 1 K
    return LiquidTable(np.column_stack([columns, deficit]), float(freezing), float(boiling))
