//! Scenes in two dimensions, against the oracle's answers for the same points in the plane `z = 0`.

use std::collections::BTreeSet;

use glam::DVec3;
use wgccd::testkit::oracle::{self, Answer, Kind, Point};
use wgccd::testkit::random::Random;
use wgccd::tuning::Switch;
use wgccd::{BodyOptions, Element, Error, GpuPositions, GpuStep, Plane, Query, Scene, Step};

use crate::checks::assert_same;
use crate::gpu::{run_whole, storage};
use crate::shapes::{particles, quads, rod, sheet, unit_triangle};
use crate::world::{PLAIN, Rules, World};
use crate::{engine, tuned};

fn flat(points: &[Point]) -> Vec<[f32; 2]> {
    points.iter().map(|&[x, y, _]| [x as f32, y as f32]).collect()
}

fn scene_of(world: &World) -> Scene {
    let mut scene = Scene::new(engine(), &flat(&world.start)).unwrap();
    world
        .bodies
        .iter()
        .for_each(|body| _ = scene.add_body(body.elements.clone(), body.rules.options()).unwrap());
    scene
}

fn mixed(seed: u64) -> World {
    let random = &mut Random::new(seed);
    let hollow = Rules { boundary_only: seed % 3 == 2, ..PLAIN };
    let solids = sheet(3, 2).ruled(hollow).and(quads(2, 2).placed(|point| point - 1.3).ruled(hollow));
    let world = solids.and(rod(6, random)).and(particles(8, random)).shaken(0.15, random).advanced();
    world.shaken(0.9, random).placed(|point| point.with_z(0.0)).single()
}

/// The vertices and edges that take part.
fn outline(world: &World) -> (BTreeSet<u32>, BTreeSet<[u32; 2]>) {
    let mut edges = BTreeSet::new();
    for body in &world.bodies {
        let rim = |element: &Element| {
            let corners = element.vertices().to_vec();
            (0..corners.len())
                .map(move |k| [corners[k], corners[(k + 1) % corners.len()]])
                .map(|[a, b]| [a.min(b), a.max(b)])
        };
        let sides: Vec<_> = body.elements.iter().flat_map(rim).collect();
        match body.rules.boundary_only {
            true => {
                edges.extend(sides.iter().filter(|&edge| sides.iter().filter(|&it| it == edge).count() == 1))
            }
            false => edges.extend(oracle::Features::new(&body.elements).edges),
        }
    }
    (edges.iter().flatten().copied().chain(world.features().points).collect(), edges)
}

#[test]
fn contacts_are_those_of_every_vertex_with_every_edge() {
    for seed in 0..9 {
        let (world, separation) = (mixed(seed), [0.0, 0.2][seed as usize % 2]);
        let (mut scene, (vertices, edges), points) =
            (scene_of(&world), outline(&world), world.features().points);
        let front = if seed % 4 == 1 { Switch::On } else { Switch::Off };
        scene.set_tuning(tuned(|tuning| (tuning.front, tuning.representatives) = (front, seed != 4)));
        let [start, end] = [&world.start, &world.end].map(|pose| flat(pose));
        let step = Step::new(&start, &end).separation(separation);
        let found = scene.contacts(&step).unwrap();
        let with_edges = vertices.iter().flat_map(|&v| {
            edges
                .iter()
                .filter(move |edge| !edge.contains(&v))
                .map(move |&[a, b]| (Kind::VertexEdge, [v, a, b, b]))
        });
        let of_points = points.iter().flat_map(|&a| {
            points.iter().filter(move |&&b| a < b).map(move |&b| (Kind::VertexVertex, [a, b, b, b]))
        });
        let mut named = 0;
        for (kind, vertices) in with_edges.chain(of_points) {
            let [from, to] = [&world.start, &world.end].map(|pose| vertices.map(|v| pose[v as usize]));
            let contact = found.pairs.iter().find(|it| (it.kind, it.vertices) == (kind.into(), vertices));
            let verdict = oracle::Pair::new(kind, from, to, separation)
                .judge(contact.map(|it| Answer::resolved(it.time)));
            assert_eq!(verdict, Ok(()), "{seed}: {vertices:?}");
            named += usize::from(contact.is_some());
        }
        assert!(named == found.pairs.len() && named > 20, "{seed}: {named} of {}", found.pairs.len());
        assert!(found.pairs.iter().all(|contact| contact.normal[2] == 0.0));
        assert_eq!(scene.first_time(&step).unwrap().time, found.first_time());
        let near = scene.near(&start, separation).unwrap().pairs.into_iter().map(|it| it.vertices);
        assert!(near.eq(found.pairs.iter().filter(|it| it.time == 0.0).map(|it| it.vertices)));
        scene.check_consistency().unwrap();

        let buffers = [&start, &end].map(|pose| storage(engine(), pose.as_flattened()));
        let step = GpuStep::new(GpuPositions::new(&buffers[0]), GpuPositions::new(&buffers[1]))
            .separation(separation);
        let mut query = scene.gpu_query(Query::Contacts, 64).unwrap();
        assert_same(
            &run_whole(engine(), &mut scene, &mut query, &step).contacts(&scene).unwrap(),
            &found,
            seed,
        );
    }
}

