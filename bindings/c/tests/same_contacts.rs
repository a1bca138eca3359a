//! Asks the crate itself about the scene of the C and C++ examples, and writes the contacts as C has them:
//! `same_contacts SINGLE DOUBLE`. It uses none of the binding's code.

use std::error::Error;

use wgccd::{BodyOptions, Contact, Element, Engine, Position, Scene, Status, Step};

const SIDE: u32 = 9;
const SHEET: u32 = SIDE * SIDE;

/// A slanted sheet that falls by `drop`, over a tetrahedron.
fn pose(drop: f64) -> Vec<[f64; 3]> {
    let sheet = (0..SHEET).map(|vertex| {
        let [x, y] = [vertex % SIDE, vertex / SIDE].map(|place| f64::from(place) / 4.0 - 1.0);
        [x, y, 1.25 + x / 16.0 - drop]
    });
    sheet.chain([[-0.5, -0.5, 0.0], [0.75, -0.25, 0.0], [0.0, 0.75, 0.0], [0.0625, 0.03125, 1.0]]).collect()
}

fn bytes_of(contact: &Contact) -> Vec<u8> {
    let mut words = vec![contact.kind as u32, u32::from(contact.status == Status::Unresolved)];
    words.extend(contact.vertices);
    // These are the first bodies to have their indices.
    words.extend(contact.bodies.iter().flat_map(|body| [body.index(), 1]));
    let mut bytes: Vec<u8> = words.iter().flat_map(|word| word.to_ne_bytes()).collect();
    bytes.extend(contact.time.to_ne_bytes());
    let numbers = contact.weights.iter().chain(&contact.normal).chain([&contact.distance]);
    bytes.extend(numbers.flat_map(|number| number.to_ne_bytes()));
    bytes
}

fn contacts<P: Position>(
    engine: &Engine,
    [start, end]: [Vec<P>; 2],
    precise: bool,
) -> wgccd::Result<Vec<u8>> {
    let corners = (0..SHEET - SIDE).filter(|vertex| vertex % SIDE < SIDE - 1);
    let sheet = corners.flat_map(|a| [[a, a + 1, a + SIDE + 1], [a, a + SIDE + 1, a + SIDE]]);
    let solid = Element::Tetrahedron([SHEET, SHEET + 1, SHEET + 2, SHEET + 3]);
    let mut scene = Scene::new(engine, &start)?;
    scene.add_body(sheet.map(Element::Triangle), BodyOptions::default())?;
    scene.add_body([solid], BodyOptions::default().fixed(true))?;
    let pairs = scene.contacts(&Step::new(&start, &end).precise(precise))?.pairs;
    assert!(pairs.len() > 20, "too few contacts to compare");
    Ok(pairs.iter().flat_map(bytes_of).collect())
}

fn main() -> Result<(), Box<dyn Error>> {
    let paths: Vec<_> = std::env::args_os().skip(1).collect();
    let [single, double] = &paths[..] else { return Err("expected the paths of two files to write".into()) };
    let (engine, poses) = (Engine::new()?, [0.0, 1.5].map(pose));
    let narrowed = poses.clone().map(|pose| pose.iter().map(|point| point.map(|x| x as f32)).collect());
    std::fs::write(single, contacts::<[f32; 3]>(&engine, narrowed, false)?)?;
    std::fs::write(double, contacts(&engine, poses, true)?)?;
    Ok(())
}
