"""The case's cells, as a field problem takes them."""

from pvtherm.case.schema.module import Module
from pvtherm.solvers.problems.sunlit import Cells


def cells_of(module: Module, irradiance: float) -> Cells:
    """The module's cells under `irradiance`, W/m2."""
    coefficient = module.temperature_coefficient / 100
    return Cells(irradiance, module.absorptance, module.efficiency, coefficient)
