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
