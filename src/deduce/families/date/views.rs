//! The dates and times that a row holds.

use crate::bounds;
use crate::budget::Timed;
use crate::deduce::grammar::facts::Origin;
use crate::deduce::sheet::Sheet;
use crate::deduce::views::pool::{MomentView, Pool};
use crate::deduce::views::text::TextView;
use crate::dsl::date_format::Stamp;
use crate::dsl::date_reader::stamps;
use crate::dsl::evidence::DateEvidence;
use crate::dsl::matching::nth;
use crate::dsl::{Expr, Layout, Moment};
use crate::text::keys::digits_end;

/// Those of each cell, and those that are spread over neighbouring cells.
pub fn of_cells(pool: &Pool) -> Timed<Vec<MomentView>> {
    let sheet = &pool.sheet;
    let mut views = Vec::new();
    for cell in &pool.cells {
        read(sheet, cell, &sheet.problem.evidence[cell.column], &[1, -1, 2], &mut views)?;
    }
    for group in (2..=bounds::DATE_COLUMNS).flat_map(|size| pool.cells.windows(size)) {
        let is_field =
            |cell: &TextView| sheet.examples.all(|row| (1..=bounds::DATE_FIELD_BYTES).contains(&cell.str(row).len()));
        if views.len() < bounds::MOMENTS && group.iter().all(|cell| is_field(cell)) {
            let spaced = group.iter().flat_map(|cell| [Expr::ConstStr(" ".into()), cell.expr.clone()]).skip(1);
            let joined = group[0].derive(sheet, Expr::Concat(spaced.collect()), Origin::Cleaned)?;
            read(sheet, &joined, &DateEvidence::default(), &[1, -1, 2], &mut views)?;
        }
    }
    Ok(views)
}

/// The first and the last of each part.
pub fn of_parts(pool: &Pool) -> Timed<Vec<MomentView>> {
    let sheet = &pool.sheet;
    let mut views = Vec::new();
    for part in pool.parts()? {
        let has_digits = |row: usize| part.keys(row).iter().filter(|key| key.is_ascii_digit()).count() >= bounds::SCRAP;
        if views.len() < bounds::MOMENTS && sheet.examples.all(has_digits) {
            read(sheet, part, &sheet.problem.evidence[part.column], &[1, -1], &mut views)?;
        }
    }
    views.retain(|view| view.on(sheet.examples).is_some());
    Ok(views)
}

/// The layouts that the column's evidence and the examples leave open.
fn open_layouts(sheet: &Sheet, text: &TextView, evidence: &DateEvidence) -> Vec<Layout> {
    let short =
        text.origin != Origin::Cleaned && sheet.examples.all(|row| text.str(row).len() <= bounds::BARE_TIME_BYTES);
    let five_digits = sheet.examples.all(|row| digits_end(text.keys(row), 0) == 5);
    let ordered = evidence.month_first || evidence.day_first;
    let layouts = [
        (Layout::MonthFirst, evidence.month_first || !ordered),
        (Layout::DayFirst, evidence.day_first || !ordered),
        (Layout::YearFirst, !ordered || text.str(0).len() <= "21-03-05".len()),
        (Layout::Clock, short),
        (Layout::Serial, short && five_digits),
    ];
    layouts.into_iter().filter(|(_, open)| *open).map(|(layout, _)| layout).collect()
}

/// Adds the `k`th dates of a text that some example has, and that differ from those in `views`.
fn read(sheet: &Sheet, text: &TextView, evidence: &DateEvidence, ks: &[i32], views: &mut Vec<MomentView>) -> Timed<()> {
    for layout in open_layouts(sheet, text, evidence) {
        if sheet.examples.all(|row| stamps(text.keys(row), layout).next().is_none()) {
            continue;
        }
        let found: Vec<Vec<Option<Stamp>>> =
            sheet.each(|row| stamps(text.keys(row), layout).map(|found| found.stamp).collect())?;
        let bare = matches!(layout, Layout::Clock | Layout::Serial);
        for &k in if bare { &ks[..1] } else { ks } {
            let values: Vec<Option<Stamp>> = found.iter().map(|row| *nth(|| row.iter(), k)?).collect();
            // Year first is new only where it reads a date differently, not where it fails.
            let compared = sheet.known.filter(|row| layout != Layout::YearFirst || values[row].is_some());
            let is_new = views.iter().all(|view| compared.any(|row| view.values[row] != values[row]));
            if is_new && sheet.examples.any(|row| values[row].is_some()) {
                views.push(MomentView {
                    expr: Moment::ReadDate(text.expr.boxed(), k, layout),
                    column: text.column,
                    values,
                });
            }
        }
    }
    Ok(())
}
