"""The same model with other numbers of elements, and what is kept of solving it."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from corobeam.accuracy.convergence import Row
from corobeam.arrays import Flags, Integers
from corobeam.model.draft import Draft
from corobeam.model.limits import large_mesh
from corobeam.model.model import Model
from corobeam.result import Result

Solve = Callable[[Model], Result]
#: The error within which an answer has settled.
SETTLED = 0.001
CUT_SHORT = "the search was cut short (solve --converge goes on)"


class Run(NamedTuple):
    model: Model
    result: Result


class Refined(NamedTuple):
    """What a study of ever finer meshes ends with."""

    rows: list[Row]
    finest: Run
    tolerance: float
    #: Why the tolerance was not met.
    obstacle: str = ""


class OutOfReach(Exception):
    """There is no result for a finer mesh. The message says why."""


def beams(model: Model) -> Flags:
    return np.array([member.type == "beam" for member in model.members.values()])


def arcs(model: Model) -> Flags:
    return np.array([bool(member.through) for member in model.members.values()])


def askew_joints(model: Model) -> bool:
    """Whether an arc has a joint whose axes, being its end chord's, converge at order 1."""
    joints = (it._joint(end) for it in model.members.values() if it.through for end in it.nodes)
    return any(it if model.in_space else it.keys() - {"rz"} for it in joints)


def divisions(model: Model) -> Integers:
    """The elements of each member. A truss bar is always one."""
    return np.where(beams(model), [member.elements for member in model.members.values()], 1)


def remeshed(model: Model, counts: Integers) -> Model:
    """The model with these elements in its beams, whatever its limits say."""
    members = {
        name: it.model_copy(update={"elements": count})
        if it.type == "beam" and it.elements != count
        else it
        for (name, it), count in zip(model.members.items(), counts.tolist(), strict=True)
    }
    return model.model_copy(update={"members": members})


def fits(model: Model) -> bool:
    return not any(large_mesh(Draft.of(model), model.analysis))


def run(model: Model, solve: Solve) -> Run:
    """Solve a mesh that the user did not ask for. Nothing that goes wrong there is bad input."""
    size = f"{divisions(model).sum():,} elements"
    if not fits(model):
        raise OutOfReach(f"{size} are past the limits of a model")
    try:
        return Run(model, solve(model))
    except (ArithmeticError, ValueError, RuntimeError) as error:  # InputError, or a plug-in's.
        raise OutOfReach(f"{size} are refused ({str(error).partition('; ')[0]})") from None


def row(counts: Integers, status: str, values: dict[str, float], error: float) -> Row:
    known = float(error) if error < math.inf else None
    return Row(elements=int(counts.sum()), status=status, values=values, error=known)


def factors(mesh: Run) -> dict[str, float]:
    return {f"factor{n}": it for n, it in enumerate(mesh.result.buckling_factors.tolist(), 1)}
