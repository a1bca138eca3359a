//! Against the oracle, with no device.

use glam::DVec3;

use super::interval::Interval;
use super::ring::Ring;
use super::{confirm, first_flat, measure, plain};
use crate::testkit::oracle::{Kind, Pair, cases, first_inversion};
use crate::testkit::random::Random;
use crate::{Element, Impact, PairKind, Status};

const UNKNOWN: Impact =
    Impact { time: 0.0, status: Status::Unresolved, weights: [0.0; 4], normal: [0.0; 3], distance: 0.0 };
const TILTED: [[f64; 3]; 3] = [[1.0, -1.0, 0.0], [0.0, 1.0, -1.0], [-1.0, 0.0, 1.0]];

fn is_plain(pair: &Pair, time: f64) -> bool {
    plain::touches_soon(pair.kind.into(), pair.start, pair.end, [pair.separation, 0.0, 0.0], time)
}

/// Says whether the pair touches.
fn assert_agrees(pair: &Pair) -> bool {
    let found = confirm(pair.kind.into(), pair.start, pair.end, [0.0, pair.separation, 0.0], UNKNOWN);
    let latest_before = |upper: f64| upper.next_down().max(0.0);
    let expected = pair.first_contact().map(|first| latest_before(first.upper));
    assert_eq!(found.map(|impact| impact.time), expected, "{pair:?}");
    found.is_some()
}

fn generated(count: usize) -> impl Iterator<Item = Pair> {
    let kinds = Kind::ALL.into_iter().flat_map(|kind| [0.0, 0.1, 0.5, 1.0].map(|h| (kind, h)));
    kinds.zip(1..).flat_map(move |((kind, h), seed)| cases::generated(kind, h, count, seed))
}

fn nudged(mut pair: Pair, random: &mut Random) -> Pair {
    let pose = if random.chance(0.5) { &mut pair.start } else { &mut pair.end };
    let value = &mut pose[random.below(pair.kind.vertex_count())][random.below(3)];
    *value += f64::EPSILON * value.abs().max(0.25) * if random.chance(0.5) { 1.0 } else { -1.0 };
    pair
}

#[test]
fn hard_cases_have_the_oracles_times() {
    for case in cases::multiplied().iter().step_by(7) {
        assert_eq!(assert_agrees(&case.pair), case.time.is_some(), "{}", case.name);
    }
}

#[test]
fn generated_pairs_have_the_oracles_times() {
    let hits = generated(100).filter(assert_agrees).count();
    assert!((400..1400).contains(&hits), "{hits}");
}

#[test]
fn one_bit_decides_and_the_cheap_proof_is_never_wrong() {
    let (random, mut lost) = (&mut Random::new(1), 0);
    let mut pairs: Vec<Pair> = cases::hard().iter().flat_map(|case| [case.pair; 8]).collect();
    for (kind, h) in Kind::ALL.into_iter().flat_map(|kind| [(kind, 0.0), (kind, 1.0)]) {
        pairs.extend((0..400).map(|_| cases::Family::Lattice.pair(kind, h, random)));
    }
    for pair in pairs {
        let touches = assert_agrees(&pair);
        let Some(first) = pair.first_contact().filter(|_| touches) else { continue };
        let pair = nudged(pair, random);
        if !assert_agrees(&pair) {
            lost += 1;
            assert!(!is_plain(&pair, first.lower), "{pair:?}");
        }
    }
    assert!(lost > 50, "{lost}");
}

#[test]
fn the_cheap_proof_allows_for_rounding() {
    // A rounded distance is on either side of the true one.
    for pair in generated(50) {
        let pair = Pair::at_rest(pair.kind, pair.start, pair.distance_at(0.0));
        assert!(assert_agrees(&pair) || !is_plain(&pair, 0.0), "{pair:?}");
    }
    let [tiny, third] = [1e-200, 1.0 / 3.0].map(Interval::point);
    assert!(tiny.square().high > 0.0 && third.add(&tiny).high > third.high);
    assert!(third.mul(&Interval::whole(3)).low < 1.0);
}

