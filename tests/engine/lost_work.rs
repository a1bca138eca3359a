//! A command buffer that fails in silence, as on Metal, never leaves an earlier answer looking complete.

use wgccd::wgpu31::Event;
use wgccd::{BodyOptions, Element, Engine, Error, Query, Scene};

use crate::gpu::{Poses, download, run};
use crate::shapes::hail;
use crate::world::World;
use crate::{engine, tuned};

const ALL: std::ops::Range<u64> = 0..u64::MAX;

fn failing<T>(engine: &Engine, event: Event, work: impl FnOnce() -> T) -> T {
    engine.fail(event, ALL);
    let value = work();
    engine.fail(event, 0..0);
    value
}

#[test]
fn a_lost_upload_or_clear_is_an_error_and_the_next_query_is_right() {
    let (engine, world) = (engine().probed(), hail(2, 2));
    let (mut scene, motion) = (world.scene_on(&engine), world.motion());
    for event in [Event::Upload, Event::Clear] {
        assert_eq!(world.still().check(&mut scene, 0.0).pairs, []);
        let answer = failing(&engine, event, || scene.contacts(&motion.step(0.0)));
        assert_eq!(answer, Err(Error::DeviceLost), "{event:?}");
        assert_eq!(world.check(&mut scene, 0.0).pairs.len(), 9);
    }
}

/// The world's scene, after a query on its first body and with the others not yet sent.
fn with_unsent_bodies(engine: &Engine, world: &World) -> Scene {
    let mut scene = Scene::new(engine, &world.start).unwrap();
    let mut bodies = world.bodies.iter().map(|body| body.elements.clone());
    scene.add_body(bodies.next().unwrap(), BodyOptions::default()).unwrap();
    assert_eq!(scene.contacts(&world.motion().step(0.0)).unwrap().pairs, []);
    scene.add_body(bodies.flatten().collect::<Vec<Element>>(), BodyOptions::default()).unwrap();
    scene
}

/// Sends as many edits, and runs no query.
fn send_edits(scene: &mut Scene, count: usize) {
    for _ in 0..count {
        scene.edit(|_| Ok(())).unwrap();
        scene.warm_up_for(&[]).unwrap();
    }
}

#[test]
fn a_lost_edit_is_noticed_however_many_uploads_follow() {
    let (engine, world) = (engine().probed(), hail(2, 2));
    for later in [1, 100, 9000] {
        let mut scene = with_unsent_bodies(&engine, &world);
        failing(&engine, Event::Upload, || scene.flush()).unwrap();
        let before = engine.count(Event::Upload);
        send_edits(&mut scene, later);
        assert!(engine.count(Event::Upload) - before >= 2 * later as u64);
        assert_eq!(scene.contacts(&world.motion().step(0.0)), Err(Error::DeviceLost), "{later}");
        assert_eq!(world.check(&mut scene, 0.0).pairs.len(), 9);
    }
}

#[test]
fn receipts_may_pile_up_and_go_round_their_ring() {
    let (engine, world) = (engine().probed(), hail(2, 2));
    let mut scene = with_unsent_bodies(&engine, &world);
    for _ in 0..2 {
        send_edits(&mut scene, 5000);
        assert_eq!(world.check(&mut scene, 0.0).pairs.len(), 9);
    }
}

#[test]
fn parameters_that_are_lost_twice_over_do_not_pass_for_new() {
    let (engine, world) = (engine().probed(), hail(2, 2).still());
    let (poses, mut scene) = (Poses::new(&engine, &world), world.scene_on(&engine));
    let mut query = scene.gpu_query(Query::SafeStep, 64).unwrap();
    assert_eq!(run(&engine, &mut scene, &mut query, &poses.step()).unwrap().time, 1.0);
    let report = failing(&engine, Event::Upload, || {
        // No kernel runs to see the first loss.
        let mut unused = engine.device().create_command_encoder(&Default::default());
        scene.record(&mut unused, &mut query, &poses.step().separation(1.0)).unwrap();
        drop(unused);
        run(&engine, &mut scene, &mut query, &poses.step().separation(2.0))
    });
    assert!(matches!(report, Err(Error::Device(_))), "{report:?}");
}

#[test]
fn no_batch_can_be_lost() {
    let (engine, world) = (engine().probed(), hail(5, 5));
    let motion = world.motion();
    let cramped = || {
        let mut scene = world.scene_on(&engine);
        scene.set_tuning(tuned(|tuning| tuning.capacity = Some(16)));
        scene
    };
    assert_eq!(world.check(&mut cramped(), 0.0).pairs.len(), 36);
    let runs = engine.count(Event::Clear);
    assert!(runs > 8);
    for run in 1..runs {
        for event in [Event::Clear, Event::Upload] {
            // Each run after the first uploads only its parameters.
            let mut scene = cramped();
            let before = engine.count(event);
            scene.contacts(&motion.step(0.0)).unwrap();
            let place = engine.count(event) - before - run;
            let mut scene = cramped();
            engine.fail(event, place..place + 1);
            assert_eq!(scene.contacts(&motion.step(0.0)), Err(Error::DeviceLost), "{event:?} {run}");
        }
    }
}

#[test]
fn a_recording_whose_upload_or_clear_is_lost_allows_no_step() {
    let (engine, world) = (engine().probed(), hail(2, 2).still());
    let poses = Poses::new(&engine, &world);
    for event in [Event::Upload, Event::Clear] {
        let mut scene = world.scene_on(&engine);
        let mut query = scene.gpu_query(Query::SafeStep, 64).unwrap();
        assert_eq!(run(&engine, &mut scene, &mut query, &poses.step()).unwrap().time, 1.0);
        let thick = poses.step().separation(2.0);
        let report = failing(&engine, event, || run(&engine, &mut scene, &mut query, &thick));
        assert!(matches!(report, Err(Error::Device(_))), "{event:?}: {report:?}");
        assert_eq!(download(&engine, query.vertex_times())[..12], [0; 12]);
    }
}

#[test]
fn a_device_lost_during_a_wait_is_an_error_from_then_on() {
    let (device, queue) = crate::gpu::plain_device();
    let guest = Engine::from_device(&device, &queue).unwrap();
    let world = hail(2, 2);
    for doomed in [Engine::new().unwrap().as_hardware(), guest.as_hardware()] {
        let (mut scene, motion) = (world.scene_on(&doomed), world.motion());
        assert_eq!(world.check(&mut scene, 0.0).pairs.len(), 9);
        doomed.fail(Event::Wait, 0..1);
        assert_eq!(scene.contacts(&motion.step(0.0)), Err(Error::DeviceLost));
        let waits = doomed.count(Event::Wait);
        assert_eq!(scene.contacts(&motion.step(0.0)), Err(Error::DeviceLost));
        assert_eq!(scene.warm_up(), Err(Error::DeviceLost));
        assert_eq!(doomed.count(Event::Wait), waits);
    }
}
