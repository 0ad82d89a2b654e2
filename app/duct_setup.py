"""What the channel and fins studies settle before solving: properties, regime and mesh size."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from pvtherm.errors import InputError
from pvtherm.geometry.channel import channel_cells
from pvtherm.limits import MAX_CELLS, refuse_above
from pvtherm.schema.case import Case
from pvtherm.solvers.correlations.channel import LAMINAR_RAYLEIGH
from pvtherm.solvers.correlations.pipe import LAMINAR_REYNOLDS, TURBULENT_REYNOLDS
from pvtherm.solvers.fields.duct import Duct
from pvtherm.solvers.fields.duct_estimate import channel_of, estimate, plume_speed
from pvtherm.solvers.properties.air import air_properties, pressure_at
from pvtherm.solvers.properties.fluid import Fluid

Properties = Callable[[float], Fluid]

_LEAST_PECLET = 0.05  # on the gap; below it heat is conducted out through the inlet
_AIR_RANGE = (200.0, 500.0)  # K; beyond it the air keeps its last properties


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
        driven = entering.speed and entering.speed * entering.fluid.density / fluid.density
        duct = replace(entering, fluid=fluid, speed=driven)
        if driven is None and duct.tilt is not None:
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


def site_air(case: Case) -> Properties:
    """The air at the site's pressure."""
    pressure = pressure_at(case.site.altitude or 0.0)
    coldest, hottest = _AIR_RANGE
    return lambda temperature: air_properties(min(max(temperature, coldest), hottest), pressure)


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


def check_run(case: Case, run: Run, table: str) -> list[str]:
    """Refuse a creeping flow or too large a mesh, and warn of a regime that is in doubt."""
    duct = run.first_guess()
    if duct.speed and duct.speed * duct.gap / duct.fluid.diffusivity < _LEAST_PECLET:
        raise InputError(
            f"{table}.speed: at {run.label} the flow is so slow that conduction, not the stream, "
            "carries the heat. Raise it, or leave it out for natural convection."
        )
    cells = channel_cells(channel_of(duct), case.mesh.refine * (1.5 if case.mesh.study else 1))
    refuse_above(cells, MAX_CELLS, "cells", "Lower mesh.refine.")
    if run.turbulence == "laminar" and turns_turbulent(duct):
        return [
            f'The flow would be turbulent, so {table}.turbulence = "laminar" gives too low an h.'
        ]
    reynolds = duct.reynolds(duct.speed or 0.0)
    if LAMINAR_REYNOLDS < reynolds < TURBULENT_REYNOLDS and duct.turbulent:
        return [
            f"Re is between {LAMINAR_REYNOLDS:g} and {TURBULENT_REYNOLDS:g}, where the flow may be "
            f'laminar or turbulent. k-omega SST is used; {table}.turbulence = "laminar" gives the '
            "lower bound on h."
        ]
    return []


def gathered(warnings: list[tuple[str, list[str]]]) -> list[str]:
    """State each warning of some labelled points once, naming them unless it concerns all."""
    labels: dict[str, list[str]] = {}
    for label, own in warnings:
        for warning in own:
            labels.setdefault(warning, []).append(label)
    return [
        warning if len(where) == len(warnings) else f"At {'; '.join(where)}: {warning}"
        for warning, where in labels.items()
    ]
