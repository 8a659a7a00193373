"""One check against one result."""

import math
from dataclasses import replace
from functools import partial
from typing import TypeGuard

import numpy as np

from corobeam import Result
from corobench.case.records import Check, CurveCheck, MechanismCheck, ValueCheck
from corobench.judge import curves, leeway, mechanisms, reading
from corobench.judge.grades import CEILING, Grade, grade
from corobench.judge.records import Match, Measure, Verdict
from corobench.series import LARGEST
from corobench.subjects.digits import FEWEST_DECLARED, LEAST_DIGITS
from corobench.subjects.programs.answer import Answered
from corobench.subjects.sampled import Sampled

# No format that rounds on purpose leaves this many digits.
_FULL = 13


def judge(check: Check, result: Result, of_expected: leeway.Leeway = leeway.NONE) -> Verdict:
    """NaN, a missing value and an incomplete analysis never pass.

    `of_expected` is for a relation, whose expected value is itself read from results.
    """
    if isinstance(check, MechanismCheck):
        return mechanisms.answered(check, result)
    given = check
    measure: Measure
    if isinstance(check, ValueCheck):
        measure = "absolute" if check.absolute else "relative"
    else:
        measure = "of largest" if check.matching == "table" else "of range"
    if (found := grade(check)) and not found.unfit:
        check = _widened(check, min(found.distance, CEILING))
    verdict = Verdict(
        name=check.name,
        provenance=check.provenance,
        measure=measure,
        tolerance=check.tolerance,
        basis=check.basis,
        variant=check.variant,
        check=given,
        grade=found,
        expected=check.expected if isinstance(check, ValueCheck) else None,
    )
    try:
        if isinstance(check, ValueCheck):
            verdict = _value(check, result, verdict, of_expected)
        else:
            verdict = _curve(check, result, verdict)
    except reading.Absent as reason:
        unseen = isinstance(result, Sampled) and "has no limit" in str(reason)
        hint = "if the load peaks between two rows, add rows there" * unseen
        verdict = replace(verdict, fault=str(reason), hint=hint)
    if not verdict.passed and isinstance(result, Sampled) and (slip := _slip_in_rows(result)):
        verdict = replace(verdict, hint=slip)
    if found and found.unfit:
        return replace(verdict, fault=f"it cannot be graded: {found.unfit}", grade=None, doubt="")
    if found and found.disagrees:
        return replace(verdict, fault=_disagreement(given, found), doubt="")
    if result.status != "complete":
        return replace(verdict, fault=verdict.fault or "the analysis stopped short", hint="")
    return verdict


def _slip_in_rows(result: Sampled) -> str:
    """What would explain every failure of a path at once."""
    if not (result.goals and len(result.stage_ends) == len(result.goals)):
        return ""
    name = result.goals[0]
    if len(result.rows[name]) > 1 and not result.places[-1]:
        return f"the first row is already at the end of {name}; give the rows in order from no load"
    overshoots = 0 < result.places[-1] < 0.5
    return f"the first step goes far past the end of {name}; check its units" * bool(overshoots)


def _widened(check: ValueCheck | CurveCheck, by: float) -> ValueCheck | CurveCheck:
    if isinstance(check, ValueCheck):
        check = replace(check, sides=(check.sides[0] + by, check.sides[1] + by))
    return replace(check, tolerance=check.tolerance + by)


def _disagreement(check: Check, found: Grade) -> str:
    assert check.graded_by
    return (
        f"a known disagreement, which never passes: the reference lies "
        f"{100 * found.distance:.3g} % from the independent solution in {check.graded_by.name!r}, "
        f"and the ceiling is {100 * CEILING:g} %; check that the model and the units are "
        "the source's"
    )


