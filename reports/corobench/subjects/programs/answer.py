"""A program's answer, checked once, and the `Result` that it makes."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import AfterValidator, BaseModel, Field, ValidationError, model_validator

from corobeam import InputError, Model
from corobench.case.quantity import Quantity, parse
from corobench.case.settings import goals, has_theories
from corobench.series import Floats
from corobench.subjects.digits import FEWEST_DECLARED, declared
from corobench.subjects.programs.output import one_line
from corobench.subjects.sampled import Sampled, sampled_path, sampled_values
from corobench.tables.limits import MAX_ROWS

_MOST_WORDS = 600
# As many numbers as a flood holds at full precision. Each takes about 100 bytes to read.
_MOST_NUMBERS = 5_000_000


class Malformed(Exception):
    """The message says what is wrong with the answer."""


def _short(text: str) -> str:
    line = one_line(text[: 10 * _MOST_WORDS])
    return line if len(line) <= _MOST_WORDS else line[:_MOST_WORDS] + "…"


Words = Annotated[str, AfterValidator(_short)]
# Without fail_fast, each bad entry of a long list would get a message of its own.
Series = Annotated[list[float], Field(fail_fast=True)]


class Answer(BaseModel, title="corobench answer", strict=True):
    """One line of a program's standard output. It has one of values, unsupported and refused."""

    values: dict[str, float | Series | None] | None = Field(
        default=None, description="Every wanted quantity: a number, a series, or null if not given"
    )
    unsupported: Words | None = Field(default=None, description="Why it cannot express the model")
    refused: Words | None = Field(default=None, description="Why it rejects the model")
    stopped: Words | None = Field(default=None, description="Why a path ends short of until")
    program: Words | None = Field(default=None, description="Its name and version")
    digits: Annotated[int, Field(ge=FEWEST_DECLARED, strict=False)] | None = Field(
        default=None, description="The significant digits that it gives"
    )
    theory: Literal["large-displacement", "second-order"] | None = None
    approximate: bool | None = Field(
        default=None, description="Whether its element needs a mesh in linear statics"
    )
    notes: list[Words] | None = Field(default=None, description="How the model was translated")
    reasons: dict[str, Words] | None = Field(default=None, description="Why a quantity is null")

    @model_validator(mode="before")
    @classmethod
    def _no_key_is_misspelt(cls, keys: Any) -> Any:
        """Other keys are ignored, but a slip would turn into a false verdict."""
        absent = [it for it in cls.model_fields if it not in keys]
        for key in keys.keys() - cls.model_fields.keys():
            if near := get_close_matches(key.lower(), absent, 1, 0.8):
                raise ValueError(f"it has the key {_short(key)!r}; write {near[0]!r}")
        return keys

    @model_validator(mode="after")
    def _says_one_thing(self) -> Self:
        if [self.values, self.unsupported, self.refused].count(None) != 2:
            raise ValueError("it must have exactly one of values, unsupported and refused")
        return self


@dataclass(frozen=True, kw_only=True)
class Answered(Sampled):
    """A result that a program gave."""

    answer: Answer
    #: The wanted quantities that it does not give, and why.
    absent: Mapping[str, str] = field(default_factory=dict)


def read_answer(line: bytes) -> Answer:
    """Raises `Malformed`."""
    if line.count(b",") > _MOST_NUMBERS:
        raise Malformed(f"it has over {_MOST_NUMBERS:,} numbers; give fewer steps or quantities")
    try:
        return Answer.model_validate_json(line.decode(errors="replace"))
    except ValidationError as failure:
        error = failure.errors()[0]
    place, cause = error["loc"], error["msg"].removeprefix("Value error, ")
    start = one_line(line[:80].decode(errors="replace"))
    if error["type"] == "json_invalid":
        raise Malformed(f"the line that starts {start} is not one line of JSON {_why(line, cause)}")
    if len(place) > 1 and place[0] == "values":
        raise Malformed(f"{_short(str(place[1]))} must be a number, a list of numbers, or null")
    cause = f"{place[0]}: {cause[:1].lower()}{cause[1:]}" if place else cause
    raise Malformed(f"{cause} (in the line that starts {start})")


def _why(line: bytes, cause: str) -> str:
    """The parser names a column of a line that the user never sees."""
    if b"\0" in line:
        return "(it has zero bytes, as UTF-16 does); print it in UTF-8"
    cause = cause.removeprefix("Invalid JSON: ")
    if cause.startswith("EOF") or not (column := re.search(r"\d+$", cause)):
        return f"({cause}); print all of it on one line"
    at = int(column[0])
    near = one_line(line[max(at - 30, 0) : at + 10].decode(errors="replace"))
    return f"({cause}, near {near}); JSON has double quotes, and numbers such as -0.5e-3 or NaN"


