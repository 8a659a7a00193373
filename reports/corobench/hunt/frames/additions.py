"""What real frames have beyond a textbook's, added to one that has been drawn."""

import math
import random
from collections.abc import Callable, Sequence
from functools import partial

from corobench.hunt.frames import changes
from corobench.hunt.frames.dice import Dice
from corobench.hunt.frames.frame import (
    Keys,
    analysis_of,
    chord,
    copied,
    in_space,
    is_beam,
    is_straight_beam,
    moves,
    short,
    tidied,
    translations,
)
from corobench.hunt.frames.traits import ADDITIONS, Traits, traits_of
from corobench.hunt.frames.validity import is_valid

# An arc's chords, where other beams have as many elements.
_CHORDS = 8
_NEEDS = {"gradient": "temperature", "loaded-slack": "tension-only"}
_ON_PATHS = {"bow", "first-order", "collapse-element"}
# An arc's rise over its span. None puts an end's tangent along an axis, as a quarter circle does.
_RISES = (0.08, 0.15, 0.3, 0.4, 0.7)
_STAYS = ((3, 0), (0, 3), (4, 3), (3, 4), (2, 2))


class Additions(Dice):
    """`keys` is the new frame. An addition that makes it invalid, or is avoided, is taken back."""

    def __init__(
        self, dice: random.Random, keys: Keys, ramp: float, avoided: Sequence[Traits]
    ) -> None:
        self._dice, self.keys, self._avoided = dice, keys, avoided
        self._linear, self._space = analysis_of(keys) == "linear", in_space(keys)
        own = traits_of(keys)
        apt = [
            name
            for name in ADDITIONS
            if name not in _ON_PATHS or "path" in own
            if not any(it <= own | {name} for it in avoided)
        ]
        density = ramp * self._pick((0.05, 0.15, 0.3))
        self._on = {name for name in apt if self._chance(density)} | {self._pick(apt or [""])}
        self._on |= {_NEEDS[name] for name in self._on if name in _NEEDS}
        self._on |= {"weight"} if "loaded-slack" in self._on else set()
        if "slip" in self._on and not self._on & {"release", "end-spring"}:
            self._on.add(self._pick(("release", "end-spring")))
        self._held = 0.4 * ("constant" in own)
        self._add_all()

    def _add_all(self) -> None:
        for name in ("tension-only", "compression-only"):
            for _ in range(self._pick((1, 2, 3)) * (name in self._on)):
                self._try(partial(self._one_way, acts=name.removesuffix("-only")))
        additions = {
            "shear-modulus": self._shear_modulus,
            "arc": self._arc,
            "bow": self._bow,
            "release": self._release,
            "end-spring": self._spring,
            "weight": self._weight,
            "temperature": self._temperature,
            "misfit": self._misfit,
            "follower": self._follower,
            "pressure": self._pressure,
            "first-order": lambda keys: keys["analysis"].update(geometry="small"),
            "collapse-element": self._formulation,
        }
        for name, addition in additions.items():
            for _ in range(self._pick((1, 1, 2, 3)) * (name in self._on)):
                self._try(addition)

    def _try(self, addition: Callable[[Keys], None]) -> None:
        addition(keys := copied(self.keys))
        if is_valid(tidied(keys)):
            own = traits_of(keys) if self._avoided else frozenset()
            self.keys = self.keys if any(it <= own for it in self._avoided) else keys

    def _member(self, keys: Keys, kind: Callable[[Keys], bool] = bool) -> tuple[str, Keys]:
        """With none of that kind, one that is in no frame."""
        members = [it for it in keys["members"].items() if kind(it[1])]
        return self._pick(members) if members else ("", {"nodes": [""]})

    def _load(self, keys: Keys, load: Keys) -> None:
        """Now and then in place of another, so that it also comes alone."""
        if keys["loads"] and self._chance(0.3):
            del keys["loads"][0]
        keys["loads"].append(load | ({"constant": True} if self._chance(self._held) else {}))

    def _one_way(self, keys: Keys, acts: str) -> None:
        """A bar that is there; or a new one, between two nodes or to an anchor."""
        _, bar = self._member(keys, lambda it: not is_beam(it) and "acts" not in it)
        if "type" in bar and self._chance(0.3):
            bar["acts"] = acts
            return
        nodes, like = keys["nodes"], self._member(keys)[1]
        start, end = self._dice.sample(list(nodes), 2)
        if len(nodes) < 9 and (len(nodes) < 3 or self._chance(0.7)):
            start = self._pick([it for it in nodes if it not in keys["supports"]] or [start])
            step, end = [*self._pick(_STAYS), self._pick((0, 2))], "abcdefghi"[len(nodes)]
            nodes[end] = [
                short(a + self._pick((1, -1)) * b) for a, b in zip(nodes[start], step, strict=False)
            ]
            keys["supports"][end] = {"fixed": translations(keys)}
        bar = {"nodes": [start, end], "section": like["section"], "material": like["material"]}
        keys["members"].setdefault(start + end, bar | {"type": "truss", "acts": acts})

    def _shear_modulus(self, keys: Keys) -> None:
        material = self._pick(keys["materials"].values())
        material.pop("nu", None)
        material["G"] = short(material["E"] * self._pick((0.06, 0.25, 0.6)))

    def _arc(self, keys: Keys) -> None:
        name, member = self._member(keys, is_straight_beam)
        # The rods of a second one would take seconds to solve on the finer mesh.
        if not name or (not self._linear and "arc" in traits_of(keys)):
            return
        x, y, z = [*chord(keys, name), 0][:3]
        sides = [(-y, x, 0), *[(0, -z, y), (z, 0, -x), (z - y, x - z, y - x)] * self._space]
        side = self._pick(it for it in sides if any(it))
        rise = self._pick(_RISES) * self._pick((1, -1)) * math.hypot(x, y, z) / math.hypot(*side)
        share, start = self._pick((0.5, 0.5, 0.35)), keys["nodes"][member["nodes"][0]]
        parts = zip(start, (x, y, z), side, strict=False)
        point = [short(round(a + share * b + rise * c, 2)) for a, b, c in parts]
        member |= {"through": point, "elements": self._pick((2, 3, 5)) if self._linear else _CHORDS}
        changes.keep_places(self.keys, keys, name)

    def _bow(self, keys: Keys) -> None:
        member = self._member(keys, is_straight_beam)[1]
        bows = [self._pick((-0.03, -0.01, 0.005, 0.02)) for _ in range(1 + self._space)]
        member["bow"] = bows if self._space else bows[0]

    def _freedoms(self, keys: Keys) -> list[str]:
        return self._some([it for it in moves(keys) if it[0] == "r" or "slip" in self._on], 2)

    def _release(self, keys: Keys) -> None:
        """Often with a clamp on its node, or the frame would mostly be a mechanism."""
        _, member = self._member(keys, is_beam)
        node = self._pick(member["nodes"])
        member.setdefault("releases", {})[node] = self._freedoms(keys)
        if sum(node in it["nodes"] for it in keys["members"].values()) == 1 and self._chance(0.7):
            support = keys["supports"].setdefault(node, {})
            support["fixed"] = [it for it in moves(keys) if it not in support.get("springs", ())]

    def _spring(self, keys: Keys) -> None:
        _, member = self._member(keys)
        freedoms, soft = self._freedoms(keys), 1 if self._linear else 0.02
        sizes = (2000, 1e4, 5e4, 2000, 1e4, 5e4, 0)
        springs = {it: short(soft * self._pick(sizes)) for it in freedoms}
        if not is_beam(member):
            springs = {"ux": short(soft * self._pick((1e4, 2e5)))}
        member.setdefault("springs", {})[self._pick(member["nodes"])] = springs

    def _weight(self, keys: Keys) -> None:
        # Slender sections are made of heavier stuff, to count beside the other loads.
        self._pick(keys["materials"].values())["weight"] = self._pick((25, 78.5)) * (
            1 if self._linear else 20
        )
        down = [(0, -1, 0), (0, -1, 0), (0.3, -1, 0), (-1, 0, 0.5), *[(0, 0, -1)] * self._space]
        if not any("gravity" in it for it in keys["loads"]) or self._chance(0.2):
            self._load(keys, {"gravity": list(self._pick(down)[: 2 + self._space])})

    def _temperature(self, keys: Keys) -> None:
        name, member = self._member(keys)
        for material in keys["materials"].values():
            material.setdefault("expansion", self._pick((1.2e-5, 2.3e-5)))
        bottom, top = self._dice.sample((-30, -10, 0, 10, 20, 40), 2)
        section = keys["sections"][member["section"]]
        if varies := is_beam(member) and self._uses("gradient", 0.8):
            changes.give_depth(section)
        self._load(
            keys, {"member": name, "temperature": [bottom, top] if varies else bottom or top}
        )

    def _misfit(self, keys: Keys) -> None:
        misfit = self._pick((-0.003, -0.001, 0.0005, 0.002))
        self._load(keys, {"member": self._member(keys)[0], "misfit": misfit})

    def _follower(self, keys: Keys) -> None:
        forces = [it for it in keys["loads"] if "node" in it and it.keys() & {"fx", "fy"}]
        if forces and self._chance(0.7):
            self._pick(forces)["follower"] = True
        else:
            force = {it: self._pick((-10, -4, 6)) for it in self._some(("fx", "fy"), 2)}
            self._load(keys, {"node": self._pick(keys["nodes"]), **force, "follower": True})

    def _pressure(self, keys: Keys) -> None:
        spread = [
            it for it in keys["loads"] if "q" in it and is_beam(keys["members"][it["member"]])
        ]
        pressure = {"direction": "transverse", "follower": True}
        if spread and self._chance(0.6):
            (load := self._pick(spread)).pop("per", None)
            load |= pressure
        else:
            name = self._member(keys, is_beam)[0]
            self._load(keys, {"member": name, "q": self._pick((-8, -3, 5)), **pressure})

    def _formulation(self, keys: Keys) -> None:
        if keys["analysis"].get("formulation") != "timoshenko":
            keys["analysis"].pop("points_along", None)
            keys["analysis"]["formulation"] = self._pick(("force-based", "plastic-hinge"))
