"""The columns that a case asks of a file of results."""

import functools
import tomllib
from collections.abc import Iterator, Sequence
from importlib import resources
from typing import Any
from unicodedata import normalize

from corobeam import Model
from corobench import catalogue
from corobench.case.quantity import Quantity
from corobench.case.records import LARGE_DISPLACEMENT, Case
from corobench.case.settings import goals


def file_stem(case: Case, variant: str) -> str:
    return f"{case.name}.{variant}" if variant else case.name


def folded(stem: str) -> str:
    """A file's name, whatever its letter case, and however macOS has stored its accents."""
    return normalize("NFC", stem).casefold()


def column(quantity: Quantity) -> str:
    """Rows do not show a bifurcation or a buckling factor, so each is a column of its own."""
    return quantity.full_name if quantity.point in ("bifurcation", "buckling") else quantity.name


def columns(case: Case, variant: str, theory: str = LARGE_DISPLACEMENT) -> list[str]:
    """What a program must export for the checks of one variant."""
    return columns_for(case.models[variant], list(quantities(case, variant, theory)))


def columns_for(model: Model, read: Sequence[Quantity]) -> list[str]:
    """Those of the quantities, and those by which a row is placed on the model's path."""
    until = goals(model)
    if read and all(it.point == "bifurcation" for it in read):
        until = ()
    return list(dict.fromkeys([*(["load_factor"] if until else []), *until, *map(column, read)]))


def added_columns(case: Case, variant: str) -> set[str]:
    """Those that a released case has gained, and that a stored file therefore may lack."""
    asked = _released().get(file_stem(case, variant)) if catalogue.holds(case.path) else None
    return set() if asked is None else set(columns(case, variant)) - set(asked)


def quantities(case: Case, variant: str, theory: str = LARGE_DISPLACEMENT) -> Iterator[Quantity]:
    for check, quantity in () if case.is_mechanism(variant) else case.read_from(variant):
        if check.theory == theory and check.for_stand_ins:
            yield quantity


@functools.cache
def _released() -> dict[str, Any]:
    file = resources.files("corobench.case") / "released_columns.toml"
    return tomllib.loads(file.read_text("utf-8"))
