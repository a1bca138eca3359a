//! Rewrites a kernel so that every inexact f32 operation is a call into `skew.wgsl`.

use std::collections::HashMap;

use naga::valid::{Capabilities, FunctionInfo, ModuleInfo, ValidationFlags, Validator};
use naga::{
    Arena, Block, Expression, Function, Handle, MathFunction, Module, Range, ScalarKind, Span, Statement,
    Type, TypeInner, UniqueArena,
};
use wgccd::Engine;

/// A way to round. The number of vertices chooses it, so that one compilation serves them all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Outward,
    Inward,
    Up,
    Down,
    Scattered,
    ScatteredOtherwise,
}

impl Rule {
    pub const ALL: [Self; 6] =
        [Self::Outward, Self::Inward, Self::Up, Self::Down, Self::Scattered, Self::ScatteredOtherwise];

    /// The positions, with as many unused ones after them as it takes to choose this rule.
    pub fn choose<P: Copy>(self, positions: &[P]) -> Vec<P> {
        let mut padded = positions.to_vec();
        while padded.len() % Self::ALL.len() != self as usize {
            padded.push(positions[0]);
        }
        padded
    }
}

/// A result is rounded toward zero if `bits * x + y` has its top bit set.
const RULES: &str = "
var<private> skew_rule: vec3u;
fn skew_begin() {
    let rule = params.start_count % 6u;
    skew_rule = vec3(select(rule / 2u, 0x9e3779b1u, rule >= 4u), rule << 31u, params.zero);
}
";

const MACROS: [(&str, &str); 3] = [
    ("ROUND", "let least = INWARD; let places = clamp(excess, least, least + 1); NUDGE"),
    ("INWARD", "(bitcast<INTS>(x * skew_rule.x + skew_rule.y) >> BITS(31u))"),
    (
        "NUDGE",
        "let normal = bitcast<INTS>(BITS(0u) - (x & BITS(0x7f800000u))) >> BITS(31u); \
         return bitcast<FLOATS>((bitcast<INTS>(x) + places) & normal);",
    ),
];

/// The kernels with each piece of text replaced, and with those named in `skew` under the worst
/// arithmetic. Such a kernel takes seconds to compile, so a test names only those that it is about,
/// unless `WGCCD_SKEW_ALL` is set.
pub fn engine(edits: &'static [(&str, &str)], skew: &'static [&str]) -> Engine {
    let all = !skew.is_empty() && std::env::var_os("WGCCD_SKEW_ALL").is_some();
    crate::SHIPPED.rewriting(move |kernel, wgsl| {
        let wgsl = edits.iter().fold(wgsl, |wgsl, (from, to)| wgsl.replace(from, to));
        if all || skew.contains(&kernel) { skewed(&wgsl) } else { wgsl }
    })
}

pub fn skewed(wgsl: &str) -> String {
    let text = operations() + wgsl;
    let mut module =
        naga::front::wgsl::parse_str(&text).unwrap_or_else(|error| panic!("{}", error.emit_to_string(&text)));
    let info = validate(&module);
    let name = |function: &Function| function.name.clone().unwrap_or_default();
    let mut operations: HashMap<_, _> = module.functions.iter().map(|(at, f)| (name(f), at)).collect();
    operations.retain(|name, _| name.starts_with("skew_"));

    let rewrite = |function: &mut Function, info: &FunctionInfo| {
        let Function { expressions, body, .. } = function;
        Rewriter { expressions, info, types: &module.types, operations: &operations }.block(body);
    };
    for (handle, function) in module.functions.iter_mut() {
        if !operations.contains_key(&name(function)) {
            rewrite(function, &info[handle]);
        }
    }
    let main = &mut module.entry_points[0].function;
    rewrite(main, info.get_entry_point(0));
    let begin = Statement::Call { function: operations["skew_begin"], arguments: Vec::new(), result: None };
    main.body.splice(0..0, Block::from_vec(vec![begin]));

    naga::compact::compact(&mut module, naga::compact::KeepUnused::No);
    naga::back::wgsl::write_string(&module, &validate(&module), naga::back::wgsl::WriterFlags::empty())
        .unwrap()
}

fn validate(module: &Module) -> ModuleInfo {
    Validator::new(ValidationFlags::all(), Capabilities::default() | Capabilities::SUBGROUP)
        .validate(module)
        .unwrap()
}

