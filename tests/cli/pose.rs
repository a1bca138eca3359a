//! Questions about one frame.

use crate::{Folder, dart};

#[test]
fn near_lists_pairs_with_their_distances() {
    let folder = Folder::new();
    folder.write("a.obj", dart(0.03125));
    assert_eq!(folder.json("near a.obj --distance 0.03")["pairs"], 0);
    assert_eq!(folder.json("near a.obj --distance 0.04 --contacts c.csv")["pairs"], 1);
    let row = &folder.rows("c.csv")[0];
    assert_eq!(row[..5], ["vf", "3", "0", "1", "2"]);
    assert!((row[5].parse::<f64>().unwrap() - 0.03125).abs() < 1e-6);
}

#[test]
fn intersect_lists_crossings() {
    let folder = Folder::with_darts();
    assert_eq!(folder.json("intersect a.obj --fail-on-contact")["pairs"], 0);
    folder.exits("intersect b.obj --contacts c.csv --fail-on-contact", 1);
    let rows: Vec<_> = folder.rows("c.csv").iter().map(|row| row[..6].join(",")).collect();
    assert_eq!(rows, ["crossing,3,4,0,1,2", "crossing,3,5,0,1,2"]);
}

#[test]
fn intersect_finds_a_solid_wholly_inside_another() {
    let folder = Folder::new();
    folder.write(
        "nested.mesh",
        "MeshVersionFormatted 2\nDimension 3\nVertices 8\n1 1 1 0\n2 1 1 0\n1 2 1 0\n1 1 2 0\n\
         0 0 0 0\n9 0 0 0\n0 9 0 0\n0 0 9 0\nTetrahedra 2\n1 2 3 4 0\n5 6 7 8 0\nEnd\n",
    );
    let result = folder.json("intersect nested.mesh --contacts c.csv");
    assert_eq!((&result["pairs"], &result["enclosed"]), (&0.into(), &4.into()));
    assert_eq!(folder.rows("c.csv")[3].join(","), "enclosed,3,,,,,1,contact,");
}

#[test]
fn intersect_lists_rods_and_overlaps() {
    let folder = Folder::new();
    folder.write("fold.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0.25 0.25 0\nf 1 2 3\nf 2 1 4\n");
    folder.write("rods.obj", "v 0 0 0\nv 2 2 0\nv 2 0 0\nv 0 2 0\nl 1 2 3 4\n");
    for (file, counts, row) in
        [("fold", [0, 1], "overlap,0,1,2,0,1,,contact,3"), ("rods", [1, 0], "rods,0,1,2,3,,,contact,")]
    {
        let result = folder.json(&format!("intersect {file}.obj --contacts {file}.csv"));
        assert_eq!([&result["pairs"], &result["overlaps"]], counts);
        assert_eq!(folder.rows(&format!("{file}.csv"))[0].join(","), row);
        folder.exits(&format!("intersect {file}.obj --fail-on-contact"), 1);
    }
}

#[test]
fn repeat_times_the_query() {
    let folder = Folder::with_darts();
    for line in ["intersect b.obj", "near b.obj --distance 0.5"] {
        let [once, timed] = ["", "--repeat 2"].map(|flag| folder.json(&format!("{line} {flag}")));
        assert!(once["median_ms"].is_null() && timed["median_ms"].as_f64() > Some(0.0), "{timed}");
        assert_eq!(once["pairs"], timed["pairs"]);
    }
}
