"""The air, the boundary conditions and the starting fields: folders constant and 0."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from pvtherm.geometry.mesh import Floats
from pvtherm.openfoam.polymesh import AnyGrid, patch_faces, side_patches
from pvtherm.openfoam.syntax import Entries, foam_file, nonuniform, token
from pvtherm.solvers.fields.problem import Inlet, Opening, Problem, Slip, Wall, evaluate
from pvtherm.solvers.fields.turbulence import INNER_BETA, KARMAN, sublayer_omega
from pvtherm.solvers.problems.wind.exposure import Exposure

# The wall function of a rough wall, as v1912 names it and as later versions do. Allrun chooses.
ROUGH_NUT, LATER_ROUGH_NUT = "nutkAtmRoughWallFunction", "atmNutkWallFunction"

_FREE = {"type": "zeroGradient"}
# Omega at a wall is the root sum of squares of its viscous and its log-law value. v1912 reads the
# first of these entries, and v2412 the others.
_OMEGA_BLENDING = {"blended": "true", "blending": "binomial", "n": 2}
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


def distance_to_panels(problem: Problem, grid: AnyGrid) -> Floats:
    """Of each cell's centre, m."""
    return grid.distance_to(np.concatenate([patch_faces(grid, name) for name in _panels(problem)]))


def _panels(problem: Problem) -> list[str]:
    return [name for name, roughness in walls_of(problem).items() if roughness is None]


def _named(problem: Problem, kind: type) -> list[str]:
    return [name for name, condition in problem.boundaries.items() if isinstance(condition, kind)]


def walls_of(problem: Problem) -> dict[str, float | None]:
    """Each wall's roughness length; None for one that is resolved."""
    conditions = problem.boundaries.items()
    return {name: wall.roughness for name, wall in conditions if isinstance(wall, Wall)}


def field_files(problem: Problem, exposure: Exposure, grid: AnyGrid) -> dict[str, str]:
    """Each field's conditions, and the first guess that pvtherm itself starts from.

    T is the excess over the air's temperature, as a fraction of the panel's.
    """
    walls, wind, panels = walls_of(problem), exposure.wind, _panels(problem)
    inlets, outlets, slips = (_named(problem, kind) for kind in (Inlet, Opening, Slip))
    places = {name: grid.face_centres[patch_faces(grid, name)].T for name in inlets}
    omega = {name: wind.omega(*place) for name, place in places.items()}
    (across, along), still = exposure.heading, (0, 0, 0)
    direction = across, 0.0, along
    sides = side_patches(grid, bool(along))
    field = partial(_field, grid, {name: {"type": side["type"]} for name, side in sides.items()})
    rough = {name: _log_law(grid, name, length) for name, length in walls.items() if length}
    viscous = sublayer_omega(distance_to_panels(problem, grid), problem.fluid.kinematic_viscosity)
    omega_wall = _valued("omegaWallFunction", float(omega["inlet"].max())) | _OMEGA_BLENDING
    first_speed = evaluate(problem.initial_velocity[0], grid.centres) / across
    outflow = _valued("inletOutlet", still) | {"inletValue": _uniform(still)}
    return (
        field(
            "U",
            nonuniform(np.outer(first_speed, direction)),
            **{
                name: _profile(np.outer(wind.velocity(*at), direction))
                for name, at in places.items()
            },
            **dict.fromkeys(outlets, outflow),
            **{name: {"type": "slip"} for name in slips},
            **{wall: {"type": "noSlip"} for wall in walls},
        )
        | field("p", _uniform(0), **dict.fromkeys(outlets, _fixed(0)))
        | field(
            "T", _uniform(0), **dict.fromkeys(inlets, _fixed(0)), **dict.fromkeys(panels, _fixed(1))
        )
        | field(
            "k",
            _uniform(wind.k),
            **dict.fromkeys(inlets, _fixed(wind.k)),
            **dict.fromkeys(rough, _valued("kqRWallFunction", wind.k)),
            **dict.fromkeys(panels, _fixed(1e-12)),  # zero would be bounded at every iteration
        )
        | field(
            "omega",
            nonuniform(np.maximum(wind.omega(*grid.centres.T), viscous)),
            **{name: _profile(values) for name, values in omega.items()},
            **{name: {**omega_wall, **wall.omega} for name, wall in rough.items()},
            **dict.fromkeys(panels, omega_wall),
        )
        | field(
            "nut",
            _uniform(0),
            **dict.fromkeys((*inlets, *outlets, *slips), _valued("calculated", 0)),
            **{name: {**_valued(ROUGH_NUT, 0), **wall.nut} for name, wall in rough.items()},
            **dict.fromkeys(panels, _valued("nutLowReWallFunction", 0)),
        )
    )


class _RoughWall(NamedTuple):
    """The settings of a rough wall's two wall functions."""

    nut: Entries
    omega: Entries


def _log_law(grid: AnyGrid, name: str, roughness: float) -> _RoughWall:
    """The settings that give a rough wall pvtherm's log law.

    That has y + z0 where OpenFOAM's omega and production have y, which starves cells lower than
    z0 of eddy viscosity. The first cells are of one height, so kappa and beta1 can make up the
    difference, and z0 then restores the friction. A tiny E keeps the law on at any y+.

    Omega's wall function takes kappa and E from nut's entries in v1912, but from omega's in v2412,
    where it falls back on 0.41 without a word. So both get them.
    """
    faces = patch_faces(grid, name)
    height = float(np.median(grid.areas[faces] / grid.faces.reach[faces]))
    stretch = 1 + roughness / height
    length = height / math.expm1(stretch * math.log1p(height / roughness))
    constants = {"kappa": KARMAN * stretch, "E": 1e-6}
    return _RoughWall(
        nut={"z0": _uniform(length), **constants},
        omega={"beta1": INNER_BETA * stretch**2, **constants},
    )


def _field(
    grid: AnyGrid, sides: Entries, name: str, start: str, **conditions: Entries
) -> dict[str, str]:
    """A field's file. Patches that have no condition get a zero gradient."""
    patches = {patch: conditions.get(patch, _FREE) for patch in grid.mesh.boundaries}
    body = {
        "dimensions": _DIMENSIONS[name],
        "internalField": start,
        "boundaryField": {**patches, **sides},
    }
    return foam_file(f"0/{name}", body, "volVectorField" if name == "U" else "volScalarField")


def _uniform(value: float | tuple[float, ...]) -> str:
    return f"uniform {token(value)}"


def _valued(kind: str, value: float | tuple[float, ...]) -> dict[str, object]:
    return {"type": kind, "value": _uniform(value)}


def _profile(values: Floats) -> Entries:
    return {"type": "fixedValue", "value": nonuniform(values)}


def _fixed(value: float) -> Entries:
    return _valued("fixedValue", value)
