"""A model of `benchmarks.models` as OpenSees's commands."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from benchmarks.opensees import Command, Setting
from corobeam import Model


class Script:
    def __init__(self, model: Model) -> None:
        """Tags run along the members, so that the plain order is banded."""
        self.model = model
        #: Of the named nodes.
        self.tags: dict[str, int] = {}
        self.places: list[tuple[float, ...]] = []
        self._ends: list[tuple[int, int]] = []
        for name, member in model.members.items():
            first, last = member.nodes
            chain = [self._named(first)]
            if member.elements > 1:
                line = model.centre_line(name)
                inside = line.points(np.linspace(0, line.length, member.elements + 1)[1:-1])
                chain += [self._node(*place) for place in inside.tolist()]
            self._ends += pairwise([*chain, self._named(last)])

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
        # The sections in space are as stiff about any axis, so one skew vector orients them all.
        across = (0.3, 1.0, 2.0) * model.in_space
        yield (
            "geomTransf",
            "Corotational" if model.analysis.type == "path" else "Linear",
            1,
            *across,
        )
        for tag, place in enumerate(self.places, 1):
            yield "node", tag, *place
        yield from self._elements(setting)
        for name, support in model.supports.items():
            yield "fix", self.tags[name], *(int(it in support.fixed) for it in model.freedoms)
        yield "timeSeries", "Linear", 1
        yield "pattern", "Plain", 1, 1
        for load in model.loads:
            forces = load.forces if model.in_space else (load.fx, load.fy, load.mz)
            yield "load", self.tags[str(load.node)], *forces

    def _elements(self, setting: Setting) -> Iterator[Command]:
        section, material = self.model.sections["s"].properties, self.model.materials["m"]
        E = material.E
        arguments: tuple[float | None, ...]
        if self.model.in_space:
            G, J = material.G, section.torsion_constant
            arguments = (section.area, E, G, J, section.inertia_y, section.inertia, 1)
        elif setting.element == "elasticBeamColumn":
            arguments = (section.area, E, section.inertia, 1)
        else:
            if setting.material:
                yield from self._fibres(setting.material)
            else:
                yield "section", "Elastic", 1, E, section.area, section.inertia
            yield "beamIntegration", "Legendre", 1, 1, 2
            arguments = (1, 1)
        for tag, nodes in enumerate(self._ends, 1):
            yield "element", setting.element, tag, *nodes, *arguments

    def _fibres(self, law: str) -> Iterator[Command]:
        material = self.model.materials["m"]
        E, stress, Et = material.E, material.yield_stress, material.tangent_modulus or 0.0
        laws = {"Steel01": (stress, E, Et / E), "Hardening": (E, stress, 0.0, E * Et / (E - Et))}
        yield "uniaxialMaterial", law, 1, *laws[law]
        yield "section", "Fiber", 1
        for y, area in zip(*self.model.sections["s"].properties.layers, strict=True):
            yield "fiber", float(y), 0.0, float(area), 1
