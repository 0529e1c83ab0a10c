//! Reads the cells of an `.ods` file. It holds each cell's look beside its value, and a number's format is told from that.

use nsps::internal::sheet::entered;
use nsps::{Area, Cell, MarkKind, Value};
use quick_xml::events::{BytesStart, Event};

use super::OTHER_TABS;
use super::intake::Intake;
use super::tabs::Tab;
use super::xml::{self, Archive, Xml};
use crate::Result;

pub const CONTENT: &str = "content.xml";
const MOST_PLACES: usize = 10;

/// A cell, which may stand several times in its row.
struct Repeated {
    cell: Cell<'static>,
    times: u32,
}

#[derive(Default)]
struct Reader {
    tabs: Vec<Tab>,
    /// The style that is being read, and those that hide a sheet.
    style: String,
    hiding: Vec<String>,
    row: u32,
    rows: u32,
    column: u32,
    cells: Vec<Repeated>,
    /// The tag of the cell that is being read with its depth, its text so far, and its paragraphs.
    tag: Option<(BytesStart<'static>, usize)>,
    text: String,
    paragraphs: usize,
    is_in_a_paragraph: bool,
}

/// The places and the zeros in front with which `shown` shows a number. General, unless those say more than its digits.
fn format_of(number: f64, shown: &str, kind: &str) -> String {
    let digits = |text: &str| text.matches(|c: char| c.is_ascii_digit()).collect::<String>();
    let (number, mark) = if kind == "percentage" { (100.0 * number, "%") } else { (number, "") };
    let shown = digits(shown);
    match (0..=MOST_PLACES).find(|&places| digits(&format!("{number:.places$}")) == shown) {
        Some(0) if kind != "float" => format!("0{mark}"),
        Some(places @ 1..) if kind != "float" || shown != digits(&number.to_string()) => {
            format!("0.{}{mark}", "0".repeat(places))
        }
        None if shown.starts_with('0') && shown.len() <= 2 * MOST_PLACES && shown.parse() == Ok(number) => {
            "0".repeat(shown.len())
        }
        _ => String::new(),
    }
}

/// From `PT09H30M00S`, which is a time of day or a length of time.
fn time_text(period: &str) -> Option<String> {
    let (sign, period) = period.strip_prefix('-').map_or(("", period), |rest| ("-", rest));
    let parts: Vec<&str> = period.strip_prefix("PT")?.split(['H', 'M', 'S']).take(3).collect();
    Some(format!("{sign}{}", parts.join(":")))
}

fn cell_of(tag: &BytesStart, text: String) -> Cell<'static> {
    let attribute = |name: &str| xml::attribute(tag, name).unwrap_or_default();
    let (kind, formula) = (attribute("value-type"), attribute("formula"));
    let (value, format) = match (&*kind, attribute("value").parse::<f64>()) {
        _ if attribute("calcext:value-type") == "error" => (Value::Error(text.into()), String::new()),
        ("float" | "percentage" | "currency", Ok(number)) if number.is_finite() => {
            (Value::Number(number), format_of(number, &text, &kind))
        }
        ("date", _) => entered(&attribute("date-value").trim_end_matches("T00:00:00").replace('T', " "), false),
        ("time", _) => entered(&time_text(&attribute("time-value")).unwrap_or(text), false),
        ("boolean", _) => (Value::Boolean(attribute("boolean-value") == "true"), String::new()),
        ("", _) if text.is_empty() => (Value::Empty, String::new()),
        _ => (Value::Text(xml::attribute(tag, "string-value").map_or(text, String::from).into()), String::new()),
    };
    // "of:=SUM([.B2:.B5])" is "=SUM(B2:B5)".
    let formula = formula
        .split_once(':')
        .map_or(&*formula, |(_, rest)| rest)
        .replace("[.", "")
        .replace(":.", ":")
        .replace(']', "");
    Cell::new(0, 0, value).with_format(format).with_formula(formula)
}

