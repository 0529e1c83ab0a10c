//! The computations on the pool's numbers that meet a target.
//!
//! The first tier tries each term and each measure as it is, and each number without its sign, scaled, rounded, in
//! another unit, divided into whole parts, or on a line with learned constants. The deep tier does that to pairs too,
//! and then hands the first few numbers to the search for formulas.

use std::rc::Rc;

use rust_decimal::Decimal;

use super::constants::{self, Line};
use super::division;
use super::target::Target;
use super::terms::{OPERATORS, Operand, Term, pairs};
use super::units;
use crate::algebra::bank::Bank;
use crate::algebra::solve::{Goal, solve};
use crate::algebra::tree::{self, Materials};
use crate::algebra::window::Window;
use crate::bounds;
use crate::budget::{Budget, Timed};
use crate::deduce::cursor::Cursor;
use crate::deduce::piece::Subprogram;
use crate::deduce::rows::RowSet;
use crate::deduce::views::pool::{NumberView, Tier};
use crate::features::facts::Fact;
use crate::features::values::Amount;
use crate::lang::{Node, Number, Operator, Rounding};
use crate::values::number::{scaled, significant_digits};

const ROUNDINGS: [Rounding; 5] =
    [Rounding::Nearest, Rounding::Down, Rounding::Up, Rounding::TowardZero, Rounding::AwayFromZero];

pub struct Explanation {
    pub number: Number,
    /// How many more digits the outputs show than its constants have.
    spare_digits: usize,
    /// Whether the outputs show too little to tell it from chance.
    is_thin: bool,
    units_named: Option<(bool, bool)>,
}

impl Explanation {
    pub fn new(number: Number, target: &Target, constant_digits: usize) -> Self {
        let spare_digits = (target.digits().round() as usize).saturating_sub(constant_digits);
        let is_thin = !matches!(number, Number::ReadNumber(..)) && target.digits() < bounds::TELLING_DIGITS;
        Self { number, spare_digits, is_thin, units_named: None }
    }

    pub fn tell(&self, subprogram: &mut Subprogram) {
        subprogram.remark(Fact::SpareDigits(Amount(self.spare_digits)));
        subprogram.strained |= self.is_thin;
        if let Some(named) = self.units_named {
            subprogram.remark(Fact::UnitsNamed(named));
        }
    }
}

struct Explainer<'a> {
    target: &'a Target,
    /// What the outputs pin down, less what it takes to pick one of the tier's numbers.
    digits: f64,
    tier: Tier,
    /// Whether the row has just one number to choose.
    is_the_only_number: bool,
    found: Vec<Explanation>,
}

/// The explanations that are new in `tier`, the plainest first.
pub fn explanations(cursor: &Cursor, tier: Tier, target: &Target) -> Timed<Vec<Explanation>> {
    let mut operands = Vec::new();
    let mut first_new = 0;
    for tier in tier.and_earlier() {
        first_new = operands.len();
        for view in column_by_column(cursor.pool.numbers(tier)?) {
            operands.extend(Operand::new(view, cursor.active));
        }
    }
    let choice = if tier == Tier::Deep { (operands.len().max(1) as f64).log10() } else { 0.0 };
    let mut explainer = Explainer {
        target,
        digits: target.digits() - choice,
        tier,
        is_the_only_number: operands.len() == 1,
        found: Vec::new(),
    };
    let measures: Vec<Operand> =
        cursor.pool.measures(Tier::Near)?.iter().filter_map(|view| Operand::new(view, cursor.active)).collect();
    for measure in measures.iter().filter(|_| tier == Tier::Near) {
        explainer.take_measure(measure);
    }
    for operand in &operands[first_new..] {
        explainer.convert(cursor, operand);
        explainer.change(Term::One(operand), 0);
    }
    if tier == Tier::Near {
        for (number, constant_digits) in division::explanations(&operands, target) {
            explainer.keep(number, constant_digits);
        }
    }
    if tier == Tier::Deep {
        // Such as hours worked, times a rate.
        for measure in measures.iter().take(bounds::PAIRED_MEASURES) {
            explainer.change(Term::One(measure), 1);
            for operand in
                operands.iter().take(bounds::PAIRED_COLUMNS).filter(|other| other.view.column != measure.view.column)
            {
                explainer.pair_with(measure, operand);
            }
        }
    }
    // With nothing but zeros to go by, anything could be made to fit.
    if target.values.iter().any(|value| !value.is_zero()) {
        cursor.sheet.check()?;
        explainer
            .combine(&operands[..operands.len().min(bounds::PAIRED_NUMBERS * (1 + usize::from(tier == Tier::Deep)))]);
        if tier == Tier::Deep && explainer.found.is_empty() {
            explainer.chain(&distinct(operands), &cursor.sheet.effort.budget)?;
        }
    }
    explainer.found.truncate(bounds::EXPLANATIONS);
    Ok(explainer.found)
}

