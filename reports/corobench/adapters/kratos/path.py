"""Paths. Kratos assembles and solves each iteration, and the load factor is steered from here.

Its own control of a displacement takes one force, on that same freedom, and its arc length cannot
land on a value. So, as in its ArcLengthStrategy, each matrix is solved for two sets of loads.
"""

import math
from collections.abc import Mapping
from dataclasses import replace

from corobench.adapters.job import has_large_geometry
from corobench.adapters.kratos import linear, results
from corobench.adapters.kratos.iteration import Iteration
from corobench.adapters.kratos.states import State, extrapolated
from corobench.adapters.kratos.structure import Structure
from corobench.adapters.protocol import Json, Unsupported, answer_of
from corobench.adapters.stepping import frame, pace
from corobench.adapters.stepping.frame import Control, Point
from corobench.adapters.stepping.path import follow

_BEAM, _BAR = "CrBeamElement3D2N", "TrussElement3D2N"
_IN_A_PLANE = (
    f"{_BEAM} held in its plane, and {_BAR}. The tangent of CrBeamElement2D2N is right only at a "
    "length of 1, so Newton's method fails with it"
)
_LAG = "The beams' ends are turned with their nodes before forces are read; Kratos lags there"
_DRIFT = (
    "Five digits count, since ROTATION falls behind the true turn by an amount that depends on "
    "the adapter's steps"
)
# That is d²/24 of it in steps of d, or 4e-6 in those of a plane frame.
# See evidence/rotation_drifts.py.
_DIGITS = 5
_ITERATIONS = 20
# Iterations end when they move the frame by this share of the step; or when they no longer shrink,
# and move it by that share of its size, which is round-off.
_TOLERANCE, _ROUND_OFF = 1e-4, 1e-10
# A step that turns a node by more radians has diverged. The beam cannot take 2 or more.
_WILD = 0.5
# The second set of loads is larger by this share, which is small so that settlement acts linearly.
_NUDGE = 1e-5


def solve(job: Json) -> Json:
    kinds = (_BEAM, _BAR) if has_large_geometry(job) else (linear.beam(job), linear.BAR)
    structure = Structure(job, *kinds)
    driven = _Frame(structure)
    reasons = answer_of(readings := results.read(structure))["reasons"]
    if reasons and readings.keys() - reasons <= {"load_factor"}:
        raise Unsupported(next(iter(reasons.values())))
    answer = follow(job, driven)
    answer["values"] |= dict.fromkeys(reasons)
    notes = [" and ".join(kinds), *results.notes(structure)]
    if has_large_geometry(job):
        notes[:1] = notes[0] if structure.in_space else _IN_A_PLANE, _LAG
        if _rests_on_rotations(job):
            answer["digits"] = _DIGITS
            notes.append(_DRIFT)
    if driven.iteration.props:
        notes.append("Perfectly plastic bars get a little stiffness in the matrix, but no force")
    return answer | {"reasons": reasons, "notes": notes}


def _rests_on_rotations(job: Json) -> bool:
    """Whether ROTATION is read, turns a section's forces, winds a spring or is prescribed."""
    if all(it["type"] == "truss" for it in job["model"]["members"].values()):
        return False
    wanted = job["derived"]["wanted"].values()
    is_read = any("member" in it or it["field"] == "rz" for it in wanted)
    return is_read or not {"springs", "end-springs", "settlement"}.isdisjoint(job["features"])


class _Frame(frame.Frame):
    program = "Kratos"

    def __init__(self, structure: Structure) -> None:
        self._structure, self.iteration = structure, Iteration(structure)
        self.rows, self._size = structure.rows, frame.size(structure.job)
        self._peak = pace.first_load(structure.job)
        self._history = [self.iteration.state()]

    def preload(self, share: float) -> bool:
        return self._iterate(replace(self._history[-1], factor=0.0, share=share), None)

    def step(self, control: Control, increment: float) -> bool:
        return self._iterate(extrapolated(self._history, control, increment), control)

    def point(self) -> Point:
        return self._history[-1].point

    def values(self) -> Mapping[str, float]:
        readings = results.read(self._structure).items()
        return {name: it for name, it in readings if not isinstance(it, str)}

    def _iterate(self, state: State, control: Control) -> bool:
        origin, last = self._history[-1], math.inf
        if not state.apart(origin, self._size) < _WILD:
            return False
        self.iteration.place(state)
        for _ in range(_ITERATIONS):
            corrected = self.iteration.corrected(state, control, _NUDGE * self._peak)
            # A beam's turns do not quite add up, so each trial is taken back before the next.
            self.iteration.place(origin)
            if corrected is None or not (step := corrected.apart(origin, self._size)) < _WILD:
                return False
            change, state = corrected.apart(state, self._size), corrected
            self.iteration.place(state)
            if change <= _TOLERANCE * step or last < change < _ROUND_OFF:
                self.iteration.commit()
                self._history.append(state)
                self._peak = max(self._peak, abs(state.factor))
                return True
            last = change
        self.iteration.place(origin)
        return False
