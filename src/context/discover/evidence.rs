//! Whether a context column's values on the example rows say something about their outputs.

use std::borrow::Cow;

use super::catalog::{Catalog, Content, roughly};
use crate::bounds;
use crate::context::values::{holds_words, loose, whole_date, whole_duration, whole_number};
use crate::lang::{Epoch, Layout, Notation};
use crate::table::texts::is_blank;
use crate::text::keys::Keys;
use crate::values::number::numbers;

/// How values bear on the outputs, the plainest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Evidence {
    /// They are the outputs, but perhaps for their case or their rounding.
    Same,
    /// Each stands in its output, or holds it.
    Within,
    /// So on some examples, and the others have a fallback.
    Mostly,
    /// One step of arithmetic with this own column gives the outputs.
    Computed(usize),
    /// Adding or multiplying by a constant gives them.
    Shifted,
    /// A test on them tells two kinds of output apart. It may compare them with this own column.
    Tested(Option<usize>),
}

impl Evidence {
    pub fn cost(self) -> u32 {
        match self {
            Self::Same => 0,
            Self::Within => 2,
            Self::Mostly | Self::Tested(None) => 3,
            Self::Computed(_) | Self::Tested(Some(_)) => 4,
            Self::Shifted => 5,
        }
    }
}

/// A context column's value on one row. It is blank if it has neither a text nor a number.
#[derive(Clone)]
pub struct Value<'a> {
    pub text: Cow<'a, str>,
    /// Not a number if it is none.
    pub number: f64,
}

impl<'a> Value<'a> {
    pub fn of_number(number: f64) -> Self {
        Self { text: "".into(), number }
    }

    pub fn of_text(text: impl Into<Cow<'a, str>>, keys: &mut Keys) -> Self {
        let text = text.into();
        Self { number: whole_number(&text, keys).map_or(f64::NAN, roughly), text }
    }

    /// A date's number is its serial number.
    pub fn of_cell(text: &'a str, content: Content, keys: &mut Keys) -> Self {
        match content {
            Content::Numbers => Self::of_text(text, keys),
            Content::Dates(layout) => Self { text: text.into(), number: serial(text, layout, keys) },
            Content::Durations => Self { text: text.into(), number: whole_duration(text).map_or(f64::NAN, roughly) },
            Content::Words => Self { text: text.into(), number: f64::NAN },
        }
    }

    fn is_blank(&self) -> bool {
        self.number.is_nan() && is_blank(&self.text)
    }
}

/// Not a number unless the text is a date.
fn serial(text: &str, layout: Layout, keys: &mut Keys) -> f64 {
    let number = whole_date(text, layout, keys).and_then(|stamp| Epoch::Serial1900.number(&stamp));
    number.map_or(f64::NAN, roughly)
}

/// A number in an output, and how far off a value may be that is written so.
#[derive(Clone, Copy)]
pub struct Shown {
    value: f64,
    slack: f64,
    digits: usize,
}

impl Shown {
    pub fn is(&self, value: f64) -> bool {
        (value - self.value).abs() <= self.slack
    }
}

struct Target<'a> {
    output: &'a str,
    loose: Cow<'a, str>,
    numbers: Vec<Shown>,
    is_number: bool,
    /// Its serial numbers, if it is a date, with the month first and with the day first.
    days: [f64; 2],
    /// Whether it is one of the row's own cells.
    is_copy: bool,
}

/// The examples that are probed.
pub struct Targets<'a> {
    pub rows: Vec<usize>,
    each: Vec<Target<'a>>,
    /// Each own column of numbers or dates, with its number on each of `rows`.
    pub own_numbers: Vec<(usize, Vec<f64>)>,
    /// If the outputs are of two kinds, which each is of.
    classes: Option<Vec<bool>>,
}

/// The steps of arithmetic between a value and an own number.
const STEPS: [fn(f64, f64) -> f64; 11] = [
    |value, own| value * own,
    |value, own| own - value,
    |value, own| value - own,
    |value, own| value + own,
    |value, own| own / value,
    |value, own| value / own,
    |value, own| 100.0 * own / value,
    |value, own| value * own / 100.0,
    |value, own| (own - value) / value,
    |value, own| 100.0 * (own - value) / value,
    |value, own| own * (1.0 - value),
];

