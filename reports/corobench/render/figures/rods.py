"""The members of a mesh in space, as curves with a section that turns along them."""

import math
from typing import NamedTuple

import numpy as np
from scipy.spatial.transform import Rotation

from corobeam import Model, Shapes
from corobench.render.figures.mesh_parts import MeshParts
from corobench.render.figures.shapes import enlargement
from corobench.series import Floats

# The least depth plus width that is drawn: shares of the frame's size, and of a usual beam.
_OF_FRAME, _OF_BEAM = 0.085, 0.16
# A rotation of one radian is as easily seen as a translation of this share of the frame's size.
_RADIAN = 0.2
# For a frame of up to so many beams, the pieces in which each is drawn.
_PIECES = ((2, 32), (8, 16), (60, 6), (math.inf, 2))
_MOST_RIBBONS = 100
_OUTLINES = {
    "i-beam": np.array([[1, -1], [1, 1], [1, 0], [-1, 0], [-1, 1], [-1, -1]]),
    "round": np.exp(2j * np.pi * np.arange(13) / 12).view(float).reshape(-1, 2),
    "square": np.array([[1, 1], [1, -1], [-1, -1], [-1, 1], [1, 1]]),
}


class Pose(NamedTuple):
    """One state."""

    #: (places, 3), and (places, 3, 3) with the section's x, y and z as rows.
    centres: Floats
    axes: Floats
    #: The mesh's own points.
    points: Floats


