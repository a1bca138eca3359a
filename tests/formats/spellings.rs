//! Older and looser forms of each format, and what is said of the records that are left out.

use wgccd::Element::{Point, Segment, Triangle};
use wgccd::io::ErrorKind;
use wgccd::testkit::readers::Format;

use crate::samples::{self, ELEMENTS, POSITIONS};
use crate::{assert_says, assert_warns, mesh, refusal};

const NODES: &str = "1 0.1 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 -250\n";

fn headless(text: &str) -> String {
    text.split_once("$EndMeshFormat\n").unwrap().1.to_owned()
}

#[test]
fn each_is_the_plain_mesh() {
    let version_1 = format!("$NOD\n4\n{NODES}$ENDNOD\n$ELM\n2\n1 2 1 1 3 1 2 3\n2 2 1 1 3 1 3 4\n$ENDELM");
    let version_4 = format!(
        "$MeshFormat\n4 0 8\n$EndMeshFormat\n$Nodes\n1 4\n0 2 0 4\n{NODES}$EndNodes\n$Elements\n1 2\n0 2 2 2\n1 1 2 3\n2 1 3 4\n$EndElements\n"
    );
    let vertices = "Vertices\n4\n0.1 0 0 0\n1 0 0 0\n0 1 0 0\n0 0 -250 0\n";
    for (format, text) in [
        (Format::Gmsh, version_1.replace("NOD", "NOE")),
        (Format::Gmsh, version_1),
        (Format::Gmsh, headless(&version_4)),
        (Format::Gmsh, version_4),
        (Format::Gmsh, headless(samples::MSH2)),
        (Format::Gmsh, headless(samples::MSH4)),
        (Format::Obj, samples::OBJ.replace("v 1 0", "vn 0 \\\n 0 \\\r\n1\ng a \\\n b\ns 1\nv 1 \\\n0")),
        (Format::Obj, samples::OBJ.replace("v 0 1 0", "v 0 1. 0#1.#INF")),
        (Format::Off, samples::OFF.replace('\n', " ")),
        (Format::Off, samples::OFF.replace(' ', "\n")),
        (Format::Off, samples::OFF.replace("0\n1 0", "0 1\n0").replace("3 0 2", "3 0\n2")),
        (Format::Off, samples::OFF.replace("0\n1 0", "0 1 0").replace("1 2\n", "1 2 255 0 0\n")),
        (
            Format::Off,
            "COFF 4 2 0\n0.1 0 0 1 1 1 1 1 0 0 1 1 1 1\n0 1 0 1 1 1 1 0 0 -250 1 1 1 1\n3 0 1 2 3 0 2 3"
                .into(),
        ),
        (
            Format::Medit,
            format!("MeshVersionFormatted 1\nTriangles\n2\n1 2 3 0\n1 3 4 0\n{vertices}Dimension 3\nEnd"),
        ),
        (
            Format::Medit,
            format!("Dimension 3\n{vertices}Triangles 1\n1 2 3 0\nRidges 0\nTriangles 1\n1 3 4 0\nEnd"),
        ),
        (Format::Vtk, samples::VTK4.to_owned() + "POINT_DATA 4\nVECTORS pinned bit\n0 0 0 1 1 1 0 0 0 1 1 1"),
    ] {
        let found = mesh(&text, format);
        assert_eq!((found.positions(), found.elements()), (&POSITIONS[..], &ELEMENTS[..]), "{text}");
        assert_eq!(found.warnings(), [""; 0], "{text}");
        assert_eq!(Format::of_contents(text.as_bytes()), Some(format));
    }
}

#[test]
fn a_lost_value_does_not_pass_for_wrapping() {
    let lines = samples::OFF.split_once("4 2 0\n").unwrap().1;
    for text in [lines.to_owned(), lines.replace("0\n1 0", "0 1 0")] {
        for (at, _) in text.match_indices([' ', '\n']) {
            let start = text[..at].rfind([' ', '\n']).map_or(0, |blank| blank + 1);
            refusal(format!("OFF\n4 2 0\n{}{}", &text[..start], &text[at..]), Format::Off);
        }
    }
}

