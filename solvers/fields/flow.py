"""Velocity and pressure: one pressure-correction iteration on collocated cells.

The velocity's response to pressure comes from solving the momentum equation for a uniform
gradient (SIMPLEX: Van Doormaal and Raithby 1985). It shapes the path to the answer but not the
answer, so it is kept, with the solver of the pressure equation, over many iterations.
Pressure is kinematic (m2/s2) and excludes the hydrostatic part. On a plane mesh nothing varies
along z, so the velocity that way, w, meets no pressure: it is carried and diffused, like heat.
"""

from functools import partial

import numpy as np

from pvtherm.geometry.mesh import Floats
from pvtherm.solvers.compiled import kernel
from pvtherm.solvers.fields import linear
from pvtherm.solvers.fields.domain import Domain
from pvtherm.solvers.fields.factors import pressure_solver
from pvtherm.solvers.fields.grid import Faces, lengths
from pvtherm.solvers.fields.inertia import Inertia
from pvtherm.solvers.fields.problem import (
    Inlet,
    Lid,
    Opening,
    Profile,
    Slip,
    Vector,
    Wall,
    component,
    evaluate,
)
from pvtherm.solvers.fields.transport import Condition, Scalar, Scheme, gradient, interpolate
from pvtherm.solvers.threads import together

_CONSERVING_CYCLES = 8


