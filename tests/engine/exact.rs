//! Exact answers for the caller's own pairs.

use wgccd::testkit::oracle::{Kind, Pair, cases};
use wgccd::{Status, Step};

use crate::checks::assert_geometry;
use crate::engine;

/// For pairs with one separation. Gives the number of false alarms that the exact mode removed.
fn assert_exact(pairs: &[Pair]) -> usize {
    let start: Vec<_> = pairs.iter().flat_map(|pair| pair.start).collect();
    let end: Vec<_> = pairs.iter().flat_map(|pair| pair.end).collect();
    let numbered =
        |(pair, n): (&Pair, u32)| wgccd::Pair::new(pair.kind.into(), [0, 1, 2, 3].map(|k| 4 * n + k));
    let numbered: Vec<_> = pairs.iter().zip(0..).map(numbered).collect();
    let step = Step::new(&start, &end).separation(pairs[0].separation);
    let found = engine().test_pairs(&numbered, &step.exact(true)).unwrap();
    for (pair, impact) in pairs.iter().zip(&found) {
        assert_eq!(impact.is_some(), pair.touches(), "{pair:?}");
        let Some(impact) = impact else { continue };
        assert!(impact.status == Status::Contact && impact.time < 1.0 && !pair.touches_before(impact.time));
        let allowed = pair.separation + 1e-13 * (pair.extent() + pair.separation);
        assert!(pair.distance_at(impact.time) <= allowed, "{pair:?}");
        assert_geometry(pair, impact.time, impact.weights, impact.normal, impact.distance);
    }
    let precise = engine().test_pairs(&numbered, &step.precise(true)).unwrap();
    precise.iter().flatten().count() - found.iter().flatten().count()
}

#[test]
fn exact_pairs_have_no_miss_and_no_false_alarm() {
    let mut removed = 0;
    for separation in [0.0, 0.1, 1f64.next_down(), 1.0] {
        removed += assert_exact(&Kind::ALL.map(|kind| cases::generated(kind, separation, 200, 5)).concat());
    }
    assert!(removed > 10, "{removed}");
    for case in cases::hard() {
        assert_exact(&[case.pair]);
    }
}
