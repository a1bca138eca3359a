//! Continuous collision detection that never misses, for deforming meshes, on wgpu.
//!
//! Vertices move from time 0 to time 1 on straight lines, or on the arcs of a [`Turn`]. Every pair of features that share no
//! vertex and come within their separation is reported once, no later than its first contact, in
//! exact arithmetic on the input as given. Unless it is marked [unresolved](Status::Unresolved), a
//! reported pair is within `1e-5 × (its size + separation)` of being in contact; f64 input adds
//! `1e-6 ×` the size of its coordinates.
//!
//! Make an [`Engine`], describe the bodies in a [`Scene`], and ask it about each [`Step`]. A
//! simulator whose positions are on the GPU uses [`Scene::record`] instead. Whatever waits for the
//! device has an `async` form too, such as [`Scene::contacts_async`].
//!
//! The API is what these pages show. The feature `testkit` also exposes hidden items for the binary and
//! the tests, which may change in any release.

#![deny(missing_docs)]
#![forbid(unsafe_code)]

mod arrays;
mod blocking;
mod body;
mod bvh;
mod culling;
mod element;
mod error;
#[cfg(feature = "exact")]
mod exact;
mod interrupt;
#[cfg(feature = "io")]
pub mod io;
mod layout;
mod limits;
#[cfg(doctest)]
mod manual;
mod mesh;
mod narrowing;
mod pair;
mod pipeline;
mod plane;
mod pose;
mod query;
mod rounding;
#[cfg(feature = "selftest")]
pub mod selftest;
#[cfg(test)]
mod shader_tests;
mod step;
#[cfg(feature = "testkit")]
#[doc(hidden)]
pub mod testkit;
mod threads;
mod topology;
pub mod tuning;
mod turn;

pub use body::{BodyId, BodyOptions, ElementId};
pub use element::Element;
pub use error::{BufferProblem, Error, Overflow, Result};
pub use interrupt::interruptible;
pub use limits::{Budget, MAX_COORDINATE, MAX_ELEMENTS, MAX_PLANES, MAX_VERTICES};
pub use mesh::Edit;
pub use pair::{Feature, Impact, Pair, PairKind, Status};
pub use plane::Plane;
pub use pose::Position;
pub use query::answers::*;
pub use step::Step;
pub use turn::Turn;
pub use wgpu31::{Engine, GpuPositions, GpuQuery, GpuStep, OpenEdit, Readback, Report, Scene, wgpu};

/// The WGSL declarations of what a [`GpuQuery`] leaves in its buffers. Put it before your own shader.
pub const RESULTS_WGSL: &str = include_str!("../shaders/shared/results.wgsl");

// The types that name wgpu are compiled once for each version of it. A version keeps its module for
// good, and the crate's root keeps to 31, so adding one disturbs no application.

/// The engine for applications on wgpu 30.
#[cfg(feature = "wgpu30")]
#[allow(clippy::duplicate_mod)]
#[path = "gpu/wgpu30.rs"]
pub mod wgpu30;

/// The engine for applications on wgpu 31, which the crate's root re-exports.
#[path = "gpu/wgpu31.rs"]
pub mod wgpu31;

/// Two versions of wgpu in one process close each other's EGL display.
#[cfg(test)]
static ONE_WGPU_AT_A_TIME: std::sync::Mutex<()> = std::sync::Mutex::new(());
