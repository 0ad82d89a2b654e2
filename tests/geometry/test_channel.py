import numpy as np
import pytest

from pvtherm.geometry.channel import Channel, channel_cells, channel_mesh
from pvtherm.geometry.mesh import areas_and_centroids


@pytest.mark.parametrize("blunt", [False, True])
def test_regions_and_boundaries_have_their_dimensions(blunt):
    channel = Channel(0.01, 0.5, 2e-4, 2e-4, 0.03, 0.1, (0.001, 0.002), (0.004,), blunt)
    mesh = channel_mesh(channel, 0.5)
    areas, centres = areas_and_centroids(mesh.points, mesh.cells)
    lead = 0.017 if blunt else 0.01
    assert {name: areas[cells].sum() for name, cells in mesh.regions.items()} == pytest.approx(
        {"fluid": 0.006 + 0.03 * lead, "lower0": 5e-4, "lower1": 1e-3, "upper0": 2e-3}
    )
    assert centres[mesh.regions["lower1"], 1].max() < -0.001
    lengths = {
        name: np.linalg.norm(np.diff(mesh.points[edges], axis=1), axis=2).sum()
        for name, edges in mesh.boundaries.items()
    }
    plates = dict.fromkeys(["lower", "upper", "lower_outside", "upper_outside"], 0.5)
    ends = {"inlet": lead, "outlet": 0.01, "lead": 0.06, "tail": 0.2}
    assert lengths == pytest.approx(plates | ends | ({"nose": 0.007} if blunt else {}))
    assert len(mesh.cells) <= channel_cells(channel, 0.5) < 1.3 * len(mesh.cells)
