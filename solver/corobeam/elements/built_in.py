"""The built-in formulations by name."""

from corobeam.elements.beams_in_space import BernoulliInSpace, ShallowArchInSpace, TimoshenkoInSpace
from corobeam.elements.bernoulli import Bernoulli, ShallowArch
from corobeam.elements.force_based import ForceBased
from corobeam.elements.formulation import Formulation
from corobeam.elements.plastic_hinge.element import PlasticHinge
from corobeam.elements.timoshenko import Timoshenko

BUILT_IN: dict[str, type[Formulation]] = {
    "bernoulli": Bernoulli,
    "shallow-arch": ShallowArch,
    "timoshenko": Timoshenko,
    "force-based": ForceBased,
    "plastic-hinge": PlasticHinge,
}
IN_SPACE: dict[str, type[Formulation]] = {
    "bernoulli": BernoulliInSpace,
    "shallow-arch": ShallowArchInSpace,
    "timoshenko": TimoshenkoInSpace,
}
