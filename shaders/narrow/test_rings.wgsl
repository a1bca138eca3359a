// Proves that the triangles around a vertex keep a gap from each other throughout the step. Seen along
// their mean normal, each must stay upright, and together they must go around the vertex exactly once.

#include shared/item_loop
#include shared/points
#include narrow/frame
#include narrow/projection

// The RING_SIZE neighbours of each vertex, as src/culling/rings.rs lists them.
#table rings
// The points again, with CLEAR_RING on those that pass.
#table_mut ringed_points

fn visit(index: u32) {
    let names = array(rings(2u * index), rings(2u * index + 1u));
    var frame: Frame;
    _ = relative(load_vertex(index), &frame, true, false);
    var spokes: array<mat2x3f, RING_SIZE>;
#unroll i RING_SIZE
    let neighbour = relative(load_vertex(names[i / 4u][i % 4u]), &frame, false, false);
    spokes[i] = mat2x3(neighbour.start, neighbour.end);
#end
    // Any of these vertices can be on either side of a pair.
    frame.radii.y = frame.radii.x;
    let gap = culling_gap(frame);
    let scale = opaque(unit_scale(larger(frame.size, gap)));
    let plane_gap = opaque(1.01 * gap * scale + 2.0 * PLANE_ERROR);

    var normal = vec3(0.0);
#unroll i RING_SIZE
    let next = spokes[(i + 1u) % RING_SIZE];
    normal += cross(opaque3((spokes[i][0] + spokes[i][1]) * scale), opaque3((next[0] + next[1]) * scale));
#end
    let plane = plane_across(opaque3(direction(normal)));
    var placed: array<vec4f, RING_SIZE>;
#unroll i RING_SIZE
    placed[i] = opaque4(vec4(opaque3(spokes[i][0] * scale) * plane, opaque3(spokes[i][1] * scale) * plane));
#end

    var leaning = 0u;
    var turns = 0u;
#unroll i RING_SIZE
    const next = (i + 1u) % RING_SIZE;
    let is_triangle = names[i / 4u][i % 4u] != names[next / 4u][next % 4u];
    leaning |= u32(is_triangle & !is_upright(placed[i], placed[next], plane_gap));
    turns += (bitcast<u32>(placed[i].y) & ~bitcast<u32>(placed[next].y)) >> 31u;
#end
    let is_clear = leaning == 0u && turns == 1u;
    store_ringed_points(2u * index, points(2u * index));
    store_ringed_points(2u * index + 1u, points(2u * index + 1u) | vec4(0u, 0u, 0u, select(0u, CLEAR_RING, is_clear)));
}
