//! The contacts of each step of a clip, for `check` and `demo`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;
use serde_json::json;
use wgccd::testkit::stage::Stage;
use wgccd::{Contact, Inversion};

use super::outcome::{Outcome, Totals};
use super::tangles::{excuse_tangles, warn_if_crossed};
use crate::engine::ask::{Ask, Question};
use crate::engine::device::Device;
use crate::input::clip::Clip;
use crate::input::motion::{Motion, Topology};
use crate::output::console::{self, say};
use crate::output::file::write_file;
use crate::output::flags::Outputs;
use crate::output::listing::{Cell, Listing};
use crate::output::picture::Picture;
use crate::output::report::{Entry, Heading, Report};
use crate::output::spool::Spool;
use crate::output::words::counted;
use crate::output::work::work_json;
use crate::poses::middle;
use crate::values::file_of;

const COLUMNS: [&str; 8] = ["step", "kind", "v0", "v1", "v2", "v3", "time", "status"];
/// The most lines about single steps in a summary.
const LINES: usize = 8;

#[derive(Args)]
pub struct CheckOptions {
    /// Print a line for every step of a long sequence
    #[arg(long)]
    pub each_step: bool,
    /// Leave out the contacts of the parts that are already tangled when a step starts
    #[arg(long)]
    pub excuse: bool,
    /// Write a page with a chart of the steps, pictures of the worst, the bodies that touch, and the warnings
    #[arg(long, value_name = "FILE.html", value_parser = file_of("html"))]
    pub report: Option<PathBuf>,
    #[command(flatten)]
    pub outputs: Outputs,
    #[command(flatten)]
    pub ask: Ask,
}

