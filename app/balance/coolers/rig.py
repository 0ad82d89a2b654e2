"""From a design's dimensions to the numbers that its model needs, and its mass."""

from dataclasses import dataclass

import numpy as np

from pvtherm.balance.coolers.checks import AnyDesign, heights, pipe_length
from pvtherm.balance.setting import Setting
from pvtherm.case.schema.case import Case
from pvtherm.case.schema.cooling import (
    BackFins,
    Circuit,
    Coefficients,
    FinnedCooler,
    FinSet,
    LiquidGap,
    PlateCooler,
)
from pvtherm.case.schema.liquid import Liquid
from pvtherm.coupling.liquid import load_liquid
from pvtherm.geometry.panel import FACES
from pvtherm.runtime.context import Context
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.lumped.air_side import AirSide
from pvtherm.solvers.lumped.faces import BACK, FRONT
from pvtherm.solvers.lumped.hardware import ABSENT, Exchanger, Fins, dry, liquid_mass, pipe, slot
from pvtherm.solvers.lumped.laws import (
    Array,
    Law,
    Passage,
    PassageKind,
    correlation_law,
    tabulate_laws,
)
from pvtherm.solvers.lumped.rig import FINS, PUMPED, THERMOSIPHON, Rig
from pvtherm.solvers.properties.air import air_properties
from pvtherm.solvers.properties.liquids import LiquidTable
from pvtherm.solvers.properties.solids import GLASS

_WORKING = ZERO_CELSIUS + 40.0  # K, at which a passage's Prandtl number is taken
FILLING = ZERO_CELSIUS + 20.0  # K, at which the liquid is weighed
_GLASS_EMISSIVITY = 0.84
_NO_LIQUID = Liquid(
    name="custom", density=1e3, heat_capacity=4e3, conductivity=1, viscosity=1e-3, expansion=1e-4
)


@dataclass(frozen=True)
class Materials:
    """What a design looks up once: its liquid, and the laws of its passages."""

    liquid: LiquidTable
    laws: dict[PassageKind, Law]
    law_table: Array


def gather_materials(
    design: AnyDesign,
    case: Case,
    context: Context,
    setting: Setting,
    coefficients: Coefficients | None = None,
) -> Materials:
    """Load the design's liquid and laws. Field laws are solved here, unless they are cached."""
    section = _NO_LIQUID if isinstance(design, BackFins) else design.liquid
    liquid = load_liquid(section, context, setting.pressure)
    wanted = _passages(design, case, setting, liquid)
    if (coefficients or design.coefficients) == "field":
        from pvtherm.coupling.duct.laws import field_law

        laws = {passage.kind: field_law(passage, case, context) for passage in wanted}
    else:
        laws = {passage.kind: correlation_law(passage) for passage in wanted}
    return Materials(liquid, laws, tabulate_laws(laws))


def _passages(
    design: AnyDesign, case: Case, setting: Setting, liquid: LiquidTable
) -> list[Passage]:
    passages, prandtl = [], liquid.at(_WORKING).prandtl
    if isinstance(design, LiquidGap):
        passages.append(Passage("gap", prandtl, case.module.length / design.gap))
    if isinstance(design, Circuit):
        passages.append(Passage("channel", prandtl, design.cooler.height / design.cooler.gap))
    air = _air_side(design, case, setting)
    if isinstance(design, Circuit | BackFins):
        shape = (air_properties(_WORKING).prandtl, air.length / air.spacing)
        passages.append(Passage("natural", *shape))
        if air.exposure or air.fan_speed:
            passages.append(Passage("forced", *shape))
    return passages


