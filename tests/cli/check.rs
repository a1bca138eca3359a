//! One step, and the ways to see its answer.

use std::process::Stdio;

use wgccd::io;

use crate::{Folder, assert_has, assert_just_before, dart};

#[test]
fn a_contact_is_the_same_in_json_csv_and_vtu() {
    let folder = Folder::with_darts();
    let result = folder.json("check a.obj b.obj --contacts c.csv");
    let step = &result["steps"][0];
    assert_eq!((&step["contacts"], &step["approximate"]), (&1.into(), &false.into()));
    assert_just_before(&step["first_time"], 0.5);
    assert!(step["work"]["feature_pairs"].as_u64() > Some(0));
    let expected =
        format!("step,kind,v0,v1,v2,v3,time,status\n0,vf,3,0,1,2,{},contact\n", step["first_time"]);
    assert_eq!(folder.read("c.csv"), expected);
    assert_eq!(folder.json("check a.obj b.obj --query first")["steps"][0]["first_time"], step["first_time"]);

    folder.exits("check a.obj b.obj --contacts c.vtu", 0);
    let points = io::read(folder.0.path().join("c.vtu")).unwrap();
    assert_eq!(points.elements(), [wgccd::Element::Point(0)]);
    assert!(glam::DVec3::from(points.positions()[0]).distance([0.25, 0.25, 0.0].into()) < 1e-4);
    assert!(points.field("normal").unwrap()[0][2] > 0.999);
}

#[test]
fn the_status_tells_a_contact_from_a_clear_step() {
    let folder = Folder::with_darts();
    folder.write("close.obj", dart(0.25));
    let (out, err) = folder.exits("check a.obj b.obj --fail-on-contact", 1);
    assert_has(&out, "vertex 3 and face 0 1 2");
    assert!(!err.contains("crossed") && !err.contains("checking"), "{err}");
    assert_has(&folder.exits("check a.obj close.obj --fail-on-contact", 0).0, "no contact");
    assert!(folder.json("check a.obj close.obj")["steps"][0]["first_time"].is_null());
    assert_just_before(
        &folder.json("check a.obj close.obj --separation 0.625")["steps"][0]["first_time"],
        0.5,
    );
}

#[test]
fn precise_clears_a_gap_that_f32_cannot_hold() {
    let folder = Folder::with_darts();
    folder.write("close.obj", dart(0.03125 + 1e-10));
    assert_eq!(folder.json("check a.obj close.obj --separation 0.03125")["contacts"], 1);
    assert_eq!(folder.json("check a.obj close.obj --separation 0.03125 --precise")["contacts"], 0);
}

#[test]
fn a_crossed_first_frame_gets_a_warning() {
    assert_has(&Folder::with_darts().exits("check b.obj a.obj", 0).1, "already crossed: it has 2 edge-face");
}

#[test]
fn loose_vertices_are_particles_that_ignore_each_other() {
    let folder = Folder::new();
    let frame = |z: i32| format!("v -1 0 0\nv 1 0 0\nv 0 0 {z}\nv 0 0 {z}\nl 1 2\n");
    folder.write("a.obj", frame(1)).write("b.obj", frame(-1));
    assert_has(&folder.exits("check a.obj b.obj --contacts c.csv", 0).1, "--no-loose-vertices");
    let pairs: Vec<_> = folder.rows("c.csv").iter().map(|row| row[1..6].join(",")).collect();
    assert_eq!(pairs, ["ve,2,0,1,", "ve,3,0,1,"]);
    assert_eq!(folder.json("check a.obj b.obj --no-loose-vertices")["contacts"], 0);
}

#[test]
fn obstacles_are_numbered_after_the_frame_and_ignore_each_other() {
    let folder = Folder::new();
    let frame = |z: i32| format!("v 0.25 0.25 {z}\np 1\n");
    folder
        .write("a.obj", frame(1))
        .write("b.obj", frame(-1))
        .write("floor.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    folder.exits("check a.obj b.obj --obstacle floor.obj --obstacle floor.obj --contacts c.csv", 0);
    let pairs: Vec<_> = folder.rows("c.csv").iter().map(|row| row[1..6].join(",")).collect();
    assert_eq!(pairs, ["vf,0,1,2,3", "vf,0,4,5,6"]);
}

#[test]
fn an_inverted_solid_is_named_and_its_interior_can_be_left_out() {
    // Four tetrahedra around vertex 4, which leaves through the base of the last.
    let frame = |z: f64| {
        format!(
            "MeshVersionFormatted 2\nDimension 3\nVertices 5\n0 0 0 0\n1 0 0 0\n0 1 0 0\n0 0 1 0\n0.25 0.25 {z} 0\n\
             Tetrahedra 4\n1 2 4 5 0\n1 3 4 5 0\n2 3 4 5 0\n1 2 3 5 0\nEnd\n"
        )
    };
    let folder = Folder::new();
    folder.write("a.mesh", frame(0.25)).write("b.mesh", frame(-0.25));
    let step = &folder.json("check a.mesh b.mesh")["steps"][0];
    assert_eq!((&step["contacts"], &step["inversions"][0]["element"]), (&1.into(), &3.into()));
    assert_just_before(&step["inversions"][0]["time"], 0.5);
    assert_eq!(folder.json("check a.mesh b.mesh --boundary-only")["contacts"], 0);
}

#[test]
fn a_picture_shows_the_mesh_and_marks_only_contacts() {
    let folder = Folder::with_darts();
    let census = |line: &str| {
        folder.exits(&format!("{line} --picture p.png"), 0);
        let file = std::io::Cursor::new(std::fs::read(folder.0.path().join("p.png")).unwrap());
        let mut reader = png::Decoder::new(file).read_info().unwrap();
        let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
        reader.next_frame(&mut pixels).unwrap();
        let count = |test: fn(&&[u8]) -> bool| pixels.chunks(3).filter(test).count();
        (count(|pixel| *pixel != [255; 3]) > 5_000, count(|pixel| pixel[0] > 200 && pixel[2] < 60) > 20)
    };
    assert_eq!(census("check a.obj b.obj"), (true, true));
    assert_eq!(census("intersect b.obj"), (true, true));
    assert_eq!(census("intersect a.obj"), (true, false));
}

#[test]
fn a_closed_pipe_changes_neither_the_files_nor_the_status() {
    let folder = Folder::with_darts();
    for (flags, code) in [("--json", 0), ("--contacts c.csv", 0), ("--fail-on-contact", 1)] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = folder.command(&format!("check a.obj b.obj {flags}"));
        assert_eq!(command.stdout(writer).stderr(Stdio::null()).status().unwrap().code(), Some(code));
    }
    assert_eq!(folder.rows("c.csv").len(), 1);
}
