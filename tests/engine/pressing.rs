//! Safe steps never trap: a pair that they have pressed together can still slide and part.

use glam::{DQuat, DVec3};
use wgccd::testkit::oracle::narrow;
use wgccd::testkit::random::Random;
use wgccd::{Element, Scene, Step};

use crate::shapes::{sheet, unit_triangle};
use crate::world::{PLAIN, Rules, World};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Mode {
    Single,
    EachVertex,
    PreciseSingle,
    Double,
    PreciseDouble,
}

impl Mode {
    const ALL: [Self; 5] =
        [Self::Single, Self::EachVertex, Self::PreciseSingle, Self::Double, Self::PreciseDouble];

    fn is_single(self) -> bool {
        matches!(self, Self::Single | Self::EachVertex | Self::PreciseSingle)
    }
}

struct Solver {
    /// At rest where the solver is.
    world: World,
    scene: Scene,
    mode: Mode,
    separation: f64,
}

impl Solver {
    fn new(world: World, mode: Mode) -> Self {
        let world = if mode.is_single() { world.single() } else { world };
        Self { scene: world.scene(), world, mode, separation: 0.0 }
    }

    /// Takes a safe step that would move the vertices from `first` on by `way`, and returns its fraction.
    fn step(&mut self, first: usize, way: DVec3) -> f32 {
        self.step_of(first..self.world.start.len(), way)
    }

    fn step_of(&mut self, moved: std::ops::Range<usize>, way: DVec3) -> f32 {
        let start = self.world.start.clone();
        let mut goal = start.clone();
        goal[moved].iter_mut().for_each(|point| *point = (DVec3::from(*point) + way).into());
        let precise = matches!(self.mode, Mode::PreciseSingle | Mode::PreciseDouble);
        let singles = [narrow(&start), narrow(&goal)];
        let step = if self.mode.is_single() {
            Step::new(&singles[0], &singles[1])
        } else {
            Step::new(&start, &goal)
        };
        let safe = self.scene.safe_step(&step.separation(self.separation).precise(precise)).unwrap();
        assert_eq!(safe.limit.is_some(), safe.fraction < 1.0);
        for (v, end) in self.world.end.iter_mut().enumerate() {
            let share = if self.mode == Mode::EachVertex { safe.vertex_fractions[v] } else { safe.fraction };
            *end = [0, 1, 2].map(|k| match self.mode.is_single() {
                true => (singles[0][v][k] + share * (singles[1][v][k] - singles[0][v][k])).into(),
                false => start[v][k] + f64::from(share) * (goal[v][k] - start[v][k]),
            });
        }
        assert_eq!(
            self.world.truth(&self.world.features(), self.separation).contacts(),
            [],
            "{:?}",
            self.mode
        );
        self.world = self.world.clone().advanced();
        safe.fraction
    }
}

fn particle(at: [f64; 3]) -> World {
    World::new(vec![at], vec![Element::Point(0)])
}

fn press_slide_and_leave(mode: Mode, offsets: &[f64]) {
    for turn in [DQuat::IDENTITY, DQuat::from_scaled_axis(DVec3::new(0.3, -0.5, 0.2))] {
        for &offset in offsets {
            let what = format!("{mode:?}, {turn}, {offset}");
            // The slide crosses from one face to the other.
            let world = sheet(1, 1).and(particle([0.6, 0.3, 1.0])).placed(|point| turn * point + offset);
            let mut solver = Solver::new(world, mode);
            (0..100).for_each(|_| assert!(solver.step(4, turn * DVec3::new(0.0, 0.0, -2.0)) < 1.0));

            let near = solver.scene.near_precise(&solver.world.start, 0.25).unwrap().pairs;
            let gap = near.iter().map(|pair| pair.distance).fold(1.0, f64::min);
            let rounding = match mode {
                Mode::PreciseDouble => f64::EPSILON * (offset + 1.0),
                Mode::Double if offset > 1e4 => (f64::EPSILON * offset).max(1e-6),
                _ => f64::from(f32::EPSILON) * (offset + 1.0),
            };
            assert!(0.0 < gap && gap < 150.0 * rounding, "{what}: a gap of {gap:e}");
            for _ in 0..10 {
                assert_eq!(solver.step(4, turn * DVec3::new(-0.03, 0.04, 0.0)), 1.0, "sliding: {what}");
            }
            assert_eq!(solver.step(4, turn * DVec3::new(0.1, 0.0, 1.0)), 1.0, "leaving: {what}");
        }
    }
}

#[test]
fn a_pressed_particle_slides_and_leaves_in_f32() {
    for mode in [Mode::Single, Mode::EachVertex, Mode::PreciseSingle] {
        press_slide_and_leave(mode, &[0.0, 3.0, 1000.0]);
    }
}

#[test]
fn a_pressed_particle_slides_and_leaves_in_f64() {
    for mode in [Mode::Double, Mode::PreciseDouble] {
        press_slide_and_leave(mode, &[0.0, 3.0, 5e6, 1e12]);
    }
}

#[test]
fn a_face_can_leave_what_was_pressed_on_it() {
    let random = &mut Random::new(8);
    for mode in [Mode::Single, Mode::PreciseSingle, Mode::PreciseDouble] {
        let turn = DQuat::from_scaled_axis(random.point(2.0).into());
        let scrap = unit_triangle().placed(|point| 0.5 * point + DVec3::new(0.3, -0.1, 1.0));
        let mut solver = Solver::new(unit_triangle().and(scrap).placed(|point| turn * point + 7.0), mode);
        (0..40).for_each(|_| assert!(solver.step(3, turn * DVec3::new(0.0, 0.0, -2.0)) < 1.0));
        assert_eq!(solver.step(0, DVec3::new(0.5, 0.25, 0.125)), 1.0, "both together, {mode:?}");
        assert_eq!(solver.step(3, turn * DVec3::Z), 1.0, "{mode:?}");
    }
}

