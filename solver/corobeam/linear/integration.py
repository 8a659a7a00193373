"""Integrating a member's loads into its forces, and those into its deflections and stresses."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import PPoly

from corobeam.arrays import Floats, Integers
from corobeam.linear.curves import Curve, Curves, OuterStress, Places
from corobeam.linear.diagram import Diagram
from corobeam.linear.diagram_tables import LinearDiagrams
from corobeam.linear.stack import Stack
from corobeam.model.fields import linear_fields
from corobeam.model.model import Model
from corobeam.structure.frame import Frame
from corobeam.structure.loading import Loading, repeats

# A field is an array (members, pieces, _TERMS) of ascending powers of the distance from each
# piece's start.
_TERMS = 6


def diagram(solution: LinearDiagrams, name: str) -> Diagram:
    [breaks], fields = _integrated(solution, np.array([solution.frame.members[name]]))
    own = {field: it[0] for field, it in fields.items()}
    return with_stresses(solution.frame, name, own, breaks, breaks)


def stacks(solution: LinearDiagrams, names: Sequence[str]) -> Iterator[tuple[Integers, Stack]]:
    """The diagrams of these members, each stack with its members' places among them."""
    frame, alike = solution.frame, defaultdict(list)
    members = np.array([frame.members[it] for it in names])
    breaks = load_breaks(solution.loading, members, frame.prisms.length[members])
    counts = np.bincount(breaks.real.astype(int))
    for place in np.argsort(members).tolist():
        alike[counts[members[place]], _kind(frame.model, names[place])].append(place)
    for group in alike.values():
        yield np.array(group), _stack(solution, [names[it] for it in group], members[group])


def _stack(solution: LinearDiagrams, names: Sequence[str], members: Integers) -> Stack:
    breaks, fields = _integrated(solution, members)
    curves = _curves(
        solution.frame, names, fields, lambda it: Curves(it.reshape(-1, _TERMS).T[::-1], breaks)
    )
    return Stack(solution.frame.prisms.length[members], breaks, curves)


def _integrated(solution: LinearDiagrams, members: Integers) -> tuple[Floats, dict[str, Floats]]:
    """The breaks and fields of members, in ascending order, that each have as many pieces."""
    frame, loading, prisms = solution.frame, solution.loading, solution.frame.prisms
    L, count = prisms.length[members], len(members)
    where = load_breaks(loading, members, L)
    q, jumps = piece_loads(loading, where)
    q, jumps = q.reshape(3, count, -1, _TERMS), jumps.reshape(6, count, -1)
    breaks = where.imag.reshape(count, -1).copy()
    widths = np.diff(breaks)[..., None] ** np.arange(_TERMS)

    def integral(rate: Floats, start: Floats, steps: Floats | float = 0.0) -> Floats:
        field = np.zeros_like(rate)
        field[..., 1:] = rate[..., :-1] / np.arange(1, _TERMS)
        gains = np.zeros(rate.shape[:2])
        gains[:, 1:] = np.sum(field * widths, axis=2)[:, :-1]
        field[..., 0] = start[:, None] + np.cumsum(gains + steps, axis=1)
        return field

    forces, moves = np.zeros((6, count)), np.zeros((2, 6, count))
    forces[frame.freedoms] = solution.start_forces[members].T
    moves[:, frame.freedoms] = np.moveaxis(solution.end_displacements[members], 0, 2)
    strain, curvature = loading.strains[members].T[..., None, None] * (np.arange(_TERMS) == 0)
    axial = prisms.axial[members, None, None]
    bending, shear = (it[members].T[..., None, None] for it in (prisms.bending, prisms.shear))
    f = {"N": integral(-q[0], forces[0], -jumps[0]), "T": integral(0 * q[0], forces[3], -jumps[3])}
    f["axial_displacement"] = integral(f["N"] * axial + strain, moves[0, 0])
    # A positive rotation about z lifts the member in y; one about y lowers it in z.
    for plane, (y, z, sign) in enumerate((("y", "z", 1), ("z", "y", -1))):
        V = f[f"V{y}"] = integral(q[1 + plane], forces[1 + plane], jumps[1 + plane])
        M = f[f"M{z}"] = integral(sign * V, forces[5 - plane], -jumps[5 - plane])
        slope = integral(sign * M * bending[plane] + curvature * (z == "z"), np.zeros(count))
        slip, (start, end) = V * shear[plane], moves[:, 1 + plane]
        reached = np.sum(integral(slope - slip, start)[:, -1] * widths[:, -1], axis=1)
        slope[..., 0] += ((end - reached) / L)[:, None]
        f[f"deflection_{y}"], f[f"rotation_{z}"] = integral(slope - slip, start), sign * slope
    return breaks, f


