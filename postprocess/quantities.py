"""The names, units and number formats that tables and charts show."""

import math
import re
from collections.abc import Iterable
from typing import Any, NamedTuple

H_UNIT = "W/(m² K)"
MISSING = "\N{EN DASH}"
TIMES = "\N{MULTIPLICATION SIGN}"

_MINUS = "\N{MINUS SIGN}"
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_LEAST_KILOWATT_HOURS = 10_000  # Wh


class Quantity(NamedTuple):
    """`spec` is a format such as ".1f", or a count of significant digits."""

    label: str
    unit: str = ""
    spec: str | int = 3

    @property
    def axis(self) -> str:
        """The label of a chart's axis."""
        return f"{self.label} ({self.unit or 'dimensionless'})"

    @property
    def titled(self) -> str:
        """The label and unit, for a line of a table."""
        return f"{self.label}, {self.unit}" if self.unit else self.label

    def text(self, value: Any) -> str:
        """A value, without its unit. A fraction becomes a percentage where the unit is %."""
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, str):
            return value
        value = 100 * value if value and self.unit == "%" else value
        return number(value, self.spec, math.inf if self.unit else 1e5)


QUANTITIES = {
    # Field runs
    "speed": Quantity("Wind at 10 m", "m/s", ".3g"),
    "onto": Quantity("Onto"),
    "yaw": Quantity("Yaw", "°", "g"),
    "heading": Quantity("Heading", "°", "g"),
    "row": Quantity("Row", "", "d"),
    "module": Quantity("Module", "", "d"),
    "position": Quantity("Up the slope", "m", ".2f"),
    "h_roof": Quantity("h roof", H_UNIT, ".2f"),
    "gap_speed": Quantity("Up the gap", "m/s", ".2f"),
    "gap_warming": Quantity("Air warms by", "K", ".1f"),
    "tilt": Quantity("Tilt", "°", "g"),
    "refine": Quantity("Mesh", "", ".2g"),
    "u0": Quantity("Faiman u0", H_UNIT, ".2f"),
    "u1": Quantity("Faiman u1", "W s/(m³ K)", ".2f"),
    "u_c": Quantity("PVsyst Uc", H_UNIT, ".2f"),
    "u_v": Quantity("PVsyst Uv", "W s/(m³ K)", ".2f"),
    "excess": Quantity("Panel above air", "K", ".3g"),
    "buoyancy": Quantity("Buoyancy"),
    "h": Quantity("h", H_UNIT),
    "h_front": Quantity("h front", H_UNIT, ".2f"),
    "h_back": Quantity("h back", H_UNIT, ".2f"),
    "normal_force": Quantity("Normal force coefficient", "", ".2f"),
    "reynolds": Quantity("Re"),
    "rayleigh": Quantity("Ra"),
    "nusselt_front": Quantity("Nu front"),
    "nusselt_back": Quantity("Nu back"),
    "cells": Quantity("Cells", "", ",d"),
    "regime": Quantity("Regime"),
    "iterations": Quantity("Iterations", "", ",d"),
    "residual": Quantity("Residual", "", 2),
    "flow_time": Quantity("Flow time", "s"),
    "swing": Quantity("Swing", "%", ".1f"),
    "balance_error": Quantity("Heat balance error", "%", 2),
    "y_plus_mean": Quantity("y+ mean", "", ".2f"),
    "y_plus_max": Quantity("y+ max", "", ".2f"),
    "non_orthogonality_max": Quantity("Non-orthogonality, max", "°", ".0f"),
    # Channels and fins
    "label": Quantity("Point"),
    "direction": Quantity("Direction"),
    "elenbaas": Quantity("El"),
    "nusselt": Quantity("Nu"),
    "nusselt_field": Quantity("Nu field", "", 4),
    "nusselt_correlation": Quantity("Nu correlation", "", 4),
    "correlation": Quantity("Correlation"),
    "deviation": Quantity("Deviation", "%", "+.1f"),
    "in_range": Quantity("In range"),
    "pressure_drop": Quantity("Pressure drop", "Pa"),
    "friction_factor": Quantity("Friction factor"),
    "friction_correlation": Quantity("Friction factor, correlation"),
    "efficiency": Quantity("Fin efficiency", "", ".3f"),
    "conductance": Quantity("Conductance", "W/K"),
    # Temperatures
    "temp_wall_mean": Quantity("Mean wall", "°C", ".1f"),
    "temp_wall_max": Quantity("Hottest wall", "°C", ".1f"),
    "temp_air": Quantity("Air", "°C", ".1f"),
    "temp_mean": Quantity("Mean surface", "°C", ".1f"),
    "temp_cell_mean": Quantity("Mean cell", "°C", ".1f"),
    "temp_cell_max": Quantity("Hottest cell", "°C", ".1f"),
    "t98": Quantity("T98", "°C", ".1f"),
    "iec_level": Quantity("IEC TS 63126 level", "", "d"),
    "temp_roof": Quantity("Roof beneath", "°C", ".1f"),
    "temp_inlet": Quantity("Inlet", "°C", ".1f"),
    "temp_outlet": Quantity("Outlet", "°C", ".1f"),
    "temp_cooler": Quantity("Liquid in the cooler", "°C", ".1f"),
    # Energy
    "design": Quantity("Design"),
    "type": Quantity("Type"),
    "month": Quantity("Month"),
    "power": Quantity("Power", "W", ".1f"),
    "irradiation_wh_m2": Quantity("Sunlight", "Wh/m²", 4),
    "energy_wh": Quantity("Yield", "Wh", 4),
    "thermal_loss_wh": Quantity("Lost to heat", "Wh"),
    "thermal_loss_fraction": Quantity("Lost to heat", "%", ".1f"),
    "gain_wh": Quantity("Net gain", "Wh"),
    "gain_low_wh": Quantity("From", "Wh"),
    "gain_high_wh": Quantity("To", "Wh"),
    "gain_fraction": Quantity("Net gain", "%", "+.1f"),
    "parasitic_wh": Quantity("Pump or fan", "Wh"),
    "optical_loss_wh": Quantity("Lost in the cover", "Wh"),
    "heat_removed_wh": Quantity("Heat removed", "Wh", 4),
    "useful_heat_wh": Quantity("Useful heat", "Wh", 4),
    "temp_useful_heat": Quantity("At an outlet of", "°C", ".1f"),
    "wind_exposure": Quantity("Wind exposure", "", ".2f"),
    "ageing_rate": Quantity("Ageing, of the uncooled", "%", ".0f"),
    "hours_stalled": Quantity("Stalled", "h", ",.1f"),
    "hours_reversed": Quantity("Reversed", "h", ",.1f"),
    "hours_pumping": Quantity("Pumping", "h", ",.1f"),
    "rmse": Quantity("RMSE", "K", ".2f"),
    "bias": Quantity("Bias", "K", "+.2f"),
    # Coolers
    "mass": Quantity("Added mass", "kg", ",.1f"),
    "mass_flow": Quantity("Flow", "kg/s"),
    "mass_flow_max": Quantity("Greatest flow", "kg/s"),
    "heat": Quantity("Heat into the liquid", "W"),
    "fan_power": Quantity("Fan", "W"),
    "reynolds_pipe": Quantity("Re in the pipes"),
    "cooler_conductance": Quantity("Cooler's conductance", "W/K"),
    "static_pressure": Quantity("Pressure on the module's foot", "Pa"),
    "pressure_limit": Quantity("Its limit", "Pa"),
}
# Through the weather, this key is the module's mean at its peak. The hottest cell is a place.
PEAK = {"temp_cell_max": Quantity("Peak cell", "°C", ".1f")}


