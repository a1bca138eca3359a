//! OBJ, PLY, OFF and STL.

use wgccd::Element::{Point, Quad, Segment, Triangle};
use wgccd::io::{Error, ErrorKind, Frame, Sequence};
use wgccd::testkit::readers::Format;

use crate::samples::{self, ELEMENTS};
use crate::{assert_says, mesh, refusal};

#[test]
fn obj_as_exporters_write_it() {
    let found = mesh(
        b"# caf\xe9\nmtllib C:\\missing\\\no one\nf 1 2 3\nv 0 0 0 1\nv 1 0 0 .5 .5 .5\nv 0 1 0#note\nvt 0 0\n\
          vn 0 0 1\ng two\nv 1 1 0\nv .5 2 0\nusemtl a b\ns off\nf -5/1 -4/1/1 \\\n -2//1 -3\nf 2 4 5 3\\\n1\n\
          l 1/1 2 3\np 4 5\nv 9 9 9\n",
        Format::Obj,
    );
    let fan = [Triangle([0, 1, 3]), Triangle([0, 3, 4]), Triangle([0, 4, 2])];
    assert_eq!(found.elements()[..2], [Triangle([0, 1, 2]), Quad([0, 1, 3, 2])]);
    assert_eq!(found.elements()[2..5], fan);
    assert_eq!(found.elements()[5..], [Segment([0, 1]), Segment([1, 2]), Point(3), Point(4)]);
    assert_eq!(found.loose_vertices(), [5]);
    assert!(found.warnings().is_empty());
}

#[test]
fn other_things_are_not_read_as_an_empty_obj() {
    assert!(mesh("# nothing\n", Format::Obj).positions().is_empty());
    assert_says(&refusal("version https://example/spec\n", Format::Obj), "`version`");
    assert_says(&refusal("v 0 0 0\n\0\0\0\0", Format::Obj), "line 2");
    assert_eq!(refusal("v 0 0 0\nsurf 0 1 0 1 1\n", Format::Obj).kind(), ErrorKind::Unsupported);
}

#[test]
fn binary_ply_of_mixed_types_in_both_byte_orders() {
    for order in ["little", "big"] {
        let mut bytes = format!(
            "ply\r\nformat binary_{order}_endian 1.0\r\nelement camera 1\r\nproperty list uchar short view\r\n\
             element vertex 2\r\nproperty char z\r\nproperty float x\r\nproperty uchar red\r\n\
             property float64 y\r\nelement edge 1\r\nproperty ushort vertex1\r\nproperty int64 vertex2\r\n\
             end_header\r\n"
        )
        .into_bytes();
        let mut put = |big_endian: &[u8]| match order {
            "big" => bytes.extend(big_endian),
            _ => bytes.extend(big_endian.iter().rev()),
        };
        put(&[1]);
        put(&[10, 13]);
        for z in [-3_i8, 4] {
            put(&z.to_be_bytes());
            put(&0.1_f32.to_be_bytes());
            put(&[255]);
            put(&0.1_f64.to_be_bytes());
        }
        put(&1_u16.to_be_bytes());
        put(&0_i64.to_be_bytes());
        let found = mesh(&bytes, Format::Ply);
        assert_eq!(found.positions(), [-3.0, 4.0].map(|z| [f64::from(0.1_f32), 0.1, z]));
        assert_eq!(found.elements(), [Segment([1, 0])]);
        assert_eq!(refusal(&bytes[..bytes.len() - 1], Format::Ply).kind(), ErrorKind::CutOff);
    }
}

#[test]
fn text_declared_float_is_rounded_to_f32() {
    for (format, text) in [(Format::Ply, samples::PLY), (Format::Vtk, samples::VTK4)] {
        assert_eq!(mesh(text.replace("double", "float"), format).positions()[0][0], f64::from(0.1_f32));
    }
}

