//! Encodings, and numbers as text.

use std::borrow::Cow;
use std::str::FromStr;

use crate::io::error::{Error, ErrorKind, Result, quote};

/// Drops a byte-order mark and turns UTF-16 and UTF-32 into UTF-8. Other bytes pass unchanged: keywords and
/// numbers are ASCII in every code page, and binary data may follow a header.
pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, [u8]>> {
    let (body, width, big_endian) = match bytes {
        [0xef, 0xbb, 0xbf, body @ ..] => return Ok(Cow::Borrowed(body)),
        [0xff, 0xfe, 0, 0, body @ ..] => (body, 4, false),
        [0, 0, 0xfe, 0xff, body @ ..] => (body, 4, true),
        [0xff, 0xfe, body @ ..] => (body, 2, false),
        [0xfe, 0xff, body @ ..] => (body, 2, true),
        [1..=127, 0, 1..=127, 0, ..] => (bytes, 2, false),
        [0, 1..=127, 0, 1..=127, ..] => (bytes, 2, true),
        [0x1f, 0x8b, 8, ..] | [b'P', b'K', 3, 4, ..] => {
            return Err(ErrorKind::Unsupported.because("the file is a gzip or zip archive; unpack it first"));
        }
        _ => return Ok(Cow::Borrowed(bytes)),
    };
    if body.len() % width != 0 {
        return Err(ErrorKind::CutOff.because("the file is cut off in the middle of a character"));
    }
    let units = body.chunks_exact(width).map(|unit| {
        let append = |value: u32, byte: &u8| value << 8 | u32::from(*byte);
        if big_endian { unit.iter().fold(0, append) } else { unit.iter().rev().fold(0, append) }
    });
    let characters: String = if width == 2 {
        char::decode_utf16(units.map(|unit| unit as u16)).map(|c| c.unwrap_or('\u{fffd}')).collect()
    } else {
        units.map(|unit| char::from_u32(unit).unwrap_or('\u{fffd}')).collect()
    };
    Ok(Cow::Owned(characters.into_bytes()))
}

/// A name, as UTF-8 if it is that and as Latin-1 if not.
pub(crate) fn name(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes).map_or_else(|_| bytes.iter().copied().map(char::from).collect(), Cow::Borrowed)
}

/// Parses straight to `T`, so that a value declared as f32 is rounded once.
pub(crate) fn real<T: FromStr>(word: &[u8]) -> Result<T> {
    let text = str::from_utf8(word).unwrap_or_default();
    text.parse().or_else(|_| respell(text).parse()).map_err(|_| not_a("a number", word))
}

/// Whether this, after `1.`, is how Windows goes on to print a NaN or an infinity, and not a comment.
/// It rounds the letters as if they were digits, so `#INF` to two places is `#J`.
pub(crate) fn is_windows_tail(rest: &[u8]) -> bool {
    let Some(rest) = rest.strip_prefix(b"#") else { return false };
    let is_word = |word: &[u8]| rest.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
    rest.first().is_some_and(|letter| b"IJQRST".contains(letter))
        || [&b"inf"[..], b"ind", b"qnan", b"snan"].into_iter().any(is_word)
}

/// Fortran writes `1.5D+03`, and drops the letter before three digits: `1.5-103`.
/// meshio under NumPy 2 writes `np.float64(1.5)`. Windows writes `1.#QNAN`, `-1.#INF` and `-nan(ind)`.
fn respell(text: &str) -> String {
    let unsigned = text.trim_start_matches(['-', '+']).to_ascii_lowercase();
    if unsigned.starts_with("1.#inf") {
        return if text.starts_with('-') { "-inf" } else { "inf" }.into();
    }
    if ["1.#", "1.$", "nan("].iter().any(|start| unsigned.starts_with(start)) {
        return "nan".into();
    }
    if let Some((_, number)) =
        text.strip_prefix("np.").and_then(|call| call.strip_suffix(')')?.split_once('('))
    {
        return number.to_owned();
    }
    match text.as_bytes() {
        [.., b'0'..=b'9', b'+' | b'-', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9'] if text.contains('.') => {
            let (mantissa, exponent) = text.split_at(text.len() - 4);
            format!("{mantissa}e{exponent}")
        }
        _ => text.replace(['D', 'd', 'Q', 'q'], "e"),
    }
}

/// Also takes `3.0` and `3e0`, as array libraries write whole numbers.
pub(crate) fn integer(word: &[u8]) -> Result<i64> {
    if (1..=18).contains(&word.len()) && word.iter().all(u8::is_ascii_digit) {
        return Ok(word.iter().fold(0, |value, digit| value * 10 + i64::from(digit - b'0')));
    }
    let exact = str::from_utf8(word).ok().and_then(|text| text.parse().ok());
    exact.or_else(|| whole(real(word).ok()?)).ok_or_else(|| not_a("a whole number", word))
}

/// The value as an integer, if it is one and no rounding can have made it so.
pub(crate) fn whole(value: f64) -> Option<i64> {
    let integer = value as i64;
    (integer as f64 == value && integer.unsigned_abs() < 1 << 53).then_some(integer)
}

#[cold]
fn not_a(expected: &str, word: &[u8]) -> Error {
    let hint = if word.contains(&b',') {
        ": a comma may be a decimal comma or a separator; write decimal points, with spaces between numbers"
    } else if !word.is_ascii() {
        ", which has a character that is not ASCII"
    } else {
        ""
    };
    ErrorKind::Malformed.because(format!("expected {expected}, found {}{hint}", quote(word)))
}
