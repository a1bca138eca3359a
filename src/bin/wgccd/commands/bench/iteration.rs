//! A step as one iteration of a barrier solver: a safe step in f64, then the near pairs where it stops.

use wgccd::tuning::{Cones, Switch, Tuning, Work};
use wgccd::{Scene, Step};

use super::reply::Reply;
use crate::poses::Poses;

/// The solver proposes to go this many times as far as the step, and its line search goes back to the step's end.
const OVERSHOOT: f64 = 2.0;

pub struct Iteration {
    start: Vec<[f64; 3]>,
    goal: Vec<[f64; 3]>,
    separation: f64,
    barrier: f64,
}

impl Iteration {
    pub fn new(poses: &Poses, separation: f64, barrier: f64) -> Self {
        let [start, goal] = [0.0, OVERSHOOT].map(|time| {
            (0..poses.vertex_count() as u32).map(|vertex| poses.at(vertex, time).into()).collect()
        });
        Self { start, goal, separation, barrier }
    }

    /// With the work of both queries.
    pub fn reply(&self, scene: &mut Scene) -> wgccd::Result<(Reply, Work)> {
        let step = Step::new(&self.start, &self.goal).separation(self.separation).precise(true);
        let (safe, stepping) = (scene.safe_step(&step)?, scene.work());
        let taken = f64::from(safe.fraction).min(1.0 / OVERSHOOT);
        let blend = |(a, b): (&[f64; 3], &[f64; 3])| [0, 1, 2].map(|i| a[i] + taken * (b[i] - a[i]));
        let pose: Vec<_> = self.start.iter().zip(&self.goal).map(blend).collect();
        let near = scene.near_precise(&pose, self.separation + self.barrier)?;
        Ok((Reply::Iteration(safe.fraction, near.pairs), stepping.and(scene.work())))
    }

    /// The reply of a search that remembers nothing, which each timed one must equal. `tuning` is the scene's.
    pub fn checked(&self, scene: &mut Scene, tuning: Tuning) -> wgccd::Result<Reply> {
        let mut plain = tuning;
        (plain.front, plain.cones) = (Switch::Off, Cones::Off);
        scene.set_tuning(plain);
        let (reply, _) = self.reply(scene)?;
        scene.set_tuning(tuning);
        Ok(reply)
    }
}
