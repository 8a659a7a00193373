"""Which of the older encodings some bytes are in. Nothing in them says, so each is tried.

A reading costs the bits that it would take to spell its words in its own language: few for common
letters, many for rare signs or for letters that seldom meet. The cheapest is the likeliest.
"""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

_WESTERN = "windows-1252"

_WORD = re.compile(rb"[@-~]?+(?:[\x80-\xff]++[@-~]{0,2}+)++")
_MOST_WORDS = 200
_CLEAR_LEAD = 4.0  # bits by which a reading must beat another to rule it out
_PLAIN, _SIGN, _RARE = 5.0, 5.5, 16.0
_PUNCTUATION = "\u00a0«»–—‘’“”„…•"
_WITHIN_WORDS = "\u00a0’´–—…·×µ"
_SYMBOLS = "°±µ·×÷¹²³§©®€£¥№½¼¾‰™¿¡´¶†"


@dataclass(frozen=True)
class _CodePage:
    name: str
    rarity: float  # bits against it before it is read
    cost: Callable[[str], float]


def likely(content: bytes) -> list[str]:
    """The encodings that the bytes may be in, likeliest first. Doubt favours Windows-1252."""
    words = [*dict.fromkeys(word[:80] for word in _WORD.findall(content))][:_MOST_WORDS]
    costs: dict[str, float] = {}
    for page in _PAGES:
        with suppress(UnicodeDecodeError):
            content.decode(page.name)
            spelt = (page.cost(word.decode(page.name, "ignore")) for word in words)
            costs[page.name] = page.rarity + sum(spelt)
    near = sorted(costs, key=costs.__getitem__)
    near = [it for it in near if costs[it] < costs[near[0]] + _CLEAR_LEAD]
    return [_WESTERN] if _WESTERN in near else near


def _alphabet(
    letters: Mapping[str, float], clash: Callable[[str], float]
) -> Callable[[str], float]:
    """For a script of one byte a letter. `clash` is the cost of two letters side by side."""

    def cost(word: str) -> float:
        bits = 0.0
        for last, this, following in zip(" " + word, word, word[1:] + " ", strict=False):
            if this.isascii():
                bits += _PLAIN
            elif this.lower() in letters:
                bits += letters[this.lower()] + (1 if last.isupper() else 2) * this.isupper()
            else:
                bits += _sign(last, this, following)
            if (last + this).isalpha() and not (last + this).isascii():
                bits += clash(last + this)
        return bits

    return cost


def _sign(last: str, this: str, following: str) -> float:
    between = (last + following).isalpha() and last != "m"  # as in m³s
    if this not in _PUNCTUATION + _SYMBOLS or (between and this not in _WITHIN_WORDS):
        return _RARE
    accents = sum(it.isalpha() and not it.isascii() for it in (last, following))
    return _SIGN + 2 * accents * (this in _SYMBOLS)


def _latin(bits: float, *languages: str) -> Callable[[str], float]:
    """For the accented letters of some languages. Two meet only if one language has both."""

    def clash(pair: str) -> float:
        first, second = map(str.lower, pair)
        together = any(first in it and second in it for it in languages)
        together &= first != second or first in "äöé"
        accents = 0 if first.isascii() or second.isascii() else 1 if together else 5
        return accents + 10 * (pair[0].islower() and pair[1].isupper())

    return _alphabet(dict.fromkeys("".join(languages), bits), clash)


def _ranked(letters: str) -> Callable[[str], float]:
    """For another alphabet, from its commonest letter to its rarest. It keeps apart from Latin."""

    def clash(pair: str) -> float:
        mixed = pair[0].isascii() or pair[1].isascii()
        return 8 * mixed + 4 * (pair[0].islower() and pair[1].isupper())  # as in the unit кН

    return _alphabet({it: 3.2 + rank / 6 for rank, it in enumerate(letters)}, clash)


def _characters(encoding: str, *common: tuple[int, int, float]) -> Callable[[str], float]:
    """For a script of two bytes a character, whose standard keeps the common ones in ranges."""

    @cache
    def bits(character: str) -> float:
        if character.isascii():
            return _PLAIN + 2
        code = int.from_bytes(character.encode(encoding, "ignore"))
        lead_only = encoding in ("gbk", "euc-kr") and code & 0xFF < 0xA1  # a later extension
        fitting = (cost for low, high, cost in common if low <= code <= high and not lead_only)
        return next(fitting, 20.0)

    return lambda word: sum(map(bits, word))


_WESTERN_LANGUAGES = (
    "äöüßéèàçñ",  # German, with the accents that it borrows
    "àâçéèêëîïôùûüÿœ",
    "áéíóúñüºª",
    "ãõçáéíóú",
    "àèéìòù",
    "æøåäö",
    "áðéíóúýþæö",
    "äöõüšž",
)
_RUSSIAN = _ranked("оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфіїєёъ")
_PAGES = (
    _CodePage(_WESTERN, 0, _latin(5.5, *_WESTERN_LANGUAGES)),
    _CodePage("windows-1250", 4, _latin(6, "ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áéíóöőúüű")),
    _CodePage("windows-1251", 2, _RUSSIAN),
    _CodePage("cp866", 6, _RUSSIAN),
    _CodePage("koi8-r", 8, _RUSSIAN),
    _CodePage("windows-1253", 6, _ranked("αοτειησνρπκμυςλίόάέδγήωχθύφώβξζψϊ")),
    _CodePage("windows-1255", 6, _ranked("יוהלתמראבנשעקדפחכסםצטגןזךףץ")),
    _CodePage("windows-1256", 6, _ranked("المويرنتةدبعسفكقحهجأصطخشإزضغىذثئءظؤآ")),
    _CodePage("cp874", 6, _ranked("านรอ่กเง้มัยลวดีทสติะปบคหแขพจไชใู็ุืำโ์ผึถซญศณธฟภษฐฉฝฤฎฏฮ๊๋ๆ")),
    _CodePage("gbk", 2, _characters("gbk", (0xA1A1, 0xA3FE, 11), (0xB0A1, 0xD7F9, 11))),
    _CodePage("big5", 4, _characters("big5", (0xA140, 0xA17E, 11), (0xA440, 0xC67E, 12))),
    _CodePage("cp932", 4, _characters("cp932", (0x8140, 0x8396, 8), (0x889F, 0x9872, 11))),
    _CodePage("euc-kr", 6, _characters("euc-kr", (0xB0A1, 0xC8FE, 9.5))),
)
