//! A summary of some rows, to which rows can be added one at a time.

use std::fmt::Write;

use rust_decimal::Decimal;
use rustc_hash::FxHashSet;

use crate::lang::context::Summary;
use crate::limits::MAX_CELL_BYTES;
use crate::table::texts::{Texts, is_blank};

/// A mean is written with at most so many decimals.
const MEAN_PLACES: u32 = 12;

/// The values of a summary's operands, on every row of its table.
#[derive(Clone, Copy)]
pub struct Operands<'a> {
    pub text: Option<&'a Texts>,
    pub numbers: [&'a [Option<Decimal>]; 2],
}

pub struct Running<'a> {
    summary: &'a Summary,
    operands: Operands<'a>,
    /// The rows that count.
    count: usize,
    /// `None` once it has overflowed.
    total: Option<Decimal>,
    /// The row whose text is the summary.
    chosen: Option<usize>,
    seen: FxHashSet<&'a str>,
    joined: String,
}

pub fn write_number(number: Decimal, out: &mut String) {
    write!(out, "{}", number.normalize()).expect("a string takes any text");
}

pub fn mean(total: Decimal, count: usize) -> Option<Decimal> {
    total.checked_div(count.into()).map(|mean| mean.round_dp(MEAN_PLACES))
}

impl<'a> Running<'a> {
    pub fn new(summary: &'a Summary, operands: Operands<'a>) -> Self {
        let total = Some(Decimal::ZERO);
        Self { summary, operands, count: 0, total, chosen: None, seen: FxHashSet::default(), joined: String::new() }
    }

    /// Whether the summary is the same in whatever order its rows are added.
    pub fn takes_any_order(summary: &Summary) -> bool {
        !matches!(summary, Summary::Nth(..) | Summary::Joined(..) | Summary::JoinedDistinct(..))
    }

    fn text(&self, row: usize) -> &'a str {
        self.operands.text.map_or("", |texts| texts.get(row))
    }

    fn add_to_total(&mut self, number: Option<Decimal>) {
        if let Some(number) = number {
            self.total = self.total.and_then(|total| total.checked_add(number));
            self.count += 1;
        }
    }

    fn choose_if(&mut self, row: usize, is_better: impl Fn(usize) -> bool) {
        if self.chosen.is_none_or(is_better) {
            self.chosen = Some(row);
        }
    }

    fn join(&mut self, text: &str, between: &str) {
        if self.joined.len() <= MAX_CELL_BYTES {
            self.joined += if self.joined.is_empty() { "" } else { between };
            self.joined += text;
        }
    }

    #[inline]
    pub fn add(&mut self, row: usize) {
        let [first, second] = self.operands.numbers;
        match self.summary {
            Summary::Count | Summary::Place => self.count += 1,
            Summary::Sum(_) | Summary::Mean(_) => self.add_to_total(first[row]),
            Summary::Balance(..) => {
                self.add_to_total(first[row]);
                self.add_to_total(second[row].map(|taken| -taken));
            }
            Summary::First(_) | Summary::Named(_) => self.choose_if(row, |chosen| row < chosen),
            Summary::Last(_) => self.choose_if(row, |chosen| row > chosen),
            Summary::Nth(_, nth) => {
                self.count += 1;
                if self.count == *nth as usize {
                    self.chosen = Some(row);
                }
            }
            Summary::AtLeast(..) | Summary::AtGreatest(..) if first[row].is_none() => {}
            Summary::AtLeast(..) => self.choose_if(row, |chosen| (first[row], row) < (first[chosen], chosen)),
            Summary::AtGreatest(..) => self.choose_if(row, |chosen| (first[row], chosen) > (first[chosen], row)),
            // The remaining summaries pass over blanks.
            _ if is_blank(self.text(row)) => {}
            Summary::Filled(_) => self.count += 1,
            Summary::Distinct(_) => self.count += usize::from(self.seen.insert(self.text(row))),
            Summary::FirstFilled(_) => self.choose_if(row, |chosen| row < chosen),
            Summary::LastFilled(_) => self.choose_if(row, |chosen| row > chosen),
            Summary::Joined(_, between) => self.join(self.text(row), between),
            Summary::JoinedDistinct(_, between) => {
                if self.seen.insert(self.text(row)) {
                    self.join(self.text(row), between);
                }
            }
        }
    }

    /// The row that it has picked, for a summary that picks one.
    pub fn chosen(&self) -> Option<usize> {
        self.chosen
    }

    /// Appends nothing if it has no value. A list that is too long for a cell has none.
    pub fn write(&self, out: &mut String) {
        let number = match self.summary {
            Summary::Count | Summary::Filled(_) | Summary::Distinct(_) => Some(self.count.into()),
            Summary::Place => Some((self.count + 1).into()),
            Summary::Sum(_) | Summary::Balance(..) => self.total,
            Summary::Mean(_) => self.total.and_then(|total| mean(total, self.count)),
            _ => None,
        };
        match (number, self.chosen) {
            (Some(number), _) => write_number(number, out),
            (None, Some(row)) => out.push_str(self.text(row)),
            (None, None) if self.joined.len() <= MAX_CELL_BYTES => out.push_str(&self.joined),
            (None, None) => {}
        }
    }
}
