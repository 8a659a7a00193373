"""Plainer members, supports, sections and materials."""

from collections.abc import Iterator

import numpy as np

from corobench.hunt.frames import changes
from corobench.hunt.frames.edits.editing import GONE, Change, put
from corobench.hunt.frames.frame import Keys, analysis_of, in_space, is_beam, moves, translations

STEEL = 2e8


def is_odd(keys: Keys, support: Keys) -> bool:
    """Whether it holds other freedoms than a clamp, a pin or a roller does."""
    held = {*support.get("fixed", ()), *support.get("springs", ())}
    return held not in ({*moves(keys)}, {it for it in moves(keys) if it[0] == "u"}, {"uy"})


def of_members(keys: Keys) -> Iterator[Change]:
    for name, member in keys["members"].items():
        if "acts" in member:
            yield f"member {name} acts both ways", put(keys, "members", name, "acts", GONE)
        for key in ("orientation", "bow", *["elements"] * ("through" not in member)):
            if key in member:
                yield f"member {name} has no {key}", put(keys, "members", name, key, GONE)
        for node in member.get("hinges", ()):
            left = [it for it in member["hinges"] if it != node]
            yield (
                f"member {name} has no hinge at {node}",
                put(keys, "members", name, "hinges", left),
            )
        if not is_beam(member):
            yield f"member {name} is a beam", put(keys, "members", name, "type", GONE)
        if "orientation" in member:
            for axis in ([0, 0, 1], [1, 0, 0]):
                yield "", put(keys, "members", name, "orientation", axis)
        yield f"member {name} runs the other way", changes.moved(keys, np.eye(3), (name,))


def of_supports(keys: Keys) -> Iterator[Change]:
    for node, support in keys["supports"].items():
        yield (
            f"node {node} has no support" * ("fixed" in support),
            put(keys, "supports", node, GONE),
        )
        yield (
            f"node {node} is simply clamped",
            put(keys, "supports", node, {"fixed": list(moves(keys))}),
        )
        pin = translations(keys)
        for held in (moves(keys), pin):
            fixed = [it for it in held if it not in support.get("springs", ())]
            if support.get("settlement", {}).keys() <= {*fixed}:
                yield "", put(keys, "supports", node, "fixed", fixed)
        if "angle" in support:
            yield (
                f"the support at {node} has no angle",
                put(keys, "supports", node, "angle", GONE),
            )
            yield "", put(keys, "supports", node, "angle", 30)
        for key in support.get("settlement", ()):
            yield (
                f"{node}.{key} does not settle",
                put(keys, "supports", node, "settlement", key, GONE),
            )
            yield "", put(keys, "supports", node, "settlement", key, -0.01)
        for key in support.get("springs", ()):
            loose = put(keys, "supports", node, "springs", key, GONE)
            fixed = [it for it in moves(keys) if it in (key, *support.get("fixed", ()))]
            yield (
                f"{node}.{key} is fixed, and has no spring",
                put(loose, "supports", node, "fixed", fixed),
            )
            yield f"{node}.{key} has no spring", loose
            yield "", put(keys, "supports", node, "springs", key, 1000)
        for key in (
            it for it in support.get("fixed", ()) if it not in support.get("settlement", ())
        ):
            left = [it for it in support["fixed"] if it != key]
            if len(keys["supports"]) > 1 and len(support["fixed"]) < len(moves(keys)):
                yield f"{node}.{key} is free", put(keys, "supports", node, "fixed", left)


def of_properties(keys: Keys) -> Iterator[Change]:
    for kind in ("section", "material"):
        for name in keys[f"{kind}s"] if len(keys[f"{kind}s"]) > 1 else ():
            members = {key: it | {kind: name} for key, it in keys["members"].items()}
            yield f"every member has the {kind} {name}", keys | {"members": members}
    plain: Keys = {"area": 0.01, "inertia": 1e-4 if analysis_of(keys) == "linear" else 1e-6}
    plain |= {"inertia_y": 2e-4, "torsion_constant": 1e-4} if in_space(keys) else {}
    deep = (
        {"depth": 0.2}
        if any(isinstance(it.get("temperature"), list) for it in keys["loads"])
        else {}
    )
    yields = any("yield_stress" in it for it in keys["materials"].values())
    for name, section in keys["sections"].items():
        kept = {key: it for key, it in section.items() if key == "shear_factor"}
        if not yields:
            words = f"section {name} is given as area = 0.01, inertia = {plain['inertia']:g}"
            yield words, put(keys, "sections", name, plain | kept | deep)
        if "shape" in section:
            depth = 0.2 if analysis_of(keys) == "linear" else 0.1
            solid = {"shape": "rectangle", "width": depth / 2, "depth": depth}
            words = f"section {name} is a deep rectangle"
            yield words, put(keys, "sections", name, solid | kept)
        for key in (it for it in ("shear_factor", "points") if it in section):
            yield f"section {name} has no {key}", put(keys, "sections", name, key, GONE)
    for name, material in keys["materials"].items():
        if not yields:
            words = f"material {name} has the same E as the other" * (len(keys["materials"]) > 1)
            yield words, put(keys, "materials", name, "E", STEEL)
        for key in (it for it in ("nu", "G", "weight") if it in material):
            yield f"material {name} has no {key}", put(keys, "materials", name, key, GONE)
        for key, it in (("expansion", 1e-5), ("weight", 100)):
            yield from [("", put(keys, "materials", name, key, it))] * (key in material)
