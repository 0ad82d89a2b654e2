"""Warnings that a solved channel is outside its model's assumptions."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from pvtherm.case.schema.case import Case
from pvtherm.coupling.duct.runs import Solved, run_warnings
from pvtherm.coupling.liquid import phase_faults
from pvtherm.solvers.problems.duct.correlations import buoyancy_matters
from pvtherm.solvers.problems.duct.reading import Reading
from pvtherm.solvers.properties.liquids import LiquidTable

_ONSET_OF_ROLLS = 1708.0  # Ra across a layer that is heated from below
_BACKFLOW = 0.05
_PROPERTY_RATIO = 2.0


def point_warnings(
    case: Case, liquid: LiquidTable | None, solved: Solved, point: Mapping[str, Any]
) -> list[str]:
    """Every warning about one point."""
    reading = solved.reading
    warnings = run_warnings(case, solved) + _buoyancy(reading, case.channel.tilt)
    if not point["in_range"]:
        warnings.append(
            f"No correlation covers this flow. The nearest, {point['correlation']}, is out of its "
            f"range ({point['correlation_range']}). The field result does not rest on it."
        )
    return warnings + (_liquid(liquid, reading) if liquid else [])


def _buoyancy(reading: Reading, tilt: float) -> list[str]:
    duct, warnings = reading.duct, []
    if duct.tilt is None and buoyancy_matters(reading, tilt):
        warnings.append(
            f"Buoyancy would change this flow at a tilt of {tilt:g} degrees. "
            'Set channel.flow = "mixed" to include it.'
        )
    if not duct.turbulent and _unstable_rayleigh(reading, tilt) > _ONSET_OF_ROLLS:
        warnings.append(
            f"The fluid is heated from below, or cooled from above, past Ra {_ONSET_OF_ROLLS:g}. "
            "Rolls along the flow will form, which a 2D section cannot hold: the real Nu is higher."
        )
    if duct.speed is None and reading.backflow > _BACKFLOW:
        warnings.append(
            "Fluid also enters where the flow leaves. The rate then depends on the space beyond "
            "the plates' ends, which is not modelled."
        )
    return warnings


def _unstable_rayleigh(reading: Reading, tilt: float) -> float:
    """Ra across the gap, of the most unstable pair among the lower plate, bulk and upper plate."""
    duct = reading.duct
    lower, upper = (reading.mean(wall.temperature) for wall in reading.walls.values())
    bulk = reading.mean(reading.temp_bulk)
    falls = np.sign(duct.fluid.expansion) * np.array([lower - upper, lower - bulk, bulk - upper])
    return duct.rayleigh(max(falls.max(), 0.0), duct.gap) * math.cos(math.radians(tilt))


def _liquid(liquid: LiquidTable, reading: Reading) -> list[str]:
    duct = reading.duct
    wetted = np.concatenate([[duct.temp_inlet], *(w.temperature for w in reading.walls.values())])
    warnings = [*phase_faults(liquid, wetted.min(), wetted.max()).values()]
    cold, hot = liquid.at(wetted.min()), liquid.at(wetted.max())
    if cold.viscosity > _PROPERTY_RATIO * hot.viscosity:
        warnings.append(
            "The liquid's viscosity varies more than twofold, but is held at its film value. "
            "Friction and Nu may be out by 10 % or more."
        )
    least, most = sorted([cold.expansion, hot.expansion], key=abs)
    if duct.tilt is not None and most != 0 and least / most < 1 / _PROPERTY_RATIO:
        warnings.append(
            "The liquid's expansion coefficient varies more than twofold, beyond the Boussinesq "
            "approximation. Take the buoyant flow as a rough one."
        )
    return warnings
