"""The baseline file: TOML, with one value to a line."""

import math
import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

import tomlkit
from pydantic import Field

from corobeam import InputError, Model
from corobeam.files import Table, read_document
from corobench.baseline.compare import ranges, tolerance
from corobench.baseline.snapshot import Rows
from corobench.baseline.terms import Terms
from corobench.case.records import MAIN
from corobench.case.schema import checked
from corobench.catalogue import BASELINE_SUFFIX

FORMAT = 1
_HEADING = """\
# A regression baseline: earlier results, and no evidence that they are right.
# Written by `corobench validate --baseline DIR --update-baseline`.
"""

# NaN is read, so that it can fail as a value does.
_Rows = dict[str, dict[str, Annotated[float, Field(strict=True)]]]


@dataclass(frozen=True)
class Baseline:
    #: By variant.
    rows: Mapping[str, Rows]
    #: The first release's baselines have none.
    terms: Terms | None


class _File(Table):
    format: Literal[1]
    main: _Rows | None = None
    variants: dict[str, _Rows] = Field(default_factory=dict)
    case: Terms | None = None


def path_of(folder: Path, name: str) -> Path:
    return folder / (name + BASELINE_SUFFIX)


def read(path: Path) -> Baseline:
    file = checked(_File, read_document(path), path)
    return Baseline(({} if file.main is None else {MAIN: file.main}) | file.variants, file.case)


def to_text(baseline: Baseline, models: Mapping[str, Model]) -> str:
    variants = {name: _rounded(rows, models[name]) for name, rows in baseline.rows.items()}
    document: dict[str, Any] = {"format": FORMAT}
    document |= {"main": variants.pop(MAIN)} if MAIN in variants else {}
    document |= {"variants": variants} if variants else {}
    document |= {"case": baseline.terms.model_dump(exclude_defaults=True)} if baseline.terms else {}
    return _HEADING + tomlkit.dumps(document)


def _rounded(rows: Rows, model: Model) -> Rows:
    """To a hundredth of the tolerance or finer. More digits would only be noise in a diff."""
    decimals = {
        name: 2 - math.floor(math.log10(tolerance(model) * scale))
        for name, scale in ranges(rows, model).items()
    }
    return {
        place: {name: round(float(value), decimals[name]) + 0.0 for name, value in row.items()}
        for place, row in rows.items()
    }


def write(path: Path, text: str) -> None:
    partial = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            partial.write_text(text, "utf-8", newline="\n")
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            f"{path}: cannot be written ({error.strerror}); check --baseline"
        ) from None
