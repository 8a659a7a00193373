"""Where a mesh's fibres are, and how far they have yielded, for drawing."""

import numpy as np
from numpy.typing import NDArray

from corobeam.arrays import Flags, Floats
from corobeam.compiled import compiled_in_place, uint
from corobeam.elements.bar import Bar
from corobeam.elements.formulation import Formulation
from corobeam.path.blocks import Blocks, History


class Fibres:
    """Those of each block whose state has an entry per fibre, with ε̄ as its last."""

    def __init__(self, blocks: Blocks, in_space: bool) -> None:
        self._width = 3 + in_space
        self._blocks = {
            index: (rows, block)
            for index, (rows, block) in enumerate(blocks)
            if block.material.plastic
            and np.shape(blocks.initial[index])[:-1]
            == (len(rows), np.shape(block.xi)[-1], len(_places(block)))
        }
        self._count = sum(blocks.initial[index][..., -1].size for index in self._blocks)
        self._strains = np.empty(self._count, np.float32)

    def places(self) -> Floats:
        """Each one's element, x/L, y over half the depth, and in space z likewise."""
        tables = [np.zeros((0, self._width))]
        for rows, block in self._blocks.values():
            columns = rows[:, None, None], np.atleast_2d(block.xi)[..., None], *_places(block).T
            grid = np.broadcast_arrays(*columns[: self._width])
            tables.append(np.reshape(grid, (self._width, -1)).T)
        return np.concatenate(tables)

    def plastic_strains(self, history: History) -> tuple[Flags, NDArray[np.float32]]:
        """Whether each has yielded, and ε̄ of those that have."""
        yielded, seen, kept = np.empty(self._count, bool), 0, 0
        for index in self._blocks:
            seen, kept = _pack(
                yielded, self._strains, seen, kept, np.asarray(history[index], float)
            )
        return yielded, self._strains[:kept].copy()


@compiled_in_place
def _pack(
    yielded: Flags, strains: NDArray[np.float32], seen: int, kept: int, state: Floats
) -> tuple[int, int]:
    """Go on from the `seen` fibres, of which `kept` have yielded."""
    for e in range(state.shape[0]):
        for p in range(state.shape[1]):
            for s in range(state.shape[2]):
                strains[uint(kept)] = strain = np.float32(state[e, p, s, -1])
                yielded[uint(seen)] = strain != 0
                seen, kept = seen + 1, kept + (strain != 0)
    return seen, kept


def _places(block: Formulation) -> Floats:
    """Each fibre's y and z, over half the depth and half the width."""
    section = block.section
    if isinstance(block, Bar) and not section.residual_stress:
        return np.zeros((1, 2))
    places = section.fibres[:, :2] if block.in_space else np.outer(section.layers[0], [1, 0])
    return np.asarray(places / [section.depth / 2, section.width / 2])
