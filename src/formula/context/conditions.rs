//! The conditions on a table's rows that a query's keys, test and reach come to.

use super::keys::{Comparison, pairing};
use super::{Numbers, unless};
use crate::budget::Budget;
use crate::error::Result;
use crate::formula::calc::cells::is_plainly_text;
use crate::formula::fitting::Part;
use crate::formula::placed::{Extent, Placed};
use crate::formula::print::refusal;
use crate::formula::term::{Term, call};
use crate::formula::writer::possible;
use crate::lang::context::{Key, Matching, Query, Reach};
use crate::lang::{Expr, Number, Predicate};

pub struct Condition {
    /// An array with a truth for each row.
    pub truths: Term,
    /// The same as a range and a criterion of `COUNTIFS` and its like, if it can be said so.
    pub criterion: Option<[Term; 2]>,
    /// The same as a value and a range for `XLOOKUP`, if it can be said so.
    pub lookup: Option<[Term; 2]>,
}

impl From<Term> for Condition {
    fn from(truths: Term) -> Self {
        Self { truths, criterion: None, lookup: None }
    }
}

pub struct Conditions<'a> {
    pub own: &'a Placed,
    pub table: &'a Placed,
    pub budget: &'a Budget,
    pub extent: Extent,
    pub all: Vec<Condition>,
    /// Tests of the own row under which there is no value.
    guards: Vec<Term>,
    /// Whether it has keys, and none would match what stands above the table. Nor will one match a total that is added below.
    keys_stay_within: Option<bool>,
    /// Whether a key keeps blank rows out.
    pub passes_over_blanks: bool,
}

impl<'a> Conditions<'a> {
    /// Those of a band or of a keyword leave all the rows from which the query picks one.
    pub fn new(own: &'a Placed, table: &'a Placed, query: &Query, budget: &'a Budget) -> Result<Self> {
        let extent = match query.reach {
            Reach::UpToHere => Extent::DownToHere,
            Reach::FromHere => Extent::FromHere,
            _ => Extent::Whole,
        };
        let mut conditions = Self {
            own,
            table,
            budget,
            extent,
            all: Vec::new(),
            guards: Vec::new(),
            keys_stay_within: None,
            passes_over_blanks: false,
        };
        for key in &query.keys {
            conditions.add_key(key)?;
        }
        if let Some(test) = &query.only {
            conditions.add_test(test)?;
        }
        conditions.add_reach(&query.reach)?;
        Ok(conditions)
    }

    /// A term that reads cells by their columns, as an array.
    pub fn array(&self, term: &Term) -> Result<Term> {
        self.table.on_each_row(term, self.extent)
    }

    pub fn numbers(&self, number: &Number) -> Result<Numbers> {
        Numbers::new(self.table, number, self.budget)
    }

    /// The table's first column.
    pub fn any_range(&self) -> Term {
        self.table.block(0, 0, self.extent)
    }

    /// An array that is 1 in the rows that meet every condition and each of `further`, and otherwise 0.
    pub fn mask(&self, further: impl IntoIterator<Item = Term>) -> Term {
        let mut all: Vec<Term> = self.all.iter().map(|condition| condition.truths.clone()).chain(further).collect();
        match all.len() {
            0 => call!("*", call!(">", call!("ROW", self.any_range()), 0), 1),
            1 => call!("*", all.remove(0), 1),
            _ => Term::call("*", all),
        }
    }

    /// The ranges and criteria of all, one after another, if there are some and each has them.
    pub fn criteria(&self) -> Option<Vec<Term>> {
        let each: Vec<[Term; 2]> =
            self.all.iter().map(|condition| condition.criterion.clone()).collect::<Option<_>>()?;
        (!each.is_empty()).then(|| each.concat())
    }

    /// A call by criteria or a lookup, over whole columns where that is safe.
    pub fn growing(&self, call: Term) -> Term {
        if self.keys_stay_within == Some(true) { self.table.with_whole_columns(&call) } else { call }
    }

    /// Empty where the own row has no key, or nothing to go by.
    pub fn guarded(&self, term: Term) -> Term {
        self.guards.iter().fold(term, |term, guard| unless(guard.clone(), term))
    }

    fn add_key(&mut self, key: &Key) -> Result<()> {
        let pairing = pairing(self.own, self.table, key, self.budget)?;
        let (own, other) = (self.own.in_first_row(&pairing.own), self.array(&pairing.other)?);
        self.keys_stay_within = Some(self.keys_stay_within.unwrap_or(true) && pairing.misses_texts_above);
        self.passes_over_blanks |= pairing.misses_blanks;
        if pairing.has_blanks {
            self.guards.push(call!("=", &own, ""));
        }
        let is_range = matches!(pairing.other, Term::Cell(_));
        self.all.push(match pairing.comparison {
            Comparison::Exact => call!("EXACT", other, own).into(),
            comparison => Condition {
                truths: call!("=", &other, &own),
                criterion: (comparison == Comparison::Criterion).then(|| [other.clone(), own.clone()]),
                lookup: is_range.then_some([own, other]),
            },
        });
        Ok(())
    }

    fn add_test(&mut self, test: &Predicate) -> Result<()> {
        if let Predicate::Equal(cell, label) = test
            && matches!(&**label, Expr::ConstStr(label) if is_plainly_text(label))
        {
            let key = Key { own: (**label).clone(), other: (**cell).clone(), matching: Matching::Exact };
            if possible(self.add_key(&key))?.is_some() {
                return Ok(());
            }
        }
        let truths = self.array(&self.table.fit(Part::Test(test), self.budget)?)?;
        self.all.push(truths.into());
        Ok(())
    }

