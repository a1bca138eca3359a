//! All contacts and the first time, on meshes of every quality.

use glam::{DQuat, DVec3};
use wgccd::testkit::random::Random;
use wgccd::testkit::scenes;
use wgccd::{Element, Feature, MAX_COORDINATE, PairKind, Scene};

use crate::checks::assert_same;
use crate::engine;
use crate::shapes::{crumpling, hail, particles, rod, sheet, soup, unit_triangle};
use crate::world::{PLAIN, World};

#[track_caller]
fn assert_touching_and_right(world: &World) {
    let mut scene = world.scene();
    for separation in [0.0, 0.0625] {
        assert!(!world.check_with_first_time(&mut scene, separation).pairs.is_empty());
    }
}

#[test]
fn random_scenes_agree_with_the_oracle() {
    for seed in 0..3 {
        let random = &mut Random::new(seed);
        let world = crumpling(4, random).and(soup(12, 2.0, random).shaken(1.0, random));
        assert_touching_and_right(&world);
        assert_touching_and_right(&world.single());
    }
}

#[test]
fn coplanar_scenes_agree_with_the_oracle() {
    let random = &mut Random::new(4);
    let flat = crumpling(3, random).placed(|point| point.with_z(0.0));
    let tilted = flat.clone().placed(|point| DQuat::from_scaled_axis(DVec3::new(0.3, 0.7, 0.1)) * point);
    for world in [flat.single(), tilted.clone(), tilted.single()] {
        assert_touching_and_right(&world);
    }
}

#[test]
fn sheets_that_graze_agree_with_the_oracle() {
    let random = &mut Random::new(5);
    for (separation, hair) in [(0.0, 1e-3), (0.0, 1e-7), (0.125, 1e-4), (0.125, 1e-7)] {
        let upper = sheet(3, 3).placed(|point| point + DVec3::new(0.01, 0.3, separation + hair));
        let sliding = upper.moving(|point| point + DVec3::new(0.7, 0.001, random.range(-2.0, 1.0) * hair));
        let world = sheet(3, 3).and(sliding).single();
        assert!(!world.check_with_first_time(&mut world.scene(), separation).pairs.is_empty());
    }
}

#[test]
fn place_and_unit_do_not_matter() {
    let world = crumpling(3, &mut Random::new(6));
    for (scale, shift) in
        [(1.0, 1024.0), (1.0, 1e6), (1e-6, 0.0), (1e6, 0.0), (1e-9, 1e-8), (MAX_COORDINATE / 8.0, 0.0)]
    {
        let moved = world.clone().placed(|point| point * scale + shift);
        for world in [moved.clone(), moved.single()] {
            assert!(!world.check_with_first_time(&mut world.scene(), scale / 64.0).pairs.is_empty());
        }
    }
}

#[test]
fn generated_scenes_agree_with_the_oracle() {
    for name in ["cloth-ball", "funnel", "rods", "balls"] {
        let sequence = scenes::by_name(name, Some(300)).unwrap();
        let mut scene = World::of(&sequence, 0).scene();
        let check = |index| World::of(&sequence, index).check_with_first_time(&mut scene, 0.0).pairs.len();
        assert!([sequence.steps() / 2, sequence.steps() - 1].map(check) != [0, 0], "{name}");
    }
}

#[test]
fn every_size_agrees_with_the_oracle() {
    for count in [0, 1, 2, 63, 64, 65, 777] {
        let random = &mut Random::new(count.into());
        let world = soup(count, 0.5 * f64::from(count).cbrt() - 0.6, random).shaken(0.5, random).single();
        let contacts = world.check_with_first_time(&mut world.scene(), if count > 2 { 0.03125 } else { 1.0 });
        assert_eq!(contacts.pairs.is_empty(), count < 2, "{count} triangles");
    }
}

#[test]
fn a_contact_says_what_a_simulator_needs() {
    let falling =
        World::new(vec![[0.25, 0.5, 1.0]], vec![Element::Point(0)]).moving(|point| point.with_z(-1.0));
    for (world, up) in [(falling.clone(), 1.0), (falling.placed(|point| point.with_z(-point.z)), -1.0)] {
        let world = unit_triangle().and(world);
        let mut scene = Scene::new(engine(), &world.start).unwrap();
        let [floor, drop] =
            [0, 1].map(|i| scene.add_body(world.bodies[i].elements.clone(), PLAIN.options()).unwrap());
        for separation in [0.0, 0.5] {
            let [contact] = world.contacts(&mut scene, separation).pairs[..] else { panic!("one contact") };
            assert_eq!(contact.features(), [Feature::Vertex(3), Feature::Face([0, 1, 2])]);
            assert_eq!(contact.bodies, [drop, floor]);
            assert!(glam::Vec4::from(contact.weights).abs_diff_eq([1.0, 0.25, 0.25, 0.5].into(), 1e-6));
            assert!(glam::Vec3::from(contact.normal).abs_diff_eq(up * glam::Vec3::Z, 1e-6), "{contact:?}");
            assert!((f64::from(contact.distance) - separation).abs() < 1e-5);
        }
    }
}

