"""What is kept for each `CollisionMesh`, and the checks of a call's arguments."""

from __future__ import annotations

import math
from functools import cached_property
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import Body, Kind, Scene
from .._arrays import Flags, as_positions
from ._pairs import Ids

if TYPE_CHECKING:
    import ipctk

Pose = NDArray[np.float64]


class Lookup:
    """Finds the places of keys in a list."""

    def __init__(self, keys: Ids, what: str) -> None:
        self.places = np.argsort(keys, kind="stable")
        self.keys = keys[self.places]
        repeats = np.flatnonzero(self.keys[1:] == self.keys[:-1])
        if len(repeats):
            first, second = self.places[repeats[0] :][:2]
            raise ValueError(f"{what} {first} and {second} of the mesh have the same vertices: remove one")

    def __call__(self, keys: Ids) -> Ids:
        return self.places[np.searchsorted(self.keys, keys)]


class Shadow:
    """A mesh's scene and numbering. It holds copies, since a view would keep the mesh alive."""

    def __init__(self, mesh: ipctk.CollisionMesh, pose: Pose) -> None:
        self.vertex_count = len(pose)
        self.edges = np.array(mesh.edges, np.int64).reshape(-1, 2)
        self.faces = np.array(mesh.faces, np.int64).reshape(-1, 3)
        if len(loops := np.flatnonzero(self.edges[:, 0] == self.edges[:, 1])):
            raise ValueError(f"edge {loops[0]} of the mesh joins a vertex to itself: remove it")
        self.is_particle = np.zeros(len(pose), bool)
        self.is_particle[mesh.codim_vertices] = True
        self.scene = Scene(pose)
        self.is_flat = pose.shape[1] == 2
        self.planes: list[Body] = []
        if len(pose):
            # In two dimensions the toolkit goes by the edges alone.
            faces, rods = (None, self.edges) if self.is_flat else (self.faces, self.edges[mesh.codim_edges])
            self.scene.add_body(triangles=faces, segments=rods, points=np.flatnonzero(self.is_particle))

    def follow_planes(self, planes: list[ipctk.Hyperplane]) -> None:
        if planes and self.is_flat:
            raise NotImplementedError("wgccd.ipc cannot honour mesh.planes in two dimensions")
        while len(self.planes) > len(planes):
            with self.scene.edit() as edit:
                edit.remove_body(self.planes.pop())
        for place, plane in enumerate(planes):
            normal = plane.normal()
            origin = -plane.offset() * normal / (normal @ normal or 1)
            if place < len(self.planes):
                self.scene.set_plane(self.planes[place], origin, normal)
            else:
                self.planes.append(self.scene.add_plane(origin, normal))

    def has_pair(self, kind: ArrayLike, first_vertex: Ids | int) -> Flags:
        """Whether the toolkit has such a pair. In 3D it tests only particles against segments."""
        known: Flags = np.not_equal(kind, Kind.VERTEX_EDGE) | self.is_particle[first_vertex] | self.is_flat
        return known

    def edge_ids(self, edges: Ids) -> Ids:
        return self._edge_lookup(self._edge_keys(edges))

    def face_ids(self, faces: Ids) -> Ids:
        return self._face_lookup(self._face_keys(faces))

    @cached_property
    def _edge_lookup(self) -> Lookup:
        return Lookup(self._edge_keys(self.edges), "edges")

    @cached_property
    def _face_lookup(self) -> Lookup:
        return Lookup(self._face_keys(self.faces), "faces")

    def _edge_keys(self, edges: Ids) -> Ids:
        a, b = edges.T
        keys: Ids = np.minimum(a, b) * self.vertex_count + np.maximum(a, b)
        return keys

    def _face_keys(self, faces: Ids) -> Ids:
        # Three vertices can overflow 64 bits. An edge and a vertex cannot.
        faces = np.sort(faces, axis=1)
        return self.edge_ids(faces[:, :2]) * self.vertex_count + faces[:, 2]


_shadows: WeakKeyDictionary[ipctk.CollisionMesh, Shadow] = WeakKeyDictionary()


def shadow_of(mesh: ipctk.CollisionMesh, *positions: ArrayLike) -> tuple[Shadow, list[Pose]]:
    """The mesh's shadow, and the positions in f64. Only a mesh's filter and planes can change."""
    import ipctk

    if not isinstance(mesh, ipctk.CollisionMesh):
        raise TypeError(f"mesh must be an ipctk.CollisionMesh, not {type(mesh).__name__}")
    poses = [_checked_pose(mesh, pose) for pose in positions]
    if mesh not in _shadows:
        _shadows[mesh] = Shadow(mesh, poses[0])
    _shadows[mesh].follow_planes(mesh.planes)
    return _shadows[mesh], poses


def _checked_pose(mesh: ipctk.CollisionMesh, positions: ArrayLike) -> Pose:
    pose = as_positions("vertices", positions).astype(np.float64, copy=False)
    if len(pose) != mesh.num_vertices:
        is_full = len(pose) == mesh.full_num_vertices
        hint = "; mesh.vertices(full) picks them from the full mesh" if is_full else ""
        raise ValueError(f"expected {mesh.num_vertices} vertices, got {len(pose)}{hint}")
    if len(pose) and pose.shape[1] != mesh.dim:
        raise ValueError(f"the vertices are in {pose.shape[1]} dimensions, and the mesh is in {mesh.dim}")
    return pose


def checked_distance(name: str, value: float) -> float:
    if not 0 <= value < math.inf:
        raise ValueError(f"{name} must be finite and not negative, got {value}")
    return float(value)


def refuse(**methods: object) -> None:
    for name, method in methods.items():
        if method is not None:
            raise NotImplementedError(
                f"wgccd.ipc has its own search and tests, so it cannot use {name}: leave it out"
            )
