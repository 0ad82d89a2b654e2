"""Open, level ground."""

from pvtherm.geometry.mounting.support import Support


class Ground(Support):
    """Its answers are the plain ones of `Support`."""

    name = "ground"
