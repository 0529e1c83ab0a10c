//! A text in groups, under a mask, cut short, with its ranges written out, or padded to another cell's number.
//! The outputs suggest the parameters.

use crate::bounds;
use crate::budget::Timed;
use crate::deduce::cursor::Cursor;
use crate::deduce::extents::run;
use crate::deduce::family::{Family, Proposals};
use crate::deduce::views::pool::{Tier, Views};
use crate::deduce::views::text::TextView;
use crate::features::facts::TextKind;
use crate::features::rules::Rule;
use crate::lang::{Expr, Masked, Side};

const COVERS: [char; 5] = ['*', 'x', 'X', '#', '•'];
const ELLIPSES: [&str; 5] = [" ...", "...", " …", "…", ".."];

pub struct Reshapings;

impl Views for Reshapings {}

impl Family for Reshapings {
    fn propose(&self, proposals: &mut Proposals) -> Timed<()> {
        let cursor = proposals.cursor;
        if proposals.tier == Tier::Wide || cursor.inside_word() || cursor.ahead().len() > bounds::SCANNED_CHARACTERS {
            return Ok(());
        }
        let bases = match proposals.tier {
            Tier::Near => {
                let cleaned = cursor.pool.texts(Tier::Near)?.iter().filter(|text| text.kind == TextKind::Cleaned);
                cursor.pool.cells.iter().chain(cleaned).collect()
            }
            _ => Vec::from_iter(cursor.pool.parts()?),
        };
        let cover = cover(cursor.ahead());
        let is_shortened = cursor.active.any(|row| cursor.rest(row).contains("..") || cursor.rest(row).contains('…'));
        for base in bases.into_iter().filter(|base| base.str(cursor.pivot).len() <= bounds::SCANNED_CHARACTERS) {
            let mut exprs = groupings(&cursor, base);
            exprs.extend(cover.map(|cover| masks(&cursor, base, cover)).unwrap_or_default());
            exprs.extend(expansions(&cursor, base));
            exprs.extend(if is_shortened { shortenings(&cursor, base) } else { Vec::new() });
            exprs.extend(if base.kind == TextKind::Cell { paddings(&cursor, base)? } else { Vec::new() });
            for expr in exprs {
                let value = cursor.sheet.value(&expr, cursor.pivot).unwrap_or_default();
                proposals.offer_in_any_case(Rule::Reshaped, &expr, &value)?;
            }
        }
        Ok(())
    }
}

fn count(text: &str) -> u16 {
    text.chars().count() as u16
}

/// The outputs begin with a first group and a separator. From the right, the second group shows the size.
fn groupings(cursor: &Cursor, base: &TextView) -> Vec<Expr> {
    let (text, ahead) = (base.str(cursor.pivot), cursor.ahead());
    let first = run(ahead, char::is_alphanumeric);
    let separator = run(&ahead[first.len()..], |c| !c.is_alphanumeric());
    let second = run(&ahead[first.len() + separator.len()..], char::is_alphanumeric);
    let leads = text.get(..first.len() + second.len()).is_some_and(|head| {
        head.is_char_boundary(first.len())
            && head[..first.len()].eq_ignore_ascii_case(first)
            && head[first.len()..].eq_ignore_ascii_case(second)
    });
    // One separator is as well explained by two substrings.
    let repeats = || cursor.active.any(|row| cursor.rest(row).matches(separator).count() > 1);
    if !leads || first.is_empty() || second.is_empty() || count(first) > bounds::GROUP_SIZE || !repeats() {
        return Vec::new();
    }
    let group = |side, size| Expr::Group(base.expr.boxed(), side, size, separator.to_owned());
    vec![group(Side::Left, count(first)), group(Side::Right, count(second))]
}

/// An output that is longer than a text with a range shows the separator after its first word.
fn expansions(cursor: &Cursor, base: &TextView) -> Option<Expr> {
    let is_expanded = |row: &usize| {
        let (text, rest) = (base.str(*row), cursor.rest(*row));
        let first = run(text, char::is_alphanumeric);
        first.ends_with(char::is_numeric) && rest.starts_with(first) && !rest.contains(text)
    };
    let rest = cursor.rest(cursor.active.iter().find(is_expanded)?);
    let separator = run(&rest[run(rest, char::is_alphanumeric).len()..], |c| !c.is_alphanumeric());
    (!separator.is_empty()).then(|| Expr::Expand(base.expr.boxed(), separator.to_owned()))
}

/// A character that stands twice in a row, and that people hide others with.
fn cover(ahead: &str) -> Option<char> {
    ahead.chars().zip(ahead.chars().skip(1)).find(|(a, b)| a == b && COVERS.contains(a)).map(|(cover, _)| cover)
}

fn masks(cursor: &Cursor, base: &TextView, cover: char) -> Vec<Expr> {
    let length = base.str(cursor.pivot).chars().count();
    let written: Vec<char> = cursor.ahead().chars().take(length).collect();
    let (Some(first), Some(last)) =
        (written.iter().position(|&c| c == cover), written.iter().rposition(|&c| c == cover))
    else {
        return Vec::new();
    };
    let mask = |masked: Masked| {
        let kept =
            |part: &[char]| part.iter().filter(|c| masked == Masked::Everything || c.is_alphanumeric()).count() as u16;
        Expr::Mask(base.expr.boxed(), masked, kept(&written[..first]), kept(&written[last + 1..]), cover)
    };
    // Any text of the right length hides behind a full mask, so only a cell is tried for one.
    let shows_something = first > 0 || last + 1 < length || base.kind == TextKind::Cell;
    if shows_something { vec![mask(Masked::LettersAndDigits), mask(Masked::Everything)] } else { Vec::new() }
}

/// The width may count the ellipsis or not.
fn shortenings(cursor: &Cursor, base: &TextView) -> Vec<Expr> {
    let mut exprs = Vec::new();
    for row in cursor.active.iter().take(bounds::PROBED_EXAMPLES) {
        for ending in ELLIPSES {
            let Some((kept, _)) = cursor.rest(row).split_once(ending) else { continue };
            let text = base.text(row);
            if kept.len() >= bounds::SCRAP
                && kept.len() < text.text.len()
                && text.text.starts_with(kept)
                && exprs.len() < bounds::SHORTENINGS
            {
                let kept = text.position(kept.len()) as u16;
                let shorten = |limit| Expr::Shorten(base.expr.boxed(), limit, kept, ending.to_owned());
                exprs.extend([shorten(kept), shorten(kept + count(ending))]);
            }
        }
    }
    exprs
}

fn paddings(cursor: &Cursor, base: &TextView) -> Timed<Vec<Expr>> {
    let mut exprs = Vec::new();
    for width in cursor.pool.numbers(Tier::Near)?.iter().filter(|view| view.column != base.column) {
        let spare = |row: usize| {
            let width = usize::try_from(width.values[row]?).ok().filter(|&width| width <= bounds::PAD_WIDTH)?;
            width.checked_sub(base.keys(row).len()).filter(|&spare| spare > 0)
        };
        let Some(row) = cursor.active.iter().find(|&row| spare(row).is_some()) else { continue };
        let (side, filler) = match cursor.rest(row).strip_prefix(base.str(row)) {
            Some(after) => (Side::Right, after.chars().next()),
            None => (Side::Left, cursor.rest(row).chars().next()),
        };
        let filler = filler.filter(|filler| !filler.is_alphanumeric() || *filler == '0');
        exprs.extend(filler.map(|filler| Expr::PadTo(base.expr.boxed(), side, width.expr.clone(), filler)));
    }
    Ok(exprs)
}
