"""Which remarks each kind of analysis can have, in the order in which they are read."""

from dataclasses import replace

from corobeam.elements.formulation import Formulation
from corobeam.remarks import in_space, stability, yielding
from corobeam.remarks.wording import joined
from corobeam.result import Result
from corobeam.structure.frame import Frame

_ROUND_OFF = (
    "the frame is ill-conditioned, so round-off may be the cause; use less extreme sections and "
    "springs, or longer members"
)


def with_remarks(
    frame: Frame, result: Result, element: type[Formulation] | None, delicate: bool
) -> Result:
    """Only a path has an `element`. A `delicate` frame is ill-conditioned."""
    model, remarks = frame.model, [result.message]
    if element:
        remarks = [
            stability.peak(model, result),
            result.message,
            _ROUND_OFF if delicate and result.status == "incomplete" else "",
            yielding.residual_stress_unfelt(model, element),
            stability.unstable_end(frame, result) or stability.unexplained(model, result, element),
            yielding.overloaded_bars(model, result),
        ]
    may_buckle = model.analysis.type != "linear" and model.analysis.geometry == "large"
    if may_buckle:
        remarks.append(stability.flutter(model))
    if model.in_space:
        remarks += in_space.turned_sections(frame)
    if model.in_space and may_buckle:
        remarks.append(in_space.warping(model))
    return replace(result, message=joined(*remarks))
