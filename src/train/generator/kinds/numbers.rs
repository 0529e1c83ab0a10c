//! Columns of numbers, and what people do to them.

use rust_decimal::Decimal;

use crate::lang::{Bucket, Decimals, Exponent, NumberFormat, Operator, Rounding};
use crate::train::generator::amounts::{Spread, decorated, places, text, with_decimals};
use crate::train::generator::atoms;
use crate::train::generator::dice::{Dice, chance, one_of, pick, weighted};
use crate::train::generator::draft::{CELL, Draft, Kind, kind, rows};
use crate::train::generator::surroundings::setting;
use crate::train::generator::template::Template;
use crate::values::number::{MAX_PLACES, scaled};

pub const KINDS: &[Kind] = &[
    kind("numbers/places", 21, set_places),
    kind("numbers/add-zeros", 12, add_zeros),
    kind("numbers/two-at-once", 4, two_at_once),
    kind("numbers/drop-zeros", 6, drop_zeros),
    kind("numbers/undecorate", 10, undecorate),
    kind("numbers/decorate", 9, decorate),
    kind("numbers/money", 12, money),
    kind("numbers/exponent", 3, exponent),
    kind("numbers/round", 22, round),
    kind("numbers/scale", 10, scale),
    kind("numbers/percent", 8, percent),
    kind("numbers/drop-sign", 3, drop_sign),
    kind("numbers/range", 12, range),
    kind("numbers/by-a-constant", 5, by_a_constant),
    kind("numbers/of-two", 13, of_two),
    kind("numbers/align", 4, align),
    kind("numbers/label-each", 6, label_each),
];

const OPERATORS: [Operator; 4] = [Operator::Plus, Operator::Minus, Operator::Times, Operator::Over];

/// How a column's numbers are spread, read and written.
struct Job {
    spread: Spread,
    setting: Template,
    read: NumberFormat,
    written: NumberFormat,
    suffix: &'static str,
}

impl Job {
    fn new(rng: &mut Dice) -> Self {
        Self {
            spread: Spread::new(rng),
            setting: setting(rng),
            read: if chance(rng, 22) { decorated(rng) } else { NumberFormat::default() },
            written: if chance(rng, 14) { decorated(rng) } else { NumberFormat::default() },
            suffix: if chance(rng, 12) { one_of(rng, "%| kg|K| USD|M| units") } else { "" },
        }
    }

    /// For a job that changes the value, whose result is sometimes given places of its own.
    fn computing(rng: &mut Dice) -> Self {
        let mut job = Self::new(rng);
        if chance(rng, 25) {
            job.written.decimals = places(rng);
        } else if chance(rng, 35) {
            job.written.decimals = Decimals::Places(0, MAX_PLACES);
        }
        job
    }

    fn draft(&self, rng: &mut Dice, input: &str, output: &str) -> Draft {
        Draft::new(self.setting.around(rng, input), format!("{output}{}", self.suffix))
    }

    fn rows(&self, rng: &mut Dice, change: impl Fn(Decimal) -> Option<Decimal>) -> Vec<Draft> {
        rows(rng, |rng| {
            let value = self.spread.draw(rng);
            Some(self.draft(rng, &text(&self.read, value)?, &text(&self.written, change(value)?)?))
        })
    }
}

fn set_places(rng: &mut Dice) -> Vec<Draft> {
    let mut job = Job::new(rng);
    job.written.decimals = places(rng);
    job.rows(rng, Some)
}

fn padded(rng: &mut Dice, spread: &Spread) -> NumberFormat {
    NumberFormat { digits: (spread.digits.end() + rng.u32(..3)).max(2) as u8, ..NumberFormat::default() }
}

fn add_zeros(rng: &mut Dice) -> Vec<Draft> {
    let job = Job::new(rng);
    Job { written: padded(rng, &job.spread), ..job }.rows(rng, Some)
}

