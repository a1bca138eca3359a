//! Draws poses side by side, with a depth buffer on the host.

use std::io::Write;

use glam::{Mat3, Vec2, Vec3, Vec3Swizzles};

use super::model::Model;

const WIDTH: usize = 960;
const HEIGHT: usize = 240;
/// Samples along each side of a pixel.
const SAMPLES: usize = 3;
const MARGIN: f32 = 0.04;

const BACKGROUND: Vec3 = Vec3::ONE;
const BALL: Vec3 = Vec3::new(0.6, 0.62, 0.66);
const SHEET_TOP: Vec3 = Vec3::new(0.2, 0.5, 0.85);
const SHEET_UNDERSIDE: Vec3 = Vec3::new(0.98, 0.65, 0.25);

/// The depth and colour of each sample. The viewer looks down the z axis.
struct Canvas(Vec<(f32, Vec3)>);

pub fn write_png(out: impl Write, model: &Model, poses: &[&[[f32; 3]]]) -> Result<(), png::EncodingError> {
    let mut canvas = Canvas(vec![(f32::MIN, BACKGROUND); WIDTH * HEIGHT * SAMPLES * SAMPLES]);
    for pose in arrange(poses) {
        let mut normals = vec![Vec3::ZERO; pose.len()];
        for triangle in model.triangles() {
            let [a, b, c] = triangle.map(|vertex| pose[vertex as usize]);
            triangle.iter().for_each(|&vertex| normals[vertex as usize] += (b - a).cross(c - a));
        }
        for (triangles, colours) in [(&model.sheet, [SHEET_TOP, SHEET_UNDERSIDE]), (&model.ball, [BALL; 2])] {
            for triangle in triangles {
                let corners = triangle.map(|vertex| pose[vertex as usize]);
                canvas.fill(corners, triangle.map(|vertex| normals[vertex as usize].normalize()), colours);
            }
        }
    }
    let mut encoder = png::Encoder::new(out, WIDTH as u32, HEIGHT as u32);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::High);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&canvas.pixels())?;
    writer.finish()
}

/// Turns the poses toward the viewer, and lines them up to fill the canvas, in units of samples.
fn arrange(poses: &[&[[f32; 3]]]) -> Vec<Vec<Vec3>> {
    let view = Mat3::from_rotation_x(0.25) * Mat3::from_rotation_y(0.45);
    let bounds = |points: &mut dyn Iterator<Item = &Vec3>| {
        points.fold((Vec3::MAX, Vec3::MIN), |(low, high), &point| (low.min(point), high.max(point)))
    };
    let mut left = 0.0;
    let mut placed = Vec::new();
    for pose in poses {
        let turned: Vec<_> = pose.iter().map(|&point| view * Vec3::from(point)).collect();
        let (low, high) = bounds(&mut turned.iter());
        placed.push(turned.iter().map(|point| point + Vec3::X * (left - low.x)).collect::<Vec<_>>());
        left += (high.x - low.x) * (1.0 + 2.0 * MARGIN);
    }
    let (low, high) = bounds(&mut placed.iter().flatten());
    let size = Vec2::new(WIDTH as f32, HEIGHT as f32) * SAMPLES as f32;
    let scale = (1.0 - MARGIN) * (size / (high - low).xy()).min_element();
    for point in placed.iter_mut().flatten() {
        *point = (*point - low.midpoint(high)) * scale + (size / 2.0).extend(0.0);
    }
    placed
}

impl Canvas {
    fn fill(&mut self, [a, b, c]: [Vec3; 3], normals: [Vec3; 3], [front, back]: [Vec3; 2]) {
        let light = Vec3::new(-0.5, 0.6, 0.65).normalize();
        let area = (b - a).xy().perp_dot((c - a).xy());
        let colour = if area > 0.0 { front } else { back };
        let (low, high) = (a.min(b).min(c).as_uvec3(), a.max(b).max(c).as_uvec3());
        for (x, y) in (low.y..=high.y).flat_map(|y| (low.x..=high.x).map(move |x| (x, y))) {
            let sample = Vec2::new(x as f32, y as f32);
            let opposite = |from: Vec3, to: Vec3| (to - from).xy().perp_dot(sample - from.xy());
            let weights = Vec3::new(opposite(b, c), opposite(c, a), opposite(a, b)) / area;
            let depth = weights.dot(Vec3::new(a.z, b.z, c.z));
            let seen = &mut self.0[y as usize * WIDTH * SAMPLES + x as usize];
            if weights.cmpge(Vec3::ZERO).all() && depth > seen.0 {
                let normal = (Mat3::from_cols(normals[0], normals[1], normals[2]) * weights).normalize();
                let lit = 0.5 + 0.5 * area.signum() * normal.dot(light);
                *seen = (depth, colour * (0.25 + 0.85 * lit * lit));
            }
        }
    }

    /// RGB bytes, from the top row down.
    fn pixels(&self) -> Vec<u8> {
        let pixel = |(x, y): (usize, usize)| {
            let sample =
                |i: usize| self.0[((y * SAMPLES + i / SAMPLES) * WIDTH + x) * SAMPLES + i % SAMPLES].1;
            let mean = (0..SAMPLES * SAMPLES).map(sample).sum::<Vec3>() / (SAMPLES * SAMPLES) as f32;
            mean.to_array().map(|channel| (255.0 * channel).round() as u8)
        };
        (0..HEIGHT).rev().flat_map(|y| (0..WIDTH).map(move |x| (x, y))).flat_map(pixel).collect()
    }
}
