"""The weather as one row meets it, with the air that an open roof has warmed on its way."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.interpolate import RegularGridInterpolator

from pvtherm.balance.convection import ConvectionChoice
from pvtherm.balance.surroundings import elapsed_seconds, floor_of, roofing, surroundings
from pvtherm.case.schema.case import Case
from pvtherm.solvers.lumped.faces import HEADINGS, ConvectionLaw
from pvtherm.solvers.lumped.forcing import Array, Forcing
from pvtherm.solvers.lumped.open_roof import simulate_roof
from pvtherm.solvers.mount import Mount
from pvtherm.solvers.properties.air import air_properties
from pvtherm.solvers.properties.altitude import pressure_at


@dataclass(frozen=True)
class Period:
    """Complete rows of weather, their `duration` and `gap` as in `Forcing`, and their station."""

    rows: pd.DataFrame
    duration: Array
    gap: Array
    means: bool
    steady: bool
    wind_height: float
    altitude: float

    def forcing(self, case: Case, mount: Mount, bare_roof: bool = False) -> Forcing:
        """The conditions of the mounting's leading row, less a roof's warming; or of its roof."""
        seconds, station = elapsed_seconds(self.rows.index), (self.wind_height, self.altitude)
        values = surroundings(case, mount, self.rows, seconds, *station, bare_roof)
        return Forcing(values, self.duration, self.gap, self.means)


def module_forcing(
    case: Case, mount: Mount, convection: ConvectionChoice, period: Period
) -> Forcing:
    """What the leading row of a mounting meets."""
    forcing = period.forcing(case, mount)
    if mount.roof and convection.kind == "field":
        law = convection.laws(mount, mount.tilt)
        excess = open_roof(case, mount, law, period) - forcing.column("temp_air")
        forcing.column("warming")[:] = _warming(law, forcing) * excess
    return forcing


def open_roof(case: Case, mount: Mount, law: ConvectionLaw, period: Period) -> Array:
    """The temperature of the roof that no module covers, K. Its h is the path "roof" of `law`."""
    return simulate_roof(
        floor_of(case),
        roofing(case),
        law,
        period.forcing(case, mount, bare_roof=True),
        pressure_at(period.altitude),
        period.steady,
    )


def _warming(law: ConvectionLaw, forcing: Forcing) -> Array:
    """For each row, the share of the open roof's excess with which the air arrives."""
    headings, speeds = HEADINGS, np.geomspace(0.5, 30, 20)
    shares = np.asarray(law("warming", headings, speeds[:, None], np.zeros(1), air_properties(300)))
    speed = forcing.column("wind_speed").clip(speeds[0], speeds[-1])
    headed = RegularGridInterpolator((speeds, headings), shares)((speed, forcing.column("heading")))
    mean = np.interp(speed, speeds, np.trapezoid(shares, headings) / 180)
    return np.minimum(mean + forcing.column("steadiness") * (headed - mean), 1.0)
