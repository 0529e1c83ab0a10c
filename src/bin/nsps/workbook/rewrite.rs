//! Writes an `.xlsx` or `.xlsm` file back with some cells changed. Every other part is copied as it is, but for the styles that
//! those cells need, and a request to compute the formulas again on opening.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};

use nsps::internal::name_of;
use nsps::{Area, Cell, Value};
use quick_xml::Writer;
use quick_xml::escape::escape;
use quick_xml::events::{BytesEnd, BytesStart, Event};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::Book;
use super::styles::Styles;
use super::xlsx::{Cursor, ESCAPE, area};
use super::xml::{self, Xml};
use crate::Result;

/// In UTF-16 units, as Excel counts them.
const LONGEST_TEXT: usize = 32_767;
/// What follows `calcPr` in a workbook's main part.
const AFTER_CALCULATION: [&str; 9] = [
    "oleSize",
    "customWorkbookViews",
    "pivotCaches",
    "smartTagPr",
    "smartTagTypes",
    "webPublishing",
    "fileRecoveryPr",
    "webPublishObjects",
    "extLst",
];

/// Copies a worksheet, and puts the cells in as their places go by.
struct Inserter<'a, W: Write> {
    out: Writer<W>,
    /// Those that are still to be written, row by row.
    cells: &'a [Cell<'a>],
    styles: &'a mut Styles,
    /// What the file's names of elements begin with.
    prefix: String,
    first_data_row: u32,
    /// For each column that is written to, the style of its latest cell that holds something. A new cell takes it.
    models: BTreeMap<u32, Option<u32>>,
}

/// A text as a cell holds it.
fn spelled(text: &str) -> String {
    let spell = |c: char| match c {
        '\t' | '\n' => c.to_string(),
        ..' ' | '\u{fffe}' | '\u{ffff}' => format!("_x{:04X}_", u32::from(c)),
        _ => c.to_string(),
    };
    escape(ESCAPE.replace_all(text, "_x005F$0").chars().map(spell).collect::<String>()).into_owned()
}

impl<W: Write> Inserter<'_, W> {
    fn copy(&mut self, mut xml: Xml) -> Result<()> {
        let (mut cursor, mut is_in_data, mut is_replaced) = (Cursor::default(), false, false);
        // The column and the style of the cell that is being copied.
        let mut current = (0, 0);
        while let Some((mut event, depth)) = xml.next()? {
            match &event {
                Event::Start(tag) if is_replaced && xml::name(tag) == "f" => {
                    return Err(
                        format!("{} holds a formula, which would be lost", name_of(cursor.row, current.0)).into()
                    );
                }
                _ if is_replaced => {
                    is_replaced = !(depth == 3 && matches!(event, Event::End(_)));
                    continue;
                }
                Event::Start(tag) if depth == 1 => {
                    is_in_data = xml::name(tag) == "sheetData";
                    self.prefix = tag.name().0.strip_suffix(xml::name(tag)).unwrap_or_default().into();
                    if xml::name(tag) == "dimension" {
                        event = Event::Start(self.widened(tag));
                    }
                }
                Event::Start(tag) if is_in_data && depth == 2 => {
                    let row = cursor.enter_row(tag);
                    self.write_rows_before(row)?;
                    event = Event::Start(xml::with(
                        tag,
                        &[("r", Some(&(u64::from(row) + 1).to_string())), ("spans", None)],
                    ));
                }
                Event::Start(tag) if is_in_data && depth == 3 => {
                    let is_a_cell = xml::name(tag) == "c";
                    current =
                        (if is_a_cell { cursor.enter_cell(tag) } else { u32::MAX }, xml::number(tag, "s").unwrap_or(0));
                    self.write_cells_before(cursor.row, current.0)?;
                    is_replaced =
                        self.cells.first().is_some_and(|next| (next.row, next.column) == (cursor.row, current.0));
                    if is_replaced {
                        self.write_next(Some(current.1))?;
                        continue;
                    }
                }
                Event::Start(_) if is_in_data && depth == 4 && cursor.row >= self.first_data_row => {
                    self.models.entry(current.0).and_modify(|model| *model = model.or(Some(current.1)));
                }
                Event::End(_) if is_in_data && depth == 2 => self.write_cells_before(cursor.row, u32::MAX)?,
                Event::End(_) if is_in_data && depth == 1 => self.write_rows_before(u32::MAX)?,
                _ => {}
            }
            self.out.write_event(event)?;
        }
        if self.cells.is_empty() { Ok(self.out.get_mut().flush()?) } else { Err("its rows are out of order".into()) }
    }

    fn widened(&self, tag: &BytesStart) -> BytesStart<'static> {
        let Some(mut used) = xml::attribute(tag, "ref").and_then(|reference| area(&reference)) else {
            return tag.to_owned();
        };
        for cell in self.cells {
            used = Area::new(
                used.top.min(cell.row)..used.bottom.max(cell.row + 1),
                used.left.min(cell.column)..used.right.max(cell.column + 1),
            );
        }
        xml::with(tag, &[("ref", Some(&used.to_string()))])
    }

    /// The rows that the file lacks.
    fn write_rows_before(&mut self, end: u32) -> Result<()> {
        while let Some(row) = self.cells.first().map(|next| next.row).filter(|&row| row < end) {
            let name = format!("{}row", self.prefix);
            self.out.write_event(Event::Start(xml::with(
                &BytesStart::new(&name),
                &[("r", Some(&(row + 1).to_string()))],
            )))?;
            self.write_cells_before(row, u32::MAX)?;
            self.out.write_event(Event::End(BytesEnd::new(name)))?;
        }
        Ok(())
    }

    /// The cells that a row lacks.
    fn write_cells_before(&mut self, row: u32, end: u32) -> Result<()> {
        while self.cells.first().is_some_and(|next| next.row == row && next.column < end) {
            self.write_next(None)?;
        }
        Ok(())
    }

    /// A cell keeps the style that it has, but for the format of a number.
    fn write_next(&mut self, held: Option<u32>) -> Result<()> {
        let (cell, p) = (&self.cells[0], &self.prefix);
        self.cells = &self.cells[1..];
        let model = self.models[&cell.column];
        let mut style = held.or(model).unwrap_or(0);
        if matches!(cell.value, Value::Number(_) | Value::Date(_)) {
            style = self.styles.under(style, &cell.format, model);
        }
        let (kind, content) = match &cell.value {
            Value::Text(text) if text.encode_utf16().count() > LONGEST_TEXT => {
                return Err(format!(
                    "{} would be longer than a cell's {LONGEST_TEXT} characters",
                    name_of(cell.row, cell.column)
                )
                .into());
            }
            Value::Text(text) if !cell.formula.is_empty() => ("str", format!("<{p}v>{}</{p}v>", spelled(text))),
            Value::Text(text) if !text.is_empty() => {
                ("inlineStr", format!("<{p}is><{p}t xml:space=\"preserve\">{}</{p}t></{p}is>", spelled(text)))
            }
            Value::Number(number) | Value::Date(number) => ("n", format!("<{p}v>{number}</{p}v>")),
            Value::Boolean(truth) => ("b", format!("<{p}v>{}</{p}v>", u8::from(*truth))),
            Value::Error(error) => ("e", format!("<{p}v>{}</{p}v>", spelled(error))),
            _ => ("n", String::new()),
        };
        let name = name_of(cell.row, cell.column);
        let formula = match cell.formula.strip_prefix("{=").and_then(|array| array.strip_suffix('}')) {
            Some(array) => format!("<{p}f t=\"array\" ref=\"{name}\">{}</{p}f>", spelled(array)),
            None => cell
                .formula
                .strip_prefix('=')
                .map(|plain| format!("<{p}f>{}</{p}f>", spelled(plain)))
                .unwrap_or_default(),
        };
        Ok(write!(self.out.get_mut(), "<{p}c r=\"{name}\" s=\"{style}\" t=\"{kind}\">{formula}{content}</{p}c>")?)
    }
}

