"""The points of a channel study, from the case."""

from itertools import product

from pvtherm.case.schema.case import Case
from pvtherm.case.schema.channel import ChannelWall
from pvtherm.coupling.cells import cells_of
from pvtherm.coupling.duct.checks import site_air
from pvtherm.coupling.liquid import load_liquid
from pvtherm.geometry.channel import PLATES, Plate
from pvtherm.runtime.context import Context
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.problems.duct.duct import INSULATED, Duct, Flux, Isothermal, Sheet, Side
from pvtherm.solvers.problems.duct.regime import Run
from pvtherm.solvers.properties.altitude import pressure_at
from pvtherm.solvers.properties.liquids import LiquidTable

_SPEED_IN_AIR, _SPEED_IN_LIQUID = 1.0, 0.01  # m/s
_UNITS = {"isothermal": "C", "flux": "W/m2", "laminate": "W/m2"}


def liquid_of(case: Case, context: Context) -> LiquidTable | None:
    """The channel's liquid, or None for air."""
    liquid, pressure = case.channel.fluid, pressure_at(case.site.altitude or 0.0)
    return None if liquid is None else load_liquid(liquid, context, pressure)


def runs_of(case: Case, context: Context) -> list[Run]:
    """Every gap, with every flow, with every level of heating."""
    channel, liquid = case.channel, liquid_of(case, context)
    properties = liquid.at if liquid else site_air(case)
    given = case.air.temperature if channel.temp_inlet is None else channel.temp_inlet
    fluid = properties(given + ZERO_CELSIUS)
    flows = channel.mass_flow or channel.speed or [_SPEED_IN_LIQUID if liquid else _SPEED_IN_AIR]
    walls = [getattr(channel, plate) for plate in PLATES]
    steps = max(len(wall.levels) for wall in walls)
    levels = dict.fromkeys(zip(*((wall.levels * steps)[:steps] for wall in walls), strict=True))
    driven, runs = channel.regime != "natural", []
    for gap, flow, pair in product(channel.gap, flows if driven else [0.0], levels):
        speed = flow / (fluid.density * gap * channel.width) if channel.mass_flow else flow
        lower, upper = (_side(case, *given) for given in zip(PLATES, walls, pair, strict=True))
        duct = Duct(
            gap,
            channel.length,
            fluid,
            lower,
            upper,
            given + ZERO_CELSIUS,
            speed if driven else None,
            None if channel.regime == "forced" else channel.tilt,
            developed=driven and channel.inlet == "developed",
        )
        parts = [f"gap {gap * 1e3:g} mm"]
        if driven:
            parts.append(f"{flow:g} {'kg/s' if channel.mass_flow else 'm/s'}")
        parts += dict.fromkeys(
            f"{level:g} {_UNITS[wall.type]}"
            for wall, level in zip(walls, pair, strict=True)
            if len(wall.levels) > 1
        )
        runs.append(Run(", ".join(parts), duct, properties, channel.turbulence))
    return runs


def _side(case: Case, plate: Plate, wall: ChannelWall, level: float) -> Side:
    if wall.type == "isothermal":
        return Isothermal(level + ZERO_CELSIUS)
    if wall.type == "laminate":
        return _laminate(case, plate, level, wall.outer_coefficient or 0.0)
    return Flux(level) if wall.type == "flux" else INSULATED


def _laminate(case: Case, plate: Plate, irradiance: float, coefficient: float) -> Sheet:
    """The module, sunlit from above: a lower plate wets its front, and an upper one its back."""
    module, laminate = case.module, case.module.laminate
    layers = [(layer.thickness, layer.conductivity) for layer in laminate.layers]
    source = laminate.cell_index
    if plate == "upper":
        layers, source = layers[::-1], len(layers) - 1 - source
    cells = cells_of(module, irradiance)
    return Sheet(tuple(layers), cells, source, coefficient, case.air.temperature + ZERO_CELSIUS)
