"""Cycles of stretching, of bending and of both, against the fibres of a rectangle."""

from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from corobench.audit.probes import bilinear, hinges
from corobench.audit.probes.rig import FORCES, Rig
from corobench.audit.probes.specimen import DEPTH, LAWS, WIDTH, E, specimen
from corobench.audit.records import Sample

# So small that neither the measure of strain nor the element's bowing matters.
_YIELD_STRAIN = 1e-7
#: The outer fibre's strain at the end of each leg, in yield strains.
_LEGS = {
    "loading": 0.6,
    "just yielding": 1.0001,
    "yielding": 3.0,
    "unloading": 2.0,
    "yielding in reverse": -3.0,
    "yielding again": 4.0,
}
#: The strain of the axis, and what bending adds to it in the outer fibre.
_COMBINED = ((0.3, 0.4), (1.0, 3.0), (2.5, 1.0), (-1.0, -3.0), (-2.0, 2.0))
# The slices of the rectangle that an element is held to.
_SLICES = 4000


def stretching(rig: Rig) -> Iterator[Sample]:
    if rig.element.plastic_hinges:
        return hinges.stretching(rig)
    legs = {f"{leg}, to {end:g} yield strains": (end, 0.0) for leg, end in _LEGS.items()}
    return _cycles(rig, LAWS, legs, (0,))


def bending(rig: Rig) -> Iterator[Sample]:
    if rig.element.plastic_hinges:
        return hinges.bending(rig)
    legs = {f"{leg}, to {end:g} yield strains": (0.0, end) for leg, end in _LEGS.items()}
    return _cycles(rig, LAWS, legs, (1, 2))


def combined(rig: Rig) -> Iterator[Sample]:
    """With hardening, so that the strain has to be uniform along any kind of element."""
    legs = {f"a leg to {a:g} ± {b:g} yield strains": (a, b) for a, b in _COMBINED}
    return _cycles(rig, rig.hardening, legs, (0, 1, 2))


def _cycles(
    rig: Rig, laws: Iterable[str], legs: Mapping[str, tuple[float, float]], forces: tuple[int, ...]
) -> Iterator[Sample]:
    heights = (np.arange(_SLICES) + 0.5) * 2 / _SLICES - 1
    axis, outer = np.array([*legs.values()]).T[:, :, None]
    points = bilinear.POINTS if outer.any() else 15
    for law in laws:
        it = specimen(rig, law=law, strain=_YIELD_STRAIN, shape={"points": points})
        stress = E * it.strain * bilinear.stresses(axis + outer * heights, *bilinear.law_of(it))
        N, M = WIDTH * DEPTH * stress.mean(1), WIDTH * DEPTH**2 / 2 * (stress * heights).mean(1)
        unit = it.strain * it.element.lengths[:, None]
        found = bilinear.cycled(it, (unit * [a, b / DEPTH, -b / DEPTH] for a, b in legs.values()))
        for index, leg in enumerate(legs):
            for force in forces:
                expected = (N, M, -M)[force]
                yield it.worst(
                    lambda force=force, leg=leg: f"{FORCES[force]} after {leg}",
                    found[index, :, force], expected[index], np.abs(expected).max(),
                    "by the bilinear law",
                )  # fmt: skip
