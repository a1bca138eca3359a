//! What `--report` writes. `scripts/check-report` opens such pages in a browser.

use crate::{Folder, assert_has, dart};

/// The rows of a section's table, as the text of their cells.
fn rows(page: &str, section: &str) -> Vec<Vec<String>> {
    let section = page.split(&format!("<section id=\"{section}\">")).nth(1).unwrap();
    let text = |cell: &str| cell.split('<').map(|part| part.split_once('>').unwrap().1).collect::<String>();
    let lines = section.split("</section>").next().unwrap().lines().filter(|line| line.starts_with("<tr"));
    lines.map(|line| line.split("<td").skip(1).map(text).collect()).collect()
}

fn pictures(page: &str) -> Vec<usize> {
    page.split("<figure id=\"picture-")
        .skip(1)
        .map(|rest| rest.split('"').next().unwrap().parse().unwrap())
        .collect()
}

/// Nine particles over a triangle, of which so many are below it.
fn hail(below: usize) -> String {
    let particle = |k: usize| format!("v {} 1 {}\np {}\n", k + 1, if k < below { -1 } else { 1 }, k + 4);
    format!("v 0 0 0\nv 20 0 0\nv 0 20 0\nf 1 2 3\n{}", (0..9).map(particle).collect::<String>())
}

#[test]
fn the_report_shows_the_first_and_the_worst_steps_and_lists_all() {
    let folder = Folder::new();
    for (frame, below) in [0, 0, 1, 3, 0, 9, 5, 5, 0, 6, 7, 0].into_iter().enumerate() {
        folder.write(&format!("run/{frame}.obj"), hail(below));
    }
    let result = folder.json("check run --report r.html");
    let page = folder.read("r.html");
    assert_eq!(pictures(&page), [4, 10, 8, 7, 5, 1]);
    let steps = result["steps"].as_array().unwrap().iter().filter(|step| step["contacts"] != 0);
    let expected: Vec<_> =
        steps.map(|step| ["step", "contacts", "first_time"].map(|key| step[key].to_string())).collect();
    let listed: Vec<_> = rows(&page, "steps").iter().map(|row| [0, 1, 3].map(|k| row[k].clone())).collect();
    assert_eq!((listed.len(), &listed), (9, &expected));
    let bodies = rows(&page, "bodies");
    assert_eq!(
        (bodies.len(), &bodies[0][..5]),
        (1, &["mesh", "mesh, particles", "38", "9", "1"].map(String::from)[..])
    );
}

#[test]
fn the_report_names_pieces_and_obstacles_as_the_mesh_changes() {
    let folder = Folder::with_darts();
    let floor = |z: f64| format!("v 0 0 {z}\nv 1 0 {z}\nv 0 1 {z}\nf 1 2 3\n");
    folder.write("far.obj", floor(-9.0)).write("near.obj", floor(-0.5));
    // A rod joins the two pieces in the second step.
    folder.write("c.obj", dart(1.0) + "l 2 5\n");
    folder.exits("check a.obj b.obj c.obj --obstacle far.obj --obstacle near.obj --report r.html", 0);
    let mut pairs: Vec<_> = rows(&folder.read("r.html"), "bodies")
        .iter()
        .map(|row| format!("{} / {} / {}", row[0], row[1], row[4]))
        .collect();
    pairs.sort();
    let expected = [
        "mesh / itself / 1",
        "mesh / near.obj / 1",
        "mesh, piece with vertex 0 / mesh, piece with vertex 3 / 0",
        "mesh, piece with vertex 3 / near.obj / 0",
    ];
    assert_eq!(pairs, expected);
}

#[test]
fn the_report_of_first_times_claims_no_counts() {
    let folder = Folder::with_darts();
    folder.exits("check a.obj b.obj --query first --report r.html", 0);
    let page = folder.read("r.html");
    assert!(page.contains("id=\"times\"") && !page.contains("id=\"contacts\""));
    assert_has(&page, "others may touch too");
    assert_eq!(rows(&page, "steps")[0][1], "");
}

#[test]
fn the_report_replaces_no_input_and_no_other_output() {
    let folder = Folder::with_darts();
    folder.write("mesh", dart(1.0)).write("r.html", "kept").write("cut.obj", "v 0 0").write("sub/x", "");
    for (line, cause) in [
        ("check a.obj b.obj --report b.obj", "must end in .html"),
        ("check mesh b.obj --report mesh", "refusing to overwrite"),
        ("check a.obj b.obj --report nowhere/r.html", "does not exist"),
        (
            "check a.obj b.obj --report r.html --contacts sub/../r.html",
            "--contacts and --report name the same",
        ),
        ("check a.obj b.obj cut.obj --report r.html", "cut.obj"),
    ] {
        assert_has(&folder.exits(line, 2).1, cause);
    }
    assert_eq!((folder.read("mesh"), folder.read("r.html")), (dart(1.0), "kept".to_owned()));
}
