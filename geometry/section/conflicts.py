"""Why a section cannot be meshed."""

import shapely

from pvtherm.geometry.section.shape import Polygon, Section

LEAST_GAP = 0.002  # m; outlines that are nearer than this count as touching
_LEAST_SIDE = 0.001  # m
_GAP = f"{LEAST_GAP * 1e3:g} mm"


def conflict(section: Section) -> str | None:
    """Name the first outline that crosses or touches itself, the ground or another."""
    for body in section.polygons:
        if fault := _own_fault(body):
            return f'"{body.name}" {fault}'
    shapes = [(f'"{body.name}"', shapely.Polygon(body.points)) for body in section.polygons]
    for row, panel in enumerate(section.panels, start=1):
        plate = shapely.LineString([panel.at(0), panel.at(panel.chord)]).buffer(panel.thickness / 2)
        shapes.append(("the panel" if len(section.panels) == 1 else f"row {row}", plate))
    outlines = [shape for _, shape in shapes]
    near = shapely.STRtree(outlines).query(outlines, "dwithin", LEAST_GAP * 0.999)
    for first, second in sorted(pair for pair in near.T.tolist() if pair[0] < pair[1]):
        (name, shape), (other_name, other) = shapes[first], shapes[second]
        verb = "crosses" if shape.intersection(other).area > 1e-12 else "touches"
        return f"{name} {verb} {other_name}: leave {_GAP} or more between them"
    return None


def _own_fault(body: Polygon) -> str | None:
    ring = shapely.LinearRing(body.points)
    if not ring.is_simple or not shapely.Polygon(ring).area > 0:
        return "crosses or touches itself: list its corners in turn round the outline"
    if shapely.minimum_clearance(ring) < _LEAST_SIDE * 0.999:
        return f"is under {_LEAST_SIDE * 1e3:g} mm thick, or has corners that close: enlarge it"
    heights = [y for _, y in body.points]
    if min(heights) < 0:
        return "crosses the ground: give no corner a height below 0"
    on_ground = [y == 0 for y in heights]
    feet = sum(now and not on_ground[i - 1] for i, now in enumerate(on_ground))
    if any(0 < y < LEAST_GAP for y in heights) or sum(on_ground) == 1 or feet > 1:
        return f"touches the ground: stand it on one side, at a height of 0, or lift it by {_GAP}"
    return None
