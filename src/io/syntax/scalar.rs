//! The types that files declare for their numbers.

use super::text;
use crate::io::error::{ErrorKind, Result, quote};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    Text,
    LittleEndian,
    BigEndian,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scalar {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    I64,
    U64,
    F32,
    F64,
}

impl Scalar {
    /// The names of PLY, legacy VTK and XML VTK, which agree wherever they overlap.
    pub fn named(name: &[u8]) -> Result<Self> {
        let lower = name.to_ascii_lowercase();
        Ok(match lower.strip_prefix(b"vtktype").unwrap_or(&lower) {
            b"int8" | b"char" | b"signed_char" => Self::I8,
            b"uint8" | b"uchar" | b"unsigned_char" => Self::U8,
            b"int16" | b"short" => Self::I16,
            b"uint16" | b"ushort" | b"unsigned_short" => Self::U16,
            b"int32" | b"int" | b"vtkidtype" => Self::I32,
            b"uint32" | b"uint" | b"unsigned_int" => Self::U32,
            b"int64" | b"long" => Self::I64,
            b"uint64" | b"ulong" | b"unsigned_long" => Self::U64,
            b"float32" | b"float" => Self::F32,
            b"float64" | b"double" => Self::F64,
            _ => return Err(ErrorKind::Unsupported.because(format!("unknown number type {}", quote(name)))),
        })
    }

    pub fn size(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::I32 | Self::U32 | Self::F32 => 4,
            Self::I64 | Self::U64 | Self::F64 => 8,
        }
    }

    pub fn parse(self, word: &[u8]) -> Result<f64> {
        match self {
            Self::F32 => text::real::<f32>(word).map(f64::from),
            Self::F64 => text::real(word),
            _ => text::integer(word).map(|value| value as f64).or_else(|_| text::real(word)),
        }
    }

    /// Decodes exactly `self.size()` bytes.
    #[inline]
    pub fn decode(self, bytes: &[u8], encoding: Encoding) -> f64 {
        let append = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
        let bits = match encoding {
            Encoding::BigEndian => bytes.iter().fold(0, append),
            _ => bytes.iter().rev().fold(0, append),
        };
        match self {
            Self::I8 => f64::from(bits as i8),
            Self::I16 => f64::from(bits as i16),
            Self::I32 => f64::from(bits as i32),
            Self::I64 => bits as i64 as f64,
            Self::U8 | Self::U16 | Self::U32 | Self::U64 => bits as f64,
            Self::F32 => f64::from(f32::from_bits(bits as u32)),
            Self::F64 => f64::from_bits(bits),
        }
    }
}

/// The first `count` bits, from the highest of each byte down.
pub(crate) fn bits(bytes: &[u8], count: usize) -> impl Iterator<Item = f64> + '_ {
    bytes.iter().flat_map(|&byte| (0..8).rev().map(move |bit| f64::from(byte >> bit & 1))).take(count)
}

/// A count, an offset or a vertex number.
#[inline]
pub(crate) fn natural(value: f64) -> Result<usize> {
    text::whole(value).and_then(|value| usize::try_from(value).ok()).ok_or_else(|| {
        let kind = if value < 0.0 { ErrorKind::OutOfRange } else { ErrorKind::Malformed };
        kind.because(format!("{value:?} is not a valid count or vertex number"))
    })
}
