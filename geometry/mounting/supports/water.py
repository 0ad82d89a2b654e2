"""Open water, under a floating array."""

from pvtherm.geometry.mounting.support import Support


class Water(Support):
    """A level floor: waves and floats are left out."""

    name = "water"
