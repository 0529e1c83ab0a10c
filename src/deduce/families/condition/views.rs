//! The tests that could tell one kind of row from another.

use std::rc::Rc;

use chrono::{Datelike, NaiveDate};
use rust_decimal::Decimal;
use rustc_hash::FxHashMap;

use crate::bounds;
use crate::budget::Timed;
use crate::deduce::costs::test as cost;
use crate::deduce::families::date::views::{are_comparable, is_bare};
use crate::deduce::families::number::division::USUAL_DIVISORS;
use crate::deduce::rows::RowSet;
use crate::deduce::sheet::Sheet;
use crate::deduce::views::pool::{MomentView, NumberView, Pool, TestView, Tier};
use crate::deduce::views::text::TextView;
use crate::deduce::views::tokens::Matched;
use crate::lang::{Case, Class, List, Literal, Moment, Notation, Number, Predicate, Token};
use crate::text::case::recase;
use crate::text::keys::{ALPHANUMERIC, run_end};
use crate::text::locale::words;
use crate::values::date_format::Stamp;
use crate::values::number::{numbers, roundest, significant_digits};

struct Collector<'a> {
    sheet: &'a Sheet<'a>,
    /// The rows with outputs. A test must tell some of them from others.
    labelled: RowSet,
    found: Vec<TestView>,
}

/// Tests on whole cells, on their first numbers, and between two of them.
pub fn of_cells(pool: &Pool) -> Timed<Vec<TestView>> {
    let mut tests = Collector::new(&pool.sheet);
    let paired = &pool.cells[..pool.cells.len().min(bounds::PAIRED_COLUMNS)];
    for cell in &pool.cells {
        for matched in cell.tokens(&pool.sheet)? {
            tests.of_matches(cell, matched);
        }
        tests.run(Predicate::Blank(cell.expr.boxed()), cost::BLANK)?;
        tests.of_values(cell)?;
        tests.of_words_in_any_case(cell)?;
        for other in paired.iter().filter(|other| other.column != cell.column) {
            tests.of_two_texts(cell, other);
        }
    }
    let numbers: Vec<&Rc<NumberView>> =
        pool.numbers(Tier::Near)?.iter().filter(|view| is_cells_own(pool, view)).collect();
    tests.of_numbers(&numbers, &numbers, 0);
    for number in numbers.iter().take(bounds::PAIRED_COLUMNS) {
        tests.of_remainders(number)?;
    }
    for cell in paired {
        tests.of_numbers(&[], &pair_of_numbers(pool, cell)?, 0);
    }
    tests.of_dates(pool.moments(Tier::Near)?);
    Ok(tests.finish())
}

/// Tests on the other numbers of the pool, and on parts whose values recur.
pub fn of_parts(pool: &Pool) -> Timed<Vec<TestView>> {
    let sheet = &pool.sheet;
    let mut tests = Collector::new(sheet);
    let numbers = pool.numbers_up_to(Tier::Deep)?;
    let defined = numbers.iter().filter(|view| view.on(sheet.examples).is_some());
    let defined: Vec<_> = defined.take(bounds::TESTED_NUMBERS).collect();
    let of_cells = pool.numbers(Tier::Near)?.iter().filter(|view| view.on(sheet.examples).is_some());
    tests.of_numbers(&defined, &of_cells.collect::<Vec<_>>(), cost::PART);
    for part in pool.parts()? {
        sheet.pace(0)?;
        for row in sheet.examples.iter().filter(|&row| part.keys(row).len() <= bounds::CODE_LENGTH) {
            let same = sheet.all.filter(|other| part.str(other) == part.str(row));
            if let Some(value) = Token::literal(part.str(row))
                && same.lowest() == Some(row)
                && bounds::RECURRING_ONE_IN * (same & sheet.known).len()
                    >= sheet.known.len().max(2 * bounds::RECURRING_ONE_IN)
            {
                tests.run(Predicate::Is(part.expr.boxed(), value), cost::LITERAL + cost::AT_AN_EDGE + cost::PART)?;
            }
        }
        for cell in pool.cells.iter().take(bounds::PAIRED_COLUMNS).filter(|cell| cell.column != part.column) {
            let equal = sheet.all.filter(|row| part.value(row) == cell.value(row));
            tests.add(equal, cost::TWO_CELLS + cost::PART, || Predicate::Equal(part.expr.boxed(), cell.expr.boxed()));
        }
    }
    Ok(tests.finish())
}

