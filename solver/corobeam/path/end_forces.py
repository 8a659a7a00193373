"""From the forces on a path's elements to those at its supports and at its members' ends."""

import numpy as np

from corobeam.arrays import Floats
from corobeam.compiled import compiled
from corobeam.elements.vectors import dot, plus, turned_back, unit
from corobeam.path.system import System
from corobeam.structure import rotations
from corobeam.structure.bow import bow_slope, tilted
from corobeam.structure.frame import turn
from corobeam.structure.mesh import Mesh
from corobeam.structure.mesh_in_space import MeshInSpace
from corobeam.structure.prismatic import section_forces
from corobeam.structure.sparse import sums


def end_forces(system: System, u: Floats, lam: Floats, on_ends: Floats) -> tuple[Floats, Floats]:
    """At each state: member forces less the loads at each node, and the members' section forces.

    `on_ends` are the forces on the first and last element of each member.
    """
    mesh, constant, scaled = system.mesh, system.constant, system.scaled
    frame, elements, lam, count = mesh.frame, mesh.end_elements, lam[:, None, None], mesh.per_point
    both = on_ends - constant.on_elements[elements]
    both -= lam[..., None] * scaled.on_elements[elements]
    exerted = np.stack([both[:, :, 0, :count], both[:, :, 1, count:]], axis=2)

    sets, x = ((constant, 1.0), (scaled, lam)), mesh.joints.place(u, mesh.turns)
    unbalanced = -(constant.given.nodal + lam * scaled.given.nodal)
    for loads, factor in sets:
        if loads.following:
            unbalanced -= factor * loads.following.at_nodes(u)
    on_nodes, moved = exerted.copy(), np.zeros((len(u), len(frame.nodes), 3))
    moved[..., : mesh.dimensions] = mesh.nodal(u)[..., : mesh.dimensions] * mesh.turns
    if mesh.joints.any and mesh.turns:  # A slip is an arm between the end and its node.
        ends = mesh.dofs.reshape(len(mesh.dofs), 2, -1)[elements, [0, 1], :3]
        moments = np.cross(x[:, ends] - moved[:, frame.ends], exerted[..., :3])
        on_nodes[..., mesh.dimensions :] += moments[..., mesh.dimensions - count :]
    places = np.arange(unbalanced.size).reshape(unbalanced.shape)[:, frame.ends]
    unbalanced += sums(places, on_nodes, unbalanced.size).reshape(unbalanced.shape)

    # A load on a member's very end counts as one on the node, as in a linear analysis.
    axes = turn(frame.prisms.axes[:, None].repeat(2, axis=1), -frame.angle[frame.ends, None])
    for loads, factor in sets:
        if len(loads.given.points.at):
            at_ends = loads.given.at_ends(frame).reshape(*frame.ends.shape, -1, 3) @ axes
            exerted += np.expand_dims(factor, -1) * at_ends.reshape(exerted.shape[1:])

    chords = np.diff((frame.coordinates + frame.to_global(moved))[:, frame.ends], axis=2)
    if isinstance(mesh, MeshInSpace):
        return unbalanced, section_forces(_in_space(mesh, exerted, x * mesh.turns, chords))
    return unbalanced, section_forces(_in_the_plane(mesh, exerted, x * mesh.turns, chords))


def _in_the_plane(mesh: Mesh, exerted: Floats, x: Floats, chords: Floats) -> Floats:
    """Forces in the axes of the turned section, or of the chord of a truss bar."""
    frame = mesh.frame
    initial = np.arctan2(frame.prisms.axes[:, 0, 1], frame.prisms.axes[:, 0, 0])[:, None]
    rotation = x[:, mesh.dofs[mesh.end_elements, [2, 5]]]
    rotation += np.arctan(bow_slope(frame.bows[:, None], np.array([0.0, 1.0])))
    bar = np.arctan2(chords[..., 1], chords[..., 0])
    section = np.where(frame.prisms.truss[:, None], bar, initial + rotation)
    return turn(exerted, frame.angle[frame.ends] - section)


def _in_space(mesh: MeshInSpace, exerted: Floats, x: Floats, chords: Floats) -> Floats:
    """Likewise. A truss bar's axes turn no more than its chord needs."""
    frame, heights = mesh.frame, np.c_[0 * mesh.frame.bows, mesh.frame.bows, mesh.frame.bows_z]
    bowed = tilted(bow_slope(heights[:, None], np.array([[0.0], [1.0]])))
    axes = bowed.mT @ frame.prisms.axes[:, None]
    section = mesh.attitudes(x)[:, mesh.elements[mesh.end_elements, [0, 1]]]
    bars = frame.prisms.truss
    along = frame.prisms.axes[bars, None, 0]
    section[:, bars] = rotations.between(along, chords[:, bars] - along)
    forces = turn(exerted, frame.angle[frame.ends])
    _into_sections(forces, np.ascontiguousarray(section), np.ascontiguousarray(axes))
    return forces


@compiled
def _into_sections(forces: Floats, attitudes: Floats, axes: Floats) -> None:
    """Turn each force and moment back by its section's rotation, and take it along the axes."""
    for state, member, end in np.ndindex(forces.shape[:3]):
        p, (x, y, z) = attitudes[state, member, end], axes[member, end]
        rotation, F = unit((p[0], p[1], p[2]), p[3]), forces[state, member, end]
        for i in (0, 3):
            v = F[i], F[i + 1], F[i + 2]
            v = plus(v, 1.0, turned_back(rotation, v))
            F[i], F[i + 1], F[i + 2] = dot(x, v), dot(y, v), dot(z, v)
