"""Reading from one solved wind what a convection law needs."""

from collections.abc import Sequence

from pvtherm.geometry.section.shape import Section
from pvtherm.solvers.convection.sample import RowSample, Sample
from pvtherm.solvers.fields.solution import Fields
from pvtherm.solvers.problems.wind.exposure import Exposure
from pvtherm.solvers.problems.wind.local_wind import speeds_near_rows
from pvtherm.solvers.problems.wind.network import networks, open_roof

USUAL_SPEED = 4.0  # m/s at 10 m; the wind near the rows is read at this one


def read_sample(section: Section, exposure: Exposure, fields: Fields, refine: float) -> Sample:
    """The sample of isothermal rows, with its `rows` in order from upwind."""
    chord, speed, air = section.panels[0].chord, exposure.wind.speed, exposure.air
    unread = [None] * len(section.rows)
    forced = not exposure.buoyancy
    winds = speeds_near_rows(section, fields) if forced and speed == USUAL_SPEED else unread
    h_open_roof: float | None = None
    warming: Sequence[float | None] = unread
    if section.roof and forced:
        h_open_roof, warming = open_roof(section, fields)
    rows = map(RowSample, networks(section, fields), winds, warming)
    return Sample(
        speed=speed,
        yaw=exposure.yaw,
        reynolds=speed * chord / air.kinematic_viscosity,
        rayleigh=0.0 if forced else float(air.rayleigh(exposure.excess, chord)),
        refine=refine,
        rows=dict(zip(section.rows, rows, strict=True)),
        h_open_roof=h_open_roof,
    )
