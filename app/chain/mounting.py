"""The case for one of a chain's arrays: its angles, and its racking and height unless stated."""

from typing import Any

import numpy as np
import pandas as pd
from pvlib.pvsystem import Array, SingleAxisTrackerMount
from pvlib.temperature import TEMPERATURE_MODEL_PARAMETERS

from pvtherm.case.file import parse_case
from pvtherm.case.schema.case import Case
from pvtherm.errors import InputError

_ANGLES = {"tilt", "azimuth", "axis_azimuth", "max_angle", "backtrack"}
_ROOFS = ("roof", "flat_roof")
_BACKS = {  # what lies behind the module under each of pvlib's racking models
    "open_rack": "open",
    "freestanding": "open",
    "close_mount": "roof",
    "semi_integrated": "roof",
    "insulated_back": "insulated",
    "insulated": "insulated",
}
_KEYS_OF_BACK = {
    "open": 'an open back (mounting.type = "ground", module.insulated_back = false)',
    "roof": 'a roof close behind (mounting.type = "roof")',
    "insulated": "an insulated back (module.insulated_back = true)",
}
_MOST_EXACT_TILTS = 12  # one for each month
_TILT_STEP = 10  # degrees between the tilts that are run, where a mount has more
_SAME_HEIGHT = 0.05  # m


def check_mount(case: Case, mount: Any) -> None:
    """Refuse a tracker that cannot be modelled."""
    if not isinstance(mount, SingleAxisTrackerMount):
        return
    if case.mounting.type in _ROOFS:
        raise InputError(
            f'The case has mounting.type = "{case.mounting.type}", and trackers on a roof are not '
            "modelled. Use a FixedMount, or remove that key."
        )
    if mount.axis_tilt:
        raise InputError(
            f"pvtherm models trackers with a level axis, and this one has axis_tilt = "
            f"{mount.axis_tilt:g}. Set it to 0."
        )


def tilts_to_run(tilt: pd.Series) -> list[float]:
    """Each tilt that a mount takes or, if they are many, steps between which to interpolate."""
    tilts = np.unique(tilt.dropna())
    if len(tilts) > _MOST_EXACT_TILTS:
        tilts = np.unique(np.arange(0, 181, _TILT_STEP).clip(tilts[0], tilts[-1]))
    return [float(x) for x in tilts]


def fixed_case(case: Case, array: Array, tilt: float, azimuth: float) -> tuple[Case, list[str]]:
    """The case for an array that stands at these angles, and warnings."""
    keys = case.mounting.model_dump(exclude={*_ANGLES, "hub_height"}, exclude_none=True)
    kind = case.mounting.type if case.mounting.type in _ROOFS else "ground"
    fixed = _with(case, mounting=keys | {"type": kind, "tilt": tilt, "azimuth": azimuth % 360})
    racked, of_racking = _with_racking(fixed, case, array)
    raised, of_height = _with_height(racked, case, getattr(array.mount, "module_height", None))
    return raised, of_racking + of_height


def tracker_case(case: Case, array: Array) -> tuple[Case, list[str]]:
    """The case for an array on a single-axis tracker, and warnings."""
    mount, chord = array.mount, case.mounting.chord or case.module.length
    keys = {"pitch": chord / mount.gcr if mount.gcr else None, "hub_height": mount.module_height}
    stated = case.mounting.model_dump(exclude={*_ANGLES, "clearance"}, exclude_none=True)
    turning = {
        "type": "tracker",
        "axis_azimuth": float(mount.axis_azimuth) % 360,
        "max_angle": min(float(np.abs(mount.max_angle).max()), 90.0),
        "backtrack": bool(mount.backtrack),
    }
    tracking, warnings = _with_racking(_with(case, mounting=keys | stated | turning), case, array)
    hub = case.mounting.hub_height
    if hub and mount.module_height and abs(hub - mount.module_height) > _SAME_HEIGHT:
        warnings.append(_other_height(mount.module_height, hub, "mounting.hub_height"))
    return tracking, warnings


