"""Each study's main results, with their names and units for tables and charts."""

from collections.abc import Mapping
from typing import Any, NamedTuple


class Headline(NamedTuple):
    """The summary's keys that tell a study's rows apart, and those that answer its question."""

    labels: tuple[str, ...]
    results: tuple[str, ...]


HEADLINE = {
    "energy": Headline(
        ("design",), ("energy_wh", "thermal_loss_wh", "gain_wh", "temp_cell_max", "mass")
    ),
    "wind": Headline(
        ("speed", "onto"), ("h_front", "h_back", "normal_force", "temp_mean", "cells")
    ),
    "loop": Headline(
        (), ("mass_flow", "temp_inlet", "temp_outlet", "temp_cell_mean", "temp_cell_max")
    ),
    "channel": Headline(
        ("gap", "reynolds", "elenbaas"),
        ("nusselt_field", "nusselt_correlation", "h", "temp_wall_max", "pressure_drop"),
    ),
    "fins": Headline(("source",), ("h", "efficiency", "conductance", "pressure_drop")),
}

_QUANTITIES = {
    "energy_wh": ("Energy", "Wh"),
    "thermal_loss_wh": ("Lost to heat", "Wh"),
    "gain_wh": ("Gain", "Wh"),
    "temp_cell_max": ("Hottest cell", "C"),
    "temp_cell_mean": ("Mean cell", "C"),
    "temp_mean": ("Mean panel", "C"),
    "temp_wall_max": ("Hottest wall", "C"),
    "normal_force": ("Normal force\ncoefficient", ""),
    "temp_inlet": ("Inlet", "C"),
    "temp_outlet": ("Outlet", "C"),
    "gap": ("Gap", "m"),
    "mass": ("Mass", "kg"),
    "mass_flow": ("Flow", "kg/s"),
    "speed": ("Wind", "m/s"),
    "h": ("h", "W/m2K"),
    "h_front": ("h front", "W/m2K"),
    "h_back": ("h back", "W/m2K"),
    "reynolds": ("Re", ""),
    "nusselt_field": ("Nu field", ""),
    "nusselt_correlation": ("Nu correlation", ""),
    "conductance": ("Conductance", "W/K"),
    "pressure_drop": ("Pressure drop", "Pa"),
}


def heading(name: str) -> str:
    """Return the heading of a result's column, with the unit on a second line."""
    title, unit = _QUANTITIES.get(name, (name.replace("_", " ").capitalize(), ""))
    return f"{title}\n{unit}".strip()


def result_unit(name: str) -> str:
    """Return the unit of a result, named as in a summary or as in a sweep's table."""
    last = name.rpartition(".")[2]
    usual = "Wh" if last.endswith("_wh") else "C" if last.startswith("temp_") else ""
    return _QUANTITIES.get(last, ("", usual))[1]


def rows_of(summary: Mapping[str, Any]) -> list[Mapping[str, Any]]:
    """Return a summary's designs, points or methods as the rows of one table."""
    if summary["study"] == "energy":
        designs = summary["designs"]
        order = dict.fromkeys(["uncooled", *summary.get("ranking", []), *designs])
        return [{"design": name} | designs[name] for name in order]
    if summary["study"] == "fins":
        kinds = [kind for kind in ("field", "correlation") if summary.get(kind)]
        if len(points := summary.get("points", [])) > 1:
            return [p[kind] | {"source": f"{p['label']}: {kind}"} for p in points for kind in kinds]
        return [summary[kind] | {"source": kind} for kind in kinds]
    return list(summary["points"]) if summary["study"] in ("wind", "channel") else [summary]
