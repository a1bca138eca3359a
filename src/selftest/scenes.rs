//! The scenes of a self-test.

use super::judge::{SEPARATIONS, Verdict, about, judge_scene};
use crate::testkit::random::Random;
use crate::testkit::stage::Cast;
use crate::testkit::{oracle, scenes};
use crate::{BodyOptions, Element, Engine};

/// Tangles of triangles, and of every kind of element, in f32 and in f64.
pub async fn random(engine: &Engine, seed: u64) -> Verdict<usize> {
    let (mut random, mut total) = (Random::new(seed), 0);
    for round in 0..4 {
        let (is_mixed, is_double) = (round >= 2, round % 2 == 1);
        let count = if is_mixed { 24 } else { 65 };
        let (mut elements, mut start, mut end) = (Vec::new(), Vec::new(), Vec::new());
        for number in 0..count {
            let element = shape(if is_mixed { number } else { 0 }).map(|corner| start.len() as u32 + corner);
            let [centre, drift] = [2.0, 0.7].map(|reach| glam::DVec3::from(random.point(reach)));
            for _ in element.vertices() {
                let from = centre + glam::DVec3::from(random.point(0.5));
                let to = from + drift + glam::DVec3::from(random.point(0.2));
                let [from, to] =
                    [from, to].map(|point| if is_double { point } else { point.as_vec3().as_dvec3() });
                start.push(from.into());
                end.push(to.into());
            }
            elements.push(element);
        }
        let mut cast = Cast::default();
        cast.add_body(elements, BodyOptions::default());
        total += judge_scene(engine, &cast, &start, &end, SEPARATIONS[round % 2])
            .await
            .map_err(|fault| about(format_args!("scene {round}"), fault))?;
    }
    Ok(total)
}

fn shape(number: usize) -> Element {
    match number % 8 {
        0 => Element::Triangle([0, 1, 2]),
        1 => Element::Point(0),
        2 => Element::Segment([0, 1]),
        3 => Element::Quad([0, 1, 2, 3]),
        4 => Element::Tetrahedron([0, 1, 2, 3]),
        5 => Element::Pyramid([0, 1, 2, 3, 4]),
        6 => Element::Prism([0, 1, 2, 3, 4, 5]),
        _ => Element::Hexahedron([0, 1, 2, 3, 4, 5, 6, 7]),
    }
}

/// Connected meshes, on which cones and adjacency come into play.
pub async fn generated(engine: &Engine, seed: u64) -> Verdict<usize> {
    let (mut random, mut total) = (Random::new(seed), 0);
    for (name, size) in [("cloth-ball", 800), ("rods", 400), ("tentacles", 160)] {
        let sequence =
            scenes::by_name(name, Some(size)).ok_or_else(|| format!("there is no scene `{name}`"))?;
        let index = sequence.steps() / 4 + random.below(sequence.steps() / 2);
        let (cast, step) =
            (Cast::of_sequence(&sequence, index, BodyOptions::default()), sequence.step(index));
        let (start, end) = (oracle::widen(&step.start), oracle::widen(&step.end));
        total += judge_scene(engine, &cast, &start, &end, 0.0)
            .await
            .map_err(|fault| about(format_args!("{name}, step {index}"), fault))?;
    }
    Ok(total)
}
