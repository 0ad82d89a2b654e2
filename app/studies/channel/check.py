"""What can be said about a channel without solving it."""

from pvtherm.case.schema.case import Case
from pvtherm.case.schema.channel import WALL_KEYS, Channel
from pvtherm.coupling.duct.checks import check_run, gathered
from pvtherm.coupling.liquid import phase_faults
from pvtherm.errors import InputError
from pvtherm.geometry.channel import PLATES
from pvtherm.runtime.context import Context
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.problems.duct.duct import Isothermal
from pvtherm.solvers.problems.duct.estimate import estimate
from pvtherm.solvers.problems.duct.regime import Run
from pvtherm.studies.channel.points import liquid_of, runs_of

_LEAST_EXCESS = 1e-3  # K
_COLDEST, _HOTTEST = -100.0, 500.0  # C
_FASTEST = 100.0  # m/s; air is compressible beyond it


def check(case: Case, context: Context) -> list[str]:
    """Return warnings about a channel study; raise InputError if it cannot be solved."""
    warnings = check_setup(case, context)
    if liquid := liquid_of(case, context):
        ducts = [run.entering for run in runs_of(case, context)]
        sides = [side for duct in ducts for side in duct.heated.values()]
        given = [ducts[0].temp_inlet, *(s.temperature for s in sides if isinstance(s, Isothermal))]
        warnings += phase_faults(liquid, min(given), max(given)).values()
    return warnings


def check_setup(case: Case, context: Context) -> list[str]:
    """Every check but those that the solved temperatures will make better."""
    channel = case.channel
    if channel.regime != "forced" and not case.air.buoyancy:
        raise InputError(
            f"air.buoyancy = false leaves no {channel.regime} convection. Remove it, or set "
            'channel.flow = "forced".'
        )
    runs = runs_of(case, context)
    for run in runs:
        _check_heating(run)
    warnings = [(run.label, check_run(case, run, "channel")) for run in runs]
    return _ignored_keys(channel) + _radiation(channel) + gathered(warnings)


def _check_heating(run: Run) -> None:
    if (run.entering.speed or 0.0) > _FASTEST:
        raise InputError(
            f"channel.mass_flow: at {run.label} the fluid would pass at {run.entering.speed:.0f} "
            "m/s. Lower it, or widen the gap."
        )
    if not run.entering.heated or abs(estimate(run.entering).excess) < _LEAST_EXCESS:
        raise InputError(
            f"channel.lower, channel.upper: at {run.label} neither plate heats or cools the fluid. "
            "Give one a heat_flux, or a temperature other than the inlet's."
        )
    wall = run.entering.temp_inlet + estimate(run.first_guess()).excess - ZERO_CELSIUS
    if not _COLDEST < wall < _HOTTEST:
        bound = f"exceed {_HOTTEST:g}" if wall > 0 else f"fall below {_COLDEST:g}"
        raise InputError(
            f"channel.lower, channel.upper: at {run.label} a plate would {bound} C. Use less heat, "
            "more flow or a wider gap."
        )


def _ignored_keys(channel: Channel) -> list[str]:
    warnings = [
        f'channel.{plate}.{name} is ignored, since the plate\'s type is "{wall.type}".'
        for plate, wall in ((plate, getattr(channel, plate)) for plate in PLATES)
        for kind, names in WALL_KEYS.items()
        for name in names
        if kind != wall.type and getattr(wall, name) is not None
    ]
    if channel.regime == "natural" and (channel.speed or channel.mass_flow):
        name = "speed" if channel.speed else "mass_flow"
        warnings.append(f'channel.{name} is ignored, since channel.flow is "natural".')
    return warnings


def _radiation(channel: Channel) -> list[str]:
    if channel.fluid is None and "laminate" in (channel.lower.type, channel.upper.type):
        return [
            "Radiation across the air gap is not modelled, so the laminate comes out too warm and "
            "the plate that faces it too cold."
        ]
    return []
