//! Single pairs, through the bare elementary test and through a scene.

use wgccd::testkit::oracle::cases::{self, Case};
use wgccd::testkit::oracle::{Answer, Kind, Pair};
use wgccd::{Element, Impact, Status};

use crate::checks::assert_geometry;
use crate::engine;
use crate::world::World;

/// The engine's answer for each pair, in one batch for each separation.
pub fn impacts(pairs: &[Pair], precise: bool) -> Vec<Option<Impact>> {
    let mut separations: Vec<f64> = pairs.iter().map(|pair| pair.separation).collect();
    separations.sort_by(f64::total_cmp);
    separations.dedup();
    let mut answers = vec![None; pairs.len()];
    for separation in separations {
        let places: Vec<usize> = (0..pairs.len()).filter(|&i| pairs[i].separation == separation).collect();
        let (mut world, mut batch) = (World::default(), Vec::new());
        for pair in places.iter().map(|&i| pairs[i]) {
            let vertices = [0, 1, 2, 3].map(|k| world.start.len() as u32 + k);
            batch.push(wgccd::Pair::new(pair.kind.into(), vertices));
            world.start.extend(pair.start);
            world.end.extend(pair.end);
        }
        let found = engine().test_pairs(&batch, &world.motion().step(separation).precise(precise)).unwrap();
        places.into_iter().zip(found).for_each(|(place, impact)| answers[place] = impact);
    }
    answers
}

fn assert_kept(pair: &Pair, impact: Option<Impact>) {
    assert_eq!(pair.judge(impact.map(|impact| Answer::resolved(impact.time))), Ok(()), "{pair:?}");
    if let Some(Impact { time, status, weights, normal, distance, .. }) = impact {
        assert_eq!(status, Status::Contact, "{pair:?}");
        assert_geometry(pair, time, weights, normal, distance);
    }
}

/// The pair's two features as bodies.
fn world_of(pair: &Pair) -> World {
    let feature = |places: std::ops::Range<usize>| {
        let element = [Element::Point(0), Element::Segment([0, 1]), Element::Triangle([0, 1, 2])];
        let world = World::new(pair.start[places.clone()].to_vec(), vec![element[places.len() - 1]]);
        World { end: pair.end[places].to_vec(), ..world }
    };
    feature(0..pair.kind.first_count()).and(feature(pair.kind.first_count()..pair.kind.vertex_count()))
}

fn assert_time(case: &Case, time: Option<f64>) {
    // A pair that only grazes is within the tolerance for a while before it touches.
    let grazes = case.name.starts_with("double root") || case.name.starts_with("particles grazing");
    let earliness = if grazes { 1e-2 } else { 1e-4 };
    match (time, case.time) {
        (Some(time), Some(exact)) => {
            assert!((exact - earliness..=exact).contains(&time), "{}: {time}", case.name)
        }
        _ => assert_eq!(time, case.time, "{}", case.name),
    }
}

#[test]
fn hard_cases_have_their_times_in_every_order_place_and_unit() {
    let cases = cases::multiplied();
    let pairs: Vec<Pair> = cases.iter().map(|case| case.pair).collect();
    for (case, impact) in cases.iter().zip(impacts(&pairs, false)) {
        assert_time(case, impact.map(|impact| impact.time));
        assert_kept(&case.pair, impact);
    }
}

#[test]
fn hard_cases_survive_the_tree_and_the_culling() {
    for case in cases::hard() {
        let variants = case.variants();
        let mut scene = world_of(&case.pair).scene();
        for variant in variants.iter().step_by(variants.len() / 6 + 1) {
            let contacts = world_of(&variant.pair).check_with_first_time(&mut scene, variant.pair.separation);
            assert_time(variant, contacts.first_time());
        }
    }
}

#[test]
fn sliding_is_cleared_in_a_few_iterations() {
    for case in cases::hard().iter().filter(|case| case.name.starts_with("sliding")) {
        let world = world_of(&case.pair);
        let mut scene = world.scene();
        scene.set_tuning(crate::tuned(|tuning| tuning.separating_axes = false));
        assert_eq!(world.contacts(&mut scene, 0.0).pairs, []);
        assert!(scene.work().iterations <= 4, "{}: {:?}", case.name, scene.work());
    }
}

fn generated_pairs_keep_the_promise(prepare: fn(Pair) -> Pair, seed: u64) {
    for kind in Kind::ALL {
        let mut hits = 0;
        for separation in [0.0, 1.0 / 1024.0, 0.25] {
            let pairs: Vec<Pair> =
                cases::generated(kind, separation, 500, seed).into_iter().map(prepare).collect();
            for (pair, impact) in pairs.iter().zip(impacts(&pairs, false)) {
                assert_kept(pair, impact);
                hits += usize::from(impact.is_some());
            }
        }
        assert!((100..1400).contains(&hits), "{kind:?}: {hits} of 1500 touch");
    }
}

#[test]
fn generated_f32_pairs_keep_the_promise() {
    generated_pairs_keep_the_promise(cases::rounded, 1);
}

#[test]
fn generated_f64_pairs_keep_the_promise() {
    generated_pairs_keep_the_promise(|pair| pair, 2);
}

#[test]
fn generated_pairs_survive_the_tree_and_the_culling() {
    for (kind, separation) in Kind::ALL.into_iter().flat_map(|kind| [(kind, 0.0), (kind, 0.125)]) {
        // Far enough apart that few of the pairs meet each other, on a line that keeps `z` as it was.
        let pairs = cases::generated(kind, separation, 150, 3);
        let spaced = pairs
            .iter()
            .zip(0..)
            .map(|(pair, i)| world_of(pair).placed(|p| p.with_x(p.x + f64::from(4 * i))));
        let world = spaced.fold(World::default(), World::and);
        for world in [world.clone(), world.single()] {
            assert!(!world.check_with_first_time(&mut world.scene(), separation).pairs.is_empty());
        }
    }
}

#[test]
fn no_pairs_give_no_answers() {
    assert_eq!(engine().test_pairs(&[], &World::default().motion().step(0.0)), Ok(Vec::new()));
}
