"""The script that runs an exported case, and the note that explains it."""

from pvtherm.coupling.wind.record import COEFFICIENTS
from pvtherm.geometry.section.shape import Section
from pvtherm.openfoam.numerics import REPORT_INTERVAL
from pvtherm.solvers.constants import ZERO_CELSIUS
from pvtherm.solvers.problems.wind.exposure import Exposure, wind_name
from pvtherm.version import __version__

SCRIPT = "Allrun"

_ALLRUN = r"""#!/bin/sh
# Solves the case, then prints h and the normal force. `./Allrun 4` uses four MPI processes.
set -eu
cd "$(dirname "$0")"
export WM_PROJECT_DIR="${WM_PROJECT_DIR:-/usr/share/openfoam}"  # Debian's package leaves it unset
processes="${1:-1}"

# From v2006, OpenFOAM.com has the ground's wall function under another name, in another library.
renamed() {
    grep -q "Unknown patchField type nutkAtmRough" "$1" || return 1
    for file in 0/nut processor*/0/nut; do
        [ -f "$file" ] || continue
        sed 's/nutkAtmRoughWallFunction/atmNutkWallFunction/' "$file" > "$file.new"
        mv "$file.new" "$file"
    done
    echo 'libs ("libatmosphericModels.so");' >> system/controlDict
}

logged() {
    log="log.$1"
    shift
    "$@" > "$log" 2>&1 || { renamed "$log" && "$@" > "$log" 2>&1; } ||
        { tail -n 20 "$log" >&2; echo "Failed: see $PWD/$log" >&2; exit 1; }
}

if [ "$processes" = 1 ]; then
    logged simpleFoam simpleFoam
else
    sed "s/^numberOfSubdomains .*/numberOfSubdomains $processes;/" system/decomposeParDict \
        > system/decomposeParDict.new
    mv system/decomposeParDict.new system/decomposeParDict
    logged decomposePar decomposePar -force -latestTime
    logged simpleFoam mpirun -np "$processes" simpleFoam -parallel
    logged reconstructPar reconstructPar -latestTime
fi

for name in NAMES; do
    # The force is the column headed Cd, which OpenFOAM.org puts after Cm.
    column=$(cat postProcessing/"$name"/*/*.dat |
        awk '/^# *Time/ { for (i = 3; i <= NF; i++) if ($i == "Cd") found = i - 1 }
             END { print found ? found : 2 }')
    cat postProcessing/"$name"/*/*.dat | tr -d '()' | grep -v '^#' | sort -n |
    awk -v name="$name" -v column="$column" '
        { value[NR] = $column }
        END {
            if (NR == 0) exit 1
            low = high = value[NR]
            for (i = NR - 1; i > 0 && i >= int(0.8 * NR); i--) {
                if (value[i] < low) low = value[i]
                if (value[i] > high) high = value[i]
            }
            printf "%-15s %8.4g  (%.4g to %.4g over the last fifth of the run)\n",
                name, value[NR], low, high
        }'
done
"""


def guide_files(section: Section, exposure: Exposure, prandtl: float, cells: int) -> dict[str, str]:
    """Allrun, README.md, and the empty file by which ParaView opens the case."""
    wind, air, panel, count = exposure.wind, exposure.air, section.panels[0], len(section.panels)
    names = [section.boundary(name, row) for row in range(count) for name in COEFFICIENTS]
    bodies = f"{count} rows, numbered from upwind" if count > 1 else "a ground-mounted panel"
    readme = f"""\
# {wind_name(wind.speed, panel.onto, exposure.yaw)}: {bodies}

Written by pvtherm {__version__} for OpenFOAM v1912: steady, 2D, k-omega SST, {cells:,} cells.
Tilt {panel.tilt:g} degrees, chord {panel.chord:g} m, clearance {panel.clearance:g} m.
The wind is that at 10 m, in a log law over a roughness length of {wind.roughness:g} m.
The air is at {exposure.temp_air - ZERO_CELSIUS:g} C. Its conductivity at the film temperature is \
{air.conductivity:.5f} W/(m K).

Run `./Allrun`, or `./Allrun 4` for four MPI processes. Plain `simpleFoam` runs it too; Debian's
first needs `export WM_PROJECT_DIR=/usr/share/openfoam`.
If the values have not settled, raise `endTime` and `writeInterval` in `system/controlDict`.

| In postProcessing, every {REPORT_INTERVAL} iterations | The value in each row |
|---|---|
| `h_front`, `h_back` | The face's mean convective coefficient, W/(m2 K) |
| `normal_force` | `Cd`: force into the front, over area and the dynamic pressure at the top edge |

`T` is (temperature - air's) / (panel's - air's). Local h is the conductivity times the size of
`gradT` on the wall. `p` is pressure over density. ParaView opens `case.foam`.

Unlike pvtherm's own solution, this case has:

- no buoyancy, which matters in light wind;
- an isothermal panel, never a sunlit laminate;
- a constant turbulent Prandtl number of {prandtl:g}, never Kays and Crawford's.

In `0/nut` and `0/omega`, a rough wall's `kappa`, `z0` and `beta1` are scaled to its first cells, so
that omega goes as 1/(y + z0). `constant/fvOptions` cancels the error of omega in the thin cells on
the panel. Neither suits another mesh.
"""
    return {SCRIPT: _ALLRUN.replace("NAMES", " ".join(names)), "README.md": readme, "case.foam": ""}
