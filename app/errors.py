"""Failures caused by what the user supplied."""


class InputError(ValueError):
    """Bad input. The message names the file, the key or row, and the remedy."""


def require(name: str, value: object, what: str, *kinds: type) -> None:
    """Refuse an argument that is of none of these `kinds`, which are `what` in words."""
    if not isinstance(value, kinds) or (isinstance(value, bool) and bool not in kinds):
        raise InputError(f"{name} must be {what}, not {type(value).__name__}.")
