"""The k-omega SST model (Menter, Kuntz and Langtry 2003), with buoyant production of k.

Smooth walls are resolved. A rough wall takes the atmospheric log law of Richards and Hoxey (1993).
"""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from pvtherm.geometry.mesh import Floats
from pvtherm.solvers.compiled import kernel
from pvtherm.solvers.fields import linear
from pvtherm.solvers.fields.domain import Domain
from pvtherm.solvers.fields.flow import Flow
from pvtherm.solvers.fields.grid import lengths
from pvtherm.solvers.fields.inertia import Inertia
from pvtherm.solvers.fields.problem import Inlet, Lid, Profile, Wall, evaluate
from pvtherm.solvers.fields.transport import Condition, Scalar, Scheme, interpolate
from pvtherm.solvers.threads import together

KARMAN = 0.41
BETA_STAR = 0.09
INNER_BETA = 0.075
TURBULENT_PRANDTL = 0.85
_LIFETIMES = 1.4  # of the eddies, in the longest pseudo-time step
_EXCESS_RESISTANCE = 2.0  # ln(z0 / z0 of heat), since form drag moves no heat (Garratt 1992)
_A1 = 0.31
# Each pair holds the inner (k-omega) and the outer (k-epsilon) value.
_SIGMA_K = (0.85, 1.0)
_SIGMA_OMEGA = (0.5, 0.856)
_BETA = (INNER_BETA, 0.0828)
_GAMMA = (5 / 9, 0.44)


def sublayer_omega(distance: Floats, viscosity: float) -> Floats:
    """The exact omega next to a smooth wall, 1/s."""
    return 6 * viscosity / (INNER_BETA * distance**2)


