"""A set of loads on a mesh, as a path needs them."""

from dataclasses import dataclass, replace

import numpy as np

from corobeam.arrays import Floats
from corobeam.structure.following import Following, following
from corobeam.structure.following_in_space import FollowingInSpace
from corobeam.structure.loading import Loading, PointLoads, loading, no_loads
from corobeam.structure.mesh import Mesh
from corobeam.structure.prismatic import times
from corobeam.structure.sparse import sums


@dataclass(frozen=True)
class MeshLoads:
    """In support axes. Loads on members enter as the consistent loads of the undeformed mesh.

    Those of a point load include a pair of opposite forces, which would lose its arm as the element
    turns. So it is kept apart, with the end moments that balance it, and turns with the element.
    """

    given: Loading
    #: Which of the model's sets this is: (1, 0) if the constant one, and (0, 1) if the scaled.
    which: Floats
    on_elements: Floats  # (elements, 6), without the pairs
    #: On every freedom: the loads on nodes, and those on elements unless joints must carry them.
    dead: Floats
    #: (elements, 3): the basic forces (0, m, m) that the pairs add to the elements' own.
    pairs: Floats
    total: Floats  # on nodes and elements, with the pairs, before anything has turned
    #: (elements, 3): the q₀ at which each element would be free of stress.
    unstressed: Floats
    following: Following | FollowingInSpace | None
    #: Of the supports, and of the mesh's clock.
    settlement: Floats


def mesh_loads(mesh: Mesh, constant: bool | None, felt: bool) -> MeshLoads:
    """The constant loads, the scaled ones, or none. If `felt`, yielding elements feel their own."""
    frame = mesh.frame
    given = no_loads(frame) if constant is None else loading(frame, constant)
    follows = mesh.turns and any(
        it.follower and it.constant == constant for it in frame.model.loads
    )
    dead, none = mesh.spread(given.nodal), np.zeros((len(mesh.dofs), mesh.per_point))
    loads = MeshLoads(
        given,
        which=np.array([constant is True, constant is False], float),
        on_elements=np.zeros(mesh.dofs.shape),
        dead=dead,
        pairs=none,
        total=dead,
        unstressed=none,
        following=following(mesh, loading(frame, constant, follower=True)) if follows else None,
        settlement=mesh.spread(given.settlement),
    )
    on_members = len(given.points.piece) or len(given.lines.piece) or given.strains.any()
    return _with_those_on_members(mesh, loads, felt) if on_members else loads


def _with_those_on_members(mesh: Mesh, loads: MeshLoads, felt: bool) -> MeshLoads:
    frame, basic, joints, given = mesh.frame, mesh.basic, mesh.joints, loads.given
    points, count = mesh.point_loads(given), len(given.points.piece)
    f, shares = basic.fixed_end(points)
    fixed_end = basic.end_forces(f, shares)
    points = PointLoads(points.piece[:count], points.at[:count], points.forces[:count])
    turning = _balanced(mesh, given) if frame.model.in_space else 0.0
    on_elements = times(basic.B.mT, _pairs(mesh, points) + turning)
    on_elements -= times(basic.rotation.mT, fixed_end)
    # A moment's pair does not shrink with the element, and would make it yield too soon.
    model = frame.model
    yields = np.array([model.materials[it.material].plastic for it in model.members.values()])
    points.forces[yields[given.points.piece] & (not felt), 4:] = 0
    pairs = _pairs(mesh, points) + turning

    dead = mesh.spread(given.nodal)
    on_ends = np.array([on_elements - times(basic.B.mT, pairs)])
    carried = joints.carry(0 * dead, on_ends, basic.stiffness(), False)[0]
    total = dead + sums(joints.links, carried, mesh.size)
    if not joints.any:
        np.add.at(dead, mesh.dofs, on_elements)

    unstressed = basic.strained(given.strains[mesh.member])
    # A bar's end spring has the force at that end, where the bar has its mean force.
    unstressed[:, 0] += np.sum(mesh.series * fixed_end[:, :: mesh.per_point] * [-1, 1], axis=1)
    settlement = mesh.spread(given.settlement)
    if mesh.clock:  # It runs as fast as the elements would strain and turn if they were free.
        stiffness = np.einsum("eii->ei", basic.k)
        free = np.abs(unstressed) + felt * np.abs(f) / np.where(stiffness, stiffness, np.inf)
        free[:, 1:] *= frame.size
        settlement[-1] = np.max(free / mesh.lengths[:, None])
    return replace(
        loads, on_elements=on_elements, dead=dead, pairs=pairs, total=total, unstressed=unstressed,
        settlement=settlement,
    )  # fmt: skip


def is_conservative(mesh: Mesh, loads: MeshLoads) -> bool:
    """A load that follows has no potential, nor has a moment about an axis fixed in space."""
    if loads.following or not (mesh.frame.model.in_space and mesh.turns):
        return not loads.following
    forces, moments = np.abs(loads.on_elements).reshape(-1, 2, 2, 3).max(axis=(1, 3)).T
    return not (loads.given.nodal[:, 3:].any() or np.any(moments > 1e-10 * forces * mesh.lengths))


def _balanced(mesh: Mesh, given: Loading) -> Floats:
    """The part of the forces' fixed-end moments that is equal and opposite.

    In space it must turn with the element. A couple's must not, since the couple keeps its axis.
    """
    points = mesh.point_loads(given)
    f, _ = mesh.basic.fixed_end(replace(points, forces=points.forces * [1, 1, 1, 0, 0, 0]))
    balanced = np.zeros_like(f)
    balanced[:, 1::3] = (f[:, 1::3] - f[:, 2::3]) / 2
    balanced[:, 2::3] = -balanced[:, 1::3]
    return balanced


def _pairs(mesh: Mesh, points: PointLoads) -> Floats:
    """(0, m, m), where 2m/L is what the fixed-end shears have beyond the lever rule."""
    f, _ = mesh.basic.fixed_end(points)
    pairs = np.zeros_like(f)
    for first, about in ((1, 5), (4, 4))[: mesh.per_point // 3]:
        couples = sums(points.piece, points.forces[:, about], len(f))
        pairs[:, first] = pairs[:, first + 1] = (f[:, first] + f[:, first + 1] + couples) / 2
    return pairs
