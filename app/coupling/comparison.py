"""Correlations beside field results: deviations, a fitted power law, and the best fit."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pvtherm.case.schema.case import Case
from pvtherm.case.schema.correlation import Correlation
from pvtherm.solvers.correlations.rows import USUAL_LACUNARITY, smith
from pvtherm.solvers.correlations.wind import WIND_CORRELATIONS, WindCorrelation, from_nusselt
from pvtherm.solvers.properties.fluid import Array, Fluid


@dataclass(frozen=True)
class Curve:
    """A correlation's values at the points of a field study."""

    name: str
    values: ArrayLike
    range: str = "not stated"
    in_range: ArrayLike = True  # one flag a point, or one for all


def compare(
    title: str, x_label: str, y_label: str, x: ArrayLike, field: ArrayLike, curves: Sequence[Curve]
) -> dict[str, Any]:
    """Return one entry of a summary's "comparisons".

    A deviation is correlation / field - 1, and the best correlation has the least rms deviation.
    """
    xs, solved = np.atleast_1d(x).astype(float), np.atleast_1d(field).astype(float)
    entries = [_entry(curve, solved) for curve in curves]
    ranked = [entry for entry in entries if np.isfinite(entry["rms"])]
    return {
        "title": title,
        "x_label": x_label,
        "y_label": y_label,
        "x": xs.tolist(),
        "field": solved.tolist(),
        "law": fit_power_law(xs, solved),
        "correlations": entries,
        "best": min(ranked, key=lambda entry: entry["rms"])["name"] if ranked else None,
    }


def fit_power_law(x: Array, y: Array) -> dict[str, float] | None:
    """Fit y = coefficient x^exponent; `residual` is the rms relative error. None without two x."""
    usable = (x > 0) & (y > 0)
    x, y = x[usable], y[usable]
    if x.size < 2 or x.max() < 1.001 * x.min():
        return None
    exponent, intercept = np.polyfit(np.log(x), np.log(y), 1)
    coefficient = np.exp(intercept)
    residual = _rms(coefficient * x**exponent / y - 1)
    return {"coefficient": float(coefficient), "exponent": float(exponent), "residual": residual}


def user_curves(
    case: Case, variable: Literal["Re", "Ra"], x: ArrayLike, prandtl: float
) -> list[Curve]:
    """The case's [correlation.NAME] laws in `variable`, for a channel or fins study."""
    xs = np.atleast_1d(x).astype(float)
    return [
        Curve(name, _power_law(law, xs, prandtl), _range_text(law), _holds(law, xs))
        for name, law in case.correlation.items()
        if law.variable == variable
    ]


def wind_curves(case: Case, speeds: ArrayLike, air: Fluid, face: str) -> list[Curve]:
    """Nu on the chord from every wind correlation, for `speeds` in m/s at 10 m."""
    laws = WIND_CORRELATIONS | {
        name: as_wind_correlation(name, law)
        for name, law in case.correlation.items()
        if law.variable != "Ra" and law.face in (face, "both")
    }
    if (mount := case.mount).pitch and mount.rows != 1:
        lacunarity = case.mounting.lacunarity_length or USUAL_LACUNARITY * mount.pitch
        laws["smith"] = smith(mount.top, lacunarity)
    curves = []
    for name, law in laws.items():
        meant = np.atleast_1d(speeds) * law.wind_ratio(mount.mid_height, case.site.roughness)
        plate = (meant, mount.chord, case.module.width, air)
        nusselt = law.coefficient(*plate) * mount.chord / air.conductivity
        curves.append(Curve(name, nusselt, f"{law.range}; {law.speed}", law.in_range(*plate)))
    return curves


def as_wind_correlation(name: str, law: Correlation) -> WindCorrelation:
    """The user's law in Re or V, in the form of the published ones."""
    formula = partial(_power_law, law)

    def of_speed(speed: Array, length: float, air: Fluid) -> Array:
        return formula(speed, air.prandtl)

    everything = (0.0, np.inf)
    return WindCorrelation(
        f"the case's correlation {name}",
        of_speed if law.variable == "V" else from_nusselt(formula),
        range=_range_text(law),
        speed_limits=_limits(law) if law.variable == "V" else everything,
        reynolds_limits=_limits(law) if law.variable == "Re" else everything,
        height_above_plate=None,
        includes_calm=law.constant > 0,
    )


def _entry(curve: Curve, field: Array) -> dict[str, Any]:
    values = np.broadcast_to(np.asarray(curve.values, dtype=float), field.shape)
    deviation = values / np.where(field == 0, np.nan, field) - 1
    in_range = np.broadcast_to(curve.in_range, field.shape)
    return {
        "name": curve.name,
        "values": values.tolist(),
        "deviation": deviation.tolist(),
        "rms": _rms(deviation),
        "range": curve.range,
        "in_range": in_range.astype(bool).tolist(),
    }


def _power_law(law: Correlation, x: Array, prandtl: float) -> Array:
    return law.constant + law.coefficient * x**law.exponent * prandtl**law.prandtl_exponent


def _limits(law: Correlation) -> tuple[float, float]:
    return law.minimum or 0.0, law.maximum or np.inf


def _holds(law: Correlation, x: Array) -> NDArray[np.bool_]:
    low, high = _limits(law)
    return (x >= low) & (x <= high)


def _range_text(law: Correlation) -> str:
    low = f" from {law.minimum:g}" if law.minimum else ""
    high = f" up to {law.maximum:g}" if law.maximum else ""
    return f"{law.variable}{low}{high}" if low or high else "not stated"


def _rms(values: Array) -> float:
    return float(np.sqrt(np.mean(np.square(values))))
