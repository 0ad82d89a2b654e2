"""Choosing the page for some saved results."""

from pvtherm.postprocess.pages import size, sweep, verify
from pvtherm.postprocess.pages.studies import STUDY_PAGES
from pvtherm.postprocess.report.document import Report
from pvtherm.postprocess.report.sketch import sketch
from pvtherm.postprocess.saved import Saved

_PAGES = STUDY_PAGES | {"size": size, "sweep": sweep, "verify": verify}


def compose(saved: Saved) -> Report:
    """Ask the study's page what its report says."""
    study = saved.summary["study"]
    if study not in _PAGES:
        raise ValueError(f"there is no report for the study {study!r}")
    report: Report = _PAGES[study].report(saved)
    report.sketch = sketch(saved.case, report.inputs)
    return report
