"""From a frame to its trial: loads that suit its analysis, and what the references expect."""

import math
from collections.abc import Collection
from dataclasses import replace

from corobench.case.records import LARGE_DISPLACEMENT, MAIN, THEORIES
from corobench.hunt import claims, in_space
from corobench.hunt.claims import EXACT, MESHED, Claim, Trial, Unfit
from corobench.hunt.frames import changes
from corobench.hunt.frames.edits.editing import without
from corobench.hunt.frames.frame import (
    Frame,
    Keys,
    analysis_of,
    constant_loads,
    is_linear_statics_on_a_path,
    is_nonlinear_in_space,
    length,
    translations,
)
from corobench.hunt.measures import claims_of
from corobench.hunt.reference import linear
from corobench.hunt.reference.buckling import buckle
from corobench.hunt.reference.model import read
from corobench.hunt.reference.path import State, follow
from corobench.hunt.reference.ritz import Unsettled
from corobench.hunt.soundness import check_clear, check_stable, one_way, slack_at

# Sound theories differ by a few times the axial strain, which this keeps well within `MESHED`.
_MOST_STRAIN = 1e-3
_ROTATION, _GENTLE_ROTATION, _MOST_SHEAR = 0.12, 0.002, 5e-3
# N/κGA at buckling. Theories of shear differ by its square.
_MOST_SOFTENING = 0.06
# The share of the critical load that a path or a constant load goes to; the stiffness left.
_OF_CRITICAL, _LEAST_MARGIN = 0.4, 0.4
# A result that is this share of the largest of its kind is no round-off, in any program.
_CLEAR = 0.01
# The estimate of a critical load in space is exact for a bar on a spring, and mostly far too low.
_UNDERRATED = 2
_ROUND = (1, 1.5, 2, 3, 5, 7)


class Movable(Unfit):
    """It is a mechanism, and its loads would move it."""


def trial_of(frame: Frame) -> Trial:
    """Raises `Unfit`."""
    keys = frame.keys
    try:
        statics = linear.solve(keys)
    except linear.Mechanism as mechanism:
        # A polygon can be a mechanism where its arc is none.
        if not mechanism.loaded or (frame.mechanism and read(keys).arcs):
            raise Unfit from None
        if not frame.mechanism or analysis_of(keys) != "linear":
            raise Movable from None
        return Trial({MAIN: changes.in_millimetres(keys) if frame.millimetres else keys})
    if frame.mechanism:
        raise Unfit
    check_stable(keys, statics)
    check_clear(statics)
    if is_nonlinear_in_space(keys):
        in_space.check_fit(keys, statics)
        if frame.driven:
            raise Unfit
    try:
        if analysis_of(keys) != "linear":
            keys = _with_suitable_loads(frame, statics)
        if analysis_of(keys) == "path" and not frame.driven:
            keys = changes.ending_at_two(keys)
        if frame.millimetres:
            keys = changes.in_millimetres(keys)
        if analysis_of(keys) == "linear":
            found = claims_of(keys, linear.solve(keys) if frame.millimetres else statics, EXACT)
        elif is_nonlinear_in_space(keys):
            found = in_space.sizes(keys)
        elif analysis_of(keys) == "buckling":
            found = _of_buckling(keys, statics.slack)
        else:
            found = _of_path(keys, frame)
        return _driven(keys, found) if frame.driven else Trial({MAIN: keys}, tuple(found))
    except (Unsettled, linear.Mechanism):
        raise Unfit from None


def _with_suitable_loads(frame: Frame, statics: linear.Statics) -> Keys:
    keys, slack = frame.keys, statics.slack
    held = constant_loads(keys)
    scaling = changes.without_constant_loads(keys)
    if not _acts(scaling, linear.solve(scaling, slack) if held else statics):
        raise Unfit
    if analysis_of(keys) == "buckling":
        if not held:
            return keys
        alone = changes.under_only(keys, held)
        critical = min(_critical(changes.loaded(alone, it), slack) for it in (1, -1))
        factor = min(_OF_CRITICAL * critical, _MOST_STRAIN / (_free_strain(alone) or 1e-30))
        return changes.loaded(keys, _round_down(factor), only_constant=True)
    members = read(keys).members
    strain = max(
        abs(statics.value("N", member=name, at="peak") or 0) * float(it.flexibility[0])
        for name, it in members.items()
    )
    turns = ("rotation_y", "rotation_z") if is_nonlinear_in_space(keys) else ("rotation",)
    turn = max(in_space.peak(statics, name, *turns) for name in members)
    strain, turn = max(strain, _free_strain(keys)), max(turn, _slip(keys, statics))
    factor = min(
        0.7 * _MOST_STRAIN / (strain or 1e-30),
        (_GENTLE_ROTATION if frame.gentle else _ROTATION) / (turn or 1e-30),
        _OF_CRITICAL * _critical(keys, slack),
    )
    return changes.loaded(keys, _round_down(factor))


def _free_strain(keys: Keys) -> float:
    """The largest, in any fibre."""
    strains = (
        sum(
            abs(it.stretch) + abs(it.curvature) * (member.section.depth or 0) / 2
            for it in member.strains
        )
        for member in read(keys).members.values()
    )
    return float(max(strains))


def _slip(keys: Keys, statics: linear.Statics) -> float:
    """Where a joint can slide: the most that a member's nodes move apart, over its length."""
    shares = [0.0]
    for name, member in keys["members"].items():
        if member.keys() & {"releases", "springs"}:
            ends = (
                [statics.value(it, node) or 0 for it in translations(keys)]
                for node in member["nodes"]
            )
            shares.append(math.dist(*ends) / length(keys, name))
    return max(shares)


