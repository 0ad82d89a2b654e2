"""What a cooled run showed that its user must know, and what stops its design being built."""

import numpy as np

from pvtherm.balance.coolers.run import CooledRun
from pvtherm.case.schema.cooling import BackFins, Circuit, PumpedChannel
from pvtherm.coupling.liquid import phase_faults
from pvtherm.solvers.correlations import pipe
from pvtherm.solvers.lumped.laws import PASSAGES

_NOTABLE = 0.1  # share of the heat, moved under some condition, that earns it a warning
_MOSTLY = 0.5


def faults(run: CooledRun) -> dict[str, str]:
    """Whether the design "bursts", "freezes" or "boils", each with its warning."""
    if isinstance(run.design, BackFins):
        return {}
    series, found = run.history.series, {}
    if (pressure := run.pressure) > (limit := run.design.pressure_limit):
        cause = "The liquid's weight presses"
        if isinstance(run.design, PumpedChannel):
            cause = "Even with an open outlet, the pumped liquid presses"
        remedy = "Lower the flow or the cooler, or raise max_pressure if the tubes bear more."
        if not run.design.absorber:
            remedy = "Give it an absorber; or tie glass and cover together, and set max_pressure."
        found["bursts"] = (
            f"{cause} on the module's foot with {pressure / 1e3:.1f} kPa, over the limit of "
            f"{limit / 1e3:g} kPa. {remedy}"
        )
    coldest, hottest = series["temp_coldest"].min(), series["temp_hottest"].max()
    return found | phase_faults(run.materials.liquid, coldest, hottest)


def run_warnings(run: CooledRun) -> list[str]:
    """Warn of what the run showed: laws out of range, stall, and its faults."""
    warnings = _range_warnings(run) + _storage_warnings(run)
    means = run.history.means
    sunlight = means["absorbed"] * run.weights
    if isinstance(run.design, Circuit) and means["stalled"] @ sunlight > _MOSTLY * sunlight.sum():
        warnings.append(
            "The loop stalls in the sun, so the cooler does nothing: raise elevation, or widen the "
            "liquid's passages."
        )
    return warnings + list(faults(run).values())


def _storage_warnings(run: CooledRun) -> list[str]:
    """Warn of a design that cools by soaking up heat, in weather that ends before it is shed."""
    taken, stored = run.watt_hours("crossing"), run.watt_hours("stored")
    if not stored > _MOSTLY * taken > _NOTABLE * run.watt_hours("absorbed") > 0:
        return []
    return [
        f"{min(stored / taken, 1):.0%} of the heat taken from the cells is still stored when the "
        "weather ends. The result holds only if the night sheds it: run several whole days."
    ]


def _range_warnings(run: CooledRun) -> list[str]:
    warnings, means = [], run.history.means
    for kind, law in run.materials.laws.items():
        x, (low, high) = means[kind], law.valid
        outside = (x > 0) & ((x < low) | (x > high))
        if run.heat_share(outside) > _NOTABLE:
            quantity, symbol = PASSAGES[kind]
            typical = np.average(x[outside], weights=np.abs(means["removed"][outside]))
            origin = "field runs cover" if law.kind == "field" else "correlation holds for"
            warnings.append(
                f"The law of {quantity} is out of range: {symbol} is about {typical:.3g} for "
                f"{run.heat_share(outside):.0%} of the heat, and the {origin} {low:g} to {high:g}."
            )
    reynolds, blasius = means["reynolds_pipe"], pipe.RANGES["darcy_friction"]
    if run.heat_share(reynolds > blasius.high) > _NOTABLE:
        warnings.append(
            f"Pipe friction is out of range: Re reaches {reynolds.max():.3g}, and the correlation "
            f"holds for {blasius.text}."
        )
    transitional = (reynolds > pipe.LAMINAR_REYNOLDS) & (reynolds < pipe.TURBULENT_REYNOLDS)
    if isinstance(run.design, Circuit) and run.heat_share(transitional) > _MOSTLY:
        warnings.append(
            "The flow in the pipes is between laminar and turbulent, where friction is "
            "interpolated, so the mass flow is uncertain."
        )
    return warnings
