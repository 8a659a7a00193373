"""What a job says of its members and loads, as arrays of six freedoms or three components."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from corobench.adapters.protocol import Json

Floats = NDArray[np.float64]

FREEDOMS = ("ux", "uy", "uz", "rx", "ry", "rz")
FORCES = ("fx", "fy", "fz", "mx", "my", "mz")
#: Which of the six a plane frame has.
PLANE = [0, 1, 5]


def used_freedoms(job: Json) -> list[int]:
    """Which of the six freedoms or forces its nodes have."""
    return list(range(6)) if "space" in job["features"] else PLANE


def xyz(vector: Iterable[float]) -> Floats:
    """With three components, in a plane frame too."""
    return np.array([*vector, 0.0][:3], float)


def section_of(job: Json, name: str) -> Json:
    """The constants of a member's section."""
    section: Json = job["derived"]["sections"][job["model"]["members"][name]["section"]]
    return section


def material_of(job: Json, name: str) -> Json:
    """The keys of a member's material, always with `E` and `G`."""
    material = job["model"]["members"][name]["material"]
    keys: Json = job["model"]["materials"][material] | job["derived"]["materials"][material]
    return keys


def end_stiffnesses(job: Json, name: str) -> Floats:
    """A row of six stiffnesses between each end of a member and its node. inf is rigid."""
    ends = job["derived"]["members"][name].get("joints", ({}, {}))
    return np.array([[end.get(it, np.inf) for it in FREEDOMS] for end in ends])


def free_strain(job: Json, name: str, constant: bool | None = None) -> Floats:
    """A member's strain and curvature from the loads that are `constant`, or are not, or all."""
    loads = job["derived"]["members"][name].get("free_strains", ())
    rows = [(it["strain"], it["curvature"]) for it in loads if constant in (None, it["constant"])]
    return np.asarray(np.sum([(0.0, 0.0), *rows], axis=0))


def has_free_strains(job: Json) -> bool:
    return not {"temperature", "misfit"}.isdisjoint(job["features"])


def total_gravity(job: Json, constant: bool) -> Floats:
    """The sum of the vectors that are `constant`, or are not."""
    loads = (it for it in job["model"]["loads"] if "gravity" in it and it["constant"] == constant)
    return sum((xyz(it["gravity"]) for it in loads), np.zeros(3))


def weightless(job: Json) -> Json:
    """The job with no self weight in `derived`, for a program that is given `gravity` itself."""
    members = {
        name: line
        | {
            kind: [it for it in line[kind] if "self_weight" not in it]
            for kind in ("point_loads", "line_loads")
        }
        for name, line in job["derived"]["members"].items()
    }
    return job | {"derived": job["derived"] | {"members": members}}


def has_large_geometry(job: Json) -> bool:
    """Whether equilibrium is in the deformed shape."""
    return "path" in job["features"] and "small-geometry" not in job["features"]
