//! The counters of a query.

use std::ffi::c_char;

use crate::owned::giving;
use crate::scene::{read, WgccdScene};
use crate::status::WgccdStatus;

/// The time of one stage on the device.
#[repr(C)]
pub struct WgccdStage {
    pub name: *const c_char,
    pub milliseconds: f64,
}

/// What a query did. The counts describe the kernels of the day, and change between releases.
#[repr(C)]
pub struct WgccdWork {
    /// Tests between the volumes of two nodes.
    pub node_tests: u64,
    /// Tests between the volumes of two elements.
    pub element_tests: u64,
    /// Patches whose inner pairs were skipped.
    pub patches_culled: u64,
    /// Pairs of features that are kept for the next query.
    pub front_size: u64,
    /// Pairs of leaves whose elements were tested.
    pub leaf_pairs: u64,
    /// Pairs of elements whose volumes meet.
    pub element_pairs: u64,
    /// Pairs of features given to the elementary test.
    pub feature_pairs: u64,
    /// Iterations of the elementary test.
    pub iterations: u64,
    /// Elements whose subtrees were rebuilt.
    pub restructured: u64,
    pub dispatches: u64,
    pub submissions: u64,
    pub bytes_uploaded: u64,
    pub bytes_read: u64,
    /// Bytes that the scene holds on the device.
    pub gpu_bytes: u64,
    /// Bytes that the scene holds on the host.
    pub host_bytes: u64,
    /// Empty without the tuning's `timestamps`.
    pub stages: *const WgccdStage,
    pub stage_count: usize,
}

/// What the scene's last query did.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_work(
    scene: *const WgccdScene,
    work: *mut *const WgccdWork,
) -> WgccdStatus {
    giving("work", work, |store| {
        let work = read(scene, |scene| Ok(scene.work()))?;
        let stage = |&(name, milliseconds): &(&str, f64)| WgccdStage { name: store.text(name), milliseconds };
        let stages: Vec<_> = work.stage_ms.iter().map(stage).collect();
        Ok(WgccdWork {
            node_tests: work.node_tests,
            element_tests: work.element_tests,
            patches_culled: work.patches_culled,
            front_size: work.front_size,
            leaf_pairs: work.leaf_pairs,
            element_pairs: work.element_pairs,
            feature_pairs: work.feature_pairs,
            iterations: work.iterations,
            restructured: work.restructured,
            dispatches: work.dispatches,
            submissions: work.submissions,
            bytes_uploaded: work.bytes_uploaded,
            bytes_read: work.bytes_read,
            gpu_bytes: work.gpu_bytes,
            host_bytes: work.host_bytes,
            stage_count: stages.len(),
            stages: store.list(stages),
        })
    })
}
