// Elements as the host packs them (src/mesh/cells.rs), and their triangular faces.
// A segment is the face (a, b, b) and a point the face (a, a, a).

#table cells

struct Cell {
    // Corners that the element lacks repeat its first.
    corners: array<u32, 8>,
    // Two 16-bit faces a word: seven bits for the features it represents, then three corners.
    faces: array<u32, 6>,
    kind: u32,
    face_count: u32,
    // Four bits for each corner: the first face that has it.
    first_faces: u32,
    // Of a segment: its header, and the vertex that its ends fold through (src/mesh/rods.rs).
    folding: vec2u,
}

struct Face {
    vertices: vec3u,
    owns: u32,
    kind: u32,
    folding: vec2u,
}

fn load_cell(index: u32) -> Cell {
    let a = cells(CELL_STRIDE * index);
    let kind = (a.w >> 16u) & 15u;
    let face_count = (a.w >> 20u) & 15u;
    // Narrow cells are read as their own face, so a segment's last corner is its second.
    let third = select(a.z, a.y, RODS && kind == SEGMENT);
#if WIDE_CELLS
    let b = cells(CELL_STRIDE * index + 1u);
    let c = cells(CELL_STRIDE * index + 2u);
    let d = cells(CELL_STRIDE * index + 3u);
    return Cell(array(a.x, a.y, third, b.x, b.y, b.z, b.w, c.x), array(c.y, c.z, c.w, d.x, d.y, d.z), kind, face_count, d.w, a.wz);
#else
    return Cell(array(a.x, a.y, third, a.x, a.x, a.x, a.x, a.x), array(a.w & 0xffffu, 0u, 0u, 0u, 0u, 0u), kind, face_count, 0u, a.wz);
#end
}

// Selects in place of indexing, which would push the whole array out of registers.
fn face_bits(cell: Cell, face: u32) -> u32 {
    var word = 0u;
#unroll i FACE_WORDS
    word = select(word, cell.faces[i], face / 2u == i);
#end
    return (word >> (16u * (face & 1u))) & 0xffffu;
}

fn face_corners(bits: u32) -> vec3u {
    return (vec3(bits) >> vec3(7u, 10u, 13u)) & vec3(7u);
}

// `face` is an element's index, with the number of one of its faces above it.
fn load_face(face: u32) -> Face {
    let cell = load_cell(face & INDEX_MASK);
#if SOLIDS
    let bits = face_bits(cell, face >> INDEX_BITS);
    let corners = face_corners(bits);
    var vertices = vec3(0u);
#unroll i CORNERS
    vertices = select(vertices, vec3(cell.corners[i]), corners == vec3(i));
#end
#else
    let bits = cell.faces[0];
    let corners = face_corners(bits);
    let vertices = vec3(cell.corners[0], cell.corners[1], cell.corners[2]);
#end
#if REPRESENTATIVES
    return Face(vertices, bits & OWNS_ALL, cell.kind, cell.folding);
#else
    // Each element has all its features, once. A solid's faces run along each edge both ways.
    let has_vertex = ((vec3(cell.first_faces) >> (4u * corners)) & vec3(15u)) == vec3(face >> INDEX_BITS);
    let has_edge = (vertices != vertices.yzx) & (vec3(cell.kind == TRIANGLE) | (corners < corners.yzx));
    let owns = select(vec3(0u), vec3(1u, 2u, 4u), has_vertex) | select(vec3(0u), vec3(8u, 16u, 32u), has_edge);
    return Face(vertices, owns.x | owns.y | owns.z | OWNS_FACE, cell.kind, cell.folding);
#end
}

fn adjacent(a: Cell, b: Cell) -> bool {
    var share = false;
#unroll i CORNERS
#unroll j CORNERS
    share |= a.corners[i] == b.corners[j];
#end
#end
    return share;
}

// The corners of `a` that `b` has too, as bits.
fn corners_in(a: Cell, b: Cell) -> u32 {
    var corners = 0u;
#unroll i CORNERS
    var difference = NONE;
#unroll j CORNERS
    difference = min(difference, a.corners[i] ^ b.corners[j]);
#end
    corners |= u32(difference == 0u) << i;
#end
    return corners;
}

fn pick(v: vec3u, i: u32) -> u32 {
    return select(select(v.x, v.y, i == 1u), v.z, i == 2u);
}

// Edge `i` of a face runs from its corner `i` to the next.
fn edge_of(v: vec3u, i: u32) -> vec2u {
    return vec2(pick(v, i), pick(v.yzx, i));
}