/// The numbers of a cell that has just two on every example, as a score has.
fn pair_of_numbers<'a>(pool: &'a Pool, cell: &TextView) -> Timed<Vec<&'a Rc<NumberView>>> {
    let is_a_pair = pool.sheet.examples.all(|row| numbers(cell.keys(row), Notation::Point).count() == 2);
    let own = pool.numbers(Tier::Near)?.iter().filter(|view| is_a_pair && view.column == cell.column);
    Ok(own.take(2).collect())
}

/// Whether a number is the first of a cell that holds little else.
fn is_cells_own(pool: &Pool, view: &NumberView) -> bool {
    let Number::ReadNumber(text, 1, Notation::Point) = &view.expr else { return false };
    let cell = pool.cells.iter().find(|cell| cell.expr == **text);
    cell.is_some_and(|cell| pool.sheet.examples.any(|row| cell.keys(row).len() <= bounds::CODE_LENGTH))
}

impl<'a> Collector<'a> {
    fn new(sheet: &'a Sheet<'a>) -> Self {
        Self { sheet, labelled: RowSet::first(sheet.problem.outputs.len()), found: Vec::new() }
    }

    /// For a test whose rows are known without running it.
    fn add(&mut self, holds: RowSet, cost: u32, predicate: impl FnOnce() -> Predicate) {
        if !holds.covers(self.labelled) && !(holds & self.labelled).is_empty() {
            self.found.push(TestView { predicate: predicate(), holds, cost });
        }
    }

    fn run(&mut self, predicate: Predicate, cost: u32) -> Timed<()> {
        self.add(self.sheet.holding(&predicate)?, cost, || predicate);
        Ok(())
    }

    /// How often a token matches, and whether at the edges.
    fn of_matches(&mut self, cell: &TextView, matched: &Matched) {
        let base = match matched.token {
            Token::Field(_) | Token::WordWith(_) | Token::OneOf(_) | Token::AnyOf(_) => return,
            Token::Any(_) => cost::CLASS,
            _ => cost::LITERAL,
        };
        let all = self.sheet.all;
        let text = || cell.expr.boxed();
        let token = || matched.token.clone();
        let count = |row: usize| matched.on(row).len() as u32;
        let starts = all.filter(|row| matched.on(row).first().is_some_and(|span| span.start == 0));
        let ends =
            all.filter(|row| matched.on(row).last().is_some_and(|span| span.end as usize == cell.keys(row).len()));
        let whole = starts.filter(|row| matched.on(row)[0].end as usize == cell.keys(row).len());
        self.add(all.filter(|row| count(row) > 0), base, || Predicate::Has(text(), token(), 1));
        self.add(starts, base + cost::AT_AN_EDGE, || Predicate::StartsWith(text(), token()));
        self.add(ends, base + cost::AT_AN_EDGE, || Predicate::EndsWith(text(), token()));
        self.add(whole, base + cost::AT_AN_EDGE, || Predicate::Is(text(), token()));
        for n in 1..=bounds::TESTED_COUNT {
            if !self.sheet.examples.any(|row| count(row) == n || count(row) + 1 == n) {
                continue;
            }
            if n > 1 {
                self.add(all.filter(|row| count(row) >= n), base + n, || Predicate::Has(text(), token(), n));
            }
            let exactly = all.filter(|row| count(row) == n);
            self.add(exactly, base + cost::EXACT_COUNT + n, || Predicate::HasExactly(text(), token(), n));
        }
    }

    /// What the examples' cells are, begin with, and how long they are.
    fn of_values(&mut self, cell: &TextView) -> Timed<()> {
        let mut tests: Vec<(Predicate, u32)> = Vec::new();
        for row in self.sheet.examples.iter().take(bounds::TESTED_EXAMPLES) {
            let value = cell.text(row);
            let first_word = value.slice(0..run_end(value.keys, 0, ALPHANUMERIC).max(1).min(value.len()));
            if let (Some(word), Some(first)) =
                (Literal::new(first_word), Token::literal(value.slice(0..value.len().min(1))))
            {
                tests.push((Predicate::StartsWith(cell.expr.boxed(), Token::Keyword(word)), cost::FIRST_WORD));
                tests.push((Predicate::StartsWith(cell.expr.boxed(), first), cost::FIRST_CHARACTER));
            }
            if value.len() <= bounds::CODE_LENGTH {
                let longer = Predicate::Has(cell.expr.boxed(), Token::Any(Class::Character), value.len() as u32 + 1);
                tests.push((longer, cost::LENGTH));
                let as_long =
                    Predicate::HasExactly(cell.expr.boxed(), Token::Any(Class::Character), value.len() as u32);
                tests.push((as_long, cost::LENGTH));
                // Between two examples, a round length is the likelier limit.
                let round = (value.len() as u32).saturating_sub(1) / 5 * 5;
                if round > 0 {
                    tests.push((
                        Predicate::Has(cell.expr.boxed(), Token::Any(Class::Character), round + 1),
                        cost::LENGTH - 1,
                    ));
                }
                tests.extend(
                    Token::literal(value.text).map(|whole| (Predicate::Is(cell.expr.boxed(), whole), cost::WHOLE_CELL)),
                );
            }
        }
        for (index, (predicate, cost)) in tests.iter().enumerate() {
            if tests[..index].iter().all(|(earlier, _)| earlier != predicate) {
                self.run(predicate.clone(), *cost)?;
            }
        }
        Ok(())
    }

