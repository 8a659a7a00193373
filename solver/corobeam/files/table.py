"""The base of every table in a file, and its faults in words."""

import functools
import re
import reprlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated, Any, ClassVar

import numpy as np
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator
from pydantic_core import ErrorDetails

from corobeam.files.faults import MAX_FAULTS, key_path, nearest, readable, suggest

# Products of four such numbers, as in a section's inertia, stay inside floating point's range.
LARGEST = 1e40
#: The tables whose keys are the user's own names.
NAMED = ("nodes", "materials", "sections", "members", "supports")
_PLAIN = frozenset({str, int, float, bool, list, tuple, dict})


def _name(given: Any) -> Any:
    """A name may be typed as a whole number, as in `nodes = [1, 2]`."""
    return str(given) if type(given) is int or isinstance(given, np.integer) else given


def lower_case(word: Any) -> Any:
    return word.strip().lower() if isinstance(word, str) else word


Number = Annotated[float, Field(strict=True, ge=-LARGEST, le=LARGEST, allow_inf_nan=False)]
Positive = Annotated[float, Field(strict=True, ge=1 / LARGEST, le=LARGEST, allow_inf_nan=False)]
Count = Annotated[int, Field(strict=True, ge=1)]
Name = Annotated[str, BeforeValidator(_name)]
AnyCase = BeforeValidator(lower_case)


@dataclass(frozen=True)
class _Unknown:
    """Stands in for an unknown key's value, so that its error knows which keys there are."""

    known: tuple[str, ...]


class Table(BaseModel):
    """A frozen record whose keys may have any letter case, and which refuses unknown ones."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)
    #: Keys that a file may have beside the table's own, and that are taken out before it is read.
    _neighbours: ClassVar[tuple[str, ...]] = ()

    @model_validator(mode="before")
    @classmethod
    def _fold_keys(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        if _spelled(cls).issuperset(given) and _PLAIN.issuperset(map(type, given.values())):
            return given  # As nearly all of a large model's tables are.
        known, folded = _keys(cls), {}
        for key, value in given.items():
            field = known.get(str(key).strip().lower())
            if field in folded:
                raise ValueError(f"{field} is given twice, in different letter case; keep one")
            value = int(value) if isinstance(value, np.integer) else value
            folded[field or key] = value if field else _Unknown((*known.values(), *cls._neighbours))
        return folded


@functools.cache
def _keys(table: type[Table]) -> Mapping[str, str]:
    keys = (field.alias or name for name, field in table.model_fields.items())
    return {key.lower(): key for key in keys}


@functools.cache
def _spelled(table: type[Table]) -> frozenset[str]:
    return frozenset(_keys(table).values())


def distinct(pairs: Iterable[tuple[Any, Any]]) -> dict[Any, Any]:
    """A table of keys whose spelling has been evened out, of which none may be lost."""
    table = {}
    for key, value in pairs:
        if key in table:
            raise ValueError(f"{key} is given twice, in different spellings; keep one")
        table[key] = value
    return table


def describe(failure: ValidationError) -> Iterator[str]:
    """One line for each fault that pydantic found."""
    return readable(_described(failure.errors(include_url=False)[: 10 * MAX_FAULTS]))


def _described(errors: list[ErrorDetails]) -> Iterator[str]:
    mistyped = {
        (*error["loc"][:-1], nearest(str(error["loc"][-1]), error["input"].known))
        for error in errors
        if isinstance(error["input"], _Unknown)
    }
    holders = {it["loc"][:depth] for it in errors for depth in range(len(it["loc"]))}
    for error in errors:
        # A mistyped key is also reported as missing, and a list of faulty entries as too short.
        kind, keys = error["type"], error["loc"]
        if (kind == "missing" and keys in mistyped) or (kind == "too_short" and keys in holders):
            continue
        # Keys in angle brackets tag the alternatives of a union, and are not in the file.
        place = key_path(
            *(
                key
                for before, key in pairwise(("", *keys))
                if before in NAMED or not re.fullmatch(r"<\w+>|\[key\]", str(key))
            )
        )
        yield f"{place}: {_explain(error)}" if place else _explain(error)


def _explain(error: ErrorDetails) -> str:
    given, context = error["input"], error.get("ctx", {})
    shown = reprlib.repr(given)
    match error["type"]:
        case "extra_forbidden":
            return "unknown key; " + suggest(str(error["loc"][-1]), given.known)
        case "missing":
            return "this is missing; add it"
        case "value_error":
            return str(context["error"])
        case "literal_error" if context["expected"].isdigit():
            return f"{shown} is not known; write {context['expected']}, without quotes"
        case "literal_error":
            words = re.findall(r"'([^']*)'", context["expected"])
            return f"{shown} is not known; " + suggest(str(given), words)
        case "finite_number":
            return f"{shown} is not a finite number; give one"
        case "float_type" if isinstance(given, str) and re.fullmatch(r"[-+\d. ]+,\d+", given):
            return f"{shown} has a decimal comma; write the number with a point and no quotes"
        case "float_type" if type(given) is int:
            return f"{shown} is beyond the limit; give {LARGEST} or less"
        case "float_type":
            return f"{shown} is not a number; write one, without quotes or units"
        case "int_type":
            return f"{shown} is not a whole number; write one, without quotes or a point"
        case "greater_than_equal" if given <= 0 < context["ge"]:
            return f"{shown} is not allowed; give a positive number"
        case "greater_than_equal":
            return f"{shown} is below the limit; give {context['ge']:,} or more"
        case "greater_than":
            return f"{shown} is below the limit; give more than {context['gt']:,}"
        case "string_type":
            return f"{shown} is not text; put it in quotes"
        case "bool_type":
            return f"{shown} is neither true nor false; write one of them, without quotes"
        case "less_than_equal":
            return f"{shown} is above the limit; give {context['le']:,} or less"
        case "too_long":
            return f"there are too many entries; the limit is {context['max_length']:,}"
        case "too_short":
            return f"there are too few entries; give at least {context['min_length']}"
        case "dict_type" | "model_type":
            return f"{shown} is not a table; write {{ key = value }}"
        case "tuple_type" | "list_type" if isinstance(given, dict) and len(error["loc"]) == 1:
            return f"this is a list of tables; head each with [[{error['loc'][0]}]]"
        case "tuple_type" | "list_type":
            return f"{shown} is not a list; write it in square brackets"
    return f"{shown} is not allowed; {error['msg'].replace('Input should be', 'give', 1)}"
