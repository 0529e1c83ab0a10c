//! Two numbers with a separator between them: the ends of the range that a number of the row falls in.

use rust_decimal::Decimal;

use super::written::{Numeral, formats};
use crate::bounds;
use crate::budget::Timed;
use crate::deduce::family::Proposals;
use crate::features::rules::Rule;
use crate::lang::{Bucket, Expr, Notation};

/// The two numbers at the start of `text`, and what lies between them.
fn read(text: &str) -> Option<([Numeral; 2], &str)> {
    let low = Numeral::read(text, Notation::Point)?;
    let tail = &text[low.length..];
    let gaps = (1..=bounds::RANGE_SEPARATOR_BYTES)
        .filter(|&gap| !tail.as_bytes().get(gap - 1).is_some_and(u8::is_ascii_digit));
    for (separator, rest) in gaps.filter_map(|gap| tail.split_at_checked(gap)) {
        if let Some(high) = Numeral::read(rest, Notation::Point) {
            return Some(([low, high], separator));
        }
    }
    None
}

pub fn propose(proposals: &mut Proposals) -> Timed<()> {
    let cursor = proposals.cursor;
    let Some((ends, separator)) = read(cursor.ahead()) else { return Ok(()) };
    if cursor.holds_range(ends[0].length, separator.len(), ends[1].length) {
        return Ok(());
    }
    let (low, high) = (ends[0].value, ends[1].value);
    let Some(width) = high.checked_sub(low).filter(|width| *width > Decimal::ZERO) else { return Ok(()) };
    let unit = Decimal::new(1, high.scale());
    // The format with just the places that are shown.
    let format = formats(&ends).swap_remove(1);
    for view in cursor.pool.numbers(proposals.tier)? {
        if !view.values[cursor.pivot].is_some_and(|value| low <= value && value < high.saturating_add(unit)) {
            continue;
        }
        for (step, upper) in [(width, false), (width.saturating_add(unit), false), (width, true)] {
            let remainder = low.checked_rem(step).unwrap_or_default();
            let origin = if remainder < Decimal::ZERO { remainder + step } else { remainder };
            let bucket = Bucket { step: step.normalize(), origin: origin.normalize(), width, upper };
            proposals
                .offer(Rule::Numeric, Expr::NumberRange(view.expr.clone(), bucket, format.clone(), separator.into()))?;
        }
    }
    Ok(())
}
