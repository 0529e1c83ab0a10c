//! Expressions few enough to run on every row beforehand: cleanings of a cell, and parts chosen by another cell.

use super::{Family, Proposals, fitting_cases};
use crate::budget::Step;
use crate::deduce::graph::Cursor;
use crate::deduce::source::Source;
use crate::deduce::table::Table;
use crate::dsl::{Class, Clean, Expr, List, Notation, Number, Operator, Side, Token};
use crate::text::keys::is_plain;

pub struct Entry {
    family: Family,
    expr: Expr,
    /// On the rows that have outputs.
    values: Vec<Option<String>>,
}

fn entries(table: &Table) -> Step<Vec<Entry>> {
    let (mut entries, labelled) = (Vec::new(), crate::deduce::rows::Rows::first(table.outputs.len()));
    for cell in table.cells() {
        let mut seen = vec![table.known.print(|row| Some(cell.str(row)))];
        let cleaned = cleanings(table, cell).into_iter().map(|expr| (Family::Clean, expr));
        for (family, expr) in cleaned.chain(indexed(table, cell)?.into_iter().map(|expr| (Family::Index, expr))) {
            let values = table.values(&expr, table.known | labelled)?;
            let print = table.known.print(|row| values[row].as_deref());
            if !seen.contains(&print) {
                seen.push(print);
                entries.push(Entry { family, expr, values });
            }
        }
    }
    Ok(entries)
}

fn cleanings(table: &Table, cell: &Source) -> Vec<Expr> {
    use Clean::*;
    let mut bases = vec![cell.expr.clone()];
    if table.known.any(|row| !is_plain(cell.str(row))) {
        bases.extend([Normalize, StripAccents].map(|clean| cell.expr.clone().cleaned(clean)));
    }
    let mut exprs = bases[1..].to_vec();
    for base in bases {
        exprs.extend(
            [Trim, Squeeze, KeepDigits, KeepLetters, KeepAlphanumeric].map(|clean| base.clone().cleaned(clean)),
        );
    }
    let mut widths: Vec<usize> = table.examples.iter().take(2).map(|row| table.output(row).len()).collect();
    widths.dedup();
    if let [width @ 2..=64] = widths[..] {
        let first = table.problem.outputs[0];
        for (side, filler) in [(Side::Left, first.chars().next()), (Side::Right, first.chars().next_back())] {
            let pads = |filler: &char| "0 .*-_#".contains(*filler);
            exprs.extend(filler.filter(pads).map(|filler| Expr::Pad(cell.expr.boxed(), side, width as u16, filler)));
        }
    }
    exprs
}

fn indexed(table: &Table, cell: &Source) -> Step<Vec<Expr>> {
    let (mut exprs, text) = (Vec::new(), || cell.expr.boxed());
    for other in table.cells().iter().take(6).filter(|other| other.column != cell.column) {
        if table.examples.any(|row| !other.str(row).is_empty() && cell.str(row).contains(other.str(row))) {
            let without = Expr::Without(text(), other.expr.boxed());
            exprs.extend([without.clone(), without.cleaned(Clean::Squeeze)]);
        }
        if table.examples.all(|row| other.str(row).parse::<i8>().is_ok())
            && table.examples.any(|row| cell.str(row).len() > 2)
        {
            let index = Number::ReadNumber(other.expr.boxed(), 1, Notation::Point);
            let less_one =
                Number::Arithmetic(Box::new(index.clone()), Operator::Minus, Box::new(Number::Constant(1.into())));
            for (count, side) in [(&index, Side::Left), (&index, Side::Right), (&less_one, Side::Left)] {
                exprs.extend([Expr::Take, Expr::Drop].map(|cut| cut(text(), side, count.clone())));
            }
            let fields =
                cell.tokens(table)?.iter().map(|found| found.token.clone()).filter(|t| matches!(t, Token::Field(_)));
            for token in [Class::Character, Class::NonSpaces, Class::Word].map(Token::Any).into_iter().chain(fields) {
                exprs.push(Expr::Nth(List::Matches(text(), token), index.clone()));
            }
        }
    }
    Ok(exprs)
}

pub fn propose(cursor: &Cursor, proposals: &mut Proposals) -> Step<()> {
    let table = cursor.table;
    for entry in table.caches.catalogue.get_or_try_init(|| entries(table))? {
        let Some(value) = entry.values[cursor.pivot].as_deref().filter(|value| !value.is_empty()) else { continue };
        table.pace(cursor.pivot)?;
        let mut cases = fitting_cases(value, cursor.rest(cursor.pivot));
        if cases == [None] && cursor.active.len() > 1 && !proposals.offer(entry.family, entry.expr.clone())? {
            // The pivot needs no change of case, but another row does.
            cases = crate::deduce::substring::casings().skip(1).collect();
        }
        for case in cases {
            proposals.offer(entry.family, entry.expr.clone().in_case(case))?;
        }
    }
    Ok(())
}
