"""A few separate elements of different lengths, and ways to deform them."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial
from typing import Any

import numpy as np

import corobeam
from corobench.audit.probes.rig import Rig
from corobench.audit.records import Sample
from corobench.subjects import planes
from corobench.subjects.plug_ins.guard import Floats, Response

# No property is 1 or a default, so that a missing factor shows.
E, NU, HARDENING = 2.1e11, 0.27, 0.12
WIDTH, DEPTH = 0.13, 0.31
_SQUARE = WIDTH * DEPTH**3 / 12 / (WIDTH * DEPTH)  # of the rectangle's radius of gyration
_OUTER, _INNER = (8 * _SQUARE + way * 2 * WIDTH * DEPTH / np.pi for way in (1, -1))
_WALL = (2 * WIDTH + DEPTH - (4 * WIDTH**2 + DEPTH**2) ** 0.5) / 4
SECTIONS: dict[str, dict[str, object]] = {
    "rectangle": {"shape": "rectangle", "width": WIDTH, "depth": DEPTH},
    "tube": {"shape": "tube", "diameter": 0.27, "thickness": 0.02, "points": 8},
    "section of area and inertia": {"area": 0.023, "inertia": 1.9e-4, "shear_factor": 0.7},
    "equivalent tube": {
        "shape": "tube",
        "diameter": _OUTER**0.5,
        "thickness": (_OUTER**0.5 - _INNER**0.5) / 2,
    },
    "box of equal area": {"shape": "box", "width": 2 * WIDTH, "depth": DEPTH, "thickness": _WALL},
}
LAWS: dict[str, dict[str, object]] = {
    "isotropic hardening": {"tangent_modulus": HARDENING * E},
    "kinematic hardening": {"tangent_modulus": HARDENING * E, "hardening": "kinematic"},
    "perfect plasticity": {"tangent_modulus": 0},
}
#: Lengths over the radius of gyration.
SLENDERNESS = (9.0, 31.0, 14.0, 22.0, 7.0, 18.0, 35.0, 11.0)
# In space a section has the square of this many fibres. With more, a difference would seldom miss
# every kink.
_POINTS_IN_SPACE = 4
#: The sizes of the deformations of an exercise: tiny, yielding, back to none, and far in reverse.
_EXERCISE = (0, 1e-6, 1e-3, 1, 0, -3)


@dataclass(frozen=True)
class Specimen:
    label: str
    element: corobeam.Formulation
    #: What counts as a large strain. A plastic material yields at it.
    strain: float
    rig: Rig

    @property
    def increments(self) -> int:
        return self.rig.increments

    @property
    def rigidities(self) -> Floats:
        """EA, EI or GJ: what each basic deformation meets."""
        section, material = self.element.section, self.element.material
        GJ, EIy = material.G * section.torsion_constant, material.E * section.inertia_y
        return np.array([self.EA, self.EI, self.EI, GJ, EIy, EIy][: len(self.rig.forces)])

    @property
    def EA(self) -> float:
        return self.element.material.E * self.element.section.area

    @property
    def EI(self) -> float:
        return self.element.material.E * self.element.section.inertia

    @property
    def kGA(self) -> float:
        section = self.element.section
        return section.shear_factor * self.element.material.G * section.area

    @cached_property
    def units(self) -> Floats:
        """Basic deformations that each strain the fibres by about `strain`."""
        L = self.element.lengths[:, None]
        return np.asarray(self.strain * L * np.sqrt(self.EA / self.rigidities))

    @property
    def work(self) -> Floats:
        """The work of a unit of force on its unit of deformation."""
        return np.asarray(self.EA * self.element.lengths[:, None] * self.strain**2)

    def deformation(self, seed: int) -> Floats:
        """Stretching with bending. Every other element is sheared only slightly."""
        pattern = _pattern(seed, len(self.units))
        if self.rig.in_space:  # The twist takes the place of a second stretch.
            pattern = np.column_stack([pattern, _pattern(seed + 100, len(self.units))])
        return np.asarray(self.units * pattern)

    def path(self, start: Floats, end: Floats, steps: int = 1) -> list[Floats]:
        """The deformations to be committed on the way, and then `end`."""
        count = steps * self.increments
        on_the_way = (start + (end - start) * (it / count) for it in range(1, count))
        return [np.array(q, float, order="C") for q in (*on_the_way, end)]

    def approach(self, start: Floats, end: Floats, state: Floats, steps: int = 1) -> Floats:
        """The state from which the last increment leads to `end`."""
        for q in self.path(start, end, steps)[:-1]:
            state = self.element.respond(q, state)[2]
        return state

    def reach(self, start: Floats, end: Floats, state: Floats, steps: int = 1) -> Response:
        state = self.approach(start, end, state, steps)
        return self.element.respond(np.array(end, float, order="C"), state)

    def from_rest(self, q: Floats) -> Floats:
        return self.reach(0 * q, q, self.element.initial_state())[0].copy()

    def loaded(self, size: float = 1.0) -> tuple[Floats, Floats]:
        """A deformation, and the state committed at another, so that fibres yield and unload."""
        first, second = self.deformation(1), size * self.deformation(2)
        _, _, state = self.reach(0 * first, first, self.element.initial_state())
        return second, self.approach(first, second, state).copy()

    def exercised(self) -> tuple[Floats, Floats]:
        """The forces (n, steps, 3) and the tangents (n, steps, 3, 3) along a cycle."""
        state, start, found = self.element.initial_state(), 0 * self.units, []
        for size in _EXERCISE:
            end = size * self.deformation(0)
            f, k, state = self.reach(start, end, state)
            found.append((f.copy(), k.copy()))
            start = end
        forces, tangents = zip(*found, strict=True)
        return np.stack(forces, 1), np.stack(tangents, 1)

    @property
    def exercise_scale(self) -> Floats:
        sizes = np.array([abs(it) or 1 for it in _EXERCISE])
        return np.asarray((self.work / self.units)[:, None] * sizes[:, None])

    def largest(self, k: Floats, units: Floats | None = None) -> Floats:
        """The size that each entry of a tangent would have if it were as large as the largest."""
        units = self.units if units is None else units
        units = units[:, :, None] * units[:, None, :]
        return np.asarray((np.abs(k * units).max((1, 2), keepdims=True) + 1e-300) / units)

    def worst(
        self,
        what: Callable[..., str],
        computed: Floats,
        expected: Floats,
        scale: Floats,
        source: str = "",
    ) -> Sample:
        """The entry that is furthest out. `what` names it from its indices within an element."""
        errors = np.abs(computed - expected) / scale
        # The first of those that are as far out is named, so that round-off does not choose.
        furthest = np.isnan(errors) | (errors >= 0.999 * errors.max())
        index = np.unravel_index(np.argmax(furthest), errors.shape)
        place = f"{what(*index[1:])} ({self.label}, L = {self.element.lengths[index[0]]:.3g})"
        wanted = np.broadcast_to(expected, errors.shape)[index]
        return Sample(place, float(computed[index]), float(wanted), float(errors.max()), source)


@lru_cache
def _pattern(seed: int, count: int) -> Floats:
    stretch, bend, shear = np.random.RandomState(seed).uniform(-1.5, 1.5, (3, count))
    shear[1::2] /= 20
    return np.column_stack([stretch, shear + bend, shear - bend])


def specimen(
    rig: Rig,
    section: str = "rectangle",
    law: str = "",
    *,
    strain: float = 1e-3,
    slenderness: tuple[float, ...] = SLENDERNESS,
    shape: Mapping[str, Any] | None = None,
    material: Mapping[str, Any] | None = None,
    edit: Callable[[Any], Any] = lambda it: it,
) -> Specimen:
    """`shape` and `material` replace keys, in N and m. `edit` changes the section's properties."""
    fewer = {"points": _POINTS_IN_SPACE} if rig.in_space else {}
    plasticity = {"yield_stress": E * strain, **LAWS[law]} if law else {}
    model = corobeam.Model(
        nodes={"a": [0, 0], "b": [1, 0]},
        materials={"m": rig.converted({"E": E, "nu": NU, **plasticity, **(material or {})})},
        sections={"s": rig.converted({**SECTIONS[section], **fewer, **(shape or {})})},
        members={"beam": {"nodes": ["a", "b"], "section": "s", "material": "m"}},
        analysis={"type": "path", "until": {"load_factor": 1}},
    )
    properties = model.sections["s"].properties
    width, depth = WIDTH * rig.length, DEPTH * rig.length
    if section == "box of equal area":
        properties = replace(properties, area=width * depth)
    if section == "equivalent tube":  # It has them but for round-off, which a key would see.
        properties = replace(properties, area=width * depth, inertia=width * depth**3 / 12)
    # A changed rectangle keeps its lengths, so that nothing else differs.
    square = rig.length**2 * _SQUARE if shape else properties.inertia / properties.area
    if rig.in_space:  # The lesser radius counts, so that no rotation is large.
        properties = planes.completed(properties)
        square *= (WIDTH / DEPTH) ** 2 if shape else properties.inertia_y / properties.inertia
    lengths = np.sqrt(square) * np.array(slenderness)
    element = rig.guarded()(lengths, edit(properties), model.materials["m"], rig.along)
    return Specimen(f"{section}, {law or 'elastic'}", element, strain, rig)


def kinds(rig: Rig) -> list[Callable[..., Specimen]]:
    """What builds each section and material. A repeat with other points makes do with two."""
    sections = [*SECTIONS][: 1 if rig.along else 3]
    laws = rig.hardening if rig.element.plastic else []
    pairs = [*((it, "") for it in sections), *zip(sections, laws, strict=False)]
    return [partial(specimen, section=section, law=law) for section, law in pairs]


def specimens(rig: Rig, strain: float = 1e-3) -> Iterator[Specimen]:
    return (build(rig, strain=strain) for build in kinds(rig))


def elastic(rig: Rig) -> Iterator[Specimen]:
    return (it for it in specimens(rig) if not it.element.material.plastic)


def yielding(rig: Rig) -> Iterator[Specimen]:
    """None, for an element that is elastic only."""
    return (it for it in specimens(rig) if it.element.material.plastic)
