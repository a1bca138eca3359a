//! The file layer: readers, frame lists, benchmark queries and output.

mod faults;
mod frames;
mod output;
mod queries;
mod samples;
mod surfaces;
mod volumes;
mod vtk;

use wgccd::io::{Format, FormatError, Mesh, from_bytes};

#[track_caller]
fn mesh(bytes: impl AsRef<[u8]>, format: Format) -> Mesh {
    match from_bytes(bytes.as_ref(), format) {
        Ok(mesh) => mesh,
        Err(error) => panic!("{format:?}: {error}"),
    }
}

#[track_caller]
fn refusal(bytes: impl AsRef<[u8]>, format: Format) -> FormatError {
    from_bytes(bytes.as_ref(), format).expect_err("the file should be refused")
}

#[track_caller]
fn assert_says(error: &FormatError, words: &str) {
    assert!(error.to_string().contains(words), "`{error}` should say `{words}`");
}
