//! A scene's tree keeps its shape fit from step to step.

use glam::DVec3;
use wgccd::testkit::random::Random;
use wgccd::testkit::scenes;
use wgccd::tuning::{Cones, Switch};
use wgccd::{Query, Scene, Step};

use crate::checks::assert_same;
use crate::gpu::{Poses, run_whole};
use crate::shapes::{sheet, soup};
use crate::world::World;
use crate::{engine, tuned};

pub fn scene_with(world: &World, cones: Cones, front: Switch) -> Scene {
    let mut scene = world.scene();
    scene.set_tuning(tuned(|tuning| (tuning.cones, tuning.front) = (cones, front)));
    scene
}

/// The node tests of the world's step with no cones and no front, which leaves only the tree's shape.
fn node_tests(world: &World, scene: &mut Scene) -> u64 {
    world.contacts(scene, 0.0);
    scene.work().node_tests
}

pub fn plain(world: &World) -> Scene {
    scene_with(world, Cones::Off, Switch::Off)
}

/// A rough sheet whose elements are in no order, and a scene whose tree was built with it all at the origin.
fn built_flat() -> (World, Scene) {
    let random = &mut Random::new(1);
    let mut world = sheet(40, 40).shaken(0.2, random).advanced().shaken(0.6, random).single();
    random.shuffle(&mut world.bodies[0].elements);
    let flat = world.clone().placed(|_| DVec3::ZERO);
    let mut scene = plain(&flat);
    scene.rebuild(&flat.motion().step(0.0)).unwrap();
    (world, scene)
}

#[test]
fn a_tree_built_flat_is_right_and_recovers_within_five_steps() {
    let (world, mut scene) = built_flat();
    let mut fresh = plain(&world);
    let expected = world.contacts(&mut fresh, 0.0);
    let tests = [0, 1, 2, 3, 4].map(|step| {
        assert_same(&world.contacts(&mut scene, 0.0), &expected, step);
        scene.work().node_tests
    });
    let best = fresh.work().node_tests;
    assert!(tests[0] > 3 * best && 2 * tests[4] <= 3 * best, "{tests:?} against {best}");
    assert_eq!(scene.check_consistency(), Ok(()));
}

#[test]
fn a_tree_built_flat_recovers_with_borrowed_buffers() {
    let (world, mut scene) = built_flat();
    let (mut fresh, poses) = (plain(&world), Poses::new(engine(), &world));
    let expected = world.contacts(&mut fresh, 0.0);
    let mut query = scene.gpu_query(Query::Contacts, 1024).unwrap();
    for step in 0..4 {
        let report = run_whole(engine(), &mut scene, &mut query, &poses.step());
        assert_same(&report.contacts(&scene).unwrap(), &expected, step);
        scene.restructure(&report).unwrap();
    }
    assert!(2 * node_tests(&world, &mut scene) <= 3 * fresh.work().node_tests);
}

#[test]
fn a_tree_keeps_up_with_fragments_that_mix() {
    let random = &mut Random::new(2);
    let mut world = soup(3000, 12.0, random);
    let velocities: Vec<DVec3> = (0..3000).map(|_| random.point(0.25).into()).collect();
    let (mut scene, mut neglected, mut restructured) = (plain(&world), plain(&world), 0);
    neglected.set_tuning(tuned(|t| (t.cones, t.front, t.restructure) = (Cones::Off, Switch::Off, false)));
    for step in 0..40 {
        let mut each = velocities.iter().flat_map(|&velocity| [velocity; 3]);
        world = world.advanced().moving(|point| point + each.next().unwrap()).single();
        assert_same(&world.contacts(&mut scene, 0.0), &world.contacts(&mut neglected, 0.0), step);
        restructured += scene.work().restructured;
    }
    let tests = [&mut scene, &mut neglected, &mut plain(&world)].map(|scene| node_tests(&world, scene));
    assert!(restructured > 0 && 2 * tests[0] < tests[1], "{tests:?}");
    assert_eq!(scene.check_consistency(), Ok(()));
}