class Turbulence:
    """The fields k and omega, and the eddy viscosity that they give."""

    def __init__(self, domain: Domain, start: tuple[Profile, Profile]) -> None:
        grid = self.grid = domain.fluid
        self._molecular = domain.problem.fluid.kinematic_viscosity
        self._floor = 1e-14 * domain.problem.speed**2
        k, omega = Condition.closed(grid), Condition.closed(grid)
        for condition, profile in zip((k, omega), start, strict=True):
            condition.value[:] = evaluate(profile, grid.face_centres[grid.boundary])
        for inlet, faces, points in domain.patches_of(grid, Inlet):
            for condition, given in ((k, inlet.k), (omega, inlet.omega)):
                condition.fixed[faces] = 1
                if given is not None:
                    condition.value[faces] = evaluate(given, points)
        self._lids = list(domain.patches_of(grid, Lid))
        for _, faces, _ in self._lids:
            omega.fixed[faces] = 1
        roughness = np.full(len(k.fixed), np.nan)
        for wall, faces, _ in domain.patches_of(grid, Wall):
            roughness[faces] = wall.roughness or 0.0
        smooth = roughness == 0
        k.fixed[smooth], k.value[smooth] = 1, 0

        self._walls = np.flatnonzero(roughness >= 0) + grid.inner
        self._rough = np.flatnonzero(roughness > 0) + grid.inner
        self._roughness = roughness[roughness > 0]
        self._height = grid.areas / grid.faces.reach  # of the owner's centre above a wall face
        # The log law's origin lies one roughness length below a rough wall.
        self._distance = np.full(len(grid.volumes), np.inf)
        for length in np.unique(roughness[roughness >= 0]):
            to_wall = grid.distance_to(np.flatnonzero(roughness == length) + grid.inner)
            np.minimum(self._distance, to_wall + length, out=self._distance)
        self._wall_cells = np.zeros(len(grid.volumes), bool)
        self._wall_cells[grid.faces.owner[self._walls]] = True
        self.k = Scalar(grid, evaluate(start[0], grid.centres), k, Scheme.POSITIVE)
        self.omega = Scalar(grid, evaluate(start[1], grid.centres), omega, Scheme.POSITIVE)
        self.viscous_omega = sublayer_omega(self._distance, self._molecular) + 1e-300
        np.maximum(self.omega.values, self.viscous_omega, out=self.omega.values)
        self._fit_to_sublayer()

    def _fit_to_sublayer(self) -> None:
        """Make the discrete omega equation exact for the sublayer's 1/y^2.

        Differences are so poor at that singularity that they would move the wall by a cell.
        """
        grid, y = self.grid, self._distance
        inner, faces = slice(grid.inner), grid.faces
        near, far = y[faces.owner[inner]], y[faces.neighbour]
        middle = faces.weight[inner] * near + (1 - faces.weight[inner]) * far
        layered = ~grid.triangular
        self._omega_viscosity = np.full(len(grid.areas), self._molecular)
        exact = 2 * (near * far) ** 2 / (middle**3 * (near + far))
        exact[~(layered[faces.owner[inner]] & layered[faces.neighbour])] = 1
        self._omega_viscosity[inner] *= exact
        # The mean of 1/y^4 across a cell exceeds its value at the centre.
        rise = np.zeros(len(grid.areas))
        rise[inner] = np.abs(far - near) / lengths(faces.step[inner]) * grid.areas[inner]
        half = np.minimum(grid.volumes / np.maximum(grid.sum_over_faces(rise), 1e-300) / y, 0.5)
        surplus = layered * ((1 + half**2 / 3) / (1 - half**2) ** 3 - 1)
        self._omega_sink = (
            surplus * _BETA[0] * sublayer_omega(y, self._molecular) ** 2 * grid.volumes
        )

    def _friction_velocity(self) -> Floats:
        return BETA_STAR**0.25 * np.sqrt(self.k.values[self.grid.faces.owner[self._rough]])

    def refresh(self, flow: Flow) -> None:
        """Bring the eddy viscosity up to date, and give the flow its face viscosities."""
        k, omega = self.k, self.omega
        np.maximum(k.values, self._floor, out=k.values)
        for lid, faces, _ in self._lids:
            speed = np.sqrt(k.values[self.grid.faces.owner[self.grid.inner + faces]])
            omega.condition.value[faces] = speed / (BETA_STAR**0.25 * KARMAN * lid.height)
        refreshes = (partial(part.refresh, flow.viscosity) for part in (k, omega))
        *_, self._strain = together(len(k.values), *refreshes, partial(_strain_squared, flow))
        self._blend, self._cross, self._limited = _blending(
            k.values, omega.values, k.gradient, omega.gradient,
            self._strain, self._distance, self._molecular,
        )  # fmt: skip
        self.eddy = k.values / self._limited
        self.face_eddy = self._on_faces(self.eddy)
        np.add(self.face_eddy, self._molecular, out=flow.viscosity)
        height = self._height[self._rough]
        log_law = self._friction_velocity() * KARMAN * height / np.log1p(height / self._roughness)
        flow.viscosity[self._rough] = np.maximum(log_law, self._molecular)

    def heat_eddy(self) -> Floats:
        """The faces' eddy viscosity, with that which carries heat from a rough wall."""
        eddy, height = self.face_eddy.copy(), self._height[self._rough]
        resistance = np.log1p(height / self._roughness) + _EXCESS_RESISTANCE
        log_law = self._friction_velocity() * KARMAN * height / resistance
        eddy[self._rough] = np.maximum(log_law - self._molecular, 0)
        return eddy

    def _on_faces(self, eddy: Floats) -> Floats:
        values = interpolate(self.grid.faces, eddy)
        values[self._walls] = 0
        return values

    def advance(self, flow: Flow, instability: Floats, inertia: Inertia) -> None:
        """One iteration. Buoyancy makes k at `instability` (1/s2) times the eddy diffusivity."""
        grid, k, omega = self.grid, self.k, self.omega
        ground = grid.faces.owner[self._rough]
        shear = self._friction_velocity() / (KARMAN * (self._height[self._rough] + self._roughness))
        system, k_system, strain = together(
            len(k.values),
            lambda: omega.system(flow.flux, self._omega_viscosity + self._mixing(_SIGMA_OMEGA)),
            lambda: k.system(flow.flux, self._molecular + self._mixing(_SIGMA_K)),
            partial(_strain_squared, flow),
        )

        # A sink that stayed whole as omega fell would drain it to nothing.
        system.source[:] -= (
            self._omega_sink * np.minimum(2 * omega.values / self.viscous_omega, 1) ** 2
        )
        _add_omega_sources(
            system, grid.volumes, omega.values, strain, self._blend, self._cross, self._limited
        )
        if not inertia.unsteady:  # nothing else limits the step in thin cells, which would cycle
            decay = BETA_STAR * omega.values / _LIFETIMES
            inertia = replace(inertia, relaxation=inertia.relaxation + grid.volumes * decay)
        inertia.add("omega", system, omega.values)
        at_wall = self.viscous_omega.copy()
        at_wall[ground] = np.hypot(at_wall[ground], shear / math.sqrt(BETA_STAR))
        _fix_values(system, self._wall_cells, at_wall, omega.values)
        _solve_positive(system, omega.values, inertia.sweeps)
        np.maximum(omega.values, self.viscous_omega / 10, out=omega.values)

        production = self.eddy * strain
        speed = np.linalg.norm([part.values[ground] for part in flow.components.values()], axis=0)
        production[ground] = flow.viscosity[self._rough] * speed / self._height[self._rough] * shear
        buoyant = self.eddy * instability / TURBULENT_PRANDTL
        _add_k_sources(k_system, grid.volumes, k.values, omega.values, production, buoyant)
        inertia.add("k", k_system, k.values)
        _solve_positive(k_system, k.values, inertia.sweeps)

    def _mixing(self, sigma: tuple[float, float]) -> Floats:
        blended = sigma[1] + self._blend * (sigma[0] - sigma[1])
        return self._on_faces(blended * self.eddy)


