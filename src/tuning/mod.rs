//! Switches and counters for measuring the engine. Applications need none of this.
//!
//! No switch but [`Cones::Dual`] changes a contact or its time, though one may clear a pair that
//! was [unresolved](crate::Status::Unresolved). Switches and counters keep their names in later
//! releases, but they describe the kernels of the day: counts and stages change, and the switch of
//! a technique that has gone does nothing.

mod work;

pub use work::Work;

/// Whether to use a technique.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Switch {
    /// Let the engine choose, from the input and from work counts, and never from the clock.
    #[default]
    Auto,
    /// Wherever it is sound.
    On,
    /// Never.
    Off,
}

/// How to skip the pairs within a patch of triangles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cones {
    /// Let the engine choose which patches to test, from work counts.
    #[default]
    Auto,
    /// Normal cones with a contour test, and a test of the triangles around each vertex.
    On,
    /// Do not.
    Off,
    /// Normal and binormal cones with no contour test. **This can miss contacts**, and results
    /// say that it was used.
    Dual,
}

/// The bounding volume of the tree's nodes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Volume {
    /// `Dop16` for tetrahedra with O-Sets, and otherwise `Boxes`.
    #[default]
    Auto,
    /// A box at each end of the step.
    Boxes,
    /// A 16-sided polytope at each end.
    Dop16,
}

/// The techniques that a scene uses. The default is what measures fastest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tuning {
    /// Skip patches that cannot touch themselves.
    pub cones: Cones,
    /// Keep the pairs that are near from one query to the next, and search only around what has moved.
    pub front: Switch,
    /// Skip adjacent elements, with O-Sets and dynamic feature assignment.
    pub orphan_sets: Switch,
    /// The bounding volume.
    pub volume: Volume,
    /// Interpolate volumes and heights through the step. If not, each bounds the whole sweep.
    /// `Auto` lets the tree's volumes do that in a slow step from the host.
    pub moving_volumes: Switch,
    /// Test each pair from one pair of elements. If not, from all, and the host drops the repeats.
    pub representatives: bool,
    /// Cull elements and features by separating axes.
    pub separating_axes: bool,
    /// Add the nine edge-edge axes of each pair of faces.
    pub edge_axes: bool,
    /// Cull each feature pair by its own normal.
    pub pair_normals: bool,
    /// Cull each feature pair by its bounding circles.
    pub circles: bool,
    /// Cull each feature pair by its path, as a segment against a box.
    pub segments: bool,
    /// Rebuild the subtrees that motion has spoiled.
    pub restructure: bool,
    /// Hold every queue and list to this many entries, or to the least that it can work with.
    pub capacity: Option<u32>,
    /// Time each stage, where the device has timestamp queries.
    pub timestamps: bool,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            cones: Cones::Auto,
            front: Switch::Auto,
            orphan_sets: Switch::Auto,
            volume: Volume::Auto,
            moving_volumes: Switch::Auto,
            representatives: true,
            separating_axes: true,
            edge_axes: false,
            pair_normals: false,
            circles: false,
            segments: false,
            restructure: true,
            capacity: None,
            timestamps: false,
        }
    }
}
