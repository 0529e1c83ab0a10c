//! Whole numbers in English words, and in Chinese and Japanese characters.

use std::ops::Range;

#[rustfmt::skip]
const SMALL: [&str; 20] = [
    "zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve",
    "thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen",
];
const TENS: [&str; 8] = ["twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"];
const SCALES: [(&str, u64); 5] = [
    ("trillion", 1_000_000_000_000),
    ("billion", 1_000_000_000),
    ("million", 1_000_000),
    ("thousand", 1000),
    ("hundred", 100),
];
/// How the end of a number's last word changes in its ordinal. Any other word takes "th".
const ORDINAL_ENDINGS: [(&str, &str); 8] = [
    ("one", "first"),
    ("two", "second"),
    ("three", "third"),
    ("five", "fifth"),
    ("eight", "eighth"),
    ("nine", "ninth"),
    ("twelve", "twelfth"),
    ("ty", "tieth"),
];
/// The first number that has no words here.
pub const TOO_LARGE: u64 = 1_000_000_000_000_000;

pub fn write_english(number: u64, out: &mut String) {
    if let Some(&(name, size)) = SCALES.iter().find(|(_, size)| number >= *size) {
        write_english(number / size, out);
        out.extend([" ", name]);
        if !number.is_multiple_of(size) {
            out.push(' ');
            write_english(number % size, out);
        }
    } else if number < 20 {
        out.push_str(SMALL[number as usize]);
    } else {
        out.push_str(TENS[number as usize / 10 - 2]);
        if !number.is_multiple_of(10) {
            out.extend(["-", SMALL[number as usize % 10]]);
        }
    }
}

pub fn write_english_ordinal(number: u64, out: &mut String) {
    write_english(number, out);
    let (old, new) = ORDINAL_ENDINGS.into_iter().find(|(old, _)| out.ends_with(old)).unwrap_or(("", "th"));
    out.truncate(out.len() - old.len());
    out.push_str(new);
}

/// The value of one word, cardinal or ordinal.
fn word_value(word: &[u8]) -> Option<u64> {
    let is = |stem: &str, ending: &str| {
        word.split_at_checked(stem.len())
            .is_some_and(|(a, b)| a.eq_ignore_ascii_case(stem.as_bytes()) && b.eq_ignore_ascii_case(ending.as_bytes()))
    };
    let names = |name: &str| {
        let (old, new) = ORDINAL_ENDINGS.into_iter().find(|(old, _)| name.ends_with(old)).unwrap_or(("", "th"));
        is(name, "") || is(&name[..name.len() - old.len()], new)
    };
    let all = SMALL.into_iter().zip(0..).chain(TENS.into_iter().zip((20..).step_by(10))).chain(SCALES);
    all.into_iter().find(|(name, _)| names(name)).map(|(_, value)| value)
}

/// A number that is being read, word by word.
#[derive(Default)]
struct Sum {
    /// What lies before the latest thousand, million and so on, and what has come since.
    closed: u64,
    open: u64,
    latest_scale: Option<u64>,
}

impl Sum {
    /// `None` if the word cannot come next, as in "five six".
    fn add(&mut self, value: u64) -> Option<()> {
        match value {
            100 if self.open < 100 => self.open = self.open.max(1) * 100,
            1000.. if self.latest_scale.is_none_or(|latest| value < latest) => {
                self.closed += self.open.max(1) * value;
                self.open = 0;
                self.latest_scale = Some(value);
            }
            ..100 if self.open.is_multiple_of(100) => self.open += value,
            1..10 if self.open % 100 >= 20 && self.open.is_multiple_of(10) => self.open += value,
            _ => return None,
        }
        Some(())
    }
}