#[test]
fn ply_fields_and_strips() {
    let properties = "x y z vx vy vz push_z push_y push_x u_0 u_1 u_2".split(' ');
    let properties: String = properties.map(|name| format!("property double {name}\n")).collect();
    let rows = "0 0 0 1 2 3 4 5 6 7 8 nan\n".repeat(4);
    let found = mesh(
        format!(
            "ply\nformat ascii 1.0\nelement vertex 4\n{properties}element tristrips 1\n\
             property list int int vertex_indices\nend_header\n{rows}8 0 1 2 3 -1 1 1 2\n"
        ),
        Format::Ply,
    );
    assert_eq!(found.elements(), [Triangle([0, 1, 2]), Triangle([2, 1, 3])]);
    assert_eq!(found.field("velocity").unwrap(), [[1.0, 2.0, 3.0]; 4]);
    assert_eq!(found.field("PUSH").unwrap(), [[6.0, 5.0, 4.0]; 4]);
    assert_says(&found.field("u").unwrap_err(), "vertex 0");
    assert_says(&found.field("speed").unwrap_err(), "`push`, `u`, `v`");
}

#[test]
fn off_with_colours_comments_and_odd_headers() {
    for header in ["COFF\n# counts\n", "OFF ", "OFF", ""] {
        let text = samples::OFF.replace("OFF\n", header).replace("1 2\n", "1 2 255 0 0\n\n");
        assert_eq!(mesh(text.replace("1 0 0\n", "1 0 0 .5 .5 .5 1\n"), Format::Off).elements(), ELEMENTS);
    }
}

/// Each corner is `(x, x², 0)`. The header starts as that of a text file does.
fn binary_stl(facets: &[[f32; 3]]) -> Vec<u8> {
    let mut bytes = format!("{:80}", "solid part").into_bytes();
    bytes.extend((facets.len() as u32).to_le_bytes());
    for facet in facets {
        bytes.extend([0; 12]);
        bytes.extend(facet.iter().flat_map(|&x| [x, x * x, 0.0]).flat_map(f32::to_le_bytes));
        bytes.extend([0; 2]);
    }
    bytes
}

fn two_frames(earlier: &[[f32; 3]], later: &[[f32; 3]]) -> Result<(Frame, Frame), Error> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("later.stl");
    std::fs::write(&path, binary_stl(later)).unwrap();
    let mut earlier = mesh(binary_stl(earlier), Format::Stl);
    let later = Sequence::open([path])?.read_after(0, &mut earlier)?;
    assert_eq!(earlier.elements(), later.elements());
    Ok((earlier, later))
}

fn xs(mesh: &Frame) -> Vec<f64> {
    mesh.positions().iter().map(|position| position[0]).collect()
}

const JOINED: [[f32; 3]; 2] = [[0., 1., 2.], [2., 1., 3.]];

#[test]
fn a_cut_binary_stl_is_not_taken_for_text() {
    assert_says(&refusal(&binary_stl(&JOINED)[..150], Format::Stl), "2 binary facets");
}

#[test]
fn stl_corners_that_meet_stay_apart() {
    let (_, later) = two_frames(&JOINED, &[[5., 1., 2.], [2., 1., 5.]]).unwrap();
    assert_eq!(xs(&later), [5., 1., 2., 5.]);
    assert_eq!(later.elements(), [Triangle([0, 1, 2]), Triangle([2, 1, 3])]);
}

#[test]
fn stl_corners_that_part_are_split_in_both_frames() {
    let (earlier, later) = two_frames(&JOINED, &[[0., 1., 2.], [7., 1., 3.]]).unwrap();
    assert_eq!(xs(&earlier), [0., 1., 2., 3., 2.]);
    assert_eq!(xs(&later), [0., 1., 2., 3., 7.]);
    assert_eq!(later.elements(), [Triangle([0, 1, 2]), Triangle([4, 1, 3])]);
    assert_eq!(later.warnings().len(), 1);
}

#[test]
fn stl_frames_with_other_facets_are_refused() {
    assert_says(&two_frames(&JOINED, &JOINED[..1]).unwrap_err(), "1 facets");
    let closed = [[0., 1., 2.], [0., 3., 1.], [1., 3., 2.], [2., 3., 0.]];
    let shuffled = [closed[2], closed[0], closed[3], closed[1]];
    assert_says(&two_frames(&closed, &shuffled).unwrap_err(), "another order");
}
