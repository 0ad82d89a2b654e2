"""A roof that no module covers, through time."""

from typing import NamedTuple

from numpy.typing import ArrayLike

from pvtherm.solvers.lumped.balance import simulate
from pvtherm.solvers.lumped.faces import ConvectionLaw, tabulate_for
from pvtherm.solvers.lumped.floor import Floor
from pvtherm.solvers.lumped.forcing import Array, Conditions, Forcing
from pvtherm.solvers.lumped.panel import Panel
from pvtherm.solvers.properties.fluid import Fluid
from pvtherm.solvers.surroundings.conditions import Roofing

_AIR, _REAR = map(Conditions._fields.index, ("temp_air", "rear_irradiance"))


class OpenRoof(NamedTuple):
    """The surface's temperature in each row, K, and the error of its energy balance."""

    temperature: Array
    balance_error: float


def simulate_roof(
    floor: Floor,
    roofing: Roofing,
    law: ConvectionLaw,
    forcing: Forcing,
    pressure: float,
    steady: bool,
) -> OpenRoof:
    """The roof obeys the balance of a panel that yields nothing, and whose back meets the inside.

    U (T - T_inside) is a loss U (T - T_air) from that back, less a gain U (T_inside - T_air).
    """

    def faces(path: str, heading: Array, speed: Array, excess: Array, air: Fluid) -> ArrayLike:
        return law("roof", heading, speed, excess, air) if path == "front" else floor.conductance

    values = forcing.values.copy()
    values[:, _REAR] = floor.conductance * (roofing.temp_inside - values[:, _AIR])
    sheet = Panel(
        absorptance=roofing.absorptance,
        absorptance_back=1.0,
        efficiency=0.0,
        temperature_coefficient=0.0,
        fixed_output=False,
        emissivity_front=floor.emissivity,
        emissivity_back=0.0,
        resistance_front=0.0,
        resistance_back=0.0,
        heat_capacity=floor.heat_capacity,
        insulated_back=False,
    )
    forcing = forcing._replace(values=values)
    history = simulate(sheet, tabulate_for([faces], pressure, forcing), forcing, steady)
    return OpenRoof(history.rows["temp_cell"], history.balance_error)
