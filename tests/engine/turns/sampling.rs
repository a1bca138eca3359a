//! Turning worlds, and their answers from dense sampling in f64. It shares no logic with the engine.

use glam::{DQuat, DVec3};
use wgccd::testkit::oracle::{Kind, PairId, Point};
use wgccd::{BodyId, Contact, Status, Turn};

use crate::world::World;

/// Sampling takes a pair that is this close for a contact.
const TOUCHING: f64 = 1e-8;

#[derive(Clone, Debug)]
pub struct Turning {
    pub world: World,
    pub turns: Vec<Turn>,
}

pub fn body(index: usize) -> BodyId {
    BodyId::from_bits(index as u64)
}

fn turned(turn: &Turn, point: DVec3, time: f64) -> DVec3 {
    let centre = DVec3::from(turn.centre);
    centre + DQuat::from_scaled_axis(time * DVec3::from(turn.rotation)) * (point - centre)
}

impl Turning {
    /// What the world's own step does is added to the turns.
    pub fn new(mut world: World, turns: Vec<Turn>) -> Self {
        for (vertex, owner) in world.owners().into_iter().enumerate() {
            if let Some(turn) = turns.iter().find(|turn| Some(turn.body.index()) == owner) {
                let [start, end] = [world.start[vertex], world.end[vertex]].map(DVec3::from);
                world.end[vertex] = (turned(turn, start, 1.0) + (end - start)).into();
            }
        }
        Self { world, turns }
    }

    pub fn single(self) -> Self {
        Self { world: self.world.single(), ..self }
    }

    /// Each vertex's place at any time, and the most that its speed can be.
    fn paths(&self) -> Vec<(impl Fn(f64) -> DVec3, f64)> {
        let path = |(vertex, owner): (usize, Option<u32>)| {
            let turn = self.turns.iter().find(|turn| Some(turn.body.index()) == owner).copied();
            let turn = turn.unwrap_or(Turn::new(body(0), [0.0; 3], [0.0; 3]));
            let start = DVec3::from(self.world.start[vertex]);
            let rest = DVec3::from(self.world.end[vertex]) - turned(&turn, start, 1.0);
            let speed =
                DVec3::from(turn.rotation).cross(start - DVec3::from(turn.centre)).length() + rest.length();
            (move |time: f64| turned(&turn, start, time) + time * rest, speed)
        };
        self.world.owners().into_iter().enumerate().map(path).collect()
    }

    pub fn pose(&self, time: f64) -> Vec<Point> {
        self.paths().iter().map(|(place, _)| place(time).into()).collect()
    }

    /// Every pair that no filter leaves out, with its thickness.
    pub fn pairs(&self) -> Vec<(PairId, f64)> {
        let (features, filter) = (self.world.features(), self.world.filter());
        let mut all = Vec::new();
        for &v in &features.vertices {
            all.extend(features.faces.iter().map(|&[a, b, c]| PairId::new(Kind::VertexFace, [v, a, b, c])));
            all.extend(features.edges.iter().map(|&[a, b]| PairId::new(Kind::VertexEdge, [v, a, b, b])));
            all.extend(features.vertices.iter().map(|&a| PairId::new(Kind::VertexVertex, [v, a, a, a])));
        }
        for &[a, b] in &features.edges {
            all.extend(features.edges.iter().map(|&[c, d]| PairId::new(Kind::EdgeEdge, [a, b, c, d])));
        }
        all.retain(|&id| features.has_pair(id));
        all.sort();
        all.dedup();
        all.into_iter().filter_map(|id| Some((id, filter(id.features().0, id.features().1)?))).collect()
    }

    /// Each pair that touches, with its time. Samples are so dense that no pair can close its gap between two.
    pub fn sampled(&self, separation: f64) -> Vec<(PairId, f64)> {
        self.sampled_among(self.pairs(), separation)
    }

