"""Failures that the solvers report."""

ANOTHER_MESH = "Try another mesh: raise mesh.refine by a quarter."


class ConvergenceError(RuntimeError):
    """A solve ended without an answer that can be trusted."""


class ImpossibleResultError(ConvergenceError):
    """A solve ended with an answer that physics forbids. It is made with what is wrong."""

    def __str__(self) -> str:
        return (
            f"The answer is physically impossible: {self.args[0]}. The case lies beyond what the "
            "model can describe: check its mounting, its module and the weather's units."
        )
