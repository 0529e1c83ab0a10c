//! The names of months and weekdays in other languages, from the GNU C Library's locale data.
//!
//! A word is looked up without its case and accents, so "AOUT" is French for August. So are the first three to five
//! letters of a month's name, if no other month of that language begins so.

use once_cell::sync::Lazy;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use strum::VariantArray;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

macro_rules! languages {
    ($($name:ident $locale:ident,)*) => {
        /// The commonest come first. These names are part of the saved text form.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, VariantArray)]
        pub enum Language { $($name),* }

        impl Language {
            pub fn names(self) -> Names {
                match self {
                    $(Self::$name => {
                        use pure_rust_locales::$locale::LC_TIME::*;
                        Names {
                            months: ALT_MON.unwrap_or(MON),
                            genitives: MON,
                            short_months: AB_ALT_MON.unwrap_or(ABMON),
                            short_genitives: ABMON,
                            weekdays: DAY,
                            short_weekdays: ABDAY,
                        }
                    })*
                }
            }
        }
    };
}

languages! {
    English en_US, Spanish es_ES, French fr_FR, German de_DE, Portuguese pt_BR, Italian it_IT, Dutch nl_NL,
    Russian ru_RU, Polish pl_PL, Turkish tr_TR, Indonesian id_ID, Swedish sv_SE, Danish da_DK, Norwegian nb_NO,
    Finnish fi_FI, Czech cs_CZ, Slovak sk_SK, Hungarian hu_HU, Romanian ro_RO, Greek el_GR, Ukrainian uk_UA,
    Bulgarian bg_BG, Croatian hr_HR, Serbian sr_RS, Slovenian sl_SI, Lithuanian lt_LT, Latvian lv_LV, Estonian et_EE,
    Catalan ca_ES, Icelandic is_IS, Austrian de_AT, Malay ms_MY, Filipino fil_PH, Afrikaans af_ZA, Swahili sw_KE,
    Hebrew he_IL, Arabic ar_EG, Hindi hi_IN, Japanese ja_JP, Chinese zh_CN, Korean ko_KR,
}

/// Months from January, and weekdays from Sunday. A genitive is the form that stands beside a day's number.
pub struct Names {
    pub months: &'static [&'static str],
    pub genitives: &'static [&'static str],
    pub short_months: &'static [&'static str],
    pub short_genitives: &'static [&'static str],
    pub weekdays: &'static [&'static str],
    pub short_weekdays: &'static [&'static str],
}

impl Language {
    /// Whether its months are numbers, and its words have no spaces between them.
    pub fn counts_months(self) -> bool {
        matches!(self, Self::Japanese | Self::Chinese | Self::Korean)
    }

    /// What its genitives have beyond the locale data's.
    pub fn genitive_ending(self) -> &'static str {
        if self == Self::Finnish { "ta" } else { "" }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Languages(u64);

impl Languages {
    pub const ALL: Self = Self(u64::MAX);

    pub fn only(language: Language) -> Self {
        Self(1 << language as u8)
    }

    pub fn contains(self, language: Language) -> bool {
        self.0 & Self::only(language).0 != 0
    }

    pub fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Those in both. Where there are none, one of the two is noise, and the first that says anything is kept.
    pub fn narrowed(self, other: Self) -> Self {
        [self.0 & other.0, self.0, other.0].into_iter().find(|&set| set != 0).map_or(self, Self)
    }

