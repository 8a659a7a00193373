"""One step, with the special points that lie inside it. A rejected step changes nothing."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from math import isclose, sqrt

from corobeam.arrays import Floats
from corobeam.compiled import compiled_in_place
from corobeam.errors import Rejected
from corobeam.path.bifurcation import (
    Branch,
    is_double_root,
    leave_if_crooked,
    locate,
    with_true_inertia,
)
from corobeam.path.controls import CONTROLS, Predictor, cylindrical, plane, riks
from corobeam.path.corner import is_forward, turn_corner
from corobeam.path.kink import pass_kink
from corobeam.path.newton import converge
from corobeam.path.pace import TINY
from corobeam.path.point import Critical, Gauge, Point, Suspect
from corobeam.path.searches import land, turning_point
from corobeam.path.stage import Stage

# A step holds the whole state at each of its stations, before the record counts any of them.
_MOST_BYTES = 500_000_000


@dataclass(slots=True)
class Step:
    #: Where the next step starts.
    end: Point
    #: The next step's length over this one's.
    growth: float
    arrived: bool = False
    #: Whether it ends where the quantity that the control drives turns back.
    blocked: bool = False
    critical: list[Critical] = field(default_factory=list)
    #: Its stations, critical points and end, in path order.
    points: list[Point] = field(default_factory=list)


def take_step(
    stage: Stage, here: Point, behind: Point | None, length: float, branch: Branch | None
) -> Step:
    """Raises `Rejected` if it must be shorter. With a `branch` it ends at any bifurcation."""
    system, tiny = stage.system, length <= TINY * here.reach
    try:
        step = _plain_step(stage, here, behind, length, tiny)
    except Rejected:
        if not (tiny and (system.blocks.plastic or system.blocks.one_way)):
            raise
        step = _corner_step(stage, here, length)
        here = replace(here, smooth=False)
    end = step.end
    if step.critical and (last := step.critical[-1]).kind == "bifurcation":
        onward = branch.leave(system, last) if branch else None
        if not onward and stage.may_be_crooked(here):
            onward = leave_if_crooked(system, last)
        if (
            onward
            and system.has_quaternions
            and abs(end.negative_pivots - here.negative_pivots) > 1
        ):
            system.steady_branch(onward)
        if onward:
            end, step.end, step.arrived, step.blocked = last.point, onward, False, False
    inside, ends_on_one = [it.point for it in step.critical], False
    for stations in stage.stations:
        values = stations.crossed(here, end)
        if values and (len(inside) + len(values)) * end.nbytes > _MOST_BYTES:
            raise Rejected("too many stations lie together; use fewer, or fewer elements")
        inside += [land(system, here, end, stations.gauge, value) for value in values]
        ends_on_one |= any(isclose(it, stations.gauge.value(end), rel_tol=1e-12) for it in values)
    if len(inside) > 1:
        inside.sort(key=lambda point: system.dot(point.u - here.u, end.u - here.u))
    # A station within round-off of the step's end stands for it, or the path would pass it twice.
    step.points = inside if ends_on_one and not (step.arrived or step.critical) else [*inside, end]
    return step


def _plain_step(stage: Stage, here: Point, behind: Point | None, length: float, tiny: bool) -> Step:
    system, driven = stage.system, stage.driven
    there = _advance(stage, here, behind, length)
    may_retreat = system.blocks.plastic and stage.load.turns(here, there)
    if may_retreat and not is_forward(system, here, there, length):
        raise Rejected("the frame unloads elastically")
    if here.negative_pivots != there.negative_pivots and not (
        tiny or stage.load.turns(here, there)
    ):
        there = with_true_inertia(system, here, there) if system.blocks.shears else there
    step = Step(there, stage.pace.growth(system, here, there))
    if not here.smooth:
        return _arrive(stage, here, step)
    if driven and driven.turns(here, there):
        step.end, step.blocked = turning_point(system, here, there, driven), True
    for marks in () if tiny else (stage.end, *stage.stations):
        if marks.may_hide(here, step.end, length):
            raise Rejected("the path turns close to a value that it must land on")
    _arrive(stage, here, step)
    if step.blocked and driven is stage.load and _change(stage, here, there) == 1:
        step.critical = [Critical(step.end, "limit", step.end.heading)]
    else:
        at_peak = step.blocked and driven is stage.load
        step.critical = _critical_points(stage, here, there if at_peak else step.end, tiny)
    return step


def _corner_step(stage: Stage, here: Point, length: float) -> Step:
    """A quantity that turns back in such a step does so at one of its yield events."""
    *events, there = _past_corner(stage, here, length)

    def turning(gauge: Gauge) -> Point:
        return max([here, *events], key=lambda it: gauge.rate(here) * gauge.value(it))

    step = Step(there, 2.0)
    if stage.driven and stage.driven.turns(here, there):
        step.end, step.blocked = turning(stage.driven), True
    _arrive(stage, replace(here, smooth=False), step)
    if step.arrived or not here.smooth:
        return step
    if stage.load.turns(here, there):
        peak = step.end if step.blocked else turning(stage.load)
        step.critical = [Critical(peak, "limit", there.heading)]
    if not step.blocked and _change(stage, here, there) > len(step.critical):
        with suppress(Suspect):
            step.critical.append(locate(stage.system, here, there, True, stage.branch))
    return step


def _past_corner(stage: Stage, here: Point, length: float) -> list[Point]:
    system = stage.system
    if system.blocks.one_way:
        with suppress(*[Rejected] * system.blocks.plastic):
            there = pass_kink(system, here, length)
            goes_on = not system.blocks.plastic or not stage.load.turns(here, there)
            if goes_on or is_forward(system, here, there, length):
                return [there]
    points = turn_corner(system, here, length, stage.may_be_crooked(here))
    if not (points[1:] or here.yielding.any() or points[-1].yielding.any()):
        raise Rejected("the path turns too sharply")
    return points


def _advance(stage: Stage, here: Point, behind: Point | None, length: float) -> Point:
    """Predict along the tangent, and correct under the control."""
    system, driven, to_grid = stage.system, stage.driven, stage.to_grid(here)
    length = to_grid if to_grid < 1.2 * length else length
    du, dlam = length * here.heading, length * here.climb
    if not (here.smooth or here.peak):  # A slack frame may swing one way, and stretch another.
        there = converge(system, here, du, dlam, plane(stage.load.row, 1.0, dlam))
        return there.oriented(here.orientation)
    predictor = Predictor(du.copy(), dlam, system.weights, stage.psi, driven or stage.load)
    control = CONTROLS[stage.analysis.control] if here.smooth else riks
    plastic = system.blocks.plastic
    if behind and behind.smooth and (not plastic or system.hinges.same(behind, here)):
        # The path's curvature makes a better first guess, and saves an iteration. A worse one may
        # yield the other side of a hinge's node, and leave that node free to spin.
        bow = _bow(du, system.weights, length, behind.u, here.u, behind.heading, here.heading)
        dlam += bow * (here.climb - behind.climb)
    try:
        return converge(system, here, du, dlam, control(predictor))
    except Rejected:
        # A line search finds which of two hinges at a node unloads. Halving is cheaper, at first.
        if system.hinges.twins and here.smooth and length < 5e-3 * here.reach:
            with suppress(Rejected):
                plain = control if driven else riks
                return converge(system, here, du, dlam, plain(predictor), patient=True)
        if not (driven and here.smooth):
            raise
        # The driven quantity may have a turning point ahead, which only an arc can find.
        there = converge(system, here, du, dlam, cylindrical(predictor))
        if abs(there.load_factor - here.load_factor) > to_grid * abs(here.climb):
            raise
        return there


@compiled_in_place
def _bow(
    du: Floats, w: Floats, length: float, u0: Floats, u1: Floats, t0: Floats, t1: Floats
) -> float:
    """Add b (t₁ − t₀) to Δu, and return b = Δl²/(2 |u₁ − u₀|)."""
    last = 0.0
    for i in range(len(w)):
        last += w[i] * (u1[i] - u0[i]) ** 2
    bow = length**2 / (2 * sqrt(last))
    for i in range(len(w)):
        du[i] += bow * (t1[i] - t0[i])
    return bow


def _arrive(stage: Stage, here: Point, step: Step) -> Step:
    """End the step on the stage's goal, if it gets there."""
    if stage.end.crossed(here, step.end):
        step.end = land(stage.system, here, step.end, stage.end.gauge, stage.goal)
        step.arrived, step.blocked = True, False
    return step


def _change(stage: Stage, here: Point, there: Point) -> int:
    """How many pivots changed sign. Those of an unsymmetric K may do so in pairs, for no reason."""
    system, change = stage.system, abs(there.negative_pivots - here.negative_pivots)
    if system.symmetric or change < 2 or is_double_root(system, here, there):
        return change
    return change % 2


def _critical_points(stage: Stage, here: Point, there: Point, tiny: bool) -> list[Critical]:
    """At a limit point the load turns and one pivot changes sign. All else is a bifurcation."""
    system, turned = stage.system, stage.load.turns(here, there)
    change = _change(stage, here, there)
    if not tiny and abs(there.negative_pivots - here.negative_pivots) > change:
        raise Suspect("the step may pass two singular points")
    if turned and change == 1:
        point = turning_point(system, here, there, stage.load)
        return [Critical(point, "limit", point.heading)]
    if not (turned or change):
        return []
    found = locate(system, here, there, tiny, stage.branch)
    return (
        [Critical(found.point, "limit", found.point.heading), found]
        if turned and change
        else [found]
    )
