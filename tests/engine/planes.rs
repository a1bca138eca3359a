//! Planes, against heights that f64 holds exactly.

use glam::DVec3;
use wgccd::testkit::random::Random;
use wgccd::tuning::Switch;
use wgccd::{BodyId, BodyOptions, Contact, Element, Engine, Error, PairKind, Plane, Query, Scene, Step};

use crate::gpu::{Poses, run_whole};
use crate::shapes::{Solid, block, crumpling, particles};
use crate::world::{PLAIN, Rules, World, narrow};
use crate::{engine, tuned};

/// Their lengths are whole, so that a height times the length is exact for points in f32.
const NORMALS: [[f64; 3]; 4] = [[0.0, 0.0, 2.0], [1.0, 2.0, 2.0], [0.0, -3.0, 4.0], [-6.0, 2.0, 3.0]];

fn floor(height: f64) -> Plane {
    Plane::new([0.0, 0.0, height], [0.0, 0.0, 1.0])
}

fn height(plane: Plane, point: [f64; 3]) -> f64 {
    let normal = DVec3::from(plane.normal());
    normal.dot(DVec3::from(point) - DVec3::from(plane.origin())) / normal.length()
}

fn with_planes(pairs: &[Contact]) -> Vec<(u32, BodyId, f64)> {
    let of_planes = pairs.iter().filter(|pair| pair.kind == PairKind::VertexPlane);
    of_planes.map(|pair| (pair.vertices[0], pair.bodies[1], pair.time)).collect()
}

#[track_caller]
fn assert_times(found: &[(u32, BodyId, f64)], expected: &[(u32, BodyId, f64)], tolerance: f64) {
    let names = |list: &[(u32, BodyId, f64)]| list.iter().map(|it| (it.0, it.1)).collect::<Vec<_>>();
    assert_eq!(names(found), names(expected));
    for (found, expected) in found.iter().zip(expected) {
        assert!((-1e-15..=tolerance).contains(&(expected.2 - found.2)), "{found:?} for {expected:?}");
    }
}

#[test]
fn every_query_sees_the_planes_that_its_filters_allow() {
    let mut seen = 0;
    for seed in 0..12 {
        let random = &mut Random::new(seed);
        let thick = Rules { thickness: 0.125, groups: 1, ..PLAIN };
        let world = crumpling(3, random).ruled(thick).and(particles(9, random).shaken(2.0, random)).single();
        let (mut scene, owners, separation) = (world.scene(), world.owners(), 0.0625 * (seed % 2) as f64);
        let front = if seed % 3 == 0 { Switch::On } else { Switch::Off };
        scene.set_tuning(tuned(|tuning| {
            (tuning.front, tuning.capacity) = (front, (seed % 4 == 1).then_some(16))
        }));
        let (mut expected, mut behind, mut moves) = (Vec::new(), Vec::new(), Vec::new());
        for (place, rules) in [PLAIN, Rules { mask: 2, thickness: 0.25, ..PLAIN }].into_iter().enumerate() {
            let plane = Plane::new([0.0, 0.5, -1.0], NORMALS[(seed as usize + place) % 4]);
            let (body, moved) = (scene.add_plane(plane, rules.options()).unwrap(), 0.5 * place as f64);
            moves.push((body, moved));
            for (vertex, owner) in (0..).zip(&owners) {
                let own = world.bodies[owner.unwrap() as usize].rules;
                let [start, end] =
                    [&world.start, &world.end].map(|pose| height(plane, pose[vertex as usize]));
                let [first, last] =
                    [start, end - moved].map(|h| h - separation - own.thickness - rules.thickness);
                if own.meets(rules) && first.min(last) <= 0.0 {
                    expected.push((vertex, body, if first <= 0.0 { 0.0 } else { first / (first - last) }));
                }
                behind.extend((own.meets(rules) && start <= 0.0).then_some((vertex, body)));
            }
        }
        expected.sort_by_key(|it| (it.0, it.1));
        behind.sort();
        seen += expected.len().min(behind.len());

        let motion = world.motion();
        let step = motion.step(separation).plane_moves(&moves);
        let mut found = scene.contacts(&step).unwrap();
        assert_times(&with_planes(&found.pairs), &expected, 1e-12);
        assert_eq!(scene.first_time(&step).unwrap().time, found.first_time());
        let precise = scene.contacts(&step.precise(true)).unwrap();
        assert_eq!(scene.first_time(&step.precise(true)).unwrap().time, precise.first_time());
        found.pairs.retain(|pair| pair.kind != PairKind::VertexPlane);
        world.judge(&found, separation);

        let at_start: Vec<_> = expected.iter().copied().filter(|it| it.2 == 0.0).collect();
        assert_times(
            &with_planes(&scene.near(&narrow(&world.start), separation).unwrap().pairs),
            &at_start,
            0.0,
        );
        let near = scene.near_precise(&narrow(&world.start), separation).unwrap().pairs;
        let near: Vec<_> = near.into_iter().filter(|pair| pair.kind == PairKind::VertexPlane).collect();
        assert_eq!(near.len(), at_start.len());
        for pair in near {
            let expected =
                height(scene.plane(pair.bodies[1]).unwrap(), world.start[pair.vertices[0] as usize]);
            assert!((pair.distance - expected).abs() < 1e-12, "{pair:?}");
        }
        let tangles = scene.intersections(&narrow(&world.start)).unwrap();
        assert_eq!(
            tangles.behind_planes.iter().map(|it| (it.vertex, it.bodies[1])).collect::<Vec<_>>(),
            behind
        );

        scene.set_tuning(Default::default());
        let poses = Poses::new(engine(), &world);
        let step = poses.step().separation(separation).plane_moves(&moves);
        let mut query = scene.gpu_query(Query::Contacts, 64).unwrap();
        let report = run_whole(engine(), &mut scene, &mut query, &step);
        assert_times(&with_planes(&report.contacts(&scene).unwrap().pairs), &expected, 1e-3);
        assert!(expected.iter().all(|it| f64::from(report.vertex_times[it.0 as usize]) <= it.2));
        let mut query = scene.gpu_query(Query::Intersections, 64).unwrap();
        let report = run_whole(engine(), &mut scene, &mut query, &step);
        assert_eq!(report.intersections(&scene).unwrap().behind_planes, tangles.behind_planes);
    }
    assert!(seen > 20, "{seen}");
}

