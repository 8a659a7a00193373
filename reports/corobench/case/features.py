"""What a model asks of a program."""

from typing import Any

from corobeam import Model
from corobench.case.settings import has_theories

# Each feature's name, the words for it on a page, and what a model has that uses it.
_FEATURES = {
    "plane": ("plane frames", "Two coordinates to a node"),
    "space": ("space frames", "Three coordinates to a node"),
    "linear": ("linear statics", "That analysis.type"),
    "buckling": ("linear buckling", "That analysis.type"),
    "path": ("nonlinear paths", "That analysis.type"),
    "space-path": ("paths in space", "Listed beside space and path"),
    "space-buckling": ("buckling in space", "Listed beside space and buckling"),
    "forks": (
        "fork supports",
        "A support that restrains one rotation, on a path in space with large geometry",
    ),
    "small-geometry": ("first-order paths", "A path with equilibrium in the undeformed shape"),
    "yielding": ("yielding", "A member whose material has a yield_stress"),
    "plastic-hinges": ("plastic hinges", "A beam that yields, with the formulation plastic-hinge"),
    "residual-stress": (
        "residual stresses",
        "A member that yields, whose section has a residual_stress",
    ),
    "trusses": ("truss bars", "A member of type truss"),
    "slack-bars": ("bars that go slack", "A truss bar with acts"),
    "shear-strain": (
        "shear strain",
        "Beams with the formulation timoshenko. Others are rigid in shear",
    ),
    "shear-modulus": ("a given shear modulus", "A material with G in place of nu"),
    "hinges": ("hinges", "A beam with hinges. derived has them as joints"),
    "releases": ("end releases", "A member with releases. derived has them as joints"),
    "end-springs": ("end springs", "A member with springs. derived has them as joints"),
    "arcs": ("arcs", "A beam with through. derived has its chords"),
    "bows": ("bow imperfections", "A beam with a bow. derived has its chords"),
    "orientation": ("oriented members", "A member with an orientation. derived has its axes"),
    "springs": ("springs", "A support with springs"),
    "inclined-supports": ("inclined supports", "A support with an angle"),
    "settlement": ("settlement", "A support with settlement"),
    "member-loads": ("loads on members", "Loads with at or q. derived has them in member axes"),
    "self-weight": ("self weight", "A load with gravity. derived has it among the members' loads"),
    "temperature": ("temperature", "A load with a temperature. derived has it in free_strains"),
    "temperature-gradient": (
        "temperature through the depth",
        "A temperature that differs at bottom and top",
    ),
    "misfit": ("misfit", "A load with a misfit. derived has it in free_strains"),
    "follower-loads": (
        "follower loads",
        "A load with follower, in buckling or with large geometry",
    ),
    "constant-loads": (
        "constant loads",
        "Loads that come first and are held, in buckling or on a path",
    ),
    "stages": ("loading in stages", "More than one entry in analysis.until"),
    "branch-switching": ("branch switching", "A path with analysis.branch"),
}
FEATURES = {name: words for name, (words, _) in _FEATURES.items()}
DEFINITIONS = {name: definition for name, (_, definition) in _FEATURES.items()}


def features(model: Model) -> tuple[str, ...]:
    """The names of those that the model's analysis uses, in the order of `FEATURES`."""
    analysis, supports = model.analysis, model.supports.values()
    beams = [member for member in model.members.values() if member.type == "beam"]
    members, loads = model.members.values(), model.loads
    yielding = [it for it in members if model.materials[it.material].plastic]
    turns = analysis.type != "linear" and analysis.geometry == "large"
    used = {
        "space" if model.in_space else "plane": True,
        analysis.type: True,
        f"space-{analysis.type}": model.in_space,
        "yielding": bool(yielding),
        "small-geometry": analysis.geometry == "small",
        "plastic-hinges": analysis.formulation == "plastic-hinge"
        and any(it.type == "beam" for it in yielding),
        "residual-stress": any(model.sections[it.section].residual_stress for it in yielding),
        "slack-bars": any(it.acts for it in members),
        "shear-modulus": any("G" in it.model_dump() for it in model.materials.values()),
        "releases": any(any((it.releases or {}).values()) for it in members),
        "end-springs": any(any((it.springs or {}).values()) for it in members),
        "arcs": any(it.through for it in members),
        "bows": any(it.bow for it in members),
        "trusses": len(beams) < len(model.members),
        "shear-strain": bool(beams) and analysis.formulation == "timoshenko",
        "hinges": any(member.hinges for member in beams),
        "orientation": any(member.orientation for member in model.members.values()),
        "springs": any(any(it.springs.values()) for it in supports),
        "forks": model.in_space and has_theories(model) and any(map(_is_fork, supports)),
        "inclined-supports": any(it.angle % 360 for it in supports),
        "settlement": any(any(it.settlement.values()) for it in supports),
        "member-loads": any(it.q is not None or it.at is not None for it in loads),
        "self-weight": any(it.gravity for it in loads),
        "temperature": any(it.temperature is not None for it in loads),
        "temperature-gradient": any(bottom != top for bottom, top in (it.faces for it in loads)),
        "misfit": any(it.misfit is not None for it in loads),
        "follower-loads": turns and any(it.follower for it in loads),
        "constant-loads": analysis.type != "linear" and any(it.constant for it in model.loads),
        "stages": len(analysis.until) > 1,
        "branch-switching": analysis.branch is not None,
    }
    return tuple(name for name in FEATURES if used.get(name))


def _is_fork(support: Any) -> bool:
    restrained = {*support.fixed, *(name for name, k in support.springs.items() if k)}
    return len(restrained & {"rx", "ry", "rz"}) == 1
