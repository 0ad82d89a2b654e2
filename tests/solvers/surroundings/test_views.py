"""View factors, against ray tracing and against pvlib."""

import numpy as np
import pytest
from pvlib.bifacial import infinite_sheds, utils

from pvtherm.geometry.mounting.arrangements.tracker import Tracker
from pvtherm.geometry.mounting.mount import Mount
from pvtherm.solvers.surroundings import views


def traced(mount, face, sun, rays=100_000):
    """The shares of Lambertian rays that reach the sky, the ground, a row, and sunlit ground."""
    rng, tilt, pitch = np.random.default_rng(1), np.radians(mount.tilt), mount.pitch or 0
    numbers = np.arange(-60, 61) if mount.deep else np.arange(mount.row_count) + 1 - mount.row
    along = rng.uniform(0, mount.chord, rays)
    start = along * np.exp(1j * tilt) + 1j * mount.clearance
    normal = tilt + (np.pi / 2 if face == "front" else -np.pi / 2)
    way = np.exp(1j * (normal + np.arcsin(rng.uniform(-1, 1, rays))))

    def blocked(points, way, rows):
        turned = way / np.exp(1j * tilt)
        hit = np.zeros(rays, bool)
        for row in rows:
            local = (points - row * pitch - 1j * mount.clearance) / np.exp(1j * tilt)
            distance = -local.imag / turned.imag
            place = local.real + distance * turned.real
            hit |= (distance > 0) & (place > 0) & (place < mount.chord)
        return hit

    on_row = blocked(start, way, [row for row in numbers if abs(row) == 1])
    on_ground = ~on_row & (way.imag < 0)
    landing = start - way * start.imag / way.imag
    lit = on_ground & ~blocked(landing, 1j * np.exp(1j * np.radians(sun)), numbers)
    return (~on_row & ~on_ground).mean(), on_ground.mean(), on_row.mean(), lit.mean()


@pytest.mark.parametrize("face", ["front", "back"])
@pytest.mark.parametrize(
    ("mount", "sun"),
    [
        (Mount(30, 180, 1.675, 0.6), 30),
        (Mount(0, 180, 2, 1, pitch=3), -20),
        (Mount(80, 180, 4, 0.3, pitch=5), 45),
        (Mount(25, 180, 2, 0.8, pitch=5, rows=3, row=1), 75),
        (Mount(25, 180, 2, 0.8, pitch=3, rows=3, row=3), -60),
    ],
)
def test_views_agree_with_ray_tracing(mount, sun, face):
    seen = views.face_views(mount.face_tilt(face), mount.gcr_towards(face))
    lit = views.lit_ground_views(mount, face, np.array([mount.tilt]), np.array([sun]))[0]
    assert [*seen, lit[0]] == pytest.approx(traced(mount, face, sun), abs=6e-3)


def test_views_sum_to_one_are_reciprocal_and_match_pvlibs():
    rng = np.random.default_rng(5)
    tilt, gcr = rng.uniform(0, 90, 200), rng.uniform(0.01, 1, 200)
    front, back = views.face_views(tilt, gcr), views.face_views(180 - tilt, gcr)
    assert sum(front) == pytest.approx(1) and np.min([front, back]) > -1e-12
    assert front.neighbour == pytest.approx(back.neighbour)
    theirs = [float(utils.vf_row_sky_2d_integ(*pair)) for pair in zip(tilt, gcr, strict=True)]
    assert front.sky == pytest.approx(theirs)
    assert views.face_views(tilt, 0).neighbour == pytest.approx(0, abs=1e-12)


def test_high_rows_see_the_evenly_lit_ground_of_the_infinite_sheds():
    mount, sun = Mount(25, 180, 2, 15, pitch=5), np.array([40.0])
    beam, diffuse = views.lit_ground_views(mount, "back", np.array([25.0]), sun)
    place = {"gcr": 0.4, "height": mount.mid_height, "pitch": 5, "albedo": 1.0, "dni": 0.0}
    for view, dhi in ((beam, 0.0), (diffuse, 1.0)):
        sheds = infinite_sheds.get_irradiance_poa(155, 0, 40, 180, ghi=1.0, dhi=dhi, **place)
        assert view == pytest.approx(sheds["poa_ground_diffuse"], rel=0.03)


def test_the_shade_on_a_face_is_pvlibs():
    zenith = np.linspace(0, 88, 45)
    sheds = infinite_sheds.get_irradiance_poa(30, 180, zenith, 180, 0.5, 1, 4, 1, 1, 1, 0.2)
    assert views.unshaded_share(30.0, zenith, 0.5) == pytest.approx(1 - sheds["shaded_fraction"])


def test_a_tracker_sees_the_same_to_either_side():
    mount = Mount(60, 90, 2, 0.634, pitch=5, arrangement=Tracker(180, 60, True, 1.5))
    rotation, sun = np.array([-41.0, 41.0]), np.array([-33.0, 33.0])
    for east, west in views.lit_ground_views(mount, "back", rotation, sun):
        assert east == pytest.approx(west)
    fixed = views.lit_ground_views(mount.at_rotation(41.0), "back", rotation[1:], sun[1:])
    assert views.lit_ground_views(mount, "back", rotation, sun)[0][1] == pytest.approx(
        fixed[0], rel=3e-3
    )


@pytest.mark.parametrize("height", [0.01, 0.3, 2.0])
def test_a_level_panel_gets_back_the_square_of_the_floors_view_of_it(height):
    x = np.linspace(-60, 61, 400_001)
    view = (x / np.hypot(x, height) - (x - 1) / np.hypot(x - 1, height)) / 2
    found = views.floor_return(Mount(0, 180, 1.0, height), np.zeros(1))
    assert found == pytest.approx(np.trapezoid(view**2, x), rel=0.01)
