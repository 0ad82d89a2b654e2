"""Failures that the solvers report."""

ANOTHER_MESH = "Try another mesh: raise mesh.refine by a quarter."


class ConvergenceError(RuntimeError):
    """A solve ended without an answer that can be trusted."""
