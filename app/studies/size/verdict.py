"""The answer of a sizing, in words."""

from typing import Any

from pvtherm.balance.coolers.account import resistances
from pvtherm.balance.coolers.run import CooledRun
from pvtherm.balance.coolers.warnings import faults
from pvtherm.case.schema.cooling import PumpedChannel
from pvtherm.solvers.constants import ZERO_CELSIUS


def limiting(run: CooledRun) -> dict[str, Any]:
    """The largest of the resistances between the cells and their sink, if heat flows that way."""
    return max(resistances(run), key=lambda entry: entry["drop"], default={})


def verdict(
    run: CooledRun,
    figures: dict[str, Any],
    values: list[dict[str, Any]],
    target: float | None,
    uncooled_peak: float,
) -> str:
    """Say what the best design attains and, if that is short of the target, why."""
    peak, gain, limit = figures["temp_cell"], figures["gain_wh"], run.case.size.max_mass
    attains = f"holds the cells at {peak:.1f} C with {figures['mass']:.1f} kg"
    if gain is not None:
        attains += f", and {'gains' if gain >= 0 else 'loses'} {abs(gain):,.0f} Wh"
    if target is None:
        sentences = [f"The best design within the bounds {attains}."]
    elif peak <= target:
        sentences = [f"{target:g} C can be held. The lightest design that does so {attains}."]
    else:
        sentences = [f"{target:g} C is out of reach. The best design within the bounds {attains}."]
        sentences += _why_not(run, target)
    if found := faults(run):
        opening = f"Nothing that was found can be built: the design below {' and '.join(found)}."
        sentences.insert(0, opening)
    if target is not None and uncooled_peak <= target:
        sentences.insert(0, f"No cooler is needed: the bare panel peaks at {uncooled_peak:.1f} C.")
    if gain is not None and gain < 0:
        sentences.append("The panel yields more without this cooler.")
    if bound := [
        entry["name"] for entry in values if entry["value"] in (entry["low"], entry["high"])
    ]:
        sentences.append(f"At a bound: {', '.join(bound)}.")
    if limit is not None and figures["mass"] > 0.97 * limit:
        sentences.append(f"It uses up the mass limit of {limit:g} kg.")
    return " ".join(sentences)


def _why_not(run: CooledRun, target: float) -> list[str]:
    rows, pumped = run.history.series, isinstance(run.design, PumpedChannel)
    row = int(rows["temp_cell"].argmax())
    sink = "supply" if pumped else "air"
    temp_sink = float(rows["temp_inlet" if pumped else "temp_air"][row]) - ZERO_CELSIUS
    if target <= temp_sink:
        return [
            f"The {sink} is at {temp_sink:.1f} C, and no cooler takes the cells below its sink."
        ]
    chain, largest, heat = resistances(run), limiting(run), float(rows["crossing"][row])
    if not chain:
        return []
    total = sum(entry["value"] for entry in chain)
    return [
        f"Carrying {heat:.0f} W to {sink} at {temp_sink:.1f} C leaves {target - temp_sink:.1f} K, "
        f"so all resistances together must be under {(target - temp_sink) / heat:.3g} K/W; they "
        f"come to {total:.3g} K/W.",
        f"The limit is the {largest['name']}: {largest['value']:.3g} K/W, which takes "
        f"{largest['drop']:.1f} K.",
    ]
