"""Files that meshio and VTK write, in each format and encoding, give the answer of the plain mesh."""

import itertools

import meshio
import numpy as np
import pytest
import wgccd
from shapes import is_just_before
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import vtkBitArray, vtkPoints, vtkStringArray
from vtkmodules.vtkCommonDataModel import (
    vtkCellArray,
    vtkMultiBlockDataSet,
    vtkMultiPieceDataSet,
    vtkPartitionedDataSet,
    vtkPolyData,
    vtkUnstructuredGrid,
)
from vtkmodules.vtkIOGeometry import vtkOBJWriter, vtkSTLWriter
from vtkmodules.vtkIOLegacy import vtkDataSetWriter
from vtkmodules.vtkIOParallelXML import (
    vtkXMLPartitionedDataSetWriter,
    vtkXMLPPolyDataWriter,
    vtkXMLPUnstructuredGridWriter,
)
from vtkmodules.vtkIOPLY import vtkPLYWriter
from vtkmodules.vtkIOXML import vtkXMLMultiBlockDataWriter, vtkXMLPolyDataWriter, vtkXMLUnstructuredGridWriter

pytestmark = pytest.mark.filterwarnings("error::UserWarning:wgccd", "error::UserWarning:test_writers")

# A floor of two triangles, and a chip that falls through it at time 0.5.
REST = np.array([[-4, -4, 0], [4, -4, 0], [4, 4, 0], [-4, 4, 0], [2, 0.5, 1], [2.25, 0.5, 1], [2, 0.75, 1]])
FALL = np.array([[0, 0, 0]] * 4 + [[0, 0, -2.0]] * 3)
TRIANGLES = np.array([[0, 1, 2], [0, 2, 3], [4, 5, 6]])
SHUFFLE = np.array([5, 2, 0, 6, 3, 1, 4])
CUBE = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1.0]])
SOLIDS = {
    "tetra": ("tetrahedra", [0, 1, 3, 4]),
    "pyramid": ("pyramids", [0, 1, 2, 3, 4]),
    "wedge": ("prisms", [0, 1, 3, 4, 5, 7]),
    "hexahedron": ("hexahedra", [0, 1, 2, 3, 4, 5, 6, 7]),
}


def assert_falls(paths, **options):
    ((start, end),) = wgccd.Sequence(paths, **options).steps()
    triangles = end.elements["triangles"]
    assert list(end.elements) == ["triangles"] and not len(end.loose_vertices)
    assert np.array_equal(start.positions[triangles], REST[TRIANGLES])
    assert np.array_equal(end.positions[triangles], (REST + FALL)[TRIANGLES])
    scene = wgccd.Scene(start.positions)
    scene.add_body(**end.elements)
    contacts = scene.contacts(start.positions, end.positions)
    assert len(contacts) == 3 and is_just_before(contacts.time.min(), 0.5)


def assert_chip_is_dead(path, **options):
    frame = wgccd.read(path, **options)
    assert frame.elements["triangles"].tolist() == TRIANGLES[:2].tolist() and not len(frame.loose_vertices)


def both(extension, writer, **more):
    return [(extension, writer, {"binary": binary, **more}) for binary in (False, True)]


WITH_FIELDS = [
    *both("vtk", meshio.vtk.write, fmt_version="4.2"),
    *both("vtk", meshio.vtk.write, fmt_version="5.1"),
    ("vtu", meshio.vtu.write, {"binary": False}),
    *(
        ("vtu", meshio.vtu.write, {"compression": compression, "header_type": header})
        for compression in (None, "zlib", "lzma")
        for header in ("UInt32", "UInt64")
    ),
    *(
        form
        for version in ("2.2", "4.0", "4.1")
        for form in both("msh", meshio.gmsh.write, fmt_version=version)
    ),
]
WITH_SOLIDS = [*WITH_FIELDS, ("mesh", meshio.medit.write, {}), ("meshb", meshio.medit.write, {})]
WITH_SHELLS = [
    *WITH_SOLIDS,
    *both("ply", meshio.ply.write),
    *both("stl", meshio.stl.write),
    ("obj", meshio.obj.write, {}),
    ("off", meshio.off.write, {}),
]


