//! The time of each step by stage, as stacked bars in SVG, with a panel for each run.

use std::io::{self, Write};

use quick_xml::escape::escape;

use super::report::{Run, stage_ms, stages};
use crate::engine::timing::percentile;

const PANEL: [f64; 2] = [380.0, 200.0];
/// The bars' area within a panel: left, top, width and height.
const PLOT: [f64; 4] = [56.0, 34.0, 308.0, 130.0];
const KEY: [f64; 2] = [120.0, 20.0];
const COLUMNS: usize = 3;
const HOST: &str = "#c4c4c4";

/// Each hue is a golden angle from the last, so that neighbours in a stack differ.
fn colour(stage: usize) -> String {
    let turn = 3.7 + 2.4 * stage as f64;
    let [r, g, b] = [0.0, 2.1, 4.2].map(|phase: f64| (140.0 + 90.0 * (turn - phase).cos()) as u8);
    format!("#{r:02x}{g:02x}{b:02x}")
}

pub fn write(out: &mut dyn Write, adapter: &str, runs: &[Run]) -> io::Result<()> {
    let stages = stages(runs);
    let columns = runs.len().min(COLUMNS);
    let width = PANEL[0] * columns.max(2) as f64;
    let keys_across = (width / KEY[0]) as usize;
    let top = 56.0 + KEY[1] * (stages.len() + 1).div_ceil(keys_across) as f64;
    let height = top + PANEL[1] * runs.len().div_ceil(COLUMNS) as f64;
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" font-family="sans-serif" font-size="12">"#
    )?;
    rectangle(out, [0.0, 0.0, width, height], "white")?;
    writeln!(out, r#"<text x="12" y="22" font-size="15">Milliseconds a step, by stage</text>"#)?;
    text(out, 12.0, 40.0, "start", adapter)?;
    let rest = if stages.is_empty() { "whole step" } else { "host and transfers" };
    let keys = stages.iter().enumerate().map(|(place, &stage)| (stage, colour(place)));
    for (place, (name, fill)) in keys.chain([(rest, HOST.to_owned())]).enumerate() {
        let (x, y) =
            (12.0 + KEY[0] * (place % keys_across) as f64, 52.0 + KEY[1] * (place / keys_across) as f64);
        rectangle(out, [x, y, 12.0, 12.0], &fill)?;
        text(out, x + 16.0, y + 10.0, "start", name)?;
    }
    for (place, run) in runs.iter().enumerate() {
        let (x, y) = (PANEL[0] * (place % COLUMNS) as f64, top + PANEL[1] * (place / COLUMNS) as f64);
        writeln!(out, r#"<g transform="translate({x} {y})">"#)?;
        panel(out, run, &stages)?;
        writeln!(out, "</g>")?;
    }
    writeln!(out, "</svg>")
}

fn panel(out: &mut dyn Write, run: &Run, stages: &[&str]) -> io::Result<()> {
    let [left, top, width, height] = PLOT;
    let stacks: Vec<Vec<f64>> = (run.steps().enumerate())
        .map(|(place, samples)| {
            let on_device =
                |stage: &&str| run.staged.get(place).map_or(0.0, |sample| stage_ms(sample, stage));
            let mut stack: Vec<_> = stages.iter().map(on_device).collect();
            let wall = percentile(samples.iter().map(|sample| sample.ms), 0.5);
            // The stages were timed in another play, and must fit in the time of this one.
            let total: f64 = stack.iter().sum();
            if total > wall {
                stack.iter_mut().for_each(|ms| *ms *= wall / total);
            }
            stack.push((wall - total).max(0.0));
            stack
        })
        .collect();
    let tallest = stacks.iter().map(|stack| stack.iter().sum()).fold(1e-3, f64::max);
    text(out, 12.0, 20.0, "start", &format!("{}: median {:.2} ms", run.name, run.ms(0.5)))?;
    for share in [0.0, 0.5, 1.0] {
        let y = top + height * (1.0 - share);
        rectangle(out, [left, y, width, 1.0], "#e4e4e4")?;
        text(out, left - 6.0, y + 4.0, "end", &format!("{:.1}", tallest * share))?;
    }
    let pitch = (width / stacks.len() as f64).min(60.0);
    for (place, (stack, sample)) in stacks.iter().zip(&run.samples).enumerate() {
        let (x, mut y) = (left + pitch * place as f64, top + height);
        for (stage, ms) in stack.iter().enumerate().filter(|(_, ms)| **ms > 0.0) {
            let (tall, fill) =
                (height * ms / tallest, if stage < stages.len() { colour(stage) } else { HOST.to_owned() });
            y -= tall;
            rectangle(out, [x + 0.1 * pitch, y, 0.8 * pitch, tall], &fill)?;
        }
        if place % stacks.len().div_ceil(4) == 0 {
            text(out, x + 0.5 * pitch, top + height + 16.0, "middle", &format!("step {}", sample.step))?;
        }
    }
    Ok(())
}

fn rectangle(out: &mut dyn Write, [x, y, width, height]: [f64; 4], fill: &str) -> io::Result<()> {
    writeln!(out, r#"<rect x="{x:.2}" y="{y:.2}" width="{width:.2}" height="{height:.2}" fill="{fill}"/>"#)
}

fn text(out: &mut dyn Write, x: f64, y: f64, anchor: &str, words: &str) -> io::Result<()> {
    writeln!(out, r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{}</text>"#, escape(words))
}
