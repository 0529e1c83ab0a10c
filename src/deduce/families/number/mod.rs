//! Numbers: read from the row, changed, and written.
//!
//! The number that comes next in the outputs is read back ([`written`]), which gives its formats and a numeric
//! [`target`]. To [`explain`] the target is a job of its own, shared by every operator that writes a number.

mod constants;
pub mod division;
pub mod explain;
mod ranges;
pub mod target;
mod terms;
mod units;
mod views;
pub mod written;

use self::explain::{Explanation, explanations};
use self::target::Target;
use self::written::Numerals;
use crate::bounds;
use crate::budget::Timed;
use crate::deduce::family::{Family, Proposals};
use crate::deduce::views::pool::{NumberView, Pool, Tier, Views};
use crate::features::rules::Rule;
use crate::lang::{Expr, Number};
use crate::values::arithmetic::roughly;

pub struct Numbers;

impl Views for Numbers {
    fn numbers(&self, pool: &Pool, tier: Tier) -> Timed<Vec<NumberView>> {
        match tier {
            Tier::Near => views::of_cells(pool),
            Tier::Wide => Ok(Vec::new()),
            Tier::Deep => views::of_parts(pool),
        }
    }

    fn measures(&self, pool: &Pool, tier: Tier) -> Timed<Vec<NumberView>> {
        if tier == Tier::Near { views::totals(pool) } else { Ok(Vec::new()) }
    }
}

impl Family for Numbers {
    fn propose(&self, proposals: &mut Proposals) -> Timed<()> {
        if proposals.tier == Tier::Wide {
            return Ok(());
        }
        let all = Numerals::next(&proposals.cursor);
        for numerals in &all {
            if proposals.tier == Tier::Deep && proposals.is_written(&numerals.ends) {
                continue;
            }
            let target = Target::rounded(numerals.values());
            for explanation in explanations(&proposals.cursor, proposals.tier, &target)? {
                if !numerals.is_negated_for_brackets(&explanation.number) {
                    offer(proposals, numerals, &explanation)?;
                }
            }
            offer_significant(proposals, numerals)?;
        }
        if all.is_empty() { Ok(()) } else { ranges::propose(proposals) }
    }
}

/// Offers a number in each format that writes `numerals`.
pub fn offer(proposals: &mut Proposals, numerals: &Numerals, explanation: &Explanation) -> Timed<()> {
    for expr in numerals.exprs(&proposals.cursor, &explanation.number) {
        if let Some(subprogram) = proposals.offer(Rule::Numeric, expr)? {
            explanation.tell(subprogram);
        }
    }
    // Digits that a computation gives may be counted from the point, or from the first that is not zero.
    let has_many_places = numerals.values().iter().all(|value| value.scale() > bounds::USUAL_PLACES);
    for format in numerals.significant_formats().into_iter().filter(|_| has_many_places) {
        let (cursor, expr) = (proposals.cursor, Expr::Number(explanation.number.clone(), format));
        let is_whole =
            cursor.sheet.value(&expr, cursor.pivot).as_deref() == Some(cursor.up_to(&numerals.ends, cursor.pivot));
        if is_whole
            && !matches!(explanation.number, Number::ReadNumber(..))
            && let Some(subprogram) = proposals.offer(Rule::Numeric, expr)?
        {
            explanation.tell(subprogram);
        }
    }
    Ok(())
}

/// Offers the numbers that `numerals` are rounded from, to so many significant digits.
fn offer_significant(proposals: &mut Proposals, numerals: &Numerals) -> Timed<()> {
    let cursor = proposals.cursor;
    let wanted = numerals.values();
    for view in cursor.pool.numbers(proposals.tier)? {
        let Some(values) = view.on(cursor.active).filter(|values| *values != wanted) else { continue };
        if (roughly(values[0]) / roughly(wanted[0]) - 1.0).abs() > 0.5 {
            continue;
        }
        for format in numerals.significant_formats() {
            let expr = Expr::Number(view.expr.clone(), format);
            if cursor.sheet.value(&expr, cursor.pivot).as_deref() == Some(cursor.up_to(&numerals.ends, cursor.pivot)) {
                proposals.offer(Rule::Numeric, expr)?;
            }
        }
    }
    Ok(())
}
