"""From the summaries of a fixed mounting's runs to a law for each path that its heat takes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from operator import itemgetter
from typing import Any

import numpy as np

from pvtherm.coupling.wind import plan
from pvtherm.geometry.panel import Face
from pvtherm.solvers.convection_fit import CONFINED, OPEN, FaceLaw, ForcedLaw, Run, buoyant_share
from pvtherm.solvers.lumped.faces import PATHS
from pvtherm.solvers.mount import Mount

Point = Mapping[str, Any]

_NO_H = 0.02  # W/(m2 K); a law is fitted in logarithms, so this stands for none
_SLIGHT_H = 0.3  # W/(m2 K); the ratio of two meshes' h means nothing below this
_NO_WARMING = 1e-3


def fitted(
    mount: Mount, sides: Mapping[Face, Sequence[Point]]
) -> dict[tuple[Mount, str], FaceLaw | ForcedLaw]:
    """The law of Nu along each of PATHS, for each row and each module up it.

    Under a roof's array there are also "roof", the Nu of the uncovered roof in forced flow, and
    "warming", the share of that roof's excess with which the air arrives.
    """
    crossover = plan.crossover(mount.panel(), mount.roughness)
    laws: dict[tuple[Mount, str], FaceLaw | ForcedLaw] = {}
    modules = range(mount.modules + 1 if mount.modules > 1 else 1)
    for row, module in product(range(1, mount.count + 1), modules):
        own = replace(mount, row=row, module=module)
        for path in PATHS:
            read = partial(_h_along, path, own)
            runs = {str(onto): _levelled(own, x, read, crossover) for onto, x in sides.items()}
            in_open = path == "front" or (path == "back" and not mount.roof)
            laws[own, path] = FaceLaw(runs, crossover, OPEN if in_open else CONFINED)
        if mount.roof:
            forced = {str(onto): [p for p in x if not p["buoyancy"]] for onto, x in sides.items()}
            read_roof = itemgetter("h_open_roof")
            laws[own, "roof"] = ForcedLaw(
                {onto: _levelled(own, x, read_roof, crossover) for onto, x in forced.items()}
            )
            laws[own, "warming"] = ForcedLaw({o: _warming(own, x) for o, x in forced.items()})
    return laws


def _row(mount: Mount, point: Point) -> Point:
    return next(entry for entry in point["rows"] if entry["row"] == mount.row)


def _h_along(path: str, mount: Mount, point: Point) -> float:
    return max(float(_row(mount, point)["networks"][mount.module][path]), _NO_H)


def _run(point: Point, value: float) -> Run:
    return Run(point["reynolds"], point["rayleigh"], value, point["yaw"])


def _coarse(points: Sequence[Point]) -> list[Point]:
    return [point for point in points if point["refine"] == points[0]["refine"]]


def _levelled(
    mount: Mount, points: Sequence[Point], h: Callable[[Point], float], crossover: float
) -> list[Run]:
    """The coarse runs of one side, with their forced part raised to the fine run's level."""
    coarse, fine = _coarse(points), max(points, key=itemgetter("refine"))
    twin = next(point for point in coarse if _run(point, 0) == _run(fine, 0))
    level = max(h(fine), _SLIGHT_H) / max(h(twin), _SLIGHT_H)
    reynolds, rayleigh = np.array([(point["reynolds"], point["rayleigh"]) for point in coarse]).T
    scales = level ** (1 - abs(buoyant_share(reynolds, rayleigh, crossover)))
    scales *= mount.chord / plan.AIR.conductivity
    return [_run(point, h(point) * scale) for point, scale in zip(coarse, scales, strict=True)]


def _warming(mount: Mount, points: Sequence[Point]) -> list[Run]:
    return [_run(p, max(_row(mount, p)["warming"], _NO_WARMING)) for p in _coarse(points)]
