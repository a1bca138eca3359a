//! Reads words, lines and binary numbers, and knows where a fault lies.

use super::scalar::{Encoding, Scalar, natural};
use super::text;
use crate::io::error::{Error, ErrorKind, Result, quote, reserve};

#[derive(Clone)]
pub(crate) struct Cursor<'a> {
    bytes: &'a [u8],
    at: usize,
    /// How `value` finds numbers. Words and lines are always text.
    pub encoding: Encoding,
    /// Whether `#` starts a comment.
    pub comments: bool,
    /// Whether a backslash joins a line to the next.
    pub continuations: bool,
}

fn ends_line(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}

/// 0x1a is the end-of-file mark of DOS.
fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | 0x0b | 0x0c | 0x1a)
}

/// The line, from 1, that holds the byte at `offset`. Lines end in LF, CRLF or CR.
pub(crate) fn line_at(bytes: &[u8], offset: usize) -> usize {
    let before = &bytes[..offset.min(bytes.len())];
    let is_break = |&at: &usize| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n');
    1 + memchr::memchr2_iter(b'\n', b'\r', before).filter(is_break).count()
}

pub(crate) fn cut_off() -> Error {
    ErrorKind::CutOff.because("the file is cut off")
}

impl<'a> Cursor<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, at: 0, encoding: Encoding::Text, comments: false, continuations: false }
    }

    /// Runs a parser, and marks its error with the place where it stopped.
    pub fn run<T>(bytes: &'a [u8], parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let mut cursor = Self::new(bytes);
        parse(&mut cursor).map_err(|mut error| {
            if cursor.is_text() {
                error.line = Some(line_at(bytes, cursor.at.saturating_sub(1)));
            } else {
                error.cause += &format!(" (at byte {})", cursor.at);
            }
            error
        })
    }

    pub fn is_text(&self) -> bool {
        self.encoding == Encoding::Text
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.bytes[self.at..]
    }

    /// If the file is text that stops in mid-line, what follows its last blank.
    pub fn open_end(&self) -> Option<&'a [u8]> {
        let line = self.bytes.rsplit(|&byte| ends_line(byte)).next()?;
        let is_open = self.is_text() && !line.iter().all(|&byte| is_blank(byte));
        line.rsplit(|&byte| is_blank(byte)).next().filter(|_| is_open)
    }

    fn skip_while(&mut self, skip: impl Fn(u8) -> bool) -> &'a [u8] {
        let rest = self.rest();
        let length = rest.iter().position(|&byte| !skip(byte)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// The rest of this line, trimmed. Moves to the start of the next.
    pub fn line(&mut self) -> &'a [u8] {
        let line = self.skip_while(|byte| !ends_line(byte));
        self.at += match self.rest() {
            [b'\r', b'\n', ..] => 2,
            [] => 0,
            _ => 1,
        };
        line.trim_ascii()
    }

    /// The next word, if this line has one.
    pub fn word_on_line(&mut self) -> Option<&'a [u8]> {
        loop {
            self.skip_while(is_blank);
            let (comments, start) = (self.comments, self.at);
            let word = self.skip_while(|byte| {
                byte > b'#' || !(is_blank(byte) || ends_line(byte) || comments && byte == b'#')
            });
            if word.ends_with(b"1.") && text::is_windows_tail(self.rest()) {
                self.skip_while(|byte| !is_blank(byte) && !ends_line(byte));
                return Some(&self.bytes[start..self.at]);
            }
            match word {
                [] => {
                    self.skip_while(|byte| !ends_line(byte));
                    return None;
                }
                [b'\\'] if self.continuations => _ = self.line(),
                [start @ .., b'\\'] if self.continuations => {
                    self.at -= 1;
                    return Some(start);
                }
                _ => return Some(word),
            }
        }
    }

    /// The next word on any line, or `None` at the end of the file.
    pub fn next_word(&mut self) -> Option<&'a [u8]> {
        loop {
            let word = self.word_on_line();
            if word.is_some() || self.rest().is_empty() {
                return word;
            }
            self.at += 1;
        }
    }

    pub fn word(&mut self) -> Result<&'a [u8]> {
        self.next_word().ok_or_else(cut_off)
    }

    /// A word that this line must still have.
    pub fn field(&mut self) -> Result<&'a [u8]> {
        self.word_on_line().ok_or_else(|| match self.clone().next_word() {
            Some(_) => ErrorKind::Malformed.because("the line has too few values"),
            None => cut_off(),
        })
    }

    /// Takes the next word if it is `keyword`, in either case.
    pub fn accept(&mut self, keyword: &str) -> bool {
        let mut ahead = self.clone();
        let found = ahead.next_word().is_some_and(|word| word.eq_ignore_ascii_case(keyword.as_bytes()));
        if found {
            *self = ahead;
        }
        found
    }

    pub fn expect(&mut self, keyword: &str) -> Result<()> {
        let word = self.word().map_err(|error| error.within(format_args!("expected `{keyword}`")))?;
        if word.eq_ignore_ascii_case(keyword.as_bytes()) {
            return Ok(());
        }
        Err(ErrorKind::Malformed.because(format!("expected `{keyword}`, found {}", quote(word))))
    }

    /// A record in text ends with its line; otherwise one missing value would shift all the rest.
    pub fn end_record(&mut self) -> Result<()> {
        if self.is_text() && self.word_on_line().is_some() {
            return Err(
                ErrorKind::Malformed.because("this line has too many values, or the one before too few")
            );
        }
        Ok(())
    }

    pub fn end_file(&mut self) -> Result<()> {
        match self.next_word() {
            Some(_) => Err(ErrorKind::Malformed.because("the file holds more data than its header declares")),
            None => Ok(()),
        }
    }

    pub fn take(&mut self, length: usize) -> Result<&'a [u8]> {
        let taken = self.rest().get(..length).ok_or_else(cut_off)?;
        self.at += length;
        Ok(taken)
    }

    /// Refuses a count that the rest of the file cannot hold, before anything is allocated for it.
    pub fn check_room(&self, count: usize, bytes_each: usize, what: &str) -> Result<()> {
        let left = self.rest().len();
        if count.saturating_mul(bytes_each) <= left {
            return Ok(());
        }
        Err(ErrorKind::CutOff.because(format!(
            "the file is cut off or its header is wrong: {count} {what} cannot fit in the {left} bytes left"
        )))
    }

    /// A count written as text, even in a binary file.
    pub fn count(&mut self) -> Result<usize> {
        natural(text::integer(self.word()?)? as f64)
    }

    #[inline]
    pub fn value(&mut self, scalar: Scalar) -> Result<f64> {
        match self.encoding {
            Encoding::Text => scalar.parse(self.word()?),
            binary => Ok(scalar.decode(self.take(scalar.size())?, binary)),
        }
    }

    #[inline]
    pub fn natural(&mut self, scalar: Scalar) -> Result<usize> {
        natural(self.value(scalar)?)
    }

    pub fn vector(&mut self, scalar: Scalar) -> Result<[f64; 3]> {
        Ok([self.value(scalar)?, self.value(scalar)?, self.value(scalar)?])
    }

    pub fn values(&mut self, scalar: Scalar, count: usize) -> Result<Vec<f64>> {
        self.checked_values(scalar, count, |_| Ok(()))
    }

    /// `check` sees the values so far after each one, so that its error has that value's place.
    pub fn checked_values(
        &mut self,
        scalar: Scalar,
        count: usize,
        check: impl Fn(&[f64]) -> Result<()>,
    ) -> Result<Vec<f64>> {
        self.check_room(count, if self.is_text() { 1 } else { scalar.size() }, "values")?;
        let mut values = Vec::new();
        reserve(&mut values, count)?;
        for _ in 0..count {
            values.push(self.value(scalar)?);
            check(&values)?;
        }
        Ok(values)
    }

    pub fn skip_values(&mut self, scalar: Scalar, count: usize) -> Result<()> {
        if self.is_text() {
            (0..count).try_for_each(|_| self.word().map(drop))
        } else {
            self.take(count.saturating_mul(scalar.size())).map(drop)
        }
    }
}
