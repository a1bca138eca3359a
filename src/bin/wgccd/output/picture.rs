//! `--picture`: the bodies in one pose, with marks where they meet.

use clap::ValueEnum;
use glam::{DMat3, DVec3, Vec3};
use wgccd::Element;
use wgccd::testkit::faces;
use wgccd::testkit::stage::Cast;

use super::pieces::{Pieces, is_obstacle};
use super::raster::{Canvas, SIZE};
use crate::poses::Poses;

const IN_VIEW: Vec3 = Vec3::new(0.86, 0.05, 0.10);
const HIDDEN: Vec3 = Vec3::new(1.0, 0.68, 0.15);
/// The share of the picture's width or height that the bodies fill.
const FILL: f64 = 0.9;
/// Radians above the horizon.
const ELEVATION: f64 = 0.45;

#[derive(Clone, Copy, ValueEnum)]
pub enum Axis {
    X,
    Y,
    Z,
}

/// What to draw.
pub struct Picture {
    cast: Cast,
    positions: Vec<DVec3>,
    pub marks: Vec<DVec3>,
}

impl Picture {
    /// The bodies at the end of a step.
    pub fn new(cast: Cast, poses: &Poses, marks: Vec<DVec3>) -> Self {
        let positions = (0..poses.vertex_count() as u32).map(|vertex| poses.at(vertex, 1.0)).collect();
        Self { cast, positions, marks }
    }

    pub fn draw(&self, up: Axis) -> Canvas {
        let project = self.framing(self.best_view(up));
        let points: Vec<_> = self.positions.iter().map(|&point| project(point)).collect();
        let at = |vertex: u32| points[vertex as usize];
        let pieces = Pieces::new(&self.cast, points.len());
        let light = DVec3::new(-0.35, -0.55, 0.76);
        let mut canvas = Canvas::new();
        for &(_, element) in &self.cast.elements {
            let colour = pieces.colour(element.vertices()[0]);
            match element {
                Element::Point(vertex) => canvas.stroke(at(vertex), at(vertex), 5.0, 0.6 * colour),
                Element::Segment([a, b]) => canvas.stroke(at(a), at(b), 2.5, 0.6 * colour),
                _ => {}
            }
            for [a, b, c] in triangles(&element).map(|corners| corners.map(at)) {
                let lit = (b - a).cross(c - a).normalize_or_zero().dot(light).abs() as f32;
                canvas.triangle([a, b, c], colour * (0.45 + 0.55 * lit));
            }
        }
        // Marks shrink as they multiply, so that the surface still shows.
        let radius = (150.0 / (self.marks.len() as f64).sqrt()).clamp(1.5, 11.0);
        let marks = self.marks.iter().map(|&mark| project(mark));
        let (hidden, in_view): (Vec<_>, Vec<_>) = marks.partition(|&mark| canvas.hides(mark, SIZE.y / 100.0));
        hidden.into_iter().for_each(|mark| canvas.mark(mark, 0.7 * radius, HIDDEN));
        in_view.into_iter().for_each(|mark| canvas.mark(mark, radius, IN_VIEW));
        canvas
    }

    /// The elements to frame. An obstacle, such as a wide floor, may run out of the picture.
    fn subject(&self) -> impl Iterator<Item = &Element> {
        self.cast
            .elements
            .iter()
            .filter(|(body, _)| !is_obstacle(&self.cast, *body))
            .map(|(_, element)| element)
    }

    /// Of four oblique views from above, the rotation for the one that faces the most surface.
    fn best_view(&self, up: Axis) -> DMat3 {
        let [ahead, side, up] = [1, 2, 0].map(|offset| DVec3::AXES[(up as usize + offset) % 3]);
        let eyes = [-1.1, -0.45, 1.1, 0.45].map(|azimuth: f64| {
            (ahead * azimuth.cos() + side * azimuth.sin()) * ELEVATION.cos() + up * ELEVATION.sin()
        });
        let mut views = eyes.map(|eye| (eye, 0.0));
        for corners in self.subject().flat_map(triangles) {
            let [a, b, c] = corners.map(|vertex| self.positions[vertex as usize]);
            views.iter_mut().for_each(|(eye, area)| *area += (b - a).cross(c - a).dot(*eye).abs());
        }
        let (eye, _) =
            views.into_iter().fold(views[0], |best, view| if view.1 > best.1 { view } else { best });
        let right = up.cross(eye).normalize();
        DMat3::from_cols(right, right.cross(eye), eye).transpose()
    }

    /// From the scene to the canvas, with the subject in the middle.
    fn framing(&self, view: DMat3) -> impl Fn(DVec3) -> DVec3 + use<> {
        let points =
            self.subject().flat_map(Element::vertices).map(|&vertex| view * self.positions[vertex as usize]);
        let (low, high) =
            points.fold((DVec3::MAX, DVec3::MIN), |(low, high), point| (low.min(point), high.max(point)));
        let scale = FILL * (SIZE / (high - low).truncate()).min_element();
        let scale = if scale.is_normal() && scale > 0.0 { scale } else { 1.0 };
        move |point| (view * point - (low + high) / 2.0) * scale + (SIZE / 2.0).extend(0.0)
    }
}

fn triangles(element: &Element) -> impl Iterator<Item = [u32; 3]> {
    faces(element).filter(|_| element.vertices().len() > 2)
}
