//! `check` and `demo`: the contacts of each step.

use anyhow::{Result, ensure};
use serde_json::{Value, json};
use wgccd::testkit::stage::Stage;
use wgccd::{Budget, Contact, Error, Feature, Inversion, Status};

use crate::adapter::Device;
use crate::args::CheckOptions;
use crate::clip::Clip;
use crate::console::{self, counted, grouped, say, warn};
use crate::listing::{Cell, Listing};
use crate::motion::{Motion, with_poses};
use crate::picture::Picture;
use crate::settings::{Answer, Question};
use crate::spool::Spool;
use crate::work::work_json;

const COLUMNS: [&str; 8] = ["step", "kind", "v0", "v1", "v2", "v3", "time", "status"];
/// The most lines about single steps in a summary.
const LINES: usize = 8;
/// The warning about a crossed first frame stops counting here, to stay quick.
const CROSSINGS_COUNTED: usize = 100_000;

/// What one step gave.
struct Outcome {
    answer: Answer,
    /// Element numbers with their times.
    inversions: Vec<(usize, f64)>,
}

#[derive(Default)]
struct Totals {
    steps_in_contact: usize,
    steps_of_note: usize,
    contacts: usize,
    unresolved: usize,
    inversions: usize,
    approximate: bool,
    /// A step, the time in it, and the pair if it is known.
    first: Option<(usize, f64, Option<Contact>)>,
}

