//! Between the values that a sheet stores and the texts that a filler reads and writes.
//!
//! A source cell is read *in full*: a number by its 15 digits, and a date as `2031-05-17`. A typed number is read with at least
//! the places of its format, since it stands for all that would be shown so. An output becomes a value like the examples'.

use std::borrow::Cow;

use chrono::{Datelike, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Timelike};
use rust_decimal::{Decimal, RoundingStrategy};
use serde::{Deserialize, Serialize};

use super::cell::Value;
use super::format::{Format, Shape};
use super::look;

/// What an error is read as. It is not blank, so that no total quietly leaves it out.
pub const ERROR_TEXT: &str = "#N/A";
const KEPT_DIGITS: usize = 15;
/// A formula's result is an example to so many digits, since its last ones depend on how it was computed.
const COMPUTED_DIGITS: usize = 12;
const TYPED_DIGITS: usize = 9;
const MILLISECONDS_OF_A_DAY: f64 = 86_400_000.0;
/// The serial number of 31 December 9999.
const LAST_DAY: f64 = 2_958_465.0;

/// The day that a workbook's serial numbers count from.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Epoch {
    pub is_1904: bool,
}

impl Epoch {
    /// Excel counts a 29 February 1900, which is its day 60.
    const FALSE_LEAP_DAY: f64 = 60.0;
    const DAYS_TO_1904: f64 = 1462.0;

    fn start() -> NaiveDateTime {
        NaiveDate::from_ymd_opt(1899, 12, 30).unwrap_or_default().and_time(NaiveTime::MIN)
    }

    fn moment(self, serial: f64) -> Option<NaiveDateTime> {
        let days = match serial {
            _ if self.is_1904 => serial + Self::DAYS_TO_1904,
            _ if serial.floor() == Self::FALSE_LEAP_DAY => return None,
            ..Self::FALSE_LEAP_DAY => serial + 1.0,
            _ => serial,
        };
        let milliseconds = (serial >= 0.0 && days < LAST_DAY + 1.0).then(|| (days * MILLISECONDS_OF_A_DAY).round())?;
        Some(Self::start() + TimeDelta::milliseconds(milliseconds as i64))
    }

    pub fn serial(self, moment: NaiveDateTime) -> Option<f64> {
        let days = (moment - Self::start()).num_milliseconds() as f64 / MILLISECONDS_OF_A_DAY;
        match days {
            _ if self.is_1904 => Some(days - Self::DAYS_TO_1904).filter(|serial| *serial >= 0.0),
            _ if days < Self::FALSE_LEAP_DAY + 1.0 => Some(days - 1.0).filter(|serial| *serial >= 1.0),
            _ => Some(days),
        }
    }
}

fn to_digits(number: f64, digits: usize) -> String {
    let shortest = (number + 0.0).to_string();
    if shortest.len() <= digits {
        return shortest;
    }
    format!("{number:.0$e}", digits - 1).parse::<f64>().unwrap_or(number).to_string()
}

fn decimal(number: f64) -> Option<Decimal> {
    to_digits(number, KEPT_DIGITS).parse().ok()
}

fn duration_text(serial: f64) -> String {
    let (sign, seconds) = (if serial < 0.0 { "-" } else { "" }, (serial.abs() * 86_400.0).round() as u64);
    format!("{sign}{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}

/// A date, a time, or both, as ISO 8601 has them but for a space between.
fn moment_text(serial: f64, shape: Shape, epoch: Epoch) -> Option<String> {
    let moment = epoch.moment(serial)?;
    let (has_date, has_time) =
        if let Shape::Moment { has_date, has_time } = shape { (has_date, has_time) } else { (false, false) };
    let date = || format!("{:04}-{:02}-{:02}", moment.year(), moment.month(), moment.day());
    let time = || match moment.nanosecond() / 1_000_000 {
        0 => format!("{:02}:{:02}:{:02}", moment.hour(), moment.minute(), moment.second()),
        fraction => format!("{:02}:{:02}:{:02}.{fraction:03}", moment.hour(), moment.minute(), moment.second()),
    };
    Some(if serial < 1.0 && !(has_date && epoch.is_1904) {
        time()
    } else if has_time || moment.time() != NaiveTime::MIN {
        format!("{} {}", date(), time())
    } else {
        date()
    })
}

pub fn in_full<'a>(value: &Value<'a>, format: &Format, epoch: Epoch) -> Cow<'a, str> {
    match *value {
        Value::Empty => "".into(),
        Value::Text(ref text) => text.clone(),
        Value::Number(number) => to_digits(number, KEPT_DIGITS).into(),
        Value::Date(serial) if format.shape == Shape::Duration => duration_text(serial).into(),
        Value::Date(serial) => {
            moment_text(serial, format.shape, epoch).unwrap_or_else(|| to_digits(serial, KEPT_DIGITS)).into()
        }
        Value::Boolean(truth) => if truth { "TRUE" } else { "FALSE" }.into(),
        Value::Error(_) | Value::Uncomputed => ERROR_TEXT.into(),
    }
}

