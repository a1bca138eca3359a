//! The file layer: readers, sequences and benchmark queries.

mod caches;
mod faults;
mod fields;
mod frames;
mod matching;
mod parts;
mod queries;
mod samples;
mod shapes;
mod spellings;
mod surfaces;
mod volumes;
mod vtk;

use std::path::PathBuf;

use wgccd::Element;
use wgccd::io::{Error, Frame, Options, Sequence};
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

#[track_caller]
fn assert_warns(warnings: &[String], words: &str) {
    assert!(warnings.iter().any(|warning| warning.contains(words)), "{warnings:?} should say `{words}`");
}

/// A folder of files that a test writes.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
        self
    }

    fn open(&self, names: &str, options: &Options) -> Result<Sequence, Error> {
        Sequence::open_with(names.split(' ').map(|name| self.path(name)), options)
    }

    /// Each frame, read after the one before.
    #[track_caller]
    fn frames(&self, names: &str, options: &Options) -> Vec<Frame> {
        let sequence = self.open(names, options).unwrap();
        let mut frames = vec![sequence.read(0).unwrap()];
        for index in 1..sequence.frame_count() {
            let next = sequence.read_after(index, frames.last_mut().unwrap()).unwrap();
            frames.push(next);
        }
        frames
    }
}

fn triangles(corners: &[[u32; 3]]) -> Vec<Element> {
    corners.iter().copied().map(Element::Triangle).collect()
}

fn words(values: &[impl std::fmt::Debug]) -> String {
    format!("{values:?}").replace(['[', ']', ','], "")
}

/// Faces count from 0 here.
fn obj(positions: &[[f64; 3]], faces: &[impl AsRef<[u32]>]) -> String {
    let vertices = positions.iter().map(|position| format!("v {}\n", words(position)));
    let face = |face: &[u32]| format!("f {}\n", words(&face.iter().map(|k| k + 1).collect::<Vec<_>>()));
    vertices.chain(faces.iter().map(|corners| face(corners.as_ref()))).collect()
}

fn array(name: &str, components: usize, values: &str) -> String {
    format!(
        r#"<DataArray type="Float64" Name="{name}" NumberOfComponents="{components}">{values}</DataArray>"#
    )
}

/// Triangles, with these arrays of point data and of cell data.
fn vtu(positions: &[[f64; 3]], faces: &[[u32; 3]], on_points: &str, on_cells: &str) -> String {
    let ends: Vec<_> = (1..=faces.len()).map(|k| 3 * k).collect();
    let cells =
        [("connectivity", words(faces)), ("offsets", words(&ends)), ("types", "5 ".repeat(faces.len()))];
    format!(
        r#"<VTKFile type="UnstructuredGrid"><UnstructuredGrid><Piece NumberOfPoints="{}" NumberOfCells="{}">
        <PointData>{on_points}</PointData><CellData>{on_cells}</CellData>
        <Points>{}</Points><Cells>{}</Cells></Piece></UnstructuredGrid></VTKFile>"#,
        positions.len(),
        faces.len(),
        array("Points", 3, &words(positions)),
        cells.map(|(name, values)| array(name, 1, &values)).concat()
    )
}

fn square(z: f64) -> [[f64; 3]; 4] {
    [[0., 0., z], [1., 0., z], [1., 1., z], [0., 1., z]]
}

const HALVES: [[u32; 3]; 2] = [[0, 1, 2], [0, 2, 3]];

fn half(which: usize, z: f64) -> [[f64; 3]; 3] {
    HALVES[which].map(|corner| square(z)[corner as usize])
}
