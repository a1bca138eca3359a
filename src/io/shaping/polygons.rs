//! Cuts quads and polygons into triangles inside their outline, and remembers how.
//!
//! Every corner stays a corner of some triangle, and no triangle is flat: a corner left in the middle of
//! another triangle's side would be in contact with it.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use glam::DVec3;

use crate::Element;

/// A triangle is nearly flat if the sine of its widest angle is below this.
const FLAT: f64 = 1e-3;
/// A corner this near a cut, as a share of its length, is on it.
const ON_CUT: f64 = 1e-4;
/// The search for a cut takes time that grows with the square of the number of corners.
const MOST_CORNERS: usize = 10_000;
const MOST_CORNERS_FOR_ALL_POSES: usize = 256;

/// By their places on the rim.
type Triangles = Vec<[usize; 3]>;

/// How the polygons of one frame were cut. Each rim starts at its lowest vertex.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Cuts {
    /// The hashes of the rims that are a fan from that vertex, as nearly all are.
    fans: HashSet<u64>,
    others: HashMap<Vec<u32>, Triangles>,
}

pub(crate) struct Cutter<'a> {
    /// This frame's positions, then those of other frames that a new cut should also suit.
    poses: &'a [&'a [[f64; 3]]],
    earlier: Option<&'a Cuts>,
    pub cuts: Cuts,
    /// How many polygons have a triangle outside their outline.
    pub strays: usize,
}

impl<'a> Cutter<'a> {
    pub fn new(poses: &'a [&'a [[f64; 3]]], earlier: Option<&'a Cuts>) -> Self {
        Self { poses, earlier, cuts: Cuts::default(), strays: 0 }
    }

    /// Adds the elements of a rim of four or more corners.
    pub fn cut(&mut self, given: &[u32], elements: &mut Vec<Element>) {
        let mut rim = given.to_vec();
        rim.rotate_left((0..given.len()).min_by_key(|&corner| given[corner]).unwrap_or(0));
        let hash = BuildHasherDefault::<DefaultHasher>::default().hash_one(&rim);
        let outline = |pose: &&[[f64; 3]]| Outline::new(&rim, pose);
        let chosen =
            match self.earlier.map(|earlier| (earlier.others.get(&rim), earlier.fans.contains(&hash))) {
                Some((Some(triangles), _)) => Some(triangles.clone()),
                Some((None, true)) => None,
                _ => better_than_fan(&self.poses.iter().map(outline).collect::<Vec<_>>()),
            };
        let triangles = chosen.clone().unwrap_or_else(|| fan(rim.len()));
        self.strays += usize::from(worst(&[outline(&self.poses[0])], &triangles) < -FLAT);
        match (given, &chosen) {
            (&[a, b, c, d], None) => elements.push(Element::Quad([a, b, c, d])),
            _ => elements.extend(triangles.iter().map(|corners| Element::Triangle(corners.map(|k| rim[k])))),
        }
        match chosen {
            Some(triangles) => _ = self.cuts.others.insert(rim, triangles),
            None => _ = self.cuts.fans.insert(hash),
        }
    }
}

fn fan(count: usize) -> Triangles {
    (2..count).map(|k| [0, k - 1, k]).collect()
}

/// A polygon in one pose, as seen along its mean normal.
struct Outline {
    points: Vec<DVec3>,
    normal: DVec3,
}

impl Outline {
    fn new(rim: &[u32], pose: &[[f64; 3]]) -> Self {
        let origin = DVec3::from(pose[rim[0] as usize]);
        let points: Vec<_> = rim.iter().map(|&vertex| DVec3::from(pose[vertex as usize]) - origin).collect();
        let area: DVec3 = points.array_windows().map(|[a, b]| a.cross(*b)).sum();
        Self { points, normal: area.normalize_or_zero() }
    }

    /// Twice the area of a triangle, negative if it is wound against the polygon.
    fn area(&self, [a, b, c]: [DVec3; 3]) -> f64 {
        (b - a).cross(c - a).dot(self.normal)
    }

    /// The sine of the widest angle, with the sign of the area.
    fn openness(&self, triangle: [usize; 3]) -> f64 {
        let [a, b, c] = triangle.map(|corner| self.points[corner]);
        let [p, q, r] = [a.distance(b), b.distance(c), c.distance(a)];
        let sine = self.area([a, b, c]) / (p * q).min(q * r).min(r * p);
        if sine.is_finite() { sine } else { 0.0 }
    }

    /// Whether a corner is in the ear, or within `margin` of its cut. The two sides of a bridge to a hole
    /// have corners in the same place, which do not count.
    fn blocks(&self, corner: usize, ear: [usize; 3], margin: f64) -> bool {
        let (point, [a, b, c]) = (self.points[corner], ear.map(|corner| self.points[corner]));
        self.area([a, b, point]) >= 0.0
            && self.area([b, c, point]) >= 0.0
            && self.area([c, a, point]) >= -margin * a.distance_squared(c)
            && ![a, b, c].contains(&point)
    }
}

fn worst(outlines: &[Outline], triangles: &[[usize; 3]]) -> f64 {
    let each =
        outlines.iter().flat_map(|outline| triangles.iter().map(|&triangle| outline.openness(triangle)));
    each.fold(f64::INFINITY, f64::min)
}

/// A cut that suits all the poses if there is one, and otherwise the first.
fn better_than_fan(outlines: &[Outline]) -> Option<Triangles> {
    let (count, first) = (outlines[0].points.len(), &outlines[..1]);
    let all = if count <= MOST_CORNERS_FOR_ALL_POSES { outlines } else { first };
    for (outlines, margin) in [(all, ON_CUT), (first, ON_CUT), (first, 0.0)] {
        let of_fan = worst(outlines, &fan(count));
        if of_fan > FLAT || count > MOST_CORNERS {
            return None;
        }
        if let Some(triangles) = clip_ears(outlines, margin) {
            return (worst(outlines, &triangles) > of_fan + f64::EPSILON.sqrt()).then_some(triangles);
        }
    }
    None
}

/// Takes off the most open ear, again and again.
fn clip_ears(outlines: &[Outline], margin: f64) -> Option<Triangles> {
    let ear = |left: &[usize], k: usize| [k + left.len() - 1, k, k + 1].map(|k| left[k % left.len()]);
    let mut left: Vec<usize> = (0..outlines[0].points.len()).collect();
    // If any corner is in an ear, one that is not convex is.
    let hollow: Vec<_> =
        left.iter().copied().filter(|&k| worst(outlines, &[ear(&left, k)]) <= FLAT).collect();
    let mut is_left = vec![true; left.len()];
    let score = |ear: [usize; 3], is_left: &[bool]| {
        let openness = worst(outlines, &[ear]);
        let blocks = |&k: &usize| is_left[k] && outlines.iter().any(|outline| outline.blocks(k, ear, margin));
        if openness > 0.0 && !hollow.iter().any(blocks) { openness } else { 0.0 }
    };
    let mut scores: Vec<f64> = (0..left.len()).map(|k| score(ear(&left, k), &is_left)).collect();
    let mut triangles = Vec::new();
    while left.len() > 2 {
        let best =
            (0..left.len()).max_by(|&a, &b| scores[a].total_cmp(&scores[b])).filter(|&k| scores[k] > 0.0)?;
        triangles.push(ear(&left, best));
        is_left[left.remove(best)] = false;
        scores.remove(best);
        for k in [best + left.len() - 1, best].map(|k| k % left.len()) {
            scores[k] = score(ear(&left, k), &is_left);
        }
    }
    Some(triangles)
}
