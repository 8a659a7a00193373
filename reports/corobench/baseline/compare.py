"""Old rows against new ones."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping

from corobeam import Model
from corobench.baseline.places import places, steepness
from corobench.baseline.snapshot import Rows
from corobench.case.scales import scales
from corobench.case.settings import is_plastic
from corobench.judge.drift import Change
from corobench.judge.records import Run

# Each is a share of a quantity's range. Another first step moves the catalogue's elastic paths by
# 4e-8, and its plastic ones by 3e-5, or 4e-4 where they are steep.
LINEAR, ELASTIC, PLASTIC = 1e-8, 1e-6, 1e-4


def tolerance(model: Model) -> float:
    return LINEAR if model.analysis.type == "linear" else PLASTIC if is_plastic(model) else ELASTIC


def ranges(rows: Rows, model: Model) -> dict[str, float]:
    """Each quantity's largest magnitude: its range, with the unloaded state counted in."""
    own: dict[str, float] = defaultdict(float)
    for row in rows.values():
        for name, value in row.items():
            own[name] = max(own[name], abs(value) if math.isfinite(value) else 0.0)
    return scales(own, model)


def changes(variant: str, old: Rows, new: Rows, run: Run) -> Iterator[Change]:
    """Every value that both have."""
    model, result = run.model, run.result
    sizes, share = ranges(old, model), tolerance(model)
    # The error of plastic steps lies across the path, and is magnified where that is steep.
    magnified = places(model, result) if is_plastic(model) else []
    shares = {place.name: share * steepness(result, place) for place in magnified}
    for place, row in old.items():
        for name, before in row.items():
            if name in new.get(place, ()):
                after, allowed = new[place][name], shares.get(place, share)
                yield Change(variant, place, name, before, after, sizes[name], allowed)


def lacking(some: Mapping[str, Rows], other: Mapping[str, Rows], article: str) -> Iterator[str]:
    """The variants, rows and columns that only the other side has, each after "no" or "the"."""
    for variant, rows in other.items():
        of = f" of variant {variant!r}" if variant else ""
        if variant not in some:
            if rows:
                yield f"{'nothing' if article == 'no' else 'all'}{of or ' of the main model'}"
            continue
        columns = defaultdict(list)
        for place, row in rows.items():
            if place not in some[variant]:
                yield f"{article} row {place!r}{of}"
                continue
            for name in (name for name in row if name not in some[variant][place]):
                columns[name].append(place)
        for name, (place, *others) in columns.items():
            more = f" and {len(others)} more" if others else ""
            yield f"{article} column {name!r} in row {place!r}{more}{of}"
