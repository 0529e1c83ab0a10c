//! A new column's rule as a formula.

use super::object::Sheet;
use super::outcome::Source;
use super::page::Kind;
use super::tables::Located;
use crate::budget::Cancel;
use crate::error::{Error, ErrorKind, Result};
use crate::formula::Formula;
use crate::formula::placed::Place;
use crate::text::address;

impl Sheet {
    /// A formula for the first row of a new column's table, which is then filled down.
    pub fn formula(&self, column: u32, cancel: Option<&Cancel>) -> Result<Formula> {
        let outcome = self.outcome_of(column)?;
        let refusal = |cause: &str| Error::new(ErrorKind::Unsupported, format!("there is no formula: {cause}"));
        let rule = outcome
            .rule
            .as_ref()
            .filter(|rule| matches!(rule.source, Source::Filler))
            .ok_or_else(|| refusal("no rule has been learned"))?;
        let own = outcome.table();
        if rule.bound.program.needs_table() && own.block.rows.len() < own.block.body().rows().len() {
            return Err(refusal("other rows stand among the table's"));
        }
        let describe = |table: &Located| {
            let page = &self.pages[table.page];
            let kind = |other: u32| {
                let slots = page.slots(other, table.block.body().rows());
                let has_values = 2 * slots.iter().filter(|slot| matches!(slot.kind, Kind::Number | Kind::Date)).count()
                    > slots.len();
                if std::ptr::eq(table, own) && other == column {
                    '-'
                } else if has_values {
                    'v'
                } else {
                    't'
                }
            };
            let sheet =
                if table.page == own.page { String::new() } else { format!("'{}'!", page.name.replace('\'', "''")) };
            (
                sheet + &address::name(table.block.body().top, table.block.columns.start),
                table.block.columns.clone().map(kind).collect::<String>(),
            )
        };
        let tables: Vec<(&str, (String, String))> = [("", describe(own))]
            .into_iter()
            .chain(outcome.found.others.iter().map(|other| (other.name.as_str(), describe(other))))
            .collect();
        let places: Vec<Place> = tables.iter().map(|(name, (cell, kinds))| Place::new(name, cell, kinds)).collect();
        outcome.filler.formula(&places, self.epoch.is_1904, cancel)
    }
}
