//! A module for each command, with its own flags and help.

mod adapters;
mod bench;
mod check;
mod demo;
mod generate;
mod intersect;
mod near;
mod queries;
mod selftest;

use anyhow::Result;
use clap::Subcommand;

use crate::engine::device::Device;

#[derive(Subcommand)]
pub enum Command {
    Demo(demo::DemoArgs),
    Check(check::CheckArgs),
    Near(near::NearArgs),
    Intersect(intersect::IntersectArgs),
    Bench(bench::BenchArgs),
    Generate(generate::GenerateArgs),
    Queries(queries::QueriesArgs),
    Selftest(selftest::SelftestArgs),
    Adapters(adapters::AdaptersArgs),
}

impl Command {
    /// Says whether the command found a contact.
    pub fn run(&self, adapter: Option<&str>, json: bool) -> Result<bool> {
        let open = || Device::open(adapter);
        match self {
            Self::Demo(args) => demo::run(&open()?, args, json),
            Self::Check(args) => check::run(&open()?, args, json),
            Self::Near(args) => near::run(&open()?, args, json),
            Self::Intersect(args) => intersect::run(&open()?, args, json),
            Self::Bench(args) => bench::run(&open()?, args, json).map(|()| false),
            Self::Generate(args) => generate::run(args, json).map(|()| false),
            Self::Queries(args) => queries::run(&open()?, args, json).map(|()| false),
            Self::Selftest(args) => selftest::run(&open()?, args, json).map(|()| false),
            Self::Adapters(_) => adapters::run(json).map(|()| false),
        }
    }

    pub fn fails_on_contact(&self) -> bool {
        match self {
            Self::Demo(args) => args.options.outputs.fail_on_contact,
            Self::Check(args) => args.options.outputs.fail_on_contact,
            Self::Near(args) => args.pose.outputs.fail_on_contact,
            Self::Intersect(args) => args.pose.outputs.fail_on_contact,
            _ => false,
        }
    }
}
