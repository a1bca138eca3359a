//! The header of a NumPy `.npy` file, which is a Python dictionary.

use crate::io::error::{ErrorKind, Result, quote};
use crate::io::syntax::cursor::Cursor;
use crate::io::syntax::scalar::{Encoding, Scalar};

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";

pub(super) struct Header {
    /// Where the values start.
    pub length: usize,
    pub scalar: Scalar,
    pub encoding: Encoding,
    pub is_fortran: bool,
    pub shape: Vec<usize>,
}

pub(super) fn header(bytes: &[u8]) -> Result<Header> {
    let mut cursor = Cursor::new(bytes);
    cursor.encoding = Encoding::LittleEndian;
    let version = cursor.take(MAGIC.len() + 2)?[MAGIC.len()];
    let size = cursor.natural(if version == 1 { Scalar::U16 } else { Scalar::U32 })?;
    let text = String::from_utf8_lossy(cursor.take(size)?).replace('"', "'").replace(char::is_whitespace, "");
    let value = |key: &str, start: &str, end: &[char]| {
        let rest = text.split_once(&format!("'{key}':{start}")).and_then(|(_, rest)| rest.split_once(end));
        rest.map(|(value, _)| value).ok_or_else(|| {
            ErrorKind::Unsupported.because(format!("the header has no `{key}` of a plain array"))
        })
    };
    let kind = value("descr", "'", &['\''])?;
    let scalar = match kind.trim_start_matches(['<', '>', '|', '=']) {
        "f4" => Scalar::F32,
        "f8" => Scalar::F64,
        "i1" => Scalar::I8,
        "i2" => Scalar::I16,
        "i4" => Scalar::I32,
        "i8" => Scalar::I64,
        "u1" => Scalar::U8,
        "u2" => Scalar::U16,
        "u4" => Scalar::U32,
        "u8" => Scalar::U64,
        _ => {
            return Err(ErrorKind::Unsupported
                .because(format!("values of type {} are not read; save float32 or float64", quote(kind))));
        }
    };
    let shape = value("shape", "(", &[')'])?;
    let sizes = shape.split_terminator(',').map(|size| size.trim_end_matches('L').parse().ok());
    Ok(Header {
        length: bytes.len() - cursor.rest().len(),
        scalar,
        encoding: if kind.starts_with('>') { Encoding::BigEndian } else { Encoding::LittleEndian },
        is_fortran: value("fortran_order", "", &[',', '}'])? == "True",
        shape: (sizes.collect::<Option<_>>())
            .ok_or_else(|| ErrorKind::Malformed.because(format!("{} is not a shape", quote(shape))))?,
    })
}
