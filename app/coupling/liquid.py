"""From a case's liquid to its table of properties."""

from importlib.metadata import version
from typing import Any

import numpy as np

from pvtherm.case.schema.liquid import Liquid
from pvtherm.runtime.context import Context
from pvtherm.solvers.constants import STANDARD_PRESSURE, ZERO_CELSIUS
from pvtherm.solvers.properties.fluid import Fluid
from pvtherm.solvers.properties.liquids import LiquidTable, constant_liquid, named_liquid

_GLYCOL_FRACTION = 0.3


def load_liquid(
    liquid: Liquid, context: Context, pressure: float = STANDARD_PRESSURE
) -> LiquidTable:
    """Tabulate a liquid. The table is cached, since CoolProp takes seconds to import."""
    if liquid.name == "custom":
        given = liquid.model_dump(exclude={"name", "fraction"}, exclude_none=True)
        freezing, boiling = given.pop("freezing_point", 0.0), given.pop("boiling_point", 100.0)
        return constant_liquid(Fluid(**given), freezing + ZERO_CELSIUS, boiling + ZERO_CELSIUS)
    fraction = _GLYCOL_FRACTION if liquid.fraction is None else liquid.fraction

    def compute() -> dict[str, Any]:
        table = named_liquid(liquid.name, fraction, pressure)
        return {**table._asdict(), "values": table.values.tolist()}

    inputs = [liquid.name, fraction, pressure, version("CoolProp")]
    saved = context.cache(named_liquid.__module__).cached("liquid", inputs, compute)
    return LiquidTable(np.array(saved["values"]), saved["freezing_point"], saved["boiling_point"])


def phase_faults(table: LiquidTable, coldest: float, hottest: float) -> dict[str, str]:
    """Whether a liquid that spans these temperatures, in kelvin, "freezes" or "boils"; and why."""
    warnings = {}
    if coldest < table.freezing_point:
        warnings["freezes"] = (
            f"The liquid freezes: it falls to {coldest - ZERO_CELSIUS:.1f} C, under its freezing "
            f"point of {table.freezing_point - ZERO_CELSIUS:.1f} C. Ice is not modelled and can "
            "burst its walls: choose more glycol or a brine."
        )
    if hottest > table.boiling_point:
        warnings["boils"] = (
            f"The liquid boils: it reaches {hottest - ZERO_CELSIUS:.1f} C, over its boiling point "
            f"of {table.boiling_point - ZERO_CELSIUS:.1f} C at the site's air pressure. Boiling is "
            "not modelled, so the results do not hold there: raise the flow or the cooling."
        )
    return warnings
