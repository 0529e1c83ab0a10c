//! Reads numbers with their units: "2.5 kg", "5' 11 1/2\"", "2h 15m", "PT2H15M", "02:15" or "40°26'46\"S".
//!
//! Every number begins a quantity, unless it goes on with the one before in a smaller unit. A quantity with a unit that
//! is not known has no value.

use rust_decimal::Decimal;
use unicode_normalization::UnicodeNormalization;

use super::beside::{is_a_scale, is_among, token_after, token_before};
use super::forms::Notation;
use super::number::{NumberMatch, decimal, next_number};
use super::units::{Dimension, Unit};
use crate::text::keys::{ALPHANUMERIC, DIGIT, DIGIT_KEY, LETTER, Text, digits_end, follows, is};

fn key(keys: &[u8], at: usize) -> u8 {
    keys.get(at).copied().unwrap_or(0)
}

/// "3/4" or "¾" at `at`: its end, and its value unless it divides by zero.
fn fraction(text: &Text, at: usize) -> Option<(usize, Option<Decimal>)> {
    let keys = text.keys;
    if key(keys, at) == DIGIT_KEY {
        // Unicode takes "¾" apart as "3⁄4".
        let mut parts = [0u32; 2];
        let mut part = 0;
        for character in text.cluster(at).nfkd() {
            match character {
                '⁄' => part = 1,
                _ => parts[part] = parts[part] * 10 + character.to_digit(10)?,
            }
        }
        return (part == 1).then(|| (at + 1, Decimal::from(parts[0]).checked_div(parts[1].into())));
    }
    let slash = digits_end(keys, at);
    let end = digits_end(keys, slash + 1);
    if slash == at || key(keys, slash) != b'/' || end == slash + 1 {
        return None;
    }
    // With a further slash or a point, it is a date or a ratio of decimals.
    let goes_on = b"/.".contains(&key(keys, end)) && is(keys, end + 1, DIGIT);
    let value = decimal(&keys[at..slash], 0).zip(decimal(&keys[slash + 1..end], 0)).filter(|_| !goes_on);
    Some((end, value.and_then(|(above, below)| above.checked_div(below))))
}

/// The next number from `from` on, with a fraction that it is or that follows it.
pub fn next_amount(text: &Text, from: usize, notation: Notation) -> Option<NumberMatch> {
    let keys = text.keys;
    let first = (from..keys.len())
        .find(|&at| keys[at].is_ascii_digit() || keys[at] == DIGIT_KEY && fraction(text, at).is_some())?;
    if let Some((end, value)) = fraction(text, first) {
        let negative = first > from && keys[first - 1] == b'-' && !follows(keys, first - 1, ALPHANUMERIC);
        let value = value.map(|value| if negative { -value } else { value }.normalize());
        return Some(NumberMatch { span: first - usize::from(negative)..end, value });
    }
    let whole = next_number(keys, from, notation)?;
    let at = whole.span.end + usize::from(b" -".contains(&key(keys, whole.span.end)));
    let Some((end, part)) = fraction(text, at).filter(|_| whole.value.is_some_and(|value| value.scale() == 0)) else {
        return Some(whole);
    };
    let negative = keys[whole.span.start] == b'-';
    let size = whole.value.zip(part).and_then(|(whole, part)| whole.abs().checked_add(part));
    Some(NumberMatch {
        span: whole.span.start..end,
        value: size.map(|size| if negative { -size } else { size }.normalize()),
    })
}

/// Numbers with colons between them at `start`: their value in the unit of the last, and how many they are.
pub fn sixtieths(keys: &[u8], start: usize) -> Option<(NumberMatch, usize)> {
    const SIXTY: Decimal = Decimal::from_parts(60, 0, 0, false, 0);
    let mut end = digits_end(keys, start);
    let mut value = decimal(&keys[start..end], 0);
    let mut groups = 1;
    while key(keys, end) == b':' && key(keys, end + 1).is_ascii_digit() {
        let first = end + 1;
        let point = digits_end(keys, first);
        let has_fraction = b".,".contains(&key(keys, point)) && key(keys, point + 1).is_ascii_digit();
        end = if has_fraction { digits_end(keys, point + 1) } else { point };
        let group = decimal(&keys[first..end], (end - point).saturating_sub(1)).filter(|group| *group < SIXTY);
        groups += 1;
        value = value
            .zip(group)
            .filter(|_| groups <= 3)
            .and_then(|(sum, group)| sum.checked_mul(SIXTY)?.checked_add(group));
    }
    let negative = start > 0 && keys[start - 1] == b'-' && !follows(keys, start - 1, ALPHANUMERIC);
    let value = value.map(|value| if negative { -value } else { value });
    (groups > 1).then_some((NumberMatch { span: start..end, value }, groups))
}

