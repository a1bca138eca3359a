//! Exact answers about one pair of moving features.

use std::array::from_fn;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::features::Kind;
use super::number::{Number, Rough, Unit, scaled_to_float};
use super::piece::Piece;
use super::point::Point;
use super::polynomial::Polynomial;
use super::roots::{Bracket, first_root};

/// How often the floating-point filter halves the step before it leaves a piece to exact arithmetic.
const FILTER_HALVINGS: u32 = 3;

/// Two features whose vertices move on straight lines, in the order of [`super::PairId::vertices`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pair {
    pub kind: Kind,
    pub start: [Point; 4],
    pub end: [Point; 4],
    pub separation: f64,
}

impl Pair {
    pub fn new(kind: Kind, start: [Point; 4], end: [Point; 4], separation: f64) -> Self {
        Self { kind, start, end, separation }
    }

    /// A pair that does not move.
    pub fn at_rest(kind: Kind, pose: [Point; 4], separation: f64) -> Self {
        Self::new(kind, pose, pose, separation)
    }

    /// Whether the pair is in contact at some time in `[0, 1]`.
    pub fn touches(&self) -> bool {
        self.first_contact().is_some()
    }

    /// Whether the pair is in contact at some time strictly before `time`.
    pub fn touches_before(&self, time: f64) -> bool {
        self.first_contact().is_some_and(|first| first.is_before(time))
    }

    /// The time of first contact.
    ///
    /// Unless it is 0, the nearest piece's gap is zero then. That gap is not zero throughout, or else the
    /// piece, whose conditions are strict, would have been in contact a moment earlier.
    pub fn first_contact(&self) -> Option<Bracket> {
        let pieces = self.pieces_in_reach();
        if pieces.is_empty() {
            return None;
        }
        let unit = Unit::of(self.coordinates().chain([self.separation]));
        let [start, end] = self.corners(|a, b| unit.count(a) - unit.count(b));
        let corners = lines(&start, &end);
        let separation = self.constant_separation(unit.count(self.separation));
        let mut first: Option<Bracket> = None;
        for piece in pieces {
            let gap = piece.gap(&corners, separation.as_ref()).terms().to_vec();
            let conditions: Vec<_> = piece.conditions(&corners).map(|value| value.terms().to_vec()).collect();
            let starts_within = gap[0].is_zero() || (separation.is_some() && gap[0].is_negative());
            if starts_within && conditions.iter().all(|terms| terms[0].is_positive()) {
                return Some(Bracket::exactly(0.0));
            }
            // A piece whose plane or line holds the origin throughout never arrives at the separation.
            if starts_within && piece.squared_distance(&corners).0.terms().iter().all(Zero::is_zero) {
                continue;
            }
            first = first.into_iter().chain(first_root(gap, conditions)).reduce(Bracket::min);
        }
        first
    }

    /// The distance at `time`, within a few units in the last place.
    pub fn distance_at(&self, time: f64) -> f64 {
        let (unit, tick) = (Unit::of(self.coordinates()), Unit::of([time]));
        let elapsed = tick.count(time);
        let remaining = tick.count(1.0) - &elapsed;
        let [start, end] = self.corners(|a, b| unit.count(a) - unit.count(b));
        let corners: Vec<[BigInt; 3]> =
            start.iter().zip(&end).map(|(a, b)| from_fn(|i| &a[i] * &remaining + &b[i] * &elapsed)).collect();
        Piece::all(corners.len())
            .filter(|piece| piece.conditions(&corners).all(|value| value.is_positive()))
            .map(|piece| {
                let (numerator, denominator) = piece.squared_distance(&corners);
                let denominator = denominator.unwrap_or(BigInt::from(1));
                // Enough extra bits that the integer root has more than a float keeps.
                let extra = (denominator.bits() + 128).saturating_sub(numerator.bits()) / 2;
                let root = ((numerator << (2 * extra)) / denominator).sqrt();
                scaled_to_float(&root, unit.exponent + tick.exponent - extra as i64)
            })
            .fold(f64::INFINITY, f64::min)
    }

