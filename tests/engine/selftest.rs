//! The self-test judges by the promise.

use wgccd::selftest::{self, Part};

use crate::engine;

/// The random scenes, where the first-time kernel alone gives each pair this `time`.
fn random_scenes(time: &'static str) -> Part {
    const HIT: &str = "number, outcome.time, place";
    let skewed = engine().rewriting(move |kernel, text| {
        if kernel != "find_first_time" {
            return text;
        }
        assert!(text.contains(HIT), "the kernels no longer spell a hit so");
        text.replace(HIT, &format!("number, {time}, place"))
    });
    selftest::parts(&skewed, 1).find(|part| part.name == "random scenes").unwrap()
}

#[test]
fn kernels_may_round_differently() {
    let part = random_scenes("bitcast<f32>(max(bitcast<u32>(outcome.time), 1u) - 1u)");
    assert!(part.outcome.as_ref().is_ok_and(|&contacts| contacts > 0), "{part:?}");
}

#[test]
fn a_late_first_time_fails() {
    let fault = random_scenes("0.5 + 0.5 * outcome.time").outcome.unwrap_err();
    assert!(fault.contains("the first time: late"), "{fault}");
}

#[test]
fn a_part_can_be_awaited_on_another_thread() {
    let first = selftest::parts_async(engine(), 1).next().unwrap();
    let part = std::thread::scope(|scope| scope.spawn(|| pollster::block_on(first)).join().unwrap());
    assert_eq!(Some(part), selftest::parts(engine(), 1).next());
}
