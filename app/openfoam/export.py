"""One simpleFoam case for each wind of a pvtherm case."""

import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import product
from pathlib import Path

from pvtherm.case.schema.case import Case
from pvtherm.coupling.wind.ends import COARSENING
from pvtherm.coupling.wind.exposure import exposure_of
from pvtherm.coupling.wind.record import run_name
from pvtherm.errors import InputError
from pvtherm.geometry.section.shape import Section
from pvtherm.openfoam.allrun import MOST_ROUNDS, ROUND, SCRIPT
from pvtherm.openfoam.guide import guide_files
from pvtherm.openfoam.numerics import system_files
from pvtherm.openfoam.physics import field_files, property_files, walls_of
from pvtherm.openfoam.polymesh import AnyGrid, banded_grid, polymesh_files
from pvtherm.openfoam.sublayer import sublayer_files
from pvtherm.solvers.fields.control import Control
from pvtherm.solvers.fields.turbulence import TURBULENT_PRANDTL
from pvtherm.solvers.problems.wind.exposure import Exposure
from pvtherm.solvers.problems.wind.problem import section_problem
from pvtherm.solvers.problems.wind.tunnel import Tunnel

ROWS_FOR_DEEP = 12


def export(case: Case, folder: Path, iterations: int | None = None) -> list[Path]:
    """Write the cases and return their folders: `folder` itself, if there is only one wind.

    Allrun runs so many `iterations`, or else until the results settle. No file is overwritten, and
    a failure leaves none behind.
    """
    single = len(case.wind.speed) * len(case.wind.onto) * len(case.wind.yaw) == 1
    folders: list[Path] = []
    files: dict[Path, str] = {}
    prandtl = case.solver.turbulent_prandtl or TURBULENT_PRANDTL
    mount = replace(case.mount, rows=ROWS_FOR_DEEP) if case.mount.deep else case.mount
    refine = case.mesh.refine * (COARSENING if case.solves_ends else 1.0)
    exposures = [
        replace(exposure_of(case, *wind), sunlit=())
        for wind in product(case.wind.speed, case.wind.yaw)
    ]
    groups = [exposures]
    if case.solves_ends:  # a square wind needs only half of the mesh
        groups = [[x for x in exposures if not x.yaw], [x for x in exposures if x.yaw]]
    for onto, winds in product(case.wind.onto, filter(None, groups)):
        section = mount.finite_section(onto) if case.solves_ends else mount.section(onto)
        grid = banded_grid(Tunnel(section, winds, Control(), refine, case.mesh.domain).mesh())
        for exposure in winds:
            texts = case_files(section, exposure, grid, prandtl, iterations)
            texts |= sublayer_files(section, section_problem(section, grid.mesh, exposure), grid)
            name = run_name(onto, f"{exposure.wind.speed:.12g}", exposure.yaw)
            folders.append(folder if single else folder / name)
            files |= {folders[-1] / path: text for path, text in texts.items()}
    _write_new(files)
    return folders


def case_files(
    section: Section, exposure: Exposure, grid: AnyGrid, prandtl: float, iterations: int | None
) -> dict[str, str]:
    """The text of every file of one case, by its path. `prandtl` is the turbulent number."""
    problem = section_problem(section, grid.mesh, exposure)
    length, rounds = (ROUND, MOST_ROUNDS) if iterations is None else (iterations, 1)
    return (
        polymesh_files(grid, walls_of(problem), oblique=bool(exposure.yaw))
        | property_files(exposure)
        | field_files(problem, exposure, grid)
        | system_files(section, exposure, prandtl, length)
        | guide_files(section, exposure, prandtl, len(grid.cells), rounds)
    )


def omissions(case: Case) -> list[str]:
    """What the case asks for and the export leaves out, or needs."""
    notes = []
    if case.mount.deep:
        notes.append(
            f"The export has {ROWS_FOR_DEEP} rows in place of an endless array; the tenth is much "
            "like a deep one. For a like comparison, set mounting.rows."
        )
    if case.mount.support.is_building:
        notes.append("The export's roof gives the air no heat, so the back's h is higher in it.")
    if case.mount.section().building:
        notes.append(
            "Round a building, simpleFoam needs mesh.refine = 2 to find the separation at the "
            "eave, and several thousand iterations for the wake."
        )
    if case.air.buoyancy:
        notes.append(
            "The export has no buoyancy. For a like comparison, run with air.buoyancy = false."
        )
    if case.surface.temperature is None:
        notes.append(
            "The export has an isothermal panel, not the sunlit laminate. For a like comparison, "
            "run with surface.temperature."
        )
    if case.solver.turbulent_prandtl is None:
        notes.append(
            "The export has a constant turbulent Prandtl number. For a like comparison, run with "
            f"solver.turbulent_prandtl = {TURBULENT_PRANDTL:g}."
        )
    if case.solver.time == "unsteady":
        notes.append('solver.time = "unsteady" is ignored: simpleFoam seeks a steady state.')
    if case.mesh.study:
        notes.append("mesh.study is ignored: only the mesh of mesh.refine is exported.")
    return notes


def _write_new(files: Mapping[Path, str]) -> None:
    """Write all of the files that are not there already, word for word, or none."""
    missing = {path: text for path, text in files.items() if not _holds(path, text)}
    for path in missing:
        blocked = (p for p in path.parents if os.path.lexists(p) and not p.is_dir())
        obstacle = path if os.path.lexists(path) else next(blocked, None)
        if obstacle is not None:
            raise InputError(
                f"{obstacle} is in the way, and the export overwrites nothing. Choose a new folder."
            )
    written = []
    try:
        for path, text in missing.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            with path.open("xb") as stream:
                written.append(path)
                stream.write(text.encode())
            if path.name == SCRIPT:
                with suppress(OSError):  # some file systems keep no modes
                    path.chmod(path.stat().st_mode | 0o111)
    except BaseException:
        for path in written:
            path.unlink()
        raise


def _holds(path: Path, text: str) -> bool:
    return (
        path.is_file() and path.stat().st_size == len(text) and path.read_bytes() == text.encode()
    )
