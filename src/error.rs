//! What can go wrong.

use std::fmt;

use crate::limits::MAX_COORDINATE;

/// The result of a call that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a call failed. The texts in it are for people, and their wording may change.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// The machine has no adapter that runs compute shaders.
    NoAdapter,
    /// The device cannot be used, or refused a command.
    Device(String),
    /// The device was lost or stopped the work. Make a new engine and new scenes.
    DeviceLost,
    /// The device could not allocate a buffer.
    OutOfMemory,
    /// A coordinate is NaN, infinite or larger than [`MAX_COORDINATE`].
    BadCoordinate {
        /// The first such vertex.
        vertex: u32,
    },
    /// A separation, distance or thickness is negative, not finite or too large.
    BadDistance {
        /// Which one.
        what: &'static str,
        /// What it was.
        value: f64,
    },
    /// An array does not have one entry for each vertex.
    Length {
        /// Which array.
        what: &'static str,
        /// The number of vertices.
        expected: usize,
        /// The length of the array.
        found: usize,
    },
    /// Positions or elements in two dimensions were given to a scene in three, or the other way round.
    Dimensions {
        /// What was given.
        what: &'static str,
        /// The scene's dimensions.
        expected: usize,
        /// Its own.
        found: usize,
    },
    /// A plane is not sound, or a plane and a body of elements were taken for each other.
    BadPlane(&'static str),
    /// The intersections given to [`excuse`](crate::Scene::excuse) are not of this scene as it stands.
    BadExcuse(&'static str),
    /// An element, pair or edit names a vertex that does not exist.
    VertexOutOfRange {
        /// The place of the element or pair in the list given; 0 for an edit of one vertex.
        element: usize,
        /// The vertex that it names.
        vertex: u32,
        /// The number of vertices.
        count: usize,
    },
    /// A vertex would belong to two bodies.
    SharedVertex {
        /// That vertex.
        vertex: u32,
    },
    /// An edit does not fit the mesh.
    BadEdit {
        /// The vertex at fault.
        vertex: u32,
        /// What is wrong with it.
        reason: &'static str,
    },
    /// One of a step's [turns](crate::Step::turns) cannot be followed.
    BadTurn {
        /// Its place among them.
        turn: usize,
        /// What is wrong with it.
        reason: &'static str,
    },
    /// A time is not from 0 to 1.
    BadTime(f64),
    /// The body was removed, or merged into another.
    StaleBody,
    /// The element was removed.
    StaleElement,
    /// The scene changed between recording a query and running it, or the query was made for
    /// another scene.
    StaleQuery,
    /// A report's list is partial.
    Overflow(Overflow),
    /// A report is of another kind of query, or only its summary was read.
    NoList,
    /// A borrowed buffer cannot be read as described.
    Buffer {
        /// Which buffer.
        what: &'static str,
        /// What is wrong with it.
        problem: BufferProblem,
    },
    /// The input, or its answer, is past a limit.
    Limit {
        /// What there is too much of.
        what: &'static str,
        /// The most that is allowed.
        limit: u64,
    },
    /// The query was ended through [`interruptible`](crate::interruptible). The scene stays usable.
    Interrupted,
    /// A blocking call was made in a browser, where nothing can wait. Its `async` form works there.
    CannotBlock,
}

/// What did not fit in a query whose results stay on the GPU.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Overflow {
    /// The candidate pairs. All times are 0, and the list is partial.
    Work,
    /// Only the list, which is partial. The times are right.
    List,
}

/// What is wrong with a borrowed buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BufferProblem {
    /// It lacks `BufferUsages::STORAGE`.
    Usage,
    /// The offset is not a multiple of 4.
    Alignment,
    /// The stride is below the size of a position, or not a multiple of 4.
    Stride,
    /// It ends before the last vertex does.
    Size {
        /// The size in bytes that the vertices need.
        needed: u64,
        /// The buffer's size.
        found: u64,
    },
}

impl fmt::Display for BufferProblem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Usage => write!(f, "lacks the STORAGE usage"),
            Self::Alignment => write!(f, "has an offset that is not a multiple of 4"),
            Self::Stride => {
                write!(f, "has a stride that is below the size of a position or not a multiple of 4")
            }
            Self::Size { needed, found } => write!(f, "has {found} bytes, and its vertices need {needed}"),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let largest = MAX_COORDINATE;
        match self {
            Self::NoAdapter if cfg!(target_family = "wasm") => {
                write!(
                    f,
                    "this browser has no WebGPU adapter: WebGPU may be switched off, or the GPU blocked"
                )
            }
            Self::NoAdapter => write!(
                f,
                "no adapter that runs compute shaders was found: install your GPU's driver, or Mesa's software \
                 one (Debian and Ubuntu: apt-get install mesa-vulkan-drivers)"
            ),
            Self::Device(reason) => write!(f, "the device failed: {reason}"),
            Self::DeviceLost => write!(f, "the device was lost or stopped the work; make a new engine"),
            Self::OutOfMemory => write!(f, "the device is out of memory"),
            Self::BadCoordinate { vertex } => {
                write!(f, "vertex {vertex} has a coordinate that is NaN, infinite or beyond {largest:e}")
            }
            Self::BadDistance { what, value } => {
                write!(f, "the {what} is {value}; it must be from 0 to {largest:e}")
            }
            Self::Length { what, expected, found } => {
                write!(f, "there are {found} {what} for {expected} vertices")
            }
            Self::Dimensions { what, expected, found } => {
                write!(f, "the {what} are in {found} dimensions, and the scene is in {expected}")
            }
            Self::BadPlane(reason) => write!(f, "{reason}"),
            Self::BadExcuse(reason) => write!(f, "the intersections to excuse {reason}"),
            Self::VertexOutOfRange { element, vertex, count } => {
                write!(f, "element {element} names vertex {vertex}, and there are only {count} vertices")
            }
            Self::SharedVertex { vertex } => write!(f, "vertex {vertex} would belong to two bodies"),
            Self::BadEdit { vertex, reason } => write!(f, "vertex {vertex} {reason}"),
            Self::BadTurn { turn, reason } => write!(f, "turn {turn} {reason}"),
            Self::BadTime(time) => write!(f, "the time is {time}; it must be from 0 to 1"),
            Self::StaleBody => write!(f, "the body has been removed or merged"),
            Self::StaleElement => write!(f, "the element has been removed"),
            Self::StaleQuery => {
                write!(f, "the query was recorded for another scene, or before this one changed")
            }
            Self::Overflow(_) => {
                write!(f, "the query overflowed, so its list is partial; grow it and record it again")
            }
            Self::NoList => write!(f, "the report has no such list"),
            Self::Buffer { what, problem } => write!(f, "the buffer of {what} {problem}"),
            Self::Limit { what, limit } => write!(f, "past the limit of {limit} {what}"),
            Self::Interrupted => write!(f, "the query was interrupted"),
            Self::CannotBlock => write!(f, "a browser cannot wait for the device; use the call's async form"),
        }
    }
}

impl std::error::Error for Error {}

pub(crate) fn check_distance(what: &'static str, value: f64) -> Result<()> {
    if (0.0..=MAX_COORDINATE).contains(&value) { Ok(()) } else { Err(Error::BadDistance { what, value }) }
}

pub(crate) fn check_limit(what: &'static str, count: usize, limit: usize) -> Result<()> {
    if count <= limit { Ok(()) } else { Err(Error::Limit { what, limit: limit as u64 }) }
}