#[test]
fn rods_and_particles_meet_surfaces_and_each_other() {
    let random = &mut Random::new(7);
    let loose = rod(8, random).and(particles(10, random)).and(rod(5, random)).and(particles(6, random));
    let world = loose.and(soup(4, 1.0, random)).shaken(1.0, random).single();
    for world in [world.clone(), world.into_one_body()] {
        let contacts = world.check_with_first_time(&mut world.scene(), 0.25);
        for kind in wgccd::testkit::oracle::Kind::ALL.map(wgccd::PairKind::from) {
            assert!(contacts.pairs.iter().any(|contact| contact.kind == kind), "{kind:?}");
        }
    }
}

#[test]
fn elements_may_repeat_vertices_and_each_other() {
    for seed in 0..12 {
        let random = &mut Random::new(seed);
        let mut world = particles(9, random).shaken(2.0, random).single();
        let element = |_| {
            let [a, b, c, d] = [(); 4].map(|()| random.below(9) as u32);
            let kinds = [Element::Point(a), Element::Segment([a, b]), Element::Quad([a, b, c, d])];
            kinds.get(random.below(7)).copied().unwrap_or(Element::Triangle([a, b, c]))
        };
        world.bodies[0].elements = (0..14).map(element).collect();
        world.bodies[0].elements.extend_from_within(..3);
        assert_touching_and_right(&world);
    }
}

#[test]
fn many_faces_may_share_an_edge_or_a_vertex() {
    let random = &mut Random::new(8);
    let points = particles(22, random).shaken(1.0, random).single();
    let book = (2..22).map(|page| Element::Triangle([0, 1, page])).collect();
    let pinched = (0..10).map(|i| Element::Triangle([21, 2 * i, 2 * i + 1])).collect();
    for elements in [book, pinched] {
        let mut world = points.clone();
        world.bodies[0].elements = elements;
        assert_touching_and_right(&world);
    }
}

#[test]
fn an_unwelded_seam_touches_from_the_start() {
    let world = unit_triangle().and(unit_triangle().placed(|point| point.with_y(-point.y))).into_one_body();
    let contacts = world.check_with_first_time(&mut world.scene(), 0.0);
    assert!(contacts.pairs.iter().any(|contact| contact.vertices == [0, 1, 3, 4] && contact.time == 0.0));
}

#[test]
fn vertices_of_no_element_take_no_part() {
    let mut world = hail(2, 2);
    world.bodies[1].elements.truncate(1);
    let contacts = world.check(&mut world.scene(), 0.0);
    assert_eq!(contacts.pairs.iter().map(|contact| contact.vertices[0]).collect::<Vec<_>>(), [3, 4, 7]);
    assert!(contacts.pairs.iter().all(|contact| contact.kind == PairKind::VertexFace));
}

#[test]
fn empty_scenes_answer_every_query() {
    let bare = World { bodies: Vec::new(), ..unit_triangle() };
    for world in [World::default(), World::new(Vec::new(), Vec::new()), bare] {
        let (mut scene, motion) = (world.scene(), world.motion());
        scene.rebuild(&motion.step(0.0)).unwrap();
        assert_eq!(world.check_with_first_time(&mut scene, 1.0).pairs, []);
        assert_eq!(world.check_near(&mut scene, 1.0).pairs, []);
        assert!(world.check_crossings(&mut scene).is_empty());
        assert_eq!(scene.inversions(&motion.step(0.0)), Ok(Vec::new()));
        let safe = scene.safe_step(&motion.step(0.0)).unwrap();
        assert_eq!((safe.fraction, safe.vertex_fractions), (1.0, vec![1.0; world.start.len()]));
    }
}

#[test]
fn the_shape_of_the_tree_changes_no_byte() {
    let random = &mut Random::new(9);
    let world = crumpling(8, random).single();
    let expected = world.contacts(&mut world.scene(), 0.0);
    let mut shuffled = world.clone();
    random.shuffle(&mut shuffled.bodies[0].elements);
    let mut scene = shuffled.scene();
    scene.rebuild(&world.clone().placed(|_| DVec3::ZERO).motion().step(0.0)).unwrap();
    assert_same(&world.contacts(&mut scene, 0.0), &expected, "built flat");
    scene.rebuild(&world.motion().step(0.0)).unwrap();
    assert_same(&world.contacts(&mut scene, 0.0), &expected, "rebuilt");
}

#[test]
fn a_segment_given_in_both_directions_is_met_once() {
    let elements = vec![Element::Segment([0, 1]), Element::Segment([1, 0]), Element::Point(2)];
    let mut world = World::new(vec![[0.0; 3], [1.0, 0.0, 0.0], [0.5, 1.0, 0.0]], elements);
    world.end[2][1] = -1.0;
    assert_eq!(world.check(&mut world.scene(), 0.0).pairs.len(), 1);
}
