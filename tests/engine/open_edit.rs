//! A batch of edits that is held open between calls.

use wgccd::{BodyOptions, Element, Error, Scene};

use crate::engine;

const POSE: [[f32; 3]; 2] = [[0.0; 3], [1.0, 0.0, 0.0]];

#[test]
fn a_commit_keeps_the_calls_that_succeeded() {
    let mut scene = Scene::new(engine(), &POSE).unwrap();
    let body = scene.add_body([Element::Point(0)], BodyOptions::default()).unwrap();
    assert_eq!(scene.near(&POSE, 2.0).unwrap().pairs.len(), 0);
    let mut open = scene.open_edit();
    let added = open.apply(|edit| edit.add_elements(body, [Element::Point(1)])).unwrap();
    assert_eq!(open.element(added[0]), Ok((body, Element::Point(1))));
    let refused = open.apply(|edit| edit.remove_body(body).and_then(|()| edit.move_body(body)));
    assert_eq!(refused, Err(Error::StaleBody));
    let mut scene = open.commit();
    assert_eq!(scene.near(&POSE, 2.0).unwrap().pairs.len(), 1);
    scene.check_consistency().unwrap();
}

#[test]
fn rolling_back_undoes_every_call_and_outdates_its_handles() {
    let mut scene = Scene::new(engine(), &POSE).unwrap();
    let body = scene.add_body([0, 1].map(Element::Point), BodyOptions::default()).unwrap();
    let (expected, elements) = (scene.near(&POSE, 2.0), scene.elements(body));
    let mut open = scene.open_edit();
    open.apply(|edit| edit.remove_body(body)).unwrap();
    open.apply(|edit| edit.place_vertices(2, &POSE)).unwrap();
    let other = open.apply(|edit| edit.add_body(BodyOptions::default())).unwrap();
    let added = open.apply(|edit| edit.add_elements(other, [Element::Segment([0, 3])])).unwrap();
    let mut scene = open.roll_back();
    assert_eq!((scene.near(&POSE, 2.0), scene.elements(body)), (expected, elements));
    scene.add_body([], BodyOptions::default()).unwrap();
    assert_eq!(scene.elements(other), Err(Error::StaleBody));
    assert_eq!(scene.element(added[0]), Err(Error::StaleElement));
    scene.check_consistency().unwrap();
}
