"""Abaqus's reports: names that wrap over several lines, and the statistics below each table."""

import re
from collections.abc import Sequence

_NUMBER = r"[-+]?\.?\d[\d.]*+(?:E[-+]?\d++)?"
_STATISTIC = re.compile(
    rf"\s*+(?:minimum|maximum|total|at|int\spt)(?>(?:[\s=:]++(?:at|x|node|element))*)"
    rf"(?>(?:[\s=:]++(?:at|x|novalue|{_NUMBER}))+)\s*+",
    re.IGNORECASE,
)
_DATA = re.compile(rf"\s*+{_NUMBER}(?!\S)", re.IGNORECASE)
_HEADER = re.compile(r" *+X {2,}+\S")
_PHRASE = re.compile(r"\S++(?>(?: \S++)*)")
_SHORTEST_WRAPPED = 12  # a name wraps only when it has filled its column


def tidied(lines: Sequence[str]) -> list[str]:
    """The lines without statistics, and with each header on one line."""
    tidy = list(lines)
    last = ""
    for at, line in enumerate(lines):
        if _STATISTIC.fullmatch(line) and _DATA.match(last):
            tidy[at] = ""
        elif line.strip():
            last = line
            if _HEADER.match(line) and '"' not in line:
                _unwrap(tidy, at)
    return tidy


def _unwrap(lines: list[str], at: int) -> None:
    """Join the names above an X that stands, as in a report, an empty line above its numbers."""
    empty, first = [*lines[at + 1 : at + 3], "", ""][:2]
    if empty.strip() or not _DATA.match(first):
        return
    x, *anchors = _PHRASE.finditer(lines[at])
    if len(anchors) + 1 != len(first.split()):  # a short name may stand on an upper line alone
        anchors = [*re.finditer(r"\S+", first)][1:]
    names: list[list[str]] = [[] for _ in anchors]
    top = at + 1
    while top > 0 and anchors:
        phrases = [*_PHRASE.finditer(lines[top - 1])][top > at :]
        places = [_nearest(it, anchors) for it in phrases]
        wraps = any(len(it[0]) >= _SHORTEST_WRAPPED for it in phrases)
        if top <= at and not (wraps and phrases[0].start() > x.end()):
            break
        if len(set(places)) < len(places):
            return
        for place, phrase in zip(places, phrases, strict=True):
            names[place].insert(0, phrase[0])
        top -= 1
    if anchors and all(names):
        lines[top:at] = [""] * (at - top)
        lines[at] = " ".join(f'"{" ".join(name)}"' for name in [["X"], *names])


def _nearest(phrase: re.Match[str], anchors: Sequence[re.Match[str]]) -> int:
    distances = [abs(sum(anchor.span()) - sum(phrase.span())) for anchor in anchors]
    return distances.index(min(distances))
