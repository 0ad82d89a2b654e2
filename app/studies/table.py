"""The studies that a case can name, and running or checking the one that it does."""

from pkgutil import resolve_name

from pvtherm.case.schema.case import Case
from pvtherm.outcome import Outcome
from pvtherm.runtime.context import Context
from pvtherm.studies.channel.study import CHANNEL
from pvtherm.studies.energy.study import ENERGY
from pvtherm.studies.fins.study import FINS
from pvtherm.studies.loop.study import LOOP
from pvtherm.studies.wind.study import WIND

STUDIES = {"energy": ENERGY, "wind": WIND, "channel": CHANNEL, "fins": FINS, "loop": LOOP}


def run_study(case: Case, context: Context) -> Outcome:
    """Solve the study that the case names."""
    outcome = resolve_name(STUDIES[case.study].solver)(case, context)
    outcome.warnings = ignored_tables(case) + outcome.warnings
    return outcome


def check_study(case: Case, context: Context) -> list[str]:
    """Make the study's quick checks, which solve nothing, and return their warnings."""
    return ignored_tables(case) + resolve_name(STUDIES[case.study].checker)(case, context)


def reads(case: Case, table: str) -> bool:
    """Whether the case's study is one of those that read this table."""
    return table in STUDIES[case.study].reads


def ignored_tables(case: Case) -> list[str]:
    """Warn of each table that departs from its defaults to no effect."""
    plain, warnings = Case(module=case.module), []  # mounting.chord follows the module
    for table in Case.model_fields:
        readers = [f'"{name}"' for name, study in STUDIES.items() if table in study.reads]
        default = getattr(Case() if table == "module" else plain, table)
        if readers and not reads(case, table) and getattr(case, table) != default:
            others = f"It is for study = {' or '.join(readers)}."
            remedy = STUDIES[case.study].instead.get(table, others)
            warnings.append(f'[{table}] is ignored by study = "{case.study}". {remedy}')
    return warnings
