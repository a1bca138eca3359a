//! Queries on the caller's buffers give what queries from the host do.

use wgccd::testkit::random::Random;
use wgccd::wgpu::{self, BufferUsages};
use wgccd::{BufferProblem, Error, GpuPositions, GpuStep, Query};

use crate::checks::assert_same;
use crate::engine;
use crate::gpu::{Poses, download, encoder, run, run_whole, storage};
use crate::shapes::{crumpling, hail};
use crate::world::narrow;

#[test]
fn every_layout_gives_the_hosts_contacts() {
    let world = crumpling(5, &mut Random::new(1)).single();
    let mut scene = world.scene();
    let expected = world.check(&mut scene, 0.03125);
    let mut query = scene.gpu_query(Query::Contacts, 4096).unwrap();
    // In words: packed, padded and interleaved, both poses in one buffer with NaN between the positions.
    for (offsets, stride) in [([0, 108], 3), ([192, 4], 4), ([67, 71], 9)] {
        let mut words = vec![f32::NAN; offsets[0].max(offsets[1]) + 35 * stride + 3];
        for (offset, pose) in offsets.into_iter().zip([&world.start, &world.end]) {
            for (vertex, position) in narrow(pose).iter().enumerate() {
                words[offset + vertex * stride..][..3].copy_from_slice(position);
            }
        }
        let buffer = storage(engine(), &words);
        let [start, end] = offsets
            .map(|offset| GpuPositions::new(&buffer).offset(4 * offset as u64).stride(4 * stride as u64));
        let report =
            run_whole(engine(), &mut scene, &mut query, &GpuStep::new(start, end).separation(0.03125));
        assert_same(&report.contacts(&scene).unwrap(), &expected, stride);
        assert_eq!(
            (report.count as usize, Some(report.time.into())),
            (expected.pairs.len(), expected.first_time())
        );
        for (vertex, &time) in (0..).zip(&report.vertex_times) {
            let own = expected.pairs.iter().filter(|contact| contact.vertices.contains(&vertex));
            assert_eq!(f64::from(time), own.map(|contact| contact.time).fold(1.0, f64::min));
        }
        assert_eq!(report.vertex_times.len(), 36);
    }
}

#[test]
fn several_queries_share_one_submission() {
    let world = crumpling(4, &mut Random::new(2)).single();
    let (mut scene, poses, mut encoder) = (world.scene(), Poses::new(engine(), &world), encoder(engine()));
    let tangled = GpuStep::pose(GpuPositions::new(&poses.0[1]));
    let questions = [
        (Query::Contacts, poses.step()),
        (Query::Contacts, poses.step().separation(0.125)),
        (Query::FirstTime, poses.step()),
        (Query::SafeStep, poses.step()),
        (Query::Near, tangled.separation(0.25)),
        (Query::Intersections, tangled),
    ];
    let queries = questions.map(|(kind, step)| {
        let mut query = scene.gpu_query(kind, 2048).unwrap();
        scene.record(&mut encoder, &mut query, &step).unwrap();
        query
    });
    let readbacks = queries.each_ref().map(|query| query.read(&mut encoder).unwrap());
    engine().queue().submit([encoder.finish()]);
    engine().device().poll(wgpu::PollType::wait_indefinitely()).unwrap();
    let [thin, thick, first, safe, near, crossed] =
        readbacks.map(|future| pollster::block_on(future).unwrap());

    let (motion, tangled) = (world.motion(), narrow(&world.end));
    assert_same(&thin.contacts(&scene).unwrap(), &world.contacts(&mut scene, 0.0), "thin");
    assert_same(&thick.contacts(&scene).unwrap(), &world.contacts(&mut scene, 0.125), "thick");
    assert_eq!(Some(first.time.into()), scene.first_time(&motion.step(0.0)).unwrap().time);
    let expected = scene.safe_step(&motion.step(0.0)).unwrap();
    assert_eq!((safe.time, safe.vertex_times), (expected.fraction, expected.vertex_fractions));
    assert_same(&near.contacts(&scene).unwrap(), &scene.near(&tangled, 0.25).unwrap(), "near");
    assert_eq!(crossed.intersections(&scene).unwrap(), scene.intersections(&tangled).unwrap());
    assert!(near.count > 0 && crossed.count > 0);
    assert_eq!((first.contacts(&scene), crossed.contacts(&scene)), (Err(Error::NoList), Err(Error::NoList)));
}

