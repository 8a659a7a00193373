"""A section that has yielded right through: plastic hinges, and the interaction of N and M.

Forces are in units of the squash load Nₚ and the plastic moment Mₚ of a rectangle. A hinge has no
length, so the material does not say how fast it hardens: that slope is measured, and the rest of
the cycle must agree with it. Only the ends of long legs are read, so a hinge may form gradually.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from corobench.audit.probes import bilinear
from corobench.audit.probes.rig import FORCES, Rig
from corobench.audit.probes.specimen import DEPTH, LAWS, WIDTH, E, Specimen, specimen
from corobench.audit.records import Sample
from corobench.subjects.plug_ins.guard import Floats

# With these, bowing at the largest rotation is under 1e-4 of the yield strain.
_YIELD_STRAIN, _SLENDERNESS = 1e-9, (7.0, 9.0, 12.0)
_CAPACITY = E * _YIELD_STRAIN * WIDTH * DEPTH * np.array([1, DEPTH / 4, DEPTH / 4])
#: In units of the deformation at which an elastic element would reach its capacity.
_LEGS = {
    "loading": 0.6,
    "yielding": 50.0,
    "yielding further": 70.0,
    "unloading": 69.0,
    "yielding in reverse": -70.0,
    "yielding again": 80.0,
}
_ENDS = np.array([*_LEGS.values()])[:, None]
# A hinge that keeps more of its elastic stiffness than this has not yielded.
_STEEPEST = 0.9
_PERFECT = "perfect plasticity"


def stretching(rig: Rig) -> Iterator[Sample]:
    """Without interaction the bar is apart from the hinges, and may ignore hardening, or yield."""
    for law in LAWS:
        it = _specimen(rig, law)
        found = _cycled(it, _ENDS * [1, 0, 0])[:, :, 0]
        if rig.element.axial_interaction:
            yield from _cycle(it, 0, found, [_slope(it, found)])
        else:
            yield from _cycle(it, 0, found, [bilinear.law_of(it)[0], 0, 1])


def bending(rig: Rig) -> Iterator[Sample]:
    for law in (_PERFECT, *rig.hardening):
        it = _specimen(rig, law)
        found = _cycled(it, _ENDS * [0, 1, -1])
        slope = _slope(it, found[:, :, 1])
        yield from _cycle(it, 1, found[:, :, 1], [slope])
        yield from _cycle(it, 2, found[:, :, 2], [slope], -1)
    if rig.element.shear_flexible:  # Shear changes what is carried over, and may lower Mₚ.
        return
    it = _specimen(rig, _PERFECT)
    for turned, moments in (((1, 1), (1, 1)), ((1, 0), (1, 0.5)), ((0, -1), (-0.5, -1))):
        [found] = _cycled(it, _ENDS.max() * np.array([[0, *turned]]))
        yield it.worst(
            lambda i, ratio=turned: f"{FORCES[i + 1]}/Mₚ after large rotations as {ratio}",
            found[:, 1:], np.array(moments), np.ones(1), "Mₚ in a hinge, and half is carried over",
        )  # fmt: skip


def interaction(rig: Rig) -> Iterator[Sample]:
    """Any convex rule has |N|/Nₚ + |M|/Mₚ ≥ 1, and none in use exceeds a circle's √2."""
    it = _specimen(rig, _PERFECT)
    for stretch in (1.5, -1.5, 0.75, -2.25):  # At 1.5, the fibres carry Nₚ/2 and 3Mₚ/4.
        mode = _ENDS.max() * np.array([[stretch, 1, -1]])
        [both] = _cycled(it, mode)
        state = "in a section that is stretched" if stretch > 0 else "in a section that is squashed"
        state += " and bent far beyond yield"
        if rig.element.axial_interaction:
            total = np.abs(both[:, :1]) + np.abs(both[:, 1:])
            yield it.worst(
                lambda i, state=state: f"|N|/Nₚ + |{FORCES[i + 1]}|/Mₚ {state}",
                total, total.clip(1, 2**0.5), np.ones(1), "between 1 and √2; 2 is no interaction",
            )  # fmt: skip
        else:
            [stretched], [bent] = (_cycled(it, mode * part) for part in ([1, 0, 0], [0, 1, 1]))
            apart = np.column_stack([stretched[:, 0], bent[:, 1:]])
            yield it.worst(
                lambda i, state=state: f"{FORCES[i]} over its capacity, {state},",
                both, apart, np.maximum(np.abs(apart), 1), "as when they are applied apart",
            )  # fmt: skip


def _specimen(rig: Rig, law: str) -> Specimen:
    shape = {"points": bilinear.POINTS}
    return specimen(rig, law=law, strain=_YIELD_STRAIN, slenderness=_SLENDERNESS, shape=shape)


def _cycled(it: Specimen, legs: Floats) -> Floats:
    unit = it.element.lengths[:, None] * _CAPACITY / [it.EA, 2 * it.EI, 2 * it.EI]
    return np.asarray(bilinear.cycled(it, (unit * leg for leg in legs)) / _CAPACITY)


def _slope(it: Specimen, found: Floats) -> Floats:
    """After yield, over the elastic one."""
    steepest = _STEEPEST if it.element.material.tangent_modulus else 0
    return np.asarray((found[2] - found[1]) / (_ENDS[2] - _ENDS[1])).clip(0, steepest)


def _cycle(
    it: Specimen, force: int, found: Floats, slopes: Sequence[float | Floats], sign: int = 1
) -> Iterator[Sample]:
    strains, kinematic = sign * _ENDS + 0 * found, bilinear.law_of(it)[1]
    laws = (bilinear.stresses(strains, slope, kinematic) for slope in slopes)
    expected = min(laws, key=lambda law: np.abs(law - found).max())
    name = f"{FORCES[force]}/{'Mₚ' if force else 'Nₚ'}"
    for leg, value, wanted in zip(_LEGS, found, expected, strict=True):
        yield it.worst(
            lambda leg=leg: f"{name} after {leg}",
            value, wanted, np.maximum(np.abs(wanted), 1), "as in a bilinear hinge",
        )  # fmt: skip
