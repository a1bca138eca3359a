//! Results that stay on the GPU: their status, their growth, and the caller's own shaders and device.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use wgccd::testkit::random::Random;
use wgccd::{Budget, Engine, Error, Overflow, Query, RESULTS_WGSL, wgpu};

use crate::checks::assert_same;
use crate::engine;
use crate::gpu::{Poses, download, encoder, plain_device, run, run_whole, storage};
use crate::shapes::{crumpling, hail};

/// Places in a `WgccdSummary`, in words, and the status of a stale one.
const STATUS: usize = 3;
const TIME: usize = 5;
const STALE: u32 = 16;

#[test]
fn a_full_list_keeps_its_times_and_grows_into_new_buffers() {
    let world = hail(9, 9);
    let (mut scene, poses) = (world.scene(), Poses::new(engine(), &world));
    let mut query = scene.gpu_query(Query::Contacts, 16).unwrap();
    let partial = run(engine(), &mut scene, &mut query, &poses.step()).unwrap();
    assert_eq!((partial.overflow, partial.count), (Some(Overflow::List), 16));
    assert_eq!(partial.contacts(&scene), Err(Error::Overflow(Overflow::List)));

    let (summary, times, generation) =
        (query.summary().clone(), query.vertex_times().clone(), query.generation());
    // Recorded before the growth and submitted after it, so it must not revive the old buffers.
    let mut late = encoder(engine());
    scene.record(&mut late, &mut query, &poses.step()).unwrap();
    scene.grow(&mut query, &partial).unwrap();
    engine().queue().submit([late.finish()]);
    assert_ne!(query.generation(), generation);
    let summary = download(engine(), &summary);
    assert_eq!((summary[STATUS] & STALE, summary[TIME]), (STALE, 0));
    assert!(download(engine(), &times).iter().all(|&time| time == 0));

    let whole = run(engine(), &mut scene, &mut query, &poses.step()).unwrap();
    assert_same(&whole.contacts(&scene).unwrap(), &world.contacts(&mut scene, 0.0), "grown");
    assert_eq!((partial.time, partial.vertex_times), (whole.time, whole.vertex_times));
}

#[test]
fn too_many_candidates_give_times_of_zero_until_the_query_has_grown() {
    let world = crumpling(16, &mut Random::new(1)).single();
    let poses = Poses::new(engine(), &world);
    let step = poses.step().separation(0.125);
    let expected = world.contacts(&mut world.scene(), 0.125);
    for kind in [Query::Contacts, Query::SafeStep] {
        let mut scene = world.scene();
        let mut query = scene.gpu_query(kind, 1).unwrap();
        let report = run(engine(), &mut scene, &mut query, &step).unwrap();
        assert_eq!((report.overflow, report.time), (Some(Overflow::Work), 0.0));
        assert_eq!(report.vertex_times, vec![0.0; world.start.len()]);
        let report = run_whole(engine(), &mut scene, &mut query, &step);
        assert!(report.time > 0.0 && f64::from(report.time) <= expected.first_time().unwrap());
        assert_eq!(report.count as usize, if kind == Query::Contacts { expected.pairs.len() } else { 0 });
    }
}

#[test]
fn growing_past_the_budget_is_an_error() {
    let world = crumpling(8, &mut Random::new(2)).single();
    let (mut scene, poses) = (world.scene(), Poses::new(engine(), &world));
    scene.set_budget(Budget::default().bytes(4096));
    assert!(matches!(scene.gpu_query(Query::Contacts, 1000), Err(Error::Limit { .. })));
    let mut query = scene.gpu_query(Query::Contacts, 8).unwrap();
    let report = run(engine(), &mut scene, &mut query, &poses.step()).unwrap();
    assert!(matches!(scene.grow(&mut query, &report), Err(Error::Limit { limit: 4096, .. })));
}

#[test]
fn a_query_that_never_ran_does_not_read_as_clear() {
    let query = hail(1, 1).scene().gpu_query(Query::SafeStep, 1).unwrap();
    let mut encoder = encoder(engine());
    let readback = query.read_summary(&mut encoder).unwrap();
    engine().queue().submit([encoder.finish()]);
    assert!(matches!(readback.wait(), Err(Error::Device(_))));
    assert_eq!(download(engine(), query.vertex_times())[..7], [0; 7]);
}

const RESPONSE: &str = "
@group(0) @binding(0) var<storage, read> summary: WgccdSummary;
@group(0) @binding(1) var<storage, read> contacts: array<WgccdContact>;
@group(0) @binding(2) var<storage, read_write> pushes: array<vec4f>;

