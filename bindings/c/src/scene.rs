//! The scene that C holds, and the three ways in to it: to read, to query and to change.

use std::sync::{RwLock, TryLockError};

use wgccd::{Edit, OpenEdit, Scene};

use crate::arguments::borrowed;
use crate::engine::WgccdEngine;
use crate::interrupt::watched;
use crate::owned::{giving, wgccd_free};
use crate::positions::{pose, with_pose, WgccdPositions};
use crate::status::WgccdStatus::{self, WGCCD_BAD_STATE, WGCCD_INTERNAL_ERROR};
use crate::status::{guarded, Failure, Outcome};

/// Bodies over one array of vertices, which you number and move.
pub struct WgccdScene(
    // The lock is only ever tried. It turns a second call at once into an error, and a panic poisons it.
    RwLock<State>,
);

enum State {
    Ready(Scene),
    Editing(OpenEdit),
    /// While the scene passes from one of those to the other.
    Between,
}

fn broken() -> Failure {
    Failure::new(WGCCD_INTERNAL_ERROR, "an earlier call left this scene broken; make a new one")
}

fn being_edited() -> Failure {
    Failure::new(WGCCD_BAD_STATE, "the scene has an open batch of edits; commit it or roll it back first")
}

fn refusal<T>(error: TryLockError<T>) -> Failure {
    match error {
        TryLockError::WouldBlock => Failure::new(WGCCD_BAD_STATE, "another call is using the scene"),
        TryLockError::Poisoned(_) => broken(),
    }
}

pub unsafe fn read<T>(scene: *const WgccdScene, look: impl FnOnce(&Scene) -> Outcome<T>) -> Outcome<T> {
    match &*borrowed("scene", scene)?.0.try_read().map_err(refusal)? {
        State::Ready(scene) => look(scene),
        State::Editing(open) => look(open),
        State::Between => Err(broken()),
    }
}

pub unsafe fn query<T>(scene: *mut WgccdScene, ask: impl FnOnce(&mut Scene) -> Outcome<T>) -> Outcome<T> {
    match &mut *borrowed("scene", scene)?.0.try_write().map_err(refusal)? {
        State::Ready(scene) => watched(|| ask(scene)),
        State::Editing(_) => Err(being_edited()),
        State::Between => Err(broken()),
    }
}

/// Adds to the open batch, or is a batch of its own.
pub unsafe fn change<T>(
    scene: *mut WgccdScene,
    changes: impl FnOnce(&mut Edit) -> wgccd::Result<T>,
) -> Outcome<T> {
    match &mut *borrowed("scene", scene)?.0.try_write().map_err(refusal)? {
        State::Ready(scene) => Ok(scene.edit(changes)?),
        State::Editing(open) => Ok(open.apply(changes)?),
        State::Between => Err(broken()),
    }
}

unsafe fn pass(scene: *mut WgccdScene, next: impl FnOnce(State) -> (State, Outcome<()>)) -> WgccdStatus {
    guarded(|| {
        let mut state = borrowed("scene", scene)?.0.try_write().map_err(refusal)?;
        let (new, outcome) = next(std::mem::replace(&mut *state, State::Between));
        *state = new;
        outcome
    })
}

unsafe fn end_edit(scene: *mut WgccdScene, end: fn(OpenEdit) -> Scene) -> WgccdStatus {
    pass(scene, |state| match state {
        State::Editing(open) => (State::Ready(end(open)), Ok(())),
        other => (other, Err(Failure::new(WGCCD_BAD_STATE, "the scene has no open batch of edits"))),
    })
}

/// Makes a scene of these vertices, with no bodies yet. The positions are those at rest, and guide the first
/// search. Their dimensions are the scene's. A vertex takes part once an element names it.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_create(
    engine: *const WgccdEngine,
    positions: *const WgccdPositions,
    scene: *mut *mut WgccdScene,
) -> WgccdStatus {
    giving("scene", scene.cast(), |_| {
        let (engine, pose) = (&borrowed("engine", engine)?.0, pose(positions, None)?);
        Ok(WgccdScene(RwLock::new(State::Ready(with_pose!(pose => Scene::new(engine, pose))?))))
    })
}

/// Frees a scene that no call is using. Its answers stay yours. NULL does nothing.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_destroy(scene: *mut WgccdScene) {
    wgccd_free(scene.cast());
}

/// Opens a batch of edits. Until it is committed or rolled back, the scene can be changed and looked up, but
/// not queried. An edit that fails leaves the batch open, with the earlier ones in it. Outside a batch, each
/// edit is kept at once.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_begin_edit(scene: *mut WgccdScene) -> WgccdStatus {
    pass(scene, |state| match state {
        State::Ready(scene) => (State::Editing(scene.open_edit()), Ok(())),
        other => (other, Err(being_edited())),
    })
}

/// Keeps the open batch.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_commit_edit(scene: *mut WgccdScene) -> WgccdStatus {
    end_edit(scene, OpenEdit::commit)
}

/// Undoes the open batch. The handles that it gave out become stale.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_roll_back_edit(scene: *mut WgccdScene) -> WgccdStatus {
    end_edit(scene, OpenEdit::roll_back)
}
