//! Solids, quads and mixed meshes.

use glam::DVec3;
use wgccd::testkit::oracle::{first_inversion, solid_contains};
use wgccd::testkit::random::Random;
use wgccd::testkit::scenes;
use wgccd::tuning::{Switch, Volume};
use wgccd::{Element, Feature, Query};

use crate::checks::assert_same;
use crate::gpu::{Poses, run_whole};
use crate::safe_step::check_safe_step;
use crate::shapes::{Solid, block, particles, quads, rod, sheet};
use crate::world::{PLAIN, Rules, World, narrow};
use crate::{engine, tuned};

const BOUNDARY: Rules = Rules { boundary_only: true, ..PLAIN };

/// A rough block, many of whose elements turn inside out.
fn inverting(solid: Solid, random: &mut Random) -> World {
    block([2, 2, 2], solid, random).shaken(0.1, random).advanced().shaken(1.0, random).single()
}

/// Solids of every kind, quads, a rod and particles, passing through each other.
fn medley(seed: u64) -> World {
    let random = &mut Random::new(seed);
    let loose = quads(2, 2).and(rod(3, random)).and(particles(5, random)).placed(|point| point + 0.7);
    let other = block([2, 2, 1], Solid::Mixed, random).placed(|point| point + 0.4);
    inverting(Solid::Mixed, random)
        .and(other.and(loose).shaken(0.1, random).advanced().shaken(0.7, random))
        .single()
}

/// Any kind of element, on vertices that `pick` gives.
pub fn any_element(kind: usize, mut pick: impl FnMut(usize) -> u32) -> Element {
    use std::array::from_fn;
    match kind {
        0 => Element::Point(pick(0)),
        1 => Element::Segment(from_fn(pick)),
        2 => Element::Triangle(from_fn(pick)),
        3 => Element::Quad(from_fn(pick)),
        4 => Element::Tetrahedron(from_fn(pick)),
        5 => Element::Pyramid(from_fn(pick)),
        6 => Element::Prism(from_fn(pick)),
        _ => Element::Hexahedron(from_fn(pick)),
    }
}

/// Elements of every kind on 14 vertices, which they share in every way, and faces repeat if `collapsed`.
fn non_manifold(collapsed: bool, random: &mut Random) -> World {
    let mut world = particles(14, random).shaken(1.0, random).single();
    let mut order: Vec<u32> = (0..14).collect();
    let element = |kind| {
        random.shuffle(&mut order);
        any_element(kind, |corner| order[if collapsed && kind > 1 { random.below(6) } else { corner }])
    };
    world.bodies[0].elements = (0..8).chain([2, 4, 4]).map(element).collect();
    world.bodies[0].elements.extend_from_within(4..5);
    world
}

#[test]
fn each_kind_agrees_with_the_oracle_while_it_inverts() {
    for (solid, seed) in Solid::ALL.into_iter().zip(0..) {
        let world = inverting(solid, &mut Random::new(seed));
        let mut scene = world.scene();
        for (orphan_sets, separation) in [(Switch::On, 0.0), (Switch::Off, 0.0), (Switch::Auto, 0.0625)] {
            scene.set_tuning(tuned(|tuning| tuning.orphan_sets = orphan_sets));
            assert!(!world.check(&mut scene, separation).pairs.is_empty(), "{solid:?}");
        }
    }
}

#[test]
fn a_mixed_scene_answers_every_query() {
    let world = medley(1);
    let mut scene = world.scene();
    assert!(!world.check_with_first_time(&mut scene, 0.03125).pairs.is_empty());
    assert!(!world.check_near(&mut scene, 0.125).pairs.is_empty());
    assert!(!world.check_crossings(&mut scene).crossings.is_empty());
    let fraction = check_safe_step(&inverting(Solid::Mixed, &mut Random::new(2)), 0.0).fraction;
    assert!(0.0 < fraction && fraction < 1.0);
}

