"""The base of members and loads, which are most of a large model's memory."""

import functools
from typing import Any

from corobeam.files.table import Table


class Numerous(Table):
    """Its records share their keys, and the set of those that were given. That halves their size.

    pydantic gives each record its own of both, and changes neither in one that is frozen.
    """

    def model_post_init(self, _: Any, /) -> None:
        given = _one_set(frozenset(self.__pydantic_fields_set__))
        object.__setattr__(self, "__pydantic_fields_set__", given)
        object.__setattr__(self, "__dict__", _blank(type(self)) | self.__dict__)


_one_set = functools.lru_cache(maxsize=256)(set[str])


@functools.cache
def _blank(table: type[Numerous]) -> dict[str, Any]:
    """Copies of a plain object's attributes share one table of keys (PEP 412)."""
    plain = type(table.__name__, (), {})()
    for name in table.model_fields:
        setattr(plain, name, None)
    attributes: dict[str, Any] = vars(plain)
    return attributes
