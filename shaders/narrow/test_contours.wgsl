// The unprojected contour test (Wang, Liu, Tang, Tong and Manocha), four edges at a time.
// A patch is clear if it faces along its cone's axis and its contour goes once around a centre,
// always the same way. The edges of such a patch add up to a verdict of exactly 1.

#include shared/item_loop
#include shared/points
#include narrow/verdicts
#include bvh/bounds

// The two ends of an edge, and one more than its node; 0 there for an unused entry. The edges of a
// group are of one node, and the used ones come first.
#bind var<storage, read> contours: array<array<vec4u, CONTOUR_GROUP>>;

#include narrow/cones

// The rounding of a turn about the centre, relative to the square of the distance from it.
const TURN_ERROR: f32 = 32.0 * U;

fn visit(index: u32) {
    let node = max(contours[index][0].z, 1u) - 1u;
    let surface = load_patch(node);
    let axis = surface.normals.xyz;
    var centre: mat2x3f;
    var size = 0.0;
#unroll c 3
    let slab = load_slab(node, c);
    centre[0][c] = opaque(0.5 * (slab.x + slab.z));
    centre[1][c] = opaque(0.5 * (slab.y + slab.w));
    size = max(size, max(slab.z - slab.x, slab.w - slab.y));
#end
    let reach = params.separation + 2.0 * surface.radius;
    let gap = opaque(reach + CULL_MARGIN * (reach + size) + 16.0 * FLUSHED);
    // Below the cosine of the cone's angle.
    let upright = 1.0 - surface.normals.w / RIGHT_ANGLE - 16.0 * U;
    let faces_axis = upright > 0.0 && surface.altitude * upright > gap;

    let scale = opaque(unit_scale(max(size, gap)));
    // The odd directions keep the vertices of regular grids out of doubt.
    let side = direction(cross(axis, select(vec3(0.93, 0.31, 0.19), vec3(0.17, 0.91, 0.37), abs(axis.x) > 0.7)));
    var score = 0u;
#unroll i CONTOUR_GROUP
    let edge = contours[index][i].xyz;
    let a = load_vertex(edge.x);
    let b = load_vertex(edge.y);
    let a0 = opaque3(opaque3(a.start - centre[0]) * scale);
    let a1 = opaque3(opaque3(a.end - centre[1]) * scale);
    let b0 = opaque3(opaque3(b.start - centre[0]) * scale);
    let b1 = opaque3(opaque3(b.end - centre[1]) * scale);
    let furthest = 1.01 * sqrt(max(max(max(dot(a0, a0), dot(a1, a1)), max(dot(b0, b0), dot(b1, b1))), TINY));
    let turns = opaque3(axis * mat3x3(cross(a0, b0), 0.5 * (cross(a0, b1) + cross(a1, b0)), cross(a1, b1)));
    // Each end also keeps the gap from the other's line to the centre, and so from all other edges.
    let goes_around = min3(turns) > opaque(furthest * (gap * scale + TURN_ERROR * furthest));

    // An edge in doubt counts as crossing, which can only fail the test.
    let doubt = TURN_ERROR * furthest;
    let crosses = opaque(dot(a0, side)) < doubt && opaque(dot(b0, side)) > -doubt;
    score += select(0u, select(2u, u32(crosses), goes_around), edge.z != 0u);
#end
    if faces_axis && score != 0u {
        atomicAdd(&verdicts[node], score);
    }
}