#[test]
fn edges_cross_and_solids_enclose() {
    let mut enclosed_in_all = 0;
    for seed in 0..6 {
        let world = mixed(seed).advanced();
        let (mut scene, (vertices, edges), owners) = (scene_of(&world), outline(&world), world.owners());
        let (pose, at) = (flat(&world.start), |vertex: u32| world.start[vertex as usize]);
        let found = scene.intersections(&pose).unwrap();
        let as_rods = oracle::Features::new(&edges.into_iter().map(Element::Segment).collect::<Vec<_>>());
        let crossings: Vec<_> = found.rod_crossings.iter().map(|it| it.segments).collect();
        assert_eq!(crossings, oracle::rod_crossings(&as_rods, &world.start));
        assert!(found.crossings.is_empty() && crossings.len() > 9);

        let mut expected = Vec::new();
        for (vertex, body) in vertices.iter().flat_map(|&vertex| [(vertex, 0), (vertex, 1)]) {
            for id in scene.elements(scene.bodies()[body]).unwrap() {
                let holds = |&[a, b, c]: &[u32; 3]| {
                    oracle::Pair::at_rest(Kind::VertexFace, [vertex, a, b, c].map(at), 0.0).touches()
                };
                let counts =
                    owners[vertex as usize] != Some(body as u32) && !world.bodies[body].rules.boundary_only;
                let faces = oracle::Features::new(&[scene.element(id).unwrap().1]).faces;
                expected.extend((counts && faces.iter().any(holds)).then_some((vertex, id)));
            }
        }
        assert_eq!(found.enclosed.iter().map(|it| (it.vertex, it.element)).collect::<Vec<_>>(), expected);
        enclosed_in_all += expected.len();

        let buffer = storage(engine(), pose.as_flattened());
        let mut query = scene.gpu_query(Query::Intersections, 64).unwrap();
        let report = run_whole(engine(), &mut scene, &mut query, &GpuStep::pose(GpuPositions::new(&buffer)));
        assert_eq!(report.intersections(&scene).unwrap().enclosed, found.enclosed);
    }
    assert!(enclosed_in_all > 20);
}

