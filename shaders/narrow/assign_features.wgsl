// Dynamic feature assignment (Tang, Manocha, Yoon, Du, Heo and Tong): a pair of features belongs
// to the first pair of elements that have them and are not adjacent. If there is no such pair, it
// is in the O-Set. The elements at each vertex ascend, and the host allows at most 64.

#include shared/item_loop
#include shared/stars
#include narrow/face_tests

#bind var<storage, read> input: array<vec4u>;
#bind var<storage, read_write> output: array<vec4u>;

// A vertex or an edge repeats its last vertex.
fn has_feature(cell: Cell, feature: vec3u) -> bool {
    var corners = 0u;
    var found = vec3(false);
#unroll i CORNERS
    let here = vec3(cell.corners[i]) == feature;
    corners |= select(0u, 1u << i, any(here & !found));
    found |= here;
#end
    var within_face = false;
#unroll face FACES
    let of_face = vec3(1u) << face_corners(cell.faces[face / 2u] >> (16u * (face % 2u)));
    within_face |= face < cell.face_count && (corners & ~(of_face.x | of_face.y | of_face.z)) == 0u;
#end
#if SOLIDS
    return all(found) && within_face;
#else
    return all(found) && cell.face_count != 0u && cell.kind == TRIANGLE;
#end
}

fn first_pair(a: vec3u, b: vec3u) -> vec2u {
    let first = star_spans[a.x];
    let second = star_spans[b.x];
    var at = vec2(0u);
    var pair: vec2u;
    // The branch protects the lanes that have left the loop, as in `elementary.wgsl`.
    var finished = params.zero != 0u;
    loop {
        if !finished {
            pair = vec2(stars[first.x + at.x], stars[second.x + at.y]);
            let cell_a = load_cell(pair.x);
            let cell_b = load_cell(pair.y);
            let has_a = has_feature(cell_a, a);
            let done = has_a && has_feature(cell_b, b) && !adjacent(cell_a, cell_b);
            at = select(vec2(at.x + 1u, 0u), vec2(at.x, at.y + 1u), has_a && at.y + 1u < second.y);
            finished = done || at.x >= first.y;
        }
        if finished {
            break;
        }
    }
    return pair;
}

fn visit(index: u32) {
    let entry = input[index];
    let named = feature_pair(load_face(entry.x), load_face(entry.y), entry.z);
    let v = vertices_of(named);
    let edges = entry.z < 9u;
    // The vertex comes first, or the edge with the lowest vertex.
    let edges_swap = edges && min(v.z, v.w) < min(v.x, v.y);
    let a = select(v.xxx, select(v.xyy, v.zww, edges_swap), edges);
    let b = select(v.yzw, select(v.zww, v.xyy, edges_swap), edges);
    let elements = select(entry.xy, entry.yx, edges_swap || entry.z >= 16u) & vec2(INDEX_MASK);
    let own = all(first_pair(a, b) == elements);
    let slot = reserve(params.output, u32(own));
    if own && slot < arrayLength(&output) {
        output[slot] = named;
    }
}
