"""What reports show of tables that have ends: a plan of the modules, and maps of the faces."""

from collections.abc import Sequence
from functools import partial

import meshio
import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from pvtherm.geometry.panel import FACES
from pvtherm.postprocess.charts import style
from pvtherm.postprocess.contours.views import pictured, run_stem, run_title
from pvtherm.postprocess.quantities import H_UNIT
from pvtherm.postprocess.report.document import Block, Picture
from pvtherm.postprocess.saved import Entry, Saved

_MOST_LABELLED = 12  # columns
_BETWEEN_TABLES = 0.1  # chords, on a map


def blocks(saved: Saved, points: Sequence[Entry]) -> list[Block]:
    """For each pictured wind, the plan of the modules and the map of each face."""
    pictures: list[Block] = []
    for point in pictured([point for point in points if "modules" in point]):
        sunlit, stem = "temp_cell_mean" in point, run_stem(point)
        key, name = (
            ("temperature", "Surface temperature (°C)") if sunlit else ("h", f"h ({H_UNIT})")
        )
        outlined = "hottest" if sunlit else "least cooled"
        caption = f"The modules, with the {outlined} outlined. Row 1 is at the low edge."
        pictures.append(Picture(f"modules-{stem}.png", caption, partial(_plan, point=point)))
        caption = "Both faces, laid flat. An oblique wind comes from the left."
        draw = partial(_faces, saved=saved, point=point, key=key, label=name)
        pictures.append(Picture(f"faces-{stem}.png", caption, draw))
    return pictures


def _plan(figure: Figure, point: Entry) -> None:
    modules, sunlit = point["modules"], "temp_cell_mean" in point
    values = [m["temp_cell_mean"] if sunlit else m["h_front"] + m["h_back"] for m in modules]
    grid = np.reshape(values, (modules[-1]["row"], modules[-1]["column"]))
    rows, columns = grid.shape
    axes = figure.subplots()
    edges = np.arange(columns + 1) + 0.5, np.arange(rows + 1) + 0.5
    tiles = axes.pcolormesh(*edges, grid, cmap="OrRd" if sunlit else "Blues", edgecolors="white")
    worst = np.unravel_index(grid.argmax() if sunlit else grid.argmin(), grid.shape)
    corner = worst[1] + 0.5, worst[0] + 0.5
    axes.add_patch(Rectangle(corner, 1, 1, fill=False, ec=style.INK, lw=2, clip_on=False, zorder=3))
    if max(grid.shape) <= _MOST_LABELLED:
        for (row, column), value in np.ndenumerate(grid):
            ink = "white" if value > grid.min() + 0.6 * np.ptp(grid) else style.INK
            axes.text(column + 1, row + 1, f"{value:.1f}", ha="center", va="center", color=ink)
    axes.set(xlabel="Column", ylabel="Row of modules")
    axes.locator_params(integer=True, min_n_ticks=1)
    axes.grid(False)
    label = "Mean cell temperature (°C)" if sunlit else f"h of both faces together ({H_UNIT})"
    figure.colorbar(tiles, label=label)
    style.entitle(axes, run_title(point))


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
