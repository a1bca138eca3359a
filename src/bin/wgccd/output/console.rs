//! Results on standard output; warnings and progress on standard error.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use anyhow::{Context, Result};
use indicatif::{MultiProgress, ProgressBar, ProgressFinish, ProgressStyle};

use super::spool::Spool;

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

/// Every warning goes through here, and is kept for `--report`.
pub fn warn(message: impl Display) {
    let message = message.to_string();
    tell(format_args!("warning: {message}"));
    let mut warnings = warnings();
    warnings.count += 1;
    warnings.has_lost_one |= warnings.lines.add(format_args!("{}\n", serde_json::json!(message))).is_err();
}

struct Warnings {
    /// A JSON string on each, since a file's name may hold a newline.
    lines: Spool,
    count: usize,
    has_lost_one: bool,
}

fn warnings() -> MutexGuard<'static, Warnings> {
    static WARNINGS: LazyLock<Mutex<Warnings>> =
        LazyLock::new(|| Mutex::new(Warnings { lines: Spool::new(), count: 0, has_lost_one: false }));
    WARNINGS.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn warning_count() -> usize {
    warnings().count
}

/// Goes through the warnings so far, in order.
pub fn each_warning(mut visit: impl FnMut(&str) -> io::Result<()>) -> io::Result<()> {
    let mut warnings = warnings();
    if warnings.has_lost_one {
        return Err(io::Error::other("cannot keep the warnings in a temporary file"));
    }
    warnings.lines.each_line(|line| visit(&serde_json::from_str::<String>(line)?))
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
