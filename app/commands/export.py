"""`pvtherm export`."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from pvtherm.commands.options import CaseArgument, SetOption
from pvtherm.errors import InputError
from pvtherm.runtime.console import say, warn
from pvtherm.runtime.limits import MAX_EXPORTED_CELLS, refuse_above

command = typer.Typer(help="Write a case for another program.", no_args_is_help=True)


@command.command()
def openfoam(
    case: CaseArgument,
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder to write to.")],
    settings: SetOption = None,
    iterations: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            min=20,
            max=1_000_000,
            help="Iterations of simpleFoam. By default, it runs until the results settle.",
        ),
    ] = None,
) -> None:
    """Write a wind case that OpenFOAM's simpleFoam runs as it is.

    Several speeds, sides or yaws get a sub-folder each. The panel is isothermal, there is no
    buoyancy, and the turbulent Prandtl number is a constant, by default 0.85. No file is
    overwritten.
    """
    from pvtherm.case.file import load_case, parse_overrides
    from pvtherm.coupling.wind.checks import check_panel
    from pvtherm.coupling.wind.ends import swept_cells, swept_mesh_of
    from pvtherm.openfoam.allrun import SCRIPT
    from pvtherm.openfoam.export import export, omissions

    loaded, _ = load_case(case, parse_overrides(settings))
    if loaded.study != "wind":
        raise InputError(
            f'{case}: study = "{loaded.study}" cannot be exported, only "wind". '
            "For the wind round this case's panel, add: --set study=wind"
        )
    warnings = check_panel(loaded) + omissions(loaded)
    if loaded.solves_ends:
        cells = swept_cells(*swept_mesh_of(loaded, loaded.mesh.refine))
        refuse_above(cells, MAX_EXPORTED_CELLS, "cells", "Lower mesh.refine.")
    folders = export(loaded, folder.expanduser(), iterations)
    for warning in warnings:
        warn(warning)
    count = "1 OpenFOAM case" if len(folders) == 1 else f"{len(folders)} OpenFOAM cases"
    say(f"Wrote {count} to {folder}. To solve, and print h and the normal force:")
    for each in folders:
        say(f"  sh {shlex.quote(str(each / SCRIPT))}")
