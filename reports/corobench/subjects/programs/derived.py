"""What every adapter would otherwise work out from a model. Vectors have three components."""

import math
from dataclasses import replace

import numpy as np
from pydantic import BaseModel, Field

from corobeam import Model
from corobench.case.quantity import parse
from corobench.case.schema import SPANNING
from corobench.subjects.programs.derived_members import Line, chord_at, lines, section_axes

# The fields that are a vector's x, y and z, and their signs. No field is a section's twist.
_FORCES = (("N", "V"), (1, -1)), (("N", "Vy", "Vz"), (1, -1, -1)), (("T", "My", "Mz"), (1, 1, 1))
_MOVEMENTS = (
    (("axial_displacement", "deflection"), (1, 1)),
    (("axial_displacement", "deflection_y", "deflection_z"), (1, 1, 1)),
    (("twist", "rotation_y", "rotation_z"), (1, 1, 1)),
)
_ELASTIC = (
    *("area", "shear_factor", "shear_factor_z", "inertia", "inertia_y", "torsion_constant"),
    *("depth", "width"),
)
# A direction cosine below this is round-off.
_NONE = 1e-14


class Moduli(BaseModel):
    E: float
    G: float


class Constants(BaseModel):
    """A section's, where known. With force-based or plastic-hinge, layers give the exact Mp."""

    area: float
    shear_factor: float
    shear_factor_z: float
    inertia: float | None = Field(default=None, description="About the member's z")
    inertia_y: float | None = None
    torsion_constant: float | None = None
    depth: float | None = None
    width: float | None = None
    layers: list[tuple[float, float]] | None = Field(
        default=None, description="[y, area] of each Gauss point through the depth, if it yields"
    )
    residual_stresses: list[float] | None = Field(
        default=None, description="Each layer's tension, as a share of the yield stress"
    )
    fibres: list[tuple[float, float, float, float]] | None = Field(
        default=None,
        description="In space, [y, z, area, residual stress over yield stress] of each Gauss point",
    )
    plastic_modulus: float | None = Field(default=None, description="About z, for plastic hinges")


class OnChord(BaseModel):
    """On a curved member: the sum of these fields of a chord, each times its weight.

    The weights turn N and V to the true section. Extremes and stresses have no chord.
    """

    index: int
    at: float
    weights: dict[str, float]


class Parts(BaseModel):
    """Of a wanted quantity."""

    field: str = Field(description="Such as uy, fy, M or load_factor")
    node: str | None = None
    member: str | None = None
    at: float | str | None = Field(
        default=None,
        description="A distance, or min, max or peak (the largest magnitude)",
    )
    point: str | None = Field(default=None, description="Of buckling2.load_factor, buckling")
    number: int | None = Field(default=None, description="Of buckling2.load_factor, 2")
    chord: OnChord | None = None


class Derived(BaseModel):
    """It restates all loads but those on nodes. Vectors have three components, in a plane too."""

    materials: dict[str, Moduli]
    sections: dict[str, Constants]
    members: dict[str, Line]
    wanted: dict[str, Parts]
    theories: list[str] = Field(
        description="Those in which the job has references. Decline a job that lacks yours"
    )


def derive(model: Model, wanted: list[str], theories: list[str], used: list[str]) -> Derived:
    """`used` holds the model's features."""
    members = lines(model, follow="follower-loads" in used)
    return Derived(
        materials={name: Moduli(E=it.E, G=it.G) for name, it in model.materials.items()},
        sections={name: _constants(model, name, used) for name in model.sections},
        members=members,
        wanted={name: _parts(model, name, members) for name in wanted},
        theories=theories,
    )


def _constants(model: Model, name: str, used: list[str]) -> Constants:
    section = model.sections[name].properties
    values = {key: getattr(section, key) for key in _ELASTIC}
    constants = Constants(**{key: it for key, it in values.items() if math.isfinite(it)})
    if "yielding" in used and constants.inertia:
        # A rule for each half of the depth has the exact plastic modulus, which decides a collapse.
        section = replace(section, halved=model.analysis.formulation in SPANNING)
        constants.layers = [(y, area) for y, area in np.transpose(section.layers).tolist()]
        if model.in_space and constants.inertia_y:
            constants.fibres = [tuple(it) for it in section.fibres.tolist()]
    if "residual-stress" in used and model.sections[name].residual_stress:
        constants.residual_stresses = section.residual_stresses.tolist()
    if "plastic-hinges" in used and section.solids:
        moduli = (it.width * it.depth**2 / (6 if it.round else 4) for it in section.solids)
        constants.plastic_modulus = sum(moduli)
    return constants


def _parts(model: Model, name: str, members: dict[str, Line]) -> Parts:
    quantity = parse(name, model)
    where = Parts(field=quantity.name, point=quantity.point or None, number=quantity.number or None)
    owner, _, field = quantity.name.rpartition(".")
    if not owner:
        return where
    if owner in model.nodes and "@" not in field:
        return where.model_copy(update={"field": field, "node": owner})
    head, _, place = quantity.name.rpartition("@")
    member, _, field = head.rpartition(".")
    length = members[member].length
    places: dict[str, float | str] = {"start": 0.0, "end": length}
    places |= {it: it for it in ("min", "max", "peak")}
    at = places[place] if place in places else min(float(place), length)
    where = where.model_copy(update={"field": field, "member": member, "at": at})
    if not isinstance(at, str):
        where.chord = _on_chord(model, member, members[member], field, at)
    return where


def _on_chord(model: Model, name: str, line: Line, field: str, at: float) -> OnChord | None:
    """Forces are in the axes of the true section, and so are the movements of an arc."""
    if not line.chords or "stress" in field:
        return None
    count = len(line.chords)
    chord = line.chords[index := chord_at(at, line.length, count)]
    weights = {field: 1.0}
    for groups, axes in (
        (_FORCES, section_axes(model, name, at)),
        (_MOVEMENTS, model.centre_line(name).axes(at)),
    ):
        for fields, signs in groups[1:] if model.in_space else groups[:1]:
            if field in fields:
                row = fields.index(field)
                cosines = (np.array(chord.axes) @ axes[row])[: len(fields)] * signs * signs[row]
                pairs = zip(fields, cosines.tolist(), strict=True)
                weights = {key: it for key, it in pairs if abs(it) > _NONE}
    share = min(max(at / line.length * count - index, 0.0), 1.0)
    share = round(share) if abs(share - round(share)) < 1e-9 else share
    on_chord = OnChord(index=index, at=share * chord.length, weights=weights)
    return None if "twist" in weights else on_chord
