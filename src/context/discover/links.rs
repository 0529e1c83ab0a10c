//! The keys by which an own row could find rows of another table: those whose values the two tables share.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::catalog::{Catalog, Profile};
use super::visits::Visits;
use crate::bounds;
use crate::context::values::{loose, texts_of};
use crate::error::Result;
use crate::lang::context::{Key, Matching};
use crate::lang::{Class, DatePart, Expr, Token};
use crate::run::{Machine, Scope};
use crate::table::texts::{is_blank, spread};

/// Some keys, and what choosing them costs.
#[derive(Clone, Default)]
pub struct Link {
    pub keys: Vec<Key>,
    pub cost: u32,
}

/// The month and the year of a column's dates.
pub fn periods(column: &Profile) -> Vec<Expr> {
    let layouts = [vec![DatePart::Year, DatePart::Text("-".into()), DatePart::Month2], vec![DatePart::Year]];
    column.date().iter().flat_map(|moment| layouts.clone().map(|parts| Expr::Date(moment.clone(), parts))).collect()
}

/// Something of an own row that might be another table's key.
struct OwnKey<'a> {
    expr: Expr,
    column: &'a Profile<'a>,
    /// Its different values on a sample of the rows.
    values: FxHashSet<String>,
}

/// Each cell, and its likeliest parts.
fn own_keys<'a>(catalog: &'a Catalog) -> Vec<OwnKey<'a>> {
    let mut machine = Machine::default();
    let mut keys: Vec<OwnKey> = Vec::new();
    let mut cells = vec![""; catalog.book.own.width()];
    for (place, column) in catalog.own.iter().chain(&catalog.helpers).enumerate() {
        let has_parts = place < catalog.own.len();
        let mut exprs = vec![column.cell()];
        exprs.extend(periods(column).into_iter().filter(|_| has_parts));
        if has_parts && column.kind.is_text() {
            for class in [Class::Alphanumeric, Class::Digits, Class::Alphabets] {
                exprs.extend([1, -1].map(|k| column.cell().pick(Token::Any(class), k)));
            }
        }
        for expr in exprs {
            let mut values = FxHashSet::default();
            for row in spread(column.texts.len(), bounds::LINKED_ROWS) {
                cells[column.index] = column.texts.get(row);
                values.extend(machine.value(&expr, Scope::row(&cells)).filter(|value| !is_blank(value)));
            }
            if !values.is_empty() && keys.iter().all(|key| key.column.index != column.index || key.values != values) {
                keys.push(OwnKey { expr, column, values });
            }
        }
    }
    keys
}

/// For each other table, the likeliest pairs of an own key and a column there that share values.
pub fn to_each_table(catalog: &Catalog, visits: &Visits) -> Result<Vec<Vec<Link>>> {
    let own_keys = if catalog.book.others.is_empty() { Vec::new() } else { own_keys(catalog) };
    let mut holders = Holders::default();
    for (index, key) in own_keys.iter().enumerate() {
        for value in &key.values {
            holders.entry(loose(value)).or_default().push(index);
        }
    }
    (0..catalog.book.others.len() as u16).map(|table| to_table(catalog, table, &own_keys, &holders, visits)).collect()
}

/// For each value, the places of the own keys that have it.
type Holders<'a> = FxHashMap<Cow<'a, str>, Vec<usize>>;

fn to_table(
    catalog: &Catalog,
    table: u16,
    own_keys: &[OwnKey],
    holders: &Holders,
    visits: &Visits,
) -> Result<Vec<Link>> {
    let (grid, work) = (catalog.book.table(Some(table)), catalog.work(Some(table)));
    let mut links = Vec::new();
    // Should the visits run out, the columns that are named like an own one have had their turn.
    let mut columns: Vec<&Profile> = catalog.columns(Some(table)).iter().collect();
    columns.sort_by_cached_key(|column| (catalog.own.iter().all(|own| own.name != column.name), column.has_fractions));
    for column in columns {
        let parts = if grid.rows() <= bounds::PARTED_KEY_ROWS { periods(column) } else { Vec::new() };
        for other in [column.cell()].into_iter().chain(parts) {
            if !visits.afford(grid.rows() * bounds::VISITS_OF_A_CELL) {
                continue;
            }
            let mut shared = FxHashMap::default();
            for value in texts_of(grid, &other, &work)?.iter() {
                work.spend(1)?;
                shared.extend(holders.get_key_value(&*loose(value)).map(|(value, holding)| (value.as_ptr(), holding)));
            }
            let mut counts = vec![0; own_keys.len()];
            shared.into_values().flatten().for_each(|&index| counts[index] += 1);
            let sharing = own_keys.iter().zip(counts).filter(|(_, count)| *count > 0);
            links.extend(sharing.filter_map(|(own, count)| link(own, column, &other, count)));
        }
    }
    links.sort_by_key(|link| link.cost);
    links.truncate(bounds::LINKED_KEYS);
    Ok(links)
}

/// For an own key of which so many values stand in `other`, unless they are too few.
fn link(own: &OwnKey, column: &Profile, other: &Expr, shared: usize) -> Option<Link> {
    let is_named_alike = !column.name.is_empty() && loose(column.name) == loose(own.column.name);
    let of_own = shared as f64 / own.values.len() as f64;
    let of_other = shared as f64 / (column.texts.len() as f64 * (1.0 - column.repeats));
    if of_own.max(of_other) < bounds::LINKED_SHARE && !is_named_alike {
        return None;
    }
    let surcharges = [
        !is_named_alike,
        of_own < 0.5,
        shared == 1,
        column.kind.is_amount() && !is_named_alike,
        column.has_fractions,
        own.expr != own.column.cell(),
        *other != column.cell(),
    ];
    let key = Key { own: own.expr.clone(), other: other.clone(), matching: Matching::Loose };
    Some(Link { keys: vec![key], cost: surcharges.into_iter().map(u32::from).sum() })
}