/// Copies the main part, and has it ask for every formula to be computed on opening.
fn ask_to_compute(mut xml: Xml, out: impl Write) -> Result<()> {
    const REQUEST: [(&str, Option<&str>); 1] = [("fullCalcOnLoad", Some("1"))];
    let (mut out, mut is_asked) = (Writer::new(out), false);
    while let Some((mut event, depth)) = xml.next()? {
        let successor = match &event {
            Event::Start(tag) if depth == 1 && xml::name(tag) == "calcPr" => {
                (event, is_asked) = (Event::Start(xml::with(tag, &REQUEST)), true);
                None
            }
            Event::Start(tag) if depth == 1 && AFTER_CALCULATION.contains(&xml::name(tag)) => Some(tag.name().0),
            Event::End(tag) if depth == 0 => Some(tag.name().0),
            _ => None,
        };
        if let Some(successor) = successor.filter(|_| !is_asked) {
            let name = successor.replace(xml::local(successor), "calcPr");
            out.write_event(Event::Empty(xml::with(&BytesStart::new(name), &REQUEST)))?;
            is_asked = true;
        }
        out.write_event(event)?;
    }
    Ok(())
}

/// Returns a temporary file. The `cells` are for the book's own sheet, row by row.
pub fn rewritten(book: &mut Book, cells: &[Cell], first_data_row: u32) -> Result<File> {
    let (archive, package) = (&mut book.archive, book.package.as_ref().ok_or("it is no .xlsx file")?);
    let (part, mut styles) = (&package.tabs[book.own].1, Styles::read(archive, package)?);
    let mut worksheet = tempfile::tempfile()?;
    let models = cells.iter().map(|cell| (cell.column, None)).collect();
    let out = Writer::new(BufWriter::new(&mut worksheet));
    Inserter { out, cells, styles: &mut styles, prefix: String::new(), first_data_row, models }
        .copy(Xml::needed(archive, part)?)?;
    let is_large = worksheet.stream_position()? >= u64::from(u32::MAX);
    worksheet.rewind()?;

    let styles_part = package.part("styles").filter(|_| styles.is_changed()).unwrap_or_default();
    let [own, main, restyled] = [part, &package.main, styles_part].map(|part| xml::find(archive, part));
    let mut zip = ZipWriter::new(BufWriter::new(tempfile::tempfile()?));
    for index in 0..archive.len() {
        if ![own, main, restyled].contains(&Some(index)) {
            zip.raw_copy_file(archive.by_index_raw(index)?)?;
            continue;
        }
        let name = archive.name_for_index(index).transpose()?.unwrap_or_default().into_owned();
        zip.start_file(name, SimpleFileOptions::default().large_file(is_large))?;
        let mut out = BufWriter::new(&mut zip);
        match Some(index) {
            index if index == own => io::copy(&mut worksheet, &mut out).map(drop)?,
            index if index == main => ask_to_compute(Xml::needed(archive, &package.main)?, &mut out)?,
            _ => styles.rewrite(Xml::needed(archive, styles_part)?, &mut out)?,
        }
        out.flush()?;
    }
    let mut file = zip.finish()?.into_inner()?;
    file.rewind()?;
    Ok(file)
}
