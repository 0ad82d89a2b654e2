"""From a design's dimensions to the numbers that its model needs, and its mass."""

import math
from dataclasses import dataclass

import numpy as np

from pvtherm.context import Context
from pvtherm.liquid import load_liquid
from pvtherm.schema.case import Case
from pvtherm.schema.cooling import (
    BackFins,
    Circuit,
    Coefficients,
    FinnedCooler,
    FinSet,
    LiquidGap,
    PlateCooler,
)
from pvtherm.schema.liquid import Liquid
from pvtherm.solvers.constants import GRAVITY, ZERO_CELSIUS
from pvtherm.solvers.correlations.channel import FRICTION_REYNOLDS
from pvtherm.solvers.correlations.fins import fin_spacing
from pvtherm.solvers.lumped.air_side import AirSide
from pvtherm.solvers.lumped.faces import BACK, FACES, FRONT
from pvtherm.solvers.lumped.laws import (
    Array,
    Law,
    Passage,
    PassageKind,
    correlation_law,
    tabulate_laws,
)
from pvtherm.solvers.lumped.rig import FINS, PUMPED, THERMOSIPHON, Rig
from pvtherm.solvers.lumped.ring import (
    COOLER,
    LENGTH,
    PANEL,
    RISE,
    RISER,
    SECTION,
    friction,
    new_ring,
)
from pvtherm.solvers.properties.air import air_properties
from pvtherm.solvers.properties.liquids import LiquidTable
from pvtherm.solvers.properties.solids import GLASS
from pvtherm.studies.cooling_check import AnyDesign, heights, module_rise, pipe_length
from pvtherm.studies.energy_setting import Setting

Part = tuple[float, float, float, float, float, float]  # a row of the ring's geometry

_WORKING = ZERO_CELSIUS + 40.0  # K, at which a passage's Prandtl number is taken
_FILLING = ZERO_CELSIUS + 20.0  # K, at which the liquid is weighed
_GLASS_EMISSIVITY = 0.84
_ABSENT: Part = (0.0, 0.0, 1.0, 1.0, 0.0, 0.0)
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
        from pvtherm.duct_laws import field_law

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
    cooler = design.cooler
    return rig._replace(
        mode=THERMOSIPHON,
        wall_resistance=cooler.wall / (cooler.conductivity * _wall_area(cooler)),
        pipe_heat_loss=design.pipe_heat_loss,
    )


def masses(design: AnyDesign, case: Case, liquid: LiquidTable) -> dict[str, float]:
    """What the design adds to the module, in kg. Pipe walls, pumps and supports are left out."""
    if isinstance(design, BackFins):
        return {"fins": _back_fin_mass(design, case)}
    parts = _parts(design, case)
    volume = float(parts[:, LENGTH] @ parts[:, SECTION])
    found = {"cover": _cover_mass(design, case), "liquid": volume * liquid.at(_FILLING).density}
    return found | {"cooler": _cooler_mass(design.cooler)} if isinstance(design, Circuit) else found


def static_pressure(rig: Rig, liquid: LiquidTable) -> float:
    """The weight of the liquid above the module's foot, Pa, with the highest point at 0."""
    levels = np.cumsum(rig.parts[:COOLER, RISE])
    return liquid.at(_FILLING).density * GRAVITY * float(levels.max())


def flow_pressure(rig: Rig, liquid: LiquidTable, mass_flow: float) -> float:
    """What a pump adds at the module's foot, at least: friction in the gap and outlet pipe, Pa."""
    ring, fluid = new_ring(rig.parts), liquid.at(_FILLING)
    ring.density[:], ring.viscosity[:] = fluid.density, fluid.viscosity
    return float(friction(ring, PANEL, mass_flow) + friction(ring, RISER, mass_flow))


