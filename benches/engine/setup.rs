//! The scenes that the benchmarks share, and the time to set one up.

use std::cell::LazyCell;

use criterion::Criterion;
use wgccd::testkit::oracle::{self, Features};
use wgccd::testkit::scenes;
use wgccd::testkit::stage::{Cast, Stage};
use wgccd::{BodyOptions, Contacts, Engine, Scene, Status, Step};

use crate::{group, measure, timed};

/// A cloth, dense sliding shells, and solids.
pub const SCENES: [&str; 3] = ["cloth-ball", "rods", "tentacles"];
/// Few enough elements for the oracle to solve the whole step.
pub const SIZE: usize = 10_000;

/// The middle step of a generated scene.
pub struct Subject {
    pub cast: Cast,
    pub start: Vec<[f32; 3]>,
    pub end: Vec<[f32; 3]>,
}

impl Subject {
    pub fn new(name: &str, size: usize) -> Self {
        let sequence = scenes::by_name(name, Some(size)).unwrap();
        let index = sequence.steps() / 2;
        let scenes::Step { start, end, .. } = sequence.step(index);
        Self { cast: Cast::of_sequence(&sequence, index, BodyOptions::default()), start, end }
    }

    pub fn step(&self) -> Step<'_> {
        Step::new(&self.start, &self.end)
    }

    /// A new scene, built and on the device.
    pub fn build(&self, engine: &Engine) -> wgccd::Result<Scene> {
        let mut stage = Stage::new(engine, Default::default(), Default::default())?;
        stage.set(&self.cast, &self.start)?;
        stage.scene.rebuild(&self.step())?;
        stage.scene.flush()?;
        Ok(stage.scene)
    }

    /// The step's contacts, which the oracle has found right and complete.
    pub fn judged_contacts(&self, engine: &Engine) -> Contacts {
        let contacts = self.build(engine).unwrap().contacts(&self.step()).unwrap();
        let features =
            Features::new(&self.cast.elements.iter().map(|&(_, element)| element).collect::<Vec<_>>());
        let reports = contacts.pairs.iter().map(|contact| {
            (contact.kind.into(), contact.vertices, contact.time, contact.status == Status::Contact)
        });
        let [start, end] = [&self.start, &self.end].map(|pose| oracle::widen(pose));
        oracle::Step::new(&features, &start, &end, 0.0).judge(reports).unwrap();
        contacts
    }
}

pub fn bench(criterion: &mut Criterion, engine: &Engine) {
    let mut group = group(criterion, "setup");
    for name in SCENES {
        let subject = LazyCell::new(|| Subject::new(name, SIZE));
        let expected = LazyCell::new(|| subject.judged_contacts(engine));
        measure(&mut group, name, || {
            let (subject, expected) = (&*subject, &*expected);
            let (mut scene, time) = timed(|| subject.build(engine));
            assert!(scene.contacts(&subject.step()).unwrap() == *expected);
            time
        });
    }
}
