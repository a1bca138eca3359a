//! How a query from the host is cut into submissions.

use wgccd::testkit::random::Random;
use wgccd::wgpu31::Event;
use wgccd::{Error, wgpu};

use crate::shapes::{crumpling, hail, sheet};
use crate::{engine, tuned};

#[test]
fn a_large_query_is_several_submissions_with_one_wait_and_none_can_be_lost() {
    let (engine, world) = (engine().probed(), crumpling(6, &mut Random::new(1)).single());
    let (mut scene, motion) = (world.scene_on(&engine), world.motion());
    let expected = world.check(&mut scene, 0.0);
    scene.limit_submissions(2000);
    let waits = engine.count(Event::Wait);
    assert_eq!(scene.contacts(&motion.step(0.0)).unwrap(), expected);
    let submissions = scene.work().submissions;
    assert!(submissions > 3);
    assert_eq!(engine.count(Event::Wait), waits + 1);
    // The last one maps the answer, which a dropped encoder cannot stand for.
    for lost in 0..submissions - 1 {
        world.still().contacts(&mut scene, 0.0);
        engine.fail(Event::Submission, lost..lost + 1);
        let answer = scene.contacts(&motion.step(0.0));
        assert!(answer == Err(Error::DeviceLost) || answer.as_ref() == Ok(&expected), "{lost}");
    }
}

#[test]
fn a_step_of_a_hundred_thousand_triangles_is_one_submission() {
    let world = sheet(224, 224).shaken(0.1, &mut Random::new(1)).single();
    let (mut scene, motion) = (world.scene(), world.motion());
    for _ in 0..2 {
        scene.first_time(&motion.step(0.0)).unwrap();
    }
    assert_eq!(scene.work().submissions, 1);
    for _ in 0..2 {
        scene.contacts(&motion.step(0.0)).unwrap();
    }
    assert!(scene.work().dispatches <= 14, "{:?}", scene.work());
}

#[test]
fn timestamps_are_resolved_after_their_work_has_been_waited_for() {
    let (engine, world) = (engine().probed(), hail(2, 2));
    let mut scene = world.scene_on(&engine);
    scene.set_tuning(tuned(|tuning| tuning.timestamps = true));
    world.check(&mut scene, 0.0);
    let is_timed = engine.device().features().contains(wgpu::Features::TIMESTAMP_QUERY);
    assert_eq!(engine.count(Event::Wait), 1 + u64::from(is_timed));
    assert_eq!(scene.work().stage_ms.iter().any(|&(stage, _)| stage == "find_contacts"), is_timed);
}