def by_meshio(form, path, points, cells, **data):
    extension, write, options = form
    path = path.with_suffix(f".{extension}")
    write(str(path), meshio.Mesh(points, cells, **data), **options)
    return path


@pytest.mark.parametrize("form", WITH_SHELLS, ids=lambda form: f"{form[0]} {form[2]}")
@pytest.mark.parametrize("real, integer", [("f8", "i8"), ("f4", "i4")])
def test_shells_from_meshio(tmp_path, form, real, integer):
    # Its binary Gmsh writers declare f64, whatever they are given.
    real = "f8" if form[0] == "msh" else real
    for k in range(2):
        by_meshio(
            form, tmp_path / f"f{k}", (REST + k * FALL).astype(real), {"triangle": TRIANGLES.astype(integer)}
        )
    assert_falls(tmp_path)


@pytest.mark.parametrize("form", WITH_FIELDS, ids=lambda form: f"{form[0]} {form[2]}")
def test_fields_from_meshio(tmp_path, form):
    for k in range(2):
        data = {"point_data": {"u": k * FALL}, "cell_data": {"on": [np.array([1.0, 1, 0])]}}
        path = by_meshio(form, tmp_path / f"f{k}", REST, {"triangle": TRIANGLES}, **data)
    assert_falls(tmp_path, displacement="u")
    assert_chip_is_dead(path, displacement="u", alive="on")


@pytest.mark.parametrize(
    "form", [*WITH_SOLIDS, ("node", meshio.tetgen.write, {})], ids=lambda f: f"{f[0]} {f[2]}"
)
def test_solids_from_meshio(tmp_path, form):
    for kind, (name, corners) in itertools.islice(SOLIDS.items(), 1 if form[0] == "node" else None):
        frame = wgccd.read(by_meshio(form, tmp_path / kind, CUBE[corners], {kind: [range(len(corners))]}))
        assert np.array_equal(frame.positions, CUBE[corners]) and list(frame.elements) == [name]
        # A wedge is wound one way in VTK and the other in Gmsh.
        assert frame.elements[name].tolist() in ([list(range(len(corners)))], [[0, 2, 1, 3, 5, 4]])


def data_set(kind, points, triangles=TRIANGLES):
    cells, data = vtkCellArray(), kind()
    for triangle in triangles:
        cells.InsertNextCell(3, list(map(int, triangle)))
    data.SetPoints(vtkPoints())
    data.GetPoints().SetData(numpy_to_vtk(points, deep=True))
    if kind is vtkPolyData:
        data.SetPolys(cells)
    else:
        data.SetCells(5, cells)
    return data


def named(name, values):
    array = numpy_to_vtk(np.ascontiguousarray(values), deep=True)
    array.SetName(name)
    return array


def filled(array, name, values):
    array.SetName(name)
    for value in values:
        array.InsertNextValue(value)
    return array


def save(writer, data, path, settings=()):
    writer = writer()
    for setting in settings:
        name, *arguments = setting.split()
        getattr(writer, f"Set{name}")(*map(int, arguments))
    writer.SetInputData(data)
    writer.SetFileName(str(path))
    assert writer.Write()
    return path


XML = [("DataModeToAscii",)] + [
    (
        *mode,
        f"CompressorTypeTo{compressor}",
        f"ByteOrderTo{order}Endian",
        f"HeaderTypeToUInt{bits}",
        "BlockSize 64",
    )
    for mode in (["DataModeToBinary"], ["EncodeAppendedData 0"], ["EncodeAppendedData 1"])
    for compressor in ("None", "ZLib", "LZ4", "LZMA")
    for order, bits in (("Little", 32), ("Little", 64), ("Big", 32), ("Big", 64))
]
LEGACY = [
    (f"FileTypeTo{kind}", f"FileVersion {version}") for kind in ("ASCII", "Binary") for version in (42, 51)
]
FORMS = [
    *((vtkUnstructuredGrid, vtkXMLUnstructuredGridWriter, "vtu", settings) for settings in XML),
    *((vtkPolyData, vtkXMLPolyDataWriter, "vtp", settings) for settings in XML[::3]),
    *(
        (kind, vtkDataSetWriter, "vtk", settings)
        for kind in (vtkUnstructuredGrid, vtkPolyData)
        for settings in LEGACY
    ),
]


