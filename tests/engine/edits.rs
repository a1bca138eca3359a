//! Changes of topology.

use glam::DVec3;
use wgccd::testkit::random::Random;
use wgccd::testkit::scenes;
use wgccd::tuning::{Cones, Switch};
use wgccd::{BodyId, Element, ElementId, Error, Query, Scene, Step};

use crate::checks::assert_same;
use crate::gpu::{Poses, encoder, run, run_whole};
use crate::model::Model;
use crate::shapes::{crumpling, hail, quads, sheet};
use crate::world::{PLAIN, Rules, World, narrow};
use crate::{engine, tuned};

fn random_edits_agree_with_the_oracle(solids: bool, seeds: std::ops::Range<u64>, steps: usize) {
    for seed in seeds {
        let (mut model, mut found) = (Model::new(solids, seed), 0);
        let orphan_sets = if seed % 2 == 0 { Switch::On } else { Switch::Off };
        let tuning = tuned(|t| (t.cones, t.front, t.orphan_sets) = (Cones::On, Switch::On, orphan_sets));
        model.scene.set_tuning(tuning);
        for step in 0..steps {
            model.wander();
            (0..step % 4).for_each(|_| model.edit());
            let Model { world, scene, .. } = &mut model;
            let separation = if step % 5 == 4 { 0.03125 } else { 0.0 };
            let contacts = world.contacts(scene, separation);
            assert_same(&contacts, &world.contacts(&mut world.scene(), separation), (seed, step));
            world.judge(&contacts, separation);
            assert_eq!(scene.check_consistency(), Ok(()), "seed {seed}, step {step}");
            found += contacts.pairs.len();
        }
        assert!(found > 100);
    }
}

#[test]
fn random_edits_of_surfaces_agree_with_the_oracle_and_a_fresh_scene() {
    random_edits_agree_with_the_oracle(false, 0..4, 30);
}

#[test]
fn random_edits_of_volumes_agree_with_the_oracle_and_a_fresh_scene() {
    random_edits_agree_with_the_oracle(true, 4..6, 24);
}

#[test]
fn random_edits_with_thickness_groups_and_environments_agree_with_the_oracle_and_a_fresh_scene() {
    for seed in 0..4 {
        let (mut model, mut found, mut filtered_steps) = (Model::filtered(seed == 3, seed), 0, 0);
        let front = if seed == 0 { Switch::Off } else { Switch::On };
        model.scene.set_tuning(tuned(|tuning| tuning.front = front));
        for step in 0..40 {
            // Without motion, only the edit can make the scene give up what it has kept.
            if step % 8 == 0 {
                model.wander();
            }
            model.edit();
            let Model { world, scene, .. } = &mut model;
            let contacts = world.contacts(scene, 0.0);
            assert_same(&contacts, &world.contacts(&mut world.scene(), 0.0), (seed, step));
            if step % 4 == 3 {
                world.judge(&contacts, 0.0);
            }
            assert_eq!(scene.check_consistency(), Ok(()), "seed {seed}, step {step}");
            found += contacts.pairs.len();
            let mut bodies = world.bodies.iter().filter(|body| !body.elements.is_empty());
            filtered_steps += usize::from(bodies.any(|body| body.rules.options() != PLAIN.options()));
        }
        assert!(found > 100 && filtered_steps > 10, "seed {seed}: {found}, {filtered_steps}");
    }
}

#[test]
fn quads_that_join_another_body_take_on_its_filters() {
    let aloof = quads(6, 6).ruled(Rules { mask: 0, ..PLAIN });
    let falling = quads(6, 6).placed(|point| (point + 0.25).with_z(32.0)).moving(|point| point.with_z(-32.0));
    let world = aloof.and(falling);
    let mut scene = Scene::new(engine(), &world.start).unwrap();
    let [body, other] = [0, 1].map(|index| {
        scene.add_body(world.bodies[index].elements.clone(), world.bodies[index].rules.options()).unwrap()
    });
    scene.set_tuning(tuned(|tuning| tuning.front = Switch::On));
    (0..2).for_each(|_| assert_eq!(world.check(&mut scene, 0.0).pairs, []));
    scene.edit(|edit| edit.merge_bodies(body, other)).unwrap();
    assert!(!world.into_one_body().check(&mut scene, 0.0).pairs.is_empty());
}

