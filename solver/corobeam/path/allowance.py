"""Counting the responses of a mesh's elements, to bound a path that the user did not ask for.

Steps are no measure of work: one may be cut many times, search, or walk round a corner.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass


class Exhausted(Exception):
    """The path has used all of its allowance."""


@dataclass
class Allowance:
    most: float
    used: int = 0


_CURRENT: ContextVar[Allowance | None] = ContextVar("allowance", default=None)


@contextmanager
def within(allowance: Allowance) -> Iterator[None]:
    token = _CURRENT.set(allowance)
    try:
        yield
    finally:
        _CURRENT.reset(token)


def count_response() -> None:
    if allowance := _CURRENT.get():
        allowance.used += 1
        if allowance.used > allowance.most:
            raise Exhausted
