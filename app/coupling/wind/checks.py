"""What can be said about a panel's field runs without solving them."""

from pvtherm.case.schema.case import Case
from pvtherm.runtime.limits import MAX_CELLS, refuse_above

_MOST_CELLS_AT_DEFAULT = 30_000
_CELLS_PER_CORNER = 1000  # of an obstacle


def check_panel(case: Case, finer: float = 1.0) -> list[str]:
    """Check the mesh's size, with cells `finer` than the case's, and the ground's roughness."""
    corners = sum(len(body.points) for body in case.mount.obstacles)
    cells = (_MOST_CELLS_AT_DEFAULT + _CELLS_PER_CORNER * corners) * (case.mesh.refine * finer) ** 2
    refuse_above(cells, MAX_CELLS, "cells", "Lower mesh.refine.")
    top = case.mount.top
    if top < 5 * case.site.roughness:
        return [
            f"The panel's top ({top:.2g} m) lies among the obstacles that site.roughness = "
            f"{case.site.roughness:g} m stands for, where the log-law wind does not hold."
        ]
    return []
