//! One step, ready for the engine: its poses, and what to do to the scene first.

use std::rc::Rc;

use glam::DVec3;
use wgccd::testkit::scenes::{Changes, Sequence};
use wgccd::testkit::stage::{Cast, Stage};
use wgccd::{Contact, Step, Turn};

use super::frame::Seams;
use crate::engine::ask::Ask;
use crate::poses::{Poses, with_poses};

/// What comes before a step.
pub enum Update {
    /// The scene becomes one of these bodies.
    Follow(Cast),
    /// The scene becomes a generated one, at this step.
    Seek(Rc<Sequence>, usize),
    /// The scene is edited, if at all.
    Apply(Changes),
}

/// What an update did to the scene.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Topology {
    Built,
    Edited,
    Kept,
}

impl Topology {
    pub fn name(self) -> &'static str {
        match self {
            Self::Built => "built",
            Self::Edited => "edited",
            Self::Kept => "kept",
        }
    }
}

pub struct Motion {
    /// The step's number in the whole sequence.
    pub number: usize,
    /// Its frames or its scene, for messages.
    pub origin: String,
    /// The first vertex and the name of each file or scene that its vertices come from, ascending from 0.
    pub sources: Vec<(u32, String)>,
    pub poses: Poses,
    pub turns: Vec<Turn>,
    pub update: Update,
    /// Those of the first frame.
    pub(super) seams: Option<Seams>,
}

impl Motion {
    /// Gets the stage ready for this step, and says what that took.
    pub fn enter(&self, stage: &mut Stage, ask: &Ask) -> wgccd::Result<Topology> {
        with_poses!(&self.poses, |start, _| Ok(match &self.update {
            Update::Follow(cast) =>
                if stage.follow(cast, start)? {
                    Topology::Edited
                } else {
                    Topology::Built
                },
            Update::Seek(sequence, index) => {
                stage.seek(sequence, *index, ask.settings.body(), ask.separation)?;
                Topology::Built
            }
            Update::Apply(changes) => {
                stage.apply(changes, start, ask.separation)?;
                if changes.is_empty() { Topology::Kept } else { Topology::Edited }
            }
        }))
    }

    /// For a step that starts in contact.
    pub fn suggest_weld(&self) {
        self.seams.iter().for_each(Seams::suggest);
    }

    pub fn step(&self, ask: &Ask) -> Step<'_> {
        ask.step(&self.poses).turns(&self.turns)
    }

    /// Where a contact's vertices are at its time.
    pub fn corners(&self, contact: &Contact) -> [DVec3; 4] {
        let (time, first_count) = (contact.time, contact.features()[0].vertices().len());
        std::array::from_fn(|k| {
            let (vertex, body) = (contact.vertices[k], contact.bodies[usize::from(k >= first_count)]);
            let Some(turn) = self.turns.iter().find(|turn| turn.body == body) else {
                return self.poses.at(vertex, time);
            };
            let start = self.poses.at(vertex, 0.0).to_array();
            let so_far = Turn::new(body, turn.centre, turn.rotation.map(|part| part * time));
            DVec3::from(so_far.apply(start))
                + time * (self.poses.at(vertex, 1.0) - DVec3::from(turn.apply(start)))
        })
    }

    pub fn label(&self) -> String {
        format!("step {} ({})", self.number, self.origin)
    }
}
