"""Liquid that flows round a ring of four parts: up the panel, riser, cooler, and downcomer.

Each part is a chain of cells. In a cell, m cp dT/dx = source - uptake T, which is integrated
exactly. Heat storage enters as an implicit term in both. So a steady state has no discretisation
error, and a transient is conservative and never overshoots, whatever the flow and the step.
Temperatures here are excesses over a datum, which is the air's temperature.
"""

import math
from typing import NamedTuple

import numpy as np
from numba.extending import register_jitable

from pvtherm.solvers.constants import GRAVITY
from pvtherm.solvers.correlations.pipe import darcy_friction
from pvtherm.solvers.lumped.laws import Array
from pvtherm.solvers.properties.liquids import DENSITY_DEFICIT, lookup

PARTS = ("panel", "riser", "cooler", "downcomer")
PART_COUNT = len(PARTS)
PANEL, RISER, COOLER, DOWNCOMER = range(PART_COUNT)
FIRST_CELL = (0, 24, 28, 52, 56)  # of each part, and the number of cells
STRIPS, CELLS = FIRST_CELL[RISER], FIRST_CELL[PART_COUNT]
STILL = 1e-10  # kg/s; a smaller flow is raised to this, so that nothing divides by zero

# Columns of `parts`, the geometry: m, m, m, m2, Darcy f Re, and J/K of wall.
LENGTH, RISE, DIAMETER, SECTION, LAMINAR, WALL_CAPACITY = range(6)


class Ring(NamedTuple):
    """The ring during one time step. Arrays run over its cells or its parts, going forward."""

    parts: Array
    source: Array  # W, by cell
    uptake: Array  # W/K for each cell of a part
    density: Array  # kg/m3, by part
    viscosity: Array  # Pa s, by part
    excess: Array  # K, the mean of each cell: the result
    entering: Array  # K, the excess that enters each part: the result


def new_ring(parts: Array) -> Ring:
    """Allocate a ring with this geometry."""
    source, excess = np.zeros((2, CELLS))
    uptake, density, viscosity, entering = np.zeros((4, PART_COUNT))
    return Ring(parts, source, uptake, density, viscosity, excess, entering)


@register_jitable
def cell_count(part: int) -> int:
    """The number of cells in a part."""
    return FIRST_CELL[part + 1] - FIRST_CELL[part]


@register_jitable
def part_mean(values: Array, part: int) -> float:
    """The mean over a part of values given by cell."""
    total = 0.0
    for cell in range(FIRST_CELL[part], FIRST_CELL[part + 1]):
        total += values[cell]
    return total / cell_count(part)


@register_jitable
def pass_through(ring: Ring, part: int, capacity_rate: float, excess: float) -> float:
    """Carry liquid through a part at m cp = `capacity_rate` W/K, and return its leaving excess."""
    ring.entering[part] = excess
    rate = abs(capacity_rate)
    ntu = ring.uptake[part] / rate
    if ntu < 1e-5:
        mean_kept, mean_gain = 1.0 - ntu / 2, (0.5 - ntu / 6) / rate
    else:
        mean_kept = -math.expm1(-ntu) / ntu
        mean_gain = (1.0 - mean_kept) / ring.uptake[part]
    kept, gain = 1.0 - ntu * mean_kept, mean_kept / rate
    first, last = FIRST_CELL[part], FIRST_CELL[part + 1] - 1
    for count in range(last - first + 1):
        cell = first + count if capacity_rate > 0.0 else last - count
        ring.excess[cell] = mean_kept * excess + mean_gain * ring.source[cell]
        excess = kept * excess + gain * ring.source[cell]
    return excess


@register_jitable
def circulate(ring: Ring, capacity_rate: float) -> None:
    """Solve the closed ring. A lap is linear in its start, so a trial lap finds the true one."""
    ntu = 0.0
    for part in range(PART_COUNT):
        ntu += ring.uptake[part] * cell_count(part) / abs(capacity_rate)
    excess = 0.0
    for _ in range(2):
        for count in range(PART_COUNT):
            part = count if capacity_rate > 0.0 else DOWNCOMER - count
            excess = pass_through(ring, part, capacity_rate, excess)
        excess /= -math.expm1(-ntu)


