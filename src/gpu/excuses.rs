//! The tangles that a scene lets come apart.

use super::scene::Scene;
use crate::query::intersections;
use crate::{Intersections, Result};

impl Scene {
    /// Lets these tangles come apart, in place of any that were excused before. Call it at each step
    /// with the [`intersections`](Self::intersections) of the start pose, which list excused tangles too.
    ///
    /// A *patch* is a connected set of vertices that are in a listed feature, one ring from one, or in a
    /// small part that those cut off. A pair is left out if its features touch two patches that a listed
    /// intersection joins. A vertex behind a plane ignores that plane. All else still collides.
    pub fn excuse(&mut self, found: &Intersections) -> Result<()> {
        self.excuse_with_rings(found, 1)
    }

    /// As [`excuse`](Self::excuse), with patches that reach so many rings beyond the listed features. A
    /// tangle can slide about that many elements, and one more, before it must be excused again.
    pub fn excuse_with_rings(&mut self, found: &Intersections, rings: u32) -> Result<()> {
        intersections::excuse(&mut self.topology, found, rings)
    }
}
