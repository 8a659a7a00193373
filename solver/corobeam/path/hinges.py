"""Where and when plastic hinges form. The path is made to land on each, from event to event."""

from dataclasses import replace

import numpy as np

from corobeam.arrays import Flags, Floats
from corobeam.elements.plastic_hinge.element import PlasticHinge
from corobeam.elements.plastic_hinge.unseen import Unseen
from corobeam.errors import Rejected
from corobeam.path.blocks import Blocks, History
from corobeam.path.point import Point
from corobeam.path.response import Response
from corobeam.remarks.stability import first_peak
from corobeam.remarks.yielding import missed_hinges
from corobeam.result import Hinge, Result
from corobeam.structure.mesh import Mesh

# Values of Φ/Mₚ. A hinge forms at the first, and steps aim at the second, so that one which ends
# beyond the third has gone too far. A hinge that has unloaded to the last may form again.
_FORMED, _AIM, _PASSED, _UNLOADED = -1e-7, -1e-8, -1e-10, -1e-3
# The step that takes the path round a hinge's corner, as a share of the reach.
_ACROSS = 1e-6
# Places nearer than this share of a member are one hinge, as when it moves into the next element.
_NEAR = 5e-3
# The Φ/Mₚ inside an element that is worth a remark, as much as a mesh may be out.
_MISSED = 0.01


