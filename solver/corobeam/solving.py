"""Choosing the analysis that a model asks for. Each is imported when it is first needed."""

import time
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from corobeam.accuracy.convergence import Convergence
from corobeam.elements.formulation import Formulation
from corobeam.errors import InputError, Rejected
from corobeam.model.model import Model
from corobeam.result import Result

if TYPE_CHECKING:
    from corobeam.linear.matrices import Matrices


def solve(
    model: Model, *, formulation: type[Formulation] | None = None, check_mesh: bool = True
) -> Result:
    """Run the model's analysis. For a path, `formulation` replaces the one that the model names.

    A mechanism or a request that cannot be met raises `InputError`. A path that cannot go on
    returns what it has, with the status "incomplete". `check_mesh=False` skips the further
    solutions that measure the mesh's error for the result's `message`.
    """
    result = _analyse(model, formulation)
    arcs = (member.through for member in model.members.values())
    if check_mesh and (model.analysis.type != "linear" or any(arcs)):
        from corobeam.accuracy.measuring import with_mesh_remark

        result = with_mesh_remark(model, result, partial(_analyse, formulation=formulation))
    return result


def converge(model: Model, *, formulation: type[Formulation] | None = None) -> Convergence:
    """Solve on finer and finer meshes, until the answer settles or a limit is reached."""
    from corobeam.accuracy.measuring import settle

    return settle(model, _analyse(model, formulation), partial(_analyse, formulation=formulation))


def _analyse(model: Model, formulation: type[Formulation] | None) -> Result:
    from corobeam.arcs.straightened import Straightened

    if isinstance(formulation, str):
        raise InputError(
            f"formulation: {formulation!r} is not a class; give a subclass of Formulation, or for "
            'a name use built_in("shallow-arch")'
        )
    straight = Straightened(model)
    with straight.rewording():
        return straight.gathered(_analyse_straight(straight.model, formulation))


def _analyse_straight(model: Model, formulation: type[Formulation] | None) -> Result:
    from corobeam.linear import analysis as linear
    from corobeam.linear.statics import Statics
    from corobeam.remarks.gathering import with_remarks
    from corobeam.structure.frame import Frame

    if model.analysis.type == "path":
        from corobeam.path import analysis as path
    elif formulation is not None:
        raise InputError(
            f"analysis.type: a {model.analysis.type} analysis has closed-form members and cannot "
            f'use {formulation.__name__}; set type = "path"'
        )
    started = time.perf_counter()
    may_hang = model.analysis.type == "path" and model.analysis.geometry == "large"
    statics = Statics(Frame(model), slack=may_hang)
    if model.analysis.type == "path":
        element = formulation or built_in(model.analysis.formulation, in_space=model.in_space)
        if element.in_space != model.in_space:
            kinds = ("plane", "space")[:: 1 if model.in_space else -1]
            raise InputError(
                f"nodes: {element.__name__} is for {kinds[0]} frames, and this is a {kinds[1]} "
                "frame; use another formulation"
            )
        try:
            result = path.analyse(statics, element)
        except Rejected as reason:
            raise InputError(
                f"{element.__name__}.respond: it rejects a state of rest, which no shorter step "
                f"avoids ({reason}); check it at q = 0, and at the q that it last accepted"
            ) from None
    else:
        element, result = None, linear.analyse(statics)
    result = with_remarks(statics.frame, result, element, statics.delicate)
    return replace(result, stats=replace(result.stats, seconds=time.perf_counter() - started))


def stiffness_matrices(model: Model) -> "Matrices":
    """The element, assembled and reduced matrices of a small model's linear analysis.

    A path, a mechanism or a model past the limit raises `InputError`.
    """
    from corobeam.linear.matrices import matrices

    return matrices(model)


def built_in(name: str, *, in_space: bool = False) -> type[Formulation]:
    """The class of the formulation that a model file calls by this name."""
    from corobeam.elements.built_in import BUILT_IN, IN_SPACE

    return (IN_SPACE if in_space else BUILT_IN)[name]
