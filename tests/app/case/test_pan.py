"""PVsyst's module files, as editors and other locales leave them."""

import re

import pytest

from pvtherm.case.file import parse_case
from pvtherm.errors import InputError

PAN = """PVObject_=pvModule
  PVObject_Commercial=pvCommercial
    Width=1.096
    Height=2.384
    Remarks, Count=1
      Str_1
    End of Remarks
  End of PVObject pvCommercial
  PNom=555.0
  BifacialityFactor=0.750
  muPmpReq=-0.310
End of PVObject pvModule
"""


def module(folder, text):
    (folder / "maker.PAN").write_text(text)
    return parse_case({"module": {"file": "maker.PAN"}}, folder=folder).module


@pytest.mark.parametrize(
    "text",
    [
        PAN,
        PAN.replace("  ", "     "),
        PAN.replace("  ", "\t"),
        PAN.replace("  ", ""),
        PAN.replace("=", " = "),
        re.sub(r"(?<=\d)\.", ",", PAN),
    ],
    ids=["as saved", "wider", "tabs", "flush", "spaced", "decimal commas"],
)
def test_indentation_and_decimal_mark_do_not_matter(tmp_path, text):
    found = module(tmp_path, text)
    assert (found.length, found.width, found.power) == (2.384, 1.096, 555)
    assert (found.temperature_coefficient, found.bifaciality) == (-0.31, 0.75)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("555.0", "high", r'maker\.PAN, line 9: PNom is "high"'),
        ("2.384", "2384", r"(?s)module\.length.*comes from maker\.PAN, where length is Height"),
        ("=pvModule", "=pvGInverter", r"maker\.PAN is not a module's"),
        ("  PNom=555.0\n", "", r"maker\.PAN has no PNom\. Give module\.power"),
        ("  PNom=555.0\n", "PNom=555\nPNom=560\n", "PNom on lines 9 and 10"),
    ],
)
def test_a_fault_in_the_file_is_laid_to_the_file(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        module(tmp_path, PAN.replace(old, new))