/// The number in words that begins at `start`: its end, and its value if the words make one.
pub fn read_english(keys: &[u8], start: usize) -> Option<(usize, Option<i64>)> {
    let word_at = |at: usize| at..at + keys[at..].iter().take_while(|key| key.is_ascii_alphabetic()).count();
    let next = |word: &Range<usize>| {
        word_at(word.end + keys[word.end..].iter().take(2).take_while(|key| b" -,".contains(key)).count())
    };
    let is = |word: &Range<usize>, any: &[&str]| {
        any.iter().any(|text| keys[word.clone()].eq_ignore_ascii_case(text.as_bytes()))
    };
    let mut word = word_at(start);
    let negative = is(&word, &["minus", "negative"]);
    if negative {
        word = next(&word);
    }
    let mut sum = Some(Sum::default());
    let mut end = None;
    while let Some(value) = word_value(&keys[word.clone()]) {
        sum = sum.and_then(|mut sum| sum.add(value).map(|()| sum));
        end = Some(word.end);
        word = next(&word);
        if value >= 100 && is(&word, &["and"]) {
            word = next(&word);
        }
    }
    // "Two point five" and "two and a half" are more than two.
    let goes_on = is(&word, &["point", "dozen"]) || is(&word, &["and"]) && is(&next(&word), &["a", "one"]);
    let value = sum.filter(|_| !goes_on).map(|sum| (sum.closed + sum.open) as i64);
    Some((end?, value.map(|value| if negative { -value } else { value })))
}

const HAN_DIGITS: [&str; 10] =
    ["零〇", "一壹壱", "二贰貳弐两兩", "三叁參参", "四肆", "五伍", "六陆陸", "七柒", "八捌", "九玖"];
/// Each with its Chinese form first, and its Japanese form last.
const HAN_SCALES: [(&str, u64); 6] = [
    ("兆", 1_000_000_000_000),
    ("亿億", 100_000_000),
    ("万萬万", 10_000),
    ("千仟千", 1000),
    ("百佰百", 100),
    ("十拾十", 10),
];

fn han_digit(character: char) -> Option<u64> {
    character
        .to_digit(10)
        .map(u64::from)
        .or(HAN_DIGITS.iter().position(|forms| forms.contains(character)).map(|d| d as u64))
}

fn han_scale(character: char) -> Option<u64> {
    HAN_SCALES.iter().find(|(forms, _)| forms.contains(character)).map(|(_, size)| *size)
}

pub fn is_han_numeral(character: char) -> bool {
    !character.is_ascii() && (han_digit(character).is_some() || han_scale(character).is_some())
}

/// The value of a run of numerals: with tens and hundreds, digit by digit, or mixed with digits as in "3万5000".
pub fn read_han(text: &str) -> Option<u64> {
    let (mut total, mut section, mut digits) = (0u64, 0u64, None::<u64>);
    let mut smallest = [u64::MAX; 2];
    for character in text.chars() {
        if let Some(digit) = han_digit(character) {
            digits = Some(digits.unwrap_or(0).checked_mul(10)?.checked_add(digit)?);
            continue;
        }
        let scale = han_scale(character)?;
        if scale >= smallest[usize::from(scale < 10_000)] {
            return None;
        }
        if scale < 10_000 {
            section = section.checked_add(digits.take().filter(|&count| count > 0).unwrap_or(1).checked_mul(scale)?)?;
            smallest[1] = scale;
        } else {
            total = total.checked_add(section.checked_add(digits.take().unwrap_or(0))?.max(1).checked_mul(scale)?)?;
            section = 0;
            smallest = [scale, u64::MAX];
        }
    }
    total.checked_add(section)?.checked_add(digits.unwrap_or(0))
}

/// Chinese marks a gap with a zero and says "one hundred"; Japanese does neither.
pub fn write_han(number: u64, japanese: bool, out: &mut String) {
    write_han_part(number, japanese, true, out);
}

fn write_han_part(number: u64, japanese: bool, leads: bool, out: &mut String) {
    let Some(&(forms, size)) = HAN_SCALES.iter().find(|(_, size)| number >= *size) else {
        return out.extend(HAN_DIGITS[number as usize].chars().next());
    };
    let silent_one = number / size == 1 && if japanese { size < 10_000 } else { size == 10 && leads };
    if !silent_one {
        write_han_part(number / size, japanese, leads, out);
    }
    out.extend(if japanese { forms.chars().next_back() } else { forms.chars().next() });
    let rest = number % size;
    if rest > 0 {
        if !japanese && rest < size / 10 {
            out.push('零');
        }
        write_han_part(rest, japanese, false, out);
    }
}
