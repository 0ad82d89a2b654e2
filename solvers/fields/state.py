"""Flow, turbulence and heat together, and the iteration that advances them."""

from collections.abc import Mapping
from functools import partial
from itertools import combinations

import numpy as np

from pvtherm.geometry.mesh import Floats
from pvtherm.solvers.compiled import kernel
from pvtherm.solvers.fields.domain import Domain
from pvtherm.solvers.fields.flow import Flow
from pvtherm.solvers.fields.heat import Heat
from pvtherm.solvers.fields.inertia import Inertia
from pvtherm.solvers.fields.problem import Vector, component, evaluate
from pvtherm.solvers.fields.turbulence import Turbulence
from pvtherm.solvers.threads import together


class State:
    """Every unknown of a problem that has fluid in it.

    `first` gives first values for some of them, in place of the problem's.
    """

    def __init__(self, domain: Domain, first: Mapping[str, Floats] | None = None) -> None:
        self.domain = domain
        self.problem = problem = domain.problem
        first = first or {}
        self.flow = Flow(self.domain)
        self.heat = Heat(self.domain)
        self.turbulence = None
        if problem.turbulence is not None:
            self.turbulence = Turbulence(self.domain, problem.turbulence)
        # Without buoyancy the flow does not feel the temperature, which need not keep pace.
        self.passive = problem.gravity is None and self.turbulence is not None
        self._force = self._in_cells(problem.force)
        self._buoyancy = -problem.fluid.expansion * self._in_cells(problem.gravity or (0.0, 0.0))
        start = {name: first[name] for name in self.unknowns() if name in first}
        if self.turbulence and "omega" in start:  # in the sublayer it is the same in any flow
            start["omega"] = np.maximum(start["omega"], self.turbulence.viscous_omega)
        self.load(start)
        if "flux" not in first:
            self.flow.restart()
            self.refresh()

    def _in_cells(self, vector: Vector) -> Floats:
        grid = self.domain.fluid
        parts = (component(vector, axis) for axis in range(grid.dimensions))
        return np.column_stack([evaluate(part, grid.centres) for part in parts])

    def unknowns(self) -> dict[str, Floats]:
        """The arrays that the iteration changes. After writing to them, call `refresh`."""
        flow = self.flow
        arrays = {name: part.values for name, part in flow.components.items()}
        arrays["excess"] = self.heat.excess.values
        arrays |= {"pressure": flow.pressure, "flux": flow.flux, "slip": flow.slip}
        if self.turbulence:
            arrays |= {"k": self.turbulence.k.values, "omega": self.turbulence.omega.values}
        return arrays

    def load(self, arrays: Mapping[str, Floats]) -> None:
        """Overwrite some of the unknowns."""
        unknowns = self.unknowns()
        for name, values in arrays.items():
            unknowns[name][:] = values
        self.refresh(heat="excess" in arrays or not self.passive)

    def refresh(self, heat: bool = True) -> None:
        """Bring everything that follows from the unknowns up to date."""
        self.flow.refresh()
        if self.turbulence:
            self.turbulence.refresh(self.flow)
        if heat:
            self.pass_flow_to_heat()
            self.heat.excess.refresh(self.heat.diffusivity)

    def pass_flow_to_heat(self) -> None:
        """Give the temperature the present fluxes and eddies."""
        self.heat.follow(self.flow.flux, self.turbulence.heat_eddy() if self.turbulence else None)

    def primary(self) -> dict[str, Floats]:
        """A copy of the velocity components and the temperature excess."""
        unknowns = self.unknowns()
        return {name: unknowns[name].copy() for name in (*self.flow.components, "excess")}

    def temperature_scale(self) -> float:
        """The largest temperature excess, K."""
        return max(float(np.abs(self.heat.excess.values).max()), 1e-9)

    def change_since(self, before: Mapping[str, Floats]) -> float:
        """The greatest rms change among the `primary` fields, over their scales."""
        scales = dict.fromkeys(self.flow.components, self.problem.speed)
        scales["excess"] = self.temperature_scale()
        now = self.unknowns()
        changes = [np.sqrt(np.mean((now[n] - before[n]) ** 2)) / scales[n] for n in scales]
        return float(np.max(changes))

    def instability(self) -> Floats:
        """Minus the square of the buoyancy frequency in each fluid cell, 1/s2."""
        slope = self.heat.excess.gradient[: self.domain.wet]
        return -np.einsum("ci,ci->c", self._buoyancy, slope)

    def _buoyant_production(self) -> Floats:
        """The production of k by buoyancy, over the eddy diffusivity of heat, 1/s2.

        Shear turns the eddies' heat flux along an upright wall, where it does work against
        gravity: the generalised gradient diffusion hypothesis.
        """
        if self.turbulence is None or self.problem.gravity is None:
            return np.zeros(self.domain.wet)
        slope = self.heat.excess.gradient[: self.domain.wet]
        strained = _strain_between(self._buoyancy, self.flow.gradients(), slope)
        return self.instability() + 1.5 * self.turbulence.eddy / self.turbulence.k.values * strained

    def throughput(self) -> Floats:
        """The volume that flows through each fluid cell, m2/s."""
        return self.domain.fluid.sum_over_faces(np.abs(self.flow.flux)) / 2

    def relaxation(self, courant: float) -> Floats:
        """Cell volume over a pseudo-time step that the flow and the buoyancy can bear, m2/s."""
        slopes = self.flow.gradients()
        invariant = sum(
            slopes[i][:, j] * slopes[j][:, i] - slopes[i][:, i] * slopes[j][:, j]
            for i, j in combinations(range(len(slopes)), 2)
        )
        stretching = np.sqrt(np.maximum(invariant, 0))  # where nothing flows through
        buoyancy_frequency = np.sqrt(np.abs(self.instability()))
        rate = self.problem.speed / self.problem.length / 6 + stretching + buoyancy_frequency / 2
        return self.throughput() / courant + self.domain.fluid.volumes * rate

    def iterate(self, inertia: Inertia, heat: bool = True) -> None:
        """Advance the flow, the turbulence and (with `heat`) the temperature once each."""
        force = self._force
        if self.problem.gravity is not None:
            force = force + self._buoyancy * self.heat.excess.values[: self.domain.wet, None]
        self.flow.advance(self.turbulence.face_eddy if self.turbulence else None, force, inertia)
        production = self._buoyant_production()

        def advance_turbulence() -> None:
            if self.turbulence:
                self.turbulence.advance(self.flow, production, inertia)
                self.turbulence.refresh(self.flow)

        if heat and self.flow.grid.dimensions == 3:  # with the last eddies, heat need not wait
            self.pass_flow_to_heat()
            together(self.domain.wet, advance_turbulence, partial(self.heat.advance, inertia))
            return
        advance_turbulence()
        if heat:
            self.pass_flow_to_heat()
            self.heat.advance(inertia)


@kernel
def _strain_between(left: Floats, slopes: tuple[Floats, ...], right: Floats) -> Floats:
    """2 left_i S_ij right_j in each cell, with S the rate of strain."""
    result = np.zeros(len(left))
    for i in range(len(slopes)):
        slope = slopes[i]
        for c in range(len(result)):
            for j in range(len(slopes)):
                result[c] += slope[c, j] * (left[c, i] * right[c, j] + left[c, j] * right[c, i])
    return result
