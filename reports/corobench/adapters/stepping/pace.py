"""How long a step to take. A program cannot take one back, so it is judged from the last two."""

import math

import numpy as np

from corobench.adapters.job import FORCES, free_strain, material_of, section_of, total_gravity
from corobench.adapters.protocol import Json
from corobench.adapters.stepping.frame import Point, size

# A step is at most this share of the way so far, and at least that.
_LONGEST, _SHORTEST = 0.2, 1e-5
# It turns no node further than this many radians. In space, where a step costs far more, an elastic
# frame may turn further.
_ROTATION, _IN_SPACE = 0.01, 0.04
# The path bends by about this many radians in a step, when it is drawn as far as it has come.
_TURN = 0.03
# The rate of the rotations changes by about this share. It shows the sway of a nearly perfect
# column long before the load or the largest translation does.
_SWAY = 0.15
# Smaller changes of rotation may be round-off.
_NOISE = 1e-11


def first_load(job: Json) -> float:
    """A load factor at which nothing has yet buckled, snapped or yielded."""
    model, extent, strengths, strains = job["model"], size(job), [], [1e-4]
    inertias = ("inertia", "inertia_y") if "space" in job["features"] else ("inertia",)
    for name, member in model["members"].items():
        section, material = section_of(job, name), material_of(job, name)
        yield_strain = material.get("yield_stress", math.inf) / material["E"]
        if member["type"] == "beam":  # The axial strain under a force that buckles or yields it
            inertia = min(section[it] for it in inertias)
            slenderness = extent / math.sqrt(inertia / section["area"])
            strain = min(slenderness**-2, yield_strain / slenderness)
        else:
            strain = min(1e-4, yield_strain)
        strains.append(strain)
        strengths.append(material["E"] * section["area"] * strain)
    shares, gravity = [0.0], math.hypot(*total_gravity(job, constant=False))
    for load in (load for load in model["loads"] if not load["constant"]):
        q = np.array(load.get("q", 0.0))
        spread = np.abs(q[:, 1] if q.ndim == 2 else q).max() * extent
        forces = (load.get(it, 0.0) / (extent if it[0] == "m" else 1) for it in FORCES)
        shares.append(math.hypot(*forces, spread) / min(strengths))
    for name, line in job["derived"]["members"].items():
        strain, curvature = np.abs(free_strain(job, name, constant=False)).tolist()
        shares.append((strain + curvature * extent * math.sqrt(min(strains))) / min(strains))
        volume = section_of(job, name)["area"] * line["length"]
        weight = material_of(job, name).get("weight", 0.0) * volume
        shares.append(weight * gravity / min(strengths))
    for support in model["supports"].values():
        for freedom, movement in support.get("settlement", {}).items():
            shares.append(abs(movement) / (1.0 if freedom[0] == "r" else extent) / min(strains))
    return 0.01 / (sum(shares) or 1.0)


def longest_turn(job: Json) -> float:
    features = job["features"]
    return _IN_SPACE if "space" in features and "yielding" not in features else _ROTATION


def next_length(last: Point, before: Point, reach: float, peak: float, rotation: float) -> float:
    """From two steps, the largest translation and load factor so far, and the `longest_turn`."""
    apart = (last.length + before.length) / 2
    rate, old = last * (1 / last.length), before * (1 / before.length)
    bounds = [_LONGEST * reach, rotation / (np.abs(rate.turns).max() or 1e-300)]

    a, b = (np.append(it.moves / np.linalg.norm(it.moves), 0) for it in (rate, old))
    a[-1], b[-1] = rate.load_factor * reach / peak, old.load_factor * reach / peak
    turn = np.linalg.norm(a / np.linalg.norm(a) - b / np.linalg.norm(b))
    bounds.append(apart * _TURN / (turn or 1e-300))

    change = np.abs((rate - old).turns).max()
    scale = np.abs(rate.turns).max() + _NOISE / min(last.length, before.length)
    bounds.append(apart * _SWAY * scale / (change or 1e-300))

    # Close in on a peak of the load by halves, and then step onto it.
    if rate.load_factor * (flattening := old.load_factor - rate.load_factor) > 0:
        to_peak = apart * rate.load_factor / flattening - last.length / 2
        bounds.append(to_peak / 2 if to_peak > 20 * _SHORTEST * reach else to_peak)
    return max(float(min(bounds)), _SHORTEST * reach)
