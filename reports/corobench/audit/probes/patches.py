"""Patch tests: a sloping row of unequal elements must take a uniform strain or curvature."""

from collections.abc import Iterator, Mapping

import numpy as np

from corobench.audit.probes import frames
from corobench.audit.probes.rig import Rig
from corobench.audit.probes.specimen import DEPTH, SECTIONS, WIDTH, E
from corobench.audit.records import Sample
from corobench.subjects.plug_ins.guard import Floats

# Linear theory is out by about this share, at this strain or rotation.
_SMALL = 1e-8
_PLACES = np.array([0, 0.4, 1.7, 2.0, 3.1, 5.0])
_COS, _SIN = 0.8, 0.6


def stretching(rig: Rig) -> Iterator[Sample]:
    force, along = E * WIDTH * DEPTH * _SMALL, _SMALL * _PLACES
    field = np.column_stack([_COS * along, _SIN * along, 0 * along])
    return _patch(rig, {"fx": _COS * force, "fy": _SIN * force}, field, "from u = Nx/EA")


def bending(rig: Rig) -> Iterator[Sample]:
    curvature = _SMALL / _PLACES[-1]
    across = curvature * _PLACES**2 / 2
    field = np.column_stack([-_SIN * across, _COS * across, curvature * _PLACES])
    return _patch(rig, {"mz": E * WIDTH * DEPTH**3 / 12 * curvature}, field, "from v = Mx²/2EI")


def _patch(rig: Rig, load: Mapping[str, float], field: Floats, source: str) -> Iterator[Sample]:
    nodes = {f"n{index}": (_COS * x, _SIN * x) for index, x in enumerate(_PLACES.tolist())}
    model = frames.chain(
        nodes, [1] * (len(nodes) - 1), SECTIONS["rectangle"], E,
        [{"node": list(nodes)[-1], **load}], control="load", until={"load_factor": 1},
    )  # fmt: skip
    moved = frames.solve(rig, model, "the patch").displacements
    found = np.array([[moved[node][it] for it in model.freedoms] for node in nodes])
    errors = np.abs(found - field) / (_SMALL * np.array([_PLACES[-1], _PLACES[-1], 1]))
    at = np.unravel_index(np.argmax(errors), errors.shape)
    what = f"{model.freedoms[at[1]]} at {_PLACES[at[0]]:g} along the patch"
    yield Sample(what, float(found[at]), float(field[at]), float(errors[at]), source)