#[test]
fn triangles_and_quads_invert_when_a_corner_closes() {
    for (seed, precise) in (0..6).zip([false, true].into_iter().cycle()) {
        let world =
            mixed(seed).shaken(1.0, &mut Random::new(seed + 9)).placed(|point| point.with_z(0.0)).single();
        let (mut scene, [start, end]) = (scene_of(&world), [&world.start, &world.end].map(|pose| flat(pose)));
        let found = scene.inversions(&Step::new(&start, &end).precise(precise)).unwrap();
        let mut inverted = 0;
        for id in scene.bodies()[..2].iter().flat_map(|&body| scene.elements(body).unwrap()) {
            let rim = scene.element(id).unwrap().1.vertices().to_vec();
            let closes = |k: usize| {
                let [from, to] = [&world.start, &world.end].map(|pose| {
                    let [a, b, c] = [0, 1, 2].map(|i| pose[rim[(k + i) % rim.len()] as usize]);
                    [a, b, c, [a[0], a[1], 1.0]]
                });
                oracle::first_inversion(&Element::Tetrahedron([0, 1, 2, 3]), &from, &to)
                    .map(|time| time.lower)
            };
            let (first, time) = (
                (0..rim.len()).filter_map(closes).reduce(f64::min),
                found.iter().find(|it| it.element == id),
            );
            let early = first.zip(time).map(|(first, found)| first - found.time);
            assert_eq!(first.is_some(), time.is_some(), "{seed}: {rim:?}");
            assert!(
                early.is_none_or(|early| (0.0..if precise { 1e-9 } else { 1e-3 }).contains(&early)),
                "{early:?}"
            );
            inverted += usize::from(first.is_some());
        }
        assert!(inverted > 0 && inverted == found.len(), "{seed}: {inverted} of {found:?}");
    }
}

#[test]
fn one_triangle_meets_itself_and_a_line_is_a_floor() {
    let world =
        unit_triangle().moving(|point| if point.y > 0.5 { DVec3::new(0.5, -1.0, 0.0) } else { point });
    let (mut scene, [start, end]) = (scene_of(&world), [&world.start, &world.end].map(|pose| flat(pose)));
    scene.add_plane(Plane::new([0.0, -0.5], [0.0, 3.0]), BodyOptions::default()).unwrap();
    let found = scene.contacts(&Step::new(&start, &end).precise(true)).unwrap().pairs;
    let times: Vec<_> = found.iter().map(|it| (it.vertices, (it.time * 1e9).round() / 1e9)).collect();
    assert_eq!(times, [([2, 0, 1, 1], 0.5), ([2; 4], 0.75)]);
}

#[test]
fn dimensions_do_not_mix() {
    let world = unit_triangle();
    let (mut in_plane, mut in_space, pose) = (scene_of(&world), world.scene(), flat(&world.start));
    let errors = [
        in_plane.near(&world.start, 0.0).err(),
        in_plane.add_body([Element::Tetrahedron([0, 1, 2, 2])], BodyOptions::default()).err(),
        in_plane.edit(|edit| edit.place_vertices(3, &world.start)).err(),
        in_plane.contacts(&Step::new(&pose[..2], &pose).velocities(&world.start, 1.0)).err(),
        in_space.contacts(&Step::new(&pose, &pose)).err(),
        in_space.release_parted(&pose, 1.0).err(),
    ];
    assert!(errors.iter().all(|error| matches!(error, Some(Error::Dimensions { .. }))), "{errors:?}");
    assert_eq!(
        in_plane.near(&[[0.0; 2], [0.0; 2], [0.0, f64::NAN]], 0.0),
        Err(Error::BadCoordinate { vertex: 2 })
    );
}

#[test]
fn a_collapsed_triangle_leaves_no_hole_in_an_outline() {
    let square = sheet(1, 1).ruled(Rules { boundary_only: true, ..PLAIN });
    let world = square.and(World::new(vec![[0.4, 0.6, 0.0]], vec![Element::Point(0)]));
    let (mut scene, pose) = (scene_of(&world), flat(&world.start));
    scene.edit(|edit| edit.weld_vertices(3, 2)).unwrap();
    assert_eq!(scene.near(&pose, 0.2).unwrap().pairs[0].vertices, [4, 0, 3, 3]);
    scene.check_consistency().unwrap();
}
