"""The dimensioned section with which a report opens, drawn from the resolved case."""

from collections.abc import Collection

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pvtherm.case.schema.case import Case
from pvtherm.case.schema.channel import Channel
from pvtherm.case.schema.fins import Fins
from pvtherm.geometry.mesh import Floats
from pvtherm.geometry.mounting.mount import Mount
from pvtherm.geometry.panel import Panel
from pvtherm.geometry.section.shape import Polygon, Section
from pvtherm.postprocess.charts import style
from pvtherm.postprocess.charts.drafting import body, box, dimension, label, length_text, sheet
from pvtherm.postprocess.report.document import Picture
from pvtherm.postprocess.saved import Entry

_FLOOR_COLOURS = {"ground": "#e6dfd0", "water": "#cfe6f2"}
_LEAST_GAP = 1 / 8  # of a channel's length, as it is drawn


def sketch(tables: Entry, inputs: Collection[str]) -> Picture | None:
    """The section of whichever of the mounting, a channel or fins is among a report's inputs."""

    def draw(figure: Figure) -> None:
        case = Case.model_validate(tables)
        if "mounting" in inputs and case.mount.section().building:
            _building(figure, case.mount)
        elif "mounting" in inputs:
            _mounting(figure, case.mount)
        elif "channel" in inputs:
            _channel(figure, case.channel)
        else:
            _fins(figure, case.fins)

    if not tables or not {"mounting", "channel", "fins"} & set(inputs):
        return None
    varied = ", before the sweep varies any key" if "sweep" in inputs else ""
    return Picture("section.png", f"The section, as the case gives it{varied}.", draw)


def _mounting(figure: Figure, mount: Mount) -> None:
    section, reported, tracks = mount.section(), mount.row, mount.arrangement.follows_sun
    if mount.deep:
        section, reported = section.among_neighbours(), 2
    first, last = section.panels[0], section.panels[-1]
    low, high = first.at(0), first.at(first.chord)
    reach = np.vstack([section.corners, (low[0], 0)])
    step = 0.07 * max(np.ptp(reach[:, 0]), 2.2 * np.ptp(reach[:, 1]))
    axes = sheet(figure, _title(mount), reach, 1.5 * step)
    axes.axhline(0, color=style.INK, lw=0.8)
    axes.axhspan(-0.2 * step, 0, color=_floor_colour(mount), lw=0)
    for number, panel in enumerate(section.panels, start=1):
        body(axes, _plate(panel), style.BLUE if number == reported else "#c4dcec")
        if mount.row_count > 1 and number == mount.row:
            label(axes, panel.at(panel.chord), f"row {number}")
    tilt = f"tilt up to ±{mount.tilt:g}°" if tracks else f"tilt {mount.tilt:g}°"
    dimension(axes, low, high, 0.6 * step, f"chord {length_text(mount.chord)}\n{tilt}")
    under = (low[0], mount.clearance)
    dimension(axes, (low[0], 0), under, 0.5 * step, f"clearance\n{length_text(mount.clearance)}")
    if mount.tilt:
        name, top = ("hub", mount.mid_height) if tracks else ("top", mount.top)
        foot = last.at(last.chord)[0]
        dimension(axes, (foot, 0), (foot, top), -0.6 * step, f"{name}\n{length_text(top)}")
    if section.is_array and mount.pitch:
        ends = (low[0], 0), (low[0] + mount.pitch, 0)
        dimension(axes, *ends, -0.6 * step, f"pitch {length_text(mount.pitch)}")
    _obstacles(axes, section)


