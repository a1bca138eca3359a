// Finds what a stroke of the pointer meets. The host puts RESULTS_WGSL and SIDE before this.

struct Stroke {
    camera: mat4x4f,
    start: vec2f,
    end: vec2f,
    spread: vec2f,
    far: f32,
}

struct Met {
    // The nearest vertex under the stroke's end. Its closeness is in the upper half, and its number below.
    nearest: atomic<u32>,
    // A bit for each cell that the stroke passes through, at the number of its first vertex.
    cells: array<atomic<u32>>,
}

@group(0) @binding(0) var<uniform> stroke: Stroke;
@group(0) @binding(1) var<storage, read> positions: array<vec3f>;
@group(0) @binding(2) var<storage, read_write> met: Met;

// How far a vertex may lie beside the pointer, in edges of the sheet.
const GRASP = 1.5;

// The place on the screen, and the depth.
fn seen(vertex: u32) -> vec3f {
    let clip = stroke.camera * vec4(positions[vertex], 1.0);
    return vec3(clip.xy / clip.w, clip.w);
}

fn is_left(point: vec2f, start: vec2f, end: vec2f) -> bool {
    return determinant(mat2x2(end - start, point - start)) > 0.0;
}

fn is_crossed(first: u32, second: u32) -> bool {
    let a = seen(first).xy;
    let b = seen(second).xy;
    return is_left(a, stroke.start, stroke.end) != is_left(b, stroke.start, stroke.end)
        && is_left(stroke.start, a, b) != is_left(stroke.end, a, b);
}

@compute @workgroup_size(WGCCD_WORKGROUP_SIZE)
fn meet(@builtin(global_invocation_id) id: vec3u) {
    let vertex = id.x;
    if vertex >= SIDE * SIDE {
        return;
    }
    let place = seen(vertex);
    if length((place.xy - stroke.end) * stroke.spread) * place.z < GRASP && place.z > 0.0 {
        atomicMax(&met.nearest, (u32(65535.0 * saturate(1.0 - place.z / stroke.far)) << 16u) | vertex);
    }
    if vertex % SIDE + 1u < SIDE && vertex / SIDE + 1u < SIDE {
        let opposite = vertex + SIDE + 1u;
        if is_crossed(vertex, vertex + 1u) || is_crossed(vertex, vertex + SIDE)
            || is_crossed(opposite, vertex + 1u) || is_crossed(opposite, vertex + SIDE) {
            atomicOr(&met.cells[vertex / 32u], 1u << (vertex % 32u));
        }
    }
}
