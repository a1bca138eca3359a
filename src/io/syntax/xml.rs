//! As much of an XML tree as VTK's files need. It is flat, so that deep nesting cannot overflow the stack.

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::cursor::{cut_off, line_at};
use super::scalar::natural;
use super::text;
use crate::io::error::{Error, ErrorKind, Result, quote};

#[derive(Default)]
pub(crate) struct Tag<'a> {
    pub name: String,
    /// The runs of text directly inside the tag, each with its offset in the document.
    pub text: Vec<(usize, &'a str)>,
    attributes: Vec<(String, String)>,
    children: Vec<usize>,
    offset: usize,
}

pub(crate) struct Document<'a> {
    source: &'a str,
    /// The first stands for the document itself.
    tags: Vec<Tag<'a>>,
}

impl<'a> Tag<'a> {
    fn new(start: &BytesStart, offset: usize) -> std::result::Result<Self, quick_xml::Error> {
        let mut attributes = Vec::new();
        for attribute in start.attributes().with_checks(false) {
            let attribute = attribute?;
            let value = attribute
                .normalized_value(XmlVersion::Implicit1_0)
                .unwrap_or_else(|_| attribute.value.clone());
            attributes.push((attribute.key.0.to_owned(), value.into_owned()));
        }
        Ok(Self { name: start.name().0.to_owned(), attributes, offset, ..Self::default() })
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        self.attributes.iter().find(|(name, _)| name == key).map(|(_, value)| value.trim())
    }

    pub fn require(&self, key: &str) -> Result<&str> {
        self.get(key).ok_or_else(|| ErrorKind::Malformed.because(format!("<{}> has no `{key}`", self.name)))
    }

    pub fn count(&self, key: &str) -> Result<Option<usize>> {
        let parse = |value: &str| natural(text::integer(value.as_bytes())? as f64);
        self.get(key).map(parse).transpose().map_err(|error| error.within(key))
    }
}

impl<'a> Document<'a> {
    /// With `is_whole` false, `source` is only the start of a file and tags may be left open.
    pub fn parse(source: &'a str, is_whole: bool) -> Result<Self> {
        let source = source.trim_start_matches('\u{feff}');
        let mut document = Self { source, tags: vec![Tag::default()] };
        let mut open = Vec::new();
        let mut reader = Reader::from_str(source);
        loop {
            let offset = reader.buffer_position() as usize;
            let bad_xml = |error: quick_xml::Error| {
                let is_last = !source.get(offset..).is_some_and(|rest| rest.contains('>'));
                let error = if is_last {
                    cut_off()
                } else {
                    ErrorKind::Malformed.because(format!("bad XML: {}", error.to_string().escape_debug()))
                };
                Error { line: Some(line_at(source.as_bytes(), offset)), ..error }
            };
            let parent = open.last().copied().unwrap_or(0);
            let event = reader.read_event().map_err(bad_xml)?;
            match &event {
                Event::Start(start) | Event::Empty(start) => {
                    let index = document.tags.len();
                    document.tags.push(Tag::new(start, offset).map_err(bad_xml)?);
                    document.tags[parent].children.push(index);
                    open.extend(matches!(event, Event::Start(_)).then_some(index));
                }
                Event::End(_) => _ = open.pop(),
                Event::Text(_) => {
                    let run = source.get(offset..reader.buffer_position() as usize).unwrap_or_default();
                    if !run.trim_ascii_start().is_empty() {
                        document.tags[parent].text.push((offset, run));
                    }
                }
                Event::Eof if is_whole && parent != 0 => {
                    let tag = &document.tags[parent];
                    return Err(document
                        .locate(tag, cut_off().within(format_args!("{} is not closed", quote(&tag.name)))));
                }
                Event::Eof => return Ok(document),
                _ => {}
            }
        }
    }

    pub fn root(&self) -> Result<&Tag<'a>> {
        (self.children(&self.tags[0], "VTKFile").next())
            .ok_or_else(|| ErrorKind::Malformed.because("there is no <VTKFile>"))
    }

    pub fn children<'d>(&'d self, parent: &'d Tag, name: &'d str) -> impl Iterator<Item = &'d Tag<'a>> {
        self.all_children(parent).filter(move |tag| tag.name == name)
    }

    pub fn all_children<'d>(&'d self, parent: &'d Tag) -> impl DoubleEndedIterator<Item = &'d Tag<'a>> {
        parent.children.iter().map(|&child| &self.tags[child])
    }

    pub fn line_at(&self, offset: usize) -> usize {
        line_at(self.source.as_bytes(), offset)
    }

    /// Gives an error the line of `tag`, unless it has one.
    pub fn locate(&self, tag: &Tag, error: Error) -> Error {
        Error { line: error.line.or_else(|| Some(self.line_at(tag.offset))), ..error }
    }
}
