//! The compile-time choices of the kernels, which follow from the query and from the scene.

use super::job::Job;
use super::planner::Adapter;
use super::traits::Motion;
use crate::culling::Techniques;
use crate::layout::{SEGMENT, TRIANGLE};
use crate::topology::Topology;
use crate::tuning::{Switch, Tuning};

macro_rules! config {
    ($($flag:ident,)*) => {
        /// The flags are the conditions of `#if` in the shaders, in lower case.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        pub struct Config {
            /// The axes of a bounding volume.
            pub axes: u32,
            /// The most corners and faces of any element.
            pub corners: u32,
            pub faces: u32,
            $(pub $flag: bool,)*
        }

        impl Config {
            pub fn flags(&self) -> Vec<(String, bool)> {
                vec![$((stringify!($flag).to_uppercase(), self.$flag)),*]
            }

            #[cfg(test)]
            pub fn with_flags(self, mut next: impl FnMut() -> bool) -> Self {
                Self { $($flag: next(),)* ..self }
            }
        }
    };
}

config! {
    // How tables are stored.
    images,
    wide_cells,
    split_bounds,
    // Whether lanes write to queues in teams.
    subgroups,
    // What the scene has.
    flat,
    rods,
    solids,
    slivers,
    filters,
    exclusions,
    skips_at_rest,
    excuses,
    // What is asked.
    slack,
    still,
    swept,
    standing_volumes,
    prune,
    crossings,
    vertex_times,
    no_closer,
    // Whether the pairs of this pass are the vertices and one plane.
    plane,
    // How it is found.
    cones,
    dual_cones,
    rings,
    front,
    // Whether the pass can leave alone what no fresh anchor has changed.
    partial,
    orphans,
    representatives,
    separating_axes,
    edge_axes,
    pair_normals,
    circles,
    segments,
    name_tests,
}

impl Config {
    pub fn new(
        job: &Job,
        topology: &Topology,
        tuning: &Tuning,
        techniques: Techniques,
        adapter: Adapter,
    ) -> Self {
        let (motion, crossings) = (job.traits.motion, job.traits.crossings);
        let largest = topology.cells.census.iter().rposition(|&count| count > 0).unwrap_or(0);
        let (corners, faces) =
            [(3, 1), (4, 4), (5, 6), (6, 8), (8, 12)][largest.saturating_sub(TRIANGLE as usize)];
        let orphans = techniques.orphans && topology.orphans.usable();
        let swept = motion == Motion::Independent || tuning.moving_volumes == Switch::Off;
        let may_stand = job.is_slow && (motion == Motion::Still || tuning.moving_volumes == Switch::Auto);
        let sifts = !crossings && motion != Motion::Independent;
        let whole = Self {
            axes: if techniques.dops { 8 } else { 3 },
            corners,
            faces,
            images: adapter.images,
            split_bounds: false,
            subgroups: adapter.subgroups,
            wide_cells: topology.cells.wide,
            flat: topology.mesh.is_flat,
            rods: topology.cells.census[SEGMENT as usize] > 0,
            solids: topology.cells.has_solids(),
            slivers: topology.has_slivers && tuning.separating_axes,
            filters: topology.records.has_filters() || job.is_recast,
            exclusions: topology.exclusions.lists.total() > 0,
            skips_at_rest: topology.records.skipping_bodies > 0,
            excuses: !topology.mesh.excused_patches.is_empty(),
            slack: job.input.has_rounding || job.traits.drifts,
            still: motion == Motion::Still,
            swept,
            standing_volumes: swept || may_stand,
            prune: job.traits.prunes,
            crossings,
            vertex_times: job.has_vertex_times(),
            no_closer: job.no_closer,
            plane: false,
            cones: techniques.cones,
            dual_cones: techniques.dual_cones,
            rings: techniques.rings && !swept && !orphans,
            front: job.front.is_some(),
            partial: false,
            orphans,
            representatives: !orphans && (tuning.representatives || job.resident || crossings),
            separating_axes: tuning.separating_axes,
            edge_axes: tuning.edge_axes,
            pair_normals: tuning.pair_normals && sifts,
            circles: tuning.circles && sifts,
            segments: tuning.segments && sifts,
            name_tests: crossings || orphans,
        };
        let nodes = topology.tree.nodes.len() as u64;
        Self {
            split_bounds: whole.bounds_bytes(nodes) > adapter.binding_bytes && adapter.has_spare_bindings,
            rings: whole.rings && whole.nodes_bytes(nodes) <= adapter.binding_bytes,
            ..whole
        }
    }

    /// For the passes of the front. Queries share these kernels, so that a solver's first iteration compiles all that it needs.
    pub fn for_anchors(self) -> Self {
        // A ring can change with a vertex that its leaf does not have.
        Self { prune: false, slack: false, still: false, partial: self.front && !self.rings, ..self }
    }

    /// What each of the buffers of `shaders/bvh/bounds.wgsl` takes.
    pub fn bounds_bytes(&self, nodes: u64) -> u64 {
        16 * u64::from(self.bounds_stride().div_ceil(if self.split_bounds { 4 } else { 1 })) * nodes
    }

    pub fn nodes_bytes(&self, nodes: u64) -> u64 {
        16 * u64::from(self.node_stride()) * nodes
    }

    /// The 16-byte words in a node's record of its children, as `shaders/bvh/node.wgsl` lays it out.
    fn node_stride(&self) -> u32 {
        let volumes = self.axes * if self.standing_volumes { 2 } else { 4 };
        1 + volumes + self.corners * u32::from(self.rings) + 4 * u32::from(self.filters)
    }

    /// The 16-byte words in a node's record of itself.
    fn bounds_stride(&self) -> u32 {
        self.axes.div_ceil(1 + u32::from(self.standing_volumes))
            + 1
            + u32::from(self.filters)
            + 6 * u32::from(self.slivers)
            + 2 * u32::from(self.cones)
            + u32::from(self.dual_cones)
    }

    pub fn numbers(&self) -> [(&'static str, u32); 7] {
        [
            ("AXES", self.axes),
            ("CORNERS", self.corners),
            ("FACES", self.faces),
            ("FACE_WORDS", self.faces.div_ceil(2)),
            ("CELL_STRIDE", if self.wide_cells { 4 } else { 1 }),
            ("NODE_STRIDE", self.node_stride()),
            ("BOUNDS_STRIDE", self.bounds_stride()),
        ]
    }
}
