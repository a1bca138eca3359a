// Position-based cloth. Lengths are in edges of the sheet, and times in steps.
// The host puts RESULTS_WGSL before this, and the constants SIDE, GRAVITY and THICKNESS.
// The sheet's vertices come first, row by row. The rest belong to the ball, and never move.

const SHEET = SIDE * SIDE;
const TOP_SPEED = 1.0;
const HAND_SPEED = 0.6;
const DAMPING = 0.997;
const FRICTION = 0.4;
const STRETCH_STIFFNESS = 0.3;
const SHEAR_STIFFNESS = 0.02;
const BEND_STIFFNESS = 0.001;

// Pushes are summed as integers, whose sum does not depend on the order of the invocations.
const FIXED_POINT = 16384.0;
const MOST_URGENCY = 256.0;

@group(0) @binding(0) var<storage, read_write> positions: array<vec3f>;
@group(0) @binding(1) var<storage, read_write> goals: array<vec3f>;
@group(0) @binding(2) var<storage, read_write> drafts: array<vec3f>;
@group(0) @binding(3) var<storage, read_write> velocities: array<vec3f>;
// For each vertex, a weighted sum of pushes and then the sum of the weights.
@group(0) @binding(4) var<storage, read_write> pushes: array<atomic<i32>>;
@group(0) @binding(5) var<storage, read> near: WgccdSummary;
@group(0) @binding(6) var<storage, read> near_pairs: array<WgccdContact>;
@group(0) @binding(7) var<storage, read> fractions: array<f32>;
@group(0) @binding(8) var<uniform> hand: Hand;
// A bit for each cell that has been torn out, at the number of its first vertex.
@group(0) @binding(9) var<uniform> torn: array<vec4u, (SHEET + 127u) / 128u>;

struct Hand {
    position: vec3f,
    // One more than the vertex that it holds, or 0.
    held: u32,
}

fn at_most(vector: vec3f, limit: f32) -> vec3f {
    return vector * min(1.0, limit / max(length(vector), 1e-9));
}

@compute @workgroup_size(WGCCD_WORKGROUP_SIZE)
fn predict(@builtin(global_invocation_id) id: vec3u) {
    if id.x < SHEET {
        goals[id.x] = positions[id.x] + at_most(DAMPING * velocities[id.x] - vec3(0.0, GRAVITY, 0.0), TOP_SPEED);
    }
}

// Whether there is cloth in the cell that has this corner, and the opposite one a diagonal away.
fn is_whole(corner: vec2i, diagonal: vec2i) -> bool {
    let first = vec2u(min(corner, corner + diagonal));
    let bit = min(first.x + first.y * SIDE, SHEET - 1u);
    return all(first < vec2(SIDE - 1u)) & ((torn[bit / 128u][bit / 32u % 4u] & (1u << (bit % 32u))) == 0u);
}

fn has_edge(cell: vec2i, along: vec2i) -> bool {
    return is_whole(cell, along + along.yx) | is_whole(cell, along - along.yx);
}

fn goal(cell: vec2i) -> vec3f {
    return goals[min(u32(cell.x) + u32(cell.y) * SIDE, SHEET - 1u)];
}

fn spring(cell: vec2i, offset: vec2i, exists: bool) -> vec3f {
    let arrow = goal(cell + offset) - goal(cell);
    let strain = 1.0 - length(vec2f(offset)) / max(length(arrow), 1e-9);
    return select(vec3(0.0), strain * arrow, exists);
}

fn curvature(cell: vec2i, along: vec2i) -> vec3f {
    let bend = goal(cell - along) - 2.0 * goal(cell) + goal(cell + along);
    return select(vec3(0.0), bend, has_edge(cell, -along) & has_edge(cell, along));
}

@compute @workgroup_size(WGCCD_WORKGROUP_SIZE)
fn pull_springs(@builtin(global_invocation_id) id: vec3u) {
    if id.x < SHEET {
        let cell = vec2i(vec2(id.x % SIDE, id.x / SIDE));
        var draft = goal(cell);
        var along = vec2(1, 0);
        for (var turn = 0; turn < 4; turn++) {
            let across = vec2(-along.y, along.x);
            draft += STRETCH_STIFFNESS * spring(cell, along, has_edge(cell, along))
                + SHEAR_STIFFNESS * spring(cell, along + across, is_whole(cell, along + across))
                + BEND_STIFFNESS * (curvature(cell, along) - curvature(cell + along, along));
            along = across;
        }
        let pulled = positions[id.x] + at_most(hand.position - positions[id.x], HAND_SPEED);
        drafts[id.x] = select(draft, pulled, hand.held == id.x + 1u);
    }
}

// One invocation for each near pair: keeps its nearest points a thickness apart, with friction.
@compute @workgroup_size(WGCCD_WORKGROUP_SIZE)
fn repel(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= near.count {
        return;
    }
    let pair = near_pairs[id.x];
    let signed_weights = pair.weights * vec4(1.0, select(-1.0, 1.0, pair.kind == WGCCD_EDGE_EDGE), -1.0, -1.0);
    var motion = vec3(0.0);
    for (var i = 0; i < 4; i++) {
        motion += signed_weights[i] * (drafts[pair.vertices[i]] - positions[pair.vertices[i]]);
    }
    let parting = dot(motion, pair.normal);
    let depth = THICKNESS - pair.distance - parting;
    if depth <= 0.0 {
        return;
    }
    let push = depth * pair.normal - at_most(motion - parting * pair.normal, FRICTION * depth);
    let shares = select(vec4(0.0), signed_weights, pair.vertices < vec4(SHEET));
    // The closest pair has the last word. Otherwise a squeezed gap could shrink at every step,
    // until the safe step held its vertices for good.
    let closeness = THICKNESS / max(pair.distance, 1e-6);
    let urgency = min(closeness * closeness, MOST_URGENCY);
    for (var i = 0; i < 4; i++) {
        if shares[i] != 0.0 {
            let own = push * shares[i] / dot(shares, shares);
            let weighted = vec4i(round(vec4(own, 1.0) * abs(shares[i]) * urgency * FIXED_POINT));
            for (var k = 0u; k < 4u; k++) {
                atomicAdd(&pushes[4u * pair.vertices[i] + k], weighted[k]);
            }
        }
    }
}

@compute @workgroup_size(WGCCD_WORKGROUP_SIZE)
fn apply_pushes(@builtin(global_invocation_id) id: vec3u) {
    if id.x < SHEET {
        var sum: vec4f;
        for (var k = 0u; k < 4u; k++) {
            sum[k] = f32(atomicExchange(&pushes[4u * id.x + k], 0));
        }
        goals[id.x] = drafts[id.x] + sum.xyz / max(sum.w, 1.0);
    }
}

fn move_by(vertex: u32, fraction: f32) {
    if vertex < SHEET {
        let moved = wgccd_step(positions[vertex], goals[vertex], fraction);
        velocities[vertex] = moved - positions[vertex];
        positions[vertex] = moved;
    }
}

// A query that failed leaves fractions of 0, so there is no status to test here.
@compute @workgroup_size(WGCCD_WORKGROUP_SIZE)
fn take_safe_step(@builtin(global_invocation_id) id: vec3u) {
    move_by(id.x, fractions[min(id.x, SHEET - 1u)]);
}

@compute @workgroup_size(WGCCD_WORKGROUP_SIZE)
fn take_whole_step(@builtin(global_invocation_id) id: vec3u) {
    move_by(id.x, 1.0);
}
