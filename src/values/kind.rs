//! What kind of value a column holds. It is decided once, so that every part of the library reads the column alike.
//!
//! Each column's cells vote. Where they leave the decimal mark or the order of day and month open, as "1,250" and
//! "3/4/2025" do, the rest of the table decides.

use rust_decimal::Decimal;
use rustc_hash::FxHashSet;

use super::amount;
use super::date_format::Stamp;
use super::date_reader::stamps;
use super::forms::{Layout, Notation};
use super::quantity::sixtieths;
use crate::bounds;
use crate::text::keys::Keys;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Blank,
    Amount {
        notation: Notation,
        is_percent: bool,
        is_money: bool,
    },
    Date {
        layout: Layout,
        has_times: bool,
    },
    /// Hours and minutes with a colon, as a length of time or a time of day.
    Duration,
    /// A time of day in any other form.
    Clock,
    /// Words with digits in them, or digits with zeros in front.
    Code,
    /// One of a few texts.
    Label,
    Prose,
}

/// The cells that can be read in only one of two ways: with a point or a comma, and month first or day first.
#[derive(Clone, Copy, Default)]
struct Votes {
    marks: [usize; 2],
    orders: [usize; 2],
}

const NOTATIONS: [Notation; 2] = [Notation::Point, Notation::Comma];
const LAYOUTS: [Layout; 2] = [Layout::MonthFirst, Layout::DayFirst];

/// A table's way of writing what a single cell leaves open.
#[derive(Clone, Copy)]
pub struct Habits {
    pub notation: Notation,
    pub layout: Layout,
}

impl Votes {
    fn of(cells: &[&str], keys: &mut Keys) -> Self {
        let mut votes = Self::default();
        let vote = |tally: &mut [usize; 2], [first, second]: [bool; 2]| {
            tally[usize::from(second)] += usize::from(first != second)
        };
        for cell in cells.iter().filter(|cell| cell.bytes().any(|byte| byte.is_ascii_digit())) {
            let is_marked = cell.contains(['.', ',', ' ', '\u{a0}', '\u{202f}']);
            let reads = NOTATIONS.map(|notation| is_marked && amount::read(cell, notation, keys).is_some());
            vote(&mut votes.marks, reads);
            if !reads.contains(&true) && cell.contains(['/', '.', '-']) {
                vote(&mut votes.orders, LAYOUTS.map(|layout| whole_date(cell, layout, keys).is_some()));
            }
        }
        votes
    }

    fn habits(self, otherwise: Habits) -> Habits {
        let winner = |[first, second]: [usize; 2]| (first != second).then_some(usize::from(second > first));
        Habits {
            notation: winner(self.marks).map_or(otherwise.notation, |at| NOTATIONS[at]),
            layout: winner(self.orders).map_or(otherwise.layout, |at| LAYOUTS[at]),
        }
    }
}

/// From some of the filled cells of each column.
pub fn of_columns(columns: &[Vec<&str>]) -> (Vec<Kind>, Habits) {
    let mut keys = Keys::default();
    let votes: Vec<Votes> = columns.iter().map(|cells| Votes::of(cells, &mut keys)).collect();
    let total = |tally: fn(&Votes) -> [usize; 2]| [0, 1].map(|at| votes.iter().map(|votes| tally(votes)[at]).sum());
    let all = Votes { marks: total(|votes| votes.marks), orders: total(|votes| votes.orders) };
    let habits = all.habits(Habits { notation: Notation::Point, layout: Layout::MonthFirst });
    (columns.iter().zip(votes).map(|(cells, votes)| Kind::of(cells, votes.habits(habits), &mut keys)).collect(), habits)
}

impl Kind {
    /// Numbers as the library itself writes them.
    pub const PLAIN_NUMBER: Self = Self::Amount { notation: Notation::Point, is_percent: false, is_money: false };

