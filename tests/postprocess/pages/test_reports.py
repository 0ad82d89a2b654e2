"""Reports of real runs."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import matplotlib as mpl
import numpy as np
import pandas as pd
import pytest

import pvtherm
from pvtherm.outcome import Outcome
from pvtherm.postprocess.charts import style
from pvtherm.postprocess.pages.compose import compose
from pvtherm.postprocess.render import render
from pvtherm.postprocess.report.html import write_page
from pvtherm.postprocess.saved import Saved
from pvtherm.results import save_results

ROOT = Path(__file__).parents[3]
HOSTILE = r"_<i>$\x$ & {{ 7*7 }} 冷"
QUICK = {"convection.model": "mcadams"}


def figures(folder):
    """Each chart of a report, by file name, with the page written but no pixels made."""
    saved = Saved(folder)
    report, drawn = compose(saved), {}
    with style.styled():
        for picture in report.pictures():
            if picture.draw:
                picture.draw(drawn.setdefault(picture.file, style.new_figure()))
    write_page(report, saved, [])
    assert ("section.png" in drawn) == (saved.summary["study"] != "verify")
    for name in [name for name in drawn if name.startswith(("section", "cooler"))]:
        sketch = drawn.pop(name)  # it has dimensions in place of axes
        assert (
            sum(
                bool(re.search(r"\d m?m", x.get_text())) for axes in sketch.axes for x in axes.texts
            )
            >= 2
        )
    return drawn


def assert_axes_have_units(drawn):
    for name, figure in drawn.items():
        labels = {text for axes in figure.axes for text in (axes.get_xlabel(), axes.get_ylabel())}
        labels -= {"", "Month", "Year"}
        assert labels and all(re.search(r"\(.+\)", label) for label in labels), name


def assert_documented(folder):
    """Every key and column that is not one of the user's names is in the manual."""
    manual = "".join((ROOT / "docs" / x).read_text("utf-8") for x in ("results.md", "weather.md"))
    named = set(re.findall(r"`(?:NAME\.|roof\.)?(\w+)`", manual))

    def keys(value, parent=""):
        if isinstance(value, list):
            return {key for item in value for key in keys(item, parent)}
        if not isinstance(value, dict):
            return set()
        own = set() if parent in ("designs", "masses", "settings", "sensitivities") else set(value)
        return own.union(*(keys(item, key) for key, item in value.items()))

    found = keys(json.loads((folder / "summary.json").read_text("utf-8")))
    for path in [*folder.glob("*.csv"), *folder.glob("profiles/*.csv")]:
        found |= set(pd.read_csv(path, nrows=0).columns) if path.name != "sweep.csv" else set()
    assert {key.rpartition(".")[2] for key in found} - named == set()


@pytest.fixture(scope="module")
def cooled(tmp_path_factory):
    """Two months with measurements, and two coolers of which one loses energy."""
    folder = tmp_path_factory.mktemp("case") / "<b>&amp;"
    folder.mkdir()
    times = pd.date_range("2024-06-01", "2024-07-31", freq="3h", tz="UTC")
    sun = np.where(times.day == 9, 1000, 700) * np.sin((times.hour - 6) * np.pi / 12).to_numpy()
    weather = {"poa_global": sun.clip(0), "temp_air": 25, "wind_speed": 2}
    weather |= {"temp_module": 25 + sun.clip(0) / 30, "Rig": 25 + sun.clip(0) / 40}
    pd.DataFrame(weather, times).to_csv(folder / "weather.csv", index_label="time")
    (folder / "case.toml").write_text(
        '[weather]\nfile = "weather.csv"\n'
        '[cooling.good]\nmeasured = "Rig"\nwind_exposure = 1\n'
        'type = "fins"\ncoefficients = "correlation"\n'
        f"[cooling.'{HOSTILE}']\n"
        'type = "fins"\ncoefficients = "correlation"\ncontact_resistance = 0.05\nfin_count = 2\n',
        "utf-8",
    )
    results = pvtherm.run(folder, QUICK, plots=False)
    with mpl.rc_context({"text.usetex": True}):  # a user's own settings must not matter
        assert render(results.folder) == []
        assert mpl.rcParams["text.usetex"]
    return results


def test_the_answer_comes_first_and_nothing_is_fetched(cooled, page):
    report = page(cooled.folder)
    order = ["answer", "details", "inputs", "convergence", "warnings", "sources"]
    assert report.attributes("section", "id") == order
    links = [v for _, held in report.elements for k, v in held.items() if k in ("src", "href")]
    assert all(link.startswith(("data:", "#")) for link in links)
    assert len(report.attributes("img", "src")) == len(list(cooled.folder.glob("pictures/*")))
    assert all(warning in report.text for warning in cooled["warnings"])
    assert all(source["detail"] in report.text for source in cooled["sources"])
    assert "temperature_coefficient -0.45 %/K" in report.text and "h_front" not in report.text
    assert_documented(cooled.folder)


