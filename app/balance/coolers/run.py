"""A design run through a setting, and what its results call for saying."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from pvtherm.balance.coolers.checks import AnyDesign
from pvtherm.balance.coolers.rig import FILLING, Materials, build_rig, masses
from pvtherm.balance.setting import Setting
from pvtherm.case.schema.case import Case
from pvtherm.case.schema.cooling import BackFins, Circuit, PumpedChannel
from pvtherm.case.schema.loop import Loop
from pvtherm.coupling.liquid import phase_warnings
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.correlations import pipe
from pvtherm.solvers.lumped.cooled_history import CooledHistory, simulate_cooled
from pvtherm.solvers.lumped.hardware import flow_pressure, static_pressure
from pvtherm.solvers.lumped.laws import Array
from pvtherm.solvers.lumped.rig import Rig

_PASSAGES = {
    "gap": ("convection in the liquid gap", "Gz"),
    "channel": ("convection in the cooler's liquid", "Gz"),
    "natural": ("natural convection in the air passages", "El"),
    "forced": ("forced convection in the air passages", "Re*"),
}
_NOTABLE = 0.1  # share of the heat, moved under some condition, that earns it a warning
_DESIGN_LOAD = 1600.0  # Pa; the usual test of IEC 61215, 2400 Pa, over its safety factor of 1.5
_MOSTLY = 0.5


@dataclass(frozen=True)
class CooledRun:
    """A design, its model, and its history in a setting."""

    design: AnyDesign
    case: Case
    setting: Setting
    materials: Materials
    rig: Rig
    history: CooledHistory

    def watt_hours(self, name: str) -> float:
        """The total of one of the history's powers."""
        return self.setting.watt_hours(self.history.means[name] / self.rig.area)

    @property
    def masses(self) -> dict[str, float]:
        """The added mass by part, kg."""
        return masses(self.design, self.case, self.materials.liquid)

    @property
    def static_pressure(self) -> float:
        """The liquid's pressure at the module's foot, Pa."""
        return static_pressure(self.rig.parts, self.materials.liquid.at(FILLING))

    @property
    def weights(self) -> Array:
        """The time that each row stands for; a lone instant has a weight of 1."""
        duration = self.setting.forcing.duration
        return duration if duration.any() else np.ones_like(duration)

    def heat_share(self, condition: Any) -> float:
        """The share of the heat moved that belongs to the rows where `condition` holds."""
        heat = np.abs(self.history.means["removed"]) * self.weights
        return float(heat[condition].sum() / heat.sum()) if heat.any() else 0.0


def run_cooled(
    design: AnyDesign,
    case: Case,
    setting: Setting,
    materials: Materials,
    longest_step: float | None = None,
) -> CooledRun:
    """Build the design's model and follow it through the setting's weather."""
    rig, supply = build_rig(design, case, setting, materials), None
    if isinstance(design, Loop) and design.heat is not None:
        rig = rig._replace(heat=design.heat)
    if isinstance(design, PumpedChannel):
        inlet = np.nan if design.temp_inlet == "air" else design.temp_inlet + ZERO_CELSIUS
        supply = np.tile([design.mass_flow, inlet], (len(setting.forcing.duration), 1))
    history = simulate_cooled(
        rig,
        setting.panel,
        setting.table,
        setting.forcing,
        supply,
        setting.steady,
        setting.initial_temperature,
        longest_step,
    )
    return CooledRun(design, case, setting, materials, rig, history)


def resistances(run: CooledRun) -> list[dict[str, Any]]:
    """The temperature drops in series from the mean cell to the sink, when the cells are hottest.

    Each resistance is its drop over the heat that leaves the cells for the cooler.
    """
    row = int(run.history.rows["temp_cell"].argmax())
    at = {name: float(values[row]) for name, values in run.history.rows.items()}
    heat = at["crossing"]
    surface = at["temp_cell"] - heat / run.rig.area * run.rig.laminate_resistance
    if isinstance(run.design, BackFins):
        after = {"bond": at["temp_jacket"], "air side": at["temp_air"]}
    elif isinstance(run.design, PumpedChannel):
        after = {"liquid film": at["temp_jacket"], "warming of the liquid": at["temp_inlet"]}
    else:
        after = {
            "liquid film": at["temp_jacket"],
            "circulation": at["temp_cooler"],
            "cooler's film and wall": at["temp_wall"],
            "air side": at["temp_air"],
        }
    after = {"laminate": surface} | after
    drops = -np.diff([at["temp_cell"], *after.values()])
    if heat < 0.1 or drops.sum() <= 0:
        return []
    return [
        {"name": name, "value": drop / heat, "drop": drop, "share": drop / float(drops.sum())}
        for name, drop in zip(after, drops.tolist(), strict=True)
    ]