/// The world's scene, with the handles of its last body.
fn with_handles(world: &World) -> (Scene, BodyId, Vec<ElementId>) {
    let mut scene = Scene::new(engine(), &world.start).unwrap();
    let bodies =
        world.bodies.iter().map(|body| scene.add_body(body.elements.clone(), PLAIN.options()).unwrap());
    let body = *bodies.collect::<Vec<_>>().last().unwrap();
    let elements = scene.elements(body).unwrap();
    (scene, body, elements)
}

#[test]
fn stale_handles_are_errors_even_once_their_numbers_are_reused() {
    let world = hail(1, 1);
    let (mut scene, body, elements) = with_handles(&world);
    scene.edit(|edit| edit.remove_body(body)).unwrap();
    let successor = scene.add_body(world.bodies[1].elements.clone(), PLAIN.options()).unwrap();
    assert_eq!(successor.index(), body.index());
    assert_eq!(scene.elements(successor).unwrap()[0].index(), elements[0].index());
    assert_eq!(
        (scene.elements(body), scene.element(elements[0])),
        (Err(Error::StaleBody), Err(Error::StaleElement))
    );
    let refusals = scene.edit(|edit| {
        let of_body = [
            edit.remove_body(body),
            edit.move_body(body),
            edit.set_options(body, PLAIN.options()),
            edit.merge_bodies(successor, body),
            edit.merge_bodies(body, successor),
            edit.add_elements(body, []).map(drop),
        ];
        let of_elements = [
            edit.remove_elements(&elements),
            edit.split_vertex(3, 7, &elements),
            edit.split_body(successor, &elements, |_| 7).map(drop),
        ];
        Ok((of_body, of_elements))
    });
    assert_eq!(refusals, Ok(([const { Err(Error::StaleBody) }; 6], [const { Err(Error::StaleElement) }; 3])));
    assert_eq!(world.check(&mut scene, 0.0).pairs.len(), 4);
}

#[test]
fn a_refused_edit_names_its_vertex_and_changes_nothing() {
    let world = hail(1, 1);
    let (mut scene, body, elements) = with_handles(&world);
    let before = world.check(&mut scene, 0.0);
    let mut unborn = None;
    let batch = scene.edit(|edit| {
        assert!(matches!(edit.split_vertex(3, 4, &elements), Err(Error::BadEdit { vertex: 4, .. })));
        assert!(matches!(edit.split_vertex(3, 9, &elements), Err(Error::BadEdit { vertex: 9, .. })));
        assert!(matches!(edit.split_vertex(4, 7, &elements), Err(Error::BadEdit { vertex: 4, .. })));
        assert_eq!(edit.weld_vertices(0, 3), Err(Error::SharedVertex { vertex: 0 }));
        assert_eq!(
            edit.place_vertices(7, &[[0.0; 3], [f32::NAN; 3]]),
            Err(Error::BadCoordinate { vertex: 8 })
        );
        edit.remove_elements(&elements)?;
        unborn = Some(edit.add_body(PLAIN.options())?);
        edit.add_elements(body, [Element::Point(3), Element::Point(7)])
    });
    assert_eq!(batch, Err(Error::VertexOutOfRange { element: 1, vertex: 7, count: 7 }));
    assert_eq!(
        (scene.elements(body), scene.elements(unborn.unwrap())),
        (Ok(elements), Err(Error::StaleBody))
    );
    assert_eq!(world.contacts(&mut scene, 0.0), before);
}

/// A square torn along its diagonal, after a query: vertices 4 and 5 are copies of 0 and 3, and rise.
fn torn() -> (World, Scene) {
    let mut world = sheet(1, 1);
    let (mut scene, _, elements) = with_handles(&world);
    world.check(&mut scene, 0.0);
    scene
        .edit(|edit| {
            [(0, 4), (3, 5)].iter().try_for_each(|&(v, copy)| edit.split_vertex(v, copy, &elements[1..]))
        })
        .unwrap();
    world.bodies[0].elements[1] = Element::Triangle([4, 5, 2]);
    world.start.extend([world.start[0], world.start[3]]);
    world.end.extend([[0.0, 0.0, 0.5], [1.0, 1.0, 0.125]]);
    (world, scene)
}

