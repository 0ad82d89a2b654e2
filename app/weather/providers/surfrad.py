"""SURFRAD's daily files: means that end at their stamp, in UTC, each followed by a flag.

Every station is west of Greenwich, though some files leave the sign out.
"""

import re

from pvtherm.case.schema.weather import Weather
from pvtherm.weather.origin import NUMBER, Origin, locate_site
from pvtherm.weather.sheet import Sheet, head_lines, read_cells

_SITE = re.compile(rf"(?m)^ *({NUMBER}) +({NUMBER}) +({NUMBER}) +m +version +\d+\s*$")
_TIME = {0: "year", 2: "month", 3: "day", 4: "hour", 5: "minute"}
_FLAGGED = {8: "ghi", 12: "dni", 14: "dhi", 16: "ir_down", 38: "temp_air"}
_FLAGGED |= {40: "relative_humidity", 42: "wind_speed", 44: "wind_direction"}
_WIDTH, _BAD = 48, 1


def read(text: str, options: Weather) -> tuple[Sheet, Origin] | None:
    """The table, if the file is in this layout."""
    site = _SITE.search("\n".join(head_lines(text)[:4]))
    if site is None:
        return None
    origin = Origin("SURFRAD", "end", zone=0.0, wind_height=10.0)
    locate_site(origin, latitude=site[1], longitude=f"{site[2]} W", altitude=site[3])
    rows = (re.sub(r"\s+", ",", line.strip()) for line in text.split("\n"))
    joined = "\n".join(row if re.match(r"\d{4},", row) else "" for row in rows)  # days end to end
    cells, _ = read_cells(joined, 2, ",", options, _WIDTH)
    for position in _FLAGGED:
        cells[position] = cells[position].mask(cells[position + 1] == _BAD)
    names = [(_TIME | _FLAGGED).get(position, "") for position in range(_WIDTH)]
    return Sheet(names, [""] * _WIDTH, cells), origin
