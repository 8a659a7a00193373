"""A set of loads as arrays. Loads on members are in the member's own axes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from operator import attrgetter

import numpy as np

from corobeam.arrays import Floats, Integers, gauss_rule
from corobeam.model.load import Load
from corobeam.structure.frame import Frame, turn
from corobeam.structure.sparse import sums

_DIRECTIONS = ("x", "y", "z", "axial", "transverse", "transverse-z")


@dataclass(frozen=True)
class PointLoads:
    piece: Integers  # the member or element that carries each
    at: Floats
    forces: Floats  # (n, 6): the force, then the couple


@dataclass(frozen=True)
class LineLoads:
    """Forces per length, each varying linearly over a stretch of a member."""

    piece: Integers
    span: Floats  # (n, 2)
    q: Floats  # (n, 2, 3): at each end of the stretch


@dataclass(frozen=True)
class Loading:
    nodal: Floats  # in support axes
    settlement: Floats
    points: PointLoads
    lines: LineLoads
    #: (members, 2): the strain and the curvature dθz/dx that each would take if it were free.
    strains: Floats

    def at_ends(self, frame: Frame) -> Floats:
        """Point loads on a member's very ends. Its end forces are those just inside them."""
        points, total = self.points, np.zeros((len(frame.ends), 2, len(frame.freedoms)))
        ends = points.at == 0, points.at == frame.prisms.length[points.piece]
        for end, there in enumerate(ends):
            np.add.at(total[:, end], points.piece[there], points.forces[there][:, frame.freedoms])
        return total

    def on_pieces(self, lengths: Floats, divisions: Integers) -> PointLoads:
        return as_points(*self.divided(lengths, divisions))

    def divided(self, lengths: Floats, divisions: Integers) -> tuple[PointLoads, LineLoads]:
        """The member loads on the equal pieces into which each member is divided."""
        h, first = lengths / divisions, np.cumsum(divisions) - divisions
        points, lines = self.points, self.lines
        holder = np.minimum(points.at // h[points.piece], divisions[points.piece] - 1).astype(int)
        at = points.at - holder * h[points.piece]

        low = (lines.span[:, 0] // h[lines.piece]).astype(int)
        high = np.ceil(lines.span[:, 1] / h[lines.piece]).astype(int)
        counts = np.maximum(np.minimum(high, divisions[lines.piece]) - low, 0)
        line, within = repeats(counts)
        member, piece = lines.piece[line], low[line] + within
        span, origin = lines.span[line], (piece * h[member])[:, None]
        x = np.clip(span, origin, origin + h[member, None])
        share = ((x - span[:, :1]) / np.diff(span))[..., None]
        q = (1 - share) * lines.q[line, :1] + share * lines.q[line, 1:]
        return (
            PointLoads(first[points.piece] + holder, at, points.forces),
            LineLoads(first[member] + piece, x - origin, q),
        )


def as_points(points: PointLoads, lines: LineLoads) -> PointLoads:
    """The true point loads, in their order, and then four Gauss points for each line load.

    They do the same work as it does on any polynomial up to degree 6, so all that is computed from
    them is exact.
    """
    xi, weights = gauss_rule(4)
    x, forces = lines.span[:, :1] + np.diff(lines.span) * xi, np.zeros((len(lines.piece), 4, 6))
    forces[..., :3] = (1 - xi[:, None]) * lines.q[:, :1] + xi[:, None] * lines.q[:, 1:]
    forces *= (np.diff(lines.span) * weights)[..., None]
    return PointLoads(
        np.concatenate([points.piece, np.repeat(lines.piece, 4)]),
        np.concatenate([points.at, x.ravel()]),
        np.concatenate([points.forces, forces.reshape(-1, 6)]),
    )


def combined(terms: Iterable[tuple[float, Loading]]) -> Loading:
    """The sum of several loadings, each times its factor."""
    scaled = list(terms)
    points = [(it.points.piece, it.points.at, k * it.points.forces) for k, it in scaled]
    lines = [(it.lines.piece, it.lines.span, k * it.lines.q) for k, it in scaled]
    return Loading(
        np.sum([k * it.nodal for k, it in scaled], axis=0),
        np.sum([k * it.settlement for k, it in scaled], axis=0),
        PointLoads(*map(np.concatenate, zip(*points, strict=True))),
        LineLoads(*map(np.concatenate, zip(*lines, strict=True))),
        np.sum([k * it.strains for k, it in scaled], axis=0),
    )


def repeats(counts: Integers) -> tuple[Integers, Integers]:
    """For counts (2, 3): the owners (0, 0, 1, 1, 1), and the places (0, 1, 0, 1, 2) in each."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]


def loading(frame: Frame, constant: bool | None = None, follower: bool | None = None) -> Loading:
    """The constant loads, those that scale with the load factor (and settlement), or both.

    `follower` likewise picks those that follow, as they act before anything has turned.
    """
    loads: Sequence[Load] = frame.model.loads
    if constant is not None:
        loads = [it for it in loads if it.constant == constant]
    if follower is not None:
        loads = [it for it in loads if it.follower == follower]
    on_nodes = [it for it in loads if it.node is not None]
    others = [it for it in loads if it.node is None]
    nodes = np.array([frame.nodes[str(it.node)] for it in on_nodes], int)
    forces = (np.fromiter(map(attrgetter(name), on_nodes), float) for name in frame.forces)
    nodal = np.column_stack([sums(nodes, it, len(frame.nodes)) for it in forces])
    on_members = [(frame.members[load.member], load) for load in others if load.member is not None]
    given = Loading(
        turn(nodal, -frame.angle),
        frame.settlement * (not constant and not follower),
        _point_loads(frame, [it for it in on_members if it[1].at is not None]),
        _line_loads(frame, (it for it in on_members if it[1].q is not None)),
        _strains(frame, on_members),
    )
    gravity = [(*load.gravity, 0.0)[:3] for load in others if load.gravity]
    if not gravity:
        return given
    return combined([(1.0, given), (1.0, _self_weight(frame, np.sum(gravity, axis=0)))])


def no_loads(frame: Frame) -> Loading:
    zero = np.zeros_like(frame.settlement)
    return Loading(zero, zero, _point_loads(frame, []), _line_loads(frame, []), _strains(frame, []))


def _self_weight(frame: Frame, gravity: Floats) -> Loading:
    """What lies across a truss bar goes half to each of its nodes."""
    model, prisms = frame.model, frame.prisms
    weight = {name: it.weight or 0.0 for name, it in model.materials.items()}
    area = {name: it.properties.area for name, it in model.sections.items()}
    per_length = [weight[it.material] * area[it.section] for it in model.members.values()]
    q = prisms.axes @ gravity * np.array(per_length)[:, None]
    across = q * [0, 1, 1] * prisms.truss[:, None]
    halves = np.einsum("mij,mi,m->mj", prisms.axes, across, prisms.length / 2)
    nodal = np.zeros((len(frame.nodes), 6))
    np.add.at(nodal[:, :3], frame.ends, halves[:, None])
    piece = np.flatnonzero((q - across).any(axis=1))
    span, ends = np.outer(prisms.length[piece], [0, 1]), np.stack([(q - across)[piece]] * 2, axis=1)
    nodal = turn(nodal[:, frame.freedoms], -frame.angle)
    return replace(no_loads(frame), nodal=nodal, lines=LineLoads(piece, span, ends))


def _strains(frame: Frame, loads: list[tuple[int, Load]]) -> Floats:
    """ε = α (bottom + top)/2 + misfit/L, and κ = α (bottom − top)/depth."""
    model, strains = frame.model, np.zeros((len(frame.ends), 2))
    for index, load in loads:
        if load.misfit:
            strains[index, 0] += load.misfit / frame.prisms.length[index]
        elif load.temperature:
            member, (bottom, top) = model.members[str(load.member)], load.faces
            expansion = model.materials[member.material].expansion or 0.0
            depth = model.sections[member.section].properties.depth if bottom != top else 1.0
            strains[index] += expansion * (bottom + top) / 2, expansion * (bottom - top) / depth
    return strains


def _point_loads(frame: Frame, loads: list[tuple[int, Load]]) -> PointLoads:
    piece = np.array([member for member, _ in loads], int)
    given = np.array([load.forces for _, load in loads]).reshape(-1, 2, 3)
    is_global = np.array([load.axes == "global" for _, load in loads], bool)[:, None, None]
    local = np.where(is_global, given @ frame.prisms.axes[piece].mT, given)
    at, length = np.array([load.at for _, load in loads], float), frame.prisms.length[piece]
    return PointLoads(piece, np.where(at > length * (1 - 1e-12), length, at), local.reshape(-1, 6))


def _line_loads(frame: Frame, loads: Iterable[tuple[int, Load]]) -> LineLoads:
    lengths = frame.prisms.length.tolist()
    rows = np.array(
        [
            (member, _DIRECTIONS.index(load.direction), load.per == "projection", a, b, qa, qb)
            for member, load in loads
            for (a, qa), (b, qb) in pairwise(load.profile(lengths[member]))
            if a < min(b, lengths[member])
        ]
    ).reshape(-1, 7)
    piece, direction, projected = rows[:, :3].astype(int).T
    in_global = frame.prisms.axes[piece, :, direction % 3]
    unit = np.where(direction[:, None] < 3, in_global, np.eye(3)[direction % 3])
    unit *= np.where(projected, np.hypot(unit[:, 1], unit[:, 2]), 1.0)[:, None]
    span = np.minimum(rows[:, 3:5], frame.prisms.length[piece, None])
    return LineLoads(piece, span, rows[:, 5:, None] * unit[:, None])
