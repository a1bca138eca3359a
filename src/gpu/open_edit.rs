//! A batch of edits that lasts for longer than one closure.

use super::scene::Scene;
use crate::mesh::Log;
use crate::{Edit, Result};

/// A scene in the middle of a batch of edits, for callers that cannot put the batch in one closure,
/// such as bindings to other languages. It can be read as a [`Scene`], but not queried.
///
/// ```no_run
/// # fn add(scene: wgccd::Scene) -> wgccd::Result<wgccd::Scene> {
/// let mut open = scene.open_edit();
/// let body = open.apply(|edit| edit.add_body(Default::default()))?;
/// let added = open.apply(|edit| edit.add_elements(body, [wgccd::Element::Point(0)]));
/// Ok(if added.is_ok() { open.commit() } else { open.roll_back() })
/// # }
/// ```
#[must_use = "dropping it drops the scene"]
pub struct OpenEdit {
    scene: Scene,
    log: Log,
}

impl Scene {
    /// Begins a batch of edits that holds the scene until it is committed or rolled back.
    pub fn open_edit(self) -> OpenEdit {
        OpenEdit { scene: self, log: Log::default() }
    }
}

impl OpenEdit {
    /// Adds to the batch. If `changes` returns an error, none of them is made, and earlier ones stay.
    /// A panic in it undoes the whole batch.
    pub fn apply<T>(&mut self, changes: impl FnOnce(&mut Edit) -> Result<T>) -> Result<T> {
        Edit::resume(&mut self.scene.topology.mesh, &mut self.log, changes)
    }

    /// Keeps the batch.
    pub fn commit(mut self) -> Scene {
        self.log.commit(&mut self.scene.topology.mesh);
        self.scene.topology.note_edit();
        self.scene
    }

    /// Undoes the batch. The handles that it gave out become stale.
    pub fn roll_back(mut self) -> Scene {
        self.log.roll_back(&mut self.scene.topology.mesh);
        self.scene
    }
}

impl std::ops::Deref for OpenEdit {
    type Target = Scene;

    fn deref(&self) -> &Scene {
        &self.scene
    }
}

impl std::fmt::Debug for OpenEdit {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("OpenEdit").field("scene", &self.scene).finish_non_exhaustive()
    }
}
