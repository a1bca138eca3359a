//! Proofs that a pair stays apart between two moments. Only these can lose a contact.

use glam::DVec3;

use super::polygon::{HEIGHT_ERROR, Moment, TINY, U};

const SEPARATION_ERROR: f64 = 10.0 * U;

/// Whether the axis, blended from one moment's to the other's, keeps every corner beyond `h`.
pub fn along_line(moments: [&Moment; 2], axes: [DVec3; 2], h: f64) -> bool {
    let coefficient_is_positive = |i: usize, j: usize| {
        let (a, b) = (moments[i], moments[j]);
        let slack = SEPARATION_ERROR * (1.0 + axes[i].abs().dot(axes[j].abs()));
        let required = h * (1.0 + axes[i].dot(axes[j]) + slack) + TINY;
        (0..4).all(|k| {
            let error = HEIGHT_ERROR * (a.terms[k].dot(axes[j].abs()) + b.terms[k].dot(axes[i].abs()));
            a.corners[k].dot(axes[j]) + b.corners[k].dot(axes[i]) > required + error
        })
    };
    coefficient_is_positive(0, 0) && coefficient_is_positive(0, 1) && coefficient_is_positive(1, 1)
}

/// Likewise for an axis that is quadratic in time, with these Bernstein vectors. Such an axis can stay
/// square to a turning face or edge. Its length is at most the same blend of theirs.
pub fn along_curve(moments: [&Moment; 2], axes: [DVec3; 3], h: f64) -> bool {
    let required =
        axes.map(|axis| (h + TINY) * (axis.length() + TINY.sqrt()) * (1.0 + SEPARATION_ERROR) + TINY);
    (0..4).all(|k| {
        // A height, and what it must exceed.
        let term = |axis: usize, end: usize| {
            let Moment { corners, terms } = moments[end];
            glam::dvec2(
                corners[k].dot(axes[axis]),
                required[axis] + HEIGHT_ERROR * terms[k].dot(axes[axis].abs()),
            )
        };
        let coefficients =
            [term(0, 0), term(0, 1) + 2.0 * term(1, 0), 2.0 * term(1, 1) + term(2, 0), term(2, 1)];
        coefficients.iter().all(|coefficient| coefficient.x > coefficient.y)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The corners sum to 0 exactly, so their heights along the normal are rounding and nothing else.
    #[test]
    fn rounding_never_clears_a_face_that_holds_the_origin() {
        let coordinate = |seed: u32| (f64::from(seed * seed).sin() * 1e12).round();
        let point = |seed: u32| DVec3::from([0, 1, 2].map(|k| coordinate(3 * seed + k)));
        let mut misleading = 0;
        for seed in 0..1000 {
            let (a, b) = (point(2 * seed), point(2 * seed + 1));
            let corners = [a, b, -a - b, -a - b];
            let (at, axis) = (Moment { corners, terms: corners.map(DVec3::abs) }, a.cross(b).normalize());
            misleading += usize::from(corners.iter().all(|corner| corner.dot(axis) > 0.0));
            assert!(!along_line([&at; 2], [axis; 2], 0.0), "{corners:?}");
            assert!(!along_curve([&at; 2], [axis; 3], 0.0), "{corners:?}");
        }
        assert!(misleading > 0);
    }
}