    /// Of some cells that are not blank. Among amounts and dates, many may be stand-ins without a digit, such as "n/a".
    pub fn of(cells: &[&str], Habits { notation, layout }: Habits, keys: &mut Keys) -> Self {
        let with_digits: Vec<&str> = cells.iter().copied().filter(|cell| cell.contains(char::is_numeric)).collect();
        let voters = || with_digits.iter().step_by(with_digits.len().div_ceil(bounds::TYPED_CELLS).max(1));
        let is_most = |count: usize| 3 * count >= 2 * voters().count() && 3 * with_digits.len() >= cells.len();
        if cells.is_empty() {
            return Self::Blank;
        }
        let amounts: Vec<_> = voters().filter_map(|cell| amount::read(cell, notation, keys)).collect();
        let is_padded = |cell: &&str| matches!(cell.as_bytes(), [b'0', b'0'..=b'9', ..]);
        if is_most(amounts.len()) && !voters().any(is_padded) {
            let is_percent = 2 * amounts.iter().filter(|amount| amount.is_percent).count() > amounts.len();
            return Self::Amount { notation, is_percent, is_money: amounts.iter().any(|amount| amount.is_money) };
        } else if is_most(voters().filter_map(|cell| whole_duration(cell)).count()) {
            return Self::Duration;
        }
        let found: Vec<Stamp> = voters().filter_map(|cell| whole_stamp(cell, layout, keys)).collect();
        if is_most(found.iter().filter(|stamp| stamp.date().is_some()).count()) {
            Self::Date { layout, has_times: found.iter().any(|stamp| stamp.millis.is_some_and(|millis| millis > 0)) }
        } else if is_most(found.iter().filter(|stamp| stamp.is_time_alone()).count()) {
            Self::Clock
        } else if 2 * cells.iter().collect::<FxHashSet<_>>().len() <= cells.len() + 1 {
            Self::Label
        } else if is_most(voters().filter(|cell| !cell.trim().contains(' ')).count()) {
            Self::Code
        } else {
            Self::Prose
        }
    }

    pub fn is_amount(self) -> bool {
        matches!(self, Self::Amount { .. })
    }

    pub fn is_date(self) -> bool {
        matches!(self, Self::Date { .. })
    }

    pub fn is_text(self) -> bool {
        matches!(self, Self::Blank | Self::Code | Self::Label | Self::Prose)
    }

    /// Whether both hold amounts, or dates, or times of one form, or texts.
    pub fn is_like(self, other: Self) -> bool {
        self.is_text() && other.is_text() || std::mem::discriminant(&self) == std::mem::discriminant(&other)
    }

    /// Whether a cell that is not blank holds a value of this kind. Any holds a text.
    pub fn fits(self, cell: &str, keys: &mut Keys) -> bool {
        match self {
            Self::Amount { notation, .. } => amount::read(cell, notation, keys).is_some(),
            Self::Date { layout, .. } => whole_date(cell, layout, keys).is_some(),
            Self::Duration => whole_duration(cell).is_some(),
            Self::Clock => whole_stamp(cell, Layout::MonthFirst, keys).is_some(),
            Self::Blank | Self::Code | Self::Label | Self::Prose => true,
        }
    }
}

/// The date or time of a cell that holds little else.
fn whole_stamp(cell: &str, layout: Layout, keys: &mut Keys) -> Option<Stamp> {
    let keys = keys.analyse(Some(cell).filter(|cell| cell.len() <= bounds::DATE_BYTES)?).keys;
    stamps(keys, layout).next().filter(|found| 2 * found.span.len() > keys.len())?.stamp
}

pub fn whole_date(cell: &str, layout: Layout, keys: &mut Keys) -> Option<Stamp> {
    whole_stamp(cell, layout, keys).filter(|stamp| stamp.date().is_some())
}

/// The seconds of a cell that holds just hours and minutes, and perhaps seconds, with colons between them.
pub fn whole_duration(cell: &str) -> Option<Decimal> {
    let cell = Some(cell.trim().as_bytes()).filter(|cell| cell.first().is_some_and(u8::is_ascii_digit))?;
    let (found, groups) = sixtieths(cell, 0).filter(|(found, _)| found.span.end == cell.len())?;
    found.value?.checked_mul(Decimal::from(if groups == 2 { 60 } else { 1 }))
}
