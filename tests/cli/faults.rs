//! Bad input: status 2, a message that names the cause, and no file half written.

use crate::{Folder, assert_has, dart};

#[test]
fn errors_name_their_cause() {
    let folder = Folder::with_darts();
    folder.write("nan.obj", dart(f64::NAN)).write("far.obj", dart(1e30)).write("old.json", "{}");
    for (line, cause) in [
        ("check", "frames"),
        ("check a.obj", "two frames"),
        ("check a.obj missing.obj", "missing.obj"),
        ("check a.obj nan.obj", "nan.obj, line 4"),
        ("check a.obj far.obj", "far.obj: vertex 3"),
        ("check a.obj b.obj --separation -1e-3", "from 0 to"),
        ("check a.obj b.obj --frames 1..", "the frames are 0..1"),
        ("check a.obj b.obj --frames 3..3", "above the first"),
        ("check a.obj b.obj --substeps 0", "whole number from 1"),
        ("check a.obj b.obj --velocity v --dt 1", "b.obj: no vertex vector field"),
        ("check a.obj b.obj --query first --contacts c.csv", "--query first"),
        ("check a.obj b.obj --contacts ./b.obj", "refusing to overwrite"),
        ("check a.obj b.obj --contacts x --picture ./x", "the same file"),
        ("check a.obj b.obj --separation 9 --max-pairs 2", "limit of 2"),
        ("intersect a.obj --picture nowhere/p.png", "does not exist"),
        ("demo --adapter no-such-adapter", "wgccd adapters"),
        ("demo --size 99999999999", "to 16777216"),
        ("bench a.obj b.obj --baseline old.json", "old.json"),
        ("bench --techniques --size 1", "--scene"),
    ] {
        assert_has(&folder.exits(line, 2).1, cause);
    }
    assert_eq!(folder.read("b.obj"), dart(-1.0));
}

#[test]
fn neither_file_of_a_tetgen_pair_is_overwritten() {
    let folder = Folder::with_darts();
    folder.write("t.node", "4 3\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n").write("t.ele", "1 4\n1 1 2 3 4\n");
    for line in [
        "intersect t.node --contacts t.ele",
        "check t.ele t.ele --contacts t.node",
        "check a.obj b.obj --obstacle t.node --contacts t.ele",
    ] {
        assert_has(&folder.exits(line, 2).1, "refusing to overwrite");
    }
}

#[test]
fn a_late_fault_leaves_no_partial_output() {
    let folder = Folder::with_darts();
    folder.write("cut.obj", "v 0 0").write("c.csv", "kept");
    assert_eq!(folder.exits("check a.obj b.obj cut.obj --contacts c.csv --json", 2).0, "");
    assert_eq!(folder.read("c.csv"), "kept");
}

#[test]
fn having_no_adapter_says_what_to_install() {
    let output = Folder::new().command("demo").env("WGPU_ADAPTER_NAME", "no such adapter").output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert_has(&String::from_utf8_lossy(&output.stderr), "mesa-vulkan-drivers");
}
