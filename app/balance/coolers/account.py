"""What a cooled run rests on: its resistances, its absorber, and the source of each coefficient."""

from typing import Any

import numpy as np

from pvtherm.balance.coolers.checks import aired
from pvtherm.balance.coolers.materials import WORKING
from pvtherm.balance.coolers.parts import absorber_in
from pvtherm.balance.coolers.run import CooledRun
from pvtherm.case.schema.cooling import BackFins, Circuit, PumpedChannel
from pvtherm.coupling.absorber import FIELD
from pvtherm.outcome import Outcome
from pvtherm.solvers.absorber import efficiency_factor
from pvtherm.solvers.lumped.laws import PASSAGES


def resistances(run: CooledRun) -> list[dict[str, Any]]:
    """The temperature drops in series from the mean cell to the sink, when the cells are hottest.

    Each resistance is its drop over the heat that leaves the cells for the cooler.
    """
    rig, at = run.rig, run.at_peak
    heat = at["crossing"]
    after = {"laminate": at["temp_cell"] - heat / rig.area * rig.laminate_resistance}
    if isinstance(run.design, BackFins):
        after |= {"bond": at["temp_jacket"], "air side": at["temp_air"]}
    elif run.design.absorber:
        metal = after["bond"] = after["laminate"] - heat / rig.area * rig.contact_resistance
        after["sheet"] = metal - (metal - at["temp_jacket"]) * rig.sheet_resistance / at["film"]
    if isinstance(run.design, PumpedChannel):
        after |= {"liquid film": at["temp_jacket"], "warming of the liquid": at["temp_inlet"]}
    elif isinstance(run.design, Circuit):
        after |= {
            "liquid film": at["temp_jacket"],
            "circulation": at["temp_cooler"],
            "cooler's film and wall": at["temp_wall"],
            "air side": at["temp_air"],
        }
    drops = -np.diff([at["temp_cell"], *after.values()])
    if heat < 0.1 or drops.sum() <= 0:
        return []
    return [
        {"name": name, "value": drop / heat, "drop": drop, "share": drop / float(drops.sum())}
        for name, drop in zip(after, drops.tolist(), strict=True)
    ]


def absorber_results(run: CooledRun, name: str) -> Outcome:
    """Any absorber's field, saved under a name, and its entry beside Hottel and Whillier's."""
    absorber, section, rig = absorber_in(run.design), run.materials.section, run.rig
    if absorber is None:
        return Outcome()
    film = 1 / (absorber.film(run.materials.liquid.at(WORKING).conductivity) * absorber.wetted)

    def figures(sheet: float) -> dict[str, float]:
        whole = rig.laminate_resistance + rig.contact_resistance + sheet + film
        return {
            "sheet_resistance": sheet,
            "resistance": whole,
            "efficiency_factor": efficiency_factor(whole),
        }

    entry: dict[str, Any] = {"field": None, "correlation": figures(absorber.sheet_resistance)}
    if section is None:
        return Outcome({"absorber": entry})
    file = f"{FIELD}-{name}"
    entry |= {"field": figures(rig.sheet_resistance), "field_file": f"{file}.vtu"}
    entry |= {key: section.summary[key] for key in ("cells", "frame")}
    return Outcome({"absorber": entry}, fields={file: section.fields[FIELD]})


def sources(run: CooledRun) -> list[dict[str, str]]:
    """Where each of the design's coefficients came from."""
    design, rig, section, found = run.design, run.rig, run.materials.section, []

    def add(quantity: str, detail: str, kind: str = "correlation") -> None:
        found.append({"quantity": quantity, "kind": kind, "detail": detail})

    for passage, law in run.materials.laws.items():
        add(PASSAGES[passage].quantity, law.detail, law.kind)
    add("turbulent convection in a passage", "Gnielinski, blended in from Re 2300 to 4000")
    add("friction", "exact for developed laminar flow; Blasius from Re 4000")
    if rig.air.fin_height:
        add("fin efficiency", "tanh(mH)/(mH), with the outer face's loss drawn through the tips")
    if rig.exposure.any():
        add("air speed in the passages", "the wind's dynamic pressure against the passage's losses")
    if rig.air.plain_area:
        add("convection on the cooler's outer faces", "Churchill and Chu")
    if keys := aired(design):
        add("wind that reaches the passages", *_wind_source(run, keys.wind_exposure))
    if section:
        cells, ratio = section.summary["cells"], run.materials.sheet_ratio
        detail = f"FiPy, on {cells:,} cells across laminate, adhesive, sheet and tube"
        detail += f"; {ratio:.2f} times the fin formula"
        add("conduction along the absorber", detail, "field")
    elif absorber_in(design):
        add("conduction along the absorber", "Hottel and Whillier's fin formula")
    if rig.transmittance < 1 and not rig.heat:
        add("cover transmittance", f"{rig.transmittance:g}, from the case", "constant")
    if not isinstance(design, BackFins):
        origin = "the module's layers" if design.laminate_resistance is None else "the case"
        detail = f"{rig.laminate_resistance:.2g} m2 K/W, from {origin}"
        add("resistance from the cells to the module's face", detail, "constant")
        add("minor losses", f"K = {design.minor_loss:g}, from the case", "constant")
        name = design.liquid.name
        kind, origin = ("constant", "the case") if name == "custom" else ("correlation", "CoolProp")
        add("liquid properties", f"{name}, from {origin}", kind)
    return found


def _wind_source(run: CooledRun, given: float | None) -> tuple[str, str]:
    """The detail and the kind of the wind's source."""
    if given is not None:
        return f"{given:g} of that at the panel, from the case", "constant"
    if not run.setting.law.resolves_flow:
        return "none, since no wind field is solved", "constant"
    detail = f"at their place, by direction; on average {exposure(run):.2f} of that at the panel"
    return detail, "field"


def exposure(run: CooledRun) -> float:
    """The `wind_exposure` that gives the same wind in the passages, as a mean round the compass."""
    return float(run.rig.exposure[-1] / run.setting.local_wind)
