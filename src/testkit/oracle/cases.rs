//! Pairs that break collision engines: a fixed list with known times, and seeded families.

use std::array::from_fn;

use glam::{DQuat, DVec3};

use super::features::Kind;
use super::features::Kind::{EdgeEdge, VertexEdge, VertexFace, VertexVertex};
use super::pair::Pair;
use super::point::Point;
use crate::testkit::random::Random;

/// A pair whose coordinates are f32 values, and its exact time of first contact.
#[derive(Clone, Debug)]
pub struct Case {
    pub name: String,
    pub pair: Pair,
    pub time: Option<f64>,
}

/// The hard cases, each in one spelling.
pub fn hard() -> Vec<Case> {
    let case = |name: &str, pair, time| Case { name: name.into(), pair, time };
    let [o, x, y] = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
    let w = [-1.0, 0.0, 0.0];
    let on_face = |from, to, h| Pair::new(VertexFace, [from, o, x, y], [to, o, x, y], h);
    let on_edge =
        |[a, b]: [Point; 2], [c, d]: [Point; 2], h| Pair::new(EdgeEdge, [w, x, a, b], [w, x, c, d], h);
    let above = |height| [0.25, 0.25, height];
    let along = |height| [[0.25, height, 0.0], [0.75, height, 0.0]];
    let across = |height| [[0.0, -1.0, height], [0.0, 1.0, height]];
    let on_y = |near: f64| [[0.0, near, 0.0], [0.0, near + 1.0, 0.0]];
    let on_x = |near: f64| [[near, 0.0, 0.0], [near + 1.0, 0.0, 0.0]];
    let on_line = |z| [[0.5, 0.0, z], o, x, [2.0, 0.0, 0.0]];
    let lifted = [above(0.0), [0.0, 0.0, 1.0], [1.0, 0.0, 1.0], [0.0, 1.0, 1.0]];
    // Where this edge passes over the fixed one, its height is (t − 1/2)².
    let turning_back =
        on_edge([[0.0, -0.5, 0.5], [0.0, 1.5, -0.5]], [[0.0, -1.5, -0.5], [0.0, 0.5, 0.5]], 0.0);
    let spread = [above(1.0), w, x, y];
    let mirrored = spread.map(|point| point.map(|value| -value));
    let on_rod = |height| [[0.25, height, 0.0], w, x, x];
    let passing = |offset| [[offset, 0.375, 0.0], o, o, o];
    let mut cases = vec![
        case("coplanar edges", on_edge(on_y(1.0), on_y(-3.0), 0.0), Some(0.25)),
        case("coplanar vertex", on_face([-1.0, 0.25, 0.0], [3.0, 0.25, 0.0], 0.0), Some(0.25)),
        case("parallel edges", on_edge(along(1.0), along(-1.0), 0.0), Some(0.5)),
        case("parallel edges with a separation", on_edge(along(1.0), along(-1.0), 0.25), Some(0.375)),
        case("collinear edges", on_edge(on_x(2.0), on_x(-2.0), 0.0), Some(0.25)),
        case("zero-area face", Pair::new(VertexFace, on_line(1.0), on_line(-1.0), 0.0), Some(0.5)),
        case("zero-length edge", on_edge([y, y], [[0.0, -1.0, 0.0]; 2], 0.0), Some(0.5)),
        case("opposite motions", Pair::new(VertexFace, [above(1.0), o, x, y], lifted, 0.0), Some(0.5)),
        case(
            "at rest inside the separation",
            on_face(above(power(-11)), above(power(-11)), power(-10)),
            Some(0.0),
        ),
        case("face with a separation", on_face(above(1.0), above(-1.0), 0.5), Some(0.25)),
        case("crossed edges with a separation", on_edge(across(1.0), across(-1.0), 0.5), Some(0.25)),
        case("double root", turning_back, Some(0.5)),
        case("through a corner", on_face([1.0, 0.0, 1.0], [1.0, 0.0, -1.0], 0.0), Some(0.5)),
        case("touching at the start", on_face(above(0.0), above(1.0), 0.0), Some(0.0)),
        case("touching at the end", on_face(above(1.0), above(0.0), 0.0), Some(1.0)),
        case("stopping short", on_face(above(1.0), above(power(-10)), 0.0), None),
        case("unwelded seam, vertex", on_face(x, x, 0.0), Some(0.0)),
        case("unwelded seam, edge", on_edge([w, x], [w, x], 0.0), Some(0.0)),
        case("face into one point", Pair::new(VertexFace, spread, mirrored, 0.0), Some(0.5)),
        case("edges into one point", Pair::new(EdgeEdge, spread, mirrored, 0.0), Some(0.5)),
        case("particle through a rod", Pair::new(VertexEdge, on_rod(1.0), on_rod(-1.0), 0.0), Some(0.5)),
        case("particles meeting", Pair::new(VertexVertex, passing(-1.0), passing(1.0), 0.625), Some(0.25)),
        case("particles grazing", Pair::new(VertexVertex, passing(-1.0), passing(1.0), 0.375), Some(0.5)),
    ];
    cases.extend((10..=16).map(|bits| {
        let pair = on_face([0.125, 0.125, power(-bits)], [0.5, 0.25, power(-bits)], 0.0);
        case(&format!("sliding at 2^-{bits}"), pair, None)
    }));
    cases
}