def sources(run: CooledRun) -> list[dict[str, str]]:
    """Where each of the design's coefficients came from."""
    design, rig = run.design, run.rig
    found: list[tuple[str, str, str]] = [
        (_PASSAGES[kind][0], law.kind, law.detail) for kind, law in run.materials.laws.items()
    ]
    formulas = {
        "turbulent convection in a passage": "Gnielinski, blended in from Re 2300 to 4000",
        "friction": "exact for developed laminar flow; Blasius from Re 4000",
        "fin efficiency": rig.air.fin_height and "tanh(mH)/(mH)",
        "air speed in the passages": rig.air.exposure
        and "the wind's dynamic pressure against the passage's losses",
        "convection on the cooler's outer faces": rig.air.plain_area and "Churchill and Chu",
    }
    found += [(quantity, "correlation", text) for quantity, text in formulas.items() if text]
    if rig.transmittance < 1 and not rig.heat:
        found.append(("cover transmittance", "constant", f"{rig.transmittance:g}, from the case"))
    if not isinstance(design, BackFins):
        wetted = "the module's layers, with liquid on the whole face"
        origin = wetted if design.laminate_resistance is None else "the case"
        detail = f"{rig.laminate_resistance:.2g} m2 K/W, from {origin}"
        found.append(("resistance from the cells to the wetted surface", "constant", detail))
        found.append(("minor losses", "constant", f"K = {design.minor_loss:g}, from the case"))
        name = design.liquid.name
        kind, origin = ("constant", "the case") if name == "custom" else ("correlation", "CoolProp")
        found.append(("liquid properties", kind, f"{name}, from {origin}"))
    return [dict(zip(("quantity", "kind", "detail"), entry, strict=True)) for entry in found]


def run_warnings(run: CooledRun) -> list[str]:
    """Warn of what the run showed: laws out of range, a change of phase, stall, pressure."""
    warnings = _range_warnings(run) + _storage_warnings(run)
    if isinstance(run.design, BackFins):
        return warnings
    rows, means = run.history.rows, run.history.means
    coldest, hottest = rows["temp_coldest"].min(), rows["temp_hottest"].max()
    warnings += phase_warnings(run.materials.liquid, coldest, hottest)
    sunlight = means["absorbed"] * run.weights
    if isinstance(run.design, Circuit) and means["stalled"] @ sunlight > _MOSTLY * sunlight.sum():
        warnings.append(
            "The loop stalls in the sun, so the cooler does nothing: raise elevation, or widen the "
            "gap and the pipes."
        )
    wetted_back = run.design.side == "back" and run.design.laminate_resistance is None
    if isinstance(run.design, PumpedChannel) and wetted_back:
        warnings.append(
            "The liquid is taken to wet the module's whole back, which is the best case. A bonded "
            "absorber with tubes can give a third less heat, and warmer cells: for one, set "
            "laminate_resistance."
        )
    return warnings + _pressure_warnings(run)


def _pressure_warnings(run: CooledRun) -> list[str]:
    pressure, cause = run.static_pressure, "The liquid's weight presses"
    if isinstance(run.design, PumpedChannel):
        liquid = run.materials.liquid.at(FILLING)
        pressure += flow_pressure(run.rig.parts, liquid, run.design.mass_flow)
        cause = "Even with an open outlet, the pumped liquid presses"
    if pressure <= _DESIGN_LOAD:
        return []
    return [
        f"{cause} on the module's foot and its cover with {pressure / 1e3:.1f} kPa, over the "
        f"{_DESIGN_LOAD / 1e3:g} kPa that modules are commonly designed for. Tie the two together, "
        "and check the glass."
    ]


def _storage_warnings(run: CooledRun) -> list[str]:
    """Warn of a design that cools by soaking up heat, in weather that ends before it is shed."""
    taken, stored = run.watt_hours("crossing"), run.watt_hours("stored")
    if not stored > _MOSTLY * taken > _NOTABLE * run.watt_hours("absorbed") > 0:
        return []
    return [
        f"{min(stored / taken, 1):.0%} of the heat taken from the cells is still stored when the "
        "weather ends. The result holds only if the night sheds it: run several whole days."
    ]


def _range_warnings(run: CooledRun) -> list[str]:
    warnings, means = [], run.history.means
    for kind, law in run.materials.laws.items():
        x, (low, high) = means[kind], law.valid
        outside = (x > 0) & ((x < low) | (x > high))
        if run.heat_share(outside) > _NOTABLE:
            quantity, symbol = _PASSAGES[kind]
            typical = np.average(x[outside], weights=np.abs(means["removed"][outside]))
            origin = "field runs cover" if law.kind == "field" else "correlation holds for"
            warnings.append(
                f"The law of {quantity} is out of range: {symbol} is about {typical:.3g} for "
                f"{run.heat_share(outside):.0%} of the heat, and the {origin} {low:g} to {high:g}."
            )
    reynolds, blasius = means["reynolds_pipe"], pipe.RANGES["darcy_friction"]
    if run.heat_share(reynolds > blasius.high) > _NOTABLE:
        warnings.append(
            f"Pipe friction is out of range: Re reaches {reynolds.max():.3g}, and the correlation "
            f"holds for {blasius.text}."
        )
    transitional = (reynolds > pipe.LAMINAR_REYNOLDS) & (reynolds < pipe.TURBULENT_REYNOLDS)
    if isinstance(run.design, Circuit) and run.heat_share(transitional) > _MOSTLY:
        warnings.append(
            "The flow in the pipes is between laminar and turbulent, where friction is "
            "interpolated, so the mass flow is uncertain."
        )
    return warnings