def _building(figure: Figure, mount: Mount) -> None:
    """The array's slope, over the top of the building."""
    section, length = mount.section(), mount.support.floor_length
    panel, corners, step = section.panels[0], np.array(section.building), 0.07 * length
    eaves, ridge = corners[1:3]
    axes = sheet(figure, "Section through the roof", [eaves - (step, 0), ridge], 2 * step)
    body(axes, corners, _floor_colour(mount), behind=True)
    body(axes, _plate(panel), style.BLUE)
    low, high = (panel.at(place, panel.thickness / 2) for place in (0, panel.chord))
    name, standoff = mount.support.standoff(mount)
    gap = f"{name} {length_text(standoff)}" if standoff else "flush"
    text = f"chord {length_text(mount.chord)}\ntilt {mount.tilt:g}°, {gap}"
    dimension(axes, low, high, 0.6 * step, text)
    dimension(axes, eaves, ridge, -0.6 * step, f"roof {length_text(length)}")
    label(axes, eaves, f"eaves at {length_text(eaves[1])}", (-1, 0))
    _obstacles(axes, section)


def _floor_colour(mount: Mount) -> str:
    return _FLOOR_COLOURS.get(mount.support.name, "#dedede")


def _plate(panel: Panel) -> Floats:
    return np.array([panel.at(s * panel.chord, (t - 0.5) * panel.thickness) for s, t in box(1, 1)])


def _obstacles(axes: Axes, section: Section) -> None:
    named = set()
    for polygon in section.polygons[::-1]:
        body(axes, np.array(polygon.points), style.ORANGE)
        if polygon.name not in named:
            named.add(polygon.name)
            on_floor = section.stands(polygon) or polygon.name == "deflector"
            _label_obstacle(axes, polygon, on_floor and not section.building)


def _title(mount: Mount) -> str:
    if mount.row_count > 1:
        return f"Section through the {mount.row_count} rows"
    if mount.deep:
        return "Section through the row, and two of its endless neighbours"
    return "Section through the row"


def _label_obstacle(axes: Axes, polygon: Polygon, above: bool) -> None:
    points = np.array(polygon.points)
    size = " by ".join(map(length_text, np.ptp(points, axis=0)))
    place = (points[:, 0].mean(), points[:, 1].max() if above else points[:, 1].min())
    text = f"{style.shorten(polygon.name)}\n{size}"
    label(axes, place, text, (0, 1) if above else (0.3, -1))


def _channel(figure: Figure, channel: Channel) -> None:
    length, turn = channel.length, np.radians(channel.tilt)
    gap = max(channel.gap[0], _LEAST_GAP * length)
    turned = np.array([[np.cos(turn), np.sin(turn)], [-np.sin(turn), np.cos(turn)]])
    wall = gap / 8
    plates = [box(length, wall, 0, y) @ turned for y in (-wall, gap)]
    widened = "; the gap is not to scale" if gap > channel.gap[0] else ""
    axes = sheet(figure, f"Section along the flow{widened}", np.vstack(plates), length / 5)
    for plate in plates:
        body(axes, plate)
    gaps = " to ".join(map(length_text, sorted({min(channel.gap), max(channel.gap)})))
    dimension(axes, plates[1][3], plates[1][2], gap / 2, f"length {length_text(length)}")
    dimension(axes, plates[0][3], plates[1][0], gap / 2, f"gap {gaps}")
    label(axes, plates[0][:2].mean(axis=0), f"lower plate, at {channel.tilt:g}°", -turned[1])


def _fins(figure: Figure, fins: Fins) -> None:
    width, height, thick = fins.width, fins.fin_height, fins.fin_thickness
    step = 0.05 * max(width, 2.2 * height)
    axes = sheet(figure, "Section across the fins", box(width, height), 3 * step)
    body(axes, box(width, -0.3 * step))
    for x in np.linspace(0, width - thick, fins.fin_count):
        body(axes, box(thick, height, x))
    dimension(axes, (0, 0), (width, 0), -step, f"width {length_text(width)}")
    dimension(axes, (0, 0), (0, height), 0.6 * step, length_text(height))
    text = f"{fins.fin_count} fins, {length_text(thick)} thick and {length_text(fins.length)} long"
    label(axes, (width / 2, height + 0.2 * step), text)
