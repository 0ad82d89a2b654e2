"""Keys and values that are nested beyond any case's need."""

import pytest

from pvtherm.case.file import parse_overrides, read_case, with_overrides
from pvtherm.errors import InputError

DEEP = ".".join(["key"] * 700)


@pytest.mark.parametrize(
    "text",
    [
        f"{DEEP} = 1",
        f"[{DEEP}]",
        f"[[{DEEP}]]",
        f"site = {{ {DEEP} = 1 }}",
        "site = " + "[" * 700 + "]" * 700,
        "site = " + "{a = " * 200 + "1" + "}" * 200,
    ],
    ids=["key", "table", "array of tables", "inline key", "lists", "inline tables"],
)
def test_a_deeply_nested_file_is_refused(tmp_path, text):
    (tmp_path / "case.toml").write_text(text)
    with pytest.raises(InputError, match=r"case\.toml.*(parts|nested too deeply)"):
        read_case(tmp_path / "case.toml")


@pytest.mark.parametrize("setting", [f"{DEEP}=1", f"site={{ {DEEP} = 1 }}"], ids=["key", "value"])
def test_a_deeply_nested_setting_is_refused(setting):
    with pytest.raises(InputError, match="nested too deeply"):
        with_overrides({}, parse_overrides([setting]))
