//! Which bodies touch which. A body here is a connected piece, or all the particles of one source.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};
use std::io::{self, Write};
use std::rc::Rc;

use wgccd::testkit::stage::Cast;
use wgccd::{Contact, Element, PairKind};

use super::html::{CLOSE_TABLE, Text, count, open_table};
use crate::output::pieces::Pieces;
use crate::output::words::counted;

/// A mesh that shatters makes new pairs in every step. Those beyond this many are counted together.
const PAIRS_KEPT: usize = 50_000;
const PAIRS_SHOWN: usize = 200;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Body {
    /// The place of its source, since two may have one name.
    source: usize,
    name: Rc<str>,
    part: Part,
}

/// Of a source.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Whole,
    /// By its lowest vertex.
    Piece(u32),
    Particles,
}

impl Body {
    pub fn html(&self) -> String {
        let part = match self.part {
            Part::Whole => String::new(),
            Part::Piece(vertex) => format!(", piece with vertex {vertex}"),
            Part::Particles => ", particles".to_owned(),
        };
        format!("<bdi>{}</bdi>{part}", Text(&self.name))
    }
}

/// The body of each vertex, for one topology.
pub struct Roster {
    pub pieces: Pieces,
    /// By a piece's lowest vertex.
    bodies: HashMap<u32, Body>,
}

/// What two bodies did in one step.
pub struct Meeting {
    pub bodies: [Body; 2],
    pub contacts: usize,
    /// A vertex of each.
    pub vertices: [u32; 2],
    time: f64,
}

impl Roster {
    /// `sources` has the first vertex and the name of each file or scene, ascending from 0.
    pub fn new(cast: &Cast, vertex_count: usize, sources: &[(u32, String)]) -> Self {
        let pieces = Pieces::new(cast, vertex_count);
        let mut parts = HashMap::new();
        for (_, element) in &cast.elements {
            let lowest = pieces.lowest(element.vertices()[0]);
            let part = parts.entry(lowest).or_insert(Part::Particles);
            if !matches!(element, Element::Point(_)) {
                *part = Part::Piece(lowest);
            }
        }
        let source_of = |vertex: u32| sources.partition_point(|&(first, _)| first <= vertex) - 1;
        let mut counts = vec![0; sources.len()];
        for (&lowest, _) in parts.iter().filter(|&(_, &part)| part != Part::Particles) {
            counts[source_of(lowest)] += 1;
        }
        let names: Vec<Rc<str>> = sources.iter().map(|(_, name)| name.as_str().into()).collect();
        let body = |(lowest, part): (u32, Part)| {
            let source = source_of(lowest);
            let part = if part != Part::Particles && counts[source] == 1 { Part::Whole } else { part };
            (lowest, Body { source, name: names[source].clone(), part })
        };
        Self { bodies: parts.into_iter().map(body).collect(), pieces }
    }

    /// Those with the most contacts come first.
    pub fn meetings(&self, contacts: &[Contact]) -> Vec<Meeting> {
        let plane = Body { source: usize::MAX, name: "a plane".into(), part: Part::Whole };
        let mut meetings = BTreeMap::new();
        for contact in contacts {
            let mut sides = [contact.vertices[0], contact.vertices[3]]
                .map(|vertex| (&self.bodies[&self.pieces.lowest(vertex)], vertex));
            if contact.kind == PairKind::VertexPlane {
                sides[1].0 = &plane;
            }
            sides.sort();
            let meeting = meetings.entry(sides.map(|(body, _)| body)).or_insert_with(|| Meeting {
                bodies: sides.map(|(body, _)| body.clone()),
                contacts: 0,
                vertices: sides.map(|(_, vertex)| vertex),
                time: contact.time,
            });
            meeting.contacts += 1;
            meeting.time = meeting.time.min(contact.time);
        }
        let mut meetings: Vec<_> = meetings.into_values().collect();
        meetings.sort_by_key(|meeting| Reverse(meeting.contacts));
        meetings
    }
}

struct History {
    contacts: usize,
    steps: usize,
    first: (usize, f64),
    last: usize,
}

/// What the bodies did over all steps.
#[derive(Default)]
pub struct Tally {
    pairs: BTreeMap<[Body; 2], History>,
    other_contacts: usize,
}

impl Tally {
    pub fn add(&mut self, step: usize, meetings: &[Meeting]) {
        for Meeting { bodies, contacts, time, .. } in meetings {
            if self.pairs.len() >= PAIRS_KEPT && !self.pairs.contains_key(bodies) {
                self.other_contacts += contacts;
                continue;
            }
            let fresh = History { contacts: 0, steps: 0, first: (step, *time), last: step };
            let history = self.pairs.entry(bodies.clone()).or_insert(fresh);
            (history.contacts, history.steps, history.last) =
                (history.contacts + contacts, history.steps + 1, step);
        }
    }

    pub fn write(&self, out: &mut dyn Write, has_counts: bool) -> io::Result<()> {
        if self.pairs.is_empty() {
            return writeln!(out, "<p>None.</p>");
        }
        if !has_counts {
            writeln!(
                out,
                r#"<p class="note">Only the first contact of each step was looked for, so others may touch too.</p>"#
            )?;
        }
        let mut pairs: Vec<_> = self.pairs.iter().collect();
        pairs.sort_by_key(|(_, history)| Reverse(history.contacts));
        let (shown, rest) = pairs.split_at(pairs.len().min(PAIRS_SHOWN));
        open_table(
            out,
            &["Body", "touches", "#Contacts", "#Steps", "#First step", "#at time", "#Last step"],
        )?;
        for ([a, b], History { contacts, steps, first: (first, time), last }) in shown {
            let other = if a == b { "<i>itself</i>".to_owned() } else { b.html() };
            write!(out, "<tr><td>{}<td>{other}", a.html())?;
            for cell in
                [count(*contacts), count(*steps), first.to_string(), format!("{time:?}"), last.to_string()]
            {
                write!(out, r#"<td class="n">{cell}"#)?;
            }
            writeln!(out)?;
        }
        writeln!(out, "{CLOSE_TABLE}")?;
        let others = self.other_contacts + rest.iter().map(|(_, history)| history.contacts).sum::<usize>();
        if others > 0 {
            writeln!(
                out,
                r#"<p class="note">Other pairs of bodies have {} in all.</p>"#,
                counted(others, "contact")
            )?;
        }
        Ok(())
    }
}
