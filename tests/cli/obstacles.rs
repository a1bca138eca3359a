//! `--plane` and `--excuse`.

use crate::{Folder, assert_has, dart};

#[test]
fn planes_are_met_by_every_command() {
    let (folder, floor) = (Folder::with_darts(), "--plane -1,0,-0.5,0,0,2");
    let (out, _) = folder.exits(&format!("check a.obj b.obj {floor} --contacts c.csv --report r.html"), 0);
    assert_has(&out, "2 contacts");
    let row = folder.rows("c.csv").pop().unwrap();
    assert_eq!(row[..6], ["0", "vp", "3", "", "", ""]);
    assert!((0.749_999..=0.75).contains(&row[6].parse::<f64>().unwrap()), "{row:?}");
    assert_has(
        &folder.exits(&format!("near b.obj --distance 0 {floor}"), 0).0,
        "vertex 3 and a plane, -0.5 apart",
    );
    assert_eq!(folder.json(&format!("intersect b.obj {floor}"))["behind"], 1);
    assert!(folder.json(&format!("bench a.obj b.obj --repeat 1 {floor}"))["median_ms"].is_number());
    assert_has(&folder.exits("check a.obj b.obj --plane 0,0,0,0,0,0", 2).1, "normal is zero");
    assert_has(&folder.exits("check a.obj b.obj --plane 0,0,1", 2).1, "six finite numbers");
}

#[test]
fn a_vertex_behind_two_planes_counts_once() {
    let (folder, floors) = (Folder::with_darts(), "--plane 0,0,0.25,0,0,1 --plane 0,0,0.5,0,0,1");
    assert_has(&folder.exits(&format!("check a.obj b.obj {floors}"), 0).1, "it has 3 vertices behind");
    assert_eq!(folder.json(&format!("intersect a.obj {floors}"))["behind"], 3);
}

#[test]
fn a_tangle_may_leave_and_may_not_come_back() {
    let folder = Folder::new();
    folder.write("in.obj", dart(-1.0)).write("out.obj", dart(1.0));
    let column = |flag: &str, name: &str| {
        let result = folder.json(&format!("check in.obj out.obj in.obj {flag}"));
        [0, 1].map(|step| result["steps"][step][name].as_u64().unwrap())
    };
    assert_eq!(column("", "contacts"), [1, 1]);
    assert_eq!((column("--excuse", "contacts"), column("--excuse", "excused")), ([0, 1], [2, 0]));
}
