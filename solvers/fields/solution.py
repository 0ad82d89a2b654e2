"""The fields that a solve gives, and the quantities read from them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from pvtherm.geometry.mesh import Floats, Indices
from pvtherm.solvers.fields.domain import Domain
from pvtherm.solvers.fields.heat import Heat
from pvtherm.solvers.fields.state import State


@dataclass(frozen=True)
class Surface:
    """Values on the faces of one named boundary, in no special order.

    The units are those of a plane mesh, for each metre of depth. On a swept one, the areas are m2.

    `normals` point out of the fluid (or out of the solid, where no fluid touches the face).
    """

    centres: Floats  # m
    areas: Floats  # m
    widths: Floats  # m, in the plane of x and y
    normals: Floats
    temperature: Floats  # K
    heat_flux: Floats  # W/m2 against the normal; heat carried counts from the problem's temperature
    outflow: Floats  # m2/s along the normal
    pressure: Floats  # Pa
    shear: Floats  # Pa, as vectors: the fluid's pull on the surface
    y_plus: Floats  # of the first cell's centre

    def along_x(self) -> "Surface":
        """The same faces, in order of x."""
        return self.part(np.argsort(self.centres[:, 0]))

    def part(self, faces: Indices) -> "Surface":
        """Some of the faces, in the order given."""
        return Surface(**{name: values[faces] for name, values in vars(self).items()})

    def mean(self, values: Floats) -> float:
        """The area-weighted mean."""
        return float(np.average(values, weights=self.areas))

    @property
    def heat(self) -> float:
        """Heat that enters through the surface, W/m."""
        return float(self.heat_flux @ self.areas)

    @property
    def force(self) -> Floats:
        """The fluid's force on the surface, N/m."""
        return np.asarray(self.areas @ (self.pressure[:, None] * self.normals + self.shear))


@dataclass(frozen=True)
class Fields:
    """The solution at an instant, or its mean over time.

    Cell arrays follow `domain.whole`, and the flow's are zero in solids. `arrays` holds the
    solver's kinematic quantities, every one of which can be averaged.
    """

    domain: Domain
    arrays: Mapping[str, Floats]

    @classmethod
    def of_heat(cls, heat: Heat, flow: Mapping[str, Floats] | None = None) -> "Fields":
        """The present temperature, with the arrays of the flow that carries it."""
        constant, slope = heat.sources()
        thermal = {
            "excess": heat.excess.values.copy(),
            "face_excess": heat.face_excess(),
            "heat_flow": heat.flows(),
            "gain": constant - slope * heat.excess.values,
            "diffusivity": heat.diffusivity.copy(),
            "face_flux": heat.flux.copy(),
        }
        return cls(heat.domain, {**(flow or {}), **thermal})

    @classmethod
    def of(cls, state: State) -> "Fields":
        """A copy of the present state."""
        arrays = {name: values.copy() for name, values in state.unknowns().items()}
        arrays |= {
            "boundary_pressure": state.flow.boundary_pressure,
            "traction": state.flow.traction(),
        }
        if state.turbulence:
            arrays["eddy"] = state.turbulence.eddy
        return cls.of_heat(state.heat, arrays)

    def _in_cells(self, name: str) -> Floats:
        values = np.zeros(len(self.domain.whole.volumes))
        values[: self.domain.wet] = self.arrays.get(name, 0.0)
        return values

    @property
    def centres(self) -> Floats:
        """Cell centres, m."""
        return self.domain.whole.centres

    @property
    def volumes(self) -> Floats:
        """Cell volumes, m3, or on a plane mesh their areas."""
        return self.domain.whole.volumes

    @property
    def temperature(self) -> Floats:
        """Cell temperatures, K."""
        return self.arrays["excess"] + self.domain.problem.temperature

    @property
    def velocity(self) -> Floats:
        """Cell velocities, m/s, with a column for each of the mesh's dimensions."""
        return np.column_stack(
            [self._in_cells(name) for name in "uvw"[: self.domain.whole.dimensions]]
        )

    @property
    def spanwise(self) -> Floats:
        """Cell velocities along z, m/s."""
        return self._in_cells("w")

    @property
    def pressure(self) -> Floats:
        """Cell pressures less the hydrostatic pressure of the surroundings, Pa."""
        return self._in_cells("pressure") * self.domain.problem.fluid.density

    @property
    def eddy_viscosity(self) -> Floats:
        """Kinematic, m2/s."""
        return self._in_cells("eddy")

    def surface(self, name: str) -> Surface:
        """The values on a named boundary."""
        domain, arrays = self.domain, self.arrays
        grid, fluid, faces = domain.whole, domain.problem.fluid, domain.faces[name]
        areas = grid.areas[faces]
        boundary = domain.fluid_face[faces] - domain.fluid.inner
        pressure, traction = np.zeros(len(faces)), np.zeros((len(faces), 3))
        if (wet := boundary >= 0).any():
            pressure[wet] = arrays["boundary_pressure"][boundary[wet]]
            pull = arrays["traction"][boundary[wet]]
            traction[wet, : pull.shape[1]] = pull
        height = areas / grid.faces.reach[faces]
        height[wet] = areas[wet] / domain.fluid.faces.reach[domain.fluid.boundary][boundary[wet]]
        return Surface(
            centres=grid.face_centres[faces],
            areas=areas,
            widths=grid.widths[faces],
            normals=grid.faces.normal[faces] / areas[:, None],
            temperature=arrays["face_excess"][faces] + domain.problem.temperature,
            heat_flux=-arrays["heat_flow"][faces] / areas * fluid.density * fluid.heat_capacity,
            outflow=arrays["face_flux"][faces],
            pressure=pressure * fluid.density,
            shear=traction[:, : grid.dimensions] * fluid.density,
            y_plus=np.sqrt(np.linalg.norm(traction, axis=1)) * height / fluid.kinematic_viscosity,
        )

    def balance_error(self) -> float:
        """Heat gained less heat lost, as a fraction of their mean."""
        terms = np.concatenate(
            [self.arrays["gain"], -self.arrays["heat_flow"][self.domain.whole.boundary]]
        )
        turnover = np.abs(terms).sum() / 2
        return float(abs(terms.sum()) / turnover) if turnover > 0 else 0.0


Monitor = Callable[[Fields], Mapping[str, float]]


@dataclass(frozen=True)
class Solution:
    """Converged fields, with the monitored quantities and the evidence for them.

    `history` has a column for each monitored quantity, beside "iteration" and "residual" or,
    after an unsteady run, "time". `uncertainty` is the half-width of each time average's 95 %
    interval. `frames` are the last instants of an unsteady run, by time in seconds. The
    values of a wavering iteration strayed from these, their means, by up to the fraction `swing`.
    """

    fields: Fields
    regime: Literal["steady", "wavering", "averaged"]
    values: Mapping[str, float]
    history: Mapping[str, list[float]]
    uncertainty: Mapping[str, float] = field(default_factory=dict)
    frames: Mapping[float, Fields] = field(default_factory=dict)
    swing: float = 0.0
