//! Files that name other files: ParaView's `.pvd` and `.series`, and VTK's pieces and blocks.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};

use miniserde::json::{self, Number, Value};

use crate::io::error::{ErrorKind, Result};
use crate::io::syntax::text;
use crate::io::syntax::xml::{Document, Tag};

/// One file of a frame.
#[derive(Clone, Debug, PartialEq)]
pub struct Member {
    pub path: PathBuf,
    /// What the list calls it.
    pub label: Option<String>,
    /// If the list says that it is a piece of one mesh, which of the list's meshes that is.
    pub mesh: Option<usize>,
}

impl From<PathBuf> for Member {
    fn from(path: PathBuf) -> Self {
        Self { path, label: None, mesh: None }
    }
}

#[derive(Debug, Default)]
pub struct List {
    /// In order of time. None is empty.
    pub frames: Vec<Vec<Member>>,
    /// The field that holds the global ids of the pieces.
    pub ids: Option<String>,
    pub warnings: Vec<String>,
}

/// Reads a list whose names are relative to `folder`.
pub fn list_from_bytes(bytes: &[u8], folder: &Path) -> Result<List> {
    if bytes.is_empty() {
        return Err(ErrorKind::CutOff.because("the file is empty"));
    }
    let bytes = text::decode(bytes)?;
    let source = text::name(&bytes);
    let mut list = if source.trim_start().starts_with('{') {
        by_time(series(&source)?)?
    } else {
        let document = Document::parse(&source, true)?;
        let root = document.root()?;
        match root.require("type")? {
            "Collection" => by_time(collection(&document, root)?)?,
            kind => pieces(&document, root, kind)?,
        }
    };
    list.frames.retain(|frame| !frame.is_empty());
    if list.frames.is_empty() {
        return Err(ErrorKind::Malformed.because("the list names no file"));
    }
    list.frames.iter_mut().flatten().for_each(|member| member.path = folder.join(&member.path));
    Ok(list)
}

fn path(name: &str) -> PathBuf {
    name.replace('\\', "/").into()
}

struct Entry {
    time: Option<f64>,
    /// Which part of its frame it is: a number, a group and a name.
    part: (usize, String, String),
    path: PathBuf,
}

fn series(source: &str) -> Result<Vec<Entry>> {
    fn get<'v>(object: &'v Value, key: &str) -> Option<&'v Value> {
        if let Value::Object(fields) = object { fields.get(key) } else { None }
    }
    let lacks = |what: &str| ErrorKind::Malformed.because(format!("expected {what}"));
    let entry = |file: &Value| {
        let time = match get(file, "time") {
            None => None,
            Some(Value::String(time)) => Some(text::real(time.as_bytes())?),
            Some(&Value::Number(Number::F64(time))) => Some(time),
            Some(&Value::Number(Number::I64(time))) => Some(time as f64),
            Some(&Value::Number(Number::U64(time))) => Some(time as f64),
            Some(_) => return Err(lacks("a number as the `time`")),
        };
        let Some(Value::String(name)) = get(file, "name") else {
            return Err(lacks("a `name` for each file"));
        };
        Ok(Entry { time, part: Default::default(), path: path(name) })
    };
    let json = json::from_str(source).map_err(|_| lacks("whole and valid JSON"))?;
    let Some(Value::Array(files)) = get(&json, "files") else { return Err(lacks("a list of `files`")) };
    files.iter().map(entry).collect()
}

fn collection(document: &Document, root: &Tag) -> Result<Vec<Entry>> {
    let entry = |set: &Tag| {
        let given = |key: &str| set.get(key).filter(|value| !value.is_empty());
        let [part, group, name] = ["part", "group", "name"].map(|key| given(key).unwrap_or_default());
        let part = part.parse().map_or((0, format!("{group}{part}")), |part| (part, group.to_owned()));
        Ok(Entry {
            time: given("timestep").map(|time| text::real(time.as_bytes())).transpose()?,
            part: (part.0, part.1, name.to_owned()),
            path: path(set.require("file")?),
        })
    };
    let sets = document.children(root, "Collection").flat_map(|list| document.children(list, "DataSet"));
    sets.map(|set| entry(set).map_err(|error| document.locate(set, error))).collect()
}

fn by_time(mut entries: Vec<Entry>) -> Result<List> {
    let mut counts = HashMap::new();
    let has_parts = entries.iter().any(|entry| entry.part.0 > 0);
    for entry in &mut entries {
        let count = counts.entry(has_parts.then(|| entry.part.clone())).or_insert(0.0);
        if !entry.time.get_or_insert(*count).is_finite() {
            return Err(ErrorKind::NotFinite.because("a time is NaN or infinite"));
        }
        *count += 1.0;
    }
    // A run that was restarted lists some files again.
    let mut seen = HashSet::new();
    let time = |entry: &Entry| entry.time.unwrap_or(0.0) + 0.0;
    entries.retain(|entry| seen.insert((time(entry).to_bits(), entry.path.clone())));
    entries.sort_by(|a, b| time(a).total_cmp(&time(b)).then_with(|| a.part.cmp(&b.part)));
    let frames: Vec<_> = entries.chunk_by(|a, b| time(a) == time(b)).collect();
    let sizes: BTreeSet<_> = frames.iter().map(|frame| frame.len()).collect();
    let stem = |entry: &Entry| entry.path.to_string_lossy().replace(|c: char| c.is_ascii_digit(), "");
    let is_regular = frames.len() > 1 && sizes.len() == 1;
    let mut twins = frames.iter().flat_map(|frame| frame.array_windows());
    if let Some([a, b]) = twins.find(|[a, b]| !is_regular && a.part == b.part && stem(a) == stem(b)) {
        return Err(ErrorKind::Mismatch.because(format!(
            "time {} has both {} and {}; give them different times, or different values of `part`",
            time(a),
            a.path.display(),
            b.path.display()
        )));
    }
    let mut list = List::default();
    if sizes.len() > 1 {
        list.warnings.push("the list has more parts at some times than at others".into());
    }
    let member = |entry: &Entry| {
        let label = Some(format!("{}{}", entry.part.1, entry.part.2)).filter(|label| !label.is_empty());
        let label = label.map(|label| format!("{label} {}", entry.path.with_extension("").display()));
        Member { path: entry.path.clone(), label, mesh: None }
    };
    list.frames = frames.iter().map(|frame| frame.iter().map(member).collect()).collect();
    Ok(list)
}

/// The leaves of a tree of blocks, or the pieces of one mesh.
fn pieces(document: &Document, root: &Tag, kind: &str) -> Result<List> {
    let (mut members, mut ids, mut meshes) = (Vec::new(), None, 0);
    let mut open: Vec<_> = document.children(root, kind).map(|tag| (tag, None)).collect();
    while let Some((tag, mut mesh)) = open.pop() {
        if let Some(file) = tag.get("Source").or(tag.get("file")).filter(|file| !file.is_empty()) {
            members.push(Member { path: path(file), label: tag.get("name").map(str::to_owned), mesh });
        }
        match tag.name.as_str() {
            "PUnstructuredGrid" | "PPolyData" | "Piece" | "Partitions" | "vtkPartitionedDataSet" => {
                meshes += 1;
                mesh = Some(meshes);
            }
            "PPointData" => ids = tag.get("GlobalIds").map(str::to_owned),
            _ => {}
        }
        open.extend(document.all_children(tag).rev().map(|child| (child, mesh)));
    }
    Ok(List { frames: vec![members], ids, warnings: Vec::new() })
}
