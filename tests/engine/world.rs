//! A plain description of bodies and their motion, from which a scene and the oracle's view are both made.

use std::collections::BTreeSet;

use glam::DVec3;
pub use wgccd::testkit::oracle::narrow;
use wgccd::testkit::oracle::{self, Features, PairId, Point};
use wgccd::testkit::random::Random;
use wgccd::testkit::scenes::Sequence;
use wgccd::{BodyOptions, Element, Engine, Scene, Step};

use crate::engine;

/// `BodyOptions`, in a form that the tests can read.
#[derive(Clone, Copy, Debug)]
pub struct Rules {
    pub thickness: f64,
    pub self_collision: bool,
    pub fixed: bool,
    pub groups: u32,
    pub mask: u32,
    pub environment: Option<u32>,
    pub rings: u32,
    pub skip_within: Option<f64>,
    pub boundary_only: bool,
}

pub const PLAIN: Rules = Rules {
    thickness: 0.0,
    self_collision: true,
    fixed: false,
    groups: u32::MAX,
    mask: u32::MAX,
    environment: None,
    rings: 0,
    skip_within: None,
    boundary_only: false,
};

impl Rules {
    pub fn options(self) -> BodyOptions {
        let options = BodyOptions::default()
            .thickness(self.thickness)
            .self_collision(self.self_collision)
            .fixed(self.fixed)
            .groups(self.groups, self.mask)
            .skip_rings(self.rings)
            .skip_within(self.skip_within)
            .boundary_only(self.boundary_only);
        self.environment.map_or(options, |number| options.environment(number))
    }

    pub fn meets(self, other: Self) -> bool {
        self.groups & other.mask != 0
            && other.groups & self.mask != 0
            && self.environment.zip(other.environment).is_none_or(|(a, b)| a == b)
    }
}

#[derive(Clone, Debug)]
pub struct Body {
    pub rules: Rules,
    pub elements: Vec<Element>,
}

#[derive(Clone, Debug, Default)]
pub struct World {
    pub start: Vec<Point>,
    pub end: Vec<Point>,
    /// Each at the place of its `BodyId::index`.
    pub bodies: Vec<Body>,
    pub lips: Vec<[u32; 2]>,
}

impl World {
    /// One body at rest.
    pub fn new(points: Vec<Point>, elements: Vec<Element>) -> Self {
        let bodies = vec![Body { rules: PLAIN, elements }];
        Self { start: points.clone(), end: points, bodies, lips: Vec::new() }
    }

    /// One step of a generated scene.
    pub fn of(sequence: &Sequence, index: usize) -> Self {
        let step = sequence.step(index);
        let mut bodies = vec![Body { rules: PLAIN, elements: Vec::new() }; sequence.bodies().len()];
        sequence
            .elements_at(index)
            .into_iter()
            .for_each(|(body, element)| bodies[body].elements.push(element));
        Self { start: oracle::widen(&step.start), end: oracle::widen(&step.end), bodies, lips: Vec::new() }
    }

    /// Both worlds, with the other's vertices and bodies numbered after these.
    pub fn and(mut self, other: Self) -> Self {
        let first = self.start.len() as u32;
        self.start.extend(other.start);
        self.end.extend(other.end);
        self.bodies.extend(other.bodies.into_iter().map(|Body { rules, elements }| Body {
            rules,
            elements: elements.into_iter().map(|element| element.map(|vertex| first + vertex)).collect(),
        }));
        self
    }

    pub fn into_one_body(self) -> Self {
        Self { bodies: vec![Body { rules: self.bodies[0].rules, elements: self.elements() }], ..self }
    }

    pub fn ruled(mut self, rules: Rules) -> Self {
        self.bodies.iter_mut().for_each(|body| body.rules = rules);
        self
    }

    /// Moves both poses.
    pub fn placed(mut self, place: impl Fn(DVec3) -> DVec3) -> Self {
        self.start.iter_mut().chain(&mut self.end).for_each(|point| *point = place((*point).into()).into());
        self
    }

    /// Moves the end pose.
    pub fn moving(mut self, mut place: impl FnMut(DVec3) -> DVec3) -> Self {
        self.end.iter_mut().for_each(|point| *point = place((*point).into()).into());
        self
    }

    pub fn shaken(self, reach: f64, random: &mut Random) -> Self {
        self.moving(|point| point + DVec3::from(random.point(reach)))
    }

    /// At rest where the step ends, which is how the next one begins.
    pub fn advanced(self) -> Self {
        Self { start: self.end.clone(), ..self }
    }

    /// At rest where the step starts.
    pub fn still(&self) -> Self {
        Self { end: self.start.clone(), ..self.clone() }
    }

