import numpy as np
import pandas as pd
import pytest

from pvtherm.outcome import Outcome
from pvtherm.postprocess.charts import against_time as timeline
from pvtherm.postprocess.charts import style
from pvtherm.postprocess.saved import Saved
from pvtherm.results import save_results


def saved_timeline(folder, times, values):
    hours = (times[-1] - times[0]) / pd.Timedelta(hours=1)
    summary = {"period": {"rows": len(times), "hours": hours, "hours_left_out": 0}}
    tables = {"timeseries": pd.DataFrame({"time": times, "temp_cell": values})}
    save_results(Outcome(summary, tables), folder, "", "energy")
    return timeline.Timeline(Saved(folder), "timeseries.csv")


def test_a_long_table_is_thinned_but_a_window_has_every_row(tmp_path, monkeypatch):
    monkeypatch.setattr(timeline, "_ENOUGH_ROWS", 10)
    times = pd.date_range("2024-06-01", periods=10 * 1440, freq="min")
    line = saved_timeline(tmp_path, times, np.arange(len(times), dtype=float))
    assert line.stride == 60 and len(line.rows) == 240
    day = line.window(pd.Timestamp("2024-06-04 00:30"), pd.Timestamp("2024-06-05 00:30"))
    assert day["temp_cell"].tolist() == list(range(3 * 1440 + 30, 4 * 1440 + 31))


def test_the_clock_runs_evenly_through_a_change_of_daylight_saving(tmp_path):
    times = pd.date_range("2024-11-02", periods=72, freq="h", tz="America/St_Johns")
    line = saved_timeline(tmp_path, times, np.zeros(72))
    assert list(line.rows.index) == list(pd.date_range("2024-11-02", periods=72, freq="h"))
    assert line.zone == ", UTC-02:30"


@pytest.mark.parametrize("step", [1, 3])
def test_the_map_puts_each_value_at_its_day_and_hour(tmp_path, step):
    times = pd.date_range("2024-06-01 06:30", "2024-06-10 12:30", freq=f"{step}h")
    times = times[times.day != 5]
    figure = style.new_figure()
    timeline.day_hour_map(figure, saved_timeline(tmp_path, times, 100.0 * times.day + times.hour))
    (image,) = figure.axes[0].images
    grid, (_, _, low, high) = image.get_array(), image.get_extent()
    assert grid.shape == (24 // step, 10) and grid[9 // step, 6] == 709
    assert low + (9 // step + 0.5) * (high - low) / len(grid) == pytest.approx(9.5)
    assert grid.mask[:, 4].all() and grid.mask[0, 0]


def test_a_line_is_broken_where_rows_are_absent():
    times = pd.date_range("2024-06-01", periods=48, freq="h")
    rows = pd.DataFrame({"power": 1.0}, times[(times.hour > 6) & (times.hour < 18)])
    axes = timeline.time_chart(style.new_figure(), "", "", rows, [("power", "", {})], "")
    assert np.isnan(axes.lines[0].get_ydata()).nonzero()[0].tolist() == [11]