impl<'a> Targets<'a> {
    /// The first example and the latest few.
    pub fn new(catalog: &Catalog, examples: &[(usize, &'a str)]) -> Self {
        let skipped = examples.len().saturating_sub(bounds::PROBED_ROWS);
        let probed: Vec<_> = examples[..1].iter().chain(&examples[1 + skipped..]).copied().collect();
        let mut keys = Keys::default();
        let mut each = Vec::new();
        for &(row, output) in &probed {
            each.push(Target {
                output,
                loose: loose(output),
                numbers: shown_numbers(output, &mut keys),
                is_number: whole_number(output, &mut keys).is_some(),
                days: [Layout::MonthFirst, Layout::DayFirst].map(|layout| serial(output, layout, &mut keys).floor()),
                is_copy: catalog.own.iter().any(|column| loose(column.texts.get(row)) == loose(output)),
            });
        }
        let mut own_numbers = Vec::new();
        for column in catalog.own.iter().filter(|column| column.is_ordered()) {
            let number =
                |&(row, _): &(usize, &str)| Value::of_cell(column.texts.get(row), column.content, &mut keys).number;
            own_numbers.push((column.index, probed.iter().map(number).collect()));
        }
        Self { rows: probed.iter().map(|(row, _)| *row).collect(), classes: classes(&each), each, own_numbers }
    }

    pub fn show_numbers(&self) -> bool {
        self.each.iter().any(|target| !target.numbers.is_empty())
    }

    /// Whether every output is one of its row's cells. That is no job, so the examples are likely not to show it all.
    pub fn are_copies(&self) -> bool {
        self.each.iter().all(|target| target.is_copy)
    }

    /// The number that each output shows, with the digits of all, if each shows just one.
    pub fn single_numbers(&self) -> Option<(Vec<Shown>, usize)> {
        let single = |target: &Target| if let [only] = target.numbers[..] { Some(only) } else { None };
        let shown: Vec<Shown> = self.each.iter().map(single).collect::<Option<_>>()?;
        let digits = shown.iter().map(|shown| shown.digits).sum();
        Some((shown, digits))
    }

    pub fn have_two_kinds(&self) -> bool {
        self.classes.is_some()
    }

    /// The separators that some output has.
    pub fn separators(&self) -> Vec<&'static str> {
        let mut found: Vec<&str> = Vec::new();
        for separator in [", ", "; ", " | ", " / ", " & ", ",", ";", "|", "/", "\n"] {
            let is_shown = self.each.iter().any(|target| target.output.contains(separator));
            if is_shown && found.iter().all(|longer| !longer.contains(separator)) {
                found.push(separator);
            }
        }
        found
    }

    /// How the values could be written, or computed with, to give the outputs.
    pub fn writes(&self, values: &[Value]) -> Option<Evidence> {
        let fits: Vec<Option<Evidence>> =
            self.each.iter().zip(values).map(|(target, value)| target.fit(value)).collect();
        let is_shown = |index: usize| fits[index].is_some() && !is_blank(self.each[index].output);
        if (0..fits.len()).any(is_shown) {
            if fits.iter().all(Option::is_some) {
                return fits.into_iter().flatten().max_by_key(|evidence| evidence.cost());
            }
            if self.have_a_fallback(values, &fits) {
                return Some(Evidence::Mostly);
            }
        }
        self.by_arithmetic(values)
    }

    /// Whether the examples that the values miss are those without a value, or share one output among varied ones.
    fn have_a_fallback(&self, values: &[Value], fits: &[Option<Evidence>]) -> bool {
        let outputs = |fitting: bool| {
            (0..fits.len()).filter(move |&at| fits[at].is_some() == fitting).map(|at| self.each[at].output)
        };
        let is_constant = outputs(false).min() == outputs(false).max();
        let lack_values = (0..fits.len()).all(|at| fits[at].is_some() || values[at].is_blank());
        let are_copies = (0..fits.len()).all(|at| fits[at].is_some() || self.each[at].is_copy);
        let is_varied = outputs(true).min() != outputs(true).max();
        lack_values && (is_constant || are_copies) || is_constant && (is_varied || outputs(false).all(is_blank))
    }

    fn by_arithmetic(&self, values: &[Value]) -> Option<Evidence> {
        /// A date is about as telling as a number of so many digits.
        const DAY_DIGITS: usize = 3;
        // An example without a value may have a fallback.
        let mut computed = Vec::new();
        for (index, (target, value)) in self.each.iter().zip(values).enumerate() {
            match target.numbers[..] {
                _ if value.is_blank() || is_blank(target.output) => {}
                _ if !target.days[0].is_nan() && !value.number.is_nan() => computed.push((
                    index,
                    value.number,
                    Shown { value: target.days[0], slack: 0.0, digits: DAY_DIGITS },
                )),
                [shown] if !value.number.is_nan() => computed.push((index, value.number, shown)),
                _ => return None,
            }
        }
        let digits: usize = computed.iter().map(|(_, _, shown)| shown.digits).sum();
        if digits + usize::from(computed.len() < values.len()) < bounds::COMPUTED_DIGITS
            || 3 * computed.len() < values.len()
        {
            return None;
        }
        for (column, own) in &self.own_numbers {
            let gives =
                |step: &fn(f64, f64) -> f64| computed.iter().all(|&(at, value, shown)| shown.is(step(value, own[at])));
            // With zero or one, a step only copies the own number.
            let is_idle = computed.iter().all(|&(at, _, shown)| shown.is(own[at]));
            if !is_idle && STEPS.iter().any(gives) {
                return Some(Evidence::Computed(*column));
            }
        }
        let &(_, first, anchor) = computed.iter().max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))?;
        let is_off_by = |move_to: &dyn Fn(f64) -> f64| {
            computed.iter().all(|&(_, value, shown)| (move_to(value) - shown.value).abs() <= shown.slack + anchor.slack)
        };
        let further_digits: usize =
            computed.iter().filter(|(_, value, _)| *value != first).map(|(_, _, shown)| shown.digits).sum();
        let is_shifted =
            is_off_by(&|value| value - first + anchor.value) || is_off_by(&|value| value / first * anchor.value);
        (further_digits >= bounds::COMPUTED_DIGITS && is_shifted).then_some(Evidence::Shifted)
    }

    /// Whether `test`, of an example's place, holds on just one kind of output.
    pub fn are_told_apart_by(&self, test: impl Fn(usize) -> bool) -> bool {
        let Some(classes) = &self.classes else { return false };
        let agree = test(0) == classes[0];
        (1..classes.len()).all(|index| (test(index) == classes[index]) == agree)
    }

    /// How a number in another table could be compared with an own one to choose the output.
    pub fn by_comparison(&self, values: &[Value]) -> Option<Evidence> {
        let separates = |own: &[f64]| {
            self.are_told_apart_by(|at| values[at].number < own[at])
                || self.are_told_apart_by(|at| values[at].number > own[at])
        };
        let column = self.own_numbers.iter().find(|(_, own)| separates(own)).map(|(column, _)| *column);
        column
            .filter(|_| self.rows.len() >= bounds::EXAMPLES_OF_A_COMPARISON)
            .map(|column| Evidence::Tested(Some(column)))
    }
}

