"""Everything that the uncooled panel and the cooled designs of one case have in common."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pvtherm.balance.checks import case_warnings
from pvtherm.balance.convection import ConvectionChoice, choose_convection
from pvtherm.balance.surroundings import has_thermals, sky_source, surroundings
from pvtherm.case.schema.case import Case
from pvtherm.errors import InputError
from pvtherm.runtime.context import Context
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.lumped.balance import History, simulate
from pvtherm.solvers.lumped.faces import ConvectionTable, tabulate
from pvtherm.solvers.lumped.forcing import Conditions, Forcing, spans
from pvtherm.solvers.lumped.panel import Panel
from pvtherm.solvers.properties.altitude import pressure_at
from pvtherm.weather.data import WeatherData
from pvtherm.weather.load import load_weather

Array = NDArray[np.float64]

HOUR = 3600.0  # s
TABULATED_WIND = 10.0  # m/s at the weather's height; the table reaches this in any weather


@dataclass(frozen=True)
class Setting:
    """A panel in its weather. `forcing` holds only the rows of `weather` that are `valid`."""

    panel: Panel
    table: ConvectionTable
    forcing: Forcing
    weather: WeatherData
    valid: NDArray[np.bool_]
    convection: ConvectionChoice
    area: float  # m2
    altitude: float  # m
    pressure: float  # Pa
    local_wind: float  # wind at the panel's mid height over Conditions.wind_speed
    initial_temperature: float | None  # K; None starts in balance
    steady: bool
    sources: list[dict[str, str]]
    warnings: list[str]

    def condition(self, name: str) -> Array:
        """One field of `Conditions`, for every valid row."""
        return self.forcing.values[:, Conditions._fields.index(name)]

    def watt_hours(self, flux: Array) -> float:
        """The module's energy from the mean W/m2 over each row's span."""
        return float(flux @ self.forcing.duration) * self.area / HOUR

    def span_means(self, values: Array) -> Array:
        """The mean over each valid row's span, of a quantity that the weather gives by row."""
        return values if self.forcing.means else (values + np.roll(values, 1)) / 2

    def on_all_rows(self, values: Array) -> Array:
        """Spread a value for each valid row over all rows of weather, with NaN between."""
        if len(values) == len(self.valid):
            return values
        spread = np.full(len(self.valid), np.nan)
        spread[self.valid] = values
        return spread

    def simulate(self) -> History:
        """Run the uncooled panel through the weather."""
        return simulate(self.panel, self.table, self.forcing, self.steady, self.initial_temperature)


def prepare(case: Case, context: Context, weather: WeatherData | None = None) -> Setting:
    """Set the case's panel in `weather`, by default the case's own."""
    warnings = case_warnings(case)
    if weather is None:
        weather = load_weather(case, context.folder)
    valid = ~weather.missing.to_numpy()
    if not valid.any():
        raise InputError(
            f"{case.weather.file or 'The weather'}: no row has all of irradiance, air temperature "
            "and wind speed. If there is no wind column, set weather.wind_speed."
        )
    rows = weather.table if valid.all() else weather.table[valid]
    altitude = (weather.altitude or 0.0) if case.site.altitude is None else case.site.altitude
    pressure = pressure_at(altitude)
    seconds = elapsed_seconds(rows.index)
    values = surroundings(case, rows, seconds, weather.wind_height, altitude)

    convection = choose_convection(case, context)
    temp_air = rows["temp_air"].to_numpy() + ZERO_CELSIUS
    trial = TABULATED_WIND / case.mount.wind_ratio(weather.wind_height)
    fastest = max(values[:, Conditions._fields.index("wind_speed")].max(), trial)
    start = case.balance.initial_temperature
    return Setting(
        panel=build_panel(case),
        table=tabulate(convection.law, pressure, temp_air.min(), temp_air.max(), fastest),
        forcing=Forcing(values, *spans(seconds, weather.step, weather.means), weather.means),
        weather=weather,
        valid=valid,
        convection=convection,
        area=case.module.area,
        altitude=altitude,
        pressure=pressure,
        local_wind=case.mount.wind_ratio(case.mount.mid_height),
        initial_temperature=None if start is None else start + ZERO_CELSIUS,
        steady=case.balance.mode == "steady",
        sources=_sources(case, convection, rows),
        warnings=warnings + weather.warnings + convection.warnings,
    )


def build_panel(case: Case) -> Panel:
    """The case's module, per square metre."""
    module, laminate = case.module, case.module.laminate
    layered = case.balance.laminate == "layers"
    return Panel(
        absorptance=module.absorptance,
        absorptance_back=module.back_absorptance,
        efficiency=module.efficiency,
        temperature_coefficient=module.temperature_coefficient / 100,
        fixed_output=case.balance.output == "rated",
        emissivity_front=module.emissivity_front,
        emissivity_back=module.emissivity_back,
        resistance_front=laminate.resistance_front if layered else 0.0,
        resistance_back=laminate.resistance_back if layered else 0.0,
        heat_capacity=(
            module.heat_capacity / module.area if module.heat_capacity else laminate.heat_capacity
        ),
        insulated_back=module.insulated_back,
    )


def elapsed_seconds(index: pd.DatetimeIndex) -> Array:
    """Seconds from the first stamp to each."""
    return (index - index[0]).to_numpy() / np.timedelta64(1, "s")


def _sources(case: Case, convection: ConvectionChoice, rows: pd.DataFrame) -> list[dict[str, str]]:
    sources = [
        {"quantity": "panel convection", "kind": convection.kind, "detail": convection.detail},
        sky_source(case, rows),
    ]
    estimates = {
        "ground temperature": case.balance.ground == "sunlit"
        and "an energy balance of ground in the sun; shaded ground is at the air's temperature",
        "gusts from thermals": has_thermals(case)
        and "Beljaars's convective velocity over the sunlit ground, added to the wind",
        "reflection at an angle": case.balance.reflection
        and "aoi" in rows
        and "Martin and Ruiz's law for plain glass",
        "shelter by other rows": case.mount.pitch is not None
        and f"Raupach's canopy, which leaves {case.mount.shelter:.0%} of the wind",
    }
    return sources + [
        {"quantity": quantity, "kind": "correlation", "detail": detail}
        for quantity, detail in estimates.items()
        if detail
    ]
