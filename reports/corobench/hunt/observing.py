"""What a subject makes of one model. This runs in a worker."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Literal

from corobeam import InputError, MechanismError, Model, Result
from corobench.case.columns import column, columns_for
from corobench.case.quantity import parse
from corobench.case.records import LARGE_DISPLACEMENT
from corobench.hunt.frames.frame import Keys
from corobench.judge import reading
from corobench.subjects.programs.answer import Answered
from corobench.subjects.programs.subject import program_of
from corobench.subjects.subject import Refused, Subject, Unsupported

Ending = Literal["answered", "declined", "refused", "stopped", "broken"]


@dataclass(frozen=True)
class Observation:
    ending: Ending
    message: str = ""
    #: Those of the wanted quantities that it gives.
    values: dict[str, float] = field(default_factory=dict)
    program: str = ""
    theory: str = LARGE_DISPLACEMENT
    digits: int | None = None
    approximate: bool = False


def observe(subject: Subject, keys: Keys, names: Sequence[str], patience: float) -> Observation:
    model = Model(**keys)
    quantities = {name: parse(name, model) for name in names}
    wanted = columns_for(model, list(quantities.values()))
    try:
        job = subject.job_for("hunt", model, wanted, patience)
        result = job.subject.run(job)
    except (Refused, MechanismError) as reason:
        return Observation("refused", str(reason), program=program_of(reason))
    except Unsupported as reason:
        return Observation("declined", str(reason), program=reason.program)
    except InputError as error:
        return Observation("broken", str(error))
    except Exception as error:
        if subject.outside:  # Its own faults are in its result, so this one is ours.
            raise
        return Observation("broken", f"it raised {error!r}")
    if result.status != "complete":
        answered = isinstance(result, Answered) or not subject.outside
        return _described(Observation("stopped" if answered else "broken", result.message), result)
    absent = result.absent if isinstance(result, Answered) else {}
    if not result.path:  # A diagram is otherwise made anew for each value that is read.
        result = replace(result, diagrams=dict(result.diagrams))
    values = {}
    for name, quantity in quantities.items():
        if column(quantity) not in absent:
            values[name] = float("nan")
            with suppress(reading.Absent):
                values[name] = reading.value(quantity, result)
    return _described(Observation("answered", values=values), result)


def _described(seen: Observation, result: Result) -> Observation:
    if not isinstance(result, Answered):
        return seen
    said = result.answer
    seen = replace(seen, program=said.program or "", theory=result.theory)
    return replace(seen, digits=said.digits, approximate=bool(said.approximate))
