//! The formula of a query: by `XLOOKUP`, `SUMIFS` and their like where those serve, and otherwise by arrays.

use super::conditions::{Condition, Conditions};
use super::keys::{Comparison, pairing};
use super::{MEAN_PLACES, Numbers, Written, as_picked, exactly, last_of, unless};
use crate::budget::Budget;
use crate::context::summarise::DEVIATION_PLACES;
use crate::context::values::{Work, loose, texts_of};
use crate::error::Result;
use crate::formula::calc::value::Value;
use crate::formula::fitting::Part;
use crate::formula::placed::{Extent, Placed, array_of};
use crate::formula::print::refusal;
use crate::formula::term::{TIDY, Term, call};
use crate::lang::context::{Key, Matching, Query, Reach, Summary};
use crate::lang::{Expr, Number};
use crate::table::texts::{Texts, is_blank};

/// `texts` are the query's values.
pub fn written(own: &Placed, table: &Placed, query: &Query, texts: &Texts, budget: &Budget) -> Result<Written> {
    use Summary::*;
    if let Some(written) = lone_cell(table, query, texts) {
        return Ok(written);
    }
    // The rows above are those down to this one but for itself, and a range that grows needs no array.
    if (&query.reach, &query.summary, &query.only) == (&Reach::Above, &Count, &None)
        && query.keys.iter().all(|key| key.own == key.other)
    {
        let rows = Conditions::new(own, table, &Query { reach: Reach::UpToHere, ..query.clone() }, budget)?;
        if !table.skips_rows() {
            return Ok(count(&rows).map(|count| rows.guarded(count - 1)));
        }
    }
    let picks_one = matches!(query.reach, Reach::AtMost(..) | Reach::AtLeast(..) | Reach::Keyword(..));
    let takes_a_block = matches!(query.summary, Sum(_) | Mean(_));
    if picks_one && !matches!(query.summary, First(_) | Named(_)) || query.stacked.is_some() && !takes_a_block {
        return Err(refusal("no function summarises those rows in that way"));
    }
    let mut rows = Conditions::new(own, table, query, budget)?;
    if query.stacked.is_some() {
        rows.all.iter_mut().for_each(|condition| condition.criterion = None);
    }
    if let Reach::Keyword(keyword, text) = &query.reach {
        check_keywords(&rows, query, [keyword, text], texts)?;
    }
    // Of rows with the same number, a band takes the one that is nearest to the next.
    let from_the_end = matches!(query.reach, Reach::AtMost(..));
    let or_empty = |value: Term| if texts.iter().any(str::is_empty) { call!("IFERROR", value, "") } else { value };
    let written = match &query.summary {
        Count => count(&rows),
        Place => count(&rows).map(|count| count + 1),
        Filled(text) => {
            rows.all.push(is_filled(&rows, text)?);
            count(&rows)
        }
        Distinct(text) => {
            rows.all.push(is_filled(&rows, text)?);
            let mask = rows.mask([]);
            let different = call!("UNIQUE", call!("IF", mask, distinguishable(&rows, text)?, ""));
            array(call!("SUM", call!("*", call!("<>", different, ""), 1)))
        }
        Sum(number) => sum(&rows, number, None)?,
        Balance(added, taken) => {
            let (added, taken) = (rows.numbers(added)?, rows.numbers(taken)?);
            let (plus, minus) = (rough_sum(&rows, &added, None)?, rough_sum(&rows, &taken, None)?);
            let term = exactly(call!("-", plus.term, minus.term), added.places.max(taken.places));
            Written { term, has_values: true, is_array: plus.is_array || minus.is_array }
        }
        Signed(number, test) => {
            let is_added = rows.array(&table.fit(Part::Test(test), budget)?)?;
            sum(&rows, number, Some(call!("IF", is_added, 1, -1)))?
        }
        Mean(number) => over(&rows, ["AVERAGE", "AVERAGEIFS"], &rows.numbers(number)?, None)?
            .map(|mean| or_empty(call!(TIDY, mean, MEAN_PLACES))),
        Median(number) => by_array(&rows, "MEDIAN", &rows.numbers(number)?, None)?.map(or_empty),
        Deviation(number) => by_array(&rows, "STDEV", &rows.numbers(number)?, None)?
            .map(|value| or_empty(call!(TIDY, value, i64::from(DEVIATION_PLACES)))),
        Streak(number, test) => {
            let (places, passes) = (call!("ROW", rows.any_range()), rows.array(&table.fit(Part::Test(test), budget)?)?);
            let last_failure = call!("MAX", rows.mask([call!("IF", passes, 0, &places)]));
            rows.all.push(call!(">", places, last_failure).into());
            if *number == Number::whole(1) { count(&rows) } else { sum(&rows, number, None)? }
        }
        Sessions(..) => return Err(refusal("no function counts sessions")),
        Tiered(limit, rate, amount) => tiered(&rows, query, [limit, rate, amount])?,
        First(text) => picked(&rows, query, text, from_the_end)?,
        Last(text) => picked(&rows, query, text, true)?,
        FirstFilled(text) | LastFilled(text) => {
            rows.all.push(is_filled(&rows, text)?);
            picked(&rows, query, text, matches!(query.summary, LastFilled(_)))?
        }
        Nth(text, nth) => {
            let places = call!("ROW", rows.any_range());
            let wanted = call!("SMALL", call!("IF", rows.mask([]), &places, ""), i64::from(*nth));
            rows.all = vec![call!("=", places, call!("IFERROR", wanted, 0)).into()];
            picked(&rows, query, text, false)?
        }
        AtLeast(by, text) | AtGreatest(by, text) => best(&mut rows, query, by, text, texts)?,
        Joined(text, between) | JoinedDistinct(text, between) => {
            rows.all.push(is_filled(&rows, text)?);
            let items = match query.summary {
                Joined(..) => call!("IF", rows.mask([]), rows.array(&table.fit(Part::Text(text), budget)?)?, ""),
                _ => call!("UNIQUE", call!("IF", rows.mask([]), distinguishable(&rows, text)?, "")),
            };
            Written { has_values: false, ..array(call!("TEXTJOIN", between.as_str(), call!("TRUE"), items)) }
        }
        Named(name) => named(&rows, name, from_the_end)?,
    };
    // Blank rows among the table's match no key and add nothing, but would be counted and would part neighbours.
    let passes_over_blanks = matches!(query.reach, Reach::All | Reach::UpToHere | Reach::FromHere)
        && (!written.is_array || rows.passes_over_blanks);
    if table.skips_rows() && (!passes_over_blanks || written.term.calls(&["ROW", "ROWS"])) {
        return Err(refusal("blank rows stand among the rows that it reads"));
    }
    Ok(written.map(|term| rows.guarded(term)))
}

