"""A member as a program needs it: straight, or as straight chords, with loads in its own axes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Literal

import numpy as np
from pydantic import BaseModel, Field

from corobeam import Model
from corobench.series import Floats

Vector = tuple[float, float, float]

_DIRECTIONS = ("x", "y", "z", "axial", "transverse", "transverse-z")
# A place this near a corner of a polygon, as a share of a chord, is that corner.
_SAME = 1e-9
_WEIGHT = "It is the member's weight. Skip it if the program is given gravity itself"


class PointLoad(BaseModel):
    """In member axes. The weight that lies across a truss bar is one at each end."""

    at: float
    force: Vector
    moment: Vector
    constant: bool
    self_weight: Literal[True] | None = Field(default=None, description=_WEIGHT)


class LineLoad(BaseModel):
    """Force per length in member axes, linear from `start` to `end` over the `span`. They add."""

    span: tuple[float, float]
    start: Vector
    end: Vector
    constant: bool
    self_weight: Literal[True] | None = Field(default=None, description=_WEIGHT)
    follower: Literal[True] | None = Field(default=None, description="It stays normal")


class FreeStrain(BaseModel):
    """What a temperature or a misfit would do to a member that nothing held.

    They add up. N = EA (ε − strain) and M = EI (κ − curvature).
    """

    strain: float
    curvature: float = Field(description="Positive as under a positive M")
    constant: bool


class Straight(BaseModel):
    """A straight member or a chord, with its loads in its own axes."""

    length: float
    axes: tuple[Vector, Vector, Vector] = Field(description="Its x, y and z, in global components")
    point_loads: list[PointLoad] = Field(default_factory=list)
    line_loads: list[LineLoad] = Field(default_factory=list)
    free_strains: list[FreeStrain] | None = None


class Line(Straight):
    """A member. If it is curved, its chords have all its loads."""

    joints: tuple[dict[str, float], dict[str, float]] | None = Field(
        default=None,
        description="At each end, the stiffness of each freedom that is not rigid. 0 is free",
    )
    points: list[Vector] | None = Field(default=None, description="The corners of its chords")
    chords: list[Straight] | None = None


@dataclass(frozen=True)
class _Piece:
    """A straight member or a chord, while it is being loaded."""

    straight: Straight
    #: The distances along its member that it stands for.
    first: float
    last: float
    #: The axes in which its loads are stated, and the length that a q is for, over its own.
    stated: Floats
    spread: float = 1.0

    def place(self, distance: float) -> float:
        """A distance that was typed with few digits may lie just past an end."""
        if distance >= self.last:
            return self.straight.length
        return max(distance - self.first, 0.0) * (self.straight.length / (self.last - self.first))


def lines(model: Model, *, follow: bool) -> dict[str, Line]:
    """`follow` says whether the analysis is one in which follower loads turn."""
    found = {name: _line(model, name) for name in model.members}
    pieces = {name: _pieces(model, name, line) for name, line in found.items()}
    for load in model.loads:
        if load.gravity:
            for name in model.members:
                _add_weight(model, name, load, pieces[name])
        elif load.member is None:
            continue
        elif load.at is not None:
            _add_point_load(model, load, pieces[load.member])
        elif load.q is not None:
            for piece in pieces[load.member]:
                piece.straight.line_loads += _line_loads(load, piece, found[load.member], follow)
        else:
            _add_free_strain(model, load, [it.straight for it in pieces[load.member]])
    return found


def chord_at(distance: float, length: float, count: int) -> int:
    """The one just beyond a distance along a curved member, or else the last."""
    return min(max(int(distance / length * count + _SAME), 0), count - 1)


def section_axes(model: Model, name: str, distance: float) -> Floats:
    """Those of a member's true section, before it is loaded."""
    line = model.centre_line(name)
    slopes = np.pi * _bow(model, name) / line.length * np.cos(np.pi * distance / line.length)
    return _leaning(line.axes(distance), slopes)


def _bow(model: Model, name: str) -> Floats:
    """Along the member's y and z."""
    return np.append(model.members[name].bow or 0.0, 0.0)[:2]


def _leaning(axes: Floats, slopes: Floats) -> Floats:
    """The axes, turned by the least angle that gives x these slopes along y and z."""
    x = np.append(1.0, slopes) / np.hypot(1.0, np.hypot(*slopes))
    across = np.eye(3)[1:] - np.outer(x[1:], x + np.eye(3)[0]) / (1 + x[0])
    return np.asarray(np.vstack([x, across]) @ axes + 0.0)


