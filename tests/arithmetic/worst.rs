//! The promise holds for the shipped text under every rule of rounding, with subnormals flushed.

use std::sync::LazyLock;

use wgccd::Engine;
use wgccd::testkit::oracle::{Kind, Pair, cases};
use wgccd::testkit::random::Random;
use wgccd::tuning::{Tuning, Volume};

use crate::checks::{self, Verdict};
use crate::patches;
use crate::rewrite::{self, Rule};
use crate::samples::{Layout, Sample};

static PAIRS: LazyLock<Engine> = LazyLock::new(|| {
    skewing(&[
        "gather_points",
        "test_given_pairs",
        "find_contacts",
        "find_first_time",
        "find_safe_fraction",
        "find_vertex_fractions",
        "find_near",
    ])
});

fn skewing(kernels: &'static [&str]) -> Engine {
    rewrite::engine(&[], kernels)
}

/// Scales and shifts: as is, far away, as large as allowed, small, and where squares underflow.
const PLACEMENTS: [(f64, f64); 5] = [(1.0, 0.0), (1.0, 3000.0), (2e14, 0.0), (1e-9, 1e-8), (1e-27, 0.0)];

fn placed(pair: Pair, (scale, shift): (f64, f64)) -> Pair {
    let [start, end] = [pair.start, pair.end].map(|pose| pose.map(|point| point.map(|x| x * scale + shift)));
    Pair::new(pair.kind, start, end, pair.separation * scale)
}

fn generated(count: usize, seed: u64) -> impl Iterator<Item = Pair> {
    let of_kind =
        move |kind| [0.0, 1e-3, 0.3].map(|separation| cases::generated(kind, separation, count, seed));
    Kind::ALL.into_iter().flat_map(of_kind).flatten()
}

/// Returns how many pairs were left unresolved.
fn assert_kept(rule: Rule, pairs: &[Pair]) -> usize {
    let answers = checks::answers(&PAIRS, rule, pairs);
    let faults = checks::faults(pairs, &answers);
    assert!(faults.is_empty(), "{rule:?}: {} faults, the first {:?}", faults.len(), faults[0]);
    answers.iter().flatten().filter(|answer| !answer.resolved).count()
}

#[test]
fn hard_cases() {
    let all = cases::multiplied();
    for rule in Rule::ALL {
        let share: Vec<Pair> = all.iter().skip(rule as usize).step_by(7).map(|case| case.pair).collect();
        assert_eq!(assert_kept(rule, &share), 0, "{rule:?} leaves pairs unresolved");
    }
}

#[test]
fn seeded_pairs() {
    for rule in Rule::ALL {
        for (seed, placement) in (10 * rule as u64..).zip(PLACEMENTS) {
            let pairs: Vec<Pair> =
                generated(40, seed).map(|pair| cases::rounded(placed(pair, placement))).collect();
            let unresolved = assert_kept(rule, &pairs);
            assert!(unresolved * 100 <= pairs.len(), "{rule:?} at {placement:?}: {unresolved} unresolved");
        }
    }
}

#[test]
fn pairs_that_are_not_f32() {
    for (rule, placement) in Rule::ALL.into_iter().zip(PLACEMENTS.into_iter().cycle()) {
        assert_kept(
            rule,
            &generated(20, rule as u64).map(|pair| placed(pair, placement)).collect::<Vec<_>>(),
        );
    }
}

/// Here pairs may be reported from afar, but still none is missed or late.
#[test]
fn pairs_among_the_subnormals() {
    for (rule, scale) in Rule::ALL.into_iter().zip([1e-33, 1e-36, 1e-38].into_iter().cycle()) {
        let pairs: Vec<Pair> =
            generated(20, 7).map(|pair| cases::rounded(placed(pair, (scale, 0.0)))).collect();
        let mut answers = checks::answers(&PAIRS, rule, &pairs);
        answers.iter_mut().flatten().for_each(|answer| answer.resolved = false);
        assert_eq!(checks::faults(&pairs, &answers), [], "{rule:?}");
    }
}

/// Runs a check in every layout under every rule, with the placements in turn.
fn assert_holds(
    engine: &Engine,
    make: impl Fn(Layout, &mut Random) -> Sample,
    check: impl Fn(&Engine, &Sample) -> Verdict,
) {
    let mut random = Random::new(2);
    let mut placements = PLACEMENTS.into_iter().cycle();
    let mut found = 0;
    for rule in Rule::ALL {
        for (layout, (scale, shift)) in Layout::ALL.into_iter().zip(&mut placements) {
            let sample = make(layout, &mut random).placed(scale, shift).rounded().under(rule);
            let verdict = check(engine, &sample);
            found +=
                verdict.unwrap_or_else(|fault| panic!("{rule:?}, {layout:?} × {scale} + {shift}: {fault}"));
        }
    }
    assert!(found > 0, "the samples hold nothing to find");
}

fn tangle(layout: Layout, random: &mut Random) -> Sample {
    Sample::tangle(layout, [0.0, 0.0, 1e-6, 0.02][random.below(4)], random)
}

/// Without solids, whose kernel is the slowest to compile.
fn shells(layout: Layout, random: &mut Random) -> Sample {
    tangle(layout, random).without_solids()
}

#[test]
fn contacts_through_every_culling_stage() {
    let engine = skewing(&[
        "gather_points",
        "refit_leaves",
        "refit_levels",
        "pair_elements",
        "cull_solids",
        "cull_faces",
        "sift_features",
    ]);
    let mut tuning = Tuning::default();
    tuning.pair_normals = true;
    assert_holds(&engine, tangle, |engine, sample| {
        checks::culling(engine, sample, tuning).and(checks::contacts(engine, sample, tuning))
    });
}

#[test]
fn diagonal_slabs() {
    let mut tuning = Tuning::default();
    tuning.volume = Volume::Dop16;
    assert_holds(&skewing(&["refit_leaves", "refit_levels"]), shells, |engine, sample| {
        checks::culling(engine, sample, tuning)
    });
}

#[test]
fn cones() {
    let sheet = |_, random: &mut Random| {
        let separation = [0.0, 0.01, 0.1, 0.2][random.below(4)];
        Sample::sheet(separation, random)
    };
    let engine = skewing(&["refit_leaves", "refit_levels", "test_contours", "test_rings"]);
    assert_holds(&engine, sheet, checks::cones);
    assert_holds(&engine, |_, random| patches::any(random), checks::cones);
}

#[test]
fn first_time() {
    assert_holds(&skewing(&["cull_faces"]), shells, checks::first_time);
}

#[test]
fn near() {
    assert_holds(&PAIRS, shells, checks::near);
}

#[test]
fn safe_step() {
    assert_holds(&PAIRS, shells, checks::safe_step);
}

#[test]
fn intersections() {
    let engine = skewing(&["find_enclosed"]);
    assert_holds(&engine, tangle, checks::crossings);
    assert_holds(&engine, tangle, checks::enclosed);
    assert_holds(&engine, |_, random| Sample::studded(random), checks::enclosed);

    // At no scale is a vertex that lies well outside reported.
    let mut random = Random::new(3);
    for (scale, shift) in PLACEMENTS.repeat(4) {
        let sample = Sample::tangle(Layout::Scattered, 0.0, &mut random).placed(scale, shift).rounded();
        let [found, truth] = checks::enclosures(&engine, &sample);
        assert_eq!(found, truth, "× {scale} + {shift}");
    }
}

#[test]
fn inversions() {
    let tetrahedra = |layout, random: &mut Random| Sample::tetrahedra(layout, 100, random);
    assert_holds(&skewing(&["find_inversions"]), tetrahedra, checks::inversions);
}
