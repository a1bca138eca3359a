//! The data arrays of XML VTK: text, base64 or raw, inline or appended, plain or compressed.

use std::borrow::Cow;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::compression::Compressor;
use crate::io::error::{Error, ErrorKind, Result, quote, reserve};
use crate::io::syntax::cursor::Cursor;
use crate::io::syntax::scalar::{Encoding, Scalar, bits, natural};
use crate::io::syntax::xml::{Document, Tag};

/// Sees the values of a text array so far, after each one, so that its error has that value's line.
type Check<'c> = &'c dyn Fn(&[f64]) -> Result<()>;

pub(crate) struct Arrays<'a> {
    document: &'a Document<'a>,
    appended: &'a [u8],
    appended_is_base64: bool,
    byte_order: Encoding,
    header: Scalar,
    compressor: Option<&'a str>,
    /// How many more bytes the file can honestly yield. Appended arrays could otherwise all share one block.
    allowance: usize,
}

impl<'a> Arrays<'a> {
    pub fn new(document: &'a Document<'a>, appended: Option<&'a [u8]>, file_length: usize) -> Result<Self> {
        let root = document.root()?;
        let compressor = root.get("compressor").filter(|name| !name.is_empty());
        Ok(Self {
            document,
            appended: appended.unwrap_or_default(),
            appended_is_base64: document
                .children(root, "AppendedData")
                .any(|tag| tag.get("encoding") == Some("base64")),
            byte_order: if root.get("byte_order") == Some("BigEndian") {
                Encoding::BigEndian
            } else {
                Encoding::LittleEndian
            },
            header: Scalar::named(root.get("header_type").unwrap_or("UInt32").as_bytes())?,
            compressor,
            allowance: file_length.saturating_mul(
                compressor
                    .and_then(|name| Compressor::named(name).ok())
                    .map_or(1, Compressor::greatest_expansion),
            ),
        })
    }

    /// The values of an array that must hold exactly `count`.
    pub fn read(&mut self, array: &Tag, count: usize, check: Check) -> Result<Vec<f64>> {
        self.values(array, count, check).map_err(|error| {
            let name = quote(array.get("Name").unwrap_or("Points"));
            self.document.locate(array, error.within(format_args!("array {name}")))
        })
    }

    fn values(&mut self, array: &Tag, count: usize, check: Check) -> Result<Vec<f64>> {
        let kind = array.require("type")?;
        let scalar = if kind == "Bit" { Scalar::U8 } else { Scalar::named(kind.as_bytes())? };
        let (rest, is_base64) = match array.get("format").unwrap_or("ascii") {
            "ascii" => return self.text(array, scalar, count, check),
            "binary" => (array.text.first().map_or("", |run| run.1).as_bytes(), true),
            "appended" => {
                array.require("offset")?;
                let offset = array.count("offset")?.unwrap_or(0);
                (self.appended.get(offset..).ok_or_else(too_short)?, self.appended_is_base64)
            }
            other => return Err(ErrorKind::Unsupported.because(format!("unknown format {}", quote(other)))),
        };
        let length = if kind == "Bit" { count.div_ceil(8) } else { count.saturating_mul(scalar.size()) };
        self.allowance = self.allowance.checked_sub(length).ok_or_else(|| {
            ErrorKind::CutOff
                .because(format!("the file is cut off or its header is wrong: it cannot hold {count} values"))
        })?;
        let mut stream = Stream { rest, is_base64, spare: Vec::new() };
        let bytes = match self.compressor {
            None => {
                check_length(self.sizes(&mut stream, 1)?[0], length, "bytes")?;
                stream.take(length)?
            }
            Some(name) => Cow::Owned(self.unpack(Compressor::named(name)?, &mut stream, length)?),
        };
        let mut values = Vec::new();
        reserve(&mut values, count)?;
        if kind == "Bit" {
            values.extend(bits(&bytes, count));
        } else {
            values
                .extend(bytes.chunks_exact(scalar.size()).map(|value| scalar.decode(value, self.byte_order)));
        }
        Ok(values)
    }

