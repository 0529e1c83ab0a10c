//! The computations on the pool's numbers that meet a target.
//!
//! A *term* is a number of the pool, or two joined by an operator. The first tier tries each term as it is, and each
//! number without its sign, scaled, rounded, or on a line with learned constants. The deep tier does that to pairs too,
//! and then works downwards: it undoes a last step with one of the terms, and explains the windows that remain. That
//! reaches three steps between numbers of the row, or two and a line.

use std::rc::Rc;

use rust_decimal::Decimal;

use super::constants::{self, Line};
use super::target::{Target, Window, float};
use crate::bounds;
use crate::budget::Timed;
use crate::deduce::cursor::Cursor;
use crate::deduce::grammar::facts::Fact;
use crate::deduce::grammar::values::Amount;
use crate::deduce::piece::Formula;
use crate::deduce::rows::RowSet;
use crate::deduce::views::pool::{NumberView, Tier};
use crate::dsl::number::scaled;
use crate::dsl::{Number, Operator, Rounding};

const OPERATORS: [Operator; 4] = [Operator::Minus, Operator::Over, Operator::Plus, Operator::Times];
const ROUNDINGS: [Rounding; 5] =
    [Rounding::Nearest, Rounding::Down, Rounding::Up, Rounding::TowardZero, Rounding::AwayFromZero];

pub struct Explanation {
    pub number: Number,
    /// How many more digits the outputs show than its constants have.
    spare_digits: usize,
}

impl Explanation {
    pub fn new(number: Number, target: &Target, constant_digits: usize) -> Self {
        Self { number, spare_digits: (target.digits().round() as usize).saturating_sub(constant_digits) }
    }

    pub fn tell(&self, formula: &mut Formula) {
        formula.remark(Fact::SpareDigits(Amount(self.spare_digits)));
    }
}

/// A number of the pool, on the active rows.
struct Operand {
    view: Rc<NumberView>,
    exact: Vec<Decimal>,
    floats: Vec<f64>,
}

#[derive(Clone, Copy)]
enum Term<'a> {
    One(&'a Operand),
    Pair(&'a Operand, Operator, &'a Operand),
}

#[inline]
fn compute(a: f64, operator: Operator, b: f64) -> f64 {
    match operator {
        Operator::Plus => a + b,
        Operator::Minus => a - b,
        Operator::Times => a * b,
        Operator::Over => a / b,
    }
}

impl Term<'_> {
    #[inline]
    fn float(self, row: usize) -> f64 {
        match self {
            Self::One(a) => a.floats[row],
            Self::Pair(a, operator, b) => compute(a.floats[row], operator, b.floats[row]),
        }
    }

    fn exact(self, row: usize) -> Option<Decimal> {
        match self {
            Self::One(a) => Some(a.exact[row]),
            Self::Pair(a, operator, b) => operator.apply(a.exact[row], b.exact[row]),
        }
    }

    fn number(self) -> Number {
        match self {
            Self::One(a) => a.view.expr.clone(),
            Self::Pair(a, operator, b) => a.view.expr.clone().with(operator, b.view.expr.clone()),
        }
    }

    #[inline]
    fn fits(self, windows: &[Window]) -> bool {
        windows.iter().enumerate().all(|(row, window)| window.holds(self.float(row)))
    }
}

/// Every pair of different operands. Sums and products are taken one way round.
fn pairs(operands: &[Operand]) -> Vec<Term<'_>> {
    let mut pairs = Vec::new();
    for (i, a) in operands.iter().enumerate() {
        for (j, b) in operands.iter().enumerate().filter(|&(j, b)| i != j && (a.exact != b.exact || a.exact.len() == 1))
        {
            let operators = if i < j { &OPERATORS[..] } else { &OPERATORS[..2] };
            pairs.extend(operators.iter().map(|&operator| Term::Pair(a, operator, b)));
        }
    }
    pairs
}

/// A last step with a known term: `x operator term`, or with `leads`, `term operator x`.
#[derive(Clone, Copy)]
struct LastStep<'a> {
    term: Term<'a>,
    operator: Operator,
    leads: bool,
}

