"""Everything that the uncooled panel and the cooled designs of one case have in common."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pvtherm.balance.checks import case_warnings
from pvtherm.balance.convection import ConvectionChoice, choose_convection, has_canopy
from pvtherm.balance.forcing import Period, module_forcing
from pvtherm.balance.surroundings import (
    floor_of,
    has_thermals,
    readings_of,
    sky_source,
)
from pvtherm.case.schema.case import Case
from pvtherm.errors import InputError
from pvtherm.runtime.context import Context
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.lumped.balance import History, simulate
from pvtherm.solvers.lumped.faces import ConvectionTable, tabulate_for
from pvtherm.solvers.lumped.forcing import Forcing, spans
from pvtherm.solvers.lumped.panel import Panel
from pvtherm.solvers.mount import Mount
from pvtherm.solvers.properties.altitude import pressure_at
from pvtherm.solvers.surroundings.conditions import USUAL_ALBEDO
from pvtherm.solvers.surroundings.light import on_box
from pvtherm.weather.data import WeatherData
from pvtherm.weather.load import load_weather
from pvtherm.weather.shading import among_rows

Array = NDArray[np.float64]

HOUR = 3600.0  # s
TABULATED_WIND = 10.0  # m/s at the weather's height; the table reaches this in any weather


@dataclass(frozen=True)
class Setting:
    """A panel in its weather. `forcing` holds only the rows of `weather` that are `valid`.

    `weather` is as this row of the `mount` meets it, and `open_weather` is without their shade.
    """

    panel: Panel
    mount: Mount
    table: ConvectionTable
    period: Period
    forcing: Forcing
    weather: WeatherData
    open_weather: WeatherData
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
    on_box: Array | None = None  # W/m2 over each row's span, as `light.on_box`; for a loop's cooler

    def condition(self, name: str) -> Array:
        """One field of `Conditions`, for every valid row."""
        return self.forcing.column(name)

    def watt_hours(self, flux: Array) -> float:
        """The module's energy from the mean W/m2 over each row's span."""
        return float(flux @ self.forcing.duration) * self.area / HOUR

    def span_means(self, values: Array) -> Array:
        """The mean over each valid row's span, of a quantity that the weather gives by row."""
        return values if self.forcing.means else (values + np.roll(values, 1, axis=0)) / 2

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
    altitude = (weather.altitude or 0.0) if case.site.altitude is None else case.site.altitude
    convection, mount, start = (
        choose_convection(case, context),
        case.mount,
        case.balance.initial_temperature,
    )
    setting = Setting(
        panel=build_panel(case),
        **_of_row(case, mount, weather, convection, altitude),
        open_weather=weather,
        valid=valid,
        convection=convection,
        area=case.module.area,
        altitude=altitude,
        pressure=pressure_at(altitude),
        local_wind=mount.wind_ratio(mount.mid_height) * mount.shelter,
        initial_temperature=None if start is None else start + ZERO_CELSIUS,
        steady=case.balance.mode == "steady",
        sources=_sources(case, convection, weather.table),
        warnings=warnings + weather.warnings + convection.warnings,
    )
    if case.study == "loop" or any(own.type == "thermosiphon" for own in case.cooling.values()):
        readings, albedo = readings_of(setting.period.rows), case.weather.albedo
        light = on_box(
            readings, mount.tilt, mount.azimuth, USUAL_ALBEDO if albedo is None else albedo
        )
        return replace(setting, on_box=setting.span_means(light))
    return setting


def for_row(case: Case, setting: Setting, row: int) -> Setting:
    """The setting of another row of the same array."""
    if row == setting.mount.row:
        return setting
    mount = replace(setting.mount, row=row)
    own = _of_row(case, mount, setting.open_weather, setting.convection, setting.altitude)
    return replace(setting, **own)


def for_module(setting: Setting, module: int) -> Setting:
    """The setting of one module of the table, counted up the slope from 1."""
    mount = replace(setting.mount, module=module)
    table = _table(mount, setting.convection, setting.period, setting.forcing)
    return replace(setting, mount=mount, table=table)


def _of_row(
    case: Case, mount: Mount, weather: WeatherData, convection: ConvectionChoice, altitude: float
) -> dict[str, Any]:
    """The parts of a `Setting` that differ from row to row."""
    missing, weather = weather.missing, among_rows(weather, mount, case.weather.transposition)
    rows = weather.table[~missing] if missing.any() else weather.table
    kept = ~missing.to_numpy()
    duration, gap = spans(weather.ends[kept], weather.intervals[kept], weather.means)
    steady = case.balance.mode == "steady"
    period = Period(rows, duration, gap, weather.means, steady, weather.wind_height, altitude)
    forcing = module_forcing(case, mount, convection, period)
    table = _table(mount, convection, period, forcing)
    return {
        "mount": mount,
        "weather": weather,
        "period": period,
        "forcing": forcing,
        "table": table,
    }


def _table(
    mount: Mount, convection: ConvectionChoice, period: Period, forcing: Forcing
) -> ConvectionTable:
    trial = TABULATED_WIND / mount.wind_ratio(period.wind_height) * mount.wind_gain
    laws = [convection.laws(mount, lean) for lean in mount.leans]
    return tabulate_for(laws, pressure_at(period.altitude), forcing, trial)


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
        bifaciality=module.bifaciality,
        floor=floor_of(case),
    )


def _sources(case: Case, convection: ConvectionChoice, rows: pd.DataFrame) -> list[dict[str, str]]:
    sources = [
        {"quantity": "panel convection", "kind": convection.kind, "detail": convection.detail},
        sky_source(case, rows),
    ]
    estimates = {
        "ground temperature": case.balance.ground == "sunlit"
        and not case.site.water_temperature
        and "an energy balance of open ground in the sun"
        + ", and of dry soil under the panel" * (not case.mount.roof),
        "gusts from thermals": has_thermals(case)
        and "Beljaars's convective velocity over sunlit ground, in unstable profiles of wind and "
        "temperature",
        "reflection at an angle": case.balance.reflection
        and "aoi" in rows
        and "Martin and Ruiz's law for plain glass",
        "the ends of the row": case.mount.length is not None
        and case.convection.model == "field"
        and "the solved law, at the chord and yaw of an endless row with as much edge for its area",
        "shelter by other rows": has_canopy(case)
        and f"Raupach's canopy, which leaves {case.mount.shelter:.0%} of the wind",
    }
    return sources + [
        {"quantity": quantity, "kind": "correlation", "detail": detail}
        for quantity, detail in estimates.items()
        if detail
    ]
