//! Numbers: read from the row, changed, and written.
//!
//! The number that comes next in the outputs is read back ([`written`]), which gives its formats and a numeric
//! [`target`]. To [`explain`] the target is a job of its own, shared by every operator that writes a number.

mod constants;
pub mod explain;
mod ranges;
pub mod target;
mod views;
pub mod written;

use self::explain::{Explanation, explanations};
use self::target::Target;
use self::written::Numerals;
use crate::budget::Timed;
use crate::deduce::family::{Family, Proposals};
use crate::deduce::grammar::rules::Rule;
use crate::deduce::views::pool::{NumberView, Pool, Tier, Views};

pub struct Numbers;

impl Views for Numbers {
    fn numbers(&self, pool: &Pool, tier: Tier) -> Timed<Vec<NumberView>> {
        match tier {
            Tier::Near => views::of_cells(pool),
            Tier::Wide => Ok(Vec::new()),
            Tier::Deep => views::of_parts(pool),
        }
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
                offer(proposals, numerals, &explanation)?;
            }
        }
        if all.is_empty() { Ok(()) } else { ranges::propose(proposals) }
    }
}

/// Offers a number in each format that writes `numerals`.
pub fn offer(proposals: &mut Proposals, numerals: &Numerals, explanation: &Explanation) -> Timed<()> {
    for expr in numerals.exprs(&proposals.cursor, &explanation.number) {
        if let Some(formula) = proposals.offer(Rule::Numeric, expr)? {
            explanation.tell(formula);
        }
    }
    Ok(())
}
