"""Write a weather file and load it, as a case would."""

import pytest

from pvtherm.case.file import parse_case
from pvtherm.weather.load import load_weather


@pytest.fixture
def load(tmp_path):
    """Load text, bytes or a path. Keywords are keys of [weather], but for site and mounting."""

    def run(content, site=None, mounting=None, **weather):
        if isinstance(content, str | bytes):
            file = tmp_path / "weather.csv"
            file.write_bytes(content.encode() if isinstance(content, str) else content)
            content = file
        tables = {"site": site or {}, "mounting": mounting or {}}
        case = parse_case({"weather": {"file": str(content), **weather}, **tables})
        return load_weather(case, tmp_path)

    return run
