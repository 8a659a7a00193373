"""Arrays of finite rotations. A quaternion's scalar part is last.

Each function is analytic, so a complex step differentiates it to the last digit.
"""

import numpy as np

from corobeam.arrays import Floats

_SMALL = 1e-3  # The square of an angle, below which a series stands for a quotient.
#: The size of a complex step.
STEP = 1e-30
# The matrices of eᵢ × and of the product with each unit quaternion. On the few joints of a frame,
# one product with these is many times faster than `np.cross`.
_SKEW = np.cross(np.eye(3), np.eye(3)[:, None])
_TIMES = np.array(
    [np.block([[S, e[:, None]], [-e, 0]]) for S, e in zip(_SKEW, np.eye(3), strict=True)]
    + [np.eye(4)]
)


def skew(v: Floats) -> Floats:
    """The matrix of v × ."""
    return (v @ _SKEW.reshape(3, 9)).reshape(*v.shape, 3)


def exponential(theta: Floats) -> tuple[Floats, Floats]:
    """The quaternion of a rotation vector, and T, by which its change is the spin T δθ."""
    a2 = (theta * theta).sum(axis=-1, keepdims=True)
    a4, a6, small = a2 * a2, a2**3, a2.real < _SMALL
    a = np.sqrt(np.where(small, 1.0, a2))
    sine = np.where(small, 1 / 2 - a2 / 48 + a4 / 3840 - a6 / 645120, np.sin(a / 2) / a)
    cosine = np.where(small, 1 - a2 / 8 + a4 / 384 - a6 / 46080, np.cos(a / 2))
    rest = np.where(small, 1 / 6 - a2 / 120 + a4 / 5040, (a - np.sin(a)) / a**3)
    S = skew(theta)
    T = np.eye(3) + 2 * sine[..., None] ** 2 * S + rest[..., None] * S @ S
    return np.concatenate([sine * theta, cosine], axis=-1), T


def product(p: Floats, q: Floats) -> Floats:
    """q and then p."""
    return np.asarray((p @ _TIMES.reshape(4, 16)).reshape(*p.shape, 4) @ q[..., None])[..., 0]


def spun(q: Floats, omega: Floats) -> Floats:
    """After a spin that is as small as a complex step."""
    return product(np.concatenate([omega / 2, 1 + 0 * omega[..., :1]], axis=-1), q)


def change(q: Floats, v: Floats) -> Floats:
    """Rv − v for a unit quaternion, with no cancellation."""
    t = 2 * np.cross(q[..., :3], v)
    return np.asarray(q[..., 3:] * t + np.cross(q[..., :3], t))


def matrix(q: Floats) -> Floats:
    """Of a quaternion of any length."""
    S, size = skew(q[..., :3]), (q * q).sum(axis=-1)[..., None, None]
    return np.asarray(np.eye(3) + 2 * (q[..., 3, None, None] * S + S @ S) / size)


def between(a: Floats, step: Floats) -> Floats:
    """The least rotation from the direction of a to that of a + step."""
    b = a + step
    lengths = np.sqrt(np.sum(a * a, axis=-1) * np.sum(b * b, axis=-1))
    scalar = (1 + 1e-15) * lengths + np.sum(a * b, axis=-1)
    return unit(np.concatenate([np.cross(a, step), scalar[..., None]], axis=-1))


def unit(q: Floats) -> Floats:
    return np.asarray(q / np.sqrt(np.sum(q * q, axis=-1, keepdims=True)))


def with_chord(ends: Floats, chord: Floats, stretch: Floats) -> Floats:
    """An element's rotation: half-way between those of its ends, and then onto chord + stretch."""
    middle = unit(ends.sum(axis=-2))
    swing = change(middle, chord)
    return product(between(chord + swing, stretch - swing), middle)


def rotation_vector(q: Floats) -> Floats:
    """Of a real quaternion of any length. Its angle is up to a full turn."""
    sine = np.linalg.norm(q[..., :3], axis=-1, keepdims=True)
    return np.asarray(q[..., :3] * 2 * np.arctan2(sine, q[..., 3:]) / np.where(sine, sine, 1.0))
