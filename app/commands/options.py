"""Arguments and options that several commands take."""

from pathlib import Path
from typing import Annotated

import typer

from pvtherm.runtime.limits import MAX_JOBS

CaseArgument = Annotated[
    Path, typer.Argument(metavar="CASE", help="A case folder, or its TOML file.")
]
CasesArgument = Annotated[
    list[Path], typer.Argument(metavar="CASE...", help="Case folders, or their TOML files.")
]
SetOption = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="KEY=VALUE", help="Override a key, as in mounting.tilt=30. Repeatable."
    ),
]
OutOption = Annotated[
    Path | None,
    typer.Option("--out", metavar="DIR", help="Save the results here, not in the case folder."),
]
NoPlotsOption = Annotated[
    bool, typer.Option("--no-plots", help="Save the numbers, without pictures or report.")
]
NoCacheOption = Annotated[
    bool, typer.Option("--no-cache", help="Solve afresh: neither read nor write the cache.")
]
JobsOption = Annotated[
    int | None,
    typer.Option(
        "--jobs", metavar="N", min=1, max=MAX_JOBS, help="Processes. Default: one for each core."
    ),
]