/// The reference to one cell, if every row reads just that, as it does a rate.
fn lone_cell(table: &Placed, query: &Query, texts: &Texts) -> Option<Written> {
    let (column, row) = match query.summary {
        Summary::First(Expr::Cell(column)) => (column, 0),
        Summary::Nth(Expr::Cell(column), nth) => (column, nth.checked_sub(1)?),
        _ => return None,
    };
    let is_fixed =
        query.keys.is_empty() && query.only.is_none() && query.stacked.is_none() && query.reach == Reach::All;
    let holding = table.cells.holding(column);
    let is_sound = is_fixed && !holding.is_unknown && !texts.get(0).is_empty();
    let term = table.fixed_cell(row as usize, column.into()).filter(|_| is_sound)?;
    Some(Written { term, has_values: holding.has_values, is_array: false })
}

impl Written {
    fn map(self, change: impl FnOnce(Term) -> Term) -> Self {
        Self { term: change(self.term), ..self }
    }
}

/// A number that takes no array, and one that does.
fn plain(term: Term) -> Written {
    Written { term, has_values: true, is_array: false }
}

fn array(term: Term) -> Written {
    Written { term, has_values: true, is_array: true }
}

fn count(rows: &Conditions) -> Written {
    match rows.criteria() {
        _ if rows.all.is_empty() => plain(call!("ROWS", rows.any_range())),
        Some(criteria) => plain(rows.growing(Term::call("COUNTIFS", criteria))),
        None => array(call!("SUM", rows.mask([]))),
    }
}

