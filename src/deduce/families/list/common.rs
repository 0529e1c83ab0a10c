//! Lists whose items are changed in one of the common ways: kept, shortened, or reduced to a word or to their digits.
//!
//! On the pivot row, each body, filter, order and case gives a sequence of values. If the output begins with those
//! values, whatever stands between them is the separator.

use std::borrow::Cow;

use once_cell::sync::Lazy;

use super::listing::{Changed, FILTERS, ItemSet, Listing, initial, joined};
use crate::bounds;
use crate::budget::Timed;
use crate::deduce::cursor::Cursor;
use crate::deduce::family::{Proposals, fitting_cases};
use crate::features::rules::Rule;
use crate::lang::Node;
use crate::lang::{Case, Class, Clean, Expr, List, Order, Position, Token};
use crate::run::{Code, Scope};
use crate::text::case::recase;
use crate::text::natural;

/// The bodies that suit any item.
static SIMPLE: Lazy<Vec<Expr>> = Lazy::new(|| {
    let digits = Expr::Item.cleaned(Clean::KeepDigits);
    let prefixes = [1, 2, 3].map(|length| Expr::Item.slice(0, length));
    let others = [digits.clone(), digits.slice(-11, -1), Expr::Item.cleaned(Clean::Trim), Expr::Item.slice(-2, -1)];
    [Expr::Item].into_iter().chain(prefixes).chain(others).collect()
});

/// For an item of several words: one of them or all the inner ones, whole or as an initial.
static COMPOUND: Lazy<Vec<Expr>> = Lazy::new(|| {
    use Class::{Alphanumeric, Name, NonSpaces};
    let picks =
        [(NonSpaces, 1), (NonSpaces, -1), (NonSpaces, 2), (Name, 1), (Name, -1), (Alphanumeric, 1), (Alphanumeric, -1)];
    let after_first = Position::Trimmed(Box::new(Position::End(Token::Any(NonSpaces), 1)));
    let before_last = Position::Trimmed(Box::new(Position::Start(Token::Any(NonSpaces), -1)));
    let words = picks.map(|(class, k)| Expr::Item.pick(Token::Any(class), k));
    let parts = words.into_iter().chain([Expr::Item.between(after_first, before_last)]);
    parts.flat_map(|part| [part.clone(), part.slice(0, 1)]).collect()
});

/// How some values come to begin the output.
#[derive(Clone, Copy)]
struct Arrangement<'a> {
    order: Option<Order>,
    case: Option<Case>,
    separator: &'a str,
}

pub fn propose(proposals: &mut Proposals, listing: &Listing) -> Timed<()> {
    let cursor = proposals.cursor;
    cursor.sheet.pace(cursor.pivot)?;
    let items = listing.items(cursor.sheet, cursor.pivot);
    // Every body copies from its item, so one of them must hold the output's next character.
    let next = cursor.ahead().as_bytes()[0];
    if next.is_ascii() && !items.texts.iter().any(|item| item.bytes().any(|byte| byte.eq_ignore_ascii_case(&next))) {
        return Ok(());
    }
    let mut offers_left = bounds::LIST_OFFERS;
    let probed: Vec<usize> =
        cursor.active.iter().filter(|&row| row != cursor.pivot).take(bounds::PROBED_EXAMPLES).collect();
    for (index, body) in bodies(listing).enumerate() {
        let leads = |row: usize| {
            let (Changed { values, initials }, rest) = (&changed(&cursor, listing, row)[index], cursor.rest(row));
            initials & initial(rest) != 0
                && values.iter().flatten().any(|value| !value.is_empty() && leads_in_some_case(value, rest))
        };
        // A filter may leave nothing of some rows, but hardly of most.
        let is_borne_out =
            || 2 * probed.iter().filter(|&&row| cursor.rest(row).is_empty() || leads(row)).count() >= probed.len();
        if leads(cursor.pivot) && is_borne_out() {
            propose_body(
                proposals,
                listing,
                body,
                &changed(&cursor, listing, cursor.pivot)[index].values,
                &mut offers_left,
            )?;
        }
    }
    Ok(())
}

fn leads_in_some_case(value: &str, rest: &str) -> bool {
    if value.is_ascii() {
        return rest.as_bytes().get(..value.len()).is_some_and(|head| head.eq_ignore_ascii_case(value.as_bytes()));
    }
    !fitting_cases(value, rest).is_empty()
}

fn bodies(listing: &Listing) -> impl Iterator<Item = &'static Expr> {
    SIMPLE.iter().chain(COMPOUND.iter().filter(|_| listing.is_compound()))
}

/// What each body gives for each item of a row.
fn changed<'a>(cursor: &Cursor, listing: &'a Listing, row: usize) -> &'a [Changed] {
    let items = listing.items(cursor.sheet, row);
    let change = |body| {
        let code = Code::unshared(Node::Text(body));
        let value = |item: &String| cursor.sheet.with_output(&code, Scope::item(item), str::to_owned);
        let values: Vec<Option<String>> = items.texts.iter().map(value).collect();
        Changed { initials: values.iter().flatten().fold(0, |bits, value| bits | initial(value)), values }
    };
    items.changed.get_or_init(|| bodies(listing).map(change).collect())
}

