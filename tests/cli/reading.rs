//! The flags that say how to read frames, and the warnings that name them.

use serde_json::json;

use crate::{Folder, assert_has, assert_just_before, dart, each_step};

/// A floor of two triangles with a seam, and a dart at rest above it. The dart is displaced, and may be dead.
fn frame(shift: f64, status: u32) -> String {
    format!(
        "# vtk DataFile Version 3.0\n\nASCII\nDATASET POLYDATA\nPOINTS 9 double\n0 0 0 1 0 0 0 1 0 1 0 0 1 1 0 0 1 0\n\
         .25 .25 1 .25 .125 5 .125 .25 5\nPOLYGONS 3 12\n3 0 1 2\n3 3 4 5\n3 6 7 8\nCELL_DATA 3\nFIELD f 1\n\
         status 1 3 int\n1 1 {status}\nPOINT_DATA 9\nVECTORS my%20disp double\n{}{}",
        "0 0 0\n".repeat(6),
        format!("0 0 {shift}\n").repeat(3)
    )
}

#[test]
fn each_flag_is_suggested_and_works_for_every_command() {
    let folder = Folder::new();
    folder.write("a.vtk", frame(0.0, 1)).write("b.vtk", frame(-2.0, 0));
    for command in ["check a.vtk b.vtk", "intersect b.vtk", "near b.vtk --distance 0.01"] {
        let warnings = folder.exits(command, 0).1;
        for flag in ["--displacement \"my disp\"", "--alive status", "--weld 0"] {
            assert_has(&warnings, flag);
        }
    }
    for name in ["a.vtk", "b.vtk"] {
        folder.write(name, folder.read(name).replace("my%20disp", "u"));
    }
    let flags = "--displacement u --weld 0";
    let result = folder.json(&format!("check a.vtk b.vtk {flags} --contacts c.csv"));
    assert_just_before(&result["steps"][0]["first_time"], 0.5);
    assert_eq!(Vec::from_iter(folder.rows("c.csv").iter().map(|row| row[1..6].join(" "))), ["vf 6 0 1 2"]);
    assert_eq!(folder.json(&format!("intersect b.vtk {flags}"))["pairs"], 2);
    assert_eq!(folder.exits(&format!("check a.vtk b.vtk {flags} --alive status --fail-on-contact"), 0).1, "");
    assert_eq!(folder.json(&format!("near b.vtk --distance 0.01 {flags} --alive status"))["pairs"], 0);
    assert_has(&folder.exits("bench --weld 0", 2).1, "need frames");
}

#[test]
fn a_cache_gives_the_steps_of_one_mesh() {
    let folder = Folder::new();
    let pose = |height: f64| {
        Vec::from_iter(dart(height).split_whitespace().filter_map(|word| word.parse().ok()).take(18))
    };
    let values = [vec![0.0; 3], pose(2.0), pose(1.0), pose(-1.0)].concat();
    let mdd = [3_u32, 6].map(u32::to_be_bytes).into_iter().chain(values.into_iter().map(f32::to_be_bytes));
    folder.write("rest.obj", dart(9.0)).write("move.mdd", Vec::from_iter(mdd.flatten()));
    assert_eq!(each_step(&folder.json("check rest.obj --motion move.mdd"), "contacts"), json!([0, 1]));
    assert_has(
        &folder.exits("check rest.obj --motion move.mdd --frames 1..", 0).0,
        "move.mdd, frames 1 to 2",
    );
    assert_has(
        &folder.exits("check rest.obj --motion move.mdd --contacts move.mdd", 2).1,
        "refusing to overwrite",
    );
}

#[test]
fn the_pieces_of_a_frame_are_inputs_too() {
    let folder = Folder::with_darts();
    folder.write("all.vtm", r#"<VTKFile type="vtkMultiBlockDataSet"><vtkMultiBlockDataSet><DataSet file="b.obj"/></vtkMultiBlockDataSet></VTKFile>"#);
    for command in ["intersect all.vtm", "check a.obj all.vtm", "check a.obj a.obj --obstacle all.vtm"] {
        assert_has(&folder.exits(&format!("{command} --contacts b.obj"), 2).1, "refusing to overwrite");
    }
}
