"""The rules that hold between a model's tables."""

import math
from collections.abc import Iterator, Mapping
from itertools import chain, compress

import numpy as np

from corobeam.files.faults import key_path, suggest
from corobeam.files.table import LARGEST
from corobeam.model import arcs
from corobeam.model.analysis import Analysis
from corobeam.model.draft import Draft, entry, sound
from corobeam.model.limits import large_mesh
from corobeam.model.load import Load
from corobeam.model.parts import FORCES, FREEDOMS, Member

_IN_SPACE_ONLY = ("uz", "rx", "ry", "fz", "mx", "my", "z", "transverse-z")
_IN_THE_PLANE_ONLY = ("force-based", "plastic-hinge")


def faults(draft: Draft) -> Iterator[str]:
    """Every fault, each as one line that starts with its key."""
    points = dict(sound(draft.nodes))
    plane = 2 * sum(len(point) == 2 for point in points.values()) >= max(len(points), 1)
    for name, point in points.items():
        if len(point) != (2 if plane else 3):
            yield (
                f"{key_path('nodes', name)}: there are {len(point)} coordinates where other nodes "
                f"have {5 - len(point)}; write a decimal comma as a point, or give every node a z"
            )
    extent = max(map(abs, chain.from_iterable(points.values())), default=0.0)
    round_off = max(1e-12 * extent, 1 / LARGEST)
    for name, member in sound(draft.members):
        for fault in _member(draft, member, plane, round_off):
            yield f"{key_path('members', name)}.{fault}"
    for name, support in sound(draft.supports):
        for fault in (
            *_undefined("node", name, draft.nodes),
            *_out_of_plane(plane, *support.fixed, *support.springs),
        ):
            yield f"{key_path('supports', name)}: {fault}"
    for index, load in enumerate(draft.loads):
        for fault in _load(draft, load, plane) if load else ():
            yield f"{key_path('loads', index)}: {fault}"
    yield from _sections(draft, plane or not points)
    if draft.analysis:
        yield from _analysis(draft, draft.analysis, plane or not points)
        yield from large_mesh(draft, draft.analysis)


def _undefined(kind: str, name: str, table: Mapping[str, object] | None) -> Iterator[str]:
    if table is not None and name not in table:
        yield f"there is no {kind} {name!r}; {suggest(name, table)}"


def _out_of_plane(plane: bool, *words: str) -> Iterator[str]:
    for word in words:
        if plane and word in _IN_SPACE_ONLY:
            yield f"a plane frame has no {word}; remove it, or give every node a z"


def _member(draft: Draft, member: Member, plane: bool, round_off: float) -> Iterator[str]:
    for key, kind, name, table in (
        ("nodes", "node", member.nodes[0], draft.nodes),
        ("nodes", "node", member.nodes[1], draft.nodes),
        ("section", "section", member.section, draft.sections),
        ("material", "material", member.material, draft.materials),
    ):
        if table is not None and name not in table:
            yield f"{key}: {next(_undefined(kind, name, table))}"
    for key, joints in (("releases", member.releases), ("springs", member.springs)):
        for freedoms in joints.values() if joints else ():
            yield from (f"{key}: {it}" for it in _out_of_plane(plane, *freedoms))
    if member.bow and draft.analysis and (kind := draft.analysis.type) != "path":
        yield f'bow: a {kind} analysis has straight members; remove it, or set type = "path"'
    elif member.bow and plane == isinstance(member.bow, tuple):
        yield "bow: give one number in a plane frame, and [y, z] in space"
    if not (ends := draft.ends(member)):
        return
    if (length := math.dist(*ends)) <= round_off:
        yield (
            "nodes: an arc cannot close on itself; make a ring of two arcs, between two nodes"
            if member.through
            else "nodes: the member has zero length; join two nodes that are at different places"
        )
    elif member.orientation and plane:
        yield "orientation: a plane frame's sections lie in its plane; remove it"
    elif member.orientation:
        across = np.linalg.norm(np.cross(np.subtract(*ends), member.orientation))
        if across <= 1e-6 * length * max(math.hypot(*member.orientation), 1e-30):
            where = "the arc at its middle" if member.through else "the member"
            yield f"orientation: this lies along {where}; give the direction of its depth"
    if member.through:
        yield from arcs.faults(member, ends)


