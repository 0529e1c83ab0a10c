//! Tokens that are whole words or runs of them: patterns, network addresses, ids, and the endings of names.
//!
//! Each function says where a match that begins at `start` ends. In a *pattern*, `A` is a capital, `a` another letter and
//! `9` a digit. A `+` after one of those stands for one or more, and any other character for itself.

use std::net::{Ipv4Addr, Ipv6Addr};
use std::ops::Range;

use super::token::{Class, Literal};
use crate::text::keys::{ALPHANUMERIC, CASELESS, DIGIT, LOWER, UPPER, follows, is, kind, run_end};

/// The groups of a UUID.
const UUID_GROUPS: [usize; 5] = [8, 4, 4, 4, 12];
/// Fewer hexadecimal digits may be a word or a code.
const SHORTEST_HEX_ID: usize = 7;
const LONGEST_IPV6: usize = 45;
const LONGEST_WORD: usize = 16;
/// What may follow a person's surname.
const NAME_SUFFIXES: &str = "Jr JR Jnr Sr SR Snr II III IV Esq ESQ PhD Ph.D MD M.D DDS CPA";
/// What may end a company's name, in any case.
const LEGAL_FORMS: &str = "incorporated corporation company limited inc corp co ltd llc l.l.c llp lp l.p plc gmbh ag kg \
    s.a sa n.v nv b.v bv s.p.a s.r.l srl sarl pty pte ab oy oyj asa a/s";

/// The first match at or after `from` that no letter or digit touches.
pub fn find_whole(keys: &[u8], from: usize, end_at: impl Fn(usize) -> Option<usize>) -> Option<Range<usize>> {
    let mut starts = (from..keys.len()).filter(|&start| !follows(keys, start, ALPHANUMERIC));
    starts.find_map(|start| end_at(start).filter(|&end| !is(keys, end, ALPHANUMERIC)).map(|end| start..end))
}

fn kinds_of_slot(slot: u8) -> u8 {
    match slot {
        b'A' => UPPER,
        b'a' => LOWER | CASELESS,
        b'9' => DIGIT,
        _ => 0,
    }
}

pub fn pattern_end(pattern: &[u8], keys: &[u8], start: usize) -> Option<usize> {
    let (mut at, mut slots) = (start, pattern.iter().peekable());
    while let Some(&slot) = slots.next() {
        let (key, kinds) = (*keys.get(at)?, kinds_of_slot(slot));
        if kind(key) & kinds == 0 && key != slot {
            return None;
        }
        let repeats = kinds != 0 && slots.next_if_eq(&&b'+').is_some();
        at = if repeats { run_end(keys, at, kinds) } else { at + 1 };
    }
    Some(at)
}

/// The pattern of a sample, with its runs as long as they are, or of `any_length`.
pub fn pattern_of(sample: &[u8], any_length: bool) -> Option<Literal> {
    let slot = |&key: &u8| b"Aa9".iter().copied().find(|&slot| kind(key) & kinds_of_slot(slot) != 0).unwrap_or(key);
    let slots: Vec<u8> = sample.iter().map(slot).collect();
    let mut pattern = Vec::new();
    for run in slots.chunk_by(|a, b| a == b) {
        if any_length && kinds_of_slot(run[0]) != 0 {
            pattern.extend([run[0], b'+']);
        } else {
            pattern.extend(run);
        }
    }
    Literal::new(str::from_utf8(&pattern).ok().filter(|_| !sample.contains(&b'+'))?)
}

impl Class {
    /// For the classes of this file.
    pub(super) fn end_at(self, keys: &[u8], start: usize) -> Option<usize> {
        match self {
            Self::IpAddress => ipv4_end(keys, start).or_else(|| ipv6_end(keys, start)),
            Self::Uuid => uuid_end(keys, start),
            Self::HexId => hex_id_end(keys, start),
            Self::NameSuffix => listed_end(NAME_SUFFIXES, keys, start, <[u8]>::eq),
            _ => legal_forms_end(keys, start),
        }
    }
}

/// What stands at `start`, as far as its keys pass `test`, and no further than `most`.
fn stretch(keys: &[u8], start: usize, most: usize, test: impl Fn(&u8) -> bool) -> &[u8] {
    &keys[start..start + keys[start..].iter().take(most).take_while(|key| test(key)).count()]
}

fn ipv4_end(keys: &[u8], start: usize) -> Option<usize> {
    let goes_before = start > 1 && keys[start - 1] == b'.' && keys[start - 2].is_ascii_digit();
    let dotted = stretch(keys, start, LONGEST_IPV6, |key| key.is_ascii_digit() || *key == b'.');
    let address = str::from_utf8(dotted).ok()?.trim_end_matches('.');
    (!goes_before && address.parse::<Ipv4Addr>().is_ok()).then_some(start + address.len())
}

fn ipv6_end(keys: &[u8], start: usize) -> Option<usize> {
    let grouped = stretch(keys, start, LONGEST_IPV6, |key| key.is_ascii_hexdigit() || b":.".contains(key));
    let address = str::from_utf8(grouped).ok()?.trim_end_matches('.');
    let has_digits = grouped.iter().any(u8::is_ascii_digit);
    (has_digits && address.parse::<Ipv6Addr>().is_ok()).then_some(start + address.len())
}

fn uuid_end(keys: &[u8], start: usize) -> Option<usize> {
    let length = UUID_GROUPS.iter().sum::<usize>() + UUID_GROUPS.len() - 1;
    let groups = stretch(keys, start, length, |key| key.is_ascii_hexdigit() || *key == b'-').split(|&key| key == b'-');
    groups.map(<[u8]>::len).eq(UUID_GROUPS).then_some(start + length)
}

fn hex_id_end(keys: &[u8], start: usize) -> Option<usize> {
    let word = &keys[start..run_end(keys, start, ALPHANUMERIC)];
    let is_id = match word {
        [b'0', b'x' | b'X', digits @ ..] => !digits.is_empty() && digits.iter().all(u8::is_ascii_hexdigit),
        _ => word.len() >= SHORTEST_HEX_ID && word.iter().all(u8::is_ascii_hexdigit),
    };
    (is_id && word.iter().any(u8::is_ascii_digit)).then_some(start + word.len())
}

/// One of the words between spaces, with any full stop after it. It never leads a text, or follows a joiner.
fn listed_end(list: &str, keys: &[u8], start: usize, same: fn(&[u8], &[u8]) -> bool) -> Option<usize> {
    if start == 0 || !b" ,".contains(&keys[start - 1]) {
        return None;
    }
    let word = stretch(keys, start, LONGEST_WORD, |key| kind(*key) & ALPHANUMERIC != 0 || b"./-'".contains(key));
    let undotted = word.strip_suffix(b".").unwrap_or(word);
    list.split(' ').any(|listed| same(listed.as_bytes(), undotted)).then_some(start + word.len())
}

/// Up to two in a row, as in "Co., Ltd.".
fn legal_forms_end(keys: &[u8], start: usize) -> Option<usize> {
    let form_end = |start| listed_end(LEGAL_FORMS, keys, start, <[u8]>::eq_ignore_ascii_case);
    let first = form_end(start)?;
    let gap = stretch(keys, first, ", ".len(), |key| b", ".contains(key));
    Some(form_end(first + gap.len()).unwrap_or(first))
}
