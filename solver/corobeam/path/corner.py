"""Turning a corner of a plastic path by going from one yield event to the next.

Between two events the same fibres yield, so over a short distance the path is straight. Each
piece runs along ±(K⁻¹P, 1), in the sense that does not undo the event before it. Nothing is
committed on the way, so a fibre that must unload first gives back what it has just yielded.
"""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from corobeam.arrays import Flags, Floats
from corobeam.errors import Rejected
from corobeam.path.controls import plane
from corobeam.path.newton import at_rest, converge, uncorrected
from corobeam.path.point import Point
from corobeam.path.system import System

# The walk starts this share of a step ahead, so that the yielding fibres unload one at a time.
_LEAD = 1e-2
# An event is passed by this share of the distance to it, so that round-off does not part the twin
# fibres of a symmetric frame.
_OVERSHOOT = 1e-3
# An imperfection may lead round in a circle, so several are tried.
_IMPERFECTIONS = 3
# A walk may have an event for each entry of the elements' states, and these. Where round-off
# decides what yields, it could go through all of their combinations before it met one again.
_SPARE_EVENTS = 100


def turn_corner(system: System, here: Point, length: float, crooked: bool) -> list[Point]:
    """The yield events ahead, and last the point `length` beyond them all.

    A frame that may be `crooked` within round-off passes no bifurcation here.
    """
    elastic = at_rest(system, here.u, here.load_factor, here.history)
    reloading = max(elastic, elastic.reversed(), key=lambda it: _yielding(system, it, length).sum())
    if not here.climb:  # It leaves a bifurcation, as a frame would that is crooked in the mode.
        return _walk_from(system, here, here.heading, reloading.orientation, length)
    with suppress(Rejected):
        first = uncorrected(system, here, *here.ahead(_LEAD * length))
        points = _walk(system, here, _onward(system, here, first, length), length, twins=True)
        # Past a bifurcation the path has the orientation of unloading, and may lead into it.
        now, then = points[-1].yielding, here.yielding
        goes_on = not now.any() or (not crooked and 2 * np.sum(now & then) >= then.sum())
        # A squashed strut loses all its modes at once, and a crooked one takes the first.
        higher_mode = crooked and points[-1].negative_pivots > 1
        if goes_on or (points[-1].orientation == reloading.orientation and not higher_mode):
            return points
    # Between two sections that flow a node is all but free, and events go round in a circle there.
    # The line search finds its place, if the frame is stable and stays so.
    if system.blocks.flows and here.smooth and not here.negative_pivots:
        with suppress(Rejected):
            end = _beyond(system, here, here, length)
            if not end.negative_pivots and end.climb * here.climb > 0:
                return [end]
    # That is a dead end. The frame goes on as it would if it were reloaded, and a little crooked.
    random, mesh = np.random.default_rng(0), system.mesh
    for _ in range(_IMPERFECTIONS):
        system.linearise(elastic.u, elastic.load_factor, elastic.history)
        aside = system.factor.solve(random.standard_normal(mesh.size) / mesh.units * ~mesh.held)
        with suppress(Rejected):
            return _walk_from(system, here, aside, reloading.orientation, length)
    raise Rejected("no equilibrium is found as fibres yield and unload")


def is_forward(system: System, here: Point, there: Point, length: float) -> bool:
    """Whether a step, and the heading at its end, leave plastic work to go on.

    Elastic unloading is an equilibrium too. A path only takes to it where the last fibre comes to
    rest, and then it goes straight on.
    """
    now, onward = there.yielding, replace(there, committed=there.history)
    if not now.any():
        cosine, turns = system.dot(here.heading, there.heading), here.climb * there.climb
        if here.yielding.any():
            return cosine > 0.9 and turns > 0
        return not (cosine < -0.999 and turns < 0)  # From the verge of yield, back the way it came.
    ahead, behind = (np.sum(now & _yielding(system, onward, it)) for it in (length, -length))
    return bool(ahead > behind)


def _walk_from(
    system: System, here: Point, imperfection: Floats, orientation: bool, length: float
) -> list[Point]:
    u = here.u + imperfection * (_LEAD * length / system.norm(imperfection))
    first = uncorrected(system, here, u, here.load_factor)
    return _walk(system, here, first.oriented(orientation), length, twins=False)


def _walk(system: System, here: Point, point: Point, length: float, twins: bool) -> list[Point]:
    """Without `twins`, no two fibres switch at once, so the orientation alone shows the way."""
    events, seen = list[Point](), {point.yielding.tobytes()}
    while distance := _to_next_event(system, point, length, _OVERSHOOT if twins else 1e-9):
        last, point = point, uncorrected(system, here, *point.ahead(distance))
        point = _onward(system, last, point, length) if twins else point.oriented(last.orientation)
        if (fibres := point.yielding.tobytes()) in seen:
            raise Rejected("the events go round in a circle")
        if len(events) > _SPARE_EVENTS + point.yielding.size:
            raise Rejected("the yield events do not come to an end")
        seen.add(fibres)
        events.append(point)
    return [*events, _beyond(system, here, point, length)]


def _beyond(system: System, here: Point, point: Point, length: float) -> Point:
    """The equilibrium at `length` ahead of a point that was reached from `here`."""
    u, load_factor = point.ahead(length)
    du, dlam, row = u - here.u, load_factor - here.load_factor, system.weights * point.heading
    end = converge(system, here, du, dlam, plane(row, 0.0, float(row @ du)), patient=True)
    end = end.oriented(point.orientation)
    if not is_forward(system, here, end, length):
        raise Rejected("the frame unloads elastically")
    return end


def _onward(system: System, last: Point, point: Point, length: float) -> Point:
    """The point, in the sense that does not undo the event. In a tie, orientation decides.

    The two agree where one fibre switches. A pair, as in a symmetric frame, may pass a bifurcation.
    """
    now = point.yielding
    switched = now != last.yielding

    def merit(it: Point) -> tuple[int, bool]:
        kept = switched & (_yielding(system, it, length) == now)
        return int(kept.sum()), it.orientation == last.orientation

    return max(point, point.reversed(), key=merit)


def _to_next_event(system: System, point: Point, length: float, overshoot: float) -> float:
    """The distance to just beyond the next event, or 0 if there is none within `length`."""
    now, low, high = point.yielding, 0.0, length
    if np.array_equal(_yielding(system, point, length), now):
        return 0.0
    while high - low > overshoot * high:
        middle = (low + high) / 2
        same = np.array_equal(_yielding(system, point, middle), now)
        low, high = (middle, high) if same else (low, middle)
    return high


def _yielding(system: System, point: Point, distance: float) -> Flags:
    trial = system.trial(point.ahead(distance)[0], point.committed)
    return system.blocks.yielding(trial, point.committed)
