"""The table of studies agrees with the schema and the report, and is quick to import."""

import subprocess
import sys

from pvtherm.case.schema.base import choices
from pvtherm.case.schema.case import Case
from pvtherm.postprocess.pages.studies import STUDY_PAGES
from pvtherm.studies.table import STUDIES


def test_every_study_has_a_name_its_tables_and_a_page():
    assert set(STUDIES) == set(choices(Case.model_fields["study"].annotation)) == set(STUDY_PAGES)
    for study in STUDIES.values():
        assert {*study.reads, *study.instead} <= set(Case.model_fields)


def test_the_table_loads_no_solver():
    script = "import sys, pvtherm.studies.table; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"numba", "pandas", "scipy", "gmsh"} & set(loaded)
