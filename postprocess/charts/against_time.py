"""Charts against time, from tables that may hold years of minutes."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pvtherm.postprocess.charts import style
from pvtherm.postprocess.charts.kinds import Series, line_chart
from pvtherm.postprocess.charts.style import Look
from pvtherm.postprocess.saved import Entry, Saved

DAY = pd.Timedelta(days=1)

_ENOUGH_ROWS = 60_000
_FEW_ROWS = 30  # each gets a marker
_GAP = 4.0  # usual steps, beyond which a line is broken


class Timeline:
    """A table with a time column, indexed by the clock of its first row.

    Only one row in `stride` is read from a long one, but never less than one an hour.
    """

    def __init__(self, saved: Saved, name: str) -> None:
        self._saved, self._name, self._offset = saved, name, ""
        self.stride = _stride(saved.summary["period"])
        self.rows = self._read(slice(None, None, self.stride))

    @property
    def zone(self) -> str:
        """The clock's offset from UTC, to follow a label."""
        return f", UTC{self._offset}" if self._offset else ""

    @property
    def days(self) -> float:
        """From the first row to the last."""
        return float((self.rows.index[-1] - self.rows.index[0]) / DAY)

    def window(self, start: pd.Timestamp, end: pd.Timestamp) -> pd.DataFrame:
        """Every row from one time to another."""
        rows = self.rows
        if self.stride > 1:
            first, last = rows.index.searchsorted([start, end])
            rows = self._read(slice(max(first - 1, 0) * self.stride, (last + 1) * self.stride))
        return rows[(rows.index >= start) & (rows.index <= end)]

    def _read(self, which: slice) -> pd.DataFrame:
        table = self._saved.table(self._name, which)
        stamps = table.pop("time")
        times = pd.DatetimeIndex(pd.to_datetime(stamps, format="ISO8601", utc=True))
        if stamps.iloc[0][-6] in "+-":
            self._offset = self._offset or stamps.iloc[0][-6:]
            times = times.tz_convert(self._offset)
        return table.set_index(times.tz_localize(None).as_unit("us"))


def _stride(period: Entry) -> int:
    hourly = period["rows"] / max(period["hours"] + period["hours_left_out"], 1.0)
    return max(1, math.floor(min(period["rows"] / _ENOUGH_ROWS, hourly)))


def time_chart(
    figure: Figure,
    title: str,
    label: str,
    rows: pd.DataFrame,
    lines: Sequence[tuple[str, str, Look]],
    zone: str,
) -> Axes:
    """A line for each (column, name, look) that the rows have, broken where rows are absent."""
    steps = np.diff(rows.index.to_numpy()) / np.timedelta64(1, "s")
    if steps.size:
        before_gaps = rows.index[:-1][steps > max(_GAP * np.median(steps), 3 * 3600)]
        rows = rows.reindex(rows.index.union(before_gaps + pd.Timedelta(seconds=1)))
    marker = Look(marker="o", markersize=3) if len(rows) <= _FEW_ROWS else Look(linewidth=1.2)
    series = [
        Series(name, rows.index.to_numpy(), rows[column], marker | look)
        for column, name, look in lines
        if column in rows
    ]
    span = rows.index[-1] - rows.index[0]
    unit = "h:min" if span <= 1.5 * DAY else "date"
    axes = line_chart(figure, title, (f"Time ({unit}{zone})", label), series)
    if span:
        axes.set_xmargin(0.02)
    else:
        axes.set_xlim(rows.index[0] - DAY / 24, rows.index[0] + DAY / 24)
    _date_axis(axes)
    if span <= 1.5 * DAY:
        short = pd.Timedelta(0) < span < pd.Timedelta(minutes=5)
        axes.xaxis.set_major_formatter(dates.DateFormatter("%H:%M:%S" if short else "%H:%M"))
    return axes


def day_hour_map(figure: Figure, timeline: Timeline) -> None:
    """The cells' temperature with days across and hours up, each hour at its rows' mean time."""
    values = timeline.rows["temp_cell"].dropna()
    midnight = values.index[0].normalize()
    hours = ((values.index - midnight) / pd.Timedelta(hours=1)).to_numpy()
    step = float(np.median(np.diff(hours))) if len(hours) > 1 else 1.0
    size = next(size for size in (1, 2, 3, 4, 6, 8, 12, 24) if size >= min(step, 24) - 1e-6)
    slots = (hours // size).astype(int)
    count = (slots[-1] * size // 24 + 1) * 24 // size
    with np.errstate(invalid="ignore"):
        means = np.bincount(slots, values, count) / np.bincount(slots, minlength=count)
    grid = means.reshape(-1, 24 // size).T
    first = dates.date2num(midnight)
    low = float(np.mean(hours % size)) - size / 2
    axes = figure.add_subplot(xlabel="Day (date)", ylabel=f"Time of day (h{timeline.zone})")
    extent = (first, first + grid.shape[1], low, low + 24)
    image = axes.imshow(grid, "inferno", aspect="auto", origin="lower", extent=extent)
    figure.colorbar(image, label="Cell temperature (°C)", pad=0.02)
    _date_axis(axes)
    axes.set(yticks=range(0, 24, 3), facecolor="#c4c9d0")
    axes.set_xlim(first, dates.date2num(values.index[-1]) - 1e-3)
    axes.grid(False)
    style.entitle(axes, "Uncooled cells, by day and hour")


def _date_axis(axes: Axes) -> None:
    locator = dates.AutoDateLocator(minticks=3, maxticks=9)
    formats = ["%Y", "%b", "%d %b", "%H:%M", "%H:%M", "%S"]
    zeros = ["", "%b %Y", "%d %b", "%d %b", "%H:%M", "%H:%M"]
    labels = dates.ConciseDateFormatter(locator, None, formats, None, zeros, show_offset=False)
    axes.xaxis.set(major_locator=locator, major_formatter=labels)
