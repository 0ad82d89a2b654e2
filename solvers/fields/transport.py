"""The convection-diffusion equation that velocity, turbulence and temperature all obey.

Upwind convection and the diffusion between cell centres are implicit. What makes them second
order on any mesh is a deferred face flow, evaluated from the latest values. A swept mesh is
neither oblique nor skewed along z.
"""

import math
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

import numpy as np

from pvtherm.geometry.mesh import Floats
from pvtherm.solvers.compiled import kernel
from pvtherm.solvers.fields.grid import Faces, Grid
from pvtherm.solvers.fields.linear import System


class Scheme(Enum):
    """How a convected value is carried to a face."""

    LINEAR_UPWIND = 0
    POSITIVE = 1  # the same, faded out near zero
    BOUNDED = 2  # the same, faded out near the field's extremes so that it makes no new ones


class Condition(NamedTuple):
    """Arrays over boundary faces: a blend of a fixed value and a fixed inflow by diffusion."""

    fixed: Floats  # 1 holds the face at `value`; 0 imposes `inflow`
    value: Floats  # also what entering fluid carries
    inflow: Floats  # per face

    @classmethod
    def closed(cls, grid: Grid) -> "Condition":
        """No diffusion through any boundary face."""
        return cls(*np.zeros((3, len(grid.areas) - grid.inner)))


@dataclass
class Scalar:
    """A field with its boundary condition, and the face values and gradient that follow."""

    grid: Grid
    values: Floats
    condition: Condition
    scheme: Scheme
    boundary: Floats = field(init=False)  # on the boundary faces
    gradient: Floats = field(init=False)

    def __post_init__(self) -> None:
        self.gradient = np.zeros((len(self.values), self.grid.dimensions))
        self.refresh(np.ones(len(self.grid.areas)))

    def refresh(self, diffusivity: Floats) -> None:
        """Bring the boundary values and the gradient up to date."""
        faces = self.grid.faces
        self.boundary = _on_boundary(faces, self.condition, diffusivity, self.values, self.gradient)
        self.gradient = gradient(faces, self.values, self.boundary)

    def deferred(self, flux: Floats, diffusivity: Floats) -> Floats:
        """The explicit part of the flow out of each face's owner."""
        return _deferred(
            self.grid.faces,
            self.condition,
            flux,
            diffusivity,
            self.values,
            self.boundary,
            self.gradient,
            *self._extremes(),
        )

    def _extremes(self) -> tuple[float, float]:
        if self.scheme != Scheme.BOUNDED:
            return (0.0 if self.scheme == Scheme.POSITIVE else -np.inf), np.inf
        both = self.values, self.boundary
        return min(x.min() for x in both), max(x.max() for x in both)

    def system(self, flux: Floats, diffusivity: Floats) -> System:
        """The steady equation without sources, for face volume fluxes and diffusivities."""
        faces = self.grid.faces
        deferred = self.deferred(flux, diffusivity)
        terms = _assemble(faces, self.condition, flux, diffusivity, deferred, len(self.values))
        return System(faces.owner, faces.neighbour, *terms)


@kernel
def gradient(faces: Faces, values: Floats, boundary: Floats) -> Floats:
    """Least-squares gradient in each cell; exact for a linear field on any mesh."""
    result = np.zeros((len(values), len(faces.axes)))
    inner = len(faces.neighbour)
    for f in range(inner):
        o, n = faces.owner[f], faces.neighbour[f]
        difference = values[n] - values[o]
        for i in range(len(faces.axes)):
            result[o, i] += faces.owner_fit[f, i] * difference
            result[n, i] += faces.neighbour_fit[f, i] * difference
    for f in range(inner, len(faces.owner)):
        o = faces.owner[f]
        for i in range(len(faces.axes)):
            result[o, i] += faces.owner_fit[f, i] * (boundary[f - inner] - values[o])
    return result


