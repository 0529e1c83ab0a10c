//! Works out whether a table's first row names its columns.
//!
//! Columns of numbers tell best: a header has words above them. In a table of words alone, the first row is data if it
//! and the examples bear each other out.

use super::rows::{Class, Row};
use crate::api::options::Options;
use crate::api::program::Program;
use crate::api::synthesizer::Synthesizer;
use crate::bounds::{HEADER_CHARACTERS, HEADER_EXAMPLES, HEADER_PROGRAMS};
use crate::sheet::page::Page;

/// A row's cells as text.
pub struct Line {
    cells: Vec<String>,
    classes: Vec<Option<Class>>,
}

impl Line {
    pub fn of(page: &Page, row: &Row) -> Self {
        let text = |cell: &Option<(_, Class)>| {
            cell.map_or_else(String::new, |(slot, _)| page.in_full(slot).chars().take(HEADER_CHARACTERS).collect())
        };
        Self {
            cells: row.cells.iter().map(text).collect(),
            classes: (0..row.cells.len()).map(|place| row.class(place)).collect(),
        }
    }

    fn filled(&self) -> impl Iterator<Item = usize> {
        (0..self.cells.len()).filter(|&place| self.classes[place].is_some())
    }

    fn inputs(&self, target: usize) -> Vec<&str> {
        self.cells.iter().enumerate().filter(|(place, _)| *place != target).map(|(_, cell)| cell.as_str()).collect()
    }

    /// Whether another cell has all of this one's text, as an example's output often has its input's.
    fn has_same_words(&self, place: usize) -> bool {
        let own = self.cells[place].to_lowercase();
        self.filled().filter(|&other| other != place).any(|other| {
            let other = self.cells[other].to_lowercase();
            other.contains(&own) || own.contains(&other)
        })
    }

    /// Whether the longer words of its output are all in its inputs.
    fn is_copied(&self, target: usize) -> bool {
        let (cells, typed) = (self.inputs(target).join(" ").to_lowercase(), self.cells[target].to_lowercase());
        typed.split(|c: char| !c.is_alphanumeric()).all(|word| word.chars().count() < 4 || cells.contains(word))
    }

    fn year(&self, place: usize) -> Option<u16> {
        self.cells[place].parse().ok().filter(|year| (1900..2100).contains(year))
    }
}

/// What the columns of numbers say. A header lacks their digits, or has letters that they lack.
fn by_digits(first: &Line, rest: &[Line]) -> Option<bool> {
    let mut is_header = None;
    for place in first.filled().filter(|&place| first.classes[place] != Some(Class::Any)) {
        let count = |class: Class| rest.iter().filter(|line| line.classes[place] == Some(class)).count();
        let [words, mixed, digits] = [Class::Words, Class::Mixed, Class::Digits].map(count);
        if mixed + digits > 0 && mixed + digits >= 9 * words {
            let is_worded =
                first.classes[place] == Some(Class::Mixed) && mixed + words == 0 && !first.has_same_words(place);
            is_header = is_header.max(Some(first.classes[place] == Some(Class::Words) || is_worded));
        }
    }
    is_header.map(|is_header| is_header || has_years_across(first, rest))
}

/// Whether it counts the years over columns that hold other numbers.
fn has_years_across(first: &Line, rest: &[Line]) -> bool {
    (1..first.cells.len()).any(|place| {
        let are_in_turn = first.year(place - 1).zip(first.year(place)).is_some_and(|(a, b)| a.abs_diff(b) == 1);
        are_in_turn && 2 * rest.iter().filter(|line| line.year(place).is_some()).count() < rest.len()
    })
}

/// Whether a cell of `first` has a pattern of capitals, small letters and marks that none below it has.
pub fn stands_out(first: &Line, rest: &[Line]) -> bool {
    let pattern = |cell: &str| {
        let kind = |c: char| match c {
            _ if c.is_uppercase() => 'A',
            _ if c.is_alphanumeric() => 'a',
            mark => mark,
        };
        let mut kinds: Vec<char> = cell.chars().map(kind).collect();
        kinds.dedup();
        kinds
    };
    let is_unlike = |place: usize| {
        let (own, mut filled) =
            (pattern(&first.cells[place]), rest.iter().filter(|line| line.classes[place].is_some()).peekable());
        filled.peek().is_some() && filled.all(|line| pattern(&line.cells[place]) != own)
    };
    !rest.is_empty() && first.filled().any(is_unlike)
}

/// Whether a row without an output is a header whose new column has no name yet: it is all words, and the rows below are
/// alike in a way that it is not.
pub fn is_unnamed_header(first: &Line, rest: &[Line]) -> bool {
    let is_words = first.classes.iter().flatten().all(|class| matches!(class, Class::Words | Class::Any));
    let are_alike = rest.len() > 1 && !stands_out(&rest[0], &rest[1..]);
    by_digits(first, rest).unwrap_or(is_words && are_alike && stands_out(first, rest))
}

/// Whether the first line is the header of the others. Without a column to fill, it is unless its numbers show it to be data.
pub fn is_header(lines: &[Line], target: Option<usize>, options: &Options) -> bool {
    let (first, rest) = (&lines[0], &lines[1..]);
    let Some(target) = target else { return !rest.is_empty() && by_digits(first, rest).unwrap_or(true) };
    if first.classes[target].is_none() {
        return is_unnamed_header(first, rest);
    }
    let later: Vec<&Line> =
        rest.iter().filter(|line| line.classes[target].is_some()).take(HEADER_EXAMPLES - 1).collect();
    let is_only_name = !first.is_copied(target) && !later.is_empty() && later.iter().all(|line| line.is_copied(target));
    // Numbers can be names too, as years are.
    if let Some(is_header) = by_digits(first, rest).filter(|&is_header| is_header || !is_only_name) {
        return is_header;
    }
    let output = |program: &Program, line: &Line| program.run(&line.inputs(target)).ok().flatten();
    if later.is_empty() {
        // Alone, it is data if a program that it teaches depends on the row.
        let varies = |program: &Program| {
            rest.iter().any(|line| output(program, line).is_some_and(|own| own != first.cells[target]))
        };
        return !(first.is_copied(target) && taught(lines, &[first], target, options).iter().take(2).any(varies));
    }
    let predicts = |from: &[&Line], to: &[&Line]| {
        let fits =
            |program: &Program| to.iter().any(|line| output(program, line).as_ref() == Some(&line.cells[target]));
        taught(lines, from, target, options).iter().any(fits)
    };
    // A program that changes only the header's words copies every other row.
    let is_a_copy = |line: &Line| line.inputs(target).contains(&line.cells[target].as_str());
    let changed: Vec<&Line> = later.iter().copied().filter(|line| is_a_copy(first) || !is_a_copy(line)).collect();
    !predicts(&later, &[first]) && !predicts(&[first], &changed)
}

/// None if the search fails, for whatever cause.
fn taught(lines: &[Line], examples: &[&Line], target: usize, options: &Options) -> Vec<Program> {
    let search = || {
        let mut synthesizer = Synthesizer::with_options(options)?;
        for line in lines {
            match examples.iter().any(|example| std::ptr::eq(*example, line)) {
                true => synthesizer.add_example(&line.inputs(target), &line.cells[target])?,
                false => synthesizer.add_input(&line.inputs(target))?,
            }
        }
        synthesizer.rank(HEADER_PROGRAMS, None)
    };
    search()
        .map_or_else(|_| Vec::new(), |ranking| ranking.programs().iter().map(|(program, _)| program.clone()).collect())
}
