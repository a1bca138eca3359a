//! What a query asks, and the compile-time choices that follow from it and from the scene.

use super::{Capacities, Queue, Techniques};
use crate::layout::{ContactRecord, CrossingRecord, InversionRecord, TRIANGLE};
use crate::topology::Topology;
use crate::tuning::{Switch, Tuning};

/// The questions that a [`GpuQuery`](crate::GpuQuery) can ask. Each is a method of
/// [`Scene`](crate::Scene) too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Query {
    /// Lists a `WgccdContact` for each pair in contact, and gives each vertex its earliest time.
    Contacts,
    /// Gives only the first time of contact.
    FirstTime,
    /// Gives the fractions of a [`SafeStep`](crate::SafeStep), as the time and the vertex times.
    SafeStep,
    /// Lists a `WgccdContact` for each pair within the separation in the start pose.
    Near,
    /// Lists a `WgccdCrossing` for each crossing and each enclosed vertex in the start pose.
    Intersections,
    /// Lists a `WgccdInversion` for each solid that inverts.
    Inversions,
}

impl Query {
    /// The size of an entry in its list, or 0 if it has none.
    pub(crate) fn entry_bytes(self) -> u64 {
        let bytes = match self {
            Self::Contacts | Self::Near => size_of::<ContactRecord>(),
            Self::Intersections => size_of::<CrossingRecord>(),
            Self::Inversions => size_of::<InversionRecord>(),
            Self::FirstTime | Self::SafeStep => 0,
        };
        bytes as u64
    }

    pub(crate) fn is_still(self) -> bool {
        matches!(self, Self::Near | Self::Intersections)
    }
}

/// One run of a query.
#[derive(Clone, Copy)]
pub struct Job {
    pub query: Query,
    pub separation: f32,
    /// Of the start and end positions, in words.
    pub offsets: [u32; 2],
    pub strides: [u32; 2],
    pub start_count: u32,
    /// The fourth word of each start position says how far rounding moved the vertex.
    pub rounded_input: bool,
    /// The host has seen that elements move little for their size.
    pub is_slow: bool,
    /// The results stay on the GPU, so they are ordered there.
    pub resident: bool,
    /// The room in the list of a resident query.
    pub capacity: u32,
    /// How many of the caller's own pairs to test, in place of the scene's.
    pub bare_pairs: Option<u32>,
}

impl Job {
    /// A query from the host, on packed f32 positions.
    pub fn new(query: Query, vertex_count: usize) -> Self {
        Self {
            query,
            separation: 0.0,
            offsets: [0; 2],
            strides: [3; 2],
            start_count: vertex_count as u32,
            rounded_input: false,
            is_slow: false,
            resident: false,
            capacity: 0,
            bare_pairs: None,
        }
    }

    /// The most entries that one pass writes to the list.
    pub fn list_capacity(&self, capacities: &Capacities) -> u32 {
        capacities.of(Queue::HITS).min(if self.resident { self.capacity } else { u32::MAX })
    }
}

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
    // What the scene has.
    solids,
    filters,
    exclusions,
    // What the input is like.
    rounded_input,
    new_vertices,
    bare,
    // What is asked.
    still,
    swept,
    standing_volumes,
    thick,
    prune,
    safe_step,
    crossings,
    inversions,
    list,
    host_list,
    vertex_times,
    // How it is found.
    cones,
    dual_cones,
    front,
    orphans,
    representatives,
    separating_axes,
    edge_axes,
    pair_normals,
    circles,
    segments,
    name_tests,
    // Which part of the work a pass does.
    leaves,
    sample,
    thinned,
}

impl Config {
    pub fn new(
        job: &Job,
        topology: &Topology,
        tuning: &Tuning,
        techniques: Techniques,
        images: bool,
    ) -> Self {
        let query = job.query;
        let (crossings, inversions) = (query == Query::Intersections, query == Query::Inversions);
        let largest = topology.cells.census.iter().rposition(|&count| count > 0).unwrap_or(0);
        let (corners, faces) =
            [(3, 1), (4, 4), (5, 6), (6, 8), (8, 12)][largest.saturating_sub(TRIANGLE as usize)];
        let orphans = techniques.orphans && topology.orphans.usable();
        let swept = query == Query::SafeStep || tuning.moving_volumes == Switch::Off;
        // The front sizes its rooms by how its leaves' volumes move.
        let may_stand = job.is_slow && tuning.moving_volumes == Switch::Auto && !techniques.front;
        let sifts = !crossings && query != Query::SafeStep;
        Self {
            axes: if techniques.dops { 8 } else { 3 },
            corners,
            faces,
            images,
            wide_cells: topology.cells.wide,
            solids: topology.cells.has_solids(),
            filters: topology.filtering_bodies > 0,
            exclusions: topology.exclusions.lists.total() > 0,
            rounded_input: job.rounded_input,
            new_vertices: (job.start_count as usize) < topology.mesh.vertices.len(),
            bare: job.bare_pairs.is_some(),
            still: query.is_still(),
            swept,
            standing_volumes: swept || query.is_still() || may_stand,
            thick: !crossings && !inversions,
            prune: query == Query::FirstTime,
            safe_step: query == Query::SafeStep,
            crossings,
            inversions,
            list: query.entry_bytes() > 0,
            host_list: query.entry_bytes() > 0 && !job.resident,
            vertex_times: query == Query::SafeStep || (query == Query::Contacts && job.resident),
            cones: techniques.cones,
            dual_cones: techniques.dual_cones,
            front: techniques.front,
            orphans,
            representatives: !orphans && (tuning.representatives || job.resident || crossings),
            separating_axes: tuning.separating_axes,
            edge_axes: tuning.edge_axes,
            pair_normals: tuning.pair_normals && sifts,
            circles: tuning.circles && sifts,
            segments: tuning.segments && sifts,
            name_tests: crossings || orphans,
            leaves: false,
            sample: false,
            thinned: false,
        }
    }

    /// Whether a list stays on the GPU, and so is ordered there.
    pub fn orders_list(&self) -> bool {
        self.list && !self.host_list
    }

    /// The 16-byte words in a node's record of its children.
    pub fn node_stride(&self) -> u32 {
        1 + self.axes * if self.standing_volumes { 2 } else { 4 } + 4 * u32::from(self.filters)
    }

    /// The 16-byte words in a node's record of itself.
    pub fn bounds_stride(&self) -> u32 {
        self.patch_at() + 2 * u32::from(self.cones) + u32::from(self.dual_cones)
    }

    /// That record has the slabs, the costs, the tag and then the patch.
    fn patch_at(&self) -> u32 {
        self.axes + 1 + u32::from(self.filters)
    }

    pub fn numbers(&self) -> [(&'static str, u32); 9] {
        [
            ("AXES", self.axes),
            ("CORNERS", self.corners),
            ("FACES", self.faces),
            ("FACE_WORDS", self.faces.div_ceil(2)),
            ("CELL_STRIDE", if self.wide_cells { 4 } else { 1 }),
            ("NODE_STRIDE", self.node_stride()),
            ("TAG_AT", self.axes + 1),
            ("PATCH_AT", self.patch_at()),
            ("BOUNDS_STRIDE", self.bounds_stride()),
        ]
    }
}
