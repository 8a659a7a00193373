"""The ways in which a frame can be free to move, and the words for each.

A joint whose rotation does not matter is no mechanism. No test here depends on the units.
"""

import numpy as np

from corobeam.arrays import Flags, Floats
from corobeam.errors import IllConditioned, InputError, MechanismError
from corobeam.structure.frame import Frame
from corobeam.structure.prismatic import Basic, times

# A motion with less strain than this is free if the nodes move by as little a share of a member.
_UNSTRAINED = 1e-7
# The spring that steadies a spinning joint, as a share of its members' torsional stiffness.
STEADYING = 1e-11


def unstiffened(frame: Frame, diagonal: Floats) -> Flags:
    """Freedoms with no spring, and nothing on the members' diagonal but their node's round-off."""
    by_node, turns = diagonal.reshape(frame.fixed.shape), frame.freedoms >= 3
    largest = [by_node[:, kind].max(axis=1, keepdims=True) for kind in (turns, ~turns)]
    return np.ravel((by_node <= 1e-22 * np.where(turns, *largest)) & (frame.springs == 0))


def joint_rotations(frame: Frame) -> Flags:
    """The free rotations of the nodes at which every member is hinged or a truss bar."""
    joints = np.ones(len(frame.nodes), bool)
    joints[frame.ends[~frame.prisms.hinged]] = False
    return np.ravel(joints[:, None] & (frame.freedoms >= 3) & ~frame.fixed & (frame.springs == 0))


def steadying_springs(frame: Frame, diagonal: Floats, spinning: Flags) -> Floats:
    """Springs for joints that only the torsion of hinged members holds, as happens in space.

    Such joints may spin, alone or together, about any axis. The springs enter the factorisation
    but not the residual, so they choose the least rotation and change no force.
    """
    torsion = diagonal.reshape(frame.fixed.shape)[:, frame.freedoms >= 3].sum(axis=1)
    return np.where(spinning, STEADYING * np.repeat(torsion, len(frame.freedoms)), 0.0)


def unstrained(frame: Frame, basic: Basic, ends: Floats, u: Floats) -> bool:
    """Whether no member or spring deforms, beside how far the frame moves. All are in radians.

    `ends` are the members' displacements, and `u` the nodes' but for rotations that do not matter.
    """
    length, moves = frame.prisms.length, frame.freedoms < 3
    q = times(basic.B, ends) * (np.einsum("mii->mi", basic.k) > 0)
    q[:, 0] /= length
    nodal = np.abs(u).reshape(frame.fixed.shape) / np.where(moves, frame.size, 1.0)
    first, last = basic.in_own_axes(ends).reshape(len(q), 2, -1).transpose(1, 0, 2)
    swing = np.abs(last - first)[:, moves] / length[:, None]
    strain = max(np.abs(q).max(), nodal[frame.springs > 0].max(initial=0))
    return bool(strain <= _UNSTRAINED * max(nodal.max(), swing.max()))


def refuse_unresisted(frame: Frame, unresisted: Floats) -> None:
    """Refuse the largest of the moments, if any, that joints could not pass on."""
    if unresisted.any():
        node, column = divmod(int(np.abs(unresisted).argmax()), len(frame.freedoms))
        free, remedy = ("released, ", "release") if _has_releases(frame) else ("", "hinge")
        raise InputError(
            f"loads: nothing resists {frame.forces[column]} at node {list(frame.nodes)[node]!r}, "
            f"where every member is {free}hinged or a truss bar; remove the "
            f"moment or a {remedy}, or fix {frame.model.freedoms[column]}"
        )


def _has_releases(frame: Frame) -> bool:
    return any(not it.all() for it in frame.joints.values())


def moving(frame: Frame, mode: Floats) -> str:
    # A translation says more than a rotation, so it is named wherever there is one.
    weights = np.where(frame.freedoms >= 3, 1e-6, 1 / frame.size)
    motion = np.abs(frame.to_global(mode.reshape(frame.fixed.shape) * weights))
    node, column = divmod(int(np.argmax(motion >= 0.999 * motion.max())), len(weights))
    return f"node {list(frame.nodes)[node]!r} can move in {frame.model.freedoms[column]}"


def mechanism(frame: Frame, mode: Floats) -> InputError:
    releases = " or one of the releases" if _has_releases(frame) else ""
    return MechanismError(
        f"supports: the frame is a mechanism, or within round-off of one: {moving(frame, mode)} "
        f"with no resistance; add a support or a member, or remove a hinge{releases}"
    )


def ill_conditioned(frame: Frame, mode: Floats) -> InputError:
    return IllConditioned(
        f"members: the frame is too ill-conditioned to solve: {moving(frame, mode)} so easily, "
        "beside the stiffest members, that round-off decides the answer; use less extreme sections "
        "and springs, or longer members and chords of arcs"
    )
