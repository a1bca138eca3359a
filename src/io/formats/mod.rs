//! A reader for each file format.

pub(crate) mod cache;
pub(crate) mod gmsh;
pub(crate) mod lists;
pub(crate) mod medit;
mod npy;
pub(crate) mod obj;
pub(crate) mod off;
pub(crate) mod ply;
pub(crate) mod stl;
pub(crate) mod tetgen;
pub(crate) mod vtk;
