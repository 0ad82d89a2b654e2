"""Meshes made of rectangular blocks: cavities, plates, channels and fins."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cache
from itertools import accumulate, product

from pvtherm.geometry.mesh import Mesh
from pvtherm.geometry.mesher import generate, structured_surface
from pvtherm.geometry.session import gmsh_model
from pvtherm.geometry.spacing import Span


def block_mesh(
    columns: Sequence[Span],
    rows: Sequence[Span],
    region: Callable[[int, int], str | None] = lambda column, row: "fluid",
    boundary: Callable[[int, int, str], str | None] = lambda column, row, side: side,
    refine: float = 1.0,
) -> Mesh:
    """Mesh a table of rectangles whose lower left corner is the origin.

    `region` names each block, or leaves it out with None. `boundary` names a block's "left",
    "right", "bottom" or "top" side, or leaves it unnamed with None. It is asked about the sides
    that face the outside or another region, so an interface is offered once from each side.
    """
    names = {block: region(*block) for block in product(range(len(columns)), range(len(rows)))}
    x = [0.0, *accumulate(span.length for span in columns)]
    y = [0.0, *accumulate(span.length for span in rows)]
    regions: dict[str, list[int]] = defaultdict(list)
    boundaries: dict[str, list[int]] = defaultdict(list)

    with gmsh_model() as gmsh:
        geo = gmsh.model.geo

        @cache  # so that neighbouring blocks share their points and lines
        def point(i: int, j: int) -> int:
            return geo.addPoint(x[i], y[j], 0)

        @cache
        def line(start: tuple[int, int], end: tuple[int, int], span: Span) -> int:
            tag = geo.addLine(point(*start), point(*end))
            span.apply(geo, tag, refine)
            return tag

        for (i, j), name in names.items():
            if name is None:
                continue
            sides = {
                "bottom": (line((i, j), (i + 1, j), columns[i]), (i, j - 1)),
                "right": (line((i + 1, j), (i + 1, j + 1), rows[j]), (i + 1, j)),
                "top": (-line((i, j + 1), (i + 1, j + 1), columns[i]), (i, j + 1)),
                "left": (-line((i, j), (i, j + 1), rows[j]), (i - 1, j)),
            }
            regions[name].append(structured_surface(geo, [curve for curve, _ in sides.values()]))
            for side, (curve, beyond) in sides.items():
                label = boundary(i, j, side) if names.get(beyond) != name else None
                if label is not None and abs(curve) not in boundaries[label]:
                    boundaries[label].append(abs(curve))
        geo.synchronize()
        return generate(gmsh, regions, boundaries)
