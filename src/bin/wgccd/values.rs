//! Parsers for the values of flags.

use std::path::PathBuf;

use clap::builder::{PathBufValueParser, PossibleValuesParser, TypedValueParser};
use wgccd::{MAX_COORDINATE, MAX_ELEMENTS, Plane};

pub fn choice<T: Copy + Send + Sync>(
    values: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(values.iter().map(|&(name, _)| name)).try_map(|word| {
        values.iter().find(|(name, _)| *name == word).map(|&(_, value)| value).ok_or("unknown")
    })
}

/// A file whose name does not promise another format. Devices and pipes have no extension.
pub fn file_of(format: &'static str) -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(move |path| match path.extension() {
        Some(other) if !other.eq_ignore_ascii_case(format) => Err(format!("its name must end in .{format}")),
        _ => Ok(path),
    })
}

pub fn distance(text: &str) -> Result<f64, String> {
    let value = text.parse().ok().filter(|value| (0.0..=MAX_COORDINATE).contains(value));
    value.ok_or_else(|| format!("it must be a number from 0 to {MAX_COORDINATE:e}"))
}

pub fn plane(text: &str) -> Result<Plane, String> {
    let coordinate =
        |part: &str| part.trim().parse().ok().filter(|value: &f64| value.abs() <= MAX_COORDINATE);
    match text.split(',').map(coordinate).collect::<Option<Vec<_>>>().as_deref() {
        Some([_, _, _, 0.0, 0.0, 0.0]) => Err("its normal is zero".to_owned()),
        Some(&[x, y, z, nx, ny, nz]) => Ok(Plane::new([x, y, z], [nx, ny, nz])),
        _ => Err("it must be a point and a normal, as six finite numbers such as 0,0,-1,0,0,1".to_owned()),
    }
}

pub fn positive(text: &str) -> Result<usize, String> {
    whole(text, u32::MAX as usize)
}

pub fn size(text: &str) -> Result<usize, String> {
    whole(text, MAX_ELEMENTS)
}

fn whole(text: &str, limit: usize) -> Result<usize, String> {
    let value = text.parse().ok().filter(|value| (1..=limit).contains(value));
    value.ok_or_else(|| format!("it must be a whole number from 1 to {limit}"))
}
