//! The parts of a zipped workbook, read as XML in little memory whatever they unpack to.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};

use quick_xml::XmlVersion;
use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};

use crate::Result;

/// One tag or one stretch of text.
const MAX_EVENT_BYTES: usize = 8 << 20;
/// As the library has it.
const MAX_CELL_BYTES: usize = 256 << 10;
const MAX_DEPTH: usize = 256;

pub type Archive = zip::ZipArchive<BufReader<File>>;

/// Fails once more than it has room for has been read.
struct Metered<R> {
    inner: R,
    room: usize,
}

impl<R: BufRead> Read for Metered<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.inner.read(buffer)
    }
}

impl<R: BufRead> BufRead for Metered<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.room == 0 {
            return Err(io::Error::other(format!(
                "a cell or a tag is longer than the limit of {MAX_EVENT_BYTES} bytes"
            )));
        }
        self.inner.fill_buf()
    }

    fn consume(&mut self, count: usize) {
        self.room = self.room.saturating_sub(count);
        self.inner.consume(count);
    }
}

pub struct Xml<'a> {
    reader: quick_xml::Reader<Metered<BufReader<Box<dyn Read + 'a>>>>,
    buffer: Vec<u8>,
    depth: usize,
}

/// Parts are found in any case.
pub fn find(archive: &Archive, part: &str) -> Option<usize> {
    let is_it = |index: &usize| matches!(archive.name_for_index(*index), Some(Ok(name)) if name.replace('\\', "/").eq_ignore_ascii_case(part));
    archive.index_for_name(part).or_else(|| (0..archive.len()).find(is_it))
}

impl<'a> Xml<'a> {
    /// `None` if the archive lacks the part.
    pub fn open(archive: &'a mut Archive, part: &str) -> Result<Option<Self>> {
        let Some(index) = find(archive, part) else { return Ok(None) };
        let unpacked: Box<dyn Read> = Box::new(archive.by_index(index)?);
        let mut reader = quick_xml::Reader::from_reader(Metered { inner: BufReader::new(unpacked), room: 0 });
        reader.config_mut().expand_empty_elements = true;
        Ok(Some(Self { reader, buffer: Vec::new(), depth: 0 }))
    }

    pub fn needed(archive: &'a mut Archive, part: &str) -> Result<Self> {
        Self::open(archive, part)?.ok_or_else(|| format!("it lacks its part {part:?}").into())
    }

    /// The next event, with the number of elements around it. Every start has an end.
    pub fn next(&mut self) -> Result<Option<(Event<'_>, usize)>> {
        self.buffer.clear();
        self.reader.get_mut().room = MAX_EVENT_BYTES;
        let event = self.reader.read_event_into(&mut self.buffer)?;
        match event {
            Event::Eof if self.depth == 0 => return Ok(None),
            Event::Eof => return Err("it is cut short".into()),
            Event::Start(_) if self.depth == MAX_DEPTH => {
                return Err(format!("it nests deeper than the limit of {MAX_DEPTH}").into());
            }
            Event::Start(_) => self.depth += 1,
            Event::End(_) => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
        let depth = self.depth - usize::from(matches!(event, Event::Start(_)));
        Ok(Some((event, depth)))
    }

    /// Passes on each element's start.
    pub fn each_tag(mut self, mut take: impl FnMut(&BytesStart, usize) -> Result<()>) -> Result<()> {
        while let Some((event, depth)) = self.next()? {
            if let Event::Start(tag) = event {
                take(&tag, depth)?;
            }
        }
        Ok(())
    }
}

/// A name without its prefix.
pub fn local(name: &str) -> &str {
    name.rsplit(':').next().unwrap_or(name)
}

pub fn name<'a>(tag: &'a BytesStart) -> &'a str {
    local(tag.name().0)
}

/// By its whole name, or by its name without a prefix.
pub fn attribute<'a>(tag: &'a BytesStart, name: &str) -> Option<Cow<'a, str>> {
    let mut attributes = tag.attributes();
    let found =
        attributes.with_checks(false).flatten().find(|found| found.key.0 == name || local(found.key.0) == name)?;
    found.normalized_value(XmlVersion::Explicit1_0).ok()
}

pub fn number(tag: &BytesStart, name: &str) -> Option<u32> {
    attribute(tag, name)?.trim().parse().ok()
}

pub fn is_on(tag: &BytesStart, name: &str) -> bool {
    attribute(tag, name).is_some_and(|value| value == "1" || value == "true")
}

/// The tag with these attributes in the place of any of their names. One without a value is taken away.
pub fn with(tag: &BytesStart, changes: &[(&str, Option<&str>)]) -> BytesStart<'static> {
    let mut content = tag.name().0.to_owned();
    for kept in tag.attributes().flatten().filter(|kept| changes.iter().all(|(name, _)| *name != kept.key.0)) {
        content += &format!(" {}=\"{}\"", kept.key.0, kept.value.replace('"', "&quot;"));
    }
    for (name, value) in changes.iter().filter_map(|(name, value)| Some((name, (*value)?))) {
        content += &format!(" {name}=\"{}\"", quick_xml::escape::escape(value));
    }
    BytesStart::from_content(content, tag.name().0.len())
}

pub fn append(text: &mut String, more: &str) -> Result<()> {
    if text.len() + more.len() > MAX_CELL_BYTES {
        return Err(format!("a cell is longer than the limit of {MAX_CELL_BYTES} bytes").into());
    }
    text.push_str(more);
    Ok(())
}

/// Appends the event's text, if it has any.
pub fn gather(text: &mut String, event: &Event) -> Result<()> {
    match event {
        Event::Text(more) => append(text, &more.xml10_content()),
        Event::CData(more) => append(text, &more.xml10_content()),
        Event::GeneralRef(entity) => match entity.resolve_char_ref()? {
            Some(character) => append(text, character.encode_utf8(&mut [0; 4])),
            None => append(text, resolve_predefined_entity(entity).ok_or("it has an entity that is not XML's own")?),
        },
        _ => Ok(()),
    }
}
