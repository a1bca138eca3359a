//! Everything that a shader can bind, by the name that it has there.

macro_rules! stores {
    ($($store:ident $name:literal,)*) => {
        /// A part of a scene's memory on the device, other than its queues.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Store { $($store,)* }

        impl Store {
            pub const ALL: &[Self] = &[$(Self::$store),*];

            pub fn name(self) -> &'static str {
                match self { $(Self::$store => $name,)* }
            }
        }
    };
}

stores! {
    // Copies of the host's arrays.
    Cells "cells",
    Vertices "vertex_records",
    Bodies "bodies",
    Links "links",
    Levels "levels",
    LevelSpans "level_spans",
    ExclusionSpans "exclusion_spans",
    Exclusions "exclusions",
    ExclusionHeads "exclusion_heads",
    Exemptions "exemptions",
    Contours "contours",
    Rings "rings",
    Connected "connected",
    Orphans "orphans",
    StarSpans "star_spans",
    Stars "stars",
    Version "version",
    Receipts "receipts",
    // A query's input.
    StartWords "start_words",
    EndWords "end_words",
    GivenPairs "given_pairs",
    RecastBodies "recast_bodies",
    // Scratch space.
    Points "points",
    Nodes "nodes",
    Bounds "bounds",
    Bounds1 "bounds_1",
    Bounds2 "bounds_2",
    Bounds3 "bounds_3",
    TopPairs "top_pairs",
    Verdicts "verdicts",
    Needs "needs",
    AnchorPoints "anchor_points",
    RingedPoints "ringed_points",
    VertexRanks "vertex_ranks",
    Buckets "buckets",
    Chain "chain",
    // Kept from one query to the next.
    FrontPairs "front_pairs",
    Front "front",
}

impl Store {
    /// Whether shaders declare it with `#table`.
    pub fn is_table(self) -> bool {
        matches!(
            self,
            Self::Cells
                | Self::Vertices
                | Self::Bodies
                | Self::RecastBodies
                | Self::Contours
                | Self::ExclusionHeads
                | Self::Points
                | Self::Nodes
                | Self::Needs
                | Self::AnchorPoints
                | Self::Rings
                | Self::RingedPoints
        )
    }
}

/// What the host puts in one binding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Slot {
    Params,
    Counters,
    /// The queues of the pass.
    Input,
    Output,
    SideOutput,
    /// The buffers of the query's results.
    Summary,
    Results,
    VertexTimes,
    UnresolvedFlags,
    Store(Store),
}

impl Slot {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "params" => Self::Params,
            "counters" => Self::Counters,
            "input" | "hit_words" => Self::Input,
            "output" => Self::Output,
            "side_output" => Self::SideOutput,
            "summary" => Self::Summary,
            "results" => Self::Results,
            "vertex_times" => Self::VertexTimes,
            "unresolved_flags" => Self::UnresolvedFlags,
            _ => Self::Store(*Store::ALL.iter().find(|store| store.name() == name)?),
        })
    }
}
