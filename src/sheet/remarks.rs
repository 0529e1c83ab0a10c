//! Writes the notes on a new column.

use super::cell::Area;
use super::column::NewColumn;
use super::marks::MarkKind;
use super::notes::{Note, NoteKind};
use super::object::Sheet;
use super::outcome::{Outcome, Rule, Source};
use super::page::Kind;
use crate::api::doubts::{Doubt, Reason};
use crate::budget::{Budget, Cancel};
use crate::error::Result;
use crate::lang::words::short;
use crate::run::Machine;
use crate::text::address;

/// Writes those of one column.
struct Remarker<'a> {
    sheet: &'a Sheet,
    own: &'a NewColumn,
    outcome: &'a Outcome,
    notes: Vec<Note>,
}

impl Sheet {
    /// What a person may want to know of a new column: unread and uncomputed cells, suspected slips and rejections, and then up
    /// to `most` rows with errors and as many that are worth checking, the most doubtful first. With those, it reads every row.
    pub fn notes(&self, column: u32, most: usize, cancel: Option<&Cancel>) -> Result<Vec<Note>> {
        Budget::until_cancelled(cancel).check()?;
        let (own, outcome) = (&self.plan.columns[self.place_of(column)?], self.outcome_of(column)?);
        let mut remarker = Remarker { sheet: self, own, outcome, notes: Vec::new() };
        remarker.on_the_tables();
        if let Some(rule) = &outcome.rule {
            remarker.on_the_edits(rule);
            if most > 0 {
                remarker.on_the_rows(rule, most, cancel)?;
            }
        }
        Ok(remarker.notes)
    }
}

impl Remarker<'_> {
    fn add(&mut self, kind: NoteKind, row: u32, text: String) -> &mut Note {
        self.notes.push(Note { kind, row, column: self.own.told.column, score: 1.0, value: String::new(), text });
        self.notes.last_mut().expect("one was just added")
    }

    fn on_the_tables(&mut self) {
        let (Outcome { found, unfinished, .. }, own) = (self.outcome, self.outcome.table());
        let top = own.block.area().top;
        for &column in unfinished {
            let text = "is not read, since it is blank where it would be needed".into();
            self.add(NoteKind::Unread, top, text).column = column;
        }
        for table in found.own.iter().chain(&found.others) {
            let page = &self.sheet.pages[table.page];
            for column in table.block.columns.clone() {
                let slots = page.slots(column, table.block.body().rows()).iter();
                let mut rows = slots
                    .filter(|slot| slot.kind == Kind::Uncomputed && table.block.index(slot.row).is_some())
                    .map(|slot| slot.row);
                let Some(first) = rows.next() else { continue };
                let (count, cell) = (1 + rows.count(), address::name(first, column));
                let text = format!(
                    "lacks the values of {count} formula(s) from {cell} down in {:?}: open and save the workbook in a spreadsheet first",
                    page.name
                );
                let (row, column) = if table.page == own.page { (first, column) } else { (top, self.own.told.column) };
                self.add(NoteKind::Uncomputed, row, text).column = column;
            }
        }
    }

    fn on_the_edits(&mut self, rule: &Rule) {
        let (rows, told) = (&self.outcome.table().block.rows, &self.own.told);
        for exception in rule.exceptions.iter().filter(|exception| !told.meant.contains(&rows[exception.example])) {
            let typed = short(&self.outcome.filler.output(exception.example).ok().flatten().unwrap_or_default());
            let expected = short(&exception.expected);
            let (kind, text) = match exception.is_a_slip {
                true => (NoteKind::Slip, format!("may be a slip: it has {typed}, and the others suggest {expected}")),
                false => (
                    NoteKind::Unexplained,
                    format!("has {typed}, where the rule gives {expected}. Type more rows like it"),
                ),
            };
            self.add(kind, rows[exception.example], text).value = exception.expected.clone();
        }
        for (row, value) in &told.rejected {
            self.add(NoteKind::Rejected, *row, format!("will not show {}, which was rejected", short(value))).value =
                value.clone();
        }
    }

    fn on_the_rows(&mut self, rule: &Rule, most: usize, cancel: Option<&Cancel>) -> Result<()> {
        let (sheet, table, column) = (self.sheet, self.outcome.table(), self.own.told.column);
        let mut open = sheet.open_rows(self.own, Area::ALL.rows());
        let errors =
            open.iter().filter_map(|&place| rule.fault(place).and_then(|(input, error)| Some((place, input, error?))));
        for (place, input, error) in errors.take(most) {
            let text = format!("reads the error {error} in {}", table.label(input.place));
            self.add(NoteKind::Error, table.block.rows[place], text).value = error.into();
        }
        let hidden = sheet.marks.rows(&sheet.pages[table.page].name, MarkKind::Hidden, &(column..column + 1));
        open.retain(|&place| {
            rule.fault(place).is_none() && !rule.is_idle(place) && !hidden.contains(table.block.rows[place])
        });
        let is_open = |place: usize| open.binary_search(&place).is_ok();
        let doubts = match &rule.source {
            Source::Filler => self.outcome.filler.doubts_among(open.iter().copied(), most, cancel)?,
            Source::Synthesizer(doubts) => {
                doubts.iter().filter(|doubt| is_open(doubt.row)).take(most).copied().collect()
            }
            Source::Saved => {
                let mut machine = Machine::default();
                let doubt = |&row: &usize| {
                    let has_none = !rule.output(&mut machine, row).is_ok_and(|output| output.is_some());
                    let reason =
                        if has_none { Reason::NoOutput } else { rule.unfamiliar_cell(row).map(|_| Reason::Unusual)? };
                    Some(Doubt { row, score: 1.0, reason })
                };
                open.iter().filter_map(doubt).take(most).collect()
            }
        };
        doubts.into_iter().try_for_each(|doubt| self.on_a_doubt(rule, doubt))
    }

    fn on_a_doubt(&mut self, rule: &Rule, Doubt { row: place, score, reason }: Doubt) -> Result<()> {
        let output = rule.output(&mut Machine::default(), place)?;
        let rival = self
            .outcome
            .filler
            .alternatives(place)?
            .into_iter()
            .map(|(other, _)| other)
            .find(|other| Some(other) != output.as_ref());
        let (kind, value, text) = match (output.as_deref().map(short), reason, rule.unfamiliar_cell(place)) {
            (None, ..) => (NoteKind::NoOutput, None, "has no output".into()),
            (Some(output), _, Some(cell)) => (
                NoteKind::Unusual,
                None,
                format!("gives {output}, but {} is unlike all that the rule was learned on", short(cell)),
            ),
            (Some(output), Reason::Unusual, _) => {
                (NoteKind::Unusual, None, format!("gives {output}, and looks unlike the examples"))
            }
            (Some(output), ..) => {
                let text = match &rival {
                    Some(rival) => format!("gives {output}, but could be {}", short(rival)),
                    None => format!("gives {output}, on which likely rules disagree"),
                };
                (NoteKind::Disagreement, rival, text)
            }
        };
        let note = self.add(kind, self.outcome.table().block.rows[place], text);
        (note.score, note.value) = (score, value.unwrap_or_default());
        Ok(())
    }
}
