import numpy as np
import pytest

from pvtherm.solvers.convection.nusselt_fit import FitPoint, MixedFit

SIDES = {"front": 0.04, "back": 0.02}


def truth(side, reynolds, rayleigh):
    calm = np.where(rayleigh < 0, 0.07, 0.13) * np.abs(rayleigh) ** 0.3
    return np.cbrt((SIDES[side] * reynolds**0.8) ** 3 + calm**3)


def runs(side, dent=1.0):
    forced = [(re, 0.0) for re in (1e5, 5e5, 2e6)]
    buoyant = [(2e5, 1e10), (1e3, 1e10), (5e2, 2.5e9), (6e4, -2e9), (5e2, -2e9)]
    made = [FitPoint(re, ra, float(truth(side, re, ra))) for re, ra in forced + buoyant]
    return [*made, FitPoint(8e4, 1e10, dent * float(truth(side, 8e4, 1e10)))]


def test_a_known_law_is_recovered_between_and_beyond_its_runs():
    law = MixedFit({side: runs(side) for side in SIDES}, crossover=1.0)
    rng = np.random.default_rng(3)
    reynolds = np.append(10 ** rng.uniform(3, 7, 200), [0, 0])
    rayleigh = np.append(rng.choice([-1, 1], 200) * 10 ** rng.uniform(8, 11, 200), [1e9, -1e9])
    for side in SIDES:
        assert law(side, reynolds, rayleigh) == pytest.approx(
            truth(side, reynolds, rayleigh), rel=0.005
        )


def test_opposed_flow_is_followed_but_calm_air_has_no_side():
    law = MixedFit({"front": runs("front", dent=0.8), "back": runs("back")}, crossover=1.0)
    assert law("front", 8e4, 1e10) == pytest.approx(0.8 * truth("front", 8e4, 1e10), rel=1e-4)
    assert law("front", 0, 1e10) == pytest.approx(law("back", 0, 1e10))
    assert 0 < law("front", 0, 0) < 1
    assert law("front", 1e5, 1.0) == pytest.approx(law("front", 1e5, -1.0))