def with_stresses(
    frame: Frame, name: str, fields: dict[str, Floats], knots: Floats, breaks: Floats
) -> Diagram:
    """From one member's forces and displacements, on the pieces between `knots`."""

    def curve(field: Floats) -> PPoly:
        return PPoly.construct_fast(np.ascontiguousarray(field[0].T[::-1]), knots)

    index, prisms = frame.members[name], frame.prisms
    curves = _curves(frame, [name], {field: it[None] for field, it in fields.items()}, curve)
    return Diagram(float(prisms.length[index]), prisms.axes[index], breaks, curves)


def _kind(model: Model, name: str) -> tuple[tuple[str, ...], bool, bool]:
    """A member's fields, whether it is a truss bar, and whether its outline is round."""
    member = model.members[name]
    section = model.sections[member.section].properties
    fields = linear_fields(member, section, model.in_space)
    return fields, member.type == "truss", any(it.round for it in section.solids)


def _curves(
    frame: Frame, names: Sequence[str], fields: dict[str, Floats], curve: Callable[[Floats], Curve]
) -> dict[str, Curve | OuterStress[Curve]]:
    """All that members of one kind have, from forces and displacements by their names in space."""
    f, model = dict(fields), frame.model
    wanted, truss, is_round = _kind(model, names[0])
    sections = [model.sections[model.members[it].section].properties for it in names]

    def of(constant: str) -> Floats:
        return np.array([getattr(it, constant) for it in sections], float)[:, None, None]

    f["shear_stress_y"] = f["Vy"] * of("shear_stress")
    f["shear_stress_z"] = f["Vz"] * of("shear_stress_z")
    f["torsion_stress"] = f["T"] * of("torsion_stress")
    mean = f["N"] / of("area")
    about_z = about_y = np.zeros_like(mean)
    if not truss:
        about_z = f["Mz"] * of("depth") / (2 * of("inertia"))
        about_y = f["My"] * of("width") / (2 * of("inertia_y"))
    f["stress_top"], f["stress_bottom"] = mean - about_z, mean + about_z
    f |= {"V": f["Vy"], "M": f["Mz"], "shear_stress": f["shear_stress_y"]}
    f |= {"deflection": f["deflection_y"], "rotation": f["rotation_z"]}
    stresses = curve(mean), curve(about_z), curve(about_y), is_round
    outer = {"stress_max": OuterStress(*stresses, 1), "stress_min": OuterStress(*stresses, -1)}
    return {field: outer[field] if field in outer else curve(f[field]) for field in wanted}


def load_breaks(loading: Loading, members: ArrayLike, lengths: ArrayLike) -> Places:
    """The members' ends, and where their loads change."""
    lines, points = loading.lines, loading.points
    spread, pointed = np.isin(lines.piece, members), np.isin(points.piece, members)
    stretches = lines.piece[spread, None] + 1j * lines.span[spread]
    ends = np.add(members, np.multiply.outer([0, 1j], lengths))
    at_points = points.piece[pointed] + 1j * points.at[pointed]
    return np.unique(np.concatenate([ends.ravel(), stretches.ravel(), at_points]))


def piece_loads(loading: Loading, breaks: Places) -> tuple[Floats, Floats]:
    """The three line loads on each piece between a member's breaks, and the six jumps before it."""
    lines, points, members = loading.lines, loading.points, breaks.real.astype(int)
    mine = np.isin(lines.piece, members)
    span, intensity = lines.span[mine], lines.q[mine]
    first, last = np.searchsorted(breaks, lines.piece[mine] + 1j * span.T)
    line, step = repeats(last - first)
    piece, slope = first[line] + step, np.diff(intensity, axis=1)[line, 0] / np.diff(span)[line]
    q, jumps = np.zeros((len(breaks), 3, _TERMS)), np.zeros((len(breaks), 6))
    beyond = breaks.imag[piece] - span[line, 0]
    np.add.at(q[..., 0], piece, intensity[line, 0] + slope * beyond[:, None])
    np.add.at(q[..., 1], piece, slope)
    inside = np.isin(points.piece, members) & (points.at > 0)
    loaded = np.searchsorted(breaks, points.piece[inside] + 1j * points.at[inside])
    np.add.at(jumps, loaded, points.forces[inside])
    starts = np.flatnonzero(members[:-1] == members[1:])
    return q[starts].swapaxes(0, 1), jumps[starts].T
