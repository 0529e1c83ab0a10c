//! The number formats of an `.xlsx` file's styles, and further styles that differ from its own only in those.

use std::collections::BTreeMap;
use std::io::Write;

use quick_xml::Writer;
use quick_xml::events::{BytesEnd, BytesStart, Event};

use super::package::Package;
use super::xml::{self, Archive, Xml};
use crate::Result;

/// Excel itself stops at about 65,000 styles, and at formats of 255 characters.
const MAX_STYLES: usize = 1 << 20;
const MAX_FORMAT_BYTES: usize = 1024;
const FIRST_CUSTOM_FORMAT: u32 = 164;

#[derive(Default)]
pub struct Styles {
    /// The formats that the file spells out, by their numbers.
    formats: BTreeMap<u32, String>,
    /// The number of each style's format.
    styles: Vec<u32>,
    /// Each further style's original and format, and the further formats.
    derived: Vec<(u32, u32)>,
    new_formats: Vec<u32>,
}

/// Those that a file names by a number alone. Some are shown otherwise in other countries, but hold the same.
fn built_in(number: u32) -> &'static str {
    match number {
        1 => "0",
        2 => "0.00",
        3 | 37 | 38 | 41 => "#,##0",
        4 | 39 | 40 | 43 => "#,##0.00",
        5 | 6 | 42 => "$#,##0",
        7 | 8 | 44 => "$#,##0.00",
        9 => "0%",
        10 => "0.00%",
        11 | 48 => "0.00E+00",
        12 => "# ?/?",
        13 => "# ??/??",
        14 => "m/d/yyyy",
        15 => "d-mmm-yy",
        16 => "d-mmm",
        17 => "mmm-yy",
        18 => "h:mm AM/PM",
        19 => "h:mm:ss AM/PM",
        20 | 32 => "h:mm",
        21 | 33 => "h:mm:ss",
        22 => "m/d/yyyy h:mm",
        27..=31 | 34..=36 | 50..=58 => "yyyy/m/d",
        45 => "mm:ss",
        46 => "[h]:mm:ss",
        47 => "mm:ss.0",
        49 => "@",
        _ => "",
    }
}

impl Styles {
    pub fn read(archive: &mut Archive, package: &Package) -> Result<Self> {
        let (mut styles, mut list) = (Self::default(), String::new());
        let Some(xml) = package.part("styles").map(|part| Xml::open(archive, part)).transpose()?.flatten() else {
            return Ok(styles);
        };
        xml.each_tag(|tag, depth| {
            let number = xml::number(tag, "numFmtId").unwrap_or(0);
            match (list.as_str(), xml::name(tag)) {
                (_, name) if depth == 1 => list = name.into(),
                _ if styles.styles.len() + styles.formats.len() == MAX_STYLES => {
                    return Err(format!("it has more styles than the limit of {MAX_STYLES}").into());
                }
                ("numFmts", "numFmt") => {
                    let code = xml::attribute(tag, "formatCode")
                        .filter(|code| code.len() <= MAX_FORMAT_BYTES && !code.eq_ignore_ascii_case("general"));
                    styles.formats.insert(number, code.unwrap_or_default().into());
                }
                ("cellXfs", "xf") => styles.styles.push(number),
                _ => {}
            }
            Ok(())
        })?;
        Ok(styles)
    }

    fn code(&self, number: u32) -> &str {
        self.formats.get(&number).map_or(built_in(number), String::as_str)
    }

    /// That of one of the file's own styles. The general format is empty.
    pub fn format(&self, style: u32) -> &str {
        self.styles.get(style as usize).map_or("", |&number| self.code(number))
    }