@kernel
def eddy_diffusivity(eddy: Floats, molecular: float) -> Floats:
    """The eddies' diffusivity of heat, from their viscosity and the molecular diffusivity.

    Small eddies lose their heat by conduction on the way, so the turbulent Prandtl number rises
    from 0.85 to twice that at a wall (Kays and Crawford).
    """
    result = np.empty(len(eddy))
    for f in range(len(eddy)):
        z = 0.3 * math.sqrt(TURBULENT_PRANDTL) * eddy[f] / molecular + 1e-30
        kept = z - z**2 * (1 - math.exp(-1 / z)) if z < 30 else 0.5 - (1 - 0.25 / z) / (6 * z)
        result[f] = eddy[f] * (0.5 + kept) / TURBULENT_PRANDTL
    return result


def _solve_positive(system: linear.System, values: Floats, sweeps: int) -> None:
    """Solve with any net sink made implicit, so that the field stays positive."""
    least = 0.1 * values
    _make_sinks_implicit(system, values)
    linear.smooth(system, values, sweeps)
    np.maximum(values, least, out=values)


@kernel
def _make_sinks_implicit(system: linear.System, values: Floats) -> None:
    for c in range(len(values)):
        system.diagonal[c] -= min(system.source[c], 0.0) / values[c]
        system.source[c] = max(system.source[c], 0.0)


@kernel
def _fix_values(system: linear.System, fixed: np.ndarray, target: Floats, values: Floats) -> None:
    """Replace the equations of the `fixed` cells by `values = target`."""
    for f in range(len(system.neighbour)):
        if fixed[system.owner[f]]:
            system.upper[f] = 0
        if fixed[system.neighbour[f]]:
            system.lower[f] = 0
    for c in range(len(fixed)):
        if fixed[c]:
            values[c] = target[c]
            system.source[c] = system.diagonal[c] * target[c]


def _strain_squared(flow: Flow) -> Floats:
    """2 S_ij S_ij."""
    strain = _driven_strain_squared(flow.gradients())
    if flow.w and flow.grid.dimensions == 2:
        strain += np.einsum("ij,ij->i", flow.w.gradient, flow.w.gradient)
    return strain


@kernel
def _driven_strain_squared(slopes: tuple[Floats, ...]) -> Floats:
    result = np.zeros(len(slopes[0]))
    for i in range(len(slopes)):
        for j in range(i + 1):
            du, dv, share = slopes[i], slopes[j], 0.5 if i == j else 1.0
            for c in range(len(result)):
                result[c] += share * (du[c, j] + dv[c, i]) ** 2
    return result


@kernel
def _tanh(x: float) -> float:
    """For x >= 0; quicker than the library's."""
    return 1.0 if x > 15 else 1 - 2 / (math.exp(2 * x) + 1)


@kernel
def _blending(
    k: Floats, omega: Floats, dk: Floats, domega: Floats, strain: Floats, y: Floats, nu: float
) -> tuple[Floats, Floats, Floats]:
    """F1, the cross-diffusion, and omega as the shear-stress limiter raises it."""
    f1, cross, limited = np.empty(len(k)), np.empty(len(k)), np.empty(len(k))
    for c in range(len(k)):
        alignment = dk[c, 0] * domega[c, 0] + dk[c, 1] * domega[c, 1]
        if dk.shape[1] == 3:
            alignment += dk[c, 2] * domega[c, 2]
        cross[c] = 2 * _SIGMA_OMEGA[1] * alignment / omega[c]
        turbulent = math.sqrt(k[c]) / (BETA_STAR * omega[c] * y[c])
        viscous = 500 * nu / (y[c] ** 2 * omega[c])
        free = 4 * _SIGMA_OMEGA[1] * k[c] / (max(cross[c], 1e-10) * y[c] ** 2)
        f1[c] = _tanh(min(max(turbulent, viscous), free) ** 4)
        f2 = _tanh(max(2 * turbulent, viscous) ** 2)
        limited[c] = max(omega[c], f2 * math.sqrt(strain[c]) / _A1)
    return f1, cross, limited


@kernel
def _add_omega_sources(
    system: linear.System,
    volumes: Floats,
    omega: Floats,
    strain: Floats,
    f1: Floats,
    cross: Floats,
    limited: Floats,
) -> None:
    for c in range(len(omega)):
        gamma = _GAMMA[1] + f1[c] * (_GAMMA[0] - _GAMMA[1])
        decay = (_BETA[1] + f1[c] * (_BETA[0] - _BETA[1])) * omega[c]
        production = gamma * min(strain[c], 10 * BETA_STAR * omega[c] * limited[c])
        diffusion = (1 - f1[c]) * cross[c]
        # The destruction, beta omega^2, is linearised about the present value.
        system.source[c] += volumes[c] * (production + decay * omega[c] + max(diffusion, 0.0))
        system.diagonal[c] += volumes[c] * (2 * decay + max(-diffusion, 0.0) / omega[c])


@kernel
def _add_k_sources(
    system: linear.System,
    volumes: Floats,
    k: Floats,
    omega: Floats,
    production: Floats,
    buoyant: Floats,
) -> None:
    for c in range(len(k)):
        decay = BETA_STAR * omega[c]
        gain = min(production[c] + max(buoyant[c], 0.0), 10 * decay * k[c])
        system.source[c] += volumes[c] * gain
        system.diagonal[c] += volumes[c] * (decay + max(-buoyant[c], 0.0) / k[c])
