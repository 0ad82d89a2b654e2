"""The loop study's entry in the table."""

from pvtherm.studies.study import Check, Run, Study


def _solver() -> Run:
    from pvtherm.studies.loop.run import run

    return run


def _checker() -> Check:
    from pvtherm.studies.loop.check import check

    return check


LOOP = Study(
    _solver,
    _checker,
    reads=("module", "mounting", "roof", "convection", "balance", "loop"),
    results=("mass_flow", "temp_inlet", "temp_outlet", "temp_cell_mean", "temp_cell_max"),
    instead={
        "wind": "Set loop.wind_speed.",
        "air": "Set loop.temp_air.",
        "surface": "Set loop.irradiance.",
    },
)
