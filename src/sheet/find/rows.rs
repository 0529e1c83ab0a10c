//! The rows of some columns, and what is usual in them.

use std::ops::Range;

use super::words::is_a_stand_in;
use crate::sheet::page::{Computed, Kind, Page, Slot};

/// What a cell looks like. A number that is held as text counts as a number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    Words,
    /// Letters and digits.
    Mixed,
    Digits,
    /// What may stand in any column: an error, a dash, "n/a".
    Any,
}

pub fn class(page: &Page, slot: &Slot) -> Class {
    const CHARACTERS: usize = 40;
    match slot.kind {
        Kind::Number | Kind::Date | Kind::Boolean => return Class::Digits,
        Kind::Text => {}
        Kind::Empty | Kind::Error | Kind::Uncomputed => return Class::Any,
    }
    let (text, mut has_letters, mut has_digits) = (page.text(slot), false, false);
    for c in text.chars().take(CHARACTERS) {
        has_letters |= c.is_alphabetic();
        has_digits |= c.is_numeric();
    }
    match (has_letters, has_digits) {
        (true, true) => Class::Mixed,
        (true, false) if !is_a_stand_in(text) => Class::Words,
        (false, true) => Class::Digits,
        _ => Class::Any,
    }
}

/// A row that is not blank.
#[derive(Clone)]
pub struct Row<'a> {
    pub number: u32,
    /// For each column, unless it shows nothing.
    pub cells: Vec<Option<(&'a Slot, Class)>>,
}

impl Row<'_> {
    pub fn filled(&self) -> usize {
        self.cells.iter().flatten().count()
    }

    pub fn class(&self, place: usize) -> Option<Class> {
        self.cells[place].map(|(_, class)| class)
    }
}

/// The rows of an area that are not blank, from either end.
pub struct Rows<'a> {
    page: &'a Page,
    columns: Vec<&'a [Slot]>,
}

impl<'a> Rows<'a> {
    pub fn new(page: &'a Page, rows: Range<u32>, columns: Range<u32>) -> Self {
        Self { page, columns: columns.map(|column| page.slots(column, rows.clone())).collect() }
    }

    fn take_row(&mut self, is_from_the_top: bool) -> Option<Row<'a>> {
        let page = self.page;
        let end = |slots: &&'a [Slot]| if is_from_the_top { slots.split_first() } else { slots.split_last() };
        loop {
            let numbers = self.columns.iter().filter_map(end).map(|(slot, _)| slot.row);
            let number = if is_from_the_top { numbers.min() } else { numbers.max() }?;
            let take = |slots: &mut &'a [Slot]| {
                let (slot, rest) = end(slots).filter(|(slot, _)| slot.row == number)?;
                *slots = rest;
                page.shows(slot).then(|| (slot, class(page, slot)))
            };
            let row = Row { number, cells: self.columns.iter_mut().map(take).collect() };
            if row.filled() > 0 {
                return Some(row);
            }
        }
    }
}

impl<'a> Iterator for Rows<'a> {
    type Item = Row<'a>;

    fn next(&mut self) -> Option<Row<'a>> {
        self.take_row(true)
    }
}

impl DoubleEndedIterator for Rows<'_> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.take_row(false)
    }
}

/// What is usual in one column.
#[derive(Clone, Copy)]
pub struct Habit {
    pub is_target: bool,
    /// `Any` where it has no usual class.
    pub class: Class,
    /// Whether it is filled in nearly every row. A column that is to be filled is not.
    pub is_dense: bool,
    /// Whether its cells are computed from its other rows as a rule, as a running number's are.
    pub reads_itself: bool,
    /// Whether most of its cells end in a colon, which otherwise only the label of a lone value does.
    pub has_colons: bool,
}

/// What is usual in a table's rows, by a sample of them that may hold its header and its totals too.
pub struct Profile {
    pub columns: Vec<Habit>,
    /// Whether blank rows stand between most rows, so that one means nothing.
    pub is_spaced: bool,
}

