"""The symbols of hinges, releases and springs at the ends of members."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from corobeam import Model
from corobench.render.figures.geometry import leaving, thinning
from corobench.render.figures.palette import GREEN, INK
from corobench.render.figures.sketch import SAMPLE, Sketch, View
from corobench.render.figures.svg import Plane
from corobench.render.formatting import significant

_TURN = np.linspace(0, 1, 33)
_ZIGZAG = np.r_[0, np.linspace(0.1, 0.9, 6) + 0.3j * (-1) ** np.arange(6), 1]
_RING = 0.5 + 0.3 * np.exp(2j * np.pi * _TURN)
_LEADS = ([0, 0.2], [0.8, 1])
#: By kind of freedom and whether it has a spring: the words, and lines that take the place of the
#: member from 0 to 1.
_SYMBOLS: dict[tuple[str, bool], tuple[str, tuple[Plane | list[complex] | list[float], ...]]] = {
    ("along", False): (
        "axial release",
        ([0, 0.15], [0.85 + 0.22j, 0.15 + 0.22j, 0.15 - 0.22j, 0.85 - 0.22j], [0.42, 1]),
    ),
    ("across", False): (
        "shear release",
        ([0, 0.35], [0.35 + 0.5j, 0.35 - 0.5j], [0.65 + 0.5j, 0.65 - 0.5j], [0.65, 1]),
    ),
    ("twist", False): (
        "torsion release",
        (*_LEADS, [0.2 + 0.3j, 0.8 - 0.3j, 0.8 + 0.3j, 0.2 - 0.3j, 0.2 + 0.3j]),
    ),
    ("bend", False): ("hinge about one axis", (*_LEADS, _RING, [0.5 + 0.55j, 0.5 - 0.55j])),
    ("along", True): ("axial spring", (_ZIGZAG,)),
    ("across", True): (
        "shear spring",
        ([0, 0.5j, *(0.5 + 0.5j - 1j * _ZIGZAG), 1 - 0.5j, 1],),
    ),
    ("bend", True): (
        "rotational spring",
        ([0, 0.45], 0.45 + 0.5 * _TURN * np.exp(4j * np.pi * _TURN), [0.95, 1]),
    ),
}
_SYMBOLS["twist", True] = _SYMBOLS["bend", True]
_KINDS = {"ux": "along", "uy": "across", "uz": "across", "rx": "twist", "ry": "bend", "rz": "bend"}
# In inches. A smaller symbol is a blot.
_LEAST = 0.06


@dataclass(frozen=True)
class Joint:
    """How one end of a member is joined to its node."""

    #: Free to bend about every axis.
    hinged: bool
    #: The stiffness of each other freedom that is not rigid. That of a release is 0.
    yielding: dict[str, float]

    @property
    def symbols(self) -> list[tuple[str, bool]]:
        return list(dict.fromkeys((_KINDS[name], bool(it)) for name, it in self.yielding.items()))

    def words(self, in_space: bool) -> Iterator[tuple[tuple[str, bool], str]]:
        """For each symbol, what it leaves unsaid."""
        for name, it in self.yielding.items():
            if it or in_space:
                text = f"k {significant(it, 4)}" if it else "free"
                named = in_space or len(self.yielding) > 1
                yield (_KINDS[name], bool(it)), f"{name}: " * named + text


def joint(model: Model, name: str, node: str) -> Joint:
    member = model.members[name]
    hinged = member.type == "truss" or node in member.hinges
    if not (member.releases or member.springs):
        return Joint(hinged, {})
    given: dict[str, float] = dict.fromkeys((member.releases or {}).get(node, ()), 0.0)
    given.update((member.springs or {}).get(node, {}).items())
    bending = {"ry", "rz"} & set(model.freedoms)
    hinged = hinged or all(given.get(it) == 0 for it in bending)
    # Rotations come first, since the slips are in the axes of the member's end.
    others = (it for it in model.freedoms[::-1] if it in given and not (hinged and it in bending))
    return Joint(hinged, {it: given[it] for it in others})


def draw_joint(
    sketch: Sketch, end: Joint, at: complex, way: complex, room: float, size: float
) -> dict[tuple[str, bool], complex]:
    """Its symbols in a row from `at`, within `room`. Returns the far end of each."""
    size = min(size, room / (len(end.symbols) + 0.7))
    if size < _LEAST:
        sketch.dots(at + min(room / 2, 0.05) * way, 2.6, GREEN, "none")
        sketch.key["release or end spring"] = lambda at: sketch.dots(at, 2.6, GREEN, "none")
        return {}
    ends, stub = {}, at + 0.7 * size * way
    sketch.line([at, stub], INK, 1.3)
    for number, symbol in enumerate(end.symbols):
        _symbol(sketch, symbol, stub + number * size * way, size * way)
        ends[symbol] = stub + (number + 1) * size * way
    return ends


def _symbol(sketch: Sketch, symbol: tuple[str, bool], at: complex, cell: complex) -> None:
    words, lines = _SYMBOLS[symbol]

    def draw(at: complex, cell: complex) -> None:
        for line in lines:
            sketch.line(at + cell * np.asarray(line), INK, 0.9)

    def sample(at: complex) -> None:
        draw(at - 0.09, 0.18)
        for side in SAMPLE:
            sketch.line([at + side, at + 0.09 * np.sign(side)], INK, 2.0)

    draw(at, cell)
    sketch.key[words] = sample


def draw_hinges(sketch: Sketch, model: Model, view: View) -> None:
    """On the joint if nothing there is rigidly joined, and otherwise just inside the member."""
    rigid = Counter(node for node, it in model.supports.items() if "rz" in (*it.fixed, *it.springs))
    released = []
    for name, member in model.members.items():
        for end, node in enumerate(member.nodes):
            if joint(model, name, node).hinged:
                released.append((name, end, node))
            else:
                rigid[node] += 1
    inset = 0.07 * thinning(model)
    hinges = {
        complex(view(model.nodes[node]))
        + (inset * leaving(model, view, name)[end] if rigid[node] > 1 else 0): None
        for name, end, node in released
    }
    if hinges:
        sketch.dots(list(hinges), round(4.5 * thinning(model), 1), fill="white")
