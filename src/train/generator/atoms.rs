//! The smallest parts of a cell. `task` gives the choices that hold for a whole column, and `row` the others.

use fastrand::Rng;

use super::calendar;
use super::dice::{chance, one_of, pick};
use super::vocabulary::{GIVEN_NAMES, SURNAMES, WORDS};

const ONSETS: &str = "b|c|d|f|g|h|j|k|l|m|n|p|r|s|t|v|w|z|br|ch|cl|gr|sh|st|th|tr|||m|n|r|s|l|t";
const VOWELS: &str = "a|e|i|o|u|a|e|i|o|a|e|ia|ou|ee|y";
const CODAS: &str = "||||||n|r|s|l|t|m|ck|nd|ng|x";
const SMALL_WORDS: &str = "of|the|and|in|for|a|to|on|with";

fn syllables(rng: &mut Rng, count: usize) -> String {
    (0..count).flat_map(|_| [ONSETS, VOWELS, CODAS].map(|part| one_of(rng, part))).collect()
}

pub fn word(rng: &mut Rng) -> String {
    let count = rng.usize(1..=3);
    if chance(rng, 60) { one_of(rng, WORDS).into() } else { syllables(rng, count) + one_of(rng, "|e|a|n") }
}

pub fn capitalised(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// Fills a mask: `9` a digit, `1` one that is not zero, `A` and `a` letters, `X` a capital or digit, `f` a hex digit.
pub fn masked(rng: &mut Rng, mask: &str) -> String {
    let fill = |slot| match slot {
        '9' => rng.digit(10),
        '1' => rng.char('1'..='9'),
        'A' => rng.uppercase(),
        'a' => rng.lowercase(),
        'X' => rng.digit(36).to_ascii_uppercase(),
        'f' => rng.digit(16),
        other => other,
    };
    mask.chars().map(fill).collect()
}

/// A run of one kind of slot.
pub fn run_mask(rng: &mut Rng, slots: &str, lengths: std::ops::RangeInclusive<usize>) -> String {
    one_of(rng, slots).repeat(rng.usize(lengths))
}

/// The mask of a short code: one run of mixed characters, or runs of letters and digits.
pub fn code_mask(rng: &mut Rng) -> String {
    if chance(rng, 25) {
        return run_mask(rng, "X|X|f", 3..=7);
    }
    let mut runs = vec![run_mask(rng, "A|A|A|A|a", 1..=3), run_mask(rng, "9", 1..=5)];
    if chance(rng, 15) {
        runs.reverse();
    }
    if chance(rng, 15) {
        runs.push(run_mask(rng, "A|9", 1..=2));
    }
    runs.join(one_of(rng, "|||||-|-|_"))
}

fn name(task: &mut Rng, row: &mut Rng) -> String {
    let count = pick(row, &[1, 2, 2, 2, 3]);
    let plain = syllables(row, count) + one_of(row, "a|n|o|i|s|r");
    let from = |letters: &str, row: &mut Rng| pick(row, &letters.chars().collect::<Vec<_>>());
    capitalised(&match task.u8(..100) {
        ..14 if chance(row, 35) => plain.replacen(['a', 'e', 'o', 'u'], one_of(row, "é|ä|ö|ü|á|ø|í|e\u{301}"), 1),
        14..17 => plain.chars().map(|_| from("абвгдеиклмнопрстуя", row)).collect(),
        17 => plain.chars().map(|_| from("αβγδεικλμνοπρτ", row)).collect(),
        18..20 => (0..count).map(|_| from("山川田中木本林森花子美大村井さくらミカ", row)).collect(),
        _ => plain,
    })
}

fn words(
    row: &mut Rng,
    count: std::ops::RangeInclusive<usize>,
    mut make: impl FnMut(&mut Rng, usize) -> String,
) -> String {
    (0..row.usize(count)).map(|index| make(row, index)).collect::<Vec<_>>().join(" ")
}

fn integer(task: &mut Rng, row: &mut Rng) -> String {
    let (shortest, spread) = (task.usize(1..=4), pick(task, &[0, 1, 1, 2, 3]));
    let length = row.usize(shortest..=shortest + spread);
    masked(row, &"199999999"[..length])
}

pub fn atom(kind: &str, task: &mut Rng, row: &mut Rng) -> String {
    let any = |row: &mut Rng, alternatives: &str| one_of(row, alternatives).to_owned();
    match kind {
        "first" => match task.u8(..10) {
            0 if chance(row, 20) => format!("{}-{}", name(task, row), name(task, row)),
            1..6 => any(row, GIVEN_NAMES),
            _ => name(task, row),
        },
        "last" => match (task.u8(..10), if task.bool() { any(row, SURNAMES) } else { name(task, row) }) {
            (..3, last) if chance(row, 30) => any(row, "O'|Mc|Mac|D'|Al-|Ash-|De") + &last,
            (3, last) if chance(row, 30) => any(row, "van |de |von |van der |de la ") + &last,
            (_, last) => last,
        },
        "middle" => match if chance(task, 50) { task.u8(..3) } else { row.u8(..3) } {
            0 => masked(row, "A."),
            1 => masked(row, "A"),
            _ => name(task, row),
        },
        "word" => word(row),
        "Word" => capitalised(&word(row)),
        "WORD" => word(row).to_uppercase(),
        "key" => word(task),
        "Key" => capitalised(&word(task)),
        "phrase" => {
            words(row, 1..=4, |row, at| if at > 0 && chance(row, 20) { any(row, SMALL_WORDS) } else { word(row) })
        }
        "Phrase" => words(row, 1..=3, |row, _| capitalised(&word(row))),
        "heading" => words(row, 2..=5, |row, at| {
            if at % 2 == 1 && chance(row, 45) { any(row, SMALL_WORDS) } else { capitalised(&word(row)) }
        }),
        "city" => {
            (if chance(row, 25) { any(row, "New |San |Port |Fort |Lake |St. ") } else { String::new() })
                + &name(task, row)
        }
        "country" => any(row, "France|Kenya|Brazil|Japan|USA|UK|Sri Lanka|Costa Rica|Canada|Norway|Peru|South Korea"),
        "title" => any(row, "Mr.|Mrs.|Ms.|Dr.|Prof."),
        "suffix" => any(row, "Jr.|Sr.|II|III|IV|PhD"),
        "company" => any(row, "Inc|Inc.|LLC|Ltd|GmbH|Co."),
        "road" => any(row, "St|Street|Ave|Road|Rd.|Lane|Blvd|Way|Court|Drive"),
        "state" => masked(row, "AA"),
        "zip" => masked(row, "99999"),
        "int" => integer(task, row),
        "small" => row.u8(1..40).to_string(),
        "year" => row.u16(1850..2035).to_string(),
        "decimal" => {
            let places = if chance(task, 60) { 2 } else { row.usize(1..5) };
            let sign = if chance(task, 25) && chance(row, 40) { "-" } else { "" };
            let fraction =
                if chance(task, 25) && chance(row, 30) { String::new() } else { masked(row, &".9999"[..=places]) };
            format!("{sign}{}{fraction}", integer(task, row))
        }
        "version" => (0..row.usize(2..=3)).map(|_| row.u8(..20).to_string()).collect::<Vec<_>>().join("."),
        "code" => {
            let mask = if chance(task, 20) { code_mask(row) } else { code_mask(task) };
            masked(row, &mask)
        }
        "tld" => any(row, "com|org|net|io|com|co.uk|de|edu"),
        "ext" => any(row, "txt|csv|png|xlsx|pdf|html|jpg|json|c"),
        "unit" => any(if chance(task, 50) { task } else { row }, "kg|g|ml|cm|pcs|GB|hrs|mm|USD|%|lb"),
        "currency" => any(if chance(task, 60) { task } else { row }, "$|$|€|£|¥"),
        "level" => any(row, "INFO|WARN|ERROR|DEBUG"),
        "date" => calendar::field(row, calendar::date_layout(task)),
        "time" => calendar::field(row, one_of(task, calendar::TIMES)),
        "gap" => any(row, " | |  |   | "),
        mask => masked(row, mask),
    }
}
