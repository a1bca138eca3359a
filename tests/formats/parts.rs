//! Frames that are several files.

use wgccd::io::{Frame, Options, read};

use crate::{Folder, HALVES, array, assert_says, assert_warns, half, obj, square, triangles, vtu};

const ONE: [[u32; 3]; 1] = [[0, 1, 2]];
const JOINED: [[u32; 3]; 2] = [[0, 1, 2], [0, 2, 5]];
const APART: [[u32; 3]; 2] = [[0, 1, 2], [3, 4, 5]];

fn list(kind: &str, inside: &str) -> String {
    format!(r#"<?xml version="1.0"?><VTKFile type="{kind}"><{kind}>{inside}</{kind}></VTKFile>"#)
}

fn pieces(names: &[&str]) -> String {
    list(
        "PUnstructuredGrid",
        &names.iter().map(|name| format!(r#"<Piece Source="{name}"/>"#)).collect::<String>(),
    )
}

/// Two frames of a rising square, with a file for each half. `P` and `T` in the name are the part and the time.
fn halves(name: &str, parts: [&str; 2]) -> Folder {
    let folder = Folder::new();
    for (part, time) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        let name = name.replace('T', &time.to_string()).replace('P', parts[part]);
        folder.write(&name, vtu(&half(part, time.into()), &ONE, "", ""));
    }
    folder
}

#[track_caller]
fn assert_rises(frames: &[Frame], faces: [[u32; 3]; 2]) {
    assert_eq!(frames.len(), 2);
    for (frame, z) in frames.iter().zip([0., 1.]) {
        assert_eq!(frame.positions(), [half(0, z), half(1, z)].concat());
        assert_eq!((frame.elements(), frame.loose_vertices().len()), (&*triangles(&faces), 0));
    }
}

#[test]
fn every_kind_of_list_gives_one_mesh() {
    let folder = halves("data/rankP_T.vtu", ["0", "1"]);
    for time in 0..2 {
        let names = [0, 1].map(|rank| format!("data/rank{rank}_{time}.vtu"));
        folder.write(&format!("all{time}.pvtu"), pieces(&[&names[0], &names[1].replace('/', "\\")]));
        let blocks =
            format!(r#"<DataSet/><Block><Block><DataSet file="../all{time}.pvtu"/></Block></Block>"#);
        folder.write(&format!("blocks/b{time}.vtm"), list("vtkMultiBlockDataSet", &blocks));
    }
    let sets = [(1, 1), (0, 0), (1, 0), (0, 1), (0, 1)].map(|(rank, time)| {
        format!(r#"<DataSet timestep="{time}" part="{rank}" file="../data/rank{rank}_{time}.vtu"/>"#)
    });
    folder
        .write("pvd/run.pvd", list("Collection", &sets.concat()))
        .write("pvd/run.xml", list("Collection", &sets.concat()));
    let series = r#"{"file-series-version": "1.0",
        "files": [{"name": "../all1.pvtu", "time": 0.5}, {"name": "../blocks/b0.vtm", "time": -1}]}"#;
    folder.write("series/run.pvtu.series", series);
    for names in [".", "data", "blocks", "pvd", "pvd/run.xml", "series", "all0.pvtu all1.pvtu"] {
        let frames = folder.frames(names, &Options::default());
        assert_rises(&frames, JOINED);
        assert_eq!(frames[0].warnings(), [""; 0], "{names}");
        assert!(matches!(frames[1].parts(), [(0, _), (3, second)] if second.ends_with("rank1_0.vtu")));
    }
    let files = folder.open("series", &Options::default()).unwrap().files();
    assert_eq!(files.iter().filter(|file| file.extension().unwrap() == "vtu").count(), 4);
    assert_eq!(read(folder.path("all1.pvtu")).unwrap().elements(), triangles(&JOINED));
    assert_says(&read(folder.path("pvd/run.pvd")).unwrap_err(), "2 frames");
}

#[test]
fn a_folder_may_have_a_file_for_each_body_or_rank() {
    for (name, parts) in [
        ("P_T.vtu", ["left", "right"]),
        ("T-P.vtu", ["left", "right"]),
        ("out_T_procP.vtu", ["9", "10"]),
        ("out_pP_T.vtu", ["0", "1"]),
        ("bodyP_T.vtu", ["0", "1"]),
        ("processorP/out.T.vtu", ["0", "1"]),
        ("bodyP_stepT_tT.5.vtu", ["0", "1"]),
        ("T/P.vtu", ["left", "right"]),
    ] {
        assert_rises(&halves(name, parts).frames(".", &Options::default()), JOINED);
    }
    assert_warns(
        halves("P_T.vtu", ["a", "b"]).frames(".", &Options::default())[0].warnings(),
        "are joined (2 of them)",
    );
}

#[test]
fn the_meshes_show_which_number_is_the_frame() {
    for name in ["out_P_T.obj", "out_T_P.obj", "out-000T.000P.obj"] {
        let folder = Folder::new();
        for time in 0..2 {
            let name = |part: &str| name.replace('T', &time.to_string()).replace('P', part);
            folder
                .write(&name("0"), obj(&square(time.into()), &HALVES))
                .write(&name("1"), obj(&half(0, 5.), &ONE));
        }
        let frames = folder.frames(".", &Options::default());
        assert_eq!(frames[1].positions(), [&square(1.)[..], &half(0, 5.)].concat());
    }
}

#[test]
fn a_file_in_no_series_is_in_every_frame() {
    let folder = Folder::new();
    folder.write("chip1.obj", obj(&half(0, 1.), &ONE)).write("chip2.obj", obj(&half(0, 2.), &ONE));
    folder.write("floor.vtu", vtu(&square(0.), &HALVES, "", ""));
    assert_warns(folder.open(".", &Options::default()).unwrap().warnings(), "floor.vtu is in no series");
    assert_eq!(
        folder.frames(".", &Options::default())[1].positions(),
        [&half(0, 2.)[..], &square(0.)].concat()
    );
}

#[test]
fn bodies_that_touch_stay_apart() {
    let frames = |names: [&str; 2], second: [[[f64; 3]; 3]; 2]| {
        let folder = Folder::new();
        for (time, second) in second.iter().enumerate() {
            folder.write(&format!("{}_{time}.obj", names[0]), obj(&half(0, 0.), &ONE));
            folder.write(&format!("{}_{time}.obj", names[1]), obj(second, &ONE));
        }
        folder.frames(".", &Options::default())
    };
    let on_a_corner = [[0., 0., 0.], [0., 1., 1.], [1., 0., 1.]];
    for names in [["floor", "tip"], ["body0", "body1"]] {
        assert_eq!(frames(names, [on_a_corner; 2])[1].elements(), triangles(&APART));
    }
    let ranks = ["rank0", "rank1"];
    assert_eq!(frames(ranks, [on_a_corner; 2])[1].elements(), triangles(&[[0, 1, 2], [0, 4, 5]]));
    // Even ranks share only what stays together for the whole step.
    assert_eq!(frames(ranks, [half(1, 1.), half(1, 0.)])[1].elements(), triangles(&APART));
    let parted = &frames(ranks, [half(1, 0.), half(1, 1.)])[1];
    assert_eq!((parted.elements(), &parted.positions()[3..]), (&*triangles(&APART), &half(1, 1.)[..]));
}

#[test]
fn global_ids_say_what_is_shared_however_the_ranks_change() {
    let folder = Folder::new();
    let ids = |ids: &str| array("GlobalPointIds", 1, ids);
    folder
        .write("a.vtu", vtu(&half(0, 0.), &ONE, &ids("5 6 7"), ""))
        .write("b.vtu", vtu(&half(1, 1e-9), &ONE, &ids("5 7 8"), ""));
    folder
        .write("c.vtu", vtu(&square(1.), &HALVES, &ids("5 6 7 8"), ""))
        .write("d.vtu", vtu(&[], &[], "", ""));
    folder.write("0.pvtu", pieces(&["a.vtu", "b.vtu"])).write("1.pvtu", pieces(&["d.vtu", "c.vtu"]));
    let later = &folder.frames(".", &Options::default())[1];
    assert_eq!(
        (later.positions(), later.elements()),
        (&*[half(0, 1.), half(1, 1.)].concat(), &*triangles(&JOINED))
    );
    for (second, height) in [("1 2 3", 0.), ("5 6 7", 3.)] {
        folder.write("b.vtu", vtu(&half(1, height), &ONE, &ids(second), ""));
        assert_eq!(read(folder.path("0.pvtu")).unwrap().elements(), triangles(&APART));
    }
}

#[test]
fn a_list_cannot_include_itself_or_multiply_its_files() {
    let folder = Folder::new();
    let set = |name: &str, time: u32| format!(r#"<DataSet timestep="{time}" file="{name}"/>"#);
    folder
        .write("own.pvtu", pieces(&["./own.pvtu"]))
        .write("own.pvd", list("Collection", &set("own.pvd", 0)));
    folder
        .write("a.vtm", list("vtkMultiBlockDataSet", &set("b.pvtu", 0)))
        .write("b.pvtu", pieces(&["a.vtm"]));
    folder.write(
        "own.series",
        r#"{"files": [{"name": "own.series", "time": 0}, {"name": "own.series", "time": 1}]}"#,
    );
    folder
        .write("twice.pvtu", pieces(&["leaf.vtu", "leaf.vtu"]))
        .write("leaf.vtu", vtu(&half(0, 0.), &ONE, "", ""));
    folder.write("folder.pvtu", pieces(&["."])).write("lost.pvtu", pieces(&["leaf.vtu", "gone.vtu"]));
    for depth in 0..20 {
        folder.write(&format!("{depth}.pvtu"), pieces(&[&format!("{}.pvtu", depth + 1)]));
    }
    for (name, cause) in [
        ("own.pvtu", "includes itself"),
        ("own.pvd", "includes itself"),
        ("a.vtm", "includes itself"),
        ("own.series", "includes itself"),
        ("twice.pvtu", "listed twice"),
        ("folder.pvtu", "not a plain file"),
        ("lost.pvtu", "gone.vtu"),
        ("0.pvtu", "nested"),
    ] {
        let sequence = folder.open(name, &Options::default()).unwrap();
        assert!(sequence.files().len() < 30);
        assert_says(&sequence.read(0).unwrap_err(), cause);
    }
}
