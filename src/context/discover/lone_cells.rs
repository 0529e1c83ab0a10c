//! The single cells of small tables, such as a rate or a report's date beside its label, and lists of holidays.

use super::catalog::{Catalog, floats_of};
use super::findings::Figure;
use crate::bounds;
use crate::lang::context::{Derived, Query, Reach, Summary};
use crate::lang::{DatePart, Expr};
use crate::table::texts::is_blank;
use crate::text::keys::Keys;
use crate::text::names;
use crate::values::kind::Kind;

/// Each for so many probed rows. A block of constants has values of several kinds in one column, so each has its own.
pub fn figures(catalog: &Catalog, rows: usize) -> Vec<Figure> {
    let (mut keys, mut figures, name) = (Keys::default(), Vec::new(), names::words(catalog.name));
    let small =
        (0..).zip(&catalog.book.others).filter(|(_, (_, grid))| grid.rows() * grid.width() <= bounds::LONE_CELLS);
    for (table, (_, grid)) in small {
        let first = figures.len();
        for (column, row) in (0..grid.width()).flat_map(|column| (0..grid.rows()).map(move |row| (column, row))) {
            let cell = grid.columns[column].get(row);
            let kind = if is_blank(cell) { Kind::Blank } else { Kind::of(&[cell], grid.habits(), &mut keys) };
            if kind.is_amount() || kind.is_date() {
                let label = if column > 0 { grid.columns[column - 1].get(row) } else { &grid.names[column] };
                let summary = Summary::Nth(Expr::Cell(column as u16), row as u32 + 1);
                figures.push(Figure {
                    derived: Derived::Rows(Query::new(Some(table), Vec::new(), Reach::All, summary)),
                    kind,
                    numbers: floats_of(kind, [cell].into_iter()).repeat(rows),
                    bits: bounds::BITS_OF_A_LONE_CELL - names::overlap(&names::words(label), &name),
                    about: None,
                });
            }
        }
        let choice = (((figures.len() - first) * catalog.book.others.len()) as f64).log2();
        figures[first..].iter_mut().for_each(|figure| figure.bits += choice);
    }
    figures
}

/// For each column of dates in a short table, all of them in one text, as working days take their holidays.
pub fn lists_of_dates(catalog: &Catalog) -> Vec<Derived> {
    let dash = || DatePart::Text("-".into());
    let mut lists = Vec::new();
    for table in (0..catalog.book.others.len() as u16).map(Some) {
        let is_short = catalog.book.table(table).rows() <= bounds::LONE_CELLS;
        for date in catalog.columns(table).iter().filter_map(|column| column.date()).filter(|_| is_short) {
            let written = Expr::Date(date, vec![DatePart::Year, dash(), DatePart::Month2, dash(), DatePart::Day2]);
            lists.push(Derived::Rows(Query::new(table, Vec::new(), Reach::All, Summary::Joined(written, " ".into()))));
        }
    }
    lists
}
