//! Motion in a vertex field, and dead cells in a cell field.

use wgccd::Element::{Point, Segment, Triangle};
use wgccd::io::{ErrorKind, Frame, Options, read, read_with};
use wgccd::testkit::readers::{Format, from_bytes_with};

use crate::{Folder, HALVES, array, assert_says, assert_warns, half, square, triangles, vtu, words};

const MSH: &str = "$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n$EndNodes\n\
                   $Elements\n2\n7 2 0 1 2 3\n5 2 0 1 3 4\n$EndElements\n";

fn view(section: &str, name: &str, step: u32, rows: &str) -> String {
    let (count, components) = (rows.lines().count(), rows.lines().next().unwrap().split(' ').count() - 1);
    format!("${section}\n1\n\"{name}\"\n1\n{step}.5\n3\n{step}\n{components}\n{count}\n{rows}$End{section}\n")
}

fn lift(step: u32, height: &str) -> String {
    view("NodeData", "Disp", step, &[4, 3, 2, 1].map(|node| format!("{node} 0 0 {height}\n")).concat())
}

/// The square at rest in each format, with a field `Disp` that lifts it, and a named field on its halves.
fn forms(height: &str, name: &str, [first, second]: [u32; 2]) -> [(Format, String); 5] {
    let (shifts, on_cells) =
        (format!("0 0 {height}\n").repeat(4), array(name, 1, &format!("{first} {second}")));
    let by_axis = [("x", "0"), ("y", "0"), ("z", height)]
        .map(|(axis, value)| array(&format!("Disp_{axis}"), 1, &format!("{value} ").repeat(4)));
    let properties =
        ["x", "y", "z", "Disp_x", "Disp_y", "Disp_z"].map(|name| format!("property float {name}\n"));
    [
        (Format::Vtu, vtu(&square(0.), &HALVES, &array("Disp", 3, &shifts), &on_cells)),
        (
            Format::Gmsh,
            format!(
                "{MSH}{}{}",
                lift(0, height),
                view("ElementData", name, 0, &format!("5 {second}\n7 {first}\n"))
            ),
        ),
        (
            Format::Vtk,
            format!(
                "# vtk DataFile Version 3.0\n\nASCII\nDATASET POLYDATA\nPOINTS 4 float\n{}\nPOLYGONS 2 8\n3 0 1 2\n3 0 2 3\n\
                 CELL_DATA 2\nSCALARS {name} int\nLOOKUP_TABLE default\n{first} {second}\nPOINT_DATA 4\nVECTORS Disp float\n{shifts}",
                words(&square(0.))
            ),
        ),
        (
            Format::Ply,
            format!(
                "ply\nformat ascii 1.0\nelement vertex 4\n{}element face 2\nproperty list uchar int vertex_indices\n\
                 property uchar {name}\nend_header\n{}3 0 1 2 {first}\n3 0 2 3 {second}\n",
                properties.concat(),
                square(0.).map(|point| format!("{} 0 0 {height}\n", words(&point))).concat()
            ),
        ),
        (Format::Vtu, vtu(&square(0.), &HALVES, &by_axis.concat(), &on_cells)),
    ]
}

fn hints(frame: &Frame) -> Vec<(&str, &str)> {
    frame.suggestions().iter().map(|hint| (hint.option, &*hint.field)).collect()
}

#[test]
fn a_displacement_is_added_or_suggested() {
    for ((_, first), (_, second)) in forms("0", "s", [1, 1]).iter().zip(&forms("2", "s", [1, 1])) {
        let folder = Folder::new();
        folder.write("a", first).write("b", second);
        let moved = folder.frames("a b", &Options::default().displacement("disp"));
        assert_eq!((moved[1].positions(), hints(&moved[1])), (&square(2.)[..], vec![]));
        assert_eq!(hints(&folder.frames("a b", &Options::default())[1]), [("displacement", "Disp")]);
        assert_eq!(hints(&read(folder.path("b")).unwrap()), [("displacement", "Disp")]);
        assert_says(
            &read_with(folder.path("b"), &Options::default().displacement("u")).unwrap_err(),
            "has `Disp`",
        );
    }
}

#[test]
fn points_that_move_need_no_displacement() {
    let frame = |z: f64| vtu(&square(z), &HALVES, &array("displacement", 3, &words(&[[0., 0., z]; 4])), "");
    let frames =
        Folder::new().write("a", frame(0.)).write("b", frame(1.)).frames("a b b", &Options::default());
    assert!(frames.iter().all(|frame| frame.suggestions().is_empty()));
}

#[test]
fn a_displacement_in_the_plane_has_two_components() {
    let text = vtu(&square(0.), &HALVES, &array("u", 2, &"1 2 ".repeat(4)), "");
    let frames = Folder::new().write("a", text).frames("a", &Options::default().displacement("u"));
    assert_eq!(frames[0].positions()[2], [2., 3., 0.]);
}

