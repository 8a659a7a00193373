"""A load on a node or a member, a change in a member's free shape, or gravity."""

from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import Discriminator, Field, Tag, model_validator

from corobeam.files.table import AnyCase, Name, Number
from corobeam.model.numerous import Numerous
from corobeam.model.parts import FORCES


def _form(q: Any) -> str:
    if not isinstance(q, list | tuple):
        return "<uniform>"
    return "<table>" if q and isinstance(q[0], list | tuple) else "<linear>"


Intensity = Annotated[
    Annotated[Number, Tag("<uniform>")]
    | Annotated[tuple[Number, Number], Tag("<linear>")]
    | Annotated[tuple[tuple[Number, Number], ...], Field(min_length=2), Tag("<table>")],
    Discriminator(_form),
]
Temperature = Annotated[
    Annotated[Number, Tag("<uniform>")] | Annotated[tuple[Number, Number], Tag("<linear>")],
    Discriminator(lambda given: "<linear>" if isinstance(given, list | tuple) else "<uniform>"),
]
Direction = Literal["x", "y", "z", "axial", "transverse", "transverse-z"]
#: The key that makes each kind of load, the words for it, and the other keys that it takes.
_KINDS = {
    "gravity": ("gravity", ()),
    "node": ("a load on a node", (*FORCES, "follower")),
    "q": ("a load with q", ("member", "span", "direction", "per", "follower")),
    "at": ("a point load on a member", ("member", "axes", *FORCES)),
    "temperature": ("a temperature", ("member",)),
    "misfit": ("a misfit", ("member",)),
}


class Load(Numerous):
    """Forces on a `node`; forces `at` a point, `q`, `temperature` or `misfit` of a `member`; or
    `gravity`."""

    node: Name | None = None
    member: Name | None = None
    fx: Number = 0.0
    fy: Number = 0.0
    fz: Number = 0.0
    mx: Number = 0.0
    my: Number = 0.0
    mz: Number = 0.0
    at: Number | None = None
    axes: Annotated[Literal["global", "member"], AnyCase] = "global"
    q: Intensity | None = None
    span: tuple[Number, Number] | None = None
    direction: Annotated[Direction, AnyCase] = "y"
    per: Annotated[Literal["length", "projection"], AnyCase] = "length"
    temperature: Temperature | None = None
    misfit: Number | None = None
    gravity: Annotated[tuple[Number, ...], Field(min_length=2, max_length=3)] | None = None
    follower: Annotated[bool, Field(strict=True)] = False
    constant: Annotated[bool, Field(strict=True)] = False

    @model_validator(mode="after")
    def _is_one_kind_of_load(self) -> Self:
        if self.gravity is None and (self.node is None) == (self.member is None):
            raise ValueError("a load acts on a node or on a member; name exactly one")
        for maker in _KINDS:
            if getattr(self, maker) is not None:
                break
        else:
            raise ValueError(
                "a load on a member needs q, or forces and the distance `at`, or a temperature or "
                "a misfit; add one"
            )
        kind, allowed = _KINDS[maker]
        for key in sorted(self.model_fields_set.difference(allowed, (maker, "constant"))):
            if getattr(self, key) != Load.model_fields[key].default:
                raise ValueError(f"{kind} takes no {key}; remove it, or make it a second load")
        if self.follower and self.q is not None and not self.direction.startswith("transverse"):
            raise ValueError('a q that follows is a pressure; set direction = "transverse"')
        if self.per == "projection" and self.direction not in ("x", "y", "z"):
            raise ValueError('per = "projection" needs a global direction; use x, y or z')
        if self.span and _form(self.q) == "<table>":
            raise ValueError("a table of q gives its own distances; remove span")
        if self.q is not None:
            distances = [distance for distance, _ in self.profile(1.0)]
            if distances[0] == distances[-1] or any(a > b for a, b in pairwise(distances)):
                raise ValueError("distances along the member must increase; put them in order")
        return self

    @property
    def forces(self) -> tuple[float, ...]:
        return self.fx, self.fy, self.fz, self.mx, self.my, self.mz

    @property
    def faces(self) -> tuple[float, float]:
        """The temperatures at the bottom and at the top."""
        given = self.temperature or 0.0
        return given if isinstance(given, tuple) else (given, given)

    def profile(self, length: float) -> tuple[tuple[float, float], ...]:
        """The corners (distance, q) of a distributed load on a member of this length."""
        q: Any = self.q
        if _form(q) == "<table>":
            return tuple(q)
        first, last = q if isinstance(q, tuple) else (q, q)
        start, end = self.span or (0.0, length)
        return (start, first), (end, last)
