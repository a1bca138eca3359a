//! Lists, folders and collections.

use std::fs;

use tempfile::TempDir;
use wgccd::io::Sequence;

use crate::assert_says;

fn folder_of(names: &str) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for name in names.split(' ') {
        fs::write(folder.path().join(name), "").unwrap();
    }
    folder
}

/// The names of the frames, and the number of warnings.
fn expand(folder: &TempDir, arguments: &str) -> (String, usize) {
    let arguments: Vec<_> = arguments.split(' ').map(|name| folder.path().join(name)).collect();
    let frames = Sequence::open(arguments).unwrap();
    let names: Vec<_> =
        frames.paths().iter().map(|path| path.file_name().unwrap().to_str().unwrap()).collect();
    (names.join(" "), frames.warnings().len())
}

#[test]
fn a_folder_comes_in_natural_order() {
    let folder = folder_of("f10.obj f2.OBJ f003.obj f2.mtl ._f2.obj notes.txt");
    assert_eq!(expand(&folder, "."), ("f2.OBJ f003.obj f10.obj".into(), 0));
    assert_eq!(
        expand(&folder_of("m.10.node m.10.ele m.9.node m.9.ele"), "."),
        ("m.9.node m.10.node".into(), 0)
    );
}

#[test]
fn numbers_in_names_sort_by_value() {
    for names in [
        "f_-010.obj f_-002.obj f_-001.obj f_0000.obj f_0001.obj",
        "f-2.obj f-1.obj f0.obj f+1.obj",
        "f-1.obj f-2.obj f-10.obj",
        "-2.obj -1.obj 0.obj",
        "t_-0.5.obj t_-0.25.obj t_0.obj t_0.05.obj t_0.25.obj t_0.5.obj t_1.0.obj t_10.obj",
        "t0.0.obj t0.5.obj t1.0.obj t1.5.obj",
        "t0.0.obj t0.1.obj t0.2.obj",
        "t0.8.obj t0.9.obj t1.0.obj t1.1.obj",
        "t5e-05.obj t0.0001.obj t1.5e-03.obj t1e+01.obj",
        "run_3_step9_t0.25.obj run_3_step10_t0.5.obj run_3_step11_t0.75.obj",
        "dt0.010_t0.25.obj dt0.010_t0.5.obj dt0.010_t1.obj",
        "2024-01-31.obj 2024-02-01.obj 2024-02-02.obj",
        "1700000000000000001.obj 1700000000000000002.obj",
    ] {
        let folder = folder_of(names);
        assert_eq!(expand(&folder, "."), (names.into(), 0));
        let mut sorted: Vec<_> = names.split(' ').collect();
        sorted.sort_unstable();
        assert_eq!(expand(&folder, &sorted.join(" ")).0, names);
    }
}

#[test]
fn a_doubtful_folder_is_reported() {
    assert_eq!(
        expand(&folder_of("v1.9.obj v1.10.obj v1.11.obj"), "."),
        ("v1.9.obj v1.10.obj v1.11.obj".into(), 1)
    );
    assert_eq!(expand(&folder_of("f1.obj floor.obj"), ".").1, 1);
    let refusal = |names: &str| Sequence::open([folder_of(names).path()]).unwrap_err();
    assert_says(&refusal("a.obj a.ply"), ".obj, .ply");
    for names in [
        "f1.obj f01.obj f2.obj",
        "a_0_0.obj a_0_1.obj a_1_0.obj a_1_1.obj",
        "a-01.00.obj a-01.01.obj a-02.00.obj a-02.01.obj",
        "run1.obj run2.obj restart3.obj restart4.obj",
        "chip1.obj chip2.obj floor1.obj floor2.obj floor3.obj",
        "cloth.obj cloth_1.obj cloth_2.obj",
    ] {
        assert_says(&refusal(names), "ambiguous");
    }
    assert_says(&refusal("a.txt"), "no mesh files");
}

#[test]
fn a_list_keeps_its_order_unless_a_shell_sorted_it() {
    let folder = folder_of("f1.obj f2.obj f10.obj");
    for sorted in ["f1.obj f10.obj f2.obj", "f10.obj f1.obj f2.obj"] {
        assert_eq!(expand(&folder, sorted), ("f1.obj f2.obj f10.obj".into(), 1));
    }
    for chosen in ["f10.obj f2.obj f1.obj", "f10.obj f2.obj", "f1.obj f2.obj f1.obj"] {
        assert_eq!(expand(&folder, chosen).0, chosen);
    }
}

#[test]
fn a_collection_comes_in_order_of_time() {
    let folder = folder_of("a.vtu");
    let text = r#"<VTKFile type="Collection"><Collection>
        <DataSet timestep="10" file="a.vtu"/><!-- <DataSet timestep="5" file="old.vtu"/> -->
        <DataSet timestep='9.5' file="out\b&amp;c.vtu"/></Collection></VTKFile>"#;
    let list = folder.path().join("run.PVD");
    fs::write(&list, text).unwrap();
    for argument in [list.clone(), folder.path().to_owned()] {
        let frames = Sequence::open([argument]).unwrap();
        assert_eq!(frames.paths(), ["out/b&c.vtu", "a.vtu"].map(|name| folder.path().join(name)));
        assert_eq!(frames.files(), [frames.paths(), std::slice::from_ref(&list)].concat());
    }
    fs::write(&list, text.replace("9.5", "10").replace("b&amp;c", "a").replace("out\\a", "a2")).unwrap();
    assert_says(&Sequence::open([list]).unwrap_err(), "time 10 has both a.vtu and a2.vtu");
}

#[test]
fn both_files_of_a_tetgen_frame_are_among_the_files() {
    let folder = folder_of("m.node m.ele");
    let frames = Sequence::open([folder.path()]).unwrap();
    assert_eq!(frames.frame_count(), 1);
    assert_eq!(frames.files(), ["m.node", "m.ele"].map(|name| folder.path().join(name)));
}

#[test]
fn a_frame_that_cannot_be_read_is_named() {
    let folder = folder_of("a.obj");
    let frames = Sequence::open([folder.path()]).unwrap();
    assert_eq!(frames.read(0).unwrap_err().path(), Some(&*folder.path().join("a.obj")));
    assert_says(&frames.read(1).unwrap_err(), "no frame 1 in a sequence of 1");
}
