//! Shows that the rewritten arithmetic rounds as each rule says, so that the other tests mean something.

use wgccd::testkit::random::Random;
use wgccd::wgpu::{self, util::DeviceExt};

use crate::SHIPPED;
use crate::rewrite::{Rule, skewed};

const KERNEL: &str = "
struct Params { zero: u32, start_count: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> rows: array<vec4f>;
@compute @workgroup_size(1)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let row = rows[id.x];
    rows[id.x] = vec4(row.x + row.y, row.x - row.y, row.x * row.y, row.x / row.y);
}";

fn evaluate(pipeline: &wgpu::ComputePipeline, rule: Rule, rows: &[[f32; 4]]) -> Vec<[f32; 4]> {
    use wgpu::BufferUsages as Usage;
    let device = SHIPPED.device();
    let buffer = |contents, usage| {
        device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label: None, contents, usage })
    };
    let words = [0, rule as u32, 0, 0];
    let params = buffer(bytemuck::cast_slice(&words), Usage::UNIFORM);
    let storage = buffer(bytemuck::cast_slice(rows), Usage::STORAGE | Usage::COPY_SRC);
    let staging = buffer(bytemuck::cast_slice(rows), Usage::MAP_READ | Usage::COPY_DST);
    let entries = [(0, &params), (1, &storage)]
        .map(|(binding, buffer)| wgpu::BindGroupEntry { binding, resource: buffer.as_entire_binding() });
    let layout = &pipeline.get_bind_group_layout(0);
    let group =
        device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries });
    let mut encoder = device.create_command_encoder(&Default::default());
    let mut pass = encoder.begin_compute_pass(&Default::default());
    pass.set_pipeline(pipeline);
    pass.set_bind_group(0, &group, &[]);
    pass.dispatch_workgroups(rows.len() as u32, 1, 1);
    drop(pass);
    encoder.copy_buffer_to_buffer(&storage, 0, &staging, 0, None);
    SHIPPED.queue().submit([encoder.finish()]);
    let (sender, mapped) = std::sync::mpsc::channel();
    staging.map_async(wgpu::MapMode::Read, .., move |result| sender.send(result).unwrap());
    device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
    mapped.recv().unwrap().unwrap();
    bytemuck::pod_collect_to_vec(&staging.get_mapped_range(..).unwrap())
}

/// The floats below and above `exact`.
fn neighbours(exact: f64) -> [f32; 2] {
    let near = exact as f32;
    match f64::from(near).total_cmp(&exact) {
        _ if near.is_subnormal() => [0.0; 2],
        std::cmp::Ordering::Less => [near, near.next_up()],
        std::cmp::Ordering::Equal => [near; 2],
        std::cmp::Ordering::Greater => [near.next_down(), near],
    }
}

#[test]
fn each_rule_rounds_its_own_way_and_flushes() {
    let device = SHIPPED.device();
    let source = wgpu::ShaderSource::Wgsl(skewed(KERNEL).into());
    let pipeline = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label: None,
        layout: None,
        module: &device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source }),
        entry_point: None,
        compilation_options: Default::default(),
        cache: None,
    });
    let mut random = Random::new(1);
    let mut rows = vec![[1.5, 0.25, 0.0, 0.0], [1e-20, 1e-20, 0.0, 0.0]];
    rows.extend(
        (0..500).map(|_| [random.range(-4.0, 4.0), random.range(-9.0, 9.0), 0.0, 0.0].map(|x| x as f32)),
    );

    for rule in Rule::ALL {
        let (mut not_nearest, mut quotients_astray) = (0, 0);
        for (row, found) in rows.iter().zip(evaluate(&pipeline, rule, &rows)) {
            let [a, b, ..] = row.map(f64::from);
            for (exact, found) in [a + b, a - b, a * b].into_iter().zip(found) {
                let [below, above] = neighbours(exact);
                let allowed = match (rule, exact > 0.0) {
                    (Rule::Up, _) | (Rule::Outward, true) | (Rule::Inward, false) => [above; 2],
                    (Rule::Down, _) | (Rule::Outward, false) | (Rule::Inward, true) => [below; 2],
                    _ => [below, above],
                };
                assert!(allowed.contains(&found), "{rule:?} of {a} and {b}: {found} for {exact}");
                not_nearest += usize::from(found != exact as f32);
            }
            quotients_astray += usize::from(!neighbours(a / b).contains(&found[3]));
        }
        assert!(not_nearest > 250 && quotients_astray > 250, "{rule:?}: {not_nearest}, {quotients_astray}");
    }
}
