//! Keys and their values: in JSON, in a query string, or in text such as "size: 4; colour: red".
//!
//! A key is a quoted string, or a word at the start or after a space or a mark, that a colon or an equals sign follows.
//! Its value is a quoted string, a bracketed group, or the text up to the next delimiter or key.

use crate::text::vector::{KeySet, MOST_KEYS, append, masks};

/// These end any value that is not quoted or bracketed.
const DELIMITERS: &[u8] = b";|\n\r\t}";

/// Among these is every byte that could end a key or a value, or open or close a string or a group. None can be in a key.
const MARKS: [KeySet; 3] = [
    KeySet { ranges: [(b'\t', b'\r'), (b'"', b'\'')], single: b'=' },
    KeySet { ranges: [(b'[', b']'), (b'{', b'}')], single: b':' },
    KeySet::of(b';'),
];

pub struct Pair<'a> {
    pub key: &'a str,
    /// Without its quotes, and still escaped.
    pub value: &'a str,
    is_quoted: bool,
    /// The brackets around it.
    depth: usize,
}

/// All that comes before the first mark.
#[inline(always)]
fn unmarked(text: &str) -> &str {
    for (index, chunk) in text.as_bytes().chunks(MOST_KEYS).enumerate() {
        let marks = masks(chunk, &MARKS).iter().fold(0, |all, mask| all | mask);
        if marks != 0 {
            return &text[..index * MOST_KEYS + marks.trailing_zeros() as usize];
        }
    }
    text
}

fn is_in_key(character: char) -> bool {
    matches!(character, 'a'..='z' | '_' | '-' | '.') || character.is_alphanumeric()
}

/// Of a text without marks, only the last word can be a key. This is the rest, which need not be read.
#[inline(always)]
fn keyless(unmarked: &str) -> &str {
    unmarked.trim_end_matches(' ').trim_end_matches(is_in_key)
}

/// The bytes of the quoted string at the start of `text`, with its quotes.
fn quoted_length(text: &str) -> Option<usize> {
    let quote = text.bytes().next().filter(|byte| b"\"'".contains(byte))?;
    let mut bytes = text.bytes().enumerate().skip(1);
    while let Some((at, byte)) = bytes.next() {
        if byte == b'\\' {
            bytes.next();
        } else if byte == quote {
            return Some(at + 1);
        }
    }
    None
}

/// The key at the start of `text`, and what follows its colon or equals sign.
#[inline(always)]
fn key_at(text: &str) -> Option<(&str, &str)> {
    /// A longer one is not looked for, so that a text is read in linear time.
    const LONGEST_KEY: usize = 64;
    let head = &text[..text.floor_char_boundary(LONGEST_KEY)];
    let (key, length) = match quoted_length(head) {
        Some(length) => (&head[1..length - 1], length),
        None if head.starts_with(|c: char| c.is_alphabetic() || c == '_') => {
            let length = head.find(|c: char| !is_in_key(c))?;
            (&head[..length], length)
        }
        None => return None,
    };
    let after = text[length..]
        .trim_start_matches(|c| c == ' ' || length > key.len() && "\t\r\n".contains(c))
        .strip_prefix([':', '='])?;
    (!after.starts_with("//")).then_some((key, after))
}

fn bracketed_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    let mut at = 0;
    loop {
        match text.as_bytes().get(at)? {
            b'"' => at += quoted_length(&text[at..])? - 1,
            b'{' | b'[' => depth += 1,
            b'}' | b']' if depth == 1 => return Some(at + 1),
            b'}' | b']' => depth -= 1,
            _ => {}
        }
        at += 1;
    }
}

/// A comma or an ampersand ends a value only before another key, since values hold them too.
fn bare_length(text: &str, in_address: bool) -> usize {
    let unmarked = unmarked(text);
    if text.as_bytes().get(unmarked.len()).is_none_or(|mark| DELIMITERS.contains(mark)) {
        return unmarked.len();
    }
    let ends = |&at: &usize| match text.as_bytes()[at] {
        b'#' | b'&' if in_address => true,
        b' ' => key_at(&text[at + 1..]).is_some(),
        b',' | b'&' => key_at(text[at + 1..].strip_prefix(' ').unwrap_or(&text[at + 1..])).is_some(),
        byte => DELIMITERS.contains(&byte),
    };
    let earliest = keyless(unmarked).trim_end_matches([' ', ',']).len();
    (earliest..text.len()).find(ends).unwrap_or(text.len())
}

