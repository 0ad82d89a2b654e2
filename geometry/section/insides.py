"""The insides of a section's bodies. They become air beyond the bodies' ends.

Their cells grow from the walls as the air's do, since a leap in size makes the iteration diverge.
"""

import math
from itertools import pairwise

import numpy as np

from pvtherm.geometry.mesh import Floats, Indices
from pvtherm.geometry.section.layers import Points, between, bridge, plan_layers, stack
from pvtherm.geometry.section.outline import Side
from pvtherm.geometry.section.walls import Wall

_GROWTH = 2.2  # from one layer to the next, inside a panel


def frame_shares(first: float) -> Floats:
    """Shares of a panel's thickness, which grow from `first` at both faces to the middle."""
    count = math.ceil(math.log1p((_GROWTH - 1) / 2 / first) / math.log(_GROWTH))
    half = (_GROWTH ** np.arange(count + 1) - 1) / (_GROWTH**count - 1) / 2
    return np.append(half, 1 - half[-2::-1])


def round_edge(arc: Indices, across: Indices, shares: Floats, points: Points) -> Indices:
    """The cells inside a panel's round edge.

    `arc` are the nodes round it, and `across` those from its first to its last, at `shares`.
    """
    middle = len(shares) // 2
    centre = np.full(len(arc), across[middle])
    spokes = bridge(arc, centre, 2 * shares[: middle + 1], points)
    spokes[0], spokes[-1] = across[: middle + 1], across[middle:][::-1]
    cells = between(spokes[::-1])
    at_centre = cells[:, 2] == cells[:, 3]
    cells[at_centre, 3] = cells[at_centre, 0]
    return cells


def lining(loop: Indices, first: float, refine: float, points: Points) -> Indices:
    """The cells in layers inside a closed, anticlockwise `loop` of nodes, from `first` m thick."""
    sides = [Side("", *ends) for ends in pairwise(points.all[loop])]
    wall = Wall.along(sides, [np.array([0.0, 1.0])] * len(sides))
    segments = np.vstack([side.segments for side in sides])
    columns = stack(wall, *plan_layers(wall, segments, first, first, refine, False), points)
    return between(np.where(columns == columns[:, :1], loop[:, None], columns))
