//! A cell without an ending or a beginning that only some rows have: whole, and as a text that substrings are cut from.
//!
//! What is dropped is a known kind of ending, or any of the words that the examples drop.

use crate::bounds;
use crate::budget::Timed;
use crate::deduce::family::{Family, Proposals};
use crate::deduce::sheet::Sheet;
use crate::deduce::views::pool::{Pool, Tier, Views};
use crate::deduce::views::text::TextView;
use crate::features::facts::TextKind;
use crate::features::rules::Rule;
use crate::lang::{Class, Expr, Side, Token, WordList};

/// Those that may also be in the way of a substring, as "Jr" is of a surname.
const IN_THE_WAY: [Class; 3] = [Class::NameSuffix, Class::LegalForm, Class::Bracketed];

pub struct Strippings;

impl Views for Strippings {
    fn sources(&self, pool: &Pool, tier: Tier) -> Timed<Vec<TextView>> {
        let sheet = &pool.sheet;
        let mut views = Vec::new();
        for cell in pool.cells.iter().filter(|cell| tier == Tier::Near && is_short(sheet, cell)) {
            for token in IN_THE_WAY.map(Token::Any) {
                if !cell.tokens(sheet)?.iter().any(|matched| matched.token == token) {
                    continue;
                }
                let view =
                    cell.derive(sheet, Expr::Strip(cell.expr.boxed(), Side::Right, token), TextKind::Stripped)?;
                let changed = sheet.known.filter(|row| view.str(row) != cell.str(row));
                let is_dropped = |row: usize| {
                    let ending = cell.str(row)[view.str(row).len()..].trim_matches(|c: char| !c.is_alphanumeric());
                    !sheet.problem.outputs[row].contains(ending)
                };
                // An ending that every row has is in the way of nothing.
                if !changed.is_empty() && changed != sheet.known && (changed & sheet.examples).all(is_dropped) {
                    views.push(view);
                }
            }
        }
        Ok(views)
    }

    fn texts(&self, pool: &Pool, tier: Tier) -> Timed<Vec<TextView>> {
        let sheet = &pool.sheet;
        let mut views = Vec::new();
        for cell in pool.cells.iter().filter(|cell| tier == Tier::Near && is_short(sheet, cell)) {
            for side in [Side::Right, Side::Left] {
                let Some(dropped) = dropped(sheet, cell, side) else { continue };
                let kinds = IN_THE_WAY.into_iter().chain([Class::Number]).map(Token::Any);
                // A list of the numbers that were seen would leave every other in place.
                let are_words = !dropped.iter().any(|text| text.contains(char::is_numeric));
                for token in kinds.chain(WordList::new(dropped).filter(|_| are_words).map(Token::OneOf)) {
                    let expr = Expr::Strip(cell.expr.boxed(), side, token);
                    views.extend(cell.derive_if_shown(sheet, expr, TextKind::Stripped)?);
                }
            }
        }
        Ok(views)
    }
}

impl Family for Strippings {
    fn propose(&self, proposals: &mut Proposals) -> Timed<()> {
        proposals.offer_texts(Rule::Cleaned, TextKind::Stripped)
    }
}

fn is_short(sheet: &Sheet, cell: &TextView) -> bool {
    sheet.known.all(|row| cell.str(row).len() <= bounds::MEASURED_BYTES)
}

/// The words that the examples drop at one side. `None` unless each output is its cell, but for such words and its case.
fn dropped<'a>(sheet: &Sheet, cell: &'a TextView, side: Side) -> Option<Vec<&'a str>> {
    let mut words = Vec::new();
    for row in sheet.examples.iter() {
        let (text, output) = (cell.str(row), sheet.problem.outputs[row]);
        let (kept, rest) = match side {
            Side::Right => text.split_at_checked(output.len())?,
            Side::Left => {
                text.split_at_checked(text.len().checked_sub(output.len())?).map(|(rest, kept)| (kept, rest))?
            }
        };
        if output.is_empty() || !kept.eq_ignore_ascii_case(output) {
            return None;
        }
        words.push(rest.trim_matches([' ', ',', ';', ':', '-', '.']));
    }
    words.retain(|word| !word.is_empty());
    Some(words).filter(|words| !words.is_empty())
}