impl Profile {
    pub fn of(page: &Page, sample: &[Row], is_target: impl Fn(usize) -> bool) -> Self {
        // Titles and notes have one cell, and would make every other column look sparse.
        let inputs =
            |row: &Row| (0..row.cells.len()).filter(|&place| !is_target(place) && row.cells[place].is_some()).count();
        let wide: Vec<&Row> = sample.iter().filter(|row| inputs(row) > 1).collect();
        let body = if 2 * wide.len() > sample.len() { wide } else { sample.iter().collect() };
        let habit = |place: usize| {
            let cells = || body.iter().filter_map(|row| row.cells[place]);
            let count = |class: Class| cells().filter(|(_, own)| *own == class).count();
            let [words, mixed, digits] = [Class::Words, Class::Mixed, Class::Digits].map(count);
            let class = match () {
                _ if digits > 0 && digits >= words + mixed => Class::Digits,
                _ if mixed + digits > 3 * words => Class::Mixed,
                _ if words > 0 && 10 * digits <= words + mixed => Class::Words,
                _ => Class::Any,
            };
            let totals = cells().filter(|(slot, _)| slot.computed == Computed::FromItsColumn).count();
            let is_dense = !is_target(place) && 4 * cells().count() >= 3 * body.len();
            let colons = cells().filter(|(slot, _)| page.text(slot).ends_with(':')).count();
            let has_colons = 2 * colons > cells().count();
            Habit {
                has_colons,
                is_target: is_target(place),
                class,
                is_dense,
                reads_itself: 2 * totals > cells().count() + 1,
            }
        };
        let gaps = sample.windows(2).filter(|pair| pair[1].number > pair[0].number + 1).count();
        let width = sample.first().map_or(0, |row| row.cells.len());
        Self { columns: (0..width).map(habit).collect(), is_spaced: gaps > 1 && 3 * gaps >= 2 * (sample.len() - 1) }
    }

    fn count(&self, row: &Row, counts: impl Fn(&Habit, Option<Class>) -> bool) -> usize {
        self.columns.iter().enumerate().filter(|(place, habit)| counts(habit, row.class(*place))).count()
    }

    pub fn dense(&self) -> usize {
        self.columns.iter().filter(|habit| habit.is_dense).count()
    }

    pub fn dense_numbers(&self) -> usize {
        self.columns.iter().filter(|habit| habit.is_dense && habit.class == Class::Digits).count()
    }

    /// The dense columns in which a row is blank.
    pub fn missing(&self, row: &Row) -> usize {
        self.count(row, |habit, class| habit.is_dense && class.is_none())
    }

    /// The columns of numbers in which it has words.
    pub fn worded(&self, row: &Row) -> usize {
        self.count(row, |habit, class| habit.class == Class::Digits && class == Some(Class::Words))
    }

    /// Whether it has words where the others have digits, and has no number where they have.
    pub fn is_header_like(&self, row: &Row) -> bool {
        let lacks_digits = |habit: &Habit, class| match habit.class {
            Class::Digits => matches!(class, Some(Class::Words | Class::Mixed)),
            Class::Mixed => class == Some(Class::Words),
            _ => false,
        };
        let has_numbers =
            self.count(row, |habit, class| habit.class == Class::Digits && class == Some(Class::Digits)) > 0;
        self.count(row, lacks_digits) > 0 && !has_numbers && row.filled() > 1 && 2 * self.missing(row) <= self.dense()
    }

    /// Whether it is like the others in more than half of their dense columns.
    pub fn fits(&self, row: &Row) -> bool {
        let numbers_among_words =
            self.count(row, |habit, class| habit.class == Class::Words && class == Some(Class::Digits));
        2 * (self.missing(row) + self.worded(row) + numbers_among_words) < self.dense().max(1)
    }

    pub fn has_a_target_filled(&self, row: &Row) -> bool {
        self.count(row, |habit, class| habit.is_target && class.is_some()) > 0
    }

    pub fn has_a_target(&self) -> bool {
        self.columns.iter().any(|habit| habit.is_target)
    }
}
