// Proves that a patch's contour, seen along its cone's axis, keeps a gap from itself throughout the step.
// It grows out of the unprojected contour test of Wang, Liu, Tang, Tong and Manocha, and allows teeth.
//
// The contour is cut into stretches of four edges. Each is tested edge by edge against itself and the
// next two. Rays from the patch's centre part it from all the others, if they go around exactly once.
// The stretches of a clear patch add up to a verdict of exactly 1.

#include shared/item_loop
#include shared/points
#include narrow/verdicts
#include bvh/bounds

// As src/culling/stretches.rs lays them out: 13 vertices along the contour, the three of a filler, and
// one more than the node. That is 0 for an unused entry.
#table contours

#include narrow/cones
#include narrow/projection

fn heights(point: vec4f, axis: vec2f) -> vec2f {
    return point.xz * axis.x + point.yw * axis.y;
}

// The heights below and above which a point is clear of an edge.
fn band(a: vec4f, b: vec4f, axis: vec2f, gap: f32) -> vec4f {
    let ends = vec4(heights(a, axis), heights(b, axis));
    return opaque4(vec4(min(ends.xy, ends.zw) - gap, max(ends.xy, ends.zw) + gap));
}

// Bit 0 if the point stays below the band, and bit 16 if it stays above.
fn sides(point: vec4f, axis: vec2f, limits: vec4f) -> u32 {
    let height = heights(point, axis);
    return select(0u, 1u, all(height < limits.xy)) | select(0u, 0x10000u, all(height > limits.zw));
}

// From the sides of each vertex in turn, a bit for each edge that has both ends on one side.
fn edges_aside(vertices: u32) -> u32 {
    let both = vertices & (vertices >> 1u);
    return (both | (both >> 16u)) & 0xfffu;
}

// Whether each of the first four edges keeps the gap from every later one that it does not join.
// `repeats` has a bit for each edge that only repeats a vertex.
fn edges_keep_apart(points: array<vec4f, 13>, repeats: u32, gap: f32) -> bool {
    var apart = vec4(0u);
#unroll i 12
    let chord = points[i + 1u] - points[i];
    let sum = opaque4(chord + chord.zwxy).xy;
    let along = sum * inverseSqrt(max(dot(sum, sum), TINY));
    let across = vec2(-along.y, along.x);
    let beside = band(points[i], points[i + 1u], across, gap);
    let beyond = band(points[i], points[i + 1u], along, gap);
    var found = vec2(0u);
#unroll j 13
    if (i < 4u && j >= i + 2u) || (j < 5u && j < i) {
        found.x |= sides(points[j], across, beside) << j;
    }
    if i < 4u && j >= i + 2u {
        found.y |= sides(points[j], along, beyond) << j;
    }
#end
    let cleared = edges_aside(found.x) | edges_aside(found.y);
    apart |= ((vec4(cleared) >> vec4(0u, 1u, 2u, 3u)) & vec4(1u)) << vec4(i);
    apart[i % 4u] |= select(0u, cleared, i < 4u);
#end
    let own = vec4(1u, 2u, 4u, 8u);
    // Edges join if they follow each other, or have only a repeat between them.
    let joined = (4u * own - 1u) | (2u * (vec4(repeats) & (2u * own)));
    let unneeded = select(joined | vec4(repeats), vec4(0xfffu), (vec4(repeats) & own) != vec4(0u));
    return all((apart | unneeded) == vec4(0xfffu));
}

// Whether the second ray follows the first, the first stretch keeps the gap before the second ray, and
// the third keeps it after the first ray.
fn rays_part_stretches(points: array<vec4f, 13>, rays: mat2x4f, gap: f32, error: f32) -> bool {
    var turns = vec2(64.0);
#unroll j 5
    turns = min(turns, vec2(least_turn(rays[0], points[8u + j]), least_turn(points[j], rays[1])));
#end
    let lengths = sqrt(vec2(squared_length(rays[0]), squared_length(rays[1])));
    return turns.x > opaque(gap * lengths.x + error) && turns.y > opaque(gap * lengths.y + error)
        && least_turn(rays[0], rays[1]) > error;
}

fn visit(index: u32) {
    var names: array<u32, 17>;
#unroll i 17
    names[i] = contours(5u * index + i / 4u)[i % 4u];
#end
    let node = max(names[16], 1u) - 1u;
    var centre: mat2x3f;
    var size = 0.0;
    let slabs = load_slabs(node);
#unroll c 3
    let slab = slabs[c];
    centre[0][c] = opaque(0.5 * (slab.x + slab.z));
    centre[1][c] = opaque(0.5 * (slab.y + slab.w));
    size = max(size, max(slab.z - slab.x, slab.w - slab.y));
#end
    let surface = load_patch(node);
    let reach = params.separation + 2.0 * surface.radius;
    let gap = opaque(reach + CULL_MARGIN * (reach + size) + 16.0 * FLUSHED);
    let faces_axis = opaque(surface.altitude * cone_cosine(surface)) > gap;

    let plane = plane_across(cone_axis(surface));
    var placed: array<vec4f, 16>;
    // Positive floats order as their bits do.
    var largest = vec3(bitcast<u32>(gap));
#unroll i 16
    let vertex = load_vertex(names[i]);
    let offsets = mat2x3(opaque3(vertex.start - centre[0]), opaque3(vertex.end - centre[1]));
    largest = max(largest, max(bitcast<vec3u>(abs(offsets[0])), bitcast<vec3u>(abs(offsets[1]))));
    placed[i] = opaque4(vec4(offsets[0] * plane, offsets[1] * plane));
#end
    let extent = max3(bitcast<vec3f>(largest));
    let scale = opaque(unit_scale(extent));
    let error = PLANE_ERROR * max(extent * scale, 1.0);
    let plane_gap = opaque(1.01 * gap * scale + error);
#unroll i 16
    placed[i] = opaque4(placed[i] * scale);
#end
    var points: array<vec4f, 13>;
    var repeats = 0u;
#unroll i 13
    points[i] = placed[i];
    repeats |= u32(i < 12u && names[i] == names[i + 1u]) << i;
#end

    // The ray between two stretches is a mean, so that no tooth can turn it back.
    let rays = mat2x4(
        opaque4(0.25 * (points[0] + points[8]) + 0.5 * points[4]), opaque4(0.25 * (points[4] + points[12]) + 0.5 * points[8]),
    );
    let is_apart = edges_keep_apart(points, repeats, plane_gap);
    let goes_around = rays_part_stretches(points, rays, plane_gap, 2.0 * error);
    let is_mended = is_upright(opaque4(placed[14] - placed[13]), opaque4(placed[15] - placed[13]), plane_gap) || names[13] == names[14];
    // A stretch in doubt counts as crossing, which can only fail the test.
    let crosses = rays[0].y < error && rays[1].y > -error;
    let score = select(2u, u32(crosses), is_apart && goes_around && is_mended);
    if faces_axis && names[16] != 0u && score != 0u {
        atomicAdd(&verdicts[node], score);
    }
}
