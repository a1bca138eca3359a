//! A scene's budget, tuning and warm-up.

use wgccd::tuning::{Cones, Switch, Tuning, Volume};
use wgccd::{Budget, Query};
use WgccdQuery::*;
use WgccdSwitch::*;
use WgccdVolume::*;

use crate::arguments::{list, meaning};
use crate::growing::{growing, init, read_or_default};
use crate::scene::{query, WgccdScene};
use crate::status::{guarded, Outcome, WgccdStatus};

/// The memory that a scene's queries may use. Get one from `wgccd_default_budget()`.
#[repr(C)]
pub struct WgccdBudget {
    /// Leave it as it is.
    pub size: usize,
    /// The GPU memory for candidate pairs and results, 512 MiB by default. A query that needs more runs in
    /// batches and gives the same answer.
    pub bytes: u64,
    /// The longest list that a query returns, 8,388,608 by default. A longer one is `WGCCD_PAST_LIMIT`.
    pub results: u64,
}

growing!(WgccdBudget, "wgccd_default_budget", results: u64);

impl Default for WgccdBudget {
    fn default() -> Self {
        Self { size: size_of::<Self>(), bytes: 512 << 20, results: 1 << 23 }
    }
}

/// Fills `size` bytes with the defaults. From C, use `wgccd_default_budget()`.
#[no_mangle]
pub unsafe extern "C" fn wgccd_init_budget(budget: *mut WgccdBudget, size: usize) {
    init(budget, size);
}

impl From<WgccdBudget> for Budget {
    fn from(WgccdBudget { bytes, results, .. }: WgccdBudget) -> Self {
        Self::default().bytes(bytes).results(results.try_into().unwrap_or(usize::MAX))
    }
}

/// Limits the memory that queries use. `budget` may be NULL for the defaults.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_set_budget(
    scene: *mut WgccdScene,
    budget: *const WgccdBudget,
) -> WgccdStatus {
    guarded(|| {
        // The crate does not tell its defaults, so the tests hold ours to them.
        debug_assert_eq!(Budget::default(), WgccdBudget::default().into());
        query(scene, |scene| {
            scene.set_budget(read_or_default("budget", budget)?.into());
            Ok(())
        })
    })
}

/// Whether to use a technique.
#[repr(u32)]
pub enum WgccdSwitch {
    /// The engine chooses, from the input and from work counts.
    WGCCD_SWITCH_AUTO = 0,
    WGCCD_SWITCH_ON = 1,
    WGCCD_SWITCH_OFF = 2,
}

fn switched<T>(name: &str, number: u32, [auto, on, off]: [T; 3]) -> Outcome<T> {
    let meanings =
        [(WGCCD_SWITCH_AUTO as u32, auto), (WGCCD_SWITCH_ON as u32, on), (WGCCD_SWITCH_OFF as u32, off)];
    meaning(name, number, "WgccdSwitch", meanings)
}

/// The bounding volume of the tree's nodes.
#[repr(u32)]
pub enum WgccdVolume {
    WGCCD_VOLUME_AUTO = 0,
    WGCCD_VOLUME_BOXES = 1,
    WGCCD_VOLUME_DOP16 = 2,
}

const VOLUMES: [(u32, Volume); 3] = [
    (WGCCD_VOLUME_AUTO as u32, Volume::Auto),
    (WGCCD_VOLUME_BOXES as u32, Volume::Boxes),
    (WGCCD_VOLUME_DOP16 as u32, Volume::Dop16),
];

/// Switches for measuring the engine, which applications do not need. None changes a contact or its time.
/// Get one from `wgccd_default_tuning()`. The Rust type `Tuning` says what each does.
#[repr(C)]
pub struct WgccdTuning {
    /// Leave it as it is.
    pub size: usize,
    /// This and the next three are each a `WgccdSwitch`.
    pub cones: u32,
    pub front: u32,
    pub orphan_sets: u32,
    pub moving_volumes: u32,
    /// A `WgccdVolume`.
    pub volume: u32,
    /// Holds every queue and list to this many entries. The default, 0, does not.
    pub capacity: u32,
    pub representatives: bool,
    pub separating_axes: bool,
    pub edge_axes: bool,
    pub pair_normals: bool,
    pub circles: bool,
    pub segments: bool,
    pub restructure: bool,
    /// Times each stage for `wgccd_scene_work`, where the device has timestamp queries.
    pub timestamps: bool,
}

growing!(WgccdTuning, "wgccd_default_tuning", timestamps: bool);