/// Says whether any step has a contact.
pub fn run(device: &Device, clip: &Clip, options: &CheckOptions, json: bool) -> Result<bool> {
    let CheckOptions { ask, outputs, each_step } = options;
    let writes_files = outputs.contacts.is_some() || outputs.picture.is_some();
    outputs.check(&clip.inputs)?;
    ensure!(
        ask.query == Question::Contacts || !writes_files,
        "--contacts and --picture need every contact, and --query first finds only a time"
    );
    let mut listing = outputs.contacts.as_ref().map(|path| Listing::new(path, &clip.inputs, &COLUMNS));
    let mut picture: Option<Picture> = None;
    let mut stage = ask.settings.stage(&device.engine)?;
    let (mut totals, mut json_steps, mut has_solids) = (Totals::default(), Spool::new(), false);
    let bar = console::progress("checking", clip.step_count());
    let (mut is_first, mut crossed) = (true, None);
    clip.play(|motion| {
        let topology = motion.enter(&mut stage, ask)?;
        if topology != "kept" {
            has_solids = stage.cast()?.has_solids();
        }
        if is_first {
            crossed = warn_if_crossed(&mut stage, motion, ask.settings.budget())?;
            if !json {
                say(format_args!("adapter: {}", device.adapter))?;
                let size = [
                    (clip.step_count(), "step"),
                    (stage.scene.vertex_count(), "vertex"),
                    (stage.element_count(), "element"),
                ];
                say(format_args!(
                    "{}: {}",
                    clip.name,
                    size.map(|(count, noun)| counted(count, noun)).join(", ")
                ))?;
            }
        }
        let step = ask.step(&motion.poses);
        let answer = ask.query.answer(&mut stage.scene, &step)?;
        let work = stage.scene.work();
        let inversions = if has_solids { stage.scene.inversions(&step)? } else { Vec::new() };
        let outcome = Outcome { answer, inversions: numbered(&inversions, &stage) };
        totals.add(motion.number, &outcome);

        let contacts = outcome.answer.contacts.as_deref().unwrap_or_default();
        if let Some(listing) = &mut listing {
            for contact in contacts {
                let [kind, a, b, c, d] = Cell::pair(contact);
                let cells = [
                    Cell::Whole(motion.number),
                    kind,
                    a,
                    b,
                    c,
                    d,
                    Cell::Real(contact.time),
                    Cell::status(contact.status),
                ];
                listing.add(&cells, motion.poses.place(contact, contact.time), contact.normal)?;
            }
        }
        if outputs.picture.is_some() && picture.as_ref().is_none_or(|best| contacts.len() >= best.marks.len())
        {
            let marks = contacts.iter().map(|contact| motion.poses.place(contact, 1.0)).collect();
            picture = Some(Picture::new(stage.cast()?, &motion.poses, marks));
        }
        if json {
            let mut entry = outcome.json(motion.number);
            entry["topology"] = topology.into();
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
    picture.map(|picture| picture.save(outputs, &clip.inputs)).transpose()?;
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
        totals.summary(clip.step_count(), ask.query).iter().try_for_each(say)?;
    }
    Ok(totals.first.is_some())
}

/// A pair that is crossed from the start need never touch, so a clear step would mislead.
/// Says whether there is one, if that can be told.
fn warn_if_crossed(stage: &mut Stage, motion: &Motion, budget: Budget) -> Result<Option<bool>> {
    stage.scene.set_budget(budget.results(CROSSINGS_COUNTED));
    let found = with_poses!(&motion.poses, |start, _| stage.scene.intersections(start));
    stage.scene.set_budget(budget);
    let amount = match found {
        Ok(found) if found.is_empty() => return Ok(Some(false)),
        Ok(found) if found.crossings.is_empty() => counted(found.enclosed.len(), "enclosed vertex"),
        Ok(found) => counted(found.crossings.len(), "edge-face crossing"),
        Err(Error::Limit { limit, .. }) if limit == CROSSINGS_COUNTED as u64 => {
            format!("more than {} edge-face crossings", grouped(limit))
        }
        Err(error @ Error::Limit { .. }) => {
            warn(format_args!("cannot tell whether the first frame is already crossed: {error}"));
            return Ok(None);
        }
        Err(error) => return Err(error.into()),
    };
    warn(format_args!("the first frame is already crossed: it has {amount}, which `wgccd intersect` lists"));
    Ok(Some(true))
}

fn numbered(inversions: &[Inversion], stage: &Stage) -> Vec<(usize, f64)> {
    if inversions.is_empty() {
        return Vec::new();
    }
    let numbers = stage.numbers();
    let mut list: Vec<_> = inversions.iter().map(|found| (numbers[&found.element], found.time)).collect();
    list.sort_by_key(|&(number, _)| number);
    list
}

impl Outcome {
    fn is_of_note(&self) -> bool {
        self.answer.first_time.is_some() || !self.inversions.is_empty()
    }

    fn unresolved(&self) -> Option<usize> {
        let contacts = self.answer.contacts.as_ref()?;
        Some(contacts.iter().filter(|contact| contact.status != Status::Contact).count())
    }

    fn json(&self, number: usize) -> Value {
        let inversions =
            self.inversions.iter().map(|(element, time)| json!({ "element": element, "time": time }));
        json!({
            "step": number,
            "contacts": self.answer.contacts.as_ref().map(Vec::len),
            "unresolved": self.unresolved(),
            "first_time": self.answer.first_time,
            "approximate": self.answer.approximate,
            "inversions": inversions.collect::<Vec<_>>(),
        })
    }

    fn line(&self) -> String {
        let contacts = match (self.answer.first_time, &self.answer.contacts) {
            (None, _) => "clear".to_owned(),
            (Some(time), None) => format!("first contact at time {time:?}"),
            (Some(time), Some(all)) => {
                format!("{}, the first at time {time:?}", counted(all.len(), "contact"))
            }
        };
        match self.inversions.iter().min_by(|a, b| a.1.total_cmp(&b.1)) {
            None => contacts,
            Some((element, time)) => {
                let count = counted(self.inversions.len(), "inverted solid");
                format!("{contacts}; {count}, the first being element {element} at time {time:?}")
            }
        }
    }
}

impl Totals {
    fn add(&mut self, number: usize, outcome: &Outcome) {
        let contacts = outcome.answer.contacts.as_deref().unwrap_or_default();
        self.steps_of_note += usize::from(outcome.is_of_note());
        self.contacts += contacts.len();
        self.unresolved += outcome.unresolved().unwrap_or(0);
        self.inversions += outcome.inversions.len();
        self.approximate |= outcome.answer.approximate;
        if let Some(time) = outcome.answer.first_time {
            self.steps_in_contact += 1;
            self.first.get_or_insert_with(|| {
                (number, time, contacts.iter().find(|pair| pair.time == time).copied())
            });
        }
    }

    fn summary(&self, steps: usize, query: Question) -> Vec<String> {
        let steps = counted(steps, "step");
        let mut lines = match self.first {
            None => vec![format!("no contact in {steps}")],
            Some((step, time, pair)) => {
                let found = if query == Question::First {
                    "contact".to_owned()
                } else {
                    counted(self.contacts, "contact")
                };
                let pair = pair
                    .map_or(String::new(), |pair| format!(", {}", pair.features().map(name).join(" and ")));
                vec![
                    format!("{found} in {} of {steps}", self.steps_in_contact),
                    format!("first contact: step {step}, time {time:?}{pair}"),
                ]
            }
        };
        if self.unresolved > 0 {
            lines.push(format!("{}: these may never touch", counted(self.unresolved, "unresolved contact")));
        }
        if self.inversions > 0 {
            lines.push(format!("{} of solids", counted(self.inversions, "inversion")));
        }
        if self.approximate {
            lines.push("approximate: dual cones were used, so contacts may be missing".to_owned());
        }
        lines
    }
}

pub fn name(feature: Feature) -> String {
    match feature {
        Feature::Vertex(vertex) => format!("vertex {vertex}"),
        Feature::Edge([a, b]) => format!("edge {a} {b}"),
        Feature::Face([a, b, c]) => format!("face {a} {b} {c}"),
    }
}
