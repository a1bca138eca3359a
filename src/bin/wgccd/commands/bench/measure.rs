//! Timing a clip, and checking its answers between the timings.

use std::time::Instant;

use anyhow::{Result, ensure};
use wgccd::testkit::random::Random;
use wgccd::testkit::stage::{Cast, Stage};
use wgccd::tuning::{Cones, Tuning, Work};
use wgccd::{Engine, Error};

use super::iteration::Iteration;
use super::judge::judge;
use super::reply::Reply;
use crate::engine::ask::{Ask, Question};
use crate::engine::timing::{ms_since, percentile};
use crate::input::clip::Clip;
use crate::input::motion::Motion;
use crate::output::console;
use crate::poses::with_poses;

const BUILDS: usize = 3;

/// One timed step.
pub struct Sample {
    pub step: usize,
    pub ms: f64,
    /// The part of `ms` spent in the calls that edit the scene.
    pub edit_ms: f64,
    pub contacts: Option<usize>,
    pub approximate: bool,
    pub digest: u64,
    pub work: Work,
}

/// What the untimed first play of a clip established.
pub struct Reference {
    /// One for each step.
    pub digests: Vec<u64>,
    pub judged: usize,
    pub vertices: usize,
    pub elements: usize,
    pub build_ms: f64,
}

/// A clip, and how to play it.
#[derive(Clone, Copy)]
pub struct Trial<'a> {
    pub engine: &'a Engine,
    pub clip: &'a Clip,
    pub ask: &'a Ask,
    pub tuning: Tuning,
}