impl Target<'_> {
    fn fit(&self, value: &Value) -> Option<Evidence> {
        if is_blank(self.output) {
            return value.is_blank().then_some(Evidence::Same);
        }
        let is_shown = self.numbers.iter().any(|shown| shown.is(value.number))
            || self.output.contains('%') && self.numbers.iter().any(|shown| shown.is(100.0 * value.number));
        let text = loose(&value.text);
        if is_shown {
            return Some(if self.is_number { Evidence::Same } else { Evidence::Within });
        } else if text == self.loose || !text.is_empty() && self.days.contains(&value.number.floor()) {
            return Some(Evidence::Same);
        }
        let holds = |whole: &str, part: &str| part.len() >= bounds::SCRAP && holds_words(whole, part);
        (holds(&self.loose, &text) || !self.is_number && holds(&text, &self.loose)).then_some(Evidence::Within)
    }
}

/// The first few numbers of an output, unless it has so many that any would be among them.
fn shown_numbers(output: &str, keys: &mut Keys) -> Vec<Shown> {
    /// Room for the rounding of binary fractions, as a part of the value.
    const NOISE: f64 = 1e-9;
    /// A whole number of so many digits may have been rounded.
    const ROUNDED_DIGITS: usize = 3;
    if let Some(seconds) = whole_duration(output) {
        let digits = output.trim_start_matches(['0', ':']).matches(char::is_numeric).count();
        return vec![Shown { value: roughly(seconds), slack: 0.5, digits }];
    }
    let keys = keys.analyse(&output[..output.floor_char_boundary(bounds::MEASURED_BYTES)]).keys;
    let mut shown = Vec::new();
    for number in numbers(keys, Notation::Point).filter_map(|found| found.value) {
        let digits = number.mantissa().unsigned_abs().checked_ilog10().map_or(0, |log| log as usize + 1);
        let value = roughly(number);
        let rounding =
            if digits < ROUNDED_DIGITS && number.scale() == 0 { 0.0 } else { 0.5 / 10f64.powi(number.scale() as i32) };
        shown.push(Shown { value, slack: rounding + NOISE * value.abs(), digits });
    }
    if shown.len() > bounds::SHOWN_NUMBERS { Vec::new() } else { shown }
}

/// Two labels; or blanks and others; or copies of a cell and one label.
fn classes(targets: &[Target]) -> Option<Vec<bool>> {
    let is_constant = |classes: &[bool], class: bool| {
        let outputs = || targets.iter().zip(classes).filter(|(_, own)| **own == class).map(|(target, _)| target.output);
        outputs().count() > 0 && outputs().min() == outputs().max()
    };
    let by = |test: &dyn Fn(&Target) -> bool| targets.iter().map(test).collect::<Vec<bool>>();
    let labels = by(&|target| target.output == targets[0].output);
    let blanks = by(&|target| is_blank(target.output));
    let copies = by(&|target| target.is_copy);
    if is_constant(&labels, false) {
        Some(labels)
    } else if blanks.contains(&true) && blanks.contains(&false) {
        Some(blanks)
    } else {
        (copies.contains(&true) && is_constant(&copies, false)).then_some(copies)
    }
}
