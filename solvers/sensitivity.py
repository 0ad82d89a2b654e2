"""Ranges of a result from its changes, when each of some independent inputs is at its two ends."""

import math
from collections.abc import Collection, Mapping, Sequence

Changes = Mapping[str, Sequence[float]]


def spread(changes: Changes) -> tuple[float, float]:
    """How far the result may fall and rise: the root of the sum of squares of each kind."""
    falls = [min(*both, 0.0) for both in changes.values()]
    rises = [max(*both, 0.0) for both in changes.values()]
    return math.hypot(*falls), math.hypot(*rises)


def lead_at_risk(first: Changes, second: Changes, shared: Collection[str]) -> float:
    """How far one result's lead over another may shrink. `shared` inputs move both at once."""
    both = {name for name in shared if name in first and name in second}
    lead = {f"first {name}": first[name] for name in first.keys() - both}
    lead |= {f"second {name}": [-x for x in second[name]] for name in second.keys() - both}
    lead |= {name: [a - b for a, b in zip(first[name], second[name], strict=True)] for name in both}
    return spread(lead)[0]
