//! The frames that `generate` saves.

use std::io::{self, Write};

/// Writes a triangle mesh as little-endian binary PLY, with coordinates as doubles.
pub fn write_ply(out: &mut dyn Write, positions: &[[f64; 3]], triangles: &[[u32; 3]]) -> io::Result<()> {
    writeln!(out, "ply\nformat binary_little_endian 1.0\nelement vertex {}", positions.len())?;
    writeln!(out, "property double x\nproperty double y\nproperty double z")?;
    writeln!(out, "element face {}\nproperty list uchar uint vertex_indices\nend_header", triangles.len())?;
    for position in positions {
        out.write_all(position.map(f64::to_le_bytes).as_flattened())?;
    }
    for triangle in triangles {
        out.write_all(&[3])?;
        out.write_all(triangle.map(u32::to_le_bytes).as_flattened())?;
    }
    Ok(())
}
