//! `--report`: one page about a whole run. It has no script and refers to nothing outside itself.
//! The memory that it takes does not grow with the number of steps.

mod bodies;
mod chart;
mod gallery;
mod html;

use std::io::{self, Write};

use anyhow::Result;
use wgccd::testkit::stage::Stage;
use wgccd::{Contact, Inversion};

use self::bodies::{Roster, Tally};
use self::chart::Chart;
use self::gallery::Gallery;
use self::html::{CLOSE_TABLE, Text, count, open_table};
use super::console;
use super::picture::Axis;
use super::spool::Spool;
use super::words::{counted, sides};
use crate::poses::Poses;

/// A browser is slow to open a longer table.
const ROWS: usize = 10_000;
/// More warnings than this start out folded, below these.
const WARNINGS_IN_VIEW: usize = 10;

/// One step, and what was found in it.
pub struct Entry<'a> {
    pub number: usize,
    /// Its frames or its scene.
    pub origin: &'a str,
    /// The first vertex and the name of each file or scene that its vertices come from.
    pub sources: &'a [(u32, String)],
    pub poses: &'a Poses,
    pub has_new_topology: bool,
    /// `None` if only the first was looked for.
    pub contacts: Option<&'a [Contact]>,
    pub first: Option<Contact>,
    pub inverted: &'a [Inversion],
    /// What was found, in words.
    pub line: String,
}

impl Entry<'_> {
    /// The contacts that are known.
    fn pairs(&self) -> &[Contact] {
        self.contacts.unwrap_or(self.first.as_slice())
    }

    fn contact_count(&self) -> Option<usize> {
        self.contacts.map(<[_]>::len)
    }

    fn first_time(&self) -> Option<f64> {
        self.first.map(|pair| pair.time)
    }
}

/// What the top of the page says.
pub struct Heading<'a> {
    pub name: &'a str,
    /// Its first line is the verdict.
    pub summary: &'a [String],
    pub facts: &'a [(&'a str, String)],
    pub up: Axis,
}

pub struct Report {
    steps_left: usize,
    has_counts: bool,
    chart: Chart,
    /// Made when a step first needs it.
    roster: Option<Roster>,
    tally: Tally,
    gallery: Gallery,
    rows: Spool,
    steps_of_note: usize,
}

impl Report {
    pub fn new(step_count: usize) -> Self {
        Self {
            steps_left: step_count,
            has_counts: false,
            chart: Chart::new(step_count),
            roster: None,
            tally: Tally::default(),
            gallery: Gallery::default(),
            rows: Spool::new(),
            steps_of_note: 0,
        }
    }

    pub fn add(&mut self, entry: &Entry, stage: &Stage) -> Result<()> {
        let is_of_note = entry.first.is_some() || !entry.inverted.is_empty();
        let has_row = is_of_note && self.steps_of_note < ROWS;
        self.steps_left -= 1;
        self.steps_of_note += usize::from(is_of_note);
        self.has_counts = entry.contacts.is_some();
        self.chart.add(entry, has_row);
        if has_row {
            self.add_row(entry)?;
        }
        self.roster.take_if(|_| entry.has_new_topology);
        // A clear run shows its last step, so that one can see what was checked.
        if is_of_note || self.steps_left == 0 && self.gallery.is_empty() {
            let roster = match &mut self.roster {
                Some(roster) => roster,
                none => none.insert(Roster::new(&stage.cast()?, entry.poses.vertex_count(), entry.sources)),
            };
            let meetings = roster.meetings(entry.pairs());
            self.tally.add(entry.number, &meetings);
            self.gallery.offer(entry, stage, roster, &meetings)?;
        }
        Ok(())
    }

