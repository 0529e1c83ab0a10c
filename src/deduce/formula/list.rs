//! Repetition: split into items, filter them, change each, and join or count them.

use std::rc::Rc;

use once_cell::sync::Lazy;

use super::number::Reading;
use super::{Family, Proposals, fitting_cases};
use crate::budget::Step;
use crate::deduce::graph::{Cursor, Reach};
use crate::deduce::rows::Rows;
use crate::deduce::source::{Source, SourceKind};
use crate::deduce::substring::recase;
use crate::deduce::table::Table;
use crate::dsl::eval::Scope;
use crate::dsl::{Case, Class, Clean, Expr, List, Number, Order, Position, Predicate, Token};

/// The items of a list that deduction aligns with the output. The interpreter checks the rest.
const MAX_ITEMS: usize = Rows::CAPACITY;

/// One way to split one row.
pub struct Listing {
    list: List,
    /// Each way to change an item, with its value on each.
    bodies: Vec<(&'static Expr, Vec<Option<String>>)>,
    /// Each filter, with the items that it keeps.
    filters: Vec<(Option<&'static Predicate>, Rows)>,
}

pub type Listings = Rc<[Listing]>;

/// What can be done to an item. The first few apply to any; the rest, to items of several words.
static BODIES: Lazy<Vec<Expr>> = Lazy::new(|| {
    let (word, digits) = (|| Token::Any(Class::NonSpaces), || Expr::Item.cleaned(Clean::KeepDigits));
    let inner = |position| Position::Trimmed(Box::new(position));
    let middle =
        Expr::SubStr(Box::new(Expr::Item), inner(Position::End(word(), 1)), inner(Position::Start(word(), -1)));
    let mut bodies = vec![Expr::Item, Expr::Item.slice(0, 1), Expr::Item.slice(0, 2), Expr::Item.slice(0, 3), digits()];
    bodies.extend([digits().slice(-11, -1), Expr::Item.cleaned(Clean::Trim), Expr::Item.slice(-2, -1)]);
    let picks =
        [(Class::NonSpaces, 1), (Class::NonSpaces, -1), (Class::NonSpaces, 2), (Class::Name, 1), (Class::Name, -1)];
    let parts = picks.into_iter().chain([(Class::Alphanumeric, 1), (Class::Alphanumeric, -1)]);
    for part in parts.map(|(class, k)| Expr::Item.pick(Token::Any(class), k)).chain([middle]) {
        bodies.extend([part.clone(), part.slice(0, 1)]);
    }
    bodies
});
const SIMPLE_BODIES: usize = 8;

static FILTERS: Lazy<Vec<Predicate>> = Lazy::new(|| {
    use Class::*;
    let (item, any) = (|| Box::new(Expr::Item), Token::Any);
    let mut tests = vec![Predicate::Blank(item())];
    tests.extend(
        [Digits, Alphabets, Symbols, Abbreviation, CapsWord, Lowercase]
            .map(|class| Predicate::Has(item(), any(class), 1)),
    );
    tests.extend([Capital, Digits, Abbreviation, Symbols].map(|class| Predicate::StartsWith(item(), any(class))));
    tests.extend([Name, Digits, Alphabets].map(|class| Predicate::Is(item(), any(class))));
    tests.extend([2, 3, 4].map(|count| Predicate::Has(item(), any(NonSpaces), count)));
    tests.extend([1, 2, 3].map(|count| Predicate::HasExactly(item(), any(NonSpaces), count)));
    tests.extend([2, 4].map(|count| Predicate::Has(item(), any(Character), count)));
    tests.push(Predicate::EndsWith(item(), any(Name)));
    tests.into_iter().flat_map(|test| [test.clone().negated(), test]).collect()
});

/// The lists of a source that are worth a look. `None` stands for the row's cells.
fn lists(table: &Table, source: Option<&Source>) -> Step<Vec<List>> {
    use Class::*;
    let Some(source) = source else { return Ok(vec![List::Cells]) };
    let splits = |token: &Token| match token {
        Token::Any(class) => {
            matches!(
                class,
                NonSpaces
                    | Word
                    | Alphabets
                    | Alphanumeric
                    | Digits
                    | Capital
                    | Name
                    | CapsWord
                    | SignedNumber
                    | Email
                    | Phone
                    | ProperCase
            )
        }
        other => matches!(other, Token::Field(_) | Token::WordWith(_)),
    };
    let mut seen = rustc_hash::FxHashSet::default();
    let matched = source.tokens(table)?.iter().filter(|found| {
        splits(&found.token)
            && table.known.any(|row| found.on(row).len() > 1)
            && seen.insert(table.known.print(|row| found.on(row)))
    });
    Ok(matched.map(|found| List::Matches(source.expr.boxed(), found.token.clone())).collect())
}

fn listings(table: &Table, source: Option<(usize, &Source)>, row: usize) -> Step<Listings> {
    let key = (source.map_or(usize::MAX, |(index, _)| index), row);
    if let Some(known) = table.caches.lists.borrow().get(&key) {
        return Ok(known.clone());
    }
    let mut listings = Vec::new();
    for list in lists(table, source.map(|(_, source)| source))? {
        table.pace(row)?;
        let mut machine = table.machine.borrow_mut();
        let mut items = machine.items(&list, table.scope(row)).unwrap_or_default();
        items.truncate(MAX_ITEMS);
        if items.iter().any(|item| item.len() > 1000) {
            continue;
        }
        let compound = matches!(list, List::Cells | List::Matches(_, Token::Field(_)));
        let mut values = |body| items.iter().map(|item| machine.value(body, Scope::item(item))).collect::<Vec<_>>();
        let bodies = BODIES
            .iter()
            .take(if compound { usize::MAX } else { SIMPLE_BODIES })
            .map(|body| (body, values(body)))
            .collect();
        let all = Rows::first(items.len());
        let kept = |test| (Some(test), all.filter(|at| machine.holds(test, Scope::item(&items[at]))));
        // Only cells and fields can be blank.
        let filters =
            std::iter::once((None, all)).chain(FILTERS.iter().skip(if compound { 0 } else { 2 }).map(kept)).collect();
        listings.push(Listing { list, bodies, filters });
    }
    Ok(table.caches.lists.borrow_mut().entry(key).or_insert(listings.into()).clone())
}

/// The separators with which `values` begin `rest`.
fn separators<'a>(values: &[&str], case: Option<Case>, rest: &'a str, alone: bool) -> Vec<&'a str> {
    let Some(tail) = rest.strip_prefix(&*recase(values[0], case)) else { return Vec::new() };
    if values.len() == 1 {
        return if alone { Vec::new() } else { vec![", ", "", " "] };
    }
    let joins = |separator: &&str| {
        let rest = values[1..]
            .iter()
            .try_fold(tail, |tail, value| tail.strip_prefix(separator)?.strip_prefix(&*recase(value, case)));
        rest.is_some()
            && (!separator.contains(char::is_alphanumeric) || separator.starts_with(' ') && separator.ends_with(' '))
    };
    (0..=5).filter_map(|length| tail.get(..length)).filter(joins).take(1).collect()
}