    /// At rest where the step is at this time.
    pub fn at(&self, time: f64) -> Self {
        let mut starts = self.start.iter().map(|&start| DVec3::from(start));
        self.clone().moving(|end| starts.next().map_or(end, |start| start + time * (end - start))).advanced()
    }

    /// Rounded to f32, which is then how the engine is given it.
    pub fn single(self) -> Self {
        self.placed(|point| point.as_vec3().as_dvec3())
    }

    pub fn elements(&self) -> Vec<Element> {
        self.bodies.iter().flat_map(|body| &body.elements).copied().collect()
    }

    pub fn scene(&self) -> Scene {
        self.scene_on(engine())
    }

    pub fn scene_on(&self, engine: &Engine) -> Scene {
        let mut scene = Scene::new(engine, &self.start).unwrap();
        for body in &self.bodies {
            scene.add_body(body.elements.iter().copied(), body.rules.options()).unwrap();
        }
        scene.edit(|edit| self.lips.iter().try_for_each(|&[a, b]| edit.ignore_lips(a, b))).unwrap();
        scene
    }

    pub fn motion(&self) -> Motion {
        let [start, end] = [&self.start, &self.end].map(|pose| narrow(pose));
        if oracle::widen(&start) == self.start && oracle::widen(&end) == self.end {
            Motion::Single(start, end)
        } else {
            Motion::Double(self.start.clone(), self.end.clone())
        }
    }

    pub fn features(&self) -> Features {
        let flags = self.bodies.iter().flat_map(|body| vec![body.rules.boundary_only; body.elements.len()]);
        let flags: Vec<bool> = flags.collect();
        Features::with_boundary_only(&self.elements(), |index| flags[index])
    }

    /// The body of each vertex that has one.
    pub fn owners(&self) -> Vec<Option<u32>> {
        let mut owners = vec![None; self.start.len()];
        for (index, body) in self.bodies.iter().enumerate() {
            for &vertex in body.elements.iter().flat_map(Element::vertices) {
                owners[vertex as usize] = Some(index as u32);
            }
        }
        owners
    }

    /// Gives the thickness between two features, or `None` if a filter leaves them out.
    pub fn filter(&self) -> impl Fn(&[u32], &[u32]) -> Option<f64> {
        let (owners, ignored) = (self.owners(), self.ignored());
        move |first, second| {
            let [a, b] = [first, second].map(|feature| owners[feature[0] as usize].unwrap());
            let [one, other] = [a, b].map(|body| self.bodies[body as usize].rules);
            let allowed = if a == b { one.self_collision } else { one.meets(other) };
            let skipped = first.iter().any(|&u| second.iter().any(|&v| ignored.contains(&[u, v])));
            (allowed && !(one.fixed && other.fixed) && !skipped).then_some(one.thickness + other.thickness)
        }
    }

    fn ignored(&self) -> BTreeSet<[u32; 2]> {
        let mut ignored: BTreeSet<_> = self.lips.iter().flat_map(|&[a, b]| [[a, b], [b, a]]).collect();
        for body in self.bodies.iter().filter(|body| body.rules.rings > 0) {
            for &vertex in body.elements.iter().flat_map(Element::vertices).collect::<BTreeSet<_>>() {
                let mut reached = BTreeSet::from([vertex]);
                for _ in 0..body.rules.rings {
                    let corners = body.elements.iter().map(Element::vertices);
                    let touched = corners.filter(|corners| corners.iter().any(|v| reached.contains(v)));
                    reached = touched.flatten().copied().collect();
                }
                ignored.extend(reached.into_iter().map(|other| [vertex, other]));
            }
        }
        ignored
    }

    /// The exact answer. `features` are this world's.
    pub fn truth<'a>(&'a self, features: &'a Features, separation: f64) -> oracle::Step<'a> {
        let thickest = self.bodies.iter().map(|body| body.rules.thickness).fold(0.0, f64::max);
        let filter = self.filter();
        let of_pair = move |id: PairId| {
            let (first, second) = id.features();
            filter(first, second).map(|thickness| separation + thickness)
        };
        oracle::Step::filtered(features, &self.start, &self.end, separation + 2.0 * thickest, of_pair)
    }
}

/// The start and end poses, in f32 if that holds them exactly.
pub enum Motion {
    Single(Vec<[f32; 3]>, Vec<[f32; 3]>),
    Double(Vec<Point>, Vec<Point>),
}

impl Motion {
    pub fn step(&self, separation: f64) -> Step<'_> {
        match self {
            Self::Single(start, end) => Step::new(start, end).separation(separation),
            Self::Double(start, end) => Step::new(start, end).separation(separation),
        }
    }
}