    fn add_row(&mut self, entry: &Entry) -> Result<()> {
        let Entry { number, origin, .. } = entry;
        self.rows.add(format_args!(r#"<tr id="step-{number}"><td class="n">{number}"#))?;
        for cell in [
            entry.contact_count().map(count),
            Some(count(entry.inverted.len())),
            entry.first_time().map(|time| format!("{time:?}")),
        ] {
            self.rows.add(format_args!(r#"<td class="n">{}"#, cell.unwrap_or_default()))?;
        }
        let pair = entry.first.map(|pair| sides(&pair)).unwrap_or_default();
        self.rows.add(format_args!("<td>{pair}<td><bdi>{}</bdi>\n", Text(origin)))
    }

    pub fn write(mut self, out: &mut dyn Write, heading: &Heading) -> io::Result<()> {
        self.write_top(out, heading)?;
        section(out, "warnings", "Warnings", write_warnings)?;
        section(out, "charts", "Step by step", |out| self.chart.write(out, self.has_counts))?;
        let title = if self.steps_of_note == 0 { "The last step" } else { "The worst steps" };
        section(out, "pictures", title, |out| {
            if self.steps_of_note > 0 {
                let marks = "Contacts and inverted solids are red, or amber where a surface hides them.";
                writeln!(out, r#"<p class="note">Each picture is the end of its step. {marks}</p>"#)?;
            }
            self.gallery.write(out, heading.up)
        })?;
        section(out, "bodies", "Which bodies touch which", |out| self.tally.write(out, self.has_counts))?;
        section(out, "steps", "Steps that are not clear", |out| self.write_rows(out))?;
        writeln!(out, "</main></body></html>")
    }

    fn write_top(&self, out: &mut dyn Write, heading: &Heading) -> io::Result<()> {
        // Should a name ever get past `Text`, the browser still runs and fetches nothing.
        let policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'";
        let name = Text(heading.name);
        writeln!(out, r#"<!doctype html><html lang="en"><head><meta charset="utf-8">"#)?;
        writeln!(out, r#"<meta http-equiv="Content-Security-Policy" content="{policy}">"#)?;
        writeln!(out, r#"<meta name="viewport" content="width=device-width, initial-scale=1">"#)?;
        writeln!(out, r#"<link rel="icon" href="data:,"><title>wgccd: {name}</title>"#)?;
        writeln!(out, "<style>\n{}</style></head><body><main>", include_str!("style.css"))?;
        let class = match (self.steps_of_note, console::warning_count()) {
            (0, 0) => "clear",
            (0, _) => "warned",
            _ => "found",
        };
        writeln!(out, r#"<header><h1><bdi>{name}</bdi></h1><div id="summary" class="{class}">"#)?;
        heading.summary.iter().try_for_each(|line| writeln!(out, "<p>{}</p>", Text(line)))?;
        writeln!(out, "</div><dl>")?;
        for (term, value) in heading.facts {
            writeln!(out, "<dt>{term}<dd>{}", Text(value))?;
        }
        writeln!(out, "</dl></header>")
    }

    fn write_rows(&mut self, out: &mut dyn Write) -> io::Result<()> {
        if self.steps_of_note == 0 {
            return writeln!(out, "<p>None.</p>");
        }
        if self.steps_of_note > ROWS {
            let (shown, all) = (count(ROWS), count(self.steps_of_note));
            writeln!(
                out,
                r#"<p class="note">These are the first {shown} of {all}. <code>--json</code> lists all.</p>"#
            )?;
        }
        open_table(out, &["#Step", "#Contacts", "#Inverted", "#First time", "First pair", "From"])?;
        self.rows.copy_to(out)?;
        writeln!(out, "{CLOSE_TABLE}")
    }
}

fn section(
    out: &mut dyn Write,
    id: &str,
    title: &str,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    writeln!(out, r#"<section id="{id}"><h2>{title}</h2>"#)?;
    write(out)?;
    writeln!(out, "</section>")
}

fn write_warnings(out: &mut dyn Write) -> io::Result<()> {
    let (total, mut written) = (console::warning_count(), 0);
    if total == 0 {
        return writeln!(out, "<p>None.</p>");
    }
    writeln!(out, "<ul>")?;
    console::each_warning(|warning| {
        if written == WARNINGS_IN_VIEW {
            writeln!(
                out,
                "</ul><details><summary>{}</summary><ul>",
                counted(total - written, "more warning")
            )?;
        }
        written += 1;
        writeln!(out, "<li>{}</li>", Text(warning))
    })?;
    writeln!(out, "</ul>{}", if total > WARNINGS_IN_VIEW { "</details>" } else { "" })
}
