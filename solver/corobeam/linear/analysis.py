"""A linear or buckling analysis, from the frame to its result."""

from dataclasses import replace
from functools import partial

import numpy as np

from corobeam.linear.diagram_tables import LinearDiagrams
from corobeam.linear.slack_bars import SlackBars, named
from corobeam.linear.statics import Statics
from corobeam.remarks.wording import joined
from corobeam.result import OnDemand, Result, Stats
from corobeam.structure.frame import Frame
from corobeam.structure.loading import loading
from corobeam.structure.prismatic import section_forces

NO_FACTOR = "no multiple of the loads buckles this mesh; check their sign, or use more elements"


def analyse(statics: Statics) -> Result:
    frame = statics.frame
    model, loads = frame.model, loading(frame)
    bars = SlackBars(statics)
    statics, state = bars.settle(loads)
    # A diagram shows a bar's slack as a strain that is spread along it.
    slack = np.outer(state.slack / frame.prisms.length, [1, 0])
    loads = replace(loads, strains=loads.strains + slack)
    forces = section_forces(state.end_forces + loads.at_ends(frame))
    result = Result(
        status="complete",
        displacements=frame.by_node(state.displacements),
        reactions=frame.by_support(frame.reactions(state.unbalanced)),
        end_forces=OnDemand(model.members, partial(frame.by_end, forces)),
        diagrams=LinearDiagrams(frame, loads, forces[:, 0], state.end_displacements),
        stats=Stats(steps=1, iterations=bars.factorisations),
    )
    return (
        _with_buckling(result, frame, bars, statics)
        if model.analysis.type == "buckling"
        else result
    )


def _with_buckling(result: Result, frame: Frame, bars: SlackBars, statics: Statics) -> Result:
    from corobeam.linear.critical_bars import buckle_with_slack

    statics, (mesh, factors, modes, factorisations) = buckle_with_slack(bars, statics)
    slack = statics.slack_bars.any() and len(factors)
    return replace(
        result,
        message=joined(
            "" if len(factors) else NO_FACTOR,
            f"the factors leave out {named(frame, statics.slack_bars)}, slack at the first of them"
            if slack
            else "",
        ),
        buckling_factors=factors,
        buckling_modes=tuple(frame.by_node(mesh.nodal(mode)) for mode in modes),
        shapes=mesh.shapes(modes),
        stats=Stats(steps=1, iterations=bars.factorisations + factorisations),
    )
