"""What no energy balance can give. A result beyond these bounds is a fault, and is never returned.

The bounds come from the laws of thermodynamics alone, so they hold for any mounting and any
convection law. They are wide: they catch the impossible, and do not vouch for the rest.
"""

import math
from collections.abc import Mapping

import numpy as np

from pvtherm.solvers.constants import STEFAN_BOLTZMANN, ZERO_CELSIUS
from pvtherm.solvers.errors import ImpossibleResultError
from pvtherm.solvers.lumped.forcing import Array, Forcing
from pvtherm.solvers.lumped.panel import Panel

_SHARES = {
    "floor_view": "the back's view factor to the floor",
    "floor_return": "the floor's view factor to the backs",
    "neighbour_return_front": "the front's view factor to the next row",
    "neighbour_return_back": "the back's view factor to the next row",
}
_QUADRATURE = 1e-3  # by which a view factor's integral may pass 0 or 1
_MARGIN = 2.0  # K


def check_views(forcing: Forcing) -> None:
    """Refuse a view factor that lies outside 0 to 1, or is no number."""
    for name, words in _SHARES.items():
        shares = forcing.column(name)
        wrong = shares[~(np.abs(shares - 0.5) <= 0.5 + _QUADRATURE)]
        if wrong.size:
            raise ImpossibleResultError(f"{words} comes out at {wrong[0]:.3g}")


def check_cells(
    panel: Panel, forcing: Forcing, temp_cell: Array, coldest_start: float = math.inf
) -> None:
    """Refuse cells that are colder than all that they can lose heat to, or are no number.

    `coldest_start` is the lowest temperature, in K, at which the module or a liquid starts.
    """
    if not np.isfinite(temp_cell).all():
        raise ImpossibleResultError("the cells' temperature is not a number")
    # An output that ignores the light takes heat from the cells, as no real module can.
    least = 0.0 if panel.fixed_output else min(_surroundings(forcing).min(), coldest_start)
    if temp_cell.min() < least - _MARGIN:
        raise ImpossibleResultError(
            f"the cells come out at {temp_cell.min() - ZERO_CELSIUS:.0f} C, though nothing round "
            f"them is colder than {least - ZERO_CELSIUS:.0f} C"
        )


def check_uncooled(
    panel: Panel, forcing: Forcing, series: Mapping[str, Array], start: float | None
) -> None:
    """Refuse an uncooled module's `series`, from a temperature `start` in K, if it is impossible.

    The cells cannot be hotter than if their front alone, at its least h, had to lose the strongest
    sun to the hottest of their surroundings. Nor can they yield more than the light that they get.
    """
    temp_cell = series["temp_cell"]
    check_cells(panel, forcing, temp_cell, start or math.inf)
    hottest = max(_surroundings(forcing).max(), series["temp_floor"].max(), start or 0.0)
    escaping = 1 - forcing.column("neighbour_return_front").max()
    radiation = 4 * panel.emissivity_front * escaping * STEFAN_BOLTZMANN * hottest**3
    conductance = max(series["h_front"].min() + radiation, 1e-9)
    sunlight = forcing.column("irradiance").max() + forcing.column("rear_irradiance").max()
    most = hottest + sunlight * (panel.resistance_front + 1 / conductance)
    if temp_cell.max() > most + _MARGIN:
        raise ImpossibleResultError(
            f"the cells come out at {temp_cell.max() - ZERO_CELSIUS:.0f} C, though the sun cannot "
            f"warm them beyond {most - ZERO_CELSIUS:.0f} C"
        )
    if not panel.fixed_output and series["electrical"].max() > sunlight + 1e-6:
        raise ImpossibleResultError("the module yields more power than the light that falls on it")


def _surroundings(forcing: Forcing) -> Array:
    """The least and greatest temperature, K, of the air, of what lies below, and of the infrared.

    The infrared's is that of the black body which would send as much from the same directions.
    """
    column = forcing.column
    air, floor_view = column("temp_air"), column("floor_view")
    over_floor = floor_view > 0
    on_back = column("infrared_back") + floor_view * STEFAN_BOLTZMANN * air**4
    found = [air, air + column("warming"), column("temp_below")[over_floor]]
    for infrared, open_share in (
        (column("infrared_front"), 1 - column("neighbour_return_front")),
        (on_back, 1 - column("neighbour_return_back")),
        (column("infrared_floor")[over_floor], 1 - column("floor_return")[over_floor]),
    ):
        seen = open_share > _QUADRATURE
        found.append(np.sqrt(np.sqrt(infrared[seen].clip(0) / open_share[seen] / STEFAN_BOLTZMANN)))
    return np.array([(values.min(), values.max()) for values in found if values.size])
