//! Each way for the front to go stale. A scene is right with the guard against it, and wrong without.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use glam::{DVec3, Vec3};
use wgccd::testkit::random::Random;
use wgccd::tuning::{Cones, Switch};
use wgccd::{BodyId, Element, Feature, Query, Scene};

use crate::front::layers;
use crate::gpu::{Poses, encoder};
use crate::shapes::{hail, sheet};
use crate::world::{PLAIN, Rules, World, narrow};
use crate::{engine, tuned};

/// Plays `queries` with no front, with it, and with `guard` in the kernels replaced by `nothing`.
#[track_caller]
pub fn assert_needs<T: PartialEq + std::fmt::Debug>(
    [guard, nothing]: [&'static str; 2],
    world: &World,
    queries: impl Fn(&mut Scene) -> T,
) {
    let is_found = Arc::new(AtomicBool::new(false));
    let seen = is_found.clone();
    let unguarded = engine().rewriting(move |_, text| {
        seen.fetch_or(text.contains(guard), Ordering::Relaxed);
        text.replace(guard, nothing)
    });
    let runs = [(engine(), Switch::Off), (engine(), Switch::On), (&unguarded, Switch::On)];
    let [expected, with, without] = runs.map(|(engine, front)| {
        let mut scene = world.scene_on(engine);
        scene.set_tuning(tuned(|tuning| (tuning.cones, tuning.front) = (Cones::Off, front)));
        queries(&mut scene)
    });
    assert!(is_found.load(Ordering::Relaxed), "the kernels no longer spell their guard so");
    assert_eq!(with, expected);
    assert_ne!(without, expected, "the guard makes no difference here");
}

fn count(world: &World, scene: &mut Scene, separation: f64) -> usize {
    world.contacts(scene, separation).pairs.len()
}

pub fn first_body(scene: &mut Scene) -> BodyId {
    let element = scene.elements_with(Feature::Vertex(0))[0];
    scene.element(element).unwrap().0
}

/// A sheet, and a smaller one at this height above it.
pub fn stack(height: f64) -> World {
    sheet(4, 4).and(sheet(2, 2).placed(|point| point + DVec3::new(0.25, 0.5, height)))
}

#[test]
fn a_vertex_that_leaves_its_leash() {
    assert_needs(["wanted > anchor.leash ||", "false ||"], &stack(2.0), |scene| {
        [2.0, 0.0625].map(|height| count(&stack(height), scene, 0.125))
    });
}

#[test]
fn a_separation_that_grows() {
    let world = stack(0.25);
    let guard = ["need_of(path, anchor, times, params.separation)", "need_of(path, anchor, times, 0.0)"];
    assert_needs(guard, &world, |scene| [0.125, 0.3].map(|separation| count(&world, scene, separation)));
}

#[test]
fn a_body_that_thickens() {
    let world = stack(0.25);
    assert_needs(["vertex.radius + CULL_MARGIN", "CULL_MARGIN"], &world, |scene| {
        let body = first_body(scene);
        [0.125, 0.3].map(|thickness| {
            scene.edit(|edit| edit.set_options(body, Rules { thickness, ..PLAIN }.options())).unwrap();
            count(&world, scene, 0.0)
        })
    });
}

#[test]
fn a_filter_that_is_lifted() {
    let world = stack(0.0625).ruled(Rules { fixed: true, ..PLAIN });
    let guard = ["(in_use && is_later(", "(false && is_later("];
    assert_needs(guard, &world, |scene| {
        let before = count(&world, scene, 0.125);
        let body = first_body(scene);
        scene.edit(|edit| edit.set_options(body, PLAIN.options())).unwrap();
        [before, count(&world, scene, 0.125)]
    });
}

const EDITED_VERTEX: [&str; 2] = ["is_later(record.revision)", "false"];

#[test]
fn an_element_between_vertices_that_stay_put() {
    let world = stack(0.0625);
    assert_needs(EDITED_VERTEX, &world, |scene| {
        let before = count(&world, scene, 0.125);
        let body = first_body(scene);
        scene.edit(|edit| edit.add_elements(body, [Element::Triangle([0, 4, 20])])).unwrap();
        [before, count(&world, scene, 0.125)]
    });
}

#[test]
fn rings_that_an_edit_further_off_has_cut() {
    // A strip of three squares, folded so that its two ends lie on each other.
    let fold =
        |point: DVec3| DVec3::new(1.5 - (point.x - 1.5).abs(), point.y, f64::from(point.x > 1.5) / 16.0);
    let world = sheet(3, 1).placed(fold).ruled(Rules { rings: 3, ..PLAIN });
    assert_needs(EDITED_VERTEX, &world, |scene| {
        let before = count(&world, scene, 0.125);
        let body = first_body(scene);
        let all = scene.elements(body);
        scene.edit(|edit| edit.remove_elements(&all.unwrap()[2..4])).unwrap();
        [before, count(&world, scene, 0.125)]
    });
}

#[test]
fn pairs_that_an_edit_has_removed_do_not_stop_a_step() {
    let later = hail(1, 1).placed(|point| point + 4.0).moving(|point| point.max(DVec3::splat(3.75)));
    let world = hail(4, 4).and(later);
    assert_needs(["front.revision == params.revision", "true"], &world, |scene| {
        let before = scene.first_time(&world.motion().step(0.0)).unwrap().time;
        let body = first_body(scene);
        scene.edit(|edit| edit.set_options(body, Rules { mask: 0, ..PLAIN }.options())).unwrap();
        [before, scene.first_time(&world.motion().step(0.0)).unwrap().time]
    });
}

#[test]
fn a_search_that_did_not_finish() {
    let world = layers(8, &mut Random::new(1));
    assert_needs(["front.is_whole = u32(is_sound)", "front.is_whole = 1u"], &world, |scene| {
        count(&world, scene, 0.0);
        // Far more pairs than the queues have room for, and nobody reads the report.
        let (mut query, mut commands) = (scene.gpu_query(Query::Contacts, 16).unwrap(), encoder(engine()));
        scene
            .record(&mut commands, &mut query, &Poses::new(engine(), &world).step().separation(4.0))
            .unwrap();
        engine().queue().submit([commands.finish()]);
        count(&world, scene, 4.0)
    });
}

#[test]
fn a_pose_on_the_last_line_that_the_front_does_not_cover() {
    let world = stack(0.25).moving(|point| point + DVec3::X);
    let guard = ["params.skips_search != 0u && counter(BROKEN_LEASHES) != 0u", "false"];
    assert_needs(guard, &world, |scene| {
        // The first pose along a step is always sent with a search.
        [0.0, 0.3].map(|distance| {
            count(&world, scene, 0.0);
            scene.near(&narrow(&world.at(0.5).start), distance).unwrap().pairs.len()
        })
    });
}

#[test]
fn anchors_that_move_through_another_part_of_the_step() {
    let plate = sheet(1, 1).placed(|point| point + 8.0 * DVec3::Y).moving(|point| point + 16.0 * DVec3::X);
    // The hail stops the step at 0.5, and the dart meets the plate at 0.25.
    let dart = World::new(vec![[4.25, 8.5, 1.0]], vec![Element::Point(0)]);
    let [missing, hitting] = [0.0, 4.0]
        .map(|fall| hail(4, 4).and(plate.clone()).and(dart.clone().moving(|point| point - fall * DVec3::Z)));
    assert_needs(
        ["(moves(anchor) || wanted + foresight * next > anchor.leash)", "false"],
        &missing,
        |scene| {
            count(&missing, scene, 0.0);
            scene.first_time(&hitting.motion().step(0.0)).unwrap().time
        },
    );
}

#[test]
fn rounding_on_the_way_along_a_line() {
    // Last places are 2^-11 here, and each couple stays half of one further apart than the separation.
    let random = &mut Random::new(1);
    let dust = (0..400).map(|_| (DVec3::from(random.point(64.0)) + 5000.0).as_vec3().as_dvec3());
    let points = dust.flat_map(|point| [point, point + DVec3::X / 64.0]).map(Into::into).collect();
    let world = World::new(points, (0..800).map(Element::Point).collect());
    let (world, separation) = (world.moving(|point| point + DVec3::X), 1.0 / 64.0 - 1.0 / 4096.0);
    let guard = ["const BLEND_ERROR: f32 = 6.0 * U", "const BLEND_ERROR: f32 = 0.0 * U"];
    assert_needs(guard, &world, |scene| {
        let [start, end] = [&world.start, &world.end].map(|pose| narrow(pose));
        [0.3f32, 0.4, 0.45, 0.6, 0.7].map(|time| {
            count(&world, scene, separation);
            let blend = |(&a, &b): (_, _)| Vec3::from(a) * (1.0 - time) + Vec3::from(b) * time;
            let pose: Vec<[f32; 3]> = start.iter().zip(&end).map(blend).map(Into::into).collect();
            scene.near(&pose, separation).unwrap().pairs.len()
        })
    });
}