def quantity(key: str) -> Quantity:
    """The entry for a key of the results, or the key as words if it has none."""
    return QUANTITIES.get(key) or Quantity(key.replace("_", " "))


def number(value: float | None, spec: str | int = 3, largest_plain: float = 1e5) -> str:
    """Format a number for reading, with a true minus sign and powers of ten written out."""
    if value is None or not math.isfinite(value):
        return MISSING
    if isinstance(spec, str):
        text = format(round(value), spec) if spec.endswith("d") else format(value, spec)
        text = text if re.search("[1-9]", text) else text.lstrip("+-")
    elif value == 0:
        text = "0"
    elif 1e-4 <= abs(value) < largest_plain:
        magnitude = math.floor(math.log10(abs(float(f"{value:.{spec - 1}e}"))))
        text = f"{value:,.{max(spec - 1 - magnitude, 0)}f}"
    else:
        text = f"{value:.{spec - 1}e}"
    mantissa, _, exponent = text.partition("e")
    if exponent:
        text = f"{mantissa}{TIMES}10{str(int(exponent)).translate(_SUPERSCRIPTS)}"
    return text.replace("-", _MINUS)


def stated(key: str, value: float | None, beside: float = 0.0) -> str:
    """A value with its unit, for a sentence. An energy takes the unit of one `beside` it."""
    if value is None:
        return MISSING
    shown, scale = in_scale(quantity(key), max(abs(value), abs(beside)))
    return f"{shown.text(value * scale)}\N{NO-BREAK SPACE}{shown.unit}".strip()


def span(values: Iterable[float | None], spec: str | int = 3) -> str:
    """The least and greatest of some values, such as "1.2 to 3.4", or the one if they agree."""
    known = [value for value in values if value is not None] or [math.nan]
    return " to ".join(dict.fromkeys(number(pick(known), spec) for pick in (min, max)))


def in_scale(shown: Quantity, largest: float) -> tuple[Quantity, float]:
    """Turn Wh into kWh where values are as large as `largest`; also return the factor."""
    if shown.unit.startswith("Wh") and largest >= _LEAST_KILOWATT_HOURS:
        return shown._replace(unit=f"k{shown.unit}"), 1e-3
    return shown, 1.0


def typeset(unit: str) -> str:
    """A unit as files spell it, such as W/m2K or C, as print does."""
    whole = {"C": "°C", "W/m2K": H_UNIT, "degrees": "°"}
    return whole.get(unit) or re.sub(
        r"(?<=[ms])[23]", lambda m: m[0].translate(_SUPERSCRIPTS), unit
    )


def typeset_text(text: str) -> str:
    """A point's label, such as "0.01 m3/s, base 40 C", with their units typeset."""
    return re.sub(r"(?<=\d )[A-Za-z][\w/]*", lambda unit: typeset(unit[0]), text)


def typeset_label(label: str) -> str:
    """An axis label from a summary. One with no unit in brackets names a pure number."""
    name, bracket, unit = label.partition(" (")
    if not bracket or not unit.endswith(")") or name.endswith("/"):
        return Quantity(label).axis
    return f"{name} ({typeset(unit[:-1])})"