@pytest.mark.parametrize("kind, writer, extension, settings", FORMS)
def test_everything_that_vtk_can_attach(tmp_path, kind, writer, extension, settings):
    for k, order in enumerate([np.arange(7), SHUFFLE]):
        data = data_set(kind, REST[order], np.argsort(order)[TRIANGLES])
        data.GetPointData().SetVectors(named("my shift", k * FALL[order]))
        data.GetPointData().SetGlobalIds(named("which", 10 * order))
        data.GetPointData().AddArray(filled(vtkBitArray(), "pinned", [1] * 7))
        data.GetCellData().AddArray(filled(vtkStringArray(), "label", ["a b", "", "c"]))
        data.GetCellData().AddArray(filled(vtkBitArray(), "bit", [1, 1, 0]))
        data.GetCellData().SetScalars(named("byte", np.array([1, 255, 0], "u1")))
        save(writer, data, tmp_path / f"f{k}.{extension}", settings)
    assert_falls(tmp_path, displacement="my shift")
    for field in ("bit", "byte"):
        assert_chip_is_dead(tmp_path / f"f0.{extension}", alive=field)
    data = data_set(kind, REST)
    data.GetCellData().AddArray(named("vtkGhostType", np.array([0, 16, 32], "u1")))
    assert_chip_is_dead(save(writer, data, tmp_path / f"hidden.{extension}", settings))


@pytest.mark.parametrize(
    "writer, extension, settings",
    [
        (vtkOBJWriter, "obj", []),
        (vtkSTLWriter, "stl", ["FileTypeToASCII"]),
        (vtkSTLWriter, "stl", ["FileTypeToBinary"]),
        (vtkPLYWriter, "ply", ["FileTypeToASCII"]),
        (vtkPLYWriter, "ply", ["FileTypeToBinary", "DataByteOrderToBigEndian"]),
        (vtkPLYWriter, "ply", ["FileTypeToBinary", "DataByteOrderToLittleEndian"]),
    ],
)
def test_surfaces_from_vtk(tmp_path, writer, extension, settings):
    for k in range(2):
        save(writer, data_set(vtkPolyData, REST + k * FALL), tmp_path / f"f{k}.{extension}", settings)
    assert_falls(tmp_path)


def ranks(k):
    """The floor's diagonal is the border between the first two."""
    return [data_set(vtkUnstructuredGrid, (REST + k * FALL)[triangle], [[0, 1, 2]]) for triangle in TRIANGLES]


def test_blocks_and_partitions_from_vtk(tmp_path):
    for k in range(2):
        blocks, pieces, partitions = vtkMultiBlockDataSet(), vtkMultiPieceDataSet(), vtkPartitionedDataSet()
        for rank, piece in enumerate(ranks(k)):
            partitions.SetPartition(rank, piece)
        for rank, piece in enumerate(ranks(k)[:2]):
            pieces.SetPiece(rank, piece)
        for place, block in enumerate([pieces, None, ranks(k)[2]]):
            blocks.SetBlock(place, block)
        save(vtkXMLMultiBlockDataWriter, blocks, tmp_path / f"f{k}.vtm")
        save(vtkXMLPartitionedDataSetWriter, partitions, tmp_path / f"g{k}.vtpd")
    assert_falls(sorted(tmp_path.glob("*.vtm")))
    assert_falls(sorted(tmp_path.glob("*.vtpd")))


@pytest.mark.parametrize(
    "kind, writer, extension",
    [
        (vtkUnstructuredGrid, vtkXMLPUnstructuredGridWriter, "pvtu"),
        (vtkPolyData, vtkXMLPPolyDataWriter, "pvtp"),
    ],
)
def test_pieces_from_vtk(tmp_path, kind, writer, extension):
    # With no source that can split it, each piece is the whole mesh: the widest overlap that ranks can have.
    for k in range(2):
        save(
            writer,
            data_set(kind, REST + k * FALL),
            tmp_path / f"f{k}.{extension}",
            ["NumberOfPieces 2", "EndPiece 1"],
        )
    assert_falls(tmp_path)