impl<'a> LastStep<'a> {
    fn with_each(terms: &[Term<'a>]) -> Vec<Self> {
        let mut steps = Vec::new();
        for &term in terms {
            steps.extend(OPERATORS.map(|operator| Self { term, operator, leads: false }));
            steps.extend([Operator::Minus, Operator::Over].map(|operator| Self { term, operator, leads: true }));
        }
        steps
    }

    /// The windows for `x`.
    fn undo(self, windows: &[Window]) -> Vec<Window> {
        let mut undone = Vec::with_capacity(windows.len());
        for (row, window) in windows.iter().enumerate() {
            let y = self.term.float(row);
            undone.push(if self.leads { window.right_of(y, self.operator) } else { window.left_of(self.operator, y) });
        }
        undone
    }

    fn float(self, x: f64, row: usize) -> f64 {
        let y = self.term.float(row);
        if self.leads { compute(y, self.operator, x) } else { compute(x, self.operator, y) }
    }

    fn apply(self, x: Number) -> Number {
        if self.leads { self.term.number().with(self.operator, x) } else { x.with(self.operator, self.term.number()) }
    }
}

struct Explainer<'a> {
    target: &'a Target,
    /// What the outputs pin down, less what it takes to pick one of the tier's numbers.
    digits: f64,
    tier: Tier,
    found: Vec<Explanation>,
}

/// The explanations that are new in `tier`, the plainest first.
pub fn explanations(cursor: &Cursor, tier: Tier, target: &Target) -> Timed<Vec<Explanation>> {
    let mut operands = Vec::new();
    let mut first_new = 0;
    for tier in tier.and_earlier() {
        first_new = operands.len();
        for view in column_by_column(cursor.pool.numbers(tier)?) {
            let Some(exact) = view.on(cursor.active) else { continue };
            operands.push(Operand { view: view.clone(), floats: exact.iter().copied().map(float).collect(), exact });
        }
    }
    let choice = if tier == Tier::Deep { (operands.len().max(1) as f64).log10() } else { 0.0 };
    let mut explainer = Explainer { target, digits: target.digits() - choice, tier, found: Vec::new() };
    for operand in &operands[first_new..] {
        explainer.change(Term::One(operand), 0);
    }
    // With nothing but zeros to go by, anything could be made to fit.
    if target.values.iter().any(|value| !value.is_zero()) {
        cursor.sheet.check()?;
        explainer
            .combine(&operands[..operands.len().min(bounds::PAIRED_NUMBERS * (1 + usize::from(tier == Tier::Deep)))]);
        if tier == Tier::Deep && explainer.found.is_empty() {
            explainer.chain(&distinct(operands));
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
        self.found.push(Explanation::new(number, self.target, constant_digits));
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
                self.keep(line.apply(term.number()), line.digits());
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
            // Counting from one in place of zero needs little evidence, and a second row bears out one small constant.
            let by_one = matches!(line.0[..], [(Operator::Plus, b)] if b.abs() == Decimal::ONE) && self.digits > 0.5;
            let repeated = line.0.len() == 1 && rows > 1 && line.digits() <= rows;
            self.tier == Tier::Near && (by_one || repeated)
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

    /// Two steps, and failing those, three.
    fn chain(&mut self, operands: &[Operand]) {
        let singles: Vec<Term> = operands.iter().map(Term::One).collect();
        let mut pairs = pairs(operands);
        pairs.extend(operands.iter().map(|a| Term::Pair(a, Operator::Times, a)));
        let last_steps = LastStep::with_each(&singles);
        let windows = &self.target.windows;
        if !self.is_borne_out(0, 2) {
            return;
        }
        for &pair in &pairs {
            self.change(pair, 1);
        }
        for &last in &last_steps {
            self.before(last, &pairs, &singles, 1);
        }
        if !self.found.is_empty() || !self.is_borne_out(0, 4) {
            return;
        }
        for last in LastStep::with_each(&pairs) {
            self.before(last, &pairs, &[], 3);
        }
        for &last in &last_steps {
            self.before(last, &[], &pairs, 3);
            for &pair in &pairs {
                let xs: Vec<f64> = self.rows().map(|row| last.float(pair.float(row), row)).collect();
                for line in self.lines(|row| xs[row], windows, 3) {
                    self.keep(line.apply(last.apply(pair.number())), line.digits());
                }
            }
            let undone = last.undo(windows);
            for &middle in &last_steps {
                let undone = middle.undo(&undone);
                for pair in pairs.iter().filter(|pair| pair.fits(&undone)) {
                    self.keep(last.apply(middle.apply(pair.number())), 0);
                }
            }
        }
    }

    /// Explains what comes before a last step: by one of the `plain` terms, or by one of the `lined` on a line.
    fn before(&mut self, last: LastStep, plain: &[Term], lined: &[Term], steps: usize) {
        if self.found.len() >= bounds::EXPLANATIONS {
            return;
        }
        let undone = last.undo(&self.target.windows);
        for term in plain.iter().filter(|term| term.fits(&undone)) {
            self.keep(last.apply(term.number()), 0);
        }
        for &term in lined {
            for line in self.lines(|row| term.float(row), &undone, steps + 1) {
                self.keep(last.apply(line.apply(term.number())), line.digits());
            }
        }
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