    pub fn iter(self) -> impl Iterator<Item = Language> {
        Language::VARIANTS.iter().copied().filter(move |&language| self.contains(language))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// From 0.
    Month(usize),
    /// From 0 for Sunday.
    Weekday(usize),
}

/// No name has more bytes.
const LONGEST: usize = 40;
const PREFIX_LENGTHS: std::ops::RangeInclusive<usize> = 3..=5;
/// Usual spellings that the locale data lacks, most of them from the Unicode CLDR. Those of each month in turn have a space
/// after them.
const FURTHER_MONTHS: [(Language, &str); 4] = [
    (Language::German, "  mrz"),
    (Language::Spanish, "        setiembre|set"),
    (Language::Slovak, "januára februára marca apríla mája júna júla augusta septembra októbra novembra decembra"),
    (Language::Hindi, " फ़रवरी|फरवरी|फ़र|फर     जुल  सितंबर|सित अक्टूबर|अक्तूबर|अक्टू|अक्तू नवंबर|नव दिसंबर|दिस"),
];

type Dictionary = FxHashMap<String, Vec<(Language, Meaning)>>;

static DICTIONARY: Lazy<Dictionary> = Lazy::new(|| {
    let mut dictionary = Dictionary::default();
    for &language in Language::VARIANTS {
        for (word, meaning) in entries(language) {
            let meanings = dictionary.entry(word).or_default();
            if !meanings.contains(&(language, meaning)) {
                meanings.push((language, meaning));
            }
        }
    }
    dictionary
});

fn entries(language: Language) -> Vec<(String, Meaning)> {
    // Of "de gener", the last word counts.
    let key = |name: &str| {
        let mut folded = String::new();
        fold(words(name).last().map_or("", |(_, word)| word), &mut folded);
        folded
    };
    let names = language.names();
    let mut entries = Vec::new();
    for weekdays in [names.weekdays, names.short_weekdays] {
        entries.extend(weekdays.iter().enumerate().map(|(day, name)| (key(name), Meaning::Weekday(day))));
    }
    let full: Vec<String> = names.months.iter().map(|name| key(name)).collect();
    for (month, name) in full.iter().enumerate().filter(|_| !language.counts_months()) {
        let mut forms = vec![name.clone(), key(names.genitives[month]) + language.genitive_ending()];
        forms.extend([names.short_months[month], names.short_genitives[month]].map(key));
        let prefixes = PREFIX_LENGTHS.map(|length| name.chars().take(length).collect::<String>());
        forms.extend(prefixes.filter(|prefix| full.iter().filter(|other| other.starts_with(prefix)).count() == 1));
        entries.extend(forms.into_iter().map(|form| (form, Meaning::Month(month))));
    }
    for (_, months) in FURTHER_MONTHS.into_iter().filter(|entry| entry.0 == language) {
        for (month, forms) in months.split(' ').enumerate() {
            entries.extend(
                forms.split('|').filter(|form| !form.is_empty()).map(|form| (key(form), Meaning::Month(month))),
            );
        }
    }
    // Hebrew writes "in" as one word with the month.
    if language == Language::Hebrew {
        let months = entries.iter().filter(|(_, meaning)| matches!(meaning, Meaning::Month(_)));
        entries.extend(months.map(|(form, meaning)| (format!("ב{form}"), *meaning)).collect::<Vec<_>>());
    }
    entries
}

fn fold(word: &str, out: &mut String) {
    if word.is_ascii() {
        return out.extend(word.chars().map(|c| c.to_ascii_lowercase()));
    }
    for c in word.nfd().filter(|c| !('\u{300}'..='\u{36f}').contains(c)).flat_map(char::to_lowercase) {
        out.push(match c {
            'ı' => 'i',
            'ł' => 'l',
            'ø' => 'o',
            'ς' => 'σ',
            other => other,
        });
    }
}

/// The runs of letters, each with its byte offset.
pub fn words(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_letter = |c: char| c.is_alphabetic() || !c.is_ascii() && is_combining_mark(c);
    let mut from = 0;
    std::iter::from_fn(move || {
        let start = from + text[from..].find(is_letter)?;
        from = text[start..].find(|c| !is_letter(c)).map_or(text.len(), |length| start + length);
        Some((start, &text[start..from]))
    })
}

/// What `word` means in each language that has it. The end of `scratch` is used, and left as it was.
pub fn meanings(word: &str, scratch: &mut String) -> &'static [(Language, Meaning)] {
    if word.len() > LONGEST {
        return &[];
    }
    let start = scratch.len();
    fold(word, scratch);
    let found = DICTIONARY.get(&scratch[start..]);
    scratch.truncate(start);
    found.map_or(&[], Vec::as_slice)
}

pub struct Era {
    pub name: &'static str,
    pub letter: char,
    /// A year, a month and a day.
    pub first: (i32, u32, u32),
}

/// Japan's eras since 1868, the latest first.
pub static ERAS: Lazy<Vec<Era>> = Lazy::new(|| {
    let mut eras = Vec::new();
    // An entry reads "+:1:2019/05/01:2019/12/31:令和:…": the era's year 1 began on that day.
    let entries = pure_rust_locales::ja_JP::LC_TIME::ERA.unwrap_or_default();
    let first_years = entries.iter().map(|entry| entry.split([':', '/']).collect::<Vec<_>>());
    for (fields, letter) in first_years.filter(|fields| fields[1] == "1").zip(['R', 'H', 'S', 'T']) {
        let number = |index: usize| fields[index].parse::<u32>().unwrap_or(1);
        eras.push(Era { name: fields[8], letter, first: (number(2) as i32, number(3), number(4)) });
    }
    // The data has this era only from 1873, when Japan took up the Gregorian calendar.
    eras.push(Era { name: "明治", letter: 'M', first: (1868, 10, 23) });
    eras
});
