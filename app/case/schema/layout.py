"""From the keys of [mounting] to the one `Mount`, and why that could not be built."""

import math
from dataclasses import replace
from functools import lru_cache

from pvtherm.case.schema.mounting import Mounting
from pvtherm.case.schema.roof import Roof
from pvtherm.geometry.section.shape import Polygon
from pvtherm.solvers.mount import LEAST_AISLE, Mount
from pvtherm.solvers.roof import LEAST_MARGIN, LOWEST_DEFLECTED, FlatRoof, PitchedRoof
from pvtherm.solvers.tracker import Tracker

_USUAL_HUB, _USUAL_EDGE, _LOWEST_EDGE = 1.5, 0.5, 0.01  # m
_SWEEP_STEP = 0.5  # degrees between the angles at which a tracker is tried against obstacles
_PITCHED_MARGIN, _FLAT_MARGIN = 1.0, 5.0  # m of roof beyond each end of an array, by default
_STEEPEST_ROOF = 75.0  # degrees
_LOWEST_EAVES = 1.0  # m
_MOST_MODULES = 12  # up the slope; a longer array is reported in so many parts


@lru_cache(maxsize=64)
def build_mount(
    keys: Mounting, roof: Roof, module_length: float, roughness: float, turning: bool
) -> Mount:
    """The `Mount` that these keys describe. A tracker that is not `turning` is held at its tilt."""
    chord = keys.chord or module_length
    mount = Mount(keys.tilt, keys.azimuth, chord, keys.clearance, roughness, keys.pitch, keys.rows)
    lead = keys.row or (mount.count + 1) // 2
    mount = replace(mount, row=lead, length=keys.length, lacunarity=keys.lacunarity_length)
    if keys.type == "tracker":
        return _tracking(_with_obstacles(mount, keys, 0.0), keys, turning)
    if keys.type == "roof":
        modules = min(max(round(chord / module_length), 1), _MOST_MODULES)
        mount = _with_obstacles(replace(mount, modules=modules), keys, -chord / 2)
        return _on_pitched_roof(mount, keys.gap, roof)
    mount = _with_obstacles(mount, keys, -mount.run(chord) / 2)
    return _on_flat_roof(mount, keys.deflector, roof) if keys.type == "flat_roof" else mount


def _on_pitched_roof(mount: Mount, gap: float, keys: Roof) -> Mount:
    below = _PITCHED_MARGIN if keys.setback is None else keys.setback
    length = keys.length or below + mount.chord + _PITCHED_MARGIN
    setback = (length - mount.chord) / 2 if keys.setback is None else keys.setback
    roof = PitchedRoof(keys.height, length, setback, gap)
    return replace(mount, roof=roof, clearance=roof.clearance(mount.panel()))


def _on_flat_roof(mount: Mount, deflector: bool, keys: Roof) -> Mount:
    mount = replace(mount, roof=FlatRoof(keys.height, 1.0, deflector))
    length = keys.length or 2 * (_reach(mount) + _FLAT_MARGIN)
    return replace(mount, roof=FlatRoof(keys.height, length, deflector))


def _reach(mount: Mount) -> float:
    """How far the rows and their obstacles reach from the array's middle, m."""
    return max(map(abs, mount.section().extent))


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
    """Name the key by which the rows strike the floor, one another or an obstacle."""
    footprint = mount.held(0.0).run(mount.chord)
    if mount.pitch is not None and mount.pitch <= footprint:
        harm = "a level tracker strikes the next" if mount.tracker else "the rows overlap"
        return (
            f"mounting.pitch = {mount.pitch:g} must exceed the {footprint:.3g} m of ground that a "
            f"row covers, or {harm}"
        )
    if mount.tracker and mount.clearance < _LOWEST_EDGE:
        hub = mount.tracker.hub_height
        least = _rounded_up(hub - mount.clearance + _LOWEST_EDGE)
        return (
            f"mounting.hub_height = {hub:g} lets the tracker strike the ground: raise it to "
            f"{least:g} m or more, or lower mounting.max_angle"
        )
    if isinstance(mount.roof, PitchedRoof) and (reason := _slope_misfit(mount, mount.roof)):
        return reason
    if isinstance(mount.roof, FlatRoof) and (reason := _flat_misfit(mount, mount.roof)):
        return reason
    reason = _obstacle_misfit(mount.levelled()) if mount.obstacles or mount.repeated else None
    return reason and f"mounting.obstacle: {reason}"


def _slope_misfit(mount: Mount, roof: PitchedRoof) -> str | None:
    if mount.tilt > _STEEPEST_ROOF:
        return (
            f"mounting.tilt = {mount.tilt:g} is a wall, and facades are not modelled: a roof may "
            f"have up to {_STEEPEST_ROOF:g} degrees"
        )
    if roof.height < _LOWEST_EAVES:
        return f"roof.height = {roof.height:g} leaves no walls: give {_LOWEST_EAVES:g} m or more"
    needed = max(roof.setback, LEAST_MARGIN) + mount.chord + LEAST_MARGIN
    if roof.length < needed - 1e-9:
        return (
            f"the array, with mounting.chord = {mount.chord:g}, is too long for its roof: raise "
            f"roof.length to {_rounded_up(needed):g} m or more, or shorten the array"
        )
    eaves = -mount.chord / 2 - roof.setback
    for body in (*mount.obstacles, *mount.repeated):
        if not all(eaves < x < eaves + roof.length for x, _ in body.points):
            return (
                f'mounting.obstacle: "{body.name}" reaches beyond the slope, which runs from x = '
                f"{-roof.setback:g} to {roof.length - roof.setback:g}: move it, or raise "
                "roof.length"
            )
    return None


def _flat_misfit(mount: Mount, roof: FlatRoof) -> str | None:
    if roof.deflector and mount.top < LOWEST_DEFLECTED:
        return (
            f"mounting.deflector has no room under a top edge lower than {LOWEST_DEFLECTED:g} m: "
            "remove it, or raise mounting.tilt"
        )
    left, right = replace(mount, pitch=None, rows=None, obstacles=(), repeated=()).section().extent
    if roof.deflector and (mount.pitch or math.inf) < right - left + LEAST_AISLE:
        return (
            f"mounting.pitch = {mount.pitch:g} leaves no room for the deflector: raise it to "
            f"{_rounded_up(right - left + LEAST_AISLE):g} m or more"
        )
    needed = 2 * (_reach(mount) + LEAST_MARGIN)
    if roof.length < needed and not mount.deep:
        return (
            f"roof.length = {roof.length:g} is too short for the array that stands in its middle: "
            f"raise it to {_rounded_up(needed):g} m or more, or lower mounting.rows"
        )
    return None


def _rounded_up(metres: float) -> float:
    return math.ceil(100 * metres - 1e-7) / 100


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
