"""The weather as the panel meets it, and the span of time that each row stands for."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pvtherm.solvers.compiled import inlined

Array = NDArray[np.float64]

LONGEST_BRIDGE = 3600.0  # s; instants this far apart are joined, however close the others lie


class Conditions(NamedTuple):
    """The panel's surroundings at one moment."""

    irradiance: float  # W/m2 on the front, less what glancing incidence reflects
    rear_irradiance: float  # W/m2
    temp_air: float  # K
    wind_speed: float  # m/s at 10 m: the log-law wind that is as strong at the panel, gusts and all
    heading: float  # degrees: 0 for wind from the side faced, 180 from behind
    infrared_front: float  # W/m2 falling on the face, but for what is mirrored
    infrared_back: float  # W/m2, but for that and the floor's
    steadiness: float = 1.0  # the share of the wind that keeps its heading
    stance: float = 0.0  # where the row's tilt lies among those of the convection table
    mirror_front: float = 0.0  # the share of a black body's emission that the next row sends back
    mirror_back: float = 0.0
    floor_view: float = 0.0  # the back's view factor to a floor that has its own balance
    floor_return: float = 0.0  # that floor's view factor to the backs
    infrared_floor: float = 0.0  # W/m2 falling on the floor from all else
    floor_sun: float = 0.0  # W/m2 that it absorbs
    temp_below: float = 0.0  # K, to which it conducts
    warming: float = 0.0  # K by which a sunlit floor warms the air on its way to the panel


class Forcing(NamedTuple):
    """Conditions row by row. Row i accounts for `duration[i]` s, after `gap[i]` s of no data.

    If rows are `means`, a row's conditions hold through its span. If they are instants, its span
    leads up to it from the row before, and conditions change linearly.
    """

    values: Array  # a row of Conditions for each row of weather
    duration: Array
    gap: Array
    means: bool

    def column(self, name: str) -> Array:
        """One field of `Conditions`, for every row."""
        return self.values[:, Conditions._fields.index(name)]


def spans(seconds: Array, step: float | Array, means: bool) -> tuple[Array, Array]:
    """Return `duration` and `gap` for rows at increasing times, usually `step` s apart.

    A mean covers `step`, or less if the row before is nearer. Instants are joined unless they are
    more than an hour and more than one and a half steps apart. The first gap is infinite.
    """
    elapsed = np.diff(seconds, prepend=-np.inf)
    if means:
        duration = np.minimum(elapsed, step)
    else:
        duration = np.where(elapsed <= np.maximum(LONGEST_BRIDGE, 1.5 * step), elapsed, 0.0)
    return duration, elapsed - duration


@inlined
def conditions_at(forcing: Forcing, row: int, fraction: float) -> Conditions:
    """Conditions at `fraction` of the way through a row's span."""
    v = forcing.values
    before = row if forcing.means or forcing.duration[row] == 0.0 else row - 1
    rest = 1.0 - fraction
    return Conditions(
        rest * v[before, 0] + fraction * v[row, 0],
        rest * v[before, 1] + fraction * v[row, 1],
        rest * v[before, 2] + fraction * v[row, 2],
        rest * v[before, 3] + fraction * v[row, 3],
        rest * v[before, 4] + fraction * v[row, 4],
        rest * v[before, 5] + fraction * v[row, 5],
        rest * v[before, 6] + fraction * v[row, 6],
        rest * v[before, 7] + fraction * v[row, 7],
        rest * v[before, 8] + fraction * v[row, 8],
        rest * v[before, 9] + fraction * v[row, 9],
        rest * v[before, 10] + fraction * v[row, 10],
        rest * v[before, 11] + fraction * v[row, 11],
        rest * v[before, 12] + fraction * v[row, 12],
        rest * v[before, 13] + fraction * v[row, 13],
        rest * v[before, 14] + fraction * v[row, 14],
        rest * v[before, 15] + fraction * v[row, 15],
        rest * v[before, 16] + fraction * v[row, 16],
    )


@inlined
def substeps(duration: float, longest: float) -> int:
    """The number of equal steps, none over `longest`, that make up `duration`."""
    return math.ceil(duration / longest)
