"""The air, the boundary conditions and the starting fields: folders constant and 0."""

from typing import Any

import numpy as np

from pvtherm.geometry.mesh import Floats
from pvtherm.geometry.panel import FACES, Panel
from pvtherm.openfoam.polymesh import SIDES, patch_faces
from pvtherm.openfoam.syntax import Entries, foam_file, nonuniform, token
from pvtherm.solvers.fields.grid import Grid
from pvtherm.solvers.fields.problem import evaluate
from pvtherm.solvers.problems.wind.atmosphere import SurfaceLayer
from pvtherm.solvers.problems.wind.problem import Exposure, panel_problem

PANEL = (*FACES, "edges")
WALLS = ("ground", *PANEL)
_FREE = {"type": "zeroGradient"}
_DIMENSIONS = {  # powers of kg, m, s, K, mol, A and cd
    "U": "[0 1 -1 0 0 0 0]",
    "p": "[0 2 -2 0 0 0 0]",
    "T": "[0 0 0 0 0 0 0]",
    "k": "[0 2 -2 0 0 0 0]",
    "omega": "[0 0 -1 0 0 0 0]",
    "nut": "[0 2 -1 0 0 0 0]",
}


def property_files(exposure: Exposure) -> dict[str, str]:
    """The viscosity and the turbulence model."""
    transport = {"transportModel": "Newtonian", "nu": exposure.air.kinematic_viscosity}
    turbulence = {"simulationType": "RAS", "RAS": {"RASModel": "kOmegaSST", "turbulence": "on"}}
    return foam_file("constant/transportProperties", transport) | foam_file(
        "constant/turbulenceProperties", turbulence
    )


def field_files(panel: Panel, exposure: Exposure, grid: Grid) -> dict[str, str]:
    """Each field's conditions, and the first guess that pvtherm itself starts from.

    T is the excess over the air's temperature, as a fraction of the panel's.
    """
    wind, inlet = exposure.wind, grid.face_centres[patch_faces(grid, "inlet")]
    guess = panel_problem(panel, grid.mesh, exposure).initial_velocity[0]
    omega = wind.omega(*inlet.T)
    still = (0, 0, 0)
    rough = _valued("nutkAtmRoughWallFunction", 0) | {"z0": _uniform(wind.roughness)}
    return (
        _field(
            "U",
            nonuniform(_along_x(evaluate(guess, grid.centres))),
            inlet={"type": "fixedValue", "value": nonuniform(_along_x(wind.velocity(*inlet.T)))},
            outlet=_valued("inletOutlet", still) | {"inletValue": _uniform(still)},
            top={"type": "slip"},
            **{wall: {"type": "noSlip"} for wall in WALLS},
        )
        | _field("p", _uniform(0), outlet=_fixed(0))
        | _field("T", _uniform(0), inlet=_fixed(0), **dict.fromkeys(PANEL, _fixed(1)))
        | _field(
            "k",
            _uniform(wind.k),
            inlet=_fixed(wind.k),
            ground=_valued("kqRWallFunction", wind.k),
            **dict.fromkeys(PANEL, _fixed(1e-12)),  # zero would be bounded at every iteration
        )
        | _field(
            "omega",
            nonuniform(wind.omega(*grid.centres.T)),
            inlet={"type": "fixedValue", "value": nonuniform(omega)},
            ground=_ground_omega(wind, grid),
            **dict.fromkeys(PANEL, _valued("omegaWallFunction", float(omega.max()))),
        )
        | _field(
            "nut",
            _uniform(0),
            **dict.fromkeys(("inlet", "outlet", "top"), _valued("calculated", 0)),
            ground=rough,
            **dict.fromkeys(PANEL, _valued("nutLowReWallFunction", 0)),
        )
    )


def _ground_omega(wind: SurfaceLayer, grid: Grid) -> Entries:
    """The log law's omega, which goes as 1/(y + z0).

    OpenFOAM's wall function has 1/y. In cells lower than z0 that would starve the ground layer of
    eddy viscosity, and set the wake shedding, so there omega is held at the undisturbed wind's.
    """
    centres = grid.centres[grid.faces.owner[patch_faces(grid, "ground")]]
    kind = "fixedValue" if centres[:, 1].min() < wind.roughness else "omegaWallFunction"
    return {"type": kind, "value": nonuniform(wind.omega(*centres.T))}


def _field(name: str, start: str, **conditions: Entries) -> dict[str, str]:
    """A field's file. Patches that have no condition get a zero gradient."""
    patches = {patch: conditions.get(patch, _FREE) for patch in ("inlet", "outlet", "top", *WALLS)}
    body = {
        "dimensions": _DIMENSIONS[name],
        "internalField": start,
        "boundaryField": patches | {SIDES: {"type": "empty"}},
    }
    return foam_file(f"0/{name}", body, "volVectorField" if name == "U" else "volScalarField")


def _uniform(value: Any) -> str:
    return f"uniform {token(value)}"


def _valued(kind: str, value: Any) -> dict[str, str]:
    return {"type": kind, "value": _uniform(value)}


def _fixed(value: float) -> dict[str, str]:
    return _valued("fixedValue", value)


def _along_x(speed: Floats) -> Floats:
    return np.outer(speed, (1.0, 0.0, 0.0))
