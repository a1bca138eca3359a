//! The file layer: readers, sequences and benchmark queries.

mod faults;
mod frames;
mod queries;
mod samples;
mod surfaces;
mod volumes;
mod vtk;

use wgccd::io::{Error, Frame};
use wgccd::testkit::readers::{Format, from_bytes};

#[track_caller]
fn mesh(bytes: impl AsRef<[u8]>, format: Format) -> Frame {
    match from_bytes(bytes.as_ref(), format) {
        Ok(mesh) => mesh,
        Err(error) => panic!("{format:?}: {error}"),
    }
}

#[track_caller]
fn refusal(bytes: impl AsRef<[u8]>, format: Format) -> Error {
    from_bytes(bytes.as_ref(), format).expect_err("the file should be refused")
}

#[track_caller]
fn assert_says(error: &Error, words: &str) {
    assert!(error.to_string().contains(words), "`{error}` should say `{words}`");
}
