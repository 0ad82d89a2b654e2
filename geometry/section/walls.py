"""The nodes along a section's walls."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from pvtherm.geometry.mesh import Floats, Indices
from pvtherm.geometry.section.outline import Chain, Side, room
from pvtherm.geometry.section.sizes import Sizes, spread

_SQUARE = np.cos(np.radians(12))  # walls that are nearer to parallel than this can form a slot
_CROWDED = 1.3  # times the nodes that a face would need in the open
# A slot's cells may be long, unless it tapers so fast (rad) that thin layers must end in it.
_IN_SLOT, _TAPER = 4.0, 0.035


@dataclass(frozen=True)
class Wall:
    """A chain's nodes in turn. A closed chain repeats its first at the end."""

    sides: Chain
    points: Floats
    starts: Indices  # each side's first node, and then the chain's last
    normals: Floats  # as long as it takes to leave both sides of a corner by one unit
    slotted: tuple[Side, ...] = ()  # the sides whose nodes are those of a panel close above

    @classmethod
    def along(cls, sides: Chain, shares: list[Floats]) -> "Wall":
        """The wall whose nodes lie at these shares of each side."""
        points, normals = zip(*map(Side.at, sides, shares), strict=True)
        closed = np.array_equal(sides[0].start, sides[-1].end)
        before = [normals[-1][-1] if closed else normals[0][0], *(n[-1] for n in normals[:-1])]
        for side, other in zip(normals, before, strict=True):
            side[0] = (side[0] + other) / max(1 + side[0] @ other, 0.5)
        last = (points[0][0], normals[0][0]) if closed else (points[-1][-1], normals[-1][-1])
        return cls(
            sides,
            np.vstack([*(side[:-1] for side in points), last[0]]),
            np.cumsum([0, *(len(side) - 1 for side in shares)]),
            np.vstack([*(side[:-1] for side in normals), last[1]]),
        )

    @property
    def closed(self) -> bool:
        """Whether it goes round a body."""
        return np.array_equal(self.points[0], self.points[-1])

    def nodes(self, side: Side) -> Indices:
        """The nodes of one side, with both its ends."""
        index = self.sides.index(side)
        return np.arange(self.starts[index], self.starts[index + 1] + 1)


@dataclass(frozen=True)
class Slot:
    """A narrow gap under a panel. Each node of its `back` faces one on the floor's side `under`."""

    row: int
    back: Side
    under: Side


def place_nodes(
    chains: list[Chain], rows: int, sizes: Sizes, refine: float
) -> tuple[list[Wall], list[Slot]]:
    """Put nodes on the floor, on the panels, which are the next `rows` chains, and on the rest."""
    chains = [list(chain) for chain in chains]
    shares, slots = {}, []
    for row in range(rows):
        front, _, back, _ = chain = chains[1 + row]
        others = _others(chains, chain, back)
        in_open, fitted = (len(spread(back, sizes, nearby, 1)) for nearby in (others[:0], others))
        under = _beneath(back, chains[0], others) if fitted > _CROWDED * in_open else None
        if under is None:
            behind = spread(back, sizes, others, refine)
            ahead = spread(front, sizes, _others(chains, chain, front), refine)
            shares[back] = behind if len(behind) >= len(ahead) else 1 - ahead[::-1]
        else:
            taper = abs(np.sin(np.diff([np.arctan2(*(s.end - s.start)) for s in (back, under)])[0]))
            slack = max(_IN_SLOT, _IN_SLOT * _TAPER / max(taper, 1e-9))
            shares[back] = spread(back, sizes, others, refine, slack)
            shares[under] = 1 - shares[back][::-1]
            slots.append(Slot(row, back, under))
        shares[front] = 1 - shares[back][::-1]  # so that the laminate's cells are rectangles
    walls = []
    for chain in chains:
        for side in chain:
            if side not in shares:
                shares[side] = spread(side, sizes, _others(chains, chain, side), refine)
        walls.append(Wall.along(chain, [shares[side] for side in chain]))
    walls[0] = replace(walls[0], slotted=tuple(slot.under for slot in slots))
    return walls, slots


def _others(chains: list[Chain], chain: Chain, side: Side) -> Floats:
    """The segments of every side but this one and its two neighbours."""
    index = chain.index(side)
    near = {chain[(index + step) % len(chain)] for step in (-1, 0, 1)}
    return np.vstack(
        [np.empty((0, 2, 2)), *(s.segments for sides in chains for s in sides if s not in near)]
    )


def _beneath(back: Side, floor: Chain, others: Floats) -> Side | None:
    """Cut out of the floor the piece that faces `back`, if it is straight and the gap is empty."""
    shares = np.linspace(0, 1, 200)
    points, normals = back.at(shares)
    for index, side in enumerate(floor):
        span, up = side.end - side.start, side.at(shares[:1])[1][0]
        feet = (points[[-1, 0]] - side.start) @ span / (span @ span)
        if -up @ normals[0] < _SQUARE or not 0 < feet[0] < feet[1] < 1:
            continue
        clear = room(points, normals, others) > 0.999 * room(points, normals, side.segments)
        if clear.all() and (points[0] - side.start) @ up > 0:
            ends = [side.start, *side.at(feet)[0], side.end]
            floor[index : index + 1] = [Side(side.name, *piece) for piece in pairwise(ends)]
            return floor[index + 1]
    return None