/// Says whether any step has a contact.
pub fn run(device: &Device, clip: &Clip, options: &CheckOptions, json: bool) -> Result<bool> {
    let CheckOptions { ask, outputs, each_step, excuse, report } = options;
    let needs_contacts = outputs.contacts.is_some() || outputs.picture.is_some();
    let writes_files = needs_contacts || report.is_some();
    outputs.check(report.as_ref(), &clip.inputs)?;
    ensure!(
        ask.query == Question::Contacts || !needs_contacts,
        "--contacts and --picture need every contact, and --query first finds only a time"
    );
    let mut listing = outputs.contacts.as_ref().map(|path| Listing::new(path, &clip.inputs, &COLUMNS));
    let mut picture: Option<Picture> = None;
    let mut report = report.as_ref().map(|path| (path, Report::new(clip.step_count())));
    let mut stage = ask.settings.stage(&device.engine, ask.settings.tuning())?;
    let (mut totals, mut json_steps, mut has_solids) = (Totals::default(), Spool::new(), false);
    let bar = console::progress("checking", clip.step_count());
    let (mut is_first, mut crossed, mut size) = (true, None, String::new());
    clip.play(|motion| {
        let topology = motion.enter(&mut stage, ask)?;
        if topology != Topology::Kept {
            has_solids = stage.cast()?.has_solids();
        }
        let excused = excuse.then(|| excuse_tangles(&mut stage, motion)).transpose()?;
        if is_first {
            crossed = match excused {
                Some(count) => Some(count > 0),
                None => warn_if_crossed(&mut stage, motion, ask.settings.budget())?,
            };
            let counts = [
                (clip.step_count(), "step"),
                (stage.scene.vertex_count(), "vertex"),
                (stage.element_count(), "element"),
            ];
            size = counts.map(|(count, noun)| counted(count, noun)).join(", ");
            if !json {
                say(format_args!("adapter: {}", device.adapter))?;
                say(format_args!("{}: {size}", clip.name))?;
            }
        }
        let step = motion.step(ask);
        let answer = ask.query.answer(&mut stage.scene, &step)?;
        if answer.first_time == Some(0.0) {
            motion.suggest_weld();
        }
        let work = stage.scene.work();
        let inversions = if has_solids { stage.scene.inversions(&step)? } else { Vec::new() };
        let outcome = Outcome { answer, inversions: numbered(&inversions, &stage) };
        totals.add(motion.number, &outcome);

        let contacts = outcome.answer.contacts.as_deref().unwrap_or_default();
        if let Some(listing) = &mut listing {
            contacts.iter().try_for_each(|contact| list(listing, motion, contact))?;
        }
        if outputs.picture.is_some() && picture.as_ref().is_none_or(|best| contacts.len() >= best.marks.len())
        {
            let marks = contacts.iter().map(|contact| motion.poses.place(contact, 1.0)).collect();
            picture = Some(Picture::new(stage.cast()?, &motion.poses, marks));
        }
        if let Some((_, report)) = &mut report {
            let entry = Entry {
                number: motion.number,
                origin: &motion.origin,
                sources: &motion.sources,
                poses: &motion.poses,
                has_new_topology: topology != Topology::Kept,
                contacts: outcome.answer.contacts.as_deref(),
                first: outcome.answer.limit,
                inverted: &inversions,
                line: outcome.line(),
            };
            report.add(&entry, &stage)?;
        }
        if json {
            let mut entry = outcome.json(motion.number);
            entry["topology"] = topology.name().into();
            if let Some(count) = excused {
                entry["excused"] = count.into();
            }
            entry["work"] = work_json(&work);
            json_steps.add(format_args!("{}{entry}", if is_first { "" } else { "," }))?;
        } else if *each_step
            || clip.step_count() <= LINES
            || outcome.is_of_note() && totals.steps_of_note <= LINES
        {
            say(format_args!("step {}: {}", motion.number, outcome.line()))?;
        } else if outcome.is_of_note() && totals.steps_of_note == LINES + 1 {
            say("... (--each-step prints every step)")?;
        }
        is_first = false;
        bar.inc(1);
        Ok(!console::is_closed() || writes_files || outputs.fail_on_contact)
    })?;
    drop(bar);

    listing.map(Listing::finish).transpose()?;
    outputs.save_picture(picture, &clip.inputs)?;
    let summary = totals.summary(clip.step_count(), ask.query);
    if let Some((path, report)) = report {
        let facts = [
            ("checked", size),
            ("asked for", question(ask)),
            ("with", format!("wgccd {} on {}", env!("CARGO_PKG_VERSION"), device.adapter)),
        ];
        let heading = Heading { name: &clip.name, summary: &summary, facts: &facts, up: outputs.up };
        write_file(path, &clip.inputs, |out| report.write(out, &heading))?;
    }
    if json {
        console::print(|out| {
            let contacts = json!((ask.query == Question::Contacts).then_some(totals.contacts));
            write!(out, r#"{{"adapter":{},"query":"{}","#, device.adapter.json(), ask.query.name())?;
            write!(out, r#""crossed":{},"#, json!(crossed))?;
            write!(out, r#""approximate":{},"contacts":{contacts},"steps":["#, totals.approximate)?;
            json_steps.copy_to(out)?;
            writeln!(out, "]}}")
        })?;
    } else {
        summary.iter().try_for_each(say)?;
    }
    Ok(totals.first.is_some())
}

fn list(listing: &mut Listing, motion: &Motion, contact: &Contact) -> Result<()> {
    let [kind, a, b, c, d] = Cell::pair(contact);
    let (step, time) = (Cell::Whole(motion.number), Cell::Real(contact.time));
    let cells = [step, kind, a, b, c, d, time, Cell::status(contact.status)];
    listing.add(&cells, middle(contact, motion.corners(contact)), contact.normal)
}

fn question(ask: &Ask) -> String {
    let wanted =
        if ask.query == Question::First { "the first contact of each step" } else { "every contact" };
    let precision = match (ask.precision.exact, ask.precision.precise) {
        (true, _) => ", exact",
        (_, true) => ", precise",
        _ => "",
    };
    format!("{wanted}, at separation {}{precision}", ask.separation)
}

fn numbered(inversions: &[Inversion], stage: &Stage) -> Vec<(usize, Inversion)> {
    if inversions.is_empty() {
        return Vec::new();
    }
    let numbers = stage.numbers();
    let mut list: Vec<_> = inversions.iter().map(|found| (numbers[&found.element], *found)).collect();
    list.sort_by_key(|&(number, _)| number);
    list
}
