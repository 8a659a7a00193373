"""A job restated as its user would restate it for a program that has fewer kinds of member."""

from collections.abc import Callable
from copy import deepcopy
from functools import wraps

from corobench.adapters.plain import chords, ends
from corobench.adapters.protocol import Json


def plainly(solve: Callable[[Json], Json]) -> Callable[[Json], Json]:
    """`solve` then meets only straight members, `hinges` for all that are, and no bar's spring.

    What is left of releases and end springs stays among the job's features.
    """

    @wraps(solve)
    def solve_restated(given: Json) -> Json:
        if not {"arcs", "bows", "releases", "end-springs"} & set(given["features"]):
            return solve(given)
        job = deepcopy(given)
        curved = chords.Polygons(job)
        unknown, notes = ends.restate(job)
        answer = curved.gathered(solve(job))
        answer["values"] |= dict.fromkeys(unknown)
        answer["reasons"] = answer.get("reasons", {}) | unknown
        return answer | {"notes": [*answer.get("notes", ()), *curved.notes, *notes]}

    return solve_restated
