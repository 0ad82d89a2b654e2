"""The fins study's entry in the table."""

from pvtherm.studies.study import Entry, Study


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
    solver="pvtherm.studies.fins.run:run",
    checker="pvtherm.studies.fins.check:check",
    reads=("air", "fins"),
    labels=("source",),
    results=("h", "efficiency", "conductance", "pressure_drop"),
    rows=_rows,
    groups=_methods,
    instead={"mounting": "Set fins.tilt."},
)
