//! Positions in the oracle's precision.

/// A position.
pub type Point = [f64; 3];

/// The same positions in the oracle's precision.
pub fn widen(positions: &[[f32; 3]]) -> Vec<Point> {
    positions.iter().map(|position| position.map(f64::from)).collect()
}

/// The positions rounded to f32.
pub fn narrow(positions: &[Point]) -> Vec<[f32; 3]> {
    positions.iter().map(|position| position.map(|value| value as f32)).collect()
}
