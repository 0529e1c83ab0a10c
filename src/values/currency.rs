//! The marks of a currency beside a number. They can stand between it and its sign.

use crate::text::keys::{ALPHANUMERIC, CURRENCY_KEY, LETTER, SPACE, UPPER, follows, is, kind, run_end, run_start};

/// The ISO 4217 codes of the most traded currencies, and the marks that are letters.
const CODES: &str = "USD EUR JPY GBP CNY RMB AUD CAD CHF HKD SGD SEK KRW NOK NZD INR MXN TWD ZAR BRL DKK PLN THB ILS IDR CZK \
    AED TRY HUF CLP SAR PHP MYR COP RUB RON PEN BGN ARS UAH EGP NGN KES PKR VND ISK RSD QAR KWD MAD BDT LKR \
    kr Kr Fr SFr Rs Rp RM Ft lei";

fn is_symbol(key: &u8) -> bool {
    *key == b'$' || *key == CURRENCY_KEY
}

fn is_code(word: &[u8]) -> bool {
    (2..=3).contains(&word.len()) && CODES.split(' ').any(|code| code.as_bytes() == word)
}

/// Where the mark at the end of `before` starts: "$", "R$ ", "CHF " or "kr. ". Its length if there is none.
///
/// Any number of spaces may pad it, as they do in an accounting format.
#[inline]
pub fn start_before(before: &[u8]) -> usize {
    let text = &before[..run_start(before, before.len(), SPACE)];
    if text.last().is_some_and(is_symbol) {
        let letters = run_start(text, text.len() - 1, LETTER);
        // The letters of "US$" count only after a sign or a bracket, since any word can come before a "$".
        let is_prefix = text.len() - 1 - letters <= 3 && letters > 0 && b"-(".contains(&text[letters - 1]);
        return if is_prefix { letters } else { text.len() - 1 };
    }
    let is_spaced = text.len() < before.len();
    let text = text.strip_suffix(b".").unwrap_or(text);
    let start = run_start(text, text.len(), LETTER);
    // A code matters only for a sign or a bracket beside it, so most words are never looked up.
    let may_matter = start == 0 || b"-( ".contains(&text[start - 1]);
    let is_signed = start > 0 && b"-(".contains(&text[start - 1]) && !follows(text, start - 1, ALPHANUMERIC);
    let is_unknown_code = is_signed && is_short_code(&text[start..], is_spaced, text[start - 1] == b'(');
    if is_unknown_code || may_matter && !follows(text, start, ALPHANUMERIC) && is_code(&text[start..]) {
        start
    } else {
        before.len()
    }
}

/// Whether a word between a sign and its digits is a currency, known here or not, as in "-R15" and "-TZS 5". With a space
/// after it, it must not look like the item of a list or a remark, as in "-Box 5" and "(UK 5)".
fn is_short_code(word: &[u8], is_spaced: bool, is_bracketed: bool) -> bool {
    let capitals = word.iter().filter(|&&key| kind(key) & UPPER != 0).count();
    match word.len() {
        0 | 4.. => false,
        _ if !word.is_ascii() => true,
        _ if !is_spaced => is(word, 0, UPPER),
        length => capitals >= length.min(2) && (length == 3 || !is_bracketed),
    }
}

/// The length of the mark or the percent sign at the start of `after`, with a space before it.
pub fn length_after(after: &[u8]) -> usize {
    let at = usize::from(after.first() == Some(&b' '));
    let end = run_end(after, at, LETTER);
    match after.get(at) {
        Some(key) if is_symbol(key) || *key == b'%' && at == 0 => at + 1,
        // The dot of "kr." is taken only before a sign or a bracket, since it may as well end a sentence.
        _ if is_code(&after[at..end]) => end + usize::from(matches!(after[end..], [b'.', b')' | b'-', ..])),
        _ if end - at <= 3 && after.get(end).is_some_and(is_symbol) => end + 1,
        _ => 0,
    }
}
