"""One of the runs in three dimensions that correct a law for the ends, or its endless twin.

Every run is buoyant, as a sunlit array is. That also keeps a gap in a building's lee from stalling.
This module is the code by which the runs are cached, so it must not import the case's schema.
"""

import math
from dataclasses import asdict, dataclass, replace
from typing import Any

from pvtherm.coupling.wind.plan import buoyant_exposure
from pvtherm.coupling.wind.record import run_entry
from pvtherm.geometry.section.shape import Section
from pvtherm.solvers.fields.control import Control
from pvtherm.solvers.problems.wind.sample import read_with_tiles
from pvtherm.solvers.problems.wind.tunnel import Tunnel

_EXCESS = 45.0  # K
# A ratio needs h only within a few per cent, and a wake that flaps is soon averaged.
CONTROL = Control(
    residual=1e-3,
    drift=1e-2,
    swing=math.inf,
    search=140,
    floors={"h_front": 5.0, "h_back": 5.0, "normal_force": math.inf},
    precision=0.1,
)


@dataclass(frozen=True)
class EndsRun:
    """One wind round a section, which may have ends. Its fields are all that can change the run."""

    section: Section
    yaw: float
    speed_ratio: float  # the buoyant speed over the wind at the top edge
    tiles: tuple[int, int]  # the modules up each table and along it; none on an endless one
    roughness: float
    refine: float
    domain: float | None
    turbulent_prandtl: float | None

    def solve(self) -> dict[str, Any]:
        """The run's "entry" in a summary, and its "sample"."""
        section = self.section
        exposure = buoyant_exposure(section, self.roughness, _EXCESS, self.speed_ratio, self.yaw)
        control = replace(CONTROL, turbulent_prandtl=self.turbulent_prandtl)
        solution = Tunnel(section, [exposure], control, self.refine, self.domain).solve(exposure)
        sample = read_with_tiles(section, exposure, solution.fields, self.refine, self.tiles)
        return {"entry": run_entry(section, exposure, solution), "sample": asdict(sample)}