fn two_at_once(rng: &mut Dice) -> Vec<Draft> {
    let spread = Spread::new(rng);
    let written = if chance(rng, 65) { with_decimals(places(rng)) } else { padded(rng, &spread) };
    let apart = one_of(rng, "\u{1}|\u{1}|, | ");
    let between = one_of(rng, "-|, |, | - | to |/");
    rows(rng, |rng| {
        let [a, b] = [spread.draw(rng), spread.draw(rng)];
        Some(Draft::new(format!("{a}{apart}{b}"), text(&written, a)? + between + &text(&written, b)?))
    })
}

fn drop_zeros(rng: &mut Dice) -> Vec<Draft> {
    let mut job = Job::new(rng);
    job.read.digits = *job.spread.digits.end() as u8 + 1;
    job.rows(rng, Some)
}

fn undecorate(rng: &mut Dice) -> Vec<Draft> {
    Job { read: decorated(rng), ..Job::new(rng) }.rows(rng, Some)
}

fn decorate(rng: &mut Dice) -> Vec<Draft> {
    let mut written = decorated(rng);
    // Money has its two places, whatever the column shows.
    let job = Job::new(rng);
    let is_money = !written.currency.is_empty() && *job.spread.places.end() > 0;
    if chance(rng, if is_money { 95 } else { 35 }) {
        written.decimals = Decimals::Places(2, 2);
    }
    Job { written, ..job }.rows(rng, Some)
}

/// Amounts that a spreadsheet has saved without their last zeros.
fn money(rng: &mut Dice) -> Vec<Draft> {
    let mut job = Job { read: NumberFormat::default(), suffix: "", ..Job::new(rng) };
    job.spread = Spread { digits: 1..=rng.u32(2..=3), places: 0..=2, negative: 0 };
    job.written = with_decimals(Decimals::Places(2, 2));
    if chance(rng, 70) {
        job.written.currency = one_of(rng, "$|$|£|€").into();
    } else {
        job.suffix = one_of(rng, " USD| EUR| GBP| €| CHF");
    }
    job.rows(rng, Some)
}

fn exponent(rng: &mut Dice) -> Vec<Draft> {
    let exponent = Some(Exponent { mark: pick(rng, &['e', 'E']), plus: rng.bool(), digits: rng.u8(1..=2) });
    let scientific = NumberFormat { exponent, ..with_decimals(Decimals::Places(2, 2)) };
    let mut job = Job::new(rng);
    if rng.bool() {
        job.written = scientific;
        return job.rows(rng, Some);
    }
    job.read = scientific;
    job.rows(rng, |value| Decimal::from_scientific(&text(&job.read, value)?).ok())
}

fn round(rng: &mut Dice) -> Vec<Draft> {
    let mut job = Job::computing(rng);
    let step = job.spread.step(rng);
    // A rounded column often keeps the places that it had.
    if chance(rng, 20) && *job.spread.places.end() > step.scale() {
        let places = rng.u32(step.scale() + 1..=*job.spread.places.end()) as u8;
        job.written.decimals = Decimals::Places(places, places);
    }
    let rounding =
        weighted(rng, &[(11, Rounding::Nearest), (4, Rounding::Down), (4, Rounding::Up), (1, Rounding::TowardZero)]);
    job.rows(rng, |value| rounding.apply(value, step))
}

fn scale(rng: &mut Dice) -> Vec<Draft> {
    let power = pick(rng, &[2, 2, -2, 3, 3, -3, -3, 6, -6, 1, -1]);
    Job::computing(rng).rows(rng, |value| scaled(value, power))
}

