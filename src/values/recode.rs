//! Encodings of text for the web, and the cases of identifiers.

use base64::Engine;
use base64::engine::general_purpose::{STANDARD, STANDARD_NO_PAD, URL_SAFE_NO_PAD};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::text::keys::{ALPHANUMERIC, DIGIT, LOWER, Text, UPPER, follows, is};

/// All but what RFC 3986 calls unreserved.
const COMPONENT: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');
/// What RFC 3986 calls reserved. It gives an address its structure.
const RESERVED: &str = ":/?#[]@!$&'()*+,;=";

#[derive(Clone, Copy, PartialEq)]
pub enum Flavour {
    Component,
    /// A space is a plus.
    Form,
    WholeUrl,
}

pub fn percent_encode(text: &str, flavour: Flavour, out: &mut String) {
    for c in text.chars() {
        match flavour {
            Flavour::Form if c == ' ' => out.push('+'),
            Flavour::WholeUrl if RESERVED.contains(c) => out.push(c),
            _ => out.extend(utf8_percent_encode(c.encode_utf8(&mut [0; 4]), COMPONENT)),
        }
    }
}

/// `None` if the bytes are not UTF-8.
pub fn percent_decode(text: &str, flavour: Flavour, out: &mut String) -> Option<()> {
    for (index, part) in text.split(|c| c == '+' && flavour == Flavour::Form).enumerate() {
        if index > 0 {
            out.push(' ');
        }
        let mut pending = [0; 4];
        let mut length = 0;
        for byte in percent_decode_str(part) {
            *pending.get_mut(length)? = byte;
            length += 1;
            if let Ok(character) = str::from_utf8(&pending[..length]) {
                out.push_str(character);
                length = 0;
            }
        }
        if length > 0 {
            return None;
        }
    }
    Some(())
}

pub fn base64_encode(text: &str, out: &mut String) {
    STANDARD.encode_string(text, out);
}

/// In either alphabet, padded or not. `None` unless it gives UTF-8.
pub fn base64_decode(text: &str, out: &mut String) -> Option<()> {
    let bare = text.trim().trim_end_matches('=');
    let bytes = STANDARD_NO_PAD.decode(bare).or_else(|_| URL_SAFE_NO_PAD.decode(bare)).ok()?;
    out.push_str(str::from_utf8(&bytes).ok()?);
    Some(())
}

/// The escapes of a JSON string. `None` if it has any other.
pub fn unescape(text: &str, out: &mut String) -> Option<()> {
    let mut quoted = String::from('"');
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        match character {
            '\\' => quoted.extend([character, characters.next()?]),
            '"' | ..' ' => quoted.push_str(&format!("\\u{:04x}", u32::from(character))),
            _ => quoted.push(character),
        }
    }
    quoted.push('"');
    out.push_str(&serde_json::from_str::<String>(&quoted).ok()?);
    Some(())
}

pub fn html_escape(text: &str, out: &mut String) {
    html_escape::encode_double_quoted_attribute_to_string(text, out);
}

pub fn html_unescape(text: &str, out: &mut String) {
    /// What browsers take the numbers from 128 to 159 for, as Windows-1252 has them.
    const WINDOWS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let windows = |entity: &str| {
        let (number, rest) = entity.strip_prefix("&#")?.split_once(';')?;
        let code = number
            .strip_prefix(['x', 'X'])
            .map_or_else(|| number.parse(), |hex| usize::from_str_radix(hex, 16))
            .ok()?;
        Some((WINDOWS.chars().nth(code.checked_sub(128)?)?, entity.len() - rest.len()))
    };
    /// As long as "&#x0092;".
    const LONGEST: usize = 8;
    let mut done = 0;
    for (at, _) in text.match_indices("&#") {
        if let Some((character, length)) = windows(&text[at..text.floor_char_boundary(at + LONGEST)]) {
            html_escape::decode_html_entities_to_string(&text[done..at], out);
            out.push(character);
            done = at + length;
        }
    }
    html_escape::decode_html_entities_to_string(&text[done..], out);
}

/// A "<" that begins no tag, as in "a < b", stays.
pub fn strip_tags(mut text: &str, out: &mut String) {
    while let Some(open) = text.find('<') {
        out.push_str(&text[..open]);
        text = &text[open..];
        if !text[1..].starts_with(|c: char| c.is_ascii_alphabetic() || "/!?".contains(c)) {
            out.push('<');
            text = &text[1..];
            continue;
        }
        let Some(length) = tag_length(text) else { break };
        text = &text[length..];
    }
    out.push_str(text);
}

/// A ">" in a comment or in a quoted value does not end the tag.
fn tag_length(text: &str) -> Option<usize> {
    if text.starts_with("<!--") {
        return text.find("-->").map(|end| end + "-->".len());
    }
    // What a script or a style holds is no text.
    let is_named = |tag: &str, name: &str| tag.get(..name.len()).is_some_and(|head| head.eq_ignore_ascii_case(name));
    if let Some(name) = ["script", "style"].into_iter().find(|name| is_named(&text[1..], name)) {
        let (close, _) = text.match_indices("</").find(|(at, _)| is_named(&text[at + 2..], name))?;
        return text[close..].find('>').map(|end| close + end + 1);
    }
    let mut quote = None;
    for (at, c) in text.char_indices() {
        match (quote, c) {
            (None, '>') => return Some(at + 1),
            (None, '"' | '\'') if text[..at].trim_end().ends_with('=') => quote = Some(c),
            (Some(open), _) if open == c => quote = None,
            _ => {}
        }
    }
    None
}

/// The words of a phrase, or with `humps` also those of an identifier such as "parseXMLFile". An apostrophe does not
/// end a word.
pub fn words<'a>(text: &'a Text, humps: bool) -> impl Iterator<Item = std::ops::Range<usize>> + 'a {
    let keys = text.keys;
    let is_hump = move |at: usize| {
        is(keys, at, UPPER) && (follows(keys, at, LOWER | DIGIT) || follows(keys, at, UPPER) && is(keys, at + 1, LOWER))
    };
    let goes_on = move |at: usize| match keys.get(at) {
        Some(b'\'') => is(keys, at + 1, ALPHANUMERIC),
        _ => is(keys, at, ALPHANUMERIC) && !(humps && is_hump(at)),
    };
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = (end..keys.len()).find(|&at| is(keys, at, ALPHANUMERIC))?;
        end = (start + 1..).find(|&at| !goes_on(at))?;
        Some(start..end)
    })
}
