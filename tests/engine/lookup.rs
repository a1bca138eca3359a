//! From numbers and results back to bodies and elements.

use wgccd::{BodyId, BodyOptions, Contact, Element, ElementId, Error, Scene};

use crate::engine;

/// Two triangles that make a square, one that pierces the first, and one far away.
const POSE: [[f64; 3]; 10] = [
    [0.0, 0.0, 0.0],
    [4.0, 0.0, 0.0],
    [0.0, 4.0, 0.0],
    [4.0, 4.0, 0.0],
    [1.0, 1.0, -1.0],
    [1.0, 1.0, 1.0],
    [1.5, 1.0, 1.0],
    [0.0, 0.0, 9.0],
    [1.0, 0.0, 9.0],
    [0.0, 1.0, 9.0],
];
const FACES: [[u32; 3]; 4] = [[0, 1, 2], [1, 3, 2], [4, 5, 6], [7, 8, 9]];

fn indices(pairs: Vec<[ElementId; 2]>) -> Vec<[u32; 2]> {
    pairs.into_iter().map(|pair| pair.map(ElementId::index)).collect()
}

#[test]
fn results_are_traced_to_pairs_of_elements() {
    let mut scene = Scene::new(engine(), &POSE).unwrap();
    let twice = FACES.into_iter().chain([[9, 8, 7]]);
    scene.add_body(twice.map(Element::Triangle), BodyOptions::default()).unwrap();
    let found = scene.intersections(&POSE).unwrap();
    assert_eq!(indices(scene.intersecting_elements(&found)), [[0, 2], [3, 4]]);
    let near = scene.near(&POSE, 0.1).unwrap();
    assert!(near.pairs.is_empty());
    // The piercing triangle is 1.24 from the square's diagonal.
    let mut near = scene.near(&POSE, 1.3).unwrap().pairs;
    near.retain(|pair| pair.vertices.iter().all(|&vertex| vertex < 7) && pair.vertices.contains(&1));
    let pairs = indices(scene.element_pairs(near.iter().map(Contact::features)));
    assert_eq!(pairs, [[0, 2], [1, 2]]);
}

#[test]
fn an_enclosed_vertex_is_paired_with_its_solid() {
    let pose = [[0f32; 3], [4.0, 0.0, 0.0], [0.0, 4.0, 0.0], [0.0, 0.0, 4.0], [1.0; 3]];
    let mut scene = Scene::new(engine(), &pose).unwrap();
    scene.add_body([Element::Tetrahedron([0, 1, 2, 3])], BodyOptions::default()).unwrap();
    scene.add_body([Element::Point(4)], BodyOptions::default()).unwrap();
    let found = scene.intersections(&pose).unwrap();
    assert_eq!(indices(scene.intersecting_elements(&found)), [[0, 1]]);
}

#[test]
fn numbers_and_bits_give_only_what_exists() {
    let mut scene = Scene::new(engine(), &POSE).unwrap();
    let gone = scene.add_body([Element::Point(9)], BodyOptions::default()).unwrap();
    let options = BodyOptions::default().thickness(0.5).groups(1, 2).environment(3);
    let body = scene.add_body([Element::Quad([0, 1, 3, 2])], options).unwrap();
    scene.near(&POSE, 0.0).unwrap();
    scene.edit(|edit| edit.remove_body(gone)).unwrap();
    assert_eq!((scene.bodies(), scene.body_at(0), scene.body_at(2)), (vec![body], None, None));
    assert_eq!((scene.options(body), scene.options(gone)), (Ok(options), Err(Error::StaleBody)));
    assert_eq!(
        (options.get_thickness(), options.get_groups(), options.get_environment()),
        (0.5, (1, 2), Some(3))
    );
    // The triangles that stand in for the quad have numbers too.
    let elements: Vec<_> = (0..9).filter_map(|index| scene.element_at(index)).collect();
    assert_eq!(Ok(elements), scene.elements(body));
    let reborn = scene.add_body([], options).unwrap();
    assert_eq!((reborn.index(), BodyId::from_bits(reborn.to_bits())), (gone.index(), reborn));
    assert_eq!(scene.element(ElementId::from_bits(u64::MAX)), Err(Error::StaleElement));
}
