//! Watches a few vertices from query to query, to tell how the caller moves them. No answer depends on it.

use glam::DVec3;

use crate::Step;
use crate::layout::NONE;
use crate::mesh::Records;

const SAMPLE: usize = 251;

#[derive(Clone, Copy)]
struct Watched {
    vertex: u32,
    start: DVec3,
    end: DVec3,
}

/// From the fastest down.
pub struct Speeds(Vec<f64>);

impl Speeds {
    /// The highest, once this share of the fastest is left out.
    pub fn most_but_for(&self, share: f64) -> f64 {
        self.0.get((share * self.0.len() as f64) as usize).copied().unwrap_or(0.0)
    }
}

#[derive(Default)]
pub struct Pace {
    /// In the last query, and in the last one in which vertices moved together.
    last: Vec<Watched>,
    line: Vec<Watched>,
}

impl Pace {
    /// How far each vertex goes in a query, in sizes of its elements. With no earlier query to go by,
    /// one that moves at all counts as infinitely fast.
    pub fn speeds(&self, step: &Step, records: &Records) -> Speeds {
        let watched = if self.last.is_empty() { &watch(step, records) } else { &self.last };
        let speed = |last: &Watched| {
            let (start, end) = (step.start.at(last.vertex), step.end.at(last.vertex));
            let way = start.distance(end).max(start.distance(last.start).min(start.distance(last.end)));
            let neighbour = step.start.at(records.vertices[last.vertex as usize].neighbour);
            let size =
                if self.last.is_empty() { 0.0 } else { start.distance(neighbour).max(step.separation) };
            if way > 0.0 { way / size } else { 0.0 }
        };
        let mut speeds: Vec<f64> =
            watched.iter().filter(|last| (last.vertex as usize) < step.end.len()).map(speed).collect();
        speeds.sort_unstable_by(|a, b| b.total_cmp(a));
        Speeds(speeds)
    }

    /// The time at which the last step passed through this pose, if it did.
    pub fn time_along_line(&self, pose: &Step) -> Option<f64> {
        if self.line.last()?.vertex as usize >= pose.start.len() {
            return None;
        }
        let ways = || self.line.iter().map(|it| (pose.start.at(it.vertex), it.start, it.end - it.start));
        let projected: f64 = ways().map(|(at, start, way)| (at - start).dot(way)).sum();
        let time = projected / ways().map(|(.., way)| way.length_squared()).sum::<f64>();
        let rounding = 8.0 * pose.start.unit();
        let is_on = |(at, start, way): (DVec3, DVec3, DVec3)| {
            (at - start).distance(time * way) <= rounding * at.length() + 1e-5 * way.length()
        };
        ((-1e-5..1.0 + 1e-5).contains(&time) && ways().all(is_on)).then_some(time)
    }

    /// About the largest coordinate in the last query.
    pub fn magnitude(&self) -> f64 {
        self.last.iter().map(|it| it.start.abs().max(it.end.abs()).max_element()).fold(0.0, f64::max)
    }

    pub fn note(&mut self, step: &Step, records: &Records, is_together: bool) {
        self.last = watch(step, records);
        if is_together {
            self.line.clone_from(&self.last);
        }
    }
}

fn watch(step: &Step, records: &Records) -> Vec<Watched> {
    // By the golden ratio, so that no regular grid is sampled along one of its rows.
    let count = step.end.len();
    let place = |k: usize| ((k as f64 * 0.618_033_988_749_895).fract() * count as f64) as u32;
    let mut vertices: Vec<u32> = (0..SAMPLE.min(count)).map(place).collect();
    vertices.sort_unstable();
    vertices.retain(|&vertex| records.vertices[vertex as usize].body != NONE);
    vertices
        .into_iter()
        .map(|vertex| Watched { vertex, start: step.start.at(vertex), end: step.end.at(vertex) })
        .collect()
}
