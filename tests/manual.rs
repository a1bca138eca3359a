//! The manual's snippets compile and its links lead somewhere. Its Rust snippets are the doctests of
//! `src/manual.rs`; this sees to it that none escapes them. Its Python snippets are run by
//! `bindings/python/tests/test_manual.py`.

use std::fs;
use std::path::{Path, PathBuf};

use naga::valid::{Capabilities, ValidationFlags, Validator};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
/// Any other label, such as `rust,ignore`, `rs` or none, could keep a snippet from being compiled.
const LABELS: [&str; 10] =
    ["rust", "rust,no_run", "python", "c", "cpp", "cmake", "wgsl", "sh", "toml", "text"];

struct Snippet {
    line: usize,
    label: String,
    code: String,
}

struct Page {
    /// From the root, with forward slashes.
    name: String,
    snippets: Vec<Snippet>,
    /// The lines outside the snippets.
    prose: Vec<String>,
}

impl Page {
    fn read(name: &str) -> Self {
        let text = fs::read_to_string(Path::new(ROOT).join(name)).unwrap();
        let (mut snippets, mut prose) = (Vec::new(), Vec::new());
        let mut lines = text.lines().zip(1..);
        while let Some((text, line)) = lines.next() {
            match ["```", "~~~"].into_iter().find(|fence| text.trim_start().starts_with(fence)) {
                Some(fence) => {
                    let inside = lines.by_ref().map(|(text, _)| text).take_while(|text| text.trim() != fence);
                    let code = inside.flat_map(|text| [text, "\n"]).collect();
                    snippets.push(Snippet { line, label: text.trim()[fence.len()..].into(), code });
                }
                None => prose.push(text.into()),
            }
        }
        Self { name: name.into(), snippets, prose }
    }

    fn snippets_in(&self, language: &str) -> impl Iterator<Item = &Snippet> {
        self.snippets.iter().filter(move |snippet| snippet.label.starts_with(language))
    }

    /// The anchors that GitHub gives the headings.
    fn anchors(&self) -> impl Iterator<Item = String> {
        self.prose.iter().filter(|line| line.starts_with('#')).map(|line| {
            let title = line.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
            title.chars().filter(|&c| c.is_alphanumeric() || "-_".contains(c)).collect()
        })
    }

    /// The relative targets of links, link definitions and images.
    fn links(&self) -> Vec<String> {
        let mut links = Vec::new();
        for line in &self.prose {
            let outside_code: String = line.split('`').step_by(2).collect();
            for (open, close) in [("](", ')'), ("]: ", ' '), ("src=\"", '"'), ("href=\"", '"')] {
                let targets = outside_code.split(open).skip(1).filter_map(|rest| rest.split(close).next());
                links.extend(targets.filter(|target| !target.contains("://")).map(String::from));
            }
        }
        links
    }
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

/// The Markdown files in the root, and at any depth under `docs/`.
fn pages() -> Vec<Page> {
    let mut paths = entries(Path::new(ROOT));
    paths.retain(|path| path.is_file() || path.ends_with("docs"));
    let mut pages = Vec::new();
    while let Some(path) = paths.pop() {
        if path.is_dir() {
            paths.extend(entries(&path));
        } else if path.extension().is_some_and(|extension| extension == "md") {
            pages.push(Page::read(&path.strip_prefix(ROOT).unwrap().to_string_lossy().replace('\\', "/")));
        }
    }
    pages
}

#[test]
fn every_snippet_has_a_known_label() {
    for page in pages() {
        for Snippet { line, label, .. } in &page.snippets {
            assert!(LABELS.contains(&label.as_str()), "{}:{line}: `{label}` is not in {LABELS:?}", page.name);
        }
    }
}

#[test]
fn every_page_with_rust_is_a_doctest() {
    let list = include_str!("../src/manual.rs");
    for page in pages().iter().filter(|page| page.snippets_in("rust").next().is_some()) {
        let entry = format!("#[doc = include_str!(\"../{}\")]", page.name);
        assert!(list.lines().any(|line| line == entry), "src/manual.rs lacks {entry}");
    }
}

#[test]
fn wgsl_snippets_compile() {
    let mut compiled = 0;
    for page in pages() {
        for snippet in page.snippets_in("wgsl") {
            let place = format!("{}:{}", page.name, snippet.line);
            let source = [wgccd::RESULTS_WGSL, &snippet.code].concat();
            let module = naga::front::wgsl::parse_str(&source)
                .unwrap_or_else(|error| panic!("{place}: {}", error.emit_to_string(&source)));
            Validator::new(ValidationFlags::all(), Capabilities::default())
                .validate(&module)
                .unwrap_or_else(|error| panic!("{place}: {}", error.emit_to_string(&source)));
            compiled += 1;
        }
    }
    assert!(compiled > 0, "found no WGSL snippet");
}

#[test]
fn links_lead_somewhere() {
    let mut broken = Vec::new();
    for page in pages() {
        for link in page.links() {
            let (file, anchor) = link.split_once('#').unwrap_or((&link, ""));
            let here = Path::new(&page.name);
            let target = if file.is_empty() { here.into() } else { here.with_file_name(file) };
            let has_anchor = || Page::read(&target.to_string_lossy()).anchors().any(|found| found == anchor);
            if !(Path::new(ROOT).join(&target).exists() && (anchor.is_empty() || has_anchor())) {
                broken.push(format!("{}: {link}", page.name));
            }
        }
    }
    assert!(broken.is_empty(), "broken links: {broken:#?}");
}

/// Only the whole program runs, so the parts that the tutorial explains must be that program's.
#[test]
fn the_tutorial_ends_with_the_functions_that_it_built() {
    let tutorial = Page::read("docs/tutorial.md");
    let snippets: Vec<_> = tutorial.snippets_in("rust").collect();
    let (program, parts) = snippets.split_last().unwrap();
    assert_eq!(program.label, "rust", "the whole program must run");
    for part in parts {
        let functions = part.code.split("fn main()").next().unwrap();
        assert!(program.code.contains(functions), "docs/tutorial.md:{}: not in the whole program", part.line);
    }
}

/// A constructor takes every field in order, so a released struct can gain none.
#[test]
fn released_wgsl_structs_keep_their_constructors() {
    let user = "fn build() -> u32 {
        let summary = WgccdSummary(array(0u, 0u, 0u), 0u, 0u, 0f, 0u, 0u);
        let contact = WgccdContact(vec4u(), vec4f(), vec3f(), 0f, vec2u(), 0f, 0u, 0u);
        let inversion = WgccdInversion(0u, 0f);
        return wgccd_apex(WgccdCrossing(vec3u(), 0u, vec2u(), vec2u(), 0f, 0u, 0u));
    }";
    let module = naga::front::wgsl::parse_str(&[wgccd::RESULTS_WGSL, user].concat()).unwrap();
    Validator::new(ValidationFlags::all(), Capabilities::default()).validate(&module).unwrap();
}
