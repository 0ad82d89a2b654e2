"""Which design wins, how surely, and what each is worth."""

from typing import Any

import numpy as np

from pvtherm.balance.design import UNCOOLED, Design
from pvtherm.balance.setting import HOUR, Setting
from pvtherm.case.schema.case import Case
from pvtherm.case.schema.verdict import Economics
from pvtherm.outcome import Outcome
from pvtherm.solvers.ageing import arrhenius
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.economics import annuity, payback
from pvtherm.solvers.sensitivity import lead_at_risk, spread
from pvtherm.studies.energy.period import span

Entry = dict[str, Any]

_OF_MODULE = ("convection", "temperature_coefficient")  # doubts that every design shares
_RESOLUTION = 0.02  # of a gain; the time steps alone may move it by half as much
_YEAR = 8760 * HOUR


def add_verdict(outcome: Outcome, case: Case, setting: Setting, designs: dict[str, Design]) -> None:
    """Give each cooler its range, its ageing and its worth, and name the best that can be built."""
    entries: dict[str, Entry] = outcome.summary["designs"]
    years = span(setting.weather) / _YEAR if setting.weather.covers_year else None
    aged = {name: _ageing(case, setting, design) for name, design in designs.items()}
    for name, keys in case.cooling.items():
        entry = entries[name]
        fall, rise = spread(entry["sensitivities"])
        entry |= {"gain_low_wh": entry["gain_wh"] - fall, "gain_high_wh": entry["gain_wh"] + rise}
        entry["ageing_rate"] = aged[name] / aged[UNCOOLED]
        if years and case.economics.electricity_price is not None:
            entry |= _money(entry, keys.cost, case.economics, years)
    best, *others = (name for name in outcome.summary["ranking"] if not entries[name].get("faults"))
    rivals = [name for name in others if _too_close(entries[best], entries[name])]
    outcome.summary |= {"best": best, "too_close": rivals, "verdict": _words(entries, best, rivals)}
    outcome.warnings += _money_warnings(case, years)


def _ageing(case: Case, setting: Setting, design: Design) -> float:
    rates = arrhenius(design.columns["temp_cell"] + ZERO_CELSIUS, case.module.activation_energy)
    duration = setting.forcing.duration
    return float(
        np.average(setting.span_means(rates), weights=duration if duration.any() else None)
    )


def _money(entry: Entry, cost: float | None, prices: Economics, years: float) -> Entry:
    def income(gain: str) -> float:
        heat = entry.get("useful_heat_wh", 0.0) * prices.heat_price
        return float(entry[gain] * prices.electricity_price + heat) / 1000 / years

    worth = annuity(prices.discount_rate, prices.lifetime)
    found: Entry = {"income": income("gain_wh"), "cost_max": worth * income("gain_wh")}
    found |= {f"cost_max_{end}": worth * income(f"gain_{end}_wh") for end in ("low", "high")}
    if cost is None:
        return found
    years_to_pay = payback(cost, found["income"], prices.discount_rate)
    return found | {"cost": cost, "payback_years": years_to_pay, "pays": cost <= found["cost_max"]}


def _too_close(best: Entry, other: Entry) -> bool:
    """Designs of one type share every doubt, since they rest on the same laws."""
    first, second = (entry.get("sensitivities", {}) for entry in (best, other))
    shared = first if best.get("type") == other.get("type") else _OF_MODULE
    doubt = max(lead_at_risk(first, second, shared), _RESOLUTION * best["gain_wh"])
    return bool(best["gain_wh"] - other["gain_wh"] <= doubt)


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


def _money_warnings(case: Case, years: float | None) -> list[str]:
    if case.economics.electricity_price is None:
        costed = any(keys.cost is not None for keys in case.cooling.values())
        asked = costed or case.economics != Economics()
        return ["No money is reported without economics.electricity_price."] * asked
    return ["No money is reported: [economics] needs a whole year of weather."] * (not years)
