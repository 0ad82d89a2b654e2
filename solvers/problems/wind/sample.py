"""Reading from one solved wind what a convection law needs."""

from collections.abc import Sequence
from dataclasses import replace

from pvtherm.geometry.section.shape import Section
from pvtherm.solvers.convection.sample import RowSample, Sample
from pvtherm.solvers.fields.solution import Fields
from pvtherm.solvers.problems.wind.exposure import Exposure
from pvtherm.solvers.problems.wind.floor import with_warm_floor
from pvtherm.solvers.problems.wind.local_wind import speeds_near_rows
from pvtherm.solvers.problems.wind.network import networks, open_roof, tile_networks

USUAL_SPEED = 4.0  # m/s at 10 m; the wind near the rows is read at this one


def read_sample(section: Section, exposure: Exposure, fields: Fields, refine: float) -> Sample:
    """The sample of isothermal rows, with its `rows` in order from upwind."""
    forced = not exposure.buoyancy
    sample = _read(section, exposure, fields, refine, with_roof=forced)
    if not forced or exposure.wind.speed != USUAL_SPEED:
        return sample
    winds = zip(sample.rows.items(), speeds_near_rows(section, fields), strict=True)
    return replace(sample, rows={n: replace(row, wind_near=wind) for (n, row), wind in winds})


def read_with_tiles(
    section: Section, exposure: Exposure, fields: Fields, refine: float, tiles: tuple[int, int]
) -> Sample:
    """The same with any open roof, and with each of so many modules up and along a table."""
    return _read(section, exposure, fields, refine, with_roof=True, tiles=tiles)


def _read(
    section: Section,
    exposure: Exposure,
    fields: Fields,
    refine: float,
    with_roof: bool,
    tiles: tuple[int, int] = (0, 0),
) -> Sample:
    chord, speed, air = section.panels[0].chord, exposure.wind.speed, exposure.air
    h_open_roof: float | None = None
    warming: Sequence[float | None] = [None] * len(section.rows)
    if section.roof and with_roof:
        h_open_roof, warming = open_roof(section, fields)
    warm, rows = with_warm_floor(section, fields), {}
    for place, up_slope in enumerate(networks(section, fields, warm)):
        each = tile_networks(section, fields, warm, place, tiles)
        rows[section.rows[place]] = RowSample(up_slope, None, warming[place], each)
    return Sample(
        speed=speed,
        yaw=exposure.yaw,
        reynolds=speed * chord / air.kinematic_viscosity,
        rayleigh=float(air.rayleigh(exposure.excess, chord)) if exposure.buoyancy else 0.0,
        refine=refine,
        rows=rows,
        h_open_roof=h_open_roof,
    )
