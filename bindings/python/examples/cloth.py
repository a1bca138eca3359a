"""Drops a sheet over a ball, with implicit Euler steps and the IPC Toolkit's barrier.

    pip install ipctk scipy matplotlib trimesh
    python cloth.py --detection both

The solver is written against the toolkit. It is handed either `ipctk` or `wgccd.ipc`.
"""

from __future__ import annotations

import argparse
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from types import ModuleType

import ipctk
import numpy as np
import trimesh
import wgccd.ipc
from numpy.typing import NDArray
from picture import draw
from scipy import sparse
from scipy.sparse.linalg import spsolve

Reals = NDArray[np.float64]

TIME_STEP = 0.04  # seconds
GRAVITY = np.array([0, 0, -9.81])
DENSITY = 0.2  # kg/m²
STRETCHING, BENDING = 60.0, 0.3  # N/m, of a spring along an edge and of one across it
DHAT, BARRIER_STIFFNESS = 0.01, 1e5
SETTLED = 1e-3  # Newton's method stops when no vertex would move further
MOST_ITERATIONS = 40


def sheet(side: int) -> trimesh.Trimesh:
    """A square of 1 m with `side` vertices each way, above the ball and a little off its centre."""
    u, v = np.meshgrid(*[np.linspace(-0.5, 0.5, side)] * 2)
    corner = np.arange(side * side).reshape(side, side)[:-1, :-1].reshape(-1, 1)
    faces = (corner + np.array([0, 1, side + 1, 0, side + 1, side])).reshape(-1, 3)
    return trimesh.Trimesh(np.column_stack([u.ravel() + 0.004, v.ravel(), np.full(u.size, 0.25)]), faces)


class Springs:
    def __init__(self, cloth: trimesh.Trimesh) -> None:
        along, across = cloth.edges_unique, cloth.face_adjacency_unshared
        ends = np.vstack([along, across])
        self.stiffness = np.repeat([STRETCHING, BENDING], [len(along), len(across)])
        rows, signs = np.arange(len(ends)).repeat(2), np.tile([1.0, -1.0], len(ends))
        self.difference = sparse.csr_matrix((signs, (rows, ends.ravel())))
        self.lengths = np.linalg.norm(self.difference @ cloth.vertices, axis=1)

    def energy(self, x: Reals) -> float:
        return float(self.stiffness @ (np.linalg.norm(self.difference @ x, axis=1) - self.lengths) ** 2 / 2)

    def derivatives(self, x: Reals) -> tuple[Reals, sparse.csr_matrix]:
        spans = self.difference @ x
        lengths = np.linalg.norm(spans, axis=1)
        strain = 1 - self.lengths / lengths
        gradient = self.difference.T @ ((self.stiffness * strain)[:, None] * spans)
        along = np.einsum("ni,nj,n->nij", spans, spans, lengths**-2)
        # A compressed spring's sideways term is negative. Without it, the Hessian is positive semi-definite.
        blocks = self.stiffness[:, None, None] * (along + strain.clip(0)[:, None, None] * (np.eye(3) - along))
        diagonal = sparse.bsr_matrix((blocks, np.arange(len(blocks)), np.arange(len(blocks) + 1)))
        difference = sparse.kron(self.difference, sparse.eye(3), "csr")
        return gradient.ravel(), difference.T @ diagonal @ difference


