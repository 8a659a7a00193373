"""A plane frame divided into elements."""

import math
from dataclasses import replace

import numpy as np

from corobeam.arrays import Flags, Floats, Integers
from corobeam.result import Shapes
from corobeam.structure.bow import bow_stretch, tilted
from corobeam.structure.frame import Frame, turn
from corobeam.structure.joints import Joints
from corobeam.structure.joints_in_space import JointsInSpace
from corobeam.structure.loading import LineLoads, Loading, PointLoads, as_points, repeats
from corobeam.structure.prismatic import Basic, times
from corobeam.structure.sparse import Pattern, sums

_HINGE = (np.inf, np.inf, 0.0)
# A share of a joint's stiffness: far above its round-off, and too little to slow Newton's method.
_STEADYING = 1e-8


class Mesh:
    """Points are numbered: named nodes, those inside members, and the ends that have a joint.

    Each has three freedoms. Then comes one for each hinge, and last, if it is asked for, the
    `clock`. That is held, and settles in step with loads that act inside the elements, so that a
    path advances even where they move nothing, as in a heated bar between two walls.
    """

    def __init__(self, frame: Frame, held: Flags, clock: bool = False) -> None:
        self.frame, self.clock, members = frame, clock, frame.prisms
        self.dimensions, self.per_point = 2 + frame.model.in_space, len(frame.freedoms)
        #: Whether equilibrium is in the deformed shape.
        self.turns = frame.model.analysis.geometry == "large"
        # A point inside a truss bar would swing freely, and one element is exact for it.
        wanted = [member.elements for member in frame.model.members.values()]
        self.divisions = np.where(members.truss, 1, wanted)
        self.member, place = repeats(self.divisions)
        is_end = np.column_stack([place == 0, place == self.divisions[self.member] - 1])
        #: The first and last element of each member.
        self.end_elements = np.column_stack([np.flatnonzero(column) for column in is_end.T])
        inner = len(frame.nodes) + np.arange(len(place)) - self.member
        self.elements = np.where(is_end, frame.ends[self.member], np.c_[inner - 1, inner])
        chords, points = self._lay_out(place)
        named = frame.coordinates[:, : self.dimensions]
        self.coordinates = np.concatenate([named, points[~is_end[:, 1]]])
        self.angle = np.concatenate([frame.angle, np.zeros(len(points) - len(frame.members))])

        prisms = members.take(self.member)
        self._number(held, prisms.hinged & is_end & ~prisms.truss[:, None])
        self.pattern = Pattern(self.joints.links, self.held | self.apart)
        #: What a unit of each freedom is, so that no norm mixes lengths and angles.
        self.units = self._units()

        lengths, angles = np.hypot.reduce(chords, axis=1), self.angle[self.elements]
        prisms = replace(
            prisms,
            length=lengths,
            axes=self.tilt @ prisms.axes,
            axial=prisms.axial + self.series.sum(axis=1) / lengths,
            hinged=prisms.hinged & prisms.truss[:, None],
        )
        self.basic = Basic(prisms, frame.freedoms, angles)
        axes = np.stack([np.cos(angles), np.sin(angles)], axis=2).reshape(-1, 4)
        self.lengths: Floats = lengths
        self.geometry = np.column_stack([self._chord_columns(chords), lengths, axes])

    def _lay_out(self, place: Integers) -> tuple[Floats, Floats]:
        """Each element's chord and its last point, on the member's bow."""
        frame, count = self.frame, self.divisions[self.member, None]
        start, end = frame.coordinates[frame.ends[self.member], : self.dimensions].transpose(
            1, 0, 2
        )
        straight = (end - start) / count
        points = start + straight * (place + 1)[:, None]
        #: Each element's axes, as rows in those of its member.
        self.tilt = np.tile(np.eye(3), (len(place), 1, 1))
        #: The strain that each of an element's basic rotations gives, since it is curved.
        self.curved = np.zeros((len(place), self.per_point - 1))
        if not (frame.bows.any() or frame.bows_z.any()):
            return straight, points
        shares = np.c_[place, place + 1] / count
        heights = np.c_[0 * frame.bows, frame.bows, frame.bows_z][self.member]
        rise = count * np.sin(np.pi * np.minimum(shares, 1 - shares))
        slopes = heights * np.diff(rise)
        self.tilt = tilted(slopes).mT
        for rows, sign, axis in ((slice(0, 2), 1, 1), (slice(3, 5), -1, 2))[: self.dimensions - 1]:
            tilt = np.arctan(slopes[:, axis])
            self.curved[:, rows] = sign * bow_stretch(heights[:, axis], shares, tilt)
        across = times(frame.prisms.axes[self.member].mT, heights)[:, : self.dimensions]
        across *= frame.prisms.length[self.member, None] / count
        return straight + across * np.diff(rise), points + across * rise[:, 1:]

    def offsets(self, rows: Integers, xi: Floats) -> Floats:
        """How far the bow lies from these elements' chords, at places x/L along each."""
        member = self.member[rows, None]
        place, count = rows[:, None] - self.end_elements[member, 0], self.divisions[member]
        first, inside, last = (np.sin(np.pi * (place + it) / count) for it in (0, xi, 1))
        height = self.frame.bows[member] * self.frame.prisms.length[member]
        return np.asarray(height * (inside - first - (last - first) * xi) * self.tilt[rows, :1, 0])

    def _number(self, held: Flags, hinged: Flags) -> None:
        """Give the joints their points, and the elements their freedoms."""
        frame, count = self.frame, self.per_point
        stiffness = np.full((len(self.member), 2, count), np.inf)
        for member, ends in frame.joints.items():
            stiffness[self.end_elements[member], [0, 1]] = ends
        truss = frame.prisms.truss[self.member, None]
        #: (elements, 2): the flexibility of a truss bar's end springs, which are part of the bar.
        self.series = 1 / np.where(truss, stiffness[..., 0], np.inf)
        slips = self._joined(stiffness, hinged) & ~truss
        nodes, first = self.elements.copy(), len(self.coordinates)
        self.elements[slips] = first + np.arange(slips.sum())
        self.coordinates = np.concatenate([self.coordinates, self.coordinates[nodes[slips]]])
        self.angle = np.concatenate([self.angle, self.angle[nodes[slips]]])
        self.dofs: Integers = (count * self.elements[..., None] + np.arange(count)).reshape(
            len(nodes), -1
        )
        #: The freedoms that the wrapper reads, and those at which the named nodes are read.
        self.carriers, self.read = self.dofs, np.arange(frame.fixed.size).reshape(-1, count)
        self._link(held, nodes, hinged & ~slips)

        self.held, self.springs = self.spread(held).astype(bool), self.spread(frame.springs)
        of_slips = slice(count * first, count * len(self.coordinates))
        self.held[of_slips] = rigid = np.isinf(stiffness[slips]).ravel()
        self.springs[of_slips] = np.where(rigid, 0.0, stiffness[slips].ravel())
        self.held[-1] |= self.clock

    def _joined(self, stiffness: Floats, hinged: Flags) -> Flags:
        """The ends that have a joint. A hinge needs none."""
        return np.asarray(np.isfinite(stiffness).any(axis=2) & (stiffness != _HINGE).any(axis=2))

    def _link(self, held: Flags, nodes: Integers, hinged: Flags) -> None:
        last = 3 * len(self.coordinates)
        self.dofs.reshape(-1, 2, 3)[hinged, 2] = last + np.arange(hinged.sum())
        self.size = last + int(hinged.sum()) + self.clock
        #: Entries of a state that have no equation of their own.
        self.apart = np.zeros(self.size, bool)
        element, end = np.nonzero(nodes != self.elements)
        along = np.angle(self.frame.prisms.axes[self.member[element], 0, :2] @ [1, 1j])
        at = nodes[element, end]
        self.joints: Joints | JointsInSpace = Joints(
            self.dofs, element, end, at, along - self.angle[at]
        )

    def _units(self) -> Floats:
        units = np.ones(self.size)
        self.by_point(units)[:, : self.dimensions] = self.frame.size
        return units

    def _chord_columns(self, chords: Floats) -> Floats:
        return chords

    def _end_rotations(self, x: Floats, turns: bool) -> Floats:
        return np.where(self.basic.prisms.truss[:, None], np.nan, x[:, self.dofs[:, 2::3]])

    def stiffness(self) -> Floats:
        """Each element's elastic stiffness at rest, for `pattern`."""
        return self.joints.linked(self.basic.stiffness())

    def spread(self, nodal: Floats | Flags) -> Floats:
        """A value for every freedom, from those of the named nodes."""
        return np.concatenate([nodal.ravel(), np.zeros(self.size - nodal.size)])

    def nodal(self, values: Floats) -> Floats:
        """The named nodes' part (..., nodes, freedoms) of states."""
        return values.take(self.read, axis=-1)

    def by_point(self, values: Floats) -> Floats:
        """A view (..., points, freedoms) of values on all freedoms."""
        shape = len(self.coordinates), self.per_point
        return values[..., : math.prod(shape)].reshape(*values.shape[:-1], *shape)

    def spans(self, loading: Loading) -> tuple[PointLoads, LineLoads]:
        """The members' loads on each element, in its own axes and distances."""
        points, lines = loading.divided(self.frame.prisms.length, self.divisions)
        if not self.curved.any():
            return points, lines
        at, along = self.tilt[points.piece], self.tilt[lines.piece]
        forces = (points.forces.reshape(-1, 2, 3) @ at.mT).reshape(-1, 6)
        q = lines.q @ along.mT * along[:, :1, :1]
        return (
            PointLoads(points.piece, points.at / at[:, 0, 0], forces),
            LineLoads(lines.piece, lines.span / along[:, :1, 0], q),
        )

    def in_members(self, on_ends: Floats) -> Floats:
        """Values on the elements' freedoms, as (elements, 2, freedoms) in their members' axes."""
        vectors = times(self.basic.rotation, on_ends).reshape(len(on_ends), -1, 3)
        return (vectors @ self.tilt).reshape(len(on_ends), 2, -1)

    def steadying(self, spinning: Flags) -> Floats:
        """Weak springs for the nodes' rotations that may be free, and that do not matter."""
        diagonal = sums(self.joints.links, np.einsum("eii->ei", self.stiffness()), self.size)
        turns = self.by_point(diagonal)[: len(self.read), self.dimensions :].sum(axis=1)
        return _STEADYING * self.spread(spinning * turns.repeat(self.per_point))

    def point_loads(self, loading: Loading) -> PointLoads:
        return as_points(*self.spans(loading))

    def shapes(self, states: Floats, turns: bool = False) -> Shapes:
        """Of modes; or of a path's states, in which the joints' axes may have turned."""
        states = self.joints.place(states, turns)
        rotations = self._end_rotations(states, turns)
        translations = turn(self.by_point(states), self.angle)[..., : self.dimensions]
        nothing = np.zeros((len(states), 0), bool)
        return Shapes(
            self.coordinates, self.elements, translations, rotations, np.zeros((0, 3)), nothing
        )

    def unit_mode(self, mode: Floats) -> Floats:
        """A mode scaled to a largest translation of 1, or rotation, where nothing translates."""
        moves = self.shapes(mode[None]).translations.ravel()
        if np.abs(moves).max() < 1e-9 * self.frame.size * np.abs(mode / self.units).max():
            moves = mode[~self.apart]
        # The first of equally large values sets the sign, so that round-off does not.
        largest = np.abs(moves).max()
        return mode / math.copysign(largest, moves[np.argmax(np.abs(moves) > 0.999 * largest)])
