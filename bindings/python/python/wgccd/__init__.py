"""Continuous collision detection that never misses, for deforming meshes, on wgpu.

Describe the bodies in a `Scene`, and ask it about each step::

    scene = wgccd.Scene(x)
    scene.add_body(triangles=faces)
    fraction = scene.safe_step(x, x + direction).fraction

`intersecting_faces` and its neighbours answer one question about one mesh, and `read` loads a mesh file.
"""

from ._core import MAX_COORDINATE, MAX_ELEMENTS, MAX_PLANES, MAX_VERTICES, __version__
from ._edit import Edit, Split
from ._engine import Adapter, Engine, SelfTest, SelfTestPart, adapters, default_engine, selftest
from ._errors import (
    DeviceError,
    DeviceLostError,
    FormatError,
    InternalError,
    LimitError,
    NoAdapterError,
    StaleHandleError,
)
from ._frames import Frame, Sequence, read
from ._handles import Body, Elements
from ._intersections import BehindPlanes, Crossings, Enclosed, Intersections, Overlaps, RodCrossings
from ._options import BodyOptions, ElementArrays
from ._results import Contact, Contacts, Impacts, Inversions, Kind, NearPairs, SafeStep, Work
from ._scene import Scene
from ._shortcuts import (
    first_time,
    impacts,
    intersecting_face_pairs,
    intersecting_faces,
    is_self_intersecting,
    safe_fraction,
)
from ._turn import Turn

__all__ = [
    "MAX_COORDINATE", "MAX_ELEMENTS", "MAX_PLANES", "MAX_VERTICES", "Adapter", "BehindPlanes", "Body",
    "BodyOptions", "Contact", "Contacts", "Crossings", "DeviceError", "DeviceLostError", "Edit",
    "ElementArrays", "Elements", "Enclosed", "Engine", "FormatError", "Frame", "Impacts", "InternalError",
    "Intersections", "Inversions", "Kind", "LimitError", "NearPairs", "NoAdapterError", "Overlaps",
    "RodCrossings", "SafeStep", "Scene", "SelfTest", "SelfTestPart", "Sequence", "Split", "StaleHandleError",
    "Turn", "Work", "__version__", "adapters", "default_engine", "first_time", "impacts",
    "intersecting_face_pairs", "intersecting_faces", "is_self_intersecting", "read", "safe_fraction",
    "selftest",
]  # fmt: skip

# Tracebacks and pickles name the package, so that its private modules can be rearranged.
for _name in __all__:
    if callable(globals()[_name]):
        globals()[_name].__module__ = __name__