class Solver:
    """The cloth's vertices come first, and the obstacle's stay where they are."""

    def __init__(self, toolkit: ModuleType, cloth: trimesh.Trimesh, obstacle: trimesh.Trimesh) -> None:
        whole = cloth + obstacle
        self.toolkit, self.free = toolkit, len(cloth.vertices)
        self.x, self.faces = np.array(whole.vertices), np.array(whole.faces)
        self.velocity = np.zeros((self.free, 3))
        self.mass = DENSITY * cloth.area / self.free
        self.springs = Springs(cloth)
        self.mesh = toolkit.CollisionMesh(self.x, toolkit.edges(self.faces), self.faces)
        self.barrier = toolkit.BarrierPotential(DHAT, BARRIER_STIFFNESS)
        self.seconds: dict[str, float] = {"near pairs": 0.0, "step sizes": 0.0}
        self.iterations = 0
        # The first queries compile kernels, which is no part of a step's cost.
        toolkit.compute_collision_free_stepsize(self.mesh, self.x, self.x)
        toolkit.NormalCollisions().build(self.mesh, self.x, DHAT)

    @contextmanager
    def timing(self, name: str) -> Iterator[None]:
        began = time.perf_counter()
        yield
        self.seconds[name] += time.perf_counter() - began

    def measure(self, x: Reals, coasting: Reals) -> tuple[float, ipctk.NormalCollisions]:
        """The energy that a time step minimises, and the pairs that the barrier acts on."""
        with self.timing("near pairs"):
            collisions = self.toolkit.NormalCollisions()
            collisions.build(self.mesh, x, DHAT)
        inertia = self.mass / TIME_STEP**2 * np.sum((x[: self.free] - coasting) ** 2) / 2
        return inertia + self.springs.energy(x[: self.free]) + self.barrier(
            collisions, self.mesh, x
        ), collisions

    def newton_direction(self, collisions: ipctk.NormalCollisions, coasting: Reals) -> Reals:
        cloth, count, inertia = self.x[: self.free], 3 * self.free, self.mass / TIME_STEP**2
        gradient, hessian = self.springs.derivatives(cloth)
        gradient += (
            inertia * (cloth - coasting).ravel()
            + self.barrier.gradient(collisions, self.mesh, self.x)[:count]
        )
        contact = self.barrier.hessian(collisions, self.mesh, self.x, self.toolkit.PSDProjectionMethod.CLAMP)
        direction = np.zeros_like(self.x)
        direction.flat[:count] = spsolve(
            hessian + contact[:count, :count] + inertia * sparse.eye(count), -gradient
        )
        return direction

    def advance(self) -> None:
        before = self.x[: self.free]
        coasting = before + TIME_STEP * (self.velocity + TIME_STEP * GRAVITY)
        energy, collisions = self.measure(self.x, coasting)
        for _ in range(MOST_ITERATIONS):
            direction = self.newton_direction(collisions, coasting)
            self.iterations += 1
            with self.timing("step sizes"):
                share = self.toolkit.compute_collision_free_stepsize(self.mesh, self.x, self.x + direction)
            while (trial := self.measure(self.x + share * direction, coasting))[0] > energy and share > 1e-9:
                share /= 2
            self.x, (energy, collisions) = self.x + share * direction, trial
            if np.abs(direction).max() < SETTLED:
                break
        self.velocity = (self.x[: self.free] - before) / TIME_STEP


def main() -> None:
    toolkits = {"wgccd": wgccd.ipc, "ipctk": ipctk}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument(
        "--detection", choices=[*toolkits, "both"], default="wgccd", help="who finds the collisions"
    )
    parser.add_argument("--side", type=int, default=31, help="vertices along a side of the sheet")
    parser.add_argument("--steps", type=int, default=16, help="time steps")
    parser.add_argument("--picture", default="cloth.png", help="where to draw the last pose")
    args = parser.parse_args()
    if args.side < 2 or args.steps < 1:
        parser.error("--side must be at least 2, and --steps at least 1")

    cloth, ball = sheet(args.side), trimesh.creation.icosphere(subdivisions=2, radius=0.2)
    for name in toolkits if args.detection == "both" else [args.detection]:
        solver, began = Solver(toolkits[name], cloth, ball), time.perf_counter()
        for step in range(args.steps):
            solver.advance()
            # The toolkit is the judge, whoever found the collisions.
            if ipctk.has_intersections(solver.mesh, solver.x):
                sys.exit(f"{name}: tangled in step {step}")
        parts = ", ".join(f"{part} {seconds:.2f} s" for part, seconds in solver.seconds.items())
        print(
            f"{name}: {solver.iterations} Newton iterations in {time.perf_counter() - began:.2f} s; {parts}"
        )
        print(
            f"{name}: never tangled; the sheet hangs from z = {solver.x[: solver.free, 2].max():.3f}", end=" "
        )
        print(f"to {solver.x[: solver.free, 2].min():.3f}")

    is_cloth = np.arange(len(solver.faces)) < len(cloth.faces)
    draw(args.picture, solver.x[solver.faces], np.where(is_cloth, "cornflowerblue", "wheat"))
    print(f"drew {args.picture}")


if __name__ == "__main__":
    main()