    /// The own row's number, which it must have for the query to have a value.
    fn own_number(&mut self, number: &Number) -> Result<Term> {
        let Numbers { term, has_gaps, .. } = Numbers::new(self.own, number, self.budget)?;
        let term = self.own.in_first_row(&term);
        if has_gaps {
            self.guards.push(call!("NOT", call!("ISNUMBER", &term)));
        }
        Ok(term)
    }

    /// That a row has a number, and that it compares so with a limit.
    pub fn compare(&mut self, numbers: &Numbers, comparison: &'static str, limit: Term) -> Result<()> {
        /// A criterion is text, in which a limit with more decimals would be rounded.
        const CRITERION_PLACES: i64 = 6;
        let array = self.array(&numbers.term)?;
        let mut truths = call!(comparison, &array, &limit);
        if numbers.has_gaps {
            truths = call!("IF", call!("ISNUMBER", &array), truths, call!("FALSE"));
        }
        let is_range = matches!(numbers.term, Term::Cell(_)) && numbers.places <= CRITERION_PLACES;
        let criterion = is_range.then(|| [array, Term::joined([comparison.into(), limit])]);
        self.all.push(Condition { truths, criterion, lookup: None });
        Ok(())
    }

    /// The greatest or the least of the rows' numbers.
    pub fn extreme(&self, function: &'static str, numbers: &Numbers) -> Result<Term> {
        let array = self.array(&numbers.term)?;
        let has_number = numbers.has_gaps.then(|| call!("ISNUMBER", &array));
        Ok(call!(function, call!("IF", self.mask(has_number), array, "")))
    }

    fn add_reach(&mut self, reach: &Reach) -> Result<()> {
        let (rows, own_row) = (call!("ROW", self.any_range()), call!("ROWS", self.own.block(0, 0, Extent::DownToHere)));
        let place = rows - (self.table.top as i64 - 1);
        match reach {
            Reach::All | Reach::UpToHere | Reach::FromHere => {}
            Reach::Above => self.all.push(call!("<", place, own_row).into()),
            Reach::Below => self.all.push(call!(">", place, own_row).into()),
            Reach::Latest(count) | Reach::Full(count) => {
                let count = i64::from(*count);
                let is_whole_table = self.all.is_empty();
                self.all.push(call!("<=", &place, &own_row).into());
                let so_far = if is_whole_table { own_row.clone() } else { call!("SUM", self.mask([])) };
                let first = match is_whole_table {
                    true => own_row - (count - 1),
                    false => call!("IFERROR", call!("LARGE", self.mask([]) * &place, count), 0),
                };
                if matches!(reach, Reach::Full(_)) {
                    self.guards.insert(0, call!("<", so_far, count));
                }
                self.all.push(call!(">=", place, first).into());
            }
            Reach::Around(up, down) | Reach::FullyAround(up, down) => {
                // The farthest place on one side, among the rows that meet the other conditions.
                let end = |comparison: &'static str, [nth, farthest]: [&'static str; 2], count: u16| {
                    let places = call!("IF", self.mask([call!(comparison, &place, &own_row)]), &place, "");
                    (call!(nth, &places, i64::from(count) + 1), call!(farthest, places))
                };
                let ends = [(">=", end("<=", ["LARGE", "MIN"], *up)), ("<=", end(">=", ["SMALL", "MAX"], *down))];
                for (comparison, (nth, farthest)) in ends {
                    if matches!(reach, Reach::FullyAround(..)) {
                        self.guards.insert(0, call!("ISERROR", &nth));
                    }
                    self.all.push(call!(comparison, &place, call!("IFERROR", nth, farthest)).into());
                }
            }
            Reach::Between(by, from, to) => {
                let numbers = self.numbers(by)?;
                if from.is_none() && to.is_none() {
                    self.all.push(call!("ISNUMBER", self.array(&numbers.term)?).into());
                }
                for (comparison, limit) in [(">=", from), ("<=", to)] {
                    if let Some(limit) = limit {
                        let limit = self.own_number(limit)?;
                        self.compare(&numbers, comparison, limit)?;
                    }
                }
            }
            Reach::Greater(by) | Reach::Less(by) => {
                let (numbers, limit) = (self.numbers(by)?, self.own_number(by)?);
                self.compare(&numbers, if matches!(reach, Reach::Greater(_)) { ">" } else { "<" }, limit)?;
            }
            Reach::AtMost(by, limit) | Reach::AtLeast(by, limit) => {
                let (numbers, limit) = (self.numbers(by)?, self.own_number(limit)?);
                let (comparison, function) =
                    if matches!(reach, Reach::AtMost(..)) { ("<=", "MAX") } else { (">=", "MIN") };
                self.compare(&numbers, comparison, limit)?;
                let nearest = self.extreme(function, &numbers)?;
                self.compare(&numbers, "=", nearest)?;
            }
            Reach::Keyword(keyword, text) => {
                let keywords = call!("LOWER", self.array(&self.table.fit(Part::Text(keyword), self.budget)?)?);
                let text = call!("LOWER", self.own.in_first_row(&self.own.fit(Part::Text(text), self.budget)?));
                self.all.push(call!("<>", &keywords, "").into());
                self.all.push(call!("ISNUMBER", call!("FIND", keywords, text)).into());
            }
            Reach::Paired | Reach::Nearest(..) => return Err(refusal("no function finds a row in that way")),
        }
        Ok(())
    }
}
