"""The coefficients that matter only on a coarse mesh, against those of known interpolations.

Any value of them converges, so no order shows a wrong one. But each follows from a shape of the
element between its nodes, and a value that follows from none is a mistake.
"""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from corobench.audit.probes import rigidity
from corobench.audit.probes.rig import Rig
from corobench.audit.probes.specimen import Specimen, kinds, specimen
from corobench.audit.records import Sample
from corobench.subjects import continuum
from corobench.subjects.plug_ins.guard import Floats

_UNIFORM, _SHEARED = np.array([0, 1, -1]), np.array([0, 1, 1])
# L over the radius of gyration. Shear, and the measure of strain, change a coefficient of bowing
# by about 20 over its square.
_SLENDER = (1000.0, 1300.0)
# From mostly shear to mostly bending.
_COARSE = (1.3, 3.0, 7.0, 14.0, 35.0, 200.0)
# An element may be a row of this many simpler ones, with their inner nodes condensed.
_PARTS = range(2, 9)


def bowing(rig: Rig) -> Iterator[Sample]:
    """c, by which end rotations θ shorten the chord by c θ² L, and N adds c θ N L to a moment."""
    for law in rig.elastic_and_not:
        it = specimen(rig, law=law, slenderness=_SLENDER)
        # A linear element takes θ̄₁ = θ̄₂ in shear, and does not bow in it.
        bends = np.allclose(_moment(it, _SHEARED), 6 * it.EI / it.element.lengths, rtol=1e-3)
        count = 2 if bends else 1
        usual, rare = (
            {name: np.array(values[:count]) for name, values in known.items()}
            for known in _known_bowing(it.element.xi, rig.element.shear_flexible)
        )
        for what, measure in (("the shortening/θ²L", _shortening), ("∂M₁/∂N/θL", _leverage)):
            found = np.column_stack([measure(it, mode) for mode in (_UNIFORM, _SHEARED)[:count]])
            names = [f"{what} for θ̄₁ = {sign}θ̄₂ = θ" for sign in ("−", "")]
            yield _nearest(rig, it, names, found, usual, rare, np.ones(1))


def _known_bowing(xi: Floats, shear: bool) -> list[dict[str, tuple[float, float]]]:
    """½ ∫ w′² dξ for w = ξ(1 − ξ) and w = ξ(1 − ξ)(1 − 2ξ): the usual ways, and the rare ones."""
    usual = {
        "a cubic's": (1 / 6, 1 / 10),
        "a straight chord's": (0.0, 0.0),
        "a circular arc's": (1 / 6, 0.0),
    }
    xi = np.ravel(xi)
    weights = np.linalg.pinv(np.vander(xi, increasing=True).T) @ (1 / np.arange(1, len(xi) + 1))
    uniform, sheared = weights @ np.square([1 - 2 * xi, 1 - 6 * xi * (1 - xi)]).T / 2
    rare = {"a cubic's, by the element's own points": (uniform, sheared)}
    for n in _PARTS:
        x = np.linspace(0, 1, n + 1)
        uniform, sheared = n / 2 * np.sum(np.diff([x * (1 - x), x * (1 - x) * (1 - 2 * x)]) ** 2, 1)
        rare[f"that of {n} chords"] = (uniform, sheared)
    return [usual, rare | ({"that of Reissner's strain at one point": (0, -0.5)} if shear else {})]


def _shortening(it: Specimen, mode: Floats) -> Floats:
    """With no axial force. The next term is θ² = 1e-6 of this one."""
    L, theta = it.element.lengths, 1e-3
    q = np.tile(theta * mode, (len(L), 1))
    for _ in range(4):
        q[:, 0] -= it.from_rest(q)[:, 0] * L / it.EA
    return np.asarray(-q[:, 0] / L / theta**2)


def _leverage(it: Specimen, mode: Floats) -> Floats:
    """At NL²/EI = ±0.03, where the stability functions are linear to 1e-7."""
    L, theta = it.element.lengths, 1e-5
    stretch = np.outer(0.03 * it.EI / it.EA / L, [1, 0, 0])
    change = it.from_rest(theta * mode + stretch) - it.from_rest(theta * mode - stretch)
    return np.asarray(change[:, 1] / change[:, 0] / (theta * L))


def _moment(it: Specimen, mode: Floats) -> Floats:
    return rigidity.measured(it, mode, 1e-9)[:, 1]


def shear_coefficient(rig: Rig) -> Iterator[Sample]:
    """M/θ for θ̄₁ = θ̄₂ = θ is 1/(2/κGAL + βL/6EI), where β is the share of bending that it has."""
    for build in kinds(rig):
        it = build(rig, slenderness=_COARSE)
        L = it.element.lengths[:, None]
        shear, bending = 2 / (it.kGA * L), L / (6 * it.EI)
        usual = {
            "6EI/L(1 + Φ), with Φ = 12EI/κGAL²": 1 / (shear + bending),
            "κGAL/2, as with one point": 1 / shear,
        }
        rare = {f"that of {n} linear parts": 1 / (shear + (1 - n**-2) * bending) for n in _PARTS}
        found = _moment(it, _SHEARED)[:, None]
        yield _nearest(rig, it, ["M₁ for θ̄₁ = θ̄₂ = 1"], found, usual, rare, np.abs(found))


def _nearest(
    rig: Rig,
    it: Specimen,
    names: Sequence[str],
    found: Floats,
    usual: Mapping[str, Floats],
    rare: Mapping[str, Floats],
    scale: Floats,
) -> Sample:
    """Against one interpolation at every length. A failure quotes the nearest usual one."""
    samples = [
        it.worst(names.__getitem__, found, known, scale, source)
        for source, known in (*usual.items(), *rare.items())
    ]
    best = min(samples, key=lambda sample: sample.error)
    if best.error <= rig.tolerance:
        return best
    return min(samples[: len(usual)], key=lambda sample: sample.error)


def rod(rig: Rig) -> Iterator[Sample]:
    """At finite strain, a very short element must have the forces of one rod throughout."""
    element = rig.guarded()
    name = continuum.nearest_rod(element)
    # With another measure of stretch, only the shear can be compared.
    for e, t in continuum.STRAINS[: None if continuum.stretches_linearly(element) else 1]:
        found, exact = continuum.forces(element, e, t), continuum.RODS[name](e, t)
        for force, value, wanted in zip(("N", "(M₁ + M₂)/L"), found, exact, strict=True):
            what = f"{force} over EA, in a very short element with ū/L = {e:g} and θ̄₁ = θ̄₂ = {t:g},"
            error = abs(value - wanted) / (continuum.EA * abs(t))
            source = f"as in {name}, which is the nearer"
            yield Sample(what, value / continuum.EA, wanted / continuum.EA, error, source)
