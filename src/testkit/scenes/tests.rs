use glam::Vec3;

use super::*;
use crate::Element;
use crate::testkit::oracle::{self, Features, widen};

fn small() -> impl Iterator<Item = (&'static str, Sequence)> {
    NAMES
        .into_iter()
        .map(|name| (name, by_name(name, Some(400)).unwrap()))
        .filter(|it| !it.1.has_environments)
}

fn elements_at(scene: &Sequence, index: usize) -> Vec<Element> {
    scene.elements_at(index).into_iter().map(|(_, element)| element).collect()
}

#[test]
fn sizes_are_near_the_request() {
    for name in NAMES {
        let count = by_name(name, Some(10_000)).unwrap().elements().len();
        assert!((8_000..12_500).contains(&count), "{name} has {count} elements");
        assert!(!by_name(name, Some(0)).unwrap().step(0).start.is_empty());
    }
    assert!(by_name("teapot", None).is_none());
}

#[test]
fn first_poses_are_not_crossed() {
    for (name, size) in NAMES.into_iter().flat_map(|name| [(name, 0), (name, 400), (name, 3_000)]) {
        let scene = by_name(name, Some(size)).unwrap();
        let elements =
            if scene.has_environments { scene.bodies()[0].elements.clone() } else { scene.elements() };
        let crossings = oracle::crossings(&Features::new(&elements), &widen(&scene.step(0).start));
        assert_eq!(crossings, [], "{name} at size {size}");
    }
}

#[test]
fn all_but_the_calm_scenes_have_contacts() {
    for (name, scene) in small() {
        let touches = (0..scene.steps()).any(|index| {
            let (features, step) = (Features::new(&elements_at(&scene, index)), scene.step(index));
            !oracle::Step::new(&features, &widen(&step.start), &widen(&step.end), 0.0).contacts().is_empty()
        });
        assert_eq!(touches, !["flag", "calm", "blob", "fan", "cylinder"].contains(&name), "{name}");
    }
}

#[test]
fn steps_join_up_and_invert_nothing() {
    for (name, scene) in small() {
        let mut previous = scene.step(0).start;
        for index in 0..scene.steps() {
            let Step { start, end, changes } = scene.step(index);
            let (old, new) = start.split_at(start.len() - changes.parents.len());
            assert_eq!(old, previous, "{name}, step {index}");
            assert!(
                new.iter()
                    .zip(changes.parents)
                    .all(|(at, parent)| parent.is_none_or(|p| old[p as usize] == *at))
            );
            assert!(start.iter().zip(&end).all(|(&a, &b)| Vec3::from(a).distance(b.into()) < 3.0), "{name}");
            let poses = [widen(&start), widen(&end)];
            for element in elements_at(&scene, index) {
                assert_eq!(
                    oracle::first_inversion(&element, &poses[0], &poses[1]),
                    None,
                    "{name}, step {index}"
                );
            }
            previous = end;
        }
    }
}

#[test]
fn changes_remove_live_elements_and_keep_vertices_in_one_body() {
    for (name, scene) in small() {
        let mut live = vec![true; scene.elements().len()];
        let mut owners = std::collections::HashMap::new();
        for index in 0..scene.steps() {
            let step = scene.step(index);
            assert!(
                step.changes.removed.iter().all(|&number| std::mem::take(&mut live[number as usize])),
                "{name}"
            );
            live.extend(step.changes.added.iter().map(|_| true));
            for (body, element) in scene.elements_at(index) {
                for &vertex in element.vertices() {
                    assert!((vertex as usize) < step.vertex_count(), "{name}");
                    assert_eq!(*owners.entry(vertex).or_insert(body), body, "{name}");
                }
            }
        }
        assert_eq!(live.contains(&false), ["walls", "explosion", "cut", "erosion"].contains(&name));
    }
}

#[test]
fn substeps_cover_the_step() {
    let step = by_name("explosion", Some(100)).unwrap().step(2);
    let parts: Vec<Step> = step.substeps(3).collect();
    assert_eq!((&parts[0].start, &parts[2].end, &parts[0].changes), (&step.start, &step.end, &step.changes));
    assert!(parts.windows(2).all(|pair| pair[0].end == pair[1].start && pair[1].changes.is_empty()));
}
