"""The case's choice of convection law."""

from pvtherm.balance.checks import custom_correlation
from pvtherm.case.schema.case import Case
from pvtherm.coupling.comparison import as_wind_correlation
from pvtherm.outcome import Outcome
from pvtherm.runtime.context import Context
from pvtherm.solvers.convection.canopy import InCanopy
from pvtherm.solvers.convection.constant import ConstantLaw
from pvtherm.solvers.convection.correlation import CorrelationLaw
from pvtherm.solvers.convection.flush import FlushBack
from pvtherm.solvers.convection.law import ConvectionLaw
from pvtherm.solvers.correlations.wind import WIND_CORRELATIONS


def choose_law(case: Case, context: Context) -> tuple[ConvectionLaw, Outcome]:
    """The law that [convection] names, and what the results show of any field runs behind it."""
    law: ConvectionLaw
    if case.convection.solves_flow:
        from pvtherm.coupling.wind.ends_law import with_ends
        from pvtherm.coupling.wind.law import field_law

        law, evidence = field_law(case, context)
        if case.law_has_ends:
            law, ends = with_ends(law, case, context)
            evidence.summary["ends"] = ends.summary
            evidence.warnings += ends.warnings
    else:
        law, evidence = _plate_law(case), Outcome({"field_points": []})
    if case.convection.uses_canopy:
        law = InCanopy(law, case.site.roughness)
    if case.mount.support.is_flush:
        law = FlushBack(law)
    return law, evidence


def _plate_law(case: Case) -> ConvectionLaw:
    keys = case.convection
    if keys.model == "constant":
        h_back = None if case.module.insulated_back else keys.h_back
        return ConstantLaw(keys.h_front, h_back, bool(keys.natural))
    if keys.model == "custom":
        name, given = custom_correlation(case)
        correlation = as_wind_correlation(name, given)
    else:
        name, correlation = keys.model, WIND_CORRELATIONS[keys.model]
    return CorrelationLaw(name, correlation, case.module.width, case.site.roughness, keys.natural)
