//! `adapters`: what the engine could run on.

use anyhow::Result;
use clap::Args;
use serde_json::json;

use crate::engine::device::Adapter;
use crate::output::console::say;

/// List the adapters, best first
#[derive(Args)]
pub struct AdaptersArgs {}

pub fn run(json: bool) -> Result<()> {
    let adapters = Adapter::all()?;
    if json {
        return say(json!({ "adapters": adapters.iter().map(Adapter::json).collect::<Vec<_>>() }));
    }
    adapters.iter().enumerate().try_for_each(|(number, adapter)| say(format_args!("{number}: {adapter}")))
}
