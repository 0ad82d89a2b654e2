"""The energy study's report."""

from pvtherm.postprocess.pages import coolers, energy_charts, modules, roof, rows
from pvtherm.postprocess.pages.energy_charts import HEAT_TERMS, MODELS, MOST_MONTHS, UNCOOLED
from pvtherm.postprocess.pages.wind import (
    ENDS_LIMITS,
    limits,
    mount_of,
    mounting_tables,
    profile_pictures,
)
from pvtherm.postprocess.quantities import H_UNIT, PEAK, Quantity, number, span, stated
from pvtherm.postprocess.report.comparisons import comparison_blocks
from pvtherm.postprocess.report.document import Block, Part, Report, Table, listing, tabulate
from pvtherm.postprocess.report.runs import convergence_blocks, field_pictures
from pvtherm.postprocess.saved import Entry, Saved

TRACKER_LIMITS = "No measurement on a tracker stands behind these temperatures."

_RUNS = (
    "speed", "onto", "yaw", "excess", "buoyancy", "refine", "reynolds", "rayleigh", "h_front",
    "h_back",
)  # fmt: skip
_ENDS_RUNS = ("speed", "heading", "h_front", "h_back", "cells", "regime", "swing")


def report(saved: Saved) -> Report:
    """Yield and loss, the coolers in order of gain, and what stands behind them."""
    summary = saved.summary
    designs = [summary["designs"][name] | {"design": name} for name in summary["ranking"]]
    cooled = len(designs) > 1
    runs = summary.get("field_points", [])
    runs = [run for run in runs if run.get("tilt") == runs[0].get("tilt")]
    parts = energy_charts.time_parts(saved)
    if cooled:
        parts = coolers.parts(saved, designs) + parts
    if blocks := roof.blocks(summary):
        parts.insert(0, Part("Roof", blocks))
    if "modules" in summary:
        parts.insert(0, Part("Modules", modules.energy_blocks(summary["modules"])))
    if len(summary.get("rows", [])) > 1:
        parts.insert(0, Part("Rows", rows.energy_blocks(summary)))
    if summary.get("measured"):
        parts.append(Part("Against measurements", _measured(saved)))
    parts.append(Part("Totals", [_heat_budget(summary), _weather(summary), _months(summary)]))
    if summary.get("equivalent_models"):
        parts.append(Part("For other tools", [_equivalents(summary["equivalent_models"])]))
    if runs:
        parts.append(Part("The field runs behind the convection law", _field_runs(saved, runs)))
    tables, caveats = inputs(saved.case), []
    if ends := summary.get("ends"):
        note = "Each run has buoyancy. A heading of 0 meets the front, and one of 180 the back."
        parts.append(Part("The runs in 3D", [tabulate("", ends["points"], _ENDS_RUNS, note)]))
        caveats.append(ENDS_LIMITS)
    elif runs:
        caveats.append(limits(saved.case))
    if mount_of(saved.case).arrangement.follows_sun:
        caveats.append(TRACKER_LIMITS)
    if cooled:
        tables += ["uncertainty", "economics"]
        caveats.append(coolers.LIMITS)
    return Report(
        "Energy study",
        _answer(summary) + coolers.sentences(saved, designs),
        _highlights(summary) + coolers.highlights(designs),
        coolers.tables(saved, designs) if cooled else [],
        tables,
        parts,
        _closure(designs) + convergence_blocks(saved, runs, residuals=False),
        " ".join(caveats),
    )


def inputs(case: Entry) -> list[str]:
    """The tables of a case that an energy balance reads."""
    names = ["module", *mounting_tables(case)]
    names += ["site", "weather", "convection", "balance", "correlation"]
    if case.get("convection", {}).get("model") == "field":
        names += ["mesh", "solver"]
    return [*names, "cooling"]


def _answer(summary: Entry) -> list[str]:
    plain, period = summary["designs"][UNCOOLED], summary["period"]
    start, end = (period[key][:16].replace("T", " ") for key in ("start", "end"))
    when = f"On {start[:10]}, from {start[11:]} to {end[11:]}"
    if start[:10] != end[:10]:
        when = f"From {start[:10]} to {end[:10]}"
    elif start == end:
        when = f"At {start}"
    sentences = [
        f"{when}, the uncooled module yields {stated('energy_wh', plain['energy_wh'])} and its "
        f"cells peak at {stated('temp_cell_max', plain['temp_cell_max'])}."
    ]
    if reference := summary["reference_energy_wh"]:
        loss = plain["thermal_loss_wh"]
        verb = "Heat costs it" if loss >= 0 else "Running cold gains it"
        sentences.append(
            f"{verb} {stated('thermal_loss_wh', abs(loss), plain['energy_wh'])}, which is "
            f"{stated('thermal_loss_fraction', abs(loss) / reference)} of what cells at 25 °C "
            "would yield."
        )
    if plain.get("t98") is not None:
        level = roof.iec_level(plain)
        sentences.append(
            f"Its T98 is {stated('t98', plain['t98'])}, which is {level} of IEC TS 63126."
        )
    if "modules" in summary:
        sentences.append(modules.hottest_sentence(summary["modules"]))
    sentences += roof.sentences(summary)
    if len(each := summary.get("rows", [])) > 1:
        means = span([row["temp_cell_mean"] for row in each], ".1f")
        sentences.append(
            f"That is row {summary['row']} of {len(each)}. Weighted by sunlight, the rows' cells "
            f"average {means} °C."
        )
    if period["hours_left_out"]:
        hours = number(period["hours_left_out"])
        sentences.append(f"These totals leave out {hours} h that have no weather.")
    if measured := summary.get("measured"):
        rmse, bias = (stated(key, measured["models"]["pvtherm"][key]) for key in ("rmse", "bias"))
        sentences.append(
            f"Against the measured module temperature the RMSE is {rmse} and the bias {bias}."
        )
    return sentences


