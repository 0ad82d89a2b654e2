"""Failures that the meshers report."""


class MeshError(RuntimeError):
    """A mesh could not be made, or is not fit to solve on."""
