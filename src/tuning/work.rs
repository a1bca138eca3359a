//! The counters of a query.

/// What the last query from the host did.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Work {
    /// Tests between the volumes of two nodes.
    pub node_tests: u64,
    /// Tests between the volumes of two elements.
    pub element_tests: u64,
    /// Patches whose inner pairs were skipped.
    pub patches_culled: u64,
    /// The triangles in those patches.
    pub(crate) triangles_culled: u64,
    /// Pairs of features that the front keeps for the next query.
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
    /// Compute dispatches.
    pub dispatches: u64,
    /// Submissions. Those that only spare the watchdog are not followed by a wait.
    pub submissions: u64,
    /// Bytes sent to the device.
    pub bytes_uploaded: u64,
    /// Bytes read back.
    pub bytes_read: u64,
    /// Bytes that the scene holds on the device.
    pub gpu_bytes: u64,
    /// Bytes that the scene holds on the host.
    pub host_bytes: u64,
    /// Milliseconds on the device by stage, with [`timestamps`](super::Tuning::timestamps).
    pub stage_ms: Vec<(&'static str, f64)>,
}

impl Work {
    pub(crate) fn add_time(&mut self, stage: &'static str, ms: f64) {
        match self.stage_ms.iter_mut().find(|(name, _)| *name == stage) {
            Some((_, total)) => *total += ms,
            None => self.stage_ms.push((stage, ms)),
        }
    }
}
