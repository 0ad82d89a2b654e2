"""How sure a cooler's gain is, and what it is worth."""

from typing import Any

from pvtherm.case.schema.base import Section, key


def _doubt(default: float, what: str) -> Any:
    return key(default, f"Of {what}.", "fraction", ge=0, le=10)


class Uncertainty(Section):
    """Each input may be 1 + x times as large, or as small. The defaults are judgements."""

    convection: float = _doubt(0.2, "h on the module's own faces")
    temperature_coefficient: float = _doubt(0.1, "the module's temperature coefficient")
    wind: float = _doubt(0.5, "the wind that reaches fins or a cooler")
    passages: float = _doubt(0.25, "h between fins and plates, and in the liquid")
    bond: float = _doubt(1.0, "the resistance of the adhesive")
    cover: float = _doubt(0.5, "the light that a front cover stops")
    minor_loss: float = _doubt(1.0, "the losses in bends and manifolds")
    power: float = _doubt(0.5, "the power of a pump or fan")


class Economics(Section):
    """Prices, in one currency at today's value. A year of weather turns gains into money."""

    electricity_price: float | None = key(
        None, "Of a kWh. Without it, no money is reported.", ge=0, le=1e6
    )
    heat_price: float = key(0.0, "Of a kWh of a pumped design's useful heat.", ge=0, le=1e6)
    lifetime: int = key(25, "For which a cooler lasts.", "years", ge=1, le=100)
    discount_rate: float = key(0.05, "A year, net of inflation.", "fraction", ge=0, le=0.5)
