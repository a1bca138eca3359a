"""Compares a query from Python with the same one from Rust, as `wgccd bench` times it. They take turns.

    cargo build --release && pip install bindings/python
    python bindings/python/benches/overhead.py target/release/wgccd START.ply END.ply

Both play the step there and back, as a sequence: between repeats of a lone step, `wgccd bench` makes the
scene forget what it learned, which Python cannot. The first step is not counted, for the same reason.
Python's time includes making the arrays `kind`, `vertices` and `time`.
"""

import argparse
import json
import subprocess
import sys
import time
from itertools import cycle, islice
from statistics import mean, median

import numpy as np
import wgccd
from numpy.typing import ArrayLike

# The milliseconds of each step, and its number of contacts if the query lists them.
Samples = list[tuple[float, int | None]]


def ask(scene: wgccd.Scene, query: str, start: ArrayLike, end: ArrayLike) -> int | None:
    if query == "first":
        scene.first_time(start, end)
        return None
    found = scene.contacts(start, end)
    _ = found.kind, found.vertices, found.time
    return len(found)


def time_python(frames: list[str], query: str, steps: int) -> Samples:
    """With the scene, the precision and the warm-up that `wgccd bench` takes."""
    first, last = next(wgccd.Sequence(frames).steps())
    exact = np.stack([first.positions, last.positions])
    start, end = exact.astype(np.float32) if np.array_equal(exact.astype(np.float32), exact) else exact
    scene = wgccd.Scene(start)
    scene.add_body(**first.elements)
    if len(first.loose_vertices):
        scene.add_body(points=first.loose_vertices)
    scene.rebuild(start, end)
    for _ in range(2):
        ask(scene, query, start, end)
    samples = []
    for _ in range(steps):
        began = time.perf_counter()
        count = ask(scene, query, start, end)
        samples.append((1e3 * (time.perf_counter() - began), count))
        start, end = end, start
    return samples


def time_rust(binary: str, frames: list[str], query: str, steps: int) -> Samples:
    command = [binary, "bench", *islice(cycle(frames), steps + 1), "--query", query, "--json"]
    (run,) = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)["runs"]
    return [(sample["ms"] - sample["edit_ms"], sample["contacts"]) for sample in run["samples"]]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("binary", help="the wgccd binary, built with the same profile as the package")
    parser.add_argument("frames", nargs=2, help="the start and the end of a step")
    parser.add_argument("--query", choices=["contacts", "first"], default="contacts")
    parser.add_argument("--turns", type=int, default=7)
    parser.add_argument("--steps", type=int, default=11, help="steps in a turn")
    parser.add_argument("--most", type=float, default=1.05, help="fail if the median ratio is above this")
    args = parser.parse_args()
    if args.turns < 1 or args.steps < 2:
        parser.error("--turns must be at least 1, and --steps at least 2")

    print(wgccd.default_engine())
    ratios = []
    for _ in range(args.turns):
        rust = time_rust(args.binary, args.frames, args.query, args.steps)
        python = time_python(args.frames, args.query, args.steps)
        if [count for _, count in python] != [count for _, count in rust]:
            sys.exit(f"the numbers of contacts differ: Python has {python}, and Rust {rust}")
        rust_ms, python_ms = (mean(ms for ms, _ in samples[1:]) for samples in (rust, python))
        ratios.append(python_ms / rust_ms)
        print(f"Rust {rust_ms:9.2f} ms   Python {python_ms:9.2f} ms   ratio {ratios[-1]:.3f}")
    print(f"median ratio {median(ratios):.3f}, from {min(ratios):.3f} to {max(ratios):.3f}")
    sys.exit(median(ratios) > args.most)


if __name__ == "__main__":
    main()