class Flow:
    """The velocity, pressure and face volume fluxes of the fluid."""

    def __init__(self, domain: Domain) -> None:
        problem, grid = domain.problem, domain.fluid
        self.grid = grid
        self.viscosity = np.full(len(grid.areas), problem.fluid.kinematic_viscosity)
        self._normals = grid.faces.normal[grid.boundary] / grid.areas[grid.boundary, None]
        self._boundary_cells = grid.faces.owner[grid.boundary].astype(np.intp)
        starts = [*problem.initial_velocity[:2], problem.initial_spanwise]
        if grid.dimensions == 3 and problem.initial_spanwise is None:
            starts[2] = component(problem.initial_velocity, 2)
        self.components = {
            name: self._component(domain, axis, start)
            for axis, (name, start) in enumerate(zip("uvw", starts, strict=True))
            if start is not None
        }
        self.u, self.v = self.components["u"], self.components["v"]
        self.w = self.components.get("w")
        self.driven = list(self.components.values())[: grid.dimensions]  # by the pressure

        self._open = np.zeros(len(self._normals), bool)
        self._outside = np.zeros(len(self._normals))
        for opening, faces, points in domain.patches_of(grid, Opening):
            self._open[faces] = True
            self._outside[faces] = evaluate(opening.pressure, points) / problem.fluid.density
        self._given_flux = np.zeros(len(self._normals))
        for _, faces, _ in domain.patches_of(grid, Inlet):
            given = np.column_stack([part.condition.value for part in self.driven])
            self._given_flux[faces] = (given * grid.faces.normal[grid.boundary]).sum(1)[faces]
        # A triangle in a corner has too few neighbours to extrapolate from.
        quadrilateral = ~grid.triangular[self._boundary_cells]
        self._extrapolation = grid.faces.step[grid.boundary] * quadrilateral[:, None]

        # The correction leaves out the oblique part of each face, and would overshoot by as much.
        oblique = lengths(grid.faces.oblique) / lengths(grid.faces.step)
        self._correction_reach = grid.faces.reach + oblique

        # Short pressure waves meet viscosity, not inertia (Cahouet and Chabard 1988).
        self._local_response = 0.5 * problem.fluid.kinematic_viscosity / grid.volumes
        self.pressure = np.zeros(len(grid.volumes))
        self.pressure_gradient = np.zeros((len(grid.volumes), grid.dimensions))
        self.flux = np.zeros(len(grid.areas))
        self.slip = np.zeros(len(grid.areas))  # the flux, less that of the interpolated velocity
        self._response = np.zeros(len(grid.volumes))
        self.stale = True  # whether the response to pressure must be worked out anew

    def _component(self, domain: Domain, axis: int, start: Profile) -> Scalar:
        condition = Condition.closed(self.grid)
        given: Vector
        for patch, faces, points in domain.patches(self.grid):
            match patch:
                case Wall():
                    given = patch.velocity
                case Inlet():
                    given = (*patch.velocity[:2], patch.spanwise)
                case Lid():
                    given = (patch.speed, 0.0, patch.spanwise)
                case Slip() if axis < self.grid.dimensions:
                    condition.fixed[faces] = self._normals[faces, axis] ** 2
                    continue
                case _:
                    continue
            condition.fixed[faces] = 1
            condition.value[faces] = evaluate(component(given, axis), points)
        values = evaluate(start, self.grid.centres)
        return Scalar(self.grid, values, condition, Scheme.LINEAR_UPWIND)

    def restart(self) -> None:
        """Derive the fluxes from new cell values, and make them conserve mass."""
        self.refresh()
        self.flux[:] = self._interpolated_flux()
        self._prepare_correction(np.full(len(self.pressure), 1e-9))
        self._correct()
        self.conserve_mass()
        self.refresh()
        self.stale = True

    def conserve_mass(self) -> None:
        """Remove from the fluxes the last of the imbalance that one cycle of multigrid leaves."""
        for _ in range(_CONSERVING_CYCLES if self.grid.dimensions == 3 else 0):
            correction = self._solve_pressure(-self.grid.net_outflow(self.flux))
            _correct_flux(self.grid.faces, self._conductance, correction, self.flux)

    def refresh(self) -> None:
        """Bring boundary values and gradients up to date."""
        boundary, cells = self.grid.boundary, self._boundary_cells
        entering = np.minimum(self.flux[boundary], 0) / self.grid.areas[boundary]
        for axis, part in enumerate(self.driven):
            np.copyto(part.condition.value, entering * self._normals[:, axis], where=self._open)
        inside = self.pressure[cells] + (self.pressure_gradient[cells] * self._extrapolation).sum(1)
        self.boundary_pressure = np.where(self._open, self._outside - entering**2 / 2, inside)
        *_, self.pressure_gradient = together(
            len(self.pressure),
            *(partial(part.refresh, self.viscosity) for part in self.components.values()),
            partial(gradient, self.grid.faces, self.pressure, self.boundary_pressure),
        )

    def advance(self, eddy: Floats | None, force: Floats, inertia: Inertia) -> None:
        """One iteration, given the faces' eddy viscosity and the force per mass in each cell."""
        grid, cells = self.grid, len(self.pressure)
        pressures = self.pressure, self.boundary_pressure, self.pressure_gradient
        source, *systems = together(
            cells,
            partial(self._forces, eddy, force),
            *(partial(part.system, self.flux, self.viscosity) for part in self.components.values()),
        )
        for axis, (name, part) in enumerate(self.components.items()):
            if axis < grid.dimensions:
                systems[axis].source[:] += source[:, axis]
            inertia.add(name, systems[axis], part.values)
        if self.stale:
            self._prepare(systems[0])

        def improve(axis: int, part: Scalar) -> None:
            # Viscous flows couple distant cells, and need more than sweeps.
            if eddy is None and axis < grid.dimensions:
                linear.solve(systems[axis], part.values, 0.1)
            else:
                linear.smooth(systems[axis], part.values, inertia.sweeps)

        together(cells, *(partial(improve, *each) for each in enumerate(self.components.values())))
        smooth, misfit = together(
            cells, self._interpolated_flux, partial(_pressure_misfit, grid.faces, *pressures)
        )
        flux = smooth + self._damping * (inertia.past.get("slip", 0.0) - misfit)
        # Entering fluid loses pressure as it speeds up, which damps each change of its flux.
        flux[grid.boundary] += self._open * self._boundary_share * (self.flux - flux)[grid.boundary]
        self.flux[:] = flux
        imbalance, correction = self._correct()
        self.pressure += correction - imbalance * self._local_response
        self.refresh()
        if inertia.unsteady:
            self.slip[:] = self.flux - self._interpolated_flux()

    def _forces(self, eddy: Floats | None, force: Floats) -> Floats:
        """On each cell, over the density: all but what the components' own equations hold."""
        faces, source = self.grid.faces, self.grid.volumes[:, None] * force
        _add_pressure(faces, self.pressure, self.boundary_pressure, self.pressure_gradient, source)
        if eddy is not None:
            _add_transposed_stress(faces, eddy, self.gradients(), source)
        return source

    def gradients(self) -> tuple[Floats, ...]:
        """Of each component of the velocity that the pressure drives."""
        return tuple(part.gradient for part in self.driven)

    def _interpolated_flux(self) -> Floats:
        boundary, values = self.grid.boundary, tuple(part.values for part in self.driven)
        flux = _carried_flux(self.grid.faces, values, self.gradients())
        flux[boundary] = np.where(self._open, flux[boundary], self._given_flux)
        return flux

    def _prepare(self, momentum: linear.System) -> None:
        """Work out how the velocity answers to pressure, from the momentum equation."""
        grid = self.grid
        local = grid.volumes / momentum.diagonal
        response = np.maximum(local, self._response)
        linear.solve(momentum._replace(source=grid.volumes), response, 0.02, 100)
        self._prepare_correction(np.maximum(response, local))
        # Rhie and Chow's (1983) pressure smoothing of the face flux.
        self._damping = interpolate(grid.faces, local)
        self._damping[grid.boundary] *= self._open
        self.stale = False

    def _prepare_correction(self, response: Floats) -> None:
        grid, boundary = self.grid, self.grid.boundary
        self._response = response
        conductance = interpolate(grid.faces, response) * self._correction_reach
        # Where fluid enters, its static pressure falls as it speeds up.
        resistance = np.maximum(-self.flux[boundary], 0) / grid.areas[boundary] ** 2
        conductance[boundary] *= self._open / (1 + conductance[boundary] * resistance)
        self._boundary_share = np.where(self._open, conductance[boundary] * resistance, 1)
        diagonal = grid.sum_over_faces(conductance)
        if not self._open.any():
            diagonal[0] *= 2  # ties down the free constant
        self._conductance = conductance
        self._solve_pressure = pressure_solver(grid, diagonal, conductance[: grid.inner])

    def _correct(self) -> tuple[Floats, Floats]:
        """Make the fluxes conserve mass; return the imbalance and the pressure that removed it."""
        faces = self.grid.faces
        imbalance = self.grid.net_outflow(self.flux)
        correction = self._solve_pressure(-imbalance)
        _correct_flux(faces, self._conductance, correction, self.flux)
        slope = gradient(faces, correction, self._boundary_share * correction[self._boundary_cells])
        for axis, part in enumerate(self.driven):
            part.values -= self._response * slope[:, axis]
        return imbalance, correction

    def traction(self) -> Floats:
        """Viscous force per density and area of the fluid on each boundary face, m2/s2.

        It has a column for each component of the velocity.
        """
        grid, boundary, cells = self.grid, self.grid.boundary, self._boundary_cells
        pull = np.column_stack(
            [
                grid.faces.reach[boundary] * (part.values[cells] - part.boundary)
                - (grid.faces.oblique[boundary] * part.gradient[cells]).sum(1)
                for part in self.components.values()
            ]
        )
        driven = pull[:, : grid.dimensions]
        driven -= (driven * self._normals).sum(1)[:, None] * self._normals
        return pull * (self.viscosity[boundary] / grid.areas[boundary])[:, None]


