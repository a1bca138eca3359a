//! The three compressors of XML VTK.

use std::io::Read;

use lzma_rust2::XzReader;
use miniz_oxide::inflate::decompress_to_vec_zlib_with_limit;

use crate::io::error::{ErrorKind, Result, quote, reserve};

/// Enough for the dictionary of the highest level.
const LZMA_KIBIBYTES: u32 = 80 << 10;

#[derive(Clone, Copy)]
pub(super) enum Compressor {
    Zlib,
    Lz4,
    Lzma,
}

impl Compressor {
    pub fn named(name: &str) -> Result<Self> {
        match name {
            "vtkZLibDataCompressor" => Ok(Self::Zlib),
            "vtkLZ4DataCompressor" => Ok(Self::Lz4),
            "vtkLZMADataCompressor" => Ok(Self::Lzma),
            _ => Err(ErrorKind::Unsupported
                .because(format!("{} is not read; save with zlib or with no compression", quote(name)))),
        }
    }

    /// The most bytes that one compressed byte can stand for.
    pub fn greatest_expansion(self) -> usize {
        match self {
            Self::Zlib => 1032,
            Self::Lz4 => 255,
            Self::Lzma => 7200,
        }
    }

    /// Adds a block to `bytes`, and says whether it held exactly `size`.
    pub fn unpack(self, packed: &[u8], size: usize, bytes: &mut Vec<u8>) -> Result<bool> {
        if size / self.greatest_expansion() > packed.len() {
            return Ok(false);
        }
        let start = bytes.len();
        let is_whole = match self {
            Self::Zlib => {
                let Ok(block) = decompress_to_vec_zlib_with_limit(packed, size) else { return Ok(false) };
                reserve(bytes, block.len())?;
                bytes.extend(block);
                true
            }
            Self::Lz4 => {
                reserve(bytes, size)?;
                bytes.resize(start + size, 0);
                lz4_flex::block::decompress_into(packed, &mut bytes[start..])
                    .is_ok_and(|length| length == size)
            }
            Self::Lzma => XzReader::new_mem_limit(packed, false, LZMA_KIBIBYTES)
                .take(size as u64 + 1)
                .read_to_end(bytes)
                .is_ok(),
        };
        Ok(is_whole && bytes.len() - start == size)
    }
}
