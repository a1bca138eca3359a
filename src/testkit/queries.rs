//! The CSV of the public CCD benchmark: eight rows of rational coordinates to a query.

use std::path::Path;

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::{ToPrimitive, Zero};

use crate::io::error::{Error, ErrorKind, Result, quote};
use crate::io::file::load;
use crate::io::syntax::cursor::Cursor;
use crate::io::syntax::text;

/// A vertex and then a face, or an edge and then an edge.
#[derive(Clone, Debug, PartialEq)]
pub struct Query {
    /// The four vertices at time 0, rounded to the nearest f64.
    pub start: [[f64; 3]; 4],
    /// The same four at time 1.
    pub end: [[f64; 3]; 4],
    /// No single coordinate is further than this from the file's rational. It is 0 if all are exact.
    pub rounding_error: f64,
    /// The true answer, if the file has that column.
    pub expected: Option<bool>,
    /// The numerator and denominator of each coordinate, in the file's order.
    pub(super) fractions: Vec<[BigInt; 2]>,
}

impl Query {
    fn blank() -> Self {
        let pose = [[0.0; 3]; 4];
        Self { start: pose, end: pose, rounding_error: 0.0, expected: None, fractions: Vec::new() }
    }
}

/// Reads a file of queries.
pub fn read_queries(path: impl AsRef<Path>) -> std::result::Result<Vec<Query>, Error> {
    let path = path.as_ref();
    queries_from_bytes(&load(path)?).map_err(|error| error.in_file(path))
}

/// Reads queries from memory.
pub fn queries_from_bytes(bytes: &[u8]) -> std::result::Result<Vec<Query>, Error> {
    Cursor::run(&text::decode(bytes)?, parse)
}

fn parse(cursor: &mut Cursor) -> Result<Vec<Query>> {
    let mut queries = Vec::new();
    let mut query = Query::blank();
    let mut row = 0;
    while !cursor.rest().is_empty() {
        let cells = cells(cursor.line());
        if cells.first().is_none_or(|cell| cell.starts_with(b"#") && cells.len() < 6) {
            continue;
        }
        let expected = match cells.get(6..) {
            Some([]) => None,
            Some([b"0"]) => Some(false),
            Some([b"1"]) => Some(true),
            Some([other]) => {
                return Err(
                    ErrorKind::Malformed.because(format!("the answer {} is not 0 or 1", quote(other)))
                );
            }
            _ => {
                return Err(
                    ErrorKind::Malformed.because(format!("expected 6 or 7 columns, found {}", cells.len()))
                );
            }
        };
        if row > 0 && expected != query.expected {
            return Err(
                ErrorKind::Malformed.because("the answer differs from the earlier rows of this query")
            );
        }
        query.expected = expected;
        for axis in 0..3 {
            let fraction = [integer(cells[2 * axis])?, integer(cells[2 * axis + 1])?];
            let (value, error) = nearest(&fraction[0], &fraction[1])?;
            query.fractions.push(fraction);
            let pose = if row < 4 { &mut query.start } else { &mut query.end };
            pose[row % 4][axis] = value;
            query.rounding_error = query.rounding_error.max(error);
        }
        row = (row + 1) % 8;
        if row == 0 {
            queries.push(std::mem::replace(&mut query, Query::blank()));
        }
    }
    if row > 0 {
        return Err(ErrorKind::CutOff
            .because(format!("the file is cut off: query {} has {row} of its 8 rows", queries.len())));
    }
    if queries.is_empty() {
        return Err(ErrorKind::CutOff.because("the file holds no queries"));
    }
    Ok(queries)
}

/// Integers hold none of the usual separators, so all of them can be taken at once.
fn cells(line: &[u8]) -> Vec<&[u8]> {
    let mut cells: Vec<_> = (line.split(|byte| b",;\t".contains(byte)).map(<[u8]>::trim_ascii))
        .map(|cell| if let [b'"', inner @ .., b'"'] = cell { inner } else { cell })
        .collect();
    while cells.pop_if(|cell| matches!(cell, [] | [0x1a])).is_some() {}
    cells
}

fn integer(cell: &[u8]) -> Result<BigInt> {
    BigInt::parse_bytes(cell, 10).ok_or_else(|| {
        ErrorKind::Malformed
            .because(format!("expected an integer with all its digits, found {}", quote(cell)))
    })
}

/// The f64 nearest to a rational, and a bound on its error.
fn nearest(numerator: &BigInt, denominator: &BigInt) -> Result<(f64, f64)> {
    if denominator.is_zero() {
        return Err(ErrorKind::NotFinite.because("a denominator is zero"));
    }
    let (top, bottom): (&BigUint, &BigUint) = (numerator.magnitude(), denominator.magnitude());
    if top.is_zero() {
        return Ok((0.0, 0.0));
    }
    // A quotient of 64 or 65 bits, with any remainder kept in its last bit, rounds as the rational does.
    let shift = 64 + bottom.bits() as i64 - top.bits() as i64;
    let (top, bottom) = (top << shift.max(0), bottom << (-shift).max(0));
    let quotient = &top / &bottom;
    let has_remainder = &quotient * &bottom != top;
    let quotient = quotient.to_u128().unwrap_or(u128::MAX) | u128::from(has_remainder);
    let rounded = quotient as f64;
    let magnitude = times_power_of_two(rounded, -shift);
    if magnitude.is_infinite() {
        return Err(ErrorKind::NotFinite.because("a coordinate is too large for an f64"));
    }
    let exact = rounded as u128 == quotient && times_power_of_two(magnitude, shift) == rounded;
    // Half a unit in the last place; among subnormals, which were rounded twice, far more than that.
    let error = if exact { 0.0 } else { (magnitude * (f64::EPSILON / 2.0)).max(f64::MIN_POSITIVE) };
    let negative = (numerator.sign() == Sign::Minus) != (denominator.sign() == Sign::Minus);
    Ok((if negative { -magnitude } else { magnitude }, error))
}

/// In two factors, because the power alone may be out of range when the product is not.
fn times_power_of_two(value: f64, exponent: i64) -> f64 {
    let power = |exponent: i64| f64::from_bits(((exponent + 1023) as u64) << 52);
    let exponent = exponent.clamp(-2000, 2000);
    value * power(exponent / 2) * power(exponent - exponent / 2)
}
