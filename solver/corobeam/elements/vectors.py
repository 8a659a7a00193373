"""Vectors and unit quaternions as tuples, which a kernel keeps in registers."""

import math

from corobeam.arrays import Floats
from corobeam.compiled import compiled, compiled_in_place

Vector = tuple[float, float, float]
#: The vector part, and the scalar part.
Quaternion = tuple[Vector, float]


@compiled
def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@compiled
def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@compiled
def scaled(s: float, a: Vector) -> Vector:
    return s * a[0], s * a[1], s * a[2]


@compiled
def plus(a: Vector, s: float, b: Vector) -> Vector:
    """a + s b"""
    return a[0] + s * b[0], a[1] + s * b[1], a[2] + s * b[2]


@compiled
def along(axes: tuple[Vector, Vector, Vector], a: Vector) -> Vector:
    """The components of a vector along three axes."""
    return dot(axes[0], a), dot(axes[1], a), dot(axes[2], a)


@compiled_in_place
def transform(df: Floats, k: Floats, e: int, dq: tuple[float, ...]) -> None:
    """δf = k δq, for one element in space."""
    for a in range(6):
        near = k[e, a, 0] * dq[0] + k[e, a, 1] * dq[1] + k[e, a, 2] * dq[2]
        df[a] = near + (k[e, a, 3] * dq[3] + k[e, a, 4] * dq[4] + k[e, a, 5] * dq[5])


@compiled
def unit(v: Vector, w: float) -> Quaternion:
    share = 1 / math.sqrt(dot(v, v) + w * w)
    return scaled(share, v), share * w


@compiled
def turned_back(q: Quaternion, a: Vector) -> Vector:
    """Rᵀa − a, with no cancellation."""
    t = scaled(2.0, cross(a, q[0]))
    return plus(cross(t, q[0]), q[1], t)
