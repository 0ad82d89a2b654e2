"""The bands of colour in a picture of a field."""

from dataclasses import dataclass

import numpy as np
from matplotlib import colormaps
from matplotlib.ticker import MaxNLocator

from pvtherm.postprocess.contours.triangles import Floats

_STEPS = np.outer(10.0 ** np.arange(-6, 4), [1, 2, 5]).ravel()
_STEPS_SHOWN = 9


@dataclass(frozen=True)
class Scale:
    """Band n lies between levels n and n + 1 and has the RGBA colour n."""

    label: str
    levels: Floats
    colours: Floats

    def bands(self, values: Floats) -> Floats:
        """Each value's place among the levels."""
        count = len(self.colours)
        return np.interp(values, self.levels, np.arange(count + 1)).clip(1e-3, count - 1e-3)


def linear(label: str, values: Floats, colour_map: str) -> Scale:
    """Equal bands, at round numbers, that cover the values."""
    low, high = float(values.min()), float(values.max())
    high = max(high, low + 1e-6 * max(abs(low), 1e-3))
    slack = 2e-3 * (high - low)  # or round-off would add a band
    levels = MaxNLocator(16, steps=[1, 2, 2.5, 5, 10]).tick_values(low + slack, high - slack)
    return Scale(label, np.asarray(levels), _colours(colour_map, len(levels) - 1))


def from_air(difference: Floats) -> Scale:
    """Bands that widen as 1, 2, 5 away from the air's temperature.

    Nearly all of the difference is lost within centimetres of the panel, so equal bands would
    show a thin line and no wake.
    """
    colder = -difference.min() > difference.max()
    largest = max(float(np.abs(difference).max()), 1e-3)
    top = MaxNLocator(14, steps=[1, 2, 5, 10]).tick_values(0, 0.995 * largest)[-1]
    steps = _STEPS[0.8 * top > _STEPS][-_STEPS_SHOWN + 1 :]
    levels, label = np.array([0, *steps, top]), "Temperature above the air (K), in widening steps"
    if colder:
        return Scale(label, -levels[::-1] + 0.0, _colours("cividis", len(levels) - 1))
    return Scale(label, levels, _colours("magma_r", len(levels) - 1))


def _colours(name: str, count: int) -> Floats:
    """Evenly spaced, short of the darkest end, against which lines would vanish."""
    ends = (0.0, 0.88) if name.endswith("_r") else (0.06, 1.0)
    return np.asarray(colormaps[name](np.linspace(*ends, count)))
