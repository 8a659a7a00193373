"""The features that the adapters have in common, and declining those that a program lacks."""

from collections.abc import Mapping

from corobench.adapters.protocol import Json, Unsupported

#: Every adapter translates these, or declines them with a reason of its own. For the last row it
#: has `plain.plainly`, and the loads in `derived`.
COMMON = (
    *("plane", "linear", "buckling", "path", "trusses", "hinges", "springs", "inclined-supports"),
    *("member-loads", "constant-loads", "stages", "small-geometry"),
    *("arcs", "bows", "releases", "end-springs", "shear-modulus", "self-weight"),
)
IN_SPACE = ("space", "orientation", "space-path", "space-buckling", "forks")


def decline(job: Json, reasons: Mapping[str, str]) -> None:
    """Raises `Unsupported` for the first of these features that the job has."""
    for feature, reason in reasons.items():
        if feature in job["features"]:
            raise Unsupported(reason)
