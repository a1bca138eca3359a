//! From f64 to f32, in a known direction.

/// The least f32 that is not below `value`.
pub fn round_up(value: f64) -> f32 {
    let rounded = value as f32;
    if f64::from(rounded) < value { rounded.next_up() } else { rounded }
}

/// The greatest f32 that is not above `value`.
pub fn round_down(value: f64) -> f32 {
    -round_up(-value)
}
