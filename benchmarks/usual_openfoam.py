"""The reference panel as OpenFOAM is usually given it: on a mesh of its own, and from rest.

The mesh has 18,000 cells in the 11 m domain, with Gmsh's boundary layer on the panel. k and omega
are of first order, and the ground has the stock wall functions. It is less accurate than the export
and settles sooner, which makes it the harder peer.

    python benchmarks/usual_openfoam.py DIR
"""

import re
import sys
from itertools import pairwise
from pathlib import Path

from pvtherm.case.file import load_case
from pvtherm.coupling.wind.exposure import exposure_of
from pvtherm.geometry.mesh import Mesh
from pvtherm.geometry.mesher import generate
from pvtherm.geometry.panel import FACES, Panel
from pvtherm.geometry.session import gmsh_model
from pvtherm.openfoam.export import case_files
from pvtherm.openfoam.polymesh import banded_grid

SPEEDS, ITERATIONS = (1, 5, 10), 600


def usual_mesh(panel: Panel) -> Mesh:
    """Triangles that grow from the panel and from the ground, round a layer 40 mm deep."""
    half, chord = panel.thickness / 2, panel.chord
    with gmsh_model() as gmsh:
        geo, fields = gmsh.model.geo, gmsh.model.mesh.field
        box = [geo.addPoint(x, y, 0) for x, y in [(-10, 0), (28, 0), (28, 11), (-10, 11)]]
        far = [geo.addLine(*ends) for ends in pairwise([*box, box[0]])]
        places = [
            (0, -half),
            (chord, -half),
            (chord + half, 0),
            (chord, half),
            (0, half),
            (-half, 0),
        ]
        corners, wall = [geo.addPoint(*panel.at(*place), 0) for place in places], []
        for index, (start, end) in enumerate(pairwise([*corners, corners[0]])):
            if index % 3:
                centre = geo.addPoint(*panel.at(chord if index < 3 else 0), 0)
                wall.append(geo.addCircleArc(start, centre, end))
                geo.mesh.setTransfiniteCurve(wall[-1], 11)
            else:
                wall.append(geo.addLine(start, end))
                geo.mesh.setTransfiniteCurve(wall[-1], 110, "Bump", 0.12)
        air = geo.addPlaneSurface([geo.addCurveLoop(far), geo.addCurveLoop(wall)])
        geo.synchronize()
        distance, size, layer = map(fields.add, ("Distance", "MathEval", "BoundaryLayer"))
        for field in (distance, layer):
            fields.setNumbers(field, "CurvesList", wall)
        fields.setNumber(distance, "Sampling", 400)
        fields.setString(size, "F", f"Min(0.2 + 0.15*y, Min(0.9, 0.025 + 0.07*F{distance}))")
        for option, value in {"Size": 8e-5, "Ratio": 1.25, "Thickness": 0.04, "Quads": 1}.items():
            fields.setNumber(layer, option, value)
        fields.setAsBackgroundMesh(size)
        fields.setAsBoundaryLayer(layer)
        gmsh.option.setNumber("Mesh.MeshSizeExtendFromBoundary", 0)
        names = dict(
            zip(("ground", "outlet", "top", "inlet"), ([line] for line in far), strict=True)
        )
        names |= {"back": wall[:1], "front": wall[3:4], "edges": wall[1:3] + wall[4:]}
        return generate(gmsh, {"air": [air]}, names)


def as_usual(files: dict[str, str], roughness: float) -> dict[str, str]:
    """Take out of the export what makes it match pvtherm."""
    edits = [
        ("system/fvSchemes", r"(div\(phi,(?:k|omega)\)).*;", r"\1 bounded Gauss upwind;"),
        ("0/U", r"(?s)internalField.*?;", "internalField uniform (0 0 0);"),
        ("0/omega", r"\b(beta1|kappa|E|blended|blending|n) .*;", ""),
        ("0/nut", r"\b(kappa|E) .*;", ""),
        ("0/nut", r"\bz0 .*;", f"z0 uniform {roughness};"),
    ]
    for name, pattern, replacement in edits:
        files[name], count = re.subn(pattern, replacement, files[name])
        assert count, (name, pattern)
    return files


def write(folder: Path) -> None:
    """A case for each speed onto each face."""
    case = load_case(Path(__file__).with_name("reference-panel.toml"))[0]
    for onto in FACES:
        section = case.mount.section(onto)
        grid = banded_grid(usual_mesh(section.panels[0]))
        for speed in SPEEDS:
            files = case_files(section, exposure_of(case, speed), grid, 0.85, ITERATIONS)
            for name, text in as_usual(files, case.site.roughness).items():
                path = folder / f"{onto}-{speed}" / name
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_text(text)


if __name__ == "__main__":
    write(Path(sys.argv[1]))
