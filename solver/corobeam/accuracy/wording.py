"""How a mesh's error is told, and how to tell a user which elements to set."""

import numpy as np

from corobeam.accuracy.meshes import divisions, fits, remeshed
from corobeam.accuracy.scales import Gap
from corobeam.arrays import Integers
from corobeam.model.model import Model
from corobeam.remarks.wording import listed

TOO_FEW, UNMEASURED = "the mesh has too few elements", "the mesh's error could not be measured"
# Nobody sets more members than this one by one, unless the limits leave no other way.
_MOST_NAMED = 12


def advice(model: Model, counts: Integers) -> str:
    """What to set to get a mesh that is at least as fine as this one."""
    names, own = np.array(list(model.members), object), divisions(model)
    changed, most = counts > own, int(counts[counts > own].max())
    if changed.sum() > _MOST_NAMED and fits(remeshed(model, np.maximum(own, most))):
        return f"set elements = {most} in every beam" + " that has fewer" * bool(own.max() > most)
    return "set " + ", and ".join(
        f"elements = {count} in {listed('member', names[changed & (counts == count)], 40)}"
        for count in np.unique(counts[changed])[::-1]
    )


def none_within(tolerance: float, reason: Exception) -> str:
    return f"no mesh was found that is within {percent(tolerance)}, as {reason}"


def said(gap: Gap, *, at_least: bool = False) -> str:
    lesser = abs(gap.limit.value) <= 0.9 * gap.limit.scale
    return (
        f"{gap.name} is {'beyond ' * at_least}{gap.value:.4g} where finer meshes tend to "
        f"{gap.limit.value:.4g}, an error of {'over ' * at_least}{percent(gap.error)}"
        f"{' of the largest of its kind' * lesser}"
    )


def percent(share: float) -> str:
    return f"{100 * share:,.0f} %" if share >= 0.0995 else f"{100 * share:.2g} %"