pub fn propose(cursor: &Cursor, reach: Reach, proposals: &mut Proposals) -> Step<()> {
    let (table, rest, alone) = (cursor.table, cursor.rest(cursor.pivot), cursor.active.len() == 1);
    if !rest.starts_with(|c: char| c.is_alphanumeric() || "#@-+".contains(c)) {
        return Ok(());
    }
    let whole = cursor.offsets[cursor.pivot] == 0;
    let sources = table
        .sources(reach.fields && whole)?
        .filter(|(_, source)| source.kind != SourceKind::Digits)
        .take(12)
        .map(Some);
    for source in sources.chain((table.problem.rows[0].len() > 1).then_some(None)) {
        let mut effort = 400;
        for listing in listings(table, source, cursor.pivot)?.iter() {
            table.pace(cursor.pivot)?;
            for (body, values) in &listing.bodies {
                let leads = |value: &Option<String>| {
                    value.as_deref().is_some_and(|v| !v.is_empty() && !fitting_cases(v, rest).is_empty())
                };
                if !values.iter().any(leads) {
                    continue;
                }
                let mut fitted: Vec<(Rows, Vec<Arrangement>)> = Vec::new();
                for &(filter, kept) in &listing.filters {
                    let known = fitted.iter().position(|(rows, _)| *rows == kept);
                    let index = known.unwrap_or_else(|| {
                        let values: Vec<&str> = kept.iter().filter_map(|at| values[at].as_deref()).collect();
                        fitted.push((
                            kept,
                            arrangements(&values, rest, alone, filter.is_none() && **body == Expr::Item, whole),
                        ));
                        fitted.len() - 1
                    });
                    // A filter that drops nothing here can be told from none only by further examples.
                    let idle = known == Some(0) && filter != Some(&FILTERS[0]);
                    for &(order, case, separator) in fitted[index].1.iter().filter(|_| !(idle && alone)) {
                        if effort > 0 {
                            effort -= 1;
                            let expr = joined(&listing.list, filter, order, (*body).clone().in_case(case), separator);
                            proposals.offer(Family::List, expr)?;
                        }
                    }
                }
            }
        }
    }
    Ok(())
}

