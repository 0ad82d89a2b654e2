"""A roof that no module covers, through time."""

from numpy.typing import ArrayLike

from pvtherm.solvers.lumped.balance import simulate
from pvtherm.solvers.lumped.faces import ConvectionLaw, tabulate_for
from pvtherm.solvers.lumped.floor import Floor, Roofing
from pvtherm.solvers.lumped.forcing import Array, Forcing
from pvtherm.solvers.lumped.panel import Panel
from pvtherm.solvers.properties.fluid import Fluid


def simulate_roof(
    floor: Floor,
    roofing: Roofing,
    law: ConvectionLaw,
    forcing: Forcing,
    pressure: float,
    steady: bool,
) -> Array:
    """The surface's temperature in each row, K.

    The roof obeys the balance of a panel that yields nothing, and whose back meets the inside:
    U (T - T_inside) is a loss U (T - T_air) from that back, less a gain U (T_inside - T_air).
    """

    def faces(path: str, heading: Array, speed: Array, excess: Array, air: Fluid) -> ArrayLike:
        return law("roof", heading, speed, excess, air) if path == "front" else floor.conductance

    forcing = forcing._replace(values=forcing.values.copy())
    from_inside = floor.conductance * (roofing.temp_inside - forcing.column("temp_air"))
    forcing.column("rear_irradiance")[:] = from_inside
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
    table = tabulate_for([faces], pressure, forcing)
    return simulate(sheet, table, forcing, steady).rows["temp_cell"]