/// As its format shows it, or else in full.
pub fn as_shown<'a>(value: &Value<'a>, format: &Format, epoch: Epoch) -> Cow<'a, str> {
    let shown = match *value {
        Value::Number(number) => decimal(number).and_then(|number| look::of_a_number(number, format)),
        Value::Date(serial) => epoch.moment(serial).and_then(|moment| look::of_a_moment(moment, format)),
        _ => None,
    };
    shown.map_or_else(|| in_full(value, format, epoch), Cow::Owned)
}

/// A number, and the same to the places that its format shows.
fn with_its_rounding(value: &Value, format: &Format) -> Option<(Decimal, Decimal)> {
    let (Value::Number(number), Some(places)) = (value, format.places()) else { return None };
    let exact: Decimal = to_digits(*number, COMPUTED_DIGITS).parse().ok()?;
    Some((exact, exact.round_dp_with_strategy(places as u32, RoundingStrategy::MidpointAwayFromZero)))
}

/// Whether it is a number with more places than its format shows.
pub fn hides_places(value: &Value, format: &Format) -> bool {
    with_its_rounding(value, format).is_some_and(|(exact, shown)| exact != shown)
}

/// A number with more digits than a person would type, to the places that its format shows. Any other value stays.
pub fn without_computed_places<'a>(value: Value<'a>, format: &Format) -> Value<'a> {
    match with_its_rounding(&value, format) {
        Some((exact, shown)) if looks_computed(&exact.to_string()) => {
            Value::Number(shown.to_string().parse().unwrap_or_default())
        }
        _ => value,
    }
}

/// Whether a numeral has a fraction, and more digits than a person would type.
pub fn looks_computed(numeral: &str) -> bool {
    let digits = numeral.bytes().filter(u8::is_ascii_digit).skip_while(|&digit| digit == b'0');
    numeral.contains('.') && digits.count() > TYPED_DIGITS
}

/// The text that a typed cell teaches.
pub fn as_typed(value: &Value, format: &Format, epoch: Epoch) -> String {
    let Value::Number(number) = *value else { return in_full(value, format, epoch).into_owned() };
    let digits = to_digits(number, if number.fract() == 0.0 { KEPT_DIGITS } else { COMPUTED_DIGITS });
    match format.shape {
        Shape::Amount { places, is_percent } => {
            let scale = if is_percent { Decimal::ONE_HUNDRED } else { Decimal::ONE };
            let Some(scaled) = digits.parse::<Decimal>().ok().and_then(|number| number.checked_mul(scale)) else {
                return digits;
            };
            let mut scaled = scaled.normalize();
            scaled.rescale(scaled.scale().max(places as u32));
            format!("{scaled}{}", if is_percent { "%" } else { "" })
        }
        Shape::Code => Some(as_shown(value, format, epoch))
            .filter(|shown| number_in(shown, format).is_some())
            .map_or(digits, Cow::into_owned),
        _ => digits,
    }
}

/// The number that an output spells plainly. A zero in front must be the format's, and a whole number that is too long for a
/// cell is a code.
fn number_in(text: &str, format: &Format) -> Option<f64> {
    let (numeral, exponent) = text.strip_suffix('%').map_or((text, ""), |numeral| (numeral, "e-2"));
    let unsigned = numeral.strip_prefix(['-', '+']).unwrap_or(numeral);
    let (digits, power) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, "0"));
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let is_padded = whole.len() > 1 && whole.starts_with('0') && format.shape != Shape::Code;
    let is_plain =
        is_digits(whole) && is_digits(fraction) && power.len() <= 3 && whole.len() <= KEPT_DIGITS && !is_padded;
    is_plain.then(|| format!("{numeral}{exponent}").parse().ok()).flatten().filter(|number: &f64| number.is_finite())
}

/// The days in a text such as `26:30:00`.
fn days_in(time: &str) -> Option<f64> {
    let (sign, unsigned) = time.strip_prefix('-').map_or((1.0, time), |rest| (-1.0, rest));
    let parts: Vec<&str> = unsigned.split(':').collect();
    let [hours, minutes, seconds] = parts[..] else { return None };
    let seconds = Some(seconds)
        .filter(|seconds| seconds.starts_with(|first: char| first.is_ascii_digit()))?
        .parse::<f64>()
        .ok()?;
    let (hours, minutes) = (hours.parse::<u32>().ok()?, minutes.parse::<u8>().ok()?);
    (minutes < 60 && seconds < 60.0)
        .then(|| sign * (3600.0 * f64::from(hours) + 60.0 * f64::from(minutes) + seconds) / 86_400.0)
}

/// The serial number of a text that is just as [`in_full`] writes one.
pub fn serial_in(text: &str, epoch: Epoch) -> Option<f64> {
    let (date, time) = text.split_once(' ').unwrap_or((text, "00:00:00"));
    match Some(date).filter(|date| date.len() == "2031-05-17".len()).and_then(|date| date.parse::<NaiveDate>().ok()) {
        Some(date) => Some(
            epoch.serial(date.and_time(NaiveTime::MIN))? + days_in(time).filter(|days| (0.0..1.0).contains(days))?,
        ),
        None => days_in(text),
    }
}