impl Default for WgccdTuning {
    fn default() -> Self {
        let (usual, auto) = (Tuning::default(), WGCCD_SWITCH_AUTO as u32);
        Self {
            size: size_of::<Self>(),
            cones: auto,
            front: auto,
            orphan_sets: auto,
            moving_volumes: auto,
            volume: WGCCD_VOLUME_AUTO as u32,
            capacity: 0,
            representatives: usual.representatives,
            separating_axes: usual.separating_axes,
            edge_axes: usual.edge_axes,
            pair_normals: usual.pair_normals,
            circles: usual.circles,
            segments: usual.segments,
            restructure: usual.restructure,
            timestamps: usual.timestamps,
        }
    }
}

impl WgccdTuning {
    /// Dual cones can miss, so they are left out, and no answer has to say that they were used.
    fn checked(&self) -> Outcome<Tuning> {
        let switches = [Switch::Auto, Switch::On, Switch::Off];
        let mut tuning = Tuning::default();
        tuning.cones = switched("cones", self.cones, [Cones::Auto, Cones::On, Cones::Off])?;
        tuning.front = switched("front", self.front, switches)?;
        tuning.orphan_sets = switched("orphan_sets", self.orphan_sets, switches)?;
        tuning.moving_volumes = switched("moving_volumes", self.moving_volumes, switches)?;
        tuning.volume = meaning("volume", self.volume, "WgccdVolume", VOLUMES)?;
        tuning.capacity = Some(self.capacity).filter(|&capacity| capacity > 0);
        tuning.representatives = self.representatives;
        tuning.separating_axes = self.separating_axes;
        tuning.edge_axes = self.edge_axes;
        tuning.pair_normals = self.pair_normals;
        tuning.circles = self.circles;
        tuning.segments = self.segments;
        tuning.restructure = self.restructure;
        tuning.timestamps = self.timestamps;
        Ok(tuning)
    }
}

/// Fills `size` bytes with the defaults. From C, use `wgccd_default_tuning()`.
#[no_mangle]
pub unsafe extern "C" fn wgccd_init_tuning(tuning: *mut WgccdTuning, size: usize) {
    init(tuning, size);
}

/// Switches techniques on and off. `tuning` may be NULL for the defaults.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_set_tuning(
    scene: *mut WgccdScene,
    tuning: *const WgccdTuning,
) -> WgccdStatus {
    guarded(|| {
        query(scene, |scene| {
            scene.set_tuning(read_or_default("tuning", tuning)?.checked()?);
            Ok(())
        })
    })
}

/// The questions that a scene answers.
#[repr(u32)]
pub enum WgccdQuery {
    WGCCD_QUERY_CONTACTS = 0,
    WGCCD_QUERY_FIRST_TIME = 1,
    WGCCD_QUERY_SAFE_STEP = 2,
    /// In both precisions.
    WGCCD_QUERY_NEAR = 3,
    WGCCD_QUERY_INTERSECTIONS = 4,
    WGCCD_QUERY_INVERSIONS = 5,
    /// A safe step without vertex fractions.
    WGCCD_QUERY_SAFE_FRACTION = 6,
}

const QUERIES: [(u32, Query); 7] = [
    (WGCCD_QUERY_CONTACTS as u32, Query::Contacts),
    (WGCCD_QUERY_FIRST_TIME as u32, Query::FirstTime),
    (WGCCD_QUERY_SAFE_STEP as u32, Query::SafeStep),
    (WGCCD_QUERY_NEAR as u32, Query::Near),
    (WGCCD_QUERY_INTERSECTIONS as u32, Query::Intersections),
    (WGCCD_QUERY_INVERSIONS as u32, Query::Inversions),
    (WGCCD_QUERY_SAFE_FRACTION as u32, Query::SafeFraction),
];

/// Compiles every kernel that a query of this scene can need, so that none is compiled in the middle of a run.
/// Call it once the bodies are there, and again after adding a new kind of element, filter, plane or excuse.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_warm_up(scene: *mut WgccdScene) -> WgccdStatus {
    guarded(|| query(scene, |scene| Ok(scene.warm_up()?)))
}

/// As `wgccd_scene_warm_up`, for these queries alone. Each is a `WgccdQuery`.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_warm_up_for(
    scene: *mut WgccdScene,
    queries: *const u32,
    count: usize,
) -> WgccdStatus {
    guarded(|| {
        let known = |&number: &u32| meaning("queries", number, "WgccdQuery", QUERIES);
        let queries = list("queries", queries, count, 256)?.iter().map(known).collect::<Outcome<Vec<_>>>()?;
        query(scene, |scene| Ok(scene.warm_up_for(&queries)?))
    })
}
