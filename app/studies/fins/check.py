"""The points of a fins study, and what can be said about them without solving."""

from itertools import product

from pvtherm.case.schema.case import Case
from pvtherm.coupling.duct.checks import check_run, gathered, site_air
from pvtherm.errors import InputError
from pvtherm.runtime.context import Context
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.correlations.channel import INCLINED_MAX_FROM_VERTICAL
from pvtherm.solvers.correlations.fins import fin_spacing
from pvtherm.solvers.problems.duct.regime import Run
from pvtherm.solvers.problems.sink.sink import Sink

_LEAST_EXCESS = 0.01  # K
_LEAST_TILT = 10.0  # degrees
_SLOWEST, _FASTEST = 1e-3, 50.0  # m/s


def check(case: Case, context: Context) -> list[str]:
    """Return warnings about a fins study; raise InputError if it cannot be solved."""
    warnings = []
    for label, sink in sinks_of(case).items():
        _refuse(case, label, sink)
        warnings.append((label, check_run(case, run_of(case, label, sink), "fins") + _shape(sink)))
    return gathered(warnings)


def sinks_of(case: Case) -> dict[str, Sink]:
    """Every flow at every base temperature, by label."""
    fins = case.fins
    spacing = fin_spacing(fins.width, fins.fin_count, fins.fin_thickness)
    area = (fins.fin_count - 1) * spacing * fins.fin_height if fins.airflow else 1.0
    sinks = {}
    for flow, temp_base in product(fins.flows, fins.temp_base):
        drive = f"{flow:g} {'m3/s' if fins.airflow else 'm/s'}" if flow else "no fan"
        sinks[f"{drive}, base {temp_base:g} C"] = Sink(
            spacing,
            fins.fin_thickness,
            fins.fin_height,
            fins.length,
            fins.conductivity,
            temp_base + ZERO_CELSIUS,
            case.air.temperature + ZERO_CELSIUS,
            flow / area or None,
            fins.tilt,
        )
    return sinks


def run_of(case: Case, label: str, sink: Sink, feed: float | None = None) -> Run:
    """The section along the flow."""
    air = site_air(case)
    return Run(label, sink.duct(air(sink.temp_air), feed), air, case.fins.turbulence)


def _refuse(case: Case, label: str, sink: Sink) -> None:
    if abs(sink.excess) < _LEAST_EXCESS:
        raise InputError("fins.temp_base equals air.temperature, so no heat flows. Change either.")
    if sink.spacing > sink.length:
        raise InputError(
            f"fins.fin_count: fins {sink.spacing:.3g} m apart and {sink.length:g} m long are lone "
            "plates, with no passage between them. Add fins, or narrow the base."
        )
    if not sink.speed and sink.height < sink.spacing / 2:
        raise InputError(
            f"fins.fin_height: fins {sink.height:g} m high and {sink.spacing:.3g} m apart are ribs "
            "on an open plate, with no passage between them. Raise it, or add fins."
        )
    if sink.speed and not _SLOWEST <= sink.speed <= _FASTEST:
        raise InputError(
            f"fins.{'airflow' if case.fins.airflow else 'speed'}: at {label} the air would pass at "
            f"{sink.speed:.3g} m/s. It must be from {_SLOWEST:g} to {_FASTEST:g}; airflow is in "
            "m3/s, and 0 means no fan."
        )
    if not sink.speed and not case.air.buoyancy:
        raise InputError("air.buoyancy = false leaves the air still. Give fins.airflow.")
    if not sink.speed and sink.tilt < _LEAST_TILT:
        raise InputError(
            f"fins.tilt: under {_LEAST_TILT:g} degrees the air moves in three dimensions rather "
            "than along the fins, which 2D sections cannot hold. Raise it, or give fins.airflow."
        )


def _shape(sink: Sink) -> list[str]:
    warnings = []
    if sink.height < 2 * sink.spacing:
        warnings.append(
            "The fins are lower than twice their spacing, so the base shapes the flow, which the "
            "section along the fins leaves out. Take the result as a rough one."
        )
    if not sink.speed and 90 - sink.tilt > INCLINED_MAX_FROM_VERTICAL:
        warnings.append(
            "The fins lean more than 45 degrees from the vertical. Air that enters past their "
            "tips then adds to the cooling, and is not modelled."
        )
    return warnings
