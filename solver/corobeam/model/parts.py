"""Nodes, members and supports."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Discriminator, Field, Tag, model_validator

from corobeam.files.table import AnyCase, Count, Name, Number, Table, distinct, lower_case
from corobeam.model.numerous import Numerous

FREEDOMS = ("ux", "uy", "uz", "rx", "ry", "rz")
FORCES = ("fx", "fy", "fz", "mx", "my", "mz")
IN_PLANE = (0, 1, 5)

Freedom = Annotated[Literal["ux", "uy", "uz", "rx", "ry", "rz"], AnyCase]


class Hidden(str):
    """The name of an arc's chord or corner, which a user cannot refer to. It ends in _NUMBER."""

    @property
    def arc(self) -> str:
        """What it shares with the others of its arc."""
        return self.rpartition("_")[0]


def _two_or_three_numbers(point: Any) -> Any:
    if isinstance(point, dict):
        raise ValueError('this is not [x, y]; if the name has a dot, put it in quotes: "a.1"')
    if hasattr(point, "__len__") and not isinstance(point, str) and len(point) not in (2, 3):
        raise ValueError(
            f"there are {len(point)} coordinates; give [x, y] or [x, y, z], with no decimal comma"
        )
    return point


Point = Annotated[tuple[Number, ...], BeforeValidator(_two_or_three_numbers)]


def _by_freedom(table: Any) -> Any:
    if not isinstance(table, dict):
        return table
    return distinct((lower_case(key), value) for key, value in table.items())


ByFreedom = BeforeValidator(_by_freedom)
Stiffnesses = Annotated[dict[Freedom, Annotated[Number, Field(ge=0)]], ByFreedom]
Bow = Annotated[
    Annotated[Number, Tag("<plane>")] | Annotated[tuple[Number, Number], Tag("<space>")],
    Discriminator(lambda given: "<space>" if isinstance(given, list | tuple) else "<plane>"),
]
# Freedoms of a member's (first, last) end that, released together, let it move between its nodes.
_LOOSE = (
    *(({freedom}, {freedom}) for freedom in ("ux", "uy", "uz", "rx")),
    *(({across, turn}, {turn}) for across, turn in (("uy", "rz"), ("uz", "ry"))),
    *(({turn}, {across, turn}) for across, turn in (("uy", "rz"), ("uz", "ry"))),
)


class Member(Numerous):
    """A prismatic beam or truss bar between two nodes."""

    nodes: tuple[Name, Name]
    section: Name
    material: Name
    elements: Count = 1
    type: Annotated[Literal["beam", "truss"], AnyCase] = "beam"
    hinges: tuple[Name, ...] = ()
    orientation: tuple[Number, Number, Number] | None = None
    releases: dict[Name, tuple[Freedom, ...]] | None = None
    springs: dict[Name, Stiffnesses] | None = None
    acts: Annotated[Literal["tension", "compression"], AnyCase] | None = None
    bow: Bow | None = None
    through: Point | None = None

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        if self.hinges or self.releases or self.springs:
            self._check_ends()
        if self.acts and self.type != "truss":
            raise ValueError('acts: only a truss bar goes slack; set type = "truss"')
        if self.type == "truss" and (self.bow or self.through):
            key = "bow" if self.bow else "through"
            raise ValueError(f"{key}: a truss bar is straight; make it a beam with hinges")
        if self.bow and self.through:
            raise ValueError("bow: an arc takes none; move its point `through`, or add a load")
        return self

    def _check_ends(self) -> None:
        first, last = self.nodes
        for key in ("hinges", "releases", "springs"):
            for node in getattr(self, key) or ():
                if node not in self.nodes:
                    raise ValueError(f"{key}: {node!r} is not an end; use {first!r} or {last!r}")
        for node, springs in (self.springs or {}).items():
            if both := sorted(springs.keys() & self._free(node)):
                raise ValueError(f"springs: {both[0]} is also free at {node!r}; keep one of them")
            if self.type == "truss" and (springs.keys() - {"ux"} or 0 in springs.values()):
                raise ValueError("springs: a truss bar takes only a stiffness above 0 for ux")
        if self.type == "truss" and any((self.releases or {}).values()):
            raise ValueError("releases: a truss bar has only its axial force to lose; remove them")
        ends = [{key for key, it in self._joint(node).items() if not it} for node in self.nodes]
        for a, b in () if self.through else _LOOSE:  # The two ends of an arc have other axes.
            if a <= ends[0] and b <= ends[1]:
                raise ValueError(
                    f"releases: with {' and '.join(sorted(a))} free at {first!r}, and "
                    f"{' and '.join(sorted(b))} at {last!r}, the member is a mechanism between its "
                    "nodes; keep one of these joined"
                )

    def _free(self, node: str) -> tuple[str, ...]:
        return *(self.releases or {}).get(node, ()), *("ry", "rz") * (node in self.hinges)

    def _joint(self, node: str) -> dict[str, float]:
        """The stiffness of each freedom of an end that is not rigid. A release has none."""
        return dict.fromkeys(self._free(node), 0.0) | {**(self.springs or {}).get(node, {})}


class Support(Table):
    """What holds a node, in axes turned by `angle` degrees about z."""

    fixed: tuple[Freedom, ...] = ()
    springs: Stiffnesses = Field(default_factory=dict)
    settlement: Annotated[dict[Freedom, Number], ByFreedom] = Field(default_factory=dict)
    angle: Number = 0.0

    @model_validator(mode="after")
    def _each_freedom_is_held_one_way(self) -> Self:
        for freedom in self.settlement:
            if freedom not in self.fixed:
                raise ValueError(f"settlement of {freedom} needs it to be fixed; add it to fixed")
        for freedom in self.springs:
            if freedom in self.fixed:
                raise ValueError(f"{freedom} is fixed and has a spring too; keep one of them")
        return self
