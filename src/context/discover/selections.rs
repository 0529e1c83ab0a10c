//! The ways to reach rows from an own row, as far as the data suggests them. No output is looked at here.

use super::catalog::{Catalog, Profile};
use super::links::{self, Link, periods};
use super::visits::Visits;
use crate::bounds;
use crate::context::spelling;
use crate::context::values::loose;
use crate::error::Result;
use crate::lang::context::{Key, Matching, Reach};
use crate::lang::{Expr, Number, Operator};
use crate::table::texts::spread;

/// A query without its summary.
pub struct Selection {
    pub table: Option<u16>,
    pub keys: Vec<Key>,
    pub reach: Reach,
    pub cost: u32,
}

impl Link {
    fn select(&self, table: Option<u16>, reach: Reach, cost: u32) -> Selection {
        Selection { table, keys: self.keys.clone(), reach, cost: self.cost + cost }
    }
}

/// Those in other tables first, since a host that passes a table has a use for it.
pub fn all(catalog: &Catalog, visits: &Visits) -> Result<Vec<Selection>> {
    let mut selections = Vec::new();
    for (table, links) in (0..).zip(links::to_each_table(catalog, visits)?) {
        in_other_table(catalog, table, links, &mut selections);
    }
    in_own_table(catalog, &mut selections);
    Ok(selections)
}

/// The links, the cheapest first, and then the first few of them together: in twos, in threes, and all of them.
fn combined(mut links: Vec<Link>) -> Vec<Link> {
    links.sort_by_key(|link| link.cost);
    let firsts = &links[..links.len().min(bounds::PAIRED_KEYS)];
    let mut sets = Vec::new();
    for chosen in (0..1u32 << firsts.len()).filter(|chosen| chosen.count_ones() > 1) {
        let set: Vec<&Link> = (0..firsts.len()).filter(|at| chosen >> at & 1 == 1).map(|at| &firsts[at]).collect();
        let keys: Vec<Key> = set.iter().map(|link| link.keys[0].clone()).collect();
        let differ =
            |a: &Key, b: &Key| a.own.columns(0) != b.own.columns(0) && a.other.columns(0) != b.other.columns(0);
        let are_apart = (0..keys.len()).all(|at| keys[..at].iter().all(|earlier| differ(earlier, &keys[at])));
        let further = if set.len() == firsts.len() { 1 } else { set.len() as u32 - 1 };
        if are_apart && (set.len() <= 3 || set.len() == firsts.len()) {
            sets.push(Link { keys, cost: set.iter().map(|link| link.cost).max().unwrap_or(0) + further });
        }
    }
    links.extend(sets);
    links
}

fn in_own_table(catalog: &Catalog, selections: &mut Vec<Selection>) {
    let same = |expr: Expr, matching, cost| Link { keys: vec![Key { own: expr.clone(), other: expr, matching }], cost };
    let (mut groups, mut others) = (Vec::new(), Vec::new());
    // Of keys that cost the same, texts are tried before numbers.
    let (amounts, rest): (Vec<&Profile>, Vec<&Profile>) =
        catalog.own.iter().partition(|column| column.kind.is_amount());
    for column in rest.into_iter().chain(amounts) {
        let is_spelled_variously = column.is_spelled_variously();
        if (column.recurs > 0.0 || is_spelled_variously) && column.runs < 1.0 {
            let is_rare = column.recurs < bounds::USUAL_REPEATS;
            let cost =
                2 + u32::from(is_rare) + u32::from(column.kind.is_amount()) + 2 * u32::from(column.has_fractions);
            groups.push(same(column.cell(), Matching::Loose, cost));
            others.extend(is_spelled_variously.then(|| same(column.cell(), Matching::Exact, cost + 1)));
            others.extend((column.runs >= bounds::USUAL_REPEATS).then(|| same(column.cell(), Matching::Run, cost + 1)));
        }
        groups.extend(periods(column).into_iter().map(|period| same(period, Matching::Exact, 4)));
    }
    groups.extend(catalog.helpers.iter().map(|helper| same(helper.cell(), Matching::Exact, 2)));
    others.sort_by_key(|link| link.cost);
    others.truncate(bounds::PAIRED_KEYS);

    for (place, link) in [Link::default()].iter().chain(&combined(groups)).chain(&others).enumerate() {
        let reaches =
            [(Reach::All, 1), (Reach::UpToHere, 1), (Reach::Above, 2), (Reach::Below, 3), (Reach::FromHere, 4)];
        let is_plain = link.keys.len() <= 1 && link.cost <= bounds::PLAIN_KEY_COST + 1 && place <= bounds::PAIRED_KEYS;
        let rarer = if is_plain { windows(catalog) } else { Vec::new() };
        selections.extend(reaches.into_iter().chain(rarer).map(|(reach, cost)| link.select(None, reach, cost)));
    }
}

/// The reaches of so many rows, or so many days.
fn windows(catalog: &Catalog) -> Vec<(Reach, u32)> {
    let mut reaches = Vec::new();
    for rows in bounds::WINDOWS {
        reaches.extend([(Reach::Latest(rows), 5), (Reach::Full(rows), 5)]);
    }
    for (up, down) in bounds::CENTRED_WINDOWS {
        reaches.extend([(Reach::Around(up, down), 6), (Reach::FullyAround(up, down), 6)]);
    }
    if let Some(day) = catalog.own.iter().find(|column| column.kind.is_date()).map(Profile::number) {
        reaches.push((Reach::Between(day.clone(), None, Some(day.clone())), 4));
        for back in bounds::DAYS_BACK {
            let from = day.clone().with(Operator::Minus, Number::Constant(back.into()));
            reaches.push((Reach::Between(day.clone(), Some(from), Some(day.clone())), 5));
        }
    }
    reaches
}

fn in_other_table(catalog: &Catalog, table: u16, links: Vec<Link>, selections: &mut Vec<Selection>) {
    let links = combined(links);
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
        let is_words = |column: &&Profile| column.kind.is_text();
        for other in catalog.columns(table).iter().filter(is_words).take(bounds::BANDED_COLUMNS) {
            for own in catalog.own.iter().filter(is_words).take(bounds::PAIRED_COLUMNS) {
                selections.extend(by_spelling(other, own).into_iter().map(|reach| whole.select(table, reach, 1)));
            }
        }
    }
}

/// The reaches that set another table's numbers or dates against the own ones.
fn bands(catalog: &Catalog, limit: &Profile) -> Vec<(Reach, u32)> {
    let alike: Vec<&Profile> = catalog.own.iter().filter(|own| own.compares_with(limit)).collect();
    let alike = &alike[alike.len().saturating_sub(bounds::PAIRED_COLUMNS)..];
    let mut reaches = Vec::new();
    for (index, own) in alike.iter().enumerate() {
        reaches.push((Reach::AtMost(limit.number(), own.number()), 1));
        reaches.push((Reach::AtLeast(limit.number(), own.number()), 2));
        let rarity = u32::from(limit.kind.is_amount());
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
