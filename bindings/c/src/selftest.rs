//! The check of the promise on an adapter.

use std::ffi::c_char;

use wgccd::selftest::{self, Part};

use crate::arguments::borrowed;
use crate::engine::WgccdEngine;
use crate::interrupt::watched;
use crate::owned::giving;
use crate::status::WgccdStatus;

/// One kind of case in a self-test.
#[repr(C)]
pub struct WgccdSelftestPart {
    /// Such as "random pairs".
    pub name: *const c_char,
    /// What it counts: "pair" or "contact".
    pub unit: *const c_char,
    /// How many were checked, if it passed.
    pub checked: usize,
    /// The first wrong answer or failure of the device, in words. NULL if it passed.
    pub failure: *const c_char,
}

/// What a self-test found.
#[repr(C)]
pub struct WgccdSelftest {
    /// Whether every answer kept the promise.
    pub passed: bool,
    pub parts: *const WgccdSelftestPart,
    pub count: usize,
}

/// Checks the promise on the engine's adapter, against exact arithmetic. It takes some seconds. The seed
/// picks the random cases. `WGCCD_OK` only says that it ran, so look at `passed`.
#[no_mangle]
pub unsafe extern "C" fn wgccd_engine_selftest(
    engine: *const WgccdEngine,
    seed: u64,
    report: *mut *const WgccdSelftest,
) -> WgccdStatus {
    giving("report", report, |store| {
        let report = watched(|| Ok(selftest::run(&borrowed("engine", engine)?.0, seed)))?;
        let describe = |part: &Part| WgccdSelftestPart {
            name: store.text(part.name),
            unit: store.text(part.unit),
            checked: *part.outcome.as_ref().unwrap_or(&0),
            failure: part.outcome.as_ref().err().map_or(std::ptr::null(), |failure| store.text(failure)),
        };
        let parts: Vec<_> = report.parts.iter().map(describe).collect();
        Ok(WgccdSelftest { passed: report.passed(), count: parts.len(), parts: store.list(parts) })
    })
}
