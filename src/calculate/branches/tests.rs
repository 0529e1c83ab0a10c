//! The tests that a list may make. Those of texts are all made beforehand. A limit is chosen only once it is known which
//! rows it has to part.

use rustc_hash::FxHashMap;

use super::ranges::Ranges;
use crate::algebra::bank::Bank;
use crate::algebra::constants::{Constant, roundest};
use crate::algebra::join::Join;
use crate::algebra::tree::Tree;
use crate::algebra::window::Window;
use crate::bounds;
use crate::calculate::dates::{Dated, fixed, roundest_day, serial_of};
use crate::calculate::formulas::is_undefined;
use crate::calculate::sample::Sample;
use crate::calculate::stock::{Stock, Zeroed};
use crate::context::discover::catalog::Profile;
use crate::lang::{DatePart, Decimals, Expr, Moment, Number, NumberFormat, Predicate};
use crate::table::texts::{is_blank, spread};

/// A test with nothing left to choose.
pub struct Plain {
    predicate: Predicate,
    /// The rows of the sample that pass.
    pub holds: u64,
    pub bits: f64,
    /// Tests of one column have the same. A list pays `topic_bits` of theirs only once.
    pub topic: usize,
    pub topic_bits: f64,
}

/// A number or a date that is compared with limits.
pub struct Subject<'a> {
    what: What<'a>,
    pub values: &'a [f64],
    /// The known rows, by their values.
    pub order: Vec<usize>,
    pub bits: f64,
}

enum What<'a> {
    Number(Tree),
    Date(&'a Dated),
}

#[derive(Clone)]
pub enum Limit {
    Number(Constant),
    Date(Moment),
}

#[derive(Clone)]
pub enum Test {
    Plain(usize),
    /// Whether a subject is on one side of a limit, which itself belongs to the upper side or the lower.
    Limit {
        subject: usize,
        limit: Limit,
        takes_lower: bool,
        is_in_upper: bool,
    },
}

pub struct Tests<'a> {
    stock: &'a Stock<'a>,
    pub plain: Vec<Plain>,
    pub subjects: Vec<Subject<'a>>,
    ranges: Ranges,
    /// All the rows of the sample.
    pub all: u64,
}

fn as_text(number: Number) -> Expr {
    Expr::Number(number, NumberFormat { decimals: Decimals::Places(0, 10), ..NumberFormat::default() })
}

fn equals(text: Expr, constant: &str) -> Predicate {
    Predicate::Equal(text.into(), Expr::ConstStr(constant.into()).into())
}

impl Tests<'_> {
    /// The roundest limit between two neighbouring values of a subject, with its value and its bits.
    pub fn limit(&self, subject: &Subject, [low, high]: [f64; 2], is_in_upper: bool) -> Option<(Limit, f64, f64)> {
        // The limit may be the value on its own side, but not that on the other.
        let nudge = 1e-9 * low.abs().max(high.abs()) * if is_in_upper { 1.0 } else { -1.0 };
        let window = Window { low: low + nudge, high: high + nudge };
        let What::Number(tree) = &subject.what else {
            return roundest_day(window).map(|(day, bits)| (Limit::Date(fixed(day)), serial_of(day), bits));
        };
        if let Some(stated) = self.ranges.limit(window, is_in_upper) {
            return Some((Limit::Number(stated), stated.value(), 0.0));
        }
        let limit = roundest(window).filter(|_| low < high)?;
        let bits = match (limit.value(), tree) {
            // This compares two numbers, and has no constant.
            (0.0, Tree::Join(_, Join::Minus, _)) => -Join::Minus.bits(),
            (0.0, _) => 0.5,
            (1.0, _) => 2.0,
            _ => 0.65 * limit.plain_bits(),
        };
        Some((Limit::Number(limit), limit.value(), bits))
    }
}

