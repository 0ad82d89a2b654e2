"""The fins study's entry in the table."""

from pvtherm.studies.study import Check, Entry, Run, Study


def _solver() -> Run:
    from pvtherm.studies.fins.run import run

    return run


def _checker() -> Check:
    from pvtherm.studies.fins.check import check

    return check


def _methods(summary: Entry) -> dict[str, Entry]:
    return {kind: summary[kind] for kind in ("field", "correlation") if summary.get(kind)}


def _rows(summary: Entry) -> list[Entry]:
    points = summary["points"]
    return [
        {**values, "source": f"{point['label']}: {kind}" if len(points) > 1 else kind}
        for point in points
        for kind, values in _methods(point).items()
    ]


FINS = Study(
    _solver,
    _checker,
    reads=("air", "fins"),
    labels=("source",),
    results=("h", "efficiency", "conductance", "pressure_drop"),
    rows=_rows,
    groups=_methods,
    instead={"mounting": "Set fins.tilt."},
)
