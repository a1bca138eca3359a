//! The constants and records that the host and the shaders share.

/// Defines each constant once, for Rust and for WGSL.
macro_rules! shared {
    ($($name:ident = $value:expr;)*) => {
        $(pub const $name: u32 = $value;)*
        pub const SHARED: &[(&str, u32)] = &[$((stringify!($name), $name)),*];
    };
}

shared! {
    NONE = u32::MAX;
    WORKGROUP = 64;
    // The lanes in a team, on the adapters that have teams.
    SUBGROUP_BITS = 3;
    SUBGROUP_SIZE = 1 << SUBGROUP_BITS;
    // The pairs that a lane expands before its team writes.
    HELD_PAIRS = 4;
    TABLE_WIDTH = 4096;
    MAX_ITERATIONS = 256;
    // A search of the elements at a vertex looks no further. What it could not rule out is reported as unresolved.
    LONGEST_STAR = 256;
    // The exclusions of a vertex that fit in one word of a table.
    EXCLUSION_HEAD = 4;
    // Every query's hit has this many words, of which the first few tell it from all others.
    HIT_WORDS = 12;
    HIT_KEY_WORDS = 6;
    MAX_COORDINATE_BITS = (crate::limits::MAX_COORDINATE as f32).to_bits();

    // Vertex, element and node numbers leave room for flags above them.
    INDEX_BITS = 24;
    INDEX_MASK = (1 << INDEX_BITS) - 1;
    KIND_SHIFT = 28;
    LEAF = 1 << 24;
    HAS_VERTEX = 1 << 25;
    HAS_EDGE = 1 << 26;
    HAS_FACE = 1 << 27;
    HAS_INTERIOR = 1 << 28;
    HAS_FRESH = 1 << 29;

    // A point's body leaves room for a bit for each rounded coordinate, one for the front and one for its ring.
    ROUNDED_SHIFT = 29;
    FRESH_VERTEX = 1 << 28;
    CLEAR_RING = 1 << 27;
    NO_BODY = CLEAR_RING - 1;
    // The most neighbours in a ring: two words of a table.
    RING_SIZE = 8;
    // The most pairs in a sample of the front.
    FRONT_SAMPLE = 4096;

    // A cushion is so many units of rounding of the moving vertices' coordinates and of the pair's own,
    // and at least one of the pair's size over the divisor.
    CUSHION_OF_POSITION = 2;
    CUSHION_OF_SIZE = 13;
    LEAST_CUSHION_DIVISOR = 1024;
    STOPPING_CUSHIONS = 4;

    // Which hits the host tests again.
    NO_HITS = 0;
    DOUBTFUL_HITS = 1;
    ALL_HITS = 2;

    POINT = 0;
    SEGMENT = 1;
    TRIANGLE = 2;
    TETRAHEDRON = 3;
    PYRAMID = 4;
    PRISM = 5;
    HEXAHEDRON = 6;

    OWNS_VERTICES = 0b111;
    OWNS_EDGES = 0b111 << 3;
    OWNS_FACE = 1 << 6;
    OWNS_ALL = OWNS_VERTICES | OWNS_EDGES | OWNS_FACE;

    // In a segment's header: a bit for each end that folds onto other segments, and one if a face has it.
    FIRST_END_FOLDS = 1 << 24;
    SIDE_OF_FACE = 1 << 26;
    // In a triangle's header, if it stands in for another element.
    STANDS_IN = 1 << 27;

    VERTEX_FACE = 0;
    EDGE_EDGE = 1;
    VERTEX_EDGE = 2;
    VERTEX_VERTEX = 3;
    EDGE_FACE = 4;
    VERTEX_SOLID = 5;
    ROD_ROD = 6;
    FACE_OVERLAP = 7;
    ROD_OVERLAP = 8;
    VERTEX_PLANE = 9;

    // Among the bits of the planes that a vertex ignores.
    EVERY_PLANE = 1 << 31;

    TAG_BODY = (1 << 29) - 1;
    TAG_HIGH_WORLD = 1 << 29;
    TAG_SELF_COLLIDES = 1 << 30;
    TAG_MOVES = 1 << 31;

    // Slots of the counters. Each queue has two: entries written, then entries visited.
    EARLIEST = 0;
    BAD_VERTEX = 1;
    CUT_SHORT = 2;
    NODE_TESTS = 3;
    ELEMENT_TESTS = 4;
    ITERATIONS = 5;
    PATCHES_CULLED = 6;
    RANGE_VISITED = 7;
    TRIANGLES_CULLED = 8;
    BROKEN_LEASHES = 9;
    // Not 0 if a leash may break in the next query: one that was checked, and one that is new.
    STRAINED_LEASHES = 10;
    SHORT_LEASHES = 11;
    // The half of its buffer that holds the front after the query.
    FRONT_SIDE = 12;
    FIRST_QUEUE = 14;
    MAX_DEPTH = 24;
    // The levels that one workgroup descends, and the most pairs of nodes at the last of them.
    TOP_DEPTHS = 5;
    TOP_PAIRS = pairs_at(TOP_DEPTHS - 1);
    OLD_FRONT_QUEUE = FIRST_QUEUE + 2 * (MAX_DEPTH + 7);
    FRONT_QUEUE = OLD_FRONT_QUEUE + 2;
    HIT_QUEUE = FRONT_QUEUE + 4;
    // A sample of the query runs first, on slots this much higher.
    SAMPLE_SLOTS = HIT_QUEUE + 2;
    // The traversal costs of the nodes in the top levels.
    COSTS = 2 * SAMPLE_SLOTS;
    WATCHED_DEPTHS = 5;
    // Where the last stage repeats the host's ticket.
    ECHO = COSTS + watched_slot(WATCHED_DEPTHS);
    // Where the invocations of each of the first passes draw their turns.
    TURNS = ECHO + 1;
    COUNTERS = (TURNS + 64).next_multiple_of(4);

    // The uploads whose numbers the device keeps; a power of two.
    RECEIPTS = 16384;
}

