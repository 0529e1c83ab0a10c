//! A cell's first or last word if it is of one kind, and else a blank, as a house number is of an address.
//!
//! A substring cannot say that: it finds its token anywhere in the cell, or inside a longer word.

use crate::bounds;
use crate::budget::Timed;
use crate::deduce::family::{Family, Proposals};
use crate::deduce::views::pool::{Tier, Views};
use crate::features::rules::Rule;
use crate::lang::{Class, Expr, Predicate, Token};

const KINDS: [Class; 3] = [Class::Digits, Class::Number, Class::CapsWord];

pub struct Sieves;

impl Views for Sieves {}

impl Family for Sieves {
    fn propose(&self, proposals: &mut Proposals) -> Timed<()> {
        let cursor = proposals.cursor;
        let shows_a_blank = cursor.active.any(|row| cursor.rest(row).is_empty());
        if proposals.tier != Tier::Near || !cursor.at_start() || !shows_a_blank {
            return Ok(());
        }
        for cell in cursor.pool.cells.iter().take(bounds::COLUMNS) {
            for end in [1, -1] {
                let word = cell.expr.clone().pick(Token::Any(Class::NonSpaces), end);
                for kind in KINDS {
                    let is_of_the_kind = Predicate::Is(word.boxed(), Token::Any(kind));
                    let sieved = is_of_the_kind.choose(word.clone(), Expr::ConstStr(String::new()));
                    if let Some(subprogram) = proposals.offer(Rule::Conditional, sieved)? {
                        subprogram.strained = false;
                    }
                }
            }
        }
        Ok(())
    }
}
