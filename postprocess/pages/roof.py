"""What an energy report shows of a roof: the heat through it, and the modules up its slope."""

from collections.abc import Sequence
from functools import partial

from matplotlib.figure import Figure

from pvtherm.postprocess.charts import style
from pvtherm.postprocess.charts.kinds import Series, line_chart
from pvtherm.postprocess.quantities import PEAK, Quantity, stated
from pvtherm.postprocess.report.document import Block, Picture, tabulate
from pvtherm.postprocess.saved import Entry

_SLOPE = ("module", "position", "energy_wh", "temp_cell_mean", "temp_cell_max", "t98", "iec_level")
_CURVES = {
    "temp_cell_max": ("Peak", style.RED),
    "t98": ("T98", style.INK),
    "temp_cell_mean": ("Mean, weighted by sunlight", style.BLUE),
}
_PLACES = {"covered": "Under the modules", "bare": "With no modules"}
_THROUGH = {
    "heat_in_wh_m2": Quantity("Heat let in", "Wh/m²"),
    "heat_out_wh_m2": Quantity("Heat let out", "Wh/m²"),
    "heat_in_max": Quantity("Greatest inflow", "W/m²", ".1f"),
    "temp_max": Quantity("Hottest surface", "°C", ".1f"),
}


def iec_level(entry: Entry) -> str:
    """The level of IEC TS 63126 that an entry with a T98 needs, in words."""
    return "above every level" if entry["iec_level"] is None else f"level {entry['iec_level']}"


def sentences(summary: Entry) -> list[str]:
    """The hottest module, and what the array does for the building."""
    said = []
    if (slope := summary.get("slope")) and "modules" not in summary:
        key = "temp_cell_max" if slope[0]["t98"] is None else "t98"
        hottest = max(slope, key=lambda entry: entry[key])
        figure = f"reaches {stated(key, hottest[key])}"
        if key == "t98":
            figure = f"has a T98 of {stated(key, hottest[key])} ({iec_level(hottest)})"
        said.append(
            f"That is the mean of {len(slope)} modules up the slope. The hottest, number "
            f"{hottest['module']} from the eaves, {figure}."
        )
    if roof := summary.get("roof"):
        covered, bare = (stated("irradiation_wh_m2", roof[x]["heat_in_wh_m2"]) for x in _PLACES)
        said.append(f"The roof lets in {covered} under the modules, against {bare} when bare.")
    return said


def blocks(summary: Entry) -> list[Block]:
    """The chart and tables of the part "Roof"."""
    found: list[Block] = []
    if slope := summary.get("slope"):
        caption = "The cells of each uncooled module, at its middle's distance from the low edge."
        found.append(Picture("slope.png", caption, partial(_up_slope, slope=slope)))
        found.append(tabulate("Up the slope", slope, _SLOPE, named=PEAK))
    if roof := summary.get("roof"):
        entries = [roof[place] | {"Roof": name} for place, name in _PLACES.items()]
        note = "For each square metre of roof, with the inside held at its one temperature."
        found.append(
            tabulate("Heat through the roof", entries, ["Roof", *_THROUGH], note, named=_THROUGH)
        )
    return found


def _up_slope(figure: Figure, slope: Sequence[Entry]) -> None:
    places = [entry["position"] for entry in slope]
    series = [
        Series(name, places, [entry[key] for entry in slope], {"marker": "o", "color": colour})
        for key, (name, colour) in _CURVES.items()
        if slope[0][key] is not None
    ]
    labels = "Distance up the slope (m)", "Cell temperature (°C)"
    line_chart(figure, "Up the slope", labels, series).set_xlim(0, places[-1] + places[0])
