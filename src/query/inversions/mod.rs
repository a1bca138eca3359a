//! The solids that go flat or turn inside out during a step.

pub mod corner;

use glam::DVec3;

use super::search::{Request, Search};
use crate::layout::records;
use crate::pipeline::{Kernel, List, Pass, Question, Queue, Traits};
use crate::topology::Topology;
use crate::{Element, ElementId, Result, Status, Step};

/// The height at which a corner counts as flat, relative to its size. The shader has the first too.
const FLAT: f64 = 1e-4;
const PRECISELY_FLAT: f64 = 1e-13;

/// A solid that goes flat or turns inside out.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Inversion {
    /// The solid.
    pub element: ElementId,
    /// No later than the first time at which the three edges at one of its corners span no volume, or
    /// in two dimensions the two edges no area.
    pub time: f64,
    /// [`Contact`](Status::Contact) if a corner is flat at `time`, to within 1e-4 of its size, or 1e-13
    /// in a [precise](Step::precise) step. [`Unresolved`](Status::Unresolved) if the search gave up
    /// short of that: the solid is sound before `time`, and may stay so.
    pub status: Status,
}

pub static QUESTION: Question = Question {
    traits: Traits {
        is_thick: false,
        culling: None,
        list: List::ForBoth { writer: Kernel::WriteInversions, entry_bytes: size_of::<InversionEntry>() },
        ..Traits::named("inversions")
    },
    passes: |stages| {
        // In three dimensions, cells are narrow until the scene has a solid.
        let elements =
            if stages.config.wide_cells || stages.config.flat { stages.topology.cells.count() } else { 0 };
        stages.push(Pass::over(Kernel::FindInversions, stages.config, 0..elements).filling(Queue::HITS));
    },
};

pub async fn ask(scene: &mut impl Search, step: &Step<'_>) -> Result<Vec<Inversion>> {
    let found = scene.list(Request::new(&QUESTION, step), decode).await?.list;
    let settled = |rough: Inversion| {
        if rough.status == Status::Contact && !step.is_precise() {
            return Some(rough);
        }
        settle(rough, &scene.topology().mesh.slots[rough.element.index() as usize].shape, step)
    };
    Ok(found.into_iter().filter_map(settled).collect())
}

/// Goes on from where f32 stopped.
fn settle(rough: Inversion, solid: &Element, step: &Step) -> Option<Inversion> {
    crate::interrupt::carry_on()?;
    let open_until = |[start, end]: [[DVec3; 4]; 2]| {
        let stop = corner::open_until(start, end, rough.time, flatness(step))?;
        #[cfg(feature = "exact")]
        if step.exact {
            let time = crate::exact::first_flat(start.map(Into::into), end.map(Into::into))?;
            return Some((time, Status::Contact));
        }
        Some(stop)
    };
    let (time, status) = earliest(corner::paths_of_corners(solid, step).filter_map(open_until))?;
    Some(Inversion { time, status, ..rough })
}

pub fn flatness(step: &Step) -> f64 {
    if step.is_precise() { PRECISELY_FLAT } else { FLAT }
}

/// Of two corners that stop together, a flat one speaks for the solid.
pub fn earliest(stops: impl Iterator<Item = (f64, Status)>) -> Option<(f64, Status)> {
    stops.min_by_key(|&(time, status)| (time.to_bits(), status != Status::Contact))
}

records! {
    InversionHit as "InversionHit" {
        element: u32,
        time: f32,
        key_padding: [u32; 4],
        unresolved: u32,
        padding: [u32; 5],
    }
    InversionEntry as "WgccdInversion" {
        element: u32,
        time: f32,
    }
}

/// Undoes `write_inversions`.
impl From<(InversionEntry, u32)> for InversionHit {
    fn from((InversionEntry { element, time }, unresolved): (InversionEntry, u32)) -> Self {
        Self { element, time, unresolved, ..Self::default() }
    }
}

pub fn decode(hits: &[InversionHit], topology: &Topology) -> Vec<Inversion> {
    let inversion = |hit: &InversionHit| Inversion {
        element: topology.mesh.element_id(hit.element),
        time: hit.time.into(),
        status: Status::of(hit.unresolved),
    };
    let mut found: Vec<Inversion> = hits.iter().map(inversion).collect();
    found.sort_unstable_by_key(|inversion| inversion.element);
    found
}