#[test]
fn lips_are_left_out_until_they_have_parted() {
    let (mut world, mut scene) = torn();
    let motion = world.motion();
    assert_eq!(scene.safe_step(&motion.step(0.0)).unwrap().fraction, 0.0);
    scene.edit(|edit| edit.ignore_lips(0, 4).and(edit.ignore_lips(3, 5))).unwrap();
    assert_eq!(scene.safe_step(&motion.step(0.0)).unwrap().fraction, 1.0);
    assert_eq!(scene.release_parted(&world.start, 0.0), Ok(2));
    assert_eq!(scene.release_parted(&world.end, 0.25), Ok(1));
    world.lips = vec![[3, 5]];
    let some = world.check(&mut scene, 0.0).pairs.len();
    assert_eq!(scene.release_parted(&world.end, 0.0), Ok(0));
    world.lips.clear();
    assert!(0 < some && some < world.check(&mut scene, 0.0).pairs.len());
}

#[test]
fn a_new_body_on_the_same_vertices_inherits_no_lips() {
    let (world, mut scene) = torn();
    let expected = world.check(&mut scene, 0.0);
    scene.edit(|edit| edit.ignore_lips(0, 4).and(edit.ignore_lips(3, 5))).unwrap();
    let reset = scene.edit(|edit| {
        edit.remove_body(expected.pairs[0].bodies[0])?;
        let body = edit.add_body(PLAIN.options())?;
        edit.add_elements(body, world.elements())
    });
    reset.unwrap();
    assert_eq!(world.contacts(&mut scene, 0.0).pairs.len(), expected.pairs.len());
}

#[test]
fn released_lips_stay_released_when_a_neighbour_tears_again() {
    let (world, mut scene) = torn();
    let lips = scene.edit(|edit| {
        edit.ignore_lips(0, 4).and(edit.ignore_lips(0, 1))?;
        edit.release_lips(1, 4).and(edit.ignore_lips(0, 2))?;
        Ok(edit.release_lips(0, 6))
    });
    assert!(matches!(lips, Ok(Err(Error::VertexOutOfRange { vertex: 6, .. }))));
    // Of the six pairs among 0, 1, 2 and 4, all but one.
    assert_eq!(scene.release_parted(&world.start, 10.0), Ok(5));
}

#[test]
fn new_vertices_start_from_their_parents_or_their_velocities() {
    let (mut world, mut scene) = torn();
    let (start, end) = (narrow(&world.start[..4]), narrow(&world.end));
    let from_parents = scene.contacts(&Step::new(&start, &end)).unwrap();
    world.judge(&from_parents, 0.0);
    assert_eq!(from_parents.first_time(), Some(0.0));

    let poses = Poses::new(engine(), &World { start: world.start[..4].to_vec(), ..world.clone() });
    let mut query = scene.gpu_query(Query::Contacts, 64).unwrap();
    let report = run(engine(), &mut scene, &mut query, &poses.step().start_count(4)).unwrap();
    assert_same(&report.contacts(&scene).unwrap(), &from_parents, "borrowed");

    let velocities = [[0.0, 0.0, 2.0]; 6];
    let from_velocities = scene.contacts(&Step::new(&start, &end).velocities(&velocities, 0.5)).unwrap();
    (world.start[4][2], world.start[5][2]) = (-0.5, -0.875);
    world.judge(&from_velocities, 0.0);
    assert!(from_velocities.first_time().unwrap() > 0.49);

    // Only a vertex that has fallen out of use loses its parent.
    scene.edit(|edit| edit.place_vertices(5, &end[5..])).unwrap();
    assert_same(&scene.contacts(&Step::new(&start, &end)).unwrap(), &from_parents, "placed again");
    scene.edit(|edit| edit.weld_vertices(3, 5).and(edit.place_vertices(5, &end[5..]))).unwrap();
    assert!(matches!(scene.contacts(&Step::new(&start, &end)), Err(Error::Length { found: 4, .. })));
    let orphan = run(engine(), &mut scene, &mut query, &poses.step().start_count(4));
    assert_eq!(orphan.unwrap_err(), Error::BadCoordinate { vertex: 5 });
}

#[test]
fn random_edits_work_with_borrowed_buffers() {
    let mut model = Model::new(false, 7);
    let mut query = model.scene.gpu_query(Query::Contacts, 16).unwrap();
    for step in 0..16 {
        model.wander();
        (0..2).for_each(|_| model.edit());
        let Model { world, scene, .. } = &mut model;
        let report = run_whole(engine(), scene, &mut query, &Poses::new(engine(), world).step());
        assert_same(&report.contacts(scene).unwrap(), &world.contacts(&mut world.scene(), 0.0), step);
        assert_eq!(report.vertex_times.len(), world.start.len());
    }
}