/// The line of this particle stays half an f32 above the face, so rounding would put it on the face.
/// One that rises has a whole cushion by the end, but a small fraction of its step rounds through the face.
#[test]
fn a_precise_step_allows_for_the_rounding_of_its_result() {
    let slope = World::new(
        vec![[0.0, 0.0, 64.0], [8.0, 0.0, 72.0], [0.0, 8.0, 64.0]],
        vec![Element::Triangle([0, 1, 2])],
    );
    for (mode, unit) in [(Mode::PreciseSingle, f64::from(f32::EPSILON)), (Mode::PreciseDouble, f64::EPSILON)]
    {
        for (lift, rise) in [(0.25, 0.0), (0.49, 0.0), (0.25, 16.0)] {
            // Far from the origin, so that rounding is far above the test's own error.
            let place = 64.0 * 4096.0 * unit;
            let start = [1.0 - lift * place, 1.0, 65.0];
            let world =
                slope.clone().and(particle(start)).placed(|point| point.with_z(point.z - 64.0 + 262_144.0));
            assert_eq!(
                Solver::new(world, mode).step(3, DVec3::new(2.0, 0.0, 2.0 + rise * place)),
                0.0,
                "{mode:?}"
            );
        }
    }
}

/// The goal is many cushions above the face, but `start + (end - start)` is on it.
#[test]
fn a_precise_step_allows_for_the_rounding_of_its_way() {
    let world = unit_triangle().and(particle([0.25, 0.25, 1000.0]));
    let goal = |height: f64| world.clone().moving(|point| point.with_z(point.z.min(height)));
    for world in [goal(1e-5).single(), goal(2e-14)] {
        let fraction = world.scene().safe_step(&world.motion().step(0.0).precise(true)).unwrap().fraction;
        assert!((0.89..0.9).contains(&fraction), "{fraction}");
    }
}

fn tilt() -> DQuat {
    DQuat::from_scaled_axis(DVec3::new(0.3, -0.5, 0.2))
}

/// Presses `upper` on `lower` at the origin, where its own coordinates ask for the least cushion.
fn assert_stays_free(lower: World, upper: World) {
    let (first, world) = (lower.start.len(), lower.and(upper));
    let mut trapped = Vec::new();
    for mode in Mode::ALL {
        for (separation, thickness) in [(0.0, 0.0), (0.125, 0.0), (0.0, 0.01)] {
            for turn in [DQuat::IDENTITY, tilt()] {
                let rules = Rules { thickness, self_collision: false, ..PLAIN };
                let mut solver = Solver::new(world.clone().ruled(rules).placed(|point| turn * point), mode);
                solver.separation = separation;
                (0..20).for_each(|_| assert!(solver.step(first, turn * DVec3::new(0.0, 0.0, -2.0)) < 1.0));
                let pressed = solver.world.clone();
                let moves = [
                    ("slide", first..world.start.len(), DVec3::new(0.15, 0.1, 0.0)),
                    ("leave", first..world.start.len(), DVec3::new(0.1, 0.0, 30.0)),
                    ("be left", 0..first, DVec3::new(0.1, 0.0, -1.0)),
                ];
                for (what, moved, way) in moves {
                    solver.world = pressed.clone();
                    let fraction = solver.step_of(moved, turn * way);
                    if fraction < 1.0 {
                        trapped
                            .push(format!("{what}: {fraction}, {mode:?}, {separation}, {thickness}, {turn}"));
                    }
                }
            }
        }
    }
    assert!(trapped.is_empty(), "{trapped:#?}");
}

#[test]
fn a_particle_at_the_origin_stays_free() {
    assert_stays_free(
        unit_triangle().placed(|point| point - DVec3::new(0.25, 0.25, 0.0)),
        particle([0.0, 0.0, 1.0]),
    );
}

#[test]
fn crossed_rods_stay_free() {
    let rod = |ends: [[f64; 3]; 2]| World::new(ends.into(), vec![Element::Segment([0, 1])]);
    assert_stays_free(rod([[-1.0, 0.0, 0.0], [1.0, 0.0, 0.0]]), rod([[0.01, -0.3, 1.0], [-0.01, 0.3, 1.0]]));
}

#[test]
fn whole_sheets_stay_free() {
    let lower = sheet(2, 1).placed(|point| point - DVec3::new(1.0, 0.5, 0.0));
    assert_stays_free(lower, sheet(1, 1).placed(|point| 0.7 * point + DVec3::new(-0.1, -0.3, 1.0)));
}

/// The long step has another origin than the short ones, or none, and f32 cannot see their gap from there.
#[test]
fn a_long_step_frees_what_short_ones_pressed_far_from_the_origin() {
    for (offset, length) in [(5e6 + 0.3, 1.0), (5e6 + 0.3, 1e4), (2000.3, 4.0)] {
        let world = unit_triangle().and(particle([0.25, 0.25, 1e-4])).placed(|point| point + offset);
        let mut solver = Solver::new(world, Mode::Double);
        (0..20).for_each(|_| assert!(solver.step(3, -2e-4 * DVec3::Z) < 1.0));
        assert_eq!(solver.step(3, length * DVec3::Z), 1.0, "{length} at {offset}");
    }
}
