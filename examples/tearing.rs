//! Tears a strip along its middle, a vertex at a time, then claps the two halves together.
//!
//! ```sh
//! cargo run --release --example tearing
//! ```

use wgccd::{BodyOptions, Element, Engine, Feature, Scene, Step};

/// The strip has three rows of this many vertices, at y = -1, 0 and 1.
const LENGTH: u32 = 8;
/// How far a torn half moves away from the middle in a step.
const PULL: f32 = 0.04;
/// Lips that are further apart than this collide again.
const PARTED: f64 = 0.1;

fn main() -> wgccd::Result<()> {
    let mut positions: Vec<[f32; 3]> = (0..3 * LENGTH)
        .map(|vertex| [(vertex % LENGTH) as f32, (vertex / LENGTH) as f32 - 1.0, 0.0])
        .collect();
    let cells = (0..2 * LENGTH).filter(|vertex| vertex % LENGTH + 1 < LENGTH);
    let triangles = cells.flat_map(|v| [[v, v + 1, v + LENGTH + 1], [v, v + LENGTH + 1, v + LENGTH]]);
    let mut scene = Scene::new(&Engine::new()?, &positions)?;
    let strip = scene.add_body(triangles.map(Element::Triangle), BodyOptions::default())?;

    let is_in_upper_half =
        |element: Element| element.vertices().iter().any(|vertex| (2 * LENGTH..3 * LENGTH).contains(vertex));
    // Each vertex that the tear has passed, and the way that it is pulled.
    let mut pulled = Vec::new();
    for vertex in LENGTH..2 * LENGTH {
        let copy = positions.len() as u32;
        let mut upper = scene.elements_with(Feature::Vertex(vertex));
        upper.retain(|&id| scene.element(id).is_ok_and(|(_, element)| is_in_upper_half(element)));
        scene.edit(|edit| {
            edit.split_vertex(vertex, copy, &upper)?;
            // The two start out touching, which would make the safe step 0 for ever.
            edit.ignore_lips(vertex, copy)
        })?;
        pulled.extend([(vertex - LENGTH, -PULL), (vertex, -PULL), (copy, PULL), (vertex + LENGTH, PULL)]);

        // `positions` lacks the copy, which therefore starts where its parent does.
        let mut end = [&positions[..], &[positions[vertex as usize]]].concat();
        pulled.iter().for_each(|&(vertex, pull)| end[vertex as usize][1] += pull);
        let fraction = scene.safe_step(&Step::new(&positions, &end))?.fraction;
        positions = end;
        let ignored = scene.release_parted(&positions, PARTED)?;
        println!("split vertex {vertex}: safe step {fraction}, pairs of lips still ignored: {ignored}");
        assert_eq!(fraction, 1.0);
    }

    let mut upper = scene.elements(strip)?;
    upper.retain(|&id| scene.element(id).is_ok_and(|(_, element)| is_in_upper_half(element)));
    // The halves share no vertex by now, so none needs a new number.
    let piece = scene.edit(|edit| edit.split_body(strip, &upper, |vertex| vertex))?;

    let mut end = positions.clone();
    pulled.iter().for_each(|&(vertex, pull)| end[vertex as usize][1] -= 5.0 * pull);
    let contacts = scene.contacts(&Step::new(&positions, &end))?;
    let between = contacts.pairs.iter().filter(|contact| contact.bodies.contains(&piece)).count();
    let time = contacts.first_time().unwrap_or(1.0);
    println!("pushed back together, the halves have {between} contacts, the first at time {time:.3}");
    assert!(between > 0);
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
