"""Closed cavities: driven by a lid, heated from the side, and tall and turbulent."""

from dataclasses import replace
from functools import partial

import numpy as np

from pvtherm.geometry.blocks import block_mesh
from pvtherm.geometry.mesh import Mesh
from pvtherm.geometry.spacing import Span
from pvtherm.geometry.swept import FAR, NEAR, sweep
from pvtherm.solvers.constants import GRAVITY, ZERO_CELSIUS
from pvtherm.solvers.fields.problem import Problem, Slip, Wall
from pvtherm.solvers.fields.solution import Fields
from pvtherm.solvers.properties.air import air_properties
from pvtherm.verification import published, tools
from pvtherm.verification.findings import Chart, Findings, Series, relative, worst
from pvtherm.verification.tools import AMBIENT, PRANDTL, probe, short, solve_refined, unit_fluid

_WIDTH, _HEIGHT = 0.076, 2.18  # m, of the tall cavity
_COLD, _HOT = ZERO_CELSIUS + 15.0, ZERO_CELSIUS + 34.6
_nusselt = partial(tools.nusselt_on, "left")


def lid_driven(refine: float) -> Findings:
    """The velocities on both centre lines."""
    findings, line = Findings(), np.linspace(0.01, 0.99, 99)
    curves: dict[str, list[Series]] = {"u": [], "v": []}
    for column, reynolds in enumerate(published.GHIA_REYNOLDS, 1):
        fields = solve_refined(partial(_lid_problem, reynolds), _energy, refine).fields
        for axis, (name, table) in enumerate((("u", published.GHIA_U), ("v", published.GHIA_V))):
            places, wanted = np.array(table).T[[0, column]]
            both = np.concatenate([places, line])
            points = (both, 0.5) if axis else (0.5, both)
            found, curve = np.split(probe(fields, fields.velocity[:, axis], *points), [len(places)])
            quantity = f"{name} / lid speed, worst point, Re {reynolds}"
            findings.checks.append(worst(quantity, wanted, found, 0.02, scale=1.0))
            curves[name] += [
                Series(f"Field, Re {reynolds}", line, curve),
                Series(f"Ghia et al., Re {reynolds}", places, wanted, markers=True),
            ]
    findings.charts = [
        Chart("Lid-driven cavity, x = 0.5", "y / side", "u / lid speed", curves["u"]),
        Chart("Lid-driven cavity, y = 0.5", "x / side", "v / lid speed", curves["v"]),
    ]
    return findings


def _lid_problem(reynolds: float, refine: float) -> Problem:
    side = [Span(1, 64, 4.0, "both")]
    mesh = block_mesh(side, side, refine=refine)
    walls = dict.fromkeys(mesh.boundaries, Wall()) | {"top": Wall(velocity=(1.0, 0.0))}
    return Problem(mesh, unit_fluid(1 / reynolds), walls, speed=1.0, length=1.0)


def _energy(fields: Fields) -> dict[str, float]:
    return {"energy": float(fields.volumes @ (fields.velocity**2).sum(1))}


def heated(refine: float) -> Findings:
    """The mean Nusselt number of a square cavity at each Rayleigh number."""
    findings = Findings()
    for rayleigh, reference in published.HEATED_CAVITY.items():
        found = solve_refined(partial(_heated_problem, rayleigh), _nusselt, refine).values["Nu"]
        findings.checks.append(relative(f"Nu, Ra {short(rayleigh)}", reference, found, 0.01))
    return findings


def _heated_problem(rayleigh: float, refine: float) -> Problem:
    side = [Span(1, 80, 8.0, "both")]
    walls = {"left": Wall(AMBIENT + 0.5), "right": Wall(AMBIENT - 0.5)}
    return Problem(
        block_mesh(side, side, refine=refine),
        unit_fluid((PRANDTL / rayleigh) ** 0.5),
        walls | {"top": Wall(), "bottom": Wall()},
        speed=0.3,
        length=1.0,
        temperature=AMBIENT,
        gravity=(0.0, -1.0),
    )


def cube(refine: float) -> Findings:
    """The mean Nusselt number of a cube with two heated sides, of which half is solved."""
    findings = Findings()
    for rayleigh, reference in published.HEATED_CUBE.items():
        half = solve_refined(partial(_cube_problem, rayleigh), _nusselt, refine).values["Nu"]
        findings.checks.append(relative(f"Nu, Ra {short(rayleigh)}", reference, 2 * half, 0.02))
    return findings


def _cube_problem(rayleigh: float, refine: float) -> Problem:
    square = _heated_problem(rayleigh, 0.4 * refine)
    assert isinstance(square.mesh, Mesh)
    planes = (np.geomspace(1, 4, round(12 * refine) + 1) - 1) / 6
    walls = {**square.boundaries, NEAR: Wall(), FAR: Slip()}
    return replace(square, mesh=sweep(square.mesh, planes), boundaries=walls)


def tall(refine: float) -> Findings:
    """The peaks of the vertical velocity at mid-height, by SST with buoyancy."""
    fields = solve_refined(_tall_problem, lambda f: _energy(f) | _nusselt(f), refine).fields
    x = np.linspace(0.005, 0.995, 199) * _WIDTH
    speed = probe(fields, fields.velocity[:, 1], x, _HEIGHT / 2)
    places, (down, up) = zip(*published.TALL_CAVITY_PEAKS, strict=True)
    curves = [Series("Field", x, speed), Series("Measured peaks", places, (down, up), markers=True)]
    return Findings(
        [
            relative("peak upward speed, m/s", up, speed.max(), 0.2),
            relative("peak downward speed, m/s", down, speed.min(), 0.2),
        ],
        [Chart("Tall cavity, mid-height", "From the cold wall (m)", "Upward speed (m/s)", curves)],
    )


def _tall_problem(refine: float) -> Problem:
    mean = (_COLD + _HOT) / 2
    return Problem(
        block_mesh(
            [Span(_WIDTH, 48, 12.0, "both")], [Span(_HEIGHT, 140, 12.0, "both")], refine=refine
        ),
        air_properties(mean),
        {"left": Wall(_COLD), "right": Wall(_HOT), "top": Wall(), "bottom": Wall()},
        speed=0.15,
        length=_HEIGHT / 4,
        temperature=mean,
        gravity=(0.0, -GRAVITY),
        turbulence=(1e-3, 10.0),
    )
