"""A whole linear frame solver behind the protocol, by the stiffness method. It needs only NumPy.

    corobench validate --command "python examples/little_solver.py"

A plane frame is solved as one in space that is held in its plane.
"""

import json
import sys

import numpy as np

FEATURES = {"plane", "space", "linear", "trusses", "hinges", "orientation", "shear-strain"}
FEATURES |= {"springs", "settlement", "inclined-supports", "member-loads"}
MOVES, FORCES = ["ux", "uy", "uz", "rx", "ry", "rz"], ["fx", "fy", "fz", "mx", "my", "mz"]
# Each section force: its place among the six on a face that looks along +x, and its sign.
SECTION = {"N": (0, 1), "Vy": (1, -1), "Vz": (2, -1), "T": (3, 1), "My": (4, 1), "Mz": (5, 1)}
SECTION |= {"V": SECTION["Vy"], "M": SECTION["Mz"]}


def carry(distance):
    """Moves six forces back along a member. Its transpose moves a rigid motion forwards."""
    matrix = np.eye(6)
    matrix[5, 1], matrix[4, 2] = distance, -distance
    return matrix


class Member:
    def __init__(self, job, name):
        keys, derived = job["model"]["members"][name], job["derived"]
        self.line, self.section = derived["members"][name], derived["sections"][keys["section"]]
        self.material, self.nodes = derived["materials"][keys["material"]], keys["nodes"]
        self.shears = "shear-strain" in job["features"]
        self.turn, L = np.kron(np.eye(4), self.line["axes"]), self.line["length"]

        # From the cantilever that is fixed at its start: k, and the forces on its fixed ends.
        tip = np.hstack([-carry(L).T, np.eye(6)])
        stiffness = np.linalg.inv(self.flexibility(L))
        self.k, self.fixed = tip.T @ stiffness @ tip, np.zeros(12)
        for at, load in self.loads(L):
            self.fixed -= tip.T @ stiffness @ carry(L - at).T @ self.flexibility(at) @ load
            self.fixed[:6] -= carry(at) @ load

        truss = keys["type"] == "truss"
        hinged = [6 * end for end in (0, 1) if truss or self.nodes[end] in keys["hinges"]]
        for free in [end + axis for end in hinged for axis in (4, 5)] + [9] * truss:
            share, size = self.k[:, free] / self.k[free, free], np.abs(self.k)
            self.k = self.k - np.outer(share, self.k[free])
            self.k[np.abs(self.k) < 1e-11 * size] = 0  # What cancels must leave no stiffness.
            self.fixed -= share * self.fixed[free]

    def flexibility(self, x):
        """Of the tip of a cantilever of length x. A constant that is not given does not matter."""
        E, G, A = self.material["E"], self.material["G"], self.section["area"]
        Iz, Iy, J = (
            self.section.get(it, A * A) for it in ("inertia", "inertia_y", "torsion_constant")
        )
        f = np.diag([x / (E * A), 0, 0, x / (G * J), x / (E * Iy), x / (E * Iz)])
        for v, r, I, sign, kappa in (
            (1, 5, Iz, 1, "shear_factor"),
            (2, 4, Iy, -1, "shear_factor_z"),
        ):
            f[v, v] = x**3 / (3 * E * I) + self.shears * x / (self.section[kappa] * G * A)
            f[v, r] = f[r, v] = sign * x**2 / (2 * E * I)
        return f

    def loads(self, up_to):
        """As point loads. Three Gauss points are exact for a linear load on a cubic."""
        for load in self.line["point_loads"]:
            if load["at"] <= up_to:
                yield load["at"], np.array(load["force"] + load["moment"])
        for load in self.line["line_loads"]:
            (a, b), start, end = load["span"], np.array(load["start"]), np.array(load["end"])
            half = max(min(b, up_to) - a, 0) / 2
            for point, weight in zip(*np.polynomial.legendre.leggauss(3), strict=True):
                along = half * (1 + point)
                q = start + (end - start) * along / (b - a)
                yield a + along, np.append(q * weight * half, [0, 0, 0])

    def section_forces(self, moves, x):
        """Just beyond x, or at the far end just before it."""
        ends = self.k @ self.turn @ moves + self.fixed
        before = [(0, ends[:6]), *self.loads(min(x, np.nextafter(self.line["length"], 0)))]
        return -sum(carry(at - x) @ load for at, load in before)


def solve(job):
    model = job["model"]
    freedoms = {name: 6 * n + np.arange(6) for n, name in enumerate(model["nodes"])}
    members = {name: Member(job, name) for name in model["members"]}
    ends = {name: np.concatenate([freedoms[n] for n in it.nodes]) for name, it in members.items()}
    size = 6 * len(freedoms)
    K, F = np.zeros((size, size)), np.zeros(size)
    for name, member in members.items():
        K[np.ix_(ends[name], ends[name])] += member.turn.T @ member.k @ member.turn
        F[ends[name]] -= member.turn.T @ member.fixed
    for load in model["loads"]:
        if "node" in load:
            F[freedoms[load["node"]]] += [load.get(it, 0) for it in FORCES]

    # From here on, u is in the supports' own axes.
    T, springs, u = np.eye(size), np.zeros(size), np.zeros(size)
    free = np.tile([1, 1, 0, 0, 0, 1] if "plane" in job["features"] else [1] * 6, len(freedoms)) > 0
    for node, support in model["supports"].items():
        own, angle = freedoms[node], np.radians(support["angle"])
        c, s = np.cos(angle), np.sin(angle)
        T[np.ix_(own, own)] = np.kron(np.eye(2), [[c, s, 0], [-s, c, 0], [0, 0, 1]])
        free[own] &= [it not in support["fixed"] for it in MOVES]
        springs[own] = [support["springs"].get(it, 0) for it in MOVES]
        u[own] = [support["settlement"].get(it, 0) for it in MOVES]
    held = T @ K @ T.T + np.diag(springs)

    # A joint that only turns freely, as in a truss, is no mechanism.
    scale = 1 / np.sqrt(np.where(held.diagonal() > 0, held.diagonal(), 1)[free])
    values, modes = np.linalg.eigh(held[np.ix_(free, free)] * np.outer(scale, scale))
    stiff, translates = values > 1e-13, (np.arange(size) % 6 < 3)[free]
    if np.abs(modes[translates][:, ~stiff]).max(initial=0) > 1e-6:
        return {"refused": "the frame is a mechanism"}
    for _ in range(2):  # The second pass removes round-off.
        unbalanced = scale * (T @ F - held @ u)[free]
        u[free] += scale * (modes[:, stiff] @ (unbalanced @ modes[:, stiff] / values[stiff]))
    u = T.T @ u
    reactions = K @ u - F

    def read(field, node=None, member=None, at=None):
        if node is not None:
            table, names = (u, MOVES) if field in MOVES else (reactions, FORCES)
            return table[freedoms[node][names.index(field)]]
        if field not in SECTION or isinstance(at, str):
            return None  # Deflections, stresses and extremes are not judged, then.
        place, sign = SECTION[field]
        return sign * members[member].section_forces(u[ends[member]], at)[place]

    return {"values": {name: read(**parts) for name, parts in job["derived"]["wanted"].items()}}


if __name__ == "__main__":
    for line in sys.stdin:
        job = json.loads(line)
        lacking = sorted(set(job["features"]) - FEATURES)
        answer = {"unsupported": f"it has no {lacking[0]}"} if lacking else solve(job)
        print(json.dumps({"program": "Little solver 1.0", **answer}), flush=True)
