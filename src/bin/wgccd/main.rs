//! The `wgccd` command. `docs/reference/cli.md` is its manual.
//!
//! Each module uses only those after it: `commands`, `jobs`, `input`, `engine`, `output`, `poses`, `values`.

mod commands;
mod engine;
mod input;
mod jobs;
mod output;
mod poses;
mod values;

use std::io;
use std::process::ExitCode;

use clap::Parser;
use commands::Command;
use output::console;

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
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Use the adapter with this number, back end or part of a name
    #[arg(long, global = true, value_name = "WHICH", help_heading = "General")]
    adapter: Option<String>,
    /// Print the result as JSON
    #[arg(long, global = true, help_heading = "General")]
    json: bool,
}

fn main() -> ExitCode {
    if let Some((name, value)) = engine::device::quiet_setting() {
        // SAFETY: the process has no other thread yet.
        unsafe { std::env::set_var(name, value) };
    }
    let cli = Cli::parse();
    let is_gate = cli.command.fails_on_contact();
    match cli.command.run(cli.adapter.as_deref(), cli.json) {
        Ok(found) => ExitCode::from(u8::from(found && is_gate)),
        // A reader that has seen enough is no fault, unless the status was to vouch for the whole job.
        Err(error) if !is_gate && is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            console::tell(format_args!("error: {error:#}"));
            ExitCode::from(2)
        }
    }
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}
