"""The PV module: datasheet values, or a name in the CEC database, and its layers."""

from typing import Any, Literal, Self

from pydantic import field_validator, model_validator

from pvtherm.case.schema.base import Section, key
from pvtherm.case.schema.module_database import datasheet, is_bifacial
from pvtherm.solvers.constants import RATED_IRRADIANCE
from pvtherm.solvers.properties.solids import LAMINATES, Laminate, Layer

LOWEST_EFFICIENCY, HIGHEST_EFFICIENCY = 0.02, 0.40


class ModuleLayer(Section):
    """One sheet of the laminate. List the sheets from the sunlit face to the back."""

    name: str = key("layer", 'What it is. Exactly one layer is named "cells".')
    thickness: float = key(..., "Thickness.", "m", ge=1e-7, le=0.05)
    conductivity: float = key(..., "Thermal conductivity.", "W/(m K)", ge=0.01, le=500)
    density: float = key(..., "Density.", "kg/m3", ge=10, le=20_000)
    heat_capacity: float = key(..., "Specific heat.", "J/(kg K)", ge=100, le=5000)


class Module(Section):
    """One module. Give its datasheet values, or its name in pvlib's CEC database."""

    name: str | None = key(
        None,
        "Name in the CEC database. It supplies length, width, power, temperature_coefficient "
        "and construction, except those that the case gives itself.",
    )
    file: str | None = key(
        None,
        "A PVsyst .PAN file. It supplies length, width, power, temperature_coefficient, "
        "bifaciality and absorptance, except those that the case gives itself.",
    )
    length: float = key(1.675, "Length up the slope.", "m", ge=0.05, le=10)
    width: float = key(1.001, "Width across the slope.", "m", ge=0.05, le=10)
    power: float = key(
        250.0, "Output at standard test conditions; 0 for open circuit.", "W", ge=0, le=5000
    )
    temperature_coefficient: float = key(
        -0.45, "Change of output with cell temperature.", "%/K", ge=-1.5, le=0
    )
    activation_energy: float = key(
        0.7, "Of the module's ageing, by which coolers are compared.", "eV", ge=0.1, le=2
    )
    absorptance: float = key(
        0.9, "Share of sunlight absorbed, at normal incidence.", "fraction", ge=0.1, le=1
    )
    absorptance_back: float | None = key(
        None,
        "Share absorbed of the light that reaches the back. Default: 0.3 for a white backsheet, "
        "0.7 for a glass-glass or bifacial module.",
        "fraction",
        ge=0,
        le=1,
    )
    bifaciality: float = key(
        0.0,
        "Output from light on the back, over that from the same on the front.",
        "fraction",
        ge=0,
        le=1,
    )
    emissivity_front: float = key(0.84, "Emissivity of the glass.", "fraction", ge=0, le=1)
    emissivity_back: float = key(
        0.9, "Emissivity of the back; glass has 0.84.", "fraction", ge=0, le=1
    )
    construction: Literal["glass-backsheet", "glass-glass"] = key(
        "glass-backsheet", "The layers: 3.2 mm glass and a backsheet, or two 2 mm glasses."
    )
    layers: list[ModuleLayer] | None = key(
        None, "Your own layers, in place of the construction's.", max_length=20
    )
    heat_capacity: float | None = key(
        None, "Of the whole module. Default: the sum over the layers.", "J/K", ge=1, le=1e7
    )
    insulated_back: bool = key(False, "No heat leaves by the back, as when built into a roof.")

    @model_validator(mode="before")
    @classmethod
    def _from_database(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        given = {str(name).strip().lower(): value for name, value in data.items()}
        if not isinstance(given.get("name"), str):
            return data
        listed = datasheet(given["name"])
        return {name: value for name, value in listed.items() if name not in given} | data

    @field_validator("temperature_coefficient")
    @classmethod
    def _in_percent(cls, value: float) -> float:
        if -0.02 < value < 0:
            raise ValueError(f"is in %/K, and {value:g} looks like 1/K: write {value * 100:g}")
        return value

    @field_validator("layers")
    @classmethod
    def _one_layer_of_cells(cls, layers: list[ModuleLayer] | None) -> list[ModuleLayer] | None:
        if layers is not None and [layer.name.lower() for layer in layers].count("cells") != 1:
            raise ValueError('needs exactly one layer with name = "cells"')
        return layers

    @model_validator(mode="after")
    def _plausible_efficiency(self) -> Self:
        highest = min(HIGHEST_EFFICIENCY, self.absorptance)
        if self.power and not LOWEST_EFFICIENCY <= self.efficiency <= highest:
            raise ValueError(
                f"power = {self.power:g} W from {self.length:g} x {self.width:g} m is an "
                f"efficiency of {self.efficiency:.1%}, outside {LOWEST_EFFICIENCY:.0%} to "
                f"{highest:.0%}: give the power (W), length and width (m) of one module"
            )
        return self

    @model_validator(mode="after")
    def _back_absorbs_its_output(self) -> Self:
        if self.bifaciality * self.efficiency > self.back_absorptance:
            raise ValueError(
                f"bifaciality = {self.bifaciality:g} yields more than the back absorbs: raise "
                "module.absorptance_back, or remove it"
            )
        return self

    def bifacial_warnings(self) -> list[str]:
        """Warn if the database marks the module as bifacial, and the case does not say how far."""
        settled = "bifaciality" in self.model_fields_set or self.insulated_back
        if self.name is None or settled or not is_bifacial(self.name):
            return []
        return [
            f'The CEC database marks "{self.name}" as bifacial but gives no bifaciality, so it '
            "runs as monofacial. Set module.bifaciality from its datasheet, or to 0."
        ]

    @property
    def area(self) -> float:
        """Gross area, m2."""
        return self.length * self.width

    @property
    def efficiency(self) -> float:
        """Output over sunlight at standard test conditions."""
        return self.power / (RATED_IRRADIANCE * self.area)

    @property
    def back_absorptance(self) -> float:
        """`absorptance_back`, or the construction's."""
        usual = 0.7 if self.construction == "glass-glass" or self.bifaciality else 0.3
        return usual if self.absorptance_back is None else self.absorptance_back

    @property
    def laminate(self) -> Laminate:
        """The layers, from the sunlit face to the back."""
        if self.layers is None:
            return LAMINATES[self.construction]
        layers = tuple(Layer(**layer.model_dump()) for layer in self.layers)
        return Laminate(layers, [layer.name.lower() for layer in layers].index("cells"))
