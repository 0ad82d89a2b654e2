"""The energy study's entry in the table."""

from pvtherm.studies.study import Check, Entry, Run, Study


def _solver() -> Run:
    from pvtherm.studies.energy.run import run

    return run


def _checker() -> Check:
    from pvtherm.studies.energy.check import check

    return check


def _designs(summary: Entry) -> list[Entry]:
    designs = summary["designs"]
    order = dict.fromkeys(["uncooled", *summary.get("ranking", []), *designs])
    return [{"design": name} | designs[name] for name in order]


ENERGY = Study(
    _solver,
    _checker,
    reads=("module", "mounting", "weather", "cooling", "convection", "balance"),
    labels=("design",),
    results=("energy_wh", "thermal_loss_wh", "gain_wh", "temp_cell_max", "mass"),
    rows=_designs,
    groups=lambda summary: summary["designs"],
    instead={
        "wind": "Wind comes from the weather file, or weather.wind_speed.",
        "air": "The air's temperature comes from the weather file.",
        "surface": "Sunlight comes from the weather file.",
        "channel": 'For a cooler, write [cooling.NAME] with type = "channel".',
        "fins": 'For a cooler, write [cooling.NAME] with type = "fins".',
        "loop": 'For a cooler, write [cooling.NAME] with type = "thermosiphon".',
    },
)
