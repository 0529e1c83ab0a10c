//! `Reword`: a text with some of its words replaced or dropped, as "Street" is by "St".

use crate::lang::ast::{PHRASE_WORDS, Rewording};
use crate::lang::leaf::{Parameter, TextLeaf};
use crate::lang::words::{listed, quoted};
use crate::text::keys::{ALPHANUMERIC, Text, is, run_end};

impl Rewording<'_> {
    /// The end of the longest phrase at `start` that the table has, with its full stop or without, and its entry.
    fn phrase_at(&self, text: &Text, start: usize) -> Option<(usize, &str)> {
        let (mut end, mut longest) = (start, None);
        for _ in 0..PHRASE_WORDS {
            end = run_end(text.keys, run_end(text.keys, end, !ALPHANUMERIC), ALPHANUMERIC);
            for end in end..=end + usize::from(text.keys.get(end) == Some(&b'.')) {
                longest = self.table.get(text.slice(start..end)).map(|entry| (end, entry.as_str())).or(longest);
            }
        }
        longest
    }
}

impl TextLeaf for Rewording<'_> {
    fn write(&self, text: &Text, out: &mut String) -> Option<()> {
        let (first, mut at) = (out.len(), 0);
        while at < text.len() {
            let start = run_end(text.keys, at, !ALPHANUMERIC);
            out.push_str(text.slice(at..start));
            let word_end = run_end(text.keys, start, ALPHANUMERIC);
            let phrase = is(text.keys, start, ALPHANUMERIC).then(|| self.phrase_at(text, start)).flatten();
            let (end, written) = phrase.unwrap_or((word_end, text.slice(start..word_end)));
            out.push_str(written);
            at = end;
            // A dropped word takes the space before it along, or if it leads, the one after.
            if phrase.is_some() && written.is_empty() {
                if out[first..].ends_with(' ') {
                    out.pop();
                } else if text.keys.get(at) == Some(&b' ') {
                    at += 1;
                }
            }
        }
        Some(())
    }

    fn words(&self, source: &str) -> String {
        let change = |(word, entry): (&String, &String)| match entry.as_str() {
            "" => format!("{} dropped", quoted(word)),
            _ => format!("{} as {}", quoted(word), quoted(entry)),
        };
        format!("{source} with {}", listed(self.table.iter().map(change)))
    }

    fn facts(&self) -> Vec<Parameter<'_>> {
        vec![Parameter::Entries(self.table.len())]
    }

    /// At most, every other byte is a word that becomes the longest entry.
    fn extra_work(&self) -> usize {
        self.table.values().map(String::len).max().unwrap_or(0)
    }
}
