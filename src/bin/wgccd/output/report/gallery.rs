//! Pictures of the worst steps, and of the first that goes wrong.

use std::cmp::Reverse;
use std::io::{self, Write};

use anyhow::Result;
use base64::prelude::BASE64_STANDARD;
use base64::write::EncoderWriter;
use glam::DVec3;
use wgccd::testkit::stage::Stage;

use super::Entry;
use super::bodies::{Meeting, Roster};
use super::html::{Text, count};
use crate::output::picture::{Axis, Picture};

/// Besides the first.
const WORST: usize = 5;
const MEETINGS_NAMED: usize = 3;

/// The worse of two steps is the greater: by contacts, then inversions, then the earlier time and step.
type Rank = (usize, usize, Reverse<u64>, Reverse<usize>);

struct Exhibit {
    rank: Rank,
    number: usize,
    caption: String,
    /// Drawn at the end, since most are pushed out before then.
    picture: Picture,
}

#[derive(Default)]
pub struct Gallery {
    first: Option<Exhibit>,
    /// Of the later ones, the worst first.
    worst: Vec<Exhibit>,
}

impl Gallery {
    pub fn is_empty(&self) -> bool {
        self.first.is_none()
    }

    pub fn offer(
        &mut self,
        entry: &Entry,
        stage: &Stage,
        roster: &Roster,
        meetings: &[Meeting],
    ) -> Result<()> {
        let time = entry.first_time().unwrap_or(1.0).abs().to_bits();
        let rank = (entry.pairs().len(), entry.inverted.len(), Reverse(time), Reverse(entry.number));
        let place = self.worst.partition_point(|other| other.rank > rank);
        if place >= WORST {
            return Ok(());
        }
        let mut marks: Vec<_> = entry.pairs().iter().map(|contact| entry.poses.place(contact, 1.0)).collect();
        for inversion in entry.inverted {
            let (_, solid) = stage.scene.element(inversion.element)?;
            let corners = solid.vertices().iter().map(|&vertex| entry.poses.at(vertex, 1.0));
            marks.push(corners.sum::<DVec3>() / solid.vertices().len() as f64);
        }
        let picture = Picture::new(stage.cast()?, entry.poses, marks);
        let exhibit =
            Exhibit { rank, number: entry.number, caption: caption(entry, roster, meetings), picture };
        if self.first.is_none() {
            self.first = Some(exhibit);
        } else {
            self.worst.insert(place, exhibit);
            self.worst.truncate(WORST);
        }
        Ok(())
    }

    pub fn write(&self, out: &mut dyn Write, up: Axis) -> io::Result<()> {
        let mut exhibits: Vec<_> = self.first.iter().chain(&self.worst).collect();
        exhibits.sort_by_key(|exhibit| Reverse(exhibit.rank));
        writeln!(out, r#"<div class="gallery">"#)?;
        for (place, Exhibit { number, caption, picture, .. }) in exhibits.iter().enumerate() {
            let is_first = self.first.as_ref().is_some_and(|first| first.number == *number);
            write!(out, r##"<figure id="picture-{number}"><a href="#picture-{number}">"##)?;
            write!(out, r#"<img alt="The scene at the end of step {number}" src="data:image/png;base64,"#)?;
            let mut encoder = EncoderWriter::new(&mut *out, &BASE64_STANDARD);
            picture.draw(up).write_png(&mut encoder)?;
            encoder.finish()?;
            drop(encoder);
            write!(out, r#""></a><figcaption><b>Step {number}</b>"#)?;
            for (_, tag) in
                [(place == 0, "worst"), (is_first, "first")].iter().filter(|tag| tag.0 && exhibits.len() > 1)
            {
                write!(out, r#" <span class="tag">{tag}</span>"#)?;
            }
            writeln!(out, "{caption}</figcaption></figure>")?;
        }
        writeln!(out, "</div>")
    }
}

fn caption(entry: &Entry, roster: &Roster, meetings: &[Meeting]) -> String {
    let mut caption =
        format!(r#"<p>{}</p><p class="note"><bdi>{}</bdi></p>"#, Text(&entry.line), Text(entry.origin));
    for Meeting { bodies, contacts, vertices, .. } in meetings.iter().take(MEETINGS_NAMED) {
        let [first, second] = [0, 1].map(|side| {
            let [r, g, b] = (255.0 * roster.pieces.colour(vertices[side])).to_array().map(|part| part as u8);
            format!(
                r#"<span class="swatch" style="background:rgb({r},{g},{b})"></span>{}"#,
                bodies[side].html()
            )
        });
        let place = if bodies[0] == bodies[1] {
            format!("within {first}")
        } else {
            format!("between {first} and {second}")
        };
        caption += &format!(r#"<p class="note"><b>{}</b> {place}</p>"#, count(*contacts));
    }
    caption
}
