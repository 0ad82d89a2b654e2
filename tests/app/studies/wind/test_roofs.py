"""The flow through the gap under an array on a pitched roof."""

import pytest

from pvtherm.case.file import parse_case
from pvtherm.runtime.context import Context
from pvtherm.studies.channel import run as channel
from pvtherm.studies.wind import run as wind

CONTEXT = Context(".")
GAP, CHORD, TILT = 0.02, 1.675, 40


def point(speed, surface=None, **mounting):
    tables = {
        "study": "wind",
        "mounting": {"type": "roof", "tilt": TILT, "gap": GAP} | mounting,
        "wind": {"speed": speed, "onto": "front"},
        "surface": {"temperature": 55} if surface is None else surface,
        "mesh": {"refine": 0.4},
    }
    return wind.run(parse_case(tables), CONTEXT).summary["points"][0]


def test_in_calm_air_the_gap_draws_as_a_channel_between_plates_does():
    roof = point(0.1)
    walls = {"upper": {"temperature": 55}, "lower": {"temperature": roof["temp_roof"]}}
    plates = {"gap": GAP, "length": CHORD, "tilt": TILT, "temp_inlet": 25} | walls
    case = parse_case({"study": "channel", "channel": plates, "mesh": {"refine": 0.5}})
    (plain,) = channel.run(case, CONTEXT).summary["points"]
    # On a roof the entry is sharper, and the plume off the glass draws on the exit. Either is worth
    # about half a dynamic head of the drive.
    ends = 0.5 * plain["mass_flow"] / GAP * plain["speed"] / 2 / plain["buoyancy"]
    assert roof["gap_flow"] == pytest.approx(plain["mass_flow"], rel=ends) and ends < 0.1
    assert 25 + roof["gap_warming"] == pytest.approx(plain["temp_outlet"], abs=2)


def test_a_rail_that_blocks_the_gap_stops_its_flow_and_heats_the_sunlit_array():
    rail = [{"points": [[0.8, 0], [0.84, 0], [0.84, 0.095], [0.8, 0.095]]}]
    clear, blocked = (point(3, {}, gap=0.1, obstacle=own) for own in ([], rail))
    assert 0 < blocked["gap_flow"] < 0.1 * clear["gap_flow"]
    assert blocked["temp_cell_mean"] > clear["temp_cell_mean"] + 5
    assert 25 < clear["temp_roof"] < clear["temp_back"]
