//! The pages whose Rust snippets are doctests. `tests/manual.rs` fails if one is missing.

#[doc = include_str!("../README.md")]
struct Readme;

#[doc = include_str!("../docs/tutorial.md")]
struct Tutorial;

#[doc = include_str!("../docs/guide/async.md")]
struct Async;

#[doc = include_str!("../docs/guide/browser.md")]
struct Browser;

#[doc = include_str!("../docs/guide/editing.md")]
struct Editing;

#[doc = include_str!("../docs/guide/filters.md")]
struct Filters;

#[doc = include_str!("../docs/guide/gpu.md")]
struct Gpu;

#[doc = include_str!("../docs/guide/ipc-toolkit.md")]
struct IpcToolkit;

#[doc = include_str!("../docs/guide/planes.md")]
struct Planes;

#[doc = include_str!("../docs/guide/tangles.md")]
struct Tangles;

#[doc = include_str!("../docs/guide/safe-steps.md")]
struct SafeSteps;

#[doc = include_str!("../docs/guide/turning.md")]
struct Turning;

#[cfg(feature = "io")]
#[doc = include_str!("../docs/reference/formats.md")]
struct Formats;