/// Where a level's costs start among all of them.
pub const fn watched_slot(depth: u32) -> u32 {
    ((1 << (2 * depth)) - 1) / 3
}

/// The most pairs of nodes that a traversal can have at this depth.
pub const fn pairs_at(depth: u32) -> u32 {
    let nodes = 1 << (2 * depth);
    nodes * (nodes + 1) / 2
}

pub const COMPLETE: u32 = 1;
pub const WORK_OVERFLOW: u32 = 2;
pub const LIST_OVERFLOW: u32 = 4;
pub const BAD_VERTEX_STATUS: u32 = 8;
pub const STALE: u32 = 16;

/// Defines records, each with a test that holds its fields against the shaders' own.
macro_rules! records {
    ($($name:ident as $wgsl:literal { $($field:ident: $type:ty,)* })*) => {
        $(
            #[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
            #[repr(C)]
            pub struct $name { $(pub $field: $type,)* }
        )*

        #[test]
        fn records_are_laid_out_as_in_the_shaders() {
            $($crate::shader_tests::assert_laid_out(
                $wgsl,
                size_of::<$name>(),
                &[$((stringify!($field), std::mem::offset_of!($name, $field))),*],
            );)*
        }
    };
}
pub(crate) use records;

records! {
    Params as "Params" {
        first: u32,
        end: u32,
        thinning: u32,
        is_retried: u32,
        input: u32,
        output: u32,
        side_output: u32,
        visits: u32,
        tally: u32,
        zero: u32,
        separation: f32,
        version: u32,
        offsets: [u32; 2],
        strides: [u32; 2],
        start_count: u32,
        has_rounding: u32,
        is_thick: u32,
        drift_unit: f32,
        origin_drift: f32,
        retested: u32,
        least_window: f32,
        plane_move: f32,
        gate: u32,
        epoch: u32,
        revision: u32,
        front_separation: f32,
        skin: f32,
        skips_search: u32,
        along: [f32; 2],
        expected_visits: u32,
        host_room: u32,
        time_share: f32,
        ticket: u32,
        receipt: u32,
        stamp: u32,
        due_stamp: u32,
        plane_bits: u32,
        plane_normal: [f32; 3],
        plane_body: u32,
        plane_point: [f32; 3],
        plane_error: f32,
        patch_pairs: [u32; 2],
        depths: [u32; 2],
        lifetime: f32,
        renews_all: u32,
        turns: u32,
        runs: u32,
        unused_separation: f32,
        is_partial: u32,
        padding: [u32; 2],
    }
    BodyRecord as "Body" {
        tag: [u32; 4],
        thickness: f32,
        revision: u32,
        skip_within: f32,
        padding: u32,
    }
    VertexRecord as "VertexRecord" {
        body: u32,
        parent: u32,
        neighbour: u32,
        revision: u32,
    }
    Summary as "WgccdSummary" {
        workgroups: [u32; 3],
        status: u32,
        count: u32,
        time: f32,
        bad_vertex: u32,
        retired: u32,
    }
}
