"""How large a model may be. Each limit is checked before the memory is spent."""

from collections.abc import Iterator, Mapping
from typing import Any

from corobeam.model.analysis import Analysis
from corobeam.model.draft import Draft, entry, sound

MAX_ENTRIES = 500_000
MAX_ELEMENTS = 20_000
MAX_FIBRES = 2_000_000
MAX_LOADED_ELEMENTS = 1_000_000
MAX_LOADED_CHORDS = 200_000


def long_tables(keys: Mapping[str, Any]) -> Iterator[str]:
    for key, table in keys.items():
        if isinstance(table, dict | list | tuple) and len(table) > MAX_ENTRIES:
            yield f"{key}: {len(table):,} entries are past the limit of {MAX_ENTRIES:,}; use fewer"


def large_mesh(draft: Draft, analysis: Analysis) -> Iterator[str]:
    linear = analysis.type == "linear"  # Only its arcs have a mesh.
    meshed = {name: it for name, it in sound(draft.members) if it.through or not linear}
    if not meshed:
        return
    elements = fibres = 0
    along = analysis.points_along or (7 if analysis.formulation == "force-based" else 2)
    for member in meshed.values():
        elements += member.elements
        section = entry(draft.sections, member.section)
        material = entry(draft.materials, member.material)
        if section and material and material.plastic:
            points = section.points
            across = 1 if len(entry(draft.nodes, member.nodes[0]) or ()) < 3 else points
            if section.residual_stress:
                points, across = len(section.properties.layers[0]), min(across, 2)
            points *= across if member.type == "beam" else 1
            fibres += member.elements * points * along
    spread = [(it, meshed.get(it.member or "")) for it in draft.loads if it and it.at is None]
    loaded = sum(on.elements for it, on in spread if on and it.q is not None)
    on_chords = sum(on.elements for _, on in spread if on and on.through)
    loaded += elements * sum(bool(it and it.gravity) for it in draft.loads)
    for key, count, what, limit in (
        ("members", elements, "elements" + " in arcs" * linear, MAX_ELEMENTS),
        ("sections", fibres, "Gauss points", MAX_FIBRES),
        ("loads", loaded, "loads on elements", MAX_LOADED_ELEMENTS),
        ("loads", on_chords, "loads on the chords of arcs", MAX_LOADED_CHORDS),
    ):
        if count > limit:
            yield (
                f"{key}: there are {count:,} {what}, and the limit for a {analysis.type} "
                f"analysis is {limit:,}; use fewer"
            )
            return
