//! What holds for every format: the ways files are saved, and the ways they are broken.

use wgccd::io::{ErrorKind, read};
use wgccd::testkit::readers::{Format, from_bytes};

use crate::samples::{self, ELEMENTS, POSITIONS};
use crate::{assert_says, mesh, refusal};

#[test]
fn every_way_of_saving_gives_the_same_mesh() {
    for (format, text) in samples::all() {
        let marked = format!("\u{feff}{text}");
        let forms: [Vec<u8>; 13] = [
            text.clone().into(),
            marked.clone().into(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            text.replace(" 0", " \t0").replace('\n', " \n").into(),
            text.trim_end().into(),
            text.replace("e+02", "D+02").into(),
            text.replace("e+02", "+002").into(),
            text.replace("0.1 ", "np.float64(0.1) ").into(),
        ];
        for (form, bytes) in forms.iter().enumerate() {
            let found = mesh(bytes, format);
            assert_eq!(found.positions(), POSITIONS, "{format:?} in form {form}");
            assert_eq!(found.elements(), ELEMENTS, "{format:?} in form {form}");
        }
        for text in [&*text, text.trim_end()] {
            assert_eq!(mesh(text, format).warnings(), [""; 0], "{format:?}");
        }
    }
}

#[test]
fn a_bad_coordinate_is_named_with_its_line() {
    for (format, text) in samples::all() {
        let line = text.lines().position(|line| line.contains("e+02")).unwrap() + 1;
        let error = refusal(text.replace("-2.5e+02", "-2,5").replace('\n', "\r\n"), format);
        assert_eq!(error.line(), Some(line), "{format:?}");
        assert_says(&error, "decimal comma");
        for bad in
            ["nan", "-inf", "1e999", "1.#QNAN0", "-1.#IND00", "1.#INF00e+000", "1.#J", "1.#qnan", "-nan(ind)"]
        {
            let error = refusal(text.replace("-2.5e+02", bad), format);
            assert_eq!((error.kind(), error.line()), (ErrorKind::NotFinite, Some(line)), "{format:?}: {bad}");
            assert_says(&error, "vertex 3");
        }
    }
}

#[test]
fn an_index_out_of_range_names_its_element() {
    let cases = [
        (Format::Obj, samples::OBJ.replace("1 3 4", "1 3 5"), "line 6: element 1: vertex 5"),
        (Format::Obj, samples::OBJ.replace("1 3 4", "0 3 4"), "line 6: element 1: vertex 0"),
        (Format::Obj, samples::OBJ.replace("1 3 4", "1 3 -5"), "line 6: element 1: vertex -5"),
        (Format::Ply, samples::PLY.replace("0 2 3", "0 2 4"), "line 15: face 1: vertex 4"),
        (Format::Ply, samples::PLY.replace("0 2 3", "0 2 -1"), "face 1: -1"),
        (Format::Off, samples::OFF.replace("0 2 3", "0 2 4294967296"), "face 1: vertex 4294967296"),
        (Format::Gmsh, samples::MSH4.replace("7 2 3", "7 2 4"), "element 2: node 4"),
        (Format::Vtk, samples::VTK4.replace("0 2 3", "0 2 4"), "cell 1: vertex 4"),
        (Format::Vtu, samples::VTU.replace("0 2 3", "0 2 4"), "cell 1: vertex 4"),
        (Format::Medit, samples::MEDIT.replace("1 3 4", "1 3 5"), "element 2: vertex 5"),
        (Format::TetGen, format!("{}1 3 0\n1 0 1 2\n", samples::NODE), "element 1: node 0"),
    ];
    for (format, text, words) in cases {
        let error = refusal(text, format);
        assert_eq!(error.kind(), ErrorKind::OutOfRange, "{error}");
        assert_says(&error, words);
    }
}

#[test]
fn a_cut_file_never_passes_silently_for_a_smaller_mesh() {
    for (format, text) in samples::all() {
        for length in 0..text.len() {
            let cut = &text[..length];
            let Ok(found) = from_bytes(cut.as_bytes(), format) else { continue };
            // OBJ declares no counts, so a cut at the end of a line leaves a valid file.
            let undetectable = format == Format::Obj && (cut.ends_with('\n') || cut.ends_with("f 1 2 3"));
            let whole = found.positions() == POSITIONS && found.elements() == ELEMENTS;
            assert!(whole || undetectable || !found.warnings().is_empty(), "{format:?}: {cut:?}");
        }
    }
}

#[test]
fn a_count_that_the_file_cannot_hold_is_refused() {
    let mut stl = vec![0; 80];
    stl.extend(4_000_000_000_u32.to_le_bytes());
    assert_eq!(refusal(stl, Format::Stl).kind(), ErrorKind::CutOff);
    for (format, text) in [
        (Format::Ply, samples::PLY.replace("vertex 4", "vertex 4000000000")),
        (Format::Ply, samples::PLY.replace("face 2", "face 4000000000")),
        (Format::Off, samples::OFF.replace("4 2 0", "4000000000 2 0")),
        (Format::Gmsh, samples::MSH2.replace("Nodes\n4", "Nodes\n4000000000")),
        (Format::Gmsh, samples::MSH4.replace("2 1 1 3", "2 1 1 4000000000")),
        (Format::Vtk, samples::VTK4.replace("POINTS 4", "POINTS 4000000000")),
        (Format::Vtk, samples::VTK5.replace("POLYGONS 3", "POLYGONS 4000000000")),
        (Format::Medit, samples::MEDIT.replace("Vertices\n4", "Vertices\n4000000000")),
        (Format::TetGen, "4000000000 3 0 0\n".into()),
    ] {
        let error = refusal(text, format);
        assert_eq!(error.kind(), ErrorKind::CutOff);
        assert_says(&error, "4000000000");
    }
}

#[test]
fn rows_that_do_not_match_the_header_are_refused() {
    assert_says(&refusal(samples::PLY.replace("1 0 0\n", "1 0\n"), Format::Ply), "too few");
    assert_says(&refusal(samples::PLY.replace("face 2", "face 1"), Format::Ply), "more data");
    assert_says(&refusal(samples::OFF.replace("4 2 0", "4 1 0"), Format::Off), "more data");
    assert_says(&refusal(samples::MSH2.replace("11 1 0 0", "10 1 0 0"), Format::Gmsh), "defined twice");
}

#[test]
fn files_are_found_by_extension_or_contents_and_named_in_errors() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| {
        std::fs::write(folder.path().join(name), text).unwrap();
        folder.path().join(name)
    };
    assert_eq!(read(write("a.OBJ", samples::OBJ)).unwrap().elements(), ELEMENTS);
    for (_, text) in samples::all().iter().filter(|sample| sample.0 != Format::TetGen) {
        for name in "a.0001 a.obj a.ply a.stl a.off a.msh a.vtk a.vtu a.mesh a.node a.pvd a.pvtu".split(' ') {
            assert_eq!(read(write(name, text)).unwrap().elements(), ELEMENTS, "{name}: {text}");
        }
    }
    assert_says(&read(write("a.txt", "hello")).unwrap_err(), "a.txt: unknown format");
    assert_says(&read(write("b.obj", "v 0 0 0\nv 1 1\nv 2 2 2\n")).unwrap_err(), "b.obj, line 2");
    let node = write("c.node", samples::NODE);
    let error = read(&node).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Io(std::io::ErrorKind::NotFound));
    assert_says(&error, "c.ele");
    for path in [write("c.ele", samples::ELE), node] {
        let found = read(path).unwrap();
        assert_eq!((found.positions(), found.elements()), (&POSITIONS[..], &ELEMENTS[..]));
    }
}