/// The values other than text that a column's outputs become, each with its format.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Likeness {
    pub numbers: Option<String>,
    pub dates: Option<String>,
    pub booleans: bool,
}

impl Likeness {
    /// Each kind of value, under the general format.
    pub fn any() -> Self {
        Self { numbers: Some(String::new()), dates: Some(String::new()), booleans: true }
    }

    /// Takes in an example. The latest of a kind gives the format.
    pub fn add(&mut self, value: &Value, format: &str) {
        match value {
            Value::Number(_) => self.numbers = Some(format.into()),
            Value::Date(_) => self.dates = Some(format.into()),
            Value::Boolean(_) => self.booleans = true,
            _ => {}
        }
    }

    pub fn is_text(&self) -> bool {
        *self == Self::default()
    }
}

/// Turns a column's outputs into values.
#[derive(Clone)]
pub struct Storer {
    pub likeness: Likeness,
    numbers: Option<Format>,
    dates: Option<Format>,
    general: Format,
    epoch: Epoch,
}

impl Storer {
    pub fn new(likeness: Likeness, epoch: Epoch) -> Self {
        let [numbers, dates] = [&likeness.numbers, &likeness.dates].map(|code| code.as_deref().map(Format::new));
        Self { likeness, numbers, dates, general: Format::new(""), epoch }
    }

    pub fn value(&self, output: String) -> (Value<'static>, &Format) {
        if let Some((number, format)) =
            self.numbers.as_ref().and_then(|format| Some((number_in(&output, format)?, format)))
        {
            (Value::Number(number), format)
        } else if let Some((serial, format)) =
            self.dates.as_ref().and_then(|format| Some((serial_in(&output, self.epoch)?, format)))
        {
            (Value::Date(serial), format)
        } else if self.likeness.booleans && ["TRUE", "FALSE"].contains(&output.as_str()) {
            (Value::Boolean(output == "TRUE"), &self.general)
        } else {
            (if output.is_empty() { Value::Empty } else { Value::Text(output.into()) }, &self.general)
        }
    }

    /// The places that its numbers are shown with, if their format fixes them.
    pub fn places(&self) -> Option<usize> {
        self.numbers.as_ref()?.places()
    }

    pub fn format_of_dates(&self) -> &Format {
        self.dates.as_ref().unwrap_or(&self.general)
    }

    /// The format of what has none.
    pub fn general(&self) -> &Format {
        &self.general
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_and_dates_are_shown_as_their_formats_show_them() {
        for (value, code, shown) in [
            (Value::Number(0.125), "0%", "13%"),
            (Value::Number(501.0), "00000", "00501"),
            (Value::Number(2065550100.0), r#"\(000") "000\-0000"#, "(206) 555-0100"),
            (Value::Number(-1234.5), r##""$"#,##0.00_);[Red]\("$"#,##0.00\)"##, "($1,234.50)"),
            (Value::Number(-1234567.0), "#,##0 [$€-407]", "-1,234,567 €"),
            (Value::Number(0.0), r#"0.0;-0.0;"nil""#, "nil"),
            (Value::Number(0.5), "#.0#", ".5"),
            (Value::Number(1500.0), "0.0E+00", "1500"),
            (Value::Date(47_985.75), r"[$-409]ddd\ d\-mmm\-yy h:mm AM/PM;@", "Sat 17-May-31 6:00 PM"),
            (Value::Date(47_985.0), "d mmm", "2031-05-17"),
            (Value::Date(1.25), "[h]:mm", "30:00:00"),
        ] {
            assert_eq!(as_shown(&value, &Format::new(code), Epoch::default()), shown);
        }
    }

    #[test]
    fn what_a_typed_value_teaches_is_stored_as_that_value() {
        for (value, code, taught) in [
            (Value::Number(73.8), "$0.00", "73.80"),
            (Value::Number(8.25), "0", "8.25"),
            (Value::Number(0.21), "0.0%", "21.0%"),
            (Value::Number(501.0), "00000", "00501"),
            (Value::Date(59.0), "d/m/y", "1900-02-28"),
            (Value::Date(47_985.0), "d/m/y h:mm", "2031-05-17 00:00:00"),
            (Value::Date(0.4375), "h:mm", "10:30:00"),
            (Value::Date(-1.25), "[h]:mm", "-30:00:00"),
            (Value::Boolean(false), "", "FALSE"),
        ] {
            let mut likeness = Likeness::default();
            likeness.add(&value, code);
            assert_eq!(as_typed(&value, &Format::new(code), Epoch::default()), taught);
            assert_eq!(Storer::new(likeness, Epoch::default()).value(taught.into()).0, value);
        }
        let numbers = Storer::new(Likeness { numbers: Some(String::new()), ..Likeness::default() }, Epoch::default());
        for text in ["02134", "1234567890123456", "1e999", "inf", "1.", "3 kg"] {
            assert_eq!(numbers.value(text.into()).0, Value::Text(text.into()));
        }
    }
}
