//! Scenes that are too large for one binding.

use wgccd::testkit::random::Random;
use wgccd::tuning::{Cones, Switch};
use wgccd::{Engine, Error, wgpu};

use crate::checks::assert_same;
use crate::shapes::{crumpling, sheet};
use crate::{engine, tuned};

#[test]
fn split_bounds_give_the_same_bytes_and_the_front_gives_way() {
    let world = crumpling(8, &mut Random::new(1)).and(sheet(24, 24).placed(|point| point + 20.0)).single();
    let narrow = engine().with_binding_bytes(4096);
    let mut scenes = [world.scene(), world.scene_on(&narrow)];
    scenes[1].set_tuning(tuned(|tuning| (tuning.cones, tuning.front) = (Cones::On, Switch::On)));
    let [expected, found] = scenes.each_mut().map(|scene| world.contacts(scene, 0.01));
    assert_same(&found, &expected, "split");
    assert!(
        !found.pairs.is_empty() && scenes[1].work().patches_culled > 0 && scenes[1].work().front_size == 0
    );
}

#[test]
fn a_scene_that_is_too_large_is_told_how_many_elements_fit() {
    let required_limits = wgpu::Limits { max_storage_buffer_binding_size: 1 << 20, ..Default::default() };
    let descriptor = wgpu::DeviceDescriptor { required_limits, ..Default::default() };
    let (device, queue) = pollster::block_on(Engine::adapters()[0].request_device(&descriptor)).unwrap();
    let small = Engine::from_device(&device, &queue).unwrap().as_hardware();
    let ask = |side: u32| {
        let world = sheet(side, side);
        world.scene_on(&small).near(&world.start, 0.0)
    };
    let Err(error @ Error::Limit { limit, .. }) = ask(200) else { panic!("80,000 triangles fit") };
    assert!(error.to_string().contains("elements"), "{error}");
    assert!(limit > 8000, "{limit}");
    ask((limit as f64 / 2.0).sqrt() as u32).unwrap();
}
