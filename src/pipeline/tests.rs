//! Every kernel's text, held against naga with no device.

use std::collections::{BTreeMap, HashSet};
use std::sync::LazyLock;

use naga::back::{glsl, hlsl, msl, spv};
use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};
use naga::{AddressSpace, Expression, Literal, Module, ShaderStage, TypeInner};

use super::{Binding, Config, Kernel, Source};
use crate::{PairKind, RESULTS_WGSL, layout};

/// Settles the flags that follow from others, or from the kernel, as `Config::new` and `passes` do.
fn possible(kernel: Kernel, mut config: Config) -> Config {
    config.leaves &= kernel == Kernel::Refit;
    config.vertex_times |= config.safe_step;
    config.dual_cones |= kernel == Kernel::Dual;
    config.cones |= config.dual_cones || kernel == Kernel::Contour;
    config
}

/// Configurations in which every two choices meet in every way that they can.
fn covering(kernel: Kernel) -> Vec<Config> {
    let mut state = 1u64;
    let mut below = |count: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % count
    };
    let mut met = HashSet::new();
    let mut configs: Vec<Config> = (0..400)
        .map(|_| {
            let shapes = &[(3, 1), (4, 4), (5, 6), (6, 8), (8, 12)][usize::from(kernel == Kernel::Solids)..];
            let (corners, faces) = shapes[below(shapes.len())];
            let sizes = Config { axes: [3, 8][below(2)], corners, faces, ..Config::default() };
            possible(kernel, sizes.with_flags(|| below(2) == 1))
        })
        .collect();
    configs.retain(|config| {
        let flags = config.flags().into_iter().map(|(_, on)| u32::from(on));
        let choices: Vec<_> = flags.chain([config.axes, config.corners]).enumerate().collect();
        let before = met.len();
        met.extend(choices.iter().flat_map(|&a| choices[..a.0].iter().map(move |&b| (a, b))));
        met.len() > before
    });
    configs
}

struct Variant {
    /// The kernel's name and a number.
    name: String,
    config: Config,
    source: Source,
}

/// Each different text of each kernel.
static VARIANTS: LazyLock<Vec<Variant>> = LazyLock::new(|| {
    let mut variants = Vec::new();
    for &kernel in Kernel::ALL {
        let mut texts = HashSet::new();
        for config in covering(kernel) {
            let source = Source::new(kernel, &config);
            if texts.insert(source.text.clone()) {
                variants.push(Variant { name: format!("{}-{}", kernel.name(), texts.len()), config, source });
            }
        }
    }
    variants
});

fn compile(text: &str) -> Result<(Module, ModuleInfo), String> {
    let module = naga::front::wgsl::parse_str(text).map_err(|error| error.emit_to_string(text))?;
    let mut validator = Validator::new(ValidationFlags::all(), Capabilities::default());
    let info = validator.validate(&module).map_err(|error| error.emit_to_string(text))?;
    Ok((module, info))
}

fn translate(text: &str) -> Result<(), Box<dyn std::error::Error>> {
    let (module, info) = compile(text)?;
    spv::write_vec(&module, &info, &spv::Options::default(), None)?;
    let metal = msl::Options { lang_version: (2, 0), ..Default::default() };
    for name in msl::write_string(&module, &info, &metal, &Default::default())?.1.entry_point_names {
        name?;
    }
    let (options, pipeline) = Default::default();
    for name in
        hlsl::Writer::new(String::new(), &options, &pipeline).write(&module, &info, None)?.entry_point_names
    {
        name?;
    }
    let main = glsl::PipelineOptions {
        shader_stage: ShaderStage::Compute,
        entry_point: "main".into(),
        multiview: None,
    };
    glsl::Writer::new(String::new(), &module, &info, &Default::default(), &main, Default::default())?
        .write()?;

    let limits = wgpu::Limits::default();
    let invocations: u32 = module.entry_points[0].workgroup_size.iter().product();
    let shared = module.global_variables.iter().filter(|(_, global)| global.space == AddressSpace::WorkGroup);
    let bytes: u32 = shared.map(|(_, global)| module.types[global.ty].inner.size(module.to_ctx())).sum();
    if invocations > limits.max_compute_invocations_per_workgroup
        || bytes > limits.max_compute_workgroup_storage_size
    {
        return Err(format!("a workgroup of {invocations} invocations and {bytes} bytes").into());
    }
    Ok(())
}

/// `scripts/check-shaders` sets `WGCCD_SHADER_DIR` to get the same texts.
#[test]
fn kernels_validate_and_translate_for_every_back_end() {
    let directory = std::env::var_os("WGCCD_SHADER_DIR").map(std::path::PathBuf::from);
    for Variant { name, config, source } in VARIANTS.iter() {
        translate(&source.text).unwrap_or_else(|error| panic!("{name}: {error}\nwith {config:?}"));
        if let Some(directory) = &directory {
            std::fs::write(directory.join(format!("{name}.wgsl")), &source.text).unwrap();
        }
    }
}

