import sys
from ctypes.util import find_library
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from PIL import Image

from pvtherm.postprocess.contours import picture as field_picture
from pvtherm.postprocess.contours import process as field_process
from pvtherm.postprocess.contours import scale as field_scale
from pvtherm.postprocess.contours.triangles import Plane, Window, read_field
from pvtherm.postprocess.contours.views import pictured, views_of
from pvtherm.postprocess.render import render
from pvtherm.postprocess.saved import Saved


def band_widths(path, scale):
    """How much of a row of pixels near the top of the first window each band's colour takes."""
    pixels = np.asarray(Image.open(path).convert("RGB"), dtype=float)[75:175]
    alike = np.abs(pixels[:, :, None] - 255 * scale.colours[:, :3]).max(axis=3) < 3
    counts = alike.sum(axis=1).max(axis=0)  # some rows hold a streamline
    return counts / counts.sum()


def assert_bands_are_in_place(folder):
    """The air is 10 (x - 1) K above the wind's, from x = 1 to 4, so level L lies at 1 + L/10."""
    scale = field_scale.from_air(np.array([0, 29.5]))
    assert scale.levels.tolist() == pytest.approx([0, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30])
    widths = band_widths(folder / "pictures" / "temperature-front-3.png", scale)
    edges = 4 * np.cumsum(widths)
    assert edges[-5:-1] == pytest.approx([1.2, 1.5, 2.0, 3.0], abs=0.03)


def test_a_wind_report_has_its_fields_series_and_evidence(wind_results, page, monkeypatch):
    monkeypatch.delenv("DISPLAY", raising=False)
    before = {path: path.read_bytes() for path in wind_results.rglob("*") if path.is_file()}
    warnings = render(wind_results)
    assert all(path.read_bytes() == data for path, data in before.items())
    assert_bands_are_in_place(wind_results)

    index = ElementTree.parse(wind_results / "fields" / "front-3.pvd").findall("*/DataSet")
    assert [float(entry.get("timestep")) for entry in index] == [7.5, 8.0]
    assert all((wind_results / "fields" / entry.get("file")).is_file() for entry in index)
    with Image.open(wind_results / "pictures" / "animation-front-3.gif") as animation:
        assert animation.n_frames == 2

    report = page(wind_results)
    assert len(report.attributes("img", "src")) == len(list(wind_results.glob("pictures/*"))) == 6
    assert "h is 12.5 W/(m² K) on the face that meets the wind and 6.25" in report.text
    assert "12.50 ± 0.21" in report.text
    assert "12.00 12.50 12.70 2.26 12.86 3.60 1.60" in report.text
    assert "Nu = 0.5000 Re^0.5000 (rms residual 0.0 %). Best correlation: near" in report.text
    assert "near 10.0 +10.0 +10.0 * +10.0 Re to 1e5 far 100.0" in report.text
    if warnings and not (find_library("OSMesa") or find_library("EGL_mesa")):
        pytest.skip("this machine has no OpenGL, so PyVista was not tested")
    assert warnings == []


@pytest.mark.skipif(sys.platform != "linux", reason="hides libraries from Linux's loader")
def test_without_opengl_matplotlib_draws_the_same(wind_results, tmp_path, page, monkeypatch):
    for name in ("EGL.so", "EGL.so.1", "OSMesa.so", "OSMesa.so.6", "OSMesa.so.8"):
        (tmp_path / f"lib{name}").touch()
    monkeypatch.setenv("LD_LIBRARY_PATH", str(tmp_path))
    monkeypatch.delenv("DISPLAY", raising=False)
    (warning,) = render(wind_results)
    assert "Matplotlib drew them" in warning and warning in page(wind_results).text
    assert_bands_are_in_place(wind_results)


def test_a_process_that_hangs_is_given_up(wind_results, monkeypatch):
    for name in ("_START_PATIENCE", "_FIELD_PATIENCE", "_PATIENCE_PER_BYTE"):
        monkeypatch.setattr(field_process, name, 0.0)
    with field_process.painting(views_of(Saved(wind_results))[:1], wind_results) as finish:
        (warning,) = finish()
    assert "did not finish" in warning
    assert_bands_are_in_place(wind_results)


