//! Tables from a value in the row to a constant, for the whole output or for one piece of it.
//!
//! A table here holds the keys of the examples at hand. `search::tables` adds those of any further examples.

use std::collections::BTreeMap;

use once_cell::unsync::OnceCell;
use rustc_hash::FxHashSet;

use crate::bounds;
use crate::budget::Timed;
use crate::deduce::cursor::{Cursor, Offsets};
use crate::deduce::extents;
use crate::deduce::family::{Family, Proposals};
use crate::deduce::sheet::Sheet;
use crate::deduce::views::pool::{Pool, Tier, Views};
use crate::features::facts::Fact;
use crate::features::rules::Rule;
use crate::features::values::Amount;
use crate::lang::{Case, Class, Clean, Expr, Position, Token};
use crate::run::Scope;

/// Something to look up, with its value on every row.
struct Key {
    expr: Expr,
    values: Vec<Option<String>>,
    is_cell: bool,
    is_slice: bool,
    /// Whether the rows repeat its values enough for a table to say something about unseen rows.
    recurs: bool,
}

#[derive(Default)]
pub struct Lookups {
    keys: OnceCell<Vec<Key>>,
}

impl Views for Lookups {}

impl Family for Lookups {
    fn propose(&self, proposals: &mut Proposals) -> Timed<()> {
        let cursor = proposals.cursor;
        if proposals.tier != Tier::Deep || cursor.alone() || cursor.inside_word() {
            return Ok(());
        }
        for ends in extents::all(&cursor) {
            let whole = cursor.at_start() && cursor.finishes(&ends);
            let foreign = 2 * cursor.active.filter(|row| is_foreign(&cursor, cursor.up_to(&ends, row), row)).len()
                > cursor.active.len();
            let short = cursor.active.all(|row| cursor.up_to(&ends, row).len() <= bounds::LABEL_BYTES);
            if proposals.is_written(&ends) || !(whole || foreign && short) {
                continue;
            }
            for key in self.keys.get_or_try_init(|| keys(cursor.pool))? {
                let believable = key.recurs || foreign && may_memorise(&cursor, key, whole);
                let Some(entries) = tabulate(&cursor, key, &ends).filter(|_| believable) else { continue };
                let spare = cursor.active.len() - entries.len();
                if key.is_slice && spare < bounds::SPARE_FOR_A_SLICE {
                    continue;
                }
                // That family has the same table as a list of codes, where it is priced against bands and keywords.
                let shares_labels = entries.values().collect::<FxHashSet<_>>().len() < entries.len();
                if whole && key.is_cell && shares_labels && proposals.has_offered(Rule::Categorised) {
                    continue;
                }
                if let Some(subprogram) = proposals.offer(Rule::LookedUp, Expr::Lookup(key.expr.boxed(), entries))? {
                    subprogram.remark(Fact::SpareExamples(Amount(spare)));
                }
            }
        }
        Ok(())
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).take(bounds::SCANNED_WORDS)
}

/// Whether `text` borrows no word from the row, and is not itself made of scraps of a cell.
pub fn is_foreign(cursor: &Cursor, text: &str, row: usize) -> bool {
    let text = text.to_lowercase();
    let is_borrowed = |word: &str| word == text || word.len() >= bounds::SCRAP && text.contains(word);
    cursor.pool.cells.iter().all(|cell| {
        let cell = cell.str(row);
        let cell = cell[..cell.floor_char_boundary(bounds::SCANNED_CHARACTERS)].to_lowercase();
        let scraps: usize = words(&text).filter(|word| word.len() > 1 && cell.contains(word)).map(str::len).sum();
        scraps < bounds::SCRAP && !words(&cell).any(is_borrowed)
    })
}