#[test]
fn the_list_on_the_gpu_has_one_order_whatever_the_tree_and_the_capacity() {
    let random = &mut Random::new(3);
    let mut world = crumpling(8, random).single();
    let poses = Poses::new(engine(), &world);
    let lists = [2000, 2000, 9000].map(|capacity| {
        random.shuffle(&mut world.bodies[0].elements);
        let mut scene = world.scene();
        let mut query = scene.gpu_query(Query::Contacts, capacity).unwrap();
        let count = run_whole(engine(), &mut scene, &mut query, &poses.step()).count as usize;
        download(engine(), query.list())[..20 * count].to_vec()
    });
    assert!(lists[0].len() > 20 * 100);
    assert!(lists[0] == lists[1] && lists[0] == lists[2]);
}

#[test]
fn a_bad_coordinate_is_flagged_with_its_vertex_and_safe_times() {
    let world = hail(2, 2);
    let mut scene = world.scene();
    let mut query = scene.gpu_query(Query::Contacts, 64).unwrap();
    for (pose, value) in [(0, f32::NAN), (1, f32::NAN), (1, f32::NEG_INFINITY), (0, 1e30)] {
        let poses = Poses::new(engine(), &world);
        for vertex in [10, 7] {
            engine().queue().write_buffer(&poses.0[pose], 12 * vertex + 8, &value.to_le_bytes());
        }
        let error = run(engine(), &mut scene, &mut query, &poses.step()).unwrap_err();
        assert_eq!(error, Error::BadCoordinate { vertex: 7 });
        assert_eq!(download(engine(), query.vertex_times())[..12], [0; 12]);
        assert_eq!(
            run(engine(), &mut scene, &mut query, &Poses::new(engine(), &world).step()).unwrap().count,
            9
        );
    }
}

#[test]
fn a_wrong_buffer_is_a_typed_error_before_anything_is_recorded() {
    let world = hail(2, 2);
    let (mut scene, poses, mut encoder) = (world.scene(), Poses::new(engine(), &world), encoder(engine()));
    let mut query = scene.gpu_query(Query::Contacts, 64).unwrap();
    run(engine(), &mut scene, &mut query, &poses.step()).unwrap();
    let before = download(engine(), query.summary());
    let for_drawing = engine().device().create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size: 144,
        usage: BufferUsages::VERTEX,
        mapped_at_creation: false,
    });
    let good = GpuPositions::new(&poses.0[0]);
    let cases = [
        (GpuPositions::new(&for_drawing), BufferProblem::Usage),
        (good.offset(2), BufferProblem::Alignment),
        (good.stride(8), BufferProblem::Stride),
        (good.stride(14), BufferProblem::Stride),
        (good.offset(4), BufferProblem::Size { needed: 148, found: 144 }),
        (good.stride(16), BufferProblem::Size { needed: 188, found: 144 }),
        (good.stride(1 << 63), BufferProblem::Size { needed: u64::MAX, found: 144 }),
    ];
    for (bad, problem) in cases {
        for (step, what) in
            [(GpuStep::new(bad, good), "start positions"), (GpuStep::new(good, bad), "end positions")]
        {
            assert_eq!(scene.record(&mut encoder, &mut query, &step), Err(Error::Buffer { what, problem }));
        }
    }
    let negative = scene.record(&mut encoder, &mut query, &poses.step().separation(-1.0));
    assert_eq!(negative, Err(Error::BadDistance { what: "separation", value: -1.0 }));
    assert_eq!(world.scene().record(&mut encoder, &mut query, &poses.step()), Err(Error::StaleQuery));
    engine().queue().submit([encoder.finish()]);
    assert_eq!(download(engine(), query.summary()), before);
}