/// What follows the "?" of an address, or all of a text that is just pairs with "&" between them.
#[inline(always)]
fn query_of(text: &str) -> Option<&str> {
    let at = memchr::memchr2(b'?', b'&', text.as_bytes()).filter(|_| !text.contains(' '))?;
    let head = &text[..at];
    match text.as_bytes()[at] {
        // Inside a value, it begins no query of this text's.
        _ if head.contains(['{', '"', '\'', ';', '|']) => None,
        b'?' if !head.contains('=') || head.contains("://") && !head[..head.find("://")?].contains('=') => {
            Some(&text[at + 1..])
        }
        b'&' if text.contains('?') && !head.contains('=') => text.split_once('?').map(|(_, query)| query),
        b'&' if !text.contains([';', '|'])
            && key_at(text).is_some_and(|(key, _)| text[key.len()..].starts_with('=')) =>
        {
            Some(text)
        }
        _ => None,
    }
}

/// In the order of the text, with those inside brackets.
pub fn pairs(text: &str) -> impl Iterator<Item = Pair<'_>> {
    /// Deeper pairs are not looked at, so that a text is read in linear time.
    const DEEPEST: usize = 16;
    let query = query_of(text);
    let (in_address, mut rest) = (query.is_some(), query.unwrap_or(text));
    let mut depth = 0usize;
    std::iter::from_fn(move || {
        rest = &rest[keyless(unmarked(rest)).len()..];
        loop {
            if let Some((key, after)) = key_at(rest).filter(|_| depth <= DEEPEST) {
                // In JSON, a value may stand on the next line.
                let (value, is_quoted, later) =
                    value_at(if depth > 0 { after.trim_start() } else { after }, in_address)?;
                rest = later;
                return Some(Pair { key, value, is_quoted, depth });
            }
            let first = rest.chars().next()?;
            let length = match first {
                '"' => quoted_length(rest)?,
                _ if first.is_alphanumeric() => rest.find(|c: char| !c.is_alphanumeric())?,
                _ => first.len_utf8(),
            };
            depth = (depth + usize::from("{[".contains(first))).saturating_sub("}]".contains(first).into());
            rest = &rest[length..];
        }
    })
}

/// The value at the start of `text`, whether it is quoted, and where the search for keys goes on.
#[inline(always)]
fn value_at(text: &str, in_address: bool) -> Option<(&str, bool, &str)> {
    let trimmed = text.trim_start_matches(' ');
    if let Some(length) = quoted_length(trimmed) {
        return Some((&trimmed[1..length - 1], true, &trimmed[length..]));
    }
    if trimmed.starts_with(['{', '[']) {
        return Some((&trimmed[..bracketed_length(trimmed)?], false, trimmed));
    }
    let (value, later) = text.split_at(bare_length(text, in_address));
    Some((value.trim().trim_end_matches(',').trim_end(), false, later))
}

/// Writes the value of the outermost pair with this key, in any case. `None` if there is none, or it is JSON's null.
pub fn value_of(text: &str, key: &str, out: &mut String) -> Option<()> {
    let mut found = pairs(text).filter(|pair| pair.key.eq_ignore_ascii_case(key));
    let mut pair = found.next()?;
    if pair.depth > 0 {
        pair = found.fold(pair, |outer, other| if other.depth < outer.depth { other } else { outer });
    }
    if pair.is_quoted && pair.depth > 0 {
        return unescape(pair.value, out);
    }
    (pair.depth == 0 || pair.value != "null").then(|| append(out, pair.value))
}

fn unescape(mut text: &str, out: &mut String) -> Option<()> {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    const ESCAPE_BYTES: usize = "\\u0000".len();
    while let Some(at) = text.find('\\') {
        out.push_str(&text[..at]);
        text = &text[at..];
        let (character, length) = match text[1..].chars().next()? {
            'n' => ('\n', 2),
            't' => ('\t', 2),
            'r' => ('\r', 2),
            'b' => ('\u{8}', 2),
            'f' => ('\u{c}', 2),
            'u' => {
                let units = [unit(text)?, unit(&text[ESCAPE_BYTES..]).unwrap_or(0)];
                let character = char::decode_utf16(units).next()?.ok()?;
                (character, ESCAPE_BYTES * character.len_utf16())
            }
            other => (other, 1 + other.len_utf8()),
        };
        out.push(character);
        text = &text[length..];
    }
    out.push_str(text);
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_key_starts_in_what_is_skipped() {
        let mut rng = fastrand::Rng::with_seed(1);
        let alphabet: Vec<char> = "abé1_-.  ,,:=;\"'{]&/".chars().collect();
        for _ in 0..20_000 {
            let text: String = (0..12).map(|_| alphabet[rng.usize(..alphabet.len())]).collect();
            for (at, _) in keyless(unmarked(&text)).char_indices() {
                assert!(key_at(&text[at..]).is_none(), "{text:?} at {at}");
            }
        }
    }

    #[test]
    fn a_value_ends_at_a_delimiter_or_the_next_key() {
        let found: Vec<_> = pairs("at noon, tide = low, rising, wind: 4|x 'sea state'=calm \"a;b\"=2; end")
            .map(|pair| (pair.key, pair.value))
            .collect();
        assert_eq!(found, [("tide", "low, rising"), ("wind", "4"), ("sea state", "calm"), ("a;b", "2")]);
    }
}
