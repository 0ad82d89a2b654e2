"""The one decoder for text files that users supply."""

from __future__ import annotations

import codecs
import re
from pathlib import Path

from pvtherm.errors import InputError

MAX_FILE_BYTES = 2_000_000_000

_CONTROL = re.compile("[\x00-\x08\x0e-\x1a]")
_MARKS = (  # UTF-32 LE begins with the mark of UTF-16 LE, so it comes first
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


def read_text(path: Path, *, max_bytes: int = MAX_FILE_BYTES, encoding: str | None = None) -> str:
    """The text of a file, with "\\n" line ends and no byte-order mark."""
    return decode(read_bytes(path, max_bytes=max_bytes), path.name, encoding)


def read_bytes(path: Path, *, max_bytes: int = MAX_FILE_BYTES, first: int = -1) -> bytes:
    """All or the `first` bytes of a regular file, refused unread if it exceeds `max_bytes`."""
    try:
        size = path.stat().st_size
        if not path.is_file():
            raise InputError(f"{path} is not a file.")
        if size > max_bytes:
            raise InputError(
                f"{path.name} is {size / 1e6:,.1f} MB, and the limit is {max_bytes / 1e6:,.0f} MB."
            )
        with path.open("rb") as file:
            return file.read(first)
    except FileNotFoundError:
        raise InputError(f"{path} does not exist.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None


def decode(data: bytes, name: str, encoding: str | None = None) -> str:
    """Decode by byte-order mark, else as `encoding`, else as UTF-16, UTF-8 or Windows-1252."""
    marked = next((codec for mark, codec in _MARKS if data.startswith(mark)), None)
    codec = marked or encoding or _unmarked_utf16(data)
    try:
        text = data.decode(codec) if codec else _utf8_or_legacy(data)
    except (UnicodeError, LookupError):
        raise InputError(f"{name} is not valid {codec} text. Save it as UTF-8.") from None
    text = text.rstrip("\x00\x1a")  # padding from loggers, and the DOS end-of-file mark
    if len(_CONTROL.findall(text[:4096])) > len(text[:4096]) / 50 + 2:
        raise InputError(f"{name} is not a text file. Save it as UTF-8 text.")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.replace("\ufeff", "").replace("\x00", "")


def _unmarked_utf16(data: bytes) -> str | None:
    """Latin text in UTF-16 has a zero in every other byte."""
    even, odd = data[0:2000:2], data[1:2000:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > odd.count(0):
        return "utf-16-be"
    return None


def _utf8_or_legacy(data: bytes) -> str:
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")
