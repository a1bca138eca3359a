"""The examples run, at small sizes, and what they print and draw is right."""

import re
import subprocess
import sys
from pathlib import Path

import ipctk
import numpy as np
import pytest
import trimesh
from matplotlib.image import imread

EXAMPLES = Path(__file__).parents[1] / "examples"


def run(folder, name, *arguments):
    command = [sys.executable, EXAMPLES / name, *arguments]
    return subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout


def share_of(picture, channel):
    """The share of the pixels in which this channel stands out."""
    pixels = imread(picture)[..., :3]
    return np.mean(pixels[..., channel] > np.delete(pixels, channel, axis=2).max(axis=2) + 0.15)


def is_tangled(x, faces):
    return ipctk.has_intersections(ipctk.CollisionMesh(x, ipctk.edges(faces), faces), x)


def test_the_cloth_drapes_alike_with_either_detection(tmp_path):
    output = run(tmp_path, "cloth.py", "--detection", "both", "--side", "11", "--steps", "7")
    heights = re.findall(r"never tangled; the sheet hangs from z = (\S+) to (\S+)", output)
    ours, theirs = np.array(heights, float)
    # The ball's top is at 0.2, and a free fall would have reached -0.19.
    assert 0.19 < ours[0] < 0.25
    assert ours[1] < 0
    assert ours == pytest.approx(theirs, abs=0.01)
    assert re.findall(r"(\w+): \d+ Newton .* step sizes \S+ s", output) == ["wgccd", "ipctk"]
    assert share_of(tmp_path / "cloth.png", 2) > 0.05


def test_the_red_faces_are_what_tangles_the_ring(tmp_path):
    output = run(tmp_path, "tangles.py", "--sections", "16", "--save", "ring.ply")
    ring = trimesh.load_mesh(tmp_path / "ring.ply")
    red = ring.visual.face_colors[:, 1] == 0
    assert f"{red.sum()} of {len(red)} faces" in output
    assert 0 < red.mean() < 0.2
    assert is_tangled(ring.vertices, ring.faces)
    assert not is_tangled(ring.vertices, ring.faces[~red])
    assert share_of(tmp_path / "tangles.png", 0) > 0.002


def test_a_clean_file_has_no_red(tmp_path):
    trimesh.creation.icosphere(1).export(tmp_path / "ball.stl")
    assert "0 of 80 faces" in run(tmp_path, "tangles.py", "ball.stl")
    assert share_of(tmp_path / "tangles.png", 0) == 0


def test_the_sheet_comes_out_of_the_ball_and_stays_out(tmp_path):
    output = run(tmp_path, "untangle.py", "--side", "17")
    before, after = map(int, re.findall(r"(\d+) intersections", output))
    top, bottom = map(float, re.findall(r"from z = (\S+) to (\S+)", output)[0])
    assert (before > 30, after) == (True, 0)
    assert 1 <= top < 1.1
    assert -1 <= bottom < -0.99