def _parts(design: AnyDesign, case: Case) -> Array:
    module = case.module
    if isinstance(design, BackFins):
        base = (*_ABSENT[:-1], _back_fin_mass(design, case) * design.heat_capacity)
        return np.array([base, _ABSENT, _ABSENT, _ABSENT])
    cover = _cover_mass(design, case) * GLASS.heat_capacity
    panel = _slot(module.length, module_rise(case), design.gap, module.width, cover)
    length, bore = pipe_length(design, case), design.pipe_diameter
    if not isinstance(design, Circuit):
        return np.array([panel, _pipe(length / 2, 0, bore), _ABSENT, _pipe(length / 2, 0, bore)])
    levels, cooler = heights(design, case), design.cooler
    up, down = levels.cooler_top - levels.module_top, -levels.cooler_foot
    slack = (length - levels.bridged) / 2
    metal = _cooler_mass(cooler) * cooler.heat_capacity
    breadth = _plate_count(cooler) * cooler.width
    return np.array(
        [
            panel,
            _pipe(abs(up) + slack, up, bore),
            _slot(cooler.height, -cooler.height, cooler.gap, breadth, metal),
            _pipe(abs(down) + slack, down, bore),
        ]
    )


def _slot(length: float, rise: float, gap: float, breadth: float, wall_capacity: float) -> Part:
    return length, rise, 2 * gap, gap * breadth, FRICTION_REYNOLDS, wall_capacity


def _pipe(length: float, rise: float, bore: float) -> Part:
    return length, rise, bore, math.pi * bore**2 / 4, 64.0, 0.0


def _air_side(design: AnyDesign, case: Case, setting: Setting) -> AirSide:
    if isinstance(design, BackFins):
        side = _fin_side(design, case.module.width, case.module.length, faces=1)
        side = side._replace(gravity=GRAVITY * math.sin(math.radians(case.mounting.tilt)))
        exposure = design.wind_exposure
    elif isinstance(design, Circuit):
        side, exposure = _cooler_side(design.cooler), design.cooler.wind_exposure
    else:
        side, exposure = AirSide(), 0.0
    return side._replace(exposure=exposure * setting.local_wind, pressure=setting.pressure)


def _cooler_side(cooler: PlateCooler | FinnedCooler) -> AirSide:
    face, plate = cooler.width * cooler.height, cooler.gap + 2 * cooler.wall
    if isinstance(cooler, PlateCooler):
        side = AirSide(cooler.spacing, cooler.height, 2 * (cooler.count - 1) * face)
        depth = cooler.count * plate + (cooler.count - 1) * cooler.spacing
    else:
        side = _fin_side(cooler, cooler.width, cooler.height, faces=2)
        depth = plate + 2 * cooler.fin_height
    envelope = 2 * face + 2 * (cooler.width + cooler.height) * depth
    return side._replace(plain_area=2 * face, radiating_area=cooler.emissivity * envelope)


def _fin_side(fins: FinSet, width: float, length: float, faces: int) -> AirSide:
    spacing = fin_spacing(width, fins.fin_count, fins.fin_thickness)
    passages = faces * (fins.fin_count - 1)
    return AirSide(
        spacing=spacing,
        length=length,
        area=2 * passages * fins.fin_height * length,
        fin_height=fins.fin_height,
        fin_thickness=fins.fin_thickness,
        conductivity=fins.conductivity,
        fan_speed=fins.airflow / (passages * spacing * fins.fin_height),
        fan_flow=fins.airflow / fins.fan_efficiency,
    )


def _plate_count(cooler: PlateCooler | FinnedCooler) -> int:
    return cooler.count if isinstance(cooler, PlateCooler) else 1


def _wall_area(cooler: PlateCooler | FinnedCooler) -> float:
    return 2 * _plate_count(cooler) * cooler.width * cooler.height


def _cooler_mass(cooler: PlateCooler | FinnedCooler) -> float:
    walls = _wall_area(cooler) * cooler.wall * cooler.density
    return (
        walls if isinstance(cooler, PlateCooler) else walls + 2 * _fin_mass(cooler, cooler.height)
    )


def _fin_mass(fins: FinSet, length: float) -> float:
    return fins.fin_count * fins.fin_thickness * fins.fin_height * length * fins.density


def _back_fin_mass(fins: BackFins, case: Case) -> float:
    base = case.module.area * fins.base_thickness * fins.density
    return base + _fin_mass(fins, case.module.length)


def _cover_mass(design: LiquidGap, case: Case) -> float:
    return case.module.area * design.cover_thickness * GLASS.density