#[test]
fn what_was_recorded_before_an_edit_reads_as_stale() {
    let world = hail(2, 2);
    let ((mut scene, _, elements), poses) = (with_handles(&world), Poses::new(engine(), &world));
    let mut query = scene.gpu_query(Query::Contacts, 64).unwrap();
    let report = run(engine(), &mut scene, &mut query, &poses.step()).unwrap();
    let mut early = encoder(engine());
    scene.record(&mut early, &mut query, &poses.step()).unwrap();
    let readback = query.read(&mut early).unwrap();
    scene.edit(|edit| edit.remove_elements(&elements[..2])).unwrap();
    assert_eq!(report.contacts(&scene), Err(Error::StaleQuery));
    assert_eq!(world.contacts(&mut scene, 0.0).pairs.len(), 8);
    engine().queue().submit([early.finish()]);
    assert_eq!(readback.wait().unwrap_err(), Error::StaleQuery);
    assert_eq!(run(engine(), &mut scene, &mut query, &poses.step()).unwrap().count, 8);
}

#[test]
fn generated_fractures_and_cuts_match_scenes_built_from_scratch() {
    for name in ["walls", "explosion", "cut", "erosion"] {
        let sequence = scenes::by_name(name, Some(400)).unwrap();
        let mut scene = Scene::new(engine(), &sequence.step(0).start).unwrap();
        let add = |body: &scenes::Body| scene.add_body(body.elements.clone(), PLAIN.options()).unwrap();
        let bodies: Vec<BodyId> = sequence.bodies().iter().map(add).collect();
        let mut ids: Vec<ElementId> = bodies.iter().flat_map(|&body| scene.elements(body).unwrap()).collect();
        let changing =
            (0..sequence.steps()).filter(|&index| index == 0 || !sequence.step(index).changes.is_empty());
        let mut found = 0;
        for index in changing.take(6) {
            let (step, known) = (sequence.step(index), scene.vertex_count());
            let edited = scene.edit(|edit| {
                edit.place_vertices(known as u32, &step.start[known..])?;
                step.changes
                    .removed
                    .iter()
                    .try_for_each(|&number| edit.remove_elements(&[ids[number as usize]]))?;
                for &(body, element) in &step.changes.added {
                    ids.extend(edit.add_elements(bodies[body], [element])?);
                }
                Ok(())
            });
            edited.unwrap();
            let world = World::of(&sequence, index);
            let contacts = world.contacts(&mut scene, 0.125);
            assert_same(&contacts, &world.contacts(&mut world.scene(), 0.125), (name, index));
            found += contacts.pairs.len();
        }
        assert!(found > 0, "{name}");
    }
}

#[test]
fn a_small_edit_uploads_as_little_in_a_large_scene_as_in_a_small_one() {
    let [small, large] = [40, 160].map(|side| {
        let world = sheet(side, side);
        let (mut scene, body, elements) = with_handles(&world);
        let uploaded = |scene: &mut Scene| {
            assert_eq!(world.contacts(scene, 0.0).pairs, []);
            scene.work().bytes_uploaded - 24 * world.start.len() as u64
        };
        let whole = uploaded(&mut scene);
        assert_eq!(uploaded(&mut scene), 0);
        let patch = elements.len() / 2..elements.len() / 2 + 20;
        scene.edit(|edit| edit.remove_elements(&elements[patch.clone()])).unwrap();
        let removing = uploaded(&mut scene);
        scene.edit(|edit| edit.add_elements(body, world.elements().drain(patch))).unwrap();
        (whole, removing.max(uploaded(&mut scene)))
    });
    assert!(0 < large.1 && large.1 < large.0 / 50 && large.1 <= 3 * small.1, "{small:?} {large:?}");
}

#[test]
fn memory_does_not_grow_over_ten_thousand_rounds_of_adding_and_deleting() {
    let random = &mut Random::new(8);
    let guest = crumpling(3, random).placed(|point| point + DVec3::splat(0.3));
    let world = crumpling(6, random).and(guest).single();
    let (mut scene, mut body, _) = with_handles(&world);
    let expected = world.check(&mut scene, 0.0);
    let [early, late] = [1000, 9000].map(|rounds| {
        for round in 1..=rounds {
            scene.edit(|edit| edit.remove_body(body)).unwrap();
            body = scene.add_body(world.bodies[1].elements.clone(), PLAIN.options()).unwrap();
            if round % 25 == 0 {
                assert_same(&world.contacts(&mut scene, 0.0), &expected, round);
            }
        }
        (scene.work().gpu_bytes, scene.work().host_bytes)
    });
    assert!(late.0 <= early.0 && late.1 <= early.1, "{early:?} became {late:?}");
}
