"""From a design in its setting to the numbers that its model needs."""

import numpy as np

from pvtherm.balance.coolers.checks import AnyDesign, aired
from pvtherm.balance.coolers.materials import Materials
from pvtherm.balance.coolers.parts import air_side, built, exchanger, ring_parts
from pvtherm.balance.setting import Setting
from pvtherm.case.schema.case import Case
from pvtherm.case.schema.cooling import BackFins, Circuit, LiquidGap, PumpedChannel
from pvtherm.case.schema.loop import Loop
from pvtherm.geometry.panel import FACES
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.convection.flow import HEADINGS
from pvtherm.solvers.correlations.channel import INFLUENCE
from pvtherm.solvers.lumped.faces import BACK, FRONT
from pvtherm.solvers.lumped.laws import Array
from pvtherm.solvers.lumped.rig import FINS, PUMPED, THERMOSIPHON, Rig, Supply
from pvtherm.solvers.properties.solids import GLASS

_GLASS_EMISSIVITY = 0.84


def build_rig(design: AnyDesign, case: Case, setting: Setting, materials: Materials) -> Rig:
    """Describe the case's module with this design on it."""
    rig = Rig(
        mode=FINS,
        face=BACK,
        area=case.module.area,
        parts=ring_parts(design, case),
        liquid=materials.liquid.values,
        laws=materials.law_table,
        air=air_side(design, case)._replace(pressure=setting.pressure),
        exposure=_exposure(design, setting),
        laminate_resistance=setting.panel.resistance_back,
        cover_emissivity=_GLASS_EMISSIVITY,
    )
    if isinstance(design, BackFins):
        bond = design.contact_resistance + design.base_thickness / design.conductivity
        return rig._replace(cover_emissivity=design.emissivity, contact_resistance=bond)

    rig = _with_liquid(rig, design, setting, materials)
    if not isinstance(design, Circuit):
        drop, efficiency = design.supply_pressure_drop, design.pump_efficiency
        return rig._replace(mode=PUMPED, supply_pressure_drop=drop, pump_efficiency=efficiency)
    return rig._replace(
        mode=THERMOSIPHON,
        wall_resistance=exchanger(design.cooler).wall_resistance,
        pipe_heat_loss=design.pipe_heat_loss,
        heat=(design.heat or 0.0) if isinstance(design, Loop) else 0.0,
    )


def supply_of(design: AnyDesign, setting: Setting) -> Supply:
    """A pump's liquid, or a fan that may always run; and the sun on a cooler."""
    if isinstance(design, PumpedChannel):
        inlet = np.nan if design.temp_inlet == "air" else design.temp_inlet + ZERO_CELSIUS
        return Supply(design.mass_flow, inlet, 0.0)
    if isinstance(design, Circuit) and not design.cooler.shaded:
        return Supply(1.0, np.nan, sun_on_cooler(design, setting))  # type: ignore[arg-type]
    return Supply(1.0, np.nan, 0.0)


def sun_on_cooler(design: Circuit, setting: Setting) -> Array:
    """What the cooler would absorb in the open, W, over each record's span."""
    assert setting.on_box is not None
    return design.cooler.absorptance * setting.on_box @ exchanger(design.cooler).sides


def _with_liquid(rig: Rig, design: LiquidGap, setting: Setting, materials: Materials) -> Rig:
    face, given = FACES.index(design.side), design.laminate_resistance
    layers = setting.panel.resistance_front if face == FRONT else setting.panel.resistance_back
    rig = rig._replace(
        face=face,
        laminate_resistance=layers if given is None else given,
        minor_loss=design.minor_loss,
    )
    if design.absorber is None:
        return rig._replace(
            cover_resistance=design.cover_thickness / GLASS.conductivity + design.insulation,
            influence=INFLUENCE,
            transmittance=design.transmittance if face == FRONT else 1.0,
        )
    absorber = built(design.absorber)
    return rig._replace(
        cover_emissivity=design.absorber.emissivity,
        cover_resistance=design.insulation,
        contact_resistance=absorber.bond_resistance,
        sheet_resistance=absorber.sheet_resistance * materials.sheet_ratio,
        wetted=absorber.wetted,
        influence=-1.0,
    )


def _exposure(design: AnyDesign, setting: Setting) -> Array:
    """The wind at the air passages over that at 10 m, by heading and then as the mean."""
    keys, law, shares = aired(design), setting.law, np.zeros(len(HEADINGS))
    if keys and keys.wind_exposure is not None:
        shares += keys.wind_exposure * setting.local_wind
    elif isinstance(design, BackFins):
        shares = law.wind_near(setting.mount, "behind", 0.0, design.fin_height)
    elif isinstance(design, Circuit):
        foot = design.elevation
        shares = law.wind_near(setting.mount, "above", foot, foot + design.cooler.height)
    return np.append(shares, np.trapezoid(shares, HEADINGS) / 180)