def _line(model: Model, name: str) -> Line:
    member, centre = model.members[name], model.centre_line(name)
    line = Line(length=centre.length, axes=(centre.axes(0.0) + 0.0).tolist())
    if member.type == "beam" or member.springs:
        bending = ("ry", "rz") if model.in_space else ("rz",)
        first, last = (
            dict.fromkeys(bending * (node in member.hinges and member.type == "beam"), 0.0)
            | dict.fromkeys((member.releases or {}).get(node, ()), 0.0)
            | dict((member.springs or {}).get(node, {}).items())
            for node in member.nodes
        )
        line.joints = (first, last) if first or last else None
    if member.through or member.bow:
        cuts = np.linspace(0, centre.length, member.elements + 1)
        points, axes = np.zeros((len(cuts), 3)), centre.axes((cuts[:-1] + cuts[1:]) / 2) + 0.0
        points[:, : 2 + model.in_space] = centre.points(cuts)
        if member.bow:
            heights = np.outer(np.sin(np.pi * cuts / centre.length), _bow(model, name))
            points += heights @ axes[0, 1:]
            axes = np.array([_leaning(axes[0], it / cuts[1]) for it in np.diff(heights, axis=0)])
        points[[0, -1], : 2 + model.in_space] = [model.nodes[it] for it in member.nodes]
        lengths = np.linalg.norm(np.diff(points, axis=0), axis=1).tolist()
        line.points = [(x, y, z) for x, y, z in points.tolist()]
        line.chords = [
            Straight(length=h, axes=it) for h, it in zip(lengths, axes.tolist(), strict=True)
        ]
    return line


def _pieces(model: Model, name: str, line: Line) -> list[_Piece]:
    if line.chords is None:
        return [_Piece(line, 0.0, line.length, np.array(line.axes))]
    spans = pairwise(np.linspace(0, line.length, len(line.chords) + 1).tolist())
    return [
        _Piece(it, a, b, np.array(it.axes))
        if model.members[name].through
        else _Piece(it, a, b, np.array(line.axes), (b - a) / it.length)
        for it, (a, b) in zip(line.chords, spans, strict=True)
    ]


def _add_point_load(model: Model, load: Any, pieces: Sequence[_Piece]) -> None:
    """On an arc, member axes are the tangent's."""
    piece = pieces[chord_at(load.at, pieces[-1].last, len(pieces))]
    vectors = np.reshape(load.forces, (2, 3))
    curved = not isinstance(piece.straight, Line)
    if load.axes == "member" and curved:
        vectors = vectors @ model.centre_line(load.member).axes(load.at)
    if load.axes == "global" or curved:
        vectors = vectors @ np.transpose(piece.straight.axes)
    force, moment = vectors + 0.0
    piece.straight.point_loads.append(
        PointLoad(at=piece.place(load.at), force=force, moment=moment, constant=load.constant)
    )


def _line_loads(load: Any, piece: _Piece, line: Line, follow: bool) -> Iterator[LineLoad]:
    index = _DIRECTIONS.index(load.direction)
    unit = piece.stated[:, index] if index < 3 else np.eye(3)[index - 3]
    unit = unit * (np.hypot(unit[1], unit[2]) if load.per == "projection" else 1.0)
    follower: Literal[True] | None = True if follow and load.follower else None
    if (piece.stated != piece.straight.axes).any() and not follower:
        unit = np.array(piece.straight.axes) @ (unit @ piece.stated)
    unit = unit * piece.spread
    corners = [(min(max(at, 0.0), line.length), q) for at, q in load.profile(line.length)]
    least = _SAME * piece.straight.length * bool(line.chords)
    for (a, qa), (b, qb) in pairwise(corners):
        near, far = max(a, piece.first), min(b, piece.last)
        if far - near > least:
            start, end = np.outer(np.interp([near, far], [a, b], [qa, qb]), unit) + 0.0
            span = piece.place(near), piece.place(far)
            yield LineLoad(
                span=span, start=start, end=end, constant=load.constant, follower=follower
            )


def _add_weight(model: Model, name: str, load: Any, pieces: Sequence[_Piece]) -> None:
    """What lies across a truss bar is a point load on each of its ends."""
    member = model.members[name]
    weight = model.materials[member.material].weight or 0.0
    gravity = np.array([*load.gravity, 0.0][:3]) * weight
    gravity *= model.sections[member.section].properties.area
    marks: dict[str, Any] = {"constant": load.constant, "self_weight": True}
    for piece in pieces:
        straight, length = piece.straight, piece.straight.length
        q = np.array(straight.axes) @ gravity * piece.spread + 0.0
        across = q * [0, 1, 1] * (member.type == "truss") + 0.0
        straight.point_loads += [
            PointLoad(at=at, force=across * length / 2, moment=(0, 0, 0), **marks)
            for at in (0.0, length)
            if across.any()
        ]
        if (q := q - across).any():
            straight.line_loads.append(LineLoad(span=(0, length), start=q, end=q, **marks))


def _add_free_strain(model: Model, load: Any, straights: Sequence[Straight]) -> None:
    member, (bottom, top) = model.members[load.member], load.faces
    expansion = model.materials[member.material].expansion or 0.0
    depth = model.sections[member.section].properties.depth if bottom != top else 1.0
    misfit = (load.misfit or 0.0) / sum(it.length for it in straights)
    free = FreeStrain(
        strain=expansion * (bottom + top) / 2 + misfit,
        curvature=expansion * (bottom - top) / depth + 0.0,
        constant=load.constant,
    )
    for straight in straights:
        straight.free_strains = [*(straight.free_strains or ()), free]
