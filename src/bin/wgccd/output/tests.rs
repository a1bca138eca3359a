//! Writing files.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Error, Result};
use wgccd::Element;
use wgccd::io::read;

use super::file::write_file;
use super::ply::write_ply;

const POSITIONS: [[f64; 3]; 4] = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [1.0, 1.0, 0.0], [0.1, 1.0, -250.0]];
const TRIANGLES: [[u32; 3]; 2] = [[0, 1, 2], [0, 2, 3]];

#[track_caller]
fn assert_says(error: &Error, words: &str) {
    assert!(format!("{error:#}").contains(words), "`{error:#}` should say `{words}`");
}

fn write_new(path: &Path, inputs: &[PathBuf]) -> Result<()> {
    write_file(path, inputs, |out| out.write_all(b"new"))
}

#[test]
fn a_written_ply_reads_back() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.ply");
    write_file(&path, &[], |out| write_ply(out, &POSITIONS, &TRIANGLES)).unwrap();
    let found = read(path).unwrap();
    assert_eq!(found.positions(), POSITIONS);
    assert_eq!(found.elements(), TRIANGLES.map(Element::Triangle));
}

#[test]
fn a_failed_write_leaves_the_old_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.csv");
    fs::write(&path, "old").unwrap();
    let result = write_file(&path, &[], |out| {
        out.write_all(&[0; 100_000])?;
        Err(io::Error::other("stopped"))
    });
    assert_says(&result.unwrap_err(), "stopped");
    assert_eq!(fs::read(&path).unwrap(), b"old");
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    assert_says(&write_new(&folder.path().join("none/out.csv"), &[]).unwrap_err(), "does not exist");
}

#[test]
fn an_input_is_never_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name: &str| folder.path().join(name);
    fs::write(at("a.obj"), "old").unwrap();
    fs::hard_link(at("a.obj"), at("hard")).unwrap();
    #[cfg(unix)]
    std::os::unix::fs::symlink("a.obj", at("soft")).unwrap();
    for name in ["./a.obj", "hard"].into_iter().chain(cfg!(unix).then_some("soft")) {
        assert_says(&write_new(&at(name), &[at("a.obj")]).unwrap_err(), "refusing to overwrite");
        assert_eq!(fs::read(at(name)).unwrap(), b"old");
    }
}

#[cfg(unix)]
#[test]
fn links_and_pipes_are_written_through() {
    use std::os::fd::AsRawFd;

    let folder = tempfile::tempdir().unwrap();
    let link = folder.path().join("link");
    std::os::unix::fs::symlink("target", &link).unwrap();
    write_new(&link, &[]).unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::read(folder.path().join("target")).unwrap(), b"new");

    let (reader, writer) = io::pipe().unwrap();
    write_new(Path::new(&format!("/dev/fd/{}", writer.as_raw_fd())), &[]).unwrap();
    drop(writer);
    assert_eq!(io::read_to_string(reader).unwrap(), "new");
}
