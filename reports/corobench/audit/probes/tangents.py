"""The tangent: its symmetry, its agreement with the forces, and what Newton's method makes of it.

Each is looked at in the basic deformations first, where a finding can name the plug-in's own
entry, and then in the six end freedoms, which brings in the co-rotational wrapper. In space it is
the first alone, since the wrapper's tangent for spins is not symmetric.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice, product
from typing import Any

import numpy as np

from corobeam import Rejected
from corobench.audit.probes.ends import Ends
from corobench.audit.probes.rig import Rig, patiently
from corobench.audit.probes.specimen import Specimen, elastic, specimen, specimens, yielding
from corobench.audit.records import Sample
from corobench.subjects.plug_ins.guard import Floats, Response

# Differences are taken at two nearby deformations, with two steps, and an element is judged at the
# best: one may straddle the kink at which a fibre yields. Steps are shares of a unit deformation.
_SIZES, _STEPS = (1.0, 1.03), (1e-4, 1e-5)
_FAR, _NEAR, _EXACT = 1e-3, 1e-4, 1e-12
# A motion with less than this share of the largest stiffness is free.
_FREE = 1e-6
# Rigid-plastic frames are modelled with a yield strain as small as this.
_TINY = 1e-7
_FREEDOMS = ("u₁", "v₁", "θ₁", "u₂", "v₂", "θ₂")


@dataclass(frozen=True)
class _View:
    """A loaded specimen, in one set of freedoms."""

    respond: Callable[[Floats, Floats], Response]
    x: Floats
    state: Floats
    units: Floats
    entry: Callable[[int, int], str]

    def forces(self, x: Floats) -> Floats:
        return self.respond(x, self.state)[0].copy()

    def tangent(self) -> Floats:
        return self.respond(self.x, self.state)[1].copy()

    def differences(self, step: float) -> Floats:
        nudges = step * self.units * np.eye(self.x.shape[1])[:, None, :]
        columns = [self.forces(self.x + it) - self.forces(self.x - it) for it in nudges]
        return np.stack(columns, -1) / (2 * step * self.units[:, None, :])


def _views(it: Specimen, size: float = 1.0) -> Iterator[_View]:
    q, state = it.loaded(size) if size else (0 * it.units, it.element.initial_state())
    yield _View(
        it.element.respond, q, state, it.units,
        lambda i, j: f"k[{i}, {j}] = {it.rig.entry(i, j)}",
    )  # fmt: skip
    if it.rig.in_space:
        return
    ends = Ends.of(it)
    yield _View(
        ends.respond, ends.displaced(q, 0.8), state, ends.units,
        lambda i, j: f"the wrapper's ∂{ends.force(i)}/∂{_FREEDOMS[j]}",
    )  # fmt: skip


def symmetry(rig: Rig) -> Iterator[Sample]:
    for it in specimens(rig):
        for view in _views(it):
            k = view.tangent()
            yield it.worst(view.entry, k, k.mT, it.largest(k, view.units), "its mirror image")


def elastic_tangent(rig: Rig) -> Iterator[Sample]:
    return _in_each_view(rig, elastic(rig))


def yielded_tangent(rig: Rig) -> Iterator[Sample]:
    return _in_each_view(rig, yielding(rig))


def _in_each_view(rig: Rig, chosen: Iterable[Specimen]) -> Iterator[Sample]:
    for it in chosen:
        both = zip(*(_views(it, size) for size in _SIZES), strict=True)
        for views in islice(both, 1 if rig.along else None):  # The wrapper has no points.
            yield _against_differences(rig, it, views)


def tangent_range(rig: Rig) -> Iterator[Sample]:
    """Where the catalogue's frames take an element, and a tangent by differences goes wrong.

    A section may have no stiffness left, so errors are shares of the tangent at rest.
    """
    tiny = f"at strains of {_TINY:g}"
    places: list[tuple[str, tuple[float, ...], dict[str, Any]]] = [
        ("at rest", (0,), {}),
        (tiny, _SIZES, {"strain": _TINY}),
        ("slender", _SIZES, {"strain": 1e-5, "slenderness": (90.0, 200.0, 350.0)}),
    ]
    for law in ("perfect plasticity", "isotropic hardening") if rig.element.plastic else ():
        keys = {"law": law, "shape": {"points": 6 if rig.in_space else 32}}
        collapsing = f"yielding {tiny}, as in the collapse cases"
        places += [
            (collapsing, _SIZES, keys | {"strain": _TINY}),
            (collapsing, (0.6, 0.62), keys | {"strain": _TINY}),
            ("far beyond yield", (10, 10.3), keys | {"strain": 1e-4}),
        ]
    for place in places:
        # An element may decline to go so far. Then it has no tangent there that could be wrong.
        with suppress(Rejected):
            yield from patiently(partial(_at, *place), rig)


def _at(where: str, sizes: tuple[float, ...], keys: dict[str, Any], rig: Rig) -> Iterator[Sample]:
    it = specimen(rig, **keys)
    views = [next(_views(it, size)) for size in sizes]
    scale = it.largest(next(_views(it, 0)).tangent())
    yield _against_differences(rig, replace(it, label=f"{it.label}, {where}"), views, scale)


def _against_differences(
    rig: Rig, it: Specimen, views: Sequence[_View], scale: Floats | None = None
) -> Sample:
    """Each element at its best try. The tries end once every element has agreed in one."""
    tries = []
    for step, view in product((*_STEPS, _STEPS[-1] / it.increments), views):
        k = view.tangent()
        size = it.largest(k, view.units) if scale is None else scale
        tries.append((k, size, view.differences(step)))
        given, size, found = np.swapaxes(np.array(tries), 0, 1)
        errors = (np.abs(found - given) / size).max((2, 3))
        if errors.min(0).max() <= rig.tolerance / 10:
            break
    best = errors.argmin(0), np.arange(len(it.units))
    return it.worst(views[0].entry, given[best], found[best], size[best], "by differences")


def newton_rate(rig: Rig) -> Iterator[Sample]:
    """One iteration from ten times closer leaves 10ᵖ times less error, where p is the rate."""
    for it in specimens(rig):
        q, state = it.loaded()
        # After a shorter increment, more fibres are close to a kink.
        starts = _FAR / it.increments, _NEAR / it.increments
        far, near = (_error_after_iteration(it, q, state, d) for d in starts)
        rates = np.where(near < _EXACT, 2, np.log10(np.maximum(far, _EXACT) / (near + 1e-300)))
        # The median, since one element may have a fibre on the very point of yielding.
        e = np.argsort(rates)[len(rates) // 2 - 1]
        what = (
            f"an iteration takes an error of {starts[0]:g} to {far[e]:.2g}, and {starts[1]:g} to "
            f"{near[e]:.2g}, so the rate ({it.label})"
        )
        yield Sample(what, float(rates[e]), 2, float(np.maximum(2 - rates[e], 0)))


def _error_after_iteration(it: Specimen, q: Floats, state: Floats, distance: float) -> Floats:
    """Each element bears the load that holds it at q. In the plane, its first node is clamped."""
    respond: Callable[[Floats, Floats], Response] = it.element.respond
    goal, units, off, free = q, it.units, [0.6, -1, 0.8, 0.5, -0.7, 0.9], slice(None)
    if not it.rig.in_space:
        ends = Ends.of(it)
        respond, goal, units = ends.respond, ends.displaced(q), ends.units
        off, free = [0, 0, 0, *off[:3]], slice(3, None)
    load = respond(goal, state)[0].copy()
    u, units = goal + distance * units * off, units[:, free]
    forces, K, _ = respond(u, state)
    scaled = K[:, free, free] * units[:, :, None] * units[:, None, :]
    # A hinge with no slope leaves a motion that no load determines, and in which nothing is wrong.
    inverse = np.linalg.pinv(scaled, _FREE)
    error = inverse @ scaled @ ((u - goal)[:, free] / units)[:, :, None]
    correction = inverse @ ((load - forces)[:, free] * units)[:, :, None]
    return np.asarray(np.abs(error + correction).max((1, 2)))