    fn text(&self, array: &Tag, scalar: Scalar, count: usize, check: Check) -> Result<Vec<f64>> {
        let mut values = Vec::new();
        for &(offset, run) in &array.text {
            let parse = |cursor: &mut Cursor| {
                while let Some(word) = cursor.next_word() {
                    reserve(&mut values, 1)?;
                    values.push(scalar.parse(word)?);
                    check(&values)?;
                }
                Ok(())
            };
            Cursor::run(run.as_bytes(), parse).map_err(|error| Error {
                line: error.line.map(|line| self.document.line_at(offset) + line - 1),
                ..error
            })?;
        }
        check_length(values.len(), count, "values")?;
        Ok(values)
    }

    fn sizes(&self, stream: &mut Stream, count: usize) -> Result<Vec<usize>> {
        let bytes = stream.take(count.saturating_mul(self.header.size()))?;
        bytes
            .chunks_exact(self.header.size())
            .map(|size| natural(self.header.decode(size, self.byte_order)))
            .collect()
    }

    /// Memory grows block by block, and only by what each block does hold.
    fn unpack(&self, compressor: Compressor, stream: &mut Stream, length: usize) -> Result<Vec<u8>> {
        let head = self.sizes(stream, 3)?;
        let (blocks, full, last) = (head[0], head[1], if head[2] == 0 { head[1] } else { head[2] });
        let claimed =
            blocks.checked_sub(1).map_or(0, |others| others.saturating_mul(full).saturating_add(last));
        check_length(claimed, length, "bytes")?;
        let mut bytes = Vec::new();
        for (block, packed) in self.sizes(stream, blocks)?.into_iter().enumerate() {
            let size = if block + 1 == blocks { last } else { full };
            let packed = stream.take(packed)?;
            if !compressor.unpack(&packed, size, &mut bytes)? {
                return Err(ErrorKind::Malformed
                    .because(format!("compressed block {block} does not hold the {size} bytes it claims")));
            }
        }
        Ok(bytes)
    }
}

fn check_length(found: usize, needed: usize, unit: &str) -> Result<()> {
    if found == needed {
        return Ok(());
    }
    Err(ErrorKind::Malformed
        .because(format!("it declares or holds {found} {unit} where the piece needs {needed}")))
}

fn too_short() -> Error {
    ErrorKind::CutOff.because("its data is cut off")
}

struct Stream<'a> {
    rest: &'a [u8],
    is_base64: bool,
    /// Bytes decoded beyond the last request.
    spare: Vec<u8>,
}

impl<'a> Stream<'a> {
    /// Decodes no more than is needed, since writers may or may not pad the header apart from the data.
    fn take(&mut self, length: usize) -> Result<Cow<'a, [u8]>> {
        if !self.is_base64 {
            return self.rest.split_off(..length).map(Cow::Borrowed).ok_or_else(too_short);
        }
        let mut bytes = std::mem::take(&mut self.spare);
        let mut symbols = Vec::new();
        while bytes.len() < length {
            let wanted = (length - bytes.len()).min(3 << 14).div_ceil(3) * 4;
            symbols.clear();
            while symbols.len() < wanted && !(symbols.last() == Some(&b'=') && symbols.len() % 4 == 0) {
                let symbol = *self.rest.split_off_first().ok_or_else(too_short)?;
                if !symbol.is_ascii_whitespace() {
                    symbols.push(symbol);
                }
            }
            reserve(&mut bytes, wanted)?;
            STANDARD
                .decode_vec(&symbols, &mut bytes)
                .map_err(|_| ErrorKind::Malformed.because("its base64 is damaged"))?;
        }
        self.spare = bytes.split_off(length);
        Ok(Cow::Owned(bytes))
    }
}
