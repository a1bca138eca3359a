//! The motion that a query asks about.

use wgccd::{Step, Turn, MAX_ELEMENTS, MAX_PLANES};

use crate::arguments::list;
use crate::bodies::WgccdBodyId;
use crate::growing::{growing, init, read};
use crate::positions::{with_pose, Pose, WgccdPositions};
use crate::status::{Failure, Outcome};

/// How far a plane moves along its normal during a step.
#[repr(C)]
pub struct WgccdPlaneMove {
    pub plane: WgccdBodyId,
    pub distance: f64,
}

/// A body that turns at a steady rate during a step. With `R(t)` for the rotation by `t * rotation` about
/// `centre`, a vertex of the body is at `R(t) start + t (end - R(1) start)`. So the step's `end` is where the
/// body really ends, with its turn made.
#[repr(C)]
pub struct WgccdTurn {
    pub body: WgccdBodyId,
    /// A point on its axis at time 0.
    pub centre: [f64; 3],
    /// The axis times the angle in radians, by the right-hand rule. In two dimensions it is `{0, 0, angle}`.
    pub rotation: [f64; 3],
}

impl From<&WgccdTurn> for Turn {
    fn from(turn: &WgccdTurn) -> Self {
        Self::new(turn.body.into(), turn.centre, turn.rotation)
    }
}

/// Every vertex moving from `start` at time 0 to `end` at time 1: on a straight line, unless its body turns.
/// Get one from `wgccd_default_step()`, and set those two.
#[repr(C)]
pub struct WgccdStep {
    /// Leave it as it is.
    pub size: usize,
    /// It may lack the last vertices if they are new in this step. Each then starts from its velocity, or
    /// failing that where the vertex that it was split from does.
    pub start: WgccdPositions,
    /// One position for each vertex of the scene, with the `scalar` of `start`.
    pub end: WgccdPositions,
    /// The distance at which a pair is in contact. 0 by default.
    pub separation: f64,
    /// Tests again, in f64 on the host, each pair that f32 could not clear. The tolerance falls from 1e-5 to
    /// 1e-13 of a pair's size.
    pub precise: bool,
    /// As `precise`, and settles in exact arithmetic what f64 cannot. A pair is then reported if and only if
    /// it comes into contact.
    pub exact: bool,
    /// Whether a safe step gives each vertex a fraction of its own, as it does by default. A step that is not
    /// clear needs a second search for those.
    pub vertex_fractions: bool,
    /// Lets a pair that starts inside its separation go on, as long as it comes no closer.
    pub no_closer: bool,
    /// None by default. With one for each vertex, those that `start` lacks start at
    /// `end - duration * velocity`.
    pub velocities: WgccdPositions,
    pub duration: f64,
    /// The planes that move, from where the scene has them. Afterwards, `wgccd_scene_set_plane` keeps
    /// them there.
    pub plane_moves: *const WgccdPlaneMove,
    pub plane_move_count: usize,
    /// The bodies that move on arcs. A step with any cannot be exact.
    pub turns: *const WgccdTurn,
    pub turn_count: usize,
}

growing!(WgccdStep, "wgccd_default_step", turn_count: usize);

impl Default for WgccdStep {
    fn default() -> Self {
        Self {
            size: size_of::<Self>(),
            start: WgccdPositions::default(),
            end: WgccdPositions::default(),
            separation: 0.0,
            precise: false,
            exact: false,
            vertex_fractions: true,
            no_closer: false,
            velocities: WgccdPositions::default(),
            duration: 0.0,
            plane_moves: std::ptr::null(),
            plane_move_count: 0,
            turns: std::ptr::null(),
            turn_count: 0,
        }
    }
}

/// Fills `size` bytes with the defaults. From C, use `wgccd_default_step()`.
#[no_mangle]
pub unsafe extern "C" fn wgccd_init_step(step: *mut WgccdStep, size: usize) {
    init(step, size);
}

/// Runs `work` on the argument `step`, for a scene of `vertex_count` vertices if there is one.
pub unsafe fn with_step<T>(
    step: *const WgccdStep,
    vertex_count: Option<usize>,
    work: impl FnOnce(&Step) -> wgccd::Result<T>,
) -> Outcome<T> {
    let given = read("step", step)?;
    let end = given.end.pose("end positions", vertex_count)?;
    let start = given.start.pose("start positions", Some(vertex_count.unwrap_or(given.end.count)))?;
    let velocities = match given.velocities.count {
        0 => None,
        _ => Some(given.velocities.pose("velocities", Some(given.end.count))?),
    };
    let moves = list("plane_moves", given.plane_moves, given.plane_move_count, MAX_PLANES)?;
    let moves: Vec<_> = moves.iter().map(|it| (it.plane.into(), it.distance)).collect();
    let turns: Vec<_> =
        list("turns", given.turns, given.turn_count, MAX_ELEMENTS)?.iter().map(Turn::from).collect();
    let mut step = between(&start, &end)?
        .separation(given.separation)
        .precise(given.precise)
        .exact(given.exact)
        .vertex_fractions(given.vertex_fractions)
        .no_closer(given.no_closer)
        .plane_moves(&moves)
        .turns(&turns);
    if let Some(velocities) = &velocities {
        step = with_pose!(velocities => step.velocities(velocities, given.duration));
    }
    Ok(work(&step)?)
}

fn between<'a>(start: &'a Pose, end: &'a Pose) -> Outcome<Step<'a>> {
    match (start, end) {
        (Pose::Single(start), Pose::Single(end)) => Ok(Step::new(start, end)),
        (Pose::Double(start), Pose::Double(end)) => Ok(Step::new(start, end)),
        (Pose::FlatSingle(start), Pose::FlatSingle(end)) => Ok(Step::new(start, end)),
        (Pose::FlatDouble(start), Pose::FlatDouble(end)) => Ok(Step::new(start, end)),
        _ => Err(Failure::argument("the start and end positions differ in `scalar` or in `dimensions`")),
    }
}
