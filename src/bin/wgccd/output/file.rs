//! Writing files whole or not at all, and never over an input.

use std::fs::{self, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use same_file::{Handle, is_same_file};

/// Refuses an output that is a folder, lies in no folder, or is one of `inputs` under any name.
/// [`write_file`] does this too; calling it first saves a long job from failing at its end.
pub fn check_output(path: &Path, inputs: &[PathBuf]) -> Result<()> {
    let refuse = |cause: String| Err(anyhow!("{}: {cause}", path.display()));
    if path.is_dir() {
        return refuse("this is a folder; name a file to write".into());
    }
    if !path.exists() && !folder_of(&follow_links(path)).is_dir() {
        return refuse("the folder to write in does not exist".into());
    }
    // Comparing opens both files, which would block on a pipe.
    if path.is_file() {
        for input in inputs {
            if input.is_file() && is_same_file(path, input).unwrap_or(false) {
                return refuse(format!("refusing to overwrite the input {}", input.display()));
            }
        }
    }
    Ok(())
}

/// Runs `write` on a temporary file, which takes the place of `path` only if all went well. A symbolic link is
/// followed and kept. Devices, pipes and standard output cannot be replaced, and are written directly.
pub fn write_file(
    path: &Path,
    inputs: &[PathBuf],
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    check_output(path, inputs)?;
    replace(path, write).with_context(|| path.display().to_string())
}

fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let write_to = |sink: &mut dyn Write| {
        let mut sink = BufWriter::new(sink);
        write(&mut sink)?;
        sink.flush()
    };
    let is_stream =
        |stream: io::Result<Handle>| matches!((stream, Handle::from_path(path)), (Ok(a), Ok(b)) if a == b);
    let existing = fs::metadata(path).ok();
    match &existing {
        Some(found) if !found.is_file() => {
            return write_to(&mut OpenOptions::new().write(true).open(path)?);
        }
        Some(_) if is_stream(Handle::stdout()) => return write_to(&mut io::stdout()),
        Some(_) if is_stream(Handle::stderr()) => return write_to(&mut io::stderr()),
        Some(found) if found.permissions().readonly() => {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        _ => {}
    }
    let target = follow_links(path);
    // Opened here so that it gets the permissions of any new file, not the private ones of a temporary.
    let mut temporary = (tempfile::Builder::new().prefix(".wgccd-"))
        .make_in(folder_of(&target), |path| OpenOptions::new().write(true).create_new(true).open(path))?;
    if let Some(found) = existing {
        temporary.as_file().set_permissions(found.permissions())?;
    }
    write_to(temporary.as_file_mut())?;
    temporary.as_file().sync_all()?;
    temporary.persist(target).map_err(|error| error.error)?;
    Ok(())
}

/// One name for the place that writing to `path` would fill, whatever links lead there.
pub fn destination(path: &Path) -> PathBuf {
    let target = follow_links(path);
    match (folder_of(&target).canonicalize(), target.file_name()) {
        (Ok(folder), Some(name)) => folder.join(name),
        _ => target,
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Unlike `canonicalize`, this follows a link whose target does not exist yet.
fn follow_links(path: &Path) -> PathBuf {
    const LONGEST_CHAIN: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..LONGEST_CHAIN {
        let Ok(target) = fs::read_link(&path) else { break };
        path = folder_of(&path).join(target);
    }
    path
}