/// Every hard case in all its variants.
pub fn multiplied() -> Vec<Case> {
    hard().iter().flat_map(Case::variants).collect()
}

impl Case {
    /// The case under every order of its vertices and of the axes, and far away and in other units where
    /// f32 holds that exactly. All have the same time.
    pub fn variants(&self) -> Vec<Self> {
        const AXES: [[usize; 3]; 6] = [[0, 1, 2], [1, 2, 0], [2, 0, 1], [0, 2, 1], [2, 1, 0], [1, 0, 2]];
        let orders: Vec<[usize; 4]> = match self.pair.kind {
            VertexFace => AXES.iter().map(|[a, b, c]| [0, a + 1, b + 1, c + 1]).collect(),
            EdgeEdge => [[0, 1, 2, 3], [1, 0, 2, 3], [0, 1, 3, 2], [1, 0, 3, 2]]
                .into_iter()
                .flat_map(|[a, b, c, d]| [[a, b, c, d], [c, d, a, b]])
                .collect(),
            VertexEdge => vec![[0, 1, 2, 2], [0, 2, 1, 1]],
            VertexVertex => vec![[0, 1, 1, 1], [1, 0, 0, 0]],
        };
        let placements =
            [(0.0, 1.0), (power(10), 1.0), (power(20), 1.0), (0.0, power(-20)), (0.0, power(20))];
        let mut variants = Vec::new();
        for (shift, scale) in placements {
            for (order, axes) in orders.iter().flat_map(|order| AXES.map(|axes| (order, axes))) {
                let pose = |pose: [Point; 4]| order.map(|k| axes.map(|i| pose[k][i] * scale + shift));
                let Pair { kind, start, end, separation } = self.pair;
                let pair = Pair::new(kind, pose(start), pose(end), separation * scale);
                if pair == rounded(pair) {
                    let name =
                        format!("{}, vertices {order:?}, axes {axes:?}, × {scale} + {shift}", self.name);
                    variants.push(Self { name, pair, time: self.time });
                }
            }
        }
        variants
    }
}

/// A kind of generated motion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Anywhere in a cube.
    Random,
    /// In one plane throughout: exactly if that is a coordinate plane, and otherwise but for rounding.
    Coplanar,
    /// Close to one line: near-parallel edges and sliver faces.
    NearParallel,
    /// Sliding past each other, a hair inside or outside the separation.
    Grazing,
    /// On a small lattice, where every kind of exact coincidence is common.
    Lattice,
}

impl Family {
    pub const ALL: [Self; 5] =
        [Self::Random, Self::Coplanar, Self::NearParallel, Self::Grazing, Self::Lattice];

    /// A pair of about unit size with f64 coordinates. See [`rounded`] for f32.
    pub fn pair(self, kind: Kind, separation: f64, random: &mut Random) -> Pair {
        let hair = power(-(4 + random.below(24) as i32));
        let mut poses: [[Point; 4]; 2] = from_fn(|_| {
            from_fn(|k| {
                let [x, y, z] = random.point(1.0);
                let lift = if k < kind.first_count() { separation } else { 0.0 };
                match self {
                    Self::Random => [x, y, z],
                    Self::Coplanar => [x, y, 0.0],
                    Self::NearParallel => [x, y * hair, z * hair + lift],
                    Self::Grazing if k < kind.first_count() => [x, y, lift + (z + 0.5) * hair],
                    Self::Grazing => [x, y, 0.0],
                    Self::Lattice => [x, y, z].map(|value| (value * 1.5).round()),
                }
            })
        });
        if self != Self::Lattice && random.chance(0.5) {
            let turn = DQuat::from_scaled_axis(random.point(3.0).into());
            let shift = DVec3::from(random.point(1.0));
            poses = poses.map(|pose| pose.map(|point| (turn * DVec3::from(point) + shift).into()));
        }
        let [start, end] = poses.map(|pose| from_fn(|k| pose[k.min(kind.vertex_count() - 1)]));
        Pair::new(kind, start, end, separation)
    }
}

/// `count` pairs of one kind with f64 coordinates, from all the families in turn.
pub fn generated(kind: Kind, separation: f64, count: usize, seed: u64) -> Vec<Pair> {
    let mut random = Random::new(seed);
    Family::ALL.iter().cycle().take(count).map(|family| family.pair(kind, separation, &mut random)).collect()
}

/// The pair with its coordinates and separation rounded to f32.
pub fn rounded(pair: Pair) -> Pair {
    let round = |value: f64| f64::from(value as f32);
    let [start, end] = [pair.start, pair.end].map(|pose| pose.map(|point| point.map(round)));
    Pair::new(pair.kind, start, end, round(pair.separation))
}

fn power(exponent: i32) -> f64 {
    2f64.powi(exponent)
}
