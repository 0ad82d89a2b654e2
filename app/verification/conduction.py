"""Conduction in solids, against exact solutions."""

from pvtherm.geometry.blocks import block_mesh
from pvtherm.geometry.spacing import Span
from pvtherm.solvers.correlations.fins import fin_efficiency
from pvtherm.solvers.fields.problem import Problem, Solid, Wall
from pvtherm.solvers.fields.solve import solve
from pvtherm.verification.findings import Findings, relative
from pvtherm.verification.tools import AMBIENT, STEADY, unit_fluid

# Thickness (m) and conductivity (W/(m K)): glass, encapsulant, silicon, encapsulant, backsheet.
_LAYERS = ((3.2e-3, 1.0), (0.45e-3, 0.3), (0.2e-3, 148.0), (0.45e-3, 0.3), (0.3e-3, 0.2))


def slab(refine: float) -> Findings:
    """A laminate at a fixed temperature on one face, and cooled on the other."""
    excess, coefficient = 40.0, 1000.0  # so high that most of the resistance is the laminate's
    mesh = block_mesh(
        [Span(thickness, 4, 3.0) for thickness, _ in _LAYERS],
        [Span(1.0, 3)],
        region=lambda column, row: f"layer{column}",
        boundary=lambda column, row, side: f"{side}{column}",
        refine=refine,
    )
    cooled = f"right{len(_LAYERS) - 1}"
    walls = {"left0": Wall(AMBIENT + excess), "right1": Wall(), cooled: Wall(AMBIENT, coefficient)}
    solids = {f"layer{index}": Solid(layer[1]) for index, layer in enumerate(_LAYERS)}
    problem = Problem(mesh, unit_fluid(1.0), walls, 1.0, 1.0, AMBIENT, solids)
    fields = solve(problem, lambda _: {}, STEADY).fields
    resistances = [thickness / conductivity for thickness, conductivity in _LAYERS]
    flux = excess / (sum(resistances) + 1 / coefficient)
    drop = AMBIENT + excess - fields.surface("right1").temperature.mean()
    return Findings(
        [
            relative("heat flux, W/m2", flux, fields.surface("left0").heat, 0.001),
            relative("drop to the silicon, K", flux * sum(resistances[:2]), drop, 0.001),
        ]
    )


def fin(refine: float) -> Findings:
    """A thin straight fin with a uniform coefficient and an insulated tip."""
    height, thickness, conductivity = 0.05, 1e-3, 200.0
    mesh = block_mesh(
        [Span(height, 60, 3.0)], [Span(thickness, 4)], lambda column, row: "metal", refine=refine
    )
    findings = Findings()
    for mh in (0.5, 1.0, 3.0):
        coefficient = (mh / height) ** 2 * conductivity * thickness / 2
        side = Wall(AMBIENT, coefficient)
        walls = {"left": Wall(AMBIENT + 1), "top": side, "bottom": side}
        solids = {"metal": Solid(conductivity)}
        problem = Problem(mesh, unit_fluid(1.0), walls, 1.0, height, AMBIENT, solids)
        heat = solve(problem, lambda _: {}, STEADY).fields.surface("left").heat
        exact = float(fin_efficiency(coefficient, height, thickness, conductivity))
        found = heat / (2 * height * coefficient)
        findings.checks.append(relative(f"efficiency, mH = {mh:g}", exact, found, 0.005))
    return findings
