"""What an energy report says of its coolers. Designs are listed by net gain, the uncooled too."""

from functools import partial

from matplotlib.figure import Figure

from pvtherm.postprocess.charts import style
from pvtherm.postprocess.charts.kinds import bar_chart
from pvtherm.postprocess.contours.views import absorber_picture
from pvtherm.postprocess.pages.energy_charts import UNCOOLED, prototype_picture
from pvtherm.postprocess.quantities import PEAK, Quantity, in_scale, number, quantity, stated
from pvtherm.postprocess.report.cooler_sketch import cooler_sketch
from pvtherm.postprocess.report.document import Block, Part, Picture, Table, tabulate
from pvtherm.postprocess.saved import Entry, Saved

LIMITS = "No measurement of a module with a thermosiphon or with fins stands behind their models."

_RANKING = (
    "design", "fault", "gain_wh", "gain_low_wh", "gain_high_wh", "gain_fraction", "mass",
    "energy_wh", "temp_cell_max", "t98", "ageing_rate",
)  # fmt: skip
_OPERATION = (
    "design", "type", "heat_removed_wh", "useful_heat_wh", "temp_useful_heat", "parasitic_wh",
    "optical_loss_wh", "wind_exposure", "mass_flow_max", "hours_stalled", "hours_reversed",
    "hours_pumping", "static_pressure", "pressure_limit",
)  # fmt: skip
_DROPS = (
    "laminate", "bond", "sheet", "liquid film", "warming of the liquid", "circulation",
    "cooler's film and wall", "air side",
)  # fmt: skip
_MONEY = {
    "income": Quantity("Income a year", "", ",.2f"),
    "cost_max": Quantity("May cost", "", ",.2f"),
    "cost_max_low": Quantity("From", "", ",.2f"),
    "cost_max_high": Quantity("To", "", ",.2f"),
    "cost": Quantity("Costs", "", ",.2f"),
    "payback": Quantity("Payback", "years"),
}
_ABSORBER = {
    "sheet_resistance": Quantity("Along the sheet", "m² K/W"),
    "resistance": Quantity("Cells to liquid", "m² K/W"),
    "efficiency_factor": Quantity("F'", "", ".3f"),
}
_SOLVED_BY = {"field": "field solution", "correlation": "Hottel and Whillier"}


def sentences(saved: Saved, designs: list[Entry]) -> list[str]:
    """The best that can be built and how sure that is; then what is wrong with the others."""
    coolers, best = _coolers(designs), _best(designs)
    if not coolers:
        return []

    def energy(value: float) -> str:
        return stated("gain_wh", value, _yield(designs))

    said = ["No cooler that can be built gains energy."]
    if best["design"] != UNCOOLED:
        which = "The best cooler that can be built" if len(coolers) > 1 else "The cooler"
        ends = [energy(best[key]) for key in ("gain_low_wh", "gain_high_wh") if key in best]
        span = f"; its range is {' to '.join(ends)}" if ends else ""
        said = [
            f"{which}, “{best['design']}”, gains a net {energy(best['gain_wh'])} "
            f"({stated('gain_fraction', best['gain_fraction'])}{span}) and adds "
            f"{stated('mass', best['mass'])}.",
            *_worth(best),
        ]
    if rivals := saved.summary.get("too_close"):
        names = ["no cooler" if x == UNCOOLED else f"“{x}”" for x in [best["design"], *rivals]]
        said.append(f"It is too close to call between {' and '.join(names)}.")
    for design in coolers:
        name = f"“{design['design']}”"
        if design.get("faults"):
            said.append(f"{name} cannot be built: it {' and '.join(design['faults'])}.")
        if design["gain_wh"] < 0:
            said.append(f"{name} loses energy: {energy(-design['gain_wh'])} less than with none.")
        if design.get("shaded"):
            sun = energy(design["sun_on_cooler_wh"])
            said.append(f"The cooler of {name} is assumed to be shaded, from up to {sun} of sun.")
    return said


def _worth(design: Entry) -> list[str]:
    said = []
    if "cost_max" in design:
        said.append(f"It may cost at most {number(design['cost_max'], ',.2f')} a module.")
    if "cost" in design:
        cost, years = number(design["cost"], ",.2f"), number(design["payback_years"], ".1f")
        pays = f"pays back in {years} years" if design["pays"] else "does not pay back in its life"
        said.append(f"At {cost} it {pays}.")
    if (rate := design.get("ageing_rate", 1)) < 1:
        said.append(f"The module then ages {stated('ageing_rate', 1 - rate)} more slowly.")
    return said


def highlights(designs: list[Entry]) -> list[tuple[str, str]]:
    """The gain of the best that can be built."""
    gain = stated("gain_wh", _best(designs)["gain_wh"], _yield(designs))
    return [("Best net gain that can be built", gain)] if _coolers(designs) else []


def tables(saved: Saved, designs: list[Entry]) -> list[Block]:
    """The ranking, and the money."""
    lines = [design | {"fault": ", ".join(design.get("faults", [])) or None} for design in designs]
    marks = {row: "bad" for row, x in enumerate(designs) if x["gain_wh"] < 0 or x.get("faults")}
    note = "For one module, net of any pump or fan. The peak is of the mean over its cells."
    if energy := saved.case.get("module", {}).get("activation_energy"):
        note += f" Ageing follows Arrhenius's law, with {energy:g} eV."
    if marks:
        note += " A design in red loses energy, or cannot be built."
    marks[designs.index(_best(designs))] = "best"
    ranking = tabulate("Designs by net gain", lines, _RANKING, note, marks, PEAK)
    return [ranking, _money(saved.case.get("economics", {}), designs)]


