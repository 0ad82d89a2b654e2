"""The largest inputs accepted. Each is checked before anything of that size is allocated."""

from pvtherm.errors import InputError
from pvtherm.storage.text import MAX_FILE_BYTES

MAX_CASE_BYTES = 1_000_000
MAX_WEATHER_BYTES = MAX_FILE_BYTES
MAX_WEATHER_ROWS = 20_000_000
MAX_CELLS = 2_000_000
MAX_EXPORTED_CELLS = 10_000_000
MAX_ROWS = 20
MAX_OBSTACLES = 20
MAX_CORNERS = 64
MAX_SWEEP_POINTS = 100_000
MAX_JOBS = 1024


def refuse_above(amount: float, limit: int, what: str, remedy: str) -> None:
    """Raise InputError if `amount` of `what` (a plural, such as "cells") exceeds `limit`."""
    if amount > limit:
        count = f"{int(amount):,}" if amount < 1e15 else "too many"
        raise InputError(f"{count} {what}: the limit is {limit:,}. {remedy}")
