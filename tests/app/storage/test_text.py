"""Decoding users' files."""

import pytest

from pvtherm.errors import InputError
from pvtherm.storage.text import read_text

TEXT = "tilt = 25 # °, Zürich\nazimuth = 180\n"


@pytest.mark.parametrize(
    "codec", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(tmp_path, codec, line_end):
    (tmp_path / "file").write_bytes(TEXT.replace("\n", line_end).encode(codec))
    assert read_text(tmp_path / "file") == TEXT


def test_refusals(tmp_path):
    (tmp_path / "file").write_text(TEXT, encoding="utf-8")
    for path, options, message in [
        (tmp_path / "none", {}, "does not exist"),
        (tmp_path, {}, "not a file"),
        (tmp_path / "file", {"max_bytes": 5}, "limit"),
        (tmp_path / "file", {"encoding": "ascii"}, "not valid ascii"),
    ]:
        with pytest.raises(InputError, match=message):
            read_text(path, **options)
