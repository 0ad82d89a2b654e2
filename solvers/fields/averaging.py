"""Means of fields and monitored values over windows of a run, and how far they can be trusted."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy.special import stdtrit

from pvtherm.geometry.mesh import Floats
from pvtherm.solvers.fields.domain import Domain
from pvtherm.solvers.fields.solution import Fields


@dataclass
class Batch:
    """Integrals over one window."""

    span: float = 0.0
    arrays: dict[str, Floats] = field(default_factory=dict)
    values: dict[str, float] = field(default_factory=lambda: defaultdict(float))

    def add(self, fields: Fields, values: Mapping[str, float], step: float) -> None:
        self.span += step
        for name, array in fields.arrays.items():
            self.arrays[name] = self.arrays.get(name, 0.0) + array * step
        for name, value in values.items():
            self.values[name] += value * step


def mean_fields(domain: Domain, batches: Sequence[Batch]) -> Fields:
    """The mean over all the windows."""
    span, names = sum(batch.span for batch in batches), batches[0].arrays
    return Fields(
        domain, {name: np.sum([b.arrays[name] for b in batches], 0) / span for name in names}
    )


def statistics(batches: Sequence[Batch]) -> tuple[dict[str, float], dict[str, float]]:
    """Each value's mean, and its 95 % interval by batch means, or its drift if that is more."""
    spans = np.array([batch.span for batch in batches])
    count, means, errors = len(batches), {}, {}
    for name in batches[0].values:
        samples = np.array([batch.values[name] for batch in batches]) / spans
        means[name] = float(np.average(samples, weights=spans))
        scatter = stdtrit(count - 1, 0.975) * samples.std(ddof=1) / np.sqrt(count)
        drift = abs(samples[: count // 2].mean() - samples[-(count // 2) :].mean())
        errors[name] = float(max(scatter, drift))
    return means, errors
