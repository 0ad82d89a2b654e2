"""The loop study's entry in the table."""

from pvtherm.studies.study import Study

LOOP = Study(
    solver="pvtherm.studies.loop.run:run",
    checker="pvtherm.studies.loop.check:check",
    reads=("module", "mounting", "roof", "convection", "balance", "loop"),
    results=("mass_flow", "temp_inlet", "temp_outlet", "temp_cell_mean", "temp_cell_max"),
    instead={
        "wind": "Set loop.wind_speed.",
        "air": "Set loop.temp_air.",
        "surface": "Set loop.irradiance.",
    },
)