@kernel
def _carried_flux(faces: Faces, values: tuple[Floats, ...], slopes: tuple[Floats, ...]) -> Floats:
    """Volume flux of the mean of the velocities that two cells extrapolate to their face.

    Interpolating between the centres would cut the corner in thin cells on a curved wall.
    """
    flux = np.zeros(len(faces.owner))
    for axis in range(len(values)):
        u, du = values[axis], slopes[axis]
        for f in range(len(faces.neighbour)):
            if faces.normal[f, axis] == 0:
                continue
            o, n, w = faces.owner[f], faces.neighbour[f], faces.weight[f]
            at_face = w * u[o] + (1 - w) * u[n]
            for i in range(len(faces.axes)):
                from_owner = (1 - w) * faces.step[f, i] + faces.skew[f, i]
                at_face += w * du[o, i] * from_owner
                at_face += (1 - w) * du[n, i] * (from_owner - faces.step[f, i])
            flux[f] += at_face * faces.normal[f, axis]
        for f in range(len(faces.neighbour), len(flux)):
            flux[f] += u[faces.owner[f]] * faces.normal[f, axis]
    return flux


@kernel
def _add_pressure(faces: Faces, p: Floats, boundary: Floats, slope: Floats, source: Floats) -> None:
    """Add the pressure on each cell's faces.

    This conserves momentum. The least-squares gradient does not, and on uneven triangles it
    leaves an error that no refinement removes.
    """
    inner = len(faces.neighbour)
    for f in range(inner):
        o, n, w = faces.owner[f], faces.neighbour[f], faces.weight[f]
        sx, sy = faces.skew[f, 0], faces.skew[f, 1]
        face = w * (p[o] + slope[o, 0] * sx + slope[o, 1] * sy)
        face += (1 - w) * (p[n] + slope[n, 0] * sx + slope[n, 1] * sy)
        for i in range(len(faces.axes)):
            source[o, i] -= face * faces.normal[f, i]
            source[n, i] += face * faces.normal[f, i]
    for f in range(inner, len(faces.owner)):
        for i in range(len(faces.axes)):
            source[faces.owner[f], i] -= boundary[f - inner] * faces.normal[f, i]


