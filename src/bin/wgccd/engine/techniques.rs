//! The flags that switch each technique on or off.

use clap::Args;
use wgccd::tuning::{Cones, Switch, Tuning, Volume};

use crate::values::choice;

const SWITCH: &[(&str, Switch)] = &[("on", Switch::On), ("off", Switch::Off), ("auto", Switch::Auto)];
const ON_OFF: &[(&str, bool)] = &[("on", true), ("off", false)];

#[derive(Args, Clone)]
#[command(next_help_heading = "Techniques (only `--cones dual` can lose a contact)")]
pub struct Techniques {
    /// Skip patches that cannot touch themselves; `dual` can miss contacts
    #[arg(long, default_value = "auto", value_parser = choice(&[("on", Cones::On), ("off", Cones::Off), ("auto", Cones::Auto), ("dual", Cones::Dual)]))]
    cones: Cones,
    /// Remember how far apart pairs were, from one query to the next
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

impl Techniques {
    pub fn tuning(&self) -> Tuning {
        let mut tuning = Tuning::default();
        tuning.cones = self.cones;
        tuning.front = self.front;
        tuning.orphan_sets = self.orphan_sets.unwrap_or(tuning.orphan_sets);
        tuning.volume = self.volume.unwrap_or(tuning.volume);
        tuning.moving_volumes = self.moving_volumes.unwrap_or(tuning.moving_volumes);
        tuning.representatives = self.representatives.unwrap_or(tuning.representatives);
        tuning.separating_axes = self.separating_axes.unwrap_or(tuning.separating_axes);
        tuning.edge_axes = self.edge_axes.unwrap_or(tuning.edge_axes);
        tuning.pair_normals = self.pair_normals.unwrap_or(tuning.pair_normals);
        tuning.circles = self.circles.unwrap_or(tuning.circles);
        tuning.segments = self.segments.unwrap_or(tuning.segments);
        tuning.restructure = self.restructure.unwrap_or(tuning.restructure);
        tuning.capacity = self.capacity;
        tuning.timestamps = self.timestamps;
        tuning
    }
}
