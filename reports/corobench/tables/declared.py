"""The keys that a file gives for itself, in comments such as `# decimal: ,`."""

import re

_WORDS = {"comma": ",", "point": ".", "space": " ", "semicolon": ";", "tab": "\t"}
# A spreadsheet may put the comment in quotes, double those inside it, and add separators.
_LINE = r'(?im)^ *"?(?:#+|%+|//+) *{key} *[:=] *+{value}[,;\t ]*$'
_MARK = r'(?:"+({word}|[^\w\n"])"+|({word}|[^\w\s"]))"?'.format(word="|".join(_WORDS))
_KEY = re.compile(_LINE.format(key="(decimal|delimiter|thousands)", value=_MARK))
_LAYOUT = re.compile(_LINE.format(key="layout", value='"*(rows|columns)"*'))


def declared_keys(text: str) -> tuple[dict[str, str], str]:
    """The keys, and the text with their lines left empty."""
    values = {found[1].lower(): found[2] or found[3] for found in _KEY.finditer(text)}
    keys = {key: _WORDS.get(it.lower(), it) for key, it in values.items()}
    if layout := _LAYOUT.search(text):
        keys["layout"] = layout[1].lower()
    return keys, _LAYOUT.sub("", _KEY.sub("", text))