type Arrangement<'a> = (Option<Order>, Option<Case>, &'a str);

/// The orders, cases and separators with which `values` begin `rest`. A lone value must be the whole output.
fn arrangements<'a>(values: &[&str], rest: &'a str, alone: bool, reorder: bool, whole: bool) -> Vec<Arrangement<'a>> {
    let mut orders = vec![(None, values.to_vec())];
    if reorder && whole {
        let (mut sorted, mut distinct) = (values.to_vec(), Vec::new());
        sorted.sort_unstable();
        values.iter().for_each(|value| distinct.extend(Some(*value).filter(|value| !distinct.contains(value))));
        let reversed = values.iter().rev().copied().collect();
        let changed = [(Order::Reversed, reversed), (Order::Sorted, sorted), (Order::Distinct, distinct)];
        orders.extend(
            changed.into_iter().filter(|(_, changed)| changed != values).map(|(order, values)| (Some(order), values)),
        );
    }
    let mut found = Vec::new();
    for (order, values) in orders {
        if values.len() > 1 || whole && values.len() == 1 && values[0].len() == rest.len() {
            let mut cases = fitting_cases(values[0], rest);
            cases.extend(if cases == [None] {
                &[Some(Case::Upper), Some(Case::Lower), Some(Case::Title)][..]
            } else {
                &[]
            });
            let mut fitting = cases
                .into_iter()
                .take(4)
                .map(|case| (case, separators(&values, case, rest, alone)))
                .filter(|(_, s)| !s.is_empty());
            let Some(first) = fitting.next() else { continue };
            for (case, separators) in std::iter::once(first).chain(fitting.take(usize::from(values.len() > 1))) {
                found.extend(separators.into_iter().map(|separator| (order, case, separator)));
            }
        }
    }
    found
}

fn filtered(list: &List, filter: Option<&Predicate>) -> List {
    filter.map_or_else(|| list.clone(), |test| List::Filter(Box::new(list.clone()), test.clone()))
}

fn joined(list: &List, filter: Option<&Predicate>, order: Option<Order>, body: Expr, separator: &str) -> Expr {
    let mut list = filtered(list, filter);
    if let Some(order) = order {
        list = List::Arrange(Box::new(list), order);
    }
    if body != Expr::Item {
        list = List::Map(Box::new(list), Box::new(body));
    }
    Expr::Join(list, separator.into())
}

/// Everything that can be counted in a row, the plainest first.
pub fn counts(table: &Table) -> Step<Vec<Reading>> {
    let (mut plain, mut sifted) = (Vec::new(), Vec::new());
    let reading = |list: List, counts: Vec<usize>| Reading {
        number: Number::Count(Box::new(list)),
        values: counts.into_iter().map(|count| Some(count.into())).collect(),
    };
    let mut siftable = vec![List::Cells; usize::from(table.problem.rows[0].len() > 1)];
    for cell in table.cells().iter().take(4) {
        plain.push(reading(
            List::Matches(cell.expr.boxed(), Token::Any(Class::Character)),
            table.each(|row| cell.keys(row).len())?,
        ));
        for found in cell.tokens(table)? {
            let list = List::Matches(cell.expr.boxed(), found.token.clone());
            siftable
                .extend(matches!(found.token, Token::Field(_) | Token::Any(Class::NonSpaces)).then(|| list.clone()));
            plain.push(reading(
                list,
                table.each(|row| if cell.keys(row).is_empty() { 0 } else { found.on(row).len() })?,
            ));
        }
    }
    // One example says too little about a filter, and most numbers are not counts at all.
    let small = table.examples.all(|row| table.problem.outputs[row].len() <= 2);
    for list in siftable.into_iter().take(if small { 4 } else { 0 }) {
        let items = table.each(|row| table.machine.borrow_mut().items(&list, table.scope(row)).unwrap_or_default())?;
        for test in FILTERS.iter().take(if table.examples.len() > 1 { usize::MAX } else { 1 }) {
            let count = |row: usize| {
                items[row].iter().filter(|item| table.machine.borrow_mut().holds(test, Scope::item(item))).count()
            };
            sifted.push(reading(filtered(&list, Some(test)), table.each(count)?));
        }
    }
    plain.extend(sifted);
    let mut seen = rustc_hash::FxHashSet::default();
    plain.retain(|reading| seen.insert(table.known.print(|row| reading.values[row])));
    Ok(plain)
}
