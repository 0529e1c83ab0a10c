//! Natural order: as text, but with each run of digits as its number, so that "R9" comes before "R10".

use std::cmp::Ordering;

/// Texts that differ only in leading zeros are ordered as plain text.
pub fn compare(a: &str, b: &str) -> Ordering {
    runs(a).cmp(runs(b)).then(a.cmp(b))
}

/// A number is known by its count of digits and then by those, and comes before any other text.
fn runs(text: &str) -> impl Iterator<Item = (usize, &[u8])> {
    text.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(|run| {
        let digits = &run[run.iter().take_while(|&&byte| byte == b'0').count()..];
        if run[0].is_ascii_digit() { (digits.len(), digits) } else { (usize::MAX, run) }
    })
}
