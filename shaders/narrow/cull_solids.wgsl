// Turns pairs of elements into pairs of their faces, dropping each face that some axis keeps apart
// from the whole other element. For crossings, pairs that may nest go to the side output.

#include shared/item_loop
#include shared/points
#include shared/cells
#include narrow/frame

#bind var<storage, read> input: array<vec2u>;
#bind var<storage, read_write> output: array<vec2u>;
#if CROSSINGS
#bind var<storage, read_write> side_output: array<vec2u>;
#end

struct Solid {
    vertices: array<Vertex, CORNERS>,
    // For each face, its corners as bits.
    corner_sets: array<u32, FACES>,
    // Sets of faces: those that represent a vertex, an edge and a face.
    representing: vec3u,
}

fn load_solid(cell: Cell, frame: ptr<function, Frame>, second: bool) -> Solid {
    var solid: Solid;
#unroll i CORNERS
    solid.vertices[i] = relative(load_vertex(cell.corners[i]), frame, i == 0u && !second, second);
#end
#unroll face FACES
    let bits = cell.faces[face / 2u] >> (16u * (face % 2u));
    let corners = vec3(1u) << face_corners(bits);
    solid.corner_sets[face] = corners.x | corners.y | corners.z;
#if REPRESENTATIVES
    let owns = select(bits, OWNS_ALL, cell.kind < TRIANGLE);
#else
    let owns = OWNS_ALL;
#end
    let represents = (vec3(owns) & vec3(OWNS_VERTICES, OWNS_EDGES, OWNS_FACE)) != vec3(0u);
    solid.representing |= select(vec3(0u), vec3(1u << face), represents & vec3(face < cell.face_count));
#end
    return solid;
}

// (low at the start, low at the end, high at the start, high at the end) for each corner.
fn heights(solid: Solid, n: vec3f) -> array<vec4f, CORNERS> {
    var result: array<vec4f, CORNERS>;
#unroll i CORNERS
    let h = vec2(dot(solid.vertices[i].start, n), dot(solid.vertices[i].end, n));
#if SWEPT
    result[i] = vec4(min(h, h.yx), max(h, h.yx));
#else
    result[i] = h.xyxy;
#end
#end
    return result;
}

// The faces of `solid` that stay wholly above, or wholly below, the other element.
fn faces_beyond(solid: Solid, own: array<vec4f, CORNERS>, other: array<vec4f, CORNERS>, gap: f32) -> u32 {
    var span = other[0];
#unroll i CORNERS
    span = vec4(min(span.xy, other[i].xy), max(span.zw, other[i].zw));
#end
    var beyond = vec2(0u);
#unroll i CORNERS
    beyond |= select(vec2(0u), vec2(1u << i), vec2(all(own[i].xy > span.zw + gap), all(own[i].zw < span.xy - gap)));
#end
    var faces = 0u;
#unroll face FACES
    faces |= select(0u, 1u << face, any((vec2(solid.corner_sets[face]) & ~beyond) == vec2(0u)));
#end
    return faces;
}

fn cleared_by(a: Solid, b: Solid, axis: vec3f, gap: f32) -> vec2u {
    let n = direction(axis);
    let of_a = heights(a, n);
    let of_b = heights(b, n);
    return vec2(faces_beyond(a, of_a, of_b, gap), faces_beyond(b, of_b, of_a, gap));
}

fn middle(solid: Solid, corner: u32) -> vec3f {
    return solid.vertices[corner].start + solid.vertices[corner].end;
}

// The normals of the tetrahedron on three corners and the last: any axis is sound.
fn cleared_by_normals(a: Solid, b: Solid, solid: Solid, gap: f32) -> vec2u {
    let u = middle(solid, 1u) - middle(solid, 0u);
    let v = middle(solid, 2u) - middle(solid, 1u);
    let w = middle(solid, select(3u, 4u, CORNERS == 8u)) - middle(solid, 0u);
    return cleared_by(a, b, cross(u, v), gap) | cleared_by(a, b, cross(u, w), gap)
        | cleared_by(a, b, cross(u + v, w), gap) | cleared_by(a, b, cross(v, select(w - u, w, CORNERS > 4u)), gap);
}

fn cleared(a: Solid, b: Solid, gap: f32) -> vec2u {
    var between = vec3(0.0);
#unroll i CORNERS
    between += middle(a, i) - middle(b, i);
#end
    return cleared_by(a, b, between, gap) | cleared_by_normals(a, b, a, gap) | cleared_by_normals(a, b, b, gap);
}

// The faces that represent a vertex, an edge and a face. For crossings, then those of the last that
// have an edge on the other element, and so may be folded onto one of its faces.
fn roles(solid: Solid, cell: Cell, other: Cell) -> vec4u {
    var hinged = 0u;
#if CROSSINGS
    let corners = corners_in(cell, other);
#unroll face FACES
    hinged |= u32(countOneBits(solid.corner_sets[face] & corners) > 1u) << face;
#end
#end
    return vec4(solid.representing, solid.representing.z & hinged);
}

// The faces of `b` that have a test with this face of `a`.
fn partners(a: vec4u, b: vec4u, face: u32, same: bool) -> u32 {
    let has = ((a >> vec4(face)) & vec4(1u)) != vec4(0u);
#if CROSSINGS
    let wanted = select(vec3(0u), b.zyw, has.yzw);
#else
    let wanted = select(vec3(0u), b.zyx, has.xyz);
#end
    return (wanted.x | wanted.y | wanted.z) & select(NONE, ~((2u << face) - 1u), same);
}

fn visit(index: u32) {
    let pair = input[index];
    var frame: Frame;
    let first = load_cell(pair.x);
    let second = load_cell(pair.y);
    let a = load_solid(first, &frame, false);
    let b = load_solid(second, &frame, true);
    var alive = vec2(NONE);
#if SEPARATING_AXES
    alive = ~cleared(a, b, culling_gap(frame));
#end
    let of_a = roles(a, first, second) & vec4(alive.x);
    let of_b = roles(b, second, first) & vec4(alive.y);
    let same = pair.x == pair.y;
    var count = 0u;
    var rows = 0u;
#unroll face FACES
    let row = partners(of_a, of_b, face, same);
    count += countOneBits(row);
    rows |= select(0u, 1u << face, row != 0u);
#end

    var slot = reserve(params.output, count);
    var row = 0u;
    var face = 0u;
    loop {
        if row == 0u {
            face = firstTrailingBit(rows | (1u << FACES));
            rows &= rows - 1u;
            row = partners(of_a, of_b, face, same);
        }
        if row != 0u && slot < arrayLength(&output) {
            output[slot] = pair | (vec2(face, firstTrailingBit(row)) << vec2(INDEX_BITS));
        }
        slot += 1u;
        row &= row - 1u;
        if (row | rows) == 0u {
            break;
        }
    }
#if CROSSINGS
    let may_nest = a.vertices[0].body != b.vertices[0].body && (of_a.x | of_b.x) != 0u;
    slot = reserve(params.side_output, u32(may_nest));
    if may_nest && slot < arrayLength(&side_output) {
        side_output[slot] = pair;
    }
#end
}
