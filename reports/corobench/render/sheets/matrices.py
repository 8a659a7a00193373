"""The stiffness matrices as a textbook lays them out, for the terminal, a page or a CSV file."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from corobeam import Model, stiffness_matrices
from corobench.render import formatting
from corobench.series import Floats

# As many columns as fit across a printed page. A wider matrix continues below.
_ACROSS = 12
_ROUND_OFF = 1e-14


@dataclass(frozen=True)
class MatrixSheet:
    """A matrix, or some of its columns, with the vectors that stand beside it."""

    title: str
    row_names: Sequence[str]
    column_names: Sequence[str]
    entries: Sequence[Sequence[str]]
    vectors: Mapping[str, Sequence[str]]
    #: The freedoms that supports hold.
    held: frozenset[str]

    @property
    def header(self) -> list[str]:
        return ["", *(it + " *" * (it in self.held) for it in self.column_names), *self.vectors]

    @property
    def rows(self) -> list[list[str]]:
        return [
            [name + " *" * (name in self.held), *entries, *beside]
            for name, entries, *beside in zip(
                self.row_names, self.entries, *self.vectors.values(), strict=True
            )
        ]


@dataclass(frozen=True)
class Step:
    """One step of the stiffness method."""

    title: str
    note: str
    sheets: tuple[MatrixSheet, ...]


class MatrixTables:
    """Raises `InputError` for a model that has no matrices to show."""

    def __init__(self, model: Model) -> None:
        self.model, self.matrices = model, stiffness_matrices(model)

    def steps(self) -> list[Step]:
        return [*map(self._element, self.matrices.elements), self._assembled(), self._reduced()]

    def tables(self) -> dict[str, pd.DataFrame]:
        """With all digits. The elements share one table, which has a row for each entry."""
        found = self.matrices
        elements = pd.DataFrame(
            {"member": name, "matrix": title, "row": row, "column": column, "value": value + 0.0}
            for name, it in found.elements.items()
            for own, shared in [(it.member_axes, it.global_axes)]
            for title, rows, columns, values in (
                ("member axes", own.freedoms, (*own.freedoms, "f"), _with_loads(own)),
                ("rotation", own.freedoms, shared.freedoms, it.rotation),
                ("global axes", shared.freedoms, (*shared.freedoms, "f"), _with_loads(shared)),
            )
            for row, line in zip(rows, values, strict=True)
            for column, value in zip(columns, line, strict=True)
        )
        return {
            "matrices-elements": elements,
            "matrix-assembled": _table(found.assembled),
            "matrix-reduced": _table(found.reduced).assign(u=found.displacements + 0.0),
        }

    def _element(self, name: str) -> Step:
        element, member = self.matrices.elements[name], self.model.members[name]
        own, shared = element.member_axes, element.global_axes
        rotation = np.where(np.abs(element.rotation) > _ROUND_OFF, element.rotation, 0.0)
        notes = ["From {} to {}.".format(*member.nodes)]
        if member.type == "truss":
            notes.append("A truss bar has no rotations.")
        elif member.hinges:
            notes.append(f"The hinge at {' and at '.join(member.hinges)} is condensed out.")
        if member.releases or member.springs:
            notes.append("Its releases and end springs are condensed out.")
        if member.acts and not own.stiffness.any():
            notes.append("It is slack, and has no stiffness.")
        loaded = bool(own.loads.any())
        notes += ["f holds the nodal loads that are equivalent to those along it."] * loaded

        def sheets(title: str, system: Any) -> Iterator[MatrixSheet]:
            return _stiffness(title, system, {"f": system.loads} if loaded else {})

        if np.array_equal(rotation, np.eye(len(rotation))):
            notes.append("It is not turned, so k is the same in global axes.")
            shown = [*sheets("k, in member axes", shared)]
        else:
            shown = [
                *sheets("k, in member axes", own),
                *_blocks("T, from global to member axes", own.freedoms, shared.freedoms, rotation),
                *sheets("Tᵀ k T, in global axes", shared),
            ]
        return Step(f"Element {name}", " ".join(notes), tuple(shown))

    def _assembled(self) -> Step:
        system, supports = self.matrices.assembled, self.model.supports.values()
        held = frozenset(system.freedoms) - frozenset(self.matrices.reduced.freedoms)
        remarks = {
            "The elements and the loads, added up by freedom.": True,
            "Supports hold those marked *, and f leaves out their reactions.": held,
            "The supports' springs are on the diagonal.": any(it.springs for it in supports),
            "A freedom with a prime is in the axes of its inclined support.": any(
                it.endswith("'") for it in system.freedoms
            ),
            "Rotations that nothing stiffens are left out.": len(system.freedoms)
            < len(self.model.nodes) * len(self.model.freedoms),
        }
        sheets = _stiffness("K and f", system, {"f": system.loads}, held)
        return Step("Assembled system", _that_apply(remarks), tuple(sheets))

    def _reduced(self) -> Step:
        system, supports = self.matrices.reduced, self.model.supports.values()
        if not system.freedoms:
            return Step("Reduced system", "Supports hold every freedom, so none is left.", ())
        scale = np.sqrt(np.diag(system.stiffness))
        least = np.linalg.eigvalsh(system.stiffness / np.outer(scale, scale))[0]
        remarks = {
            "The rows and columns of the free freedoms. Its solution u is the displacements.": True,
            "f is less the forces that the settlement brings.": any(
                it.settlement for it in supports
            ),
            "Primed ones are turned to global axes in the results.": any(
                it.endswith("'") for it in system.freedoms
            ),
            "K is singular, since hinged members can spin; u is the solution with about the "
            "least spin.": least < _ROUND_OFF and self.model.in_space,
        }
        vectors = {"u": self.matrices.displacements, "f": system.loads}
        sheets = _stiffness("K u = f", system, vectors)
        return Step("Reduced system", _that_apply(remarks), tuple(sheets))


def _that_apply(remarks: Mapping[str, object]) -> str:
    return " ".join(remark for remark, applies in remarks.items() if applies)


def _with_loads(system: Any) -> Floats:
    both: Floats = np.column_stack([system.stiffness, system.loads])
    return both + 0.0


def _table(system: Any) -> pd.DataFrame:
    table = pd.DataFrame(_with_loads(system), columns=[*system.freedoms, "f"])
    table.insert(0, "freedom", system.freedoms)
    return table


def _stiffness(
    title: str, system: Any, vectors: Mapping[str, Floats], held: frozenset[str] = frozenset()
) -> Iterator[MatrixSheet]:
    """An entry is round-off beside the stiffest translation, or rotation, of its own nodes."""
    kinds = [name.rstrip("'")[:-1] for name in system.freedoms]
    stiffest = pd.Series(np.diag(system.stiffness)).groupby(kinds).transform("max").to_numpy()
    noise = _ROUND_OFF * np.sqrt(np.outer(stiffest, stiffest))
    matrix = np.where(np.abs(system.stiffness) > noise, system.stiffness, 0.0)
    beside = {
        name: _words(np.where(np.abs(it) > _ROUND_OFF * np.abs(it).max(), it, 0.0))
        for name, it in vectors.items()
    }
    return _blocks(title, system.freedoms, system.freedoms, matrix, beside, held)


def _blocks(
    title: str, rows: Sequence[str], columns: Sequence[str], matrix: Floats,
    beside: Mapping[str, Sequence[str]] | None = None, held: frozenset[str] = frozenset(),
) -> Iterator[MatrixSheet]:  # fmt: skip
    for first in range(0, len(columns), _ACROSS):
        last = min(first + _ACROSS, len(columns))
        part = f", columns {first + 1} to {last} of {len(columns)}" * (len(columns) > _ACROSS)
        entries = [_words(row) for row in matrix[:, first:last]]
        vectors = beside if beside and last == len(columns) else {}
        yield MatrixSheet(title + part, rows, columns[first:last], entries, vectors, held)


def _words(values: Floats) -> list[str]:
    return [formatting.significant(it) for it in values.tolist()]