def _money(prices: Entry, designs: list[Entry]) -> Table:
    lines = [
        design | {"payback": _payback(design)}
        for design in designs
        if "cost_max" in design and not design["faults"]
    ]
    note = (
        f"For one module, over {prices.get('lifetime')} years at a discount rate of "
        f"{prices.get('discount_rate', 0):.1%}. Upkeep and slower ageing are not counted."
    )
    return tabulate("Money", lines, ["design", *_MONEY], note, named=_MONEY)


def _payback(design: Entry) -> str | None:
    if "cost" not in design:
        return None
    return "never" if design["payback_years"] is None else number(design["payback_years"], ".1f")


def parts(saved: Saved, designs: list[Entry]) -> list[Part]:
    """How the coolers compare, and what each one is."""
    coolers = _coolers(designs)
    caption = "Gain over the uncooled module, net of pump, fan and cover, with its range and mass."
    drops = [{step["name"]: step["drop"] for step in c.get("resistances", [])} for c in coolers]
    drops = [{name: found.get(name) for name in _DROPS} for found in drops]
    note = "From the cells to the air or the inlet, at each design's peak."
    compared: list[Block] = [
        Picture("ranking.png", caption, partial(_ranking, coolers=coolers)),
        tabulate("In operation", coolers, _OPERATION),
        _breakdown("Temperature drops", coolers, drops, "K", note),
        _breakdown("Added mass", coolers, [c.get("masses", {}) for c in coolers], "kg"),
        _sensitivities(coolers),
    ]
    numbered = [*enumerate((cooler["design"] for cooler in coolers), start=1)]
    sketches = [cooler_sketch(saved.case, name, f"cooler-{n}.png") for n, name in numbered]
    found = [Part("Coolers", compared), Part("The designs", [*sketches, *absorber_blocks(coolers)])]
    measured = {n: cooler for n, cooler in enumerate(coolers, start=1) if cooler.get("measured")}
    if not measured:
        return found
    scores = [c | c["measured"]["models"]["pvtherm"] for c in measured.values()]
    note = "Of the back's temperature, in sunlight. Bias is predicted less measured."
    charts = [
        prototype_picture(saved, c["design"], f"prototype-{n}.png") for n, c in measured.items()
    ]
    errors = tabulate("Errors", scores, ["design", "rmse", "bias"], note)
    return [*found, Part("Against the prototypes", [errors, *charts])]


def absorber_blocks(designs: list[Entry]) -> list[Block]:
    """Each absorber's field, and its resistance beside the formula's."""
    entries = {design["design"]: design["absorber"] for design in designs if "absorber" in design}
    caption = "Half a pitch, with the glass on top, in full sun and with air and liquid at 25 °C."
    pictures = [
        Picture(absorber_picture(x), caption) for x in entries.values() if "field_file" in x
    ]
    lines = [
        {"design": name, "By": label} | absorber[kind]
        for name, absorber in entries.items()
        for kind, label in _SOLVED_BY.items()
        if absorber[kind]
    ]
    note = "With developed laminar flow. F' is the efficiency factor for a loss of 15 W/(m² K)."
    table = tabulate("Absorbers", lines, ["design", "By", *_ABSORBER], note, named=_ABSORBER)
    return [*pictures, table]


def _coolers(designs: list[Entry]) -> list[Entry]:
    return [design for design in designs if design["design"] != UNCOOLED]


def _best(designs: list[Entry]) -> Entry:
    return next(design for design in designs if not design.get("faults"))


def _yield(designs: list[Entry]) -> float:
    return float(next(design["energy_wh"] for design in designs if design["design"] == UNCOOLED))


def _breakdown(
    title: str, coolers: list[Entry], values: list[Entry], unit: str, note: str = ""
) -> Table:
    named = {key: Quantity(key.capitalize(), unit, ",.1f") for entry in values for key in entry}
    lines = [{"design": c["design"]} | entry for c, entry in zip(coolers, values, strict=True)]
    return tabulate(title, lines if named else [], ["design", *named], note, named=named)


def _sensitivities(coolers: list[Entry]) -> Table:
    widest = [
        {name.replace("_", " "): max(map(abs, both)) for name, both in changes.items()}
        for changes in (cooler.get("sensitivities", {}) for cooler in coolers)
    ]
    note = "The most that the gain moves as each input goes to the ends of its [uncertainty]."
    return _breakdown("What the range rests on", coolers, widest, "Wh", note)


def _ranking(figure: Figure, coolers: list[Entry]) -> None:
    # The headline's unit follows the yield, and so does the chart's.
    shown, factor = in_scale(quantity("gain_wh"), max(c["energy_wh"] for c in coolers))
    ends = [
        [(c.get(f"gain_{end}_wh") or c["gain_wh"]) * factor for end in ("low", "high")]
        for c in coolers
    ]
    texts = [", ".join([stated("mass", c["mass"]), *c.get("faults", [])]) for c in coolers]
    bars = [(c["design"], c["gain_wh"] * factor, t) for c, t in zip(coolers, texts, strict=True)]
    colours = [
        style.GREY if c.get("faults") else style.RED if c["gain_wh"] < 0 else style.BLUE
        for c in coolers
    ]
    bar_chart(figure, "Coolers by net gain", shown.axis, bars, colours, ends)