def test_the_answer_gives_the_yield_and_names_a_cooler_that_loses(cooled, page):
    answer = page(cooled.folder).text.partition("Designs by net gain")[0]
    assert f"yields {cooled['designs']['uncooled']['energy_wh'] / 1000:.4g} kWh" in answer
    assert (
        "The best cooler that can be built, “good”, gains" in answer
        and f"“{HOSTILE}” loses energy" in answer
    )
    assert f"RMSE is {cooled['measured']['models']['pvtherm']['rmse']:.2f} K" in answer
    assert "The hottest day: 2024-06-09" in page(cooled.folder).text


def test_users_text_stays_text(cooled, page):
    report = page(cooled.folder)
    assert "<b>&amp;" in report.text and not {"b", "i", "script"} & set(dict(report.elements))
    assert all(re.fullmatch(r"[a-z\d-]+\.png", p.name) for p in cooled.folder.glob("pictures/*"))


def test_charts_have_units_and_show_the_saved_numbers(cooled, tmp_path):
    drawn = figures(shutil.copytree(cooled.folder, tmp_path / "copy"))
    assert_axes_have_units(drawn)
    bars = [bar.get_height() for bar in drawn["monthly-loss.png"].axes[0].patches]
    assert bars == pytest.approx([month["thermal_loss_wh"] / 1000 for month in cooled["monthly"]])
    key = drawn["day-power.png"].legends[0].get_texts()[-1]
    assert key.get_text().endswith(HOSTILE) and not key.get_parse_math()


@pytest.mark.skipif(not shutil.which("chromium"), reason="Chromium is not installed")
def test_in_chromium_the_page_fits_a_desktop_and_a_phone(cooled, tmp_path):
    source = (cooled.folder / "report.html").as_uri()
    (tmp_path / "frames.html").write_text(
        "".join(f'<iframe src="{source}" width="{width}"></iframe>' for width in (1280, 360))
        + """<pre></pre><script>onload = () => document.querySelector("pre").textContent =
        JSON.stringify([...document.querySelectorAll("iframe")].map(({contentDocument: d}) => [
            d.documentElement.scrollWidth - d.documentElement.clientWidth,
            [...d.images].filter(image => !image.naturalWidth).length,
            new Set([...d.images].map(image => image.x)).size]))</script>"""
    )
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking "
    flags += "disable-component-update disable-sync allow-file-access-from-files dump-dom"
    flags += " no-sandbox" * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command = ["chromium", *(f"--{flag}" for flag in flags.split())]
    command += [f"--user-data-dir={tmp_path / 'profile'}", (tmp_path / "frames.html").as_uri()]
    shown = subprocess.run(command, capture_output=True, text=True, timeout=120).stdout
    overflow_broken_columns = json.loads(re.search("<pre>(.*?)</pre>", shown)[1])
    assert overflow_broken_columns == [[0, 0, 2], [0, 0, 1]]


@pytest.mark.parametrize("rows", ["12:00,800", "01:00,0 02:00,0", "10:00,800 11:00, 12:00,700"])
def test_one_row_or_a_night_or_a_gap(small_case, page, rows):
    lines = [f"2024-06-21 {row},25,2" for row in rows.split()]
    (small_case / "weather.csv").write_text(
        "\n".join(["time,poa_global,temp_air,wind_speed", *lines])
    )
    folder = pvtherm.run(small_case, {"module.power": 250}, plots=False).folder
    assert len(figures(folder)) == 4
    assert not re.search(r"\b(nan|None|inf)\b(?!\.)", page(folder).text)


def test_the_loop_and_its_sizing(cli, tmp_path, page):
    case = ROOT / "cases" / "thermosiphon"
    loop = pvtherm.run(case, out=tmp_path / "loop", plots=False)
    drawn = figures(loop.folder)
    assert_axes_have_units(drawn)
    ladder = [text.get_text().split() for text in drawn["resistances.png"].axes[1].texts]
    assert ["cells", "47.7", "°C"] in ladder and ["sink", "35.0", "°C"] in ladder
    assert "The largest resistance is the air side" in page(loop.folder).text
    assert_documented(loop.folder)

    settings = ["--set", "size.confirm=false", "--set", "size.bounds={elevation=[0,1]}"]
    cli("size", case, *settings, "--no-plots", "--out", tmp_path / "size")
    assert_axes_have_units(figures(tmp_path / "size"))
    assert pvtherm.load_results(tmp_path / "size")["verdict"] in page(tmp_path / "size").text
    assert_documented(tmp_path / "size")


