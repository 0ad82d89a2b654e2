"""The list of benchmarks, with the reason for each tolerance that is not customary."""

from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches

from pvtherm.errors import InputError


@dataclass(frozen=True)
class Benchmark:
    """`function` is "module.name" in this package: from a mesh refinement to `Findings`.

    The quick tier uses refinement 1, and the full tier `finest`.
    """

    name: str
    function: str
    title: str
    source: str
    method: str
    quick: bool = True
    finest: float = 2.0


_MANUFACTURED = (
    "Three meshes of each kind, each twice as fine as the last: graded rectangles, the same "
    "sheared by 30 degrees, and unstructured triangles. The order comes from the two finest."
)
_CYLINDER = "A cylinder of diameter 0.1 in a channel of 2.2 by 0.41, with a parabolic inlet."

_ALL = (
    Benchmark(
        "manufactured-heat",
        "manufactured.conduction",
        "Manufactured solution: conduction",
        "Exact solution.",
        _MANUFACTURED,
    ),
    Benchmark(
        "manufactured-flow",
        "manufactured.flow",
        "Manufactured solution: buoyant flow",
        "Exact solution.",
        f"{_MANUFACTURED} On triangles the pressure is not of second order, and is not judged.",
    ),
    Benchmark(
        "manufactured-3d",
        "manufactured.swept_flow",
        "Manufactured solution: buoyant flow in 3D",
        "Exact solution.",
        "The meshes of manufactured-flow, a quarter coarser, swept in graded layers. On prisms the "
        "pressure is not judged.",
        quick=False,
        finest=1.0,
    ),
    Benchmark(
        "time-order",
        "manufactured.time_steps",
        "Order in time",
        "The exact decay of the Taylor-Green vortex.",
        "Two vortices stir a temperature field, in uneven steps that are halved three times.",
    ),
    Benchmark(
        "slab",
        "conduction.slab",
        "Layered slab",
        "Resistances in series.",
        "Five layers of a laminate, with conductivities from 0.2 to 148 W/(m K).",
    ),
    Benchmark(
        "fin",
        "conduction.fin",
        "Straight fin",
        "tanh(mH)/(mH).",
        "A fin 50 times as high as it is thick, with a uniform coefficient and an insulated tip.",
    ),
    Benchmark(
        "parallel-plates",
        "channels.developed",
        "Developed flow between plates",
        "Exact solutions.",
        "Re 500 and Pr 0.71. Nu is read 120 gaps from a parabolic inlet.",
    ),
    Benchmark(
        "graetz",
        "channels.graetz",
        "Thermal entrance between plates",
        "Graetz's eigenfunction series.",
        "Isothermal plates and a parabolic inlet, at Re 100 and Pr 100.",
    ),
    Benchmark(
        "laminar-plate",
        "plates.laminar",
        "Laminar flat plate",
        "Nu = 0.664 Re^(1/2) Pr^(1/3).",
        "An isothermal plate along a uniform stream, at Pr 0.71.",
    ),
    Benchmark(
        "lid-cavity",
        "cavities.lid_driven",
        "Lid-driven cavity",
        "Ghia, Ghia and Shin (1982).",
        "Fifteen points on each centre line. The error is a share of the lid's speed.",
    ),
    Benchmark(
        "heated-cavity",
        "cavities.heated",
        "Heated square cavity",
        "De Vahl Davis (1983) and Le Quere (1991).",
        "One side is hot and one cold, at Pr 0.71. One mesh serves every Ra.",
    ),
    Benchmark(
        "heated-cube",
        "cavities.cube",
        "Heated cube",
        "Tric, Labrosse and Betrouni (2000).",
        "One side is hot and the opposite one cold, at Pr 0.71. The other four are insulated.",
        quick=False,
        finest=1.5,
    ),
    Benchmark(
        "ostrach",
        "plates.ostrach",
        "Vertical plate",
        "Ostrach's similarity solution.",
        "An isothermal plate at Ra 1e8 and Pr 0.71, which draws air in through open boundaries.",
    ),
    Benchmark(
        "cylinder",
        "cylinder.steady",
        "Cylinder in a channel, steady",
        "Schafer and Turek (1996).",
        f"{_CYLINDER} Re is 20.",
    ),
    Benchmark(
        "shedding",
        "cylinder.shedding",
        "Cylinder in a channel, shedding vortices",
        "Schafer and Turek (1996): St 0.295 to 0.305, greatest drag 3.22 to 3.24.",
        f"{_CYLINDER} Re is 100. The run has the default time controls; four periods are read.",
        quick=False,
        finest=1.5,
    ),
    Benchmark(
        "sst-plate",
        "plates.turbulent",
        "Turbulent flat plate",
        "NASA's Turbulence Modeling Resource; St = 0.0287 Re^-0.2 Pr^-0.4 (Kays); Nu = 0.037 "
        "Re^0.8 Pr^(1/3) (Colburn).",
        "SST at Re 5e6 per unit length. Kays's law is allowed 10 %, about the scatter of "
        "measurements in air. Colburn's analogy is itself 13 % above it in air, and is not "
        "judged: it was first held to 15 %, and missed.",
    ),
    Benchmark(
        "elenbaas",
        "channels.elenbaas",
        "Heated vertical channel",
        "Measurements by Elenbaas (1942), good to about 8 %.",
        "Eight runs from El 0.4 to 28,000, interpolated to the measured points.",
    ),
    Benchmark(
        "tall-cavity",
        "cavities.tall",
        "Turbulent tall cavity",
        "Measurements by Betts and Bokhari (ERCOFTAC case 79).",
        "SST with buoyancy, in air between walls at 15.0 and 34.6 C, 0.076 m apart and 2.18 m "
        "high.",
    ),
    Benchmark(
        "panel",
        "panel.against_openfoam",
        "Ground-mounted panel",
        "OpenFOAM v1912, simpleFoam with SST, on 18,000 cells.",
        "The wind study on its default mesh, without buoyancy: chord 2.48 m, tilt 25 degrees, "
        "clearance 0.6 m and roughness 0.03 m, with the reference's 11 m domain and turbulent "
        "Prandtl number of 0.85. h is in W/(m2 K).",
        finest=1.0,
    ),
    Benchmark(
        "churchill-chu",
        "plates.churchill_chu_sweep",
        "Churchill-Chu",
        "Churchill and Chu (1975).",
        "A laminar vertical plate. The correlation blends in turbulent flow, and is itself 8 % "
        "above the exact laminar solution at Ra 1e7 and 18 % at 1e8. It is allowed 10 %, and 20 % "
        "at 1e8.",
    ),
    Benchmark(
        "bar-cohen",
        "channels.bar_cohen",
        "Bar-Cohen-Rohsenow",
        "Bar-Cohen and Rohsenow (1984).",
        "Vertical plates 30 gaps high, at El 1 to 1e4. The exact solutions for a lone plate in air "
        "fall 13 % (isothermal) and 18 % (flux) short of the forms' limits, so they are allowed "
        "15 % and 20 %.",
    ),
    Benchmark(
        "teertstra",
        "channels.teertstra",
        "Teertstra",
        "Teertstra, Yovanovich and Culham.",
        "Isothermal plates 40 gaps long. A blend of two laminar limits is allowed 5 %.",
    ),
    Benchmark(
        "inclined-channel",
        "channels.inclined",
        "Inclined channel",
        "Nu = 0.645 El^(1/4), for El over 200 and tilts from 45 to 90 degrees.",
        "Isothermal plates 15 gaps long, at El 300 to 1e4. The formula ignores the tilt, which "
        "alone moves Nu by 8 % within its range, so it is allowed 15 % in water (Pr 5). It has no "
        "term in Pr: its deviation in air is reported and not judged, as is that at real panel "
        "tilts.",
    ),
)
BENCHMARKS = {benchmark.name: benchmark for benchmark in _ALL}


def choose(names: Sequence[str], full: bool) -> list[Benchmark]:
    """The named benchmarks, or without names the whole tier."""
    if not names:
        return [benchmark for benchmark in _ALL if full or benchmark.quick]
    wanted = dict.fromkeys(name.lower().replace("_", "-") for name in names)
    for name in wanted:
        if name not in BENCHMARKS:
            near = get_close_matches(name, BENCHMARKS, 1)
            hint = f" Did you mean {near[0]}?" if near else ""
            raise InputError(
                f"There is no benchmark {name}.{hint} The names are: {', '.join(BENCHMARKS)}."
            )
    return [BENCHMARKS[name] for name in wanted]
