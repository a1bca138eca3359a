//! Assembles a kernel's WGSL from the files in `shaders/`. Each line ends in a comment that says
//! where it came from, so any compiler's error names the file and line to edit.
//!
//! | directive | meaning |
//! |---|---|
//! | `#include folder/name` | that part, once |
//! | `#if FLAG`, `#if !FLAG`, `#else`, `#end` | by the flags of [`Config`] |
//! | `#unroll i N` … `#end` | a block for each constant `i` below `N` |
//! | `#bind var<…> name: type;` | the next binding, which the host fills by its [`Slot`] |
//! | `#table name`, `#table_mut name` | an array of `vec4u`, with `name(i)` or `store_name(i, v)` |

use std::collections::{HashMap, HashSet};
use std::fmt::{Arguments, Write};

use super::config::Config;
use super::kernel::{File, PARTS};
use super::store::Slot;
use crate::layout::{SHARED, TABLE_WIDTH};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Uniform,
    Buffer { writable: bool },
    Image { writable: bool },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Binding {
    pub slot: Slot,
    pub access: Access,
}

#[derive(Default)]
pub struct Source {
    pub text: String,
    pub bindings: Vec<Binding>,
}

/// A fault in a directive, which starts with its file and line.
type Assembled<T = ()> = Result<T, String>;

impl Source {
    pub fn new(file: File, config: &Config) -> Assembled<Self> {
        let mut assembler = Assembler {
            source: Self::default(),
            flags: config.flags().into_iter().collect(),
            numbers: SHARED.iter().copied().chain(config.numbers()).collect(),
            included: HashSet::new(),
        };
        assembler.include(file)?;
        // Only the constants in use are declared, so that like configurations give the same text.
        let text = &assembler.source.text;
        let used: HashSet<&str> = text.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
        let numbers = assembler.numbers.iter().map(|(name, value)| (*name, format!("{value}u")));
        let flags = assembler.flags.iter().map(|(name, value)| (name.as_str(), value.to_string()));
        let mut lines: Vec<String> = numbers
            .chain(flags)
            .filter(|(name, _)| used.contains(name))
            .map(|(name, value)| format!("const {name} = {value};\n"))
            .collect();
        lines.sort();
        Ok(Self { text: lines.concat() + text, bindings: assembler.source.bindings })
    }
}

/// A line of a file, without its comment.
#[derive(Clone, Copy)]
struct Line {
    code: &'static str,
    path: &'static str,
    number: usize,
}

impl Line {
    fn origin(self) -> String {
        format!("shaders/{}.wgsl:{}", self.path, self.number)
    }

    fn require<T>(self, value: Option<T>, fault: &str) -> Assembled<T> {
        value.ok_or_else(|| format!("{}: `{}` {fault}", self.origin(), self.code))
    }
}

struct Assembler {
    source: Source,
    flags: HashMap<String, bool>,
    numbers: HashMap<&'static str, u32>,
    included: HashSet<&'static str>,
}

impl Assembler {
    fn include(&mut self, (path, text): File) -> Assembled {
        if !self.included.insert(path) {
            return Ok(());
        }
        let line = |(text, number): (&'static str, usize)| Line {
            code: text.split("//").next().unwrap_or(text).trim_end(),
            path,
            number,
        };
        self.expand(&text.lines().zip(1..).map(line).filter(|line| !line.code.is_empty()).collect::<Vec<_>>())
    }