impl Reader {
    fn start(&mut self, tag: &BytesStart, depth: usize, intake: &mut Intake) -> Result<()> {
        let times = |name: &str| xml::number(tag, name).unwrap_or(1);
        match (xml::name(tag), &self.tag) {
            ("p", Some((_, cell))) if depth == cell + 1 => {
                xml::append(&mut self.text, if self.paragraphs > 0 { "\n" } else { "" })?;
                (self.paragraphs, self.is_in_a_paragraph) = (self.paragraphs + 1, true);
            }
            ("s", _) if self.is_in_a_paragraph => (0..times("c")).try_for_each(|_| xml::append(&mut self.text, " "))?,
            ("tab", _) if self.is_in_a_paragraph => xml::append(&mut self.text, "\t")?,
            ("line-break", _) if self.is_in_a_paragraph => xml::append(&mut self.text, "\n")?,
            (_, Some(_)) => {}
            ("style", _) => self.style = xml::attribute(tag, "name").unwrap_or_default().into(),
            ("table-properties", _) if xml::attribute(tag, "display").is_some_and(|shown| shown == "false") => {
                intake.spend(1, self.style.len() as u64)?;
                self.hiding.push(self.style.clone());
            }
            ("table", _) => {
                let is_hidden = xml::attribute(tag, "style-name")
                    .is_some_and(|style| self.hiding.iter().any(|other| *other == style));
                let name = xml::attribute(tag, "name").unwrap_or_default().into_owned();
                intake.spend(1, (name.len() + size_of::<Tab>()) as u64)?;
                intake.begin(&name);
                self.tabs.push(Tab { name, is_hidden, ..Tab::default() });
                self.row = 0;
            }
            ("table-row", _) => {
                (self.rows, self.column) = (times("number-rows-repeated"), 0);
                if xml::attribute(tag, "visibility").is_some_and(|visibility| visibility != "visible") {
                    intake.mark(
                        MarkKind::Hidden,
                        Area { top: self.row, bottom: self.row.saturating_add(self.rows), ..Area::ALL },
                        "",
                    )?;
                }
            }
            ("table-cell" | "covered-table-cell", _) => {
                let (rows, columns) = (times("number-rows-spanned"), times("number-columns-spanned"));
                if rows > 1 || columns > 1 {
                    let merged = Area::new(
                        self.row..self.row.saturating_add(rows),
                        self.column..self.column.saturating_add(columns),
                    );
                    intake.mark(MarkKind::Merged, merged, "")?;
                }
                (self.tag, self.paragraphs) = (Some((tag.to_owned(), depth)), 0);
            }
            _ => {}
        }
        Ok(())
    }

    fn end(&mut self, name: &str, depth: usize, intake: &mut Intake) -> Result<()> {
        if let Some((tag, _)) = self.tag.take_if(|(_, cell)| *cell == depth) {
            let text = std::mem::take(&mut self.text);
            let (bytes, times) = (text.len() + tag.len(), xml::number(&tag, "number-columns-repeated").unwrap_or(1));
            let mut cell = cell_of(&tag, text);
            (cell.column, self.column) = (self.column, self.column.saturating_add(times));
            if (cell.value != Value::Empty || !cell.formula.is_empty()) && self.tabs.len() <= OTHER_TABS + 1 {
                let count = u64::from(times) * u64::from(self.rows);
                intake.spend(
                    count,
                    count.saturating_mul(if matches!(cell.value, Value::Text(_)) { bytes as u64 } else { 0 }),
                )?;
                self.cells.push(Repeated { cell, times });
            }
        } else if let Some((_, cell)) = self.tag {
            self.is_in_a_paragraph &= depth > cell + 1;
        } else if name == "table-row" {
            let rows = self.row..self.row.saturating_add(self.rows);
            self.row = rows.end;
            for row in rows.take_while(|_| !self.cells.is_empty()) {
                for (first, column) in self
                    .cells
                    .iter()
                    .flat_map(|own| (own.cell.column..).take(own.times as usize).map(|column| (&own.cell, column)))
                {
                    let mut cell = first.clone();
                    (cell.row, cell.column) = (row, column);
                    intake.add_counted(cell)?;
                }
            }
            self.cells.clear();
        } else if name == "table" {
            intake.flush()?;
        }
        Ok(())
    }
}

fn active_table(archive: &mut Archive) -> Result<String> {
    let (mut name, mut is_in_it) = (String::new(), false);
    let Some(mut xml) = Xml::open(archive, "settings.xml")? else { return Ok(name) };
    while let Some((event, _)) = xml.next()? {
        match &event {
            Event::Start(tag) => {
                is_in_it = name.is_empty() && xml::attribute(tag, "name").is_some_and(|own| own == "ActiveTable")
            }
            Event::End(_) => is_in_it = false,
            _ if is_in_it => xml::gather(&mut name, &event)?,
            _ => {}
        }
    }
    Ok(name)
}

pub fn read(archive: &mut Archive, intake: &mut Intake) -> Result<Vec<Tab>> {
    let (active, mut reader) = (active_table(archive)?, Reader::default());
    let mut xml = Xml::needed(archive, CONTENT)?;
    while let Some((event, depth)) = xml.next()? {
        match &event {
            Event::Start(tag) => reader.start(tag, depth, intake)?,
            Event::End(tag) => reader.end(xml::local(tag.name().0), depth, intake)?,
            _ if reader.is_in_a_paragraph => xml::gather(&mut reader.text, &event)?,
            _ => {}
        }
    }
    reader.tabs.iter_mut().for_each(|tab| tab.is_active = tab.name == active);
    Ok(reader.tabs)
}
