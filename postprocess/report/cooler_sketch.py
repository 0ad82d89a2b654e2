"""A dimensioned sketch of a cooler: how it stands, and a cut across what lies on the module."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pvtherm.case.file import with_overrides
from pvtherm.case.schema.case import Case
from pvtherm.case.schema.cooling import BackFins, Circuit, LiquidGap, PlateCooler
from pvtherm.geometry.mesh import Floats
from pvtherm.postprocess.charts import style
from pvtherm.postprocess.charts.drafting import body, box, dimension, label, length_text, sheet
from pvtherm.postprocess.report.document import Picture
from pvtherm.postprocess.saved import Entry

_LIQUID, _GLASS = "#8fcdf0", "#dff0ee"
_FINS_SHOWN = 5


def cooler_sketch(tables: Entry, name: str, file: str, keys: Mapping[str, Any] = {}) -> Picture:
    """The design of that name, or [loop] in its study, with any of its `keys` changed."""

    def draw(figure: Figure) -> None:
        is_loop = tables.get("study") == "loop"
        table = tables["loop"] if is_loop else tables["cooling"][name]
        table = with_overrides({"loop": table}, {f"loop.{k}": v for k, v in keys.items()})["loop"]
        case = Case.model_validate(
            tables | ({"loop": table} if is_loop else {"cooling": {name: table}})
        )
        design = case.loop if is_loop else case.cooling[name]
        _from_the_side(figure, name, case, design)
        (_fins if isinstance(design, BackFins) else _liquid)(figure, case, design)  # type: ignore[arg-type]
        figure.set_figheight(4.6)

    return Picture(
        file, f"“{name}”: from the side, and cut across the slope. Both are to scale.", draw
    )


def _from_the_side(figure: Figure, name: str, case: Case, design: BackFins | LiquidGap) -> None:
    length, tilt = case.module.length, math.radians(case.mount.tilt)
    turned = np.array([[math.cos(tilt), math.sin(tilt)], [-math.sin(tilt), math.cos(tilt)]])
    top, step = length * turned[0], 0.07 * length
    extent = [(0, 0), top]
    if isinstance(design, Circuit):
        foot = top + np.array([2 * step, design.elevation])
        extent += [foot, foot + np.array([9 * step, design.cooler.height])]
    axes = sheet(figure, style.shorten(name), extent, 2 * step, (5, 1, (1, 3)))
    body(axes, box(length, 0.012) @ turned, style.BLUE)
    text = f"module {length_text(length)}\ntilt {case.mount.tilt:g}°"
    dimension(axes, (0, 0), top, step, text)
    if isinstance(design, BackFins):
        body(axes, box(length, -design.fin_height) @ turned)
        return
    body(axes, box(length, 0.03 if design.side == "front" else -0.018) @ turned, _LIQUID, True)
    if isinstance(design, Circuit):
        _cooler(axes, design, top, foot, step)
    else:
        label(axes, (0, 0), f"in, {getattr(design, 'mass_flow', 0):g} kg/s", (0.5, -1))
        label(axes, top, "out", (1, 0))


def _cooler(axes: Axes, design: Circuit, top: Floats, foot: Floats, step: float) -> None:
    """Plates show their faces from the side, and a finned plate its edge."""
    keys = design.cooler
    if isinstance(keys, PlateCooler):
        deep = keys.width
        text = f"{keys.count} plates, {length_text(keys.spacing)} apart"
    else:
        deep = keys.gap + 2 * keys.wall + 2 * keys.fin_height
        text = f"{length_text(keys.width)} wide; on each face\n{keys.fin_count} fins, "
        text += f"{length_text(keys.fin_height)} by {length_text(keys.fin_thickness)}"
    corners = box(deep, keys.height) + foot
    body(axes, corners)
    axes.update_datalim(corners + 3 * step)
    low = min(foot[1], 0) - step / 2
    riser = [top, (top[0], corners[3, 1]), corners[3]]
    downcomer = [foot + np.array([deep / 2, 0]), (foot[0] + deep / 2, low), (0, low), (0, 0)]
    for pipe in (riser, downcomer):
        axes.plot(*np.array(pipe).T, color=_LIQUID, lw=2.5, linestyle="-")
    label(axes, downcomer[1], f"pipes of {length_text(design.pipe_diameter)}", (1, 0))
    high = f"{length_text(keys.height)} high\nelevation {design.elevation:g} m"
    dimension(axes, corners[1], corners[2], -step / 2, high)
    dimension(axes, corners[3], corners[2], step / 2, f"{text}\n{length_text(deep)}")


def _cut(figure: Figure, case: Case, width: float, depth: float) -> Axes:
    """Axes that hold the laminate, with its back along y = 0, and a `depth` below it."""
    thick = case.module.laminate.thickness
    axes = sheet(figure, "", [(0, thick), (width, -depth)], 0.16 * width, (5, 1, (4, 5)))
    body(axes, box(width, thick), style.BLUE)
    return axes


def _fins(figure: Figure, case: Case, design: BackFins) -> None:
    thick, base = design.fin_thickness, design.base_thickness
    pitch = (case.module.width - thick) / (design.fin_count - 1)
    shown = min(max(_FINS_SHOWN, round(2.5 * design.fin_height / pitch)), design.fin_count)
    width, depth = (shown - 1) * pitch + thick, base + design.fin_height
    axes = _cut(figure, case, width, depth)
    body(axes, box(width, -base))
    for number in range(shown):
        body(axes, box(thick, -design.fin_height, number * pitch, -base))
    step = 0.04 * width
    dimension(axes, (0, -depth), (0, -base), step, length_text(design.fin_height))
    text = f"{design.fin_count} fins, {length_text(thick)} thick, {length_text(pitch)} apart"
    dimension(axes, (0, -depth), (pitch, -depth), -step, "")
    label(axes, (0, -depth - step), text, (1, -1))
    label(axes, (width, 0), f"base {length_text(base)}", (1, 0))


def _liquid(figure: Figure, case: Case, design: LiquidGap) -> None:
    if design.absorber is None:
        _sheet(figure, case, design)
        return
    keys, shape = design.absorber, design.absorber.shape
    glue = keys.adhesive_thickness
    axes = _cut(figure, case, 2 * shape.pitch, glue + shape.depth)
    body(axes, box(2 * shape.pitch, -glue), style.ORANGE)
    body(axes, box(2 * shape.pitch, -shape.sheet, 0, -glue))
    metal, wetted = shape.outline()
    under = -glue - shape.sheet
    for middle in (0.5 * shape.pitch, 1.5 * shape.pitch):
        place = np.array([middle, under])
        for side in (-1, 1):
            body(axes, metal * (side, 1) + place)
        body(axes, np.vstack([wetted, wetted[::-1] * (-1, 1)]) + place, _LIQUID)
    low = -glue - shape.depth
    names = ("bore", "wall") if keys.type == "sheet_and_tube" else ("width", "height")
    sizes = [f"{name} {length_text(getattr(keys, name))}" for name in (*names, "sheet")]
    text = f"pitch {length_text(shape.pitch)}\n{', '.join(sizes)}, adhesive {length_text(glue)}"
    dimension(axes, (0.5 * shape.pitch, low), (1.5 * shape.pitch, low), -0.06 * shape.pitch, text)


def _sheet(figure: Figure, case: Case, design: LiquidGap) -> None:
    gap, cover = design.gap, design.cover_thickness
    width, laminate = 8 * (gap + cover), case.module.laminate.thickness
    way, start = (1, laminate) if design.side == "front" else (-1, 0.0)
    axes = _cut(figure, case, width, gap + cover if way < 0 else 0.0)
    body(axes, box(width, way * gap, 0, start), _LIQUID)
    body(axes, box(width, way * cover, 0, start + way * gap), _GLASS)
    ends = np.sort([start, start + way * gap])
    dimension(axes, (0, ends[0]), (0, ends[1]), 0.03 * width, f"gap\n{length_text(gap)}")
    label(axes, (width, start + way * (gap + cover / 2)), f"cover\n{length_text(cover)}", (1, 0))
