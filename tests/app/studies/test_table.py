"""The table of studies agrees with the schema and the report, and is quick to import."""

import subprocess
import sys
from pkgutil import resolve_name

from pvtherm.case.schema.base import choices
from pvtherm.case.schema.case import Case
from pvtherm.postprocess.pages.studies import STUDY_PAGES
from pvtherm.solvers.fingerprint import sources
from pvtherm.studies.table import STUDIES


def test_every_study_has_a_name_its_tables_and_a_page():
    assert set(STUDIES) == set(choices(Case.model_fields["study"].annotation)) == set(STUDY_PAGES)
    for study in STUDIES.values():
        assert {*study.reads, *study.instead} <= set(Case.model_fields)


def test_a_sweep_is_cached_by_the_code_of_every_study():
    hashed = sources("pvtherm.studies.sweep.runners")
    for study in STUDIES.values():
        for name in (study.solver, study.checker):
            assert resolve_name(name).__module__ in hashed


def test_the_table_loads_no_solver():
    script = "import sys, pvtherm.studies.table; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"numba", "pandas", "scipy", "gmsh"} & set(loaded)
