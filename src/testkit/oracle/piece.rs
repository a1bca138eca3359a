//! The pieces of the polygon that is left when one feature is subtracted from another.
//!
//! The polygon's nearest point to the origin is strictly inside exactly one of them: a corner, a side of
//! some length, or an interior of some area. So degenerate features need no case of their own.

use super::number::{Number, cross, determinant, difference, dot};

#[derive(Clone, Copy)]
pub enum Piece {
    Corner(usize),
    Side(usize, usize),
    Interior,
}

impl Piece {
    /// The pieces of a point, segment, triangle or parallelogram.
    pub fn all(corners: usize) -> impl Iterator<Item = Self> {
        let sides = if corners > 2 { corners } else { corners - 1 };
        (corners > 2)
            .then_some(Self::Interior)
            .into_iter()
            .chain((0..sides).map(move |i| Self::Side(i, (i + 1) % corners)))
            .chain((0..corners).map(Self::Corner))
    }

    /// Values that are all positive exactly when the origin projects strictly inside the piece.
    pub fn conditions<T: Number>(self, corners: &[[T; 3]]) -> impl Iterator<Item = T> {
        let (count, direction) = match self {
            Self::Corner(_) => (0, Default::default()),
            Self::Side(a, b) => (2, difference(&corners[b], &corners[a])),
            Self::Interior => (corners.len(), normal(corners)),
        };
        (0..count).map(move |i| match self {
            Self::Side(a, b) if i == 0 => dot(&corners[a], &difference(&corners[a], &corners[b])),
            Self::Side(_, b) => dot(&corners[b], &direction),
            _ => determinant(&direction, &corners[i], &corners[(i + 1) % count]),
        })
    }

    /// The squared distance from the origin to the piece's point, line or plane, as a numerator and, but
    /// for a corner, a denominator.
    pub fn squared_distance<T: Number>(self, corners: &[[T; 3]]) -> (T, Option<T>) {
        let squared = |vector: &[T; 3]| dot(vector, vector);
        match self {
            Self::Corner(a) => (squared(&corners[a]), None),
            Self::Side(a, b) => {
                let side = difference(&corners[b], &corners[a]);
                (squared(&cross(&corners[a], &side)), Some(squared(&side)))
            }
            Self::Interior => {
                let normal = normal(corners);
                let volume = dot(&corners[0], &normal);
                (volume.times(&volume), Some(squared(&normal)))
            }
        }
    }

    /// A value that is zero when that distance equals the separation, which is `None` for zero. With a
    /// separation, it is negative when the distance is less.
    pub fn gap<T: Number>(self, corners: &[[T; 3]], separation: Option<&T>) -> T {
        match (self, separation) {
            (Self::Interior, None) => dot(&corners[0], &normal(corners)),
            (_, None) => self.squared_distance(corners).0,
            (_, Some(separation)) => {
                let (numerator, denominator) = self.squared_distance(corners);
                let limit = separation.times(separation);
                numerator.minus(&denominator.map(|value| value.times(&limit)).unwrap_or(limit))
            }
        }
    }
}

fn normal<T: Number>(corners: &[[T; 3]]) -> [T; 3] {
    cross(&difference(&corners[1], &corners[0]), &difference(&corners[2], &corners[0]))
}