@kernel
def interpolate(faces: Faces, values: Floats) -> Floats:
    """Linear interpolation to the faces; a boundary face takes its cell's value."""
    result = np.empty(len(faces.owner))
    for f in range(len(faces.neighbour)):
        w = faces.weight[f]
        result[f] = w * values[faces.owner[f]] + (1 - w) * values[faces.neighbour[f]]
    for f in range(len(faces.neighbour), len(result)):
        result[f] = values[faces.owner[f]]
    return result


@kernel
def _on_boundary(
    faces: Faces, condition: Condition, diffusivity: Floats, values: Floats, slope: Floats
) -> Floats:
    result = np.empty(len(condition.fixed))
    for b in range(len(result)):
        f = b + len(faces.neighbour)
        o = faces.owner[f]
        oblique = faces.oblique[f, 0] * slope[o, 0] + faces.oblique[f, 1] * slope[o, 1]
        free = values[o] + (condition.inflow[b] / diffusivity[f] - oblique) / faces.reach[f]
        result[b] = condition.fixed[b] * condition.value[b] + (1 - condition.fixed[b]) * free
    return result


@kernel
def _deferred(
    faces: Faces,
    condition: Condition,
    flux: Floats,
    diffusivity: Floats,
    values: Floats,
    boundary: Floats,
    slope: Floats,
    least: float,
    most: float,
) -> Floats:
    result = np.empty(len(flux))
    inner = len(faces.neighbour)
    for f in range(inner):
        o, n, w = faces.owner[f], faces.neighbour[f], faces.weight[f]
        gx = w * slope[o, 0] + (1 - w) * slope[n, 0]
        gy = w * slope[o, 1] + (1 - w) * slope[n, 1]
        flow = -diffusivity[f] * (faces.oblique[f, 0] * gx + faces.oblique[f, 1] * gy)
        upwind, share = (n, 1 - w - 1) if flux[f] < 0 else (o, 1 - w)
        rise = slope[upwind, 0] * (share * faces.step[f, 0] + faces.skew[f, 0])
        rise += slope[upwind, 1] * (share * faces.step[f, 1] + faces.skew[f, 1])
        if len(faces.axes) == 3:
            rise += slope[upwind, 2] * share * faces.step[f, 2]
        if least > -np.inf:
            room = min(values[upwind] - least, most - values[upwind])
            rise *= room / math.sqrt(room**2 + rise**2 + 1e-300)
        flow += flux[f] * rise
        result[f] = flow
    for f in range(inner, len(flux)):
        o, b = faces.owner[f], f - inner
        oblique = faces.oblique[f, 0] * slope[o, 0] + faces.oblique[f, 1] * slope[o, 1]
        result[f] = -condition.fixed[b] * diffusivity[f] * oblique
        result[f] += max(flux[f], 0.0) * (boundary[b] - values[o])
    return result


@kernel
def _assemble(
    faces: Faces,
    condition: Condition,
    flux: Floats,
    diffusivity: Floats,
    deferred: Floats,
    cells: int,
) -> tuple[Floats, Floats, Floats, Floats]:
    inner = len(faces.neighbour)
    diagonal, source = np.zeros(cells), np.zeros(cells)
    upper, lower = np.empty(inner), np.empty(inner)
    for f in range(inner):
        o, n = faces.owner[f], faces.neighbour[f]
        conductance = diffusivity[f] * faces.reach[f]
        upper[f] = conductance + max(-flux[f], 0.0)
        lower[f] = conductance + max(flux[f], 0.0)
        diagonal[o] += upper[f]
        diagonal[n] += lower[f]
        source[o] -= deferred[f]
        source[n] += deferred[f]
    for f in range(inner, len(flux)):
        o, b = faces.owner[f], f - inner
        fixed = condition.fixed[b]
        coupling = fixed * diffusivity[f] * faces.reach[f] + max(-flux[f], 0.0)
        diagonal[o] += coupling
        source[o] += coupling * condition.value[b] + (1 - fixed) * condition.inflow[b] - deferred[f]
    return diagonal, upper, lower, source
