//! A summary of some rows, to which rows can be added one at a time.

use std::fmt::Write;

use rust_decimal::Decimal;
use rustc_hash::FxHashSet;

use super::spread::Spread;
use crate::lang::context::Summary;
use crate::limits::MAX_CELL_BYTES;
use crate::run::Small;
use crate::table::texts::{Texts, is_blank};

/// A mean is written with at most so many decimals.
pub const MEAN_PLACES: u32 = 12;
/// A deviation is found in floating point, so fewer of its places can be relied on.
pub const DEVIATION_PLACES: u32 = 10;

/// A summary, with the values of its operands on every row of its table.
#[derive(Clone, Copy)]
pub struct Summariser<'a> {
    pub summary: &'a Summary,
    pub text: Option<&'a Texts>,
    /// Those of `Signed` have their signs. The second of `Streak` has one in each row that passes its test.
    pub numbers: [&'a [Option<Decimal>]; 2],
}

/// What is known of the rows so far. There may be one for each of a million groups, so it is small.
#[derive(Clone)]
pub struct Running<'a> {
    /// The rows that count.
    count: u32,
    /// `None` once it has overflowed.
    total: Option<Decimal>,
    /// The row whose text is the summary.
    pub chosen: Option<u32>,
    listed: Option<Box<Listed<'a>>>,
}

#[derive(Clone, Default)]
struct Listed<'a> {
    seen: FxHashSet<&'a str>,
    joined: String,
    spread: Spread,
}

/// Without needless zeros.
#[inline]
pub fn write_number(number: Decimal, out: &mut String) {
    match Small::of(number) {
        Some(small) => small.write_plainly(out),
        None => write!(out, "{}", number.normalize()).expect("a string takes any text"),
    }
}

pub fn mean(total: Decimal, count: usize) -> Option<Decimal> {
    total.checked_div(count.into()).map(|mean| mean.round_dp(MEAN_PLACES))
}

impl<'a> Running<'a> {
    pub const EMPTY: Self = Self { count: 0, total: Some(Decimal::ZERO), chosen: None, listed: None };

    #[inline]
    fn add_to_total(&mut self, number: Option<Decimal>) {
        if let Some(number) = number {
            self.total = self.total.and_then(|total| total.checked_add(number));
            self.count += 1;
        }
    }

    fn choose_if(&mut self, row: usize, is_better: impl Fn(usize) -> bool) {
        if self.chosen.is_none_or(|chosen| is_better(chosen as usize)) {
            self.chosen = Some(row as u32);
        }
    }

    fn is_new(&mut self, text: &'a str) -> bool {
        self.listed.get_or_insert_default().seen.insert(text)
    }

    fn join(&mut self, text: &str, between: &str) {
        let joined = &mut self.listed.get_or_insert_default().joined;
        if joined.len() <= MAX_CELL_BYTES {
            *joined += if joined.is_empty() { "" } else { between };
            *joined += text;
        }
    }
}

impl<'a> Summariser<'a> {
    /// Whether the summary is the same in whatever order its rows are added.
    pub fn takes_any_order(&self) -> bool {
        use Summary::*;
        !matches!(self.summary, Nth(..) | Joined(..) | JoinedDistinct(..) | Streak(..) | Sessions(..) | Tiered(..))
    }

    /// For `Tiered`: what the full tiers so far come to, and the last one up to this amount.
    pub fn accrued(&self, running: &Running, amount: Decimal) -> Option<Decimal> {
        let ([limits, rates], Some(tier)) = (self.numbers, running.chosen) else { return running.total };
        running.total?.checked_add(amount.checked_sub(limits[tier as usize]?)?.checked_mul(rates[tier as usize]?)?)
    }

    fn text(&self, row: usize) -> &'a str {
        self.text.map_or("", |texts| texts.get(row))
    }

    #[inline]
    pub fn add(&self, running: &mut Running<'a>, row: usize) {
        let [first, second] = self.numbers;
        match self.summary {
            Summary::Count | Summary::Place => running.count += 1,
            Summary::Sum(_) | Summary::Signed(..) | Summary::Mean(_) => running.add_to_total(first[row]),
            Summary::Balance(..) => {
                running.add_to_total(first[row]);
                running.add_to_total(second[row].map(|taken| -taken));
            }
            Summary::First(_) | Summary::Named(_) => running.choose_if(row, |chosen| row < chosen),
            Summary::Last(_) => running.choose_if(row, |chosen| row > chosen),
            Summary::Nth(_, nth) => {
                running.count += 1;
                if running.count == *nth {
                    running.chosen = Some(row as u32);
                }
            }
            Summary::AtLeast(..) | Summary::AtGreatest(..) if first[row].is_none() => {}
            Summary::AtLeast(..) => running.choose_if(row, |chosen| (first[row], row) < (first[chosen], chosen)),
            Summary::AtGreatest(..) => running.choose_if(row, |chosen| (first[row], chosen) > (first[chosen], row)),
            Summary::Median(_) | Summary::Deviation(_) => {
                first[row].into_iter().for_each(|number| running.listed.get_or_insert_default().spread.add(number));
            }
            Summary::Streak(..) if second[row].is_none() => *running = Running::EMPTY,
            Summary::Streak(..) => running.add_to_total(first[row]),
            Summary::Sessions(_, pause) => {
                let Some(now) = first[row] else { return };
                let since = running.chosen.and_then(|before| now.checked_sub(first[before as usize]?));
                running.count += u32::from(since.is_none_or(|since| since > (*pause).into()));
                running.chosen = Some(row as u32);
            }
            Summary::Tiered(..) => {
                let Some(limit) = first[row] else { return };
                (running.total, running.chosen) = (self.accrued(running, limit), Some(row as u32));
            }
            // The remaining summaries pass over blanks.
            _ if is_blank(self.text(row)) => {}
            Summary::Filled(_) => running.count += 1,
            Summary::Distinct(_) => running.count += u32::from(running.is_new(self.text(row))),
            Summary::FirstFilled(_) => running.choose_if(row, |chosen| row < chosen),
            Summary::LastFilled(_) => running.choose_if(row, |chosen| row > chosen),
            Summary::Joined(_, between) => running.join(self.text(row), between),
            Summary::JoinedDistinct(_, between) => {
                if running.is_new(self.text(row)) {
                    running.join(self.text(row), between);
                }
            }
        }
    }

    /// Appends nothing if it has no value. A list that is too long for a cell has none.
    #[inline]
    pub fn write(&self, running: &Running, out: &mut String) {
        let number = match self.summary {
            Summary::Count | Summary::Filled(_) | Summary::Distinct(_) | Summary::Sessions(..) => {
                Some(running.count.into())
            }
            Summary::Place => Some((running.count + 1).into()),
            Summary::Sum(_) | Summary::Balance(..) | Summary::Signed(..) | Summary::Streak(..) => running.total,
            Summary::Median(_) => running.listed.as_ref().and_then(|listed| listed.spread.median()),
            Summary::Deviation(_) => running
                .listed
                .as_ref()
                .and_then(|listed| listed.spread.deviation())
                .map(|spread| spread.round_dp(DEVIATION_PLACES).normalize()),
            Summary::Mean(_) => running.total.and_then(|total| mean(total, running.count as usize)),
            _ => None,
        };
        match (number, running.chosen, &running.listed) {
            (Some(number), ..) => write_number(number, out),
            (None, Some(row), _) => out.push_str(self.text(row as usize)),
            (None, None, Some(listed)) if listed.joined.len() <= MAX_CELL_BYTES => out.push_str(&listed.joined),
            (None, None, _) => {}
        }
    }
}
