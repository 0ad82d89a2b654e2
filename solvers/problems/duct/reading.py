"""What a duct's fields say: profiles along the plates, and the mean Nusselt numbers."""

from dataclasses import dataclass

import numpy as np

from pvtherm.geometry.channel import PLATES, Plate
from pvtherm.geometry.mesh import Floats
from pvtherm.solvers.fields.solution import Fields, Surface
from pvtherm.solvers.problems.duct.duct import Duct, Isothermal

_LEAST_DIFFERENCE = 1e-3  # of the inlet's; a smaller one between wall and bulk defines no Nu
_MOST_BACKFLOW = 0.99  # beyond it there is no through flow


@dataclass(frozen=True)
class Reading:
    """Values at each station `x` along the plates, and totals per metre of width."""

    duct: Duct
    x: Floats  # m
    steps: Floats  # m, the length that each station stands for
    walls: dict[Plate, Surface]
    temp_bulk: Floats  # K
    pressure: Floats  # Pa, mean over the gap, less the hydrostatic pressure of the entering fluid
    speed: float  # m/s, mean over the gap
    heat: float  # W/m, into the fluid
    pressure_drop: float  # Pa
    buoyancy: float  # Pa, along the flow
    backflow: float  # the greatest flow against the stream at any station, over that with it

    def mean(self, values: Floats) -> float:
        """The mean over the length."""
        return float(values @ self.steps / self.duct.length)

    @property
    def drag(self) -> float:
        """The pressure that friction and the profile's growth use up, Pa."""
        return self.pressure_drop + self.buoyancy

    @property
    def friction_factor(self) -> float:
        """Darcy's apparent friction factor, on twice the gap."""
        return self.drag / self.dynamic_pressure * 2 * self.duct.gap / self.duct.length

    @property
    def dynamic_pressure(self) -> float:
        """The dynamic pressure of the mean speed, Pa; NaN if as much flows back as forth."""
        through = self.backflow < _MOST_BACKFLOW
        return self.duct.fluid.density * self.speed**2 / 2 if through else np.nan

    @property
    def wall_excess(self) -> float:
        """The heated plates' mean temperature less the inlet's, K."""
        means = [self.mean(self.walls[plate].temperature) for plate in self.duct.heated]
        return float(np.mean(means)) - self.duct.temp_inlet

    @property
    def heat_flux(self) -> float:
        """The mean heat flux of the heated plates, as a size, W/m2."""
        return self.mean(self._size([self.walls[plate].heat_flux for plate in self.duct.heated]))

    def difference(self, reference: Floats | float) -> Floats:
        """The heated plates' temperature less `reference`, as a size, K."""
        return self._size([self.walls[plate].temperature - reference for plate in self.duct.heated])

    def _size(self, values: list[Floats]) -> Floats:
        """The size of the plates' mean or, where that may vanish, the mean of their sizes."""
        return np.abs(np.mean(values, 0)) if self.duct.alike else np.mean(np.abs(values), 0)

    def local_nusselt(self, *plates: Plate) -> Floats:
        """Nu of one plate or of both, on twice the gap and on wall less bulk temperature.

        It is NaN where these temperatures have met.
        """
        duct, walls = self.duct, [self.walls[plate] for plate in plates]
        temperature = np.mean([wall.temperature for wall in walls], axis=0)
        difference = temperature - self.temp_bulk
        floor = 1e-9
        if isinstance(duct.sides[plates[0]], Isothermal):
            floor += _LEAST_DIFFERENCE * np.abs(temperature - duct.temp_inlet)
        difference[np.abs(difference) < floor] = np.nan
        h = np.mean([wall.heat_flux for wall in walls], axis=0) / difference
        return h * 2 * duct.gap / duct.fluid.conductivity

    def carried_nusselt(self) -> Floats:
        """The heated plates' local Nu, with its last value carried on where it is not defined."""
        local = self.local_nusselt(*self.duct.heated)
        known = np.isfinite(local)
        return np.interp(self.x, self.x[known], local[known]) if known.any() else local

    @property
    def nusselt_bulk(self) -> float:
        """Mean Nu on twice the gap and on wall less bulk temperature.

        For isothermal plates it is the mean of the local Nu, which goes with the log-mean
        difference. For all others it is the mean flux over the mean difference.
        """
        duct = self.duct
        if duct.isothermal:
            return self.mean(self.carried_nusselt())
        h = self.heat_flux / max(self.mean(self.difference(self.temp_bulk)), 1e-12)
        return h * 2 * duct.gap / duct.fluid.conductivity

    @property
    def nusselt_inlet(self) -> float:
        """Mean Nu on the gap and on the mean wall less the inlet temperature."""
        return self._on_gap(self.mean(self.difference(self.duct.temp_inlet)))

    @property
    def nusselt(self) -> float:
        """The customary Nu. Between open plates of given flux it is on the greatest difference."""
        if self.duct.speed:
            return self.nusselt_bulk
        if self.duct.wall == "isothermal":
            return self.nusselt_inlet
        return self._on_gap(self.difference(self.duct.temp_inlet).max())

    def _on_gap(self, difference: float) -> float:
        h = self.heat_flux / max(difference, 1e-12)
        return float(h * self.duct.gap / self.duct.fluid.conductivity)


def read_channel(duct: Duct, fields: Fields) -> Reading:
    """Read the fields that `solve_channel` gave for this duct."""
    walls = {plate: fields.surface(plate).along_x() for plate in PLATES}
    x, steps = walls["upper"].centres[:, 0], walls["upper"].areas

    along = fields.centres[: fields.domain.wet, 0]
    cells = np.flatnonzero((along > 0) & (along < duct.length))
    station = np.searchsorted(x + steps / 2, along[cells])

    def across(values: Floats) -> Floats:
        """The mean over the gap."""
        return np.bincount(station, values * fields.volumes[cells], len(x)) / (steps * duct.gap)

    u, excess = fields.arrays["u"][cells], fields.arrays["excess"][cells]
    swept = np.maximum(across(np.abs(u)), 1e-300)
    net, pressure = across(u), across(fields.pressure[cells])
    # Weighting by the velocity's size keeps the bulk temperature defined where flow turns back.
    bulk = across(np.abs(u) * excess) / swept
    inlet, outlet = fields.surface("inlet"), fields.surface("outlet")
    entering = inlet.mean(inlet.pressure)
    if duct.developed:
        entering = _extrapolated(x[::-1], pressure[::-1], 0.0)
    leaving = outlet.mean(outlet.pressure)
    if "tail" in fields.domain.faces:
        leaving = _extrapolated(x, pressure, duct.length)
    deficit = duct.fluid.density * duct.fluid.expansion * across(excess) @ steps
    wetted = [name for name in (*PLATES, "nose") if name in fields.domain.faces]
    return Reading(
        duct,
        x,
        steps,
        walls,
        temp_bulk=duct.temp_inlet + bulk,
        pressure=pressure - leaving,
        speed=float(outlet.outflow.sum() / duct.gap),
        heat=sum(fields.surface(name).heat for name in wetted),
        pressure_drop=entering - leaving,
        buoyancy=float(-duct.gravity[0] * deficit),
        backflow=float(((swept - np.abs(net)) / (swept + np.abs(net))).max()),
    )


def _extrapolated(x: Floats, values: Floats, end: float) -> float:
    return float(values[-1] + (values[-1] - values[-2]) / (x[-1] - x[-2]) * (end - x[-1]))