/// A share as a percentage, or back.
fn percent(rng: &mut Dice) -> Vec<Draft> {
    let (places, is_written) = (pick(rng, &[2, 2, 2, 3, 4]), chance(rng, 70));
    let (whole, sign) = (10i64.pow(places), one_of(rng, "%|%|%| %"));
    let top = whole * pick(rng, &[1, 1, 1, 2]);
    rows(rng, |rng| {
        let share =
            Decimal::new(rng.i64(1..top), places).round_dp(if chance(rng, 25) { 1 } else { places }).normalize();
        let percentage = format!("{}{sign}", scaled(share, 2)?.normalize());
        Some(if is_written {
            Draft::new(share.to_string(), percentage)
        } else {
            Draft::new(percentage, share.to_string())
        })
    })
}

fn drop_sign(rng: &mut Dice) -> Vec<Draft> {
    let mut job = Job::computing(rng);
    job.spread.negative = 50;
    job.rows(rng, |value| Some(value.abs()))
}

fn range(rng: &mut Dice) -> Vec<Draft> {
    let job = Job::computing(rng);
    let step = job.spread.step(rng);
    let unit = Decimal::new(1, step.scale());
    let gap = if step > unit && chance(rng, 40) { unit } else { Decimal::ZERO };
    let origin = if rng.bool() { gap } else { Decimal::ZERO };
    let bucket = Bucket { step, origin, width: step - gap, upper: gap.is_zero() && chance(rng, 10) };
    let dash = one_of(rng, "-|-|-| - | to |..");
    rows(rng, |rng| {
        let value = job.spread.draw(rng).abs();
        let [low, high] = bucket.ends(value)?.map(|end| text(&job.written, end));
        Some(job.draft(rng, &text(&job.read, value)?, &(low? + dash + &high?)))
    })
}

fn by_a_constant(rng: &mut Dice) -> Vec<Draft> {
    let mut job = Job::computing(rng);
    let operator = pick(rng, &OPERATORS);
    let constant = Decimal::from(pick(rng, &[1, 1, 2, 3, 5, 10, 12, 60]));
    if operator == Operator::Over {
        job.written.decimals = places(rng);
    }
    job.rows(rng, |value| operator.apply(value, constant))
}

fn of_two(rng: &mut Dice) -> Vec<Draft> {
    let mut job = Job::computing(rng);
    let second = Spread::new(rng);
    let operator = pick(rng, &OPERATORS);
    let between = if chance(rng, 40) { CELL.to_string() } else { one_of(rng, " x |-|, | |/").to_owned() };
    if operator == Operator::Over {
        job.written.decimals = places(rng);
    }
    rows(rng, |rng| {
        let [a, b] = [job.spread.draw(rng), second.draw(rng).abs()];
        let input = text(&job.read, a)? + &between + &text(&job.read, b)?;
        Some(job.draft(rng, &input, &text(&job.written, operator.apply(a, b)?)?))
    })
}

/// The numbers of a code, each after a word and without its leading zeros.
fn label_each(rng: &mut Dice) -> Vec<Draft> {
    let (width, glue, between) = (rng.usize(2..=3), one_of(rng, "||-|.|/|_"), one_of(rng, ", | |; | - "));
    let mut labels = Vec::new();
    for _ in 0..rng.usize(1..=3) {
        let label = atoms::capitalised(&atoms::word(rng));
        let mark = if glue.is_empty() || chance(rng, 30) { label.chars().take(1).collect() } else { String::new() };
        labels.push((mark, label));
    }
    // Counts often start from one.
    let mut most = if rng.bool() { 2 } else { 30 };
    rows(rng, |rng| {
        let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
        for (mark, label) in &labels {
            let count = rng.u32(1..=most);
            inputs.push(format!("{mark}{count:0width$}"));
            outputs.push(format!("{label} {count}"));
        }
        most = (most + 1).min(30);
        Some(Draft::new(inputs.join(glue), outputs.join(between)))
    })
}

fn align(rng: &mut Dice) -> Vec<Draft> {
    let width = rng.usize(6..10);
    let mut drafts = Job { suffix: "", ..Job::computing(rng) }.rows(rng, Some);
    for draft in &mut drafts {
        draft.output = format!("{:>width$}", draft.output);
    }
    drafts
}
