//! Every contact of one step of a scene.

use super::boxes::Bounds;
use super::features::{Features, PairId};
use super::pair::Pair;
use super::point::Point;
use super::roots::Bracket;

/// A step of a scene, solved once so that any number of answers can be judged against it.
pub struct Step<'a> {
    features: &'a Features,
    start: &'a [Point],
    end: &'a [Point],
    separation: Box<dyn Fn(PairId) -> Option<f64> + Send + Sync + 'a>,
    contacts: Vec<(PairId, Bracket)>,
}

impl<'a> Step<'a> {
    /// A step in which every pair has the same separation. With `start` as `end`, its contacts are the
    /// pairs within that distance in one pose.
    pub fn new(features: &'a Features, start: &'a [Point], end: &'a [Point], separation: f64) -> Self {
        Self::filtered(features, start, end, separation, move |_| Some(separation))
    }

    /// A step in which `separation` gives each pair's own, at most `largest_separation`, or `None` for a
    /// pair that a filter excludes.
    pub fn filtered(
        features: &'a Features,
        start: &'a [Point],
        end: &'a [Point],
        largest_separation: f64,
        separation: impl Fn(PairId) -> Option<f64> + Send + Sync + 'a,
    ) -> Self {
        let mut step = Self { features, start, end, separation: Box::new(separation), contacts: Vec::new() };
        let swept = |feature: &[u32]| {
            Bounds::around(feature.iter().flat_map(|&vertex| [start[vertex as usize], end[vertex as usize]]))
        };
        for id in features.pairs_near(swept, largest_separation) {
            let Some(pair) = step.motion(id) else { continue };
            assert!(pair.separation <= largest_separation, "{id:?} exceeds the largest separation");
            step.contacts.extend(pair.first_contact().map(|time| (id, time)));
        }
        step
    }

    /// Each pair that is ever in contact, in rising order, with its first time.
    pub fn contacts(&self) -> &[(PairId, Bracket)] {
        &self.contacts
    }

    /// The time of the step's first contact.
    pub fn first_contact(&self) -> Option<Bracket> {
        self.contacts.iter().map(|&(_, time)| time).reduce(Bracket::min)
    }

    /// The time of one pair's first contact.
    pub fn first_contact_of(&self, id: PairId) -> Option<Bracket> {
        self.contacts.binary_search_by_key(&id, |&(id, _)| id).ok().map(|index| self.contacts[index].1)
    }

    /// A pair's motion and separation, unless the scene has no such pair or a filter excludes it.
    pub fn pair(&self, id: PairId) -> Option<Pair> {
        if self.features.has_pair(id) { self.motion(id) } else { None }
    }

    fn motion(&self, id: PairId) -> Option<Pair> {
        let pose = |positions: &[Point]| id.vertices.map(|vertex| positions[vertex as usize]);
        Some(Pair::new(id.kind, pose(self.start), pose(self.end), (self.separation)(id)?))
    }
}
