"""The weather as the panel meets it, and the span of time that each record stands for."""

import math
from typing import NamedTuple

import numpy as np

from pvtherm.solvers.compiled import inlined
from pvtherm.solvers.properties.fluid import Array

LONGEST_BRIDGE = 3600.0  # s; instants this far apart are joined, however close the others lie


class Conditions(NamedTuple):
    """The panel's surroundings at one moment."""

    irradiance: float  # W/m2 on the front, less what glancing incidence reflects
    rear_irradiance: float  # W/m2
    temp_air: float  # K
    wind_speed: float  # m/s at the reference height: the equivalent neutral wind
    heading: float  # degrees: 0 for wind from the side faced, 180 from behind
    infrared_front: float  # W/m2 falling on the face, but for what the next row returns
    infrared_back: float  # W/m2, but for that and the floor's
    steadiness: float = 1.0  # the share of the wind that keeps its heading
    rotation_index: float = 0.0  # where the row's rotation lies among those of the convection table
    neighbour_return_front: float = 0.0  # the share of its emission that the next row sends back
    neighbour_return_back: float = 0.0
    floor_view: float = 0.0  # the back's view factor to a floor that has its own balance
    floor_return: float = 0.0  # that floor's view factor to the backs
    infrared_floor: float = 0.0  # W/m2 falling on the floor from all else
    floor_sun: float = 0.0  # W/m2 that it absorbs
    temp_below: float = 0.0  # K, to which it conducts
    warming: float = 0.0  # K by which a sunlit floor warms the air on its way to the panel


COLUMN = Conditions(*range(len(Conditions._fields)))  # where `Forcing.values` holds each field


class Forcing(NamedTuple):
    """Conditions for each record of weather. Record i spans `duration[i]` s, after `time_gap[i]` s.

    If records are `means`, a record's conditions hold through its span. If they are instants, its
    span leads up to it from the record before, and conditions change linearly.
    """

    values: Array  # by record, and then by field of Conditions
    duration: Array
    time_gap: Array
    means: bool

    def column(self, name: str) -> Array:
        """One field of `Conditions`, for every record."""
        return self.values[:, Conditions._fields.index(name)]


def spans(seconds: Array, step: float | Array, means: bool) -> tuple[Array, Array]:
    """Return `duration` and `time_gap` for records at increasing times, usually `step` s apart.

    A mean covers `step`, or less if the record before is nearer. Instants are joined unless they
    are more than an hour and more than one and a half steps apart. The first gap is infinite.
    """
    elapsed = np.diff(seconds, prepend=-np.inf)
    if means:
        duration = np.minimum(elapsed, step)
    else:
        duration = np.where(elapsed <= np.maximum(LONGEST_BRIDGE, 1.5 * step), elapsed, 0.0)
    return duration, elapsed - duration


@inlined
def conditions_at(forcing: Forcing, record: int, fraction: float) -> Conditions:
    """Conditions at `fraction` of the way through a record's span."""
    values = forcing.values
    before = record if forcing.means or forcing.duration[record] == 0.0 else record - 1

    def now(column: float) -> float:
        start, end = values[before, int(column)], values[record, int(column)]
        return float((1.0 - fraction) * start + fraction * end)

    return Conditions(
        now(COLUMN.irradiance),
        now(COLUMN.rear_irradiance),
        now(COLUMN.temp_air),
        now(COLUMN.wind_speed),
        now(COLUMN.heading),
        now(COLUMN.infrared_front),
        now(COLUMN.infrared_back),
        now(COLUMN.steadiness),
        now(COLUMN.rotation_index),
        now(COLUMN.neighbour_return_front),
        now(COLUMN.neighbour_return_back),
        now(COLUMN.floor_view),
        now(COLUMN.floor_return),
        now(COLUMN.infrared_floor),
        now(COLUMN.floor_sun),
        now(COLUMN.temp_below),
        now(COLUMN.warming),
    )


@inlined
def substeps(duration: float, longest: float) -> int:
    """The number of equal steps, none over `longest`, that make up `duration`."""
    return math.ceil(duration / longest)
