"""What an exported case holds for its user: the script, and a note that explains the case."""

from pvtherm.coupling.wind.record import COEFFICIENTS
from pvtherm.geometry.section.shape import Section
from pvtherm.openfoam.allrun import SCRIPT, checked_versions, script
from pvtherm.openfoam.numerics import REPORT_INTERVAL
from pvtherm.openfoam.physics import LATER_ROUGH_NUT, ROUGH_NUT
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.problems.wind.exposure import Exposure, wind_name
from pvtherm.version import __version__


def guide_files(
    section: Section, exposure: Exposure, prandtl: float, cells: int, rounds: int
) -> dict[str, str]:
    """Allrun, README.md, and the empty file by which ParaView opens the case."""
    wind, air, panel, count = exposure.wind, exposure.air, section.panels[0], len(section.panels)
    names = [section.boundary(name, row) for row in range(count) for name in COEFFICIENTS]
    bodies = f"{count} rows, numbered from upwind" if count > 1 else "one panel"
    readme = f"""\
# {wind_name(wind.speed, panel.onto, exposure.yaw)}: {bodies}

Written by pvtherm {__version__} for OpenFOAM {checked_versions()}: steady, \
{3 if section.length else 2}D, k-omega SST, {cells:,} cells.
Tilt {panel.tilt:g} degrees, chord {panel.chord:g} m, clearance {panel.clearance:g} m.
The wind is that at 10 m, in a log law over a roughness length of {wind.roughness:g} m.
The air is at {exposure.temp_air - ZERO_CELSIUS:g} C. Its conductivity at the film temperature is \
{air.conductivity:.5f} W/(m K).

Run `./Allrun`, or `./Allrun 4` for four MPI processes. It says whether the values have settled.
If they have not, run it again to continue.

Plain `simpleFoam` runs the case too, but does not judge the values. Debian's first needs
`export WM_PROJECT_DIR=/usr/share/openfoam`. On v2412, first change `{ROUGH_NUT}`
to `{LATER_ROUGH_NUT}` in `0/nut`.

| In postProcessing, every {REPORT_INTERVAL} iterations | The value in each row |
|---|---|
| `h_front`, `h_back` | The face's mean convective coefficient, W/(m2 K) |
| `normal_force` | `Cd`: force into the front, over area and the dynamic pressure at the top edge |

`T` is (temperature - air's) / (panel's - air's). Local h is the conductivity times the size of
`gradT` on the wall. `p` is pressure over density. ParaView opens `case.foam`.

Unlike pvtherm's solution, this case has:

- no buoyancy, which matters in light wind;
- an isothermal panel, never a sunlit laminate;
- a constant turbulent Prandtl number of {prandtl:g}, never Kays and Crawford's.

In `0/nut` and `0/omega`, a rough wall's `kappa`, `z0` and `beta1` are scaled to its first cells, so
that omega goes as 1/(y + z0). `constant/fvOptions` cancels the error of omega in the thin cells on
the panel. Neither suits another mesh. If you change `kappa`, change it in both files.
"""
    return {SCRIPT: script(names, rounds), "README.md": readme, "case.foam": ""}
