//! What is known of a table before any rule is: the kinds of its columns.

use crate::bounds;
use crate::features::facts::Fact;
use crate::features::ranking::ColumnKind;
use crate::features::values::{Amount, UpTo};
use crate::model::case::Setting;
use crate::table::texts::{is_blank, spread};
use crate::text::keys::Keys;
use crate::values::kind::{Kind, of_columns};

use super::candidates::Column;

pub fn column_kind(kind: Kind) -> ColumnKind {
    match kind {
        Kind::Amount { is_percent: true, .. } => ColumnKind::Percent,
        Kind::Amount { .. } => ColumnKind::Amount,
        Kind::Date { .. } => ColumnKind::Date,
        Kind::Duration | Kind::Clock => ColumnKind::Time,
        Kind::Code => ColumnKind::Code,
        Kind::Label => ColumnKind::Label,
        Kind::Prose | Kind::Blank => ColumnKind::Prose,
    }
}

/// `tables` has the kinds of each table's columns, the own table's first.
pub fn of(tables: &[Vec<Kind>], outputs: Kind, has_context: bool) -> Setting {
    let mut own: Vec<ColumnKind> = tables[0].iter().copied().map(column_kind).collect();
    own.sort_unstable();
    let counts = own.chunk_by(|a, b| a == b).map(|alike| Fact::TableHas((alike[0], UpTo(alike.len()))));
    let whole =
        [Fact::OutputsAre(column_kind(outputs)), Fact::Tables(UpTo(if has_context { tables.len() } else { 0 }))];
    let of_table = |kinds: &Vec<Kind>| -> Vec<Vec<u16>> {
        let of_column = |(at, &kind): (usize, &Kind)| {
            let after = Fact::ColumnsAfter(Amount(kinds.len() - 1 - at));
            [Fact::ColumnIs(column_kind(kind)), Fact::ColumnsBefore(UpTo(at)), after].map(Fact::id).to_vec()
        };
        kinds.iter().enumerate().map(of_column).collect()
    };
    let mut tables: Vec<_> = tables.iter().map(of_table).collect();
    tables[0].extend(has_context.then(Vec::new));
    Setting { facts: counts.chain(whole).map(Fact::id).collect(), tables }
}

/// A synthesizer has no table, so the kinds are those of a few of its rows.
pub fn of_rows(Column { request, survey, width, .. }: &Column) -> Setting {
    let examples = &request.examples[..request.examples.len().min(bounds::KIND_ROWS)];
    let surveyed = spread(survey.len(), bounds::KIND_ROWS).map(|row| &survey[row].cells[..]);
    let rows: Vec<&[&str]> = examples.iter().map(|(cells, _)| *cells).chain(surveyed).collect();
    let is_of_use = |cell: &&str| !is_blank(cell) && cell.len() <= bounds::MEASURED_BYTES;
    let cells = |column: usize| rows.iter().map(|row| row[column]).filter(is_of_use).collect();
    let (mut kinds, habits) = of_columns(&Vec::from_iter((0..*width).take(bounds::COLUMNS).map(cells)));
    kinds.resize(*width, Kind::Prose);
    let outputs: Vec<&str> = examples.iter().map(|(_, output)| *output).filter(is_of_use).collect();
    of(&[kinds], Kind::of(&outputs, habits, &mut Keys::default()), false)
}
