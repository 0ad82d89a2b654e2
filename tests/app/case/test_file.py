"""Case files as people type and save them."""

import tomllib

import numpy as np
import pytest

from pvtherm.case.examples import example_names
from pvtherm.case.file import dump_case, load_case, parse_case, parse_overrides
from pvtherm.errors import InputError
from pvtherm.runtime.limits import MAX_CASE_BYTES

CLEAN = """\
# Dach, 25\u00b0
study = "energy"
[module]
length = 1.675
temperature_coefficient = -0.4
insulated_back = true
[mounting]
tilt = 32.5
clearance = 0.6
[weather]
file = "data/new/tmy.csv"
"""


@pytest.fixture
def load(tmp_path):
    def write_and_load(text, *settings, encoding="utf-8"):
        (tmp_path / "case.toml").write_bytes(text.encode(encoding))
        return load_case(tmp_path, parse_overrides(settings))[0]

    return write_and_load


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_encodings_and_line_ends(load, encoding, newline):
    assert load(CLEAN.replace("\n", newline), encoding=encoding) == load(CLEAN)


@pytest.mark.parametrize(
    ("clean", "typed"),
    [
        ("32.5", "32,5  # degrees"),
        ("32.5", '"32,5"'),
        ("1.675", "1,675"),  # 1675 m is no module
        ("0.6", ".6"),
        ("-0.4", "\u22120,4"),
        ("true", "True"),
        ("tilt", "Tilt"),
        ("[mounting]", "[MOUNTING]"),
        ("insulated_back", "insulated-back"),
        ('"energy"', "\u201cEnergy\u201d"),
        ("tilt = ", "tilt\u00a0=\u00a0"),
        ("data/new/tmy.csv", r"data\new\tmy.csv"),  # TOML would read a newline and a tab
    ],
)
def test_typed_forms_give_the_clean_case(load, clean, typed):
    assert load(CLEAN.replace(clean, typed)) == load(CLEAN)


def test_a_windows_path_that_is_not_toml(load):
    case = load('[weather]\nfile = "C:\\Users\\me\\x.csv"')
    assert case.weather.file == "C:/Users/me/x.csv"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("[mounting]\ntlit = 3", ["mounting.tlit", "Did you mean mounting.tilt?"]),
        ("[mountng]\ntilt = 3", ["Did you mean mounting?"]),
        ("[module]\ntilt = 3", ["module.tilt", "under [mounting]"]),
        ("[module]\nstudy = 'wind'", ["top of the file"]),
        ("[mounting]\ntilt = 3\nTILT = 4", ["repeats tilt"]),
        ("study = 'wnid'", ['Did you mean "wind"?']),
        ("[mounting]\ntilt = 95", ["mounting.tilt = 95", "at most 90"]),
        ("[mounting]\ntilt = nan", ["mounting.tilt", "finite"]),
        ("[mounting]\ntilt = true", ["mounting.tilt", "number"]),
        ("[mounting]\ntilt = [1, 2]", ["mounting.tilt", "number"]),
        ("[mounting]\nclearance = 600", ["millimetres, write 0.6"]),
        ("[mounting]\nchord = 3\npitch = 2", ["mounting.pitch"]),
        ("[balance]\ninitial_temperature = 298.15", ["kelvin, write 25"]),
        ("[module]\nabsorptance = 90", ["per cent, write 0.9"]),
        ("[module]\ntemperature_coefficient = 0.45", ["temperature_coefficient", "-0.45"]),
        ("[module]\ntemperature_coefficient = -0.0045", ["temperature_coefficient", "-0.45"]),
        ("[module]\ntemperature_coefficient = 0.0045", ["temperature_coefficient", "-0.45"]),
        ("[site]\naltitude = 1,500", ["site.altitude", "1.5 or 1500"]),
        ("[site]\ntimezone = 'Berlin'", ["site.timezone", "Europe/Berlin"]),
        ("[sweep.vary]\n'mounting.chord' = [1,5, 2,5]", ["line 2", "decimal commas"]),
        ("[sweep.vary]\nmounting.tilt = {min = 9, max = 1}", ["mounting.tilt", "less than max"]),
        ("[cooling]\ntype = 'fins'", ["[cooling.my_design]"]),
        ("[cooling.uncooled]\ntype = 'fins'", ['cannot be named "uncooled"']),
        ("[cooling.a]\ntype = 'fin'", ["cooling.a.type", 'Did you mean "fins"?']),
        ("[cooling.a]\ntype = 'fins'\nfin_hieght = 1", ["mean cooling.a.fin_height?"]),
        ("[wind]\nspeed = 1,5", ["wind.speed", "[1, 5]", "1.5"]),
        ("[mounting]\nchord = 2 m", ["line 2", "without a unit"]),
        ("study = wind", ["line 1", "quotes"]),
        ("[mounting]\ntilt = 1\ntilt = 2\n", ["line 3", "twice"]),
        ("mounting = 3", ["mounting", "table"]),
        ("format_version = 2\nnovelty = 1", ["format_version = 2", "Upgrade"]),
        ("a = " + "[" * 5000, ["nested"]),
        ("#" * (MAX_CASE_BYTES + 1), ["limit"]),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_slips_are_named(load, text, expected):
    with pytest.raises(InputError) as refusal:
        load(text)
    for words in ["case.toml", *expected]:
        assert words in str(refusal.value)


