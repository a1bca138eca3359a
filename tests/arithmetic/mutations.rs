//! Each margin is needed: without it an answer is wrong, where the shipped text is right.

use glam::DVec3;
use wgccd::testkit::oracle::{Fault, Kind, Pair, cases};
use wgccd::testkit::random::Random;
use wgccd::tuning::Tuning;
use wgccd::{Element, Engine};

use crate::SHIPPED;
use crate::checks::{self, Verdict};
use crate::patches;
use crate::rewrite::{self, Rule};
use crate::samples::{Layout, Sample};

fn mutant(edits: &'static [(&str, &str)]) -> Engine {
    rewrite::engine(edits, &[])
}

/// The edit that makes a constant 0.
macro_rules! zero {
    ($name:literal) => {
        (concat!("const ", $name, ": f32 = "), concat!("const ", $name, ": f32 = 0.0 * "))
    };
}

fn assert_pairs_need(sound: &Engine, mutant: &Engine, pairs: &[Pair]) {
    let faults = |engine| checks::faults(pairs, &checks::answers(engine, Rule::Outward, pairs));
    assert_eq!(faults(sound), []);
    let unsafe_answer =
        |(fault, _): &(Fault, Pair)| matches!(fault, Fault::Missed { .. } | Fault::Late { .. });
    assert!(faults(mutant).iter().any(unsafe_answer), "nothing is missed or late without the margin");
}

/// The mutant's fault must mention `symptom`.
fn assert_scenes_need(
    [sound, mutant]: [&Engine; 2],
    symptom: &str,
    make: impl Fn(&mut Random) -> Sample,
    check: impl Fn(&Engine, &Sample) -> Verdict,
) {
    let mut random = Random::new(4);
    for _ in 0..300 {
        let sample = make(&mut random).rounded();
        check(sound, &sample).unwrap();
        if check(mutant, &sample).is_err_and(|fault| fault.contains(symptom)) {
            return;
        }
    }
    panic!("no answer has the fault \"{symptom}\" without the margin");
}

/// Vertices that sink slowly through tilted faces, where a small error in height is a large one in time.
fn sinking(separation: f64, size: f64) -> Vec<Pair> {
    let mut random = Random::new(5);
    let pair = |_| {
        let [a, b, c] = [(); 3].map(|()| DVec3::from(random.point(size)));
        let (middle, normal) = ((a + b + c) / 3.0, (b - a).cross(c - a).normalize());
        let pose = |height: f64| [middle + normal * (separation + height), a, b, c].map(Into::into);
        cases::rounded(Pair::new(Kind::VertexFace, pose(1e-3), pose(-1e-3), separation))
    };
    (0..1000).map(pair).collect()
}

#[test]
fn height_error() {
    assert_pairs_need(&SHIPPED, &mutant(&[zero!("HEIGHT_ERROR"), zero!("HEIGHT_AIM")]), &sinking(0.0, 1.0));
}

/// A height is at least the separation, so the height's margin hides this one unless it goes too.
/// So does the separation's own rounding up, which is there for thick bodies.
#[test]
fn separation_error() {
    const OTHERS: [(&str, &str); 3] =
        [zero!("HEIGHT_ERROR"), zero!("HEIGHT_AIM"), ("(1.0 + 5.0 * U)", "1.0")];
    const ALL: [(&str, &str); 5] =
        [OTHERS[0], OTHERS[1], OTHERS[2], zero!("SEPARATION_ERROR"), zero!("SEPARATION_AIM")];
    assert_pairs_need(&mutant(&OTHERS), &mutant(&ALL), &sinking(1.0, 0.1));
}

/// Vertices that land late on level faces, so that the head start alone gives their time.
fn landing(floor: f64) -> Vec<Pair> {
    let mut random = Random::new(6);
    let pair = |_| {
        let z = floor * random.range(-1.0, 1.0);
        let pose = |height: f64| [[0.25, 0.25, z + height], [0.0, 0.0, z], [1.0, 0.0, z], [0.0, 1.0, z]];
        Pair::new(Kind::VertexFace, pose(random.range(0.5, 1.0)), pose(-random.range(1e-4, 1e-3)), 0.0)
    };
    (0..200).map(pair).collect()
}