#[test]
fn a_large_tree_is_built_again_in_slices_while_edits_go_on() {
    const COUNT: usize = 12_000;
    let random = &mut Random::new(3);
    let mut world = soup(COUNT as u32, 24.0, random);
    let velocities: Vec<DVec3> = (0..COUNT).map(|_| random.point(0.1).into()).collect();
    let mut scenes = [(); 2].map(|()| {
        let mut scene = Scene::new(engine(), &world.start).unwrap();
        let body = scene.add_body(world.elements(), Default::default()).unwrap();
        let elements = scene.elements(body).unwrap();
        (scene, body, elements)
    });
    scenes[1].0.set_tuning(tuned(|tuning| tuning.restructure = false));
    let mut restructured = Vec::new();
    for step in 0..40 {
        let mut each = velocities.iter().flat_map(|&velocity| [velocity; 3]);
        world = world.advanced().moving(|point| point + each.next().unwrap()).single();
        // Two elements go, and one of them comes back in the place of the other.
        let [kept, neglected] = scenes.each_mut().map(|(scene, body, elements)| {
            let back = scene.element(elements[2 * step]).unwrap().1;
            let exchange = |edit: &mut wgccd::Edit| {
                edit.remove_elements(&elements[2 * step..][..2])?;
                edit.add_elements(*body, [back])
            };
            scene.edit(exchange).unwrap();
            world.contacts(scene, 0.0)
        });
        assert_same(&kept, &neglected, step);
        restructured.push(scenes[0].0.work().restructured as usize);
        assert_eq!(scenes[0].0.check_consistency(), Ok(()));
    }
    let (most, all): (_, usize) = (restructured.iter().max(), restructured.iter().sum());
    assert!(most < Some(&(COUNT / 2)) && all >= COUNT, "{restructured:?}");
    let [kept, neglected] = scenes.map(|(scene, ..)| scene.work().node_tests);
    assert!(3 * kept < 2 * neglected, "{kept} against {neglected}");
}

#[test]
fn a_scene_that_is_emptied_while_its_tree_is_built_again_can_be_restructured() {
    let random = &mut Random::new(3);
    let mut world = soup(12_000, 24.0, random);
    let velocities: Vec<DVec3> = (0..12_000).map(|_| random.point(0.1).into()).collect();
    let (mut scene, mut slices) = (plain(&world), 0);
    // Only a whole new tree takes slices this large twice in a row.
    while slices < 2 {
        let mut each = velocities.iter().flat_map(|&velocity| [velocity; 3]);
        world = world.advanced().moving(|point| point + each.next().unwrap()).single();
        world.contacts(&mut scene, 0.0);
        slices = if scene.work().restructured > 2000 { slices + 1 } else { 0 };
        assert!(world.start[0][0].abs() < 100.0, "no tree was built again");
    }
    let body = crate::front_guards::first_body(&mut scene);
    scene.edit(|edit| edit.remove_body(body)).unwrap();
    let mut query = scene.gpu_query(Query::Contacts, 16).unwrap();
    let report = run_whole(engine(), &mut scene, &mut query, &Poses::new(engine(), &world).step());
    assert_eq!(scene.restructure(&report), Ok(()));
}

#[test]
fn an_explosion_ends_with_a_tree_nearly_as_good_as_a_fresh_one() {
    let sequence = scenes::by_name("explosion", Some(4000)).unwrap();
    let last = World::of(&sequence, sequence.steps() - 1);
    let torn = (0..sequence.steps()).rfind(|&index| !sequence.step(index).changes.is_empty()).unwrap();
    let mut scene = plain(&World::of(&sequence, torn));
    for step in (torn + 1..sequence.steps()).map(|index| sequence.step(index)) {
        scene.contacts(&Step::new(&step.start, &step.end)).unwrap();
    }
    let [kept, fresh] = [scene.work().node_tests, node_tests(&last, &mut plain(&last))];
    assert!(2 * kept <= 3 * fresh, "{kept} against {fresh}");
}
