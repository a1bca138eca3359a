//! Every kernel's text, held against naga with no device.

use std::collections::{BTreeMap, HashSet};

use naga::back::{glsl, hlsl, msl, spv};
use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};
use naga::{AddressSpace, Expression, Literal, Module, ShaderStage, TypeInner};

use crate::pipeline::{Access, Config, Kernel, PARTS, Source};
use crate::{PairKind, RESULTS_WGSL, layout};

/// Settles the flags that follow from others, or from the kernel, as `Config::new` and the plan do.
fn possible(kernel: Kernel, mut config: Config) -> Config {
    config.dual_cones |= kernel == Kernel::TestDualCones;
    config.cones |= config.dual_cones || kernel == Kernel::TestContours;
    config.slack |= config.plane;
    // They are not core WGSL. The engine's tests run them, on the one driver that gets them.
    config.subgroups = false;
    config.exclusions &= !(kernel == Kernel::SiftCrossings && config.skips_at_rest);
    config
}

fn assemble(kernel: Kernel, config: &Config) -> Source {
    Source::new(kernel.file(), config).unwrap_or_else(|fault| panic!("{fault}"))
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
            let shapes =
                &[(3, 1), (4, 4), (5, 6), (6, 8), (8, 12)][usize::from(kernel == Kernel::CullSolids)..];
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

/// Validates each different text of the kernel, and translates it for every back end.
/// `scripts/check-shaders` sets `WGCCD_SHADER_DIR` to get the same texts.
pub fn assert_compiles(kernel: Kernel) {
    let directory = std::env::var_os("WGCCD_SHADER_DIR").map(std::path::PathBuf::from);
    let mut texts = HashSet::new();
    for config in covering(kernel) {
        let text = assemble(kernel, &config).text;
        if texts.insert(text.clone()) {
            translate(&text).unwrap_or_else(|error| panic!("{error}\nwith {config:?}"));
            if let Some(directory) = &directory {
                std::fs::write(directory.join(format!("{}-{}.wgsl", kernel.name(), texts.len())), text)
                    .unwrap();
            }
        }
    }
    assert_bindings_fit(kernel);
}

fn assert_bindings_fit(kernel: Kernel) {
    let limits = wgpu::Limits::default();
    // Flags add bindings, so the most are with all of them on, or all but one.
    let nearly_all = (0..=LARGEST.flags().len()).map(|off| {
        let mut flags = (0..).map(|flag| flag != off);
        possible(kernel, LARGEST.with_flags(|| flags.next().unwrap()))
    });
    let on_hardware =
        nearly_all.clone().map(|config| Config { images: false, split_bounds: false, ..config });
    for config in nearly_all.chain(on_hardware).chain(covering(kernel)) {
        let bindings = assemble(kernel, &config).bindings;
        let count = |kind: fn(Access) -> bool| bindings.iter().filter(|b| kind(b.access)).count() as u32;
        assert!(
            count(|b| matches!(b, Access::Buffer { .. }))
                <= limits.max_storage_buffers_per_shader_stage + 3 * u32::from(config.split_bounds)
                && count(|b| matches!(b, Access::Image { .. }))
                    <= limits.max_storage_textures_per_shader_stage,
            "{kernel:?} binds {bindings:?}"
        );
    }
}

static LARGEST: std::sync::LazyLock<Config> =
    std::sync::LazyLock::new(|| Config { axes: 8, corners: 8, faces: 12, ..Config::default() });

/// Holds a record of the host against the struct of this name in the shaders.
pub fn assert_laid_out(name: &str, size: usize, fields: &[(&str, usize)]) {
    let mut texts = Kernel::ALL.iter().map(|&kernel| assemble(kernel, &possible(kernel, *LARGEST)).text);
    let text = texts.find(|text| text.contains(&format!("struct {name} {{")));
    let (module, _) = compile(&text.unwrap_or_else(|| panic!("no kernel declares {name}"))).unwrap();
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
    assert!(
        !name.ends_with("Hit") || size == 4 * layout::HIT_WORDS as usize,
        "{name} must have HIT_WORDS words"
    );
}

#[test]
fn an_error_names_the_file_and_line_to_edit() {
    let fault = |text| match Source::new(("query/broken", text), &LARGEST) {
        Ok(source) => compile(&source.text).unwrap_err(),
        Err(fault) => fault,
    };
    for text in [
        "#include shared/params\n\nfn f() { oops(); }",
        "fn f() {\n#unroll i 4\n    let x: u32 = 0.5;\n#end\n}",
        "// A comment.\n\n#if NO_SUCH_FLAG\n#end",
        "\n\n#if CONES",
        "\n\n#include shared/missing",
        "\n\n#bind var<storage, read> missing: u32;",
    ] {
        assert!(fault(text).contains("shaders/query/broken.wgsl:3"), "{}", fault(text));
    }
}

#[test]
fn every_shader_file_is_listed() {
    let listed: HashSet<_> = Kernel::ALL
        .iter()
        .map(|kernel| kernel.file())
        .chain(PARTS.iter().copied())
        .map(|file| file.0)
        .collect();
    let entries = |folder: std::path::PathBuf| folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("shaders");
    for file in entries(root.clone()).flat_map(entries) {
        let path = file.strip_prefix(&root).unwrap().with_extension("").to_string_lossy().replace('\\', "/");
        assert!(listed.contains(path.as_str()), "{path} is not in src/pipeline/kernel.rs");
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
        ("WGCCD_ROD_ROD", layout::ROD_ROD),
        ("WGCCD_FACE_OVERLAP", layout::FACE_OVERLAP),
        ("WGCCD_ROD_OVERLAP", layout::ROD_OVERLAP),
        ("WGCCD_VERTEX_PLANE", layout::VERTEX_PLANE),
        ("WGCCD_WORKGROUP_SIZE", layout::WORKGROUP),
    ]);
    assert_eq!(ours, theirs);
    for number in [layout::VERTEX_FACE, layout::EDGE_EDGE, layout::VERTEX_EDGE, layout::VERTEX_VERTEX] {
        assert_eq!(PairKind::of(number) as u32, number);
    }
    assert_eq!(PairKind::of(layout::VERTEX_PLANE), PairKind::VertexPlane);
}
