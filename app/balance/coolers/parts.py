"""From a design's keys to its hardware: passages, areas and masses."""

import numpy as np

from pvtherm.balance.coolers.checks import AnyDesign, heights, pipe_length
from pvtherm.case.schema.absorber import AnyAbsorber
from pvtherm.case.schema.case import Case
from pvtherm.case.schema.cooling import (
    BackFins,
    Circuit,
    FinnedCooler,
    FinSet,
    LiquidGap,
    PlateCooler,
)
from pvtherm.solvers.absorber import Absorber
from pvtherm.solvers.constants import GRAVITY, ZERO_CELSIUS
from pvtherm.solvers.lumped.air_side import AirSide
from pvtherm.solvers.lumped.hardware import (
    ABSENT,
    Exchanger,
    Fins,
    Part,
    dry,
    liquid_mass,
    pipe,
    slot,
    tubes,
)
from pvtherm.solvers.lumped.laws import Array
from pvtherm.solvers.properties.liquids import LiquidTable
from pvtherm.solvers.properties.solids import GLASS

FILLING = ZERO_CELSIUS + 20.0  # K, at which the liquid is weighed


def absorber_in(design: AnyDesign) -> Absorber | None:
    """The design's absorber, if it has one."""
    return built(design.absorber) if isinstance(design, LiquidGap) and design.absorber else None


def built(keys: AnyAbsorber) -> Absorber:
    """The absorber that a table describes."""
    glue = keys.adhesive_thickness, keys.adhesive_conductivity
    return Absorber(keys.shape, keys.conductivity, *glue)


def masses(design: AnyDesign, case: Case, liquid: LiquidTable) -> dict[str, float]:
    """What the design adds to the module, in kg. Pipe walls, pumps and supports are left out."""
    if isinstance(design, BackFins):
        return {"fins": _jacket_mass(design, case)}
    found = {"absorber" if design.absorber else "cover": _jacket_mass(design, case)}
    found["liquid"] = liquid_mass(ring_parts(design, case), liquid.at(FILLING))
    if isinstance(design, Circuit):
        found["cooler"] = exchanger(design.cooler).mass
    return found


def ring_parts(design: AnyDesign, case: Case) -> Array:
    """The liquid's way up the module and round, as the ring takes it."""
    if isinstance(design, BackFins):
        return np.array([dry(_jacket_mass(design, case) * design.heat_capacity), *[ABSENT] * 3])
    panel, length, bore = _on_module(design, case), pipe_length(design, case), design.pipe_diameter
    if not isinstance(design, Circuit):
        return np.array([panel, pipe(length / 2, 0, bore), ABSENT, pipe(length / 2, 0, bore)])
    levels = heights(design, case)
    slack = (length - levels.bridged) / 2
    riser, downcomer = (
        pipe(abs(rise) + slack, rise, bore)
        for rise in (levels.cooler_top - levels.module_top, -levels.cooler_foot)
    )
    return np.array([panel, riser, exchanger(design.cooler).part, downcomer])


def air_side(design: AnyDesign, case: Case) -> AirSide:
    """The passages of the fins or the cooler."""
    if isinstance(design, Circuit):
        return exchanger(design.cooler).air_side
    if not isinstance(design, BackFins):
        return AirSide()
    # The air runs up the whole table. Its modules share that passage's mean h, and one fan.
    side, chord = _back_fins(design, case).air_side, max(case.mount.chord, case.module.length)
    fan_flow = side.fan_flow * side.length / chord
    return side._replace(length=chord, gravity=case.mount.rise(GRAVITY), fan_flow=fan_flow)


def exchanger(cooler: PlateCooler | FinnedCooler) -> Exchanger:
    """The cooler of a loop."""
    shape = cooler.width, cooler.height, cooler.gap, cooler.wall
    metal = cooler.conductivity, cooler.density, cooler.heat_capacity, cooler.emissivity
    if isinstance(cooler, PlateCooler):
        return Exchanger(*shape, *metal, cooler.count, cooler.spacing)
    return Exchanger(*shape, *metal, fins=_fins(cooler, cooler.width, cooler.height, faces=2))


def _on_module(design: LiquidGap, case: Case) -> Part:
    module, mass = case.module, _jacket_mass(design, case)
    slope = module.length, case.mount.rise(module.length)
    if design.absorber is None:
        return slot(*slope, design.gap, module.width, mass * GLASS.heat_capacity)
    return tubes(*slope, built(design.absorber), module.width, mass * design.absorber.heat_capacity)


def _jacket_mass(design: BackFins | LiquidGap, case: Case) -> float:
    """Of the solid that lies on the module."""
    area = case.module.area
    if isinstance(design, BackFins):
        return area * design.base_thickness * design.density + _back_fins(design, case).mass
    if design.absorber is None:
        return area * design.cover_thickness * GLASS.density
    shape = design.absorber.shape
    return area * shape.metal_area / shape.pitch * design.absorber.density


def _fins(keys: FinSet, width: float, length: float, faces: int) -> Fins:
    shape = keys.fin_count, keys.fin_height, keys.fin_thickness
    fan = keys.airflow, keys.fan_efficiency
    return Fins(width, length, faces, *shape, keys.conductivity, keys.density, *fan)


def _back_fins(design: BackFins, case: Case) -> Fins:
    return _fins(design, case.module.width, case.module.length, faces=1)