@kernel
def _pressure_misfit(faces: Faces, p: Floats, boundary: Floats, slope: Floats) -> Floats:
    """The pressure gradient across each face, less the interpolated one, times the area."""
    misfit = np.empty(len(faces.owner))
    inner = len(faces.neighbour)
    for f in range(len(misfit)):
        o = faces.owner[f]
        n = faces.neighbour[f] if f < inner else o
        beyond = p[n] if f < inner else boundary[f - inner]
        rise = beyond - p[o]
        for i in range(len(faces.axes)):
            rise -= (slope[o, i] + slope[n, i]) / 2 * faces.step[f, i]
        misfit[f] = faces.reach[f] * rise
    return misfit


@kernel
def _correct_flux(faces: Faces, conductance: Floats, correction: Floats, flux: Floats) -> None:
    for f in range(len(flux)):
        beyond = correction[faces.neighbour[f]] if f < len(faces.neighbour) else 0.0
        flux[f] -= conductance[f] * (beyond - correction[faces.owner[f]])


@kernel
def _add_transposed_stress(
    faces: Faces, eddy: Floats, slopes: tuple[Floats, ...], source: Floats
) -> None:
    """Add div(eddy viscosity * transposed velocity gradient), integrated over each cell.

    By continuity it needs only derivatives along each face, which stay tame in thin cells. They
    come in pairs of axes.
    """
    for j in range(1, len(slopes)):
        for i in range(j):
            du, dv = slopes[i], slopes[j]
            for f in range(len(faces.owner)):
                inner = f < len(faces.neighbour)
                o, w = faces.owner[f], faces.weight[f]
                n = faces.neighbour[f] if inner else o
                ti, tj = -eddy[f] * faces.normal[f, j], eddy[f] * faces.normal[f, i]
                along_u = w * (du[o, i] * ti + du[o, j] * tj)
                along_u += (1 - w) * (du[n, i] * ti + du[n, j] * tj)
                along_v = w * (dv[o, i] * ti + dv[o, j] * tj)
                along_v += (1 - w) * (dv[n, i] * ti + dv[n, j] * tj)
                source[o, i] -= along_v
                source[o, j] += along_u
                if inner:
                    source[n, i] += along_v
                    source[n, j] -= along_u
