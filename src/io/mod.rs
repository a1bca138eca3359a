//! Reads the frames of a simulation from mesh files. It needs the feature `io`.
//!
//! A [`Frame`] is a mesh at one moment. [`read`] gives that of one file, and a [`Sequence`] those of
//! several files, a folder, a ParaView `.pvd` or `.series`, or a point cache, one at a time. [`Options`] say
//! which fields hold the motion and the dead cells, and whether to weld seams.
//!
//! The formats are OBJ, PLY, STL, OFF, Gmsh (`.msh`), VTK (`.vtk`, `.vtu`, `.vtp`, `.pvtu`, `.vtm`), MEDIT
//! (`.mesh`, `.meshb`) and TetGen (`.node` with `.ele`).
//!
//! ```
//! use wgccd::Element;
//! use wgccd::io::Sequence;
//!
//! # let scratch = tempfile::tempdir()?;
//! # let folder = scratch.path();
//! std::fs::write(folder.join("f9.obj"), "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")?;
//! std::fs::write(folder.join("f10.obj"), "v 0 0 2\nv 1 0 2\nv 0 1 2\nf 1 2 3\n")?;
//!
//! let sequence = Sequence::open([folder])?;
//! let mut start = sequence.read(0)?;
//! for index in 1..sequence.frame_count() {
//!     let end = sequence.read_after(index, &mut start)?;
//!     // A step goes from `start.positions()` to `end.positions()`.
//!     assert_eq!(end.elements(), [Element::Triangle([0, 1, 2])]);
//!     assert_eq!(end.positions()[0][2] - start.positions()[0][2], 2.0);
//!     start = end;
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Of the crate this uses only `Element`, so that the fuzz target can include it without the GPU.

mod assembly;
pub(crate) mod detect;
pub(crate) mod error;
pub(crate) mod file;
pub(crate) mod finishing;
pub(crate) mod formats;
mod frame;
pub(crate) mod loading;
mod names;
mod options;
mod reading;
mod sequence;
pub(crate) mod shaping;
pub(crate) mod syntax;

pub use error::{Error, ErrorKind};
pub use frame::{Frame, Suggestion};
pub use options::Options;
pub use reading::{read, read_with};
pub use sequence::Sequence;