fn propose_body(
    proposals: &mut Proposals,
    listing: &Listing,
    body: &Expr,
    values: &[Option<String>],
    offers_left: &mut usize,
) -> Timed<()> {
    let cursor = proposals.cursor;
    // Many filters keep the same items, and the first entry is for all of them.
    let mut tried: Vec<(ItemSet, Vec<Arrangement>)> = Vec::new();
    let may_reorder = *body == Expr::Item;
    let mut kept_values: Vec<&str> = Vec::new();
    for (index, (filter, &kept)) in listing.filters().zip(listing.kept(cursor.sheet, cursor.pivot)).enumerate() {
        // A test that keeps the same columns of every example only names those columns, by chance.
        let is_fixed = || cursor.active.all(|row| listing.kept(cursor.sheet, row)[index] == kept);
        if listing.list == List::Cells && filter.is_some() && filter != FILTERS.first() && is_fixed() {
            continue;
        }
        let known = tried.iter().position(|(items, _)| *items == kept);
        // A filter that drops nothing here can be told from none only by further examples.
        if known == Some(0) && cursor.alone() && filter != FILTERS.first() {
            continue;
        }
        if known.is_none() {
            kept_values.clear();
            kept_values.extend(kept.iter().filter_map(|at| values[at].as_deref()));
            tried.push((kept, arrangements(&cursor, &kept_values, filter.is_none() && may_reorder)));
        }
        for arrangement in tried[known.unwrap_or(tried.len() - 1)].1.iter().take(*offers_left) {
            *offers_left -= 1;
            let sifted = listing.filtered(filter);
            let list = arrangement.order.into_iter().fold(sifted, |list, order| List::Arrange(Box::new(list), order));
            let expr = joined(list, body.clone().in_case(arrangement.case), arrangement.separator);
            if let Some(subprogram) = proposals.offer(Rule::Listed, expr)? {
                // A list that never has two items shows nothing of being one.
                let Expr::Join(list, _) = &subprogram.expr else { continue };
                subprogram.strained = cursor.active.all(|row| cursor.sheet.items(list, row).len() < 2);
            }
        }
    }
    Ok(())
}

fn in_order<'a, 'b>(values: &'b [&'a str], order: Option<Order>) -> Cow<'b, [&'a str]> {
    let mut ordered = Cow::Borrowed(values);
    match order {
        None => {}
        Some(Order::Reversed) => ordered.to_mut().reverse(),
        Some(Order::Sorted) => ordered.to_mut().sort_unstable(),
        Some(Order::Natural) => ordered.to_mut().sort_unstable_by(|a, b| natural::compare(a, b)),
        Some(Order::Distinct) => {
            ordered = (0..values.len()).filter(|&at| !values[..at].contains(&values[at])).map(|at| values[at]).collect()
        }
    }
    ordered
}

/// The orders, cases and separators with which `values` begin the pivot's output. A lone value must be all of it.
fn arrangements<'a>(cursor: &Cursor<'a>, values: &[&str], may_reorder: bool) -> Vec<Arrangement<'a>> {
    let rest = cursor.ahead();
    let begins = cursor.position() == 0;
    let orders = [None, Some(Order::Reversed), Some(Order::Sorted), Some(Order::Distinct), Some(Order::Natural)];
    let has_numbers = values.iter().any(|value| value.contains(|c: char| c.is_ascii_digit()));
    let mut found = Vec::new();
    for order in orders.into_iter().filter(|order| order.is_none() || may_reorder && (begins || !cursor.alone())) {
        let ordered = in_order(values, order);
        let is_list = ordered.len() > 1 || begins && ordered.len() == 1 && ordered[0].len() == rest.len();
        if !is_list || order == Some(Order::Natural) && !has_numbers || order.is_some() && *ordered == *values {
            continue;
        }
        if !may_follow(&ordered, rest) {
            continue;
        }
        let mut cases = fitting_cases(ordered[0], rest);
        if cases == [None] {
            // The first value needs no change of case, but a later one may.
            cases.extend([Case::Upper, Case::Lower, Case::Title].map(Some));
        }
        let mut fitting = 0;
        for case in cases.into_iter().take(bounds::LIST_CASES) {
            let separators = separators(&ordered, case, rest, cursor.alone());
            fitting += usize::from(!separators.is_empty());
            if fitting <= ordered.len().min(2) {
                found.extend(separators.into_iter().map(|separator| Arrangement { order, case, separator }));
            }
        }
    }
    found
}

/// Whether the first value leads `rest` in some case, and the second comes soon after.
fn may_follow(values: &[&str], rest: &str) -> bool {
    let comes_soon = |second: &&str| {
        let tails = (0..=bounds::LIST_SEPARATOR_BYTES).filter_map(|gap| rest.get(values[0].len() + gap..));
        !values[0].is_ascii() || tails.into_iter().any(|tail| leads_in_some_case(second, tail))
    };
    leads_in_some_case(values[0], rest) && values.get(1).is_none_or(comes_soon)
}

/// The separators with which `values` begin `rest`. One value shows none, so other rows must choose among the usual.
fn separators<'a>(values: &[&str], case: Option<Case>, rest: &'a str, alone: bool) -> Vec<&'a str> {
    let Some(tail) = rest.strip_prefix(&*recase(values[0], case)) else { return Vec::new() };
    if values.len() == 1 {
        return if alone { Vec::new() } else { vec![", ", "", " "] };
    }
    // A separator with letters is a word between spaces, or a pair of tags.
    let is_plausible = |separator: &str| {
        let spaced =
            separator.starts_with(' ') && separator.ends_with(' ') && separator.len() <= bounds::SEPARATOR_LENGTH + 2;
        let tags = separator.starts_with('<') && separator.ends_with('>');
        spaced || tags || separator.len() <= bounds::SEPARATOR_LENGTH + 1 && !separator.contains(char::is_alphanumeric)
    };
    let joins = |separator: &str| {
        let mut later = values[1..].iter();
        later.try_fold(tail, |tail, value| tail.strip_prefix(separator)?.strip_prefix(&*recase(value, case))).is_some()
    };
    let candidates = (0..=bounds::LIST_SEPARATOR_BYTES).filter_map(|length| tail.get(..length));
    candidates.filter(|separator| is_plausible(separator) && joins(separator)).take(1).collect()
}