/// A function `skew_<operation>_<type>_<type>` for each overload.
fn operations() -> String {
    let mut text = RULES.to_string();
    let expand = |text: String, (name, code): (&str, &str)| text.replace(name, code);
    let template = MACROS.into_iter().fold(include_str!("skew.wgsl").into(), expand);
    text += &template.replace("FLOATS", "f32").replace("BITS", "u32").replace("INTS", "i32");
    for n in 2..=4 {
        let [floats, bits, ints] = ["f", "u", "i"].map(|kind| format!("vec{n}{kind}"));
        text += &template.replace("FLOATS", &floats).replace("BITS", &bits).replace("INTS", &ints);
    }
    let mut define = |operation: &str, a: &str, b: &str, result: &str, value: String| {
        text += &format!("fn skew_{operation}_{a}_{b}(a: {a}, b: {b}) -> {result} {{ return {value}; }}\n");
    };
    let call = |operation: &str, ty: &str, a: &str, b: &str| format!("skew_{operation}_{ty}_{ty}({a}, {b})");
    let sum = |ty: &str, count: u32, term: &dyn Fn(u32) -> String| {
        (1..count).fold(term(0), |sum, i| call("Add", ty, &sum, &term(i)))
    };
    let product = |a, b| call("Multiply", "vec3f", a, b);
    let cross = call("Subtract", "vec3f", &product("a.yzx", "b.zxy"), &product("a.zxy", "b.yzx"));
    define("Cross", "vec3f", "vec3f", "vec3f", cross);
    for rows in 2..=4 {
        let v = &format!("vec{rows}f");
        for operation in ["Add", "Subtract", "Multiply", "Divide"] {
            define(operation, v, "f32", v, call(operation, v, "a", &format!("{v}(b)")));
            define(operation, "f32", v, v, call(operation, v, &format!("{v}(a)"), "b"));
        }
        let term = |i| call("Multiply", "f32", &format!("a[{i}]"), &format!("b[{i}]"));
        define("Dot", v, v, "f32", sum("f32", rows, &term));
        for columns in 2..=4 {
            let (m, row) = (&format!("mat{columns}x{rows}f"), &format!("vec{columns}f"));
            let each = |ty: &str, column: &dyn Fn(u32) -> String| {
                format!("{ty}({})", (0..columns).map(column).collect::<Vec<_>>().join(", "))
            };
            for operation in ["Add", "Subtract"] {
                let column = |i| call(operation, v, &format!("a[{i}]"), &format!("b[{i}]"));
                define(operation, m, m, m, each(m, &column));
            }
            let scaled = |column: String, by: &str| call("Multiply", v, &column, &format!("{v}({by})"));
            define("Multiply", m, "f32", m, each(m, &|i| scaled(format!("a[{i}]"), "b")));
            define("Multiply", "f32", m, m, each(m, &|i| scaled(format!("b[{i}]"), "a")));
            define(
                "Multiply",
                m,
                row,
                v,
                sum(v, columns, &|i| scaled(format!("a[{i}]"), &format!("b[{i}]"))),
            );
            define("Multiply", v, m, row, each(row, &|i| call("Dot", v, "a", &format!("b[{i}]"))));
        }
    }
    let along = "skew_Multiply_vec3f_f32(skew_Subtract_vec3f_vec3f(b, a), t)";
    let mixed = call("Add", "vec3f", "a", along);
    text + &format!(
        "fn skew_Mix_vec3f_vec3f_f32(a: vec3f, b: vec3f, t: f32) -> vec3f {{ return {mixed}; }}\n"
    )
}

struct Rewriter<'a> {
    expressions: &'a mut Arena<Expression>,
    info: &'a FunctionInfo,
    types: &'a UniqueArena<Type>,
    operations: &'a HashMap<String, Handle<Function>>,
}

impl Rewriter<'_> {
    fn block(&mut self, block: &mut Block) {
        for (mut statement, span) in std::mem::take(block).span_into_iter() {
            match &mut statement {
                Statement::Emit(range) => {
                    range.clone().for_each(|handle| block.push(self.evaluation(handle), Span::UNDEFINED));
                    continue;
                }
                Statement::Block(inner) => self.block(inner),
                Statement::If { accept: a, reject: b, .. }
                | Statement::Loop { body: a, continuing: b, .. } => {
                    self.block(a);
                    self.block(b);
                }
                Statement::Switch { cases, .. } => {
                    cases.iter_mut().for_each(|case| self.block(&mut case.body))
                }
                _ => {}
            }
            block.push(statement, span);
        }
    }

    fn evaluation(&mut self, handle: Handle<Expression>) -> Statement {
        let Some((operation, arguments)) = self.inexact(handle) else {
            return Statement::Emit(Range::new_from_bounds(handle, handle));
        };
        let types: Vec<String> = arguments.iter().filter_map(|&argument| self.float_type(argument)).collect();
        let name = format!("skew_{operation}_{}", types.join("_"));
        let function = *self.operations.get(&name).unwrap_or_else(|| panic!("no error model for {name}"));
        self.expressions[handle] = Expression::CallResult(function);
        Statement::Call { function, arguments, result: Some(handle) }
    }

    /// The name and operands of an expression that rounds.
    fn inexact(&self, handle: Handle<Expression>) -> Option<(String, Vec<Handle<Expression>>)> {
        use MathFunction::{Abs, Clamp, Max, Min, Saturate, Sign, Transpose};
        self.float_type(handle)?;
        match self.expressions[handle] {
            Expression::Binary { op, left, right } => Some((format!("{op:?}"), vec![left, right])),
            Expression::Math { fun: Abs | Clamp | Max | Min | Saturate | Sign | Transpose, .. } => None,
            Expression::Math { fun, arg, arg1, arg2, .. } => {
                Some((format!("{fun:?}"), [Some(arg), arg1, arg2].into_iter().flatten().collect()))
            }
            _ => None,
        }
    }

    fn float_type(&self, handle: Handle<Expression>) -> Option<String> {
        let ty = self.info[handle].ty.inner_with(self.types);
        let name = match *ty {
            TypeInner::Scalar(_) => "f32".into(),
            TypeInner::Vector { size, .. } => format!("vec{}f", size as u8),
            TypeInner::Matrix { columns, rows, .. } => format!("mat{}x{}f", columns as u8, rows as u8),
            _ => return None,
        };
        (ty.scalar_kind() == Some(ScalarKind::Float)).then_some(name)
    }
}
