"""The job that another program is sent."""

from collections.abc import Iterable
from typing import Any, Literal

from pydantic import BaseModel, Field

from corobeam import Model
from corobench.case.features import features
from corobench.case.records import LARGE_DISPLACEMENT
from corobench.subjects.programs.derived import Derived, derive

Json = dict[str, Any]

_OF_ANALYSIS = {
    "linear": (),
    "buckling": ("modes",),
    "path": (
        "geometry", "control", "until", "step", "max_steps", "stations", "branch", "points_along",
    ),
}  # fmt: skip
_OF_YIELDING = ("yield_stress", "tangent_modulus", "hardening")

# The feature that announces each key. Without it, the key changes nothing and is left out.
_ANNOUNCED_BY = {
    "materials": {"expansion": "temperature", "weight": "self-weight"},
    "sections": {"residual_stress": "residual-stress"},
    "members": {"releases": "releases", "springs": "end-springs", "bow": "bows"},
    "loads": {"follower": "follower-loads"},
    "analysis": {"geometry": "small-geometry"},
}


class JobDocument(BaseModel, title="corobench job"):
    """One line of a program's standard input. Later releases may add keys."""

    format: Literal[1]
    name: str = Field(description="The case, or CASE.VARIANT")
    features: list[str] = Field(description="Decline a job with one that you do not know")
    model: Model
    wanted: list[str]
    derived: Derived


def job_document(
    name: str,
    model: Model,
    wanted: Iterable[str],
    theories: Iterable[str] = (LARGE_DISPLACEMENT,),
) -> Json:
    """A `JobDocument`, in JSON's types."""
    used, names = list(features(model)), list(wanted)
    derived = derive(model, names, list(theories), used)
    return {
        "format": 1,
        "name": name,
        "features": used,
        "model": _announced(written_out(model), used),
        "wanted": names,
        "derived": derived.model_dump(mode="json", exclude_none=True),
    }


def written_out(model: Model) -> Json:
    """The model's keys with their defaults, and none that does not apply."""
    keys, kind = model.model_dump(mode="json", exclude_none=True), model.analysis.type
    keys["analysis"] = _only(keys["analysis"], "type", "formulation", *_OF_ANALYSIS[kind])
    for material in keys["materials"].values():
        if kind == "path" and "yield_stress" in material:
            material.setdefault("tangent_modulus", 0.0)
        else:
            for key in _OF_YIELDING:
                material.pop(key, None)
    forces = ("fx", "fy", "fz", "mx", "my", "mz") if model.in_space else ("fx", "fy", "mz")
    keys["loads"] = [_of_its_kind(load, forces) for load in keys["loads"]]
    return keys


def _announced(keys: Json, used: list[str]) -> Json:
    for kind, announcers in _ANNOUNCED_BY.items():
        tables = {"loads": keys["loads"], "analysis": [keys["analysis"]]}.get(kind)
        for key in (key for key, feature in announcers.items() if feature not in used):
            for table in keys[kind].values() if tables is None else tables:
                table.pop(key, None)
    return keys


def _of_its_kind(load: Json, forces: tuple[str, ...]) -> Json:
    kinds = {
        "node": (*forces, "follower"),
        "q": ("span", "direction", "per", "follower"),
        "at": (*forces, "axes"),
        **dict.fromkeys(("temperature", "misfit", "gravity"), ()),
    }
    kind = next(key for key in kinds if key in load)
    return _only(load, kind, "member", "constant", *kinds[kind])


def _only(table: Json, *keys: str) -> Json:
    return {key: value for key, value in table.items() if key in keys}
