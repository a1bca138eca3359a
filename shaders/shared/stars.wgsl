// The elements at each vertex, for kernels that look for a face by its vertices.

#include shared/cells

#bind var<storage, read> star_spans: array<vec2u>;
#bind var<storage, read> stars: array<u32>;

fn shorter_star(a: vec2u, b: vec2u) -> vec2u {
    return select(a, b, b.y < a.y);
}

// Whether the cell has these three different vertices as a face in the tree.
fn has_face(cell: Cell, vertices: vec3u) -> bool {
    var corners = vec3(0u);
#unroll i CORNERS
    corners |= select(vec3(0u), vec3(1u << i), vertices == vec3(cell.corners[i]));
#end
    var faces = 0u;
#unroll face FACES
    let own = vec3(1u) << face_corners(cell.faces[face / 2u] >> (16u * (face % 2u)));
    faces |= u32((face < cell.face_count) & (min3u(corners & vec3(own.x | own.y | own.z)) != 0u));
#end
    return faces != 0u;
}

// Whether they are among its first four.
fn has_corners(cell: Cell, vertices: vec3u) -> bool {
    return all((vertices == vec3(cell.corners[0])) | (vertices == vec3(cell.corners[1]))
        | (vertices == vec3(cell.corners[2])) | (vertices == vec3(cell.corners[3])));
}

fn min3u(v: vec3u) -> u32 {
    return min(min(v.x, v.y), v.z);
}
