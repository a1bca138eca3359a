//! Results on standard output; warnings and progress on standard error.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{LazyLock, Mutex, PoisonError};

use anyhow::{Context, Result};
use indicatif::{MultiProgress, ProgressBar, ProgressFinish, ProgressStyle};

/// Draws only if standard error is a terminal.
static BARS: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);
static CLOSED: AtomicBool = AtomicBool::new(false);

/// Writes to standard output. If its reader has gone, the output is dropped and the job may go on.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let written = BARS.suspend(|| {
        let mut out = io::BufWriter::new(io::stdout().lock());
        write(&mut out).and_then(|()| out.flush())
    });
    match written {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
            CLOSED.store(true, Ordering::Relaxed);
            Ok(())
        }
        other => other.context("cannot write to standard output"),
    }
}

pub fn say(line: impl Display) -> Result<()> {
    print(|out| writeln!(out, "{line}"))
}

/// Whether the reader of standard output has gone.
pub fn is_closed() -> bool {
    CLOSED.load(Ordering::Relaxed)
}

/// Writes a line to standard error. There is nowhere to report a failure to do so.
pub fn tell(line: impl Display) {
    BARS.suspend(|| writeln!(io::stderr(), "{line}").ok());
}

pub fn warn(message: impl Display) {
    tell(format_args!("warning: {message}"));
}

/// Warns about the first file that has this cause, since the frames of a sequence tend to be alike.
pub fn warn_once(file: impl Display, cause: &str) {
    static SEEN: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    if SEEN.lock().unwrap_or_else(PoisonError::into_inner).insert(cause.to_owned()) {
        warn(format_args!("{file}: {cause}"));
    }
}

/// A bar that clears itself when dropped.
pub fn progress(label: &str, length: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} [{bar:30}] {pos}/{len}, {eta} left")
        .map_or_else(|_| ProgressStyle::default_bar(), |style| style.progress_chars("=> "));
    let bar = ProgressBar::new(length as u64).with_style(style).with_message(label.to_owned());
    let bar = BARS.add(bar.with_finish(ProgressFinish::AndClear));
    bar.tick();
    bar
}

/// A whole number with its thousands set apart.
pub fn grouped(number: u64) -> String {
    let digits = number.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// "1 contact", "1,024 contacts".
pub fn counted(number: usize, noun: &str) -> String {
    let noun = match noun {
        _ if number == 1 => noun.to_owned(),
        _ if noun.ends_with("vertex") => noun.replace("vertex", "vertices"),
        _ => format!("{noun}s"),
    };
    format!("{} {noun}", grouped(number as u64))
}

/// A Markdown table whose first row is its heading. All columns but the first are set to the right.
pub fn table(rows: &[Vec<String>]) -> String {
    let width =
        |column: usize| rows.iter().filter_map(|row| row.get(column)).map(String::len).fold(3, usize::max);
    let widths: Vec<_> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    let line = |cell: &dyn Fn(usize, usize) -> String| {
        let cells: Vec<_> = widths.iter().enumerate().map(|(column, &width)| cell(column, width)).collect();
        format!("| {} |", cells.join(" | "))
    };
    let mut lines = Vec::new();
    for row in rows {
        lines.push(line(&|column, width| {
            let text = row.get(column).map_or("", String::as_str);
            if column == 0 { format!("{text:width$}") } else { format!("{text:>width$}") }
        }));
        if lines.len() == 1 {
            lines.push(line(&|column, width| "-".repeat(width - 1) + if column == 0 { "-" } else { ":" }));
        }
    }
    lines.join("\n")
}