def _with(case: Case, **tables: dict[str, Any]) -> Case:
    """The case with whole tables replaced, and checked again."""
    everything = case.model_dump(exclude_none=True) | {"study": "energy"} | tables
    changed = parse_case(everything, "The case, on the chain's mount")
    return changed.model_copy(update={"module": case.module})  # it knows which keys were given


def _with_racking(case: Case, given: Case, array: Array) -> tuple[Case, list[str]]:
    """Follow the mount's racking_model, unless the `given` case says otherwise."""
    racking = getattr(array.mount, "racking_model", None)
    if racking is None:
        return case, _parameter_warnings(case, array)
    if racking not in _BACKS:
        known = ", ".join(_BACKS)
        return case, [f'racking_model = "{racking}" is ignored. pvtherm knows {known}.']
    wanted = _BACKS[racking]
    if wanted in _backs_of(case):
        return case, []
    stated = given.mounting.model_fields_set | given.module.model_fields_set
    if wanted == "insulated" and not stated & {"insulated_back", "gap"}:
        module = case.module.model_copy(update={"insulated_back": True})
        return case.model_copy(update={"module": module}), []
    on_ground = case.mounting.type == "ground" and not case.module.insulated_back
    if wanted == "roof" and on_ground and not stated & {"type", "clearance"}:
        keys = case.mounting.model_dump(exclude_none=True)
        try:
            return _with(case, mounting=keys | {"type": "roof"}), []
        except InputError as error:
            return case, [f'racking_model = "{racking}" is ignored, since no roof fits. {error}']
    return case, [
        f'racking_model = "{racking}" means {_KEYS_OF_BACK[wanted]}, but the case has '
        f"{_KEYS_OF_BACK[_backs_of(case)[0]]}, which is used. Change one of them."
    ]


def _backs_of(case: Case) -> list[str]:
    """The backs that agree with a case, the nearest first."""
    if case.module.insulated_back:
        return ["insulated"]
    if case.mounting.type == "roof":
        return ["insulated", "roof"] if case.mounting.gap == 0 else ["roof"]
    return ["open", "roof"] if case.mounting.type == "flat_roof" else ["open"]


def _parameter_warnings(case: Case, array: Array) -> list[str]:
    """Warn if the array has the coefficients of pvlib's models for another kind of racking."""
    for parameter_sets in TEMPERATURE_MODEL_PARAMETERS.values():
        for name, parameters in parameter_sets.items():
            back = _BACKS.get(name.partition("_glass")[0])
            if back and parameters == array.temperature_model_parameters:
                if back in _backs_of(case):
                    return []
                return [
                    f"The array's temperature_model_parameters are pvlib's \"{name}\", and are not "
                    f"used. For {_KEYS_OF_BACK[back]}, change the case or set the mount's "
                    "racking_model."
                ]
    return []


def _with_height(case: Case, given: Case, height: float | None) -> tuple[Case, list[str]]:
    """Put the module's centre at the mount's module_height, unless the `given` case places it."""
    if height is None:
        return case, []
    centre = case.mount.mid_height
    if case.mounting.type == "flat_roof":
        centre += case.roof.height
    table, key = ("roof", "height") if case.mounting.type in _ROOFS else ("mounting", "clearance")
    if key in getattr(given, table).model_fields_set:
        if abs(centre - height) <= _SAME_HEIGHT:
            return case, []
        return case, [_other_height(height, centre, f"{table}.{key}")]
    keys = getattr(case, table).model_dump(exclude_none=True)
    needed = round(keys[key] + float(height) - centre, 6)
    try:
        return _with(case, **{table: keys | {key: needed}}), []
    except InputError:
        return case, [
            f"module_height = {height:g} m is ignored, since it needs {table}.{key} = "
            f"{needed:.3g} m. It is the height of the table's centre, here {centre:.3g} m. Check "
            f"mounting.chord, or set {table}.{key}."
        ]


def _other_height(height: float, centre: float, key: str) -> str:
    return (
        f"The mount has module_height = {height:g} m, but {key} puts the table's centre at "
        f"{centre:.3g} m, which is used. Change one of them."
    )