def _load(draft: Draft, load: Load, plane: bool) -> Iterator[str]:
    yield from _out_of_plane(plane, *compress(FORCES, load.forces), load.direction)
    if load.gravity is not None:
        yield from _gravity(draft, load.gravity, plane)
        return
    if load.member is None:
        yield from _undefined("node", load.node or "", draft.nodes)
        return
    yield from _undefined("member", load.member, draft.members)
    member = entry(draft.members, load.member)
    if member is None or not (ends := draft.ends(member)):
        return
    length = meshed = math.dist(*ends)
    if member.through:
        if not (arc := arcs.centre_line(member, ends)):
            return
        length = arc.length
        meshed = member.elements * float(arc.chord(length / member.elements))
    if load.temperature is not None:
        yield from _temperature(draft, load, member)
    elif load.misfit is None:
        yield from _forces_on(member, load, length)
    elif load.misfit <= -meshed:
        yield f"misfit leaves the member no length; give more than {-meshed:.9g}"


def _gravity(draft: Draft, vector: tuple[float, ...], plane: bool) -> Iterator[str]:
    if len(vector) != (2 if plane else 3):
        yield f"gravity has {len(vector)} components; give {'[x, y]' if plane else '[x, y, z]'}"
    materials = (entry(draft.materials, it.material) for _, it in sound(draft.members))
    if {it and it.weight is None for it in materials} == {True}:
        yield "gravity acts on nothing, since no member's material has a weight; add one"


def _temperature(draft: Draft, load: Load, member: Member) -> Iterator[str]:
    material = entry(draft.materials, member.material)
    section, (bottom, top) = entry(draft.sections, member.section), load.faces
    if material and material.expansion is None:
        yield f"a temperature needs the expansion of material {member.material!r}; add it"
    if bottom != top and member.type == "truss":
        yield "a truss bar does not bend; give it one temperature, or make it a beam with hinges"
    elif bottom != top and section and math.isnan(section.properties.depth):
        yield f"a temperature that varies needs the depth of section {member.section!r}; add it"


def _forces_on(member: Member, load: Load, length: float) -> Iterator[str]:
    distances = [load.at] if load.at is not None else [x for x, _ in load.profile(length)]
    if min(distances) < 0 or max(distances) > length * (1 + 1e-6):
        yield f"the load lies off the member; give distances from 0 to {length:.9g}"
    along = load.axes == "member" and not any(load.forces[1:])
    if member.type == "truss" and not (along or load.direction == "axial"):
        yield (
            "a truss bar takes only axial loads between its nodes; load the nodes, or make it a "
            "beam with hinges"
        )


def _sections(draft: Draft, plane: bool) -> Iterator[str]:
    beams = {(it.section, it.material) for _, it in sound(draft.members) if it.type == "beam"}
    needed = ("inertia",) if plane else ("inertia", "inertia_y", "torsion_constant")
    found = {}
    for name, made_of in sorted(beams):
        section, material = entry(draft.sections, name), entry(draft.materials, made_of)
        if section is None or section.shape:
            continue
        if missing := [key for key in needed if getattr(section, key) is None]:
            found[name] = f"a beam needs {', '.join(missing)}; add it"
        elif material and material.plastic:
            found[name] = "a beam that yields needs layers; give the section a shape"
    yield from (f"{key_path('sections', name)}: {fault}" for name, fault in found.items())


def _analysis(draft: Draft, analysis: Analysis, plane: bool) -> Iterator[str]:
    if analysis.type == "path" and not plane and analysis.formulation in _IN_THE_PLANE_ONLY:
        yield (
            f"analysis.formulation: {analysis.formulation} is for plane frames; use shallow-arch, "
            "bernoulli or timoshenko"
        )
    used = {member.material for _, member in sound(draft.members)}
    for name, material in sound(draft.materials):
        if material.plastic and analysis.type != "path" and name in used:
            yield (
                f"{key_path('materials', name)}.yield_stress: a {analysis.type} analysis is "
                'elastic; remove it, or set type = "path"'
            )
    quantities = [("until", quantity) for stage in analysis.until for quantity in stage]
    quantities += [("stations", quantity) for quantity in analysis.stations]
    if analysis.branch:
        quantities.append(("branch", analysis.branch.lstrip("+-")))
    for key, quantity in quantities:
        node, _, freedom = quantity.rpartition(".")
        if quantity == "load_factor":
            continue
        if node.startswith("-") and node not in (draft.nodes or ()):
            yield f"analysis.{key}: {quantity!r} takes no sign; put the sign on the value"
        elif freedom not in (("ux", "uy", "rz") if plane else FREEDOMS):
            known = "ux, uy or rz" if plane else "ux, uy, uz, rx, ry or rz"
            yield f"analysis.{key}: {quantity!r} is not known; use load_factor or NODE.{known}"
        else:
            yield from (f"analysis.{key}: {it}" for it in _undefined("node", node, draft.nodes))
