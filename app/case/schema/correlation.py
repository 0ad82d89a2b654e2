"""The user's own correlations."""

from typing import Literal

from pvtherm.case.schema.base import Section, key


class Correlation(Section):
    """Your own law, Nu = constant + coefficient x^exponent Pr^prandtl_exponent.

    It appears beside the field result in wind, channel and fins studies, with Nu and x as that
    chart's axes define them. For a panel they are on the chord and the wind at 10 m. With
    variable = "V" the law gives h in W/(m2 K) from that wind in m/s.
    """

    variable: Literal["Re", "Ra", "V"] = key("Re", "What x is.")
    coefficient: float = key(..., "Factor of the power law.", gt=0, le=1e4)
    exponent: float = key(..., "Power of x.", ge=0, le=2)
    prandtl_exponent: float = key(0.0, "Power of the Prandtl number.", ge=0, le=2)
    constant: float = key(0.0, "Added to the power law.", ge=0, le=1e5)
    minimum: float | None = key(None, "Lowest x for which the law holds.", ge=0)
    maximum: float | None = key(None, "Highest x for which the law holds.", gt=0)
    face: Literal["front", "back", "both"] = key("both", "The panel's faces that it describes.")
