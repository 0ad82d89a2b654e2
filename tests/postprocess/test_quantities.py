import numpy as np
import pytest

from pvtherm.postprocess.contours.views import slug
from pvtherm.postprocess.quantities import MISSING, TIMES, number, stated, typeset, typeset_label
from pvtherm.postprocess.report.document import tabulate

MINUS = "\N{MINUS SIGN}"


@pytest.mark.parametrize(
    ("value", "spec", "text"),
    [
        (0.031534, 3, "0.0315"),
        (9.996, 3, "10.0"),
        (1234.2, 3, "1,234"),
        (-2.5e-7, 2, f"{MINUS}2.5{TIMES}10⁻⁷"),
        (1.504e6, 3, f"1.50{TIMES}10⁶"),
        (-0.004, "+.1f", "0.0"),
        (18630.0, ",d", "18,630"),
        (None, 3, MISSING),
        (float("nan"), ".1f", MISSING),
    ],
)
def test_numbers(value, spec, text):
    assert number(value, spec) == text


def test_a_number_reads_back_to_its_significant_digits():
    plain = str.maketrans(f"{MINUS}⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "--0123456789", ",")
    rng = np.random.default_rng(1)
    for value in rng.normal(size=500) * 10 ** rng.uniform(-9, 9, 500):
        text = number(value, 3).replace(f"{TIMES}10", "e").translate(plain)
        assert float(text) == pytest.approx(value, rel=5e-3, abs=0)


def test_units_follow_the_scale_of_their_numbers():
    assert stated("energy_wh", 455125).split() == ["455.1", "kWh"]
    assert stated("gain_fraction", 0.166).split() == ["+16.6", "%"]
    table = tabulate("", [{"energy_wh": 455125, "gain_wh": 900}], ["energy_wh", "mass", "gain_wh"])
    assert [column.unit for column in table.columns] == ["kWh", "kWh"]
    assert list(table.rows[0]) == ["455.1", "0.900"]


def test_units_are_typeset_and_no_axis_is_without():
    assert [typeset(unit) for unit in ("C", "W/(m2 K)", "m3/s")] == ["°C", "W/(m² K)", "m³/s"]
    assert typeset_label("Re") == "Re (dimensionless)"
    assert typeset_label("x / (Dh Re)") == "x / (Dh Re) (dimensionless)"
    assert typeset_label("h (W/(m2 K))") == "h (W/(m² K))"


def test_file_names_keep_no_separators():
    assert slug("../a\\b: <c>?.gain_wh") == "a-b-c-.gain_wh"
