"""The energy balance's law with the ends of the array, and of any building, solved."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from pvtherm.case.schema.case import Case
from pvtherm.coupling.wind import ends
from pvtherm.coupling.wind.checks import solved_mount
from pvtherm.coupling.wind.ends_run import EndsRun
from pvtherm.coupling.wind.review import with_reported_row
from pvtherm.coupling.wind.store import solved_ends
from pvtherm.geometry.mounting.mount import Mount
from pvtherm.geometry.panel import Face
from pvtherm.geometry.section.finite import COARSEST_SECTION
from pvtherm.outcome import Outcome
from pvtherm.runtime.context import Context
from pvtherm.solvers.constants import MOST_SOLVED_YAW
from pvtherm.solvers.convection.ends import Level, WithEnds
from pvtherm.solvers.convection.law import ConvectionLaw

_OBLIQUE = (45.0, MOST_SOLVED_YAW, 180 - MOST_SOLVED_YAW, 135.0)
# For each buoyant speed over the wind at the top edge: the headings with ends, and without.
# Calm air has no side, so it is approached from the front.
HEADINGS_BY_BUOYANCY = {
    0.5: ((135.0, 90.0, 45.0, 180.0, 0.0), (0.0, *_OBLIQUE, 180.0)),
    1.6: ((90.0, 45.0, 180.0, 0.0), (0.0, *_OBLIQUE, 180.0)),
    10.0: ((0.0,), (0.0,)),
}


def with_ends(law: ConvectionLaw, case: Case, context: Context) -> tuple[WithEnds, dict[str, Any]]:
    """The endless array's law corrected for its ends, and what the summary says of those runs."""
    mount = ends_mount(case)
    planned = list(_runs(case, mount))
    at_once = ends.most_at_once(mount.finite_section(), ends.law_refinement(case))
    solved = solved_ends([run for _, run in planned], context, at_once)

    levels, points = {buoyancy: Level({}, {}) for buoyancy in HEADINGS_BY_BUOYANCY}, []
    for (heading, run), (sample, outcome) in zip(planned, solved, strict=True):
        level = levels[run.buoyancy]
        (level.finite if run.section.length else level.endless)[heading] = sample
        if run.section.length:
            points.append(
                {"heading": heading} | with_reported_row(mount.row, outcome.summary, Outcome())
            )
    section = mount.finite_section()
    method = f"corrected for the ends by {len(points)} runs in 3D, each over its endless twin"
    name, standoff = mount.support.standoff(mount)
    summary = {"length": section.length, "roof_width": section.width, name: standoff}
    return WithEnds(law, list(levels.values()), method), summary | {"points": points}


def ends_mount(case: Case) -> Mount:
    """The mounting whose ends are solved.

    Unless 3D is asked for, a plain array on a roof takes the ratios of the usual gap. So all the
    gaps of a sweep share them.
    """
    mount = solved_mount(case)
    if case.solver.dimensions == "auto" and not mount.all_obstacles:
        return mount.at_usual_gap()
    return mount


def _runs(case: Case, mount: Mount) -> Iterator[tuple[float, EndsRun]]:
    """Each run with its heading, the longest first."""
    refine, solver = ends.law_refinement(case), case.solver

    def run(heading: float, buoyancy: float) -> EndsRun:
        onto: Face = "front" if heading <= 90 else "back"
        section, yaw = mount.finite_section(onto), min(heading, 180 - heading)
        settings = case.site.roughness, refine, case.mesh.domain, solver.turbulent_prandtl
        return EndsRun(section, yaw, buoyancy, ends.module_counts(case), *settings)

    for oblique in (True, False):  # an oblique wind needs the whole mesh, and a square one half
        for buoyancy, (headings, _) in HEADINGS_BY_BUOYANCY.items():
            for heading in headings:
                if bool(heading % 180) == oblique:
                    yield heading, run(heading, buoyancy)
    for buoyancy, (_, headings) in HEADINGS_BY_BUOYANCY.items():
        for heading in headings:
            twin = run(heading, buoyancy)
            endless = replace(twin.section, length=None, width=None)
            yield (
                heading,
                replace(twin, section=endless, tiles=(0, 0), refine=max(refine, COARSEST_SECTION)),
            )