/// Each value is in the base unit of the dimension.
pub fn quantities<'a>(
    text: &'a Text,
    notation: Notation,
    dimension: Dimension,
) -> impl Iterator<Item = NumberMatch> + 'a {
    let reader = Reader { text, notation, dimension };
    let mut from = 0;
    std::iter::from_fn(move || {
        let found = reader.next_quantity(from)?;
        from = found.span.end;
        Some(found)
    })
}

struct Reader<'a> {
    text: &'a Text<'a>,
    notation: Notation,
    dimension: Dimension,
}

/// One number of a quantity, with its unit.
struct Term {
    end: usize,
    unit: Option<Unit>,
    /// In the base unit.
    value: Option<Decimal>,
    /// Whether it has colons.
    is_clock: bool,
}

impl Reader<'_> {
    fn next_quantity(&self, from: usize) -> Option<NumberMatch> {
        let keys = self.text.keys;
        let amount = next_amount(self.text, from, self.notation)?;
        let start = amount.span.start;
        let is_minus_period = keys[..start].ends_with(b"-P") || keys[..start].ends_with(b"-PT");
        let negative = keys[start] == b'-' && self.dimension != Dimension::Temperature || is_minus_period;
        let mut total = self.term(&amount, None, negative);
        while let Some(next) = self.next_term(&total) {
            // In "-1 day, 23:00:00" and "-1 days +23:00:00", only the days are negative.
            let counts_back =
                negative && next.is_clock && (keys[total.end] == b',' || keys[total.end..next.end].contains(&b'+'));
            let value = total.value.zip(next.value).and_then(|(a, b)| a.checked_add(if counts_back { -b } else { b }));
            total = Term { value, ..next };
        }
        total.value = total.value.filter(|_| !self.goes_on(&total));
        let hemisphere = self.hemisphere(start, total.end);
        let turned = negative || matches!(hemisphere, Some(b'S' | b'W'));
        // In "P2M" and "P1Y2M", the M is months, which have no one length.
        let calendar = self.dimension == Dimension::Time && is_calendar_period(keys, start..total.end);
        let value = total.value.filter(|_| !calendar).map(|value| if turned { -value } else { value });
        Some(NumberMatch { span: start..total.end, value })
    }

    /// `bare` is the unit that the number has if it names none. With `unsigned`, its sign is left to the caller.
    fn term(&self, amount: &NumberMatch, bare: Option<Unit>, unsigned: bool) -> Term {
        let keys = self.text.keys;
        let digit = (amount.span.start..amount.span.end).find(|&at| keys[at].is_ascii_digit());
        if let Some(clock) = digit.and_then(|digit| self.clock(digit)) {
            return clock;
        }
        let value = amount.value.map(|value| if unsigned { value.abs() } else { value });
        let (unit, end) = match self.unit_after(amount.span.end) {
            Some((unit, end)) => (Some(unit), end),
            None => (self.unnamed_unit(amount.span.end, bare), amount.span.end),
        };
        Term { end, unit, value: unit.zip(value).and_then(|(unit, value)| unit.in_base(value)), is_clock: false }
    }

    /// With its end.
    fn unit_after(&self, end: usize) -> Option<(Unit, usize)> {
        let at = token_after(self.text.keys, end).start;
        let (unit, bytes) = self.dimension.unit_at(self.text.slice(at..self.text.len()))?;
        Some((unit, self.text.position(self.text.offset(at) + bytes).max(at + 1)))
    }

    /// Numbers with colons, perhaps after days and a dot. Two are hours and minutes, unless a smaller unit follows.
    fn clock(&self, start: usize) -> Option<Term> {
        let keys = self.text.keys;
        if !matches!(self.dimension, Dimension::Time | Dimension::Angle) {
            return None;
        }
        let dot = digits_end(keys, start);
        let after_days =
            (key(keys, dot) == b'.').then(|| sixtieths(keys, dot + 1)).flatten().filter(|(_, groups)| *groups == 3);
        let days = if after_days.is_some() { decimal(&keys[start..dot], 0) } else { Some(Decimal::ZERO) };
        let (found, groups) = after_days.or_else(|| sixtieths(keys, start))?;
        let named = self.unit_after(found.span.end).filter(|_| self.dimension == Dimension::Time);
        let is_time_of_day = self.word_after(found.span.end).is_some_and(|word| is_among(word.as_bytes(), "am pm a p"));
        let size = match (groups, named.map(|(unit, _)| unit)) {
            _ if is_time_of_day => None,
            (2, None | Some(Unit::Hour)) => Some(60),
            (_, None | Some(Unit::Hour)) | (2, Some(Unit::Minute | Unit::Second)) => Some(1),
            _ => None,
        };
        let seconds = || found.value?.abs().checked_mul(size?.into())?.checked_add(Unit::Day.in_base(days?)?);
        Some(Term { end: named.map_or(found.span.end, |(_, end)| end), unit: None, value: seconds(), is_clock: true })
    }

    /// Whether more of it follows than was read: a number without a unit, as in "1kg500", or a further scale.
    fn goes_on(&self, total: &Term) -> bool {
        let keys = self.text.keys;
        let next = token_after(keys, total.end);
        let has_parts =
            matches!(self.dimension, Dimension::Length | Dimension::Mass | Dimension::Time | Dimension::Volume);
        let is_last = || token_after(keys, next.end).is_empty();
        let is_rest =
            has_parts && is(keys, next.start, DIGIT) && (next.start == total.end || !total.is_clock && is_last());
        let is_scaled = self.dimension == Dimension::Count && self.unit_after(total.end).is_some();
        let is_and_a_part = is_among(&keys[next.clone()], "and") && {
            let article = token_after(keys, next.end);
            is_among(&keys[article.clone()], "a one") && is_a_scale(&keys[token_after(keys, article.end)])
        };
        is_rest || is_scaled || is_and_a_part || is_a_scale(&keys[next])
    }

    fn word_after(&self, end: usize) -> Option<&str> {
        let keys = self.text.keys;
        Some(token_after(keys, end)).filter(|word| is(keys, word.start, LETTER)).map(|word| self.text.slice(word))
    }

    /// A word after a count, as in "850 views", is no unit, unless it is so short that it may be an unknown one.
    fn unnamed_unit(&self, end: usize, bare: Option<Unit>) -> Option<Unit> {
        let is_attached = is(self.text.keys, end, LETTER);
        match (self.dimension, self.word_after(end)) {
            (Dimension::Count, word) if !is_attached && word.is_none_or(|word| word.len() > 2) => Some(Unit::One),
            (Dimension::Angle, Some(word)) if compass_point(word.as_bytes()).is_some() => bare.or(Some(Unit::Degree)),
            (_, None) => bare,
            _ => None,
        }
    }

    /// The term that goes on with a quantity, if there is one.
    fn next_term(&self, total: &Term) -> Option<Term> {
        use Dimension::*;
        let keys = self.text.keys;
        let mut at = total.end;
        if total.unit.is_none() {
            // The rest of "1 year 2 days" is no quantity of its own.
            let word = self.word_after(at).filter(|word| self.dimension == Time && is_calendar_unit(word))?;
            at = token_after(keys, at).start + word.len();
        }
        for _ in 0..2 {
            let link = token_after(keys, at);
            at = if is_among(&keys[link.clone()], "and , . - + & : T") { link.end } else { at };
        }
        at = Some(token_after(keys, at).start).filter(|&at| is(keys, at, DIGIT))?;
        let amount = next_amount(self.text, at, self.notation)
            .filter(|_| matches!(self.dimension, Length | Mass | Time | Angle | Volume))?;
        let is_close = at <= total.end + 1;
        // "1m80" has centimetres, but "1m5" could have either 5 or 50.
        let is_told = total.unit != Some(Unit::Metre) || amount.span.len() == 2;
        let next = self.term(&amount, total.unit.and_then(Unit::next_smaller).filter(|_| is_close && is_told), true);
        let goes_on = match (total.unit, next.unit) {
            (None, _) => true,
            (Some(larger), Some(smaller)) => smaller.size() < larger.size(),
            (Some(larger), None) => {
                next.value.is_some() && larger == Unit::Day || is_close && self.word_after(next.end).is_some()
            }
        };
        goes_on.then_some(next)
    }

    /// The point of the compass that stands after an angle, or else before it.
    fn hemisphere(&self, start: usize, end: usize) -> Option<u8> {
        let keys = self.text.keys;
        let point = |word: std::ops::Range<usize>| compass_point(&keys[word]);
        // Where the text begins with one, each angle has its own in front.
        let side =
            if point(token_after(keys, 0)).is_some() { token_before(keys, start) } else { token_after(keys, end) };
        point(side).filter(|_| self.dimension == Dimension::Angle)
    }
}

/// The capital of "S", "South" or "south". A small letter alone may be a unit.
fn compass_point(word: &[u8]) -> Option<u8> {
    let is_one = matches!(word, b"N" | b"S" | b"E" | b"W") || is_among(word, "north south east west");
    is_one.then(|| word[0].to_ascii_uppercase())
}

fn is_calendar_unit(word: &str) -> bool {
    ["y", "yr", "yrs", "year", "years", "mo", "mos", "month", "months"]
        .iter()
        .any(|unit| word.eq_ignore_ascii_case(unit))
}

fn is_calendar_period(keys: &[u8], span: std::ops::Range<usize>) -> bool {
    key(keys, span.start.wrapping_sub(1)) == b'P'
        && keys[span].iter().take_while(|&&key| key != b'T').any(|&key| key == b'M')
}