impl Trial<'_> {
    /// Compiles the kernels, times set-up, and checks every step's answer.
    pub fn verify(&self) -> Result<Reference> {
        let mut reference =
            Reference { digests: Vec::new(), judged: 0, vertices: 0, elements: 0, build_ms: 0.0 };
        let (mut stage, mut random) = (self.stage()?, Random::new(1));
        let mut cast = Cast::default();
        let bar = console::progress(&format!("{}: checking", self.clip.name), self.clip.step_count());
        self.clip.play(|motion| {
            motion.enter(&mut stage, self.ask)?;
            let step = motion.step(self.ask);
            let first = Question::First.answer(&mut stage.scene, &step)?;
            let answer = match Question::Contacts.answer(&mut stage.scene, &step) {
                Err(error @ Error::Limit { .. }) if self.ask.query == Question::First => {
                    console::warn_once(
                        motion.label(),
                        &format!("the first time goes unchecked, since the contacts are {error}"),
                    );
                    first
                }
                all => {
                    let all = all?;
                    reference.judged += judge(&all, &first, motion, self.ask.separation, &mut random)?;
                    if self.ask.query == Question::First { first } else { all }
                }
            };
            let reply = match self.iteration(motion) {
                Some(iteration) => iteration.checked(&mut stage.scene, self.tuning)?,
                None => Reply::Step(answer),
            };
            if reference.digests.is_empty() {
                (reference.vertices, reference.elements) =
                    (stage.scene.vertex_count(), stage.element_count());
                cast = stage.cast()?;
            }
            reference.digests.push(reply.digest());
            bar.inc(1);
            Ok(true)
        })?;
        // Two large scenes might not fit in memory.
        drop(stage);
        self.clip
            .play(|motion| self.build_ms(&cast, motion).map(|ms| reference.build_ms = ms).map(|()| false))?;
        Ok(reference)
    }

    /// Times a lone step `repeat` times, or a sequence in `repeat` plays. Each answer must equal the reference.
    pub fn time(&self, label: &str, repeat: usize, reference: &Reference) -> Result<Vec<Sample>> {
        self.time_in_turns([self.tuning], label, repeat, reference).map(|[samples]| samples)
    }

    /// Likewise for several tunings. They take turns at every step, so a busy machine slows them alike.
    pub fn time_in_turns<const N: usize>(
        &self,
        tunings: [Tuning; N],
        label: &str,
        repeat: usize,
        reference: &Reference,
    ) -> Result<[Vec<Sample>; N]> {
        let (plays, repeats) = if self.clip.step_count() == 1 { (1, repeat) } else { (repeat, 1) };
        let bar = console::progress(
            &format!("{}: {label}", self.clip.name),
            repeat.saturating_mul(self.clip.step_count()),
        );
        let mut samples = [const { Vec::new() }; N];
        for _ in 0..plays {
            let stages = tunings.iter().map(|&tuning| Self { tuning, ..*self }.stage());
            let (mut stages, mut place) = (stages.collect::<Result<Vec<_>, _>>()?, 0);
            self.clip.play(|motion| {
                if place == 0 {
                    stages.iter_mut().try_for_each(|stage| self.warm_up(stage, motion))?;
                }
                for turn in 0..repeats * N {
                    let sample = self.sample(&mut stages[turn % N], motion, place == 0)?;
                    ensure!(
                        sample.digest == reference.digests[place] || tunings[turn % N].cones == Cones::Dual,
                        "wrong answer: it differs from that of an earlier run"
                    );
                    samples[turn % N].push(sample);
                }
                bar.inc(repeats as u64);
                place += 1;
                Ok(true)
            })?;
        }
        Ok(samples)
    }

    fn stage(&self) -> wgccd::Result<Stage> {
        self.ask.settings.stage(self.engine, self.tuning)
    }

    /// Builds the scene, and lets its buffers grow to what the step needs.
    fn warm_up(&self, stage: &mut Stage, motion: &Motion) -> Result<()> {
        let step = motion.step(self.ask);
        motion.enter(stage, self.ask)?;
        stage.scene.rebuild(&step)?;
        for _ in 0..2 {
            self.reply(stage, motion, self.iteration(motion).as_ref())?;
        }
        Ok(())
    }

    fn iteration(&self, motion: &Motion) -> Option<Iteration> {
        let barrier = self.clip.barrier().filter(|_| self.ask.query == Question::Contacts)?;
        Some(Iteration::new(&motion.poses, self.ask.separation, barrier))
    }

    fn reply(
        &self,
        stage: &mut Stage,
        motion: &Motion,
        iteration: Option<&Iteration>,
    ) -> Result<(Reply, Work)> {
        if let Some(iteration) = iteration {
            return Ok(iteration.reply(&mut stage.scene)?);
        }
        let answer = self.ask.query.answer(&mut stage.scene, &motion.step(self.ask))?;
        Ok((Reply::Step(answer), stage.scene.work()))
    }

    fn sample(&self, stage: &mut Stage, motion: &Motion, is_repeat: bool) -> Result<Sample> {
        if is_repeat {
            stage.scene.forget();
        }
        let iteration = self.iteration(motion);
        let began = Instant::now();
        if !is_repeat {
            motion.enter(stage, self.ask)?;
        }
        let edit_ms = ms_since(began);
        let (reply, work) = self.reply(stage, motion, iteration.as_ref())?;
        let ms = ms_since(began);
        Ok(Sample {
            step: motion.number,
            ms,
            edit_ms,
            contacts: reply.pair_count(),
            approximate: reply.is_approximate(),
            digest: reply.digest(),
            work,
        })
    }

    /// The least time to make a new scene of this cast and send it to the device.
    fn build_ms(&self, cast: &Cast, motion: &Motion) -> Result<f64> {
        (0..BUILDS).try_fold(f64::INFINITY, |best, _| {
            let began = Instant::now();
            let mut stage = self.stage()?;
            with_poses!(&motion.poses, |start, _| stage.set(cast, start))?;
            stage.scene.rebuild(&motion.step(self.ask))?;
            Ok(best.min(ms_since(began)))
        })
    }
}

pub fn median(samples: &[Sample], value: impl Fn(&Sample) -> f64) -> f64 {
    percentile(samples.iter().map(value), 0.5)
}

/// Counts are means, since rare work such as restructuring would vanish from a median.
pub fn mean(samples: &[Sample], count: impl Fn(&Sample) -> u64) -> u64 {
    (samples.iter().map(count).sum::<u64>() as f64 / samples.len() as f64).round() as u64
}
