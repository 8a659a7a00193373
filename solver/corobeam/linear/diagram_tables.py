"""The diagrams of many members as the columns of a table."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from corobeam.arrays import Floats, Integers
from corobeam.structure.frame import Frame
from corobeam.structure.loading import Loading

if TYPE_CHECKING:
    from corobeam.linear.diagram import Diagram
    from corobeam.linear.stack import Stack

Columns = dict[str, NDArray[Any]]
_SAMPLES = 21


@dataclass(frozen=True, eq=False)
class LinearDiagrams(Mapping[str, "Diagram"]):
    """Those of a linear solution, integrated when they are asked for."""

    frame: Frame
    loading: Loading
    #: For each member: the section forces just inside its start, and its own ends' translations.
    start_forces: Floats
    end_displacements: Floats

    def __getitem__(self, name: str) -> "Diagram":
        from corobeam.linear.integration import diagram

        return diagram(self, name)

    def __iter__(self) -> Iterator[str]:
        return iter(self.frame.members)

    def __len__(self) -> int:
        return len(self.frame.members)


def samples(diagrams: Mapping[str, "Diagram"], members: Sequence[str]) -> Columns:
    def parts() -> Iterator[Columns]:
        for numbers, stack in _stacks(diagrams, members):
            where = stack.samples(_SAMPLES)
            values = {field: stack.at(field, where) for field in stack.fields}
            yield {"member": numbers[where.real.astype(int)], "x": where.imag} | values

    return _joined(parts(), members)


def extremes(diagrams: Mapping[str, "Diagram"], members: Sequence[str]) -> Columns:
    def parts() -> Iterator[Columns]:
        for numbers, stack in _stacks(diagrams, members):
            for field in (it for it in stack.fields if not it.startswith(("rotation", "axial"))):
                (min_at, least), (max_at, greatest) = np.moveaxis(stack.extremes(field), 0, 2)
                row = {"member": numbers, "result": np.full(len(numbers), field, object)}
                yield row | {"min": least, "min_at": min_at, "max": greatest, "max_at": max_at}

    return _joined(parts(), members)


def _stacks(
    diagrams: Mapping[str, "Diagram"], members: Sequence[str]
) -> Iterator[tuple[Integers, "Stack"]]:
    """Each with the places of its members in `members`."""
    if isinstance(diagrams, LinearDiagrams) and members:
        from corobeam.linear.integration import stacks

        return stacks(diagrams, members)
    return ((np.array([n]), diagrams[it]._stack()) for n, it in enumerate(members))


def _joined(parts: Iterable[Columns], members: Sequence[str]) -> Columns:
    """In the order of the members. A field that one of them lacks is NaN."""
    if not (parts := list(parts)):
        return {}
    order = np.argsort(np.concatenate([it["member"] for it in parts]), kind="stable")
    table = {}
    for name in dict.fromkeys(name for part in parts for name in part):
        column = [it[name] if name in it else np.full(len(it["member"]), np.nan) for it in parts]
        table[name] = np.concatenate(column)[order]
    return table | {"member": np.array(members, object)[table["member"]]}
