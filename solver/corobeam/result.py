"""What an analysis returns."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any, Literal, TypeVar

import numpy as np
from numpy.typing import NDArray

from corobeam.arrays import Flags, Floats, Integers

if TYPE_CHECKING:
    from corobeam.linear.diagram import Diagram

Nodal = dict[str, dict[str, float]]
T = TypeVar("T")


@dataclass(frozen=True, kw_only=True)
class Stats:
    steps: int = 0
    #: Every tangent that was factorised, those of cut steps and of searches included.
    iterations: int = 0
    seconds: float = 0.0


@dataclass(frozen=True, kw_only=True)
class CriticalPoint:
    kind: Literal["limit", "bifurcation"]
    load_factor: float
    displacements: Nodal
    #: Its index in the series of `Result.path`.
    step: int
    #: The null vector of the tangent, with a largest translation of 1.
    mode: Nodal = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class TurningPoint:
    """Where one displacement turns back along a path."""

    kind: Literal["max", "min"]
    value: float
    load_factor: float
    #: Its place in the series of `Result.path`: 3.5 is half-way from index 3 to 4.
    position: float


@dataclass(frozen=True)
class Hinge:
    """Where and when a plastic hinge formed."""

    member: str
    #: From the member's first node.
    distance: float
    load_factor: float
    #: Its index in the series of `Result.path`.
    step: int


@dataclass(frozen=True)
class Shapes:
    """The whole mesh at each point of a path, or in each buckling mode, for drawing."""

    coordinates: Floats  # (points, 2)
    elements: Integers  # (elements, 2): their points
    translations: Floats  # (states, points, 2)
    rotations: Floats  # (states, elements, 2): of each end; NaN for a truss bar
    fibres: Floats  # (fibres, 3): the element, x/L along it, and y over half the depth
    yielded: Flags  # (states, fibres): whether the fibre has ever yielded
    #: For each state, those of the fibres that have yielded. Most fibres never do.
    _strains: tuple[NDArray[np.float32], ...] = field(default=(), repr=False)

    def plastic_strain(self, state: int = -1) -> Floats:
        """Each fibre's accumulated plastic strain in a state, by default the last."""
        strains = np.zeros(len(self.fibres))
        if self._strains:
            strains[self.yielded[state]] = self._strains[state]
        return strains


@dataclass(frozen=True, kw_only=True)
class Result:
    """Displacements, reactions and end forces are those of the final state."""

    status: Literal["complete", "incomplete"]
    #: Where and why an incomplete analysis stopped, or a remark on a complete one.
    message: str = ""
    displacements: Nodal = field(default_factory=dict)
    reactions: Nodal = field(default_factory=dict)
    #: {member: {"start" or "end": {"N": ..., "V": ..., "M": ...}}}
    end_forces: Mapping[str, dict[str, dict[str, float]]] = field(default_factory=dict)
    #: Results along each member, in the final state.
    diagrams: Mapping[str, "Diagram"] = field(default_factory=dict)
    path: dict[str, Floats] = field(default_factory=dict)
    #: The index in `path` at which each finished stage of `until` ends.
    stage_ends: tuple[int, ...] = ()
    critical_points: tuple[CriticalPoint, ...] = ()
    #: For each displacement of `path`, such as "tip.uy", in path order.
    turning_points: Mapping[str, tuple[TurningPoint, ...]] = field(default_factory=dict)
    #: Those of the `plastic-hinge` formulation, in the order in which they formed.
    plastic_hinges: tuple[Hinge, ...] = ()
    buckling_factors: Floats = field(default_factory=lambda: np.empty(0))
    buckling_modes: tuple[Nodal, ...] = ()
    shapes: Shapes | None = None
    stats: Stats = Stats()

    def along_members(self) -> dict[str, NDArray[Any]]:
        """As `Diagram.sample`, for all members at once. The columns are "member", "x", "N", …"""
        from corobeam.linear.diagram_tables import samples

        return samples(self.diagrams, list(self.diagrams))

    def extremes(self, members: Iterable[str] | None = None) -> dict[str, NDArray[Any]]:
        """As `Diagram.extremes`, for many members at once: their forces, deflections and stresses.

        The columns are "member", "result", "min", "min_at", "max" and "max_at".
        """
        from corobeam.linear.diagram_tables import extremes

        return extremes(
            self.diagrams, list(dict.fromkeys(self.diagrams if members is None else members))
        )

    def to_dict(self) -> dict[str, Any]:
        """The result in JSON's types, without `diagrams` and `shapes`."""
        return {
            "status": self.status,
            "message": self.message,
            "displacements": self.displacements,
            "reactions": self.reactions,
            "end_forces": dict(self.end_forces),
            "path": {name: series.tolist() for name, series in self.path.items()},
            "stage_ends": list(self.stage_ends),
            "critical_points": [asdict(point) for point in self.critical_points],
            "turning_points": {
                name: [asdict(point) for point in points]
                for name, points in self.turning_points.items()
            },
            "plastic_hinges": [asdict(hinge) for hinge in self.plastic_hinges],
            "buckling_factors": self.buckling_factors.tolist(),
            "buckling_modes": list(self.buckling_modes),
            "stats": asdict(self.stats),
        }


class OnDemand(Mapping[str, T]):
    """Values that are computed when they are asked for, since a large frame needs few of them."""

    def __init__(self, names: Collection[str], compute: Callable[[str], T]) -> None:
        self._names, self._compute = names, compute

    def __getitem__(self, name: str) -> T:
        return self._compute(name)

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __repr__(self) -> str:
        return repr(dict(self))
