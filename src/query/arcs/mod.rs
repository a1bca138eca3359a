//! The questions about a step in which bodies may turn. Pairs and solids with no turning body get the answer of
//! a straight step. The device gathers the others, and the host settles them on their arcs.

mod advance;
mod drift;
mod offset;
mod pairs;
mod paths;
mod solids;
mod stopping;
mod sweep;
#[cfg(all(test, feature = "testkit"))]
mod tests;
mod turning;

use self::paths::{MadePose, Paths};
use self::sweep::{Sweep, Wanted, order};
use super::safe_step::SAFE_SHARE;
use super::search::Search;
use crate::error::check_limit;
use crate::limits::RESULTS;
use crate::mesh::Mesh;
use crate::rounding::round_down;
use crate::{BodyOptions, Contact, Contacts, FirstTime, Inversion, Result, SafeStep, Step};

pub async fn contacts(scene: &mut impl Search, step: &Step<'_>) -> Result<Contacts> {
    let Some(paths) = Paths::new(step, &scene.topology().mesh)? else {
        return super::contacts::ask(scene, step).await;
    };
    let bodies = straight_bodies(&paths, &scene.topology().mesh);
    let mut found = super::contacts::ask(scene, &paths.step.recast(&bodies)).await?;
    let sweep = Sweep::new(&paths, &scene.topology().mesh, 0.0);
    let turning = sweep
        .run(scene, Wanted::All, |pair, mesh, window| pairs::arcs(pair, &paths, mesh).advance(window))
        .await?;
    found.pairs.extend(turning.pairs);
    found.pairs.sort_by_key(order);
    check_limit(RESULTS, found.pairs.len(), scene.budget().results)?;
    Ok(Contacts { approximate: found.approximate || turning.approximate, ..found })
}

pub async fn first_time(scene: &mut impl Search, step: &Step<'_>) -> Result<FirstTime> {
    let Some(paths) = Paths::new(step, &scene.topology().mesh)? else {
        return super::first_time::ask(scene, step).await;
    };
    let bodies = straight_bodies(&paths, &scene.topology().mesh);
    let straight = super::first_time::ask(scene, &paths.step.recast(&bodies)).await?;
    let (sweep, wanted) =
        (Sweep::new(&paths, &scene.topology().mesh, 0.0), Wanted::First(straight.time.unwrap_or(1.0)));
    let turning = sweep
        .run(scene, wanted, |pair, mesh, window| pairs::arcs(pair, &paths, mesh).advance(window))
        .await?;
    let rank = |pair: &Contact| (pair.time.abs().to_bits(), order(pair));
    let limit = straight.limit.into_iter().chain(turning.pairs).min_by_key(rank);
    let approximate = straight.approximate || turning.approximate;
    Ok(FirstTime { time: limit.map(|pair| pair.time), approximate, limit })
}

pub async fn safe_step(scene: &mut impl Search, step: &Step<'_>) -> Result<SafeStep> {
    let Some(paths) = Paths::new(step, &scene.topology().mesh)? else {
        return super::safe_step::ask(scene, step).await;
    };
    let mesh = &scene.topology().mesh;
    let sweep = Sweep::new(&paths, mesh, 2.0 * stopping::KEPT * pairs::largest_drift(&paths, mesh).most());
    let bodies = straight_bodies(&paths, mesh);
    let SafeStep { mut fraction, mut limit, .. } =
        super::safe_step::ask(scene, &paths.step.recast(&bodies).vertex_fractions(false)).await?;
    let wanted = Wanted::First((fraction / SAFE_SHARE).into());
    let turning = sweep.run(scene, wanted, |pair, mesh, window| {
        stopping::stop(&pairs::arcs(pair, &paths, mesh), pairs::drift(pair, &paths, mesh), paths.unit, window)
    });
    for pair in turning.await?.pairs {
        let own = round_down(pair.time * f64::from(SAFE_SHARE));
        if own < fraction {
            (fraction, limit) = (own, Some(pair));
        }
    }
    let vertex_fractions = vec![fraction; if step.vertex_fractions { step.end.len() } else { 0 }];
    Ok(SafeStep { fraction, vertex_fractions, limit })
}

pub async fn inversions(scene: &mut impl Search, step: &Step<'_>) -> Result<Vec<Inversion>> {
    let Some(paths) = Paths::new(step, &scene.topology().mesh)? else {
        return super::inversions::ask(scene, step).await;
    };
    // On straight lines a half turn would flatten every solid of its body, so the device sees those at rest.
    let poses = [paths.pose(0.0), paths.end_of_the_straight()];
    let [start, end] = poses.map(|points| MadePose::new(points, &scene.topology().mesh));
    let mut found = super::inversions::ask(scene, &start.to(&end).precise(step.is_precise())).await?;
    let mesh = &scene.topology().mesh;
    found.retain(|solid| !paths.of(mesh.body_id(mesh.slots[solid.element.index as usize].body)).turns());
    found.extend(solids::inversions(&paths, mesh));
    found.sort_unstable_by_key(|solid| solid.element);
    check_limit(RESULTS, found.len(), scene.budget().results)?;
    Ok(found)
}

/// The positions at some time of a checked step.
pub fn pose(mesh: &Mesh, step: &Step, time: f64) -> Result<Vec<[f64; 3]>> {
    Ok(Paths::new(step, mesh)?.map_or_else(|| paths::straight_pose(step, time), |paths| paths.pose(time)))
}

/// The options under which no turning body collides with anything.
fn straight_bodies(paths: &Paths, mesh: &Mesh) -> Vec<BodyOptions> {
    let options = |index: u32| match mesh.options_of(index) {
        own if paths.of(mesh.body_id(index)).turns() => own.groups(0, 0).self_collision(false),
        own => own,
    };
    (0..mesh.bodies.len() as u32).map(options).collect()
}
