//! Many steps, from files and from generated scenes.

use serde_json::json;

use crate::{Folder, assert_has, assert_just_before, dart, each_step};

#[test]
fn folders_lists_ranges_and_substeps_number_steps_alike() {
    let folder = Folder::new();
    folder.write("run/f1.obj", dart(2.0)).write("run/f2.obj", dart(1.0)).write("run/f10.obj", dart(-0.5));
    let sets = [(2, "f10"), (0, "f1"), (1, "f2")]
        .map(|(time, name)| format!(r#"<DataSet timestep="{time}" file="run/{name}.obj"/>"#));
    folder.write(
        "run.pvd",
        format!(r#"<VTKFile type="Collection"><Collection>{}</Collection></VTKFile>"#, sets.concat()),
    );
    for input in ["run", "run.pvd"] {
        assert_eq!(each_step(&folder.json(&format!("check {input}")), "contacts"), json!([0, 1]));
    }
    let part = folder.json("check run --frames 1..9 --substeps 2");
    assert_eq!((each_step(&part, "step"), each_step(&part, "contacts")), (json!([2, 3]), json!([0, 1])));
    assert_just_before(&part["steps"][1]["first_time"], 1.0 / 3.0);
}

/// A row of triangles, then a particle with a velocity of -2 that has just passed through the last.
fn row(triangles: usize) -> String {
    let mut text = format!("ply\nformat ascii 1.0\nelement vertex {}\n", 3 * triangles + 1);
    text.extend(["x", "y", "z", "vx", "vy", "vz"].map(|name| format!("property float {name}\n")));
    text += &format!("element face {triangles}\nproperty list uchar int vertex_indices\nend_header\n");
    text.extend((0..triangles).map(|k| format!("{0} 0 0 0 0 0\n{0}.5 0 0 0 0 0\n{0} 1 0 0 0 0\n", k)));
    text += &format!("{}.125 0.25 -0.25 0 0 -2\n", triangles - 1);
    text.extend((0..triangles).map(|k| format!("3 {} {} {}\n", 3 * k, 3 * k + 1, 3 * k + 2)));
    text
}

#[test]
fn small_changes_are_edits_and_large_ones_a_new_scene() {
    let (folder, counts) = (Folder::new(), [19, 20, 20, 21, 20, 40]);
    for (frame, &count) in counts.iter().enumerate() {
        folder.write(&format!("run/{frame}.ply"), row(count));
    }
    assert_has(&folder.exits("check run", 2).1, "--velocity");
    let result = folder.json("check run --velocity velocity --dt 0.25 --contacts c.csv");
    assert_eq!(each_step(&result, "topology"), json!(["built", "kept", "edited", "edited", "built"]));
    let found: Vec<_> = folder.rows("c.csv").iter().map(|row| row[..4].join(",")).collect();
    let expected =
        counts[1..].iter().enumerate().map(|(step, n)| format!("{step},vf,{},{}", 3 * n, 3 * n - 3));
    assert_eq!(found, expected.collect::<Vec<_>>());
    assert_just_before(&result["steps"][3]["first_time"], 0.5);
}

#[test]
fn a_step_has_the_later_frames_elements() {
    let folder = Folder::with_darts();
    folder.write("gone.obj", dart(-1.0).replace("f 1 2 3\n", ""));
    assert_eq!(folder.json("check a.obj gone.obj --no-loose-vertices")["contacts"], 0);
}

#[test]
fn a_range_of_a_tearing_scene_is_that_part_of_the_whole() {
    let folder = Folder::new();
    let whole = folder.json("demo --scene explosion --size 600 --frames ..8 --contacts whole.csv");
    assert_eq!(whole["steps"][5]["topology"], "edited");
    folder.exits("check --scene explosion --size 600 --frames 5..8 --contacts part.csv", 0);
    let mut rows = folder.rows("whole.csv");
    rows.retain(|row| row[0].as_str() >= "5");
    assert!(!rows.is_empty());
    assert_eq!(folder.rows("part.csv"), rows);
}

#[test]
fn the_demo_names_its_adapter_and_finds_contacts_whatever_the_techniques() {
    let folder = Folder::new();
    let (out, _) = folder.exits("demo --size 600 --contacts plain.csv --fail-on-contact", 1);
    let adapter = &folder.json("adapters")["adapters"][0];
    assert_has(&out, adapter["name"].as_str().unwrap());
    assert_eq!(adapter["software"], out.contains("software"));
    assert!(out.lines().count() < 16, "{out}");
    folder.exits("demo --size 600 --contacts other.csv --cones on --front on --separating-axes off", 0);
    assert_eq!(folder.read("other.csv"), folder.read("plain.csv"));
}

#[test]
fn saved_frames_have_the_contacts_of_their_scene() {
    let folder = Folder::new();
    let cut = "--size 1000 --frames 10..12";
    assert_eq!(folder.json(&format!("generate rods out {cut}"))["frames"].as_array().unwrap().len(), 3);
    let contacts = each_step(&folder.json("check out"), "contacts");
    assert!(contacts[0].as_u64() > Some(0));
    assert_eq!(contacts, each_step(&folder.json(&format!("check --scene rods {cut}")), "contacts"));
    assert_has(&folder.exits("generate slug out --size 1000", 2).1, "not made of triangles");
    assert_has(&folder.exits("generate walls out --size 1000", 2).1, "changes its elements");
}
