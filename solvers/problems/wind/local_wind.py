"""The wind that reaches the places where fins or a cooler would stand, in the flow without them."""

import numpy as np
from scipy.spatial import KDTree

from pvtherm.geometry.mesh import Floats
from pvtherm.geometry.section.shape import Section
from pvtherm.solvers.convection.sample import DISTANCES, Place
from pvtherm.solvers.fields.solution import Fields

_STANDS_OFF = 0.1  # m
_STATIONS = 40


def speeds_near_rows(section: Section, fields: Fields) -> list[dict[Place, list[float]]]:
    """For each row from upwind, the speed in the section's plane at each of DISTANCES, m/s.

    The wind along the row crosses the passages of fins and coolers, and is not counted.
    """
    cells, squares = KDTree(fields.centres), (fields.velocity**2).sum(axis=1)

    def rms(points: Floats) -> float:
        in_air = section.over_floor(points)[1] > 0
        return float(np.sqrt((squares[cells.query(points)[1]] * in_air).mean()))

    found: list[dict[Place, list[float]]] = []
    for panel in section.panels:
        stations = (np.arange(_STATIONS) + 0.5) / _STATIONS * panel.chord
        back = np.array([panel.at(station, -panel.thickness / 2) for station in stations])
        edge = panel.at(panel.chord) + np.array([np.copysign(_STANDS_OFF, panel.along[0]), 0])
        behind = [rms(back - distance * panel.normal) for distance in DISTANCES["behind"]]
        above = [rms(edge + np.array([[0, height]])) for height in DISTANCES["above"]]
        found.append({"behind": behind, "above": above})
    return found
