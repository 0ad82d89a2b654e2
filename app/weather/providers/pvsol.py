"""Meteonorm's file for PV*SOL: a row for each hour from 1 January, with no times.

The line under the site's name counts longitude and zone as positive to the west.
"""

import re

from pvtherm.case.schema.weather import Weather
from pvtherm.weather.origin import NUMBER, Origin, locate_site
from pvtherm.weather.sheet import Sheet, head_lines, read_cells, split

_SITE = re.compile(r"({0}),({0}),({0}),({0}),{0}(,.*)?".format(r" *[-+]?\d+(?:\.\d+)? *"))
_UNNAMED = ["Gh", "Dh", "Ta", "FF"]
_YEAR = (8760, 8784)


def read(text: str, options: Weather) -> tuple[Sheet, Origin] | None:
    """The table, if the file is in this layout."""
    lines = head_lines(text)
    site = _SITE.fullmatch(lines[1].strip()) if len(lines) > 3 and "," not in lines[0][:2] else None
    start = next((n for n, line in enumerate(lines[:12]) if re.match(rf" *{NUMBER}\t", line)), None)
    if site is None or start is None or "\t" in lines[0].strip():
        return None
    origin = Origin("Meteonorm for PV*SOL", "end", zone=-float(site[4]) + 0.0, wind_height=10.0)
    locate_site(origin, latitude=site[1], longitude=str(-float(site[2])), altitude=site[3])
    names = split(lines[start - 1], "\t") if "\t" in lines[start - 1] else _UNNAMED
    cells, decimal = read_cells(text, start, "\t", options, len(names))
    cells = cells.iloc[:, : len(names)].copy()
    cells[len(names)] = range(1, len(cells) + 1)
    clock = "hour of year" if len(cells) in _YEAR else "hour"  # a part of a year has no date
    return Sheet([*names, clock], [*[""] * len(names), "h"], cells, decimal=decimal), origin
