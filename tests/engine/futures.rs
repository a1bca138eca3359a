//! The `async` forms answer as the blocking ones do, on any executor, and may be dropped at any wait.

use std::pin::{Pin, pin};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::task::{Context, Poll, Wake, Waker};

use wgccd::testkit::random::Random;
use wgccd::tuning::{Cones, Switch};
use wgccd::wgpu31::Event;
use wgccd::{Engine, Error, Pair, PairKind, Scene, Step, interruptible};

use crate::checks::assert_same;
use crate::coherence::plain;
use crate::front_sequences::next_step;
use crate::model::Model;
use crate::shapes::{crumpling, hail};
use crate::world::World;
use crate::{engine, tuned};

struct Bell(Sender<()>);

impl Wake for Bell {
    fn wake(self: Arc<Self>) {
        _ = self.0.send(());
    }
}

/// Polls once. The receiver hears of the wake that this poll asked for, and of no other.
fn poll_once<T>(future: Pin<&mut impl Future<Output = T>>) -> (Poll<T>, Receiver<()>) {
    let (sender, receiver) = channel();
    (future.poll(&mut Context::from_waker(&Waker::from(Arc::new(Bell(sender))))), receiver)
}

/// Runs a future, and drops it unfinished at the wait with this number.
fn run_until<T>(last_wait: usize, future: impl Future<Output = T>) -> Option<T> {
    let mut future = pin!(future);
    for wait in 0..=last_wait {
        match poll_once(future.as_mut()) {
            (Poll::Ready(value), _) => return Some(value),
            (Poll::Pending, wakes) if wait < last_wait => wakes.recv().expect("the waker was dropped unused"),
            _ => {}
        }
    }
    None
}

/// Makes each poll on a thread of its own, and none without a wake. Returns how many waits there were.
fn run_roaming<T: Send>(future: impl Future<Output = T> + Send) -> (T, u64) {
    let (mut future, mut waits) = (pin!(future), 0);
    loop {
        match std::thread::scope(|scope| scope.spawn(|| poll_once(future.as_mut())).join().unwrap()) {
            (Poll::Ready(value), _) => return (value, waits),
            (Poll::Pending, wakes) => wakes.recv().expect("the waker was dropped unused"),
        }
        waits += 1;
    }
}

fn run<T: Send>(future: impl Future<Output = T> + Send) -> T {
    run_roaming(future).0
}

fn cramped(world: &World, engine: &Engine) -> Scene {
    let mut scene = world.scene_on(engine);
    scene.set_tuning(tuned(|tuning| tuning.capacity = Some(48)));
    scene
}

#[test]
fn every_future_can_change_threads_and_answers_as_its_blocking_form() {
    let world = crumpling(4, &mut Random::new(1)).single();
    let (mut ours, mut theirs, motion) = (world.scene(), world.scene(), world.motion());
    let (step, pose) = (motion.step(0.01), &world.end);
    assert!(!theirs.contacts(&step).unwrap().pairs.is_empty());
    assert_eq!(run(ours.contacts_async(&step)), theirs.contacts(&step));
    assert_eq!(run(ours.first_time_async(&step)), theirs.first_time(&step));
    assert_eq!(run(ours.safe_step_async(&step)), theirs.safe_step(&step));
    assert_eq!(run(ours.inversions_async(&step)), theirs.inversions(&step));
    assert_eq!(run(ours.near_async(pose, 0.2)), theirs.near(pose, 0.2));
    assert_eq!(run(ours.near_precise_async(pose, 0.2)), theirs.near_precise(pose, 0.2));
    assert_eq!(run(ours.intersections_async(pose)), theirs.intersections(pose));
    let (pairs, wide) = ([Pair::new(PairKind::VertexVertex, [0, 9, 9, 9])], motion.step(99.0));
    assert_eq!(run(engine().test_pairs_async(&pairs, &wide)), engine().test_pairs(&pairs, &wide));
    assert!(matches!(run(ours.near_async(pose, -1.0)), Err(Error::BadDistance { .. })));
}

#[test]
fn an_engine_can_be_made_without_blocking() {
    let (expected, world) = (engine().device().adapter_info(), hail(2, 2));
    let made = run(Engine::new_async()).unwrap();
    assert_eq!(made.device().adapter_info().name, expected.name);
    let (mut scene, motion) = (world.scene_on(&made), world.motion());
    assert_eq!(run(scene.contacts_async(&motion.step(0.0))).unwrap().pairs.len(), 9);
}

#[test]
fn a_future_yields_to_the_device_and_is_woken_once_for_each_wait() {
    let (engine, world) = (engine().probed(), crumpling(4, &mut Random::new(1)).single());
    let (mut scene, motion) = (cramped(&world, &engine), world.motion());
    let (found, wakes) = run_roaming(scene.contacts_async(&motion.step(0.0)));
    assert!(wakes > 8);
    assert_eq!(wakes, engine.count(Event::Wait));
    world.judge(&found.unwrap(), 0.0);
}

#[test]
fn a_future_that_is_polled_once_a_frame_needs_no_waker() {
    let world = hail(2, 2);
    let (mut scene, motion) = (world.scene(), world.motion());
    let step = motion.step(0.0);
    let mut future = pin!(scene.contacts_async(&step));
    let found = loop {
        match future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(found) => break found,
            Poll::Pending => std::thread::sleep(std::time::Duration::from_millis(5)),
        }
    };
    assert_eq!(found.unwrap().pairs.len(), 9);
}

