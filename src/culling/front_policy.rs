//! When the front is worth keeping, and how. It goes by the input and by work counts, never by the clock.

use super::forecast::Forecast;
use super::pace::Pace;
use crate::Step;
use crate::mesh::Records;
use crate::tuning::{Cones, Switch, Tuning};

/// How one query uses the front.
#[derive(Clone, Copy, Default)]
pub struct FrontUse {
    /// The separation that new leashes allow for.
    pub separation: f32,
    /// The most that a leash has to spare, in sizes of an element.
    pub skin: f32,
    /// A leash that would not last this many queries is stretched.
    pub lifetime: f32,
    /// When in the anchors' own step this one starts, and how long it is there.
    pub along: [f32; 2],
    /// The front very likely covers the query, so the passes that would search the tree are left out.
    pub skips_search: bool,
    /// Checking the leashes would spare less than it costs, so every vertex gets a new anchor.
    pub renews_all: bool,
    /// The host takes a copy of the front, if it has no more pairs than this.
    pub copied: u32,
    /// About how much of the step its anchors will have to cover.
    pub window: f32,
    /// The caller is a solver. All its queries search with the same kernels, which its first iteration compiles.
    pub is_solving: bool,
    /// This is the first query to show that, so it runs the kernels that the later ones will need.
    pub rehearses: bool,
}

/// What the choice needs to know of a query.
pub struct Asked {
    pub is_forced: bool,
    pub elements: usize,
    pub revision: u32,
    pub separation: f32,
    pub is_pose: bool,
    pub is_together: bool,
    pub prunes: bool,
}

#[derive(Default)]
pub struct FrontPolicy {
    pace: Pace,
    pub forecast: Forecast,
    /// Those of the last few queries.
    separations: [f32; 4],
    /// For how many more queries the caller is taken to be a solver, which asks about poses along its steps.
    solving: u32,
    has_solved: bool,
    /// How many queries in a row have had few quick vertices.
    calm: u32,
    was_quick: bool,
    /// How far the last step was searched, and whether the anchors followed it.
    window: f32,
    line_is_anchored: bool,
    /// About the pairs in the front after a step, and how many the host measured in the last pose along a step.
    size: u32,
    measured: u32,
    /// A running mean of the share of the vertices that break their leashes.
    broken: f32,
    /// For how many more queries or reports the front is left off, and how often it has been.
    resting: u32,
    rests: u32,
    /// Whether reports come back from queries on the GPU. Nothing else would show that the front does not pay there.
    has_reports: bool,
}

impl FrontPolicy {
    /// In smaller scenes it cannot repay its dispatches.
    const FEWEST_ELEMENTS: usize = 2048;
    /// In larger ones compiling takes less than an iteration, and moving volumes may not fit.
    const MOST_REHEARSED: usize = 1 << 18;
    /// A vertex is quick if it goes further than this share of its elements' size in a query.
    const QUICK: f64 = 0.02;
    const MOST_QUICK: f64 = 0.2;
    const SKIN: f32 = 0.1;
    /// The fastest vertices, up to this share, get leashes that last as long as the others' do.
    const MOST_STRETCHED: f64 = 0.05;
    const LONGEST_LIFE: f32 = 12.0;
    /// A solver's next step has another direction, so only vertices that hardly move get room for it.
    const SOLVER_SKIN: f32 = 0.01;
    /// Each step of time ends in a few calm queries. Only more than this show that a solver's scene has settled.
    const SETTLED: u32 = 24;
    /// If this share of a solver's vertices go further than that share of their elements' size, nothing is kept.
    const MANY: f64 = 0.35;
    const STIRRING: f64 = 0.001;
    /// The host measures a copy of the front if that is all new, or has up to this many pairs for each near one.
    const MOST_IDLE: u32 = 4;
    /// So many take less time than a visit to the device, and so does one for every few elements.
    const FEWEST_MEASURED: u32 = 1024;
    const ELEMENTS_PER_MEASURED: usize = 8;
    const SOLVER_PATIENCE: u32 = 8;
    const MOST_BROKEN: f32 = 0.6;

    pub fn may_use(tuning: &Tuning, elements: usize) -> bool {
        let fewest = if tuning.front == Switch::On { 1 } else { Self::FEWEST_ELEMENTS };
        // It would keep what dual cones miss, and the repeats of pairs with no representative.
        tuning.front != Switch::Off
            && elements >= fewest
            && tuning.cones != Cones::Dual
            && tuning.representatives
    }

