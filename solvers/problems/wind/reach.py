"""The wind that reaches the places where fins or a cooler would stand, in the flow without them."""

from typing import Literal

import numpy as np
from scipy.spatial import KDTree

from pvtherm.geometry.mesh import Floats
from pvtherm.geometry.section.shape import Section
from pvtherm.solvers.fields.solution import Fields

Place = Literal["behind", "above"]

# In m: behind the back, along the whole chord; and on the vertical just behind the top edge, from
# that edge's height.
DISTANCES: dict[Place, Floats] = {
    "behind": np.append(0, np.geomspace(0.002, 0.6, 13)),
    "above": np.sinh(np.arange(-10, 17) / 3) / 4,
}
_STANDS_OFF = 0.1  # m
_STATIONS = 40


def speeds(section: Section, fields: Fields) -> list[dict[Place, list[float]]]:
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


def between(profile: list[float], place: Place, near: float, far: float) -> float:
    """The speed that has a profile's mean dynamic pressure between two distances."""
    values = np.interp(np.linspace(near, far, 21), DISTANCES[place], profile)
    return float(np.sqrt(np.trapezoid(values**2) / 20))
