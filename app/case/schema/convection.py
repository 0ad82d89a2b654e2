"""Where the panel's convective coefficients come from."""

from typing import Literal, Self

from pydantic import model_validator

from pvtherm.case.schema.base import Section, key

DEFAULT_H = 10.0  # W/(m2 K)

ConvectionModel = Literal[
    "field",
    "constant",
    "custom",
    "flat_plate",
    "flat_plate_turbulent",
    "sparrow_tien",
    "sparrow_ramsey_mass",
    "mcadams",
    "watmuff",
    "test_lessmann_johary",
    "sharples_charlesworth",
    "sharples_charlesworth_2",
    "kumar_mullick",
    "sartori_laminar",
    "sartori_turbulent",
]


class Convection(Section):
    """The convective coefficient h of each face of the panel."""

    model: ConvectionModel = key(
        "field",
        '"field" solves the flow round the geometry. The others are a published correlation, '
        '"constant", or "custom" for one of the case\'s [correlation.NAME] tables.',
    )
    correlation: str | None = key(None, 'The NAME that model = "custom" uses.')
    h_front: float = key(DEFAULT_H, 'Front h of model = "constant".', "W/(m2 K)", ge=0, le=1000)
    h_back: float = key(DEFAULT_H, 'Back h of model = "constant".', "W/(m2 K)", ge=0, le=1000)
    natural: bool | None = key(
        None,
        "Add natural convection to a correlation or a constant. Default: only to correlations "
        "that have no term for calm air. Field coefficients always include it.",
    )
    shelter: Literal["field", "canopy"] = key(
        "field",
        'How other rows slow the wind. "canopy" is a quick formula over a lone row\'s fields, and '
        "is what correlations always take.",
    )

    @model_validator(mode="after")
    def _custom_is_named(self) -> Self:
        if self.model == "custom" and self.correlation is None:
            raise ValueError('model = "custom" needs correlation = "NAME"')
        return self

    @property
    def solves_flow(self) -> bool:
        """Whether the law comes from the flow round the mounting itself."""
        return self.model == "field"

    @property
    def uses_canopy(self) -> bool:
        """Whether a formula stands for the shelter that other rows give."""
        return self.shelter == "canopy" or not self.solves_flow