/// How many of some particles that end within rounding of a tilted plane are missed.
fn missed(engine: &Engine, exact: bool) -> usize {
    let (random, plane) = (&mut Random::new(5), Plane::new([0.0; 3], NORMALS[3]));
    let normal = DVec3::from(plane.normal()).normalize();
    let mut world = particles(400, random).placed(|point| 700.0 * point.reject_from(normal));
    world.start.iter_mut().for_each(|point| *point = (DVec3::from(*point) + 0.01 * normal).into());
    let world = world.single().ruled(Rules { self_collision: false, ..PLAIN });
    let (mut scene, motion) = (world.scene_on(engine), world.motion());
    scene.add_plane(plane, BodyOptions::default()).unwrap();
    let found = with_planes(&scene.contacts(&motion.step(0.0).exact(exact)).unwrap().pairs);
    let touching: Vec<u32> = (0..400).filter(|&v| height(plane, world.end[v as usize]) <= 0.0).collect();
    assert!((100..300).contains(&touching.len()));
    assert!(!exact || found.len() == touching.len());
    touching.iter().filter(|&&vertex| found.iter().all(|it| it.0 != vertex)).count()
}

#[test]
fn rounding_hides_no_plane_and_would_without_its_bound() {
    assert_eq!((missed(engine(), false), missed(engine(), true)), (0, 0));
    let careless = engine()
        .rewriting(|_, text| text.replace("ELEVATION_ERROR: f32 = 5.0", "ELEVATION_ERROR: f32 = 0.0"));
    assert!(missed(&careless, false) > 0);
}

#[test]
fn a_vertex_that_is_pressed_onto_a_plane_stays_above_it_and_can_slide_and_leave() {
    for (normal, far, precise) in
        [(0, 0.0, false), (1, 0.0, false), (3, 300.0, false), (0, 5e6, true), (2, 9.0, true)]
    {
        let (up, origin) = (DVec3::from(NORMALS[normal]).normalize(), DVec3::splat(far));
        let plane = Plane::new(origin.to_array(), NORMALS[normal]);
        let round = |point: DVec3| if precise { point } else { point.as_vec3().as_dvec3() };
        let mut at = round(origin + up);
        let mut scene = Scene::new(engine(), &[at.to_array()]).unwrap();
        scene.add_body([Element::Point(0)], BodyOptions::default()).unwrap();
        scene.add_plane(plane, BodyOptions::default().thickness(0.25)).unwrap();
        let mut go = |way: DVec3| {
            let (start, end) = ([at.to_array()], [round(at + way).to_array()]);
            let (narrow_start, narrow_end) = (narrow(&start), narrow(&end));
            let step = if precise { Step::new(&start, &end) } else { Step::new(&narrow_start, &narrow_end) };
            let safe = scene.safe_step(&step.precise(precise)).unwrap();
            assert!(safe.vertex_fractions[0] < 1.0 || safe.fraction == 1.0);
            at = round(at + f64::from(safe.fraction) * (DVec3::from(end[0]) - at));
            assert!(height(plane, at.into()) > 0.25, "{normal}: {at}");
            (safe.fraction, height(plane, at.into()) - 0.25)
        };
        assert!((go(-1.5 * up).0 - 0.45).abs() < 1e-3);
        let gap = (0..30).map(|_| go(-up).1).last().unwrap();
        assert!(gap < (1.0 + far) * if precise { 1e-13 } else { 1e-5 }, "{normal}: {gap}");
        assert_eq!(go(0.01 * up.any_orthonormal_vector()).0, 1.0, "{normal}");
        assert_eq!(go(up).0, 1.0, "{normal}");
    }
}

