// Finds the vertices that lie inside a solid of another body.
// A solid is covered by the tetrahedra from its centre to its faces.

#include shared/item_loop
#include shared/points
#include shared/cells
#include query/crossing_hit
#include query/hit_queue

#bind var<storage, read> input: array<vec2u>;

// Whether the axis keeps the origin more than `gap` from the tetrahedron.
fn separates(corners: mat4x3f, axis: vec3f, gap: f32) -> bool {
    let heights = direction(axis) * corners;
    return min4(heights) > gap || max4(heights) < -gap;
}

fn clear_of(corners: mat4x3f, gap: f32) -> bool {
    let u = opaque3(corners[1] - corners[0]);
    let v = opaque3(corners[2] - corners[0]);
    let w = opaque3(corners[3] - corners[0]);
    let base = cross(v - u, w - u);
    var apart = separates(corners, cross(u, v), gap) | separates(corners, cross(v, w), gap)
        | separates(corners, cross(w, u), gap) | separates(corners, base, gap);
    // These settle a flat or needle-like tetrahedron, whose normals all agree or vanish.
    let normal = direction(base);
#unroll i 3
    let side = corners[1u + (i + 1u) % 3u] - corners[1u + i];
    apart |= separates(corners, cross(normal, side), gap) | separates(corners, vec3f(vec3(i) == vec3(0u, 1u, 2u)), gap);
#end
    return apart;
}

fn encloses(cell: Cell, point: Vertex) -> bool {
    var corners: array<vec3f, CORNERS>;
    var centre = vec3(0.0);
    var size = 0.0;
    var radius = 0.0;
    let count = min(cell.kind + 1u + u32(cell.kind == HEXAHEDRON), CORNERS);
#unroll i CORNERS
    let vertex = load_vertex(cell.corners[i]);
    corners[i] = opaque3(vertex.start - point.start);
    centre += select(vec3(0.0), corners[i], i < count);
    size = max(size, largest3(corners[i]));
    radius = max(radius, vertex.radius);
#end
    centre = opaque3(centre / f32(count));
    let gap = opaque((radius + point.radius) * (1.0 + 16.0 * U) + 16.0 * U * size + 4.0 * FLUSHED);
    // At unit size no normal underflows.
    let scale = unit_scale(max(size, gap));
    var inside = false;
    for (var face = 0u; face < cell.face_count; face++) {
        let at = face_corners(face_bits(cell, face));
        inside |= !clear_of(mat4x3(centre, corners[at.x], corners[at.y], corners[at.z]) * scale, gap * scale);
    }
    return inside;
}

// The corners whose vertices this element represents.
fn represented(cell: Cell) -> u32 {
    var corners = 0u;
#unroll face FACES
    let bits = cell.faces[face / 2u] >> (16u * (face % 2u));
    let owned = ((vec3(bits) >> vec3(0u, 1u, 2u)) & vec3(1u)) << face_corners(bits);
    corners |= owned.x | owned.y | owned.z;
#end
    return corners;
}

fn visit(index: u32) {
    let pair = input[index];
    for (var side = 0u; side < 2u; side++) {
        let order = select(pair, pair.yx, side == 1u);
        var guest = load_cell(order.x);
        let host = load_cell(order.y);
        for (var left = select(0u, represented(guest), host.kind > TRIANGLE); left != 0u; left &= left - 1u) {
            let vertex = guest.corners[firstTrailingBit(left)];
            let hit = pose_hit(VERTEX_SOLID, vec2(vertex), order.y, vec3(host.corners[0]), 0.0, false);
            report(encloses(host, load_vertex(vertex)), hit);
        }
    }
}
