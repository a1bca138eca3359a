//! A rod's vertex against a segment, where no larger pair covers the two.

use wgccd::Element::{Point, Quad, Segment, Triangle};
use wgccd::testkit::random::Random;
use wgccd::tuning::{Cones, Switch, Volume};
use wgccd::{Element, PairKind, Query};

use crate::checks::assert_same;
use crate::gpu::{Poses, run_whole};
use crate::shapes::particles;
use crate::volumes::any_element;
use crate::world::{PLAIN, Rules, World};
use crate::{engine, tuned};

/// Wide enough that every pair is in contact.
const ALL: f64 = 64.0;

#[test]
fn an_end_that_folds_onto_the_next_segment_is_met_in_every_query() {
    let points = vec![[0.0; 3], [2.0, 0.0, 0.0], [1.0, 1.0, 0.0]];
    let mut world = World::new(points, vec![Segment([0, 1]), Segment([1, 2])]);
    world.end[2][1] = -3.0;
    let (mut scene, motion) = (world.scene(), world.motion());
    let contacts = world.check_with_first_time(&mut scene, 0.0);
    let found: Vec<_> = contacts.pairs.iter().map(|contact| (contact.kind, contact.vertices)).collect();
    assert_eq!(found, [(PairKind::VertexEdge, [2, 0, 1, 1])]);
    for step in [motion.step(0.0), motion.step(0.0).precise(true)] {
        assert!((0.249..=0.25).contains(&scene.first_time(&step).unwrap().time.unwrap()));
        assert!((0.1..0.25).contains(&scene.safe_step(&step).unwrap().fraction));
    }
    assert_eq!(world.check_near(&mut scene, 1.125).pairs.len(), 1);
    let mut query = scene.gpu_query(Query::Contacts, 16).unwrap();
    let report = run_whole(engine(), &mut scene, &mut query, &Poses::new(engine(), &world).step());
    assert_same(&report.contacts(&scene).unwrap(), &contacts, "on the GPU");
}

/// The pairs of a vertex and a segment, as in "0:12 2:01".
fn folds(segments: &[[u32; 2]], others: &[Element], rules: Rules) -> String {
    let mut world = particles(6, &mut Random::new(1)).single().ruled(rules);
    world.bodies[0].elements =
        segments.iter().map(|&ends| Segment(ends)).chain(others.iter().copied()).collect();
    let pairs = world.check(&mut world.scene(), ALL).pairs;
    let folds = pairs.iter().filter(|pair| pair.kind == PairKind::VertexEdge).map(|pair| pair.vertices);
    folds.map(|[v, a, b, _]| format!("{v}:{a}{b}")).collect::<Vec<_>>().join(" ")
}

#[test]
fn only_what_no_larger_pair_covers_is_a_pair() {
    let (bent, closed) = ([[0, 1], [1, 2]], [[0, 1], [1, 2], [2, 0]]);
    assert_eq!(folds(&[[0, 1], [1, 2], [2, 3], [3, 4]], &[], PLAIN), "0:12 4:23");
    assert_eq!(folds(&[[0, 1], [1, 0], [1, 2], [2, 1]], &[], PLAIN), "0:12 2:01");
    assert_eq!(folds(&closed, &[], PLAIN), "0:12 1:02 2:01");
    assert_eq!(folds(&[[0, 1], [1, 2], [2, 3], [3, 0]], &[], PLAIN), "");
    assert_eq!(folds(&[[0, 1], [0, 2], [0, 3]], &[], PLAIN), "1:02 1:03 2:01 2:03 3:01 3:02");
    assert_eq!(
        folds(&closed, &[Segment([0, 3]), Segment([3, 4]), Segment([4, 0])], PLAIN),
        "1:02 2:01 3:04 4:03"
    );
    assert_eq!(folds(&bent, &[Point(0)], PLAIN), "0:12 2:01");
    assert_eq!(folds(&bent, &[Triangle([2, 3, 4])], PLAIN), "0:12");
    assert_eq!(folds(&bent, &[Quad([1, 3, 2, 4])], PLAIN), "");
    assert_eq!(folds(&closed, &[Triangle([0, 1, 2])], PLAIN), "0:12 1:02 2:01");
    assert_eq!(folds(&closed, &[Triangle([1, 2, 3])], PLAIN), "");
    assert_eq!(folds(&[[0, 1], [2, 2]], &[], PLAIN), "2:01");
    assert_eq!(folds(&bent, &[], Rules { rings: 1, ..PLAIN }), "");
    assert_eq!(folds(&bent, &[], Rules { self_collision: false, ..PLAIN }), "");
}

#[test]
fn folds_follow_edits_under_every_switch() {
    let tunings = [
        tuned(|_| {}),
        tuned(|t| (t.representatives, t.separating_axes, t.moving_volumes) = (false, false, Switch::Off)),
        tuned(|t| {
            (t.cones, t.front, t.orphan_sets, t.volume) = (Cones::On, Switch::On, Switch::On, Volume::Dop16);
            (t.edge_axes, t.pair_normals, t.circles, t.segments) = (true, true, true, true);
        }),
    ];
    let mut folds = 0;
    for (seed, tuning) in (0..6).zip(tunings.into_iter().cycle()) {
        let random = &mut Random::new(seed);
        let mut world = particles(8, random).shaken(0.5, random).single();
        world.bodies[0].elements.clear();
        let mut scene = wgccd::Scene::new(engine(), &world.start).unwrap();
        let (body, mut ids) = (scene.add_body([], PLAIN.options()).unwrap(), Vec::new());
        scene.set_tuning(tuning);
        for step in 0..60 {
            let elements = &mut world.bodies[0].elements;
            if random.below(10) + 2 < ids.len() {
                let place = random.below(ids.len());
                elements.remove(place);
                scene.edit(|edit| edit.remove_elements(&[ids.remove(place)])).unwrap();
            } else {
                let kind = if random.chance(0.8) { 1 } else { random.below(if seed < 3 { 4 } else { 5 }) };
                let element = any_element(kind, |_| random.below(8) as u32);
                elements.push(element);
                ids.extend(scene.edit(|edit| edit.add_elements(body, [element])).unwrap());
            }
            if step == 45 {
                let owners = world.owners();
                let mut used = (0..8).filter(|&vertex| owners[vertex as usize].is_some());
                let lips = [used.next().unwrap(), used.next_back().unwrap()];
                scene.edit(|edit| edit.ignore_lips(lips[0], lips[1])).unwrap();
                world.lips.push(lips);
                world.check(&mut scene, ALL);
                scene.edit(|edit| edit.release_lips(lips[0], lips[1])).unwrap();
                world.lips.clear();
            }
            world.check(&mut scene, if step % 3 == 0 { 0.25 } else { ALL });
            assert_eq!(scene.check_consistency(), Ok(()), "seed {seed}, step {step}");
            folds += world.features().folds.len();
        }
    }
    assert!(folds > 200, "{folds}");
}
