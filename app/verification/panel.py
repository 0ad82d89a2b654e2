"""The wind study itself, against OpenFOAM on the same panel."""

from pathlib import Path

from pvtherm.case.schema.case import Case
from pvtherm.runtime.context import Context
from pvtherm.studies.wind.run import run
from pvtherm.verification.findings import Findings, relative
from pvtherm.verification.published import OPENFOAM_PANEL


def against_openfoam(refine: float) -> Findings:
    """The two faces' h together, and the normal force, for three speeds onto either face.

    The reference's mesh is too coarse to judge each face: halving its cells moves 4 to 5 % of h
    from the leeward face to the windward, and leaves their sum within 1 %.
    """
    case = Case.model_validate(
        {
            "study": "wind",
            "mounting": {"tilt": 25, "chord": 2.48, "clearance": 0.6},
            "site": {"altitude": 0, "roughness": 0.03},
            "wind": {"speed": [1, 5, 10], "onto": ["front", "back"]},
            "air": {"temperature": 29, "buoyancy": False},
            "surface": {"temperature": 30},
            "mesh": {"refine": refine, "domain": 1},
            "solver": {"time": "steady", "turbulent_prandtl": 0.85},
        }
    )
    findings = Findings()
    for point in run(case, Context(Path(), use_cache=False)).summary["points"]:
        front, back, force = OPENFOAM_PANEL[point["speed"], point["onto"]]
        wind = f"{point['speed']:g} m/s onto the {point['onto']}"
        both = point["h_front"] + point["h_back"]
        findings.checks.append(relative(f"h_front + h_back, {wind}", front + back, both, 0.08))
        findings.checks.append(relative(f"normal_force, {wind}", force, point["normal_force"], 0.1))
    return findings