    /// The longest side of the pair's bounding box, at the start or at the end.
    pub fn extent(&self) -> f64 {
        let poses = [&self.start, &self.end].map(|pose| &pose[..self.kind.vertex_count()]);
        let offsets = poses
            .into_iter()
            .flat_map(|pose| pose.iter().flat_map(move |a| pose.iter().map(move |b| (a, b))));
        offsets.flat_map(|(a, b)| (0..3).map(|i| a[i] - b[i])).fold(0.0, f64::max)
    }

    pub(super) fn coordinates(&self) -> impl Iterator<Item = f64> {
        let count = self.kind.vertex_count();
        self.start[..count].iter().chain(&self.end[..count]).flatten().copied()
    }

    /// The corners of one feature less the other, in order around the rim, at the start and at the end.
    fn corners<T>(&self, subtract: impl Fn(f64, f64) -> T) -> [Vec<[T; 3]>; 2] {
        let operands: &[(usize, usize)] = match self.kind {
            Kind::VertexFace => &[(1, 0), (2, 0), (3, 0)],
            Kind::EdgeEdge => &[(2, 0), (3, 0), (3, 1), (2, 1)],
            Kind::VertexEdge => &[(1, 0), (2, 0)],
            Kind::VertexVertex => &[(1, 0)],
        };
        [&self.start, &self.end].map(|pose| {
            operands.iter().map(|&(a, b)| from_fn(|i| subtract(pose[a][i], pose[b][i]))).collect()
        })
    }

    fn constant_separation<T: Number>(&self, value: T) -> Option<Polynomial<T>> {
        (self.separation > 0.0).then(|| Polynomial::line(value.clone(), value))
    }

    fn pieces_in_reach(&self) -> Vec<Piece> {
        let [start, end] = self.corners(|a, b| Rough::new(a - b));
        let mut doubtful = Piece::all(start.len()).collect();
        let mut kept = Vec::new();
        self.filter(&start, &end, FILTER_HALVINGS, &mut doubtful, &mut kept);
        kept
    }

    /// Moves from `pieces` to `kept` those that may be in contact between two poses.
    fn filter(
        &self,
        start: &[[Rough; 3]],
        end: &[[Rough; 3]],
        halvings: u32,
        pieces: &mut Vec<Piece>,
        kept: &mut Vec<Piece>,
    ) {
        let reach = Rough::new(self.separation);
        let beyond_box = |piece: Piece| {
            let used = match piece {
                Piece::Corner(a) => [a; 4],
                Piece::Side(a, b) => [a, b, a, b],
                Piece::Interior => [0, 1, 2, start.len() - 1],
            };
            (0..3).any(|i| {
                let above = |corner: &[Rough; 3]| corner[i].minus(&reach).sure_sign() > 0;
                let below = |corner: &[Rough; 3]| corner[i].plus(&reach).sure_sign() < 0;
                used.iter().all(|&k| above(&start[k]) && above(&end[k]))
                    || used.iter().all(|&k| below(&start[k]) && below(&end[k]))
            })
        };
        let mut doubtful: Vec<Piece> = pieces.extract_if(.., |piece| !beyond_box(*piece)).collect();
        if doubtful.is_empty() {
            return;
        }
        let (corners, separation) = (lines(start, end), self.constant_separation(reach));
        let always =
            |value: &Polynomial<Rough>, sign| value.terms().iter().all(|term| term.sure_sign() == sign);
        pieces.extend(doubtful.extract_if(.., |piece| {
            let gap = piece.gap(&corners, separation.as_ref());
            always(&gap, 1)
                || (separation.is_none() && always(&gap, -1))
                || piece.conditions(&corners).any(|value| always(&value, -1))
        }));
        if halvings == 0 || doubtful.is_empty() {
            kept.append(&mut doubtful);
            return;
        }
        let half = Rough::new(0.5);
        let middle: Vec<_> =
            start.iter().zip(end).map(|(a, b)| from_fn(|i| a[i].plus(&b[i]).times(&half))).collect();
        self.filter(start, &middle, halvings - 1, &mut doubtful, kept);
        self.filter(&middle, end, halvings - 1, &mut doubtful, kept);
        pieces.append(&mut doubtful);
    }
}

fn lines<T: Number>(start: &[[T; 3]], end: &[[T; 3]]) -> Vec<[Polynomial<T>; 3]> {
    start.iter().zip(end).map(|(a, b)| from_fn(|i| Polynomial::line(a[i].clone(), b[i].clone()))).collect()
}
