//! One small mesh in every text format.

use wgccd::Element;
use wgccd::testkit::readers::Format;

pub const POSITIONS: [[f64; 3]; 4] = [[0.1, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, -250.0]];
pub const ELEMENTS: [Element; 2] = [Element::Triangle([0, 1, 2]), Element::Triangle([0, 2, 3])];

pub const OBJ: &str = "v 0.1 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 -2.5e+02\nf 1 2 3\nf 1 3 4\n";
pub const PLY: &str = "ply\nformat ascii 1.0\nelement vertex 4\nproperty double x\nproperty double y\n\
    property double z\nelement face 2\nproperty list uchar int vertex_indices\nend_header\n\
    0.1 0 0\n1 0 0\n0 1 0\n0 0 -2.5e+02\n3 0 1 2\n3 0 2 3\n";
pub const STL: &str = "solid two\nfacet normal 0 0 1\nouter loop\nvertex 0.1 0 0\nvertex 1 0 0\nvertex 0 1 0\n\
    endloop\nendfacet\nfacet normal nan nan nan\nouter loop\nvertex 0.1 -0 0\nvertex 0 1 0\n\
    vertex 0 0 -2.5e+02\nendloop\nendfacet\nendsolid\n";
pub const OFF: &str = "OFF\n4 2 0\n0.1 0 0\n1 0 0\n0 1 0\n0 0 -2.5e+02\n3 0 1 2\n3 0 2 3\n";
pub const MSH2: &str = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n10 0.1 0 0\n11 1 0 0\n5 0 1 0\n\
    900000 0 0 -2.5e+02\n$EndNodes\n$Elements\n2\n1 2 2 0 1 10 11 5\n2 2 0 10 5 900000\n$EndElements\n";
pub const MSH4: &str = "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Comments\nany thing\n$EndComments\n$Nodes\n2 4 1 7\n\
    0 1 0 1\n7\n0.1 0 0\n2 1 1 3\n1\n2\n3\n1 0 0 8 8\n0 1 0 8 8\n0 0 -2.5e+02 8 8\n$EndNodes\n\
    $Elements\n1 2 1 2\n2 1 2 2\n1 7 1 2\n2 7 2 3\n$EndElements\n";
pub const VTK4: &str = "# vtk DataFile Version 4.2\n\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 4 double\n\
    0.1 0 0 1 0 0\n0 1 0 0 0 -2.5e+02\nCELLS 2 8\n3 0 1 2\n3 0 2 3\nCELL_TYPES 2\n5\n5\n";
pub const VTK5: &str = "# vtk DataFile Version 5.1\ntitle\nASCII\nDATASET POLYDATA\nPOINTS 4 double\n\
    0.1 0 0 1 0 0\n0 1 0 0 0 -2.5e+02\nMETADATA\nINFORMATION 0\n\nPOLYGONS 3 6\nOFFSETS vtktypeint64\n0 3 6\n\
    CONNECTIVITY vtktypeint64\n0 1 2 0 2 3\n";
pub const VTU: &str = r#"<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid"><UnstructuredGrid><Piece NumberOfPoints="4" NumberOfCells="2">
<Points><DataArray type="Float64" NumberOfComponents="3" format="ascii">
0.1 0 0 1 0 0 <!-- half way -->
0 1 0 0 0 -2.5e+02
</DataArray></Points><Cells>
<DataArray type="Int32" Name="connectivity" format="ascii">0 1 2 0 2 3</DataArray>
<DataArray type="Int32" Name="offsets" format="ascii">3 6</DataArray>
<DataArray type="UInt8" Name="types" format="ascii">5 5</DataArray>
</Cells></Piece></UnstructuredGrid></VTKFile>
"#;
pub const MEDIT: &str = "MeshVersionFormatted 2\nDimension\n3\nVertices\n4\n0.1 0 0 0\n1 0 0 0\n0 1 0 0\n\
    0 0 -2.5e+02 0\nCorners\n1\n1\nTriangles 2\n1 2 3 0\n1 3 4 0\nEnd\n";
pub const NODE: &str = "4 3 0 1\n1 0.1 0 0 7\n2 1 0 0 7\n3 0 1 0 7\n4 0 0 -2.5e+02 7\n";
pub const ELE: &str = "2 3 0\n1 1 2 3\n2 1 3 4\n";

pub fn all() -> Vec<(Format, String)> {
    let single = [
        (Format::Obj, OBJ),
        (Format::Ply, PLY),
        (Format::Stl, STL),
        (Format::Off, OFF),
        (Format::Gmsh, MSH2),
        (Format::Gmsh, MSH4),
        (Format::Vtk, VTK4),
        (Format::Vtk, VTK5),
        (Format::Vtu, VTU),
        (Format::Medit, MEDIT),
    ];
    let pair = (Format::TetGen, format!("{NODE}{ELE}"));
    single.into_iter().map(|(format, text)| (format, text.to_owned())).chain([pair]).collect()
}
