//! Assembles a kernel's WGSL from the files in `shaders/`.
//!
//! | directive | meaning |
//! |---|---|
//! | `#include name` | that file, once |
//! | `#if FLAG`, `#if !FLAG`, `#else`, `#end` | by the flags of [`Config`] |
//! | `#unroll i N` … `#end` | a block for each constant `i` below `N` |
//! | `#bind var<…> name: type;` | the next binding, which the host fills by name |
//! | `#table name`, `#table_mut name` | an array of `vec4u`, with `name(i)` or `store_name(i, v)` |

use std::collections::{HashMap, HashSet};
use std::fmt::Write;

use super::{Config, Kernel};
use crate::layout::{SAFE_SHARE, SHARED, TABLE_WIDTH};

macro_rules! files {
    ($($name:literal)*) => { &[$(($name, include_str!(concat!("../../shaders/", $name, ".wgsl")))),*] };
}

const FILES: &[(&str, &str)] = files!(
    "advance" "assign" "bodies" "bounds" "buckets" "carry" "cells" "cones" "contour" "cross" "cull" "descend"
    "describe" "dual" "each" "elementary" "enclose" "exclusions" "filters" "finish" "frame" "front" "gather"
    "hits" "invert" "keep" "leaves" "link" "loosen" "mark" "marks" "nearest" "order" "orphans" "overlap"
    "params" "points" "polygon" "publish" "refit" "report" "results" "rooms" "rounding" "scan" "sift"
    "solids" "tests"
);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binding {
    Uniform,
    Buffer { writable: bool },
    Image { writable: bool },
}

pub struct Source {
    pub text: String,
    pub bindings: Vec<(&'static str, Binding)>,
}

impl Source {
    pub fn new(kernel: Kernel, config: &Config) -> Self {
        let mut assembler = Assembler {
            source: Self { text: String::new(), bindings: Vec::new() },
            flags: config.flags().into_iter().collect(),
            numbers: SHARED.iter().copied().chain(config.numbers()).collect(),
            included: HashSet::new(),
        };
        assembler.include(kernel.name());
        // Only the constants in use are declared, so that like configurations give the same text.
        let text = &assembler.source.text;
        let used: HashSet<&str> = text.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
        let numbers = assembler.numbers.iter().map(|(name, value)| (*name, format!("{value}u")));
        let flags = assembler.flags.iter().map(|(name, value)| (name.as_str(), value.to_string()));
        let constants = numbers.chain(flags).chain([("SAFE_SHARE", format!("{SAFE_SHARE}f"))]);
        let mut lines: Vec<String> = constants
            .filter(|(name, _)| used.contains(name))
            .map(|(name, value)| format!("const {name} = {value};\n"))
            .collect();
        lines.sort();
        Self { text: lines.concat() + text, bindings: assembler.source.bindings }
    }
}

struct Assembler {
    source: Source,
    flags: HashMap<String, bool>,
    numbers: HashMap<&'static str, u32>,
    included: HashSet<&'static str>,
}

impl Assembler {
    fn include(&mut self, name: &'static str) {
        if self.included.insert(name) {
            let (_, text) = FILES.iter().find(|(file, _)| *file == name).expect("every shader is listed");
            let code = text.lines().map(|line| line.split("//").next().unwrap_or(line));
            self.expand(&code.filter(|line| !line.trim().is_empty()).collect::<Vec<_>>());
        }
    }

    fn expand(&mut self, mut lines: &[&'static str]) {
        while let Some((&line, rest)) = lines.split_first() {
            lines = rest;
            match line.split_once(' ') {
                Some(("#include", name)) => self.include(name),
                Some(("#bind", declaration)) => self.bind(declaration),
                Some(("#table", name)) => self.table(name, false),
                Some(("#table_mut", name)) => self.table(name, true),
                Some(("#if", condition)) => {
                    let (then, otherwise) = take_block(&mut lines);
                    let holds = self.flags[condition.trim_start_matches('!')] != condition.starts_with('!');
                    self.expand(if holds { then } else { otherwise });
                }
                Some(("#unroll", header)) => {
                    let (name, count) = header.split_once(' ').expect("a name and a count");
                    let (body, _) = take_block(&mut lines);
                    for index in 0..count.parse().unwrap_or_else(|_| self.numbers[count]) {
                        self.emit(format_args!("{{ const {name} = {index}u;"));
                        self.expand(body);
                        self.emit(format_args!("}}"));
                    }
                }
                _ => self.emit(format_args!("{line}")),
            }
        }
    }

    fn emit(&mut self, line: std::fmt::Arguments) {
        writeln!(self.source.text, "{line}").expect("a string takes any text");
    }

    fn declare(&mut self, name: &'static str, binding: Binding, declaration: &str) {
        let index = self.source.bindings.len();
        self.source.bindings.push((name, binding));
        self.emit(format_args!("@group(0) @binding({index}) {declaration}"));
    }

    fn bind(&mut self, declaration: &'static str) {
        let (space, rest) = declaration.split_once("> ").expect("an address space");
        let binding = match space {
            "var<uniform" => Binding::Uniform,
            _ => Binding::Buffer { writable: space.ends_with("read_write") },
        };
        self.declare(rest.split(':').next().unwrap_or(rest), binding, declaration);
    }

    /// Software adapters load from a storage image about four times as fast as from a buffer.
    fn table(&mut self, name: &'static str, writable: bool) {
        let (load, store);
        if self.flags["IMAGES"] {
            let access = if writable { "write" } else { "read" };
            let declaration = format!("var {name}_table: texture_storage_2d<rgba32uint, {access}>;");
            self.declare(name, Binding::Image { writable }, &declaration);
            let texel = format!("{name}_table, vec2(i % {TABLE_WIDTH}u, i / {TABLE_WIDTH}u)");
            (load, store) = (format!("textureLoad({texel})"), format!("textureStore({texel}, value)"));
        } else {
            let access = if writable { "read_write" } else { "read" };
            let declaration = format!("var<storage, {access}> {name}_table: array<vec4u>;");
            self.declare(name, Binding::Buffer { writable }, &declaration);
            (load, store) = (format!("{name}_table[i]"), format!("{name}_table[i] = value"));
        }
        if writable {
            self.emit(format_args!("fn store_{name}(i: u32, value: vec4u) {{ {store}; }}"));
        } else {
            self.emit(format_args!("fn {name}(i: u32) -> vec4u {{ return {load}; }}"));
        }
    }
}

/// Takes the lines up to the matching `#end`, split at its `#else`.
fn take_block<'a>(lines: &mut &'a [&'static str]) -> (&'a [&'static str], &'a [&'static str]) {
    let (all, mut depth, mut middle) = (*lines, 0, None);
    for (index, line) in all.iter().enumerate() {
        match line.split(' ').next() {
            Some("#if" | "#unroll") => depth += 1,
            Some("#else") if depth == 0 => middle = Some(index),
            Some("#end") if depth == 0 => {
                *lines = &all[index + 1..];
                return middle
                    .map_or((&all[..index], &[]), |middle| (&all[..middle], &all[middle + 1..index]));
            }
            Some("#end") => depth -= 1,
            _ => {}
        }
    }
    unreachable!("every block in the shaders has its #end")
}
