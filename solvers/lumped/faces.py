"""Heat lost by one face of a panel, by convection and radiation.

Any convection law is sampled once onto a table, so that a time step costs the same few
multiplications whether the law is a constant or a fit to field solutions.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple, cast

import numpy as np
from numpy.typing import ArrayLike

from pvtherm.solvers.compiled import inlined
from pvtherm.solvers.constants import STEFAN_BOLTZMANN
from pvtherm.solvers.convection.flow import HEADING_STEP, HEADINGS, PATHS, Flow
from pvtherm.solvers.lumped.forcing import Conditions, Forcing
from pvtherm.solvers.properties.air import air_properties
from pvtherm.solvers.properties.fluid import Array

# The places of PATHS: not plain integers, for each of which numba would compile a function anew.
FRONT, BACK, FLOOR, ACROSS = cast(tuple[int, int, int, int], np.arange(4))

PathLaw = Callable[[str, Flow], ArrayLike]  # h of one of PATHS, W/(m2 K)

AIR_STEP = 20.0  # K
SPEED_STEP = 1 / 16  # of the square root of m/s
EXCESS_STEP = 1 / 4  # of the signed square root of K
LOWEST_EXCESS, HIGHEST_EXCESS = -8.0, 14.0  # so the table runs from -64 to 196 K


class ConvectionTable(NamedTuple):
    """h by path, rotation, air temperature, wind speed, temperature excess and heading.

    After the last heading comes the mean over them all.
    """

    h: Array
    coldest_air: float  # K


def tabulate(
    laws: Sequence[PathLaw],
    pressure: float,
    coldest_air: float,
    hottest_air: float,
    fastest: float,
    paths: int = len(PATHS),
) -> ConvectionTable:
    """Sample each rotation's law, for air in the given range (K) and winds up to `fastest` m/s.

    Where there is no floor, the first two `paths` are enough.
    """
    first, last = math.floor(coldest_air / AIR_STEP), math.floor(hottest_air / AIR_STEP) + 1
    speed_roots = SPEED_STEP * np.arange(math.floor(math.sqrt(fastest) / SPEED_STEP) + 2)
    excess_roots = np.arange(LOWEST_EXCESS, HIGHEST_EXCESS + EXCESS_STEP / 2, EXCESS_STEP)
    temp_air, speed, excess, _ = np.meshgrid(
        AIR_STEP * np.arange(first, last + 1),
        speed_roots**2,
        excess_roots * np.abs(excess_roots),
        HEADINGS,
        indexing="ij",
        sparse=True,
    )
    film = air_properties(temp_air + excess / 2, pressure)  # type: ignore[arg-type]
    h = np.empty((paths, len(laws), temp_air.size, speed.size, excess.size, len(HEADINGS) + 1))
    for path, rotation in np.ndindex(paths, len(laws)):
        values = h[path, rotation]
        values[..., :-1] = laws[rotation](PATHS[path], Flow(HEADINGS, speed, excess, film))
        values[..., -1] = np.trapezoid(values[..., :-1], HEADINGS) / 180
    return ConvectionTable(h, AIR_STEP * first)


def tabulate_for(
    laws: Sequence[PathLaw], pressure: float, forcing: Forcing, fastest: float = 0.0
) -> ConvectionTable:
    """The table that covers a forcing, and winds up to `fastest` m/s in any case."""
    temp_air, wind, floor = map(forcing.column, ("temp_air", "wind_speed", "floor_view"))
    covered = temp_air.min(), temp_air.max(), max(wind.max(), fastest)
    return tabulate(laws, pressure, *covered, len(PATHS) if floor.any() else 2)


@inlined
def _locate(position: float, nodes: int) -> tuple[int, float]:
    """The interval that holds `position` on an axis of unit steps, and how far into it."""
    inside = min(position, nodes - 1.0) if position > 0.0 else 0.0
    index = min(int(inside), nodes - 2)
    return index, inside - index


@inlined
def _interpolate(
    table: ConvectionTable, face: int, excess: float, conditions: Conditions
) -> tuple[float, float]:
    """h, and the slope of h * excess against excess.

    On the table's axes, s, i, j, k and n are the nodes below, and onward, x, y, z and turn are the
    shares of the way to the next.
    """
    root = math.copysign(math.sqrt(abs(excess)), excess)
    shape, steadiness = table.h.shape, conditions.steadiness
    i, x = _locate((conditions.temp_air - table.coldest_air) / AIR_STEP, shape[2])
    j, y = _locate(math.sqrt(conditions.wind_speed) / SPEED_STEP, shape[3])
    k, z = _locate((root - LOWEST_EXCESS) / EXCESS_STEP, shape[4])
    n, turn = _locate(conditions.heading / HEADING_STEP, shape[5] - 1)
    s = int(conditions.rotation_index)
    onward = conditions.rotation_index - s
    below = above = 0.0
    for ds in range(2 if onward > 0.0 and s + 1 < shape[1] else 1):
        for di in range(2):
            for dj in range(2):
                corner = (onward if ds else 1.0 - onward) * (x if di else 1.0 - x)
                corner *= y if dj else 1.0 - y
                for dk in range(2):
                    first = table.h[face, s + ds, i + di, j + dj, k + dk, n]
                    second = table.h[face, s + ds, i + di, j + dj, k + dk, n + 1]
                    mean = table.h[face, s + ds, i + di, j + dj, k + dk, shape[5] - 1]
                    value = corner * (mean + steadiness * (first + turn * (second - first) - mean))
                    below, above = (below, above + value) if dk else (below + value, above)
    h = below + z * (above - below)
    return h, max(h + 0.5 * root * (above - below) / EXCESS_STEP, 0.5 * h)


@inlined
def at_heading(values: Array, conditions: Conditions) -> float:
    """Interpolate values that are listed by heading, with their mean last."""
    n, turn = _locate(conditions.heading / HEADING_STEP, len(values) - 1)
    headed = values[n] + turn * (values[n + 1] - values[n])
    return float(values[-1] + conditions.steadiness * (headed - values[-1]))


@inlined
def excess_of(temperature: float, conditions: Conditions) -> float:
    """Over the air that reaches the panel, K."""
    return temperature - conditions.temp_air - conditions.warming


@inlined
def convection_coefficient(
    table: ConvectionTable, face: int, temp_face: float, conditions: Conditions
) -> float:
    """h of a face at `temp_face` K, W/(m2 K)."""
    return _interpolate(table, face, excess_of(temp_face, conditions), conditions)[0]


@inlined
def face_loss(
    table: ConvectionTable, face: int, emissivity: float, temp_face: float, conditions: Conditions
) -> tuple[float, float, float]:
    """Convection and net radiation from a grey face, W/m2, and the slope of their sum, W/(m2 K)."""
    excess = excess_of(temp_face, conditions)
    h, slope = _interpolate(table, face, excess, conditions)
    if face == FRONT:
        incoming, escaping = conditions.infrared_front, 1.0 - conditions.neighbour_return_front
    else:
        incoming, escaping = conditions.infrared_back, 1.0 - conditions.neighbour_return_back
    cubed = escaping * STEFAN_BOLTZMANN * temp_face * temp_face * temp_face
    return h * excess, emissivity * (cubed * temp_face - incoming), slope + 4 * emissivity * cubed