class Hinges:
    """It follows the points of a record. With any other element, it has not `any`."""

    def __init__(self, mesh: Mesh, blocks: Blocks) -> None:
        self._mesh, self.formed = mesh, list[Hinge]()
        self._blocks = [
            (index, rows, block)
            for index, (rows, block) in enumerate(blocks)
            if isinstance(block, PlasticHinge) and block.material.plastic
        ]
        self.any = bool(self._blocks)
        owners = (rows.repeat(6 * np.diff(it.spans.first)) for _, rows, it in self._blocks)
        #: The element of each place at which one may form.
        self._element = np.concatenate([np.zeros(0, int), *owners])
        self._open = np.zeros(len(self._element), bool)
        #: Whether two elements have a hinge at one point, which is then all but free to spin.
        self.twins = False
        self._unseen = [(index, rows, Unseen(it)) for index, rows, it in self._blocks if mesh.turns]
        #: The step at which each element first passes its plastic moment unseen.
        self._missed = np.full(len(mesh.member), np.inf)

    def restart(self, response: Response) -> None:
        """Those so far were made by the constant loads, and so before the path's first point."""
        self._response, self._landed = response, False
        self.formed = [replace(it, load_factor=0.0, step=0) for it in self.formed]
        self._missed[self._missed < np.inf] = 0

    def shortened(self, here: Point, length: float) -> float:
        """A step's length, if it is to stop at the next hinge that its tangent leads to."""
        if not (self.any and here.smooth):
            return length
        reach = here.reach or length
        if self._landed:
            return min(length, _ACROSS * reach)
        back = 1e-8 * reach
        before, _ = self._places(here.ahead(-back)[0], here.committed)
        with np.errstate(invalid="ignore"):
            rate = (self._excess - before) / back
        nearing = ~self._open & np.isfinite(rate) & (rate > 0)
        distance = np.min((_AIM - self._excess[nearing]) / rate[nearing], initial=np.inf)
        # The path may curve, so a long step stops a little short.
        return min(length, float(distance * (1 - min(0.02, distance / reach))))

    def same(self, first: Point, last: Point) -> bool:
        """Whether the same hinges turn at both points, so that the path between them is smooth."""
        return self.any and np.array_equal(first.yielding, last.yielding)

    def check(self, there: Point, length: float) -> None:
        """Raises `Rejected` if a hinge forms inside the step to this point."""
        if self.any and length > _ACROSS * there.reach:
            excess, xi = self._places(there.u, there.history)
            if self._new(excess > _PASSED, xi):
                raise Rejected("a hinge forms inside the step")

    def note(self, point: Point, step: int) -> None:
        self._excess, xi = self._places(point.u, point.history)
        now = self._excess > _FORMED
        self.formed += (Hinge(*it, float(point.load_factor), step) for it in self._new(now, xi))
        ends = now & ((xi == 0) | (xi == 1))
        pairs = np.unique(2 * self._element[ends] + xi[ends].astype(int))
        self.twins = len(np.unique(self._mesh.elements.ravel()[pairs])) < len(pairs)
        self._landed = bool(np.any(now & ~self._open))
        self._open = now | (self._open & (self._excess > _UNLOADED))
        if self._unseen:
            q, levels = self._response.felt(point.u)
            for index, rows, it in self._unseen:
                over = rows[it.excess(q[rows], point.history[index], levels) > _MISSED]
                self._missed[over] = np.minimum(self._missed[over], step)

    def remark(self, result: Result) -> str:
        """The answer of a frame that collapses before its load is the peak, and not the wreck."""
        mesh, missed = self._mesh, self._missed < np.inf
        peak = first_peak(mesh.frame.model, result) if missed.any() else None
        if peak and any(it.step <= peak.step for it in self.formed):
            missed = self._missed <= peak.step
        if not len(members := np.unique(mesh.member[missed])):
            return ""
        names = np.array(list(mesh.frame.members), object)[members].tolist()
        return missed_hinges(mesh.frame.model, names)

    def kinks(self, history: History) -> Floats:
        """(elements, 4): how far each end has turned from its beam, and the kink between them.

        That is the change of slope and its x/L. Several hinges there count as one, at their centre.
        """
        kinks = np.zeros((len(self._mesh.member), 4))
        for index, rows, _ in self._blocks:
            ends = history[index][:, 4:]
            first, last = (history[index][:, 1:3] - ends).T
            inside = (first * last < 0) & (np.abs(last - first) > 1e-9 * np.abs(ends).sum(axis=1))
            kinks[rows, :2], kinks[rows, 2] = ends, (last - first) * inside
            kinks[rows[inside], 3] = last[inside] / (last - first)[inside]
        return kinks

    def _places(self, u: Floats, history: History) -> Floats:
        q, levels = self._response.felt(u)
        found = (it.places(q[rows], history[index], levels) for index, rows, it in self._blocks)
        return np.hstack([it.reshape(2, -1) for it in found])

    def _new(self, flags: Flags, xi: Floats) -> list[tuple[str, float]]:
        """The member and distance of each of these places that is not beside an open one."""
        if not np.any(flags & ~self._open):
            return []
        mesh, frame, member = self._mesh, self._mesh.frame, self._mesh.member[self._element]
        share = (self._element - mesh.end_elements[member, 0] + xi) / mesh.divisions[member]
        node = frame.ends[member, np.rint(share).astype(int)]
        at_splice = (np.abs(share - 0.5) > 0.5 - _NEAR) & _splices(mesh)[node]
        taken, found = self._open.copy(), []
        for i in sorted(np.flatnonzero(flags & ~taken), key=lambda i: (member[i], share[i])):
            beside = (member == member[i]) & (np.abs(share - share[i]) < _NEAR)
            if not np.any(taken & (beside | (at_splice & at_splice[i] & (node == node[i])))):
                distance = float(share[i] * frame.prisms.length[member[i]])
                found.append((list(frame.members)[member[i]], distance))
            taken[i] = True
        return found


def _splices(mesh: Mesh) -> Flags:
    """The nodes at which one moment acts on just two members, so that their hinges are one."""
    frame = mesh.frame
    joined = ~(frame.prisms.hinged | frame.prisms.truss[:, None])
    two = np.bincount(frame.ends[joined], minlength=len(frame.nodes)) == 2
    two[[frame.nodes[it.node] for it in frame.model.loads if it.node is not None and it.mz]] = False
    return np.asarray(two & ~frame.fixed[:, 2] & (frame.springs[:, 2] == 0))
