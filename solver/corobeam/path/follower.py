"""Following a stage to its end: lengthening the steps that go well, and halving the others."""

from corobeam.errors import Rejected
from corobeam.path.bifurcation import Branch
from corobeam.path.pace import TINY
from corobeam.path.point import Point, Stopped, Suspect
from corobeam.path.record import Record
from corobeam.path.stage import Stage
from corobeam.path.step import take_step

_MOST_CUTS = 100
# More than 1, so that two steps after a cut go past the place that refused the first.
_GROWTH_AFTER_CUT = 1.25
# A path is given up when a node has moved this many times the frame's size.
_RUNAWAY = 100.0
# This share of the reach from a bifurcation, it is plain whether the path has left by the branch.
_CLEAR = 1e-2
_CLOSED = (
    "the branch is closed, and has come back to the bifurcation that it left; set until to a value "
    "that it passes, or remove branch"
)


def follow(stage: Stage, start: Point, record: Record) -> Point:
    """Record the path until it first reaches the stage's goal. Raises `Stopped` short of it."""
    if stage.end.gauge.value(start) == stage.goal:
        return start
    here, length = stage.set_off(start)
    behind, left, before_search, cuts = None, None, None, 0
    fork: Point | None = None
    while True:
        _check_bounds(stage, here, record.steps)
        length = min(length, stage.pace.longest(stage.system, here))
        branch = None if stage.branch and record.bifurcated else stage.branch
        tried = stage.system.hinges.shortened(here, length)
        try:
            step = take_step(stage, here, behind, tried, branch)
            stage.system.hinges.check(step.points[-1], tried)
        except Rejected as reason:
            if isinstance(reason, Suspect):
                before_search = before_search or length
            length, cuts = min(tried, stage.to_grid(here)) / 2, cuts + 1
            if length < TINY * here.reach:
                _check_crushed(stage, here)
            if cuts > _MOST_CUTS or length < 1e-10 * here.reach:
                cause, semicolon, remedy = str(reason).partition("; ")
                raise Stopped(f"{cause}, however short the step{semicolon}{remedy}") from None
            continue
        record.extend(step.points, step.critical)
        if fork and stage.branch and stage.system.norm(step.end.u - fork.u) > _CLEAR * fork.reach:
            _check_on_branch(stage, stage.branch, fork, step.end)
            fork = None
        if step.arrived:
            return step.end
        if step.blocked:
            control = stage.analysis.control
            obstacle = "a limit point" if control == "load" else "a snap-back"
            raise Stopped(f'{control} control cannot pass {obstacle}; use control = "arc-length"')
        if tried == length:
            length *= min(step.growth, _GROWTH_AFTER_CUT) if cuts else step.growth
        behind, here, cuts = here, step.end, 0
        if step.critical and any(it.kind == "bifurcation" for it in step.critical):
            if left and stage.system.norm(step.critical[-1].point.u - left.u) < 1e-3 * here.reach:
                raise Stopped(_CLOSED)
            left = left if here.smooth or stage.system.blocks.has_yielded(here.history) else here
            length = before_search or length if here.smooth else _onto_branch(stage, here)
            behind = before_search = None
            fork = here if branch and here.yielding.any() else fork


def _onto_branch(stage: Stage, here: Point) -> float:
    """The first step on a branch: clear of the singularity, or short for a plastic history."""
    return 1e-2 * here.reach if stage.system.blocks.has_yielded(here.history) else 2e-2


def _check_on_branch(stage: Stage, branch: Branch, fork: Point, here: Point) -> None:
    """Where yielding sets many modes free at once, Newton's method may undo the chosen one."""
    moved = abs(branch.gauge.value(here) - branch.gauge.value(fork)) / branch.gauge.unit
    if moved < 1e-7 * stage.system.norm(here.u - fork.u):
        raise Stopped(
            "it has fallen back from the branch to the path that it left; give the frame a bow or "
            "a small side load in place of branch"
        )


def _check_crushed(stage: Stage, here: Point) -> None:
    mesh = stage.system.mesh
    strains = stage.system.response.deformations(here.u)[:, 0] / mesh.lengths
    if strains.min() < -0.999:
        member = list(mesh.frame.members)[mesh.member[strains.argmin()]]
        raise Stopped(
            f"an element of member {member!r} is crushed to no length; let its material harden, "
            "or end the path sooner"
        )


def _check_bounds(stage: Stage, here: Point, steps: int) -> None:
    mesh, max_steps = stage.system.mesh, stage.analysis.max_steps
    if here.reach > 1 and abs(here.climb) * here.reach < 1e-4 * here.peak:
        gauge, flows = stage.end.gauge, "the frame has collapsed, and flows under a constant load"
        if gauge.share:
            raise Stopped(flows)
        still = abs(gauge.rate(here)) * here.reach < 0.1 * abs(stage.goal - gauge.value(here))
        if still and stage.system.blocks.flows:
            raise Stopped(f"{flows}, in a way that does not move {gauge.name}; name one that moves")
    if (
        here.reach > 1
        and abs(mesh.nodal(here.u)[:, : mesh.dimensions]).max() > _RUNAWAY * mesh.frame.size
    ):
        raise Stopped(f"the displacements grow without bound; {stage.advice}")
    if steps >= max_steps:
        raise Stopped(f"it took all of its {max_steps} steps; {stage.advice}, or raise max_steps")
