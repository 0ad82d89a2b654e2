"""The terms of a module's energy balance, per square metre, in kelvin."""

from typing import NamedTuple

from pvtherm.solvers.compiled import inlined
from pvtherm.solvers.constants import RATED_IRRADIANCE
from pvtherm.solvers.electrical import output
from pvtherm.solvers.lumped.faces import BACK, ConvectionTable, face_loss
from pvtherm.solvers.lumped.floor import Floor, FloorStep, floor_state, with_convection
from pvtherm.solvers.lumped.forcing import Conditions


class Panel(NamedTuple):
    """A module as one heat store at the cells, behind a resistance to each face."""

    absorptance: float
    absorptance_back: float
    efficiency: float  # at the rated temperature
    temperature_coefficient: float  # 1/K
    fixed_output: bool  # output ignores irradiance, as in some hand calculations
    emissivity_front: float
    emissivity_back: float
    resistance_front: float  # m2 K/W
    resistance_back: float  # m2 K/W
    heat_capacity: float  # J/(m2 K)
    insulated_back: bool
    bifaciality: float = 0.0
    floor: Floor = Floor()


@inlined
def absorbed(panel: Panel, conditions: Conditions) -> float:
    """Sunlight absorbed through both faces, W/m2."""
    rear = 0.0 if panel.insulated_back else conditions.rear_irradiance
    return panel.absorptance * conditions.irradiance + panel.absorptance_back * rear


@inlined
def on_cells(panel: Panel, conditions: Conditions) -> float:
    """The light on the front that would give the output of the light on both faces, W/m2."""
    rear = 0.0 if panel.insulated_back else conditions.rear_irradiance
    return conditions.irradiance + panel.bifaciality * rear


@inlined
def electrical(panel: Panel, irradiance: float, temp_cell: float) -> float:
    """The panel's output, W/m2."""
    light = RATED_IRRADIANCE if panel.fixed_output else irradiance
    return output(panel.efficiency, panel.temperature_coefficient, light, temp_cell)


@inlined
def loss_through(
    table: ConvectionTable,
    face: int,
    emissivity: float,
    resistance: float,
    temp_inner: float,
    conditions: Conditions,
    below: FloorStep,
) -> tuple[float, float, float, float]:
    """Loss from a face that lies `resistance` m2 K/W outside a layer at `temp_inner`.

    Returns the loss in W/m2, its slope against `temp_inner`, and the temperatures of the face and
    the floor, which Newton's method finds.
    """
    temp_face, temp_floor, loss, slope = temp_inner, below.temperature, 0.0, 0.0
    if face == BACK:
        below = with_convection(below, table, temp_inner, conditions)
    for _ in range(30):
        convection, radiation, slope = face_loss(table, face, emissivity, temp_face, conditions)
        loss = convection + radiation
        if face == BACK:
            floor = floor_state(below, emissivity, temp_face, conditions)
            loss -= floor.convection_returned + floor.radiation_returned
            slope, temp_floor = slope - floor.slope_returned, floor.temperature
        change = (temp_inner - temp_face - resistance * loss) / (1.0 + resistance * slope)
        if abs(change) < 1e-5:
            break
        temp_face += change
    return loss, slope / (1.0 + resistance * slope), temp_face, temp_floor
