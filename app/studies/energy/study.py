"""The energy study's entry in the table."""

from pvtherm.studies.study import Entry, Study


def _designs(summary: Entry) -> list[Entry]:
    designs = summary["designs"]
    order = dict.fromkeys(["uncooled", *summary.get("ranking", []), *designs])
    lines = [{"design": name, "row": summary.get("row")} | designs[name] for name in order]
    for line in lines:
        line["fault"] = ", ".join(line.get("faults", [])) or None
        if "cost" in line and line["payback_years"] is None:
            line["payback_years"] = "never"
        if "gain_low_wh" in line:
            line["gain_range"] = f"{line['gain_low_wh']:.0f} to {line['gain_high_wh']:.0f}"
    others = [{"design": "uncooled"} | row for row in summary.get("rows", [])]
    slope = [{"design": f"module {entry['module']}"} | entry for entry in summary.get("slope", [])]
    if others:  # each row has its line, in place of the one uncooled module's
        lines[:1] = [{"gain_wh": 0.0} | row for row in others]
    return lines + slope + _hottest_module(summary)


def _hottest_module(summary: Entry) -> list[Entry]:
    """Its line, if the ends were solved."""
    if not (modules := summary.get("modules")):
        return []
    hottest = max(modules, key=lambda entry: entry["t98"] or entry["temp_cell_max"])
    name = f"hottest: row {hottest['row']}, column {hottest['column']}"
    return [hottest | {"design": name, "row": hottest["table"] if "rows" in summary else None}]


def _verdict(summary: Entry) -> str:
    """Which cooler wins, and how far each measured module is from its prediction."""
    lines = [summary["verdict"]] if "verdict" in summary else []
    for name, entry in {"the module": summary, **summary["designs"]}.items():
        if models := dict((entry.get("measured") or {}).get("models", {})):
            ours = models.pop("pvtherm")
            errors = f"RMSE {ours['rmse']:.1f} K, bias {ours['bias']:+.1f} K"
            peers = [
                f"{peer} {x['rmse']:.1f}" for peer, x in models.items() if x["rmse"] is not None
            ]
            if peers:
                errors += f" (RMSE of pvlib's {', '.join(peers)})"
            lines.append(f"Against {name} as measured: {errors}.")
    return "\n".join(lines)


def _groups(summary: Entry) -> dict[str, Entry]:
    """The designs, each row or module, the roof, and the coefficients for other tools."""
    models = summary.get("equivalent_models") or {}
    rows = {f"row{row['row']}": row for row in summary.get("rows", [])}
    rows |= {f"module{entry['module']}": entry for entry in summary.get("slope", [])}
    for entry in _hottest_module(summary):
        rows["hottest_module"] = {key: entry[key] for key in ("temp_cell_max", "t98")}
    rows |= {f"roof_{x}": summary["roof"][x] for x in ("covered", "bare") if "roof" in summary}
    others = rows | {name: models[name] for name in ("faiman", "pvsyst") if name in models}
    designs = dict(summary["designs"])
    return designs | {name: group for name, group in others.items() if name not in designs}


ENERGY = Study(
    solver="pvtherm.studies.energy.run:run",
    checker="pvtherm.studies.energy.check:check",
    reads=(
        "module",
        "mounting",
        "roof",
        "weather",
        "cooling",
        "convection",
        "balance",
        "uncertainty",
        "economics",
    ),
    labels=("design", "row"),
    results=(
        "energy_wh",
        "thermal_loss_wh",
        "gain_wh",
        "gain_range",
        "temp_cell_max",
        "t98",
        "iec_level",
        "mass",
        "cost_max",
        "payback_years",
        "fault",
    ),
    rows=_designs,
    groups=_groups,
    headings={"temp_cell_max": "Peak cell\nC"},
    verdict=_verdict,
    instead={
        "wind": "Wind comes from the weather file, or weather.wind_speed.",
        "air": "The air's temperature comes from the weather file.",
        "surface": "Sunlight comes from the weather file.",
        "channel": 'For a cooler, write [cooling.NAME] with type = "channel".',
        "fins": 'For a cooler, write [cooling.NAME] with type = "fins".',
        "loop": 'For a cooler, write [cooling.NAME] with type = "thermosiphon".',
    },
)
