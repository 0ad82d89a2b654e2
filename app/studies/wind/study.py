"""The wind study's entry in the table."""

from pvtherm.studies.study import Check, Entry, Run, Study


def _solver() -> Run:
    from pvtherm.studies.wind.run import run

    return run


def _checker() -> Check:
    from pvtherm.studies.wind.check import check

    return check


def _named_points(summary: Entry) -> dict[str, Entry]:
    """Name the points by what differs between them, so that a swept speed keeps its column."""
    points = summary["points"]
    if len(points) == 1:
        return {"": points[0]}
    one_speed = len({point["speed"] for point in points}) == 1
    return {p["onto"] if one_speed else f"{p['onto']}-{p['speed']:g}": p for p in points}


WIND = Study(
    _solver,
    _checker,
    reads=("module", "mounting", "wind", "surface", "air"),
    labels=("speed", "onto"),
    results=("h_front", "h_back", "normal_force", "temp_mean", "cells"),
    rows=lambda summary: summary["points"],
    groups=_named_points,
)
