//! The commands and their own flags.

use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use clap::{Args, Parser, Subcommand, ValueEnum};
use wgccd::io::check_output;
use wgccd::testkit::scenes;

use crate::clip::FrameRange;
use crate::settings::{Ask, Bodies, Settings};
use crate::values::{distance, file_of, positive, size};

const EXAMPLES: &str = "Examples:
  wgccd demo --picture demo.png
  wgccd check before.obj after.obj --contacts contacts.csv
  wgccd check frames/ --obstacle floor.stl --separation 0.001 --fail-on-contact
  wgccd intersect part.msh
  wgccd bench --scene rods

Exit status: 0 if the job ran, 1 for a contact under --fail-on-contact, 2 for an error.";

/// Continuous collision detection that never misses, for deforming meshes, on wgpu
#[derive(Parser)]
#[command(version, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// Use the adapter with this number, back end or part of a name
    #[arg(long, global = true, value_name = "WHICH", help_heading = "General")]
    pub adapter: Option<String>,
    /// Print the result as JSON
    #[arg(long, global = true, help_heading = "General")]
    pub json: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// Check a generated cloth that falls over a ball
    #[command(after_help = "Examples:
  wgccd demo --picture demo.png
  wgccd demo --scene tentacles --size 5000")]
    Demo(DemoArgs),
    /// Find the contacts in each step between consecutive frames
    #[command(after_help = "Examples:
  wgccd check before.obj after.obj --contacts contacts.csv
  wgccd check run.pvd --frames 100..200 --query first --json
  wgccd check torn/ --velocity velocity --dt 0.001 --picture worst.png")]
    Check(CheckArgs),
    /// Find the pairs within a distance in one frame
    #[command(after_help = "Example:
  wgccd near cloth.ply --distance 0.002 --contacts near.csv")]
    Near(NearArgs),
    /// Find the edges that cross or touch a face, and the vertices inside a solid, in one frame
    #[command(after_help = "Example:
  wgccd intersect part.msh --picture crossings.png --fail-on-contact")]
    Intersect(PoseArgs),
    /// Time frames, a generated scene, or with neither the whole generated suite
    #[command(after_help = "Examples:
  wgccd bench --json --chart stages.svg > before.json
  wgccd bench --scene rods --size 20000 --baseline before.json
  wgccd bench t0.ply t1.ply --repeat 9
  wgccd bench --scene flag --techniques")]
    Bench(BenchArgs),
    /// Save a generated scene of triangles as PLY frames
    #[command(after_help = "Example:
  wgccd generate rods frames/ --size 80000 --frames 20..21")]
    Generate(GenerateArgs),
    /// Answer a file of the public CCD benchmark, as CSV
    #[command(after_help = "Example:
  wgccd queries vertex-face/data_0_0.csv --kind vf --precise")]
    Queries(QueriesArgs),
    /// Check the promise on this adapter against an exact oracle
    #[command(after_help = "Example:
  wgccd selftest --adapter gl --seed 7")]
    Selftest {
        /// The seed of the random cases
        #[arg(long, value_name = "N", default_value_t = 1)]
        seed: u64,
    },
    /// List the adapters, best first
    Adapters,
}

impl Command {
    pub fn fails_on_contact(&self) -> bool {
        match self {
            Self::Demo(DemoArgs { options, .. }) | Self::Check(CheckArgs { options, .. }) => {
                options.outputs.fail_on_contact
            }
            Self::Near(NearArgs { pose, .. }) | Self::Intersect(pose) => pose.outputs.fail_on_contact,
            _ => false,
        }
    }
}

#[derive(Args)]
pub struct DemoArgs {
    /// The generated scene
    #[arg(long, value_name = "NAME", default_value = "cloth-ball", value_parser = PossibleValuesParser::new(scenes::NAMES))]
    pub scene: String,
    #[command(flatten)]
    pub cut: Cut,
    #[command(flatten)]
    pub options: CheckOptions,
}

#[derive(Args)]
pub struct CheckArgs {
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub options: CheckOptions,
}

#[derive(Args)]
pub struct CheckOptions {
    /// Print a line for every step of a long sequence
    #[arg(long)]
    pub each_step: bool,
    #[command(flatten)]
    pub outputs: Outputs,
    #[command(flatten)]
    pub ask: Ask,
}

/// Where the steps come from.
#[derive(Args)]
pub struct Input {
    /// Mesh files, a folder of them, or a ParaView .pvd
    #[arg(value_name = "FRAME")]
    pub files: Vec<PathBuf>,
    /// A generated scene, in place of files
    #[arg(long, value_name = "NAME", conflicts_with_all = ["files", "velocity", "obstacle"], value_parser = PossibleValuesParser::new(scenes::NAMES))]
    pub scene: Option<String>,
    #[command(flatten)]
    pub cut: Cut,
    /// Start each step at the later frame's positions less --dt times this vertex field
    #[arg(long, value_name = "FIELD", requires = "dt")]
    pub velocity: Option<String>,
    /// The duration of a step, for --velocity
    #[arg(long, value_name = "S", requires = "velocity", allow_hyphen_values = true, value_parser = distance)]
    pub dt: Option<f64>,
    #[command(flatten)]
    pub bodies: Bodies,
}