def _highlights(summary: Entry) -> list[tuple[str, str]]:
    plain = summary["designs"][UNCOOLED]
    labels = {
        "energy_wh": "Yield, uncooled",
        "thermal_loss_wh": "Lost to heat",
        "temp_cell_max": "Peak cell temperature",
        "temp_cell_mean": "Mean, weighted by sunlight",
    }
    figures = [
        (label, stated(key, plain[key], plain["energy_wh"])) for key, label in labels.items()
    ]
    if plain.get("t98") is not None:
        figures.insert(3, (f"T98, {roof.iec_level(plain)}", stated("t98", plain["t98"])))
    if len(summary["designs"]) > 1:
        return figures[:-1]
    sunlight = stated("irradiation_wh_m2", summary["irradiation_wh_m2"], plain["energy_wh"])
    return [*figures, ("Sunlight on the plane", sunlight)]


def _measured(saved: Saved) -> list[Block]:
    measured = saved.summary["measured"]
    ranked = sorted(
        measured["models"].items(), key=lambda item: (item[1]["rmse"] is None, item[1]["rmse"])
    )
    entries = [scores | {"Model": MODELS.get(name, name)} for name, scores in ranked]
    theirs = "default open-rack coefficients"
    if mount_of(saved.case).support.is_building:
        theirs = "coefficients for a close roof, but for Faiman's, which has none"
    note = (
        f"Over the {measured['rows']:,} rows with more than {measured['threshold']:g} W/m². Bias "
        f"is predicted less measured. pvlib's models have their {theirs}."
    )
    table = tabulate("Errors", entries, ["Model", "rmse", "bias"], note, {0: "best"})
    return [table, *energy_charts.measured_pictures(saved)]


def _heat_budget(summary: Entry) -> Table:
    heat = summary["designs"][UNCOOLED].get("heat_wh", {})
    absorbed = heat.get("absorbed")
    entries = [
        {"Term": label, "energy": heat[key], "share": heat[key] / absorbed if absorbed else None}
        for key, label in HEAT_TERMS.items()
        if key in heat
    ]
    named = {"energy": Quantity("Energy", "Wh", ",.1f"), "share": Quantity("Share", "%", ".1f")}
    title = "Where the uncooled module's sunlight goes"
    return tabulate(title, entries, ["Term", *named], named=named)


def _weather(summary: Entry) -> Table:
    named = {
        "format": Quantity("Format", ""),
        "latitude": Quantity("Latitude", "°N", ".2f"),
        "longitude": Quantity("Longitude", "°E", ".2f"),
        "altitude": Quantity("Altitude", "m", ",.0f"),
        "wind_height": Quantity("Height of the wind", "m", "g"),
    }
    note = "From the case, else from the weather file, else the default."
    return listing("The weather, as read", summary.get("weather", {}), named, note, named)


def _months(summary: Entry) -> Table:
    gains = {
        f"{name}.gain_wh": Quantity(f"Gain, {name}", "Wh", ",.2f") for name in summary["designs"]
    }
    named = PEAK | gains | {"thermal_loss_wh": Quantity("Lost to heat", "Wh", ",.2f")}
    keys = ["month", "irradiation_wh_m2", "energy_wh", "thermal_loss_wh", "temp_cell_max", *gains]
    months = summary.get("monthly", [])
    note = ""
    if len(months) > MOST_MONTHS:
        note = f"The first {MOST_MONTHS} months; monthly.csv has all."
    return tabulate("By month", months[:MOST_MONTHS], keys, note, named=named)


def _equivalents(models: Entry) -> Table:
    faiman, pvsyst = models["faiman"], models["pvsyst"]
    named = {
        "constant": Quantity("Constant term", H_UNIT, ".2f"),
        "wind": Quantity("Wind term", "W s/(m³ K)", ".2f"),
        "rmse": Quantity("RMSE of the fit", "K", ".2f"),
    }
    lines = [
        faiman | {"Model": "Faiman: u0, u1", "constant": faiman["u0"], "wind": faiman["u1"]},
        pvsyst | {"Model": "PVsyst: Uc, Uv", "constant": pvsyst["u_c"], "wind": pvsyst["u_v"]},
    ]
    note = (
        "These best match the uncooled cells in this weather, with the wind at "
        f"{models['wind_height']:g} m. PVsyst's go with an efficiency of "
        f"{pvsyst['module_efficiency']:.3f} and an absorption of {pvsyst['alpha_absorption']:g}."
    )
    return tabulate("Equivalent coefficients", lines, ["Model", *named], note, named=named)


def _field_runs(saved: Saved, runs: list[Entry]) -> list[Block]:
    text = (
        "The law is a smooth fit through runs round this panel, held at one temperature. They are "
        "chosen to span wind and buoyancy, and are not moments of this weather."
    )
    if len(runs) < len(saved.summary["field_points"]):
        text += f" Those at a tilt of {runs[0]['tilt']:g}° are shown; summary.json has all."
    pictures = field_pictures(saved) + profile_pictures(saved, runs, sunlit=False)
    if "row" in runs[0]:
        pictures.append(rows.h_picture([run for run in runs if run.get("field_file")]))
    compared = comparison_blocks(saved.summary.get("comparisons", []))
    return [text, *pictures, tabulate("Coefficients", runs, _RUNS), *compared]


def _closure(designs: list[Entry]) -> list[Block]:
    worst = max(abs(design["balance_error"] or 0) for design in designs)
    whose = "Every design's" if len(designs) > 1 else "The module's"
    return [f"{whose} energy balance closes to {stated('balance_error', worst)}."]
