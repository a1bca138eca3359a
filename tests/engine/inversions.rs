//! Inversions that f32 cannot settle.

use wgccd::testkit::oracle::{Kind, cases, first_inversion};
use wgccd::testkit::random::Random;
use wgccd::{Element, Query, Status, Step};

use crate::engine;
use crate::gpu::{Poses, download, run_whole};
use crate::world::World;

fn tetrahedron(start: [[f64; 3]; 4], end: [[f64; 3]; 4]) -> World {
    World { end: end.to_vec(), ..World::new(start.to_vec(), vec![Element::Tetrahedron([0, 1, 2, 3])]) }
}

fn with_apex(z: f64) -> [[f64; 3]; 4] {
    [[1.0, -1.0, 0.0], [0.0, 1.0, -1.0], [-1.0, 0.0, 1.0], [0.0, 0.0, z]]
}

/// How many solids invert in f32, in a precise step and in an exact one.
fn counts(world: &World) -> [usize; 3] {
    let (mut scene, step) = (world.scene(), Step::new(&world.start, &world.end));
    [step, step.precise(true), step.exact(true)].map(|step| scene.inversions(&step).unwrap().len())
}

#[test]
fn a_sound_solid_may_fall_far() {
    let small = || tetrahedron(with_apex(1.0), with_apex(1.0)).placed(|point| 0.03 * point + 0.1);
    let world = small().moving(|point| point.with_z(point.z - 2e6)).and(small());
    assert_eq!(counts(&world), [0, 0, 0]);
}

#[test]
fn each_precision_clears_a_thinner_solid() {
    for (height, expected) in [(1e-2, [0, 0, 0]), (1e-9, [1, 0, 0]), (1e-30, [1, 1, 0]), (0.0, [1, 1, 1])] {
        assert_eq!(counts(&tetrahedron(with_apex(1.0), with_apex(height))), expected, "{height}");
    }
}

#[test]
fn settled_inversions_agree_with_the_oracle() {
    let random = &mut Random::new(1);
    let mut worlds: Vec<World> = (cases::generated(Kind::VertexFace, 0.0, 600, 2).iter())
        .map(|pair| tetrahedron(pair.start, pair.end))
        .collect();
    let cube = [0, 1, 3, 2, 4, 5, 7, 6].map(|bits| [1, 2, 4].map(|bit| f64::from(bits & bit != 0)));
    let solids = [
        Element::Pyramid([0, 1, 2, 3, 4]),
        Element::Prism([0, 1, 3, 4, 5, 7]),
        Element::Hexahedron([0, 1, 2, 3, 4, 5, 6, 7]),
    ];
    for solid in [solids; 40].concat() {
        let world = World::new(cube.to_vec(), vec![solid]);
        worlds.push(world.moving(|point| point + glam::DVec3::from(random.point(0.7))));
    }
    let world = worlds.into_iter().fold(World::default(), World::and);
    let (mut scene, step) = (world.scene(), Step::new(&world.start, &world.end));
    let [precise, exact] =
        [step.precise(true), step.exact(true)].map(|step| scene.inversions(&step).unwrap());
    let (mut inverted, mut close) = (0, 0);
    for (index, element) in (0..).zip(world.elements()) {
        let first = first_inversion(&element, &world.start, &world.end);
        let [precise, exact] =
            [&precise, &exact].map(|all| all.iter().find(|one| one.element.index() == index));
        let expected = first.map(|first| (first.upper.next_down().max(0.0), Status::Contact));
        assert_eq!(exact.map(|found| (found.time, found.status)), expected, "{index}");
        let Some(first) = first else { continue };
        let precise = precise.expect("a miss");
        assert!(precise.time <= first.lower, "{index} is late");
        inverted += 1;
        close += usize::from(precise.status == Status::Contact && first.lower - precise.time < 1e-11);
    }
    assert!(inverted > 300 && 3 * close > 2 * inverted, "{close} of {inverted}");
}

#[test]
fn a_solid_that_shrinks_through_a_point_is_resolved() {
    let world = tetrahedron(with_apex(1.0), with_apex(1.0)).moving(|point| -2.0 * point);
    let found = world.scene().inversions(&Step::new(&world.start, &world.end).precise(true)).unwrap();
    assert_eq!(found[0].status, Status::Contact);
    assert!((0.0..1e-13).contains(&(1.0 / 3.0 - found[0].time)), "{found:?}");
}

#[test]
fn a_spent_step_budget_is_unresolved_on_the_gpu_and_settled_on_the_host() {
    let hasty = engine().rewriting(|_, source| source.replace("MAX_STEPS = 160u", "MAX_STEPS = 1u"));
    // Half a turn about z and a little less, in which the solid grows thin but stays sound.
    let turning = tetrahedron(with_apex(1.0), with_apex(1.0).map(|[x, y, z]| [0.5 * y - x, -0.5 * x - y, z]));
    let [crushed, flat] = [1.0, 0.0].map(|z| tetrahedron(with_apex(z), with_apex(-1.0)));
    // Enough that the query's buffers must grow.
    let world = (0..10)
        .fold(World::default(), |all, _| all.and(turning.clone()).and(crushed.clone()).and(flat.clone()));
    let mut scene = world.scene_on(&hasty);
    let mut query = scene.gpu_query(Query::Inversions, 2).unwrap();
    let report = run_whole(&hasty, &mut scene, &mut query, &Poses::new(&hasty, &world).step());
    let statuses: Vec<Status> = report.inversions(&scene).unwrap().iter().map(|found| found.status).collect();
    assert_eq!(statuses, [[Status::Unresolved, Status::Unresolved, Status::Contact]; 10].concat());
    let [list, flags] = [query.list(), query.unresolved().unwrap()].map(|buffer| download(&hasty, buffer));
    assert!((0..30).all(|entry| flags[entry] == u32::from(list[2 * entry] % 3 != 2)));

    let found = scene.inversions(&Step::new(&world.start, &world.end)).unwrap();
    assert_eq!(found.len(), 20);
    for (found, time) in found.iter().zip([0.5, 0.0].into_iter().cycle()) {
        assert!(found.status == Status::Contact && (time - 1e-12..=time).contains(&found.time), "{found:?}");
    }
}
