//! Sorts the files of a folder into frames by their names. A series is the files of one body or rank.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use crate::io::assembly::mesh::Cell;
use crate::io::assembly::request::Request;
use crate::io::error::{Error, ErrorKind, Result};
use crate::io::formats::lists::Member;
use crate::io::loading::load_frame;
use crate::io::names::{BODY_WORDS, Name, Number, RANK_WORDS, is_among, parse_all, stem};

const TIME_WORDS: &str = "t time step timestep ts frame f cycle";
/// Words that count parts if there is a number for the time too.
const PART_WORDS: &str = "part block p r b";

type File = (Name, PathBuf);
/// By the numbers that say when.
type Series = BTreeMap<Vec<Number>, PathBuf>;

pub(super) fn frames(
    folder: &Path,
    paths: Vec<PathBuf>,
    warnings: &mut Vec<String>,
) -> Result<Vec<Vec<Member>>> {
    let stems: Vec<_> = paths.iter().map(|path| stem(path.strip_prefix(folder).unwrap_or(path))).collect();
    let mut files: Vec<File> = parse_all(&stems, warnings).into_iter().zip(paths).collect();
    files.sort();
    let mut all = Vec::new();
    for alike in files.chunk_by(|a, b| a.0.texts == b.0.texts) {
        all.extend(series_among(alike)?);
    }
    let (moving, fixed): (Vec<_>, Vec<_>) = all.iter().partition(|series| series.len() > 1);
    let Some(&first) = moving.iter().max_by_key(|series| series.len()) else {
        return Ok(without_series(files, all.len() > 1 && is_one_frame(&all), warnings));
    };
    for series in &moving {
        if let Some((_, path)) = first.iter().find(|(time, _)| !series.contains_key(*time)) {
            return Err(ambiguous(format!(
                "they seem to be bodies or ranks, but the series of {} has no file to go with {}",
                any(series).display(),
                path.display()
            )));
        }
    }
    let letters = |series: &Series| stem(any(series)).replace(|c: char| !c.is_alphabetic(), "");
    for series in &fixed {
        let path = any(series).display();
        if let Some(other) = moving.iter().find(|other| letters(other) == letters(series)) {
            return Err(ambiguous(format!("{path} has no place in the series of {}", any(other).display())));
        }
        warnings
            .push(format!("{path} is in no series, so it is taken as a body that is there in every frame"));
    }
    let frame = |time| {
        let paths = moving.iter().map(|series| &series[time]).chain(fixed.iter().map(|series| any(series)));
        paths.map(|path| path.clone().into()).collect()
    };
    Ok(first.keys().map(frame).collect())
}

fn any(series: &Series) -> &PathBuf {
    series.values().next().expect("a series has a file")
}

fn ambiguous(cause: String) -> Error {
    ErrorKind::Mismatch
        .because(format!("the names are ambiguous: {cause}; name the frames, or list them in a .pvd"))
}

/// Whether series of one file each have the same number, or are ranks.
fn is_one_frame(all: &[Series]) -> bool {
    let is_rank = |series: &Series| {
        let name = stem(any(series).file_name().map_or(Path::new(""), Path::new));
        name.split(|c: char| !c.is_alphabetic()).any(|word| is_among(word, RANK_WORDS))
    };
    let times: BTreeSet<_> = all.iter().flat_map(Series::keys).collect();
    all.iter().all(is_rank) || times.len() == 1 && times.iter().all(|time| !time.is_empty())
}

fn without_series(mut files: Vec<File>, is_one_frame: bool, warnings: &mut Vec<String>) -> Vec<Vec<Member>> {
    files.sort_by_cached_key(|(name, _)| name.natural_key());
    if is_one_frame {
        return vec![files.into_iter().map(|(_, path)| path.into()).collect()];
    }
    if let [(_, a), (_, b), ..] = &files[..] {
        let [a, b] = [a, b].map(|path| path.display());
        warnings.push(format!("{a} and {b} are taken as consecutive frames, but are not named alike"));
    }
    files.into_iter().map(|(_, path)| vec![path.into()]).collect()
}

