//! The dates and times that a row holds.

use std::ops::Range;
use std::rc::Rc;

use strum::VariantArray;

use crate::bounds;
use crate::budget::Timed;
use crate::deduce::families::clean::in_ascii_digits;
use crate::deduce::sheet::Sheet;
use crate::deduce::views::pool::{MomentView, NumberView, Pool, Tier};
use crate::deduce::views::text::TextView;
use crate::features::facts::TextKind;
use crate::lang::matching::nth;
use crate::lang::{Epoch, Expr, Interval, Language, Layout, Moment, Notation, Number};
use crate::text::keys::digits_end;
use crate::values::date_format::Stamp;
use crate::values::date_reader::{find_date, stamps};
use crate::values::evidence::DateEvidence;

/// Those of each cell, and those that are spread over neighbouring cells.
pub fn of_cells(pool: &Pool) -> Timed<Vec<MomentView>> {
    let sheet = &pool.sheet;
    let mut views = Vec::new();
    for cell in &pool.cells {
        let evidence = &sheet.problem.evidence[cell.column];
        let ascii = in_ascii_digits(sheet, cell)?;
        let cell = ascii.as_ref().unwrap_or(cell);
        for translation in translations(sheet, cell, evidence)? {
            read(sheet, &translation, evidence, &[1, -1], &mut views)?;
        }
        read(sheet, cell, evidence, &[1, -1, 2], &mut views)?;
    }
    for group in (2..=bounds::DATE_COLUMNS).flat_map(|size| pool.cells.windows(size)) {
        let is_field =
            |cell: &TextView| sheet.examples.all(|row| (1..=bounds::DATE_FIELD_BYTES).contains(&cell.str(row).len()));
        if views.len() < bounds::MOMENTS && group.iter().all(|cell| is_field(cell)) {
            let joined = group[0].joined(sheet, &group[1..])?;
            let mut evidence = DateEvidence::default();
            for cell in group {
                evidence.languages = evidence.languages.narrowed(sheet.problem.evidence[cell.column].languages);
            }
            for text in translations(sheet, &joined, &evidence)?.iter().chain([&joined]) {
                read(sheet, text, &evidence, &[1, -1, 2], &mut views)?;
            }
        }
    }
    of_numbers(pool, Tier::Near, &mut views)?;
    Ok(views)
}

/// A text in English, from each language that its column could be in and that reads it differently.
pub fn translations(sheet: &Sheet, text: &TextView, evidence: &DateEvidence) -> Timed<Vec<TextView>> {
    let mut views: Vec<TextView> = Vec::new();
    let languages = evidence.languages.iter().filter(|_| !evidence.languages.contains(Language::English));
    for language in languages.take(bounds::LANGUAGES) {
        let view = text.derive(sheet, Expr::InEnglish(language, text.expr.boxed()), TextKind::Cleaned)?;
        if views.iter().all(|other| sheet.known.any(|row| other.str(row) != view.str(row))) {
            views.push(view);
        }
    }
    Ok(views)
}

/// The numbers that could stand for a date, by their size on the examples.
fn of_numbers(pool: &Pool, tier: Tier, views: &mut Vec<MomentView>) -> Timed<()> {
    const SIZES: [(Epoch, Range<i64>); 4] = [
        (Epoch::UnixSeconds, 10_000_000..10_000_000_000),
        (Epoch::UnixMilliseconds, 10_000_000_000..10_000_000_000_000),
        (Epoch::Serial1904, 10_000..100_000),
        (Epoch::MonthNumber, 1..13),
    ];
    for number in pool.numbers(tier)?.iter().take(bounds::PAIRED_NUMBERS) {
        let Number::ReadNumber(_, 1 | -1, Notation::Point) = number.expr else { continue };
        for (epoch, sizes) in SIZES {
            let suits = |row: usize| {
                number.values[row].is_some_and(|value| value >= sizes.start.into() && value < sizes.end.into())
            };
            let is_likely = 2 * pool.sheet.known.filter(suits).len() > pool.sheet.known.len();
            if is_likely && pool.sheet.examples.any(suits) {
                let values = number.values.iter().map(|value| epoch.stamp((*value)?)).collect();
                views.push(MomentView {
                    expr: Moment::FromNumber(epoch, Box::new(number.expr.clone())),
                    column: number.column,
                    values,
                });
            }
        }
    }
    Ok(())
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
    of_numbers(pool, Tier::Deep, &mut views)?;
    Ok(views)
}

