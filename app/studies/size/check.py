"""What a case asks to have sized, and whether that can be done. Nothing here solves."""

from pathlib import Path

from pvtherm.balance.coolers.checks import AnyDesign, check_design
from pvtherm.case.file import parse_case
from pvtherm.case.schema.case import Case
from pvtherm.case.schema.loop import Loop
from pvtherm.errors import InputError
from pvtherm.solvers.correlations.standoff import LEVEL_LIMITS
from pvtherm.studies.loop.check import check_loop
from pvtherm.studies.size.variables import variables
from pvtherm.weather.data import WeatherData
from pvtherm.weather.load import load_weather

GAP = "gap"
USUAL_GAPS = (0.0, 0.3)  # m


def check_sizing(case: Case, folder: Path) -> None:
    """Raise InputError if `pvtherm size` would, before it solves."""
    if sizes_gap(case):
        gap_bounds(case)
        gap_goal(case, load_weather(case, folder))
    else:
        variables(chosen_design(case)[2], case)


def sizes_gap(case: Case) -> bool:
    """Whether the case asks for its gap, rather than for a cooler."""
    named = case.size.design == GAP and GAP not in case.cooling
    implied = case.size.design is None and (not case.cooling or case.size.t98 is not None)
    return named or (implied and case.study == "energy" and case.mount.support.has_gap)


def chosen_design(case: Case) -> tuple[str, str, AnyDesign]:
    """The design to size: its name, its table in the case, and itself."""
    name = case.size.design
    if case.size.t98 is not None:
        raise InputError(
            'size.t98 sizes the gap of mounting.type = "roof". For a cooler, give size.temp_cell.'
        )
    if case.study == "loop" and name in (None, "loop"):
        return "loop", "loop", case.loop
    if case.study != "energy" or not case.cooling:
        raise InputError(
            'There is nothing to size: use study = "energy" with a [cooling.NAME] table or '
            'mounting.type = "roof", or study = "loop" without size.design.'
        )
    if name is None and len(case.cooling) == 1:
        (name,) = case.cooling
    if name not in case.cooling:
        raise InputError(f"size.design must name the design to size: {', '.join(case.cooling)}.")
    return name, f"cooling.{name}", case.cooling[name]


def check_any(table: str, design: AnyDesign, case: Case) -> list[str]:
    """The warnings about a loop or a cooling design; InputError if it cannot be built."""
    return (
        check_loop(design, case) if isinstance(design, Loop) else check_design(table, design, case)
    )


def gap_bounds(case: Case) -> tuple[float, float]:
    """The gaps to search between. Raises InputError if the case has no gap to size."""
    if case.study != "energy" or not case.mount.support.has_gap:
        raise InputError(
            f'size.design = "{GAP}" needs study = "energy" and mounting.type = "roof".'
        )
    if others := set(case.size.bounds) - {GAP}:
        raise InputError(
            f"size.bounds.{others.pop()} does not belong to sizing a gap: give size.bounds.{GAP}, "
            "or name a cooler in size.design."
        )
    low, high = case.size.bounds.get(GAP, USUAL_GAPS)
    for gap in (low, high):
        try:
            with_gap(case, gap)
        except InputError as error:
            raise InputError(f"Change size.bounds.{GAP}: at {gap:g} m, {error}") from None
    return low, high


def with_gap(case: Case, gap: float) -> Case:
    """The uncooled case at another gap."""
    tables = case.model_dump(exclude_none=True, exclude={"cooling"})
    changed = parse_case(tables | {"mounting": tables["mounting"] | {"gap": gap}})
    return changed.model_copy(update={"module": case.module})  # it knows which keys were given


def gap_goal(case: Case, weather: WeatherData) -> tuple[str, float]:
    """The result that is to be held, and its target."""
    if case.size.temp_cell is not None:
        return "temp_cell_max", case.size.temp_cell
    if not weather.covers_year:
        raise InputError(
            "A T98 needs a whole year of weather. Give one, or size for a peak with size.temp_cell."
        )
    return "t98", LEVEL_LIMITS[0] if case.size.t98 is None else case.size.t98