    /// The words of the examples that other rows have in another case.
    fn of_words_in_any_case(&mut self, cell: &TextView) -> Timed<()> {
        let sheet = self.sheet;
        if sheet.known.any(|row| cell.str(row).len() > bounds::MEASURED_BYTES) {
            return Ok(());
        }
        let lowered = sheet.each(|row| cell.str(row).to_lowercase())?;
        let mut tried = Vec::new();
        for (_, word) in sheet.examples.iter().flat_map(|row| words(cell.str(row))).filter(|(_, word)| word.len() > 1) {
            let lower = word.to_lowercase();
            let differs = sheet.known.any(|row| lowered[row].contains(&lower) && !cell.str(row).contains(word));
            if let Some(literal) =
                Literal::new(&lower).filter(|_| differs && !tried.contains(&lower) && tried.len() < bounds::KEYWORDS)
            {
                let text = Box::new(cell.expr.clone().in_case(Some(Case::Lower)));
                self.run(Predicate::Has(text, Token::Keyword(literal), 1), cost::LITERAL + cost::IN_ANY_CASE)?;
                tried.push(lower);
            }
        }
        Ok(())
    }

    fn of_two_texts(&mut self, a: &TextView, b: &TextView) {
        let all = self.sheet.all;
        for case in [None, Some(Case::Lower)] {
            let texts: Vec<_> = all.iter().map(|row| [a, b].map(|text| recase(text.str(row), case))).collect();
            let expr = |text: &TextView| Box::new(text.expr.clone().in_case(case));
            let cost = cost::TWO_CELLS + case.map_or(0, |_| cost::IN_ANY_CASE);
            if a.column < b.column {
                self.add(all.filter(|row| texts[row][0] == texts[row][1]), cost - 1, || {
                    Predicate::Equal(expr(a), expr(b))
                });
            }
            self.add(all.filter(|row| texts[row][0].contains(&*texts[row][1])), cost, || {
                Predicate::Contains(expr(a), expr(b))
            });
            if self.sheet.known.any(|row| a.str(row).len() + b.str(row).len() > bounds::MEASURED_BYTES) {
                break;
            }
        }
        let length =
            |text: &TextView| Number::Count(Box::new(List::Matches(text.expr.boxed(), Token::Any(Class::Character))));
        self.add(all.filter(|row| a.keys(row).len() < b.keys(row).len()), cost::LENGTH, || {
            length(a).less_than(length(b))
        });
    }

    /// The order of two dates, and whether one comes before the roundest day in a gap between the examples'.
    fn of_dates(&mut self, moments: &[Rc<MomentView>]) {
        let all = self.sheet.all;
        let moments: Vec<_> = moments.iter().filter(|view| !is_bare(&view.expr)).take(bounds::PAIRED_COLUMNS).collect();
        let is_before = |a: Option<Stamp>, b: Option<Stamp>| a.zip(b).and_then(|(a, b)| a.millis_to(&b)) > Some(0);
        let before = |a: &Moment, b: &Moment| Predicate::Before(Box::new(a.clone()), Box::new(b.clone()));
        for a in &moments {
            for b in moments.iter().filter(|b| are_comparable(&a.expr, &b.expr)) {
                self.add(all.filter(|row| is_before(a.values[row], b.values[row])), cost::TWO_CELLS, || {
                    before(&a.expr, &b.expr)
                });
            }
            let mut days: Vec<NaiveDate> = self.sheet.examples.iter().filter_map(|row| a.values[row]?.date()).collect();
            days.sort_unstable();
            for gap in days.windows(2).take(bounds::TESTED_EXAMPLES) {
                let rounder = [gap[1].with_ordinal(1), gap[1].with_day(1), Some(gap[1])].into_iter().flatten();
                let Some((rank, day)) = (0..).zip(rounder).find(|(_, day)| *day > gap[0]) else { continue };
                let fixed = Moment::Fixed(day.year() as i16, day.month() as u8, day.day() as u8);
                let holds = all.filter(|row| is_before(a.values[row], Some(Stamp::of(day))));
                self.add(holds, cost::THRESHOLD + rank, || before(&a.expr, &fixed));
            }
        }
    }

