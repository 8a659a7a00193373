"""A model's tables as far as they are sound, so that one fault does not hide the others."""

import functools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any, Self, TypeVar

from pydantic import TypeAdapter, ValidationError

from corobeam.model.analysis import Analysis
from corobeam.model.load import Load
from corobeam.model.material import Material
from corobeam.model.parts import Member, Point, Support
from corobeam.model.section import Section

T = TypeVar("T")
#: The coordinates of a member's two nodes.
Ends = tuple[tuple[float, ...], tuple[float, ...]]


@dataclass(frozen=True)
class Draft:
    """None stands for a table or entry whose fault is already reported."""

    nodes: Mapping[str, tuple[float, ...] | None] | None
    materials: Mapping[str, Material | None] | None
    sections: Mapping[str, Section | None] | None
    members: Mapping[str, Member | None] | None
    supports: Mapping[str, Support | None] | None
    loads: Sequence[Load | None]
    analysis: Analysis | None

    @classmethod
    def of(cls, model: object) -> Self:
        return cls(*(getattr(model, field.name) for field in fields(cls)))

    @classmethod
    def salvage(cls, keys: Mapping[str, Any]) -> Self:
        """From the keys of a model that the schema has refused."""
        given = {key.strip().lower(): value for key, value in keys.items()}

        def entries(key: str, schema: Any) -> dict[str, Any] | None:
            table = given.get(key)
            if not isinstance(table, dict) or not table:
                return None
            return {str(name): _valid(schema, it) for name, it in table.items()}

        loads = given.get("loads")
        return cls(
            nodes=entries("nodes", Point),
            materials=entries("materials", Material),
            sections=entries("sections", Section),
            members=entries("members", Member),
            supports=entries("supports", Support),
            loads=[_valid(Load, it) for it in loads] if isinstance(loads, list | tuple) else [],
            analysis=_valid(Analysis, given.get("analysis", {"type": "linear"})),
        )

    def ends(self, member: Member) -> Ends | None:
        first, last = entry(self.nodes, member.nodes[0]), entry(self.nodes, member.nodes[1])
        return (first, last) if first and last and len(first) == len(last) else None


def entry(table: Mapping[str, T | None] | None, name: str) -> T | None:
    return table.get(name) if table else None


def sound(table: Mapping[str, T | None] | None) -> Iterator[tuple[str, T]]:
    return ((name, it) for name, it in (table or {}).items() if it is not None)


_adapter = functools.cache(TypeAdapter[Any])


def _valid(schema: Any, given: object) -> Any:
    try:
        return _adapter(schema).validate_python(given)
    except ValidationError:
        return None
