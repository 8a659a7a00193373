"""Users' text made safe to show, and numbers with no more digits than mean something."""

import hashlib
import math
import re
from collections.abc import Sequence

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\ud800-\udfff\ufffe\uffff]")
_LINE_END_OR_TAB = re.compile("\r?\n|[\t\u2028\u2029]")
_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
# Relative errors below this differ between machines, and say nothing.
ROUND_OFF = 1e-12


def printable(text: str) -> str:
    """One line, with control characters as escapes, which XML allows and no terminal obeys.

    Line ends and tabs are only how the text was typed, and become spaces.
    """
    if len(lines := _LINE_END_OR_TAB.split(text)) > 1:
        text = " ".join(filter(None, (line.strip(" ") for line in lines)))
    return _CONTROL.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def shortened(text: str, most: int) -> str:
    text = printable(text)
    return text if len(text) <= most else text[: most - 1] + "…"


def slug(name: str) -> str:
    """A name that is safe in a path and a URL. Different names get different slugs."""
    if re.fullmatch(r"[a-z0-9][a-z0-9_-]{0,79}", name):
        return name
    digest = hashlib.sha256(name.encode(errors="backslashreplace")).hexdigest()[:8]
    return "-".join([*re.findall(r"[a-z0-9]+", name.lower()[:60]), digest])


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def minus(number: str) -> str:
    """With a true minus sign, for a page or a figure."""
    return number.replace("-", "−")


def round_down(value: float) -> float:
    """To 1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(value))
    return power * max(it for it in (1, 2, 5) if it * power <= value * (1 + 1e-12))


def power_of_ten(exponent: int) -> str:
    return "10" + str(exponent).translate(_SUPERSCRIPT)


def _tidy(text: str) -> str:
    text = re.sub(r"e\+?(-?)0*(\d+)", r"e\1\2", text.removesuffix("."))
    return text.lstrip("-") if not re.search("[1-9]", text.partition("e")[0]) else text


def significant(value: float | None, digits: int = 6, *, zeros: bool = False) -> str:
    """With `zeros`, trailing zeros are kept, since they are then significant."""
    if value is None:
        return ""
    if not math.isfinite(value):
        return "NaN" if math.isnan(value) else str(value)
    if value == 0:
        return "0"
    if 10**digits <= abs(value) < 1e7:
        return f"{value:.0f}"
    return _tidy(f"{value:{'#' if zeros else ''}.{digits}g}")


def load_size(value: float, scaled: bool) -> str:
    """Without its sign, and with the load factor if it scales."""
    size = significant(abs(value), 4)
    return ("λ" if size == "1" else f"{size} λ") if scaled else size


def column(values: Sequence[float | None], digits: int = 6, noise: float = 0.0) -> list[str]:
    """Numbers with the same decimals, so that they align. Those below `noise` are zero."""
    clean = [0.0 if it is not None and abs(it) <= noise else it for it in values]
    largest = max((abs(it) for it in clean if it is not None and math.isfinite(it)), default=0.0)
    if largest == 0:
        form = ".0f"
    elif 1e-3 <= largest < 1e7:
        form = f".{max(digits - 1 - math.floor(math.log10(largest)), 0)}f"
    else:
        form = f".{digits - 1}e"
    return [
        "" if it is None else "–" if math.isnan(it) else _tidy(f"{it:{form}}") if it else "0"
        for it in clean
    ]


def percent(share: float, digits: int = 2) -> str:
    return f"{significant(100 * share, digits, zeros=True)} %" if math.isfinite(share) else "–"


def scientific(value: float | None, floor: float = ROUND_OFF) -> str:
    if value is None or not math.isfinite(value):
        return "" if value is None else "–"
    return _tidy(f"< {floor:.0e}") if abs(value) < floor else _tidy(f"{value:.1e}")


def short_scientific(value: float) -> str:
    """With no trailing zeros, for a number that was chosen and not measured."""
    return _tidy(re.sub(r"\.?0+e", "e", f"{value:.2e}"))
