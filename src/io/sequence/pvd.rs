//! ParaView's collections, which list frames with their times.

use std::path::PathBuf;

use crate::io::error::{ErrorKind, Result};
use crate::io::syntax::text;
use crate::io::syntax::xml::{Document, Tag};

/// The files that a ParaView collection names, in order of time.
pub fn pvd_from_bytes(bytes: &[u8]) -> Result<Vec<PathBuf>> {
    let bytes = text::decode(bytes)?;
    let source = text::name(&bytes);
    let document = Document::parse(&source, true)?;
    let mut entries = Vec::new();
    for set in
        document.children(document.root()?, "Collection").flat_map(|list| document.children(list, "DataSet"))
    {
        let (time, file) = entry(set, entries.len()).map_err(|error| document.locate(set, error))?;
        entries.push((time, file, set));
    }
    entries.sort_by(|a, b| a.0.total_cmp(&b.0));
    if let Some([_, (time, _, set)]) = entries.array_windows().find(|[a, b]| a.0 == b.0) {
        let cause = format!("time {time} has several files; merge its parts into one file a frame");
        return Err(document.locate(set, ErrorKind::Unsupported.because(cause)));
    }
    if entries.is_empty() {
        return Err(ErrorKind::Malformed.because("there is no <Collection> with a <DataSet>"));
    }
    Ok(entries.into_iter().map(|(_, file, _)| file).collect())
}

fn entry(set: &Tag, position: usize) -> Result<(f64, PathBuf)> {
    let time = set.get("timestep").filter(|time| !time.is_empty());
    let time: f64 = time.map_or(Ok(position as f64), |time| text::real(time.as_bytes()))?;
    if !time.is_finite() {
        return Err(ErrorKind::NotFinite.because("the timestep is NaN or infinite"));
    }
    Ok((time, set.require("file")?.replace('\\', "/").into()))
}
