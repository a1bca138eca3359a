"""Reads the frames of a simulation from mesh files."""

from __future__ import annotations

import operator
import os
import warnings
from collections.abc import Iterable, Iterator
from functools import cached_property
from pathlib import Path
from typing import cast

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arrays import Indices
from ._options import ElementArrays

PathLike = str | os.PathLike[str]


class Frame:
    """A mesh at one moment. `scene.add_body(**frame.elements)` makes a body of it."""

    def __init__(self, native: _core.Frame) -> None:
        self._native = native

    @cached_property
    def positions(self) -> NDArray[np.float64]:
        """(n, 3), in the file's own order; in a sequence whose nodes have ids, in that of its first frame."""
        return self._native.positions()

    @cached_property
    def elements(self) -> ElementArrays:
        """Rows of vertex numbers for each kind that the file has. Polygons and strips are cut up."""
        return cast(ElementArrays, self._native.elements())

    @cached_property
    def loose_vertices(self) -> Indices:
        """The vertices that no element names and that may collide as particles."""
        return self._native.loose_vertices()

    @property
    def field_names(self) -> list[str]:
        """The names that `field` knows."""
        return self._native.field_names()

    @property
    def parts(self) -> list[tuple[int, Path]]:
        """The first vertex and the file of each part, in the frame that set the order of the vertices."""
        return [(first, Path(path)) for first, path in self._native.parts()]

    @cached_property
    def seam_width(self) -> float | None:
        """If some vertices coincide, and so are in contact from the start, a `weld` that joins them."""
        return self._native.seam_width()

    def field(self, name: str) -> NDArray[np.float64]:
        """One vector for each vertex. Failing an exact match, case is ignored, and "velocity" finds "v"."""
        return self._native.field(name)

    def __repr__(self) -> str:
        counts = "".join(f", {np.shape(rows)[0]} {kind}" for kind, rows in self._native.elements().items())
        return f"<wgccd.Frame: {len(self.positions)} vertices{counts}>"


def _heard(frame: _core.Frame, path: PathLike) -> _core.Frame:
    for warning in frame.warnings():
        warnings.warn(f"{os.fspath(path)}: {warning}", stacklevel=3)
    for reason, option, field in frame.suggestions():
        warnings.warn(f"{os.fspath(path)}: {reason}; try {option}={field!r}", stacklevel=3)
    return frame


def read(
    path: PathLike, *, displacement: str | None = None, alive: str | None = None, weld: float | None = None
) -> Frame:
    """Reads an OBJ, PLY, STL, OFF, Gmsh, VTK, MEDIT or TetGen file. Doubts about it become warnings.

    Args:
        path: The file, or a list or folder of the parts of one frame.
        displacement: A vertex field to add to the points.
        alive: A cell field that is 0 on the cells to leave out. "not:NAME" leaves out the others.
        weld: Vertices within this distance are joined. All keep their numbers.

    Raises:
        OSError: The file cannot be opened.
        FormatError: Its contents cannot be read.
    """
    return Frame(_heard(_core.read(Path(path), (displacement, alive, weld)), path))


class Sequence:
    """The frames of a simulation, each read when it is asked for.

    Args:
        paths: Files, folders of numbered files, or `.pvd` or `.series` lists: one, or several in order.
        displacement: As for `read`. One Gmsh file stands for each time step of this field.
        alive: As for `read`.
        weld: Vertices within this distance in the first frame are joined in all.
        motion: A `.pc2`, `.mdd` or `.npy` file with the positions of one mesh in each frame.
    """

    def __init__(
        self,
        paths: PathLike | Iterable[PathLike],
        *,
        displacement: str | None = None,
        alive: str | None = None,
        weld: float | None = None,
        motion: PathLike | None = None,
    ) -> None:
        several = [paths] if isinstance(paths, str | os.PathLike) else paths
        cache = None if motion is None else Path(motion)
        self._native = _core.Sequence([Path(path) for path in several], (displacement, alive, weld), cache)
        self._paths = tuple(map(Path, self._native.paths()))
        for warning in self._native.warnings():
            warnings.warn(warning, stacklevel=2)

    @property
    def paths(self) -> tuple[Path, ...]:
        """The file of each frame."""
        return self._paths

    def steps(self) -> Iterator[tuple[Frame, Frame]]:
        """The start and the end of each step, with vertex numbers that agree, or else a warning."""
        start = None
        for index in range(1, len(self)):
            start = start or _heard(self._native.read(0), self._paths[0])
            start, end = self._native.read_after(index, start)
            yield Frame(start), Frame(_heard(end, self._paths[index]))
            start = end

    def __len__(self) -> int:
        return len(self._paths)

    def __getitem__(self, index: int) -> Frame:
        if not -len(self) <= operator.index(index) < len(self):
            raise IndexError(f"there is no frame {index} among {len(self)}")
        return Frame(_heard(self._native.read(index % len(self)), self._paths[index]))

    def __iter__(self) -> Iterator[Frame]:
        return (self[index] for index in range(len(self)))

    def __repr__(self) -> str:
        return f"<wgccd.Sequence of {len(self)} frames>"