/// The layouts that the column's evidence and the examples leave open.
fn open_layouts(sheet: &Sheet, text: &TextView, evidence: &DateEvidence) -> Vec<Layout> {
    let short =
        text.kind != TextKind::Cleaned && sheet.examples.all(|row| text.str(row).len() <= bounds::BARE_TIME_BYTES);
    let is_serial = |row: usize| {
        let bare = text.str(row).bytes().all(|byte| byte.is_ascii_digit() || b".,".contains(&byte));
        digits_end(text.keys(row), 0) == 5 && (short || bare) || bare && text.str(row).starts_with("0.")
    };
    let runs = |row: usize| text.str(row).split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty()).count();
    let ordered = evidence.month_first || evidence.day_first;
    // Beside a date, the weekday is already known.
    let is_undated = |row: usize| text.str(row).len() <= bounds::DATE_BYTES && find_date(text.keys(row), 0).is_none();
    let has_six_digits = |row: usize| text.str(row).split(|c: char| !c.is_ascii_digit()).any(|run| run.len() == 6);
    // Six digits are a date only if nearly all the rows' are.
    let is_six_digit = |layout: Layout| {
        let reads = |row: usize| stamps(text.keys(row), layout).any(|found| found.stamp.is_some());
        sheet.examples.all(has_six_digits) && sheet.known.filter(|row| has_six_digits(row) && !reads(row)).len() <= 1
    };
    let layouts = [
        (Layout::MonthFirst, evidence.month_first || !ordered),
        (Layout::DayFirst, evidence.day_first || !ordered),
        (Layout::YearFirst, !ordered || text.str(0).len() <= "21-03-05".len()),
        (Layout::Clock, short),
        (Layout::Serial, sheet.examples.all(is_serial)),
        (
            Layout::YearAndDay,
            short && sheet.examples.any(|row| runs(row) <= 2 && !text.str(row).contains(char::is_alphabetic)),
        ),
        (Layout::YearAndQuarter, sheet.examples.any(|row| text.str(row).contains(['Q', 'q']))),
        (Layout::DayName, sheet.examples.all(is_undated)),
        (Layout::Yymmdd, is_six_digit(Layout::Yymmdd)),
        (Layout::Mmddyy, is_six_digit(Layout::Mmddyy)),
        (Layout::Ddmmyy, is_six_digit(Layout::Ddmmyy)),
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
        for &k in if is_of_bare_digits(layout) { &ks[..1] } else { ks } {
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

/// Whether a moment is a bare number that merely could be a date or a time.
pub fn is_bare(moment: &Moment) -> bool {
    match moment {
        Moment::ReadDate(_, _, layout) => is_of_bare_digits(*layout),
        other => matches!(other, Moment::FromNumber(..)),
    }
}

fn is_of_bare_digits(layout: Layout) -> bool {
    use Layout::*;
    matches!(layout, Clock | Serial | YearAndDay | Yymmdd | Mmddyy | Ddmmyy)
}

/// Dates as numbers, and the time from one to another.
pub fn measures(pool: &Pool) -> Timed<Vec<NumberView>> {
    let on_examples =
        |view: &&Rc<MomentView>| !is_bare(&view.expr) && pool.sheet.examples.any(|row| view.values[row].is_some());
    let moments: Vec<_> = pool.moments(Tier::Near)?.iter().filter(on_examples).take(bounds::PAIRED_COLUMNS).collect();
    let mut views = Vec::new();
    for start in &moments {
        for epoch in [Epoch::UnixSeconds, Epoch::UnixMilliseconds, Epoch::Serial1900, Epoch::Serial1904] {
            let values = start.values.iter().map(|stamp| epoch.number(stamp.as_ref()?)).collect();
            views.push(NumberView {
                expr: Number::Since(epoch, Box::new(start.expr.clone())),
                column: start.column,
                values,
            });
        }
        for end in moments.iter().filter(|end| are_comparable(&start.expr, &end.expr)) {
            for &interval in Interval::VARIANTS {
                let elapsed = start
                    .values
                    .iter()
                    .zip(&end.values)
                    .map(|(start, end)| start.as_ref()?.elapsed(end.as_ref()?, interval));
                let expr = Number::Elapsed(Box::new(start.expr.clone()), Box::new(end.expr.clone()), interval);
                views.push(NumberView { expr, column: start.column, values: elapsed.collect() });
            }
        }
    }
    views.retain(|view| pool.sheet.examples.any(|row| view.values[row].is_some()));
    Ok(views)
}

/// Whether they are two dates of the row, and not two readings of one.
pub fn are_comparable(a: &Moment, b: &Moment) -> bool {
    let (Moment::ReadDate(a, j, a_layout), Moment::ReadDate(b, k, b_layout)) = (a, b) else { return false };
    let is_spread = |text: &Expr| matches!(text, Expr::Concat(_));
    if a == b { j != k && a_layout == b_layout } else { is_spread(a) == is_spread(b) }
}
