"""TOML as people type it: Windows paths, decimal commas, curly quotes and capital True."""

import re
import tomllib
from collections.abc import Mapping
from typing import Any

from pvtherm.errors import InputError

_ASSIGNMENT = re.compile(r"""(\s*[\w."' -]+=\s*)(.*?)(\s*)""")
_COMMENT = r"(\s*(?:#.*)?)"
_QUOTED_PATH = re.compile(r'''(\bfile"?\s*=\s*)"([^"]*\\[^"]*)"''', re.IGNORECASE)
_UNICODE_ESCAPE = re.compile(r"\\u[0-9a-fA-F]{4}")
_COMMA_NUMBER = re.compile(r"([+-]?\d+,\d+(?:[eE][+-]?\d+)?)" + _COMMENT)
_BARE_POINT = re.compile(r"([+-]?)(\.\d+)" + _COMMENT)
_BOOLEAN = re.compile(r"(true|false)" + _COMMENT, re.IGNORECASE)
_AMBIGUOUS_LIST = re.compile(r"\[[^\]\"'#]*(\d,\d[^\]\"'#]*\d, +[-\d]|\d, +[^\]\"'#]*\d,\d)")
_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("\u201c\u201d\u201e", '"')
    | dict.fromkeys("\u2018\u2019", "'")
    | dict.fromkeys("\u2212\u2013", "-")
    | dict.fromkeys("\u00a0\u202f\u3000", " ")
    | dict.fromkeys("\u200b\ufeff\x1a", "")
)
DEEPEST = 32  # tables and lists within each other; a case needs under ten
_DEEP_KEY = re.compile(rf"""[\s\[]*+(?:(?:[\w-]++|"[^"]*+"|'[^']*+')\s*+\.\s*+){{{DEEPEST}}}""")
_LONGEST_LINE = 10_000  # longer ones were written by a program, and need no mending


def parse_toml(text: str, name: str) -> dict[str, Any]:
    """Parse a file's text. Raise InputError, with the line and a remedy, if it is not TOML."""
    lines = re.split(r"\r*\n|\r", text)
    for number, line in enumerate(lines, start=1):
        if _DEEP_KEY.match(line):  # the parser's time grows with the square of its length
            raise InputError(
                f"{name}, line {number}: the key has over {DEEPEST} parts. A case's keys are "
                "short, as in mounting.tilt."
            )
        if len(line) < _LONGEST_LINE and _AMBIGUOUS_LIST.search(line.partition("#")[0]):
            raise InputError(
                f"{name}, line {number}: {line.strip()[:80]}\n"
                "Some commas here may be decimal commas. Write decimals with a point, "
                "and put a space after every comma between values."
            )
    try:
        tables = tomllib.loads("\n".join(_mend(line) for line in lines))
    except RecursionError:
        tables = None
    except ValueError as error:
        raise InputError(_syntax_message(str(error), lines, name)) from None
    if tables is None or too_deep(tables):
        raise InputError(f"{name} is nested too deeply to be a case file.")
    return tables


def too_deep(value: object, levels: int = DEEPEST) -> bool:
    """Tell whether tables and lists lie within each other more than so many `levels` deep."""
    if not isinstance(value, Mapping | list | tuple):
        return False
    items = value.values() if isinstance(value, Mapping) else value
    return levels == 0 or any(too_deep(item, levels - 1) for item in items)


def parse_value(text: str) -> Any:
    """Read the VALUE of --set KEY=VALUE: as TOML if it is that, else as text."""
    text = text.strip()
    if "\\" in text:
        return text.strip("\"'")
    try:
        return tomllib.loads(_mend(f"value = {text}"))["value"]
    except (ValueError, RecursionError):
        if text.startswith("[") and text.endswith("]") and "[" not in text[1:]:
            return [parse_value(item) for item in text[1:-1].split(",")]  # a shell ate the quotes
        return text


def _mend(line: str) -> str:
    """Rewrite a line only where TOML would refuse it, or would misread a path's backslashes."""
    if len(line) > _LONGEST_LINE:
        return line
    line = _QUOTED_PATH.sub(_forward_slashes, line)
    if _is_toml(line):
        return line
    if line.startswith("```"):  # copied from the manual with its fence
        return ""
    line = _QUOTED_PATH.sub(_forward_slashes, line.translate(_TYPOGRAPHY))
    assignment = _ASSIGNMENT.fullmatch(line)
    if assignment is None:
        return line
    start, value, _ = assignment.groups()
    if match := _COMMA_NUMBER.fullmatch(value):
        return f'{start}"{match[1]}"'  # the schema knows whether 1,675 can mean two things
    if match := _BARE_POINT.fullmatch(value):
        return f"{start}{match[1]}0{match[2]}"
    if match := _BOOLEAN.fullmatch(value):
        return start + match[1].lower()
    return line


def _forward_slashes(match: re.Match[str]) -> str:
    path = match[2]
    if "\\" not in _UNICODE_ESCAPE.sub("", path.replace("\\\\", "")):
        return match[0]  # properly escaped
    return '{}"{}"'.format(match[1], path.replace("\\", "/"))


def _is_toml(line: str) -> bool:
    try:
        tomllib.loads(line)
    except ValueError:
        return False
    return True


def _syntax_message(error: str, lines: list[str], name: str) -> str:
    place = re.search(r"\(at line (\d+), column \d+\)", error)
    number = min(int(place[1]), len(lines)) if place else len("\n".join(lines).rstrip().split("\n"))
    line = lines[number - 1].strip()[:80]
    reason = error.partition(" (at ")[0]
    value = line.partition("=")[2].strip()
    if "overwrite" in reason or "twice" in reason:
        remedy = "This is given twice: keep one."
    elif re.match(r"[+-]?[\d.,]+\s*[^\d\s.,#;-]", value):
        remedy = "Write the number alone, without a unit or separators."
    elif re.match(r"[+-]?[\d.]+\s*[,;]", value):
        remedy = "Put a list in brackets, as in [1, 5, 10]."
    elif value[:1].isalpha():
        remedy = 'Put text in "quotes".'
    else:
        remedy = f"{reason}. A line is key = value, a [table] or a # comment."
    return f"{name}, line {number}: {line}\n{remedy}"
