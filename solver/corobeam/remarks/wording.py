"""Several remarks as one message, and several names in one remark."""

from collections.abc import Iterable

from corobeam.model.parts import Hidden


def joined(*remarks: str) -> str:
    first, *others = [it for it in remarks if it] or [""]
    return ". ".join([first, *(it[0].upper() + it[1:] for it in others)])


def listed(noun: str, names: Iterable[str], most: int = 8) -> str:
    """As in "members 'a', 'b' and 'c'". One chord stands for its arc."""
    shown = [*{it.arc if isinstance(it, Hidden) else it: repr(it) for it in names}.values()]
    if len(shown) > most:
        shown[most:] = [f"{len(shown) - most:,} more"]
    *others, last = shown
    return f"{noun}s {', '.join(others)} and {last}" if others else f"{noun} {last}"
