"""The mesh's error as a remark on a result, or as a table that goes on until it settles."""

from dataclasses import replace

from corobeam.accuracy.answers import answers
from corobeam.accuracy.buckling import Buckling
from corobeam.accuracy.convergence import Convergence, Row
from corobeam.accuracy.doubling import Doubling
from corobeam.accuracy.meshes import Run, Solve, arcs, beams, divisions
from corobeam.accuracy.paths import Path
from corobeam.accuracy.stability_functions import applies
from corobeam.accuracy.wording import UNMEASURED, advice, percent
from corobeam.linear.analysis import NO_FACTOR
from corobeam.model.model import Model
from corobeam.remarks.stability import first_peak
from corobeam.remarks.wording import joined
from corobeam.result import Result


def with_mesh_remark(model: Model, result: Result, solve: Solve) -> Result:
    if not beams(model).any():
        return result
    remark = _study(Run(model, result), solve).remark()
    # With no buckling factor, the message only guesses at what the remark knows.
    if remark and not remark.startswith(UNMEASURED) and result.message.startswith(NO_FACTOR):
        others = result.message.removeprefix(NO_FACTOR).removeprefix(". ")
        return replace(result, message=joined(remark, others))
    return replace(result, message=joined(result.message, remark))


def _study(own: Run, solve: Solve) -> Path | Doubling | Buckling:
    if own.model.analysis.type == "path":
        return Path(own, solve)
    return (Buckling if applies(own.model) else Doubling)(own, solve)


def settle(model: Model, result: Result, solve: Solve) -> Convergence:
    kind = model.analysis.type
    if not (arcs if kind == "linear" else beams)(model).any():
        exact = "each member of a linear analysis" if kind == "linear" else "a truss bar"
        row = Row(elements=len(model.members), status=result.status, values={}, error=0.0)
        message = f"there is nothing to refine: {exact} is exact as one element"
        return Convergence(
            settled=True, tolerance=0.0, message=message, rows=(row,), model=model, result=result
        )
    rows, finest, tolerance, obstacle = _study(Run(model, result), solve).settle()
    within, counts = f"to within {percent(tolerance)}", divisions(finest.model)
    if kind == "path" and not answers(finest).whole:
        within += ", as far as the load's peak" if first_peak(*finest) else ", as far as it goes"
    if obstacle:
        message = f"the answer did not settle {within}: {obstacle}"
    elif rows[0].error is not None and rows[0].error <= tolerance:
        message = f"the answer settled {within}, and the model's own mesh is enough for that"
    else:
        message = f"the answer settled {within}; to get it, {advice(model, counts)}"
    return Convergence(
        settled=not obstacle,
        tolerance=tolerance,
        message=message,
        rows=tuple(rows),
        model=finest.model,
        result=finest.result,
    )
