//! wgccd for C and C++, over the crate's public API. `include/wgccd.h` is made from this source, so its doc
//! comments are written for C.
//!
//! # Safety
//!
//! Every `unsafe fn` here has the one contract, which the header opens with: a pointer is null, or is
//! valid for what its type and count say until the call returns. All else is checked.

#![deny(missing_docs)]
#![allow(clippy::missing_safety_doc, reason = "the crate has one contract")]
#![allow(non_camel_case_types, reason = "the variants of enums have their names in C")]

// The header lists its functions in the order of these modules.
mod arguments;
mod constants;
mod growing;
mod owned;
mod status;

mod engine;
mod interrupt;
mod selftest;

mod bodies;
mod elements;
mod pairs;
mod positions;
mod scene;
mod step;

mod edits;
mod planes;

mod questions;
mod turns;

mod intersections;
mod lookup;
mod settings;
mod work;

/// cbindgen:ignore
#[cfg(feature = "testkit")]
mod testkit;
