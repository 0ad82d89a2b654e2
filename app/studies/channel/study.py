"""The channel study's entry in the table."""

from pvtherm.studies.study import Check, Entry, Run, Study


def _solver() -> Run:
    from pvtherm.studies.channel.run import run

    return run


def _checker() -> Check:
    from pvtherm.studies.channel.check import check

    return check


def _numbered_points(summary: Entry) -> dict[str, Entry]:
    points = summary["points"]
    return {f"point{n}" if len(points) > 1 else "": p for n, p in enumerate(points, start=1)}


CHANNEL = Study(
    _solver,
    _checker,
    reads=("module", "air", "channel"),
    labels=("gap", "reynolds", "elenbaas"),
    results=("nusselt_field", "nusselt_correlation", "h", "temp_wall_max", "pressure_drop"),
    rows=lambda summary: summary["points"],
    groups=_numbered_points,
    instead={"mounting": "Set channel.tilt."},
)
