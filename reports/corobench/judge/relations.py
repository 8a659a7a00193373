"""The verdict on a check that expects a sum of the subject's own results."""

import math
from collections.abc import Mapping
from dataclasses import replace

from corobeam import Result
from corobench.case.records import ValueCheck
from corobench.judge import checks, leeway, reading
from corobench.judge.records import Verdict


def judge(check: ValueCheck, results: Mapping[str, Result]) -> Verdict:
    """`results` are by variant. A term has its rounding and its rows, as the quantity has."""
    expected, of_terms = check.expected, leeway.NONE
    for variant, quantity in check.terms:
        try:
            value = reading.finite_value(quantity, result := results[variant])
        except reading.Absent as reason:
            fault = f"in a term of the relation, {reason}"
            verdict = checks.judge(check, results[check.variant])
            return replace(verdict, error=math.nan, expected=None, fault=fault, hint="", doubt="")
        expected += value
        if checks.can_be_weighed(result):
            found = leeway.around(quantity, result, value)
            fair = min(found.rounding, result.rounding.most * abs(value))
            of_terms += replace(found, rounding=fair, spacing=found.spacing + found.rounding - fair)
    return checks.judge(replace(check, expected=expected), results[check.variant], of_terms)