def result_of(answer: Answer, model: Model, wanted: tuple[str, ...]) -> Answered:
    """Of an answer with `values`. Raises `Malformed`."""
    values = answer.values or {}
    if missing := [name for name in wanted if name not in values]:
        more = f" and {len(missing) - 1} more" * (len(missing) > 1)
        remedy = "give null for what the program does not have"
        if any("\N{REPLACEMENT CHARACTER}" in name for name in values):
            remedy = "its names are in another encoding, so print them in UTF-8"
        raise Malformed(f"it lacks {missing[0]}{more}; {remedy}")
    given = {name: np.array(it, float) for name in wanted if (it := values[name]) is not None}
    shapes = {name: _is_series(parse(name, model), model) for name in given}
    rows = next((it.size for name, it in given.items() if shapes[name]), 1)
    for name, numbers in given.items():
        if numbers.ndim != shapes[name]:
            form = "a list, with a value for each step" if shapes[name] else "one number"
            raise Malformed(f"{name} must be {form}")
        if shapes[name] and len(numbers) != rows:
            raise Malformed(f"{name} has {len(numbers)} values, and the first series has {rows}")
    if rows > MAX_ROWS:
        raise Malformed(
            f"its series have {rows:,} values, and the limit is {MAX_ROWS:,}; thin them"
        )
    if not rows and answer.stopped is None:
        raise Malformed("its series are empty; say in stopped why there is no path")
    given |= dict(_further(values, model, wanted, rows))
    columns = {name: np.broadcast_to(it, rows).copy() for name, it in given.items() if rows}
    rounding = declared(columns, answer.digits)
    stopped = "" if answer.stopped is None else f"it stopped: {answer.stopped or 'no reason given'}"
    until = set(goals(model))
    if until and until <= columns.keys():
        found = sampled_path(model, columns, rounding=rounding)
        # A path that got to its end is whole, whatever stopped it after that.
        stopped = "; ".join(filter(None, (found.message, stopped))) * bool(found.message)
    else:
        found = sampled_values(columns, rounding)
    reasons = answer.reasons or {}
    absent = {
        name: reasons.get(name) or f"the program does not give {name}"
        for name in wanted
        if values[name] is None
    }
    # Without these, no other series can be placed on the path.
    if unplaced := [name for name in absent if name in until or name == "load_factor"]:
        absent = {name: absent[unplaced[0]] for name in shapes if shapes[name]} | absent
    state = {"status": "incomplete" if stopped else "complete", "message": stopped}
    state |= {"theory": answer.theory} if answer.theory and has_theories(model) else {}
    keys: dict[str, Any] = vars(found) | state | _final_state(found.path, model)
    return Answered(**keys, answer=answer.model_copy(update={"values": None}), absent=absent)


def _is_series(quantity: Quantity, model: Model) -> bool:
    return model.analysis.type == "path" and not quantity.point


def _further(
    values: Mapping[str, Any], model: Model, wanted: tuple[str, ...], rows: int
) -> Iterator[tuple[str, Floats]]:
    """Sound quantities that were not asked for. A baseline pins them, and a limit is read."""
    for name, value in values.items():
        if name not in wanted and value is not None:
            with suppress(InputError):
                quantity, numbers = parse(name, model), np.array(value, float)
                fits = numbers.shape == ((rows,) if _is_series(quantity, model) else ())
                if fits and quantity.full_name == name and np.isfinite(numbers).all():
                    yield name, numbers


def _final_state(columns: Mapping[str, Floats], model: Model) -> dict[str, Any]:
    state: dict[str, Any] = {"displacements": {}, "reactions": {}, "end_forces": {}}
    forces = ("N", "Vy", "Vz", "T", "My", "Mz") if model.in_space else ("N", "V", "M")
    for name, series in columns.items():
        owner, _, key = name.rpartition(".")
        force, _, end = key.partition("@")
        if owner in model.members and force in forces and end in ("start", "end"):
            state["end_forces"].setdefault(owner, {}).setdefault(end, {})[force] = float(series[-1])
        elif owner in model.nodes and key[:1] in "urfm" and key[1:] in ("x", "y", "z"):
            table = state["displacements" if key in model.freedoms else "reactions"]
            table.setdefault(owner, {})[key] = float(series[-1])
    return state
