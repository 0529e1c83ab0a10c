//! `Expand`: the ranges in a text, such as "3-5" or "J20-J23", written out.

use std::fmt::Write;

use crate::lang::ast::Expansion;
use crate::lang::leaf::{Parameter, TextLeaf};
use crate::lang::words::mark;
use crate::text::keys::{ALPHANUMERIC, LETTER, SPACE, Text, digits_end, is, run_end};

/// The members of all the ranges of one text. With more, it has no value.
const MOST_MEMBERS: u64 = 1000;
const LONGEST_MEMBER: usize = 24;
const LINKS: [&[u8]; 4] = [b"..", b"-", b"~", b"to"];

/// Letters and a number, as in "J20". There need be no letters.
struct Member<'a> {
    letters: &'a str,
    digits: &'a str,
    end: usize,
}

fn member_at<'a>(text: &Text<'a>, start: usize) -> Option<Member<'a>> {
    let middle = run_end(text.keys, start, LETTER);
    let end = digits_end(text.keys, middle);
    let is_whole = end > middle && end - start <= LONGEST_MEMBER && !is(text.keys, end, ALPHANUMERIC);
    is_whole.then(|| Member { letters: text.slice(start..middle), digits: text.slice(middle..end), end })
}

/// The member that a link after `at` leads to.
fn linked<'a>(text: &Text<'a>, at: usize) -> Option<Member<'a>> {
    let start = run_end(text.keys, at, SPACE);
    let link = LINKS.iter().find(|link| text.keys[start..].starts_with(link))?;
    member_at(text, run_end(text.keys, start + link.len(), SPACE))
}

fn range_at<'a>(text: &Text<'a>, start: usize) -> Option<(Member<'a>, Member<'a>)> {
    let first = member_at(text, start)?;
    let last = linked(text, first.end)?;
    Some((first, last))
}

impl TextLeaf for Expansion<'_> {
    fn write(&self, text: &Text, out: &mut String) -> Option<()> {
        let (mut at, mut members) = (0, 0);
        while at < text.len() {
            let start = run_end(text.keys, at, !ALPHANUMERIC);
            let Some((first, last)) = range_at(text, start) else {
                let end = run_end(text.keys, start, ALPHANUMERIC);
                out.push_str(text.slice(at..end));
                at = end;
                continue;
            };
            let (low, high): (u64, u64) = (first.digits.parse().ok()?, last.digits.parse().ok()?);
            members = high.checked_sub(low)?.checked_add(members + 1).filter(|&members| members <= MOST_MEMBERS)?;
            // A third part, as in a date, or other letters at the far end, show that this is no range.
            if linked(text, last.end).is_some() || !["", first.letters].contains(&last.letters) {
                return None;
            }
            out.push_str(text.slice(at..start));
            for number in low..=high {
                let between = if number == low { "" } else { self.between };
                write!(out, "{between}{}{number:0width$}", first.letters, width = first.digits.len()).ok()?;
            }
            at = last.end;
        }
        Some(())
    }

    fn words(&self, source: &str) -> String {
        format!("{source} with its ranges written out, joined by {}", mark(self.between))
    }

    fn facts(&self) -> Vec<Parameter<'_>> {
        vec![Parameter::Separator(self.between)]
    }

    fn extra_work(&self) -> usize {
        self.between.len()
    }
}
