//! Operators that lay out a text's characters anew.

use super::ast::{Masked, Side};
use crate::text::keys::{ALPHANUMERIC, Text, is};
use crate::text::script::zero_of;

pub fn pad(text: &Text, side: Side, width: usize, filler: char, out: &mut String) {
    out.extend((side == Side::Right).then_some(text.text));
    out.extend(std::iter::repeat_n(filler, width.saturating_sub(text.len())));
    out.extend((side == Side::Left).then_some(text.text));
}

/// `None` for groups of nothing, and once `out` is longer than `most` bytes.
pub fn group(text: &Text, side: Side, size: usize, separator: &str, most: usize, out: &mut String) -> Option<()> {
    let odd = text.len().checked_rem(size)?;
    let first = if side == Side::Left || odd == 0 { size } else { odd };
    let mut start = 0;
    for end in (first..text.len()).step_by(size) {
        out.extend([text.slice(start..end), separator]);
        start = end;
        if out.len() > most {
            break;
        }
    }
    out.push_str(text.slice(start..text.len()));
    Some(())
}

impl Masked {
    pub fn counts(self, keys: &[u8], at: usize) -> bool {
        self == Self::Everything || is(keys, at, ALPHANUMERIC)
    }
}

pub fn mask(text: &Text, masked: Masked, [first, last]: [usize; 2], cover: char, out: &mut String) {
    let counted = (0..text.len()).filter(|&at| masked.counts(text.keys, at)).count();
    let hidden = first..counted.saturating_sub(last);
    let mut index = 0;
    for at in 0..text.len() {
        let counts = masked.counts(text.keys, at);
        if counts && hidden.contains(&index) {
            out.push(cover);
        } else {
            out.push_str(text.cluster(at));
        }
        index += usize::from(counts);
    }
}

pub fn shorten(text: &Text, limit: usize, kept: usize, ending: &str, out: &mut String) {
    if text.len() <= limit {
        out.push_str(text.text);
    } else {
        out.extend([text.slice(0..kept.min(text.len())), ending]);
    }
}

/// `None` if `zero` is none.
pub fn script(text: &str, zero: char, out: &mut String) -> Option<()> {
    zero_of(zero).filter(|&own| own == zero)?;
    for c in text.chars() {
        out.push(match (zero_of(c), c) {
            (Some(own), _) => char::from_u32(u32::from(zero) + (u32::from(c) - u32::from(own)))?,
            (None, '٫') if zero == '0' => '.',
            (None, '٬') if zero == '0' => ',',
            (None, _) => c,
        });
    }
    Some(())
}
