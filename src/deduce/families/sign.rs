//! A number's sign as a letter or two after it, as in "12.5°S" or "40.00 CR". One letter of a pair tells the other.

use crate::bounds;
use crate::budget::Timed;
use crate::deduce::extents::run;
use crate::deduce::family::{Family, Proposals};
use crate::deduce::views::pool::{Tier, Views};
use crate::features::rules::Rule;
use crate::lang::{Expr, Number};

/// For a number from zero up, and for one below. Ledgers differ on which side a credit is.
const PAIRS: [[&str; 2]; 6] = [["N", "S"], ["E", "W"], ["DR", "CR"], ["CR", "DR"], ["Dr", "Cr"], ["Cr", "Dr"]];

pub struct Signs;

impl Views for Signs {}

impl Family for Signs {
    fn propose(&self, proposals: &mut Proposals) -> Timed<()> {
        let cursor = proposals.cursor;
        let letters = run(cursor.ahead(), char::is_alphabetic);
        let output = cursor.output().text;
        if proposals.tier != Tier::Near || cursor.inside_word() {
            return Ok(());
        }
        for [plus, minus] in PAIRS.into_iter().filter(|pair| pair.contains(&letters)) {
            for number in cursor.pool.numbers(Tier::Near)?.iter().take(bounds::PAIRED_NUMBERS) {
                let has_signs =
                    cursor.sheet.known.any(|row| number.values[row].is_some_and(|value| value.is_sign_negative()));
                let whole_part = number.values[cursor.pivot].map(|value| value.abs().trunc().to_string());
                if has_signs && whole_part.is_some_and(|digits| output.replace(',', "").contains(&digits)) {
                    let is_negative = number.expr.clone().less_than(Number::Constant(0.into()));
                    let letter = is_negative.choose(Expr::ConstStr(minus.into()), Expr::ConstStr(plus.into()));
                    if let Some(subprogram) = proposals.offer(Rule::Signed, letter)? {
                        subprogram.strained = false;
                    }
                }
            }
        }
        Ok(())
    }
}
