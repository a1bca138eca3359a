//! The solids that go flat or turn inside out during a step.

use super::search::{Request, Search};
use crate::layout::records;
use crate::pipeline::{Kernel, List, Pass, Question, Queue, Traits};
use crate::topology::Topology;
use crate::{ElementId, Result, Step};

/// A solid that goes flat or turns inside out.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Inversion {
    /// The solid.
    pub element: ElementId,
    /// No later than the first time at which the three edges at one of its corners span no volume.
    pub time: f64,
}

pub static QUESTION: Question = Question {
    traits: Traits {
        is_thick: false,
        culling: None,
        list: List::ForBoth { writer: Kernel::WriteInversions, entry_bytes: size_of::<InversionEntry>() },
        ..Traits::named("inversions")
    },
    passes: |stages| {
        // Cells are narrow until the scene has a solid.
        let elements = if stages.config.wide_cells { stages.topology.cells.count() } else { 0 };
        stages.push(Pass::over(Kernel::FindInversions, stages.config, 0..elements).filling(Queue::HITS));
    },
};

pub fn ask(scene: &mut impl Search, step: &Step) -> Result<Vec<Inversion>> {
    Ok(scene.list(Request::new(&QUESTION, step), decode)?.list)
}

records! {
    InversionHit as "InversionHit" {
        element: u32,
        time: f32,
        padding: [u32; 10],
    }
    InversionEntry as "WgccdInversion" {
        element: u32,
        time: f32,
    }
}

/// Undoes `write_inversions`.
impl From<InversionEntry> for InversionHit {
    fn from(InversionEntry { element, time }: InversionEntry) -> Self {
        Self { element, time, ..Self::default() }
    }
}

pub fn decode(hits: &[InversionHit], topology: &Topology) -> Vec<Inversion> {
    let inversion = |hit: &InversionHit| Inversion {
        element: topology.mesh.element_id(hit.element),
        time: hit.time.into(),
    };
    let mut found: Vec<Inversion> = hits.iter().map(inversion).collect();
    found.sort_unstable_by_key(|inversion| inversion.element);
    found
}
