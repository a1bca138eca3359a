//! The `wgccd` command. `docs/cli.md` is its manual.

mod adapter;
mod args;
mod bench;
mod check;
mod clip;
mod console;
mod frames;
mod generate;
mod listing;
mod motion;
mod picture;
mod pose;
mod queries;
mod raster;
mod selftest;
mod settings;
mod spool;
mod values;
mod work;

use std::io::ErrorKind::BrokenPipe;
use std::process::ExitCode;

use adapter::Device;
use anyhow::Result;
use args::{Cli, Command};
use clap::Parser;
use wgccd::io::{ErrorKind, FormatError};

fn main() -> ExitCode {
    let cli = Cli::parse();
    let is_gate = cli.command.fails_on_contact();
    match run(&cli) {
        Ok(found) => ExitCode::from(u8::from(found && is_gate)),
        // A reader that has seen enough is no fault, unless the status was to vouch for the whole job.
        Err(error) if !is_gate && is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            console::tell(format_args!("error: {error:#}"));
            ExitCode::from(2)
        }
    }
}

/// Says whether the command found a contact.
fn run(Cli { command, adapter, json }: &Cli) -> Result<bool> {
    let open = || Device::open(adapter.as_deref());
    match command {
        Command::Demo(args) => check::run(&open()?, &args.clip()?, &args.options, *json),
        Command::Check(args) => {
            check::run(&open()?, &args.input.clip(&args.options.ask)?, &args.options, *json)
        }
        Command::Near(args) => pose::near(&open()?, args, *json),
        Command::Intersect(args) => pose::intersect(&open()?, args, *json),
        Command::Generate(args) => generate::run(args, *json).map(|()| false),
        Command::Bench(args) => bench::run(&open()?, args, *json).map(|()| false),
        Command::Queries(args) => queries::run(&open()?, args, *json).map(|()| false),
        Command::Selftest { seed } => selftest::run(&open()?, *seed, *json).map(|()| false),
        Command::Adapters => adapter::list(*json).map(|()| false),
    }
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<FormatError>().is_some_and(|error| error.kind == ErrorKind::Io(BrokenPipe))
}