#[test]
fn a_lid_that_is_pressed_down_in_f32_leaves_both_free_to_part() {
    for precise in [false, true] {
        let (at, mut top) = ([[0f32, 0.0, 1.5]], 2f32);
        let lid = |top: f32| Plane::new([0.0, 0.0, top], [0.0, 0.0, -1.0]);
        let mut scene = Scene::new(engine(), &at).unwrap();
        scene.add_body([Element::Point(0)], BodyOptions::default()).unwrap();
        let body = scene.add_plane(lid(top), BodyOptions::default()).unwrap();
        let fraction = |scene: &mut Scene, end: f32, way: f64| {
            let (end, moves) = ([[0.0, 0.0, end]], [(body, way)]);
            scene.safe_step(&Step::new(&at, &end).plane_moves(&moves).precise(precise)).unwrap().fraction
        };
        for _ in 0..20 {
            top -= fraction(&mut scene, 1.5, 1.0);
            scene.set_plane(body, lid(top)).unwrap();
        }
        assert!(top > 1.5 && top < 1.5001, "{top}");
        assert_eq!([fraction(&mut scene, 1.0, 0.0), fraction(&mut scene, 1.5, -9.0)], [1.0; 2]);
    }
}

#[test]
fn a_plane_that_rises_limits_a_vertex_at_rest_and_names_itself_on_the_gpu() {
    let world = World::new(vec![[0.0, 0.0, 1.0]], vec![Element::Point(0)]);
    let (mut scene, motion, poses) = (world.scene(), world.motion(), Poses::new(engine(), &world));
    let moves = [(scene.add_plane(floor(0.0), BodyOptions::default()).unwrap(), 2.0)];
    let safe = scene.safe_step(&motion.step(0.0).plane_moves(&moves)).unwrap();
    assert!(
        [safe.fraction, safe.vertex_fractions[0]].iter().all(|it| (0.449..=0.45).contains(it)),
        "{safe:?}"
    );
    let mut query = scene.gpu_query(Query::SafeStep, 1).unwrap();
    let report = run_whole(engine(), &mut scene, &mut query, &poses.step().plane_moves(&moves));
    assert_eq!(report.limit(&scene).unwrap(), safe.limit);
    assert_eq!(safe.limit.map(|it| (it.bodies[1], it.normal)), Some((moves[0].0, [0.0, 0.0, 1.0])));

    scene.set_plane(moves[0].0, floor(3.0)).unwrap();
    assert_eq!(scene.near(&world.start, 0.0).unwrap().pairs[0].distance, -2.0);
    scene.edit(|edit| edit.remove_body(moves[0].0)).unwrap();
    assert_eq!(scene.first_time(&motion.step(0.0)).unwrap().time, None);
    assert_eq!(scene.first_time(&motion.step(0.0).plane_moves(&moves)), Err(Error::StaleBody));
}

#[test]
fn the_inside_of_a_boundary_only_body_meets_no_plane() {
    let world = block([2; 3], Solid::Hexahedra, &mut Random::new(1));
    for (boundary_only, count) in [(false, 27), (true, 26)] {
        let mut scene = world.clone().ruled(Rules { boundary_only, ..PLAIN }).scene();
        scene.add_plane(floor(9.0), BodyOptions::default()).unwrap();
        assert_eq!(scene.intersections(&world.start).unwrap().behind_planes.len(), count);
        scene.check_consistency().unwrap();
    }
}

#[test]
fn bad_planes_are_named() {
    let world = particles(1, &mut Random::new(1));
    let (mut scene, motion, options) = (world.scene(), world.motion(), BodyOptions::default());
    let (particle, plane) = (scene.bodies()[0], scene.add_plane(floor(-9.0), options).unwrap());
    let errors = [
        (scene.add_plane(Plane::new([0.0; 3], [0.0; 3]), options).err(), "normal is zero"),
        (scene.add_plane(floor(f64::NAN), options).err(), "NaN"),
        (scene.add_plane(Plane::new([0.0; 2], [1.0; 2]), options).err(), "in 2 dimensions"),
        (scene.set_plane(particle, floor(0.0)).err(), "not a plane"),
        (scene.edit(|edit| edit.add_elements(plane, [Element::Point(0)])).err(), "is a plane"),
        (scene.edit(|edit| edit.merge_bodies(particle, plane)).err(), "is a plane"),
        (scene.contacts(&motion.step(0.0).plane_moves(&[(plane, f64::INFINITY)])).err(), "infinite"),
        (scene.contacts(&motion.step(0.0).plane_moves(&[(plane, 1.0); 2])).err(), "two moves"),
    ];
    for (error, cause) in errors {
        assert!(error.as_ref().is_some_and(|error| error.to_string().contains(cause)), "{error:?}");
    }
    assert_eq!(scene.bodies(), [particle, plane]);
}
