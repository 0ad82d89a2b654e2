"""The wind study's entry in the table."""

from pvtherm.studies.study import Entry, Study


def _rows(summary: Entry) -> list[Entry]:
    """A line for each row of each point, with the yaw only where there is any."""
    points = summary["points"]
    oblique = any(point.get("yaw") for point in points)
    return [
        {**point, **row, "yaw": point["yaw"] if oblique else None}
        for point in points
        for row in (point["rows"] if "row" in point else [{}])
    ]


def _named_points(summary: Entry) -> dict[str, Entry]:
    """Name the points by what differs between them, so that a swept speed keeps its column."""
    points, groups = summary["points"], {}
    speeds, yaws = (len({point.get(key) for point in points}) > 1 for key in ("speed", "yaw"))
    for point in points:
        name = point["onto"]
        if speeds:
            name += f"-{point['speed']:g}"
        if yaws:
            name += f"-yaw{point['yaw']:g}"
        groups[name if len(points) > 1 else ""] = point
    return groups


WIND = Study(
    solver="pvtherm.studies.wind.run:run",
    checker="pvtherm.studies.wind.check:check",
    reads=("module", "mounting", "roof", "wind", "surface", "air"),
    labels=("speed", "onto", "yaw", "row"),
    results=("h_front", "h_back", "h_roof", "gap_speed", "normal_force", "temp_mean", "cells"),
    rows=_rows,
    groups=_named_points,
)
