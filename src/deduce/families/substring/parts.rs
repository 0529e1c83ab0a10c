//! The substrings that go into the pool, for other operators to work on.

use rustc_hash::FxHashSet;

use crate::bounds;
use crate::budget::Timed;
use crate::deduce::sheet::Sheet;
use crate::deduce::views::pool::Pool;
use crate::deduce::views::text::TextView;
use crate::deduce::views::tokens::Matched;
use crate::features::facts::TextKind;
use crate::lang::matching::nth;
use crate::lang::position::{constant_place, trimmed};
use crate::lang::{Class, Clean, Expr, Position, Token};
use crate::text::keys::{DIGIT, kind};

fn is_short(sheet: &Sheet, cell: &TextView) -> bool {
    sheet.known.all(|row| cell.str(row).len() < bounds::PARTED_CELL_BYTES)
}

/// Texts to cut further: a cell without its brackets, and its outermost fields.
pub fn fields(pool: &Pool) -> Timed<Vec<TextView>> {
    let sheet = &pool.sheet;
    let mut views: Vec<TextView> = Vec::new();
    for cell in pool.cells.iter().filter(|cell| is_short(sheet, cell)) {
        let mut exprs = vec![cell.expr.clone().replaced(Token::Any(Class::Bracketed), "").cleaned(Clean::Squeeze)];
        for matched in cell.tokens(sheet)?.iter().filter(|matched| matches!(matched.token, Token::Field(_))) {
            exprs.extend([1, -1, 2, -2].map(|k| cell.expr.clone().pick(matched.token.clone(), k)));
        }
        for expr in exprs {
            if views.len() == bounds::FIELDS {
                return Ok(views);
            }
            let view = cell.derive(sheet, expr, TextKind::Field)?;
            let has_parts = sheet.known.any(|row| view.keys(row).iter().any(|key| !key.is_ascii_alphanumeric()));
            let is_new =
                views.iter().chain([&**cell]).all(|other| sheet.known.any(|row| view.str(row) != other.str(row)));
            if has_parts && is_new {
                views.push(view);
            }
        }
    }
    Ok(views)
}

/// A way to take a part of a cell.
#[derive(Clone, Copy)]
enum Cut<'a> {
    Match(&'a Matched, i32),
    After(&'a Matched, i32),
    Before(&'a Matched, i32),
    Slice(i32, i32),
}

impl Cut<'_> {
    fn expr(self, cell: &TextView) -> Expr {
        let text = cell.expr.clone();
        let inward = |position| Position::Trimmed(Box::new(position));
        match self {
            Self::Match(matched, k) => text.pick(matched.token.clone(), k),
            Self::After(matched, k) => {
                text.between(inward(Position::End(matched.token.clone(), k)), Position::ConstPos(-1))
            }
            Self::Before(matched, k) => {
                text.between(Position::ConstPos(0), inward(Position::Start(matched.token.clone(), k)))
            }
            Self::Slice(from, to) => text.slice(from, to),
        }
    }

    /// What `expr` gives, from the index of matches.
    fn value(self, cell: &TextView, row: usize) -> Option<&str> {
        let text = cell.text(row);
        let found = |matched: &Matched, k| nth(|| matched.on(row).iter(), k).map(|span| span.range());
        let range = match self {
            Self::Match(matched, k) => found(matched, k)?,
            Self::After(matched, k) => trimmed(text.keys, found(matched, k)?.end, false)..text.len(),
            Self::Before(matched, k) => 0..trimmed(text.keys, found(matched, k)?.start, true),
            Self::Slice(from, to) => constant_place(from, text.len())?..constant_place(to, text.len())?,
        };
        (range.start <= range.end).then(|| text.slice(range))
    }
}

/// The likeliest to be meant come first.
fn cuts<'a>(sheet: &Sheet, cell: &'a TextView) -> Timed<Vec<Cut<'a>>> {
    let tokens = cell.tokens(sheet)?;
    let is_marker = |matched: &&Matched| matches!(matched.token, Token::Literal(_) | Token::Keyword(_));
    let mut cuts = Vec::new();
    for k in [1, -1, 2, -2, 3] {
        for matched in tokens {
            if !is_marker(&matched) {
                cuts.push(Cut::Match(matched, k));
            } else if k.abs() == 1 || k == 2 {
                cuts.extend([Cut::After(matched, k), Cut::Before(matched, k)]);
            }
        }
        if k == -1 {
            cuts.extend(slices(sheet, cell));
        }
    }
    Ok(cuts)
}

/// Codes and numbers hold fields at fixed offsets.
fn slices(sheet: &Sheet, cell: &TextView) -> Vec<Cut<'static>> {
    let length = cell.keys(0).len() as i32;
    let has_digits = cell.keys(0).iter().any(|&key| kind(key) == DIGIT);
    if !has_digits || length > bounds::CODE_LENGTH as i32 {
        return Vec::new();
    }
    let fixed = sheet.examples.all(|row| cell.keys(row).len() as i32 == length);
    let mut cuts = Vec::new();
    for width in bounds::SLICE_WIDTHS.into_iter().filter(|&width| width < length) {
        cuts.extend([
            Cut::Slice(0, width),
            Cut::Slice(-width - 1, -1),
            Cut::Slice(width, -1),
            Cut::Slice(0, -width - 1),
        ]);
    }
    for width in bounds::SLICE_WIDTHS.into_iter().filter(|&width| fixed && width > 1) {
        cuts.extend((1..length - width).map(|from| Cut::Slice(from, from + width)));
    }
    cuts
}

/// Matches, what lies before and after marks and labels, and fixed slices.
pub fn parts(pool: &Pool) -> Timed<Vec<TextView>> {
    let sheet = &pool.sheet;
    let cells: Vec<_> = pool.cells.iter().filter(|cell| is_short(sheet, cell)).collect();
    let share = (bounds::PARTS / cells.len().max(1)).max(bounds::PARTS_OF_A_CELL);
    let mut views = Vec::new();
    for cell in cells {
        let mut seen = FxHashSet::from_iter([sheet.known.digest(|row| cell.value(row))]);
        let limit = views.len() + share;
        for cut in cuts(sheet, cell)? {
            sheet.pace(0)?;
            let filled = sheet.examples.filter(|row| cut.value(cell, row).is_some_and(|value| !value.is_empty()));
            if 2 * filled.len() < sheet.examples.len() || !seen.insert(sheet.known.digest(|row| cut.value(cell, row))) {
                continue;
            }
            let values = sheet.each(|row| cut.value(cell, row).map(str::to_owned))?;
            views.push(TextView::with_values(sheet, cut.expr(cell), TextKind::Part, cell.column, values)?);
            if views.len() == limit {
                break;
            }
        }
    }
    Ok(views)
}
