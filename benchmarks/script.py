"""A model of `benchmarks.models` as OpenSees's commands."""

from collections.abc import Generator, Iterator
from dataclasses import replace
from itertools import count, pairwise

import numpy as np

from benchmarks.opensees import Command, Setting
from corobeam import Model

# A perfectly plastic fibre gets this share of E, since a full hinge would be singular with none.
_LEAST_HARDENING = 1e-6


class Script:
    def __init__(self, model: Model) -> None:
        """Tags run along the members, so that the plain order is banded."""
        self.model = model
        #: Of the named nodes.
        self.tags: dict[str, int] = {}
        self.places: list[tuple[float, ...]] = []
        #: Each member's elements: a tag and two nodes.
        self._elements: dict[str, list[tuple[int, ...]]] = {}
        tags = count(1)
        for name, member in model.members.items():
            first, last = member.nodes
            chain = [self._named(first)]
            if member.elements > 1:
                line = model.centre_line(name)
                inside = line.points(np.linspace(0, line.length, member.elements + 1)[1:-1])
                chain += [self._node(*place) for place in inside.tolist()]
            self._elements[name] = [
                (next(tags), *it) for it in pairwise([*chain, self._named(last)])
            ]

    def _named(self, name: str) -> int:
        if name not in self.tags:
            self.tags[name] = self._node(*self.model.nodes[name])
        return self.tags[name]

    def _node(self, *place: float) -> int:
        self.places.append(place)
        return len(self.places)

    def commands(self, setting: Setting) -> Iterator[Command]:
        model = self.model
        yield "model", "basic", "-ndm", 2 + model.in_space, "-ndf", len(model.freedoms)
        geometry = setting.geometry if model.analysis.type == "path" else "Linear"
        # The sections in space are as stiff about any axis, so one skew vector orients them all.
        yield "geomTransf", geometry, 1, *(0.3, 1.0, 2.0) * model.in_space
        for tag, place in enumerate(self.places, 1):
            yield "node", tag, *place
        arguments = {}
        for tag, name in enumerate(model.sections, 1):
            arguments[name] = yield from self._section(tag, name, setting)
        for name, member in model.members.items():
            for element in self._elements[name]:
                yield "element", setting.element, *element, *arguments[member.section]
        for name, support in model.supports.items():
            yield "fix", self.tags[name], *(int(it in support.fixed) for it in model.freedoms)
        yield "timeSeries", "Linear", 1
        yield "pattern", "Plain", 1, 1
        for load in model.loads:
            if load.member:  # It is uniform, and the member runs along x.
                tags = (tag for tag, *_ in self._elements[load.member])
                yield "eleLoad", "-ele", *tags, "-type", "-beamUniform", load.q
            else:
                forces = load.forces if model.in_space else (load.fx, load.fy, load.mz)
                yield "load", self.tags[str(load.node)], *forces

    def _section(self, tag: int, name: str, setting: Setting) -> Generator[Command, None, Command]:
        """Define it, and return what an element's command ends with."""
        section, material = self.model.sections[name].properties, self.model.materials["m"]
        A, E, I = section.area, material.E, section.inertia
        if self.model.in_space:
            return A, E, material.G, section.torsion_constant, section.inertia_y, I, 1
        if setting.element == "elasticBeamColumn":
            return A, E, I, 1
        if setting.material:
            stress, Et = material.yield_stress, material.tangent_modulus or _LEAST_HARDENING * E
            laws = {
                "Steel01": (stress, E, Et / E),
                "Hardening": (E, stress, 0.0, E * Et / (E - Et)),
            }
            yield "uniaxialMaterial", setting.material, tag, *laws[setting.material]
            yield "section", "Fiber", tag
            # With no hardening, these give the plastic modulus exactly, as they do in corobeam.
            layers = replace(section, halved=not material.tangent_modulus).layers
            for y, area in zip(*layers, strict=True):
                yield "fiber", float(y), 0.0, float(area), tag
        else:
            yield "section", "Elastic", tag, E, A, I
        along = self.model.analysis.points_along
        yield "beamIntegration", "Lobatto" if along else "Legendre", tag, tag, along or 2
        return 1, tag
