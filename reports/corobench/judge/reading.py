"""Reading a quantity off a result."""

import math

from corobeam import Result
from corobench.case.quantity import Quantity
from corobench.series import Floats, crossing, value_at


class Absent(Exception):
    """The result has no such value. The message says why."""


def series(quantity: Quantity, result: Result) -> Floats:
    if quantity.name not in result.path:
        raise Absent(f"the results have no {quantity.name}")
    return quantity.factor * result.path[quantity.name]


def value(quantity: Quantity, result: Result) -> float:
    """At the quantity's own place on the path, or else in the final state."""
    if quantity.point and quantity.full_name in result.path:  # a column of another program's
        return quantity.factor * float(result.path[quantity.full_name][-1])
    if quantity.point == "buckling":
        if quantity.number > len(result.buckling_factors):
            raise Absent(f"the results have no {quantity.full_name}")
        return quantity.factor * float(result.buckling_factors[quantity.number - 1])
    if not result.path:
        return quantity.factor * _of_linear(quantity.name, result)
    if quantity.frame:
        hinge = result.plastic_hinges[_hinge(quantity, result)]
        place = quantity.frame.centre_line(hinge.member).points(hinge.distance)
        return quantity.factor * float(place["xy".index(quantity.name)])
    values = series(quantity, result)
    return value_at(values, index(quantity, result))


def finite_value(quantity: Quantity, result: Result) -> float:
    if not math.isfinite(found := value(quantity, result)):
        raise Absent(f"{quantity.label} is {found}".replace(" is nan", " is NaN"))
    return found


def index(quantity: Quantity, result: Result) -> float:
    """Where on the path the quantity is read."""
    if quantity.at:
        place, goal = quantity.at
        found = crossing(series(place, result), goal)
        if found is None:
            raise Absent(f"the path does not reach {place.text} = {goal:g}")
        return found
    if quantity.point in ("", "max", "min"):
        bare = series(quantity, result) / quantity.factor
        if not quantity.point:
            return len(bare) - 1
        return int(bare.argmax() if quantity.point == "max" else bare.argmin())
    if quantity.point == "hinge":
        return result.plastic_hinges[_hinge(quantity, result)].step
    steps = [point.step for point in result.critical_points if point.kind == quantity.point]
    steps = list(result.stage_ends) if quantity.point == "stage" else steps
    if quantity.number > len(steps):
        raise Absent(f"the path has no {quantity.point}{quantity.number}")
    return steps[quantity.number - 1]


def _hinge(quantity: Quantity, result: Result) -> int:
    """Its index in the result's list."""
    if quantity.number > len(result.plastic_hinges):
        raise Absent(f"the path has no hinge{quantity.number}")
    return quantity.number - 1


def _of_linear(name: str, result: Result) -> float:
    owner, _, keyword = name.rpartition(".")
    for nodal in (result.displacements, result.reactions):
        if keyword in nodal.get(owner, ()):
            return nodal[owner][keyword]
    head, _, place = name.rpartition("@")
    member, _, field = head.rpartition(".")
    if member not in result.diagrams:
        ends = result.end_forces.get(member, {})
        if field in ends.get(place, ()):
            return ends[place][field]
        raise Absent(f"the results have no {name}")
    diagram = result.diagrams[member]
    if place in ("min", "max", "peak"):
        (_, least), (_, greatest) = diagram.extremes(field)
        return {"min": least, "max": greatest, "peak": max(-least, greatest)}[place]
    return float(diagram.at(field, float({"start": 0, "end": diagram.length}.get(place, place))))