#[test]
fn a_mixed_scene_gives_the_same_bytes_however_it_is_asked() {
    let world = medley(3);
    let mut scene = world.scene();
    let expected = world.check(&mut scene, 0.0);
    let mut query = scene.gpu_query(Query::Contacts, 4096).unwrap();
    let report = run_whole(engine(), &mut scene, &mut query, &Poses::new(engine(), &world).step());
    assert_same(&report.contacts(&scene).unwrap(), &expected, "borrowed");
    assert_same(&world.contacts(&mut world.scene_on(&engine().as_hardware()), 0.0), &expected, "as hardware");
    for tuning in [tuned(|tuning| tuning.capacity = Some(200)), tuned(|tuning| tuning.volume = Volume::Dop16)]
    {
        scene.set_tuning(tuning);
        assert_same(&world.contacts(&mut scene, 0.0), &expected, tuning);
    }
}

#[test]
fn generated_solids_agree_with_the_oracle() {
    for name in ["tentacles", "slug", "crumple", "airbag"] {
        let sequence = scenes::by_name(name, Some(100)).unwrap();
        let mut scene = World::of(&sequence, 0).scene();
        let check = |index| World::of(&sequence, index).check(&mut scene, 0.0).pairs.len();
        assert!([sequence.steps() / 2, sequence.steps() - 1].map(check) != [0, 0], "{name}");
    }
}

#[test]
fn every_pair_is_tested_exactly_once_with_and_without_orphan_sets() {
    let random = &mut Random::new(4);
    let lone = Solid::ALL.map(|solid| {
        let mut world = block([1, 1, 1], solid, random);
        world.bodies[0].elements.truncate(1);
        world
    });
    let tangles = [false, false, false, true, true, true].map(|collapsed| non_manifold(collapsed, random));
    for world in lone.into_iter().chain(tangles).chain([block([2, 2, 2], Solid::Mixed, random), sheet(4, 4)])
    {
        let (mut scene, all) = (world.scene(), world.features().pairs());
        for orphan_sets in [Switch::On, Switch::Off] {
            scene.set_tuning(tuned(|tuning| {
                (tuning.orphan_sets, tuning.separating_axes) = (orphan_sets, false)
            }));
            let found =
                world.contacts(&mut scene, 100.0).pairs.into_iter().map(|c| (c.kind as u8, c.vertices));
            assert!(
                found.eq(all.iter().map(|id| (id.kind as u8, id.vertices))),
                "{orphan_sets:?}: {world:?}"
            );
        }
    }
}

#[test]
fn non_manifold_and_collapsed_solids_agree_with_the_oracle() {
    for seed in 0..8 {
        let rules = if seed < 4 { PLAIN } else { BOUNDARY };
        let world = non_manifold(seed % 2 == 1, &mut Random::new(seed)).ruled(rules);
        assert!(!world.check(&mut world.scene(), 0.0).pairs.is_empty());
    }
}

#[test]
fn a_boundary_only_body_leaves_out_its_interior() {
    for (solid, seed) in Solid::ALL.into_iter().zip(5..) {
        let world = inverting(solid, &mut Random::new(seed)).ruled(BOUNDARY);
        assert!(!world.check_with_first_time(&mut world.scene(), 0.0).pairs.is_empty());
    }
    let random = &mut Random::new(10);
    let escaping = |point: DVec3| if point == DVec3::ONE { DVec3::new(1.2, 1.3, 3.0) } else { point };
    let whole = block([2, 2, 2], Solid::Hexahedra, random).moving(escaping).single();
    assert!(!whole.check(&mut whole.scene(), 0.0).pairs.is_empty());
    let hollow = whole.ruled(BOUNDARY);
    assert_eq!(hollow.check(&mut hollow.scene(), 0.0).pairs, []);
    let both = hollow.and(inverting(Solid::Mixed, random));
    assert!(!both.check(&mut both.scene(), 0.0).pairs.is_empty());
}

#[test]
fn a_quad_is_cut_from_its_lowest_vertex() {
    for corners in [[0, 1, 3, 2], [1, 3, 2, 0], [3, 1, 0, 2], [2, 3, 1, 0]] {
        let drop =
            World::new(vec![[0.75, 0.5, 1.0]], vec![Element::Point(0)]).moving(|point| point.with_z(-1.0));
        let world = World::new(quads(1, 1).start, vec![Element::Quad(corners)]).and(drop);
        let contacts = world.check(&mut world.scene(), 0.0);
        assert_eq!(contacts.pairs.iter().map(|contact| contact.vertices).collect::<Vec<_>>(), [[4, 0, 1, 3]]);
    }
}