/// Without repeats a table only memorises. That is all that can be done for short codes with unrelated labels: for a
/// whole cell and output, or where there are too few other rows to show repeats. The trainer's rows never need it.
fn may_memorise(cursor: &Cursor, key: &Key, whole: bool) -> bool {
    let is_code = |row: usize| key.values[row].as_ref().is_some_and(|key| key.len() <= bounds::CODE_LENGTH);
    let few_rows = cursor.sheet.others().len() < bounds::ROWS_TO_SHOW_REPEATS
        && cursor.active.len() > bounds::ROWS_TO_SHOW_REPEATS;
    cursor.sheet.examples.covers(cursor.active)
        && cursor.active.all(is_code)
        && if whole { key.is_cell } else { few_rows }
}

/// `None` if a key is missing or would need two entries, or if all entries are the same.
fn tabulate(cursor: &Cursor, key: &Key, ends: &Offsets) -> Option<BTreeMap<String, String>> {
    let mut entries = BTreeMap::new();
    for row in cursor.active.iter() {
        let wanted = cursor.up_to(ends, row);
        if *entries.entry(key.values[row].as_deref()?).or_insert(wanted) != wanted {
            return None;
        }
    }
    let varied = entries.values().min() != entries.values().max();
    varied.then(|| entries.into_iter().map(|(key, value)| (key.to_owned(), value.to_owned())).collect())
}

fn keys(pool: &Pool) -> Timed<Vec<Key>> {
    let sheet = &pool.sheet;
    let mut keys = Vec::new();
    let mut seen = FxHashSet::default();
    for cell in &pool.cells {
        let mut exprs = vec![cell.expr.clone(), cell.expr.clone().cleaned(Clean::Trim).in_case(Some(Case::Lower))];
        if keys.len() < bounds::KEYS {
            let fields = cell.tokens(sheet)?.iter().map(|matched| matched.token.clone());
            let fields = fields.filter(|token| matches!(token, Token::Field(_))).take(bounds::KEY_DELIMITERS);
            for token in [Class::Alphabets, Class::Digits, Class::NonSpaces].map(Token::Any).into_iter().chain(fields) {
                exprs.extend([1, -1, 2].map(|k| cell.expr.clone().pick(token.clone(), k)));
            }
            exprs.extend([(0, 1), (0, 2), (-2, -1)].map(|(from, to)| cell.expr.clone().slice(from, to)));
        }
        for expr in exprs {
            let values = sheet.values(&expr, sheet.all)?;
            if sheet.examples.any(|row| values[row].is_some()) && seen.insert(sheet.known.digest(|row| &values[row])) {
                let is_slice = matches!(expr, Expr::SubStr(_, Position::ConstPos(_), _));
                let recurs = recurs(sheet, &expr, &values)?;
                keys.push(Key { recurs, is_cell: expr == cell.expr, is_slice, expr, values });
            }
        }
    }
    Ok(keys)
}

/// Whether a third of the rows repeat an earlier one's key, or half of the other rows have an example's.
fn recurs(sheet: &Sheet, expr: &Expr, values: &[Option<String>]) -> Timed<bool> {
    let mut distinct: FxHashSet<Option<String>> = sheet.examples.iter().map(|row| values[row].clone()).collect();
    let further = &sheet.problem.further[..sheet.problem.further.len().min(bounds::KEYED_EXAMPLES)];
    for (cells, _) in further {
        sheet.check()?;
        distinct.insert(sheet.value_in(expr, Scope::row(cells)));
    }
    // A further example that stands in for a row without output repeats nothing.
    let stands_in = |row: usize| further.iter().any(|(cells, _)| std::ptr::eq(*cells, sheet.scope(row).cells));
    let others = sheet.others().filter(|row| !stands_in(row));
    let covered = others.filter(|row| values[row].is_some() && distinct.contains(&values[row]));
    distinct.extend(others.iter().map(|row| values[row].clone()));
    let repeated = 3 * distinct.len() <= 2 * (sheet.examples.len() + others.len() + further.len());
    Ok(repeated || covered.len() > 1 && 2 * covered.len() >= others.len())
}
