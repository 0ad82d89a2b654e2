"""A source that makes OpenFOAM's omega equation exact in the viscous sublayer, as pvtherm's is.

There omega is 6 nu / (beta y^2). Differences are so poor at that singularity that, on cells which
grow by 1.45 from y+ 0.5, either program's h comes out 6 % low without a correction.
"""

import numpy as np

from pvtherm.geometry.mesh import Floats, Mesh
from pvtherm.geometry.section.shape import Section
from pvtherm.geometry.swept import SweptMesh
from pvtherm.openfoam.physics import distance_to_panels
from pvtherm.openfoam.polymesh import AnyGrid
from pvtherm.openfoam.syntax import foam_file
from pvtherm.solvers.fields.problem import Problem
from pvtherm.solvers.fields.turbulence import INNER_BETA, sublayer_omega

_DEPTH = 0.1  # of the panel's thickness; further out the correction is negligible


def sublayer_files(section: Section, problem: Problem, grid: AnyGrid) -> dict[str, str]:
    """A zone for each layer of cells on the panels but the first, and its source of omega."""
    plane = grid.mesh.section if isinstance(grid.mesh, SweptMesh) else grid.mesh
    heights, viscosity = _layer_heights(section, plane), problem.fluid.kinematic_viscosity
    distance = distance_to_panels(problem, grid)
    layer = np.where(grid.triangular, -1, np.searchsorted(heights, distance) - 1)
    zones, options = [], {}
    for index, error in enumerate(truncation_errors(heights, viscosity).tolist(), start=1):
        name, cells = f"layer{index}", np.flatnonzero(layer == index).tolist()
        labels = f"List<label> {len(cells)}({' '.join(map(str, cells))})"
        zones.append(f"{name} {{ type cellZone; cellLabels {labels}; }}")
        options[name] = {
            "type": "scalarSemiImplicitSource",
            "selectionMode": "cellZone",
            "cellZone": name,
            "volumeMode": "specific",
            "injectionRateSuSp": {"omega": (-error, 0)},
        }
    listed = "\n".join([str(len(zones)), "(", *zones, ")", ""])
    zone_file = foam_file("constant/polyMesh/cellZones", listed, "regIOobject")
    return zone_file | foam_file("constant/fvOptions", options)


def truncation_errors(heights: Floats, viscosity: float) -> Floats:
    """Diffusion less destruction of the exact omega, 1/s2, in all layers but the first and last."""
    centres = (heights[:-1] + heights[1:]) / 2
    omega = sublayer_omega(centres, viscosity)
    diffusion = viscosity * np.diff(np.diff(omega) / np.diff(centres)) / np.diff(heights)[1:-1]
    return diffusion - INNER_BETA * omega[1:-1] ** 2


def _layer_heights(section: Section, mesh: Mesh) -> Floats:
    """The heights of the column of nodes on the middle of the first front, m."""
    panel = section.panels[0]
    places = mesh.points - panel.at(0, panel.thickness / 2)
    along, above = places @ panel.along, places @ panel.normal
    on_front = along[mesh.boundaries[section.boundary("front")]].ravel()
    column = np.abs(along - on_front[np.abs(on_front - panel.chord / 2).argmin()]) < 1e-9
    return np.sort(above[column & (above > -1e-9) & (above < _DEPTH * panel.thickness)])
