"""The wind study's report."""

from collections.abc import Sequence
from functools import partial

from matplotlib.figure import Figure

from pvtherm.case.schema.case import Case
from pvtherm.geometry.mounting.mount import Mount
from pvtherm.geometry.panel import FACES
from pvtherm.postprocess.charts import style
from pvtherm.postprocess.charts.kinds import Series, plot_series
from pvtherm.postprocess.contours.views import pictured, run_title
from pvtherm.postprocess.pages import modules, rows
from pvtherm.postprocess.quantities import H_UNIT, span, stated
from pvtherm.postprocess.report.comparisons import comparison_blocks, laws_table
from pvtherm.postprocess.report.document import Block, Part, Picture, Report, tabulate
from pvtherm.postprocess.report.runs import convergence_blocks, field_pictures
from pvtherm.postprocess.saved import Entry, Saved

PANEL_LIMITS = (
    "The flow is solved in a 2D section of endless rows, so their ends and supports are not in the "
    "fields."
)
ROOF_LIMITS = (
    "The building is endless too, or a flat roof is taken as open ground, and no measured roof "
    "with a known gap stands behind the model."
)
ENDS_LIMITS = (
    "The ends are solved in 3D, on a coarser mesh than a section's, round smooth tables without "
    "supports or gaps, and with no neighbouring building. No measurement stands behind them."
)

_BENEATH = ("speed", "onto", "yaw", "row", "h_roof", "temp_roof", "gap_speed", "gap_warming")
_COLUMNS = (
    "speed", "onto", "yaw", "row", "h_front", "h_back", "normal_force", "temp_mean",
    "temp_cell_mean", "temp_cell_max", "power", "reynolds",
)  # fmt: skip


def report(saved: Saved) -> Report:
    """Coefficients for each wind, with their fields and the correlations beside them."""
    points = saved.summary["points"]
    sunlit = "temp_cell_mean" in points[0]
    note = (
        "The front faces the sky. h is the mean convective flux over the face's mean temperature "
        "above the air; it excludes radiation. The force coefficient is on the dynamic pressure at "
        "the height of the top edge, and is positive when it presses on the front."
    )
    return Report(
        "Wind study",
        _answer(saved.summary, sunlit),
        _highlights(points, sunlit),
        [
            tabulate("", points, _COLUMNS, note),
            *_beneath(points),
            laws_table(saved.summary["comparisons"]),
        ],
        inputs(saved.case),
        [
            *([Part("Rows", rows.wind_blocks(points))] if "row" in points[0] else []),
            *(
                [Part("Modules", modules.wind_blocks(saved, points))]
                if "modules" in points[0]
                else []
            ),
            Part("Fields", field_pictures(saved)),
            Part("Along the faces", profile_pictures(saved, points, sunlit)),
            Part("Against the correlations", comparison_blocks(saved.summary["comparisons"])),
        ],
        convergence_blocks(saved, points),
        ENDS_LIMITS if "modules" in points[0] else limits(saved.case),
    )


def mount_of(case: Entry) -> Mount:
    """The mounting of a resolved case."""
    return Case.model_validate(case).mount


def mounting_tables(case: Entry) -> list[str]:
    """The tables of a case that describe its mounting."""
    return ["mounting", "roof"] if mount_of(case).support.is_building else ["mounting"]


def limits(case: Entry) -> str:
    """What the fields of a case leave out."""
    return f"{PANEL_LIMITS} {ROOF_LIMITS}" if mount_of(case).support.is_building else PANEL_LIMITS


def _beneath(points: Sequence[Entry]) -> list[Block]:
    note = (
        "The roof's h is its mean convective flux under the modules, over its mean excess there. A "
        "negative speed runs down the slope."
    )
    return [tabulate("Under the modules", points, _BENEATH, note)] if "h_roof" in points[0] else []


def inputs(case: Entry) -> list[str]:
    """The tables of a case that a wind study reads."""
    names = [*mounting_tables(case), "site", "wind", "air", "surface"]
    if "irradiance" in case.get("surface", {}):
        names.append("module")
    return [*names, "mesh", "solver", "correlation"]


