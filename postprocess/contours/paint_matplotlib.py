"""Contours and streamlines by Matplotlib, which needs no OpenGL."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.transforms import Transform
from matplotlib.tri import Triangulation
from scipy.interpolate import griddata

from pvtherm.postprocess.contours.picture import LINE_WIDTH
from pvtherm.postprocess.contours.triangles import Floats, Plane

_SAMPLES = 60  # of the velocity in each inch
_DENSITY = 0.24  # Matplotlib's measure of streamlines, for each inch


def paint(axes: Axes, inches: Transform, plane: Plane, colours: Floats, lines: str | None) -> None:
    """Fill in a window of a field's picture."""
    axes.tricontourf(
        Triangulation(plane.points[:, 0], plane.points[:, 1], plane.coloured),
        plane.bands,
        levels=np.arange(len(colours) + 1),
        colors=colours,
        transform=inches,
    )
    if lines is None:
        return
    x, y = (np.linspace(0, extent, round(_SAMPLES * extent)) for extent in plane.size)
    wet = np.unique(plane.wet)
    velocity = griddata(plane.points[wet], plane.velocity[wet], tuple(np.meshgrid(x, y)))
    # The interpolation spans bodies too, where it finds only the stillness of their walls.
    speed = np.hypot(velocity[..., 0], velocity[..., 1])
    velocity[~(speed > 0.01 * np.nanmax(speed))] = np.nan
    density = (_DENSITY * plane.size[0], _DENSITY * plane.size[1])
    u, v = np.moveaxis(velocity, -1, 0)
    axes.streamplot(x, y, u, v, density, LINE_WIDTH, lines, arrowsize=0.55, transform=inches)
