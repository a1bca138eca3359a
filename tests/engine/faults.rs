//! A device that fails gives an error, never "no contact".

use wgccd::{Engine, Error, Query};

use crate::engine;
use crate::gpu::{Poses, encoder, plain_device};
use crate::shapes::hail;

#[test]
fn a_lost_device_is_an_error_and_a_new_engine_works() {
    let (device, queue) = plain_device();
    // The caller's own commands fail too, and the default handler would panic.
    device.on_uncaptured_error(std::sync::Arc::new(|_| ()));
    let (doomed, world) = (Engine::from_device(&device, &queue).unwrap(), hail(2, 2));
    let (mut scene, motion, poses) = (world.scene_on(&doomed), world.motion(), Poses::new(&doomed, &world));
    let mut query = scene.gpu_query(Query::Contacts, 64).unwrap();
    // A clear answer is what a dead device would leave behind.
    assert_eq!(world.still().check(&mut scene, 0.0).pairs, []);
    device.destroy();

    let step = motion.step(0.0);
    assert_eq!(scene.contacts(&step).unwrap_err(), Error::DeviceLost);
    assert_eq!(scene.first_time(&step).unwrap_err(), Error::DeviceLost);
    assert_eq!(scene.safe_step(&step).unwrap_err(), Error::DeviceLost);
    assert_eq!(scene.intersections(&world.start).unwrap_err(), Error::DeviceLost);
    let mut encoder = encoder(&doomed);
    let recorded =
        scene.record(&mut encoder, &mut query, &poses.step()).and_then(|()| query.read(&mut encoder));
    queue.submit([encoder.finish()]);
    assert_eq!(recorded.and_then(|readback| readback.wait()).unwrap_err(), Error::DeviceLost);

    assert_eq!(world.check(&mut world.scene_on(&Engine::new().unwrap()), 0.0).pairs.len(), 9);
}

#[test]
fn a_kernel_that_never_ran_is_an_error() {
    const IN_ITEMS: [&str; 2] = ["if index >= items.end {", "if params.zero == 0u {"];
    const IN_TEAMS: [&str; 2] = ["if is_team_past(index, items.end) {", IN_ITEMS[1]];
    let cuts = (["gather_points", "refit_leaves", "refit_nodes"].map(|name| (name, IN_ITEMS)).into_iter())
        .chain(["descend_nodes", "cull_faces"].map(|name| (name, IN_TEAMS)));
    let of_workgroups = [
        ("refit_levels", ["place += LANES", "place += 2u * LANES"]),
        ("descend_top", ["index += LANES", "index += 2u * LANES"]),
    ];
    // Large enough to have levels of both sorts.
    let world = hail(150, 150);
    for (idle, [guard, cut]) in cuts.chain(of_workgroups) {
        let faulty = engine().rewriting(move |kernel, text| {
            assert!(kernel != idle || text.contains(guard), "the kernels no longer spell their guard so");
            text.replacen(guard, if kernel == idle { cut } else { guard }, 1)
        });
        let answer = world.scene_on(&faulty).contacts(&world.motion().step(0.0));
        assert_eq!(answer, Err(Error::DeviceLost), "{idle}");
    }
}

#[test]
fn a_kernel_that_does_not_compile_is_not_taken_for_a_lost_device() {
    let (broken, world) = (engine().rewriting(|_, text| text + "not WGSL"), hail(2, 2));
    let answer = world.scene_on(&broken).contacts(&world.motion().step(0.0));
    assert!(matches!(answer, Err(Error::Device(_))), "{answer:?}");
}
