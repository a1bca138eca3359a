//! What changes from step to step is written, and creates nothing on the device.

use wgccd::Query;
use wgccd::testkit::random::Random;
use wgccd::wgpu31::Event;

use crate::checks::assert_same;
use crate::engine;
use crate::gpu::{Poses, encoder, run, run_whole};
use crate::shapes::{crumpling, hail};

#[test]
fn a_new_separation_start_count_or_edit_creates_nothing() {
    let (engine, world) = (engine().probed(), hail(3, 3));
    let (mut scene, poses, motion) = (world.scene_on(&engine), Poses::new(&engine, &world), world.motion());
    let mut query = scene.gpu_query(Query::Contacts, 1024).unwrap();
    let mut created = Vec::new();
    for round in 0..24 {
        let separation = f64::from(round) / 4096.0;
        scene.edit(|_| Ok(())).unwrap();
        scene.contacts(&motion.step(separation)).unwrap();
        run(&engine, &mut scene, &mut query, &poses.step().separation(separation)).unwrap();
        // Never submitted, so it must give its slot back.
        let partial = poses.step().start_count(1 + round as usize % 16);
        scene.record(&mut encoder(&engine), &mut query, &partial).unwrap();
        created.push([Event::Buffer, Event::BindGroup].map(|event| engine.count(event)));
    }
    assert_eq!(created[3], created[23]);
}

#[test]
fn each_recording_of_one_query_keeps_its_separation_whenever_it_is_submitted() {
    let world = crumpling(4, &mut Random::new(2)).single();
    let (mut scene, poses) = (world.scene(), Poses::new(engine(), &world));
    let mut query = scene.gpu_query(Query::Contacts, 4096).unwrap();
    run_whole(engine(), &mut scene, &mut query, &poses.step().separation(0.25));
    let mut encoders = [encoder(engine()), encoder(engine())];
    let separations = (0..20).map(|round| f64::from(round) / 128.0);
    let record = |(round, separation): (usize, f64)| {
        let encoder = &mut encoders[round % 2];
        scene.record(encoder, &mut query, &poses.step().separation(separation)).unwrap();
        query.read(encoder).unwrap()
    };
    let readbacks: Vec<_> = separations.clone().enumerate().map(record).collect();
    for encoder in encoders.into_iter().rev() {
        run(engine(), &mut scene, &mut query, &poses.step().separation(0.2)).unwrap();
        engine().queue().submit([encoder.finish()]);
    }
    for (readback, separation) in readbacks.into_iter().zip(separations) {
        let found = readback.wait().unwrap().contacts(&scene).unwrap();
        assert_same(&found, &world.contacts(&mut world.scene(), separation), separation);
    }
}
