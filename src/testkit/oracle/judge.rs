//! Holds reported answers against the promise: no miss, no late time and no idle alarm.

use std::collections::BTreeSet;
use std::fmt;

use super::features::{Kind, PairId};
use super::pair::Pair;
use super::roots::Bracket;
use super::step::Step;

/// How far beyond its separation a pair may be at its reported time.
#[derive(Clone, Copy, Debug)]
pub struct Tolerance {
    /// A fraction of the pair's extent plus its separation.
    pub of_extent: f64,
    /// A fraction of the pair's largest coordinate, granted only if some coordinate is not an f32.
    pub of_coordinates: f64,
}

impl Default for Tolerance {
    /// What the engine promises.
    fn default() -> Self {
        Self { of_extent: 1e-5, of_coordinates: 1e-6 }
    }
}

impl Tolerance {
    /// The largest distance at which `pair` may be reported.
    pub fn allowed_distance(self, pair: &Pair) -> f64 {
        let is_f32 = pair.coordinates().all(|value| f64::from(value as f32) == value);
        let size = if is_f32 { 0.0 } else { pair.coordinates().map(f64::abs).fold(0.0, f64::max) };
        pair.separation + self.of_extent * (pair.extent() + pair.separation) + self.of_coordinates * size
    }
}

/// A reported contact. An unresolved one must not be late, but may be at any distance.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Answer {
    pub time: f64,
    pub resolved: bool,
}

impl Answer {
    pub fn resolved(time: f64) -> Self {
        Self { time, resolved: true }
    }
}

/// A reported contact of a scene: kind, vertices in any spelling, time, and whether it is resolved.
pub type Report = (Kind, [u32; 4], f64, bool);

/// A way to break the promise.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    Missed { first: f64 },
    Late { time: f64, first: f64 },
    TooFar { time: f64, distance: f64, allowed: f64 },
    OutsideStep { time: f64 },
    Repeated,
    NotAPair,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Missed { first } => write!(f, "missed: first contact is at {first}"),
            Self::Late { time, first } => write!(f, "late: reported at {time}, first contact is at {first}"),
            Self::TooFar { time, distance, allowed } => {
                write!(f, "too far: {distance:e} apart at {time}, where {allowed:e} is allowed")
            }
            Self::OutsideStep { time } => write!(f, "reported at {time}, which is outside the step"),
            Self::Repeated => write!(f, "reported more than once"),
            Self::NotAPair => write!(f, "not a pair of the scene, or excluded by a filter"),
        }
    }
}

impl std::error::Error for Fault {}

/// All the faults in the answer for a scene, each with its pair and that pair's motion.
#[derive(Clone)]
pub struct Failure {
    pub faults: Vec<(PairId, Fault, Option<Pair>)>,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 8;
        write!(f, "faults against the oracle: {}", self.faults.len())?;
        for (id, fault, pair) in self.faults.iter().take(SHOWN) {
            write!(f, "\n  {:?} {:?} {fault}", id.kind, id.vertices)?;
            if let Some(Pair { start, end, separation, .. }) = pair {
                write!(f, "\n    from {start:?}\n    to {end:?}\n    separation {separation}")?;
            }
        }
        Ok(())
    }
}

/// As `Display`, so that `unwrap` in a test prints something readable.
impl fmt::Debug for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Failure {}

impl Pair {
    /// Judges an answer, `None` for "clear", against the promise.
    pub fn judge(&self, answer: Option<Answer>) -> Result<(), Fault> {
        self.judge_within(answer, Tolerance::default())
    }

    pub fn judge_within(&self, answer: Option<Answer>, tolerance: Tolerance) -> Result<(), Fault> {
        match (answer, self.first_contact()) {
            (None, None) => Ok(()),
            (None, Some(first)) => Err(Fault::Missed { first: first.lower }),
            (Some(answer), first) => self.judge_contact(answer, first, tolerance),
        }
    }

    fn judge_contact(
        &self,
        answer: Answer,
        first: Option<Bracket>,
        tolerance: Tolerance,
    ) -> Result<(), Fault> {
        let time = answer.time;
        if !(0.0..=1.0).contains(&time) {
            return Err(Fault::OutsideStep { time });
        }
        if let Some(first) = first.filter(|first| first.is_before(time)) {
            return Err(Fault::Late { time, first: first.lower });
        }
        if answer.resolved && first != Some(Bracket::exactly(time)) {
            let (distance, allowed) = (self.distance_at(time), tolerance.allowed_distance(self));
            if distance > allowed {
                return Err(Fault::TooFar { time, distance, allowed });
            }
        }
        Ok(())
    }
}

impl Step<'_> {
    /// Judges a list of all the step's contacts against the promise.
    pub fn judge(&self, reports: impl IntoIterator<Item = Report>) -> Result<(), Failure> {
        self.judge_within(reports, Tolerance::default())
    }

    pub fn judge_within(
        &self,
        reports: impl IntoIterator<Item = Report>,
        tolerance: Tolerance,
    ) -> Result<(), Failure> {
        let (mut seen, mut faults) = (BTreeSet::new(), Vec::new());
        for (kind, vertices, time, resolved) in reports {
            let id = PairId::new(kind, vertices);
            let pair = self.pair(id);
            let verdict = match pair {
                _ if !seen.insert(id) => Err(Fault::Repeated),
                None => Err(Fault::NotAPair),
                Some(pair) => {
                    pair.judge_contact(Answer { time, resolved }, self.first_contact_of(id), tolerance)
                }
            };
            faults.extend(verdict.err().map(|fault| (id, fault, pair)));
        }
        let missed = self.contacts().iter().filter(|(id, _)| !seen.contains(id));
        faults.splice(
            ..0,
            missed.map(|&(id, first)| (id, Fault::Missed { first: first.lower }, self.pair(id))),
        );
        if faults.is_empty() { Ok(()) } else { Err(Failure { faults }) }
    }
}
