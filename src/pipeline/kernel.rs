//! Every file in `shaders/`: the kernels, and the parts that they include.

/// A file's path without `.wgsl`, and its text.
pub type File = (&'static str, &'static str);

macro_rules! file {
    ($folder:ident / $name:ident) => {
        (
            concat!(stringify!($folder), "/", stringify!($name)),
            include_str!(concat!("../../shaders/", stringify!($folder), "/", stringify!($name), ".wgsl")),
        )
    };
}

macro_rules! kernels {
    ($($kernel:ident $folder:ident / $name:ident $rounds:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Kernel { $($kernel,)* }

        impl Kernel {
            #[cfg(test)]
            pub const ALL: &[Self] = &[$(Self::$kernel),*];

            /// The name of its file, of its label on the device, of its stage and of its test.
            pub fn name(self) -> &'static str {
                match self { $(Self::$kernel => stringify!($name),)* }
            }

            pub fn file(self) -> File {
                match self { $(Self::$kernel => file!($folder / $name),)* }
            }

            /// An invocation visits at most one item more than this. Times the kernel's inner loops, that
            /// stays under the 65,535 iterations after which Mesa's software drivers leave a loop in silence.
            pub fn rounds(self) -> u32 {
                match self { $(Self::$kernel => $rounds,)* }
            }
        }

        #[cfg(test)]
        mod compiles {
            $(#[test]
            fn $name() {
                crate::shader_tests::assert_compiles(super::Kernel::$kernel);
            })*
        }
    };
}

// Each with its file and its rounds.
kernels! {
    GatherPoints bvh/gather_points 256,
    RefitLeaves bvh/refit_leaves 256,
    RefitNodes bvh/refit_nodes 256,
    RefitLevels bvh/refit_levels 1,
    DescendTop bvh/descend_top 1,
    DescendNodes bvh/descend_nodes 256,
    PairElements bvh/pair_elements 256,

    SampleFront front/sample_front 256,
    CheckLeashes front/check_leashes 256,
    RenewAnchors front/renew_anchors 256,
    AnchorPaths front/anchor_paths 256,
    ThinFront front/thin_front 256,
    ExtendFront front/extend_front 256,
    PickDue front/pick_due 256,

    TestContours narrow/test_contours 256,
    TestRings narrow/test_rings 256,
    TestDualCones narrow/test_dual_cones 256,
    CullSolids narrow/cull_solids 128,
    CullFaces narrow/cull_faces 256,
    AssignFeatures narrow/assign_features 8,
    AddOrphans narrow/add_orphans 256,
    AddRepeats narrow/add_repeats 16,
    SiftCrossings narrow/sift_crossings 128,
    SiftFeatures narrow/sift_features 256,

    FindContacts query/find_contacts 128,
    FindFirstTime query/find_first_time 128,
    FindSafeFraction query/find_safe_fraction 64,
    FindVertexFractions query/find_vertex_fractions 256,
    FindSafeStep query/find_safe_step 64,
    FindNear query/find_near 128,
    FindCrossings query/find_crossings 32,
    FindEnclosed query/find_enclosed 128,
    FindBehind query/find_behind 256,
    FindInversions query/find_inversions 32,
    TestGivenPairs query/test_given_pairs 128,

    BucketHits output/bucket_hits 256,
    ScanBuckets output/scan_buckets 1,
    WriteContacts output/write_contacts 32,
    WriteCrossings output/write_crossings 32,
    WriteInversions output/write_inversions 32,
    WriteLimit output/write_limit 1,
    PublishSummary output/publish_summary 1,
    PublishTimes output/publish_times 256,
    EchoTicket output/echo_ticket 1,
}

macro_rules! parts {
    ($($folder:ident { $($name:ident)* })*) => {
        /// What `#include` can name.
        pub const PARTS: &[File] = &[$($(file!($folder / $name),)*)*];
    };
}

parts! {
    shared { bodies cells exclusions exemptions item_loop items one_workgroup pair_loop params points queues results rounding slack sparse_loop stars team team_loop vertices window }
    bvh { bounds descent filters hulls inner_node neighbours node overlap refit }
    front { entries front leash renewal }
    narrow { binormals cones cushion doubt elementary face_tests folds frame nearest no_closer passing plane polygon projection rest spelling tests_in_plane tests_in_space triangle_patch verdicts }
    query { contact_hit contact_report crossing_hit feature_pairs hit_queue inversion_hit stopping vertex_fractions vertex_times }
    output { buckets contact_entry hit_keys hit_order }
}