    fn expand(&mut self, mut lines: &[Line]) -> Assembled {
        while let Some((&line, rest)) = lines.split_first() {
            lines = rest;
            match line.code.split_once(' ') {
                Some(("#include", path)) => {
                    let part = PARTS.iter().find(|part| part.0 == path);
                    self.include(*line.require(part, "names no part listed in src/pipeline/kernel.rs")?)?;
                }
                Some(("#bind", declaration)) => self.bind(line, declaration)?,
                Some(("#table", name)) => self.table(line, name, false)?,
                Some(("#table_mut", name)) => self.table(line, name, true)?,
                Some(("#if", condition)) => {
                    let (then, otherwise) = line.require(take_block(&mut lines), "has no #end")?;
                    let flag = self.flags.get(condition.trim_start_matches('!'));
                    let holds =
                        *line.require(flag, "names no flag of `Config`")? != condition.starts_with('!');
                    self.expand(if holds { then } else { otherwise })?;
                }
                Some(("#unroll", header)) => {
                    let (name, count) = line.require(header.split_once(' '), "needs a name and a count")?;
                    let count = count.parse().ok().or(self.numbers.get(count).copied());
                    let (body, _) = line.require(take_block(&mut lines), "has no #end")?;
                    for index in 0..line.require(count, "has a count that is no known constant")? {
                        self.emit(line, format_args!("{{ const {name} = {index}u;"));
                        self.expand(body)?;
                        self.emit(line, format_args!("}}"));
                    }
                }
                _ => self.emit(line, format_args!("{}", line.code)),
            }
        }
        Ok(())
    }

    fn emit(&mut self, line: Line, code: Arguments) {
        writeln!(self.source.text, "{code} // {}", line.origin()).expect("a string takes any text");
    }

    fn declare(&mut self, line: Line, name: &str, access: Access, declaration: &str) -> Assembled {
        let slot = line.require(Slot::named(name), "names nothing in src/pipeline/store.rs")?;
        let index = self.source.bindings.len();
        self.source.bindings.push(Binding { slot, access });
        self.emit(line, format_args!("@group(0) @binding({index}) {declaration}"));
        Ok(())
    }

    fn bind(&mut self, line: Line, declaration: &str) -> Assembled {
        let (space, rest) = line.require(declaration.split_once("> "), "has no address space")?;
        let access = match space {
            "var<uniform" => Access::Uniform,
            _ => Access::Buffer { writable: space.ends_with("read_write") },
        };
        self.declare(line, rest.split(':').next().unwrap_or(rest), access, declaration)
    }

    /// Software adapters load from a storage image about four times as fast as from a buffer.
    fn table(&mut self, line: Line, name: &str, writable: bool) -> Assembled {
        let (load, store);
        if self.flags["IMAGES"] {
            let access = if writable { "write" } else { "read" };
            let declaration = format!("var {name}_table: texture_storage_2d<rgba32uint, {access}>;");
            self.declare(line, name, Access::Image { writable }, &declaration)?;
            let texel = format!("{name}_table, vec2(i % {TABLE_WIDTH}u, i / {TABLE_WIDTH}u)");
            (load, store) = (format!("textureLoad({texel})"), format!("textureStore({texel}, value)"));
        } else {
            let access = if writable { "read_write" } else { "read" };
            let declaration = format!("var<storage, {access}> {name}_table: array<vec4u>;");
            self.declare(line, name, Access::Buffer { writable }, &declaration)?;
            (load, store) = (format!("{name}_table[i]"), format!("{name}_table[i] = value"));
        }
        if writable {
            self.emit(line, format_args!("fn store_{name}(i: u32, value: vec4u) {{ {store}; }}"));
        } else {
            self.emit(line, format_args!("fn {name}(i: u32) -> vec4u {{ return {load}; }}"));
        }
        Ok(())
    }
}

/// Takes the lines up to the matching `#end`, split at its `#else`.
fn take_block<'a>(lines: &mut &'a [Line]) -> Option<(&'a [Line], &'a [Line])> {
    let (all, mut depth, mut middle) = (*lines, 0, None);
    for (index, line) in all.iter().enumerate() {
        match line.code.split(' ').next() {
            Some("#if" | "#unroll") => depth += 1,
            Some("#else") if depth == 0 => middle = Some(index),
            Some("#end") if depth == 0 => {
                *lines = &all[index + 1..];
                let halves = |middle| (&all[..middle], &all[middle + 1..index]);
                return Some(middle.map_or((&all[..index], &[]), halves));
            }
            Some("#end") => depth -= 1,
            _ => {}
        }
    }
    None
}
