"""A cycle of stretching with bending about both axes, against the fibres of a rectangle."""

from collections.abc import Iterator

import numpy as np

from corobench.audit.probes import bilinear
from corobench.audit.probes.rig import Rig
from corobench.audit.probes.specimen import DEPTH, WIDTH, E, specimen
from corobench.audit.records import Sample

_YIELD_STRAIN, _POINTS, _SLICES = 1e-7, 48, 300
#: In yield strains: that of the axis, and what bending about z and about y adds at the faces.
_LEGS = np.array([(0.2, 0.3, 0.3), (1.0, 3.0, 1.5), (0.5, -1.0, 3.0), (-1.5, -2.0, -2.5)])


def cycle(rig: Rig) -> Iterator[Sample]:
    places = (np.arange(_SLICES) + 0.5) * 2 / _SLICES - 1
    y, z = np.reshape(np.meshgrid(places, places), (2, -1))
    shapes = np.array([1 + 0 * y, y, z])
    modes = np.array([[1, 0, 0, 0, 0, 0], [0, 1, -1, 0, 0, 0], [0, 0, 0, 0, -1, 1]])
    for law in rig.hardening:
        keys = {"points": _POINTS}
        it = specimen(rig, law=law, strain=_YIELD_STRAIN, slenderness=(9.0, 31.0), shape=keys)
        stress = E * it.strain * bilinear.stresses(_LEGS @ shapes, *bilinear.law_of(it))
        exact = WIDTH * DEPTH * (stress @ shapes.T / len(y) * [1, DEPTH / 2, WIDTH / 2]) @ modes
        unit = it.strain * it.element.lengths[:, None]
        found = bilinear.cycled(it, (unit * ((leg / [1, DEPTH, WIDTH]) @ modes) for leg in _LEGS))
        scale = np.abs(exact).max(0)[[0, 1, 2, 1, 4, 5]]
        for leg, forces, expected in zip(_LEGS, found, exact, strict=True):
            to = "{:g} ± {:g} ± {:g}".format(*leg)
            yield it.worst(
                lambda i, to=to: f"{rig.forces[i]} after a leg to {to} yield strains",
                forces, expected, scale, "by the bilinear law",
            )  # fmt: skip