#[test]
fn head_start_root() {
    let pairs: Vec<Pair> = landing(0.0).into_iter().map(cases::rounded).collect();
    assert_pairs_need(&SHIPPED, &mutant(&[(" * (1.0 - 6.0 * U);", ";")]), &pairs);
}

#[test]
fn head_start_room() {
    let mutant = mutant(&[
        (" - HEIGHT_AIM * polygon.start_terms[", " - 0.0 * polygon.start_terms["),
        (" - HEIGHT_AIM * polygon.end_terms[", " - 0.0 * polygon.end_terms["),
    ]);
    assert_pairs_need(&SHIPPED, &mutant, &landing(300.0));
}

#[test]
fn rounding_radius() {
    let mutant = mutant(&[zero!("INPUT_ERROR")]);
    let far = |pair: Pair| {
        let [start, end] = [pair.start, pair.end].map(|pose| pose.map(|point| point.map(|x| x + 3000.0)));
        Pair { start, end, ..pair }
    };
    let pairs: Vec<Pair> = cases::generated(Kind::EdgeEdge, 0.0, 200, 7).into_iter().map(far).collect();
    assert_pairs_need(&SHIPPED, &mutant, &pairs);
}

#[test]
fn cull_margin() {
    let mutant = mutant(&[zero!("CULL_MARGIN")]);
    let flat = |random: &mut Random| Sample::tangle(Layout::Flat, 0.0, random).without_solids();
    let check = |engine: &Engine, sample: &Sample| checks::culling(engine, sample, Tuning::default());
    assert_scenes_need([&SHIPPED, &mutant], "culled", flat, check);
}

/// The boxes' padding hides this margin unless it goes too.
#[test]
fn time_margin() {
    const UNPADDED: (&str, &str) = ("slab + vec4(-widen.xy, widen.zw)", "slab");
    let engines = [&mutant(&[UNPADDED]), &mutant(&[UNPADDED, zero!("TIME_MARGIN")])];
    let check = |engine: &Engine, sample: &Sample| checks::contacts(engine, sample, Tuning::default());
    assert_scenes_need(engines, "missed", Sample::passing, check);
}

/// At the origin nothing else pads a particle, and a driver may make a difference of -0.
#[test]
fn least_padding() {
    const NEGATIVE_ZERO: (&str, &str) =
        ("bitcast<vec4u>(b[1] - a[0][i])", "(bitcast<vec4u>(a[0][i] - b[1]) ^ vec4(0x80000000u))");
    let engines = [&mutant(&[NEGATIVE_ZERO]), &mutant(&[NEGATIVE_ZERO, ("travel) + FLUSHED)", "travel))")])];
    let (bodies, pose) = (vec![vec![Element::Point(0), Element::Point(1)]], vec![[0.0; 3]; 2]);
    let twins = Sample { bodies, start: pose.clone(), end: pose, separation: 0.0 };
    assert_scenes_need(engines, "missed", |_| twins.clone(), checks::near);
}

#[test]
fn safe_step_drift() {
    let mutant = mutant(&[("params.drift_unit", "0.0")]);
    let far = |random: &mut Random| {
        Sample::tangle(Layout::Scattered, 0.0, random).without_solids().placed(1.0, 1e5)
    };
    assert_scenes_need([&SHIPPED, &mutant], "touches", far, checks::safe_step);
}

#[test]
fn enclosure_gap() {
    let mutant = mutant(&[("16.0 * U * size", "0.0")]);
    assert_scenes_need([&SHIPPED, &mutant], "missed", Sample::studded, checks::enclosed);
}

#[test]
fn volume_error() {
    let mutant = mutant(&[zero!("VOLUME_ERROR")]);
    let slivers = |random: &mut Random| Sample::tetrahedra(Layout::Flat, 100, random);
    assert_scenes_need([&SHIPPED, &mutant], "late", slivers, checks::inversions);
}