@pytest.mark.parametrize(("typed", "hours"), [("-7", -7), ("'UTC+1'", 1), ("'-03:30'", -3.5)])
def test_time_zone_offsets(load, typed, hours):
    assert load(f"[site]\ntimezone = {typed}").site.timezone == hours


def test_overrides(load):
    case = load(
        CLEAN.replace("tilt", "Tilt"),
        "mounting.tilt=10",
        "module.length = 1,9",
        "convection.model=mcadams",
        "wind.onto=[front,back]",
        'sweep.vary."site.altitude"=[0, 900]',
    )
    assert (case.mounting.tilt, case.mounting.clearance, case.mounting.chord) == (10, 0.6, 1.9)
    assert (case.convection.model, list(case.wind.onto)) == ("mcadams", ["front", "back"])
    assert case.sweep.vary == {"site.altitude": [0, 900]}


def test_overrides_remove_keys(load):
    assert load(CLEAN, "mounting.tilt=default").mounting.tilt == 25
    surface = load("[surface]\nirradiance = 800", "surface.temperature=30").surface
    assert (surface.temperature, surface.irradiance) == (30, None)
    with pytest.raises(InputError, match="not both"):
        load("", "surface.temperature=30", "surface.irradiance=800")


@pytest.mark.parametrize("setting", ["mounting.tilt", "=3", "mounting.tilt.x=1", "mounting.tit=1"])
def test_bad_overrides(load, setting):
    with pytest.raises(InputError, match=setting.partition("=")[0] or "KEY"):
        load(CLEAN, setting)


@pytest.mark.parametrize("example", example_names())
def test_a_resolved_case_reads_back_the_same(example, request):
    case, _ = load_case(request.config.rootpath / "cases" / example)
    assert parse_case(tomllib.loads(dump_case(case))) == case


def test_any_wrong_value_is_refused_without_a_crash():
    rng = np.random.default_rng(1)
    tables = parse_case({"cooling": {"a": {"type": "thermosiphon"}}}).model_dump(mode="json")
    odd = [True, -1, 0, 1e308, 10**400, "", "1,5", "x", [], [[1]], [-1, "x"], {}, {"a": {}}]
    refused = 0
    for _ in range(600):
        data = node = {}
        level = tables
        while True:
            name = str(rng.choice(list(level)))
            level = level[name]
            if not (isinstance(level, dict) and level and rng.random() < 0.9):
                break
            node = node.setdefault(name, {"type": level["type"]} if "type" in level else {})
        node[name] = odd[rng.integers(len(odd))]
        try:
            parse_case(data)
        except InputError as error:
            assert next(iter(data)) in str(error)
            refused += 1
    assert refused > 400
