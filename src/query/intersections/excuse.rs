//! Turns a list of intersections into the scene's excuses.

use super::answer::Intersections;
use crate::error::check_limit;
use crate::layout::EVERY_PLANE;
use crate::mesh::Tangles;
use crate::topology::Topology;
use crate::{Error, Result};

const MAX_RINGS: usize = 1024;

pub fn excuse(topology: &mut Topology, found: &Intersections, rings: u32) -> Result<()> {
    check_limit("rings", rings as usize, MAX_RINGS)?;
    let mesh = &topology.mesh;
    match found.finder.0 {
        None if found.is_empty() => {}
        Some((scene, departures)) if scene == topology.identity => {
            if departures != mesh.departures && !found.is_empty() {
                return Err(Error::BadExcuse(
                    "were found before an edit removed vertices; ask for them again",
                ));
            }
        }
        _ => return Err(Error::BadExcuse("are from another scene")),
    }
    // The lists are the caller's to change.
    let in_use = |vertices: &[u32]| match vertices.iter().all(|&vertex| mesh.is_named(vertex)) {
        true => Ok(()),
        false => Err(Error::BadExcuse("name a vertex that no element has")),
    };
    let mut tangles = Tangles::default();
    let mut join =
        |one: &[u32], other: &[u32]| in_use(one).and(in_use(other)).map(|()| tangles.join(one, other));
    found.crossings.iter().try_for_each(|it| join(&it.edge, &it.face))?;
    found.rod_crossings.iter().try_for_each(|it| join(&it.segments[0], &it.segments[1]))?;
    found.overlaps.iter().try_for_each(|it| join(it.features[0].vertices(), it.features[1].vertices()))?;
    found.enclosed.iter().try_for_each(|it| join(&[it.vertex], mesh.slot(it.element)?.shape.vertices()))?;
    for behind in &found.behind_planes {
        in_use(&[behind.vertex]).and(mesh.plane(behind.bodies[1]))?;
        tangles.put_behind(behind.vertex, behind.bodies[1]);
    }
    check_limit("planes with excuses", tangles.planes.len(), EVERY_PLANE.ilog2() as usize)?;
    if tangles.excuse(&mut topology.mesh, rings) {
        topology.note_edit();
    }
    Ok(())
}
