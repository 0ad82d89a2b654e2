"""What a design looks up or solves once: its liquid, its passages' laws and its absorber."""

from dataclasses import dataclass

from pvtherm.balance.coolers.checks import AnyDesign
from pvtherm.balance.coolers.parts import absorber_in
from pvtherm.balance.setting import Setting
from pvtherm.case.schema.case import Case
from pvtherm.case.schema.cooling import BackFins, Circuit, Coefficients, LiquidGap
from pvtherm.case.schema.liquid import Liquid
from pvtherm.coupling.absorber import solved_absorber
from pvtherm.coupling.liquid import load_liquid
from pvtherm.outcome import Outcome
from pvtherm.runtime.context import Context
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.lumped.laws import Law, PassageKind, correlation_law, tabulate_laws, tube_law
from pvtherm.solvers.properties.air import air_properties
from pvtherm.solvers.properties.fluid import Array
from pvtherm.solvers.properties.liquids import LiquidTable

WORKING = ZERO_CELSIUS + 40.0  # K, at which a passage's fluid is taken
_NO_LIQUID = Liquid(
    name="custom", density=1e3, heat_capacity=4e3, conductivity=1, viscosity=1e-3, expansion=1e-4
)


@dataclass(frozen=True)
class Materials:
    """They also serve designs of nearby dimensions, as in sizing."""

    liquid: LiquidTable
    laws: dict[PassageKind, Law]
    law_table: Array
    section: Outcome | None = None  # the field across the absorber
    sheet_ratio: float = 1.0  # its sheet's resistance, over Hottel and Whillier's


def gather_materials(
    design: AnyDesign,
    case: Case,
    context: Context,
    setting: Setting,
    coefficients: Coefficients | None = None,
) -> Materials:
    """Load the design's liquid and laws. Fields are solved here, unless they are cached."""
    keys = _NO_LIQUID if isinstance(design, BackFins) else design.liquid
    liquid = load_liquid(keys, context, setting.pressure)
    wanted = _passages(design, liquid).items()
    solved = coefficients or design.coefficients
    if solved == "field":
        from pvtherm.coupling.duct.laws import field_law

        laws = {kind: field_law(kind, prandtl, case, context) for kind, prandtl in wanted}
    else:
        laws = {kind: correlation_law(kind, prandtl) for kind, prandtl in wanted}
    section, ratio = None, 1.0
    if absorber := absorber_in(design):
        laws["gap"] = tube_law(absorber.developed[0])
        if solved == "field":
            film = absorber.film(liquid.at(WORKING).conductivity)
            section = solved_absorber(
                absorber, case.module.laminate, film, case.mesh.refine, context
            )
            ratio = section.summary["sheet_resistance"] / absorber.sheet_resistance
    return Materials(liquid, laws, tabulate_laws(laws), section, ratio)


def _passages(design: AnyDesign, liquid: LiquidTable) -> dict[PassageKind, float]:
    """The Prandtl number in each passage that the design has."""
    prandtl: dict[PassageKind, float] = {}
    if isinstance(design, LiquidGap) and not design.absorber:
        prandtl["gap"] = liquid.at(WORKING).prandtl
    if isinstance(design, Circuit):
        prandtl["channel"] = liquid.at(WORKING).prandtl
    if isinstance(design, Circuit | BackFins):
        prandtl["natural"] = prandtl["forced"] = air_properties(WORKING).prandtl
    return prandtl
