//! Parts of a cell that another cell chooses: by a count, by a place, or by its text. Also a cell among placeholders.

use crate::bounds;
use crate::budget::Timed;
use crate::deduce::family::{Family, Proposals};
use crate::deduce::sheet::Sheet;
use crate::deduce::views::pool::{Pool, Tier, Views};
use crate::deduce::views::text::TextView;
use crate::features::facts::TextKind;
use crate::features::rules::Rule;
use crate::lang::{Class, Clean, Expr, List, Notation, Number, Operator, Predicate, Side, Token};

pub struct Indexings;

impl Views for Indexings {
    fn texts(&self, pool: &Pool, tier: Tier) -> Timed<Vec<TextView>> {
        let sheet = &pool.sheet;
        let mut views = Vec::new();
        for cell in pool.cells.iter().filter(|_| tier == Tier::Near) {
            for other in pool.cells.iter().take(bounds::PAIRED_COLUMNS).filter(|other| other.column != cell.column) {
                for expr in removals(sheet, cell, other).into_iter().chain(selections(sheet, cell, other)?) {
                    // Most do not fit, and one row is enough to tell.
                    let value = sheet.value(&expr, 0).unwrap_or_default().to_lowercase();
                    if sheet.problem.outputs[0].to_lowercase().contains(&value) {
                        views.push(cell.derive(sheet, expr, TextKind::Indexed)?);
                    }
                }
            }
        }
        for expr in if tier == Tier::Near { beside_placeholders(pool) } else { Vec::new() } {
            if sheet.shows(|row| sheet.value(&expr, row))? {
                views.push(pool.cells[0].derive(sheet, expr, TextKind::Indexed)?);
            }
        }
        Ok(views)
    }
}

impl Family for Indexings {
    fn propose(&self, proposals: &mut Proposals) -> Timed<()> {
        proposals.offer_texts(Rule::Indexed, TextKind::Indexed)
    }
}

/// The first and the last cell that is not a placeholder: a text such as "#N/A", which every column holds on some row.
fn beside_placeholders(pool: &Pool) -> Vec<Expr> {
    let sheet = &pool.sheet;
    let is_everywhere = |text: &&str| pool.cells.iter().all(|cell| sheet.known.any(|row| cell.str(row) == *text));
    let mut texts = sheet.examples.iter().flat_map(|row| pool.cells.iter().map(move |cell| cell.str(row)));
    let is_unwanted = |text: &&str| sheet.examples.all(|row| sheet.problem.outputs[row] != *text);
    let placeholder = texts.find(|text| pool.cells.len() > 1 && is_unwanted(text) && is_everywhere(text));
    let Some(placeholder) = placeholder.and_then(Token::literal) else { return Vec::new() };
    let others = List::Filter(Box::new(List::Cells), Predicate::Is(Box::new(Expr::Item), placeholder).negated());
    [1, -1].map(|k| Expr::Nth(others.clone(), Number::Constant(k.into()))).into()
}

fn removals(sheet: &Sheet, cell: &TextView, other: &TextView) -> Vec<Expr> {
    // A column that only the examples fill is another output, and would remove nothing from the other rows.
    let is_unfilled = !sheet.others().is_empty() && sheet.others().all(|row| other.str(row).is_empty());
    if is_unfilled || !sheet.examples.any(|row| !other.str(row).is_empty() && cell.str(row).contains(other.str(row))) {
        return Vec::new();
    }
    let without = Expr::Without(cell.expr.boxed(), other.expr.boxed());
    vec![without.clone(), without.cleaned(Clean::Squeeze)]
}

fn selections(sheet: &Sheet, cell: &TextView, other: &TextView) -> Timed<Vec<Expr>> {
    let is_index = sheet.examples.all(|row| other.str(row).parse::<i8>().is_ok());
    if !is_index || sheet.examples.all(|row| cell.str(row).len() < bounds::SCRAP) {
        return Ok(Vec::new());
    }
    let index = Number::ReadNumber(other.expr.boxed(), 1, Notation::Point);
    let less_one = index.clone().with(Operator::Minus, Number::Constant(1.into()));
    let mut exprs = Vec::new();
    for (count, side) in [(&index, Side::Left), (&index, Side::Right), (&less_one, Side::Left)] {
        exprs.push(Expr::Take(cell.expr.boxed(), side, count.clone()));
        exprs.push(Expr::Drop(cell.expr.boxed(), side, count.clone()));
    }
    let tokens = cell.tokens(sheet)?.iter().map(|matched| matched.token.clone());
    let fields = tokens.filter(|token| matches!(token, Token::Field(_)));
    for token in [Class::Character, Class::NonSpaces, Class::Word].map(Token::Any).into_iter().chain(fields) {
        exprs.push(Expr::Nth(List::Matches(cell.expr.boxed(), token), index.clone()));
    }
    Ok(exprs)
}