#[test]
fn bindings_stay_within_the_default_limits() {
    let limits = wgpu::Limits::default();
    for &kernel in Kernel::ALL {
        // Flags add bindings, so the most are with all of them on, or all but one.
        let most = Config { axes: 8, corners: 8, faces: 12, ..Config::default() };
        let nearly_all = (0..=most.flags().len()).map(|off| {
            let mut flags = (0..).map(|flag| flag != off);
            possible(kernel, most.with_flags(|| flags.next().unwrap()))
        });
        for config in nearly_all.chain(covering(kernel)) {
            let bindings = Source::new(kernel, &config).bindings;
            let count = |kind: fn(&Binding) -> bool| bindings.iter().filter(|(_, b)| kind(b)).count() as u32;
            assert!(
                count(|b| matches!(b, Binding::Buffer { .. })) <= limits.max_storage_buffers_per_shader_stage
                    && count(|b| matches!(b, Binding::Image { .. }))
                        <= limits.max_storage_textures_per_shader_stage,
                "{kernel:?} binds {bindings:?}"
            );
        }
    }
}

#[test]
fn records_are_laid_out_as_in_the_shaders() {
    for &(name, size, fields) in layout::RECORDS {
        let declares = |variant: &&Variant| variant.source.text.contains(&format!("struct {name} {{"));
        let variant = VARIANTS.iter().find(declares).unwrap_or_else(|| panic!("no kernel declares {name}"));
        let (module, _) = compile(&variant.source.text).unwrap();
        let (_, ty) = module.types.iter().find(|(_, ty)| ty.name.as_deref() == Some(name)).unwrap();
        let TypeInner::Struct { members, span } = &ty.inner else { panic!("{name} is not a struct") };
        let mut theirs: Vec<_> =
            members.iter().map(|m| (m.name.as_deref().unwrap(), m.offset as usize)).collect();
        let mut ours = fields.to_vec();
        // WGSL may leave it implicit.
        for fields in [&mut ours, &mut theirs] {
            fields.retain(|(field, _)| *field != "padding");
        }
        assert_eq!((size, ours), (*span as usize, theirs), "{name}");
    }
}

#[test]
fn public_constants_are_those_of_the_host() {
    let (module, _) = compile(RESULTS_WGSL).unwrap();
    let theirs: BTreeMap<&str, u32> = module
        .constants
        .iter()
        .map(|(_, constant)| match module.global_expressions[constant.init] {
            Expression::Literal(Literal::U32(value)) => (constant.name.as_deref().unwrap(), value),
            _ => panic!("{:?} is not a u32", constant.name),
        })
        .collect();
    let ours = BTreeMap::from([
        ("WGCCD_COMPLETE", layout::COMPLETE),
        ("WGCCD_WORK_OVERFLOW", layout::WORK_OVERFLOW),
        ("WGCCD_LIST_OVERFLOW", layout::LIST_OVERFLOW),
        ("WGCCD_BAD_VERTEX", layout::BAD_VERTEX_STATUS),
        ("WGCCD_STALE", layout::STALE),
        ("WGCCD_VERTEX_FACE", layout::VERTEX_FACE),
        ("WGCCD_EDGE_EDGE", layout::EDGE_EDGE),
        ("WGCCD_VERTEX_EDGE", layout::VERTEX_EDGE),
        ("WGCCD_VERTEX_VERTEX", layout::VERTEX_VERTEX),
        ("WGCCD_EDGE_FACE", layout::EDGE_FACE),
        ("WGCCD_VERTEX_SOLID", layout::VERTEX_SOLID),
        ("WGCCD_WORKGROUP_SIZE", layout::WORKGROUP),
    ]);
    assert_eq!(ours, theirs);
    assert_eq!(
        [PairKind::VertexFace, PairKind::EdgeEdge, PairKind::VertexEdge, PairKind::VertexVertex]
            .map(|k| k as u32),
        [layout::VERTEX_FACE, layout::EDGE_EDGE, layout::VERTEX_EDGE, layout::VERTEX_VERTEX]
    );
}

#[test]
fn no_queue_is_starved_by_those_that_grew_first() {
    let mut capacities = super::Capacities::new(u64::MAX);
    for queue in super::Queue::all() {
        capacities.grow(queue, u32::MAX.into());
    }
    let bytes = |queue: super::Queue| u64::from(capacities.of(queue)) * queue.entry_bytes();
    assert!(super::Queue::all().all(|queue| capacities.of(queue) > 30_000));
    assert!(super::Queue::all().map(bytes).sum::<u64>() <= capacities.budget.bytes);
}
