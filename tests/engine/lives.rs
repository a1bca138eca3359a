//! What a vertex number carries from one use to the next.

use wgccd::{BodyId, BodyOptions, Edit, Element, ElementId, Error, Result, Scene, Step};

use crate::engine;

/// Vertex 3 falls through the triangle 0 1 2. Vertices 4 and 5 stay well above it.
const START: [[f32; 3]; 6] =
    [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.25, 0.25, 1.0], [0.25, 0.25, 5.0], [0.5, 0.25, 5.0]];
const PARTICLE: Element = Element::Point(3);
const ROD: Element = Element::Segment([3, 4]);

type Call<'a> = &'a dyn Fn(&mut Edit, BodyId, ElementId) -> Result<()>;

/// The triangle, and a body of one element whose vertex 3 is a lip of vertex 0.
fn stage(element: Element) -> (Scene, BodyId, ElementId) {
    let mut scene = Scene::new(engine(), &START).unwrap();
    scene.add_body([Element::Triangle([0, 1, 2])], BodyOptions::default()).unwrap();
    let body = scene.add_body([element], BodyOptions::default()).unwrap();
    scene.edit(|edit| edit.ignore_lips(0, 3)).unwrap();
    let id = scene.elements(body).unwrap()[0];
    (scene, body, id)
}

/// The contacts and the pairs of lips after these calls, in one batch and in one each.
#[track_caller]
fn after(element: Element, calls: &[Call]) -> (usize, usize) {
    let mut end = START;
    end[3][2] = -1.0;
    let [whole, cut] = [calls.len().max(1), 1].map(|size| {
        let (mut scene, body, id) = stage(element);
        for batch in calls.chunks(size) {
            scene.edit(|edit| batch.iter().try_for_each(|call| call(edit, body, id))).unwrap();
        }
        let contacts = scene.contacts(&Step::new(&START, &end)).unwrap();
        (contacts.pairs.len(), scene.release_parted(&START, 100.0).unwrap())
    });
    assert_eq!(whole, cut);
    whole
}

fn in_new_body(edit: &mut Edit, element: Element) -> Result<()> {
    let body = edit.add_body(BodyOptions::default())?;
    edit.add_elements(body, [element]).map(drop)
}

const REMOVE: Call = &|edit, _, id| edit.remove_elements(&[id]);
const ROD_BACK: Call = &|edit, body, _| edit.add_elements(body, [ROD]).map(drop);
const ROD_ELSEWHERE: Call = &|edit, _, _| in_new_body(edit, ROD);

#[test]
fn a_new_vertex_has_no_old_lips() {
    assert_eq!(after(PARTICLE, &[]), (0, 1));
    assert_eq!(after(PARTICLE, &[REMOVE, &|edit, _, _| in_new_body(edit, PARTICLE)]), (1, 0));
    assert_eq!(
        after(PARTICLE, &[REMOVE, &|edit, body, _| edit.add_elements(body, [PARTICLE]).map(drop)]),
        (1, 0)
    );
    assert_eq!(after(ROD, &[REMOVE, ROD_ELSEWHERE]), (1, 0));
    assert_eq!(after(ROD, &[REMOVE, &|edit, _, _| edit.place_vertices(3, &START[3..4]), ROD_BACK]), (1, 0));
    assert_eq!(after(ROD, &[REMOVE, &|edit, body, _| edit.remove_body(body), ROD_ELSEWHERE]), (1, 0));
    assert_eq!(after(ROD, &[&|edit, _, _| edit.weld_vertices(5, 3), ROD_BACK]), (1, 0));
    assert_eq!(after(ROD, &[REMOVE, &|edit, _, _| edit.ignore_lips(0, 1), ROD_ELSEWHERE]), (1, 1));
    let leave: Call = &|edit, _, id| edit.split_vertex(3, 5, &[id]);
    assert_eq!(after(ROD, &[leave, &|edit, _, _| in_new_body(edit, PARTICLE)]), (1, 0));
}

#[test]
fn remeshing_keeps_lips_only_if_their_vertex_stays_in_use() {
    assert_eq!(after(ROD, &[ROD_BACK, REMOVE]), (0, 1));
    assert_eq!(after(ROD, &[REMOVE, ROD_BACK]), (1, 0));
}

#[test]
fn lips_given_to_an_unused_number_are_for_its_next_vertex() {
    assert_eq!(after(ROD, &[REMOVE, &|edit, _, _| edit.ignore_lips(0, 3), ROD_ELSEWHERE]), (0, 1));
    assert_eq!(after(ROD, &[REMOVE, &|edit, _, _| edit.ignore_lips(3, 5), ROD_ELSEWHERE]), (1, 1));
}

#[test]
fn a_new_vertex_has_no_parent_and_no_copies() {
    let end = [&START[..], &START[3..4]].concat();
    for reused in [3, 6] {
        let (mut scene, body, id) = stage(ROD);
        scene.edit(|edit| edit.split_vertex(3, 6, &[id]).and(edit.remove_body(body))).unwrap();
        assert_eq!(scene.contacts(&Step::new(&START, &end)).unwrap().pairs, []);
        scene.edit(|edit| in_new_body(edit, Element::Point(reused))).unwrap();
        assert!(matches!(scene.contacts(&Step::new(&START, &end)), Err(Error::Length { found: 6, .. })));
    }
}