/// How much of a sequence to take, and how finely.
#[derive(Args)]
pub struct Cut {
    /// About how many elements a generated scene has
    #[arg(long, value_name = "N", value_parser = size)]
    pub size: Option<usize>,
    /// Only the steps from frame A to frame B, counted from 0; either end may be left out
    #[arg(long, value_name = "A..B")]
    pub frames: Option<FrameRange>,
    /// Cut each step into this many
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = positive)]
    pub substeps: usize,
}

#[derive(Args)]
pub struct Outputs {
    /// Write every pair found, as CSV or, for ParaView, as .vtu
    #[arg(long, value_name = "FILE")]
    pub contacts: Option<PathBuf>,
    /// Draw the mesh with its contacts marked; of several steps, the one with the most
    #[arg(long, value_name = "FILE.png", value_parser = file_of("png"))]
    pub picture: Option<PathBuf>,
    /// The axis that points up in the picture
    #[arg(long, value_name = "AXIS", default_value = "z")]
    pub up: Axis,
    /// Exit with status 1 if there is a contact or, in one frame, a near or crossed pair
    #[arg(long)]
    pub fail_on_contact: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Axis {
    X,
    Y,
    Z,
}

impl Outputs {
    /// Refuses a file that cannot be written, before the work that would fill it.
    pub fn check(&self, inputs: &[PathBuf]) -> anyhow::Result<()> {
        let paths = self.contacts.iter().chain(&self.picture);
        paths.clone().try_for_each(|path| check_output(path, inputs))?;
        if let [contacts, picture] = &paths.map(std::path::absolute).collect::<Result<Vec<_>, _>>()?[..] {
            anyhow::ensure!(contacts != picture, "--contacts and --picture name the same file");
        }
        Ok(())
    }
}

#[derive(Args)]
pub struct NearArgs {
    /// Report the pairs that are at most this far apart
    #[arg(long, value_name = "D", allow_hyphen_values = true, value_parser = distance)]
    pub distance: f64,
    #[command(flatten)]
    pub pose: PoseArgs,
}

#[derive(Args)]
pub struct PoseArgs {
    /// A mesh file
    pub frame: PathBuf,
    /// Time the query this many times, as `bench` times a step
    #[arg(long, value_name = "N", value_parser = positive)]
    pub repeat: Option<usize>,
    #[command(flatten)]
    pub bodies: Bodies,
    #[command(flatten)]
    pub outputs: Outputs,
    #[command(flatten)]
    pub settings: Settings,
}

#[derive(Args)]
pub struct BenchArgs {
    #[command(flatten)]
    pub input: Input,
    /// How often to time a lone step (default 9), or to play a sequence (default 1)
    #[arg(long, value_name = "N", value_parser = positive)]
    pub repeat: Option<usize>,
    /// Compare with the --json output of an earlier run
    #[arg(long, value_name = "FILE.json")]
    pub baseline: Option<PathBuf>,
    /// Draw the time of each step, by stage
    #[arg(long, value_name = "FILE.svg", value_parser = file_of("svg"))]
    pub chart: Option<PathBuf>,
    /// Measure what each technique saves, as one Markdown table
    #[arg(long, conflicts_with_all = ["baseline", "chart"])]
    pub techniques: bool,
    #[command(flatten)]
    pub ask: Ask,
}

#[derive(Args)]
pub struct GenerateArgs {
    /// A generated scene of triangles that do not change: flag, cloth-ball, funnel, rods, balls, fold or calm
    #[arg(hide_possible_values = true, value_parser = PossibleValuesParser::new(scenes::NAMES))]
    pub scene: String,
    /// Where to put the frames
    pub folder: PathBuf,
    /// About how many triangles the scene has
    #[arg(long, value_name = "N", value_parser = size)]
    pub size: Option<usize>,
    /// Only frames A to B, counted from 0; either end may be left out
    #[arg(long, value_name = "A..B")]
    pub frames: Option<FrameRange>,
}

#[derive(Args)]
pub struct QueriesArgs {
    /// Eight rows of rational coordinates to a query
    pub file: PathBuf,
    /// What the four vertices of a query are
    #[arg(long)]
    pub kind: QueryKind,
    /// The distance at which a pair is in contact
    #[arg(long, value_name = "H", default_value_t = 0.0, allow_hyphen_values = true, value_parser = distance)]
    pub separation: f64,
    /// Settle in f64 what f32 cannot
    #[arg(long)]
    pub precise: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum QueryKind {
    /// A vertex, then a face
    Vf,
    /// An edge, then an edge
    Ee,
}
