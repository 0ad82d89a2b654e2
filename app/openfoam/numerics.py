"""How simpleFoam solves, and what it reports: the folder system."""

from pvtherm.geometry.panel import FACES
from pvtherm.geometry.section.shape import Section
from pvtherm.openfoam.polymesh import depth
from pvtherm.openfoam.syntax import Entries, foam_file
from pvtherm.solvers.problems.wind.exposure import Exposure

REPORT_INTERVAL = 10  # iterations

_SCHEMES = {
    "ddtSchemes": {"default": "steadyState"},
    "gradSchemes": {"default": "leastSquares", "limitedGradient": "cellLimited leastSquares 1"},
    "divSchemes": {
        "default": "none",
        "div(phi,U)": "bounded Gauss linearUpwind limitedGradient",
        "div(phi,T)": "bounded Gauss limitedLinear 1",
        "div(phi,k)": "bounded Gauss limitedLinear 1",
        "div(phi,omega)": "bounded Gauss limitedLinear 1",
        "div((nuEff*dev2(T(grad(U)))))": "Gauss linear",
    },
    "laplacianSchemes": {"default": "Gauss linear limited corrected 0.5"},
    "interpolationSchemes": {"default": "linear"},
    "snGradSchemes": {"default": "limited corrected 0.5"},
    "wallDist": {"method": "meshWave"},
}
_SOLUTION: dict[str, Entries] = {
    "solvers": {
        "p": {"solver": "GAMG", "smoother": "DICGaussSeidel", "tolerance": 1e-9, "relTol": 0.1},
        '"(U|k|omega|T)"': {
            "solver": "PBiCGStab",
            "preconditioner": "DILU",
            "tolerance": 1e-12,
            "relTol": 0.1,
        },
    },
    "SIMPLE": {"consistent": "yes"},
}
# GAMG alone stalls on the slender cells of a swept mesh.
_SWEPT_PRESSURE = {
    "solver": "PCG",
    "preconditioner": {"preconditioner": "GAMG", "smoother": "DIC", "nVcycles": 1},
    "tolerance": 1e-9,
    "relTol": 0.1,
    "maxIter": 15,
}
# Relaxation acts as a time step. At SIMPLEC's usual 0.9 the wake of a long panel sheds vortices
# from one iteration to the next, which raises its h, and the flow round a building diverges.
_RELAXATION = {"equations": {"U": 0.7, "k": 0.7, "omega": 0.7, "T": 1}}
# Slices across the wind need no partitioning library, and suit any number of processes.
_DECOMPOSITION = {
    "numberOfSubdomains": 2,
    "method": "simple",
    "simpleCoeffs": {"n": ("$numberOfSubdomains", 1, 1), "delta": 0.001},
}


def system_files(
    section: Section, exposure: Exposure, prandtl: float, iterations: int
) -> dict[str, str]:
    """SIMPLEC for so many iterations, with the temperature carried as a passive scalar.

    `prandtl` is the turbulent Prandtl number.
    """
    functions = _heat(exposure, prandtl)
    for row in range(len(section.panels)):
        functions |= _reports(section, row, exposure)
    control = {
        "application": "simpleFoam",
        "libs": ('"libatmosphericModels.so"',),  # v2412 does not load the ground's wall function
        "startFrom": "latestTime",
        "stopAt": "endTime",
        "endTime": iterations,
        "deltaT": 1,
        "writeControl": "timeStep",
        "writeInterval": iterations,
        "writePrecision": 10,
        "timePrecision": 10,  # so that no folder is named 1e+06
        "functions": functions,
    }
    schemes, solution = _SCHEMES, _SOLUTION
    if section.length:
        solution = _SOLUTION | {"solvers": {**_SOLUTION["solvers"], "p": _SWEPT_PRESSURE}}
    if section.length and section.building:
        limited = _SCHEMES["gradSchemes"]["limitedGradient"]
        schemes = _SCHEMES | {"gradSchemes": {"default": limited, "limitedGradient": limited}}
    return (
        foam_file("system/controlDict", control)
        | foam_file("system/fvSchemes", schemes)
        | foam_file("system/fvSolution", solution | {"relaxationFactors": _RELAXATION})
        | foam_file("system/decomposeParDict", _DECOMPOSITION)
    )


def _heat(exposure: Exposure, prandtl: float) -> dict[str, Entries]:
    """Solves for T, and finds its slope."""
    transport = {"field": "T", "alphaD": 1 / exposure.air.prandtl, "alphaDt": 1 / prandtl}
    slope = {"field": "T", "result": "gradT"}
    every_iteration = {"executeInterval": 1}
    with_the_fields = {"writeControl": "writeTime", "writeInterval": 1}
    return {
        "temperature": _function(
            "scalarTransport",
            "solverFunctionObjects",
            transport | every_iteration | with_the_fields,
        ),
        "slope": _function("grad", "fieldFunctionObjects", slope | with_the_fields),
    }


def _reports(section: Section, row: int, exposure: Exposure) -> dict[str, Entries]:
    """T is 1 on the panel and 0 in the wind, so h is the conductivity times T's slope."""
    functions = {}
    for face in FACES:
        mean = {
            "regionType": "patch",
            "name": section.boundary(face, row),
            "fields": ("gradT",),
            "operation": "areaNormalAverage",
            "scaleFactor": exposure.air.conductivity,
            "writeFields": "no",
        }
        functions[section.boundary(f"h_{face}", row)] = _function(
            "surfaceFieldValue", "fieldFunctionObjects", mean
        )
    return functions | {section.boundary("normal_force", row): _force(section, row, exposure)}


def _force(section: Section, row: int, exposure: Exposure) -> Entries:
    """The "drag" is taken into the front face, which makes Cd the normal force coefficient."""
    panel, span = section.panels[row], depth(bool(exposure.yaw))
    if section.length:  # a square wind meets only half of it
        span = section.length if exposure.yaw else section.length / 2
    settings = {
        "patches": tuple(section.boundary(face, row) for face in FACES),
        "rho": "rhoInf",
        "rhoInf": exposure.air.density,
        "magUInf": exposure.wind.at(panel.top),
        "lRef": panel.chord,
        "Aref": panel.chord * span,
        "CofR": (*panel.at(panel.chord / 2).tolist(), span / 2),
        "dragDir": (*(-panel.normal).tolist(), 0),
        "liftDir": (*panel.along.tolist(), 0),
        "pitchAxis": (0, 0, 1),
    }
    return _function("forceCoeffs", "forces", settings)


def _function(kind: str, library: str, settings: Entries) -> Entries:
    timing = {
        "executeControl": "timeStep",
        "executeInterval": REPORT_INTERVAL,
        "writeControl": "timeStep",
        "writeInterval": REPORT_INTERVAL,
    }
    return {"type": kind, "libs": (f'"lib{library}.so"',), **timing, **settings}
