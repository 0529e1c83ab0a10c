//! The ways to reach rows from an own row, as far as the data suggests them. No output is looked at here.

use rustc_hash::{FxHashMap, FxHashSet};

use super::catalog::{Catalog, Content, Profile};
use crate::bounds;
use crate::context::spelling;
use crate::context::values::{loose, texts_of};
use crate::error::Result;
use crate::lang::context::{Key, Matching, Reach};
use crate::lang::{Class, DatePart, Expr, Number, Operator, Token};
use crate::run::{Machine, Scope};
use crate::table::texts::{is_blank, spread};

/// A query without its summary.
pub struct Selection {
    pub table: Option<u16>,
    pub keys: Vec<Key>,
    pub reach: Reach,
    pub cost: u32,
}

/// Some keys, and what choosing them costs.
#[derive(Clone, Default)]
struct Link {
    keys: Vec<Key>,
    cost: u32,
}

impl Link {
    fn select(&self, table: Option<u16>, reach: Reach, cost: u32) -> Selection {
        Selection { table, keys: self.keys.clone(), reach, cost: self.cost + cost }
    }
}

/// Those in other tables first, since a host that passes a table has a use for it.
pub fn all(catalog: &Catalog) -> Result<Vec<Selection>> {
    let mut selections = Vec::new();
    for table in 0..catalog.book.others.len() as u16 {
        in_other_table(catalog, table, &mut selections)?;
    }
    in_own_table(catalog, &mut selections);
    Ok(selections)
}

/// The month and the year of a column's dates.
fn periods(column: &Profile) -> Vec<Expr> {
    let layouts = [vec![DatePart::Year, DatePart::Text("-".into()), DatePart::Month2], vec![DatePart::Year]];
    column.moment().iter().flat_map(|moment| layouts.clone().map(|parts| Expr::Date(moment.clone(), parts))).collect()
}

/// The first few links, and each two of the first of those that are on different columns.
fn with_pairs(mut links: Vec<Link>) -> Vec<Link> {
    links.sort_by_key(|link| link.cost);
    links.truncate(bounds::LINKED_KEYS);
    let paired = links[..links.len().min(bounds::PAIRED_KEYS)].to_vec();
    for (index, first) in paired.iter().enumerate() {
        for second in &paired[index + 1..] {
            let (a, b) = (&first.keys[0], &second.keys[0]);
            if a.own.columns(0) != b.own.columns(0) && a.other.columns(0) != b.other.columns(0) {
                links.push(Link { keys: vec![a.clone(), b.clone()], cost: first.cost.max(second.cost) + 1 });
            }
        }
    }
    links
}

fn in_own_table(catalog: &Catalog, selections: &mut Vec<Selection>) {
    let same = |expr: Expr, matching, cost| Link { keys: vec![Key { own: expr.clone(), other: expr, matching }], cost };
    let (mut groups, mut runs) = (Vec::new(), Vec::new());
    for column in &catalog.own {
        if column.repeats > 0.0 && column.runs < 1.0 {
            let is_rare = column.repeats < bounds::USUAL_REPEATS;
            let cost = 2
                + u32::from(is_rare)
                + u32::from(column.content == Content::Numbers)
                + 2 * u32::from(column.has_fractions);
            groups.push(same(column.cell(), Matching::Exact, cost));
            if column.runs >= bounds::USUAL_REPEATS {
                runs.push(same(column.cell(), Matching::Run, cost + 1));
            }
        }
        groups.extend(periods(column).into_iter().map(|period| same(period, Matching::Exact, 4)));
    }
    groups.extend(catalog.helpers.iter().map(|helper| same(helper.cell(), Matching::Exact, 2)));
    runs.sort_by_key(|link| link.cost);
    runs.truncate(bounds::PAIRED_KEYS);

    for link in [Link::default()].iter().chain(&with_pairs(groups)).chain(&runs) {
        let windows =
            [(Reach::All, 1), (Reach::UpToHere, 1), (Reach::Above, 2), (Reach::Below, 3), (Reach::FromHere, 4)];
        selections.extend(windows.map(|(reach, cost)| link.select(None, reach, cost)));
        if link.keys.len() > 1 || link.cost > bounds::PLAIN_KEY_COST + 1 {
            continue;
        }
        selections.extend(bounds::WINDOWS.map(|rows| link.select(None, Reach::Latest(rows), 5)));
        selections.extend(bounds::WINDOWS.map(|rows| link.select(None, Reach::Full(rows), 5)));
        if let Some(day) = catalog.own.iter().find(|column| column.moment().is_some()).map(Profile::number) {
            selections.push(link.select(None, Reach::Between(day.clone(), None, Some(day.clone())), 4));
            for back in bounds::DAYS_BACK {
                let from = day.clone().with(Operator::Minus, Number::Constant(back.into()));
                selections.push(link.select(None, Reach::Between(day.clone(), Some(from), Some(day.clone())), 5));
            }
        }
        for column in catalog.own.iter().filter(|column| column.is_ordered()).take(bounds::RANKED_COLUMNS) {
            selections.push(link.select(None, Reach::Greater(column.number()), 3));
            selections.push(link.select(None, Reach::Less(column.number()), 4));
        }
    }
}

