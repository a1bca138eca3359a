//! Legacy and XML VTK.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use wgccd::Element::{Hexahedron, Quad, Tetrahedron, Triangle};
use wgccd::io::ErrorKind;
use wgccd::testkit::readers::Format;

use crate::samples::{self, POSITIONS};
use crate::{assert_says, mesh, refusal};

fn one_cell(code: u32, count: usize) -> String {
    let numbers: String = (0..count).map(|vertex| format!(" {vertex}")).collect();
    format!(
        "# vtk DataFile Version 3.0\nx\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 10 int\n{}\n\
         CELLS 1 {}\n{count}{numbers}\nCELL_TYPES 1\n{code}\n",
        "0 ".repeat(30),
        count + 1
    )
}

#[test]
fn cell_types() {
    for (code, count, element) in [
        (8, 4, Quad([0, 1, 3, 2])),
        (11, 8, Hexahedron([0, 1, 3, 2, 4, 5, 7, 6])),
        (24, 10, Tetrahedron([0, 1, 2, 3])),
        (69, 10, Triangle([0, 1, 2])),
    ] {
        assert_eq!(mesh(one_cell(code, count), Format::Vtk).elements(), [element]);
    }
    assert_says(&refusal(one_cell(42, 4), Format::Vtk), "type 42 (polyhedron)");
    assert_says(&refusal(one_cell(10, 5), Format::Vtk), "cannot have 5");
}

#[test]
fn binary_legacy_with_attributes() {
    let points: Vec<u8> = POSITIONS.as_flattened().iter().flat_map(|x| x.to_be_bytes()).collect();
    let bytes = [
        b"# vtk DataFile Version 4.2\nx\nBINARY\nDATASET UNSTRUCTURED_GRID\nPOINTS 4 double\n".as_slice(),
        &points,
        b"\nCELLS 1 5\n",
        &[4, 0, 1, 2, 3].map(i32::to_be_bytes).concat(),
        b"\nCELL_TYPES 1\n\0\0\0\x0a\nCELL_DATA 1\nVECTORS spin char\n\n\n\n\nPOINT_DATA 4\n",
        b"SCALARS s char\nLOOKUP_TABLE default\n\n \n \nFIELD f 2\nnote 1 1 string\n\xc2hi\nmy%20v 3 4 double\n",
        &points,
    ];
    let found = mesh(bytes.concat(), Format::Vtk);
    assert_eq!(found.positions(), POSITIONS);
    assert_eq!(found.elements(), [Tetrahedron([0, 1, 2, 3])]);
    assert_eq!(found.field_names().collect::<Vec<_>>(), ["my v"]);
    assert_eq!(found.field("my v").unwrap(), POSITIONS);
}

fn sizes(values: &[usize]) -> Vec<u8> {
    values.iter().flat_map(|&value| (value as u32).to_le_bytes()).collect()
}

/// Points and a velocity that share one array, given inline or appended in `encoding`.
fn vtu(count: u64, compressor: &str, encoding: Option<&str>, data: &[u8]) -> Vec<u8> {
    let (format, inline) =
        if encoding.is_some() { ("appended", "") } else { ("binary", str::from_utf8(data).unwrap()) };
    let array = format!(
        r#"<DataArray type="Float64" Name="v" NumberOfComponents="3" format="{format}" offset="0">{inline}</DataArray>"#
    );
    let mut bytes = format!(
        r#"<VTKFile type="UnstructuredGrid" compressor="{compressor}"><UnstructuredGrid>
        <Piece NumberOfPoints="{count}" NumberOfCells="0"><PointData>{array}</PointData><Points>{array}</Points>
        </Piece></UnstructuredGrid>"#
    )
    .into_bytes();
    if let Some(encoding) = encoding {
        bytes.extend(format!("<AppendedData encoding=\"{encoding}\">\n _").bytes());
        bytes.extend([data, b"\n</AppendedData>"].concat());
    }
    [&bytes, b"</VTKFile>".as_slice()].concat()
}

const ZLIB: &str = "vtkZLibDataCompressor";

#[test]
fn vtu_in_every_encoding() {
    let plain: Vec<u8> = POSITIONS.as_flattened().iter().flat_map(|x| x.to_le_bytes()).collect();
    let blocks = [&plain[..64], &plain[64..]].map(|block| compress_to_vec_zlib(block, 6));
    let packed_head = sizes(&[2, 64, 32, blocks[0].len(), blocks[1].len()]);
    for (compressor, head, body) in [("", sizes(&[96]), plain), (ZLIB, packed_head, blocks.concat())] {
        let raw = [head.as_slice(), &body].concat();
        let together = STANDARD.encode(&raw);
        let apart = format!("\n {}\n {}", STANDARD.encode(head), STANDARD.encode(body));
        for (encoding, data) in [
            (None, together.as_bytes()),
            (None, apart.as_bytes()),
            (Some("base64"), apart.as_bytes()),
            (Some("raw"), &raw),
        ] {
            let found = mesh(vtu(4, compressor, encoding, data), Format::Vtu);
            assert_eq!(found.positions(), POSITIONS);
            assert_eq!(found.field("v").unwrap(), POSITIONS);
            assert_eq!(
                refusal(vtu(4, compressor, encoding, &data[..40]), Format::Vtu).kind(),
                ErrorKind::CutOff
            );
        }
    }
}

#[test]
fn compressed_blocks_cannot_claim_more_than_they_hold() {
    let block = compress_to_vec_zlib(&[0; 96], 6);
    let claim = |count: u64, head: &[usize]| {
        refusal(vtu(count, ZLIB, Some("raw"), &[sizes(head), block.clone()].concat()), Format::Vtu)
    };
    assert_says(&claim(4, &[1000, 4_000_000_000, 0]), "4000000000000 bytes");
    assert_says(&claim(1 << 40, &[1, 96, 0, block.len()]), "cannot hold");
    assert_says(&claim(5, &[1, 120, 0, block.len()]), "block 0");
    assert_says(&claim(3, &[1, 72, 0, block.len()]), "block 0");
    assert_says(&refusal(vtu(4, "vtkZstd", Some("raw"), &block), Format::Vtu), "vtkZstd");
    for compressor in ["vtkLZ4DataCompressor", "vtkLZMADataCompressor"] {
        let data = [sizes(&[1, 96, 0, block.len()]), block.clone()].concat();
        assert_says(&refusal(vtu(4, compressor, Some("raw"), &data), Format::Vtu), "block 0");
    }
}

#[test]
fn pieces_number_their_own_vertices_and_share_those_that_meet() {
    let piece = &samples::VTU[samples::VTU.find("<Piece").unwrap()..samples::VTU.find("</Unstr").unwrap()];
    let found = mesh(
        samples::VTU.replace(piece, &(piece.to_owned() + &piece.replace("0.1 0 0 1", "7 0 0 8"))),
        Format::Vtu,
    );
    assert_eq!(found.elements()[2..], [Triangle([4, 5, 2]), Triangle([4, 2, 3])]);
}

#[test]
fn deep_nesting_is_an_error() {
    assert_eq!(refusal("<a>".repeat(100_000), Format::Vtu).kind(), ErrorKind::CutOff);
}