/// The series among sorted files whose names differ only in their numbers.
fn series_among(files: &[File]) -> Result<Vec<Series>> {
    if let Some([(_, a), (_, b)]) = files.array_windows().find(|[a, b]| a.0 == b.0) {
        return Err(ambiguous(format!("{} and {} have the same number", a.display(), b.display())));
    }
    let name = &files[0].0;
    let columns = 0..name.numbers.len();
    let varying: Vec<_> = columns.clone().filter(|&k| value_count(files, k) > 1).collect();
    let mut parts: Vec<_> =
        varying.iter().copied().filter(|&k| is_among(name.label(k), RANK_WORDS)).collect();
    match (&varying[..], &parts[..]) {
        (&[a, b], []) => parts.extend(part_column(files, [a, b])?),
        ([_, _, _, ..], _) => {
            let is_part = |&k: &usize| {
                is_among(name.label(k), BODY_WORDS) || parts.is_empty() && changes_mesh(files, k)
            };
            parts.extend(varying.iter().copied().filter(is_part).collect::<Vec<_>>());
        }
        _ => {}
    }
    let mut times: Vec<_> = varying.iter().copied().filter(|k| !parts.contains(k)).collect();
    if files.len() == 1 {
        times.extend(columns.last());
    }
    let mut series: BTreeMap<_, Series> = BTreeMap::new();
    for (name, path) in files {
        let pick = |columns: &[usize]| columns.iter().map(|&k| name.numbers[k].clone()).collect::<Vec<_>>();
        series.entry(pick(&parts)).or_default().insert(pick(&times), path.clone());
    }
    Ok(series.into_values().collect())
}

fn value_count(files: &[File], column: usize) -> usize {
    files.iter().map(|(name, _)| &name.numbers[column]).collect::<BTreeSet<_>>().len()
}

/// Which of two numbers counts parts, if either does. They may also be a step and its time, or its iteration.
fn part_column(files: &[File], columns: [usize; 2]) -> Result<Option<usize>> {
    let counts = columns.map(|column| value_count(files, column));
    if counts.contains(&files.len()) {
        return Ok(None);
    }
    let only = |[first, second]: [bool; 2]| (first != second).then_some(columns[usize::from(second)]);
    let labelled = |list: &str| columns.map(|column| is_among(files[0].0.label(column), list));
    if let Some(column) = only(labelled(BODY_WORDS)) {
        return Ok(Some(column));
    }
    let changes = columns.map(|column| changes_mesh(files, column));
    let is_table = counts[0] * counts[1] == files.len();
    let by_words = only(labelled(PART_WORDS))
        .or(only(labelled(TIME_WORDS).map(|is_time| !is_time)).filter(|_| changes[0] && changes[1]));
    match only(changes).or(by_words) {
        None if is_table || changes.contains(&true) => Err(ambiguous(format!(
            "nothing says which number in {} is the frame, and which a body or a rank",
            files[0].1.display()
        ))),
        column => Ok(column),
    }
}

/// Whether two files that differ only in this number have different cells.
fn changes_mesh(files: &[File], column: usize) -> bool {
    let rest = |(name, _): &File| [&name.numbers[..column], &name.numbers[column + 1..]].concat();
    let mut firsts = BTreeMap::new();
    let Some(pair) = files.iter().find_map(|file| Some([firsts.insert(rest(file), file)?, file])) else {
        return false;
    };
    let [Ok(a), Ok(b)] = pair.map(|(_, path)| load_frame(&[path.clone().into()], Request::default())) else {
        return false;
    };
    a.positions.len() != b.positions.len()
        || !a.cells.iter().map(Cell::vertices).eq(b.cells.iter().map(Cell::vertices))
}
