"""Failures caused by what the user supplied."""


class InputError(ValueError):
    """Bad input. The message names the file, the key or row, and the remedy."""
