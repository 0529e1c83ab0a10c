//! What a workbook holds only indirectly: keys that must be filled down or looked up first, and wide tables as long ones.
//!
//! They are added as further own columns and further tables, so that selections and probes need know nothing of them. A
//! query that passes is then restated for the workbook as it is.

use std::sync::Arc;

use super::catalog::{Catalog, Profile};
use super::selections::Selection;
use super::visits::Visits;
use crate::bounds;
use crate::context::compute;
use crate::error::Result;
use crate::lang::Expr;
use crate::lang::context::{Derived, Query, Reach, Summary};
use crate::table::workbook::Workbook;

pub struct Annex {
    pub book: Workbook,
    /// How many own columns and other tables the workbook itself has.
    pub width: usize,
    pub tables: usize,
    /// What each further column is.
    helpers: Vec<Derived>,
    /// For each further table, the one that was stacked and its columns that stayed.
    stacked: Vec<(u16, u16)>,
}

impl Annex {
    /// `selections` are those of the workbook itself.
    pub fn new(catalog: &Catalog, selections: &[Selection], visits: &Visits) -> Result<Self> {
        let plain = catalog.book;
        let mut helpers = filled_down(catalog);
        helpers.extend(looked_up(catalog, selections).take(bounds::LOOKED_UP_KEYS));
        helpers.retain(|_| visits.afford(plain.own.rows() * bounds::VISITS_OF_A_SORT));
        let columns = helpers.iter().map(|helper| compute::column(plain, helper, catalog.budget).map(Arc::new));
        let mut book = plain.widened(columns.collect::<Result<Vec<_>>>()?);
        let mut stacked = Vec::new();
        for table in 0..plain.others.len() as u16 {
            if let Some(kept) = columns_to_keep(catalog, table) {
                book.others.push((String::new(), Arc::new(plain.table(Some(table)).stacked(kept)?)));
                stacked.push((table, kept as u16));
            }
        }
        Ok(Self { book, width: plain.own.width(), tables: plain.others.len(), helpers, stacked })
    }

    /// Whether a selection goes by one further column or in a further table, and does not look back where it came from.
    pub fn is_needed_by(&self, selection: &Selection) -> bool {
        let helpers: Vec<usize> = selection.keys.iter().filter_map(|key| self.helper(&key.own)).collect();
        match helpers[..] {
            [] => selection.table.is_some_and(|table| usize::from(table) >= self.tables),
            [only] => {
                selection.table.is_none() || self.helpers[only].queries().all(|query| query.table != selection.table)
            }
            _ => false,
        }
    }

    fn helper(&self, key: &Expr) -> Option<usize> {
        if let Expr::Cell(column) = key { usize::from(*column).checked_sub(self.width) } else { None }
    }

    /// For the workbook itself.
    pub fn restated(&self, derived: Derived) -> Derived {
        let Derived::Rows(mut query) = derived else { return derived };
        if let Some(further) = query.table.and_then(|table| usize::from(table).checked_sub(self.tables)) {
            (query.table, query.stacked) = (Some(self.stacked[further].0), Some(self.stacked[further].1));
        }
        let Some((key, helper)) =
            query.keys.iter_mut().find_map(|key| self.helper(&key.own).map(|helper| (key, helper)))
        else {
            return Derived::Rows(query);
        };
        key.own = Expr::Cell(self.width as u16);
        if query.table.is_none() {
            key.other = key.own.clone();
        }
        self.helpers[helper].clone().followed_by(Derived::Rows(query))
    }
}

/// For a column that is filled only at the head of each block of rows: that head, and the block's number.
fn filled_down(catalog: &Catalog) -> Vec<Derived> {
    let heads_blocks =
        |column: &&Profile| column.blanks >= bounds::BLANKS_UNDER_A_HEAD && !column.texts.get(0).is_empty();
    let columns = catalog.own.iter().filter(heads_blocks).take(bounds::FILLED_DOWN_KEYS);
    let summaries = columns.flat_map(|column| [Summary::LastFilled(column.cell()), Summary::Filled(column.cell())]);
    summaries.map(|summary| Derived::Rows(Query::new(None, Vec::new(), Reach::UpToHere, summary))).collect()
}

/// The codes and words that each table's likeliest key leads to.
fn looked_up<'a>(catalog: &'a Catalog, selections: &'a [Selection]) -> impl Iterator<Item = Derived> {
    let of_each_table = selections.chunk_by(|a, b| a.table == b.table).map(|selections| &selections[0]);
    of_each_table.filter(|first| first.table.is_some() && first.keys.len() == 1).flat_map(|first| {
        let columns = catalog.columns(first.table);
        let is_key = |column: &Profile| column.cell() == first.keys[0].other;
        let is_unique = columns.iter().any(|column| is_key(column) && column.repeats < bounds::USUAL_REPEATS);
        let is_code = move |column: &&Profile| {
            is_unique && !is_key(column) && (column.kind.is_text() || column.kind.is_amount()) && !column.has_fractions
        };
        let lookup =
            |column: &Profile| Query::new(first.table, first.keys.clone(), Reach::All, Summary::First(column.cell()));
        columns.iter().filter(is_code).map(lookup).map(Derived::Rows)
    })
}

/// For a small table that ends in several named columns of one kind, the number of its other columns.
fn columns_to_keep(catalog: &Catalog, table: u16) -> Option<usize> {
    let (grid, columns) = (catalog.book.table(Some(table)), catalog.columns(Some(table)));
    let last = columns.last()?;
    let unlike = columns.iter().rfind(|column| !column.kind.is_like(last.kind) || column.name.is_empty());
    // The first column says what a row is about.
    let kept = unlike.map_or(usize::from(grid.rows() > 1), |column| column.index + 1);
    (kept + bounds::STACKED_COLUMNS <= grid.width() && grid.rows() * grid.width() <= bounds::STACKED_CELLS)
        .then_some(kept)
}