    pub fn choose(&mut self, asked: &Asked, step: &Step, records: &Records) -> Option<FrontUse> {
        let speeds = self.pace.speeds(step, records);
        let pace = speeds.most_but_for(Self::MOST_QUICK);
        let is_calm = pace <= Self::QUICK;
        let along = asked.is_pose.then(|| self.pace.time_along_line(step)).flatten();
        let along = along.map(|time| time as f32).filter(|&time| time <= self.window + 1e-5);
        self.pace.note(step, records, asked.is_together);
        self.solving = if along.is_some() { Self::SOLVER_PATIENCE } else { self.solving.saturating_sub(1) };
        self.resting = self.resting.saturating_sub(1);
        self.calm = if is_calm { self.calm.saturating_add(1) } else { 0 };

        let follows_line = along.is_some() && self.line_is_anchored;
        // One calm query amid quick ones is only a motion that turns back.
        let follows_quick = std::mem::replace(&mut self.was_quick, pace > Self::QUICK && pace.is_finite());
        let pays = (is_calm && !follows_quick) || self.solving > 0;
        let is_used = asked.is_forced || (pays && self.resting == 0);
        let may_rehearse = is_used && self.solving > 0 && asked.elements <= Self::MOST_REHEARSED;
        let rehearses = may_rehearse && !std::mem::replace(&mut self.has_solved, true);
        self.line_is_anchored = is_used && !rehearses && (asked.is_together || follows_line);
        let will_hold = self.forecast.leashes_hold(asked.revision, is_used && is_calm);
        let plain = self.plain_use(asked);
        let usual_life = Self::SKIN / speeds.most_but_for(Self::MOST_STRETCHED) as f32;
        let is_unsettled = self.solving > 0 && self.calm < Self::SETTLED;
        let (skin, lifetime) = match is_unsettled {
            true => (Self::SOLVER_SKIN, 0.0),
            false => (Self::SKIN, usual_life.min(Self::LONGEST_LIFE)),
        };
        let renews_all =
            is_unsettled && asked.is_together && speeds.most_but_for(Self::MANY) > Self::STIRRING;
        // Planes are not in the front, so a copy would lack their pairs.
        let may_copy = self.solving > 0 && asked.is_together && records.planes.is_empty();
        let bearable = self.measured.max((asked.elements / Self::ELEMENTS_PER_MEASURED) as u32);
        let is_copied =
            may_copy && self.measured > 0 && (renews_all || self.size / Self::MOST_IDLE <= bearable);
        // Room for the rounding of the poses that the caller makes along the step.
        let rounding = || plain.separation / 256.0 + (32.0 * step.end.unit() * self.pace.magnitude()) as f32;
        is_used.then_some(FrontUse {
            separation: plain.separation + if is_copied { rounding() } else { 0.0 },
            copied: if is_copied { 2 * self.size + 1024 } else { 0 },
            renews_all,
            skin,
            lifetime,
            along: along.map_or(plain.along, |time| [time, 0.0]),
            skips_search: (follows_line || will_hold) && !rehearses && !renews_all,
            rehearses,
            is_solving: self.solving > 0,
            window: if asked.prunes && self.window > 0.0 { (2.0 * self.window).min(1.0) } else { 1.0 },
        })
    }

    pub fn choose_for_recording(&mut self, asked: &Asked) -> Option<FrontUse> {
        let plain = self.plain_use(asked);
        self.line_is_anchored = false;
        (asked.is_forced || (self.has_reports && self.resting == 0)).then_some(plain)
    }

    fn plain_use(&mut self, asked: &Asked) -> FrontUse {
        self.separations.rotate_left(1);
        self.separations[0] = asked.separation;
        let separation = self.separations.into_iter().fold(0.0, f32::max);
        FrontUse { separation, skin: Self::SKIN, along: [0.0, 1.0], window: 1.0, ..FrontUse::default() }
    }

    pub fn observe_window(&mut self, window: f32) {
        self.window = window;
    }

    /// `size` is that of the front.
    pub fn observe_step(&mut self, size: u32) {
        self.size = size;
    }

    /// `measured` is how many near pairs the host measured in f64, or `None` if that was not asked for.
    pub fn observe_pose(&mut self, size: u32, measured: Option<u32>, has_searched: bool) {
        // A step has more pairs than a pose.
        self.size = self.size.max(size + size / 2);
        self.measured = measured.map_or(0, |pairs| pairs.max(Self::FEWEST_MEASURED));
        self.line_is_anchored &= !has_searched;
    }

    pub fn observe_report(&mut self) {
        self.has_reports = true;
        self.resting = self.resting.saturating_sub(1);
    }

    /// `broken` is the share of the vertices that needed new anchors.
    pub fn observe_search(&mut self, broken: f32) {
        // A solver gains by the poses along each step, however many that is.
        self.broken = if self.solving > 0 { 0.0 } else { self.broken + (broken - self.broken) / 4.0 };
        if self.broken > Self::MOST_BROKEN {
            self.rest();
        }
    }

    /// Leaves the front off for a while, and longer each time.
    pub fn rest(&mut self) {
        self.resting = 16 << self.rests;
        (self.rests, self.broken) = ((self.rests + 1).min(5), 0.0);
    }
}
