"""What reports show of tables that have ends: a plan of the modules, and maps of the faces."""

from collections.abc import Sequence
from functools import partial
from operator import itemgetter

import meshio
import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from pvtherm.geometry.panel import FACES
from pvtherm.postprocess.charts import style
from pvtherm.postprocess.contours.views import pictured, run_stem, run_title
from pvtherm.postprocess.pages.roof import iec_level
from pvtherm.postprocess.quantities import H_UNIT, stated
from pvtherm.postprocess.report.document import Block, Picture
from pvtherm.postprocess.saved import Entry, Saved

_MOST_LABELLED = 12  # columns
_BETWEEN_TABLES = 0.1  # chords, on a map


def wind_blocks(saved: Saved, points: Sequence[Entry]) -> list[Block]:
    """For each pictured wind, the plan of the modules and the map of each face."""
    pictures: list[Block] = []
    for point in pictured([point for point in points if "modules" in point]):
        sunlit, stem = "temp_cell_mean" in point, run_stem(point)
        key, name = (
            ("temperature", "Surface temperature (°C)") if sunlit else ("h", f"h ({H_UNIT})")
        )
        outlined = "hottest" if sunlit else "least cooled"
        caption = f"The modules, with the {outlined} outlined. Row 1 is at the low edge."
        pictures.append(Picture(f"modules-{stem}.png", caption, partial(_wind_plan, point=point)))
        caption = "Both faces, laid flat. An oblique wind comes from the left."
        draw = partial(_faces, saved=saved, point=point, key=key, label=name)
        pictures.append(Picture(f"faces-{stem}.png", caption, draw))
    return pictures


def hottest_sentence(modules: Sequence[Entry]) -> str:
    """Which module of an energy study is the hottest, and by how much."""
    key = _rating(modules)
    hottest, coolest = (pick(modules, key=itemgetter(key)) for pick in (max, min))
    verb = "has a T98 of" if key == "t98" else "reaches"
    level = f" ({iec_level(hottest)})" if key == "t98" else ""
    return (
        f"Of the {len(modules)} modules, the hottest is in row {hottest['row']} and column "
        f"{hottest['column']}. It {verb} {stated(key, hottest[key])}{level}, against "
        f"{stated(key, coolest[key])} for the coolest."
    )


def energy_blocks(modules: Sequence[Entry]) -> list[Block]:
    """The plan of an energy study's modules."""
    key = _rating(modules)
    name = "T98" if key == "t98" else "Peak cell temperature"
    caption = (
        "The uncooled modules as you face their fronts, with the hottest outlined. Row 1 is at the "
        "low edge."
    )
    values = [module[key] for module in modules]

    def draw(figure: Figure) -> None:
        _plan(figure, modules, values, f"{name} (°C)", f"{name} of each module", is_heat=True)

    return [Picture("modules.png", caption, draw)]


def _rating(modules: Sequence[Entry]) -> str:
    return "temp_cell_max" if modules[0]["t98"] is None else "t98"


def _wind_plan(figure: Figure, point: Entry) -> None:
    modules, sunlit = point["modules"], "temp_cell_mean" in point
    values = [m["temp_cell_mean"] if sunlit else m["h_front"] + m["h_back"] for m in modules]
    label = "Mean cell temperature (°C)" if sunlit else f"h of both faces together ({H_UNIT})"
    _plan(figure, modules, values, label, run_title(point), sunlit)


def _plan(
    figure: Figure,
    modules: Sequence[Entry],
    values: Sequence[float],
    label: str,
    title: str,
    is_heat: bool,
) -> None:
    """The greatest value is outlined if it `is_heat`, and else the least."""
    grid = np.reshape(values, (modules[-1]["row"], modules[-1]["column"]))
    rows, columns = grid.shape
    axes = figure.subplots()
    edges = np.arange(columns + 1) + 0.5, np.arange(rows + 1) + 0.5
    tiles = axes.pcolormesh(*edges, grid, cmap="OrRd" if is_heat else "Blues", edgecolors="white")
    worst = np.unravel_index(grid.argmax() if is_heat else grid.argmin(), grid.shape)
    corner = worst[1] + 0.5, worst[0] + 0.5
    axes.add_patch(Rectangle(corner, 1, 1, fill=False, ec=style.INK, lw=2, clip_on=False, zorder=3))
    if max(grid.shape) <= _MOST_LABELLED:
        for (row, column), value in np.ndenumerate(grid):
            ink = "white" if value > grid.min() + 0.6 * np.ptp(grid) else style.INK
            axes.text(column + 1, row + 1, f"{value:.1f}", ha="center", va="center", color=ink)
    axes.set(xlabel="Column", ylabel="Row of modules")
    axes.locator_params(integer=True, min_n_ticks=1)
    axes.grid(False)
    figure.colorbar(tiles, label=label)
    style.entitle(axes, title)


def _faces(figure: Figure, saved: Saved, point: Entry, key: str, label: str) -> None:
    mesh = meshio.vtu.read(saved.path(point["faces_file"]))
    quads, data = mesh.cells[0].data, {name: x[0] for name, x in mesh.cell_data.items()}
    position = mesh.point_data["position"][quads]
    position += (data["row"][:, None] - 1) * position.max() * (1 + _BETWEEN_TABLES)
    corners = np.stack([mesh.points[quads, 2], position], axis=-1)
    limits = np.nanpercentile(data[key], [0, 90] if key == "h" else [0, 100])
    panels = figure.subplots(2, sharex=True)
    for back, (axes, face) in enumerate(zip(panels, FACES, strict=True)):
        side = data["back"] == back
        tiles = PolyCollection(list(corners[side]), array=data[key][side], antialiaseds=False)
        tiles.set(cmap="viridis" if key == "h" else "inferno", clim=tuple(limits), linewidth=0)
        axes.add_collection(tiles)
        axes.set(title=face.capitalize(), ylabel="Up the slope (m)")
        axes.margins(0)
        axes.grid(False)
    panels[1].set_xlabel("Along the row, from its middle (m)")
    figure.colorbar(tiles, ax=list(panels), label=label, extend="max" if key == "h" else "neither")
    style.entitle(panels[0], run_title(point))
