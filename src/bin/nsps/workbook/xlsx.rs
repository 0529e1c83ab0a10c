//! Reads the cells of an `.xlsx` or `.xlsm` file, with their formats, formulas, merges and declared tables.

use std::collections::HashMap;

use nsps::internal::sheet::entered;
use nsps::internal::{Address, copied};
use nsps::{Area, Cell, MarkKind, Value};
use once_cell::sync::Lazy;
use quick_xml::events::{BytesStart, Event};
use regex::{Captures, Regex};

use super::OTHER_TABS;
use super::intake::Intake;
use super::package::{Package, relations};
use super::styles::Styles;
use super::tabs::Tab;
use super::xml::{self, Archive, Xml};
use crate::Result;

/// How a file spells a character that XML cannot hold.
pub static ESCAPE: Lazy<Regex> = Lazy::new(|| Regex::new("_x([0-9A-Fa-f]{4})_").expect("a valid pattern"));

/// Where the next row and cell are, unless they say.
#[derive(Default)]
pub struct Cursor {
    next_row: u32,
    pub row: u32,
    next_column: u32,
}

impl Cursor {
    pub fn enter_row(&mut self, tag: &BytesStart) -> u32 {
        self.row = xml::number(tag, "r").map_or(self.next_row, |number| number.saturating_sub(1));
        (self.next_row, self.next_column) = (self.row.saturating_add(1), 0);
        self.row
    }

    /// Returns its column.
    pub fn enter_cell(&mut self, tag: &BytesStart) -> u32 {
        let column = xml::attribute(tag, "r")
            .and_then(|name| Address::parse(&name))
            .map_or(self.next_column, |address| address.column);
        self.next_column = column.saturating_add(1);
        column
    }
}

/// From `B2:D9`, or `B2`.
pub fn area(reference: &str) -> Option<Area> {
    let (first, last) = reference.split_once(':').unwrap_or((reference, reference));
    let (first, last) = (Address::parse(first)?, Address::parse(last)?);
    Some(Area::new(first.row..last.row + 1, first.column..last.column + 1))
}

fn unescaped(text: &str) -> String {
    let character = |found: &Captures| {
        u32::from_str_radix(&found[1], 16)
            .ok()
            .and_then(char::from_u32)
            .map_or_else(|| found[0].to_owned(), String::from)
    };
    if text.contains("_x") { ESCAPE.replace_all(text, character).into_owned() } else { text.into() }
}

/// The element whose text is being read.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Within {
    Nothing,
    Value,
    Formula,
    /// A guide to a text's pronunciation, which is no part of it.
    Phonetic,
}

impl Within {
    fn follow(&mut self, event: &Event) {
        *self = match (event, *self) {
            (Event::End(tag), _) if xml::local(tag.name().0) == "rPh" => Self::Nothing,
            (_, Self::Phonetic) => Self::Phonetic,
            (Event::Start(tag), _) => match xml::name(tag) {
                "v" | "t" => Self::Value,
                "f" => Self::Formula,
                "rPh" => Self::Phonetic,
                _ => Self::Nothing,
            },
            (Event::End(_), _) => Self::Nothing,
            (_, same) => same,
        };
    }
}

fn shared_strings(archive: &mut Archive, package: &Package, intake: &mut Intake) -> Result<Vec<Box<str>>> {
    let (mut strings, mut text, mut within) = (Vec::new(), String::new(), Within::Nothing);
    let Some(mut xml) = package.part("sharedStrings").map(|part| Xml::open(archive, part)).transpose()?.flatten()
    else {
        return Ok(strings);
    };
    while let Some((event, depth)) = xml.next()? {
        within.follow(&event);
        if within == Within::Value {
            xml::gather(&mut text, &event)?;
        } else if depth == 1 && matches!(event, Event::End(_)) {
            intake.spend(0, (text.len() + size_of::<Box<str>>()) as u64)?;
            strings.push(unescaped(&std::mem::take(&mut text)).into());
        }
    }
    Ok(strings)
}

/// A cell while it is being read.
#[derive(Default)]
struct Pending {
    column: u32,
    style: u32,
    kind: String,
    text: String,
    formula: Option<String>,
    /// The number of the formula that it shares with other cells.
    shared: Option<u32>,
}

struct Reader<'a> {
    strings: &'a [Box<str>],
    styles: &'a Styles,
    is_1904: bool,
    /// Each shared formula, with the row and the column that it is written for.
    shared: HashMap<u32, (String, u32, u32)>,
}

