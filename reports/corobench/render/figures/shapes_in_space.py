"""Deformed meshes in space: over their shadows in a view that suits them, and along each axis."""

from collections.abc import Iterator, Mapping

import numpy as np

from corobench.render.figures.dimensions import draw_triad
from corobench.render.figures.geometry import thinning
from corobench.render.figures.joints import joint
from corobench.render.figures.mesh_parts import draw_slips, node_points
from corobench.render.figures.palette import BLUE, FAINT, GREEN, PURPLE, SKY, VERMILION
from corobench.render.figures.rods import Pose, Rods
from corobench.render.figures.shapes import dot_size
from corobench.render.figures.sketch import Sketch, View
from corobench.render.figures.strain_scale import StrainScale
from corobench.render.figures.supports import draw_moved_supports
from corobench.render.figures.viewpoint import Viewpoint
from corobench.series import Floats

_FLOOR, _SHADOW = "#f3f4f6", "#a3abb6"
# Shares of the frame's size: the floor's margin, and a mode's largest translation.
_MARGIN, _MODE = 0.06, 0.13
# The shadows of more members than this hide more than they show.
_MOST_SHADOWS = 8
_ARROW = 0.36  # inches
# In inches, for a plan or an elevation: to the right, up, and to the front.
_ROOM = (2.7, 2.2, 2.5)
_LOOKS = ((GREEN, "-."), (PURPLE, ":"), (VERMILION, "--"), (BLUE, "-"))


