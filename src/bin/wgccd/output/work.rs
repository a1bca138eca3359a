//! The work counters, as JSON names them.

use serde_json::{Value, json};
use wgccd::tuning::Work;

pub fn counters(work: &Work) -> [(&'static str, u64); 15] {
    [
        ("node_tests", work.node_tests),
        ("element_tests", work.element_tests),
        ("patches_culled", work.patches_culled),
        ("front_size", work.front_size),
        ("leaf_pairs", work.leaf_pairs),
        ("element_pairs", work.element_pairs),
        ("feature_pairs", work.feature_pairs),
        ("iterations", work.iterations),
        ("restructured", work.restructured),
        ("dispatches", work.dispatches),
        ("submissions", work.submissions),
        ("bytes_uploaded", work.bytes_uploaded),
        ("bytes_read", work.bytes_read),
        ("gpu_bytes", work.gpu_bytes),
        ("host_bytes", work.host_bytes),
    ]
}

pub fn work_json(work: &Work) -> Value {
    let mut object = Value::from_iter(counters(work));
    if !work.stage_ms.is_empty() {
        object["stage_ms"] = Value::from_iter(work.stage_ms.iter().map(|&(stage, ms)| (stage, json!(ms))));
    }
    object
}
