"""The terms of a module's energy balance, per square metre, in kelvin."""

from typing import NamedTuple

from pvtherm.solvers.compiled import inlined
from pvtherm.solvers.constants import RATED_IRRADIANCE
from pvtherm.solvers.electrical import output
from pvtherm.solvers.lumped.faces import ConvectionTable, face_loss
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
) -> tuple[float, float, float, float]:
    """Loss from a face that lies `resistance` m2 K/W outside a layer at `temp_inner`.

    Returns convection and radiation in W/m2, the slope of their sum against `temp_inner`, and the
    face's temperature, which Newton's method finds.
    """
    temp_face = temp_inner
    convection = radiation = slope = 0.0
    for _ in range(30):
        convection, radiation, slope = face_loss(table, face, emissivity, temp_face, conditions)
        mismatch = temp_inner - temp_face - resistance * (convection + radiation)
        change = mismatch / (1.0 + resistance * slope)
        if abs(change) < 1e-5:
            break
        temp_face += change
    return convection, radiation, slope / (1.0 + resistance * slope), temp_face
