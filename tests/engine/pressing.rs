//! Safe steps never trap: a pair that they have pressed together can still slide and part.

use glam::{DQuat, DVec3};
use wgccd::testkit::oracle::narrow;
use wgccd::testkit::random::Random;
use wgccd::{Element, Scene, Step};

use crate::shapes::{sheet, unit_triangle};
use crate::world::World;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Mode {
    Single,
    EachVertex,
    PreciseSingle,
    Double,
    PreciseDouble,
}

impl Mode {
    fn is_single(self) -> bool {
        matches!(self, Self::Single | Self::EachVertex | Self::PreciseSingle)
    }
}

struct Solver {
    /// At rest where the solver is.
    world: World,
    scene: Scene,
    mode: Mode,
}

impl Solver {
    fn new(world: World, mode: Mode) -> Self {
        let world = if mode.is_single() { world.single() } else { world };
        Self { scene: world.scene(), world, mode }
    }

    /// Takes a safe step that would move the vertices from `first` on by `way`, and returns its fraction.
    fn step(&mut self, first: usize, way: DVec3) -> f32 {
        let start = self.world.start.clone();
        let mut goal = start.clone();
        goal[first..].iter_mut().for_each(|point| *point = (DVec3::from(*point) + way).into());
        let precise = matches!(self.mode, Mode::PreciseSingle | Mode::PreciseDouble);
        let singles = [narrow(&start), narrow(&goal)];
        let step = if self.mode.is_single() {
            Step::new(&singles[0], &singles[1])
        } else {
            Step::new(&start, &goal)
        };
        let safe = self.scene.safe_step(&step.precise(precise)).unwrap();
        assert_eq!(safe.limit.is_some(), safe.fraction < 1.0);
        for (v, end) in self.world.end.iter_mut().enumerate() {
            let share = if self.mode == Mode::EachVertex { safe.vertex_fractions[v] } else { safe.fraction };
            *end = [0, 1, 2].map(|k| match self.mode.is_single() {
                true => (singles[0][v][k] + share * (singles[1][v][k] - singles[0][v][k])).into(),
                false => start[v][k] + f64::from(share) * (goal[v][k] - start[v][k]),
            });
        }
        assert_eq!(self.world.truth(&self.world.features(), 0.0).contacts(), [], "{:?}", self.mode);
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
                Mode::Double if offset > 1e4 => 1e-6,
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
        press_slide_and_leave(mode, &[0.0, 3.0, 5e6]);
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
#[test]
fn a_precise_step_allows_for_the_rounding_of_its_result() {
    let slope = World::new(
        vec![[0.0, 0.0, 64.0], [8.0, 0.0, 72.0], [0.0, 8.0, 64.0]],
        vec![Element::Triangle([0, 1, 2])],
    );
    for (mode, unit) in [(Mode::PreciseSingle, f64::from(f32::EPSILON)), (Mode::PreciseDouble, f64::EPSILON)]
    {
        for lift in [0.25, 0.49] {
            // Far from the origin, so that rounding is far above the test's own error.
            let place = 64.0 * 4096.0 * unit;
            let start = [1.0 - lift * place, 1.0, 65.0];
            let world =
                slope.clone().and(particle(start)).placed(|point| point.with_z(point.z - 64.0 + 262_144.0));
            assert_eq!(Solver::new(world, mode).step(3, DVec3::new(2.0, 0.0, 2.0)), 0.0, "{mode:?}");
        }
    }
}
