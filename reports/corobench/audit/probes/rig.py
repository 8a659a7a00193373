"""The circumstances in which a formulation is probed, and how a check calls its probe."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import corobeam
from corobench.audit.records import Sample, Sweep
from corobench.subjects import planes
from corobench.subjects.continuum import INCREMENTS
from corobench.subjects.plug_ins import formulations
from corobench.subjects.plug_ins.guard import Guard

T = TypeVar("T")
FORCES, _DEFORMATIONS = ("N", "M₁", "M₂"), ("ū", "θ̄₁", "θ̄₂")
_IN_SPACE = ("N", "Mz₁", "Mz₂", "T", "My₁", "My₂"), ("ū", "θ̄z₁", "θ̄z₂", "twist", "θ̄y₁", "θ̄y₂")
_STRESSES = ("E", "yield_stress", "tangent_modulus")
_POWERS = {"width": 1, "depth": 1, "diameter": 1, "thickness": 1, "area": 2, "inertia": 4}


@dataclass(frozen=True)
class Rig:
    """A formulation, and the circumstances in which its specimens are tried."""

    name: str
    element: type[corobeam.Formulation]
    #: The check's, for a probe that looks further into a failure.
    tolerance: float = 0.0
    #: Each step is applied in this many equal increments.
    increments: int = 1
    #: A model's `points_along`.
    along: int | None = None
    #: Factors on all lengths and on all forces.
    length: float = 1.0
    force: float = 1.0
    #: The plane to which an element in space is held, if any.
    plane: str = ""

    @property
    def in_space(self) -> bool:
        return self.element.in_space and not self.plane

    @property
    def forces(self) -> tuple[str, ...]:
        return _IN_SPACE[0] if self.in_space else FORCES

    def entry(self, i: int, j: int) -> str:
        """The name of an entry of the tangent."""
        return f"∂{self.forces[i]}/∂{(_IN_SPACE[1] if self.in_space else _DEFORMATIONS)[j]}"

    def guarded(self) -> type[corobeam.Formulation]:
        """Behind a guard that lets no fault pass."""
        return planes.in_a_plane(Guard(self.element, strict=True).element, self.plane)

    @property
    def hardening(self) -> list[str]:
        return ["isotropic hardening", "kinematic hardening"][: 1 if self.along else None]

    @property
    def elastic_and_not(self) -> list[str]:
        return ["", *self.hardening[: self.element.plastic]]

    def converted(self, keys: Mapping[str, Any]) -> dict[str, Any]:
        factors = {key: self.length**power for key, power in _POWERS.items()}
        factors |= dict.fromkeys(_STRESSES, self.force / self.length**2)
        return {key: it * factors[key] if key in factors else it for key, it in keys.items()}


@dataclass(frozen=True)
class OnTheRig:
    """A probe of the element alone, as a check calls it."""

    probe: Callable[[Rig], Iterable[Sample]]
    tolerance: float

    def __call__(self, name: str) -> list[Sample]:
        return patiently(self.probe, Rig(name, formulations.load(name), self.tolerance))


@dataclass(frozen=True)
class InFrames:
    """A probe that solves frames, as a check calls it."""

    probe: Callable[[Rig], Iterable[Sample | Sweep]]

    def __call__(self, name: str) -> Iterable[Sample | Sweep]:
        return self.probe(Rig(name, formulations.load(name)))


def patiently(probe: Callable[[Rig], Iterable[T]], rig: Rig) -> list[T]:
    """If the element rejects a step, the whole probe starts again with shorter ones."""
    for increments in INCREMENTS[:-1]:
        with suppress(corobeam.Rejected):
            return list(probe(replace(rig, increments=increments)))
    return list(probe(replace(rig, increments=INCREMENTS[-1])))
