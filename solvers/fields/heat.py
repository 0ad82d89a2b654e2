"""One temperature field through the fluid and the solids.

The unknown is the excess over the problem's temperature. Every term is divided by the fluid's
heat capacity per volume, so that conductivities become diffusivities.
"""

from dataclasses import replace

import numpy as np

from pvtherm.geometry.mesh import Floats, Indices
from pvtherm.solvers.fields import linear
from pvtherm.solvers.fields.domain import Domain
from pvtherm.solvers.fields.factors import Factors
from pvtherm.solvers.fields.inertia import Inertia
from pvtherm.solvers.fields.problem import Gain, Inlet, Lid, Opening, Profile, Wall, evaluate
from pvtherm.solvers.fields.transport import Condition, Scalar, Scheme
from pvtherm.solvers.fields.turbulence import eddy_diffusivity


class Heat:
    """The temperature excess, with the face fluxes and diffusivities that carry it."""

    def __init__(self, domain: Domain) -> None:
        problem, grid = domain.problem, domain.whole
        self.domain, self.grid = domain, grid
        self.capacity = problem.fluid.density * problem.fluid.heat_capacity
        self.mass = grid.volumes.copy()
        self._heating = evaluate(problem.heating, grid.centres) * grid.volumes / self.capacity
        self._dispersal = evaluate(problem.dispersal, grid.centres) * grid.volumes
        self._gains: list[tuple[Gain, Indices, Floats]] = []
        for name, solid in problem.solids.items():
            cells = domain.region(name)
            self.mass[cells] *= solid.capacity / self.capacity
            if solid.gain is not None:
                self._gains.append((solid.gain, cells, grid.volumes[cells]))
        sides = grid.faces.neighbour, grid.faces.owner[grid.boundary]
        beyond = np.concatenate(sides).astype(np.intp)
        for name, wall in problem.boundaries.items():
            if isinstance(wall, Wall) and wall.gain is not None:
                faces = domain.faces[name]
                self._gains.append((wall.gain, beyond[faces], grid.areas[faces]))

        # Conduction crosses the owner's and the neighbour's part of each step in series.
        self.owner_resistance = (1 - grid.faces.weight) / self._conductivity(grid.faces.owner)
        resistance = self.owner_resistance + grid.faces.weight / self._conductivity(beyond)
        self._molecular = 1 / resistance
        self.diffusivity = self._molecular.copy()
        self.flux = np.zeros(len(grid.areas))
        start = self._excess(problem.initial_temperature, grid.centres)
        self.excess = Scalar(grid, start, self._condition(), Scheme.BOUNDED)
        self.excess.refresh(self.diffusivity)

    def _excess(self, temperature: Profile | None, points: Floats) -> Floats:
        ambient = self.domain.problem.temperature
        return evaluate(ambient if temperature is None else temperature, points) - ambient

    def _conductivity(self, cells: np.ndarray) -> Floats:
        """Diffusivity along each face's normal, in the given cell beside it."""
        problem, grid = self.domain.problem, self.grid
        result = np.full(len(cells), problem.fluid.conductivity)
        for name, solid in problem.solids.items():
            inside = np.isin(cells, self.domain.region(name))
            normal = grid.faces.normal[inside] / grid.areas[inside, None]
            aligned = (normal[:, :2] @ solid.axis) ** 2 + (normal[:, 2:] ** 2).sum(1)
            across = solid.conductivity if solid.across is None else solid.across
            result[inside] = aligned * solid.conductivity + (1 - aligned) * across
        return result / self.capacity

    def _condition(self) -> Condition:
        grid, boundary = self.grid, self.grid.boundary
        condition = Condition.closed(grid)
        areas = grid.areas[boundary] / self.capacity
        self._outer = np.zeros(len(areas))  # the conductance outside each face that has one
        for wall, faces, points in self.domain.patches_of(grid, Wall):
            condition.value[faces] = self._excess(wall.temperature, points)
            condition.inflow[faces] = evaluate(wall.heat_flux, points) * areas[faces]
            if wall.coefficient is not None:
                self._outer[faces] = wall.coefficient * areas[faces]
            elif wall.temperature is not None:
                condition.fixed[faces] = 1
        for patch, faces, points in self.domain.patches(grid):
            if isinstance(patch, Inlet | Opening):
                condition.value[faces] = self._excess(patch.temperature, points)
                condition.fixed[faces] = isinstance(patch, Inlet)
            elif isinstance(patch, Lid):
                condition.fixed[faces] = 1
        self._filmed = np.flatnonzero(self._outer)
        self._put_in_series(condition)
        return condition

    def _put_in_series(self, condition: Condition) -> None:
        """A wall's outer coefficient meets a conductance inside that follows the eddies."""
        faces, outer = self._filmed + self.grid.inner, self._outer[self._filmed]
        inner = self.diffusivity[faces] * self.grid.faces.reach[faces]
        condition.fixed[self._filmed] = outer / (outer + inner)

    def carry(self, flux: Floats, diffusivity: Floats) -> None:
        """Take the volume fluxes and diffusivities of all faces from another solution."""
        self.flux[:], self.diffusivity[:] = flux, diffusivity
        self._put_in_series(self.excess.condition)

    def follow(self, flux: Floats, eddy: Floats | None) -> None:
        """Take the volume fluxes and eddy viscosities of the fluid's faces."""
        faces = slice(None) if self.grid is self.domain.fluid else self.domain.fluid_faces
        self.flux[faces] = flux
        if eddy is not None:
            problem = self.domain.problem
            if problem.turbulent_prandtl:
                mixing = eddy / problem.turbulent_prandtl
            else:
                mixing = eddy_diffusivity(eddy, problem.fluid.diffusivity)
            self.diffusivity[faces] = self._molecular[faces] + mixing
            self._put_in_series(self.excess.condition)

    def sources(self) -> tuple[Floats, Floats]:
        """Each cell's heat gain, as `constant - slope * excess` near the present temperature."""
        constant, slope = self._heating.copy(), self._dispersal.copy()
        for gain, cells, sizes in self._gains:
            excess = self.excess.values[cells]
            value, derivative = gain(excess + self.domain.problem.temperature)
            np.add.at(constant, cells, (value - derivative * excess) * sizes / self.capacity)
            np.add.at(slope, cells, -derivative * sizes / self.capacity)
        return constant, slope

    def advance(self, inertia: Inertia) -> None:
        """One iteration."""
        if self.domain.problem.gravity is None:  # a passive scalar can take longer steps
            inertia = replace(inertia, relaxation=inertia.relaxation / 10)
        linear.solve(self._system(inertia), self.excess.values, 0.2)
        self.excess.refresh(self.diffusivity)

    def catch_up(self, inertia: Inertia, renew: bool) -> None:
        """Jump nearly to the steady temperature in the present flow.

        Sweeps are slow to carry heat round a closed eddy. In a plane this takes exact factors
        instead, and keeps them until it is told to `renew` them. In space it takes many steps.
        """
        system = self._system(replace(inertia, relaxation=inertia.relaxation / 1000))
        if self.grid.dimensions == 3:
            linear.solve(system, self.excess.values, 0.05, 40)
        else:
            if renew:
                self._factors = Factors(self.grid, system.diagonal, system.upper, system.lower)
            linear.solve(system, self.excess.values, 0.2, 2, self._factors)
        self.excess.refresh(self.diffusivity)

    def _system(self, inertia: Inertia) -> linear.System:
        system = self.excess.system(self.flux, self.diffusivity)
        constant, slope = self.sources()
        system.source[:] += constant
        system.diagonal[:] += slope
        inertia.add("excess", system, self.excess.values, self.mass)
        return system

    def implicit_flows(self) -> Floats:
        """Upwind convection and conduction between centres, out of each face's owner."""
        faces, boundary = self.grid.faces, self.grid.boundary
        values, condition = self.excess.values, self.excess.condition
        inside = values[faces.owner]
        beyond = np.concatenate([values[faces.neighbour], condition.value])
        conducted = self.diffusivity * faces.reach * (inside - beyond)
        fixed = condition.fixed
        conducted[boundary] = fixed * conducted[boundary] - (1 - fixed) * condition.inflow
        return self.flux * np.where(self.flux > 0, inside, beyond) + conducted

    def flows(self) -> Floats:
        """All the heat that leaves each face's owner."""
        return self.implicit_flows() + self.excess.deferred(self.flux, self.diffusivity)

    def face_excess(self) -> Floats:
        """The excess on each face, continuous in heat flux where two materials meet."""
        faces, inner, values = self.grid.faces, self.grid.inner, self.excess.values
        inside = values[faces.owner[:inner]]
        share = (self.owner_resistance * self._molecular)[:inner]
        return np.concatenate(
            [inside + share * (values[faces.neighbour] - inside), self.excess.boundary]
        )
