"""A plane member as B32R elements, which CalculiX expands into a row of 20-node solids.

The stress stiffness of a solid has terms that beam theory drops, which change a buckling factor by
about the axial strain. So the solid is thin and stiff along its axis, with the member's EI, and a
spring in series restores the axial flexibility. It is orthotropic, with no Poisson effect.

It lies along x from the origin, and the equations at its ends turn it and take off its first
joint's translation. If it lay askew, or slid along its axis, round-off would take most digits.
"""

import math
from dataclasses import dataclass

import numpy as np

from corobench.adapters import mesh
from corobench.adapters.calculix.deck import Deck, Freedom, Sum, weighted
from corobench.adapters.calculix.frame import Frame
from corobench.adapters.job import (
    Floats,
    end_stiffnesses,
    material_of,
    section_of,
)

# A block is this many times the longest member, so that it has no strain to speak of.
_LONG = 1e5


@dataclass(frozen=True)
class Solid:
    """What a solid has and a beam has not. Each, as it grows, trades theory for round-off."""

    #: The longest member's length over the radius of gyration.
    slenderness: float
    #: GA L²/EI of a member that is to be rigid in shear.
    shear: float
    #: The same of the modulus across its section.
    across: float


def add_member(frame: Frame, name: str, line: mesh.Line, solid: Solid) -> None:
    deck, length = frame.deck, float(line.cuts[-1])
    material, section = material_of(frame.job, name), section_of(frame.job, name)
    EA = material["E"] * section["area"]
    if frame.job["model"]["members"][name]["type"] == "truss":  # It must not buckle by itself.
        EI, GA, lateral = EA * length**2, 10 * EA, EA / solid.slenderness**2
    else:
        EI = material["E"] * section["inertia"]
        GA, lateral = solid.shear * EI / length**2, solid.across * EI / length**2
        if "shear-strain" in frame.job["features"]:
            GA = section["shear_factor"] * material["G"] * section["area"]
    longest = max(it["length"] for it in frame.job["derived"]["members"].values())
    stiff = max(EI * (solid.slenderness / longest) ** 2, 2 * EA)
    side = math.sqrt(12 * EI / stiff)
    E, G, across = (it / side**2 for it in (stiff, GA, lateral))

    places = np.interp(np.arange(2 * len(line.cuts) - 1) / 2, range(len(line.cuts)), line.cuts)
    nodes = [deck.node((it, 0, 0)) for it in places]
    group = deck.elements("B32R", (nodes[i : i + 3] for i in range(0, len(nodes) - 1, 2)))
    deck.add(f"MATERIAL,NAME={group}")
    deck.add("ELASTIC,TYPE=ENGINEERING CONSTANTS", [E, across, across, 0, 0, 0, G, G], [across])
    _add_section(deck, group, side, (0, 0, 1))

    origin = [*_turned(line, frame.joint_at(name, 0)[0])[:3], {}, {}, {}]
    knots, share = {0, len(nodes) - 1}, 0.0
    for index, forces in _loads(line):
        frame.load(frame.of_node(nodes[index]), forces, constant=False)
        frame.load(origin, forces, constant=False)
        share += forces[0] * places[index] / length
        knots |= {index} if forces[5] else set()
    for index, node in enumerate(nodes):
        deck.hold(node, 3)
        if index in knots:
            _add_stub(deck, node, places[index], side, across)

    slide = _add_block(deck, 1 / (length / EA - length / stiff), _LONG * longest)
    # The loads' share passes the spring by, so that their fixed-end forces stay as they were.
    frame.load([{slide: 1.0}], [-share], constant=False)
    for end, node in enumerate((nodes[0], nodes[-1])):
        joint, hinged = frame.joint_at(name, end)
        to = [weighted([1, -1], it) for it in zip(_turned(line, joint), origin, strict=True)]
        if end:  # The spring's freedom is the one to eliminate, as it is the softer.
            deck.tie(slide, weighted([1, -1], [{(node, 1): 1.0}, to[0]]))
        else:
            deck.hold(node, 1)
        deck.tie((node, 2), to[1])
        if hinged:
            continue
        if math.isfinite(spring := end_stiffnesses(frame.job, name)[end, 5]):
            to[5][_add_block(deck, float(spring), _LONG * longest)] = 1.0
        deck.tie((node, 6), to[5])


def _turned(line: mesh.Line, movements: list[Sum]) -> list[Sum]:
    return [weighted(it, movements) for it in np.kron(np.eye(2), line.axes)]


def _loads(line: mesh.Line) -> list[tuple[int, Floats]]:
    """The consistent loads of quadratic elements, in member axes, each with its node's index."""
    loads = [(2 * index, line.to_member(forces)) for index, forces, _ in line.node_loads]
    for index, piece in enumerate(line.elements):
        for load in piece.as_points():
            ξ = load.at / piece.length
            shares = (1 - ξ) * (1 - 2 * ξ), 4 * ξ * (1 - ξ), ξ * (2 * ξ - 1)
            loads += [(i, it * load.forces) for i, it in enumerate(shares, 2 * index)]
    return loads


def _add_block(deck: Deck, stiffness: float, side: float) -> Freedom:
    """A cube for a spring, since *BUCKLE gets a spring element wrong. Returns its stretch."""
    face = (0, 0), (side, 0), (side, side), (0, side)
    nodes = [deck.node((x, *it)) for x in (0, side) for it in face]
    group, stretch = deck.elements("C3D8", [nodes]), deck.unknown()
    deck.add(f"MATERIAL,NAME={group}")
    deck.add("ELASTIC", [stiffness / side, 0])
    deck.add(f"SOLID SECTION,ELSET={group},MATERIAL={group}")
    for index, node in enumerate(nodes):
        deck.hold(node, 2, 3)
        deck.tie((node, 1), {stretch: 1.0} if index > 3 else {})
    return stretch


def _add_stub(deck: Deck, node: int, place: float, side: float, modulus: float) -> None:
    """An unloaded beam at right angles makes a knot, and an equation can turn only a knot."""
    group = deck.elements("B32R", [[node, *(deck.node((place, 0, i * side)) for i in (1, 2))]])
    deck.add(f"MATERIAL,NAME={group}")
    deck.add("ELASTIC", [modulus, 0])
    _add_section(deck, group, side, (1, 0, 0))
    deck.hold(node, 4, 5)


def _add_section(deck: Deck, group: str, side: float, direction: tuple[int, ...]) -> None:
    deck.add(f"BEAM SECTION,ELSET={group},MATERIAL={group},SECTION=RECT", [side, side], direction)
