//! `--exact`, and inversions that f32 cannot settle.

use crate::Folder;

#[test]
fn exact_queries_answer_for_the_rationals_themselves() {
    // A vertex falls through the side x + y = 1, or passes it by less than an f64 can tell.
    let query = |x: &str, y: &str| {
        [1, -1].map(|z| format!("{x},{y},{z},1\n0,1,0,1,0,1\n1,1,0,1,0,1\n0,1,1,1,0,1\n")).concat()
    };
    let beyond = format!("2{}1,3{}0", "0".repeat(30), "0".repeat(30));
    let folder = Folder::new();
    folder.write("q.csv", query("-1,-3", "2,3") + &query("1,3", &beyond));
    for (flags, second) in [("--precise", true), ("--exact", false), ("--exact --separation 1e-30", true)] {
        let found = &folder.json(&format!("queries q.csv --kind vf {flags}"))["queries"];
        assert_eq!((&found[0]["hit"], &found[1]["hit"]), (&true.into(), &second.into()), "{flags}");
    }
}

#[test]
fn check_says_whether_an_inversion_is_resolved() {
    let solid = |apex: &str| {
        let vertices = format!("1 -1 0 0\n0 1 -1 0\n-1 0 1 0\n0 0 {apex} 0");
        format!(
            "MeshVersionFormatted 2\nDimension 3\nVertices\n4\n{vertices}\nTetrahedra\n1\n1 2 3 4 0\nEnd\n"
        )
    };
    let folder = Folder::new();
    folder.write("a.mesh", solid("1")).write("b.mesh", solid("1e-30"));
    let inversions =
        |flag: &str| folder.json(&format!("check a.mesh b.mesh {flag}"))["steps"][0]["inversions"].clone();
    assert_eq!(inversions("--precise")[0]["unresolved"], false);
    assert_eq!(inversions("--exact"), serde_json::json!([]));
}
