"""An order of elimination that keeps a factor sparse: nested dissection by level sets.

A separator cuts a connected part in two, and is eliminated after both, so they never fill each
other in. Here it is a set of points that are equally many links from one far corner of the part.
"""

import numpy as np

from corobeam.arrays import Flags, Integers
from corobeam.compiled import compiled, uint

# A part with no more freedoms than this costs less as one dense block than cut up.
_LEAF = 12
# The levels of a point that no search has reached, and of one that is in a separator.
_UNSEEN, _CUT = -1, -2


def dissection(starts: Integers, linked: Integers, weights: Integers) -> tuple[Integers, Flags]:
    """The points in order, and which places in it begin a separator or a part that is not cut.

    Point p has `weights[p]` freedoms, and the neighbours `linked[starts[p] : starts[p + 1]]`.
    """
    count = len(weights)
    order, begins, level = np.arange(count), np.zeros(count, bool), np.full(count, _UNSEEN)
    queue, stack = np.empty(count, int), np.empty(2 * count, int)
    _dissect(starts, linked, weights, order, begins, level, queue, stack)
    return order, begins


@compiled
def _dissect(
    starts: Integers,
    linked: Integers,
    weights: Integers,
    order: Integers,
    begins: Flags,
    level: Integers,
    queue: Integers,
    stack: Integers,
) -> None:
    """Each stretch of `order` on the stack becomes its connected parts, each with its cut last."""
    stack[0], stack[1], top = 0, len(order), 2
    while top:
        top -= 2
        first, last = stack[top], stack[top + 1]
        end = first
        for k in range(first, last):
            if level[uint(order[k])] == _UNSEEN:
                end = _search(starts, linked, order[k], level, queue, end)
        while end > first:
            start, total = end, 0
            while start == end or level[uint(queue[start])]:
                start -= 1
                total += weights[uint(queue[start])]
            cut = 0
            if total > _LEAF:
                for k in range(start, end):
                    level[uint(queue[k])] = _UNSEEN
                _search(starts, linked, queue[end - 1], level, queue, start)
                cut = _best_level(starts, linked, weights, level, queue, start, end, total)
            kept, separator = start, end
            for k in range(start, end):
                p = queue[k]
                if not cut or (level[uint(p)] == cut and _leads_on(starts, linked, level, p)):
                    separator -= 1
                    order[separator], level[uint(p)] = p, _CUT
                else:
                    order[kept], level[uint(p)] = p, _UNSEEN
                    kept += 1
            begins[separator] = True
            if cut:
                stack[top], stack[top + 1], top = start, separator, top + 2
            end = start


@compiled
def _search(
    starts: Integers, linked: Integers, root: int, level: Integers, queue: Integers, at: int
) -> int:
    """Queue the points that `root` reaches, nearest first, from `at` on. Returns where they end."""
    queue[at], level[root], end = root, 0, at + 1
    while at < end:
        p = uint(queue[uint(at)])
        for link in range(starts[p], starts[p + uint(1)]):
            q = uint(linked[uint(link)])
            if level[q] == _UNSEEN:
                queue[uint(end)], level[q] = q, level[p] + 1
                end += 1
        at += 1
    return end


@compiled
def _leads_on(starts: Integers, linked: Integers, level: Integers, p: int) -> bool:
    """A point with no link to the next level separates nothing."""
    for link in range(starts[uint(p)], starts[uint(p + 1)]):
        if level[uint(linked[uint(link)])] > level[uint(p)]:
            return True
    return False


@compiled
def _best_level(
    starts: Integers,
    linked: Integers,
    weights: Integers,
    level: Integers,
    queue: Integers,
    start: int,
    end: int,
    total: int,
) -> int:
    """The level whose S freedoms, with A before and B after, have the least S/AB; or 0."""
    best, least, S, B = 0, float(total), 0, total
    for k in range(start, end - 1):
        p = queue[uint(k)]
        B -= weights[uint(p)]
        S += weights[uint(p)] * _leads_on(starts, linked, level, p)
        if level[uint(queue[uint(k + 1)])] > level[uint(p)]:
            A = total - S - B
            if least * A * B > S:
                best, least = level[uint(p)], S / A / B
            S = 0
    return best
