//! Point caches, which hold the positions of one mesh in every frame: PC2, MDD and NumPy.

use std::io::{BufReader, Read, Seek, SeekFrom};
use std::ops::Range;

use super::npy;
use crate::io::assembly::builder::check_position;
use crate::io::assembly::fields::padded;
use crate::io::error::{ErrorKind, Result, reserve};
use crate::io::syntax::cursor::Cursor;
use crate::io::syntax::scalar::{Encoding, Scalar};

const PC2_MAGIC: &[u8] = b"POINTCACHE2";
const PC2_HEADER_BYTES: usize = 32;
const LONGEST_HEADER: u64 = 1 << 16;
/// In Fortran's order each frame is spread over the whole file, so this much is gathered in one pass.
const WINDOW_BYTES: usize = 32 << 20;

/// Where the positions are in a file.
#[derive(Clone, Debug)]
pub struct Cache {
    /// At least 1.
    pub frame_count: usize,
    /// At least 1.
    pub vertex_count: usize,
    dimension: usize,
    start: usize,
    scalar: Scalar,
    encoding: Encoding,
    /// Whether the frame is the index that varies fastest.
    is_fortran: bool,
    /// Whether a frame has all its x, then all its y.
    is_by_axis: bool,
}

/// The bytes of some frames.
#[derive(Debug, Default)]
pub struct Window {
    frames: Range<usize>,
    bytes: Vec<u8>,
}

impl Cache {
    /// Reads the header, and checks it against the size of the file.
    pub fn open(file: &mut (impl Read + Seek)) -> Result<Self> {
        let length = file.seek(SeekFrom::End(0))?;
        let mut head = Vec::new();
        file.rewind()?;
        file.take(LONGEST_HEADER).read_to_end(&mut head)?;
        let cache = if head.starts_with(npy::MAGIC) {
            Self::numpy(&head)?
        } else if head.starts_with(PC2_MAGIC) {
            Self::pc2(&head)?
        } else {
            Self::mdd(&head, length)?
        };
        let Self { frame_count, vertex_count, .. } = cache;
        if frame_count == 0 || vertex_count == 0 {
            return Err(ErrorKind::Malformed.because("the file holds no positions"));
        }
        if cache.length() == length {
            return Ok(cache);
        }
        let kind = if cache.length() > length { ErrorKind::CutOff } else { ErrorKind::Malformed };
        Err(kind.because(format!(
            "the file is cut off or its header is wrong: {frame_count} frames of {vertex_count} vertices do not \
             take the {length} bytes that it has"
        )))
    }

    fn of_floats(frame_count: usize, vertex_count: usize, start: usize, encoding: Encoding) -> Self {
        let (dimension, scalar) = (3, Scalar::F32);
        Self {
            frame_count,
            vertex_count,
            dimension,
            start,
            scalar,
            encoding,
            is_fortran: false,
            is_by_axis: false,
        }
    }

    fn pc2(head: &[u8]) -> Result<Self> {
        let mut cursor = Cursor::new(head);
        cursor.take(PC2_MAGIC.len() + 1)?;
        cursor.encoding = match cursor.take(4)? {
            [1, 0, 0, 0] => Encoding::LittleEndian,
            [0, 0, 0, 1] => Encoding::BigEndian,
            _ => return Err(ErrorKind::Unsupported.because("only version 1 of PC2 is read")),
        };
        let vertex_count = cursor.natural(Scalar::U32)?;
        cursor.skip_values(Scalar::F32, 2)?;
        Ok(Self::of_floats(cursor.natural(Scalar::U32)?, vertex_count, PC2_HEADER_BYTES, cursor.encoding))
    }