/// A function of the rows' numbers, by its name for arrays and its name with criteria. Each number may have a `factor`.
fn over(
    rows: &Conditions,
    [function, with_criteria]: [&'static str; 2],
    numbers: &Numbers,
    factor: Option<Term>,
) -> Result<Written> {
    let values = rows.array(&numbers.term)?;
    let is_range = matches!(numbers.term, Term::Cell(_)) && factor.is_none();
    Ok(match rows.criteria() {
        _ if is_range && rows.all.is_empty() => plain(call!(function, values)),
        Some(criteria) if is_range => plain(rows.growing(Term::call(with_criteria, [vec![values], criteria].concat()))),
        _ => by_array(rows, function, numbers, factor)?,
    })
}

fn by_array(rows: &Conditions, function: &'static str, numbers: &Numbers, factor: Option<Term>) -> Result<Written> {
    let values = rows.array(&numbers.term)?;
    let mask = rows.mask(numbers.has_gaps.then(|| call!("ISNUMBER", &values)));
    let values = factor.into_iter().fold(values, |values, factor| values * factor);
    // Of a single row the array is one value, and a text is then an error. Only a sum has nothing around it that catches one.
    let chosen = if function == "SUM" { call!("IF", mask, values, 0) } else { call!("IF", mask, values, "") };
    Ok(array(call!(function, chosen)))
}

/// What lies above each limit, at what that tier's rate adds to the one before.
fn tiered(rows: &Conditions, query: &Query, [limit, rate, amount]: [&Number; 3]) -> Result<Written> {
    let (limits, rates) = (rows.numbers(limit)?, rows.numbers(rate)?);
    let values = rows.table.rows(rows.budget).values(&limits.term)?;
    let are_rising = values.iter().flatten().filter_map(|value| value.number().ok()).is_sorted_by(|a, b| a < b);
    let is_whole_table = query.keys.is_empty() && query.only.is_none();
    if !is_whole_table || !matches!(query.reach, Reach::Between(..)) || !are_rising || limits.has_gaps || rates.has_gaps
    {
        return Err(refusal("the tiers are not one rising list"));
    }
    let amount = rows.own.in_first_row(&Numbers::new(rows.own, amount, rows.budget)?.term);
    let (limits, rates, places) = (rows.array(&limits.term)?, rows.array(&rates.term)?, call!("ROW", rows.any_range()));
    let before = call!("IFERROR", call!("LOOKUP", places.clone() - 1, places, &rates), 0);
    let parts = rows.mask([]) * call!("-", amount, limits) * call!("-", rates, before);
    Ok(array(call!(TIDY, call!("SUM", parts), MEAN_PLACES - 3)))
}

fn rough_sum(rows: &Conditions, numbers: &Numbers, factor: Option<Term>) -> Result<Written> {
    over(rows, ["SUM", "SUMIFS"], numbers, factor)
}

fn sum(rows: &Conditions, number: &Number, factor: Option<Term>) -> Result<Written> {
    let numbers = rows.numbers(number)?;
    Ok(rough_sum(rows, &numbers, factor)?.map(|sum| exactly(sum, numbers.places)))
}

/// What a row gives: its cell as it is held, or else a text.
fn given(rows: &Conditions, text: &Expr) -> Result<(Term, bool)> {
    match *text {
        Expr::Cell(column) if rows.table.cells.holding(column).is_unknown => {
            Err(refusal("a column that it reads mixes kinds of cell"))
        }
        Expr::Cell(column) => Ok((Term::Cell(column), rows.table.cells.holding(column).has_values)),
        _ => Ok((rows.table.fit(Part::Text(text), rows.budget)?, false)),
    }
}

fn texts_in(table: &Placed, text: &Expr, budget: &Budget) -> Result<std::sync::Arc<Texts>> {
    texts_of(&table.grid, text, &Work::new(budget, table.grid.rows()))
}

fn is_filled(rows: &Conditions, text: &Expr) -> Result<Condition> {
    if texts_in(rows.table, text, rows.budget)?.iter().any(|text| is_blank(text) && !text.is_empty()) {
        return Err(refusal("some cells that it passes over hold only spaces"));
    }
    Ok(call!("<>", rows.array(&given(rows, text)?.0)?, "").into())
}

/// An array of texts, of which a sheet takes no two different ones for equal.
fn distinguishable(rows: &Conditions, text: &Expr) -> Result<Term> {
    let key = Key { own: text.clone(), other: text.clone(), matching: Matching::Exact };
    if pairing(rows.table, rows.table, &key, rows.budget)?.comparison == Comparison::Exact {
        return Err(refusal("some of the values differ only in case"));
    }
    rows.array(&rows.table.fit(Part::Text(text), rows.budget)?)
}

/// The result in the first or the last of the rows, and whether that takes an array.
fn lookup(rows: &Conditions, results: Term, from_the_end: bool) -> (Term, bool) {
    match &rows.all[..] {
        _ if from_the_end => (last_of(rows.mask([]), results), true),
        [Condition { lookup: Some([key, keys]), .. }] => {
            let is_a_range = matches!(results, Term::Reference(_));
            let found = call!("XLOOKUP", key, keys, results, "");
            (if is_a_range { rows.growing(found) } else { found }, false)
        }
        _ => (call!("XLOOKUP", 1, rows.mask([]), results, ""), true),
    }
}

fn picked(rows: &Conditions, query: &Query, text: &Expr, from_the_end: bool) -> Result<Written> {
    let (term, has_values) = given(rows, text)?;
    let passes_over_blanks = matches!(query.summary, Summary::FirstFilled(_) | Summary::LastFilled(_));
    let has_blanks = !passes_over_blanks && texts_in(rows.table, text, rows.budget)?.iter().any(str::is_empty);
    let results = rows.array(&term)?;
    let (found, is_array) = match simple_band(rows, query)? {
        Some([limit, limits, mode]) => (call!("XLOOKUP", limit, limits, results, "", mode), false),
        None => lookup(rows, results, from_the_end),
    };
    Ok(Written {
        term: as_picked(found, has_values, has_blanks),
        has_values,
        is_array: is_array || !matches!(term, Term::Cell(_)),
    })
}

/// For a band among different numbers that a column holds: the own number, the range, and the mode of `XLOOKUP`.
fn simple_band(rows: &Conditions, query: &Query) -> Result<Option<[Term; 3]>> {
    let (Reach::AtMost(by, limit) | Reach::AtLeast(by, limit)) = &query.reach else { return Ok(None) };
    let limits = rows.numbers(by)?;
    let values = rows.table.rows(rows.budget).values(&limits.term)?;
    let mut numbers: Vec<f64> = values.iter().flatten().filter_map(|value| value.number().ok()).collect();
    numbers.sort_by(f64::total_cmp);
    let is_simple =
        query.keys.is_empty() && query.only.is_none() && !limits.has_gaps && numbers.is_sorted_by(|a, b| a < b);
    if !is_simple || !matches!(limits.term, Term::Cell(_)) {
        return Ok(None);
    }
    let limit = rows.own.in_first_row(&Numbers::new(rows.own, limit, rows.budget)?.term);
    Ok(Some([limit, rows.array(&limits.term)?, if matches!(query.reach, Reach::AtMost(..)) { -1 } else { 1 }.into()]))
}

/// A cell of the row with the least number, or the greatest.
fn best(rows: &mut Conditions, query: &Query, by: &Number, text: &Expr, texts: &Texts) -> Result<Written> {
    let functions = if matches!(query.summary, Summary::AtLeast(..)) { ["MIN", "MINIFS"] } else { ["MAX", "MAXIFS"] };
    let numbers = rows.numbers(by)?;
    let extreme = over(rows, functions, &numbers, None)?;
    // Without a number, the functions give zero.
    if given(rows, text)?.0 == numbers.term && !texts.iter().any(str::is_empty) {
        return Ok(extreme);
    }
    rows.compare(&numbers, "=", extreme.term)?;
    picked(rows, query, text, false)
}

fn named(rows: &Conditions, name: &Expr, from_the_end: bool) -> Result<Written> {
    let Conditions { own, table, budget, .. } = *rows;
    let (names, wanted) = (&table.grid.names, texts_in(own, name, budget)?);
    let place = |is_it: &dyn Fn(&str) -> bool| names.iter().position(|name| !name.is_empty() && is_it(name));
    let mut used = Vec::new();
    for wanted in wanted.iter() {
        budget.check()?;
        let column = place(&|name| loose(name) == loose(wanted));
        if column != place(&|name| name == wanted) || wanted.is_empty() && names.contains(&String::new()) {
            return Err(refusal("a sheet would not match the columns' names as the rule does"));
        }
        used.extend(column);
    }
    let (Some(&first), Some(&last)) = (used.iter().min(), used.iter().max()) else {
        return Err(refusal("no row names a column"));
    };
    let has_values = table.common_holding(first..last + 1)?.has_values;
    let wanted = own.in_first_row(&own.fit(Part::Text(name), budget)?);
    let column = call!("XMATCH", call!("TRUE"), call!("EXACT", array_of(&names[first..=last])?, wanted));
    let (row, _) = lookup(rows, call!("ROW", rows.any_range()) - (table.top as i64 - 1), from_the_end);
    let cell = unless(call!("=", &row, ""), call!("INDEX", table.block(first, last, Extent::Whole), &row, column));
    let has_blanks = table.grid.columns[first..=last].iter().any(|column| column.iter().any(str::is_empty));
    Ok(Written { term: call!("IFERROR", as_picked(cell, has_values, has_blanks), ""), has_values, is_array: true })
}

/// A sheet takes the first keyword that stands anywhere in a text, which must give what the longest whole one does.
fn check_keywords(rows: &Conditions, query: &Query, [keyword, text]: [&Expr; 2], texts: &Texts) -> Result<()> {
    let Conditions { own, table, budget, .. } = *rows;
    let lowered = |table: &Placed, expr: &Expr| -> Result<Option<Vec<_>>> {
        let values = table.rows(budget).values(&call!("LOWER", table.fit(Part::Text(expr), budget)?))?;
        Ok(values.into_iter().map(|value| if let Ok(Value::Text(text)) = value { Some(text) } else { None }).collect())
    };
    let differs = || refusal("a sheet would find other keywords than the rule does");
    let (Summary::First(result), true) = (&query.summary, rows.all.len() == 2) else { return Err(differs()) };
    let (keywords, own_texts) = lowered(table, keyword)?.zip(lowered(own, text)?).ok_or_else(differs)?;
    let (results, work) = (texts_in(table, result, budget)?, Work::new(budget, keywords.len() + own_texts.len()));
    for (row, text) in own_texts.iter().enumerate() {
        work.spend(keywords.len())?;
        let found = keywords.iter().position(|keyword| !keyword.is_empty() && text.contains(&**keyword));
        if found.map_or("", |found| results.get(found)) != texts.get(row) {
            return Err(differs());
        }
    }
    Ok(())
}
