"""The channel study's entry in the table."""

from pvtherm.studies.study import Entry, Study


def _numbered_points(summary: Entry) -> dict[str, Entry]:
    points = summary["points"]
    return {f"point{n}" if len(points) > 1 else "": p for n, p in enumerate(points, start=1)}


CHANNEL = Study(
    solver="pvtherm.studies.channel.run:run",
    checker="pvtherm.studies.channel.check:check",
    reads=("module", "air", "channel"),
    labels=("gap", "reynolds", "elenbaas"),
    results=("nusselt_field", "nusselt_correlation", "h", "temp_wall_max", "pressure_drop"),
    rows=lambda summary: summary["points"],
    groups=_numbered_points,
    instead={"mounting": "Set channel.tilt."},
)
