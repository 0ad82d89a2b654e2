"""A lone plate: in laminar and turbulent streams, and upright in still air."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from pvtherm.coupling.comparison import Curve, compare
from pvtherm.geometry.blocks import block_mesh
from pvtherm.geometry.mesh import Floats, Mesh
from pvtherm.geometry.spacing import Span
from pvtherm.solvers.correlations.natural import churchill_chu
from pvtherm.solvers.correlations.wind import laminar_plate, turbulent_plate
from pvtherm.solvers.fields.problem import Boundary, Inlet, Opening, Problem, Slip, Wall
from pvtherm.solvers.fields.solution import Fields
from pvtherm.verification import published, tools
from pvtherm.verification.findings import Chart, Findings, Series, relative, worst
from pvtherm.verification.tools import AMBIENT, PRANDTL, short, solve_refined, unit_fluid

_SST_REYNOLDS = 5e6  # per unit length
_nusselt = partial(tools.nusselt_on, "plate")
_HALF_PLANE: dict[str, Boundary] = {
    "plate": Wall(AMBIENT + 1),
    "bottom": Slip(),
    "top": Opening(),
    "right": Opening(),
}


def _mesh(columns: Sequence[Span], across: Span, refine: float) -> Mesh:
    """One side of a plate that lies along x, under the second column."""

    def name(column: int, row: int, side: str) -> str:
        return "plate" if (column, side) == (1, "bottom") else side

    return block_mesh(columns, [across], boundary=name, refine=refine)


def _along_plate(fields: Fields) -> tuple[Floats, Floats, Floats, Floats]:
    """Each face's distance from the leading edge, length, heat flux over k, and shear."""
    plate = fields.surface("plate").along_x()
    slope = plate.heat_flux / fields.domain.problem.fluid.conductivity
    return np.cumsum(plate.areas) - plate.areas / 2, plate.areas, slope, plate.shear[:, 0]


def laminar(refine: float) -> Findings:
    """The mean Nusselt number over the laminar range of Re."""
    reynolds = np.array([1e4, 1e5, 5e5])
    found = [solve_refined(partial(_laminar, re), _nusselt, refine).values["Nu"] for re in reynolds]
    law = laminar_plate(reynolds, PRANDTL)
    curve = Curve("0.664 Re^(1/2) Pr^(1/3)", law, "Re up to 5e5")
    return Findings(
        [
            relative(f"Nu, Re {short(x)}", wanted, nusselt, 0.03)
            for x, wanted, nusselt in zip(reynolds, law, found, strict=True)
        ],
        comparisons=[compare("Laminar flat plate", "Re", "Nu", reynolds, found, [curve])],
    )


def _laminar(reynolds: float, refine: float) -> Problem:
    columns = [Span(0.3, 24, 500.0, "end"), Span(1.0, 72, 500.0)]
    return _in_stream(_mesh(columns, Span(80 / reynolds**0.5, 56, 1000.0), refine), reynolds)


def _in_stream(mesh: Mesh, reynolds: float) -> Problem:
    sides = _HALF_PLANE | {"left": Inlet((1.0, 0.0))}
    return tools.unit_problem(mesh, unit_fluid(1 / reynolds), sides, initial_velocity=(1.0, 0.0))


def turbulent(refine: float) -> Findings:
    """The skin friction of the SST model, and the mean Nusselt number up to several places."""
    solution = solve_refined(_turbulent, lambda f: _nusselt(f) | _friction(f), refine)
    x, lengths, slope, _ = _along_plate(solution.fields)
    reynolds = np.array([1e6, 2e6, 5e6, 1e7])
    found = np.interp(reynolds / _SST_REYNOLDS, np.cumsum(lengths), np.cumsum(slope * lengths))
    law = turbulent_plate(reynolds, PRANDTL)
    curve = Curve("0.037 Re^0.8 Pr^(1/3)", law, "turbulent from the leading edge")
    local = np.interp(reynolds / _SST_REYNOLDS, x, slope * x)
    kays = 0.0287 * reynolds**0.8 * PRANDTL**0.6
    return Findings(
        [
            relative("Cf at x = 0.97", published.SST_SKIN_FRICTION, solution.values["Cf"], 0.02),
            worst("local Nu (Kays), worst of Re 1e6 to 1e7", kays, local, 0.1),
            worst("mean Nu (Colburn), worst of Re 1e6 to 1e7", law, found, None),
        ],
        comparisons=[compare("Turbulent flat plate", "Re", "Nu", reynolds, found, [curve])],
    )


def _friction(fields: Fields) -> dict[str, float]:
    x, _, _, shear = _along_plate(fields)
    return {"Cf": 2 * float(np.interp(0.97, x, shear))}


def _turbulent(refine: float) -> Problem:
    columns = [Span(1 / 3, 16, 50.0, "end"), Span(2.0, 80, 50.0)]
    problem = _in_stream(_mesh(columns, Span(1.0, 128, 3e5), refine), _SST_REYNOLDS)
    return replace(problem, turbulence=(1.125 / _SST_REYNOLDS, 125.0))


def ostrach(refine: float) -> Findings:
    """The local Nusselt number, away from the ends, which a boundary-layer solution leaves out."""
    rayleigh = 1e8
    solution = solve_refined(partial(_upright, rayleigh), _nusselt, refine)
    x, _, slope, _ = _along_plate(solution.fields)
    exact = published.OSTRACH * (rayleigh / PRANDTL * x**3 / 4) ** 0.25
    middle = (x > 0.1) & (x < 0.9)
    curves = [Series("Field", x, slope * x), Series("Ostrach", x[::3], exact[::3], markers=True)]
    return Findings(
        [worst("local Nu, worst from 0.1 to 0.9 L", exact[middle], (slope * x)[middle], 0.02)],
        [Chart("Vertical plate, Ra 1e8", "Height / L", "Local Nu", curves)],
    )


def churchill_chu_sweep(refine: float) -> Findings:
    """The mean Nusselt number of a laminar plate."""
    rayleigh = np.array([1e4, 1e5, 1e6, 1e7, 1e8])
    found = [solve_refined(partial(_upright, ra), _nusselt, refine).values["Nu"] for ra in rayleigh]
    law = churchill_chu(rayleigh, PRANDTL)
    curve = Curve("Churchill-Chu", law, "Ra 0.1 to 1e12")
    return Findings(
        [
            relative(f"Nu, Ra {short(x)}", wanted, nusselt, 0.1 if x < 1e8 else 0.2)
            for x, wanted, nusselt in zip(rayleigh, law, found, strict=True)
        ],
        comparisons=[compare("Vertical plate", "Ra", "Nu", rayleigh, found, [curve])],
    )


def _upright(rayleigh: float, refine: float) -> Problem:
    """The air enters and leaves freely on three sides."""
    columns = [Span(0.5, 20, 60.0, "end"), Span(1.0, 64, 15.0, "both"), Span(0.5, 20, 60.0)]
    return Problem(
        _mesh(columns, Span(30 / rayleigh**0.25, 48, 60.0), refine),
        unit_fluid((PRANDTL / rayleigh) ** 0.5),
        _HALF_PLANE | {"left": Opening()},
        speed=0.5,
        length=1.0,
        temperature=AMBIENT,
        gravity=(-1.0, 0.0),
    )