#[test]
fn binary_off_and_medit() {
    let big = |values: &[i32]| values.iter().flat_map(|value| value.to_be_bytes()).collect::<Vec<_>>();
    let point = |x: f32| [x, x * x, 0.0].map(f32::to_be_bytes).concat();
    let off = [
        b"OFF BINARY\n".to_vec(),
        big(&[3, 1, 0]),
        point(0.),
        point(1.),
        point(2.),
        big(&[3, 2, 1, 0, 1, 7]),
    ];
    let vertices = [0., 1., 2.].map(|x| [point(x), big(&[0])].concat()).concat();
    let medit = [big(&[1, 1, 3, 20, 3, 6, 48, 1, 3, 2, 1, 0, 4, 108, 3]), vertices, big(&[54, 0])];
    for (format, bytes) in [(Format::Off, off.concat()), (Format::Medit, medit.concat())] {
        let found = mesh(&bytes, format);
        assert_eq!((found.positions()[2], found.elements()), ([2., 4., 0.], &[Triangle([2, 1, 0])][..]));
        assert_eq!(refusal(&bytes[..bytes.len() - 9], format).kind(), ErrorKind::CutOff);
    }
}

#[test]
fn obj_in_two_dimensions_and_with_segments() {
    let found = mesh("v 0 0\nv 2 1 # note\nv 3 1\ns 1\ns 1 2\ns off\np 3\n", Format::Obj);
    assert_eq!((found.positions()[1], found.elements()), ([2., 1., 0.], &[Segment([0, 1]), Point(2)][..]));
    assert_says(&refusal("v 0 0\nv 1 1 1\n", Format::Obj), "line 2");
}

#[test]
fn a_last_number_that_could_be_longer_is_doubted() {
    let vertices = "v 0 0 0\n".repeat(25);
    assert_warns(mesh(vertices.clone() + "f 23 24 2", Format::Obj).warnings(), "cut off");
    assert_eq!(mesh(vertices + "f 23 24 3", Format::Obj).warnings(), [""; 0]);
}

#[test]
fn what_is_left_out_is_named_and_counted() {
    let ply = samples::PLY.replace("end_header", "element hair 2\nproperty int root\nend_header") + "1\n2\n";
    let tetrahedron =
        samples::MSH2.replace("\n4\n10", "\n6\n1 5 5 5\n2 6 6 6\n10").replace("2 2 0 10 5", "2 4 0 10 11 5");
    for (format, text, words) in [
        (
            Format::Obj,
            samples::OBJ.to_owned() + "t4 1 2 3 4\nt4 4 3 2 1\n",
            "statements `t4` are left out (2",
        ),
        (Format::Ply, ply, "`hair` are left out (2"),
        (Format::Gmsh, samples::MSH2.to_owned() + "$Rods\n1\n$EndRods\n", "`$Rods` are left out (1"),
        (
            Format::Gmsh,
            samples::MSH2.replace("2 2 0 10", "2 140 0 10"),
            "type 140 (trihedron) are left out (1",
        ),
        (Format::Gmsh, tetrahedron, "left out, as the file has solids (2 of them"),
        (Format::Vtk, samples::VTK4.replace("5\n5\n", "5\n42\n"), "type 42 (polyhedron) are left out (1"),
        (Format::Vtu, samples::VTU.replace(">5 5<", ">5 99<"), "type 99 (unknown) are left out (1"),
        (Format::Medit, samples::MEDIT.replace("End", "Rods 2\n1 2 0\n2 4 0\nEnd"), "`Rods` are left out (2"),
        (
            Format::Medit,
            samples::MEDIT.replace("End", "Polygons 1\n3 1 2 3 0\nEnd"),
            "`Polygons` are left out (1",
        ),
    ] {
        let found = mesh(text, format);
        assert_warns(found.warnings(), words);
        assert!(found.loose_vertices().is_empty());
    }
}
