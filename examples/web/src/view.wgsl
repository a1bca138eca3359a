// Draws the scene from the simulator's own buffers. The host puts RESULTS_WGSL, SIDE and BACKGROUND before this.

struct Camera {
    matrix: mat4x4f,
    eye: vec3f,
    aspect: f32,
}

@group(0) @binding(0) var<uniform> camera: Camera;
@group(0) @binding(1) var<storage, read> positions: array<vec3f>;
@group(0) @binding(2) var<storage, read> near_pairs: array<WgccdContact>;

const LIGHT = vec3(0.36, 0.8, 0.48);
const FLOOR_VERTICES = 4u;
// A contact lies under the cloth, so its mark is drawn this much nearer.
const MARK_LIFT = 0.8;
const MARK_SIZE = 0.2;

struct Surface {
    @builtin(position) clip: vec4f,
    @location(0) position: vec3f,
    @location(1) weave: vec2f,
    // 0 for the sheet, 1 for the ball and 2 for the floor.
    @location(2) @interpolate(flat) part: u32,
}

@vertex
fn place_surface(@builtin(vertex_index) vertex: u32) -> Surface {
    let part = u32(vertex >= SIDE * SIDE) + u32(vertex + FLOOR_VERTICES >= arrayLength(&positions));
    let weave = vec2f(vec2(vertex % SIDE, vertex / SIDE)) * 8.0 / f32(SIDE - 1u);
    return Surface(camera.matrix * vec4(positions[vertex], 1.0), positions[vertex], weave, part);
}

@fragment
fn shade_surface(surface: Surface, @builtin(front_facing) is_front: bool) -> @location(0) vec4f {
    let normal = normalize(cross(dpdy(surface.position), dpdx(surface.position)));
    let light = 0.62 + 0.38 * dot(normal, LIGHT);
    let square = vec2u(surface.weave);
    let dye = select(vec3(0.45, 0.8, 0.75), vec3(0.25, 0.5, 0.95), is_front);
    let sheet = mix(dye, vec3(1.0), 0.25 * f32((square.x + square.y) % 2u));
    let colour = light * select(vec3(0.85, 0.83, 0.8), sheet, surface.part == 0u);
    let glow = 1.0 - smoothstep(0.2, 1.3, length(surface.position.xz) / f32(SIDE));
    return vec4(select(colour, mix(BACKGROUND, vec3(0.24, 0.26, 0.3), glow), surface.part == 2u), 1.0);
}

struct Mark {
    @builtin(position) clip: vec4f,
    @location(0) offset: vec2f,
}

@vertex
fn place_mark(@builtin(vertex_index) corner: u32, @builtin(instance_index) index: u32) -> Mark {
    let pair = near_pairs[index];
    var centre = vec3(0.0);
    for (var i = 0; i < 4; i++) {
        centre += 0.5 * pair.weights[i] * positions[pair.vertices[i]];
    }
    let clip = camera.matrix * vec4(centre + MARK_LIFT * normalize(camera.eye - centre), 1.0);
    // A triangle around the unit circle.
    let offset = array(vec2(-1.74, -1.0), vec2(1.74, -1.0), vec2(0.0, 2.0))[corner];
    return Mark(clip + vec4(MARK_SIZE * sqrt(f32(SIDE) / 8.0) * offset / vec2(camera.aspect, 1.0), 0.0, 0.0), offset);
}

@fragment
fn shade_mark(mark: Mark) -> @location(0) vec4f {
    if length(mark.offset) > 1.0 {
        discard;
    }
    return vec4(1.0, 0.62, 0.1, 1.0);
}
