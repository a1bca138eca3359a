//! A small software rasteriser: triangles with a depth buffer, discs, and PNG.

use std::io::{self, Write};
use std::ops::Range;

use glam::{DVec2, DVec3, Vec3};

/// Each pixel of the file is the mean of this many samples each way.
const SAMPLES: usize = 2;
const PIXELS: [usize; 2] = [1200, 900];
const WIDTH: usize = SAMPLES * PIXELS[0];
const HEIGHT: usize = SAMPLES * PIXELS[1];
/// The canvas in samples. Points have x to the right, y down, and z toward the viewer.
pub const SIZE: DVec2 = DVec2::new(WIDTH as f64, HEIGHT as f64);
/// Outlines fade on triangles smaller than this across, in samples, where they would only be noise.
const OUTLINED: f64 = 40.0;

pub struct Canvas {
    colours: Vec<[u8; 3]>,
    depths: Vec<f32>,
}

impl Canvas {
    pub fn new() -> Self {
        Self { colours: vec![[255; 3]; WIDTH * HEIGHT], depths: vec![f32::MIN; WIDTH * HEIGHT] }
    }

    pub fn triangle(&mut self, corners: [DVec3; 3], colour: Vec3) {
        let [a, b, c] = corners.map(DVec3::truncate);
        let (area, sides) = ((b - a).perp_dot(c - a), [(b, c), (c, a), (a, b)]);
        if area == 0.0 {
            return;
        }
        let heights = DVec3::from(sides.map(|(from, to)| area.abs() / from.distance(to)));
        let (low, high) = (a.min(b).min(c), a.max(b).max(c));
        let outline = 1.0 - 0.2 * ((high - low).max_element() / OUTLINED).min(1.0) as f32;
        let depths = DVec3::from(corners.map(|corner| corner.z));
        for (place, point) in samples(low, high) {
            let weights = DVec3::from(sides.map(|(from, to)| (to - from).perp_dot(point - from))) / area;
            if weights.min_element() >= 0.0 {
                let shade = if (weights * heights).min_element() < 0.7 { outline } else { 1.0 };
                self.plot(place, weights.dot(depths), colour * shade);
            }
        }
    }

    /// A line with round ends, or a dot if they coincide.
    pub fn stroke(&mut self, from: DVec3, to: DVec3, radius: f64, colour: Vec3) {
        let (a, b) = (from.truncate(), to.truncate());
        let count = a.distance(b).ceil().clamp(1.0, 4.0 * SIZE.x);
        for step in 0..=count as usize {
            let centre = from.lerp(to, step as f64 / count);
            disc(centre, radius).for_each(|place| self.plot(place, centre.z, colour));
        }
    }

    /// Whether a point lies further than `slack` behind what has been drawn.
    pub fn hides(&self, point: DVec3, slack: f64) -> bool {
        disc(point, 1.0).all(|place| f64::from(self.depths[place]) > point.z + slack)
    }

    /// Paints a disc over everything.
    pub fn mark(&mut self, centre: DVec3, radius: f64, colour: Vec3) {
        disc(centre, radius).for_each(|place| self.colours[place] = bytes(colour));
    }

    pub fn write_png(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut pixels = Vec::with_capacity(3 * PIXELS[0] * PIXELS[1]);
        for band in self.colours.chunks(SAMPLES * WIDTH) {
            for left in (0..WIDTH).step_by(SAMPLES) {
                let block = || band.chunks(WIDTH).flat_map(|row| &row[left..left + SAMPLES]);
                let sum = |channel: usize| block().map(|colour| usize::from(colour[channel])).sum::<usize>();
                pixels.extend([0, 1, 2].map(|channel| (sum(channel) / SAMPLES.pow(2)) as u8));
            }
        }
        let mut encoder = png::Encoder::new(out, PIXELS[0] as u32, PIXELS[1] as u32);
        encoder.set_color(png::ColorType::Rgb);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&pixels)?;
        Ok(writer.finish()?)
    }

    fn plot(&mut self, place: usize, depth: f64, colour: Vec3) {
        if depth as f32 > self.depths[place] {
            (self.depths[place], self.colours[place]) = (depth as f32, bytes(colour));
        }
    }
}

fn bytes(colour: Vec3) -> [u8; 3] {
    colour.to_array().map(|channel| (channel * 255.0) as u8)
}

/// The place and centre of each sample within a box.
fn samples(low: DVec2, high: DVec2) -> impl Iterator<Item = (usize, DVec2)> {
    let span = |low: f64, high: f64, size: usize| -> Range<usize> {
        low.round() as usize..(high.round() as usize).min(size)
    };
    span(low.y, high.y, HEIGHT).flat_map(move |y| {
        span(low.x, high.x, WIDTH).map(move |x| (y * WIDTH + x, DVec2::new(x as f64, y as f64) + 0.5))
    })
}

fn disc(centre: DVec3, radius: f64) -> impl Iterator<Item = usize> {
    let centre = centre.truncate();
    samples(centre - radius, centre + radius)
        .filter(move |(_, point)| point.distance(centre) <= radius)
        .map(|(place, _)| place)
}
