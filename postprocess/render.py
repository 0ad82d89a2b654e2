"""Drawing a results folder: the way in to this package."""

import os
from pathlib import Path


def render(folder: str | os.PathLike[str]) -> list[str]:
    """Add pictures/ and report.html to a folder of saved results, and return any warnings.

    A picture that cannot be drawn costs a warning, and the report is written without it.
    """
    from pvtherm.postprocess.contours.process import painting
    from pvtherm.postprocess.contours.views import absorber_views, views_of, write_series_indexes
    from pvtherm.postprocess.saved import Saved

    saved = Saved(Path(folder))
    write_series_indexes(saved)
    with painting(views_of(saved) + absorber_views(saved), saved.folder) as finish:
        # Imported here so that the contours' process is already at work.
        from pvtherm.postprocess.pages.compose import compose
        from pvtherm.postprocess.report.html import draw_charts, write_page

        report = compose(saved)
        warnings = draw_charts(report, saved.folder)
        warnings += finish()
    write_page(report, saved, warnings)
    return warnings
