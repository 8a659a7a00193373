"""The forces of small deformations, against EA, EI and κGA."""

from collections.abc import Iterator

import numpy as np

from corobench.audit.probes.rig import Rig
from corobench.audit.probes.specimen import Specimen, kinds, specimens
from corobench.audit.records import Sample
from corobench.subjects.plug_ins.guard import Floats

# At a hundredth of this strain the terms of third order are about 1e-10 of the first, and those of
# second cancel.
SMALL = 1e-7
# L over the radius of gyration. Bending adds κGAL²/12EI < 1e-7 to so short an element's shearing.
_STUB = 1e-3


def axial(rig: Rig) -> Iterator[Sample]:
    for it in specimens(rig, SMALL):
        yield stiffness(it, (1, 0, 0), it.EA, "a unit stretch", "EA/L in N alone")


def bending(rig: Rig) -> Iterator[Sample]:
    for it in specimens(rig, SMALL):
        yield stiffness(it, (0, 1, -1), 2 * it.EI, "θ̄₁ = −θ̄₂ = 1", "±2EI/L in the moments alone")


def transverse(rig: Rig) -> Iterator[Sample]:
    """Shear-flexible elements differ in this mode, and agree only as they get short."""
    if not rig.element.shear_flexible:
        for it in specimens(rig, SMALL):
            yield stiffness(it, (0, 1, 1), 6 * it.EI, "θ̄₁ = θ̄₂ = 1", "6EI/L with no shear strain")
        return
    for build in kinds(rig):
        it = build(rig, strain=SMALL, slenderness=(_STUB, 1.5 * _STUB))
        rigidity = it.kGA * it.element.lengths[:, None] ** 2 / 2
        yield stiffness(it, (0, 1, 1), rigidity, "θ̄₁ = θ̄₂ = 1", "κGAL/2 in a short element")


def measured(it: Specimen, mode: Floats, size: float | Floats) -> Floats:
    """The forces for a unit of a mode. They are measured, not read off k."""
    q = np.broadcast_to(size * mode, it.units.shape)
    return np.asarray((it.from_rest(q) - it.from_rest(-q)) / (2 * size))


def stiffness(
    it: Specimen, mode: tuple[int, ...], rigidity: float | Floats, cause: str, source: str
) -> Sample:
    """The forces should be the mode times rigidity/L."""
    unit, per_unit = it.units[:, [int(np.argmax(mode))]], rigidity / it.element.lengths[:, None]
    return it.worst(
        lambda i: f"{it.rig.forces[i]} for {cause}",
        measured(it, np.array(mode), unit / 100), per_unit * mode,
        per_unit * unit / it.units, source,
    )  # fmt: skip
