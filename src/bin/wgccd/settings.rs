//! The flags that several commands share, and what they mean to the engine.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use wgccd::testkit::stage::Stage;
use wgccd::tuning::{Cones, Switch, Tuning, Volume};
use wgccd::{BodyOptions, Budget, Contact, Engine, Scene, Step};

use crate::motion::Poses;
use crate::values::{choice, distance, positive};

/// The question to put to each step.
#[derive(Args, Clone)]
pub struct Ask {
    /// What to find in each step
    #[arg(long, default_value = "contacts")]
    pub query: Question,
    /// The distance at which a pair is in contact
    #[arg(long, value_name = "H", default_value_t = 0.0, allow_hyphen_values = true, value_parser = distance)]
    pub separation: f64,
    /// Settle in f64 what f32 cannot
    #[arg(long)]
    pub precise: bool,
    #[command(flatten)]
    pub settings: Settings,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Question {
    /// Every contact
    Contacts,
    /// Only the first time of contact
    First,
}

/// The answer to either question.
pub struct Answer {
    pub contacts: Option<Vec<Contact>>,
    pub first_time: Option<f64>,
    pub approximate: bool,
}

impl Ask {
    pub fn step<'a>(&self, poses: &'a Poses) -> Step<'a> {
        poses.step().separation(self.separation).precise(self.precise)
    }
}

impl Question {
    pub fn name(self) -> &'static str {
        match self {
            Self::Contacts => "contacts",
            Self::First => "first",
        }
    }

    pub fn answer(self, scene: &mut Scene, step: &Step) -> wgccd::Result<Answer> {
        Ok(match self {
            Self::Contacts => {
                let found = scene.contacts(step)?;
                Answer {
                    first_time: found.first_time(),
                    approximate: found.approximate,
                    contacts: Some(found.pairs),
                }
            }
            Self::First => {
                let found = scene.first_time(step)?;
                Answer { contacts: None, first_time: found.time, approximate: found.approximate }
            }
        })
    }
}

/// What takes part besides a file's elements.
#[derive(Args, Clone)]
pub struct Bodies {
    /// Add a fixed body, whose vertices are numbered after the frame's; may be repeated
    #[arg(long, value_name = "FILE")]
    pub obstacle: Vec<PathBuf>,
    /// Leave out the vertices that no element names, which are otherwise particles
    #[arg(long)]
    pub no_loose_vertices: bool,
}

#[derive(Args, Clone)]
pub struct Settings {
    /// Of solids, test only the faces on the boundary, with their edges and vertices
    #[arg(long)]
    boundary_only: bool,
    /// The GPU memory for candidate pairs; more work than fits runs in batches [default: 512]
    #[arg(long, value_name = "MIB", value_parser = positive)]
    memory: Option<usize>,
    /// Refuse a step or frame with more pairs than this [default: 8388608]
    #[arg(long, value_name = "N", value_parser = positive)]
    max_pairs: Option<usize>,
    #[command(flatten)]
    techniques: Techniques,
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Techniques (only `--cones dual` can lose a contact)")]
struct Techniques {
    /// Skip patches that cannot touch themselves; `dual` can miss contacts
    #[arg(long, default_value = "auto", value_parser = choice(&[("on", Cones::On), ("off", Cones::Off), ("auto", Cones::Auto), ("dual", Cones::Dual)]))]
    cones: Cones,
    /// Start from the last step's traversal front
    #[arg(long, default_value = "auto", value_parser = choice(SWITCH))]
    front: Switch,
    /// Skip adjacent elements, with O-Sets and dynamic feature assignment
    #[arg(long, hide_short_help = true, value_parser = choice(SWITCH))]
    orphan_sets: Option<Switch>,
    /// The bounding volume
    #[arg(long, hide_short_help = true, value_parser = choice(&[("auto", Volume::Auto), ("boxes", Volume::Boxes), ("dop16", Volume::Dop16)]))]
    volume: Option<Volume>,
    /// Interpolate bounding volumes through the step
    #[arg(long, hide_short_help = true, value_parser = choice(SWITCH))]
    moving_volumes: Option<Switch>,
    /// Test each pair from one pair of elements
    #[arg(long, hide_short_help = true, value_parser = choice(ON_OFF))]
    representatives: Option<bool>,
    /// Cull elements and features by separating axes
    #[arg(long, hide_short_help = true, value_parser = choice(ON_OFF))]
    separating_axes: Option<bool>,
    /// Add the nine edge-edge axes of each pair of faces
    #[arg(long, hide_short_help = true, value_parser = choice(ON_OFF))]
    edge_axes: Option<bool>,
    /// Cull each pair by its own normal
    #[arg(long, hide_short_help = true, value_parser = choice(ON_OFF))]
    pair_normals: Option<bool>,
    /// Cull each pair by its bounding circles
    #[arg(long, hide_short_help = true, value_parser = choice(ON_OFF))]
    circles: Option<bool>,
    /// Cull each pair by its path, as a segment against a box
    #[arg(long, hide_short_help = true, value_parser = choice(ON_OFF))]
    segments: Option<bool>,
    /// Rebuild the subtrees that motion has spoiled
    #[arg(long, hide_short_help = true, value_parser = choice(ON_OFF))]
    restructure: Option<bool>,
    /// Hold every queue and list to this many entries
    #[arg(long, hide_short_help = true, value_name = "N")]
    capacity: Option<u32>,
    /// Time each stage on the device, for --json
    #[arg(long, hide_short_help = true)]
    timestamps: bool,
}

impl Settings {
    pub fn body(&self) -> BodyOptions {
        BodyOptions::default().boundary_only(self.boundary_only)
    }

    pub fn budget(&self) -> Budget {
        let budget = Budget::default();
        let budget = self.memory.map_or(budget, |mebibytes| budget.bytes((mebibytes as u64) << 20));
        self.max_pairs.map_or(budget, |pairs| budget.results(pairs))
    }

    pub fn tuning(&self) -> Tuning {
        let (flags, mut tuning) = (&self.techniques, Tuning::default());
        tuning.cones = flags.cones;
        tuning.front = flags.front;
        tuning.orphan_sets = flags.orphan_sets.unwrap_or(tuning.orphan_sets);
        tuning.volume = flags.volume.unwrap_or(tuning.volume);
        tuning.moving_volumes = flags.moving_volumes.unwrap_or(tuning.moving_volumes);
        tuning.representatives = flags.representatives.unwrap_or(tuning.representatives);
        tuning.separating_axes = flags.separating_axes.unwrap_or(tuning.separating_axes);
        tuning.edge_axes = flags.edge_axes.unwrap_or(tuning.edge_axes);
        tuning.pair_normals = flags.pair_normals.unwrap_or(tuning.pair_normals);
        tuning.circles = flags.circles.unwrap_or(tuning.circles);
        tuning.segments = flags.segments.unwrap_or(tuning.segments);
        tuning.restructure = flags.restructure.unwrap_or(tuning.restructure);
        tuning.capacity = flags.capacity;
        tuning.timestamps = flags.timestamps;
        tuning
    }

    pub fn stage(&self, engine: &Engine) -> wgccd::Result<Stage> {
        Stage::new(engine, self.tuning(), self.budget())
    }
}

const SWITCH: &[(&str, Switch)] = &[("on", Switch::On), ("off", Switch::Off), ("auto", Switch::Auto)];
const ON_OFF: &[(&str, bool)] = &[("on", true), ("off", false)];
