"""From bytes to text, in the encodings and with the line ends in which people save files."""

import codecs
import re
from contextlib import suppress

from corobeam.errors import InputError
from corobeam.files.code_pages import likely

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_DECLARATION = re.compile(
    rb'(?:^|[\r\n]) *+"?(?:#++|%++|//++)[ *-]*+(?:en)?coding *+[:=][ "]*+([\w-]{1,40})',
    re.IGNORECASE,
)
_LEGACY = re.compile("cp(?:437|8|9|12)|iso8859|gb|big5|euc|koi8|mac|tis")
# What other encodings leave when read as UTF-8: a rare letter, or one beside a stray byte.
_BY_CHANCE = re.compile(
    "[\u0180-\u02ff\u0460-\u05cf\u0700-\u07ff]"
    "|[\u0100-\u1fff\u3000-\ud7ff][\udc80-\udcff]|[\udc80-\udcff][\u0100-\u1fff\u3000-\ud7ff]"
)
# A line whose only foreign text is in a comment, and that comment no `# source: ...`.
_REMARK_ALONE = re.compile(
    r"""(?:[\t !$-&(-~]|"[ !#-~]*+"|'[ -&(-~]*+')*+#(?!#*+ *+[\w -]{1,40}:)"""
)


def decode(content: bytes) -> str:
    text = _decoded(content)
    if text is None or "\0" in text:
        raise InputError(
            "this is not text in UTF-8, UTF-16 or a Windows encoding; save it as UTF-8"
        )
    return _with_newlines(text).lstrip("\ufeff").removesuffix("\x1a")


def _with_newlines(text: str) -> str:
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _decoded(content: bytes) -> str | None:
    wide = _marked_encoding(content)
    with suppress(UnicodeDecodeError):
        return content.decode(wide or "utf-8")
    if wide or b"\0" in content:
        return None
    for read in (_as_declared, _mended):
        with suppress(UnicodeDecodeError, LookupError):
            if text := read(content):
                return text
    return _as_likely(content)


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # Unmarked UTF-16 shows in the zero byte that it puts beside each ASCII character.
    even, odd = content[0::2].count(0), content[1::2].count(0)
    if max(even, odd) > len(content) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _as_declared(content: bytes) -> str | None:
    """The text in the encoding that a line such as `# encoding: windows-1251` names."""
    if not (line := _DECLARATION.search(content)):
        return None
    name = codecs.lookup(line[1].decode()).name
    # Windows programs write their own supersets under these names.
    name = {"iso8859-1": "cp1252", "gb2312": "gbk", "shift_jis": "cp932"}.get(name, name)
    return content.decode(name) if _LEGACY.match(name) else None


def _mended(content: bytes) -> str | None:
    """The text, if it is UTF-8 into which a few bytes of Windows-1252 have been pasted."""
    text = content.decode(errors="surrogateescape")
    strays = len(content) - len(text.encode(errors="ignore"))
    # Text in another encoding can form a UTF-8 character by chance, but seldom.
    formed = len(text) - len(text.encode("ascii", "ignore")) - strays
    if formed < strays * (3 if _BY_CHANCE.search(text) else 1):
        return None
    return re.sub(
        "[\udc80-\udcff]+", lambda it: it[0].encode(errors="surrogateescape").decode("cp1252"), text
    )


def _as_likely(content: bytes) -> str | None:
    """The text in the likeliest encoding, unless one as likely would give other names or values."""
    readings = {name: content.decode(name) for name in likely(content)}
    if len(readings) > 1:
        every = (_with_newlines(text).split("\n") for text in readings.values())
        for number, lines in enumerate(zip(*every, strict=True), 1):
            if len(set(lines)) > 1 and not _REMARK_ALONE.match(lines[0]):
                raise _ambiguity(number, dict(zip(readings, lines, strict=True)))
    return next(iter(readings.values()), None)


def _ambiguity(number: int, lines: dict[str, str]) -> InputError:
    shown = " or ".join(f"{line.strip()[:60]!r} in {name}" for name, line in lines.items())
    return InputError(
        f"line {number}: the file is not in UTF-8, and this line can be {shown}; save the file as "
        f"UTF-8, or name its encoding in a line such as # encoding: {next(iter(lines))}"
    )
