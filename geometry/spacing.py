"""How cells are spread along a line."""

from dataclasses import dataclass
from typing import Any, Literal


@dataclass(frozen=True)
class Span:
    """A `length` (m) cut into `cells`.

    The largest cell is about `grading` times the smallest, which lies at the end named by `fine`.
    """

    length: float
    cells: int
    grading: float = 1.0
    fine: Literal["start", "end", "both"] = "start"

    def count(self, refine: float) -> int:
        """The number of cells once every cell size is divided by `refine`."""
        return max(1, round(self.cells * refine))

    def apply(self, geo: Any, curve: int, refine: float) -> None:
        """Spread a Gmsh curve's nodes. The stretching law is the same at every `refine`."""
        count = self.count(refine)
        if self.fine == "both" and self.grading != 1:
            geo.mesh.setTransfiniteCurve(curve, count + 1, "Bump", 1 / self.grading)
        else:
            ratio = self.grading ** ((1 if self.fine == "start" else -1) / count)
            geo.mesh.setTransfiniteCurve(curve, count + 1, "Progression", ratio)
