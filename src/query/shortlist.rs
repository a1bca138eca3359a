//! The host's copy of the front after a solver's step. It holds every pair that is near in a pose along
//! that step, so the poses of a line search need no visit to the device.

use glam::DVec3;

use crate::Step;
use crate::layout::INDEX_MASK;
use crate::pose::each_path;
use crate::topology::Topology;

/// About the most pairs in a sample, and of how many each is the fastest.
const SAMPLE: usize = 512;
const RIVALS: usize = 12;

/// An entry of the front: the vertices as a hit has them, with its gap above the second and the third.
pub type Entry = [u32; 4];

pub struct Shortlist {
    /// Every pair that comes within `reach`, plus its thickness, by the time `window`.
    pairs: Vec<Entry>,
    reach: f64,
    window: f64,
    /// Each vertex's start, and its way from there.
    paths: Vec<[DVec3; 2]>,
    /// The vertex with the longest way.
    fastest: u32,
    /// Of the scene.
    edits: u64,
}

impl Shortlist {
    pub fn new(pairs: Vec<Entry>, reach: f32, window: f32, step: &Step, topology: &Topology) -> Self {
        let (mut paths, mut fastest) = (Vec::with_capacity(step.end.len()), (0.0, 0));
        each_path([step.start, step.end], |vertex, [start, end]| {
            let way = end - start;
            paths.push([start, way]);
            if way.length_squared() > fastest.0 {
                fastest = (way.length_squared(), vertex);
            }
        });
        let (reach, window) = (reach.into(), window.into());
        Self { pairs, reach, window, paths, fastest: fastest.1, edits: topology.edits }
    }

    /// The pairs, if they are proved to include all that are within the pose's separation.
    pub fn pairs_for(&self, pose: &Step, topology: &Topology) -> Option<&[Entry]> {
        (self.edits == topology.edits).then_some(())?;
        let [start, longest] = *self.paths.get(self.fastest as usize)?;
        // Any time within the window will do. `max` turns the NaN of a step at rest into 0.
        let time = (pose.start.at(self.fastest) - start).dot(longest) / longest.length_squared();
        let time = time.max(0.0).min(self.window);
        let off_path =
            |(&[start, way], vertex): (&[DVec3; 2], u32)| (pose.start.at(vertex) - start - time * way).abs();
        let strayed = self.paths.iter().zip(0..).map(off_path).fold(DVec3::ZERO, DVec3::max).element_sum();
        let rounding = 8.0 * f64::EPSILON * longest.length();
        let needed = pose.separation + 2.0 * (strayed + rounding);
        (needed * (1.0 + 4.0 * f64::from(f32::EPSILON)) < self.reach).then_some(&self.pairs)
    }

    /// Some of the pairs whose sides move fastest against each other in the next step. The earliest
    /// contact among them bounds how far its search must look.
    pub fn sample(&self, step: &Step, topology: &Topology) -> Vec<Entry> {
        if self.edits != topology.edits {
            return Vec::new();
        }
        let way = |word: u32| step.end.at(word & INDEX_MASK) - step.start.at(word & INDEX_MASK);
        let speed = |pair: &&Entry| way(pair[0]).distance_squared(way(pair[3])).to_bits();
        let runs = self.pairs.chunks((self.pairs.len() / SAMPLE).max(RIVALS));
        let fastest = runs.filter_map(|run| run.iter().step_by(run.len().div_ceil(RIVALS)).max_by_key(speed));
        fastest.map(|&[a, b, c, d]| [a, b & INDEX_MASK, c & INDEX_MASK, d]).collect()
    }

    pub fn heap_bytes(&self) -> usize {
        size_of_val(&*self.pairs) + size_of_val(&*self.paths)
    }
}