def _acts(keys: Keys, statics: linear.Statics) -> bool:
    """Whether the loads bring axial forces to buckle by, or on a path move more than supports."""
    found = claims_of(keys | {"analysis": {"type": "linear"}}, statics, EXACT)
    if analysis_of(keys) == "buckling":
        return any(".N@" in it.quantity and abs(it.value) > _CLEAR * it.scale for it in found)
    moving = (it for it in found if it.group == claims.MOVES or ".rotation@" in it.quantity)
    return any(abs(it.value) > _CLEAR * it.scale for it in moving)


def _critical(keys: Keys, slack: Collection[str]) -> float:
    """The factor of all its loads at which it buckles, whether or not they follow."""
    if is_nonlinear_in_space(keys):
        parts = (keys, *[changes.at_factor(keys, 0)] * bool(constant_loads(keys)))
        return _UNDERRATED * min(map(in_space.safe_factor, parts))
    keys = keys | {"analysis": keys["analysis"] | {"type": "buckling", "modes": 1}}
    follows = any("follower" in it for it in keys["loads"])
    sets = (
        [without(it, "constant", other) for it in keys["loads"]]
        for other in ("", "follower")[: 1 + follows]
    )
    return min(min(buckle(keys | {"loads": it}, slack).factors, default=math.inf) for it in sets)


def _round_down(factor: float) -> float:
    if not 1e-9 < factor < 1e9:
        raise Unfit
    power = 10.0 ** math.floor(math.log10(factor))
    return power * max(it for it in _ROUND if it * power <= factor * (1 + 1e-9))


def _of_buckling(keys: Keys, slack: Collection[str]) -> list[Claim]:
    """The same bars are slack all the way, since programs differ on the load at which they look."""
    found = buckle(keys, slack)
    modes = enumerate(zip(found.factors, found.strains, found.shears, strict=True), 1)
    made = [
        Claim(f"buckling{n}.load_factor", claims.FACTORS, float(it), float(it), MESHED)
        for n, (it, strain, shear) in modes
        if strain <= 2 * _MOST_STRAIN and shear <= _MOST_SOFTENING
    ]
    if not made or (
        constant_loads(keys) and any(slack_at(keys, it) != slack for it in (0, 1, made[-1].value))
    ):
        raise Unfit
    return made


def _state(keys: Keys, factor: float, slack: Collection[str]) -> State | linear.Statics:
    """Raises `Unfit` if sound theories may differ there, or on the way."""
    if is_linear_statics_on_a_path(keys):
        return linear.solve(changes.at_factor(keys, factor), slack)
    state = follow(keys, factor, slack)
    strained = state.strain > _MOST_STRAIN or state.shear > _MOST_SHEAR
    if strained or state.rotation > 3 * _ROTATION or state.margin < _LEAST_MARGIN:
        raise Unfit
    return state


def _of_path(keys: Keys, frame: Frame) -> list[Claim]:
    stages = [it["load_factor"] for it in keys["analysis"]["until"]]
    turns = [0] * bool(one_way(keys) and constant_loads(keys)) + stages
    slack = [slack_at(keys, it) for it in turns]
    for factor, bars in zip(turns, slack, strict=True):
        check_clear(state := _state(keys, factor, bars))
    if any(it != slack[0] for it in slack):  # Then it must stand whichever go slack on the way.
        check_stable(keys, linear.solve(keys, one_way(keys)))
        _state(keys, stages[0], one_way(keys))
    found = claims_of(keys, state, MESHED)
    if "geometry" in keys["analysis"]:
        return found
    # Second-order programs differ in small terms. Each lies near both theories, if those agree.
    small = (
        claims_of(keys, follow(keys, stages[-1], slack[-1], second_order=True), MESHED)
        if frame.gentle
        else []
    )
    agree = len(small) == len(found) and all(
        abs(a.value - b.value) <= 0.2 * MESHED * a.scale for a, b in zip(found, small, strict=True)
    )
    return [replace(it, theories=THEORIES if agree else (LARGE_DISPLACEMENT,)) for it in found]


def _driven(keys: Keys, found: list[Claim]) -> Trial:
    """The path is to end at the largest translation, if that grows steadily from nothing."""
    moving = [it for it in found if it.quantity.endswith((".ux", ".uy"))]
    goal = max(moving, key=lambda it: abs(it.value))
    node, _, field = goal.quantity.partition(".")
    steady = abs(goal.value) > 0.05 * goal.scale and node not in keys["supports"]
    if not steady or constant_loads(keys):
        raise Unfit
    for share in (0.5, 0.9):
        reached = _state(keys, share, slack_at(keys, 1)).value(field, node=node) or 0
        if not 0.8 < reached / (share * goal.value) < 1.04:
            raise Unfit
    analysis = keys["analysis"] | {"until": [{goal.quantity: float(f"{goal.value:.6g}")}]}
    analysis |= {"control": "displacement"} if analysis.get("control") == "load" else {}
    load = replace(goal, quantity="load_factor", value=1.0, scale=1.0)
    # The mesh's error in the goal is then in every other result too.
    others = (replace(it, share=2 * it.share) for it in (load, *found) if it is not goal)
    return Trial({MAIN: keys | {"analysis": analysis}}, tuple(others))
