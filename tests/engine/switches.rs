//! No conservative switch changes a byte of the answer.

use glam::DVec3;
use wgccd::testkit::random::Random;
use wgccd::testkit::scenes;
use wgccd::tuning::{Cones, Switch, Tuning, Volume};
use wgccd::wgpu::{Backend, Features};
use wgccd::{Engine, Query, Scene};

use crate::checks::assert_same;
use crate::gpu::{Poses, plain_device, run_whole};
use crate::shapes::{Solid, block, crumpling};
use crate::world::World;
use crate::{engine, tuned};

/// Steps of two generated scenes that mostly follow each other and sometimes jump, with their separations.
fn sequences() -> [Vec<(World, f64)>; 2] {
    ["cloth-ball", "fold"].map(|name| {
        let sequence = scenes::by_name(name, Some(400)).unwrap();
        let middle = sequence.steps() / 2;
        let indices = [0, 1, middle - 1, middle, middle + 1, 2, 2 * middle - 1, middle];
        let separations = [0.0, 0.0, 0.0, 0.0, 0.125, 0.75, 0.0, 0.03125];
        indices.map(|index| World::of(&sequence, index)).into_iter().zip(separations).collect()
    })
}

fn scene_with(world: &World, tuning: Tuning) -> Scene {
    let mut scene = world.scene();
    scene.set_tuning(tuning);
    scene
}

fn assert_all_agree(steps: &[(World, f64)], tunings: &[Tuning]) {
    let mut reference = steps[0].0.scene();
    let mut scenes: Vec<_> = tunings.iter().map(|&tuning| scene_with(&steps[0].0, tuning)).collect();
    let mut found = 0;
    for (index, (world, separation)) in steps.iter().enumerate() {
        let expected = world.check(&mut reference, *separation);
        for (scene, tuning) in scenes.iter_mut().zip(tunings) {
            assert_same(&world.contacts(scene, *separation), &expected, (index, tuning));
        }
        found += expected.pairs.len();
    }
    assert!(found > 100);
}

fn traversals() -> Vec<Tuning> {
    let switch = |on: bool| if on { Switch::On } else { Switch::Off };
    let combination = |bits: u32| {
        tuned(|tuning| {
            tuning.cones = if bits & 1 != 0 { Cones::On } else { Cones::Off };
            (tuning.front, tuning.orphan_sets) = (switch(bits & 2 != 0), switch(bits & 4 != 0));
        })
    };
    (0..8).map(combination).collect()
}

fn every_axis(tuning: &mut Tuning) {
    (tuning.edge_axes, tuning.pair_normals, tuning.circles, tuning.segments) = (true, true, true, true);
}

#[test]
fn every_combination_of_cones_front_and_orphan_sets_agrees() {
    sequences().iter().for_each(|steps| assert_all_agree(steps, &traversals()));
}

#[test]
fn the_other_switches_agree() {
    let tunings = [
        tuned(every_axis),
        tuned(|tuning| (tuning.moving_volumes, tuning.cones) = (Switch::On, Cones::On)),
        tuned(|tuning| {
            every_axis(tuning);
            (tuning.cones, tuning.front, tuning.orphan_sets) = (Cones::On, Switch::On, Switch::On);
            tuning.volume = Volume::Dop16;
        }),
        tuned(|tuning| {
            (tuning.cones, tuning.front, tuning.orphan_sets) = (Cones::Off, Switch::Off, Switch::Off);
            (tuning.moving_volumes, tuning.representatives, tuning.separating_axes) =
                (Switch::Off, false, false);
        }),
    ];
    sequences().iter().for_each(|steps| assert_all_agree(steps, &tunings));
    let rough = crumpling(4, &mut Random::new(1));
    let flat = rough.clone().placed(|point| point.with_z(0.0));
    let lattice = rough.clone().placed(DVec3::round);
    let steps =
        [rough.single(), flat.single(), lattice].into_iter().flat_map(|w| [(w.clone(), 0.0), (w, 0.125)]);
    assert_all_agree(&steps.collect::<Vec<_>>(), &tunings);
}

#[test]
fn solids_agree_under_the_front_and_orphan_sets() {
    let random = &mut Random::new(2);
    let mut world = block([3, 2, 2], Solid::Mixed, random);
    let steps = [0.1, 0.5, 0.1, 1.0, 0.1].map(|reach| {
        world = world.clone().advanced().shaken(reach, random).single();
        (world.clone(), 0.0)
    });
    assert_all_agree(&steps, &traversals());
}

