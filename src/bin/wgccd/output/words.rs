//! Numbers, features and tables as a person reads them.

use wgccd::{Contact, Feature, PairKind};

/// A whole number with its thousands set apart.
pub fn grouped(number: u64) -> String {
    let digits = number.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// "1 contact", "1,024 contacts".
pub fn counted(number: usize, noun: &str) -> String {
    let noun = match noun {
        _ if number == 1 => noun.to_owned(),
        _ if noun.ends_with("vertex") => noun.replace("vertex", "vertices"),
        _ => format!("{noun}s"),
    };
    format!("{} {noun}", grouped(number as u64))
}

/// "edge 3 7".
pub fn name(feature: Feature) -> String {
    match feature {
        Feature::Vertex(vertex) => format!("vertex {vertex}"),
        Feature::Edge([a, b]) => format!("edge {a} {b}"),
        Feature::Face([a, b, c]) => format!("face {a} {b} {c}"),
    }
}

/// Both sides of a pair.
pub fn sides(pair: &Contact) -> String {
    let [first, second] = pair.features().map(name);
    format!("{first} and {}", if pair.kind == PairKind::VertexPlane { "a plane" } else { &second })
}

/// A Markdown table whose first row is its heading. All columns but the first are set to the right.
pub fn table(rows: &[Vec<String>]) -> String {
    let width =
        |column: usize| rows.iter().filter_map(|row| row.get(column)).map(String::len).fold(3, usize::max);
    let widths: Vec<_> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    let line = |cell: &dyn Fn(usize, usize) -> String| {
        let cells: Vec<_> = widths.iter().enumerate().map(|(column, &width)| cell(column, width)).collect();
        format!("| {} |", cells.join(" | "))
    };
    let mut lines = Vec::new();
    for row in rows {
        lines.push(line(&|column, width| {
            let text = row.get(column).map_or("", String::as_str);
            if column == 0 { format!("{text:width$}") } else { format!("{text:>width$}") }
        }));
        if lines.len() == 1 {
            lines.push(line(&|column, width| "-".repeat(width - 1) + if column == 0 { "-" } else { ":" }));
        }
    }
    lines.join("\n")
}
