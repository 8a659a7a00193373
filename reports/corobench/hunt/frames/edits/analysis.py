"""A simpler analysis, or fewer dimensions."""

from collections.abc import Iterator

import numpy as np

from corobench.hunt.frames import changes
from corobench.hunt.frames.edits.editing import GONE, Change, put, without
from corobench.hunt.frames.frame import OF_YIELDING, Keys, has_inclined_supports, in_space


def in_linear_statics(keys: Keys) -> Keys:
    return _in_another(keys, {"type": "linear"})


def _in_another(keys: Keys, analysis: Keys) -> Keys:
    shared = {key: it for key, it in keys["analysis"].items() if key == "formulation"}
    members = {name: without(it, "bow") for name, it in keys["members"].items()}
    return _elastic(keys) | {"analysis": analysis | shared, "members": members}


def _elastic(keys: Keys) -> Keys:
    return keys | {
        "materials": {name: without(it, *OF_YIELDING) for name, it in keys["materials"].items()}
    }


def of_analyses(keys: Keys) -> Iterator[Change]:
    analysis = keys["analysis"]
    others: list[Keys] = [{"type": "linear"}, {"type": "buckling"}]
    others += [{"type": "path", "until": [{"load_factor": 1}]}]
    for other in others if analysis["type"] != "linear" else ():
        if other["type"] != analysis["type"]:
            yield f"the analysis is {other['type']}", _in_another(keys, other)
    if in_space(keys):
        yield "the frame is plane", changes.flattened(keys)
        if not has_inclined_supports(keys):
            for turns in (1, 2):
                yield "", changes.flattened(changes.moved(keys, np.roll(np.eye(3), turns, 0)))
    yield "the materials have no yield stress", _elastic(keys)
    for key in sorted(analysis.keys() - {"type", "until"}):
        yield f"the analysis has no {key} = {analysis[key]}", put(keys, "analysis", key, GONE)
    if len(analysis.get("until", ())) > 1:
        yield "the path has one stage", put(keys, "analysis", "until", analysis["until"][:1])
    if analysis["type"] == "buckling":
        yield "", put(keys, "analysis", "modes", 1)
