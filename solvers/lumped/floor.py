"""The ground, roof or water beneath a panel, as one more heat store. Temperatures are in K.

Per square metre of it:  C dT/dt = sun - convection - radiation - U (T - T_below).

It exchanges radiation with the panel's back as grey, diffuse surfaces do, reflections included.
Its convection is the network of `solvers/problems/wind/network.py`.
"""

from typing import NamedTuple

from pvtherm.solvers.compiled import inlined
from pvtherm.solvers.constants import STEFAN_BOLTZMANN
from pvtherm.solvers.lumped.faces import (
    ACROSS,
    FLOOR,
    ConvectionTable,
    convection_coefficient,
    excess_of,
)
from pvtherm.solvers.lumped.forcing import Conditions


class Floor(NamedTuple):
    """A surface with a heat store, and a conductance to what lies below."""

    emissivity: float = 0.0
    conductance: float = 1.0  # W/(m2 K)
    heat_capacity: float = 0.0  # J/(m2 K)


class FloorStep(NamedTuple):
    """A floor during one time step, in which inertia (T - `temperature`) = stored(T) + carried."""

    floor: Floor
    temperature: float
    inertia: float = 0.0  # W/(m2 K)
    carried: float = 0.0  # W/m2
    h_air: float = 0.0  # W/(m2 K)
    h_across: float = 0.0


class FloorState(NamedTuple):
    """The floor's temperature and losses, W/m2; then what it does for each m2 of the back."""

    temperature: float
    convection: float
    radiation: float
    convection_returned: float
    radiation_returned: float
    slope_returned: float  # of their sum against the back's temperature, W/(m2 K)


@inlined
def with_convection(
    step: FloorStep, table: ConvectionTable, temp_back: float, conditions: Conditions
) -> FloorStep:
    """The step with the coefficients of the flow that a back at this temperature drives."""
    if conditions.floor_view == 0.0:
        return step
    h_air = convection_coefficient(table, FLOOR, temp_back, conditions)
    h_across = convection_coefficient(table, ACROSS, temp_back, conditions)
    return FloorStep(step.floor, step.temperature, step.inertia, step.carried, h_air, h_across)


@inlined
def floor_state(
    step: FloorStep, emissivity_back: float, temp_back: float, conditions: Conditions
) -> FloorState:
    """Solve the floor's balance under a back at `temp_back`, by Newton's method."""
    floor, view, returned = step.floor, conditions.floor_view, conditions.floor_return
    if view == 0.0:
        return FloorState(conditions.temp_below, 0.0, 0.0, 0.0, 0.0, 0.0)
    # The floor's irradiation is (direct + self_view * its emission) * reflections, where self_view
    # is the share of the floor's radiosity that the back reflects onto it again.
    cubed_back, reflectance_back = STEFAN_BOLTZMANN * temp_back**3, 1.0 - emissivity_back
    from_back = returned * (emissivity_back + reflectance_back * conditions.neighbour_return_back)
    direct = from_back * cubed_back * temp_back + conditions.infrared_floor
    direct += returned * reflectance_back * conditions.infrared_back
    self_view = returned * reflectance_back * view
    reflections = 1.0 / max(1.0 - (1.0 - floor.emissivity) * self_view, 1e-9)
    absorbing = floor.emissivity * reflections
    emitting = absorbing * (1.0 - self_view)

    gained = conditions.floor_sun + floor.conductance * conditions.temp_below + absorbing * direct
    gained += step.h_air * (conditions.temp_air + conditions.warming) + step.h_across * temp_back
    gained += step.inertia * step.temperature + step.carried
    linear = floor.conductance + step.h_air + step.h_across + step.inertia
    temperature, cubed, resistance = step.temperature, 0.0, 0.0
    for _ in range(30):
        cubed = STEFAN_BOLTZMANN * temperature**3
        resistance = 1.0 / (linear + 4 * emitting * cubed)  # m2 K/W
        rise = (gained - (linear + emitting * cubed) * temperature) * resistance
        emitted = cubed * (temperature + 4 * rise)
        temperature += rise
        if abs(rise) < 0.1:  # which leaves an error under 1e-4 K
            break

    convection = step.h_air * excess_of(temperature, conditions)
    convection += step.h_across * (temperature - temp_back)
    reaching = view / returned * step.h_across / max(step.h_air + step.h_across, 1e-9)
    taken, reflecting = emissivity_back * view, (1.0 - floor.emissivity) * reflections
    # How far the floor's temperature follows the back's.
    follows = (step.h_across + absorbing * 4 * from_back * cubed_back) * resistance
    slope = reaching * ((step.h_air + step.h_across) * follows - step.h_across)
    slope += 4 * taken * (absorbing * cubed * follows + reflecting * from_back * cubed_back)
    return FloorState(
        temperature,
        convection,
        emitting * emitted - absorbing * direct,
        reaching * convection,
        taken * (absorbing * emitted + reflecting * direct),
        slope,
    )
