//! The languages that the outputs' dates could be written in.

use std::borrow::Cow;

use crate::bounds;
use crate::deduce::sheet::Sheet;
use crate::lang::{Clean, Expr, Language};
use crate::text::keys::Keys;
use crate::text::locale::{ERAS, Languages, meanings, words};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Dialect {
    pub language: Language,
    /// Whether its names are written without their accents.
    unaccented: bool,
}

impl Dialect {
    pub const ENGLISH: Self = Self { language: Language::English, unaccented: false };

    pub fn spelled(self, text: &str) -> Cow<'_, str> {
        if !self.unaccented {
            return text.into();
        }
        let mut plain = String::new();
        Clean::StripAccents.write(&Keys::default().analyse(text), &mut plain);
        plain.into()
    }

    pub fn finish(self, date: Expr) -> Expr {
        if self.unaccented { date.cleaned(Clean::StripAccents) } else { date }
    }
}

/// English, and the languages that know the most words of the examples' outputs if they know more than English does.
pub fn of_outputs(sheet: &Sheet) -> Vec<Dialect> {
    let mut counts = [0; u64::BITS as usize];
    let mut scratch = String::new();
    let outputs = || {
        sheet.examples.iter().map(|row| sheet.problem.outputs[row]).filter(|text| text.len() <= bounds::MEASURED_BYTES)
    };
    for output in outputs() {
        for (_, word) in words(output) {
            let known = meanings(word, &mut scratch).iter();
            for language in known.fold(Languages::default(), |set, entry| set.with(Languages::only(entry.0))).iter() {
                counts[language as usize] += 1;
            }
        }
        for language in Languages::ALL.iter().filter(|language| language.counts_months() && !output.is_ascii()) {
            let has_era = language == Language::Japanese && ERAS.iter().any(|era| output.contains(era.name));
            counts[language as usize] +=
                usize::from(has_era || language.names().weekdays.iter().any(|name| output.contains(name)));
        }
    }
    let most = counts.into_iter().max().unwrap_or(0);
    let best = Languages::ALL.iter().filter(|&language| counts[language as usize] == most && most > 0);
    // Where English will do, as for "April", another language needs a second example to tell it from a misspelling.
    let is_wanted =
        |&language: &Language| language != Language::English && (counts[0] < most || sheet.examples.len() > 1);
    let mut dialects = vec![Dialect::ENGLISH];
    for language in best.filter(is_wanted).take(bounds::LANGUAGES) {
        dialects.push(Dialect { language, unaccented: false });
        if outputs().all(str::is_ascii) {
            dialects.push(Dialect { language, unaccented: true });
        }
    }
    dialects
}
