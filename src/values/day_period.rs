//! The parts of a day, which say what an hour from 1 to 12 means. Their names are those of the Unicode CLDR.

use crate::text::locale::Language;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DayPeriod {
    Morning,
    Noon,
    Afternoon,
    Evening,
    Night,
}

impl DayPeriod {
    /// The hour of 24, unless this part of the day has no such hour.
    pub fn hour(self, hour: u32) -> Option<u32> {
        let is_late = match (self, hour) {
            (Self::Morning, 13..) | (Self::Evening, 1..=3) | (_, 24..) => return None,
            (_, 13..) => true,
            (Self::Morning, _)
            | (Self::Noon, 10 | 11)
            | (Self::Evening | Self::Night, 0 | 12)
            | (Self::Night, ..=5) => false,
            _ => true,
        };
        Some(hour % 12 + 12 * u32::from(is_late))
    }
}

/// For each period in turn, in small letters.
#[rustfmt::skip]
fn names(language: Language) -> [&'static str; 5] {
    use Language::*;
    match language {
        English => ["in the morning", "", "in the afternoon", "in the evening", "at night"],
        Spanish => ["de la madrugada|de la mañana", "del mediodía", "de la tarde", "", "de la noche"],
        French => ["matin|du matin", "", "après-midi|de l'après-midi", "soir|du soir", ""],
        German | Austrian => ["morgens|früh|vorm.|vormittags", "mittags", "nachm.|nachmittags", "abends", "nachts"],
        Portuguese => ["da madrugada|da manhã", "", "da tarde", "", "da noite"],
        Italian => ["di mattina|del mattino", "", "di pomeriggio|del pomeriggio", "di sera", "di notte"],
        Dutch => ["'s ochtends|'s morgens", "", "'s middags", "'s avonds", "'s nachts"],
        Russian => ["утра", "дня", "", "вечера", "ночи"],
        Polish => ["rano|przed południem", "", "po południu", "wieczorem", "w nocy"],
        Turkish => ["öö|sabah|öğleden önce", "", "ös|öğleden sonra", "akşamüstü|akşam", "gece"],
        Indonesian => ["pagi", "siang", "sore", "", "malam"],
        Swedish => ["fm|på morg.|på morgonen|på förm.|på förmiddagen", "", "em|på efterm.|på eftermiddagen", "på kvällen", "på natten"],
        Danish => ["om morgenen|om formiddagen", "", "om eftermiddagen", "om aftenen", "om natten"],
        Norwegian => ["morg.|på morgenen|form.|på formiddagen", "", "etterm.|på ettermiddagen", "kveld|på kvelden", "natt|på natten"],
        Finnish => ["ap.|aamulla|aamup.|aamupäivällä", "", "ip.|iltap.|iltapäivällä", "illalla", "yöllä"],
        Czech => ["dop.|r.|ráno|dopoledne", "", "odp.|odpoledne", "več.|večer", "v n.|v noci"],
        Slovak => ["ráno|dopol.|dopoludnia", "", "popol.|popoludní", "večer", "v noci"],
        Hungarian => ["de.|hajnal|reggel|délelőtt", "", "du.|délután", "este", "éjjel"],
        Romanian => ["dimineața", "", "după-amiaza", "seara", "noaptea"],
        Greek => ["π.μ.|πρωί|το πρωί", "μεσημ.|το μεσημέρι", "μ.μ.|απόγ.|το απόγευμα", "", "βράδυ|το βράδυ"],
        Ukrainian => ["дп|ранку", "дня", "пп", "вечора", "ночі"],
        Bulgarian => ["сутринта|пр.об.", "на обяд", "следобед|сл.об.", "вечерта", "през нощта"],
        Croatian => ["ujutro", "", "popodne|poslije podne", "navečer", "noću"],
        Serbian => ["ујутру", "", "по подне", "увече", "ноћу"],
        Slovenian => ["dop.|zjut.|zjutraj|dopoldan", "", "pop.|popoldan", "zveč.|zvečer", "ponoči"],
        Lithuanian => ["priešpiet|rytas", "", "popiet|popietė", "vakaras", "naktis"],
        Latvian => ["priekšp.|no rīta", "", "pēcp.|pēcpusd.|pēcpusdienā", "vakarā", "naktī"],
        Estonian => ["hommikul", "", "pärastlõunal", "õhtul", "öösel"],
        Catalan => ["matinada|matí|del matí", "migdia", "tarda|de la tarda", "vespre|del vespre", "nit|de la nit"],
        Icelandic => ["f.h.|að morgni", "", "e.h.|síðdegis", "að kvöldi", "að nóttu"],
        Malay => ["pg|pagi", "tengah hari", "ptg|petang", "", "malam|tengah malam"],
        Filipino => ["ng umaga|madaling-araw", "", "ng hapon", "ng gabi", ""],
        Afrikaans => ["vm.|die oggend", "", "nm.|die middag", "die aand", "die nag"],
        Swahili => ["alfajiri|asubuhi", "mchana", "", "jioni", "usiku"],
        Hebrew => ["לפנות בוקר|בוקר|בבוקר", "צהריים|בצהריים", "אחר הצהריים", "ערב|בערב", "לילה|בלילה"],
        Arabic => ["ص|فجرًا|في الصباح|صباحًا", "ظهرًا", "م|بعد الظهر", "مساءً|في المساء", "ليلاً"],
        Hindi => ["सुबह", "दोपहर", "", "शाम", "रात"],
        Japanese => ["午前|朝", "昼", "午後", "夕方", "夜中|夜"],
        Chinese => ["上午|凌晨|早上|清晨", "中午", "下午", "傍晚", "晚上"],
        Korean => ["오전|새벽|아침", "낮", "오후", "저녁", "밤"],
    }
}

/// With those that every language borrows.
fn phrases(language: Language) -> impl Iterator<Item = (&'static str, DayPeriod)> {
    use DayPeriod::*;
    let own = names(language).into_iter().zip([Morning, Noon, Afternoon, Evening, Night]);
    let all = own.chain([("am|a.m.|a. m.", Morning), ("pm|p.m.|p. m.", Afternoon)]);
    all.flat_map(|(names, period)| names.split('|').filter(|name| !name.is_empty()).map(move |name| (name, period)))
}

/// The bytes of the characters that spell a phrase, if they do and no letter of a script with spaces runs on.
fn spelled(mut text: impl Iterator<Item = char>, phrase: impl Iterator<Item = char>) -> Option<usize> {
    let mut bytes = 0;
    for wanted in phrase {
        let found = text.next()?;
        let is_same = match wanted {
            ' ' => found.is_whitespace(),
            '\'' => "'’".contains(found),
            _ => found.to_lowercase().eq([wanted]),
        };
        bytes += is_same.then_some(found.len_utf8())?;
    }
    text.next().is_none_or(|next| !next.is_alphabetic() || next > '\u{2e7f}').then_some(bytes)
}

/// The longest name of a period at the start of `text`, and its bytes.
pub fn at_start(language: Language, text: &str) -> Option<(DayPeriod, usize)> {
    let found = phrases(language).filter_map(|(phrase, period)| Some((period, spelled(text.chars(), phrase.chars())?)));
    found.max_by_key(|(_, bytes)| *bytes)
}

/// The same, at its end.
pub fn at_end(language: Language, text: &str) -> Option<(DayPeriod, usize)> {
    let found = phrases(language)
        .filter_map(|(phrase, period)| Some((period, spelled(text.chars().rev(), phrase.chars().rev())?)));
    found.max_by_key(|(_, bytes)| *bytes)
}
