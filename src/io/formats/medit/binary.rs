//! The sections of a `.meshb`. Each starts with a code, and with where the next one starts.

use super::{Types, cell_type};
use crate::io::assembly::builder::Builder;
use crate::io::error::{ErrorKind, Result};
use crate::io::syntax::cursor::Cursor;
use crate::io::syntax::scalar::{Encoding, Scalar};

const DIMENSION: usize = 3;
const VERTICES: usize = 4;
const END: usize = 54;
#[rustfmt::skip]
const CELLS: [(usize, &str); 26] = [
    (5, "edges"), (25, "edgesp2"), (92, "edgesp3"), (93, "edgesp4"),
    (6, "triangles"), (24, "trianglesp2"), (90, "trianglesp3"), (91, "trianglesp4"),
    (7, "quadrilaterals"), (27, "quadrilateralsq2"), (88, "quadrilateralsq3"), (89, "quadrilateralsq4"),
    (8, "tetrahedra"), (30, "tetrahedrap2"), (96, "tetrahedrap3"), (97, "tetrahedrap4"),
    (9, "prisms"), (86, "prismsp2"), (102, "prismsp3"),
    (10, "hexahedra"), (33, "hexahedraq2"), (98, "hexahedraq3"), (99, "hexahedraq4"),
    (49, "pyramids"), (87, "pyramidsp2"), (100, "pyramidsp3"),
];

/// The number 1 and a version, if the file is binary.
pub(crate) fn byte_order(bytes: &[u8]) -> Option<Encoding> {
    match bytes {
        [1, 0, 0, 0, 1..=4, 0, 0, 0, ..] => Some(Encoding::LittleEndian),
        [0, 0, 0, 1, 0, 0, 0, 1..=4, ..] => Some(Encoding::BigEndian),
        _ => None,
    }
}

pub(super) fn read(cursor: &mut Cursor, encoding: Encoding, builder: &mut Builder) -> Result<()> {
    let length = cursor.rest().len();
    cursor.encoding = encoding;
    cursor.take(4)?;
    let version = cursor.natural(Scalar::I32)?;
    let wide_from = |first: usize| if version >= first { Scalar::I64 } else { Scalar::I32 };
    let types = Types { real: if version == 1 { Scalar::F32 } else { Scalar::F64 }, integer: wide_from(4) };
    let (mut sections, mut dimension) = (Vec::new(), 3);
    while let code = cursor.natural(Scalar::I32)?
        && code != END
    {
        let next = cursor.natural(wide_from(3))?;
        if code == DIMENSION {
            dimension = cursor.natural(Scalar::I32)?;
            continue;
        }
        let size = (next.checked_sub(length - cursor.rest().len()))
            .ok_or_else(|| ErrorKind::Malformed.because("the next section starts before this one"))?;
        sections.push((code, cursor.clone(), length.saturating_sub(next)));
        cursor.take(size)?;
    }
    sections.sort_by_key(|&(code, ..)| code != VERTICES);
    for (code, start, left_after) in sections {
        *cursor = start;
        let keyword = CELLS.iter().find(|cells| cells.0 == code).map(|cells| cells.1);
        match (code, keyword.and_then(|keyword| cell_type(keyword.as_bytes()))) {
            (VERTICES, _) => types.vertices(cursor, dimension, builder)?,
            (_, Some(kind)) => types.cells(cursor, kind, builder)?,
            // Corners, ridges, normals, tangents and solutions.
            (13..=23 | 50 | 59..=68, _) => {}
            _ => builder.leave_out(format!("sections with the code {code}"), 1),
        }
        if cursor.rest().len() < left_after {
            return Err(ErrorKind::Malformed.because("a section runs into the next"));
        }
    }
    Ok(())
}
