//! What the benchmark reports. No test depends on how long anything takes.

use crate::{Folder, assert_has};

#[test]
fn a_lone_step_is_repeated_checked_and_compared() {
    let folder = Folder::with_darts();
    let result = folder.json("bench a.obj b.obj --repeat 3");
    let ms = ["median_ms", "p95_ms", "worst_ms"].map(|name| result[name].as_f64().unwrap());
    assert!(ms[0] > 0.0 && ms.is_sorted() && result["build_ms"].as_f64() > Some(0.0));
    assert_eq!((&result["contacts"], &result["judged"]), (&1.into(), &1.into()));
    assert_eq!(result["runs"][0]["samples"].as_array().unwrap().len(), 3);

    folder.write("old.json", result.to_string());
    assert_eq!(folder.json("bench a.obj b.obj --baseline old.json")["baseline_ms"], result["median_ms"]);
    assert_has(&folder.exits("bench a.obj b.obj --query first --baseline old.json", 2).1, "--query");
}

#[test]
fn the_suite_has_every_scene_in_its_table_and_chart() {
    let folder = Folder::new();
    let (out, _) = folder.exits("bench --size 200 --frames 2..4 --chart c.svg", 0);
    for name in wgccd::testkit::scenes::NAMES {
        assert_has(&out, &format!("| {name} "));
        assert_has(&folder.read("c.svg"), &format!(">{name}: median"));
    }
}

#[test]
fn the_propeller_is_followed_on_its_arcs() {
    let (folder, scene) = (Folder::new(), "--scene propeller --size 400 --frames 5..6");
    let result = folder.json(&format!("bench {scene} --repeat 1"));
    assert!(result["contacts"].as_u64() > Some(20) && result["judged"].as_u64() > Some(20), "{result}");
    assert_eq!(folder.json(&format!("check {scene}"))["contacts"], result["contacts"]);
    assert_has(&folder.exits(&format!("check {scene} --substeps 2"), 2).1, "straight lines");
    assert_has(&folder.exits("generate propeller frames", 2).1, "turns");
    assert_has(&folder.exits("generate environments frames --size 200", 2).1, "has environments");
}

#[test]
fn techniques_change_the_work_and_not_the_answer() {
    let result =
        Folder::new().json("bench --scene cloth-ball --size 600 --frames 5..6 --repeat 1 --techniques");
    let rows = result["techniques"].as_array().unwrap();
    assert!(rows.iter().all(|row| row["same_answer"] == true || row["setting"] == "--cones dual"));
    let tests = |setting: &str| {
        rows.iter().find(|row| row["setting"] == setting).unwrap()["work"]["feature_pairs"].as_u64().unwrap()
    };
    assert!(tests("no culling") > 10 * tests("default"));
}