impl<'a> Tests<'a> {
    pub fn new(stock: &'a Stock<'a>, bank: &'a Bank<'a>, sample: &Sample) -> Self {
        let mut tests = Self {
            stock,
            plain: Vec::new(),
            subjects: Vec::new(),
            ranges: Ranges::of(&sample.outputs),
            all: (1 << sample.rows.len()) - 1,
        };
        let known = sample.outputs.len();
        let entries =
            bank.by_price().iter().filter(|&&entry| !bank.entries[entry].is_a_constant()).take(bounds::TESTED_ENTRIES);
        let numbers =
            entries.map(|&entry| (What::Number(bank.tree(entry)), bank.values(entry), bank.entries[entry].bits));
        let dates = stock.own_dates().iter().filter(|date| date.kind.is_date());
        for (what, values, bits) in numbers.chain(dates.map(|date| (What::Date(date), &date.serials[..], date.bits))) {
            if let What::Number(tree) = &what {
                tests.add_of_a_number(tree, values, bits);
            }
            let mut order: Vec<usize> = (0..known).collect();
            order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
            // What lies within the ranges that the labels state is very likely what they speak of.
            let bits = if tests.ranges.hold(values) { bits / 2.0 - 2.0 } else { bits };
            tests.subjects.push(Subject { what, values, order, bits });
        }
        let mut columns: Vec<&Profile> = stock.catalog.own.iter().collect();
        columns.sort_by(|a, b| a.bits.total_cmp(&b.bits));
        columns.truncate(bounds::TESTED_COLUMNS);
        for (at, column) in columns.iter().enumerate() {
            tests.add_of_a_column(column, &columns[..at], sample);
        }
        tests
    }

    /// With its opposite, unless it is the same on every row. `cost` is that of the topic, and of the rest.
    fn add(
        &mut self,
        predicate: impl FnOnce() -> Predicate,
        topic: usize,
        cost: [f64; 2],
        holds: impl Fn(usize) -> bool,
    ) {
        let holds = (0..self.all.count_ones() as usize).filter(|&row| holds(row)).fold(0, |rows, row| rows | 1 << row);
        if holds != 0 && holds != self.all {
            let (predicate, bits, topic_bits) = (predicate(), cost[0] + cost[1], cost[0]);
            self.plain.push(Plain { predicate: predicate.clone(), holds, bits, topic, topic_bits });
            self.plain.push(Plain {
                predicate: predicate.negated(),
                holds: self.all & !holds,
                bits: bits + 0.3,
                topic,
                topic_bits,
            });
        }
    }

    /// Whether it is zero, and whether it is missing. Its topic is its place among the subjects.
    fn add_of_a_number(&mut self, tree: &Tree, values: &[f64], bits: f64) {
        let (stock, topic) = (self.stock, self.subjects.len());
        let number = |tree: &Tree, zeroed: Zeroed| as_text(stock.number(tree, zeroed));
        let is_zero = |row: usize| values[row].abs() < 1e-10;
        match tree {
            Tree::Term(term) => {
                let gaps = stock.materials.terms[*term].gaps;
                self.add(|| equals(number(tree, Zeroed::OwnCells(u64::MAX)), "0"), topic, [bits, 1.5], is_zero);
                self.add(
                    || is_undefined(&number(tree, Zeroed::AsNeeded(0))),
                    topic,
                    [bits, 2.0],
                    |row| gaps >> row & 1 == 1,
                );
            }
            Tree::Join(a, Join::Minus, b) => {
                let [a, b] = [a, b].map(|tree| move || number(tree, Zeroed::OwnCells(u64::MAX)).into());
                self.add(|| Predicate::Equal(a(), b()), topic, [bits - Join::Minus.bits(), 1.0], is_zero);
            }
            _ => {}
        }
    }

    fn add_of_a_column(&mut self, column: &Profile, earlier: &[&Profile], sample: &Sample) {
        let (topic, bits) = (usize::MAX - column.index, column.bits);
        let cells: Vec<&str> = sample.rows.iter().map(|&row| column.texts.get(row)).collect();
        let known = &cells[..sample.outputs.len()];
        self.add(|| Predicate::Blank(column.cell().into()), topic, [bits, 0.5], |row| is_blank(cells[row]));
        let survey: Vec<&str> =
            spread(column.texts.len(), bounds::PROFILED_ROWS / 2).map(|row| column.texts.get(row)).collect();
        // What few rows have takes more to choose, and would part the examples by chance.
        let rarity =
            |count: usize| (survey.len() as f64 / count.max(1) as f64).log2() + if count < 2 { 3.0 } else { 0.0 };
        for (at, &label) in
            known.iter().enumerate().filter(|_| column.repeats >= bounds::USUAL_REPEATS && !column.has_fractions)
        {
            if !is_blank(label) && label.len() <= bounds::LABEL_BYTES && !known[..at].contains(&label) {
                let of_label = 0.5
                    + rarity(survey.iter().filter(|cell| **cell == label).count())
                    + f64::from(u8::from(column.is_ordered()));
                self.add(|| equals(column.cell(), label), topic, [bits, of_label], |row| cells[row] == label);
            }
        }
        for other in earlier.iter().filter(|other| other.kind.is_text() && column.kind.is_text()) {
            let is_equal = |row: usize| cells[row] == other.texts.get(sample.rows[row]);
            self.add(
                || Predicate::Equal(column.cell().into(), other.cell().into()),
                topic,
                [bits, other.bits],
                is_equal,
            );
        }
        for (word, count) in words(known, &survey).into_iter().filter(|_| column.kind.is_text()) {
            let test = || Predicate::Contains(column.cell().into(), Expr::ConstStr(word.into()).into());
            self.add(test, topic, [bits, 3.0 + rarity(count)], |row| cells[row].contains(word));
        }
    }