class Scene:
    """Some states, each with its magnification, as seen from one place over one floor."""

    def __init__(self, rods: Rods, factors: Mapping[int, float]) -> None:
        self.rods, self.model = rods, rods.parts.model
        self.poses = {state: rods.pose(state, factor) for state, factor in factors.items()}
        centres = np.array([it.centres for it in self.poses.values()])
        tangents = np.array([it.axes[:, 0] for it in self.poses.values()])
        self.viewpoint = Viewpoint.best(self.model, tangents, centres - rods.rest.centres)
        self._every = np.concatenate([rods.rest.centres, *centres])
        self.shadows = len(rods.members) <= _MOST_SHADOWS

    def floor(self, every: Floats) -> Floats:
        """The corners of a level rectangle below these points."""
        upright, margin = self.viewpoint.upright, _MARGIN * self.rods.size
        level = every @ upright.T
        (left, low, back), (right, _, front) = level.min(0) - margin, level.max(0) + margin
        low -= max(self.rods.halves.max() - margin / 2, 0) if self._hangs(every) else -margin
        corners = [[left, low, back], [right, low, back], [right, low, front], [left, low, front]]
        return np.asarray(corners @ upright)

    def _hangs(self, every: Floats) -> bool:
        """Whether the frame does not stand on its lowest points, as three supports there would."""
        up = self.viewpoint.upright[1]
        feet = np.array([self.model.nodes[it] for it in self.model.supports]) @ up
        return bool(np.sum(feet - (every @ up).min() < 0.01 * self.rods.size) < 3)

    @property
    def note(self) -> str:
        remarks = {
            f"Grey lines are the frame at rest{', and shadows on a floor' * self.shadows}.": True,
            "A ribbon along each beam shows how its sections turn"
            + ", and they are drawn enlarged" * self.rods.enlarged
            + ".": self.rods.ribbons,
        }
        return " ".join(words for words, applies in remarks.items() if applies)

    def states(self, scale: StrainScale | None = None) -> list[str]:
        """A drawing of each. Two fit in a row of the page."""
        floor = self.floor(self._every)
        every = np.concatenate([self._every, floor]) if self.shadows else self._every
        view = View(every, 3.9, 2.7, self.viewpoint.upright, self.viewpoint.axes)
        drawn = []
        for state, pose in self.poses.items():
            sketch = Sketch()
            sketch.cover(view(every))
            draw_triad(sketch, view, sketch.extent()[0] + 0.1j - 0.3)
            if self.shadows:
                self._draw_shadows(sketch, view, pose, floor)
            self._draw_lines(sketch, view, self.rods.rest, FAINT, 1.2)
            moves = view(pose.points - self.rods.rest.points)
            moved = dict(zip(self.model.nodes, moves, strict=False))
            draw_moved_supports(sketch, self.model, view, 0.1 * thinning(self.model), moved)
            self._draw_frame(sketch, view, state, pose)
            self._draw_followers(sketch, view, state, pose)
            if scale:
                self._draw_fibres(sketch, view, state, pose, scale)
            drawn.append(sketch.svg())
        return drawn

    def elevations(self, labels: Mapping[int, str]) -> Iterator[tuple[str, str]]:
        """(caption, SVG) of all the states together along each global axis, to one scale."""
        upright, looks = self.viewpoint.upright, _LOOKS[-len(self.poses) :]
        for title, azimuth, elevation in (("Front", 0, 0), ("Side", 90, 0), ("Plan", 0, 90)):
            axes = Viewpoint(upright, azimuth, elevation).axes.round(9)
            view, sketch = View(self._every, 1, 1, upright, axes), Sketch()
            view.scale = 1 / np.max(np.ptp(self._every @ upright.T, axis=0) / _ROOM)
            self._draw_lines(sketch, view, self.rods.rest, FAINT, 2.0)
            for (state, pose), (colour, dash) in zip(self.poses.items(), looks, strict=True):
                self._draw_lines(sketch, view, pose, colour, 1.3, dash)
                if title == "Plan":
                    sketch.explain_line(labels[state], colour, 1.3, dash)
            sketch.dots(view([self.model.nodes[it] for it in self.model.supports]), 3)
            draw_triad(sketch, view, sketch.extent()[0] - 0.3 - 0.1j)
            sketch.draw_key(2.4)
            yield f"{title}, along {'xyz'[np.abs(axes).argmin()]}", sketch.svg()

    def _draw_lines(
        self, sketch: Sketch, view: View, pose: Pose, colour: str, width: float, dash: str = "-"
    ) -> None:
        centres, width = view(pose.centres), round(width * thinning(self.model), 2)
        for own in self.rods.members.values():
            sketch.line(centres[own], colour, width, dash)

    def _draw_shadows(self, sketch: Sketch, view: View, pose: Pose, floor: Floats) -> None:
        up, on_floor = self.viewpoint.upright[1], floor[0]
        sketch.area(view(floor), _FLOOR, _FLOOR)

        def cast(points: Floats) -> Floats:
            return np.asarray(points - np.outer((points - on_floor) @ up, up))

        for it, colour, dash in ((self.rods.rest, FAINT, "--"), (pose, _SHADOW, "-")):
            self._draw_lines(sketch, view, it._replace(centres=cast(it.centres)), colour, 0.9, dash)
        nodes = pose.points[: len(self.model.nodes)]
        for ends in zip(view(nodes), view(cast(nodes)), strict=True):
            sketch.line(ends, _SHADOW, 0.7, ":")

    def _draw_frame(self, sketch: Sketch, view: View, state: int, pose: Pose) -> None:
        rods, parts = self.rods, self.rods.parts
        centres, spokes = view(pose.centres), view(rods.spokes(pose))
        for name in rods.ribbons:
            own = rods.members[name]
            line, half = centres[own], spokes[own, rods.wide(name)]
            sketch.area(np.append(line + half, (line - half)[::-1]), SKY, SKY, 0.4)
            for place in rods.ribs(name):
                sketch.line(centres[place] + rods.outline(name) @ spokes[place], BLUE, 0.6)
        weight = round(1.4 * thinning(self.model), 2)
        for name, own in rods.members.items():
            slack = parts.slack[state, parts.elements[name][0]]
            sketch.line(centres[own], BLUE, *((0.9, "--") if slack else (weight, "-")))
        draw_slips(sketch, view(pose.points)[parts.links])

    def _draw_followers(self, sketch: Sketch, view: View, state: int, pose: Pose) -> None:
        model, rods = self.model, self.rods
        for load in (model.loads[it] for it in rods.parts.followers):
            sense = 1 if load.constant else np.sign(rods.parts.result.path["load_factor"][state])
            if load.node is not None and (size := sense * np.linalg.norm(load.forces[:3])):
                place = self._rigidly_at(load.node)
                force = rods.rest.axes[place] @ load.forces[:3] @ pose.axes[place] / size
                at = view(pose.points[node_points(model)[load.node]])
                tail = at - _ARROW * view(force) / view.scale
                sketch.arrow([tail, at], VERMILION, 1.1, 0.09, hollow=True)
            elif load.member is not None:
                own, length = rods.members[load.member], model.centre_line(load.member).length
                x, q = np.transpose(load.profile(length))
                some = np.linspace(0, len(own) - 1, 13)[1::2].round().astype(int)
                sizes = np.interp(some * length / (len(own) - 1), x, q, 0, 0) / (abs(q).max() or 1)
                ways = pose.axes[own[0] + some, 1 + (load.direction == "transverse-z")]
                arrows = _ARROW / 2 * sense * sizes * view(ways) / view.scale
                for foot, arrow in zip(view(pose.centres[own[0] + some]), arrows, strict=True):
                    if abs(arrow) > 0.07:
                        sketch.arrow([foot - arrow, foot], VERMILION, 0.7, 0.07, hollow=True)

    def _rigidly_at(self, node: str) -> int:
        """A place that turns with the node. The solver refuses a follower where there is none."""
        found = [
            (bool(joint(self.model, name, node).yielding), self.rods.members[name][-end])
            for name, it in self.model.members.items()
            for end, own in enumerate(it.nodes)
            if own == node and it.type == "beam"
        ]
        return min(found)[1]

    def _draw_fibres(
        self, sketch: Sketch, view: View, state: int, pose: Pose, scale: StrainScale
    ) -> None:
        rods, fibres = self.rods, self.rods.shapes.fibres[scale.fibres]
        places, every = rods.places(fibres), np.arange(len(pose.centres))
        lines = view(pose.centres), *view(rods.spokes(pose)).T
        centre, y, z = (np.interp(places, every, it) for it in lines)
        spots, bands = centre + y * fibres[:, 2] + z * fibres[:, 3], scale.bands(state)
        for band, colour in enumerate(scale.colours):
            if band in bands:
                sketch.dots(spots[bands == band], dot_size(rods.shapes), colour, "none")


def modes(rods: Rods) -> Scene:
    every = range(len(rods.shapes.translations))
    return Scene(rods, {it: _MODE / rods.movement(slice(it, it + 1)) for it in every})
