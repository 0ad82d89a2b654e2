"""Failures that the solvers report."""


class ConvergenceError(RuntimeError):
    """A solve ended without an answer that can be trusted."""
