//! Tables from a value in the row to a constant.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::{Family, Proposals};
use crate::budget::Step;
use crate::deduce::graph::Cursor;
use crate::deduce::rows::Rows;
use crate::deduce::table::Table;
use crate::dsl::eval::Scope;
use crate::dsl::{Case, Class, Clean, Expr, Token};

/// Something to look up, with its value on every row.
pub struct Key {
    expr: Expr,
    values: Vec<Option<String>>,
    /// Whether the known rows repeat its values enough for a table to say something about unseen rows.
    recurs: bool,
}

fn keys<'a>(table: &'a Table) -> Step<&'a [Key]> {
    let find = || {
        let (mut keys, mut seen) = (Vec::new(), FxHashSet::default());
        for cell in table.cells().iter().take(8) {
            let folded = cell.expr.clone().cleaned(Clean::Trim).in_case(Some(Case::Lower));
            let picks = [Class::Alphabets, Class::Digits, Class::NonSpaces]
                .map(|class| [1, -1, 2].map(|k| cell.expr.clone().pick(Token::Any(class), k)));
            for expr in [cell.expr.clone(), folded]
                .into_iter()
                .chain(picks.into_iter().flatten())
                .chain([cell.expr.clone().slice(0, 1)])
            {
                let values = table.values(&expr, table.all)?;
                let distinct = values[..table.known.len()].iter().collect::<FxHashSet<_>>().len();
                if seen.insert(table.known.print(|row| &values[row])) {
                    keys.push(Key { expr, values, recurs: 3 * distinct <= 2 * table.known.len() });
                }
            }
        }
        Ok(keys)
    };
    table.caches.keys.get_or_try_init(find).map(Vec::as_slice)
}

/// `None` if a key is missing or would need two entries.
fn tabulate<'a>(pairs: impl Iterator<Item = (Option<String>, &'a str)>) -> Option<BTreeMap<String, String>> {
    let mut entries = BTreeMap::new();
    for (key, value) in pairs {
        (entries.entry(key?).or_insert_with(|| value.to_owned()) == value).then_some(())?;
    }
    (entries.values().collect::<FxHashSet<_>>().len() > 1).then_some(entries)
}

/// Tables that give the whole output of these rows, and of the examples that are not in the table.
pub fn whole_outputs(table: &Table, rows: Rows) -> Step<Vec<Expr>> {
    let mut found = Vec::new();
    let borrows = |row: usize| {
        let output = table.problem.outputs[row].to_lowercase();
        let mut words =
            table.cells().iter().flat_map(|cell| cell.str(row).split(|c: char| !c.is_alphanumeric()).take(16));
        words.any(|word| word.len() > 2 && output.contains(&word.to_lowercase()))
    };
    for key in keys(table)? {
        // Without repeats a table only memorises, which is all that can be done for short codes with unrelated labels.
        let code = matches!(key.expr, Expr::Cell(_))
            && rows.all(|row| key.values[row].as_ref().is_some_and(|key| key.len() <= 32));
        if !(key.recurs || code && 2 * rows.filter(borrows).len() <= rows.len()) {
            continue;
        }
        let mut paced = Ok(());
        let further = table.problem.further.iter().map_while(|(cells, output)| {
            paced = table.budget.check();
            paced.ok().map(|()| (table.machine.borrow_mut().value(&key.expr, Scope::row(cells)), *output))
        });
        let entries =
            tabulate(rows.iter().map(|row| (key.values[row].clone(), table.problem.outputs[row])).chain(further));
        paced?;
        found.extend(entries.map(|entries| Expr::Lookup(key.expr.boxed(), entries)));
    }
    Ok(found)
}

/// Tables for the next word or phrase of the outputs, where the row does not hold it.
pub fn propose(cursor: &Cursor, proposals: &mut Proposals) -> Step<()> {
    let table = cursor.table;
    let word = |row: usize| cursor.rest(row).split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
    let phrase = |row: usize| {
        cursor.rest(row).split(|c: char| !c.is_alphabetic() && c != ' ').next().unwrap_or_default().trim_end()
    };
    for next in [&word as &dyn Fn(usize) -> _, &phrase] {
        let foreign = |row: usize| {
            !table.cells().iter().any(|cell| cell.str(row).to_lowercase().contains(&next(row).to_lowercase()))
        };
        let partial = cursor.active.any(|row| next(row).len() < table.problem.outputs[row].len());
        let short = cursor.active.all(|row| {
            (1..=40).contains(&next(row).len()) && table.problem.rows[row].iter().all(|cell| cell.len() < 1000)
        });
        if cursor.active.len() > 1 && partial && short && 2 * cursor.active.filter(foreign).len() > cursor.active.len()
        {
            for key in keys(table)?.iter().filter(|key| key.recurs) {
                if let Some(entries) = tabulate(cursor.active.iter().map(|row| (key.values[row].clone(), next(row)))) {
                    proposals.offer(Family::Lookup, Expr::Lookup(key.expr.boxed(), entries))?;
                }
            }
        }
    }
    Ok(())
}