    pub fn predicate(&self, test: &Test, zeroed: Zeroed) -> Predicate {
        let (subject, limit, takes_lower, is_in_upper) = match test {
            Test::Plain(at) => return self.plain[*at].predicate.clone(),
            Test::Limit { subject, limit, takes_lower, is_in_upper } => (subject, limit, *takes_lower, *is_in_upper),
        };
        let strictly = match (&self.subjects[*subject].what, limit) {
            (What::Number(tree), Limit::Number(limit)) => {
                let [a, b] = match tree {
                    Tree::Join(a, Join::Minus, b) if limit.value() == 0.0 => {
                        [a, b].map(|tree| self.stock.number(tree, zeroed))
                    }
                    _ => [self.stock.number(tree, zeroed), Number::Constant(limit.decimal())],
                };
                if is_in_upper { a.less_than(b) } else { b.less_than(a) }
            }
            (What::Date(date), Limit::Date(limit)) => {
                let [a, b] = [&date.moment, limit].map(|moment| Box::new(moment.clone()));
                if is_in_upper { Predicate::Before(a, b) } else { Predicate::Before(b, a) }
            }
            _ => unreachable!("a limit is of its subject's sort"),
        };
        if takes_lower == is_in_upper { strictly } else { strictly.negated() }
    }

    /// What a test compares, if some row may lack that and no `known` row shows what then happens.
    pub fn may_lack(&self, test: &Test, known: u64) -> Option<Expr> {
        let Test::Limit { subject, .. } = test else { return None };
        let Subject { what, values, .. } = &self.subjects[*subject];
        let is_ever_missing = values.iter().any(|value| !value.is_finite());
        match what {
            What::Number(tree) => {
                let [strict, zeroed] =
                    [Zeroed::AsNeeded(known), Zeroed::OwnCells(known)].map(|zeroed| self.stock.number(tree, zeroed));
                let has_gaps = tree.terms().iter().any(|&term| {
                    self.stock.materials.terms[term].gaps != 0 && self.stock.materials.terms[term].gaps & known == 0
                });
                (is_ever_missing || has_gaps || strict != zeroed).then(|| as_text(strict))
            }
            What::Date(date) => is_ever_missing.then(|| Expr::Date(date.moment.clone(), vec![DatePart::Year])),
        }
    }
}

/// The words of the known cells that most surveyed cells have, but not all, each with how many do.
fn words<'a>(known: &[&'a str], survey: &[&str]) -> Vec<(&'a str, usize)> {
    let split = |cell: &'a str| {
        cell.split(|c: char| !c.is_alphabetic())
            .take(bounds::TESTED_WORDS)
            .filter(move |word| (word.len() > 1 || word.starts_with(char::is_uppercase)) && *word != cell)
    };
    let mut counts: FxHashMap<&str, usize> = known.iter().flat_map(|cell| split(cell)).map(|word| (word, 0)).collect();
    for cell in survey {
        for word in cell.split(|c: char| !c.is_alphabetic()).take(bounds::TESTED_WORDS) {
            if let Some(count) = counts.get_mut(word) {
                *count += 1;
            }
        }
    }
    let mut all: Vec<(&str, usize)> =
        counts.into_iter().filter(|&(_, count)| count > 1 && count != survey.len()).collect();
    all.sort_by_key(|&(word, count)| (std::cmp::Reverse(count), word));
    all.truncate(bounds::TESTED_WORDS);
    all
}
