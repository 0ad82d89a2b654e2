"""What can be said about a panel's field runs without solving them."""

from pvtherm.case.schema.case import Case
from pvtherm.geometry.mounting.mount import Mount
from pvtherm.runtime.limits import MAX_CELLS, refuse_above

# The most cells of the default mesh. The corners are the obstacles'.
_IN_OPEN, _PER_ROW, _PER_CORNER = 10_000, 20_000, 1000

IN_LEE = (
    "The building is taken as endless, so a wind from behind it hardly reaches the array. Round a "
    "real house's gables it cools better, and the modules are cooler than is reported. "
    "solver.dimensions = 3 solves the gables."
)


def solved_mount(case: Case) -> Mount:
    """The mounting that the wind is solved round."""
    canopy = case.study != "wind" and case.convection.uses_canopy
    return case.mount.alone() if canopy else case.mount


def check_panel(case: Case, finer: float = 1.0) -> list[str]:
    """Check the mesh's size, with cells `finer` than the case's, and the ground's roughness."""
    section = solved_mount(case).section()
    corners = sum(len(body.points) for body in section.polygons)
    cells = _IN_OPEN + _PER_ROW * len(section.panels) + _PER_CORNER * corners
    refuse_above(cells * (case.mesh.refine * finer) ** 2, MAX_CELLS, "cells", "Lower mesh.refine.")
    if case.study != "wind" and case.law_has_ends:
        from pvtherm.coupling.wind.ends import law_refinement, refuse_if_too_large

        refuse_if_too_large(solved_mount(case).finite_section(), law_refinement(case))
    top = case.mount.top
    if top < 5 * case.site.roughness:
        return [
            f"The panel's top ({top:.2g} m) lies among the obstacles that site.roughness = "
            f"{case.site.roughness:g} m stands for, where the log-law wind does not hold."
        ]
    return []