    /// Thresholds on `numbers`, and the order of any two of `compared`.
    fn of_numbers(&mut self, numbers: &[&Rc<NumberView>], compared: &[&Rc<NumberView>], surcharge: u32) {
        for number in numbers {
            self.of_thresholds(number, surcharge);
        }
        let paired = &compared[..compared.len().min(bounds::PAIRED_COLUMNS)];
        for a in paired {
            for b in paired {
                let less = self.sheet.all.filter(|row| a.values[row].zip(b.values[row]).is_some_and(|(a, b)| a < b));
                self.add(less, cost::TWO_CELLS + surcharge, || a.expr.clone().less_than(b.expr.clone()));
            }
        }
    }

    /// Whether a whole number is odd, and whether it leaves a rest by a divisor whose quotient the outputs show.
    fn of_remainders(&mut self, number: &NumberView) -> Timed<()> {
        let sheet = self.sheet;
        if !sheet.known.all(|row| number.values[row].is_none_or(|value| value.scale() == 0)) || sheet.examples.len() < 2
        {
            return Ok(());
        }
        for divisor in USUAL_DIVISORS.map(Decimal::from) {
            let shows_quotient = |row: usize| {
                let quotient = number.values[row].map(|value| (value / divisor).trunc().to_string());
                sheet.problem.outputs[row]
                    .split(|c: char| !c.is_ascii_digit())
                    .any(|run| Some(run) == quotient.as_deref())
            };
            if divisor == Decimal::TWO || sheet.examples.all(shows_quotient) {
                let rest = Number::Remainder(Box::new(number.expr.clone()), Box::new(Number::Constant(divisor)));
                self.run(Number::Constant(Decimal::ZERO).less_than(rest), cost::REMAINDER)?;
            }
        }
        Ok(())
    }

    /// For each gap between the examples' values: below the roundest number in it, and above it.
    fn of_thresholds(&mut self, number: &NumberView, surcharge: u32) {
        let all = self.sheet.all;
        let price = |threshold: Decimal| match significant_digits(threshold) {
            0 => cost::SIGN + surcharge,
            digits => cost::THRESHOLD + digits as u32 + surcharge,
        };
        let mut values: Vec<Decimal> = self.sheet.examples.iter().filter_map(|row| number.values[row]).collect();
        values.sort_unstable();
        values.dedup();
        for gap in values.windows(2).take(bounds::TESTED_EXAMPLES) {
            if let Some(limit) = roundest(gap[0], gap[1]) {
                let below = all.filter(|row| number.values[row].is_some_and(|value| value < limit));
                self.add(below, price(limit), || number.expr.clone().less_than(Number::Constant(limit)));
            }
            if let Some(limit) = roundest(-gap[1], -gap[0]).map(|mirrored| (-mirrored).normalize()) {
                let above = all.filter(|row| number.values[row].is_some_and(|value| value > limit));
                self.add(above, price(limit) + 1, || Number::Constant(limit).less_than(number.expr.clone()));
            }
        }
    }

    /// The cheapest first, each also negated. Of those that agree on every known row, only the first few are kept.
    fn finish(mut self) -> Vec<TestView> {
        let Sheet { all, known, .. } = *self.sheet;
        self.found.sort_by_key(|test| test.cost);
        let mut alike = FxHashMap::<RowSet, usize>::default();
        let mut tests = Vec::new();
        for test in self.found {
            let count = alike.entry((test.holds & known).min(known - test.holds)).or_default();
            *count += 1;
            if *count <= bounds::ALIKE_TESTS {
                tests.push(TestView {
                    predicate: test.predicate.clone().negated(),
                    holds: all - test.holds,
                    cost: test.cost,
                });
                tests.push(test);
            }
        }
        tests
    }
}
