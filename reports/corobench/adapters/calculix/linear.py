"""Linear statics with U1, the one element of CalculiX that is a beam and not a solid."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from corobench.adapters import joints, mesh
from corobench.adapters.calculix import ccx
from corobench.adapters.calculix.deck import Sum, probed, weighted
from corobench.adapters.calculix.frame import NOTE, Frame, shifted
from corobench.adapters.job import (
    Floats,
    end_stiffnesses,
    free_strain,
    has_free_strains,
    material_of,
    section_of,
)
from corobench.adapters.protocol import Json, Unsupported, answer_of

_GAUGES = (
    "Section forces are the forces in very stiff springs at the ends of elements, "
    "since those that U1 prints are not reliable"
)
# Φ = 12EI/κGAh² of the shortest element of a member that is to be rigid in shear.
_NO_SHEAR = 1e-13
_RIGID = np.full(6, np.inf)


@dataclass(frozen=True)
class _Section:
    """A node of a member. In member axes: its movements, and the forces on the element there."""

    movements: list[Sum]
    exerted: list[Sum]


def solve(job: Json) -> Json:
    _decline_loose_joints(job)
    if has_free_strains(job) and _has_beams(job):
        raise Unsupported(
            "U1 would take a thermal strain through its nodal forces, which are not in "
            "equilibrium, and the SPRINGA that is a bar beside it takes none"
        )
    frame, notes = Frame(job), dict.fromkeys([NOTE, _GAUGES])
    frame.deck.add("USER ELEMENT,TYPE=U1,NODES=2,INTEGRATION POINTS=2,MAXDOF=6")
    lines = mesh.lines(job, divide=False, under_loads=False)
    add = {"beam": _add_beam, "truss": _add_bar}
    members = {
        name: add[it["type"]](frame, name, lines[name], notes)
        for name, it in job["model"]["members"].items()
    }
    frame.load_joints()
    probes, reasons = {}, {}
    for name in job["wanted"]:
        parts = job["derived"]["wanted"][name]
        if "node" in parts:
            source = frame.at_joint(parts["node"], parts["field"])
        else:
            source = _on_member(frame, lines[parts["member"]], members[parts["member"]], parts)
        if isinstance(source, str):
            reasons[name] = source
        else:
            probes[name] = frame.deck.probe(source)
    forces = weighted([1, 1], frame.forces.values())
    step = "*STEP\n*STATIC\n" + frame.deck.heating() + frame.deck.loading(forces, frame.settlements)
    printed = probed(ccx.run(frame.deck.text(step)).complete())
    values = {name: printed[0][it] for name, it in probes.items()}
    return answer_of(values | reasons) | {"notes": list(notes)}


def _has_beams(job: Json) -> bool:
    return any(it["type"] == "beam" for it in job["model"]["members"].values())


def _on_member(frame: Frame, line: mesh.Line, sections: list[_Section], parts: Json) -> Sum | str:
    """What to probe, or why there is nothing."""
    if "stress" in parts["field"]:
        return "CalculiX is not given the section's shape, and so has no stresses"
    if (index := line.node_at(parts["at"])) is None:
        return "CalculiX gives results only at its nodes"
    section, at_end = sections[index], index == len(line.elements)
    bar = frame.job["model"]["members"][parts["member"]]["type"] == "truss"
    if bar and parts["field"].startswith("rotation"):
        return "A truss bar has no rotations in CalculiX"
    piece, end = (line.elements[-1], 1) if at_end else (line.elements[index], 0)
    behind = mesh.section_forces(piece.end_loads()[end], at_end=at_end, in_space=frame.in_space)
    if behind.get(parts["field"]):
        return "No spring measures a load that is applied on the member's side of a joint"
    moves = [mesh.movements(it, in_space=frame.in_space) for it in np.eye(6)]
    if parts["field"] in moves[0]:
        return weighted([it[parts["field"]] for it in moves], section.movements)
    forces = [mesh.section_forces(it, at_end=at_end, in_space=frame.in_space) for it in np.eye(6)]
    return weighted([it[parts["field"]] for it in forces], section.exerted)


def _add_beam(frame: Frame, name: str, line: mesh.Line, notes: dict[str, None]) -> list[_Section]:
    """Each element has nodes of its own, and a gauge before it. The last has one after it too."""
    deck, notes["U1 beam elements"] = frame.deck, None
    ends = [[deck.node(it) for it in line.points[i : i + 2]] for i in range(len(line.elements))]
    for node in () if frame.in_space else np.ravel(ends).tolist():
        deck.hold(node, 3, 4, 5)
    group = deck.elements("U1", ends)
    torque = _load(frame, line, ends, notes)
    (first, hinged_first), (last, hinged_last) = (frame.joint_at(name, it) for it in (0, 1))
    if lacking := _add_section(frame, name, line, group, notes):
        twist = {deck.unknown(1 / lacking): 1.0}
        last = shifted(last, line.axes, {3: twist})
        # The loads' share passes the spring by, so that their fixed-end torques stay as they were.
        frame.load([twist], [-torque], constant=False)
        notes["U1 twists by the polar moment, so a spring in series makes up the rest"] = None
    at_start, at_end = end_stiffnesses(frame.job, name)
    links = [
        (ends[0][0], first, hinged_first, at_start),
        *((it[0], frame.of_node(before[1]), False, _RIGID) for before, it in pairwise(ends)),
        (ends[-1][1], last, hinged_last, at_end),
    ]
    return [_link(frame, line, *it) for it in links]


def _add_bar(frame: Frame, name: str, line: mesh.Line, notes: dict[str, None]) -> list[_Section]:
    deck, material, section = frame.deck, material_of(frame.job, name), section_of(frame.job, name)
    ends = [deck.node(it) for it in line.points]
    if _has_beams(frame.job):
        notes["Truss bars are SPRINGA elements, since T3D2 and U1 cannot be mixed"] = None
        deck.axial_spring(ends, material["E"] * section["area"] / line.cuts[-1])
    else:
        notes["T3D2 truss elements"] = None
        group = deck.elements("T3D2", [ends])
        deck.add(f"MATERIAL,NAME={group}")
        deck.add("ELASTIC", [material["E"], 0])
        if strain := float(free_strain(frame.job, name)[0]):
            deck.add("EXPANSION", [strain])
            deck.heat(ends)
        deck.add(f"SOLID SECTION,ELSET={group},MATERIAL={group}", [section["area"]])
    _load(frame, line, [ends], notes)
    sections = []
    for end, node in enumerate(ends):
        gap, force = frame.gauge(0)
        to = shifted(frame.joint_at(name, end)[0], line.axes, {0: gap})[:3]
        for i, it in enumerate(to, 1):
            deck.tie((node, i), it)
        moves = [weighted(it, to) for it in line.axes]
        sections.append(_Section([*moves, {}, {}, {}], [force, {}, {}, {}, {}, {}]))
    return sections


def _link(
    frame: Frame, line: mesh.Line, node: int, to: list[Sum], hinged: bool, joint: Floats
) -> _Section:
    gauges = {i: frame.gauge(i, joint[i]) for i in frame.active if i < 4 or not hinged}
    gaps = {i: movement for i, (movement, _) in gauges.items()}
    frame.attach(node, shifted(to, line.axes, gaps), hinged, line.axes[0])
    return _Section(
        [weighted(it, frame.of_node(node)) for it in np.kron(np.eye(2), line.axes)],
        [gauges[i][1] if i in gauges else {} for i in range(6)],
    )


def _load(frame: Frame, line: mesh.Line, ends: list[list[int]], notes: dict[str, None]) -> float:
    """Apply a member's loads. Returns the torque that its last end bears, if both are held."""
    loads = [(ends[index - 1][1], index, forces) for index, forces, _ in line.node_loads]
    for index, piece in enumerate(line.elements):
        if piece.loads:
            notes[
                "Member loads are consistent nodal loads, since these elements take no others"
            ] = None
            forces = line.to_global(piece.consistent_loads())
            loads += zip(ends[index], (index, index + 1), forces, strict=True)
    for node, _, forces in loads:
        frame.load(frame.of_node(node), forces, constant=False)
    return float(sum(it[3:] @ line.axes[0] * line.cuts[i] for _, i, it in loads) / line.cuts[-1])


