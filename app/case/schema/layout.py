"""From the keys of [mounting] to the one `Mount`, and why that could not be built."""

import math
from dataclasses import replace
from functools import lru_cache

from pvtherm.case.schema.mounting import Mounting
from pvtherm.geometry.section.shape import Polygon
from pvtherm.solvers.mount import LEAST_AISLE, Mount
from pvtherm.solvers.tracker import Tracker

_USUAL_HUB, _USUAL_EDGE, _LOWEST_EDGE = 1.5, 0.5, 0.01  # m
_SWEEP_STEP = 0.5  # degrees between the angles at which a tracker is tried against obstacles


@lru_cache(maxsize=64)
def build_mount(keys: Mounting, module_length: float, roughness: float, turning: bool) -> Mount:
    """The `Mount` that these keys describe. A tracker that is not `turning` is held at its tilt."""
    chord = keys.chord or module_length
    mount = Mount(keys.tilt, keys.azimuth, chord, keys.clearance, roughness, keys.pitch, keys.rows)
    lead = keys.row or (mount.count + 1) // 2
    mount = replace(mount, row=lead, length=keys.length, lacunarity=keys.lacunarity_length)
    if keys.type == "tracker":
        return _tracking(_with_obstacles(mount, keys, 0.0), keys, turning)
    return _with_obstacles(mount, keys, -mount.run(chord) / 2)


def _with_obstacles(mount: Mount, keys: Mounting, origin: float) -> Mount:
    """The case's points are measured from `origin`, which is itself from the middle of a row."""
    once, repeated = [], []
    for number, obstacle in enumerate(keys.obstacle, start=1):
        body = Polygon(obstacle.name or f"obstacle {number}", obstacle.points).moved(origin)
        if obstacle.every_row or mount.deep:
            repeated.append(body)
        else:
            once.append(body.moved(-(mount.count - 1) / 2 * (mount.pitch or 0.0)))
    return replace(mount, obstacles=tuple(once), repeated=tuple(repeated))


def _tracking(mount: Mount, keys: Mounting, turning: bool) -> Mount:
    mount = replace(mount, tilt=keys.max_angle, azimuth=(keys.axis_azimuth - 90) % 360)
    dip = mount.rise(mount.chord) / 2
    hub = keys.hub_height or max(_USUAL_HUB, dip + _USUAL_EDGE)
    tracker = Tracker(keys.axis_azimuth, keys.max_angle, keys.backtrack, hub)
    mount = replace(mount, clearance=hub - dip, tracker=tracker)
    return mount if turning else mount.held(min(keys.tilt, keys.max_angle))


def misfit(mount: Mount) -> str | None:
    """Name the key by which the rows strike the ground, one another or an obstacle."""
    footprint = mount.held(0.0).run(mount.chord)
    if mount.pitch is not None and mount.pitch <= footprint:
        harm = "a level tracker strikes the next" if mount.tracker else "the rows overlap"
        return (
            f"mounting.pitch = {mount.pitch:g} must exceed the {footprint:.3g} m of ground that a "
            f"row covers, or {harm}"
        )
    if mount.tracker and mount.clearance < _LOWEST_EDGE:
        hub = mount.tracker.hub_height
        least = math.ceil(100 * (hub - mount.clearance + _LOWEST_EDGE)) / 100
        return (
            f"mounting.hub_height = {hub:g} lets the tracker strike the ground: raise it to "
            f"{least:g} m or more, or lower mounting.max_angle"
        )
    reason = _obstacle_misfit(mount) if mount.obstacles or mount.repeated else None
    return reason and f"mounting.obstacle: {reason}"


def _obstacle_misfit(mount: Mount) -> str | None:
    from pvtherm.geometry.section.conflicts import conflict

    names = [body.name for body in (*mount.obstacles, *mount.repeated)]
    if twice := [name for name in names if names.count(name) > 1]:
        return f'two are named "{twice[0]}": rename one'
    steps = math.ceil(mount.tilt / _SWEEP_STEP) if mount.tracker else 0
    for step in range(-steps, steps + 1):
        section = mount.held(mount.tilt * step / max(steps, 1)).section()
        if reason := conflict(section):
            return reason
        left, right = section.extent
        if section.period and right - left > section.period - 0.999 * LEAST_AISLE:
            return (
                f"a row and its obstacles are {right - left:.3g} m wide, and leave no aisle within "
                "mounting.pitch. Move them closer, or set mounting.rows"
            )
    return None