fn in_other_table(catalog: &Catalog, table: u16, selections: &mut Vec<Selection>) -> Result<()> {
    let links = with_pairs(links(catalog, table)?);
    let (table, whole) = (Some(table), Link { keys: Vec::new(), cost: 2 });
    for link in links.iter().chain([&whole]) {
        selections.push(link.select(table, Reach::All, 0));
        selections.push(link.select(table, Reach::Paired, 3));
    }
    for link in [&whole].into_iter().chain(links.iter().take(bounds::KEYS_OF_A_BAND)) {
        let is_key = |column: &Profile| link.keys.iter().any(|key| key.other == column.cell());
        let limits = catalog.columns(table).iter().filter(|column| column.is_ordered() && !is_key(column));
        for limit in limits.take(bounds::BANDED_COLUMNS) {
            selections.extend(bands(catalog, limit).into_iter().map(|(reach, cost)| link.select(table, reach, cost)));
        }
    }
    if catalog.book.table(table).rows() <= bounds::SPELLED_ROWS {
        let is_words = |column: &&Profile| column.content == Content::Words;
        for other in catalog.columns(table).iter().filter(is_words).take(bounds::BANDED_COLUMNS) {
            for own in catalog.own.iter().filter(is_words).take(bounds::PAIRED_COLUMNS) {
                selections.extend(by_spelling(other, own).into_iter().map(|reach| whole.select(table, reach, 1)));
            }
        }
    }
    Ok(())
}

/// The reaches that set another table's numbers or dates against the own ones.
fn bands(catalog: &Catalog, limit: &Profile) -> Vec<(Reach, u32)> {
    let alike: Vec<&Profile> =
        catalog.own.iter().filter(|own| own.compares_with(limit)).take(bounds::PAIRED_COLUMNS).collect();
    let mut reaches = Vec::new();
    for (index, own) in alike.iter().enumerate() {
        reaches.push((Reach::AtMost(limit.number(), own.number()), 1));
        reaches.push((Reach::AtLeast(limit.number(), own.number()), 2));
        let rarity = u32::from(limit.content == Content::Numbers);
        reaches.push((Reach::Between(limit.number(), None, Some(own.number())), 3 + rarity));
        reaches.push((Reach::Between(limit.number(), Some(own.number()), None), 4 + rarity));
        if let Some(next) = alike.get(index + 1) {
            reaches.push((Reach::Between(limit.number(), Some(own.number()), Some(next.number())), 2));
        }
    }
    reaches
}

/// The reaches by which some own text finds one of another table's that it does not equal.
fn by_spelling(other: &Profile, own: &Profile) -> Vec<Reach> {
    let keys: Vec<_> = other.texts.iter().map(loose).collect();
    let sample = spread(own.texts.len(), bounds::SPELLED_SAMPLE).map(|row| own.texts.get(row));
    let unmatched: Vec<&str> = sample.filter(|text| !keys.contains(&loose(text))).collect();
    let keys = || keys.iter().map(|key| &**key);
    let mut reaches = Vec::new();
    if unmatched.iter().any(|text| spelling::keyword(text, keys()).is_some()) {
        reaches.push(Reach::Keyword(other.cell(), own.cell()));
    }
    if unmatched.iter().any(|text| spelling::nearest(text, keys()).is_some()) {
        reaches.push(Reach::Nearest(other.cell(), own.cell()));
    }
    reaches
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
        if has_parts && column.content == Content::Words {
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

/// The pairs of an own key and a column of the table that share values.
fn links(catalog: &Catalog, table: u16) -> Result<Vec<Link>> {
    let own_keys = own_keys(catalog);
    let mut holders = FxHashMap::<_, Vec<usize>>::default();
    for (index, key) in own_keys.iter().enumerate() {
        for value in &key.values {
            holders.entry(loose(value)).or_default().push(index);
        }
    }
    let (grid, work) = (catalog.book.table(Some(table)), catalog.work(Some(table)));
    let mut links = Vec::new();
    for column in catalog.columns(Some(table)) {
        let parts = if grid.rows() <= bounds::PARTED_KEY_ROWS { periods(column) } else { Vec::new() };
        for other in [column.cell()].into_iter().chain(parts) {
            let texts = texts_of(grid, &other, &work)?;
            let mut shared = vec![FxHashSet::default(); own_keys.len()];
            for value in texts.iter() {
                work.spend(1)?;
                if let Some((value, holding)) = holders.get_key_value(&*loose(value)) {
                    for &index in holding {
                        shared[index].insert(value);
                    }
                }
            }
            for (own, shared) in own_keys.iter().zip(shared) {
                links.extend(link(own, column, &other, shared.len()));
            }
        }
    }
    Ok(links)
}

/// For an own key of which so many values stand in `other`, unless they are too few.
fn link(own: &OwnKey, column: &Profile, other: &Expr, shared: usize) -> Option<Link> {
    let is_named_alike = !column.name.is_empty() && loose(column.name) == loose(own.column.name);
    let of_own = shared as f64 / own.values.len() as f64;
    let of_other = shared as f64 / (column.texts.len() as f64 * (1.0 - column.repeats));
    if shared == 0 || of_own.max(of_other) < bounds::LINKED_SHARE && !is_named_alike {
        return None;
    }
    let surcharges = [
        !is_named_alike,
        of_own < 0.5,
        shared == 1,
        column.content == Content::Numbers && !is_named_alike,
        column.has_fractions,
        own.expr != own.column.cell(),
        *other != column.cell(),
    ];
    let key = Key { own: own.expr.clone(), other: other.clone(), matching: Matching::Loose };
    Some(Link { keys: vec![key], cost: surcharges.into_iter().map(u32::from).sum() })
}