    /// It has no mark, so only its length tells it, and its byte order. A time for each frame comes first.
    fn mdd(head: &[u8], length: u64) -> Result<Self> {
        let read = |encoding| -> Result<Self> {
            let mut cursor = Cursor::new(head);
            cursor.encoding = encoding;
            let (frames, vertices) = (cursor.natural(Scalar::U32)?, cursor.natural(Scalar::U32)?);
            Ok(Self::of_floats(frames, vertices, frames.saturating_mul(4).saturating_add(8), encoding))
        };
        let [big, little] = [read(Encoding::BigEndian)?, read(Encoding::LittleEndian)?];
        let nearer =
            if little.length().abs_diff(length) < big.length().abs_diff(length) { little } else { big };
        if nearer.length() == length {
            return Ok(nearer);
        }
        Err(ErrorKind::CutOff.because(format!(
            "it is not a PC2 or NumPy file, and as MDD it is cut off or its header is wrong: {} frames of {} \
             vertices do not take the {length} bytes that it has",
            nearer.frame_count, nearer.vertex_count
        )))
    }

    fn numpy(head: &[u8]) -> Result<Self> {
        let npy::Header { length: start, scalar, encoding, is_fortran, shape } = npy::header(head)?;
        let (frame_count, vertex_count, dimension, is_by_axis) = match shape[..] {
            [frames, vertices, dimension @ (2 | 3)] => (frames, vertices, dimension, is_fortran),
            [frames, values] if values > 3 && values % 3 == 0 => (frames, values / 3, 3, false),
            _ => {
                return Err(ErrorKind::Mismatch
                    .because(format!("the array has the shape {shape:?}, not frames × vertices × 3")));
            }
        };
        Ok(Self { frame_count, vertex_count, dimension, start, scalar, encoding, is_fortran, is_by_axis })
    }

    fn frame_bytes(&self) -> usize {
        self.vertex_count.saturating_mul(self.dimension * self.scalar.size())
    }

    fn length(&self) -> u64 {
        (self.frame_bytes() as u64).saturating_mul(self.frame_count as u64).saturating_add(self.start as u64)
    }

    /// The positions in one frame. `window` keeps what was read with it for the next call.
    pub fn positions(
        &self,
        file: impl Read + Seek,
        frame: usize,
        window: &mut Window,
    ) -> Result<Vec<[f64; 3]>> {
        if !window.frames.contains(&frame) {
            *window = self.read_window(file, frame)?;
        }
        let (size, frames) = (self.scalar.size(), &window.frames);
        let coordinate = |vertex: usize, axis: usize| {
            let value = if self.is_by_axis {
                axis * self.vertex_count + vertex
            } else {
                vertex * self.dimension + axis
            };
            let at = (value * frames.len() + frame - frames.start) * size;
            self.scalar.decode(&window.bytes[at..at + size], self.encoding)
        };
        let position = |vertex: usize| {
            let position = padded((0..self.dimension).map(|axis| coordinate(vertex, axis)));
            check_position(vertex, &position).map(|()| position)
        };
        (0..self.vertex_count).map(position).collect()
    }

    fn read_window(&self, mut file: impl Read + Seek, first: usize) -> Result<Window> {
        let (size, frame_bytes) = (self.scalar.size(), self.frame_bytes());
        let count =
            if self.is_fortran { (WINDOW_BYTES / frame_bytes).clamp(1, self.frame_count - first) } else { 1 };
        let mut bytes = Vec::new();
        reserve(&mut bytes, count * frame_bytes)?;
        bytes.resize(count * frame_bytes, 0);
        let stride = if self.is_fortran { size } else { frame_bytes };
        file.seek(SeekFrom::Start(self.start as u64 + first as u64 * stride as u64))?;
        if self.is_fortran {
            let mut file = BufReader::new(file);
            for run in bytes.chunks_exact_mut(count * size) {
                file.read_exact(run)?;
                file.seek_relative((self.frame_count - count) as i64 * size as i64)?;
            }
        } else {
            file.read_exact(&mut bytes)?;
        }
        Ok(Window { frames: first..first + count, bytes })
    }
}