/// The first number of every column, then the second of each, and so on, so that a bound leaves no column out.
fn column_by_column(views: &[Rc<NumberView>]) -> Vec<&Rc<NumberView>> {
    let rank = |index: usize| views[..index].iter().filter(|other| other.column == views[index].column).count();
    let mut order: Vec<usize> = (0..views.len()).collect();
    order.sort_by_cached_key(|&index| rank(index));
    order.into_iter().map(|index| &views[index]).collect()
}

/// The first few operands that differ on the active rows.
fn distinct(operands: Vec<Operand>) -> Vec<Operand> {
    let mut kept: Vec<Operand> = Vec::new();
    for operand in operands {
        if kept.len() < bounds::CHAINED_NUMBERS && kept.iter().all(|other| other.exact != operand.exact) {
            kept.push(operand);
        }
    }
    kept
}

impl Explainer<'_> {
    fn keep(&mut self, number: Number, constant_digits: usize) {
        if !self.is_just_the_first_digits(&number) {
            self.found.push(Explanation::new(number, self.target, constant_digits));
        }
    }

    /// Whole numbers from a power of ten that nobody scales by are the start of a code, and no quotient.
    fn is_just_the_first_digits(&self, number: &Number) -> bool {
        let Number::Arithmetic(_, Operator::Times | Operator::Over, factor) = number else { return false };
        let is_odd_power = |power: i8| {
            !bounds::SCALES.contains(&power)
                && scaled(Decimal::ONE, power.into()).map(Number::Constant).as_ref() == Some(&**factor)
        };
        self.target.values.iter().all(Decimal::is_integer) && (-8..=8).any(is_odd_power)
    }

    fn rows(&self) -> std::ops::Range<usize> {
        0..self.target.values.len()
    }

    fn is_exactly(&self, value: impl Fn(usize) -> Option<Decimal>) -> bool {
        self.rows().all(|row| value(row) == Some(self.target.values[row]))
    }

    fn is_within(&self, value: impl Fn(usize) -> f64) -> bool {
        self.rows().all(|row| self.target.windows[row].holds(value(row)))
    }

    /// Whether the outputs show more than constants of so many digits, and a choice of so many steps, could hold.
    fn is_borne_out(&self, constant_digits: usize, steps: usize) -> bool {
        self.digits >= (constant_digits + steps) as f64 + bounds::SPARE_DIGITS
    }

    /// A measure as it is, without its sign, in whole units, or counted inclusively.
    fn take_measure(&mut self, measure: &Operand) {
        let term = Term::One(measure);
        let inner = || Box::new(term.number());
        if term.fits(&self.target.windows) {
            self.keep(term.number(), 0);
        } else if self.is_within(|row| term.float(row).abs()) && !matches!(measure.view.expr, Number::Elapsed(..)) {
            self.keep(Number::Abs(inner()), 0);
        }
        for rounding in [Rounding::Down, Rounding::Up].into_iter().filter(|_| measure.exact != self.target.values) {
            if self.is_exactly(|row| rounding.apply(measure.exact[row], Decimal::ONE)) && self.digits > 1.0 {
                self.keep(Number::Round(inner(), rounding, Decimal::ONE), 0);
            }
        }
        if let Number::Elapsed(..) = measure.view.expr {
            if self.is_exactly(|row| measure.exact[row].checked_add(Decimal::ONE)) {
                self.keep(term.number().with(Operator::Plus, Number::Constant(Decimal::ONE)), 1);
            } else if measure.floats.iter().any(|&x| x < 0.0)
                && measure.floats.iter().any(|&x| x > 0.0)
                && self.is_within(|row| term.float(row).abs())
            {
                self.keep(Number::Abs(inner()), 0);
            }
        }
    }

    fn pair_with(&mut self, measure: &Operand, operand: &Operand) {
        for pair in OPERATORS.map(|operator| Term::Pair(measure, operator, operand)) {
            if self.is_borne_out(0, 2) && pair.fits(&self.target.windows) {
                self.keep(pair.number(), 0);
            }
        }
    }

    /// The conversions of known units. One that nothing names is a guess among hundreds, and needs more digits.
    fn convert(&mut self, cursor: &Cursor, operand: &Operand) {
        if self.digits < 1.0 || Term::One(operand).fits(&self.target.windows) {
            return;
        }
        let fitting = units::fitting(&operand.floats, &self.target.windows).take(bounds::EXPLANATIONS);
        let mut named: Vec<_> = fitting.map(|conversion| (conversion, conversion.is_named(cursor))).collect();
        named.sort_by_key(|(_, (from, to))| u8::from(!from) + u8::from(!to));
        for (index, &(conversion, (from, to))) in named.iter().enumerate().take(bounds::PROSPECTS) {
            let is_new = named[..index].iter().all(|(earlier, _)| !earlier.is_like(conversion));
            if is_new && (from || to || self.is_borne_out(0, 1)) {
                let number = Number::Convert(Box::new(operand.view.expr.clone()), conversion.from, conversion.to);
                self.found
                    .push(Explanation { units_named: Some((from, to)), ..Explanation::new(number, self.target, 0) });
            }
        }
    }

    /// A term as it is, and after one change. `steps` is how many it has already.
    fn change(&mut self, term: Term, steps: usize) {
        let inner = || Box::new(term.number());
        if term.fits(&self.target.windows) {
            self.keep(term.number(), 0);
        } else if self.is_within(|row| term.float(row).abs()) {
            self.keep(Number::Abs(inner()), 0);
        }
        if self.target.values.iter().all(Decimal::is_zero) || self.is_exactly(|row| term.exact(row)) {
            return;
        }
        let power =
            bounds::SCALES.into_iter().find(|&power| self.is_within(|row| term.float(row) * 10f64.powi(power.into())));
        if let Some(power) = power {
            self.keep(Number::Scale(inner(), power), 0);
        }
        for step in term.exact(0).into_iter().flat_map(|value| rounding_steps(value, self.target.values[0])) {
            for rounding in ROUNDINGS {
                if self.is_exactly(|row| rounding.apply(term.exact(row)?, step)) {
                    self.keep(Number::Round(inner(), rounding, step), 0);
                }
            }
        }
        if power.is_none() && !term.fits(&self.target.windows) {
            for line in self.lines(|row| term.float(row), &self.target.windows, steps) {
                // A date's number may be counted from another day, but a slope on it only imitates the calendar.
                let is_a_date = matches!(term.number(), Number::Since(..));
                if !is_a_date || matches!(line.0[..], [(Operator::Plus, _)]) {
                    self.keep(line.apply(term.number()), line.digits());
                }
            }
        }
    }

    /// The believable lines that take a term into `windows`.
    fn lines(&self, term: impl Fn(usize) -> f64, windows: &[Window], steps: usize) -> Vec<Line> {
        let mut xs = [0.0; RowSet::CAPACITY];
        let xs = &mut xs[self.rows()];
        for (row, x) in xs.iter_mut().enumerate() {
            *x = term(row);
        }
        let rows = self.target.distinct_values();
        let mut lines = constants::one_step(xs, windows);
        if lines.is_empty() && rows > 1 + steps.min(1) {
            lines.extend(constants::two_steps(xs, windows));
        }
        lines.retain(|line| {
            // Counting from one in place of zero, or a factor of one digit, is a rival on little evidence, and a second row
            // bears out any small constant.
            let is_small = match line.0[..] {
                [(Operator::Plus, b)] => b.abs() == Decimal::ONE && self.digits > 0.5,
                [(_, factor)] => {
                    factor.is_integer() && factor.is_sign_positive() && factor < Decimal::TEN && self.is_the_only_number
                }
                _ => false,
            };
            let repeated = line.0.len() == 1 && rows > 1 && line.digits() <= rows;
            self.tier == Tier::Near && (is_small || repeated)
                || self.is_borne_out(line.digits(), steps + line.0.len() - 1)
        });
        lines
    }

    fn combine(&mut self, operands: &[Operand]) {
        for pair in pairs(operands).into_iter().filter(|pair| pair.fits(&self.target.windows)) {
            if matches!(pair, Term::Pair(a, ..) if a.exact != self.target.values) {
                self.keep(pair.number(), 0);
            }
        }
    }

    /// A pair after one change, and failing that a formula that takes less to state than the outputs do.
    fn chain(&mut self, operands: &[Operand], budget: &Budget) -> Timed<()> {
        if !self.is_borne_out(0, 2) {
            return Ok(());
        }
        for pair in pairs(operands) {
            self.change(pair, 1);
        }
        let bits = (operands.len() as f64).log2().max(1.0);
        let term = |operand: &Operand| tree::Term::new(operand.view.expr.clone(), operand.floats.clone(), bits);
        let materials =
            Materials { rows: self.rows().len(), terms: operands.iter().map(term).collect(), labels: Vec::new() };
        let goal = Goal { rows: self.rows().collect(), windows: self.target.windows.clone(), ..Goal::default() };
        let most_bits = self.digits * std::f64::consts::LOG2_10 + bounds::BITS_BEYOND_A_PIECE;
        let mut bank = Bank::new(&materials, bounds::PIECE_BANK_STEPS);
        for solution in
            solve(&mut bank, &[goal], most_bits, bounds::WORK_OF_A_PIECE, budget)?.iter().take(bounds::PROSPECTS)
        {
            let number = solution.tree.number(&materials, &|_| false);
            let digits = |node: Node| {
                if let Node::Number(Number::Constant(value)) = node { significant_digits(*value) } else { 0 }
            };
            let constant_digits = Node::Number(&number).and_inner().map(digits).sum();
            if self.found.iter().all(|found| found.number != number) {
                self.keep(number, constant_digits);
            }
        }
        Ok(())
    }
}

/// The usual steps that could round `value` to `target`.
fn rounding_steps(value: Decimal, target: Decimal) -> Vec<Decimal> {
    let gap = value.checked_sub(target).map(|gap| gap.abs());
    let Some(gap) = gap.filter(|&gap| target.is_zero() || gap <= target.abs()) else { return Vec::new() };
    let leads = [10, 20, 25, 50].map(|lead| Decimal::new(lead, 1));
    let usual = bounds::ROUNDING_POWERS.flat_map(|power| leads.map(|lead| scaled(lead, power))).flatten();
    let divides = |step: &Decimal| target.checked_rem(*step).is_some_and(|left| left.is_zero());
    usual.filter(|&step| step > gap).filter(divides).map(|step| step.normalize()).collect()
}
