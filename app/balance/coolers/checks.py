"""What can be said of a cooler from its dimensions alone."""

from typing import NamedTuple

from pvtherm.case.schema.case import Case
from pvtherm.case.schema.cooling import Aired, BackFins, Circuit, LiquidGap, PumpedChannel
from pvtherm.case.schema.loop import Loop
from pvtherm.errors import InputError

AnyDesign = Circuit | BackFins | PumpedChannel

USUAL_PIPE = 4.0  # m
_PIPE_SLACK = 0.5  # m, for bends
_CLEAR_INSULATION = 0.2  # m2 K/W, about that of a second pane and its air gap
_FOAM = 0.035  # W/(m K), by which insulation's thickness is judged
_LOWEST_FIN_TILT = 30.0  # degrees; g sin(tilt) stands for g only on steeper slopes


class Heights(NamedTuple):
    """Heights above the module's foot, in m."""

    module_top: float
    cooler_foot: float
    cooler_top: float

    @property
    def bridged(self) -> float:
        """The height that the two pipes cover between them."""
        return abs(self.cooler_top - self.module_top) + abs(self.cooler_foot)


def aired(design: AnyDesign) -> Aired | None:
    """The part of a design that has air passages."""
    if isinstance(design, PumpedChannel):
        return None
    return design.cooler if isinstance(design, Circuit) else design


def heights(design: Circuit, case: Case) -> Heights:
    """Where the module and the cooler lie."""
    top = case.mount.rise(case.module.length)
    foot = top + design.elevation
    return Heights(top, foot, foot + design.cooler.height)


def shortest_pipe(design: Circuit, case: Case) -> float:
    """A pipe length that reaches the cooler and back, with some slack, m."""
    return heights(design, case).bridged + _PIPE_SLACK


def pipe_length(design: LiquidGap, case: Case) -> float:
    """Both pipes together, m."""
    needed = shortest_pipe(design, case) if isinstance(design, Circuit) else 0.0
    return design.pipe_length or max(USUAL_PIPE, needed)


def check_designs(case: Case) -> list[str]:
    """Return warnings about every [cooling.NAME]; raise InputError if one cannot be built."""
    return [
        f"cooling.{name}: {warning}"
        for name, design in case.cooling.items()
        for warning in check_design(f"cooling.{name}", design, case)
    ]


def check_design(table: str, design: AnyDesign, case: Case) -> list[str]:
    """Return warnings about one design, which is the case's `table`."""
    if case.mount.arrangement.follows_sun and not isinstance(design, PumpedChannel):
        raise InputError(
            f"{table}: fins and thermosiphons depend on a fixed tilt, and are not modelled on a "
            'tracker. Use type = "channel", or mounting.type = "ground".'
        )
    _check_gap(table, design, case)
    warnings = _check_air(design, case)
    if isinstance(design, BackFins):
        return warnings + _check_fins(table, design, case)
    if design.absorber and design.absorber.pitch > case.module.width:
        raise InputError(f"{table}.absorber.pitch exceeds the module's width: lower it.")
    if design.side == "back" and not design.absorber and design.laminate_resistance is None:
        warnings.append(
            "The liquid is taken to wet the module's whole back, which is the best case. For tubes "
            'on a glued sheet, set absorber = "sheet_and_tube" or "roll_bond".'
        )
    if design.side == "back" and case.module.insulated_back:
        warnings.append(
            "The module's back is insulated, so the liquid is taken to run under that insulation."
        )
    if design.side == "front" and design.insulation > _CLEAR_INSULATION and _sunlit(design):
        warnings.append(
            f"insulation = {design.insulation:g} m2 K/W lies on the front, yet "
            f'{design.transmittance:.0%} of the light is taken to pass it. Set side = "back", or '
            "remove it."
        )
    if isinstance(design, Circuit):
        warnings += _check_circuit(table, design, case)
    return warnings


def _check_air(design: AnyDesign, case: Case) -> list[str]:
    keys = aired(design)
    heated = isinstance(design, Loop) and design.heat is not None
    if keys is None or keys.wind_exposure is not None or heated or case.convection.solves_flow:
        return []
    key = "cooler.wind_exposure" if isinstance(design, Circuit) else "wind_exposure"
    return [
        'No wind reaches the air passages: only convection.model = "field" knows it. Set that, or '
        f"give {key}."
    ]


def _check_gap(table: str, design: AnyDesign, case: Case) -> None:
    """Refuse what is too deep to lie between the module and a roof."""
    if isinstance(design, BackFins):
        depth, key = design.fin_height + design.base_thickness, "fin_height"
    elif design.absorber:
        depth = design.absorber.shape.depth + design.absorber.adhesive_thickness
        depth += design.insulation * _FOAM
        key = "insulation" if design.insulation else "absorber"
    elif design.side == "back":
        depth = design.gap + design.cover_thickness + design.insulation * _FOAM
        key = "gap or insulation" if design.insulation else "gap"
    else:
        return
    if case.mount.support.is_building and not case.mount.has_room_behind(depth):
        name, room = case.mount.support.standoff(case.mount)
        raise InputError(
            f"{table} stands {depth * 1e3:.3g} mm out from the module's back, and does not fit in "
            f"mounting.{name} = {room:g}: widen that, or lower {table}.{key}."
        )


def _sunlit(design: LiquidGap) -> bool:
    return not isinstance(design, Loop) or design.heat is None


def _check_fins(table: str, fins: BackFins, case: Case) -> list[str]:
    if reason := fins.misfit(case.module.width):
        raise InputError(f"{table}: {reason}.")
    if case.module.insulated_back:
        raise InputError(f"{table}: fins need air behind the module: unset module.insulated_back.")
    tilt = case.mount.tilt
    if not case.mount.has_room_behind(fins.fin_height + fins.base_thickness):
        raise InputError(
            f"{table}: fins {fins.fin_height:g} m high do not fit under a module "
            f"{case.mount.clearance:g} m above the ground: lower fin_height."
        )
    if tilt < _LOWEST_FIN_TILT and not fins.airflow:
        return [
            f"Natural convection between the fins is out of range at a tilt of {tilt:g} degrees: "
            f"its law is for upright plates, and is scaled by sin(tilt) down to "
            f"{_LOWEST_FIN_TILT:g}. The gain in calm air is uncertain."
        ]
    return []


def _check_circuit(table: str, design: Circuit, case: Case) -> list[str]:
    levels = heights(design, case)
    if pipe_length(design, case) < levels.bridged:
        raise InputError(
            f"{table}.pipe_length = {design.pipe_length:g} m cannot reach the cooler and return: "
            f"that takes {levels.bridged:.2f} m. Lengthen it, or remove the key."
        )
    shortfall = (levels.module_top - levels.cooler_foot - levels.cooler_top) / 2
    if shortfall >= 0:
        return [
            f"The cooler is too low: its middle is {shortfall:.2f} m below the module's, so the "
            "flow is weak or stops by day, and can reverse at night. Raise elevation to 0 or more."
        ]
    return []