@compute @workgroup_size(WGCCD_WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if summary.status == WGCCD_COMPLETE && id.x < summary.count {
        let contact = contacts[id.x];
        if contact.kind == WGCCD_VERTEX_FACE && all(contact.bodies == vec2(1u, 0u)) {
            pushes[contact.vertices.x] = vec4(contact.normal, contact.time);
        }
    }
}";

#[test]
fn a_callers_shader_responds_to_the_list_by_indirect_dispatch() {
    let (world, device) = (hail(12, 9), engine().device());
    let (mut scene, poses, mut encoder) = (world.scene(), Poses::new(engine(), &world), encoder(engine()));
    let mut query = scene.gpu_query(Query::Contacts, 256).unwrap();
    let source = wgpu::ShaderSource::Wgsl(format!("{RESULTS_WGSL}{RESPONSE}").into());
    let pipeline = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label: None,
        layout: None,
        module: &device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source }),
        entry_point: None,
        compilation_options: Default::default(),
        cache: None,
    });
    let pushes = storage(engine(), &[0.0; 4 * 133]);
    let entries: Vec<_> = (0..)
        .zip([query.summary(), query.list(), &pushes])
        .map(|(binding, buffer)| wgpu::BindGroupEntry { binding, resource: buffer.as_entire_binding() })
        .collect();
    let layout = &pipeline.get_bind_group_layout(0);
    let group =
        device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries });
    scene.record(&mut encoder, &mut query, &poses.step()).unwrap();
    let mut pass = encoder.begin_compute_pass(&Default::default());
    pass.set_pipeline(&pipeline);
    pass.set_bind_group(0, &group, &[]);
    pass.dispatch_workgroups_indirect(query.summary(), 0);
    drop(pass);
    engine().queue().submit([encoder.finish()]);

    let pushes: Vec<[f32; 4]> = bytemuck::pod_collect_to_vec(&download(engine(), &pushes));
    let expected = world.contacts(&mut scene, 0.0);
    assert_eq!(expected.pairs.len(), 130);
    for contact in expected.pairs {
        let [x, y, z] = contact.normal;
        assert_eq!(pushes[contact.vertices[0] as usize], [x, y, z, contact.time as f32]);
    }
}

#[test]
fn a_callers_device_keeps_its_handlers_and_gains_no_buffer_in_steady_state() {
    let (device, queue) = plain_device();
    let [errors, losses] = [(); 2].map(|()| Arc::new(AtomicUsize::new(0)));
    let counter = errors.clone();
    device.on_uncaptured_error(Arc::new(move |_| _ = counter.fetch_add(1, Ordering::Relaxed)));
    let counter = losses.clone();
    device.set_device_lost_callback(move |_, _| _ = counter.fetch_add(1, Ordering::Relaxed));

    let guest = Engine::from_device(&device, &queue).unwrap().as_hardware();
    let world = crumpling(6, &mut Random::new(3)).single();
    let (mut scene, poses) = (world.scene_on(&guest), Poses::new(&guest, &world));
    let mut query = scene.gpu_query(Query::Contacts, 64).unwrap();
    let report = run_whole(&guest, &mut scene, &mut query, &poses.step());
    world.judge(&report.contacts(&scene).unwrap(), 0.0);

    // Not every back end lists its allocations; the scene's own count holds on all.
    let allocations = || {
        let all = device.generate_allocator_report().into_iter().flat_map(|report| report.allocations);
        all.map(|allocation| (allocation.offset, allocation.size)).collect::<std::collections::BTreeSet<_>>()
    };
    (0..8).for_each(|_| _ = run_whole(&guest, &mut scene, &mut query, &poses.step()));
    let before = (allocations(), scene.work().gpu_bytes, query.generation());
    let mut encoder = encoder(&guest);
    (0..20).for_each(|_| scene.record(&mut encoder, &mut query, &poses.step()).unwrap());
    assert_eq!((allocations(), scene.work().gpu_bytes, query.generation()), before);
    queue.submit([encoder.finish()]);

    assert_eq!(errors.load(Ordering::Relaxed), 0);
    queue.write_buffer(&poses.0[0], 1 << 20, &[0; 4]);
    assert_eq!(errors.load(Ordering::Relaxed), 1);
    device.destroy();
    device.poll(wgpu::PollType::wait_indefinitely()).ok();
    assert_eq!(losses.load(Ordering::Relaxed), 1);
}
