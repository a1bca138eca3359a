//! Borrows NumPy's arrays as the crate's slices, and hands vectors over as arrays.

use bytemuck::Pod;
use numpy::{IntoPyArray, PyArrayMethods, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use wgccd::{BodyId, Step, Turn};

pub type Array<'py> = Bound<'py, PyAny>;

#[derive(FromPyObject)]
pub enum Positions<'py> {
    Double(PyReadonlyArray2<'py, f64>),
    Single(PyReadonlyArray2<'py, f32>),
}

/// Positions that can go where the GIL is not held.
#[derive(Clone, Copy)]
pub enum Pose<'a> {
    Double(&'a [[f64; 3]]),
    Single(&'a [[f32; 3]]),
    FlatDouble(&'a [[f64; 2]]),
    FlatSingle(&'a [[f32; 2]]),
}

/// Evaluates an expression that is generic over the precision and the dimensions of a pose.
macro_rules! with_pose {
    ($pose:ident => $work:expr) => {
        match $pose {
            $crate::arrays::Pose::Double($pose) => $work,
            $crate::arrays::Pose::Single($pose) => $work,
            $crate::arrays::Pose::FlatDouble($pose) => $work,
            $crate::arrays::Pose::FlatSingle($pose) => $work,
        }
    };
}
pub(crate) use with_pose;

impl Positions<'_> {
    pub fn pose(&self) -> PyResult<Pose<'_>> {
        match self {
            Self::Double(array) if array.shape()[1] == 2 => rows(array).map(Pose::FlatDouble),
            Self::Single(array) if array.shape()[1] == 2 => rows(array).map(Pose::FlatSingle),
            Self::Double(array) => rows(array).map(Pose::Double),
            Self::Single(array) => rows(array).map(Pose::Single),
        }
    }
}

/// Python's `StepArguments`.
#[derive(FromPyObject)]
pub struct Motion<'py> {
    start: Positions<'py>,
    end: Positions<'py>,
    separation: f64,
    precise: bool,
    exact: bool,
    /// With their duration.
    velocities: Option<(Positions<'py>, f64)>,
    no_closer: bool,
    #[pyo3(from_py_with = plane_moves)]
    plane_moves: Vec<(BodyId, f64)>,
    #[pyo3(from_py_with = turns)]
    turns: Vec<Turn>,
}

fn plane_moves(moves: &Bound<'_, PyAny>) -> PyResult<Vec<(BodyId, f64)>> {
    let moves: Vec<(u64, f64)> = moves.extract()?;
    Ok(moves.into_iter().map(|(body, distance)| (BodyId::from_bits(body), distance)).collect())
}

fn turns(turns: &Bound<'_, PyAny>) -> PyResult<Vec<Turn>> {
    Ok(turns.extract::<Vec<TurnArguments>>()?.iter().map(TurnArguments::turn).collect())
}

/// A body's bits, the centre and the rotation.
#[derive(FromPyObject)]
pub struct TurnArguments(u64, [f64; 3], [f64; 3]);

impl TurnArguments {
    pub fn turn(&self) -> Turn {
        Turn::new(BodyId::from_bits(self.0), self.1, self.2)
    }
}

impl Motion<'_> {
    pub fn step(&self) -> PyResult<Step<'_>> {
        let Self { start, end, separation, precise, exact, velocities, no_closer, plane_moves, turns } = self;
        let step = match (start.pose()?, end.pose()?) {
            (Pose::Double(start), Pose::Double(end)) => Step::new(start, end),
            (Pose::Single(start), Pose::Single(end)) => Step::new(start, end),
            (Pose::FlatDouble(start), Pose::FlatDouble(end)) => Step::new(start, end),
            (Pose::FlatSingle(start), Pose::FlatSingle(end)) => Step::new(start, end),
            _ => {
                return Err(PyValueError::new_err(
                    "start and end differ in their dimensions: one is 2D, one 3D",
                ));
            }
        };
        let step = step.separation(*separation).precise(*precise).exact(*exact);
        let step = step.no_closer(*no_closer).plane_moves(plane_moves).turns(turns);
        let Some((velocities, duration)) = velocities else { return Ok(step) };
        let velocities = velocities.pose()?;
        Ok(with_pose!(velocities => step.velocities(velocities, *duration)))
    }
}

pub fn rows<'a, T: numpy::Element + Pod, const N: usize>(
    array: &'a PyReadonlyArray2<'_, T>,
) -> PyResult<&'a [[T; N]]> {
    if array.shape()[1] != N || !array.is_c_contiguous() {
        return Err(PyValueError::new_err(format!("expected rows of {N} in C order")));
    }
    Ok(array.as_slice()?.as_chunks().0)
}

/// An array that owns `values`, with rows of this shape.
pub fn shaped<'py, T: numpy::Element>(
    py: Python<'py>,
    values: Vec<T>,
    row: &[usize],
) -> PyResult<Array<'py>> {
    let shape = [&[values.len() / row.iter().product::<usize>()], row].concat();
    let flat = values.into_pyarray(py);
    Ok(if row.is_empty() { flat.into_any() } else { flat.reshape(shape)?.into_any() })
}

/// Numbers as NumPy's default integers, which can be subtracted and multiplied without surprises.
pub fn indices(py: Python<'_>, numbers: impl IntoIterator<Item = u32>) -> PyResult<Array<'_>> {
    shaped(py, numbers.into_iter().map(i64::from).collect(), &[])
}