#[test]
fn a_shell_on_a_solids_side_counts_once() {
    let mut world = inverting(Solid::Hexahedra, &mut Random::new(11));
    let expected = world.check(&mut world.scene(), 0.0);
    let side = |solid: &Element| Element::Quad([5, 4, 7, 6].map(|corner| solid.vertices()[corner]));
    let shells: Vec<_> = world.elements().iter().map(side).collect();
    world.bodies[0].elements.extend(shells);
    assert_same(&world.contacts(&mut world.scene(), 0.0), &expected, "with shells");
    let world = world.ruled(BOUNDARY);
    world.check(&mut world.scene(), 0.0);
}

#[test]
fn inversions_agree_with_the_oracle() {
    for seed in 0..4 {
        let world = medley(seed).placed(|point| point + f64::from(1 << (3 * seed))).single();
        let mut scene = world.scene();
        let found = scene.inversions(&world.motion().step(0.0)).unwrap();
        let exact =
            |(index, element)| Some((index, first_inversion(&element, &world.start, &world.end)?.lower));
        let expected: Vec<(u32, f64)> = (0..).zip(world.elements()).filter_map(exact).collect();
        assert!(!expected.is_empty() && found.len() == expected.len(), "{found:?} for {expected:?}");
        for (inversion, (index, time)) in found.iter().zip(expected) {
            assert!(inversion.element.index() == index && (time - 1e-3..=time).contains(&inversion.time));
        }
        let mut query = scene.gpu_query(Query::Inversions, 2).unwrap();
        let report = run_whole(engine(), &mut scene, &mut query, &Poses::new(engine(), &world).step());
        assert_eq!(report.inversions(&scene).unwrap(), found);
    }
}

#[test]
fn vertices_inside_another_bodys_solid_are_reported() {
    let random = &mut Random::new(12);
    let on_a_lattice = block([2, 2, 1], Solid::Mixed, random).and(sheet(5, 5).placed(|point| point / 2.0));
    for world in [medley(13), medley(14), on_a_lattice] {
        let (owners, mut expected) = (world.owners(), Vec::new());
        for (vertex, &point) in world.start.iter().enumerate() {
            let holds = |element: &Element| {
                owners[element.vertices()[0] as usize] != owners[vertex]
                    && solid_contains(element, &world.start, point)
            };
            let holders = (0..).zip(world.elements()).filter(|(_, element)| holds(element));
            expected.extend(holders.map(|(index, _)| (vertex as u32, index)));
        }
        let found = world.check_crossings(&mut world.scene()).enclosed;
        assert!(!expected.is_empty());
        assert_eq!(found.iter().map(|one| (one.vertex, one.element.index())).collect::<Vec<_>>(), expected);
        let hollow = world.ruled(BOUNDARY);
        assert_eq!(hollow.scene().intersections(&narrow(&hollow.start)).unwrap().enclosed, []);
    }
}

#[test]
fn a_contact_is_traced_to_its_elements() {
    let world = medley(15);
    let mut scene = world.scene();
    let has = |element: &Element, feature: Feature| {
        let features = wgccd::testkit::oracle::Features::new(&[*element]);
        match feature {
            Feature::Vertex(vertex) => features.vertices.contains(&vertex),
            Feature::Edge(edge) => features.edges.contains(&edge),
            Feature::Face(face) => features.faces.contains(&face),
        }
    };
    let contacts = world.contacts(&mut scene, 0.0).pairs;
    assert!(contacts.len() > 100);
    for contact in contacts.iter().step_by(5) {
        for (feature, body) in contact.features().into_iter().zip(contact.bodies) {
            let traced: Vec<_> =
                scene.elements_with(feature).into_iter().map(|id| scene.element(id).unwrap()).collect();
            let holders = world.elements().into_iter().filter(|element| has(element, feature));
            assert_eq!(traced, holders.map(|element| (body, element)).collect::<Vec<_>>());
        }
    }
    assert_eq!(scene.elements_with(Feature::Vertex(u32::MAX)), []);
}