#[test]
fn ordinary_contacts_need_no_big_numbers() {
    let random = &mut Random::new(2);
    for (kind, h) in
        [(Kind::VertexFace, 0.0), (Kind::EdgeEdge, 0.0)].into_iter().chain(Kind::ALL.map(|k| (k, 0.3)))
    {
        let pairs = (0..300).map(|_| cases::Family::Random.pair(kind, h, random));
        let plain: Vec<bool> =
            pairs.filter_map(|pair| Some(is_plain(&pair, pair.first_contact()?.lower))).collect();
        assert!(plain.len() > 5 && !plain.contains(&false), "{kind:?}, {h}: {plain:?}");
    }
}

#[test]
fn the_separation_is_an_exact_sum() {
    let pose = [[1.0, 0.0, 0.0], [-1e-30, 0.0, 0.0], [0.0; 3], [0.0; 3]];
    let rough = Impact { status: Status::Contact, ..UNKNOWN };
    for (last, touches) in [(1e-30, true), (1e-30f64.next_down(), false)] {
        let separation = [0.25, 0.75, last];
        assert_eq!(confirm(PairKind::VertexVertex, pose, pose, separation, rough).is_some(), touches);
        assert_eq!(measure(PairKind::VertexVertex, pose, separation).is_some(), touches);
    }
}

#[test]
fn tiny_gaps_above_a_tilted_face_have_their_distances_and_times() {
    let [a, b, c] = TILTED;
    for gap in [1e-20, -1e-20, 1e-300] {
        let pose = [[0.0, 0.0, gap], a, b, c];
        let found = measure(PairKind::VertexFace, pose, [1e-9, 0.0, 0.0]).unwrap();
        let near = |found: f64, right: f64| (found / right - 1.0).abs() <= 4.0 * f64::EPSILON;
        assert!(near(found.distance, gap.abs() / 3f64.sqrt()), "{found:?}");
        assert!(found.normal.iter().all(|&n| near(n, gap.signum() / 3f64.sqrt())), "{found:?}");
        assert!(found.weights[1..].iter().all(|&weight| near(weight, 1.0 / 3.0)), "{found:?}");
        assert_eq!(measure(PairKind::VertexFace, pose, [0.5 * gap.abs(), 0.0, 0.0]), None);
        for (height, touches) in [(gap.signum(), false), (-gap.signum(), true)] {
            let pair = Pair::new(Kind::VertexFace, pose, [[0.0, 0.0, height], a, b, c], 0.0);
            assert_eq!(assert_agrees(&pair), touches);
        }
    }
}

#[test]
fn measures_agree_with_the_oracle_and_with_themselves() {
    for pair in generated(50) {
        let Pair { kind, start, separation, .. } = pair;
        let within = measure(kind.into(), start, [separation, 0.0, 0.0]).is_some();
        assert_eq!(within, Pair::at_rest(kind, start, separation).touches(), "{pair:?}");
        let found = measure(kind.into(), start, [100.0, 0.0, 0.0]).unwrap();
        assert!((found.distance - pair.distance_at(0.0)).abs() <= 8.0 * f64::EPSILON * found.distance);
        let signed = |k: usize| if k < kind.first_count() { found.weights[k] } else { -found.weights[k] };
        let offset: DVec3 = (0..4).map(|k| DVec3::from(start[k]) * signed(k)).sum();
        let normal = DVec3::from(found.normal);
        assert!(offset.distance(normal * found.distance) < 1e-14, "{pair:?}: {found:?}");
        assert!((normal.length() - 1.0).abs() < 1e-15 && found.weights.iter().all(|&w| w >= 0.0));
    }
}

#[test]
fn corners_go_flat_when_the_oracle_says() {
    for Pair { start, end, .. } in cases::generated(Kind::VertexFace, 0.0, 500, 3) {
        let expected = first_inversion(&Element::Tetrahedron([0, 1, 2, 3]), &start, &end);
        assert_eq!(first_flat(start, end), expected.map(|first| first.upper.next_down().max(0.0)));
    }
}
