"""The statement of a field problem: mesh, materials and boundary conditions.

Temperatures are in kelvin. A value is a number or a function of the arrays x and y, and on a swept
mesh of z too. A vector that is given two components has none along z.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from pvtherm.geometry.mesh import Floats, Mesh
from pvtherm.geometry.swept import SweptMesh
from pvtherm.solvers.properties.fluid import Fluid

Profile = float | Callable[..., Floats]
Vector = tuple[Profile, ...]
# Of the temperature: a heat gain and its derivative, which must not be positive.
Gain = Callable[[Floats], tuple[Floats | float, Floats | float]]


def evaluate(profile: Profile, points: Floats) -> Floats:
    """The value of a profile at each point."""
    values = profile(*points.T) if callable(profile) else profile
    return np.broadcast_to(np.asarray(values, float), len(points)).copy()


def component(vector: Vector, axis: int) -> Profile:
    """One component of a vector."""
    return vector[axis] if axis < len(vector) else 0.0


@dataclass(frozen=True)
class Wall:
    """A surface without slip, insulated unless told otherwise.

    It is fixed at `temperature`, or meets that temperature through `coefficient` (W/(m2 K)), or
    takes in `heat_flux` (W/m2). Between a solid and the fluid none of these applies: heat is
    conducted across. On any solid's surface, `gain` adds heat (W/m2), such as radiation.
    A `roughness` length (m) replaces the resolved boundary layer by the log law.
    """

    temperature: Profile | None = None
    coefficient: float | None = None
    heat_flux: Profile = 0.0
    gain: Gain | None = None
    velocity: Vector = (0.0, 0.0)
    roughness: float | None = None


@dataclass(frozen=True)
class Inlet:
    """A given velocity, with k (m2/s2) and omega (1/s) if the flow is turbulent.

    `temperature` defaults to the problem's. `spanwise` is the velocity along z.
    """

    velocity: Vector
    temperature: Profile | None = None
    k: Profile | None = None
    omega: Profile | None = None
    spanwise: Profile = 0.0


@dataclass(frozen=True)
class Lid:
    """A level of the atmosphere's log layer, `height` m above its origin, that drives the flow.

    Its velocity is `speed` along x and `spanwise` square to the plane, and its temperature is the
    problem's. Eddies cross it, with the size that the log law gives them.
    """

    speed: float
    spanwise: float
    height: float


@dataclass(frozen=True)
class Opening:
    """A boundary to still surroundings at `pressure` (Pa, less their hydrostatic pressure).

    Fluid leaves at that static pressure, and enters at that total pressure with `temperature`
    (by default the problem's). No heat is conducted through it.
    """

    pressure: Profile = 0.0
    temperature: Profile | None = None


@dataclass(frozen=True)
class Slip:
    """A plane of symmetry along the axes: no flow through it, no shear and no heat."""


Boundary = Wall | Inlet | Lid | Opening | Slip


@dataclass(frozen=True)
class Solid:
    """A conducting region.

    `conductivity` is in W/(m K); with `across`, it holds along the unit vector `axis` and along
    z, and `across` at right angles to both (the cells must be rectangles in line with the axis).
    `capacity` is in J/(m3 K) and matters in unsteady runs only. `gain` is in W/m3.
    """

    conductivity: float
    capacity: float = 0.0
    gain: Gain | None = None
    across: float | None = None
    axis: tuple[float, float] = (1.0, 0.0)


@dataclass(frozen=True)
class Problem:
    """Incompressible flow with heat transfer. Regions not named in `solids` hold the fluid.

    `temperature` is that of the surroundings, at which buoyancy vanishes. `speed` (m/s) and
    `length` (m) are typical of the flow: they set the iteration's steps and scale its residuals,
    and the answer does not depend on them. `gravity` (m/s2) switches on Boussinesq buoyancy.
    `force` (m/s2) and `heating` (W/m3) are further sources, and `dispersal` (1/s) draws the
    temperature back to that of the surroundings. `turbulence` holds the starting k and omega of
    the SST model; without it the flow is laminar. A `turbulent_prandtl` number replaces Kays and
    Crawford's. On a plane mesh the fluid moves along z only if it has an `initial_spanwise`
    velocity, and the bodies are endless in that direction.
    """

    mesh: Mesh | SweptMesh
    fluid: Fluid
    boundaries: Mapping[str, Boundary]
    speed: float
    length: float
    temperature: float = 300.0
    solids: Mapping[str, Solid] = field(default_factory=dict)
    gravity: Vector | None = None
    force: Vector = (0.0, 0.0)
    heating: Profile = 0.0
    dispersal: Profile = 0.0
    turbulence: tuple[Profile, Profile] | None = None
    initial_velocity: Vector = (0.0, 0.0)
    initial_spanwise: Profile | None = None
    initial_temperature: Profile | None = None
    turbulent_prandtl: float | None = None
