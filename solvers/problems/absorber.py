"""Conduction from the cells to the liquid, across the laminate, adhesive, sheet and tube."""

import numpy as np

from pvtherm.geometry.absorber import absorber_mesh
from pvtherm.solvers.absorber import USUAL_LOSS, Absorber
from pvtherm.solvers.constants import RATED_TEMPERATURE
from pvtherm.solvers.fields.control import Control
from pvtherm.solvers.fields.problem import Problem, Solid, Wall
from pvtherm.solvers.fields.solution import Fields, Solution
from pvtherm.solvers.fields.solve import solve
from pvtherm.solvers.properties.air import air_properties
from pvtherm.solvers.properties.solids import Laminate

_HEAT = 750.0  # W/m2 in the cells, as in full sun. The problem is linear.


def solve_absorber(
    absorber: Absorber, laminate: Laminate, film: float, refine: float = 1.0
) -> Solution:
    """Solve the section with liquid and air at 25 C, and a `film` in W/(m2 K) on the tube's wall.

    Its value "resistance" is the mean cell's excess over the flux that reaches the liquid, m2 K/W.
    """
    layers = [(layer.thickness, layer.conductivity) for layer in laminate.layers]
    layers.append((absorber.adhesive_thickness, absorber.adhesive_conductivity))
    solids = {f"layer{number}": Solid(k) for number, (_, k) in enumerate(layers)}
    cells = f"layer{laminate.cell_index}"
    depth, k = layers[laminate.cell_index]
    solids[cells] = Solid(k, gain=lambda temperature: (_HEAT / depth, 0.0))
    problem = Problem(
        absorber_mesh(absorber.shape, [thickness for thickness, _ in layers], refine),
        air_properties(RATED_TEMPERATURE),
        {
            "wetted": Wall(RATED_TEMPERATURE, film),
            "front": Wall(RATED_TEMPERATURE, USUAL_LOSS),
            "closed": Wall(),
        },
        speed=1.0,
        length=absorber.shape.pitch,
        temperature=RATED_TEMPERATURE,
        solids=solids | {"metal": Solid(absorber.conductivity)},
    )

    def monitor(fields: Fields) -> dict[str, float]:
        region = fields.domain.region(cells)
        excess = np.average(fields.arrays["excess"][region], weights=fields.volumes[region])
        flux = -fields.surface("wetted").heat / (absorber.shape.pitch / 2)
        return {"resistance": float(excess / flux)}

    return solve(problem, monitor, Control(mode="steady"))