#[test]
fn a_nan_counts_only_in_a_field_that_is_used() {
    for (k, (format, text)) in forms("1.#QNAN", "s", [1, 1]).into_iter().enumerate() {
        from_bytes_with(text.as_bytes(), format, &Options::default(), None).unwrap();
        let error = from_bytes_with(text.as_bytes(), format, &Options::default().displacement("Disp"), None)
            .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::NotFinite);
        if k < 4 {
            assert_eq!(
                error.line(),
                text.lines().position(|line| line.contains("QNAN")).map(|line| line + 1)
            );
        }
    }
}

#[test]
fn the_time_steps_of_a_gmsh_file_are_frames() {
    let folder = Folder::new();
    let erosion = view("ElementData", "on", 0, "7 1\n5 1\n") + &view("ElementData", "on", 2, "7 1\n5 0\n");
    folder.write("run.msh", [MSH, &lift(0, "0"), &lift(2, "4"), &lift(1, "3"), &erosion].concat());
    let options = Options::default().displacement("Disp").alive("on");
    let frames = folder.frames("run.msh", &options);
    let found: Vec<_> =
        frames.iter().map(|frame| (frame.positions()[0][2], frame.elements().len())).collect();
    assert_eq!(found, [(0., 2), (3., 2), (4., 1)]);
    assert_warns(read_with(folder.path("run.msh"), &options).unwrap().warnings(), "3 time steps");
}

#[test]
fn dead_cells_are_left_out_with_their_nodes() {
    for (name, values, field) in
        [("EROSION_STATUS", [1, 0], "EROSION_STATUS"), ("eroded", [0, 1], "not:eroded")]
    {
        for (format, text) in forms("0", name, values) {
            let read = |options: Options| from_bytes_with(text.as_bytes(), format, &options, None);
            assert_eq!(hints(&read(Options::default()).unwrap()), [("alive", field)], "{format:?}");
            let frame = read(Options::default().alive(field)).unwrap();
            assert_eq!(frame.elements(), triangles(&HALVES[..1]), "{format:?}");
            assert!(frame.loose_vertices().is_empty() && frame.suggestions().is_empty());
            assert_says(&read(Options::default().alive("other")).unwrap_err(), name);
        }
    }
}

#[test]
fn ghost_and_hidden_cells_are_left_out() {
    let ghosts = |name: &str, marks: &str| array(name, 1, marks);
    for (on_points, on_cells, kept) in [
        (String::new(), ghosts("vtkGhostType", "0 1"), 1),
        (String::new(), ghosts("vtkGhostType", "16 32"), 1),
        (String::new(), ghosts("vtkGhostType", "2 8"), 1),
        (String::new(), ghosts("vtkGhostLevels", "0 2"), 1),
        (ghosts("vtkGhostType", "0 0 0 2"), String::new(), 1),
        (ghosts("vtkGhostType", "1 0 1 1"), String::new(), 2),
    ] {
        let frame = crate::mesh(vtu(&square(0.), &HALVES, &on_points, &on_cells), Format::Vtu);
        assert_eq!((frame.elements(), frame.loose_vertices().len()), (&*triangles(&HALVES[..kept]), 0));
    }
}

#[test]
fn the_cell_data_of_polydata_has_its_own_order() {
    let text = format!(
        "# vtk DataFile Version 3.0\n\nASCII\nDATASET POLYDATA\nPOINTS 4 float\n{}\nPOLYGONS 2 8\n3 0 1 2\n3 0 2 3\n\
         LINES 2 7\n3 0 1 2\n2 1 3\nVERTICES 1 2\n1 3\nCELL_DATA 5\nFIELD f 1\non 1 5 int\n1 0 1 1 0\n",
        words(&square(0.))
    );
    let frame = from_bytes_with(text.as_bytes(), Format::Vtk, &Options::default().alive("on"), None).unwrap();
    assert_eq!(frame.elements(), [Triangle([0, 1, 2]), Segment([1, 3]), Point(3)]);
}

#[test]
fn a_part_may_lack_the_fields_of_the_others() {
    let folder = Folder::new();
    for (k, height) in ["0", "2"].into_iter().enumerate() {
        folder.write(&format!("tool_{k}.vtu"), vtu(&half(0, 9.), &HALVES[..1], "", ""));
        folder.write(&format!("work_{k}.vtu"), &forms(height, "on", [1, 0])[0].1);
    }
    assert_eq!(hints(&folder.frames(".", &Options::default())[1]), [("displacement", "Disp")]);
    let frame = &folder.frames(".", &Options::default().displacement("Disp").alive("on"))[1];
    assert_eq!(frame.positions()[..6], [half(0, 9.), half(0, 2.)].concat());
    assert_eq!(frame.elements().len(), 2);
    assert_warns(frame.warnings(), "stay at their points");
}
