"""What a wind study says of rows that have ends: each module's values, and those over the faces."""

from itertools import product
from typing import Any

import meshio
import numpy as np

from pvtherm.case.schema.case import Case
from pvtherm.coupling.wind.ends import module_counts
from pvtherm.geometry.mesh import Floats
from pvtherm.geometry.panel import FACES, Face
from pvtherm.geometry.section.shape import Section
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.fields.solution import Fields
from pvtherm.solvers.problems.wind.exposure import Exposure
from pvtherm.solvers.problems.wind.face_maps import Chart


def module_entries(
    case: Case, section: Section, exposure: Exposure, fields: Fields
) -> list[dict[str, Any]]:
    """Each module's h and, if it is sunlit, its cells' temperature.

    A `table` is one of the array's rows. `row` counts the lines of modules through all the tables,
    from the side faced, and `column` counts from the end that an oblique wind meets first.
    """
    up, along = module_counts(case)
    entries = []
    for place, table in enumerate(section.rows):
        chart, values = Chart.of(section, fields, place), {}
        for face in FACES:
            flux, temperature = _on_face(section, fields, chart, face, place)
            excess = chart.by_module(temperature - exposure.temp_air, up, along)
            values[f"h_{face}"] = chart.by_module(flux, up, along) / excess
        if exposure.sunlit:
            layer = f"layer{exposure.sunlit[place].laminate.cell_index}"
            cells = fields.domain.region(section.boundary(layer, place))
            kelvin = chart.values(
                fields.centres[cells], fields.temperature[cells], fields.volumes[cells]
            )
            values["temp_cell_mean"] = chart.by_module(kelvin, up, along) - ZERO_CELSIUS
        entries += [
            {"table": table, "row": (table - 1) * up + line + 1, "column": column + 1}
            | {name: float(each[line, column]) for name, each in values.items()}
            for line, column in product(range(up), range(along))
        ]
    return sorted(entries, key=lambda entry: (entry["row"], entry["column"]))


def faces_mesh(section: Section, exposure: Exposure, fields: Fields) -> meshio.Mesh:
    """Both faces of every whole table, with the local h and temperature of each rectangle."""
    points: list[Floats] = []
    positions, quads, data = [], [], []
    for (place, panel), face in product(enumerate(section.panels), FACES):
        chart = Chart.of(section, fields, place)
        flux, temperature = _on_face(section, fields, chart, face, place)
        offset = panel.thickness / 2 if face == "front" else -panel.thickness / 2
        position, z = (x.ravel() for x in np.meshgrid(chart.positions, chart.planes, indexing="ij"))
        nodes = sum(map(len, points)) + np.arange(len(z)).reshape(len(chart.positions), -1)
        corners = nodes[:-1, :-1], nodes[1:, :-1], nodes[1:, 1:], nodes[:-1, 1:]
        quads.append(np.stack(corners, axis=-1).reshape(-1, 4))
        points.append(np.column_stack([panel.at(0, offset) + np.outer(position, panel.along), z]))
        positions.append(position)
        excess = temperature - exposure.temp_air
        h = flux / np.where(excess == 0, np.nan, excess)
        columns = h, temperature - ZERO_CELSIUS, FACES.index(face), section.rows[place]
        data.append([values.ravel() for values in np.broadcast_arrays(*columns)])
    names = "h", "temperature", "back", "row"
    return meshio.Mesh(
        np.vstack(points),
        [("quad", np.vstack(quads).astype(np.int32))],
        point_data={"position": np.concatenate(positions)},
        cell_data={name: [x.astype(float)] for name, x in zip(names, np.hstack(data), strict=True)},
    )


def _on_face(
    section: Section, fields: Fields, chart: Chart, face: Face, place: int
) -> tuple[Floats, Floats]:
    """A face's convective flux, W/m2, and its temperature, K, in each rectangle."""
    surface = fields.surface(section.boundary(face, place))
    flux = chart.values(surface.centres, surface.heat_flux, surface.areas)
    return flux, chart.values(surface.centres, surface.temperature, surface.areas)