    /// A style that is one of the file's own but for its format. `model` is one whose format is preferred, if it is that one.
    pub fn under(&mut self, style: u32, code: &str, model: Option<u32>) -> u32 {
        if self.format(style) == code || style as usize >= self.styles.len() {
            return style;
        }
        let of_the_model = model.and_then(|model| self.styles.get(model as usize));
        let known = of_the_model.into_iter().chain(&[0]).chain(&self.new_formats).chain(&self.styles);
        let number = known.copied().find(|&number| self.code(number) == code).unwrap_or_else(|| {
            let number = self.formats.keys().last().map_or(0, |last| last.saturating_add(1)).max(FIRST_CUSTOM_FORMAT);
            self.formats.insert(number, code.into());
            self.new_formats.push(number);
            number
        });
        let place = self.derived.iter().position(|other| *other == (style, number)).unwrap_or_else(|| {
            self.derived.push((style, number));
            self.derived.len() - 1
        });
        (self.styles.len() + place) as u32
    }

    pub fn is_changed(&self) -> bool {
        !self.derived.is_empty()
    }

    /// Copies the part, with the further formats and styles at the ends of their lists.
    pub fn rewrite(&self, mut xml: Xml, out: impl Write) -> Result<()> {
        let mut out = Writer::new(out);
        let (mut is_in_styles, mut lacks_formats) = (false, !self.new_formats.is_empty());
        let (mut originals, mut count) = (BTreeMap::<u32, Vec<Event>>::new(), 0);
        while let Some((mut event, depth)) = xml.next()? {
            match &event {
                Event::Start(tag) if depth == 1 => {
                    let sibling = |name: &str| tag.name().0.replace(xml::name(tag), name);
                    let counted = |count: usize| Event::Start(xml::with(tag, &[("count", Some(&count.to_string()))]));
                    is_in_styles = xml::name(tag) == "cellXfs";
                    if std::mem::take(&mut lacks_formats) && xml::name(tag) != "numFmts" {
                        out.write_event(Event::Start(BytesStart::new(sibling("numFmts"))))?;
                        self.write_new_formats(&mut out, &sibling("numFmt"))?;
                        out.write_event(Event::End(BytesEnd::new(sibling("numFmts"))))?;
                    }
                    match xml::name(tag) {
                        "numFmts" => event = counted(self.formats.len()),
                        "cellXfs" => event = counted(self.styles.len() + self.derived.len()),
                        _ => {}
                    }
                }
                Event::End(tag) if depth == 1 && is_in_styles => {
                    self.write_derived(&mut out, &originals).map(|()| is_in_styles = false)?
                }
                Event::End(tag) if depth == 1 && xml::local(tag.name().0) == "numFmts" => {
                    self.write_new_formats(&mut out, tag.name().0.trim_end_matches('s'))?;
                }
                _ if is_in_styles => {
                    if self.derived.iter().any(|(original, _)| *original == count) {
                        originals.entry(count).or_default().push(event.clone().into_owned());
                    }
                    count += u32::from(depth == 2 && matches!(event, Event::End(_)));
                }
                _ => {}
            }
            out.write_event(event)?;
        }
        Ok(())
    }

    fn write_new_formats(&self, out: &mut Writer<impl Write>, name: &str) -> Result<()> {
        for &number in &self.new_formats {
            let attributes = [("numFmtId", Some(&*number.to_string())), ("formatCode", Some(self.code(number)))];
            out.write_event(Event::Empty(xml::with(&BytesStart::new(name), &attributes)))?;
        }
        Ok(())
    }

    fn write_derived(&self, out: &mut Writer<impl Write>, originals: &BTreeMap<u32, Vec<Event>>) -> Result<()> {
        for (original, number) in &self.derived {
            for event in originals.get(original).into_iter().flatten() {
                out.write_event(match event {
                    Event::Start(tag) if xml::name(tag) == "xf" => Event::Start(xml::with(
                        tag,
                        &[("numFmtId", Some(&number.to_string())), ("applyNumberFormat", Some("1"))],
                    )),
                    other => other.borrow(),
                })?;
            }
        }
        Ok(())
    }
}