def test_damaged_files_cost_only_their_own_pictures(wind_results, page, monkeypatch):
    monkeypatch.setattr(sys, "executable", str(wind_results / "no-python"))
    (wind_results / "fields" / "front-3.vtu").write_text("junk")
    (wind_results / "fields" / "front-3" / "frame-1.vtu").unlink()
    (wind_results / "history" / "front-3.csv").unlink()
    warnings = " ".join(render(wind_results))
    assert "front-3.vtu is damaged" in warnings and "frame-1.vtu is missing" in warnings
    assert "history-front-3.png" in warnings and "OpenGL" not in warnings
    assert str(wind_results) not in warnings
    assert len(page(wind_results).attributes("img", "src")) == 2


def test_a_summary_cannot_name_a_file_outside_its_folder(wind_results):
    with pytest.raises(ValueError, match="outside"):
        Saved(wind_results).path("../other.csv")


def test_streamlines_of_a_vortex_are_circles_even_when_stretched(sheet, tmp_path):
    from pvtherm.postprocess.contours.paint_pyvista import streamlines

    sheet(lambda x, y: x, lambda x, y: (1 - y, x - 2)).write(tmp_path / "vortex.vtu")
    field, window = read_field(tmp_path / "vortex.vtu"), Window((0, 4, 0, 2), (2.0, 3.0))
    points, velocity = window.place(field.points), window.turn(field.velocity)
    plane = Plane(window.size, points, field.triangles, field.triangles, points[:, 0], velocity)
    metres = [path / window.scales - (2, 1) for path in streamlines(plane)]
    inner = [path for path in metres if np.hypot(*path.T).max() < 0.85]  # clear of the rim's cells
    assert len(inner) >= 3
    for path in inner:
        assert np.ptp(np.hypot(*path.T)) < 0.01
        assert (np.diff(np.unwrap(np.arctan2(path[:, 1], path[:, 0]))) > 0).all()


@pytest.mark.parametrize("side", [1, -1])
def test_the_close_up_lays_the_panel_level_with_its_front_up(tmp_path, side):
    along, normal = np.array([side * 0.8, 0.6]), np.array([-side * 0.6, 0.8])
    rows = ["face,position,x,y"]
    for face, offset in [("front", 0.02), ("back", -0.02)]:
        for position in (0.1, 1.9):
            x, y = (0, 1) + position * along + offset * normal
            rows.append(f"{face},{position},{x},{y}")
    (tmp_path / "profile.csv").write_text("\n".join(rows))
    window = field_picture._close_up(tmp_path / "profile.csv")
    foot, top, sky = window.place(np.add((0, 1), [0 * along, 2 * along, along + 0.05 * normal]))
    assert [foot[1], top[1]] == pytest.approx([window.size[1] / 2] * 2) and sky[1] > top[1]
    assert foot[0] + top[0] == pytest.approx(window.size[0])
    assert np.sign(top[0] - foot[0]) == side  # the wind still comes from the left


def test_a_long_thin_frame_is_stretched_and_says_by_how_much():
    thin, square = field_picture._whole((0, 2, 0, 0.01)), field_picture._whole((0, 2, 0, 1))
    stretch = thin.size[1] / 0.01 / (thin.size[0] / 2)
    assert f"stretched {stretch:.0f}" in field_picture._note(thin, close=False)
    assert field_picture._note(square, close=False) == ""


def test_scales_cover_any_values_and_grow_steadily_lighter_or_darker():
    rng = np.random.default_rng(0)
    for _ in range(60):
        values = rng.choice([-1, 0, 1]) * 10 ** rng.uniform(-2, 2) * rng.random(20)
        for scale in (field_scale.from_air(values), field_scale.linear("", values, "inferno")):
            slack = 0.01 * np.ptp(scale.levels)
            assert (
                scale.levels[0] - slack <= values.min() <= values.max() <= scale.levels[-1] + slack
            )
            assert (np.diff(scale.levels) > 0).all() and len(scale.levels) == len(scale.colours) + 1
            lightness = np.diff(scale.colours[:, :3] ** 2.2 @ [0.2126, 0.7152, 0.0722])
            assert (lightness > 0).all() or (lightness < 0).all()
            assert np.abs(scale.colours[:, :3] - to_rgb(field_picture.BODY)).max(axis=1).min() > 0.1


def test_many_runs_are_spread_from_first_to_last():
    shown = pictured(list(range(200)))
    assert len(set(shown)) == 12 and (shown[0], shown[-1]) == (0, 199)
