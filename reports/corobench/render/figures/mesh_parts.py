"""What a deformed mesh shows beyond its elements: bows, slips, slack bars and loads that follow."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from corobeam import Model, Result, Shapes
from corobench.render.figures.joints import joint
from corobench.render.figures.lines import unit
from corobench.render.figures.palette import INK, VERMILION
from corobench.render.figures.sketch import Sketch
from corobench.render.figures.svg import Plane
from corobench.render.no_force import slack_bars
from corobench.series import Floats

# In inches: a follower's arrow, one of a pressure, and the least slip that can be seen.
_FORCE, _PRESSURE, _SEEN = 0.36, 0.17, 0.015
_MOST_FOLLOWERS = 16


@dataclass(frozen=True)
class MeshParts:
    model: Model
    result: Result
    #: Each member's elements.
    elements: dict[str, range]
    #: (elements, 2): the slopes of each element's ends against its chord, at rest in a plane.
    curved: Floats
    #: (links, 2): the points of a node, and of a member's end that can slide away from it.
    links: NDArray[np.int64]
    #: (states, elements)
    slack: NDArray[np.bool_]

    @classmethod
    def of(cls, model: Model, result: Result, shapes: Shapes) -> Self:
        elements, links, first = {}, [], 0
        curved, points = np.zeros(shapes.elements.shape), node_points(model)
        for name, member in model.members.items():
            count = member.elements if member.type == "beam" else 1
            own = elements[name] = range(first, first := first + count)
            if member.bow:
                height = np.ravel(member.bow)[0] / model.centre_line(name).length
                turns = np.pi * np.c_[0:count, 1 : count + 1] / count
                chords = np.arctan(height * count * np.diff(np.sin(turns)))
                curved[own] = np.arctan(height * np.pi * np.cos(turns)) - chords
            for end, node in enumerate(member.nodes if member.type == "beam" else ()):
                if {"ux", "uy", "uz"} & joint(model, name, node).yielding.keys():
                    links.append((points[node], shapes.elements[own[-end], end]))
        slack = np.zeros(shapes.rotations.shape[:2], bool)
        # Under constant loads, other bars may be slack at the buckling load than in the result.
        known = result.path or not any(it.constant for it in model.loads)
        for name, states in slack_bars(model, result).items() if known else ():
            slack[:, elements[name][0]] = states
        return cls(model, result, elements, curved, np.array(links, int).reshape(-1, 2), slack)

    @property
    def followers(self) -> list[int]:
        """The indices of the loads that are drawn as they turn."""
        turning = self.result.path and self.model.analysis.geometry == "large"
        found = [index for index, it in enumerate(self.model.loads) if turning and it.follower]
        return found if len(found) <= _MOST_FOLLOWERS else []

    @property
    def note(self) -> str:
        remarks = {
            "Dashed bars are slack.": self.slack.any(),
            "A dotted line joins a node to a member's end that has slipped.": len(self.links),
            "Large dots are the plastic hinges so far.": self.result.plastic_hinges,
            "Arrows are the loads that follow.": self.followers,
        }
        return " ".join(words for words, applies in remarks.items() if applies)

    def draw_followers(self, sketch: Sketch, state: int, points: Plane, lines: Plane) -> None:
        """`points` are those of the mesh on the page, and `lines` those along each element."""
        model, path = self.model, self.result.path
        for load in (model.loads[it] for it in self.followers):
            sense = 1 if load.constant else np.sign(path["load_factor"][state])
            if load.node is not None and (force := sense * complex(load.fx, load.fy)):
                turn = np.exp(1j * path[f"{load.node}.rz"][state])
                at = points[node_points(model)[load.node]]
                tail = at - _FORCE * turn * force / abs(force)
                sketch.arrow([tail, at], VERMILION, 1.1, 0.09, hollow=True)
            elif load.member is not None and sense:
                own, length = (
                    lines[self.elements[load.member]],
                    model.centre_line(load.member).length,
                )
                line, (x, q) = np.append(own[0, 0], own[:, 1:]), np.transpose(load.profile(length))
                _pressure(sketch, line, x / length, sense * q / (np.abs(q).max() or 1.0))


def node_points(model: Model) -> dict[str, int]:
    """The mesh's points begin with the nodes."""
    return {node: index for index, node in enumerate(model.nodes)}


def draw_slips(sketch: Sketch, links: Plane) -> None:
    """From each node to a member's end, on the page."""
    for node, end in links:
        if abs(end - node) > _SEEN:
            sketch.line([node, end], INK, 0.9, ":")
            sketch.dots(node, 1.8)
            sketch.explain_line("slip from the node", INK, 0.9, ":")


def _pressure(sketch: Sketch, line: Plane, shares: Floats, q: Floats) -> None:
    count = max(2, int(np.abs(np.diff(line)).sum() * np.ptp(shares) / 0.25))
    places = shares[0] + np.ptp(shares) * (np.arange(count) + 0.5) / count
    along = np.linspace(0, 1, len(line))
    feet, tangents = (np.interp(places, along, it) for it in (line, np.gradient(line)))
    arrows = 1j * unit(tangents) * _PRESSURE * np.interp(places, shares, q)
    for foot, arrow in zip(feet, arrows, strict=True):
        if abs(arrow) > 0.07:
            sketch.arrow([foot - arrow, foot], VERMILION, 0.7, 0.07, hollow=True)