impl Reader<'_> {
    fn read(&mut self, mut xml: Xml, tab: &mut Tab, intake: &mut Intake) -> Result<()> {
        let (mut cursor, mut pending, mut within) = (Cursor::default(), Pending::default(), Within::Nothing);
        let mut is_in_data = false;
        while let Some((event, depth)) = xml.next()? {
            within.follow(&event);
            match &event {
                Event::Start(tag) => match xml::name(tag) {
                    name if depth == 1 => is_in_data = name == "sheetData",
                    "c" => {
                        let (style, kind) =
                            (xml::number(tag, "s").unwrap_or(0), xml::attribute(tag, "t").unwrap_or_default().into());
                        pending = Pending { column: cursor.enter_cell(tag), style, kind, ..Pending::default() };
                    }
                    "f" => (pending.formula, pending.shared) = (Some(String::new()), xml::number(tag, "si")),
                    "row" if is_in_data => {
                        let row = cursor.enter_row(tag);
                        if xml::is_on(tag, "hidden") {
                            intake.mark(
                                MarkKind::Hidden,
                                Area { top: row, bottom: row.saturating_add(1), ..Area::ALL },
                                "",
                            )?;
                        }
                    }
                    "mergeCell" => {
                        let merged = xml::attribute(tag, "ref").and_then(|reference| area(&reference));
                        merged.map(|merged| intake.mark(MarkKind::Merged, merged, "")).transpose()?;
                    }
                    "selection" => {
                        tab.active_column =
                            xml::attribute(tag, "activeCell").and_then(|name| Some(Address::parse(&name)?.column))
                    }
                    _ => {}
                },
                Event::End(tag) if is_in_data && xml::local(tag.name().0) == "c" => {
                    self.cell(cursor.row, std::mem::take(&mut pending))?.map(|cell| intake.add(cell)).transpose()?;
                }
                _ if is_in_data && within == Within::Value => xml::gather(&mut pending.text, &event)?,
                _ if is_in_data && within == Within::Formula => {
                    xml::gather(pending.formula.get_or_insert_default(), &event)?
                }
                _ => {}
            }
        }
        intake.flush()
    }

    /// `None` for one that has only a style.
    fn cell(
        &mut self,
        row: u32,
        Pending { column, style, kind, text, formula, shared }: Pending,
    ) -> Result<Option<Cell<'static>>> {
        let damaged = || format!("the cell in row {}, column {} is damaged", row + 1, column + 1);
        let value = match (kind.as_str(), text.trim()) {
            ("str" | "inlineStr", _) => Value::Text(unescaped(&text).into()),
            (_, "") if formula.is_none() => return Ok(None),
            (_, "") => Value::Uncomputed,
            ("s", number) => Value::Text(
                number.parse().ok().and_then(|at: usize| self.strings.get(at)).ok_or_else(damaged)?.to_string().into(),
            ),
            ("b", truth) => Value::Boolean(truth == "1" || truth == "true"),
            ("e", error) => Value::Error(error.to_owned().into()),
            ("d", moment) => entered(&moment.trim_end_matches('Z').replace('T', " "), self.is_1904).0,
            (_, number) => match number.parse::<f64>() {
                Ok(number) if number.is_finite() => Value::Number(number),
                Ok(_) => Value::Error("#NUM!".into()),
                Err(_) => Value::Text(text.clone().into()),
            },
        };
        let formula = formula.map(|formula| format!("={}", self.whole_formula(formula, shared, row, column)));
        let cell = Cell::new(row, column, value).with_format(self.styles.format(style).to_owned());
        Ok(Some(cell.with_formula(formula.unwrap_or_default())))
    }

    /// A sheet reads only a formula's ranges, so one without any need not be copied out.
    fn whole_formula(&mut self, formula: String, shared: Option<u32>, row: u32, column: u32) -> String {
        match shared {
            Some(number) if formula.is_empty() => self.shared.get(&number).map_or(formula, |(first, top, left)| {
                copied(first, i64::from(row) - i64::from(*top), i64::from(column) - i64::from(*left))
            }),
            Some(number) if formula.contains(':') => {
                self.shared.entry(number).insert_entry((formula, row, column)).get().0.clone()
            }
            _ => formula,
        }
    }
}

fn mark_tables(archive: &mut Archive, part: &str, intake: &mut Intake) -> Result<()> {
    for relation in relations(archive, part)?.iter().filter(|relation| relation.kind == "table") {
        let Some(xml) = Xml::open(archive, &relation.part)? else { continue };
        xml.each_tag(|tag, depth| {
            let Some(whole) = xml::attribute(tag, "ref").and_then(|reference| area(&reference)).filter(|_| depth == 0)
            else {
                return Ok(());
            };
            let top = whole.top.saturating_add(xml::number(tag, "headerRowCount").unwrap_or(1));
            let bottom = whole.bottom.saturating_sub(xml::number(tag, "totalsRowCount").unwrap_or(0));
            intake.mark(
                MarkKind::Table,
                Area { top, bottom, ..whole },
                &xml::attribute(tag, "displayName").unwrap_or_default(),
            )?;
            intake.mark(MarkKind::Header, Area { bottom: top, ..whole }, "")?;
            intake.mark(MarkKind::Skipped, Area { top: bottom, ..whole }, "")
        })?;
    }
    Ok(())
}

/// Of very many sheets, the `wanted` or the active one is among those that are read.
pub fn read(archive: &mut Archive, package: &Package, wanted: Option<&str>, intake: &mut Intake) -> Result<Vec<Tab>> {
    let (strings, styles) = (shared_strings(archive, package, intake)?, Styles::read(archive, package)?);
    let mut tabs = Vec::new();
    for (tab, part) in &package.tabs {
        let mut tab = tab.clone();
        if tabs.len() < OTHER_TABS || wanted.map_or(tab.is_active, |wanted| tab.is_named(wanted)) {
            let mut reader =
                Reader { strings: &strings, styles: &styles, is_1904: package.is_1904, shared: HashMap::new() };
            intake.begin(&tab.name);
            let read = Xml::needed(archive, part).and_then(|xml| reader.read(xml, &mut tab, intake));
            read.and_then(|()| mark_tables(archive, part, intake))
                .map_err(|error| format!("sheet {:?}: {error}", tab.name))?;
        }
        tabs.push(tab);
    }
    Ok(tabs)
}