    pub fn sampled_among(&self, pairs: Vec<(PairId, f64)>, separation: f64) -> Vec<(PairId, f64)> {
        let paths = self.paths();
        let first_time = |(id, thickness): (PairId, f64)| {
            let speed = |feature: &[u32]| feature.iter().map(|&v| paths[v as usize].1).fold(0.0, f64::max);
            let (speed, mut time) = (speed(id.features().0) + speed(id.features().1), 0.0);
            while time <= 1.0 {
                let gap = distance(id.kind, id.vertices.map(|v| paths[v as usize].0(time)))
                    - separation
                    - thickness;
                if gap <= TOUCHING {
                    return Some((id, time));
                }
                time += gap / speed;
            }
            None
        };
        pairs.into_iter().filter_map(first_time).collect()
    }

    /// The contacts are those of sampling, and each is where it says at its time.
    #[track_caller]
    pub fn judge(&self, contacts: &[Contact], separation: f64) {
        let (expected, filter) = (self.sampled(separation), self.world.filter());
        let ids: Vec<_> = contacts.iter().map(|pair| PairId::new(pair.kind.into(), pair.vertices)).collect();
        assert_eq!(ids, expected.iter().map(|&(id, _)| id).collect::<Vec<_>>());
        for (contact, (id, time)) in contacts.iter().zip(expected) {
            assert!(
                contact.status == Status::Contact && (contact.time - time).abs() < 1e-4,
                "{contact:?}, not {time}"
            );
            let pose = self.pose(contact.time);
            let corners = id.vertices.map(|vertex| DVec3::from(pose[vertex as usize]));
            let apart = distance(id.kind, corners);
            let gap = apart - separation - filter(id.features().0, id.features().1).unwrap();
            assert!(gap > -1e-12 || contact.time == 0.0, "{contact:?} is late by {gap}");
            if self.turns.iter().any(|turn| contact.bodies.contains(&turn.body)) {
                let side = |k: usize| if k < id.kind.first_count() { 1.0 } else { -1.0 };
                let between: DVec3 =
                    (0..4).map(|k| side(k) * f64::from(contact.weights[k]) * corners[k]).sum();
                let described = f64::from(contact.distance) * glam::Vec3::from(contact.normal).as_dvec3();
                assert!(gap < 1e-9 && between.distance(described) < 1e-5, "{contact:?}: {gap}, {between}");
            }
        }
    }

    /// The least that any pair is beyond its separation in a pose.
    pub fn least_gap(&self, pose: &[Point], separation: f64) -> f64 {
        let gap = |(id, thickness): (PairId, f64)| {
            distance(id.kind, id.vertices.map(|v| pose[v as usize].into())) - separation - thickness
        };
        self.pairs().into_iter().map(gap).fold(f64::INFINITY, f64::min)
    }
}

fn to_segment(point: DVec3, a: DVec3, b: DVec3) -> f64 {
    let share = if a == b { 0.0 } else { (point - a).dot(b - a) / a.distance_squared(b) };
    point.distance(a.lerp(b, share.clamp(0.0, 1.0)))
}

fn distance(kind: Kind, [p, a, b, c]: [DVec3; 4]) -> f64 {
    let (normal, is_inside, borders) = if kind == Kind::EdgeEdge {
        let normal = (a - p).cross(c - b);
        let parts = |from: DVec3, to: DVec3, x: DVec3, y: DVec3| {
            let across = normal.cross(to - from);
            across.dot(x - from) * across.dot(y - from) < 0.0
        };
        let borders =
            to_segment(p, b, c).min(to_segment(a, b, c)).min(to_segment(b, p, a)).min(to_segment(c, p, a));
        (normal, parts(p, a, b, c) && parts(b, c, p, a), borders)
    } else {
        let (normal, sides) = ((b - a).cross(c - a), [(a, b), (b, c), (c, a)]);
        let borders = sides.iter().map(|&(from, to)| to_segment(p, from, to)).fold(f64::INFINITY, f64::min);
        (normal, sides.iter().all(|&(from, to)| (to - from).cross(p - from).dot(normal) > 0.0), borders)
    };
    if is_inside { (p - b).dot(normal.normalize()).abs() } else { borders }
}