def profile_pictures(saved: Saved, points: Sequence[Entry], sunlit: bool) -> list[Block]:
    """Local h for each side of the wind, and the temperature too where it was solved."""
    charts = [("h", "Local h", H_UNIT)]
    if sunlit:
        charts.append(("temperature", "Surface temperature", "°C"))
    pictures: list[Block] = []
    for key, name, unit in charts:
        for onto in FACES:
            winds = [p for p in points if p["onto"] == onto and p.get("profile_file")]
            if not winds:
                continue
            caption = f"{name} along both faces, from the low edge, with the wind onto the {onto}."
            draw = partial(
                _profiles,
                saved=saved,
                points=pictured(sorted(winds, key=lambda point: point["speed"])),
                key=key,
                title=f"{name}, wind onto the {onto}",
                label=f"{name} ({unit})",
            )
            pictures.append(Picture(f"local-{key}-{onto}.png", caption, draw))
    return pictures


def _answer(summary: Entry, sunlit: bool) -> list[str]:
    points, panel = summary["points"], summary["panel"]
    windward, leeward = (span(values) for values in _roles(points))
    speeds = span([point["speed"] for point in points], ".3g")
    which = "a row deep in an array, with panels" if "pitch" in panel else "a panel"
    if "row" in points[0]:
        which = f"row {points[0]['row']} of {len(points[0]['rows'])}, with panels"
    size = (
        f"{panel['chord']:g} by {panel['length']:g}" if "length" in panel else f"{panel['chord']:g}"
    )
    height = panel.get("gap", panel["clearance"])
    sentences = [
        f"For {which} of {size} m tilted {panel['tilt']:g}°, {height:g} m "
        f"above the {'roof' if 'h_roof' in points[0] else 'ground'}, in a wind of {speeds} m/s, "
        f"h is {windward} {H_UNIT} on the face that meets the wind and {leeward} on the other."
    ]
    if sunlit:
        hottest = max(points, key=lambda point: point["temp_cell_mean"])
        where = f"are hottest at {run_title(hottest)}, where they " if len(points) > 1 else ""
        sentences.append(
            f"The cells {where}average {stated('temp_cell_mean', hottest['temp_cell_mean'])} in "
            f"air at {stated('temp_air', summary['temp_air'])}."
        )
    if sunlit and "modules" in hottest:
        module = max(hottest["modules"], key=lambda module: module["temp_cell_mean"])
        sentences.append(
            f"The hottest module is in row {module['row']} and column {module['column']}, at "
            f"{stated('temp_cell_mean', module['temp_cell_mean'])}."
        )
    return sentences


def _highlights(points: Sequence[Entry], sunlit: bool) -> list[tuple[str, str]]:
    windward, leeward = _roles(points)
    figures = [(f"Windward h, {H_UNIT}", span(windward)), (f"Leeward h, {H_UNIT}", span(leeward))]
    figures.append(("Normal force coefficient", span([p["normal_force"] for p in points], ".2f")))
    if sunlit:
        figures.append(("Mean cell, °C", span([p["temp_cell_mean"] for p in points], ".1f")))
    return figures


def _roles(points: Sequence[Entry]) -> tuple[list[float], list[float]]:
    """h on the windward faces, and on the leeward ones."""
    other = {"front": "back", "back": "front"}
    return [p[f"h_{p['onto']}"] for p in points], [p[f"h_{other[p['onto']]}"] for p in points]


def _profiles(
    figure: Figure, saved: Saved, points: Sequence[Entry], key: str, title: str, label: str
) -> None:
    tables = [saved.table(point["profile_file"]) for point in points]
    panels = figure.subplots(1, 2, sharey=True)
    for axes, face in zip(panels, FACES, strict=True):
        series = []
        for point, table in zip(points, tables, strict=True):
            name = run_title(point).replace(f" onto the {point['onto']}", "")
            on_face = table[table["face"] == face]
            series.append(Series(name, on_face["position"], on_face[key]))
        entries = plot_series(axes, series)
        role = "windward" if face == points[0]["onto"] else "leeward"
        axes.set(title=f"{face.capitalize()} ({role})", xlabel="Distance up the slope (m)")
    panels[0].set_ylabel(label)
    if key == "h":
        panels[0].set_ylim(min(0, *(table[key].min() for table in tables)), None)
    style.entitle(panels[0], title)
    style.legend(figure, entries)
