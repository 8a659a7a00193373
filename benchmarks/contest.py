"""Finding OpenSees's fastest setting by trial, and timing both programs in turn."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from benchmarks.opensees import Failed, Setting
from benchmarks.works import Disagreement, Run, Work, agree

_FINALISTS = 2
# A solver that takes this many times the best one's time on the smaller model is not tried again.
_HOPELESS = 2


@dataclass(frozen=True)
class Outcome:
    ours: Run
    theirs: Run
    setting: Setting
    difference: float


def contest(
    make: Callable[[], Work], rounds: int, smaller: Callable[[], Work] | None = None
) -> Outcome:
    """The programs take turns, so that a slow spell of the machine falls on both."""
    work = make()
    runs = _trial(work, _promising(_all_settings(smaller()))) if smaller else _all_settings(work)
    finalists = _ranked(runs)[:_FINALISTS]
    # The trial's times do not count, since corobeam did not run beside them.
    our_runs, their_runs = [], []
    for _ in range(rounds):
        our_runs.append(work.ours())
        their_runs += [(work.theirs(it), it) for it in finalists]
    ours = min(our_runs, key=lambda run: run.seconds)
    theirs, setting = min(their_runs, key=lambda turn: turn[0].seconds)
    return Outcome(ours, theirs, setting, agree(ours, theirs, work.tolerance))


def _all_settings(work: Work) -> dict[Setting, Run]:
    """Each solver with the first element, and then each other element with the fastest solver."""
    runs = _trial(work, (Setting(*it, *work.elements[0]) for it in work.solvers))
    if not runs:
        raise Disagreement("OpenSees does not finish with any setting")
    leader = _ranked(runs)[0]
    others = (replace(leader, element=it, material=law) for it, law in work.elements[1:])
    return runs | _trial(work, others)


def _promising(runs: dict[Setting, Run]) -> list[Setting]:
    """The fastest setting of each solver that is not hopeless."""
    ranking = _ranked(runs)
    leaders: dict[str, Setting] = {}
    for setting in ranking:
        if runs[setting].seconds < _HOPELESS * runs[ranking[0]].seconds:
            leaders.setdefault(setting.system, setting)
    return list(leaders.values())


def _trial(work: Work, settings: Iterable[Setting]) -> dict[Setting, Run]:
    """A setting may fail, as a definite solver does past a limit point. It may not disagree."""
    ours, runs = work.ours(), {}
    for setting in settings:
        try:
            runs[setting] = work.theirs(setting)
            agree(ours, runs[setting], work.tolerance)
        except Failed:
            continue
        except Disagreement as reason:
            raise Disagreement(f"with {setting}, {reason}") from None
    return runs


def _ranked(runs: dict[Setting, Run]) -> list[Setting]:
    return sorted(runs, key=lambda setting: runs[setting].seconds)
