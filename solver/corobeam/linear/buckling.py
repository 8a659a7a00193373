"""Linear buckling: (K + K_G⁰ + λ K_G) φ = 0, with K_G⁰ from the constant loads.

Loads that follow, and moments in space, add their own stiffness to K_G⁰ and K_G, which are then not
symmetric.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from corobeam.arrays import Floats
from corobeam.errors import IllConditioned, InputError
from corobeam.linear.geometric import axial_forces, geometric, of_arms, of_followers
from corobeam.linear.spectrum import Pencil, quadratic_form
from corobeam.linear.statics import Statics
from corobeam.structure import mesh_in_space
from corobeam.structure.frame import Frame
from corobeam.structure.loading import loading
from corobeam.structure.magnitude import bounded, within_range
from corobeam.structure.mesh import Mesh
from corobeam.structure.prismatic import times
from corobeam.structure.sparse import Pattern, sums

# How far an eigenvalue of the factorised matrix may be from its mode's Rayleigh quotient. The
# quotient is what is reported, and its error is about the square of this.
_ROUND_OFF = 1e-3
_TOO_FINE = (
    "members: round-off swamps the buckling modes of this ill-conditioned mesh, whose elements are "
    "too short or differ too much in stiffness; use fewer elements, or less extreme sections"
)
# A mesh's eigenvalues crowd at N = −κGA, and under loads that follow some are real by accident.
_SHEARED = 0.9
OVERLOADED = "loads: the constant loads alone buckle the frame; reduce them"


class Buckling(NamedTuple):
    mesh: Mesh
    factors: Floats
    modes: Floats  # (factors, freedoms)
    factorisations: int


class _Added(NamedTuple):
    """What the constant loads, or those that scale, add to the stiffness of each element."""

    total: Floats
    #: The parts that soften the frame whatever their sign: of slips, and of loads that follow.
    arms: Floats
    followers: Floats
    shearing: Floats  # −N/κGA


def meshed(statics: Statics, frame: Frame) -> Mesh:
    """The mesh of a frame that differs from that of `statics` only in its elements."""
    mesh = mesh_in_space.meshed(frame, statics.held)
    if statics.spinning.any():
        mesh.springs += mesh.steadying(statics.spinning)
    mesh.basic.k[statics.slack_bars[mesh.member]] = 0
    return mesh


@within_range()
def buckle(statics: Statics) -> Buckling:
    """The lowest positive factors, and their modes."""
    mesh = meshed(statics, statics.frame)
    K = mesh.pattern.matrix(bounded(mesh.stiffness()), mesh.springs + mesh.pattern.held)
    pencil = Pencil(mesh)
    if pencil.unstable_modes(K.data):
        raise IllConditioned(_TOO_FINE)
    held, scaled = (_added(statics, mesh, constant) for constant in (True, False))
    try:
        if held.followers.any() or scaled.followers.any():
            factors, modes, factorisations = _unsymmetric(mesh, held, scaled)
        else:
            factors, modes, factorisations = *_symmetric(mesh, pencil, K, held, scaled), 0
    except (np.linalg.LinAlgError, FloatingPointError):
        raise IllConditioned(_TOO_FINE) from None
    order = np.argsort(factors)
    units = np.reshape([mesh.unit_mode(modes[index]) for index in order], (-1, mesh.size))
    return Buckling(mesh, factors[order], units, pencil.factorisations + factorisations)


def _added(statics: Statics, mesh: Mesh, constant: bool) -> _Added:
    frame = statics.frame
    loads = loading(frame, constant)
    state = statics.solve(loads)
    forces = axial_forces(state, mesh, loads)
    K_G = mesh.joints.linked(geometric(mesh, forces))
    if frame.model.in_space:
        from corobeam.linear.geometric_in_space import of_moments

        arms, followers = of_moments(state, mesh, constant)
    else:
        arms, followers = of_arms(state, mesh), np.zeros_like(K_G)
    prisms = mesh.basic.prisms
    N = sums(forces.element, forces.N * forces.reach, len(K_G)) / prisms.length
    shear = prisms.shear[:, : mesh.dimensions - 1].max(axis=1)
    if any(load.follower for load in frame.model.loads):
        followers += of_followers(mesh, loading(frame, constant, follower=True))
    return _Added(bounded(K_G + arms + followers), arms, followers, -N * shear)


def _symmetric(
    mesh: Mesh, pencil: Pencil, K: sparse.csc_array, held: _Added, scaled: _Added
) -> tuple[Floats, Floats]:
    pattern, zero = mesh.pattern, np.zeros(mesh.size)
    preload = pattern.matrix(held.total, zero)
    K.data += preload.data
    if pencil.unstable_modes(K.data):
        raise InputError(OVERLOADED)
    ceiling = _ceiling(mesh, K, scaled)
    A = pattern.matrix(-ceiling * scaled.total, zero)
    estimates, modes = pencil.lowest(K, A, mesh.frame.model.analysis.modes)
    energy = _work(mesh, modes, modes)
    shares = (energy + quadratic_form(preload, modes)) / quadratic_form(A, modes)
    wanted = (estimates > 0) & (estimates < 1)
    if np.any(np.abs(shares / estimates - 1)[wanted] > _ROUND_OFF):
        raise IllConditioned(_TOO_FINE)
    return ceiling * shares[wanted], modes[wanted]


def _unsymmetric(mesh: Mesh, held: _Added, scaled: _Added) -> tuple[Floats, Floats, int]:
    from corobeam.linear.divergence import UnsymmetricPencil

    pattern, zero = Pattern(mesh.joints.links, mesh.pattern.held, lower=True), np.zeros(mesh.size)
    K = pattern.matrix(mesh.stiffness(), mesh.springs + mesh.pattern.held)
    preload = pattern.matrix(held.total, zero)
    first = UnsymmetricPencil(K, -preload)
    if held.total.any() and any(first.ascending()):
        raise InputError(OVERLOADED)
    ceiling = _ceiling(mesh, K, scaled)
    ceiling /= np.max(ceiling * scaled.shearing / (_SHEARED - held.shearing).clip(1e-3), initial=1)
    A = pattern.matrix(-ceiling * scaled.total, zero)
    pencil, factors, modes = UnsymmetricPencil(K + preload, A), [], []
    for estimate, mode, left in pencil.ascending():
        share = (_work(mesh, left[None], mode[None])[0] + left @ preload @ mode) / (left @ A @ mode)
        if abs(share / estimate - 1) <= _ROUND_OFF:
            factors.append(ceiling * share)
            modes.append(mode)
        elif pencil.blur(mode) > _ROUND_OFF / 10:
            raise IllConditioned(_TOO_FINE)
        # Otherwise the mesh is not to blame, and round-off made an eigenvalue where there is none.
        if len(modes) == mesh.frame.model.analysis.modes:
            break
    return np.array(factors), np.array(modes), first.factorisations + pencil.factorisations


def _work(mesh: Mesh, left: Floats, right: Floats) -> Floats:
    """ψᵀKφ for Rayleigh's quotient, from the elements' deformations, which keep their digits."""
    p, q = (times(mesh.basic.B, mesh.joints.place(it)[:, mesh.dofs]) for it in (left, right))
    return np.asarray(np.sum(p * times(mesh.basic.k, q), axis=(1, 2)) + left * right @ mesh.springs)


def _ceiling(mesh: Mesh, K: sparse.csc_array, added: _Added) -> float:
    """The factor beyond which a mode cannot be told from round-off; 0 if nothing softens."""
    links = mesh.joints.links
    diagonal, free = K.diagonal()[links], ~mesh.pattern.held[links]
    shares = np.einsum("eii->ei", added.total) / diagonal * free
    softest = max(-shares.min(), 0)
    for part in (it for it in (added.arms, added.followers) if it.any()):
        weights = free / np.sqrt(diagonal)
        softest = max(softest, np.abs(part * weights[:, :, None] * weights[:, None]).max())
    return float(1 / max(1e-8 * softest, 1e-14 * shares.max())) if softest else 0.0