@register_jitable
def buoyancy(ring: Ring, liquid: Array, datum: float) -> float:
    """The weight of the liquid, integrated round the ring, as a forward pressure in Pa."""
    total = 0.0
    for part in range(PART_COUNT):
        deficit = 0.0
        for cell in range(FIRST_CELL[part], FIRST_CELL[part + 1]):
            deficit += lookup(liquid, DENSITY_DEFICIT, datum + ring.excess[cell])
        total += deficit * ring.parts[part, RISE] / cell_count(part)
    return GRAVITY * total


@register_jitable
def reynolds(ring: Ring, part: int, flow: float) -> float:
    """Re in a part, on its hydraulic diameter."""
    flux = max(abs(flow), STILL) / ring.parts[part, SECTION]
    return flux * ring.parts[part, DIAMETER] / ring.viscosity[part]


@register_jitable
def dynamic_pressure(ring: Ring, part: int, flow: float) -> float:
    """Half of density times speed squared in a part, in Pa, with the sign of the flow."""
    return flow * abs(flow) / (2 * ring.density[part] * ring.parts[part, SECTION] ** 2)


@register_jitable
def friction(ring: Ring, part: int, flow: float) -> float:
    """Pressure lost to the walls of a part, Pa."""
    factor = darcy_friction(reynolds(ring, part, flow), ring.parts[part, LAMINAR])
    slenderness = ring.parts[part, LENGTH] / ring.parts[part, DIAMETER]
    return factor * slenderness * dynamic_pressure(ring, part, flow)


@register_jitable
def pressure_loss(ring: Ring, minor_loss: float, flow: float) -> float:
    """Friction all round the ring, and the minor losses, which refer to the riser. In Pa."""
    total = minor_loss * dynamic_pressure(ring, RISER, flow)
    for part in range(PART_COUNT):
        total += friction(ring, part, flow)
    return total


@register_jitable
def buoyant_flow(
    ring: Ring,
    liquid: Array,
    datum: float,
    heat_capacity: float,
    minor_loss: float,
    guess: float,
    old_flow: float,
    frequency: float,
) -> float:
    """The flow, in kg/s, at which buoyancy meets the losses and the liquid's inertia.

    `frequency` is one over the time step, or 0 in a steady state. Several flows may balance: the
    search follows the unbalanced pressure from `guess`, as the liquid would, and then closes in
    by the Illinois method. The ring is left solved at the flow returned.
    """
    inertia = 0.0
    for part in range(PART_COUNT):
        inertia += frequency * ring.parts[part, LENGTH] / ring.parts[part, SECTION]
    tolerance = 1e-3 if frequency > 0.0 else 1e-9
    flow = guess if abs(guess) > 1e-6 else 1e-6
    stride = max(0.02 * abs(flow), 1e-5)
    other = last = flow
    other_imbalance = last_imbalance = 0.0
    bracketed = False
    for attempt in range(200):
        circulate(ring, math.copysign(max(abs(flow), STILL), flow) * heat_capacity)
        imbalance = buoyancy(ring, liquid, datum) - pressure_loss(ring, minor_loss, flow)
        imbalance -= inertia * (flow - old_flow)
        if imbalance * last_imbalance < 0.0:
            other, other_imbalance = last, last_imbalance
            bracketed = True
        elif attempt > 0:
            other_imbalance /= 2
        last, last_imbalance = flow, imbalance
        if bracketed:
            change = imbalance * (other - flow) / (imbalance - other_imbalance)
        else:
            change = math.copysign(stride, imbalance)
            stride *= 3
        if imbalance == 0.0 or abs(change) < tolerance * abs(flow) + 1e-9:
            break
        flow += change
    return last
