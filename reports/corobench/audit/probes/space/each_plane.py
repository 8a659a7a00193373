"""A probe of plane elements, on each plane of bending of an element in space."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any

from corobench.audit.probes.rig import Rig
from corobench.audit.records import Sample, Stopped
from corobench.subjects.planes import PLANES


def in_each_plane(probe: Callable[[Rig], Iterable[Any]], rig: Rig) -> Iterator[Any]:
    for plane in PLANES:
        try:
            for it in probe(replace(rig, plane=plane)):
                if isinstance(it, Sample):
                    yield replace(it, what=f"in the {plane} plane, {it.what}")
                else:
                    yield replace(it, title=f"{it.title} in {plane}")
        except Stopped as reason:
            raise Stopped(f"in the {plane} plane, {reason}") from None
