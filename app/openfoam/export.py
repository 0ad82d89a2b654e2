"""One simpleFoam case for each wind of a pvtherm case."""

import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from pvtherm.case.schema.case import Case
from pvtherm.coupling.wind.exposure import exposure_of
from pvtherm.errors import InputError
from pvtherm.geometry.panel_mesh import panel_mesh
from pvtherm.openfoam.guide import SCRIPT, guide_files
from pvtherm.openfoam.numerics import system_files
from pvtherm.openfoam.physics import WALLS, field_files, property_files
from pvtherm.openfoam.polymesh import banded_grid, polymesh_files
from pvtherm.solvers.problems.wind.problem import wall_cell


def export(case: Case, folder: Path, iterations: int) -> list[Path]:
    """Write the cases and return their folders: `folder` itself, if there is only one wind.

    No file is overwritten, and a failure leaves none behind.
    """
    exposures = [replace(exposure_of(case, speed), sunlit=None) for speed in case.wind.speed]
    single = len(exposures) * len(case.wind.onto) == 1
    folders: list[Path] = []
    files: dict[Path, str] = {}
    for onto in case.wind.onto:
        panel = case.mount.panel(onto)
        height = min(wall_cell(panel, exposure.wind, exposure.air) for exposure in exposures)
        grid = banded_grid(panel_mesh(panel, height, case.mesh.refine, (), case.mesh.domain))
        mesh = polymesh_files(grid, WALLS)
        for exposure in exposures:
            texts = mesh | property_files(exposure) | field_files(panel, exposure, grid)
            texts |= system_files(panel, exposure, iterations)
            texts |= guide_files(panel, exposure, len(grid.cells))
            folders.append(folder if single else folder / f"{onto}-{exposure.wind.speed:.12g}")
            files |= {folders[-1] / name: text for name, text in texts.items()}
    _write_new(files)
    return folders


def omissions(case: Case) -> list[str]:
    """What the case asks for and the export leaves out."""
    notes = []
    if case.air.buoyancy:
        notes.append(
            "The export has no buoyancy. For a like comparison, run with air.buoyancy = false."
        )
    if case.surface.temperature is None:
        notes.append(
            "The export has an isothermal panel, not the sunlit laminate. For a like comparison, "
            "run with surface.temperature."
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