class Rods:
    """Each member is drawn through some places, and `members` says which."""

    def __init__(self, parts: MeshParts, shapes: Shapes) -> None:
        self.parts, self.shapes, model = parts, shapes, parts.model
        self.size = float(np.ptp(shapes.coordinates, axis=0).max())
        beams = [name for name, it in model.members.items() if it.type == "beam"]
        pieces = next(count for most, count in _PIECES if len(beams) <= most)
        self.members: dict[str, range] = {}
        elements, shares, first = [], [], 0
        for name, own in parts.elements.items():
            each = math.ceil(pieces / len(own)) if model.members[name].type == "beam" else 1
            along = np.arange(each * len(own) + 1) / each
            elements.append(own[0] + np.minimum(along.astype(int), len(own) - 1))
            shares.append(own[0] + along - elements[-1])
            self.members[name] = range(first, first := first + len(along))
        self._element, self._xi = np.concatenate(elements), np.concatenate(shares)[:, None]
        self._axes = np.concatenate([_end_axes(model, *it) for it in parts.elements.items()])
        lengths = [model.centre_line(it).length for it in beams]
        least = min(_OF_FRAME * self.size, _OF_BEAM * float(np.median(lengths or [0])))
        #: (places, 2): half the depth and the width at which the section is drawn.
        self.halves, self.enlarged = np.zeros((first, 2)), False
        for name in beams:
            true = _dimensions(model, name)
            self.halves[self.members[name]] = true / 2 * max(1, least / true.sum())
            self.enlarged |= bool(least > true.sum())
        #: The beams that are drawn with their sections.
        self.ribbons = beams if len(beams) <= _MOST_RIBBONS else []
        self.rest = self.pose(0, 0.0)

    def pose(self, state: int, factor: float) -> Pose:
        """On Hermite's cubic. What is magnified is drawn as a small movement."""
        shapes, analysis = self.shapes, self.parts.model.analysis
        points = shapes.coordinates + factor * shapes.translations[state]
        ends, turns = points[shapes.elements], factor * shapes.rotations[state]
        bars, turns = np.isnan(turns).any(axis=2, keepdims=True), np.nan_to_num(turns)
        R = Rotation.from_rotvec(turns.reshape(-1, 3)).as_matrix().reshape(self._axes.shape)
        x, y, _ = np.moveaxis(self._axes @ R.mT, 2, 0)
        lengths = np.linalg.norm(np.diff(shapes.coordinates[shapes.elements], axis=1), axis=2)
        if factor != 1 or analysis.type == "buckling" or analysis.geometry == "small":
            x = self._axes[:, :, 0] + np.cross(turns, self._axes[:, :, 0])
        chords, e, xi = np.diff(ends, axis=1), self._element, self._xi
        first, last = np.where(bars, 0, lengths[..., None] * x - chords)[e].swapaxes(0, 1)
        chord = chords[e, 0]
        centres = ends[e, 0] + xi * (chord + (1 - xi) * ((1 - xi) * first - xi * last))
        x = _unit(chord + (1 - xi) * (1 - 3 * xi) * first + xi * (3 * xi - 2) * last)
        z = _unit(np.cross(x, (1 - xi) * y[e, 0] + xi * y[e, 1]))
        return Pose(centres, np.stack([x, np.cross(z, x), z], axis=1), points)

    def movement(self, states: slice) -> float:
        """The largest translation over the frame's size, or a rotation that is as easily seen."""
        turns = np.nan_to_num(np.abs(self.shapes.rotations[states])).max()
        return float(
            max(np.abs(self.shapes.translations[states]).max() / self.size, _RADIAN * turns)
        )

    @property
    def magnification(self) -> float:
        """1, unless the path moves too little to be seen."""
        largest = self.movement(slice(None))
        return enlargement(largest)

    def spokes(self, pose: Pose) -> Floats:
        """(places, 2, 3): from the centre to the section's faces, along y and along z."""
        return self.halves[..., None] * pose.axes[:, 1:]

    def wide(self, name: str) -> int:
        """Which spoke is the longer, along which a ribbon lies."""
        depth, width = self.halves[self.members[name][0]]
        return int(width > 1.01 * depth)

    def outline(self, name: str) -> Floats:
        """A section's corners, as multiples of the spokes."""
        model = self.parts.model
        shape = model.sections[model.members[name].section].shape
        return _OUTLINES.get(
            "round" if shape in ("circle", "tube") else shape or "", _OUTLINES["square"]
        )

    def ribs(self, name: str) -> list[int]:
        """The places at which a beam's section is outlined."""
        own, count = self.members[name], 8 if len(self.ribbons) <= 2 else 4
        count = count if len(self.ribbons) <= 12 else 0
        return [own[round(it)] for it in np.linspace(0, len(own) - 1, count + 1)] if count else []

    def places(self, fibres: Floats) -> Floats:
        """Where these fibres are, as places with a fraction."""
        keys = self._element + self._xi[:, 0] * (1 - 1e-9)
        inside = fibres[:, 0] + np.clip(fibres[:, 1], 0, 1 - 1e-6)
        return np.asarray(np.interp(inside, keys, np.arange(len(keys))))


def _end_axes(model: Model, name: str, elements: range) -> Floats:
    """(elements, 2, 3, 3) at rest. Those of an arc are its chords', and a bow tilts them."""
    line, cuts = model.centre_line(name), np.linspace(0, 1, len(elements) + 1)
    axes = line.axes(line.length * (cuts[1:] + cuts[:-1]) / 2)[:, None].repeat(2, axis=1)
    if bow := model.members[name].bow:
        slopes = np.pi / line.length * np.cos(np.pi * np.c_[cuts[:-1], cuts[1:]])
        axes[:, :, 0] += slopes[..., None] * (np.append(bow, 0)[:2] @ axes[0, 0, 1:])
    return axes


def _dimensions(model: Model, name: str) -> Floats:
    """Depth and width. With no shape, those of a rectangle with the same radii of gyration."""
    it = model.sections[model.members[name].section].properties
    given = np.array([it.depth, it.width])
    return np.where(np.isnan(given), np.sqrt(12 * np.r_[it.inertia, it.inertia_y] / it.area), given)


def _unit(vectors: Floats) -> Floats:
    lengths = np.linalg.norm(vectors, axis=-1, keepdims=True)
    return np.asarray(vectors / np.where(lengths, lengths, 1.0))