def _value(
    check: ValueCheck, result: Result, verdict: Verdict, of_expected: leeway.Leeway
) -> Verdict:
    computed, expected = reading.finite_value(check.quantity, result), check.expected
    unit = 1.0 if check.absolute else abs(expected)
    error, tolerance = abs(computed - expected) / unit, check.sides[computed > expected]
    verdict = replace(verdict, computed=computed, error=error, tolerance=tolerance)
    if not verdict.passed and can_be_weighed(result):
        found = leeway.of_value(check.quantity, result, expected, unit) + of_expected
        most = result.rounding.most * abs(expected) / unit + of_expected.rounding
        verdict = leeway.weigh(verdict, np.array([error]), most, lambda _: found)
    if verdict.passed:
        return verdict
    return replace(verdict, hint=_hint(check, result, computed) or verdict.hint)


def _hint(check: ValueCheck, result: Result, computed: float) -> str:
    if abs(computed + check.expected) <= check.tolerance * abs(check.expected):
        return "the sign seems to be flipped"
    bare, wanted = (it / check.quantity.factor for it in (computed, check.expected))
    fits = [n for n in range(2, 12) if math.isclose(bare, float(f"{wanted:.{n}g}"), rel_tol=1e-14)]
    fits = fits if fits and _may_be_rounded(result, fits[-1]) else []
    if fits and isinstance(result, Answered) and fits[-1] >= FEWEST_DECLARED:
        return f'it is right to {fits[-1]} digits; if it prints no more, say so in "digits"'
    if fits and fits[0] < LEAST_DIGITS:
        return "if the value was rounded to these few digits, print six or more"
    if abs(computed - check.expected) <= check.tolerance * (check.absolute or abs(check.expected)):
        side = "under" if computed > check.expected else "over"
        return f"so much is allowed only {side} the reference"
    return ""


def _may_be_rounded(result: Result, digits: int) -> bool:
    """Not if another result is written in full, or is longer where digits are declared."""
    if not isinstance(result, Sampled):
        return False
    most = digits if isinstance(result, Answered) and result.answer.digits else _FULL - 1
    numbers = (x for name, it in result.rows.items() if name != "load_factor" for x in it.tolist())
    return all(x == float(f"{x:.{most}g}") for x in numbers if math.isfinite(x))


def _curve(check: CurveCheck, result: Result, verdict: Verdict) -> Verdict:
    x, y = reading.series(check.x, result), reading.series(check.y, result)
    for quantity, values in ((check.x, x), (check.y, y)):
        if len(bad := np.flatnonzero(~(np.abs(values) < LARGEST))):
            shown = f"{values[bad[0]]:g}".replace("nan", "NaN")
            raise reading.Absent(f"{quantity.name} is {shown} at point {bad[0] + 1} of the path")
    found = curves.match(check, x, y, result.stage_ends)
    verdict = replace(verdict, match=found, error=float(found.errors.max(initial=found.stray)))
    if np.isnan(verdict.error):
        goal = check.points.x[found.worst]
        verdict = replace(verdict, fault=f"the path does not reach {check.x.text} = {goal:g}")
    elif not verdict.passed and found.stray <= check.tolerance and can_be_weighed(result):
        of_point = partial(_leeway, check, result, found)
        verdict = leeway.weigh(verdict, found.errors, result.rounding.most, of_point)
    if verdict.passed:
        return verdict
    return replace(verdict, hint=curves.hint(check, x, y, found) or verdict.hint)


def _leeway(check: CurveCheck, result: Sampled, found: Match, point: int) -> leeway.Leeway:
    x, y, scale = check.points.x[point], check.points.y[point], check.scale
    if check.matching == "table":
        return leeway.at_crossing(check.x, check.y, result, found.places[point], y, scale[1])
    scaled = complex(x / scale[0], y / scale[1])
    return leeway.at_point((check.x, check.y), scale, result, found.places[point], scaled)


def can_be_weighed(result: Result) -> TypeGuard[Sampled]:
    """Whether it is another program's rows, with no fault of their own."""
    if not (isinstance(result, Sampled) and result.status == "complete") or _slip_in_rows(result):
        return False
    rows = int(np.ceil(result.places[-1])) + 1
    return all((np.abs(it[:rows]) < LARGEST).all() for it in result.rows.values())
