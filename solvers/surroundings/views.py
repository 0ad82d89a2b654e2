"""What each face of a row sees, by Hottel's crossed strings. Angles are in degrees.

The sun's angle is that of its projection on the section, from the zenith towards the side faced.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pvtherm.geometry.panel import FACES, Face
from pvtherm.solvers.mount import Mount
from pvtherm.solvers.surroundings.readings import Array

_SUN_ANGLES = np.arange(-89.0, 90.0)
_LEAN_STEP = 2.5
_FAR = 1e4  # m
_NEAREST = np.arange(-40, 41)  # the shadows that count in an endless array


class Views(NamedTuple):
    """A face's view factors, which sum to 1."""

    sky: Array
    ground: Array
    neighbour: Array


def face_views(facing: ArrayLike, cover: ArrayLike) -> Views:
    """Of a face that looks `facing` from the zenith, with a row 1/`cover` chords away."""
    cosine, cover = np.cos(np.radians(facing)), np.asarray(cover)

    def through_aisle(towards: Array) -> Array:
        diagonal = np.sqrt(np.maximum(1 + cover**2 - 2 * cover * towards, 0))  # in pitches
        return (1 + (2 * towards - cover) / (1 + diagonal)) / 2

    sky, ground = through_aisle(cosine), through_aisle(-cosine)
    return Views(sky, ground, 1 - sky - ground)


def cover_at(mount: Mount, face: Face, lean: Array) -> Array:
    """`Mount.cover` at each lean: a tracker's outer rows look outward for half the day."""
    return np.where(lean >= 0, mount.cover(face), mount.held(-1.0).cover(face))


def views_at(mount: Mount, face: Face, lean: Array) -> Views:
    """A face's views at each lean. Behind a deflector the back sees only that and the floor."""
    if face == "back" and mount.deflected:
        return Views(np.zeros(1), np.ones(1), np.zeros(1))
    facing = np.abs(lean) if face == "front" else 180 - np.abs(lean)
    return face_views(facing, cover_at(mount, face, lean))


def floor_return(mount: Mount, lean: Array) -> Array:
    """The floor's view of the rows' backs, as a mean over the floor that this back sees.

    It is the share of the back's radiation on the floor that a perfect insulator would send back.
    """
    leans = _leans(mount)
    return np.interp(lean, leans, [_returned(mount.held(own)) for own in leans])


@lru_cache(maxsize=256)
def _returned(mount: Mount) -> float:
    run, reach = mount.run(mount.chord), 20 * mount.top
    edges = np.linspace(-reach, run + reach * (not mount.deflected), 2001)
    places, seen = (edges[:-1] + edges[1:]) / 2, np.abs(np.diff(_strings(mount, "back", edges)))
    view = seen / (2 * np.diff(edges))  # from each piece of floor to this back, by reciprocity
    rows = _NEAREST if mount.deep else np.arange(mount.count) + 1 - mount.row
    to_all = np.interp(places - rows[:, None] * (mount.pitch or 0.0), places, view, 0.0, 0.0)
    return float(np.average(to_all.sum(axis=0), weights=seen))


def unshaded_share(lean: Array, sun: Array, cover: Array) -> Array:
    """The share of a face in the sun's beam that the next row leaves lit."""
    shadow = cover * np.abs(np.cos(np.radians(sun - lean))) / np.cos(np.radians(sun))
    return 1 / np.maximum(shadow, 1.0)


def lit_ground_views(mount: Mount, face: Face, lean: Array, sun: Array) -> tuple[Array, Array]:
    """A face's view of the ground, weighted by its share of the beam and of the sky's light."""
    leans, beam, diffuse = _table(mount)
    beam, diffuse = beam[:, FACES.index(face)], diffuse[:, FACES.index(face)]
    if len(leans) == 1:
        return np.interp(sun, _SUN_ANGLES, beam[0]), diffuse
    from scipy.ndimage import map_coordinates

    places = np.interp(lean, leans, np.arange(len(leans))), sun - _SUN_ANGLES[0]
    return map_coordinates(beam, places, order=1, mode="nearest"), np.interp(lean, leans, diffuse)


def _leans(mount: Mount) -> Array:
    least, most = mount.leans[0], mount.leans[-1]
    return np.linspace(least, most, 1 + 2 * int(np.ceil((most - least) / 2 / _LEAN_STEP)))


@lru_cache(maxsize=4)
def _table(mount: Mount) -> tuple[Array, Array, Array]:
    """Leans; the views of sunlit ground by lean, face and sun; and their means over the sky."""
    leans = _leans(mount)
    beam = np.array(
        [
            [
                _sunlit(mount.held(lean), face, _SUN_ANGLES if lean >= 0 else -_SUN_ANGLES)
                for face in FACES
            ]
            for lean in leans
        ]
    )
    return leans, beam, np.average(beam, axis=2, weights=np.cos(np.radians(_SUN_ANGLES)))


def _sunlit(mount: Mount, face: Face, sun: Array) -> Array:
    """A fixed face's view of the ground outside every row's shadow. x starts at its low edge."""
    slant, pitch = np.tan(np.radians(sun))[:, None], mount.pitch or 0.0
    low, high = mount.clearance * slant, mount.run(mount.chord) + mount.top * slant
    if face == "back" and mount.deflected:  # only the floor before its low edge can be lit
        ahead = np.minimum(low, mount.run(mount.chord))
        behind = np.minimum(high - pitch, ahead) if mount.cover("front") else ahead - _FAR
        lit = _strings(mount, face, ahead) - _strings(mount, face, behind)
        return np.abs(lit[:, 0]) / (2 * mount.chord)
    rows = (
        _NEAREST - np.round(low / pitch) if mount.deep else np.arange(mount.count) + 1 - mount.row
    )
    starts = np.minimum(low, high) + rows * pitch
    ends = starts + np.abs(high - low)
    ends[:, :-1] = np.minimum(ends[:, :-1], starts[:, 1:])
    shaded = np.abs(_strings(mount, face, ends) - _strings(mount, face, starts)).sum(axis=1)
    ground = face_views(mount.facing(face), mount.cover(face)).ground
    return np.maximum(ground - shaded / (2 * mount.chord), 0.0)


def _strings(mount: Mount, face: Face, x: Array) -> Array:
    """To points on the ground: the string from the high edge, less that from the low edge.

    The first is drawn taut through the aisle between this row's low edge and the next one's.
    """
    run, rise = mount.run(mount.chord), mount.rise(mount.chord)
    aisle = mount.pitch if mount.pitch and mount.cover(face) else np.inf
    crossing = run + (x - run) * rise / mount.top
    bend = crossing.clip(-aisle, 0) if face == "front" else crossing.clip(0, aisle)
    from_high = np.hypot(run - bend, rise) + np.hypot(x - bend, mount.clearance)
    return from_high - np.hypot(x, mount.clearance)