def test_the_verdict_has_one_unit_and_never_leads_with_what_bursts(tmp_path, page):
    wetted = {"type": "channel", "coefficients": "correlation", "control": "gain"}
    loop = {"type": "thermosiphon", "absorber": {}, "coefficients": "correlation", "cost": 900}
    loop |= {"cooler": {"wind_exposure": 0.5}}
    keys = {"cooling": {"wet": wetted, "loop": loop}, "economics.electricity_price": 0.2}
    keys |= {"weather.file": "pvlib:12839.tm2", "convection.model": "flat_plate"}
    results = pvtherm.run(ROOT / "cases" / "typical-year", keys, out=tmp_path, plots=False)
    assert_axes_have_units(figures(results.folder))
    text = page(results.folder).text
    answer = text.partition("Designs by net gain")[0]
    assert results["ranking"][0] == "wet" and "can be built, “loop”, gains" in answer
    assert "“wet” cannot be built: it bursts" in answer and "assumed to be shaded" in answer
    assert "kWh" in answer and not re.search(r"\sWh", answer)
    assert re.search("Laminate.*Bond.*Sheet.*Liquid film.*Warming.*Circulation.*Air side", text)
    assert "fraction 0.3" in text
    assert_documented(results.folder)


def test_a_roof_and_the_sizing_of_its_gap(cli, tmp_path, page):
    case = ROOT / "cases" / "rooftop"
    roof = pvtherm.run(case, QUICK, out=tmp_path / "roof", plots=False)
    assert_axes_have_units(figures(roof.folder))
    assert f"T98 is {roof['designs']['uncooled']['t98']:.1f} °C" in page(roof.folder).text
    assert_documented(roof.folder)

    cli("size", case, "--set", "convection.model=mcadams", "--no-plots", "--out", tmp_path / "gap")
    drawn = figures(tmp_path / "gap")
    assert_axes_have_units(drawn)
    (legend,) = drawn["gap-temperature.png"].legends
    assert "IEC TS 63126" in [text.get_text() for text in legend.texts]
    assert_documented(tmp_path / "gap")


@pytest.mark.parametrize(
    ("case", "overrides", "words"),
    [
        ("plate-channel", {"channel.gap": [0.01, 0.02]}, "10 to 20 mm apart"),
        ("fin-sink", {}, "Two coupled 2D sections"),
    ],
)
def test_ducts(tmp_path, page, case, overrides, words):
    overrides = overrides | {"mesh.refine": 0.4}
    results = pvtherm.run(ROOT / "cases" / case, overrides, out=tmp_path, plots=False, jobs=1)
    assert_axes_have_units(figures(results.folder))
    assert words in page(results.folder).text
    assert_documented(results.folder)


def test_a_sweep_draws_a_line_for_each_other_value_and_lists_failures(cli, small_case, page):
    with (small_case / "case.toml").open("a") as case:
        case.write('[sweep]\noutputs = ["temp_cell_max"]\n[sweep.vary]\n')
        case.write('"convection.h_front" = [20, 10, -1]\n"convection.h_back" = [10, 20]\n')
    cli("sweep", small_case, "--no-plots", "--jobs", 1, "--out", small_case / "out")
    (figure,) = figures(small_case / "out").values()
    for line, h_back in zip(figure.axes[0].lines, (10, 20), strict=True):
        assert list(line.get_xdata()) == [10, 20]
        assert line.get_ydata() == pytest.approx(25 + 720 / (np.array([10, 20]) + h_back), abs=0.01)
    text = page(small_case / "out").text
    assert "2 of them failed" in text and "These results are incomplete" in text
    assert "convection.h_front" in text.partition("Failed points")[2]
    assert_documented(small_case / "out")


def test_verification_shows_a_miss_and_a_failed_solve(tmp_path, page):
    check = {"quantity": "Nu", "reference": 2.0, "result": 2.5, "verdict": "miss"}
    check |= {"error_text": "+25.00 %", "tolerance_text": "1 %"}
    series = [{"name": "error", "x": [1, 2], "y": [1e-2, 1e-3], "markers": True}]
    chart = {"title": "Order", "x_label": "Cell (m)", "y_label": "Error", "log": True}
    common = {"source": "Exact.", "method": "Solved.", "passed": False, "checks": []}
    benchmarks = [
        common | {"name": "one", "title": "One", "failure": None, "checks": [check]}
        | {"charts": [chart | {"series": series}]},
        common | {"name": "two", "title": "Two", "failure": "it diverged", "charts": []},
    ]  # fmt: skip
    summary = {"tier": "quick", "counts": {"pass": 0, "miss": 2, "info": 0}}
    save_results(Outcome(summary | {"benchmarks": benchmarks}), tmp_path, "Checks", "verify")
    assert render(tmp_path) == [] and (tmp_path / "pictures" / "one-1.png").is_file()
    text = page(tmp_path).text
    assert "0 of 2 checks pass" in text and "missed: One; Two." in text
    assert "Nu 2.000 2.500 +25.00 % 1 % miss two it diverged" in text


def test_results_of_format_1_can_still_be_drawn(tmp_path, page):
    folder = shutil.copytree(ROOT / "tests/released/format-1/constant", tmp_path / "old")
    assert len(figures(folder)) == 4 and "the uncooled module yields" in page(folder).text