def _add_section(
    frame: Frame, name: str, line: mesh.Line, group: str, notes: dict[str, None]
) -> float:
    """Returns the flexibility in torsion that U1 lacks."""
    material, section = material_of(frame.job, name), section_of(frame.job, name)
    E, G, A, length = material["E"], material["G"], section["area"], line.cuts[-1]
    Iz = section["inertia"]
    Iy = section["inertia_y"] if frame.in_space else Iz
    G = max(G, E / 2.999)  # It refuses a Poisson's ratio of 0.5.
    if "shear-strain" in frame.job["features"]:
        κ = section["shear_factor"] * material["G"] / G
        if frame.in_space and section["shear_factor_z"] != section["shear_factor"]:
            raise Unsupported("U1 has one shear factor for both directions")
    else:
        κ = 12 * E * max(Iy, Iz) / (G * A * np.diff(line.cuts).min() ** 2 * _NO_SHEAR)
        notes["A huge shear factor makes U1 rigid in shear"] = None
    frame.deck.add(f"MATERIAL,NAME={group}")
    frame.deck.add("ELASTIC", [float(E), E / (2 * G) - 1])
    # In e_c3d_u1.f, the first inertia resists a deflection along the given direction.
    frame.deck.add(
        f"BEAM SECTION,ELSET={group},MATERIAL={group},SECTION=GENERAL",
        np.array([A, Iz, 0, Iy, κ], float),
        line.axes[1],
    )
    if not frame.in_space:
        return 0.0
    lacking = 1 - material["G"] * section["torsion_constant"] / (G * (Iy + Iz))
    whole = length / (material["G"] * section["torsion_constant"])
    return float(lacking * whole) if abs(lacking) > 1e-12 else 0.0


def _decline_loose_joints(job: Json) -> None:
    if "space" not in job["features"]:
        return
    beams = [it for it in job["model"]["members"].values() if it["type"] == "beam"]
    if {node for node, _ in joints.idle_rotations(job).loose} & {
        n for it in beams for n in it["nodes"]
    }:
        raise Unsupported(
            "A joint in space where every beam is hinged can turn freely, "
            "which would make CalculiX's matrix singular"
        )
