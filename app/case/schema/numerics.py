"""How finely, and by which method, the fields are solved."""

from typing import Literal

from pvtherm.case.schema.base import Section, key


class Mesh(Section):
    """The mesh of every field solution."""

    refine: float = key(
        1.0,
        "Divides every cell size. The layers on a wind's walls stop coarsening at 0.6.",
        ge=0.25,
        le=100,
    )
    study: bool = key(
        False,
        "Solves on three meshes, and gives each coefficient's observed order and grid "
        "convergence index (wind, channel and fins studies).",
    )
    domain: float | None = key(
        None,
        "Confines the wind to this many times a box 38 m long and 11 m high. Default: open air.",
        ge=1,
        le=20,
    )


class Solver(Section):
    """The field solver."""

    time: Literal["auto", "steady", "unsteady"] = key(
        "auto", '"auto" seeks a steady state, and averages over time if it finds none.'
    )
    dimensions: Literal["auto", 2, 3] = key(
        "auto",
        '2 solves a section of endless rows, and 3 solves their ends too. "auto" is 3 for a wind '
        "study that has mounting.length or roof.width, and for an energy study of a pitched roof.",
    )
    max_iterations: int = key(1200, "Iterations allowed to a steady state.", ge=1, le=1_000_000)
    turbulent_prandtl: float | None = key(
        None,
        "A constant turbulent Prandtl number. Default: Kays and Crawford's, which rises from 0.85 "
        "to 1.7 at a wall.",
        ge=0.3,
        le=3,
    )
    courant: float = key(
        100.0, "Largest Courant number, in any cell, of an unsteady run.", gt=0, le=100
    )
    precision: float = key(
        0.02,
        "A time average stops once its 95 % interval is this narrow.",
        "fraction",
        gt=0,
        le=0.2,
    )
    duration: float = key(
        150.0,
        "Longest unsteady run, in the times that the flow takes to pass the body.",
        ge=50,
        le=100_000,
    )
    frames: int = key(24, "Instants of an unsteady run that are saved as VTU.", ge=0, le=1000)
