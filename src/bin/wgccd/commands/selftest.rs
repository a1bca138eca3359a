//! `selftest`: the promise, checked on the user's adapter against the exact oracle.

use anyhow::{Result, ensure};
use clap::Args;
use serde_json::json;
use wgccd::selftest::{self, Part};

use crate::engine::device::Device;
use crate::output::console::{self, say};
use crate::output::words::counted;

/// Check the promise on this adapter against an exact oracle
#[derive(Args)]
#[command(after_help = "Example:
  wgccd selftest --adapter gl --seed 7")]
pub struct SelftestArgs {
    /// The seed of the random cases
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,
}

pub fn run(device: &Device, &SelftestArgs { seed }: &SelftestArgs, json: bool) -> Result<()> {
    if !json {
        say(format_args!("adapter: {}", device.adapter))?;
    }
    let parts = selftest::parts(&device.engine, seed);
    let bar = console::progress("testing", parts.len());
    let (mut entries, mut failed) = (Vec::new(), Vec::new());
    for Part { name, unit, outcome: verdict, .. } in parts {
        entries
            .push(json!({ "name": name, "checked": verdict.as_ref().ok(), "fault": verdict.as_ref().err() }));
        failed.extend(verdict.is_err().then_some(name));
        match verdict {
            _ if json => {}
            Ok(count) => say(format_args!("ok      {name}: {}", counted(count, unit)))?,
            Err(fault) => say(format_args!("FAILED  {name}: {fault}"))?,
        }
        bar.inc(1);
    }
    drop(bar);
    if json {
        say(
            json!({ "adapter": device.adapter.json(), "seed": seed, "passed": failed.is_empty(), "parts": entries }),
        )?;
    } else if failed.is_empty() {
        say(format_args!("every answer agrees with the exact oracle (seed {seed})"))?;
    }
    ensure!(failed.is_empty(), "this adapter failed the {}", failed.join(" and the "));
    Ok(())
}
