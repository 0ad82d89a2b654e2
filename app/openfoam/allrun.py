"""The script that runs an exported case, and judges whether it has settled."""

from collections.abc import Sequence
from string import Template

from pvtherm.openfoam.physics import LATER_ROUGH_NUT, ROUGH_NUT

SCRIPT = "Allrun"
VERSIONS = ("1912", "2412")  # of OpenFOAM.com, on which the export has been run
NOT_SETTLED = 3  # the exit status

ROUND = 1000  # iterations between one judgement and the next
MOST_ROUNDS = 10
# Each value is judged over a window: the last fifth of the run, or this many iterations if that is
# more. Over fewer, a value that flaps or creeps can seem to be still.
SHORTEST_WINDOW = 400
# The limits are fractions of the value's mean. As in pvtherm's solver, a mean below 1 counts as 1.
# The drift is the change from the mean of the window's first half to that of its second.
H_RANGE, H_DRIFT = 0.01, 0.002
FORCE_RANGE, FORCE_DRIFT = 0.05, 0.01


class _Script(Template):
    delimiter = "@"  # the shell needs the dollar


_ALLRUN = _Script(r"""#!/bin/sh
# Solves the case, then prints h and the normal force. `./Allrun 4` uses four MPI processes.
# It exits @not_settled if the values have not settled, and continues when it is run again.
set -eu
cd "$(dirname "$0")"
processes="${1:-1}"
rounds=@rounds  # the most runs of simpleFoam, each of system/controlDict's writeInterval
names="@names"

say() { printf '%s\n' "$*" >&2; }
fail() { say "$*"; exit 1; }

find_openfoam() {
    solver=$(command -v simpleFoam) || fail "OpenFOAM is missing: simpleFoam is not on the PATH." \
        "Install it (sudo apt-get install openfoam), or activate the environment that has it."
    if [ "$processes" != 1 ] && ! command -v mpirun > /dev/null; then
        fail "MPI is missing: mpirun is not on the PATH. Install it, or run Allrun with no number."
    fi
    # Debian's package leaves this unset, and so does a conda environment that is not activated.
    if [ -z "${WM_PROJECT_DIR:-}" ]; then
        WM_PROJECT_DIR="${solver%/bin/simpleFoam}"
        [ -f "$WM_PROJECT_DIR/etc/controlDict" ] || WM_PROJECT_DIR=/usr/share/openfoam
        export WM_PROJECT_DIR
    fi
    version=$(simpleFoam -help 2>&1 | sed -n 's/^Using: .*(\([0-9]\{4\}\)).*/\1/p')
    if [ "${version:-0}" -lt 1912 ]; then
        fail "$solver is not OpenFOAM.com's v1912 or later, or it does not start." \
            "The export has been checked on @checked."
    fi
    case "$version" in
        @versions) ;;
        *) say "Warning: this is OpenFOAM v$version. The export has been checked on @checked." ;;
    esac
}

# The versions have different names for a rough wall's function. Only the starting field is changed,
# because one version does not save all the constants that another reads.
name_wall_function() {
    if [ "$version" = 1912 ]; then
        right=@rough_nut wrong=@later_rough_nut
    else
        right=@later_rough_nut wrong=@rough_nut
    fi
    grep -qs "$wrong" "$(last_saved)/nut" || return 0
    if [ "$(last_saved)" != 0 ]; then
        fail "Another version of OpenFOAM began this run, and v$version cannot continue it." \
            "Use that version, or export the case to a new folder."
    fi
    edit 0/nut "s/$wrong/$right/"
}

prepare() { find_openfoam; name_wall_function; }

logged() {
    log="log.$1"
    shift
    "$@@" > "$log" 2>&1 && return
    if grep -q "dummy Pstream" "$log"; then
        fail "This build of OpenFOAM cannot use MPI. Run Allrun with no number."
    fi
    tail -n 20 "$log" >&2
    fail "Failed: see $PWD/$log"
}

control() { awk -v key="$1" '$1 == key { printf "%d\n", $2; exit }' system/controlDict; }
edit() { sed "$2" "$1" > "$1.new"; mv "$1.new" "$1"; }
set_entry() { edit "$1" "s/^$2 .*/$2 $3;/"; }
last_saved() { ls | grep -x '[0-9][0-9]*' | sort -n | tail -n 1; }
finished() { [ "$(last_saved)" -ge "$(control endTime)" ]; }

solve() {
    # An interrupted run leaves reports of iterations that are about to be repeated.
    for name in $names; do rm -rf "postProcessing/$name/$(last_saved)"; done
    if [ "$processes" = 1 ]; then
        logged simpleFoam simpleFoam
    else
        set_entry system/decomposeParDict numberOfSubdomains "$processes"
        logged decomposePar decomposePar -force -latestTime
        logged simpleFoam mpirun -np "$processes" simpleFoam -parallel
        logged reconstructPar reconstructPar -latestTime
    fi
}

# Prints each value's mean and range at the end of the run, and fails unless all have settled.
report() {
    status=0
    for name in $names; do
        case "$name" in
            h_*) range=@h_range drift=@h_drift ;;
            *) range=@force_range drift=@force_drift ;;
        esac
        cat postProcessing/"$name"/*/*.dat | tr -d '()' | grep -v '^#' | LC_ALL=C sort -n |
        LC_ALL=C awk -v name="$name" -v range="$range" -v drift="$drift" -v shortest=@window '
            function abs(x) { return x < 0 ? -x : x }
            function max(x, y) { return x > y ? x : y }
            function mean(from, to,    i, sum) {
                for (i = from; i <= to; i++) sum += value[i]
                return sum / (to - from + 1)
            }
            { iteration[NR] = $1 + 0; value[NR] = $2 + 0 }
            $2 !~ /^-?[0-9]/ { broken = 1 }
            END {
                if (NR < 2 || broken) { printf "%-15s %8s  NOT SETTLED\n", name, "nan"; exit 1 }
                end = iteration[NR]
                # A run that is too short to judge shows its second half.
                start = end < 2 * shortest ? end / 2 : end - max(end / 5, shortest)
                first = NR - 1
                while (first > 1 && iteration[first - 1] > start) first--
                low = high = value[NR]
                for (i = first; i < NR; i++) {
                    if (value[i] < low) low = value[i]
                    if (value[i] > high) high = value[i]
                }
                middle = int((first + NR) / 2)
                change = abs(mean(middle + 1, NR) - mean(first, middle))
                size = max(abs(mean(first, NR)), 1)
                steady = high - low <= range * size && change <= drift * size
                settled = steady && end >= 2 * shortest
                printf "%-15s %8.4g  (%.4g to %.4g in iterations %d to %d)%s\n", name,
                    mean(first, NR), low, high, iteration[first], end,
                    settled ? "" : "  NOT SETTLED"
                exit !settled
            }' || status=1
    done
    return "$status"
}

case "$processes" in
    *[!0-9]* | 0*) say "Usage: Allrun [N], where N is the number of MPI processes."; exit 2 ;;
esac

if ! finished; then
    prepare
    solve
    rounds=$((rounds - 1))
elif report > /dev/null; then
    say "This case was solved before. To solve it afresh, export it to a new folder."
else
    prepare
fi
while [ "$rounds" -gt 0 ] && ! report > /dev/null; do
    end=$(control endTime)
    say "Continuing from iteration $end, since the values are still changing."
    set_entry system/controlDict endTime $((end + $(control writeInterval)))
    solve
    rounds=$((rounds - 1))
done

version=$(sed -n 's/^Build .*OPENFOAM=\([0-9]*\).*/\1/p' log.simpleFoam 2> /dev/null | head -n 1)
run="$(control endTime) iterations of OpenFOAM${version:+ v$version}"
if ! report; then
    say "Not settled after $run, so these values are not a steady solution." \
        "Run Allrun again to continue. A flow that sheds vortices never settles."
    exit @not_settled
fi
say "Settled after $run."
""")


def checked_versions() -> str:
    """The versions of OpenFOAM on which the export has been run, in words."""
    return " and ".join(f"v{version}" for version in VERSIONS)


def script(names: Sequence[str], rounds: int) -> str:
    """The text of Allrun, which runs simpleFoam up to `rounds` times until `names` settle."""
    return _ALLRUN.substitute(
        names=" ".join(names),
        rounds=rounds,
        not_settled=NOT_SETTLED,
        rough_nut=ROUGH_NUT,
        later_rough_nut=LATER_ROUGH_NUT,
        h_range=H_RANGE,
        h_drift=H_DRIFT,
        force_range=FORCE_RANGE,
        force_drift=FORCE_DRIFT,
        window=SHORTEST_WINDOW,
        versions=" | ".join(VERSIONS),
        checked=checked_versions(),
    )
