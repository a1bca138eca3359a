//! The questions about a step, and about what is near in a pose.

use wgccd::{Contacts, Inversion, Scene, Step};

use crate::arguments::borrowed;
use crate::elements::WgccdElementId;
use crate::engine::WgccdEngine;
use crate::interrupt::watched;
use crate::owned::{giving, Store};
use crate::pairs::{given_pairs, unresolved, WgccdContact, WgccdImpact, WgccdNearPair, WgccdPair};
use crate::positions::{pose, with_pose, WgccdPositions};
use crate::scene::{query, WgccdScene};
use crate::status::{guarded, Outcome, WgccdStatus};
use crate::step::{with_step, WgccdStep};

unsafe fn ask<T>(
    scene: *mut WgccdScene,
    step: *const WgccdStep,
    question: fn(&mut Scene, &Step) -> wgccd::Result<T>,
) -> Outcome<T> {
    query(scene, |scene| with_step(step, Some(scene.vertex_count()), |step| question(scene, step)))
}

/// Each pair once, sorted by kind and then by vertices.
#[repr(C)]
pub struct WgccdContacts {
    pub pairs: *const WgccdContact,
    pub count: usize,
}

impl WgccdContacts {
    fn new(Contacts { pairs, .. }: Contacts, store: &mut Store) -> Self {
        Self { count: pairs.len(), pairs: store.list(pairs.into_iter().map(Into::into)) }
    }
}

/// Lists every pair that comes within its separation during the step.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_contacts(
    scene: *mut WgccdScene,
    step: *const WgccdStep,
    contacts: *mut *const WgccdContacts,
) -> WgccdStatus {
    giving("contacts", contacts, |store| Ok(WgccdContacts::new(ask(scene, step, Scene::contacts)?, store)))
}

/// The first time of contact in a step.
#[repr(C)]
pub struct WgccdFirstTime {
    /// Nothing touches before this time. It is infinite for a clear step.
    pub time: f64,
    /// The pair that has this time. NULL for a clear step.
    pub limit: *const WgccdContact,
}

/// Finds the earliest time among the contacts, with less work than listing them.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_first_time(
    scene: *mut WgccdScene,
    step: *const WgccdStep,
    first: *mut *const WgccdFirstTime,
) -> WgccdStatus {
    giving("first", first, |store| {
        let first = ask(scene, step, Scene::first_time)?;
        let limit = store.list(first.limit.map(Into::into));
        Ok(WgccdFirstTime { time: first.time.unwrap_or(f64::INFINITY), limit })
    })
}

/// How much of a step may be taken, as `start + fraction * (end - start)` in the precision of the positions.
/// With turns, go to `wgccd_scene_pose_at(scene, step, fraction)` instead.
#[repr(C)]
pub struct WgccdSafeStep {
    /// All vertices may take this fraction together, or any smaller one.
    pub fraction: f32,
    /// Or each vertex may take its own. NULL if the step does without them.
    pub vertex_fractions: *const f32,
    pub count: usize,
    /// The pair that sets `fraction`. NULL for a clear step.
    pub limit: *const WgccdContact,
}

/// Finds how much of the step keeps every pair beyond its separation, rounding included: nine tenths of the
/// way to the first contact, or all of a clear step.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_safe_step(
    scene: *mut WgccdScene,
    step: *const WgccdStep,
    safe: *mut *const WgccdSafeStep,
) -> WgccdStatus {
    giving("safe", safe, |store| {
        let safe = ask(scene, step, Scene::safe_step)?;
        Ok(WgccdSafeStep {
            fraction: safe.fraction,
            count: safe.vertex_fractions.len(),
            vertex_fractions: store.list(safe.vertex_fractions),
            limit: store.list(safe.limit.map(Into::into)),
        })
    })
}

/// Lists every pair within `distance`, plus its bodies' thickness, in one pose. Their times are 0, and their
/// distances are computed in f32.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_near(
    scene: *mut WgccdScene,
    positions: *const WgccdPositions,
    distance: f64,
    pairs: *mut *const WgccdContacts,
) -> WgccdStatus {
    giving("pairs", pairs, |store| {
        query(scene, |scene| {
            let pose = pose(positions, Some(scene.vertex_count()))?;
            Ok(WgccdContacts::new(with_pose!(pose => scene.near(pose, distance))?, store))
        })
    })
}

/// Each pair once, sorted by kind and then by vertices.
#[repr(C)]
pub struct WgccdNearPairs {
    pub pairs: *const WgccdNearPair,
    pub count: usize,
}

/// As `wgccd_scene_near`, for a solver that needs small distances. The pairs are exactly those within
/// `distance`, and each distance has seven digits, however small it is.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_near_precise(
    scene: *mut WgccdScene,
    positions: *const WgccdPositions,
    distance: f64,
    pairs: *mut *const WgccdNearPairs,
) -> WgccdStatus {
    giving("pairs", pairs, |store| {
        query(scene, |scene| {
            let pose = pose(positions, Some(scene.vertex_count()))?;
            let pairs = with_pose!(pose => scene.near_precise(pose, distance))?.pairs;
            Ok(WgccdNearPairs { count: pairs.len(), pairs: store.list(pairs.into_iter().map(Into::into)) })
        })
    })
}

/// A solid that goes flat or turns inside out.
#[repr(C)]
pub struct WgccdInversion {
    pub element: WgccdElementId,
    /// No later than the first time at which one of its corners is flat.
    pub time: f64,
    /// 1 if the search gave up. The solid is sound before `time`, and may stay so.
    pub unresolved: u32,
    /// Always 0.
    pub padding: u32,
}

/// Sorted by element.
#[repr(C)]
pub struct WgccdInversions {
    pub solids: *const WgccdInversion,
    pub count: usize,
}

/// Lists the solids that go flat or turn inside out during the step. Its separation plays no part.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_inversions(
    scene: *mut WgccdScene,
    step: *const WgccdStep,
    inversions: *mut *const WgccdInversions,
) -> WgccdStatus {
    giving("inversions", inversions, |store| {
        let found = ask(scene, step, Scene::inversions)?;
        let record = |it: &Inversion| WgccdInversion {
            element: it.element.into(),
            time: it.time,
            unresolved: unresolved(it.status),
            padding: 0,
        };
        Ok(WgccdInversions { solids: store.list(found.iter().map(record)), count: found.len() })
    })
}

/// Builds the scene's search tree for this step now. Queries do what they need of this on their own. Call it
/// to take set-up out of the first one, or after a jump.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_rebuild(scene: *mut WgccdScene, step: *const WgccdStep) -> WgccdStatus {
    guarded(|| ask(scene, step, Scene::rebuild))
}

/// One for each pair that was given, in order.
#[repr(C)]
pub struct WgccdImpacts {
    pub impacts: *const WgccdImpact,
    pub count: usize,
}

/// Tests your own pairs, with no scene and no filters. Their vertices are places in the step's positions.
#[no_mangle]
pub unsafe extern "C" fn wgccd_engine_test_pairs(
    engine: *const WgccdEngine,
    pairs: *const WgccdPair,
    count: usize,
    step: *const WgccdStep,
    impacts: *mut *const WgccdImpacts,
) -> WgccdStatus {
    giving("impacts", impacts, |store| {
        let (engine, pairs) = (&borrowed("engine", engine)?.0, given_pairs(pairs, count)?);
        let found = watched(|| with_step(step, None, |step| engine.test_pairs(&pairs, step)))?;
        Ok(WgccdImpacts { count: found.len(), impacts: store.list(found.into_iter().map(Into::into)) })
    })
}