def build_rig(design: AnyDesign, case: Case, setting: Setting, materials: Materials) -> Rig:
    """Describe the case's module with this design on it."""
    panel = setting.panel
    rig = Rig(
        mode=FINS,
        face=BACK,
        area=case.module.area,
        parts=_parts(design, case),
        liquid=materials.liquid.values,
        laws=materials.law_table,
        air=_air_side(design, case, setting),
        laminate_resistance=panel.resistance_back,
        cover_emissivity=_GLASS_EMISSIVITY,
    )
    if isinstance(design, BackFins):
        bond = design.contact_resistance + design.base_thickness / design.conductivity
        return rig._replace(cover_emissivity=design.emissivity, contact_resistance=bond)

    face = FACES.index(design.side)
    layers = panel.resistance_front if face == FRONT else panel.resistance_back
    given = design.laminate_resistance
    rig = rig._replace(
        face=face,
        laminate_resistance=layers if given is None else given,
        cover_resistance=design.cover_thickness / GLASS.conductivity + design.insulation,
        transmittance=design.transmittance if face == FRONT else 1.0,
        minor_loss=design.minor_loss,
    )
    if not isinstance(design, Circuit):
        drop, efficiency = design.supply_pressure_drop, design.pump_efficiency
        return rig._replace(mode=PUMPED, supply_pressure_drop=drop, pump_efficiency=efficiency)
    return rig._replace(
        mode=THERMOSIPHON,
        wall_resistance=_exchanger(design.cooler).wall_resistance,
        pipe_heat_loss=design.pipe_heat_loss,
    )


def masses(design: AnyDesign, case: Case, liquid: LiquidTable) -> dict[str, float]:
    """What the design adds to the module, in kg. Pipe walls, pumps and supports are left out."""
    if isinstance(design, BackFins):
        return {"fins": _back_fin_mass(design, case)}
    filling = liquid_mass(_parts(design, case), liquid.at(FILLING))
    found = {"cover": _cover_mass(design, case), "liquid": filling}
    if isinstance(design, Circuit):
        found["cooler"] = _exchanger(design.cooler).mass
    return found


def _parts(design: AnyDesign, case: Case) -> Array:
    module = case.module
    if isinstance(design, BackFins):
        return np.array([dry(_back_fin_mass(design, case) * design.heat_capacity), *[ABSENT] * 3])
    cover = _cover_mass(design, case) * GLASS.heat_capacity
    panel = slot(module.length, case.mount.rise(module.length), design.gap, module.width, cover)
    length, bore = pipe_length(design, case), design.pipe_diameter
    if not isinstance(design, Circuit):
        return np.array([panel, pipe(length / 2, 0, bore), ABSENT, pipe(length / 2, 0, bore)])
    levels = heights(design, case)
    slack = (length - levels.bridged) / 2
    riser, downcomer = (
        pipe(abs(rise) + slack, rise, bore)
        for rise in (levels.cooler_top - levels.module_top, -levels.cooler_foot)
    )
    return np.array([panel, riser, _exchanger(design.cooler).part, downcomer])


def _air_side(design: AnyDesign, case: Case, setting: Setting) -> AirSide:
    if isinstance(design, BackFins):
        side = _back_fins(design, case).air_side._replace(gravity=case.mount.gravity_along)
        exposure = design.wind_exposure
    elif isinstance(design, Circuit):
        side, exposure = _exchanger(design.cooler).air_side, design.cooler.wind_exposure
    else:
        side, exposure = AirSide(), 0.0
    return side._replace(exposure=exposure * setting.local_wind, pressure=setting.pressure)


def _exchanger(cooler: PlateCooler | FinnedCooler) -> Exchanger:
    shape = cooler.width, cooler.height, cooler.gap, cooler.wall
    metal = cooler.conductivity, cooler.density, cooler.heat_capacity, cooler.emissivity
    if isinstance(cooler, PlateCooler):
        return Exchanger(*shape, *metal, cooler.count, cooler.spacing)
    return Exchanger(*shape, *metal, fins=_fins(cooler, cooler.width, cooler.height, faces=2))


def _fins(keys: FinSet, width: float, length: float, faces: int) -> Fins:
    shape = keys.fin_count, keys.fin_height, keys.fin_thickness
    fan = keys.airflow, keys.fan_efficiency
    return Fins(width, length, faces, *shape, keys.conductivity, keys.density, *fan)


def _back_fins(design: BackFins, case: Case) -> Fins:
    return _fins(design, case.module.width, case.module.length, faces=1)


def _back_fin_mass(design: BackFins, case: Case) -> float:
    base = case.module.area * design.base_thickness * design.density
    return base + _back_fins(design, case).mass


def _cover_mass(design: LiquidGap, case: Case) -> float:
    return case.module.area * design.cover_thickness * GLASS.density
