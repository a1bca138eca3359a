//! Flat patches that touch themselves. Each gets past all but one guard of `test_contours` or `test_rings`.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};
use wgccd::Element;
use wgccd::testkit::random::Random;

use crate::samples::Sample;

/// A jittered grid of unit cells at rest in z = 0, numbered row by row.
fn grid(columns: u32, rows: u32, random: &mut Random) -> Sample {
    let width = columns + 1;
    let mut jitter = |at: u32| f64::from(at) + random.range(-0.02, 0.02);
    let start: Vec<_> =
        (0..width * (rows + 1)).map(|i| [jitter(i % width), jitter(i / width), 0.0]).collect();
    let cells = (0..width * rows).filter(|i| i % width != columns);
    let halves = |i| [[i, i + 1, i + width + 1], [i, i + width + 1, i + width]].map(Element::Triangle);
    Sample { bodies: vec![cells.flat_map(halves).collect()], end: start.clone(), start, separation: 0.0 }
}

/// The first vertex of a slit's right lip.
const MOUTH: usize = 15 * 13;

/// A grid that is slit `depth` cells up from vertex 5, with its right lip `width` from the left one.
fn slit(depth: u32, width: f64, random: &mut Random) -> Sample {
    let mut sheet = grid(14, 12, random);
    for left in (0..depth).map(|row| 15 * row + 5) {
        let (right, [x, y, z]) = (sheet.start.len() as u32, sheet.start[left as usize]);
        sheet.start.push([x + width, y, z]);
        for element in &mut sheet.bodies[0] {
            let is_right = element.vertices().iter().any(|&vertex| vertex < MOUTH as u32 && vertex % 15 == 6);
            *element = element.map(|vertex| if is_right && vertex == left { right } else { vertex });
        }
    }
    Sample { end: sheet.start.clone(), ..sheet }
}

/// At rest with one triangle turned over, so that the normals cancel but for their rounding.
pub fn flipped(random: &mut Random) -> Sample {
    let mut sheet = grid(8, 8, random);
    sheet.start[40] = [4.65, 3.35, 0.0];
    Sample { end: sheet.start.clone(), ..sheet }
}

/// The lips of a short slit slide over each other.
pub fn crossing_teeth(random: &mut Random) -> Sample {
    let mut sheet = slit(1, 0.3, random);
    sheet.end[MOUTH][0] -= 0.5;
    sheet
}

/// They are at rest, within the separation.
pub fn close_teeth(random: &mut Random) -> Sample {
    Sample { separation: 0.1, ..slit(1, 0.05, random) }
}

/// One lip's end lies so nearly on the other lip that rounding decides on which side.
pub fn grazing_teeth(random: &mut Random) -> Sample {
    let mut sheet = slit(1, 0.0, random).rounded();
    sheet.start[MOUTH] =
        DVec3::from(sheet.start[5]).lerp(sheet.start[20].into(), random.range(0.1, 0.6)).into();
    Sample { end: sheet.start.clone(), ..sheet }
}

/// A deep slit closes only at its mouth, whose sides are far apart along the contour.
pub fn crossing_flaps(random: &mut Random) -> Sample {
    let mut sheet = slit(9, 0.3, random);
    sheet.end[MOUTH][0] -= 0.5;
    sheet
}

/// A disc that goes twice around its centre, whose second turn sinks through its first.
pub fn double_disc(random: &mut Random) -> Sample {
    const SPOKES: u32 = 120;
    let phase = random.range(0.0, TAU);
    let pose = |lift: f64| {
        let rim = (0..SPOKES).map(|spoke| {
            let angle = TAU * f64::from(spoke) / f64::from(SPOKES);
            let point = DVec2::from_angle(phase + 2.0 * angle) * (1.0 + 0.05 * angle.sin());
            point.extend(lift * angle.cos()).into()
        });
        rim.chain([[0.0; 3]]).collect()
    };
    let fan = (0..SPOKES).map(|spoke| Element::Triangle([SPOKES, spoke, (spoke + 1) % SPOKES]));
    Sample { bodies: vec![fan.collect()], start: pose(0.01), end: pose(-0.01), separation: 0.0 }
}

/// A spike so tall that the tree parts it from the sheet, where it leaves a hole for fillers to mend.
pub fn spiked(random: &mut Random) -> Sample {
    let mut sheet = grid(40, 20, random);
    for vertex in [8 * 41 + 8, 8 * 41 + 9, 9 * 41 + 9] {
        (sheet.start[vertex][2], sheet.end[vertex][2]) = (256.0, 256.0);
    }
    sheet
}

/// A vertex of that hole's rim runs across it, which turns over only fillers.
pub fn closing_hole(random: &mut Random) -> Sample {
    let mut sheet = spiked(random);
    sheet.end[7 * 41 + 8] = [8.3, 10.4, 0.0];
    sheet
}

/// Triangles around the last vertex, at rest in z = 0, whose spokes go round so many times.
pub fn ring(spokes: u32, turns: f64, random: &mut Random) -> Sample {
    let (phase, centre) = (random.range(0.0, TAU), DVec3::from(random.point(1.0)).with_z(0.0));
    let angle = |spoke| phase + TAU * turns * f64::from(spoke) / f64::from(spokes);
    let tips = (0..spokes).map(|spoke| centre + DVec2::from_angle(angle(spoke)).extend(0.0));
    let start: Vec<_> = tips.chain([centre]).map(Into::into).collect();
    let fan = (0..spokes).map(|spoke| Element::Triangle([spokes, spoke, (spoke + 1) % spokes]));
    Sample { bodies: vec![fan.collect()], end: start.clone(), start, separation: 0.0 }
}

/// A neighbour swings across the next spoke.
pub fn folding_ring(random: &mut Random) -> Sample {
    let mut sample = ring(6, 1.0, random);
    sample.end[0] =
        ([1, 2, 6].map(|vertex| DVec3::from(sample.start[vertex])).iter().sum::<DVec3>() / 3.0).into();
    sample
}

/// It lies so nearly on that spoke that rounding decides on which side.
pub fn grazing_ring(random: &mut Random) -> Sample {
    let mut sample = ring(6, 1.0, random).rounded();
    sample.start[0] =
        DVec3::from(sample.start[6]).lerp(sample.start[1].into(), random.range(0.1, 0.9)).into();
    Sample { end: sample.start.clone(), ..sample }
}

/// Any of the small ones, or a slit that stays open, at about unit size.
pub fn any(random: &mut Random) -> Sample {
    let open = |random: &mut Random| slit(1, 0.3, random);
    let makers =
        [flipped, crossing_teeth, close_teeth, grazing_teeth, crossing_flaps, double_disc, open, open];
    let makers = [&makers[..], &[folding_ring, grazing_ring]].concat();
    makers[random.below(makers.len())](random).placed(0.125, 0.0)
}
