"""What each face of a row sees, by Hottel's crossed strings. Angles are in degrees.

The sun's angle is that of its projection on the section, from the zenith towards the side faced.
A rotation is a signed tilt, as in `Mount.rotations`.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pvtherm.geometry.mounting.mount import Mount
from pvtherm.geometry.panel import FACES, Face
from pvtherm.solvers.surroundings.readings import Array

_SUN_ANGLES = np.arange(-89.0, 90.0)
_ROTATION_STEP = 2.5
_FAR = 1e4  # m
_NEAREST = np.arange(-40, 41)  # the shadows that count in an endless array


class Views(NamedTuple):
    """A face's view factors, which sum to 1."""

    sky: Array
    ground: Array
    neighbour: Array


def face_views(tilt: ArrayLike, gcr: ArrayLike) -> Views:
    """Of a face whose normal is `tilt` from the zenith, with a row 1/`gcr` chords away."""
    cosine, gcr = np.cos(np.radians(tilt)), np.asarray(gcr)

    def through_aisle(towards: Array) -> Array:
        diagonal = np.sqrt(np.maximum(1 + gcr**2 - 2 * gcr * towards, 0))  # in pitches
        return (1 + (2 * towards - gcr) / (1 + diagonal)) / 2

    sky, ground = through_aisle(cosine), through_aisle(-cosine)
    return Views(sky, ground, 1 - sky - ground)


def gcr_at(mount: Mount, face: Face, rotation: Array) -> Array:
    """`Mount.gcr_towards` at each rotation: a tracker's outer rows look out for half the day."""
    return np.where(
        rotation >= 0, mount.gcr_towards(face), mount.at_rotation(-1.0).gcr_towards(face)
    )


def views_at(mount: Mount, face: Face, rotation: Array) -> Views:
    """A face's views at each rotation. Behind a deflector the back sees only that and the floor."""
    if face == "back" and mount.arrangement.closes_back:
        return Views(np.zeros(1), np.ones(1), np.zeros(1))
    tilt = np.abs(rotation) if face == "front" else 180 - np.abs(rotation)
    return face_views(tilt, gcr_at(mount, face, rotation))


def floor_return(mount: Mount, rotation: Array) -> Array:
    """The floor's view of the rows' backs, as a mean over the floor that this back sees.

    It is the share of the back's radiation on the floor that a perfect insulator would send back.
    """
    rotations = mount.rotations_every(_ROTATION_STEP)
    return np.interp(
        rotation, rotations, [_returned(mount.at_rotation(angle)) for angle in rotations]
    )


@lru_cache(maxsize=256)
def _returned(mount: Mount) -> float:
    run, reach = mount.run(mount.chord), 20 * mount.top
    edges = np.linspace(-reach, run if mount.arrangement.closes_back else run + reach, 2001)
    places, seen = (edges[:-1] + edges[1:]) / 2, np.abs(np.diff(_strings(mount, "back", edges)))
    view = seen / (2 * np.diff(edges))  # from each piece of floor to this back, by reciprocity
    rows = _NEAREST if mount.deep else np.arange(mount.row_count) + 1 - mount.row
    to_all = np.interp(places - rows[:, None] * (mount.pitch or 0.0), places, view, 0.0, 0.0)
    return float(np.average(to_all.sum(axis=0), weights=seen))


def unshaded_share(rotation: Array, sun: Array, gcr: Array) -> Array:
    """The share of a face in the sun's beam that the next row leaves lit."""
    shadow = gcr * np.abs(np.cos(np.radians(sun - rotation))) / np.cos(np.radians(sun))
    return 1 / np.maximum(shadow, 1.0)


def lit_ground_views(mount: Mount, face: Face, rotation: Array, sun: Array) -> tuple[Array, Array]:
    """A face's view of the ground, weighted by its share of the beam and of the sky's light."""
    rotations, beam, diffuse = _table(mount)
    beam, diffuse = beam[:, FACES.index(face)], diffuse[:, FACES.index(face)]
    if len(rotations) == 1:
        return np.interp(sun, _SUN_ANGLES, beam[0]), diffuse
    from scipy.ndimage import map_coordinates

    places = np.interp(rotation, rotations, np.arange(len(rotations))), sun - _SUN_ANGLES[0]
    return map_coordinates(beam, places, order=1, mode="nearest"), np.interp(
        rotation, rotations, diffuse
    )


@lru_cache(maxsize=4)
def _table(mount: Mount) -> tuple[Array, Array, Array]:
    """Rotations; the views of sunlit ground by rotation, face and sun; and their sky means."""
    rotations = mount.rotations_every(_ROTATION_STEP)
    beam = np.array(
        [
            [
                _sunlit(
                    mount.at_rotation(rotation),
                    face,
                    _SUN_ANGLES if rotation >= 0 else -_SUN_ANGLES,
                )
                for face in FACES
            ]
            for rotation in rotations
        ]
    )
    return rotations, beam, np.average(beam, axis=2, weights=np.cos(np.radians(_SUN_ANGLES)))


def _sunlit(mount: Mount, face: Face, sun: Array) -> Array:
    """A fixed face's view of the ground outside every row's shadow. x starts at its low edge."""
    slant, pitch = np.tan(np.radians(sun))[:, None], mount.pitch or 0.0
    low, high = mount.clearance * slant, mount.run(mount.chord) + mount.top * slant
    if (
        face == "back" and mount.arrangement.closes_back
    ):  # only the floor before its low edge can be lit
        ahead = np.minimum(low, mount.run(mount.chord))
        behind = np.minimum(high - pitch, ahead) if mount.gcr_towards("front") else ahead - _FAR
        lit = _strings(mount, face, ahead) - _strings(mount, face, behind)
        return np.abs(lit[:, 0]) / (2 * mount.chord)
    rows = (
        _NEAREST - np.round(low / pitch)
        if mount.deep
        else np.arange(mount.row_count) + 1 - mount.row
    )
    starts = np.minimum(low, high) + rows * pitch
    ends = starts + np.abs(high - low)
    ends[:, :-1] = np.minimum(ends[:, :-1], starts[:, 1:])
    shaded = np.abs(_strings(mount, face, ends) - _strings(mount, face, starts)).sum(axis=1)
    ground = face_views(mount.face_tilt(face), mount.gcr_towards(face)).ground
    return np.maximum(ground - shaded / (2 * mount.chord), 0.0)


def _strings(mount: Mount, face: Face, x: Array) -> Array:
    """To points on the ground: the string from the high edge, less that from the low edge.

    The first is drawn taut through the aisle between this row's low edge and the next one's.
    """
    run, rise = mount.run(mount.chord), mount.rise(mount.chord)
    aisle = mount.pitch if mount.pitch and mount.gcr_towards(face) else np.inf
    crossing = run + (x - run) * rise / mount.top
    bend = crossing.clip(-aisle, 0) if face == "front" else crossing.clip(0, aisle)
    from_high = np.hypot(run - bend, rise) + np.hypot(x - bend, mount.clearance)
    return from_high - np.hypot(x, mount.clearance)