#[test]
fn batches_may_be_dropped_at_every_wait() {
    let world = crumpling(3, &mut Random::new(1)).single();
    let (motion, expected) = (world.motion(), world.contacts(&mut world.scene(), 0.0));
    let is_past_the_last = |&wait: &usize| {
        let mut scene = cramped(&world, engine());
        let answer = run_until(wait, scene.contacts_async(&motion.step(0.0)));
        assert_same(&scene.contacts(&motion.step(0.0)).unwrap(), &expected, wait);
        answer.is_some()
    };
    assert!((0..).find(is_past_the_last).unwrap() > 3);
}

/// Starts a query of any kind, and returns whether it was dropped unfinished.
fn abandon(scene: &mut Scene, world: &World, separation: f64, random: &mut Random) -> bool {
    let (motion, wait) = (world.motion(), [0, 0, 0, 1, 1, 2, 5][random.below(7)]);
    let step = motion.step(separation).precise(random.chance(0.2));
    match random.below(5) {
        0 => run_until(wait, scene.contacts_async(&step)).map(|answer| drop(answer.unwrap())),
        1 => run_until(wait, scene.first_time_async(&step)).map(|answer| _ = answer.unwrap()),
        2 => run_until(wait, scene.safe_step_async(&step)).map(|answer| drop(answer.unwrap())),
        3 => run_until(wait, scene.intersections_async(&world.end)).map(|answer| drop(answer.unwrap())),
        _ => run_until(wait, scene.near_async(&world.at(0.5).start, 0.1)).map(|answer| drop(answer.unwrap())),
    }
    .is_none()
}

fn play(mut model: Model, seed: u64, cones: Cones, capacity: Option<u32>) {
    let random = &mut Random::new(seed);
    let tuning =
        tuned(|tuning| (tuning.front, tuning.cones, tuning.capacity) = (Switch::On, cones, capacity));
    model.scene.set_tuning(tuning);
    let (mut earlier, mut dropped, mut with_front) = (vec![model.world.clone()], 0, 0);
    for turn in 0..60 {
        if random.chance(0.15) {
            model.edit();
        }
        let separation = [0.0, 0.0, 1.0 / 128.0][random.below(3)];
        for _ in 0..random.below(3) {
            model.world = next_step(&model.world, &earlier, random).single();
            earlier.push(model.world.clone());
            dropped += u32::from(abandon(&mut model.scene, &model.world, separation, random));
        }
        if random.chance(0.5) {
            model.world = next_step(&model.world, &earlier, random).single();
        }
        let (world, scene) = (&model.world, &mut model.scene);
        let (motion, mut fresh, what) = (world.motion(), plain(world), (seed, turn));
        let (step, pose) = (motion.step(separation), world.at(0.5).start);
        match random.below(3) {
            0 => assert_same(&scene.near(&pose, 0.05).unwrap(), &fresh.near(&pose, 0.05).unwrap(), what),
            1 => assert_eq!(scene.first_time(&step).unwrap().time, fresh.first_time(&step).unwrap().time),
            _ => {
                assert_same(&run(scene.contacts_async(&step)).unwrap(), &fresh.contacts(&step).unwrap(), what)
            }
        }
        with_front += u32::from(scene.work().front_size > 0);
    }
    assert!(dropped >= 15, "only {dropped} futures were dropped");
    assert!(with_front > 0 || capacity.is_some(), "the front was never used");
}

#[test]
fn after_random_drops_a_scene_answers_as_a_fresh_one() {
    play(Model::new(false, 1), 1, Cones::On, None);
    play(Model::new(true, 2), 2, Cones::Off, None);
    play(Model::new(false, 3), 3, Cones::Off, Some(512));
}

#[test]
fn what_was_lost_in_a_dropped_query_is_noticed_by_the_next() {
    let (engine, world) = (engine().probed(), hail(2, 2));
    let (mut scene, motion) = (world.scene_on(&engine), world.motion());
    engine.fail(Event::Upload, 0..u64::MAX);
    assert_eq!(run_until(0, scene.contacts_async(&motion.step(0.0))), None);
    engine.fail(Event::Upload, 0..0);
    assert_eq!(scene.contacts(&motion.step(0.0)), Err(Error::DeviceLost));
    assert_eq!(world.check(&mut scene, 0.0).pairs.len(), 9);
}

#[test]
fn a_lost_device_ends_the_wait() {
    let (device, queue) = crate::gpu::plain_device();
    let (guest, world) = (Engine::from_device(&device, &queue).unwrap(), hail(2, 2));
    let (mut scene, motion) = (world.scene_on(&guest), world.motion());
    guest.fail(Event::Wait, 0..1);
    assert_eq!(run(scene.contacts_async(&motion.step(0.0))), Err(Error::DeviceLost));
}

#[test]
fn a_stop_in_one_poll_leaves_no_partial_answer_for_the_next() {
    let world = crumpling(4, &mut Random::new(1)).single();
    let mut scene = world.scene();
    let step = Step::new(&world.start, &world.end).precise(true);
    let expected = scene.contacts(&step);
    for stopped in 0..3 {
        let mut future = pin!(scene.contacts_async(&step));
        let poll = |turn| {
            let (polled, wakes) = interruptible(move || turn == stopped, || poll_once(future.as_mut()));
            match polled {
                Poll::Ready(answer) => Some(answer),
                Poll::Pending => wakes.recv().map(|()| None).unwrap(),
            }
        };
        let answer = (0..).find_map(poll).unwrap();
        assert!(answer == Err(Error::Interrupted) || (stopped > 0 && answer == expected), "{stopped}");
    }
}
