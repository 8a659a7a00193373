"""The twist: its stiffness, and its second-order terms with stretching and with bending."""

from collections.abc import Iterator

import numpy as np

from corobench.audit.probes import rigidity
from corobench.audit.probes.rig import Rig
from corobench.audit.probes.specimen import kinds, specimens
from corobench.audit.records import Sample

_TWIST = (0, 0, 0, 1, 0, 0)
# L over the lesser radius of gyration, and a rotation. Shear, and the axial force that bending
# causes, then change a coefficient by about 1e-4 at most.
_SLENDER, _THETA = (2000.0, 2600.0), 1e-5


def stiffness(rig: Rig) -> Iterator[Sample]:
    for it in specimens(rig, rigidity.SMALL):
        yield rigidity.stiffness(it, _TWIST, it.rigidities[3], "a unit twist", "GJ/L in T alone")


def wagner(rig: Rig) -> Iterator[Sample]:
    """A fibre at a distance r from the axis winds into a helix, and gains the strain r²φ′²/2."""
    for it in specimens(rig, 1e-5):
        q, (_, S, _, _, B, _) = it.units * _TWIST / 2, it.rigidities
        share = it.from_rest(q)[:, 0] / ((B + S) / 2 * (q[:, 3] / it.element.lengths) ** 2)
        yield it.worst(
            lambda: "N of a pure twist, over E (Iy + Iz) φ′²/2,",
            share, share.clip(0, 1), np.ones(1), "between 0 and 1",
        )  # fmt: skip


def coupling(rig: Rig) -> Iterator[Sample]:
    """The rod's energy has the term twist × (a ψy γz + b ψz γy)/L, with ψ and γ as in the wrapper.

    It follows from a curvature that is linear along the element.
    """
    for build in kinds(rig):
        if (it := build(rig, slenderness=_SLENDER)).element.material.plastic:
            continue
        L, (_, S, _, C, B, _) = it.element.lengths, it.rigidities
        for name, mode, exact, source in (
            ("θ̄z₁ = θ̄z₂ = θ̄y₂ − θ̄y₁", (0, 1, 1, 0, -0.5, 0.5), B + S / 2 - C, "EIy + EIz/2 − GJ"),
            ("θ̄y₁ = θ̄y₂ = θ̄z₂ − θ̄z₁", (0, -0.5, 0.5, 0, 1, 1), C - S - B / 2, "GJ − EIz − EIy/2"),
        ):
            torque = it.from_rest(_THETA * np.tile(mode, (len(L), 1)))[:, 3]
            yield it.worst(
                lambda name=name: f"TL/θ² for {name} = θ",
                torque * L / _THETA**2, np.array(exact), np.array(max(B, S, C)), source,
            )  # fmt: skip
