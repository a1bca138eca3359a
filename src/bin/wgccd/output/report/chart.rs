//! Contacts, first times and inversions over the steps, as SVG of a bounded size.

use std::io::{self, Write};

use super::Entry;
use super::html::count;
use crate::output::words::counted;

/// With more steps than this, a column stands for several.
const COLUMNS: usize = 500;
const HEIGHT: f64 = 130.0;
const TICKS: usize = 6;

/// The worst of some consecutive steps.
struct Column {
    steps: [usize; 2],
    contacts: usize,
    inversions: usize,
    first_time: Option<f64>,
    /// The first of them that has a row in the table.
    row: Option<usize>,
}

pub struct Chart {
    steps_in_column: usize,
    steps: usize,
    columns: Vec<Column>,
}

impl Chart {
    pub fn new(step_count: usize) -> Self {
        Self { steps_in_column: step_count.div_ceil(COLUMNS).max(1), steps: 0, columns: Vec::new() }
    }

    pub fn add(&mut self, entry: &Entry, has_row: bool) {
        if self.steps.is_multiple_of(self.steps_in_column) {
            let steps = [entry.number; 2];
            self.columns.push(Column { steps, contacts: 0, inversions: 0, first_time: None, row: None });
        }
        let column = &mut self.columns[self.steps / self.steps_in_column];
        column.steps[1] = entry.number;
        column.contacts = column.contacts.max(entry.contact_count().unwrap_or(0));
        column.inversions = column.inversions.max(entry.inverted.len());
        column.first_time = column.first_time.into_iter().chain(entry.first_time()).reduce(f64::min);
        column.row = column.row.or(has_row.then_some(entry.number));
        self.steps += 1;
    }

    pub fn write(&self, out: &mut dyn Write, has_counts: bool) -> io::Result<()> {
        if self.steps_in_column > 1 {
            writeln!(
                out,
                r#"<p class="note">Each column shows the worst of {} steps.</p>"#,
                count(self.steps_in_column)
            )?;
        }
        if has_counts {
            self.bars(out, "contacts", "Contacts in each step", "contact", |column| column.contacts)?;
        }
        self.times(out)?;
        if self.columns.iter().any(|column| column.inversions > 0) {
            self.bars(out, "inversions", "Inverted solids in each step", "inverted solid", |column| {
                column.inversions
            })?;
        }
        Ok(())
    }

    fn bars(
        &self,
        out: &mut dyn Write,
        id: &str,
        title: &str,
        noun: &str,
        value: impl Fn(&Column) -> usize,
    ) -> io::Result<()> {
        let top = 2 * round(self.columns.iter().map(&value).max().unwrap_or(0).div_ceil(2));
        let width = (0.85 * self.share()).min(6.0);
        self.panel(out, id, title, [0, top / 2, top].map(count), |column, middle| {
            let value = Some(value(column)).filter(|&value| value > 0)?;
            // One contact must show beside a million.
            let height = (HEIGHT * value as f64 / top as f64).max(2.0);
            let (x, y) = (middle - width / 2.0, HEIGHT - height);
            let shape = format!(
                r#"<rect class="mark" x="{x:.3}%" y="{y:.1}" width="{width:.3}%" height="{height:.1}"/>"#
            );
            Some((counted(value, noun), shape))
        })
    }

    fn times(&self, out: &mut dyn Write) -> io::Result<()> {
        let title = "First time of contact, from the start of the step (0) to its end (1)";
        let radius = if self.columns.len() > 100 { 2.5 } else { 4.0 };
        self.panel(out, "times", title, ["0", "0.5", "1"].map(str::to_owned), |column, middle| {
            let time = column.first_time?;
            let y = HEIGHT * (1.0 - time);
            let shape = format!(r#"<circle class="mark" cx="{middle:.3}%" cy="{y:.1}" r="{radius}"/>"#);
            Some((format!("first contact at time {time:?}"), shape))
        })
    }

    /// A column's width in percent. Lengths across are shares, so that text keeps its size on any screen.
    fn share(&self) -> f64 {
        100.0 / self.columns.len() as f64
    }

    /// `mark` gives the words and the shape for a column with this middle, unless it is empty.
    fn panel(
        &self,
        out: &mut dyn Write,
        id: &str,
        title: &str,
        levels: [String; 3],
        mark: impl Fn(&Column, f64) -> Option<(String, String)>,
    ) -> io::Result<()> {
        writeln!(out, r#"<figure class="chart" id="{id}"><figcaption>{title}</figcaption>"#)?;
        writeln!(out, r#"<svg width="100%" height="{HEIGHT}" role="img" aria-label="{title}">"#)?;
        for (level, y) in levels.iter().zip([HEIGHT, HEIGHT / 2.0, 0.0]) {
            write!(out, r#"<line x2="100%" y1="{y}" y2="{y}"/>"#)?;
            writeln!(out, r#"<text class="level" x="-8" y="{y}">{level}</text>"#)?;
        }
        let (share, stride) = (self.share(), round(self.columns.len().div_ceil(TICKS)));
        for (place, column) in self.columns.iter().enumerate() {
            let (left, [first, last]) = (place as f64 * share, column.steps);
            let middle = left + share / 2.0;
            if place % stride == 0 {
                let label = if place == 0 { "step " } else { "" };
                writeln!(out, r#"<text x="{middle:.3}%" y="{}">{label}{first}</text>"#, HEIGHT + 20.0)?;
            }
            let Some((words, shape)) = mark(column, middle) else { continue };
            let steps = if first == last {
                format!("step {first}")
            } else {
                format!("the worst of steps {first} to {last}")
            };
            let link =
                column.row.map_or(String::new(), |row| format!(r##" href="#step-{row}" tabindex="-1""##));
            write!(out, "<a{link}><title>{steps}: {words}</title>")?;
            writeln!(
                out,
                r#"<rect class="lane" x="{left:.3}%" width="{share:.3}%" height="100%"/>{shape}</a>"#
            )?;
        }
        writeln!(out, "</svg></figure>")
    }
}

/// The least of 1, 2, 3, 5, 10, 20, 30, 50 and so on that is not below `number`.
fn round(number: usize) -> usize {
    let powers = std::iter::successors(Some(1usize), |power| power.checked_mul(10));
    let mut candidates = powers.flat_map(|power| [1, 2, 3, 5].map(|digit| power.saturating_mul(digit)));
    candidates.find(|&round| round >= number).unwrap_or(number)
}
