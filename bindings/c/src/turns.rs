//! The poses on the way of a step, and at the end of a turn.

use wgccd::Turn;

use crate::arguments::borrowed;
use crate::owned::{giving, Store};
use crate::positions::WgccdScalar::{WGCCD_F32, WGCCD_F64};
use crate::positions::{pose, with_pose, WgccdPositions};
use crate::scene::{read, WgccdScene};
use crate::status::WgccdStatus;
use crate::step::{with_step, WgccdStep, WgccdTurn};

/// Where the whole turn takes these points, packed and with their `scalar` and `dimensions`. For a rigid body,
/// that plus its shift is the end of the step.
#[no_mangle]
pub unsafe extern "C" fn wgccd_turn_apply(
    turn: *const WgccdTurn,
    positions: *const WgccdPositions,
    turned: *mut *const WgccdPositions,
) -> WgccdStatus {
    giving("turned", turned, |store| {
        let (turn, pose) = (Turn::from(borrowed("turn", turn)?), pose(positions, None)?);
        Ok(with_pose!(pose => kept(pose.iter().map(|&point| turn.apply(point)).collect(), store)))
    })
}

/// Where every vertex is at some time from 0 to 1 of a step, packed and with the step's `scalar`. With turns,
/// this is how to take a safe step.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_pose_at(
    scene: *const WgccdScene,
    step: *const WgccdStep,
    time: f64,
    positions: *mut *const WgccdPositions,
) -> WgccdStatus {
    giving("positions", positions, |store| {
        read(scene, |scene| {
            with_step(step, Some(scene.vertex_count()), |checked| {
                // It has been read by now, so it has these fields.
                let is_single = (*step).end.scalar == WGCCD_F32 as u32;
                Ok(match (is_single, scene.dimensions()) {
                    (true, 3) => kept::<f32, 3>(scene.pose_at(checked, time)?, store),
                    (false, 3) => kept::<f64, 3>(scene.pose_at(checked, time)?, store),
                    (true, _) => kept::<f32, 2>(scene.pose_at(checked, time)?, store),
                    (false, _) => kept::<f64, 2>(scene.pose_at(checked, time)?, store),
                })
            })
        })
    })
}

fn kept<T: 'static, const N: usize>(points: Vec<[T; N]>, store: &mut Store) -> WgccdPositions {
    let scalar = if size_of::<T>() == size_of::<f32>() { WGCCD_F32 } else { WGCCD_F64 } as u32;
    let (count, dimensions) = (points.len(), N as u32);
    WgccdPositions { data: store.list(points).cast(), count, scalar, dimensions, ..Default::default() }
}
