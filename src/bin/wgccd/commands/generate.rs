//! `generate`: saves a generated scene as frames, for other programs to read.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::Args;
use clap::builder::PossibleValuesParser;
use serde_json::json;
use wgccd::Element;
use wgccd::testkit::oracle::widen;
use wgccd::testkit::scenes;

use crate::input::cut::{Cut, FrameRange};
use crate::output::console::say;
use crate::output::file::write_file;
use crate::output::ply::write_ply;
use crate::output::words::counted;
use crate::values::size;

/// Save a generated scene of triangles as PLY frames
#[derive(Args)]
#[command(after_help = "Example:
  wgccd generate rods frames/ --size 80000 --frames 20..21")]
pub struct GenerateArgs {
    /// A generated scene of triangles that neither changes its mesh nor turns, such as flag, cloth-ball, funnel, rods, balls, fold or calm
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

pub fn run(args: &GenerateArgs, json: bool) -> Result<()> {
    let GenerateArgs { scene, folder, size, frames } = args;
    let sequence = scenes::by_name(scene, *size).with_context(|| format!("there is no scene `{scene}`"))?;
    let steps = Cut { size: *size, frames: *frames, substeps: 1 }.steps(sequence.steps())?;
    ensure!(
        !sequence.changes_topology(),
        "`{scene}` changes its elements, and only a fixed mesh can be saved"
    );
    ensure!(sequence.turns.is_empty(), "`{scene}` has a body that turns, and frames hold only its poses");
    ensure!(!sequence.has_environments, "`{scene}` has environments, and frames cannot keep them apart");
    let triangle = |element| if let Element::Triangle(corners) = element { Some(corners) } else { None };
    let triangles: Option<Vec<_>> = sequence.elements().into_iter().map(triangle).collect();
    let triangles =
        triangles.with_context(|| format!("`{scene}` is not made of triangles, so it cannot be saved"))?;

    std::fs::create_dir_all(folder)
        .with_context(|| format!("cannot make the folder {}", folder.display()))?;
    let ends = steps.clone().map(|index| sequence.step(index).end);
    let mut paths = Vec::new();
    for (number, pose) in (steps.start..).zip([sequence.step(steps.start).start].into_iter().chain(ends)) {
        let path = folder.join(format!("{scene}{number:04}.ply"));
        write_file(&path, &[], |out| write_ply(out, &widen(&pose), &triangles))?;
        paths.push(path.display().to_string());
    }
    if json {
        return say(json!({ "frames": paths, "triangles": triangles.len() }));
    }
    let [frames, triangles] = [counted(paths.len(), "frame"), counted(triangles.len(), "triangle")];
    say(format_args!("wrote {frames} of {triangles} to {}", folder.display()))
}
