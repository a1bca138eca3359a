"""Times wgccd beside the IPC Toolkit, on the same triangle meshes and in one run.

    pip install ipctk meshio numpy
    cargo build --release
    python benches/peer.py target/release/wgccd t0.ply t1.ply [MORE PAIRS OF FRAMES]

Each two frames are one step. Both sides use every core, and neither side's set-up is timed.
The two take turns, for several rounds, and each side's time is the least of its rounds' medians,
since whatever else the machine does can only slow them.
The IPC Toolkit's broad phase is always LBVH. `wgccd generate` saves the frames of a generated scene.

measure          wgccd                   IPC Toolkit
additive         all contacts, and       compute_collision_free_stepsize, Additive CCD
tight-inclusion  only the first time     the same with Tight-Inclusion, which can take minutes
near             near, on frame one      NormalCollisions.build, at a tenth of the median edge
intersect        every crossing in it    has_intersections, which stops at the first
"""

import argparse
import functools
import json
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import ipctk
import meshio
import numpy as np

MEASURES = ("additive", "tight-inclusion", "near", "intersect")
# The peer is not repeated again once it has had this long in one round.
PATIENCE_SECONDS = 3.0


@dataclass(frozen=True, order=True)
class Timing:
    ms: float
    answer: str


@dataclass(frozen=True)
class Row:
    measure: str
    ours: Timing
    theirs: Timing

    @property
    def speed_up(self) -> float:
        return self.theirs.ms / self.ours.ms


def read_frame(path: Path) -> tuple[np.ndarray, np.ndarray]:
    if not path.is_file():
        sys.exit(f"{path}: no such file")
    mesh = meshio.read(path)
    if set(mesh.cells_dict) != {"triangle"}:
        sys.exit(f"{path}: the comparison needs triangles alone, and it has {sorted(mesh.cells_dict)}")
    return np.asfortranarray(mesh.points[:, :3], np.float64), mesh.cells_dict["triangle"].astype(np.int32)


def time_peer(query: Callable[[], str], repeat: int) -> Timing:
    seconds: list[float] = []
    while len(seconds) < repeat and sum(seconds) < PATIENCE_SECONDS:
        began = time.perf_counter()
        answer = query()
        seconds.append(time.perf_counter() - began)
    return Timing(1e3 * statistics.median(seconds), answer)


def run_wgccd(binary: Path, *arguments: object) -> Any:
    try:
        done = subprocess.run([binary, *map(str, arguments), "--json"], capture_output=True, text=True, check=True)
    except OSError as error:
        sys.exit(str(error))
    except subprocess.CalledProcessError as error:
        sys.exit(error.stderr or str(error))
    return json.loads(done.stdout)


def compare(binary: Path, frames: list[Path], measures: list[str], repeat: int, rounds: int) -> Iterator[Row]:
    (start, faces), (end, later_faces) = map(read_frame, frames)
    if start.shape != end.shape or not np.array_equal(faces, later_faces):
        sys.exit(f"{frames[0]} and {frames[1]} are not poses of one mesh")
    edges = ipctk.edges(faces)
    mesh = ipctk.CollisionMesh(start, edges, faces)
    distance = float(np.median(np.linalg.norm(start[edges[:, 0]] - start[edges[:, 1]], axis=1))) / 10

    (step,) = run_wgccd(binary, "check", *frames)["steps"]
    first = "clear" if step["first_time"] is None else f"time {step['first_time']:.4g}"

    def our_step(query: str) -> Timing:
        result = run_wgccd(binary, "bench", *frames, "--query", query, "--repeat", repeat)
        return Timing(result["median_ms"], first if query == "first" else f"{step['contacts']} contacts")

    def our_pose(*command: object) -> Timing:
        result = run_wgccd(binary, *command, frames[0], "--repeat", repeat)
        return Timing(result["median_ms"], f"{result['pairs']} pairs")

    def their_step(narrow_phase: Any) -> str:
        fraction = ipctk.compute_collision_free_stepsize(mesh, start, end, 0, ipctk.LBVH(), narrow_phase)
        return f"time {fraction:.4g}"

    def their_near() -> str:
        collisions = ipctk.NormalCollisions()
        collisions.build(mesh, start, distance, 0, ipctk.LBVH())
        return f"{len(collisions)} merged pairs"

    def their_intersect() -> str:
        return "crossed" if ipctk.has_intersections(mesh, start, ipctk.LBVH()) else "not crossed"

    def race(theirs: Callable[[], str], ours: dict[str, Callable[[], Timing]]) -> Iterator[Row]:
        their_times: list[Timing] = []
        our_times: dict[str, list[Timing]] = {measure: [] for measure in ours}
        for _ in range(rounds):
            if not their_times or their_times[0].ms < 1e3 * PATIENCE_SECONDS:
                their_times.append(time_peer(theirs, repeat))
            for measure, run in ours.items():
                our_times[measure].append(run())
        return (Row(measure, min(times), min(their_times)) for measure, times in our_times.items())

    for name, narrow_phase in (("additive", ipctk.AdditiveCCD), ("tight-inclusion", ipctk.TightInclusionCCD)):
        if name in measures:
            steps: dict[str, Callable[[], Timing]] = {
                f"{query} against {name}": functools.partial(our_step, query) for query in ("contacts", "first")
            }
            yield from race(functools.partial(their_step, narrow_phase()), steps)
    if "near" in measures:
        yield from race(their_near, {"near": lambda: our_pose("near", "--distance", distance)})
    if "intersect" in measures:
        yield from race(their_intersect, {"intersect": lambda: our_pose("intersect")})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("binary", type=Path)
    parser.add_argument("frames", type=Path, nargs="+", metavar="FRAME")
    parser.add_argument("--repeat", type=int, default=9, help="runs to take the median of (default 9)")
    parser.add_argument("--rounds", type=int, default=3, help="turns that each side gets (default 3)")
    parser.add_argument("--skip", action="append", choices=MEASURES, default=[], help="leave a measure out")
    args = parser.parse_args()
    if len(args.frames) % 2 or min(args.repeat, args.rounds) < 1:
        parser.error("frames come in twos, and --repeat and --rounds are at least 1")
    measures = [measure for measure in MEASURES if measure not in args.skip]
    ipctk.set_logger_level(ipctk.LoggerLevel.off)

    adapter = run_wgccd(args.binary, "intersect", args.frames[0])["adapter"]
    print(f"wgccd on {adapter['name']} ({adapter['backend']})")
    print(f"IPC Toolkit {ipctk.__version__} on {ipctk.get_num_threads()} threads\n")
    print("| step | measure | wgccd, ms | IPC Toolkit, ms | speed-up | wgccd found | IPC Toolkit found |")
    print("|---|---|--:|--:|--:|---|---|")
    speed_ups: dict[str, list[float]] = {}
    for index in range(0, len(args.frames), 2):
        frames = args.frames[index : index + 2]
        for row in compare(args.binary, frames, measures, args.repeat, args.rounds):
            speed_ups.setdefault(row.measure, []).append(row.speed_up)
            times = f"{row.ours.ms:.1f} | {row.theirs.ms:.1f} | {row.speed_up:.2f}"
            answers = f"{row.ours.answer} | {row.theirs.answer}"
            print(f"| {frames[0]} | {row.measure} | {times} | {answers} |", flush=True)
    if len(args.frames) > 2:
        for measure, values in speed_ups.items():
            print(f"| geometric mean | {measure} | | | {statistics.geometric_mean(values):.2f} | | |")


if __name__ == "__main__":
    main()