#[test]
fn cone_gap() {
    let mutant = mutant(&[("params.separation + 2.0 * surface.radius", "0.0")]);
    assert_scenes_need([&SHIPPED, &mutant], "missed", |random| Sample::sheet(0.2, random), checks::cones);
}

fn assert_cones_need(edits: &'static [(&str, &str)], make: fn(&mut Random) -> Sample) {
    assert_scenes_need([&SHIPPED, &mutant(edits)], "missed", make, checks::cones);
}

/// The gap is all that pays for the rounding of a normal.
#[test]
fn cone_altitude() {
    assert_cones_need(&[("cone_cosine(surface)) > gap", "cone_cosine(surface)) > 0.0")], Sample::pinched);
}

#[test]
fn cone_cosine() {
    assert_cones_need(&[("altitude * cone_cosine(surface)", "altitude")], |random| {
        Sample::sheet(0.0, random)
    });
}

#[test]
fn cone_cosine_error() {
    assert_cones_need(&[zero!("COSINE_ERROR")], patches::flipped);
}

#[test]
fn contour_near_edges() {
    assert_cones_need(&[("is_apart && ", "")], patches::crossing_teeth);
}

#[test]
fn contour_gap() {
    assert_cones_need(&[("1.01 * gap * scale + error", "error")], patches::close_teeth);
}

/// The gap hides this margin unless it goes too.
#[test]
fn contour_plane_error() {
    const NO_GAP: (&str, &str) = ("1.01 * gap * scale + error", "error");
    let engines = [&mutant(&[NO_GAP]), &mutant(&[NO_GAP, zero!("PLANE_ERROR")])];
    assert_scenes_need(engines, "missed", patches::grazing_teeth, checks::cones);
}

#[test]
fn contour_rays() {
    assert_cones_need(&[("goes_around && ", "")], patches::crossing_flaps);
}

#[test]
fn contour_goes_around_once() {
    const ANY_TURNS: [(&str, &str); 2] = [
        ("select(2u, u32(crosses)", "select(256u, u32(crosses)"),
        ("verdicts[node]) == 1u", "verdicts[node]) - 1u < 255u"),
    ];
    assert_cones_need(&ANY_TURNS, patches::double_disc);
}

#[test]
fn contour_fillers() {
    assert_cones_need(&[(" && is_mended", "")], patches::closing_hole);
}

#[test]
fn ring_stays_upright() {
    assert_cones_need(&[("leaning == 0u && ", "")], patches::folding_ring);
}

#[test]
fn ring_goes_around_once() {
    assert_cones_need(&[("turns == 1u", "turns >= 1u")], |random| patches::ring(7, 2.0, random));
}

const NO_RING_GAP: (&str, &str) = ("1.01 * gap * scale + 2.0", "2.0");

#[test]
fn ring_gap() {
    assert_cones_need(&[NO_RING_GAP], |random| Sample { separation: 0.9, ..patches::ring(6, 1.0, random) });
}

/// The gap hides this margin unless it goes too.
#[test]
fn ring_plane_error() {
    let engines = [&mutant(&[NO_RING_GAP]), &mutant(&[NO_RING_GAP, zero!("PLANE_ERROR")])];
    assert_scenes_need(engines, "missed", patches::grazing_ring, checks::cones);
}

#[test]
fn passing_edges_gap() {
    let mutant = mutant(&[("reach * a.lengths[i]", "0.0 * a.lengths[i]")]);
    // An edge through a side of a face, as nearly as f32 can put it there.
    let grazing = |random: &mut Random| {
        let [a, b, c, way, far] = [(); 5].map(|()| DVec3::from(random.point(1.0)).as_vec3().as_dvec3());
        let middle = a.lerp(b, random.unit());
        let start: Vec<_> = [a, b, c, middle - way, middle + way, far].map(Into::into).into();
        let bodies = vec![vec![Element::Triangle([0, 1, 2]), Element::Triangle([3, 4, 5])]];
        Sample { bodies, end: start.clone(), start, separation: 0.0 }
    };
    assert_scenes_need([&SHIPPED, &mutant], "missed", grazing, checks::crossings);
}
