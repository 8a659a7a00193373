"""Parsing TOML, with the mistakes that people make in it explained.

A pattern that scans the whole text never scans a long stretch twice, so time is linear in its size.
"""

import re
import tomllib
import unicodedata
from collections.abc import Iterator
from typing import Any

from corobeam.errors import InputError
from corobeam.files.faults import readable

MAX_NESTING = 16
MAX_DIGITS = 400

_TEXT_OR_COMMENT = re.compile(
    r"""
      "{3} (?: [^"\\]++ | \\. | "(?!"") )*+ "{0,5}
    | '{3} (?: [^']++ | '(?!'') )*+ '{0,5}
    | " (?: [^"\\\n]++ | \\[^\n] )*+ "?
    | ' [^'\n]*+ '?
    | \# [^\n]*+
    """,
    re.DOTALL | re.VERBOSE,
)
_ACCENTED = re.compile(r"\w[\u0300-\u036f]{1,4}")
_DEEP_KEY = re.compile(rf"(?:\.[^.,=\[\]\n]*+){{{MAX_NESTING}}}")
_LONG_NUMBER = re.compile(rf"\b\d\w{{{MAX_DIGITS}}}")
# In `{ a = 1,2 = 3 }` the digits after the comma are a key.
_NUMBER_WITH_COMMA = re.compile(r"= *+([-+]?+[\d.]++,\d[\w.+-]*+)(?![ \t]*+=)")
_LIST_OF_NUMBERS = re.compile(r"\[[-+\deE_.,;\s]*+\]")
_HINTS = (
    (r"^```", "remove the Markdown fence"),
    (r"^\s*\{", "this looks like JSON; write each key as name = value"),
    (r"[“”„‘’]", 'the quotes are typographic; use plain " marks'),
    (r"[−–]\s*\d", "the minus sign is typographic; use a plain -"),
    (r"[\u00a0\u202f\u200b\ufeff]", "the line has a non-breaking or invisible space; retype it"),
    (r"\d\s*;", "separate numbers with commas"),
    (r"^[^=]*[^\x00-\x7f]|^\s*\w+ +\w[^=]*=", "put a name with accents or spaces in quotes"),
    (r"[=\[,]\s*[-+]?\.\d|\d\.(?!\d)", "a number needs a digit on each side of its point"),
    (r"=\s*(True|False|TRUE|FALSE)\b", "write true and false in lower case"),
    (r"=\s*\[?\s*(?!true|false|inf|nan)[^\W\d]", "put text in quotes"),
    (r"=\s*[-+]?[\d.]+ *[^\W\deE_]", "write a number without units, and an exponent as in 2e5"),
)


def parse(text: str) -> dict[str, Any]:
    # An accent may be typed as a letter of its own, and a name must match either way.
    text = _ACCENTED.sub(lambda found: unicodedata.normalize("NFC", found[0]), text)
    code = _TEXT_OR_COMMENT.sub(_blank, text)
    _refuse_excess(code)
    if faults := list(readable(_decimal_commas(code))):
        raise InputError(*faults)
    try:
        return tomllib.loads(text)
    except ValueError as error:
        raise InputError(*readable([_syntax_fault(str(error), code.split("\n"))])) from None


def _blank(found: re.Match[str]) -> str:
    return "" if found[0].startswith("#") else '""' + "\n" * found[0].count("\n")


def _line(code: str, found: re.Match[str]) -> int:
    return code.count("\n", 0, found.start()) + 1


def _refuse_excess(code: str) -> None:
    """What would overflow the parser's stack, or take it quadratic time."""
    depth, culprit = 0, _DEEP_KEY.search(code)
    for bracket in re.finditer(r"[\[\]{}]", code):
        depth += 1 if bracket[0] in "[{" else -1
        if depth > MAX_NESTING:
            culprit = bracket
            break
    if culprit:
        raise InputError(
            f"line {_line(code, culprit)}: keys or brackets are nested more than "
            f"{MAX_NESTING} deep; look for a bracket that is not closed"
        )
    if number := _LONG_NUMBER.search(code):
        raise InputError(
            f"line {_line(code, number)}: a number has more than {MAX_DIGITS} digits; shorten it"
        )


def _decimal_commas(code: str) -> Iterator[str]:
    for found in _NUMBER_WITH_COMMA.finditer(code):
        yield (
            f"line {_line(code, found)}: {found[1][:60]} has a decimal comma or a thousands "
            "separator; write numbers as in 1234.5"
        )
    # `[0,5, 120]` is valid TOML for three numbers, but its spacing says that it means two.
    for found in _LIST_OF_NUMBERS.finditer(code):
        if re.search(r"(?<![\d.])\d++,\d++(?!\.)", found[0]) and re.search(
            r",\s++[-+\d]|\s,|;", found[0]
        ):
            yield (
                f"line {_line(code, found)}: {' '.join(found[0][:60].split())} seems to have a "
                "decimal comma; write decimals with a point, or put a space after every comma"
            )


def _syntax_fault(message: str, lines: list[str]) -> str:
    found = re.search(r" \(at line (\d+), column \d+\)$", message)
    number = int(found[1]) if found else len(lines)
    cause, line = message.partition(" (at ")[0], lines[number - 1][:500]
    if cause.startswith(("Cannot", "Duplicate")):
        return f"line {number}: a key or table is given twice; keep one"
    if re.search(r"escape|hex|backslash", cause, re.IGNORECASE):
        return f"line {number}: a backslash starts an escape; use / in a path, or 'single quotes'"
    hints = (hint for pattern, hint in _HINTS if re.search(pattern, line))
    return f"line {number}: not valid TOML ({cause}); {next(hints, 'correct the line')}"
