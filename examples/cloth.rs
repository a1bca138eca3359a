//! A cloth simulator in WGSL that drops a sheet over a ball, with no readback in its loop.
//! docs/guide/gpu.md walks through it.
//!
//! ```sh
//! cargo run --release --example cloth -- [FOLDER [SIDE [STEPS]]]
//! ```

mod cloth {
    mod film;
    pub mod model;
    pub mod picture;
    pub mod simulator;
}

use std::error::Error;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use cloth::model::Model;
use cloth::simulator::{Collisions, Simulator};

fn main() -> ExitCode {
    run().inspect_err(|error| eprintln!("error: {error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn run() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args_os().skip(1);
    let folder = PathBuf::from(arguments.next().unwrap_or("target/cloth".into()));
    let mut number = |name, default, most| match arguments.next() {
        None => Ok(default),
        Some(text) => (text.to_string_lossy().parse().ok().filter(|number| (4..=most).contains(number)))
            .ok_or(format!("{name} must be from 4 to {most}; the arguments are [FOLDER [SIDE [STEPS]]]")),
    };
    let side = number("SIDE", 64, 200)?;
    let steps = number("STEPS", 7 * side, 9999)?;
    fs::create_dir_all(&folder).map_err(|error| format!("{}: {error}", folder.display()))?;

    // An application with a device of its own calls `Engine::from_device`.
    let engine = wgccd::Engine::new()?;
    let model = Model::new(side);
    println!("{} triangles on {}", model.triangles().count(), engine.device().adapter_info().name);
    let collisions = Collisions { repulsion: true, safe_step: true };
    let frames = Simulator::new(&engine, &model, collisions)?.run(steps)?;
    let most_pairs = frames.iter().map(|frame| frame.near.count).max().unwrap_or(0);
    let held = frames.iter().filter(|frame| frame.safe.time < 1.0).count();
    println!("{steps} steps, with up to {most_pairs} near pairs; the safe step stopped a contact in {held}");

    let poses: Vec<&[[f32; 3]]> =
        [&model.positions[..]].into_iter().chain(frames.iter().map(|frame| &frame.positions[..])).collect();
    for (index, pose) in poses.iter().enumerate() {
        write_ply(&folder.join(format!("frame{index:04}.ply")), &model, pose)?;
    }
    let shown = [52, 60, 72, 100].map(|percent| poses[frames.len() * percent / 100]);
    cloth::picture::write_png(File::create(folder.join("cloth.png"))?, &model, &shown)?;
    println!("wrote cloth.png and {} frames; try: wgccd check {}", poses.len(), folder.display());
    Ok(())
}

fn write_ply(path: &Path, model: &Model, pose: &[[f32; 3]]) -> io::Result<()> {
    let mut out = BufWriter::new(File::create(path)?);
    writeln!(out, "ply\nformat binary_little_endian 1.0\nelement vertex {}", pose.len())?;
    writeln!(out, "property float x\nproperty float y\nproperty float z")?;
    writeln!(out, "element face {}", model.triangles().count())?;
    writeln!(out, "property list uchar uint vertex_indices\nend_header")?;
    for position in pose {
        out.write_all(position.map(f32::to_le_bytes).as_flattened())?;
    }
    for triangle in model.triangles() {
        out.write_all(&[3])?;
        out.write_all(triangle.map(u32::to_le_bytes).as_flattened())?;
    }
    out.flush()
}
