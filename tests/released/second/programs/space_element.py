"""An elastic beam in space: corobench audit space_element.py:SpaceElement"""

import numpy as np

import corobeam


class SpaceElement(corobeam.Formulation):
    """Linear in q = (ū, θ̄z₁, θ̄z₂, twist, θ̄y₁, θ̄y₂), so `second_order` changes nothing."""

    in_space = True
    plastic = False

    def respond(self, q, state):
        section, E, G = self.section, self.material.E, self.material.G
        kL, cubic = np.zeros((6, 6)), np.array([[4, 2], [2, 4]])
        kL[0, 0] = E * section.area
        kL[1:3, 1:3] = E * section.inertia * cubic
        kL[3, 3] = G * section.torsion_constant
        kL[4:, 4:] = E * section.inertia_y * cubic
        k = kL / self.lengths[:, None, None]
        return np.einsum("eij,ej->ei", k, q), k, state
