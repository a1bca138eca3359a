//! Timing by the wall clock.

use std::time::Instant;

use anyhow::{Result, ensure};
use wgccd::Scene;

/// The median time of a query whose answer is known, in a scene that has been asked it once.
pub fn time_query<T: PartialEq>(
    scene: &mut Scene,
    repeat: usize,
    expected: &T,
    query: impl Fn(&mut Scene) -> wgccd::Result<T>,
) -> Result<f64> {
    let mut times = Vec::new();
    for _ in 0..repeat {
        scene.forget();
        let began = Instant::now();
        let answer = query(scene)?;
        times.push(ms_since(began));
        ensure!(answer == *expected, "wrong answer: it differs from that of an earlier run");
    }
    Ok(percentile(times, 0.5))
}

pub fn ms_since(began: Instant) -> f64 {
    began.elapsed().as_secs_f64() * 1e3
}

/// The value that this share of the values do not exceed, interpolated between neighbours.
pub fn percentile(values: impl IntoIterator<Item = f64>, share: f64) -> f64 {
    let mut values: Vec<_> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    let Some(last) = values.len().checked_sub(1) else { return 0.0 };
    let place = share * last as f64;
    let [below, above] = [place.floor(), place.ceil()].map(|place| values[place as usize]);
    below + (above - below) * place.fract()
}
