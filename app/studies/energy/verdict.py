"""Which design wins, how surely, and what each is worth."""

from typing import Any, NamedTuple

import numpy as np

from pvtherm.balance.design import UNCOOLED, Array, Design
from pvtherm.balance.setting import HOUR, Setting
from pvtherm.case.schema.case import Case
from pvtherm.case.schema.verdict import Economics
from pvtherm.outcome import Outcome
from pvtherm.solvers.ageing import arrhenius
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.economics import annuity, payback
from pvtherm.solvers.sensitivity import lead_at_risk, spread
from pvtherm.studies.energy.annual import YEAR, annual_weights, is_one_year

Entry = dict[str, Any]  # a design's object in summary.json

_OF_MODULE = ("convection", "temperature_coefficient")  # uncertainties that every design shares
_RESOLUTION = 0.02  # of a gain; the time steps alone may move it by half as much


class _Annual(NamedTuple):
    """What a cooler brings in a year, Wh: its net gain with that gain's range, and useful heat."""

    gain: float
    gain_low: float
    gain_high: float
    heat: float


def add_verdict(outcome: Outcome, case: Case, setting: Setting, designs: dict[str, Design]) -> None:
    """Give each cooler its range, its ageing and its worth, and name the best that can be built."""
    entries: dict[str, Entry] = outcome.summary["designs"]
    whole_year, weights = setting.weather.covers_year, _weights(setting)
    aged = {name: _ageing(case, setting, design, weights) for name, design in designs.items()}
    for name, keys in case.cooling.items():
        entry = entries[name]
        fall, rise = spread(entry["sensitivities"])
        entry |= {"gain_low_wh": entry["gain_wh"] - fall, "gain_high_wh": entry["gain_wh"] + rise}
        entry["ageing_rate"] = aged[name] / aged[UNCOOLED]
        if whole_year and case.economics.electricity_price is not None:
            annual = _annual(designs[name], designs[UNCOOLED], setting, weights, fall, rise)
            entry |= _money(annual, keys.cost, case.economics)
    best, *others = (name for name in outcome.summary["ranking"] if not entries[name].get("faults"))
    rivals = [name for name in others if _too_close(entries[best], entries[name])]
    outcome.summary |= {"best": best, "too_close": rivals, "verdict": _words(entries, best, rivals)}
    outcome.warnings += _money_warnings(case, whole_year)


def _weights(setting: Setting) -> Array:
    """The seconds that each row stands for: of one year, if the weather covers one."""
    duration = setting.forcing.duration
    if not setting.weather.covers_year:
        return duration
    return duration * YEAR / duration.sum() if is_one_year(setting) else annual_weights(setting)


def _ageing(case: Case, setting: Setting, design: Design, weights: Array) -> float:
    rates = arrhenius(design.columns["temp_cell"] + ZERO_CELSIUS, case.module.activation_energy)
    return float(np.average(setting.span_means(rates), weights=weights if weights.any() else None))


def _annual(
    design: Design, uncooled: Design, setting: Setting, weights: Array, fall: float, rise: float
) -> _Annual:
    """`fall` and `rise` are the gain's range over the record. They scale as the cooling does."""
    cooling = np.abs(design.power - uncooled.power) + design.parasitic
    recorded = cooling @ setting.forcing.duration
    scale = float(cooling @ weights / recorded) if recorded else 1.0
    gain = float((design.power - design.parasitic - uncooled.power) @ weights) / HOUR
    heat = float(np.sum(design.useful_heat * weights)) / HOUR
    return _Annual(gain, gain - scale * fall, gain + scale * rise, heat)


def _money(annual: _Annual, cost: float | None, prices: Economics) -> Entry:
    def income(gain: float) -> float:
        return (gain * (prices.electricity_price or 0.0) + annual.heat * prices.heat_price) / 1000

    worth = annuity(prices.discount_rate, prices.lifetime)
    found: Entry = {
        "income": income(annual.gain),
        "cost_max": worth * income(annual.gain),
        "cost_max_low": worth * income(annual.gain_low),
        "cost_max_high": worth * income(annual.gain_high),
    }
    if cost is None:
        return found
    years_to_pay = payback(cost, found["income"], prices.discount_rate)
    return found | {"cost": cost, "payback_years": years_to_pay, "pays": cost <= found["cost_max"]}


def _too_close(best: Entry, other: Entry) -> bool:
    """Designs of one type share every uncertainty, since they rest on the same laws."""
    first, second = (entry.get("sensitivities", {}) for entry in (best, other))
    shared = first if best.get("type") == other.get("type") else _OF_MODULE
    margin = max(lead_at_risk(first, second, shared), _RESOLUTION * best["gain_wh"])
    return bool(best["gain_wh"] - other["gain_wh"] <= margin)


def _words(entries: dict[str, Entry], best: str, rivals: list[str]) -> str:
    def named(name: str) -> str:
        return "no cooler" if name == UNCOOLED else f'"{name}"'

    if rivals:
        said = [f"Too close to call between {' and '.join(map(named, [best, *rivals]))}."]
    elif best == UNCOOLED:
        said = ["No cooler that can be built gains energy."]
    else:
        said = [f"Of what can be built, {named(best)} gains most."]
    said += [
        f"{named(name)} cannot be built: it {' and '.join(entry['faults'])}."
        for name, entry in entries.items()
        if entry.get("faults")
    ]
    priced = {name: e for name, e in entries.items() if "pays" in e and not e["faults"]}
    if paying := [named(name) for name, entry in priced.items() if entry["pays"]]:
        said.append(f"Worth the cost: {', '.join(paying)}.")
    elif priced:
        said.append("None that has a cost pays it back in its lifetime.")
    return " ".join(said)


def _money_warnings(case: Case, whole_year: bool) -> list[str]:
    if case.economics.electricity_price is None:
        costed = any(keys.cost is not None for keys in case.cooling.values())
        if costed or case.economics != Economics():
            return ["No money is reported without economics.electricity_price."]
    elif not whole_year:
        return ["No money is reported: [economics] needs a whole year of weather."]
    return []