#[test]
fn cones_and_front_serve_queries_of_every_kind_in_turn() {
    let tuning = tuned(|tuning| (tuning.cones, tuning.front) = (Cones::On, Switch::On));
    let [steps, _] = sequences();
    let (mut scene, mut reference) = (scene_with(&steps[0].0, tuning), steps[0].0.scene());
    let mut query = scene.gpu_query(Query::Contacts, 16).unwrap();
    for (index, (world, separation)) in steps.iter().enumerate() {
        let (motion, poses) = (world.motion(), Poses::new(engine(), world));
        let (step, expected) = (motion.step(*separation), world.contacts(&mut reference, *separation));
        assert_eq!(scene.first_time(&step).unwrap().time, expected.first_time());
        let report = run_whole(engine(), &mut scene, &mut query, &poses.step().separation(*separation));
        assert_same(&report.contacts(&scene).unwrap(), &expected, index);
        assert_eq!(scene.safe_step(&step), reference.safe_step(&step));
        world.check_near(&mut scene, 0.125);
        world.check_crossings(&mut scene);
    }
}

#[test]
fn a_front_that_does_not_fit_loses_nothing() {
    let cramped =
        |capacity| tuned(|t| (t.cones, t.front, t.capacity) = (Cones::On, Switch::On, Some(capacity)));
    let [steps, _] = sequences();
    assert_all_agree(&steps[2..6], &[cramped(400), cramped(2000)]);
}

#[test]
fn volumes_stand_still_only_in_a_slow_step() {
    let sequence = scenes::by_name("balls", Some(2000)).unwrap();
    let slow = World::of(&sequence, sequence.steps() / 2);
    let fast = slow.clone().moving(|point| point + 2.0 * DVec3::ONE).single();
    let mut one_fast = slow.clone();
    one_fast.end[7][0] += 64.0;
    for (world, stands) in [(slow, true), (fast, false), (one_fast.single(), false)] {
        let [auto, moving] = [Switch::Auto, Switch::On].map(|switch| {
            let mut scene = scene_with(&world, tuned(|tuning| tuning.moving_volumes = switch));
            (world.contacts(&mut scene, 0.0), scene.work().element_pairs)
        });
        assert_same(&auto.0, &moving.0, stands);
        assert_eq!(auto.1 != moving.1, stands);
    }
}

#[test]
fn gathered_features_halve_the_element_pairs_of_a_regular_mesh() {
    let world = World::of(&scenes::by_name("rods", Some(4000)).unwrap(), 0);
    let [gathered, all] = [true, false].map(|representatives| {
        let mut scene = scene_with(&world, tuned(|tuning| tuning.representatives = representatives));
        world.contacts(&mut scene, 0.0);
        scene.work().element_pairs
    });
    assert!(2 * gathered < all, "{gathered} of {all}");
}

#[test]
fn auto_gives_up_orphan_sets_in_a_crowd_and_returns_to_them() {
    let calm = World::of(&scenes::by_name("slug", Some(300)).unwrap(), 0);
    let crowd = calm.clone().shaken(2.0, &mut Random::new(3)).single();
    let mut scenes = [Switch::Auto, Switch::On, Switch::Off]
        .map(|switch| scene_with(&calm, tuned(|t| t.orphan_sets = switch)));
    // The first calm step after the crowd only shows that it has gone.
    for (step, (world, like)) in
        [(&calm, 1), (&crowd, 2), (&crowd, 2), (&calm, 2), (&calm, 1)].into_iter().enumerate()
    {
        let runs = scenes.each_mut().map(|scene| (world.contacts(scene, 0.0), scene.work().element_pairs));
        assert_same(&runs[0].0, &runs[3 - like].0, step);
        assert!(runs[0].1 == runs[like].1 && runs[1].1 != runs[2].1, "step {step}");
    }
}

#[test]
fn lanes_that_write_in_teams_agree_with_lone_ones() {
    let (device, queue) = plain_device();
    let info = engine().device().adapter_info();
    let should_have_teams = info.name.contains("256 bits") && info.backend == Backend::Vulkan;
    assert_eq!(engine().device().features().contains(Features::SUBGROUP), should_have_teams, "{info:?}");
    let engines = [engine().clone(), Engine::from_device(&device, &queue).unwrap(), engine().as_hardware()];
    for (steps, front) in sequences().iter().zip([Switch::On, Switch::Off]) {
        let mut scenes = engines.each_ref().map(|engine| steps[0].0.scene_on(engine));
        scenes.iter_mut().for_each(|scene| scene.set_tuning(tuned(|tuning| tuning.front = front)));
        for (world, separation) in steps {
            let [first, others @ ..] = scenes.each_mut().map(|scene| {
                let (contacts, work) = (world.contacts(scene, *separation), scene.work());
                (
                    contacts,
                    scene.intersections(&world.end).unwrap().crossings,
                    work.leaf_pairs,
                    work.element_pairs,
                )
            });
            // A real GPU's tree is rebuilt at other times, so its work differs.
            assert!(first == others[0] && (&first.0, &first.1) == (&others[1].0, &others[1].1));
        }
    }
}
