"""A cooled module, as the numbers that its model needs."""

from typing import NamedTuple

from pvtherm.solvers.lumped.air_side import AirSide
from pvtherm.solvers.lumped.laws import Array

THERMOSIPHON, FINS, PUMPED = range(3)
DAYLIGHT = 50.0  # W/m2, above which a pump or fan may run


class Supply(NamedTuple):
    """What is given to a rig, beside the weather."""

    flow: float  # kg/s through a pump; a fan may run while this is positive
    temp_inlet: float  # K; NaN follows the air
    sun: float  # W that the cooler absorbs


class Rig(NamedTuple):
    """A module with a jacket on one face: a sheet of liquid, an absorber, or a finned plate.

    Heat passes from the cells through the laminate, any bond and any film into the jacket. From
    there it leaves with the liquid or by the fins, and through the jacket's outer face: the glass
    cover of a sheet of liquid, any insulation on an absorber, or the fins' tips.
    """

    mode: int  # THERMOSIPHON, FINS or PUMPED
    face: int  # the one that has the jacket
    area: float  # m2
    parts: Array  # the ring's geometry; with fins, only the panel's wall capacity counts
    liquid: Array  # the values of a LiquidTable
    laws: Array  # from tabulate_laws
    air: AirSide  # the cooler's, or the fins'
    exposure: Array  # wind at those over the wind at 10 m: by heading, and then the mean
    laminate_resistance: float  # m2 K/W, from the cells to the module's face
    cover_emissivity: float  # of the jacket's outer face
    cover_resistance: float = 0.0  # m2 K/W, from the jacket to that face
    contact_resistance: float = 0.0  # m2 K/W
    sheet_resistance: float = 0.0  # m2 K/W, along an absorber to its tubes
    wetted: float = 1.0  # the area of the film on the module, over the module's
    influence: float = 0.0  # the influence coefficient between the film's walls; see `faces_at`
    transmittance: float = 1.0
    wall_resistance: float = 0.0  # K/W, of the cooler's walls
    pipe_heat_loss: float = 0.0  # W/(m K)
    minor_loss: float = 0.0
    supply_pressure_drop: float = 0.0  # Pa
    pump_efficiency: float = 1.0
    thermostat: bool = True  # the pump runs only in daylight, and while it would cool
    heat: float = 0.0  # W; if positive, it replaces the sunlight and the faces' losses
