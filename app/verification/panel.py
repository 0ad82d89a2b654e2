"""The wind study itself, against OpenFOAM on the same panel."""

from pathlib import Path

from pvtherm.case.schema.case import Case
from pvtherm.runtime.context import Context
from pvtherm.studies.wind import run as wind
from pvtherm.verification.findings import Findings, relative
from pvtherm.verification.published import OPENFOAM_PANEL


def against_openfoam(refine: float) -> Findings:
    """Each face's h and the normal force, for three speeds onto either face."""
    case = Case.model_validate(
        {
            "study": "wind",
            "mounting": {"tilt": 25, "chord": 2.48, "clearance": 0.6},
            "site": {"altitude": 0, "roughness": 0.03},
            "wind": {"speed": [1, 5, 10], "onto": ["front", "back"]},
            "air": {"temperature": 29, "buoyancy": False},
            "surface": {"temperature": 30},
            "mesh": {"refine": refine},
            "solver": {"time": "steady"},
        }
    )
    findings = Findings()
    for point in wind.run(case, Context(Path(), use_cache=False)).summary["points"]:
        speed, onto = point["speed"], point["onto"]
        for name, reference in zip(wind.COEFFICIENTS, OPENFOAM_PANEL[speed, onto], strict=True):
            tolerance = 0.06 if name == f"h_{onto}" else 0.1
            quantity = f"{name}, {speed:g} m/s onto the {onto}"
            findings.checks.append(relative(quantity, reference, point[name], tolerance))
    return findings
