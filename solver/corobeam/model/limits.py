"""How large a model may be. Each limit is checked before the memory is spent."""

from collections.abc import Iterator, Mapping
from typing import Any

from corobeam.model.analysis import Analysis
from corobeam.model.draft import Draft, entry, sound
from corobeam.model.parts import Member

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
    counts = {name: _elements(it) for name, it in meshed.items()}
    elements = sum(counts.values())
    fibres = sum(counts[name] * _fibres(draft, analysis, it) for name, it in meshed.items())
    spread = [(it, it.member) for it in draft.loads if it and it.at is None and it.member in meshed]
    loaded = sum(counts[on] for it, on in spread if it.q is not None)
    on_chords = sum(counts[on] for _, on in spread if meshed[on].through)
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


def _elements(member: Member) -> int:
    """A truss bar is one element. A number that no beam could have is refused in it too."""
    return 1 if member.type == "truss" and member.elements <= MAX_ELEMENTS else member.elements


def _fibres(draft: Draft, analysis: Analysis, member: Member) -> int:
    """The Gauss points that can yield in one element."""
    section = entry(draft.sections, member.section)
    material = entry(draft.materials, member.material)
    if not (section and material and material.plastic):
        return 0
    if member.type == "truss":
        return 1
    layers = across = section.points
    if section.residual_stress:
        layers, across = len(section.properties.layers[0]), 2
    in_space = len(entry(draft.nodes, member.nodes[0]) or ()) > 2
    along = analysis.points_along or (7 if analysis.formulation == "force-based" else 2)
    return along * layers * (across if in_space else 1)
