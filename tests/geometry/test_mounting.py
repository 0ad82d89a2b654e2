"""What every support and arrangement must answer alike."""

import numpy as np
import pytest

from pvtherm.case.file import parse_case
from pvtherm.geometry.panel import FACES
from pvtherm.geometry.section.conflicts import conflict

CASES = {
    "ground": {"mounting": {"pitch": 4, "rows": 3, "row": 1}},
    "water": {"site": {"water_temperature": [20]}},
    "tracker": {"mounting": {"type": "tracker", "pitch": 5, "rows": 4, "row": 1}},
    "flat roof": {"mounting": {"type": "flat_roof", "pitch": 2.5, "deflector": True}},
    "pitched roof": {"mounting": {"type": "roof", "chord": 3.4}},
    "flush": {"mounting": {"type": "roof", "gap": 0}},
}


@pytest.fixture(params=CASES)
def mount(request):
    return parse_case(CASES[request.param]).mount


def test_each_rotation_is_a_fixed_mounting_that_can_be_meshed(mount):
    assert list(mount.rotations) == sorted(mount.rotations)
    for rotation in mount.rotations:
        fixed = mount.at_rotation(rotation)
        assert fixed.rotations == (abs(rotation),) and fixed.misfit() is None
        assert fixed.mid_height == pytest.approx(mount.mid_height)
        assert conflict(fixed.over_level_floor().section()) is None


def test_the_wind_from_behind_meets_the_mirror_image(mount):
    front, back = (mount.section(onto).corners for onto in FACES)
    assert np.sort(front[:, 0]) == pytest.approx(np.sort(-back[:, 0]))
    assert np.sort(front[:, 1]) == pytest.approx(np.sort(back[:, 1]))


def test_an_orientation_leads_back_to_its_rotation(mount):
    for rotation in mount.rotations:
        fixed = mount.at_rotation(rotation)
        found = mount.rotation_of(np.array([fixed.tilt]), np.array([fixed.azimuth]))
        assert found == pytest.approx(rotation)


def test_the_standoff_is_the_room_behind_a_table_parallel_to_its_floor(mount):
    level = mount.over_level_floor()
    assert level.tilt == pytest.approx(mount.tilt - mount.floor_tilt)
    _, standoff = mount.support.standoff(mount)
    depth = standoff / np.cos(np.radians(level.tilt))
    assert mount.has_room_behind(0.99 * depth) and not mount.has_room_behind(1.01 * depth + 1e-3)
