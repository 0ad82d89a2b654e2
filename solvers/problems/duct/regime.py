"""Which properties a duct's fluid has, and whether its flow is turbulent."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from pvtherm.solvers.correlations.channel import LAMINAR_RAYLEIGH
from pvtherm.solvers.correlations.pipe import LAMINAR_REYNOLDS
from pvtherm.solvers.problems.duct.duct import Duct
from pvtherm.solvers.problems.duct.estimate import estimate, plume_speed
from pvtherm.solvers.properties.fluid import Fluid

Properties = Callable[[float], Fluid]


@dataclass(frozen=True)
class Run:
    """One point of a study. `entering` has the properties and the speed of the inlet."""

    label: str
    entering: Duct
    properties: Properties
    turbulence: str

    def at_film(self, excess: float, speed: float | None = None) -> Duct:
        """The duct whose plates are, on average, `excess` (K) warmer than the inlet.

        The mass flow stays that of the inlet. An open duct is turned so that its flow runs along
        x, and a `speed` found by solving it joins the estimate in choosing the regime.
        """
        entering = self.entering
        fluid = self.properties(entering.temp_inlet + excess / 2)
        duct = replace(entering, fluid=fluid)
        if entering.speed is not None:
            duct = replace(duct, speed=entering.speed * entering.fluid.density / fluid.density)
        elif duct.tilt is not None:
            lift = fluid.expansion * estimate(duct).rise
            duct = replace(duct, tilt=math.copysign(duct.tilt, lift))
        turbulent = self.turbulence == "sst"
        if self.turbulence == "auto":
            turbulent = turns_turbulent(duct, speed)
        return replace(duct, turbulent=turbulent)

    def first_guess(self) -> Duct:
        """The duct at the film temperature that the estimate gives."""
        duct = self.entering
        for _ in range(3):
            walls = estimate(duct).walls
            duct = self.at_film(sum(walls) / len(walls))
        return duct


def turns_turbulent(duct: Duct, speed: float | None = None) -> bool:
    """Whether a driven flow passes Re 2300, or a buoyant one passes both that and Ra 1e9.

    Ra is on the plates' rise. In a liquid it is Gr that must pass the limit.
    """
    if duct.speed and duct.reynolds(duct.speed) > LAMINAR_REYNOLDS:
        return True
    if duct.tilt is None:
        return False
    guess = estimate(duct)
    rayleigh = duct.rayleigh(guess.excess, duct.length) * abs(math.sin(math.radians(duct.tilt)))
    fastest = max(plume_speed(duct, guess), speed or 0.0)
    return (
        rayleigh > LAMINAR_RAYLEIGH * max(duct.fluid.prandtl, 1.0)
        and duct.reynolds(fastest) > LAMINAR_REYNOLDS
    )
