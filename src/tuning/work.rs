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
    /// The work of this query and a later one together. Sizes are those after the later one.
    #[cfg(feature = "testkit")]
    #[doc(hidden)]
    pub fn and(mut self, later: Self) -> Self {
        later.stage_ms.iter().for_each(|&(stage, ms)| self.add_time(stage, ms));
        Self {
            node_tests: self.node_tests + later.node_tests,
            element_tests: self.element_tests + later.element_tests,
            patches_culled: self.patches_culled + later.patches_culled,
            triangles_culled: self.triangles_culled + later.triangles_culled,
            leaf_pairs: self.leaf_pairs + later.leaf_pairs,
            element_pairs: self.element_pairs + later.element_pairs,
            feature_pairs: self.feature_pairs + later.feature_pairs,
            iterations: self.iterations + later.iterations,
            restructured: self.restructured + later.restructured,
            dispatches: self.dispatches + later.dispatches,
            submissions: self.submissions + later.submissions,
            bytes_uploaded: self.bytes_uploaded + later.bytes_uploaded,
            bytes_read: self.bytes_read + later.bytes_read,
            stage_ms: self.stage_ms,
            ..later
        }
    }

    pub(crate) fn add_time(&mut self, stage: &'static str, ms: f64) {
        match self.stage_ms.iter_mut().find(|(name, _)| *name == stage) {
            Some((_, total)) => *total += ms,
            None => self.stage_ms.push((stage, ms)),
        }
    }
}
