import numpy as np
import pytest

from pvtherm.case.schema.case import Case
from pvtherm.coupling.duct.laws import field_law
from pvtherm.runtime.context import Context
from pvtherm.solvers.lumped.laws import correlation_law
from pvtherm.solvers.problems.duct import passages

COARSE = Case.model_validate({"mesh": {"refine": 0.5}})


@pytest.mark.parametrize(
    ("kind", "prandtl", "developed", "tolerance"),
    [
        ("gap", 30.0, lambda x: 5.385, 0.06),
        ("channel", 30.0, lambda x: 7.541, 0.06),
        ("natural", 0.71, lambda x: x / 24, 0.10),
        ("forced", 0.71, lambda x: x * 0.71 / 2, 0.05),
    ],
)
def test_law_meets_its_limit_and_its_correlation(tmp_path, kind, prandtl, developed, tolerance):
    # The runs have a uniform inlet, which puts a short passage above Graetz's parabolic one.
    law, x = field_law(kind, prandtl, COARSE, Context(tmp_path)), np.geomspace(1e-6, 1e9, 200)
    nusselt = law.nusselt(x)
    assert law.kind == "field"
    assert nusselt[0] == pytest.approx(developed(x[0]), rel=0.01)
    assert nusselt == pytest.approx(correlation_law(kind, prandtl).nusselt(x), rel=tolerance)
    assert (np.diff(np.log(nusselt)) > -1e-3).all()


def test_similar_liquids_share_their_runs(tmp_path, monkeypatch):
    first = field_law("gap", 30.0, COARSE, Context(tmp_path))
    monkeypatch.delattr(passages, "passage_curve")
    second = field_law("gap", 22.0, COARSE, Context(tmp_path))
    assert second.nusselt(np.array([3.0])) == first.nusselt(np.array([3.0]))
